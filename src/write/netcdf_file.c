#include "write/netcdf_file.h"

#include <pthread.h>
#include <string.h>
#include <unistd.h>

#include "base/system.h"
#include "write/credits.h"

static pthread_mutex_t netcdf_mutex = PTHREAD_MUTEX_INITIALIZER;

#define TRY(f, call) ((f)->status = (f)->status ? (f)->status : (call))

/* HDF5 takes a lock of its own, so it cannot share the temporary file that we hold. */
static path scratch_name(const netcdf_file *f) {
    const char *held = f->out.temporary.text;
    return path_format("%s%s.nc", held[0] == '/' ? "" : "./", held);
}

/* HDF5 cannot even close a file on a full disk, so first see that there is room. */
static bool check_room(netcdf_file *f, uint64_t size, failure *why) {
    return system_has_room(f->out.descriptor, size) ||
           FAIL_ERRNO(why, f->out.final.text, "write it");
}

bool netcdf_create(netcdf_file *f, const char *name, uint64_t most_bytes, const char *title,
                   const char *credit, const char *provenance, failure *why) {
    if (!output_open(&f->out, name, why))
        return false;
    pthread_mutex_lock(&netcdf_mutex);
    f->open = true;
    f->id = -1;
    if (!check_room(f, most_bytes + (1 << 20), why))
        return false;
    TRY(f, nc_create(scratch_name(f).text, NC_NETCDF4 | NC_CLOBBER, &f->id));
    netcdf_text(f, NC_GLOBAL, "Conventions", "CF-1.8");
    netcdf_text(f, NC_GLOBAL, "title", title);
    netcdf_text(f, NC_GLOBAL, "source", credit);
    netcdf_text(f, NC_GLOBAL, "history", "Made by " PROGRAM);
    netcdf_text(f, NC_GLOBAL, "references", PAPER_REFERENCE);
    netcdf_text(f, NC_GLOBAL, "provenance", provenance);
    return true;
}

bool netcdf_finish(netcdf_file *f, failure *why) {
    if (!f->status) {
        f->status = nc_close(f->id);
        f->id = -1;
    }
    if (f->status)
        return FAIL(why, IONTURB_ERROR_SYSTEM, "%s: cannot write it: %s", f->out.final.text,
                    nc_strerror(f->status));
    return rename(scratch_name(f).text, f->out.final.text) == 0 ||
           FAIL_ERRNO(why, f->out.final.text, "write it");
}

void netcdf_file_free(netcdf_file *f) {
    if (f->open) {
        if (f->id >= 0)
            nc_abort(f->id);
        unlink(scratch_name(f).text);
        pthread_mutex_unlock(&netcdf_mutex);
    }
    f->open = false;
    output_free(&f->out);
}

int netcdf_dimension(netcdf_file *f, const char *name, size_t length) {
    int id = -1;
    TRY(f, nc_def_dim(f->id, name, length, &id));
    return id;
}

int netcdf_put(netcdf_file *f, netcdf_variable v, const void *values) {
    int id = -1;
    TRY(f, nc_def_var(f->id, v.name, v.type, v.rank, v.dimensions, &id));
    if (v.type != NC_CHAR)
        TRY(f, nc_def_var_deflate(f->id, id, 1, 1, 1));
    /* Without a cache each chunk is written at once, and memory stays flat. */
    TRY(f, nc_set_var_chunk_cache(f->id, id, 1, 1, 1));
    if (v.has_fill && v.type == NC_DOUBLE)
        TRY(f, nc_def_var_fill(f->id, id, NC_FILL, &(double){NC_FILL_DOUBLE}));
    else if (v.has_fill)
        TRY(f, nc_def_var_fill(f->id, id, NC_FILL, &(int){NC_FILL_INT}));
    netcdf_text(f, id, "long_name", v.long_name);
    if (v.units)
        netcdf_text(f, id, "units", v.units);
    TRY(f, nc_put_var(f->id, id, values));
    return id;
}

void netcdf_text(netcdf_file *f, int variable, const char *name, const char *text) {
    TRY(f, nc_put_att_text(f->id, variable, name, strlen(text), text));
}

void netcdf_number(netcdf_file *f, int variable, const char *name, double value) {
    TRY(f, nc_put_att_double(f->id, variable, name, NC_DOUBLE, 1, &value));
}
