#include "input/reader.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "input/positions.h"
#include "input/times.h"
#include "input/units.h"

/* One column on its way. */
typedef struct {
    const bound_variable *source;
    variable_values *parts;
    double *values;
    double *systems; /* of link names such as R07 */
    notices notes;
} wanted_column;

typedef struct {
    const binding *b;
    size_t count; /* of records */
    LIST(wanted_column) columns;
    size_t part_count;
    variable_values parts[MOST_PARTS + 3 * MOST_ROWS_IN_A_BASELINE];
} reader;

static void reader_free(reader *r) {
    for (size_t i = 0; i < r->part_count; i++)
        variable_values_free(&r->parts[i]);
    for (size_t i = 0; i < r->columns.count; i++) {
        release(r->columns.items[i].values);
        release(r->columns.items[i].systems);
    }
    release(r->columns.items);
}

/* Beside a value for each record, a whole series may be one record, as cdflib writes from xarray,
 * and MATLAB puts a vector's parts first. */
static bool is_transposed(const dataset_variable *v, size_t width, size_t count) {
    return width > 1 && v->count == width && v->width == count && count != width;
}

static bool check_shape(const reader *r, const dataset_variable *v, size_t width, failure *why) {
    bool is_one_record = v->count == 1 && v->width == r->count * width;
    if (is_one_record || is_transposed(v, width, r->count) || (r->count == 0 && v->count == 0))
        return true;
    if (v->width != width)
        return FAIL_INPUT(why, "variable %s has %zu values a record, not %zu", v->name, v->width,
                          width);
    return v->count == r->count ||
           FAIL_INPUT(why, "variable %s has %zu records, but %s has %zu", v->name, v->count,
                      r->b->time.parts[0]->name, r->count);
}

static bool check_parts(const reader *r, const bound_variable *v, failure *why) {
    size_t width = column_width(v->row->into);
    if (v->part_count > 1 && v->part_count != width)
        return FAIL_INPUT(why, "%s has %zu parts, not %zu", v->name, v->part_count, width);
    for (size_t i = 0; i < v->part_count; i++)
        if (!check_shape(r, v->parts[i], width / v->part_count, why))
            return false;
    return true;
}

static bool want_times(reader *r, failure *why) {
    const bound_variable *time = &r->b->time;
    if (!want_time_parts(time, r->parts + r->part_count, why))
        return false;
    r->part_count += time->part_count;
    return true;
}

static bool check_shapes(reader *r, failure *why) {
    const bound_variable *time = &r->b->time;
    if (time->part_count == 0)
        return FAIL_INPUT(why, "%s is no variable", time->name);
    r->count = time->parts[0]->count == 1 ? time->parts[0]->width : time->parts[0]->count;
    if (r->count > MOST_RECORDS)
        return FAIL_INPUT(why, "it claims more than the limit of %s records",
                          with_commas(MOST_RECORDS).text);
    for (size_t i = 0; i < time->part_count; i++)
        if (!check_shape(r, time->parts[i], 1, why))
            return false;
    for (size_t i = 0; i < r->b->count; i++)
        if (!check_parts(r, &r->b->item[i], why))
            return false;
    return true;
}

static bool is_requested(const read_request *request, const column *c) {
    return request->all_columns || (request->columns && column_list_has(request->columns, c));
}

static bool want_columns(reader *r, const read_request *request, bool vectors, failure *why) {
    for (const bound_variable *v = r->b->item; v < r->b->item + r->b->count; v++) {
        const column *into = v->row->into;
        if (!is_bound(v) || into->is_vector != vectors || !is_requested(request, into))
            continue;
        if (!LIST_ADD(&r->columns, ((wanted_column){v, r->parts + r->part_count}), why))
            return false;
        for (size_t i = 0; i < v->part_count; i++) {
            bool names_links = into == &COLUMN_PRN && v->parts[i]->kind == HOLDS_TEXT;
            /* A longitude is right on any turn, and files mistake which they use (DE-2's do). */
            bool takes_any = r->b->verbatim || into == &COLUMN_LON;
            r->parts[r->part_count++] =
                (variable_values){.variable = v->parts[i],
                                  .form = names_links ? READ_LABELS : READ_NUMBERS,
                                  .ignore_valid_range = takes_any};
        }
    }
    return true;
}

