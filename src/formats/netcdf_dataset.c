/* A netCDF file, classic or version 4, as a dataset. A variable's first dimension counts its
 * records. Variables in groups are named "group/variable". */
#include <math.h>
#include <netcdf.h>
#include <netcdf_mem.h>
#include <string.h>

#include "base/inflate.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/dataset_format.h"
#include "formats/hdf5_chunks.h"
#include "formats/netcdf_classic.h"
#include "formats/netcdf_lock.h"

enum {
    MOST_VARIABLES = 10000,
    MOST_GROUPS = 256,
    MOST_DIMENSIONS = 8,
    LONGEST_ATTRIBUTE = 1 << 20
};

typedef struct {
    int group, id;
    nc_type type;
    size_t value_size; /* of a number; of characters, the length of one text */
} stored_variable;

typedef struct {
    int id; /* -1 until it is open */
    int64_t hdf5_file;
    size_t file_size;
    uint8_t *padded;
    LIST(stored_variable) variables;
} netcdf_state;

static bool looks_like_netcdf(bytes content) {
    return looks_like_classic_netcdf(content) ||
           (content.size >= 8 && memcmp(content.data, "\x89HDF\r\n\x1A\n", 8) == 0);
}

static bool succeeded(int status, failure *why) {
    if (status == NC_ENOMEM)
        return FAIL_MEMORY(why);
    return status == NC_NOERR ||
           FAIL_INPUT(why, "the netCDF file is cut short or damaged (%s); get it again",
                      nc_strerror(status));
}

static bool is_number_type(nc_type type) {
    return type >= NC_BYTE && type <= NC_UINT64 && type != NC_CHAR;
}

typedef struct {
    char name[NC_MAX_NAME + 1];
    buffer text;
    double *numbers; /* NULL for text */
    size_t count;
} attribute;

static void attribute_free(attribute *a) {
    buffer_free(&a->text);
    release(a->numbers);
}

static bool read_string_attribute(int group, int owner, attribute *a, failure *why) {
    OWNED char **strings = allocate_zeroed(a->count, sizeof *strings, why);
    if (!strings || !succeeded(nc_get_att_string(group, owner, a->name, strings), why))
        return false;
    for (size_t i = 0; i < a->count; i++)
        buffer_printf(&a->text, "%s%s", i ? " " : "", strings[i] ? strings[i] : "");
    nc_free_string(a->count, strings);
    return buffer_ok(&a->text, why);
}

/* One of a type that we do not know is left empty. */
static bool read_attribute(int group, int owner, int number, attribute *a, failure *why) {
    nc_type type = NC_NAT;
    if (!succeeded(nc_inq_attname(group, owner, number, a->name), why) ||
        !succeeded(nc_inq_att(group, owner, a->name, &type, &a->count), why))
        return false;
    if (a->count == 0 || a->count > LONGEST_ATTRIBUTE)
        return true;
    if (type == NC_STRING)
        return read_string_attribute(group, owner, a, why);
    if (is_number_type(type)) {
        a->numbers = allocate(a->count, sizeof *a->numbers, why);
        return a->numbers && succeeded(nc_get_att_double(group, owner, a->name, a->numbers), why);
    }
    if (type != NC_CHAR)
        return true;
    char *room = buffer_reserve(&a->text, a->count);
    if (!room)
        return FAIL_MEMORY(why);
    if (!succeeded(nc_get_att_text(group, owner, a->name, room), why))
        return false;
    buffer_advance(&a->text, a->count);
    return true;
}

static bool add_global_attributes(dataset *d, int group, failure *why) {
    int count = 0;
    if (!succeeded(nc_inq_natts(group, &count), why))
        return false;
    for (int i = 0; i < count; i++) {
        SCOPED(attribute) a = {0};
        if (!read_attribute(group, NC_GLOBAL, i, &a, why))
            return false;
        if (a.numbers)
            buffer_add_exact(&a.text, a.numbers[0]);
        if (!dataset_add_attribute(d, a.name, buffer_text(&a.text), a.text.size, why))
            return false;
    }
    return true;
}

/* What the library leaves where nothing was written. Bytes have none. */
static double default_fill(nc_type type) {
    switch (type) {
    case NC_SHORT:
        return NC_FILL_SHORT;
    case NC_INT:
        return NC_FILL_INT;
    case NC_FLOAT:
    case NC_DOUBLE:
        return NC_FILL_DOUBLE;
    default:
        return NAN;
    }
}

