#include "store/stored_table.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "derive/derive.h"
#include "input/records.h"
#include "store/inventory.h"

static bool list_files(stored_table *s, const char *ending, failure *why) {
    path start = path_format("Output/data/%s/", s->kind->name);
    const char *name = NULL;
    json_t *size = NULL;
    json_object_foreach (json_object_get(s->record, "files"), name, size) {
        if (text_starts(name, start.text) && text_ends_ignoring_case(name, ending) &&
            !LIST_ADD(&s->files, name, why))
            return false;
    }
    return true;
}

/* The formats with all digits come first. TITIPy's text lacks the pierce points' magnetic places.
 */
static bool choose_format(stored_table *s, failure *why) {
    static const char *const ENDINGS[] = {"_output.nc", "_output.cdf", "_output.csv"};
    for (size_t i = 0; !s->files.count && i < COUNT_OF(ENDINGS); i++)
        if (!list_files(s, ENDINGS[i], why))
            return false;
    bool is_titipys = *json_text_at(settings_in_record(s->record, s->kind), "compat");
    s->is_text = !s->files.count;
    if (s->is_text && !is_titipys && !list_files(s, "_output.txt", why))
        return false;
    return s->files.count ||
           FAIL_INPUT(
               why,
               "%s: it has no %s table that can be read back; run that day with --format netcdf",
               s->folder.text, s->kind->name);
}

static void close_file(stored_table *s) {
    dataset_free(&s->contents);
    loaded_file_free(&s->file);
}

static bool open_file(stored_table *s, size_t index, failure *why) {
    path name = path_join(s->folder.text, s->files.items[index]);
    close_file(s);
    s->opened = index;
    if (!stored_file_is_intact(s->folder.text, s->record, s->files.items[index]))
        return FAIL_INPUT(why, "%s: it is missing, or not as it was written; run that day again",
                          name.text);
    return load_file(name.text, &s->file, why) &&
           (dataset_open(&s->contents, &s->file, why) || FAIL_IN(why, "%s", name.text));
}

/* A text file's headings have their units in brackets. */
static stamp bare_name(const dataset_variable *v) {
    stamp name;
    text_format(name.text, sizeof name.text, "%.*s", (int)strcspn(v->name, "["), v->name);
    return name;
}

static const dataset_variable *variable_named(const stored_table *s, const char *name) {
    for (size_t i = 0; i < s->contents.variables.count; i++)
        if (text_same(bare_name(&s->contents.variables.items[i]).text, name))
            return &s->contents.variables.items[i];
    return NULL;
}

bool stored_table_open(stored_table *s, const char *folder, const json_t *record,
                       const product *kind, failure *why) {
    s->folder = path_format("%s", folder);
    s->record = record;
    s->kind = kind;
    if (!day_in_record(record, &s->id))
        return FAIL_INPUT(why, "%s: its record names no day", folder);

    if (!choose_format(s, why) || !open_file(s, 0, why))
        return false;
    for (size_t i = 0; i < s->contents.variables.count; i++) {
        const dataset_variable *v = &s->contents.variables.items[i];
        const column *c = find_column(bare_name(v).text);
        s->is_brief |= v->is_float32;
        if (c && !column_list_add(&s->columns, c, why))
            return false;
    }
    return true;
}

void stored_table_free(stored_table *s) {
    close_file(s);
    column_list_free(&s->columns);
    release_at(&s->files.items);
}

typedef struct {
    LIST(variable_values) arrays;
    column_list into; /* the columns of the first arrays; the times follow */
} file_arrays;

static void file_arrays_free(file_arrays *a) {
    for (size_t i = 0; i < a->arrays.count; i++)
        variable_values_free(&a->arrays.items[i]);
    release(a->arrays.items);
    column_list_free(&a->into);
}

static bool ask_for(const stored_table *s, const char *name, read_form form, file_arrays *a,
                    failure *why) {
    const dataset_variable *v = variable_named(s, name);
    if (!v || v->width != 1 || (a->arrays.count && v->count != a->arrays.items[0].variable->count))
        return FAIL_INPUT(why, "it lacks a whole column %s", name);
    return LIST_ADD(&a->arrays, ((variable_values){v, form, .ignore_valid_range = true}), why);
}

static const struct {
    const column *part;
    int64_t unit_us;
} CLOCK[] = {{&COLUMN_HOUR, US_PER_HOUR},
             {&COLUMN_MINUTE, US_PER_MINUTE},
             {&COLUMN_SECOND, US_PER_SECOND},
             {&COLUMN_MILLISECOND, US_PER_MILLISECOND}};