static double *repeated(double value, size_t count, failure *why) {
    double *values = allocate(count, sizeof *values, why);
    for (size_t i = 0; values && i < count; i++)
        values[i] = value;
    return values;
}

static double system_number(char letter) {
    link_system system = SYSTEM_GPS;
    return system_of_letter(letter, &system) ? (double)system : NAN;
}

static double number_in(const char *text) {
    double value = 0;
    return text_to_double(text, &value) ? value : NAN;
}

/* "G05" and "R07", as RINEX has them; "PRN05" and "5" are GPS too. */
static bool split_link_names(wanted_column *c, size_t count, failure *why) {
    double numbers[MOST_LABELS], systems[MOST_LABELS];
    for (size_t i = 0; i < c->parts->labels.count; i++) {
        const char *name = c->parts->labels.items[i].text;
        name += text_starts(name, "PRN") ? strlen("PRN") : 0;
        bool has_letter = *name >= 'A';
        systems[i] = has_letter ? system_number(*name) : SYSTEM_GPS;
        numbers[i] = number_in(has_letter ? name + 1 : name);
    }
    c->systems = allocate(count, sizeof *c->systems, why);
    for (size_t i = 0; c->systems && i < count; i++) {
        c->systems[i] = systems[(size_t)c->values[i]];
        c->values[i] = numbers[(size_t)c->values[i]];
    }
    return c->systems != NULL;
}

static double *interleave(const wanted_column *c, size_t count, failure *why) {
    double *xyz = allocate(count, 3 * sizeof *xyz, why);
    for (size_t axis = 0; xyz && axis < 3; axis++) {
        const double *part =
            c->source->part_count == 3 ? c->parts[axis].numbers : c->parts->numbers + axis * count;
        for (size_t i = 0; i < count; i++)
            xyz[3 * i + axis] = part[i];
    }
    return xyz;
}

static double *assemble(const wanted_column *c, size_t count, failure *why) {
    const bound_variable *v = c->source;
    const column *into = v->row->into;
    if (v->constant)
        return repeated(into == &COLUMN_SYSTEM ? system_number(v->constant[0])
                                               : number_in(v->constant),
                        count * column_width(into), why);
    if (v->part_count > 1 || is_transposed(v->parts[0], column_width(into), count))
        return interleave(c, count, why);
    double *values = c->parts->numbers;
    c->parts->numbers = NULL;
    return values;
}

static bool finish_column(void *context, size_t item, failure *why) {
    const reader *r = context;
    wanted_column *c = &r->columns.items[item];
    const bound_variable *v = c->source;
    c->values = assemble(c, r->count, why);
    if (!c->values || v->constant)
        return c->values != NULL;
    if (c->parts->form == READ_LABELS)
        return split_link_names(c, r->count, why);
    if (c->parts->outside_valid_range)
        notice(&c->notes, IONTURB_MESSAGE_NOTICE,
               "%zu values of %s lie outside its valid range, and count as missing",
               c->parts->outside_valid_range, v->parts[0]->name);
    raw_variable raw = {.name = v->parts[0]->name,
                        .into = v->row->into,
                        .key = key_of_column(v->row->into),
                        .label = v->parts[0]->units,
                        .given_units = v->units,
                        .fill = r->b->from->fill,
                        .verbatim = r->b->verbatim,
                        .values = c->values,
                        .count = r->count};
    return tidy_variable(&raw, &c->notes, why);
}

static void copy_notices(const notices *from, notices *to) {
    for (size_t i = 0; i < from->count; i++)
        notice(to, from->item[i].kind, "%s", from->item[i].text);
}

