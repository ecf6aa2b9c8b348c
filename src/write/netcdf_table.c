/* The chunks are compressed on our own threads, and netCDF-C only describes them. */
#include <string.h>

#include "base/text.h"
#include "formats/packing.h"
#include "write/brief_numbers.h"
#include "write/credits.h"
#include "write/exports.h"
#include "write/in_order.h"
#include "write/netcdf_file.h"

enum { LONGEST_CHUNK = 65536, CHUNKS_AHEAD = 16 };
/* No day has that many records, so their numbers rise from day to day. */
#define RECORD_NUMBERS_A_DAY 1e8

typedef enum { HOLDS_TIME, HOLDS_RECORD_NUMBER, HOLDS_COLUMN } content;

typedef struct {
    content holds;
    const char *name;
    nc_type type;
    const column *column;
} file_variable;

typedef struct {
    const table *t;
    LIST(file_variable) variables;
    size_t chunk_length, chunks_a_variable;
    netcdf_file file;
} netcdf_job;

static void netcdf_job_free(netcdf_job *job) {
    netcdf_file_free(&job->file);
    release(job->variables.items);
}

static bool has_fine_times(const table *t) {
    for (size_t i = 0; i < t->epochs; i++)
        if (t->epoch_us[i] % US_PER_MILLISECOND)
            return true;
    return false;
}

/* CF 1.8 has no 64-bit integers, so microseconds are doubles. It also wants a dimension's own
 * coordinate to rise strictly, and links repeat their times: they get record numbers. */
static bool list_variables(netcdf_job *job, bool brief, failure *why) {
    const table *t = job->t;
    file_variable time = {HOLDS_TIME, "time", has_fine_times(t) ? NC_DOUBLE : NC_INT};
    file_variable record = {HOLDS_RECORD_NUMBER, "record", NC_DOUBLE};
    bool ok = LIST_ADD(&job->variables, time, why) &&
              (t->shape == SHAPE_TRACK || LIST_ADD(&job->variables, record, why));
    for (size_t i = 0; ok && i < t->columns.count; i++) {
        const column *c = t->columns.items[i];
        nc_type type = !c->decimals ? NC_INT : brief ? NC_FLOAT : NC_DOUBLE;
        ok = LIST_ADD(&job->variables, ((file_variable){HOLDS_COLUMN, c->name, type, c}), why);
    }
    return ok;
}

static void read_times(const table *t, nc_type type, size_t first, size_t count, void *values) {
    for (size_t i = 0; i < count; i++) {
        int64_t into_day_us = time_of_row(t, row_at_time(t, first + i)) - t->day * US_PER_DAY;
        if (type == NC_INT)
            ((int32_t *)values)[i] = (int32_t)(into_day_us / US_PER_MILLISECOND);
        else
            ((double *)values)[i] = (double)into_day_us;
    }
}

/* In the variable's own type. */
static void read_values(const table *t, const file_variable *v, size_t first, size_t count,
                        double *values) {
    switch (v->holds) {
    case HOLDS_TIME:
        read_times(t, v->type, first, count, values);
        break;
    case HOLDS_RECORD_NUMBER:
        for (size_t i = 0; i < count; i++)
            values[i] = t->day * RECORD_NUMBERS_A_DAY + (double)(first + i);
        break;
    case HOLDS_COLUMN:
        table_read(t, v->column, ROWS_BY_TIME, first, count, values);
        if (v->type == NC_FLOAT)
            shorten_numbers(v->column, NC_FILL_FLOAT, count, values);
        else
            fill_for_export(v->column, NC_FILL_DOUBLE, NC_FILL_INT, count, values);
        break;
    }
}

/* Chunks are numbered variable by variable. */
static const file_variable *variable_of_chunk(const netcdf_job *job, size_t item) {
    return &job->variables.items[item / job->chunks_a_variable];
}

static size_t first_row_of_chunk(const netcdf_job *job, size_t item) {
    return item % job->chunks_a_variable * job->chunk_length;
}