static bool ask_for_all(const stored_table *s, const column_list *wanted, file_arrays *a,
                        failure *why) {
    for (size_t i = 0; i < s->columns.count; i++) {
        const column *c = s->columns.items[i];
        if ((column_list_has(wanted, c) || c == &COLUMN_PRN || c == &COLUMN_SYSTEM) &&
            !(ask_for(s, c->name, READ_NUMBERS, a, why) && column_list_add(&a->into, c, why)))
            return false;
    }
    if (!s->is_text)
        return ask_for(s, variable_named(s, "time") ? "time" : "Epoch", READ_TIMES, a, why);
    for (size_t i = 0; i < COUNT_OF(CLOCK); i++)
        if (!ask_for(s, CLOCK[i].part->name, READ_NUMBERS, a, why))
            return false;
    return true;
}

static int64_t *times_of_clock(int day, const variable_values *parts, size_t count, failure *why) {
    int64_t *time_us = allocate(count, sizeof *time_us, why);
    for (size_t row = 0; time_us && row < count; row++) {
        double into_day_us = 0;
        for (size_t i = 0; i < COUNT_OF(CLOCK); i++)
            into_day_us += parts[i].numbers[row] * (double)CLOCK[i].unit_us;
        time_us[row] =
            fabs(into_day_us) < US_PER_DAY ? day * US_PER_DAY + (int64_t)into_day_us : TIME_MISSING;
    }
    return time_us;
}

static bool read_open_file(stored_table *s, const column_list *wanted, team *workers, records *out,
                           failure *why) {
    SCOPED(file_arrays) a = {0};
    if (!ask_for_all(s, wanted, &a, why) ||
        !dataset_read(&s->contents, a.arrays.items, a.arrays.count, workers, why))
        return false;
    variable_values *times = &a.arrays.items[a.into.count];
    *out =
        (records){.product = s->kind, .from = s->kind->baselines, .count = times->variable->count};
    out->time_us = s->is_text ? times_of_clock(s->id.day, times, out->count, why) : times->unix_us;
    times->unix_us = NULL;
    bool ok = out->time_us;
    for (size_t i = 0; ok && i < a.into.count; i++) {
        ok = store_column(&out->columns, a.into.items[i], a.arrays.items[i].numbers, why);
        a.arrays.items[i].numbers = NULL;
    }
    return ok;
}

typedef LIST(records) file_records;

static void file_records_free(file_records *parts) {
    for (size_t i = 0; i < parts->count; i++)
        records_free(&parts->items[i]);
    release(parts->items);
}

/* Text has a file for each link, all with the same columns. */
static bool concatenate(const file_records *parts, records *out, failure *why) {
    const records *first = parts->items, *end = first + parts->count;
    *out = (records){.product = first->product, .from = first->from};
    size_t count = 0;
    for (const records *part = first; part < end; part++)
        count += part->count;
    bool ok = (out->time_us = allocate(count, sizeof *out->time_us, why));
    for (size_t c = 0; ok && c < first->columns.count; c++)
        ok = store_column(&out->columns, first->columns.items[c].of,
                          allocate(count, sizeof(double), why), why);
    for (const records *part = first; ok && part < end; part++) {
        memcpy(out->time_us + out->count, part->time_us, part->count * sizeof *out->time_us);
        for (size_t c = 0; c < out->columns.count; c++)
            memcpy(out->columns.items[c].values + out->count,
                   record_values(part, out->columns.items[c].of), part->count * sizeof(double));
        out->count += part->count;
    }
    return ok;
}

bool stored_table_read(stored_table *s, const column_list *wanted, team *workers, records *out,
                       failure *why) {
    SCOPED(file_records) parts = {0};
    for (size_t i = 0; i < s->files.count; i++) {
        if (!LIST_ADD(&parts, (records){0}, why) || (i != s->opened && !open_file(s, i, why)))
            return false;
        if (!read_open_file(s, wanted, workers, s->files.count > 1 ? &parts.items[i] : out, why))
            return FAIL_IN(why, "%s", path_join(s->folder.text, s->files.items[i]).text);
    }
    close_file(s);
    if (parts.count > 1 && !concatenate(&parts, out, why))
        return false;
    out->simulated = json_flag_at(product_in_record(s->record, s->kind), "simulated");
    return records_narrow(out, s->id, &(dropped_records){0}, why);
}
