#include "formats/hdf5_chunks.h"

#include <hdf5.h>
#include <libdeflate.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "formats/netcdf_lock.h"

/* Ids rise in the order in which files are opened. Gives the highest. */
static hid_t count_files_above(hid_t mark, size_t *above) {
    ssize_t count = H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_FILE);
    OWNED hid_t *files = count > 0 ? allocate((size_t)count, sizeof *files, NULL) : NULL;
    hid_t highest = NO_HDF5_FILE;
    count = files ? H5Fget_obj_ids(H5F_OBJ_ALL, H5F_OBJ_FILE, (size_t)count, files) : 0;
    *above = 0;
    for (ssize_t i = 0; i < count; i++) {
        *above += files[i] > mark;
        highest = MAX(highest, files[i]);
    }
    return highest;
}

int64_t hdf5_mark(void) {
    size_t all = 0;
    return count_files_above(NO_HDF5_FILE, &all);
}

int64_t hdf5_file_since(int64_t mark) {
    size_t newer = 0;
    hid_t newest = count_files_above(mark, &newer);
    return newer == 1 ? newest : NO_HDF5_FILE;
}

typedef enum { STORED_OTHER, STORED_FLOAT, STORED_DOUBLE, STORED_INT32 } stored_type;

typedef struct {
    hid_t dataset;
    stored_type type;
    size_t chunk_length;
} chunked_list;

static size_t size_of(stored_type type) {
    return type == STORED_DOUBLE ? sizeof(double) : sizeof(int32_t);
}

static stored_type type_of(hid_t dataset) {
    hid_t type = H5Dget_type(dataset);
    stored_type found = H5Tequal(type, H5T_NATIVE_FLOAT) > 0    ? STORED_FLOAT
                        : H5Tequal(type, H5T_NATIVE_DOUBLE) > 0 ? STORED_DOUBLE
                        : H5Tequal(type, H5T_NATIVE_INT32) > 0  ? STORED_INT32
                                                                : STORED_OTHER;
    H5Tclose(type);
    return found;
}

static bool has_length(hid_t dataset, size_t count) {
    hid_t space = H5Dget_space(dataset);
    bool has = H5Sget_simple_extent_ndims(space) == 1 &&
               H5Sget_simple_extent_npoints(space) == (hssize_t)count;
    H5Sclose(space);
    return has;
}

static H5Z_filter_t filter_at(hid_t layout, unsigned place) {
    return H5Pget_filter2(layout, place, NULL, NULL, NULL, 0, NULL, NULL);
}

/* 0 unless the chunks are shuffled and then deflated. */
static size_t chunk_length_of(hid_t dataset) {
    hid_t layout = H5Dget_create_plist(dataset);
    hsize_t length = 0;
    bool suits = H5Pget_layout(layout) == H5D_CHUNKED && H5Pget_chunk(layout, 1, &length) == 1 &&
                 H5Pget_nfilters(layout) == 2 && filter_at(layout, 0) == H5Z_FILTER_SHUFFLE &&
                 filter_at(layout, 1) == H5Z_FILTER_DEFLATE;
    H5Pclose(layout);
    return suits ? (size_t)length : 0;
}

static chunked_list open_list(hid_t file, const char *variable, size_t count) {
    netcdf_lock();
    chunked_list list = {H5Dopen2(file, variable, H5P_DEFAULT)};
    if (list.dataset >= 0 && has_length(list.dataset, count)) {
        list.type = type_of(list.dataset);
        list.chunk_length = chunk_length_of(list.dataset);
    }
    netcdf_unlock();
    return list;
}

static bool fetch_chunk(const chunked_list *list, hsize_t first, buffer *packed) {
    hsize_t size = 0;
    uint32_t skipped_filters = 0;
    buffer_clear(packed);
    netcdf_lock();
    bool ok =
        H5Dget_chunk_storage_size(list->dataset, &first, &size) >= 0 && size > 0 &&
        size <= 2 * list->chunk_length * size_of(list->type) + 64 && buffer_reserve(packed, size) &&
        H5Dread_chunk(list->dataset, H5P_DEFAULT, &first, &skipped_filters, packed->data) >= 0;
    netcdf_unlock();
    if (ok)
        buffer_advance(packed, size);
    return ok && !skipped_filters;
}

INLINE void join_planes(const uint8_t *restrict planes, size_t length, size_t value_size,
                        uint8_t *restrict values) {
    for (size_t i = 0; i < length; i++)
        for (size_t byte = 0; byte < value_size; byte++)
            values[i * value_size + byte] = planes[byte * length + i];
}

/* `values` has room for a chunk. */
VECTORISED static void convert_chunk(const chunked_list *list, const uint8_t *planes, void *values,
                                     size_t count, double *restrict numbers) {
    if (list->type == STORED_DOUBLE) {
        join_planes(planes, list->chunk_length, sizeof(double), values);
        memcpy(numbers, values, count * sizeof *numbers);
        return;
    }
    join_planes(planes, list->chunk_length, sizeof(int32_t), values);
    for (size_t i = 0; list->type == STORED_FLOAT && i < count; i++)
        numbers[i] = ((const float *)values)[i];
    for (size_t i = 0; list->type == STORED_INT32 && i < count; i++)
        numbers[i] = ((const int32_t *)values)[i];
}

static bool read_chunks(const chunked_list *list, size_t count, double *numbers) {
    size_t size = list->chunk_length * size_of(list->type);
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    SCOPED(buffer) packed = {0};
    OWNED uint8_t *planes = allocate(size, 1, NULL);
    OWNED void *values = allocate(size, 1, NULL);
    bool ok = inflater && planes && values;
    for (size_t first = 0; ok && first < count; first += list->chunk_length) {
        ok = fetch_chunk(list, first, &packed) &&
             libdeflate_zlib_decompress(inflater, packed.data, packed.size, planes, size, NULL) ==
                 LIBDEFLATE_SUCCESS;
        if (ok)
            convert_chunk(list, planes, values, MIN(count - first, list->chunk_length),
                          numbers + first);
    }
    libdeflate_free_decompressor(inflater);
    return ok;
}

bool read_hdf5_chunks(int64_t file, const char *variable, size_t count, double *numbers) {
    if (file == NO_HDF5_FILE)
        return false;
    chunked_list list = open_list(file, variable, count);
    bool ok = list.type != STORED_OTHER && list.chunk_length > 0 && list.chunk_length <= count &&
              read_chunks(&list, count, numbers);
    netcdf_lock();
    if (list.dataset >= 0)
        H5Dclose(list.dataset);
    netcdf_unlock();
    return ok;
}