static bool hand_over(const column *c, double **values, records *to, failure *why) {
    double *given = *values;
    *values = NULL;
    return !given || store_column(&to->columns, c, given, why);
}

static bool store_columns(reader *r, reading *out, failure *why) {
    for (size_t i = 0; i < r->columns.count; i++) {
        wanted_column *c = &r->columns.items[i];
        copy_notices(&c->notes, &out->notes);
        if (!hand_over(c->source->row->into, &c->values, &out->all, why) ||
            !hand_over(&COLUMN_SYSTEM, &c->systems, &out->all, why))
            return false;
    }
    return true;
}

static bool store_times(reader *r, reading *out, failure *why) {
    size_t part_count = r->b->time.part_count;
    variable_values *parts = r->parts + r->part_count - part_count;
    if (parts->guessed_scale)
        notice(&out->notes, IONTURB_MESSAGE_NOTICE,
               "%s is taken to hold %s, from the size of its values; if it does not, say what it "
               "counts: --vars time=%s:UNIT",
               parts->variable->name, parts->guessed_scale, parts->variable->name);
    out->all.time_us = join_time_parts(parts, part_count, r->count, why);
    if (!out->all.time_us)
        return false;
    records_round_times(&out->all);
    return true;
}

static bool store_satellites(const reader *r, const variable_values *spacecraft, records *out,
                             failure *why) {
    if (!spacecraft->numbers)
        return true;
    if (spacecraft->variable->count * spacecraft->variable->width == 1)
        return store_column(&out->columns, &COLUMN_SPACECRAFT,
                            repeated(spacecraft->numbers[0], r->count, why), why);
    if (!check_shape(r, spacecraft->variable, 1, why))
        return false;
    double *copy = allocate(r->count, sizeof *copy, why);
    if (copy)
        memcpy(copy, spacecraft->numbers, r->count * sizeof *copy);
    return store_column(&out->columns, &COLUMN_SPACECRAFT, copy, why);
}

bool read_product(const identified_file *f, const binding *b, const read_request *request,
                  reading *out, failure *why) {
    SCOPED(reader) r = {.b = b};
    *out = (reading){.all = {.product = b->product,
                             .from = b->from,
                             .simulated = f->simulated,
                             .verbatim = b->verbatim},
                     .notes = f->notes};
    if (f->data.warning[0])
        notice(&out->notes, IONTURB_MESSAGE_WARNING, "%s", f->data.warning);
    if (!check_shapes(&r, why))
        return false;
    out->all.count = r.count;
    /* Vectors first: they take longest. */
    if (!want_columns(&r, request, true, why) || !want_columns(&r, request, false, why) ||
        !want_times(&r, why) ||
        !dataset_read(&f->data, r.parts, r.part_count, request->workers, why) ||
        !parallel_for(request->workers, r.columns.count, finish_column, &r, why))
        return false;
    if (!store_times(&r, out, why) || !store_columns(&r, out, why) ||
        !store_satellites(&r, &f->spacecraft, &out->all, why))
        return false;
    /* In a table of two products, each has rows that only the other fills. */
    if (f->product_count > 1 && request->all_columns && !records_drop_unmeasured(&out->all, why))
        return false;
    return complete_positions(&out->all, why);
}

bool read_content(bytes content, const read_request *request, reading *out, failure *why) {
    SCOPED(identified_file) f = {0};
    loaded_file file = {.content = content};
    team alone;
    team_start(&alone, 1, NULL);
    read_request own = *request;
    own.workers = request->workers ? request->workers : &alone;
    *out = (reading){0};
    if (!identify_file(&file, &(file_context){.name = own.file_name, .workers = own.workers}, &f,
                       why))
        return false;
    if (f.product_count == 0)
        return true;
    return find_lacks(&f.product[0].found, &f.data, f.is_original, why) == 0 &&
           read_product(&f, &f.product[0].found, &own, out, why);
}
