/* One day in memory. */
#include "api/entry.h"
#include "base/text.h"
#include "job/pipeline.h"
#include "store/run_record.h"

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
    if (!d || !compute_day(d, NULL, NULL, why))
        return false;
    json_t *summaries[PRODUCT_COUNT] = {NULL};
    bool ok = true;
    for (product kind = 0; kind < PRODUCT_COUNT; kind++) {
        tell_notices(d, &d->tables[kind]);
        if (d->tables[kind].rows)
            ok &= (summaries[kind] = summarise_table(&d->tables[kind], &j->settings.method, why)) !=
                  NULL;
        else if (in->downloaded)
            tell(&j->messages, IONTURB_MESSAGE_WARNING, "%s: no %s: %s", in->name.text,
                 PRODUCT_NAMES[kind], in->absence[kind]);
    }
    add_products(record, in, summaries);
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
    bool known = product == IONTURB_LP || product == IONTURB_TEC;
    return known && day->computed->tables[product].rows ? &day->computed->tables[product] : NULL;
}

size_t ionturb_table_rows(const ionturb_table *table) { return table ? table->rows : 0; }

const char *ionturb_table_column_name(const ionturb_table *table, size_t index) {
    const layout *columns = table ? &PLAIN_LAYOUTS[table->kind] : NULL;
    return columns && index < layout_width(columns) ? COLUMNS[layout_column(columns, index)].name
                                                    : NULL;
}

ionturb_status ionturb_table_read(const ionturb_table *table, const char *column, double *values) {
    entry e = enter();
    column_id id = table ? find_column(table->kind, column) : COLUMN_COUNT;
    if (id != COLUMN_COUNT)
        table_read(table, id, ROWS_BY_TIME, 0, table->rows, values);
    return leave(&e,
                 id != COLUMN_COUNT || FAIL_USAGE(&e.why, "this table has no column %s", column));
}

void ionturb_table_times(const ionturb_table *table, int64_t *unix_ms) {
    for (size_t i = 0; i < ionturb_table_rows(table); i++)
        unix_ms[i] = round_time(time_of_row(table, row_at_time(table, i)), US_PER_MILLISECOND) /
                     US_PER_MILLISECOND;
}

static const column *column_named(const char *name) {
    for (product kind = 0; kind < PRODUCT_COUNT; kind++)
        if (find_column(kind, name) != COLUMN_COUNT)
            return &COLUMNS[find_column(kind, name)];
    return NULL;
}

const char *ionturb_column_unit(const char *column) {
    return !column_named(column)              ? NULL
           : column_named(column)->unit->text ? column_named(column)->unit->text
                                              : "";
}

const char *ionturb_column_meaning(const char *column) {
    return column_named(column) ? column_named(column)->meaning : NULL;
}
