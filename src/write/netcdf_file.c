#include "write/netcdf_file.h"

#include <hdf5.h>
#include <string.h>

#include "formats/hdf5_chunks.h"
#include "formats/hdf5_superblock.h"
#include "formats/netcdf_lock.h"
#include "write/credits.h"

static void unlock_with(netcdf_file *f, int status) {
    f->status = status;
    netcdf_unlock();
}

/* The lock is held for one call at a time, so that other threads can read and write other files. */
#define TRY(f, call) (netcdf_lock(), unlock_with(f, (f)->status ? (f)->status : (call)))
#define TRY_HDF5(f, call) TRY(f, (call) < 0 ? NC_EHDFERR : NC_NOERR)

static int create_in_memory(netcdf_file *f, uint64_t likely_bytes) {
    /* No file can have this path, so HDF5 finds nothing on the disk to read or to lock. It tells
     * the files in memory apart by their names. */
    path name = path_format("/dev/null/ionturb-%p.nc", (void *)f);
    int64_t mark = hdf5_mark();
    /* The file grows by a tenth of this size at a time. */
    int status =
        nc__create(name.text, NC_NETCDF4 | NC_DISKLESS, (size_t)likely_bytes, NULL, &f->id);
    f->open = status == NC_NOERR;
    f->hdf5_id = hdf5_file_since(mark);
    return f->open && f->hdf5_id == NO_HDF5_FILE ? NC_EHDFERR : status;
}

bool netcdf_create(netcdf_file *f, const char *name, uint64_t likely_bytes, const char *title,
                   const char *credit, const char *provenance, failure *why) {
    if (!output_open(&f->out, name, why))
        return false;
    TRY(f, create_in_memory(f, likely_bytes));
    netcdf_text(f, NC_GLOBAL, "Conventions", "CF-1.8");
    netcdf_text(f, NC_GLOBAL, "title", title);
    netcdf_text(f, NC_GLOBAL, "source", credit);
    netcdf_text(f, NC_GLOBAL, "history", "Made by " PROGRAM);
    netcdf_text(f, NC_GLOBAL, "references", PAPER_REFERENCE);
    netcdf_text(f, NC_GLOBAL, "provenance", provenance);
    return true;
}

/* The file's bytes, where HDF5 keeps them: the handle of its driver for memory is the address of
 * its pointer to them. A copy would double the memory. They stay until the next call on the file.
 */
static int find_image(hid_t file, bytes *image) {
    hid_t access = H5Fget_access_plist(file);
    bool is_in_memory = H5Pget_driver(access) == H5FD_CORE;
    H5Pclose(access);
    ssize_t size = H5Fget_file_image(file, NULL, 0);
    void *handle = NULL;
    if (!is_in_memory || size < LONGEST_SUPERBLOCK ||
        H5Fget_vfd_handle(file, H5P_DEFAULT, &handle) < 0)
        return NC_EHDFERR;
    *image = (bytes){*(const uint8_t **)handle, (size_t)size};
    return NC_NOERR;
}

bool netcdf_finish(netcdf_file *f, failure *why) {
    bytes image = {0};
    TRY(f, nc_sync(f->id));
    TRY(f, find_image(f->hdf5_id, &image));
    if (f->status || !image.data)
        return FAIL(why, IONTURB_ERROR_SYSTEM, "%s: cannot write it: %s", f->out.final.text,
                    nc_strerror(f->status));
    uint8_t start[LONGEST_SUPERBLOCK];
    memcpy(start, image.data, sizeof start);
    mark_superblock_closed(start);
    bytes rest = {image.data + sizeof start, image.size - sizeof start};
    return output_write(&f->out, (bytes){start, sizeof start}, why) &&
           output_write(&f->out, rest, why) && output_commit(&f->out, why);
}

void netcdf_file_free(netcdf_file *f) {
    if (f->open) {
        netcdf_lock();
        nc_close(f->id);
        netcdf_unlock();
    }
    f->open = false;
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

static herr_t write_chunk(hid_t file, const char *variable_name, size_t first, bytes chunk) {
    const uint32_t no_filter_skipped = 0;
    hid_t dataset = H5Dopen2(file, variable_name, H5P_DEFAULT);
    if (dataset < 0)
        return -1;
    herr_t result = H5Dwrite_chunk(dataset, H5P_DEFAULT, no_filter_skipped,
                                   (hsize_t[MOST_DIMENSIONS]){first}, chunk.size, chunk.data);
    H5Dclose(dataset);
    return result;
}

void netcdf_put_chunk(netcdf_file *f, const char *variable_name, size_t first, bytes chunk) {
    if (!f->defined)
        TRY(f, nc_enddef(f->id));
    f->defined = true;
    TRY_HDF5(f, write_chunk(f->hdf5_id, variable_name, first, chunk));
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
