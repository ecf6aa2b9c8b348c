/* One day in memory. */
#include "job/day.h"
#include "api/entry.h"
#include "base/text.h"
#include "derive/derive.h"
#include "derive/summary.h"
#include "job/day_record.h"
#include "job/pipeline.h"

struct ionturb_day {
    day *computed; /* only its tables are still valid */
    stamp name;
    buffer provenance;
    job *j; /* while it is being opened */
};

static bool compute(void *context, day_inputs *in, failure *why) {
    ionturb_day *result = context;
    job *j = result->j;
    JSON *record = start_run_record(j, in, why);
    day *d = result->computed = record ? day_new(j, in, why) : NULL;
    if (!d || !compute_day(d, (day_work){0}, why))
        return false;
    bool ok = true;
    for (size_t i = 0; ok && i < d->table_count; i++) {
        const table *t = &d->tables[i];
        const product_inputs *of = &in->products.items[i];
        JSON *summary = t->rows ? summarise_table(t, &j->settings.method, why) : NULL;
        ok = summary || !t->rows;
        tell_notices(d, t);
        if (!t->rows && in->downloaded)
            tell(&j->messages, IONTURB_MESSAGE_WARNING, "%s: no %s: %s", in->name.text,
                 of->kind->name, of->absence);
        add_product(record, of, summary);
    }
    json_print(record, false, &result->provenance);
    result->name = in->name;
    return ok && buffer_ok(&result->provenance, why);
}

static bool open_day(job *j, const char *const *inputs, size_t count, ionturb_day *result,
                     failure *why) {
    SCOPED(plan) p = {0};
    j->strict = true;
    result->j = j;
    if (!make_plan(j, inputs, count, &p, why))
        return false;
    if (p.days.count != 1)
        return FAIL_USAGE(why, "the inputs hold %zu satellite-days; open one at a time",
                          p.days.count);
    return for_each_day(j, &p, (day_handler){compute, NULL, result}, why);
}

ionturb_status ionturb_day_open(const ionturb_options *options, const char *const *inputs,
                                size_t count, ionturb_day **day) {
    entry e = enter();
    SCOPED(job) j = {0};
    *day = allocate_zeroed(1, sizeof **day, &e.why);
    bool ok = *day && job_start(&j, options, FOR_RUN, &e.why) &&
              open_day(&j, inputs, count, *day, &e.why);
    if (!ok) {
        ionturb_day_close(*day);
        *day = NULL;
    }
    return leave(&e, ok);
}

void ionturb_day_close(ionturb_day *day) {
    if (day) {
        day_delete(&day->computed);
        buffer_free(&day->provenance);
    }
    release(day);
}

const char *ionturb_day_name(const ionturb_day *day) { return day->name.text; }

const char *ionturb_day_provenance(const ionturb_day *day) { return buffer_text(&day->provenance); }

const ionturb_table *ionturb_day_table(const ionturb_day *day, ionturb_product product) {
    table_shape shape = product == IONTURB_LP ? SHAPE_TRACK : SHAPE_LINKS;
    bool known = product == IONTURB_LP || product == IONTURB_TEC;
    for (size_t i = 0; known && i < day->computed->table_count; i++)
        if (day->computed->tables[i].shape == shape && day->computed->tables[i].rows)
            return &day->computed->tables[i];
    return NULL;
}

size_t ionturb_table_rows(const ionturb_table *table) { return table ? table->rows : 0; }

const char *ionturb_table_column_name(const ionturb_table *table, size_t index) {
    return table && index < table->columns.count ? table->columns.items[index]->name : NULL;
}

static bool read_column(const table *t, const char *name, double *values, failure *why) {
    for (size_t i = 0; t && i < t->columns.count; i++)
        if (text_same(t->columns.items[i]->name, name)) {
            table_read(t, t->columns.items[i], ROWS_BY_TIME, 0, t->rows, values);
            return true;
        }
    return FAIL_USAGE(why, "this table has no column %s", name);
}

ionturb_status ionturb_table_read(const ionturb_table *table, const char *column, double *values) {
    entry e = enter();
    return leave(&e, read_column(table, column, values, &e.why));
}

void ionturb_table_times(const ionturb_table *table, int64_t *unix_ms) {
    for (size_t i = 0; i < ionturb_table_rows(table); i++)
        unix_ms[i] = round_time(time_of_row(table, row_at_time(table, i)), US_PER_MILLISECOND) /
                     US_PER_MILLISECOND;
}

static const column *column_named(const char *name) {
    const column *c = find_column(name);
    return c && text_same(c->name, name) ? c : NULL;
}

const char *ionturb_column_unit(const char *column) {
    return !column_named(column)              ? NULL
           : column_named(column)->unit->text ? column_named(column)->unit->text
                                              : "";
}

const char *ionturb_column_meaning(const char *column) {
    return column_named(column) ? column_named(column)->meaning : NULL;
}