static bool describe(stored_variable stored, dataset_variable *v, failure *why) {
    int count = 0;
    if (!succeeded(nc_inq_varnatts(stored.group, stored.id, &count), why))
        return false;
    for (int i = 0; i < count; i++) {
        SCOPED(attribute) a = {0};
        if (!read_attribute(stored.group, stored.id, i, &a, why))
            return false;
        if (a.numbers)
            describe_by_numbers(v, a.name, a.numbers, a.count);
        else
            describe_by_text(v, a.name, buffer_text(&a.text));
    }
    if (isnan(v->fill))
        v->fill = default_fill(stored.type);
    return true;
}

/* The last dimension of characters is the length of a text, unless it is the only one. */
static bool measure(stored_variable *stored, int rank, dataset_variable *v, failure *why) {
    int dimensions[MOST_DIMENSIONS];
    if (!succeeded(nc_inq_vardimid(stored->group, stored->id, dimensions), why) ||
        !succeeded(nc_inq_type(stored->group, stored->type, NULL, &stored->value_size), why))
        return false;
    for (int i = 0; i < rank; i++) {
        size_t length = 0;
        if (!succeeded(nc_inq_dimlen(stored->group, dimensions[i], &length), why))
            return false;
        length = MIN(length, INT32_MAX); /* beyond every limit, and safe to multiply */
        if (stored->type == NC_CHAR && i == rank - 1 && (rank > 1 || length < LABEL_SIZE))
            stored->value_size = length;
        else if (i == 0)
            v->count = length;
        else
            v->width = MIN(v->width * length, INT32_MAX);
    }
    return true;
}

static bool add_variable(dataset *d, int group, int id, const char *prefix, failure *why) {
    netcdf_state *file = d->state;
    stored_variable stored = {.group = group, .id = id};
    char name[NC_MAX_NAME + 1];
    int rank = 0;
    if (!succeeded(nc_inq_var(group, id, name, &stored.type, &rank, NULL, NULL), why))
        return false;
    bool is_text = stored.type == NC_CHAR || stored.type == NC_STRING;
    if (rank > MOST_DIMENSIONS || (!is_text && !is_number_type(stored.type)))
        return true;
    if (d->variables.count == MOST_VARIABLES)
        return FAIL_INPUT(why, "it has more than the limit of %d variables", MOST_VARIABLES);
    dataset_variable v = new_variable("", 1, file->variables.count);
    text_format(v.name, sizeof v.name, "%s%s%s", prefix, *prefix ? "/" : "", name);
    v.kind = is_text ? HOLDS_TEXT : HOLDS_NUMBERS;
    v.is_float32 = stored.type == NC_FLOAT;
    return measure(&stored, rank, &v, why) && describe(stored, &v, why) &&
           LIST_ADD(&file->variables, stored, why) && LIST_ADD(&d->variables, v, why);
}

static bool add_variables_of(dataset *d, int group, failure *why) {
    char path[NC_MAX_NAME + 1] = "/";
    size_t length = 0;
    int count = 0;
    if (!succeeded(nc_inq_grpname_len(group, &length), why) ||
        !succeeded(nc_inq_nvars(group, &count), why))
        return false;
    if (length >= sizeof path)
        return true;
    if (!succeeded(nc_inq_grpname_full(group, NULL, path), why))
        return false;
    for (int id = 0; id < count; id++)
        if (!add_variable(d, group, id, path + 1, why))
            return false;
    return true;
}

static bool add_all_groups(dataset *d, int root, failure *why) {
    int groups[MOST_GROUPS] = {root}, found = 1;
    for (int i = 0; i < found; i++) {
        int inside = 0;
        if (!add_variables_of(d, groups[i], why) ||
            !succeeded(nc_inq_grps(groups[i], &inside, NULL), why))
            return false;
        if (inside > MOST_GROUPS - found)
            return FAIL_INPUT(why, "it has more than the limit of %d groups", MOST_GROUPS);
        if (inside && !succeeded(nc_inq_grps(groups[i], NULL, groups + found), why))
            return false;
        found += inside;
    }
    return true;
}

