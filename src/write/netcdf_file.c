#include "write/netcdf_file.h"

#include <hdf5.h>
#include <string.h>

#include "base/memory.h"
#include "formats/hdf5_chunks.h"
#include "formats/hdf5_superblock.h"
#include "formats/netcdf_lock.h"
#include "write/credits.h"

#define TRY(f, call) ((f)->status = (f)->status ? (f)->status : (call))
#define TRY_HDF5(f, call) TRY(f, (call) < 0 ? NC_EHDFERR : NC_NOERR)

bool netcdf_create(netcdf_file *f, const char *name, uint64_t most_bytes, const char *title,
                   const char *credit, const char *provenance, failure *why) {
    /* No file can have this path, so HDF5 finds nothing on the disk to read or to lock. */
    static const char *const NAME_IN_MEMORY = "/dev/null/ionturb-in-memory.nc";
    if (!output_open(&f->out, name, why))
        return false;
    netcdf_lock();
    f->open = true;
    f->id = -1;
    int64_t mark = hdf5_mark();
    /* The file grows by a tenth of this size at a time. */
    TRY(f, nc__create(NAME_IN_MEMORY, NC_NETCDF4 | NC_DISKLESS, (size_t)most_bytes, NULL, &f->id));
    TRY_HDF5(f, f->hdf5_id = hdf5_file_since(mark));
    netcdf_text(f, NC_GLOBAL, "Conventions", "CF-1.8");
    netcdf_text(f, NC_GLOBAL, "title", title);
    netcdf_text(f, NC_GLOBAL, "source", credit);
    netcdf_text(f, NC_GLOBAL, "history", "Made by " PROGRAM);
    netcdf_text(f, NC_GLOBAL, "references", PAPER_REFERENCE);
    netcdf_text(f, NC_GLOBAL, "provenance", provenance);
    return true;
}

static void close_file(netcdf_file *f) {
    if (!f->open)
        return;
    if (f->id >= 0)
        nc_close(f->id);
    f->open = false;
    netcdf_unlock();
}

bool netcdf_finish(netcdf_file *f, failure *why) {
    ssize_t size = 0;
    TRY(f, nc_sync(f->id));
    TRY_HDF5(f, size = H5Fget_file_image(f->hdf5_id, NULL, 0));
    OWNED uint8_t *image = allocate(f->status ? 0 : (size_t)size, 1, why);
    if (!image)
        return false;
    TRY_HDF5(f, H5Fget_file_image(f->hdf5_id, image, (size_t)size));
    close_file(f);
    if (f->status)
        return FAIL(why, IONTURB_ERROR_SYSTEM, "%s: cannot write it: %s", f->out.final.text,
                    nc_strerror(f->status));
    mend_superblock(image, (size_t)size);
    return output_write(&f->out, (bytes){image, (size_t)size}, why) && output_commit(&f->out, why);
}

void netcdf_file_free(netcdf_file *f) {
    close_file(f);
    output_free(&f->out);
}

int netcdf_dimension(netcdf_file *f, const char *name, size_t length) {
    int id = -1;
    TRY(f, nc_def_dim(f->id, name, length, &id));
    return id;
}

static const void *fill_of(nc_type type) {
    static const double OF_DOUBLE = NC_FILL_DOUBLE;
    static const float OF_FLOAT = NC_FILL_FLOAT;
    static const int OF_INT = NC_FILL_INT;
    if (type == NC_DOUBLE)
        return &OF_DOUBLE;
    return type == NC_FLOAT ? (const void *)&OF_FLOAT : &OF_INT;
}

enum { MOST_DIMENSIONS = 3 };

int netcdf_define(netcdf_file *f, netcdf_variable v, size_t chunk_length) {
    const int shuffled = 1, deflated = 1, level = 1;
    int id = -1;
    TRY(f, nc_def_var(f->id, v.name, v.type, v.rank, v.dimensions, &id));
    size_t chunk[MOST_DIMENSIONS] = {chunk_length};
    for (int i = 1; chunk_length && i < v.rank; i++)
        TRY(f, nc_inq_dimlen(f->id, v.dimensions[i], &chunk[i]));
    if (chunk_length)
        TRY(f, nc_def_var_chunking(f->id, id, NC_CHUNKED, chunk));
    if (v.type != NC_CHAR)
        TRY(f, nc_def_var_deflate(f->id, id, shuffled, deflated, level));
    /* Without a cache each chunk is compressed at once, and memory stays flat. */
    TRY(f, nc_set_var_chunk_cache(f->id, id, 1, 1, 1));
    if (v.has_fill)
        TRY(f, nc_def_var_fill(f->id, id, NC_FILL, fill_of(v.type)));
    netcdf_text(f, id, "long_name", v.long_name);
    if (v.units)
        netcdf_text(f, id, "units", v.units);
    return id;
}

void netcdf_put_chunk(netcdf_file *f, const char *variable_name, size_t first, bytes chunk) {
    const uint32_t no_filter_skipped = 0;
    hid_t dataset = -1;
    if (!f->defined)
        TRY(f, nc_enddef(f->id));
    f->defined = true;
    TRY_HDF5(f, dataset = H5Dopen2(f->hdf5_id, variable_name, H5P_DEFAULT));
    TRY_HDF5(f, H5Dwrite_chunk(dataset, H5P_DEFAULT, no_filter_skipped,
                               (hsize_t[MOST_DIMENSIONS]){first}, chunk.size, chunk.data));
    if (dataset >= 0)
        H5Dclose(dataset);
}

int netcdf_put(netcdf_file *f, netcdf_variable v, const void *values) {
    int id = netcdf_define(f, v, 0);
    TRY(f, nc_put_var(f->id, id, values));
    return id;
}

void netcdf_text(netcdf_file *f, int variable, const char *name, const char *text) {
    TRY(f, nc_put_att_text(f->id, variable, name, strlen(text), text));
}

void netcdf_number(netcdf_file *f, int variable, const char *name, double value) {
    TRY(f, nc_put_att_double(f->id, variable, name, NC_DOUBLE, 1, &value));
}