static bool pack_chunk(void *context, size_t item, buffer *chunk, failure *why) {
    const netcdf_job *job = context;
    const file_variable *v = variable_of_chunk(job, item);
    size_t first = first_row_of_chunk(job, item);
    size_t count = MIN(job->t->rows - first, job->chunk_length);
    size_t value_size = v->type == NC_DOUBLE ? sizeof(double) : sizeof(int32_t);
    OWNED double *values = allocate(job->chunk_length, sizeof *values, why);
    if (!values)
        return false;
    read_values(job->t, v, first, count, values);
    memset((char *)values + count * value_size, 0, (job->chunk_length - count) * value_size);
    return pack_shuffled(values, job->chunk_length, value_size, chunk, why);
}

static bool put_chunk(void *context, size_t item, buffer *chunk, failure *why) {
    (void)why;
    netcdf_job *job = context;
    netcdf_put_chunk(&job->file, variable_of_chunk(job, item)->name, first_row_of_chunk(job, item),
                     buffer_bytes(chunk));
    return true;
}

static void define_time(netcdf_file *f, const netcdf_job *job, netcdf_variable v) {
    path units =
        path_format("%s since %s 00:00:00", v.type == NC_INT ? "milliseconds" : "microseconds",
                    format_day(job->t->day, "-").text);
    v.long_name = "Time of the sample, UTC";
    v.units = units.text;
    int id = netcdf_define(f, v, job->chunk_length);
    netcdf_text(f, id, "standard_name", "time");
    netcdf_text(f, id, "calendar", "standard");
    netcdf_text(f, id, "axis", "T");
}

static void define_column(netcdf_file *f, const netcdf_job *job, netcdf_variable v,
                          const column *c) {
    v.long_name = c->meaning;
    v.units = c->unit->udunits;
    v.has_fill = true;
    int id = netcdf_define(f, v, job->chunk_length);
    if (job->t->shape == SHAPE_LINKS)
        netcdf_text(f, id, "coordinates", "time");
    if (c->unit == &UNIT_DEGREES_NORTH || c->unit == &UNIT_DEGREES_EAST)
        netcdf_text(f, id, "standard_name",
                    c->unit == &UNIT_DEGREES_NORTH ? "latitude" : "longitude");
}

static void define_variables(netcdf_file *f, const netcdf_job *job) {
    int dimension =
        netcdf_dimension(f, job->t->shape == SHAPE_TRACK ? "time" : "record", job->t->rows);
    for (size_t i = 0; i < job->variables.count; i++) {
        const file_variable *own = &job->variables.items[i];
        netcdf_variable v = {
            .name = own->name, .type = own->type, .rank = 1, .dimensions = &dimension};
        if (own->holds == HOLDS_TIME) {
            define_time(f, job, v);
        } else if (own->holds == HOLDS_COLUMN) {
            define_column(f, job, v, own->column);
        } else {
            v.long_name = "Record number: days since 1970 times 1e8, plus the row";
            v.units = "1";
            netcdf_define(f, v, job->chunk_length);
        }
    }
}

bool write_netcdf_table(const table_export *e, const char *name, failure *why) {
    const table *t = e->t;
    SCOPED(netcdf_job) job = {t,
                              .chunks_a_variable = (t->rows + LONGEST_CHUNK - 1) / LONGEST_CHUNK};
    job.chunk_length = (t->rows + job.chunks_a_variable - 1) / job.chunks_a_variable;
    if (!list_variables(&job, e->brief, why))
        return false;
    uint64_t likely_bytes = (uint64_t)t->rows * job.variables.count * sizeof(double) / 3;
    if (!netcdf_create(&job.file, name, likely_bytes, title_of_table(t).text,
                       data_credit(t->satellite->credit, t->simulated).text, e->provenance, why))
        return false;
    define_variables(&job.file, &job);
    return make_in_order(e->workers, job.variables.count * job.chunks_a_variable, CHUNKS_AHEAD,
                         pack_chunk, put_chunk, &job, why) &&
           netcdf_finish(&job.file, why);
}