/* netCDF-C reads a classic header in blocks, and fails if the last one passes the end of the
 * memory. The header's check has shown that no value lies in the padding. */
static bool prepare_classic(netcdf_state *file, bytes *content, failure *why) {
    size_t header_size = 0;
    if (!check_classic_netcdf(*content, &header_size, why))
        return false;
    size_t needed = 2 * header_size + 8192;
    if (content->size >= needed)
        return true;
    file->padded = allocate_zeroed(needed, 1, why);
    if (!file->padded)
        return false;
    memcpy(file->padded, content->data, content->size);
    *content = (bytes){file->padded, needed};
    return true;
}

static bool open_netcdf(dataset *d, bytes content, failure *why) {
    netcdf_state *file = d->state = allocate_zeroed(1, sizeof *file, why);
    if (!file)
        return false;
    *file = (netcdf_state){.id = -1, .hdf5_file = NO_HDF5_FILE, .file_size = content.size};
    if (looks_like_classic_netcdf(content) && !prepare_classic(file, &content, why))
        return false;
    int id = -1;
    netcdf_lock();
    int64_t mark = hdf5_mark();
    bool ok = succeeded(
        nc_open_mem("in memory", NC_NOWRITE, content.size, (void *)content.data, &id), why);
    if (ok) {
        file->id = id;
        file->hdf5_file = looks_like_classic_netcdf(content) ? NO_HDF5_FILE : hdf5_file_since(mark);
    }
    ok = ok && add_global_attributes(d, id, why) && add_all_groups(d, id, why);
    netcdf_unlock();
    return ok;
}

static void close_netcdf(void *state) {
    netcdf_state *file = state;
    if (file->id >= 0) {
        netcdf_lock();
        nc_close(file->id);
        netcdf_unlock();
    }
    release(file->variables.items);
    release(file->padded);
    release(file);
}

static bool read_strings(stored_variable stored, size_t count, variable_values *v, failure *why) {
    OWNED char **strings = allocate_zeroed(count, sizeof *strings, why);
    if (!strings || !succeeded(nc_get_var_string(stored.group, stored.id, strings), why))
        return false;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const char *text = strings[i] ? strings[i] : "";
        ok = store_text(v, i, text, strlen(text), why);
    }
    nc_free_string(count, strings);
    return ok;
}

static bool read_characters(stored_variable stored, size_t count, variable_values *v,
                            failure *why) {
    OWNED char *texts = allocate_zeroed(count, MAX(stored.value_size, 1), why);
    if (!texts || !succeeded(nc_get_var_text(stored.group, stored.id, texts), why))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!store_text(v, i, texts + i * stored.value_size, stored.value_size, why))
            return false;
    return true;
}

static bool read_through_library(stored_variable stored, size_t count, variable_values *v,
                                 failure *why) {
    if (stored.type == NC_STRING)
        return read_strings(stored, count, v, why);
    if (stored.type == NC_CHAR)
        return read_characters(stored, count, v, why);
    return succeeded(nc_get_var_double(stored.group, stored.id, v->numbers), why);
}

static bool read_stored(const netcdf_state *file, variable_values *v, failure *why) {
    stored_variable stored = file->variables.items[v->variable->place];
    size_t count = v->variable->count * v->variable->width;
    if (wants_numbers(v) && !is_number_type(stored.type))
        return FAIL_INPUT(why, "it holds text, not numbers");
    if (!check_inflated_size(count * stored.value_size, file->file_size, why) ||
        !allocate_values(v, why))
        return false;
    if (count == 0 || (is_number_type(stored.type) &&
                       read_hdf5_chunks(file->hdf5_file, v->variable->name, count, v->numbers)))
        return true;
    netcdf_lock();
    bool ok = read_through_library(stored, count, v, why);
    netcdf_unlock();
    return ok;
}

static bool read_netcdf_variable(const dataset *d, variable_values *v, failure *why) {
    return read_stored(d->state, v, why) || FAIL_IN(why, "variable %s", v->variable->name);
}

const dataset_format NETCDF_FORMAT = {.title = "netCDF",
                                      .ending = "nc",
                                      .looks_like = looks_like_netcdf,
                                      .open = open_netcdf,
                                      .close = close_netcdf,
                                      .read_one = read_netcdf_variable};
