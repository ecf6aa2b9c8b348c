/* Figures of a day in memory, which the caller may have put together from columns. */
#include <string.h>

#include "api/day.h"
#include "api/entry.h"
#include "base/text.h"
#include "derive/derive.h"
#include "input/tabulate.h"
#include "job/one_figure.h"
#include "missions/catalogue.h"
#include "store/run_record.h"

static ionturb_day *day_of_provenance(const char *provenance, failure *why) {
    JSON *record = json_parse((bytes){(const uint8_t *)provenance, strlen(provenance)}, why);
    satellite_day id;
    if (record && day_in_record(record, &id))
        return start_day(id, record, why);
    failure_set(why, IONTURB_ERROR_USAGE, "that is not the provenance of an ionturb day");
    return NULL;
}

ionturb_status ionturb_day_new(const char *provenance, ionturb_day **day) {
    entry e = enter();
    *day = day_of_provenance(provenance, &e.why);
    return leave(&e, *day != NULL);
}

/* What the caller hands over. */
typedef struct {
    const int64_t *unix_us;
    const int32_t *links;
    size_t rows;
    const double *const *columns;
    const char *const *names;
    size_t count;
} given_table;

static void *copy_of(const void *values, size_t count, size_t size, failure *why) {
    void *copy = allocate(count, size, why);
    return copy ? memcpy(copy, values, count * size) : NULL;
}

static bool take_times(const given_table *given, int day, records *r, failure *why) {
    if (!given->rows || given->rows > MOST_RECORDS)
        return FAIL_USAGE(why, "a table has from 1 to %d rows", MOST_RECORDS);
    for (size_t i = 0; i < given->rows; i++) {
        int64_t time_us = given->unix_us[i];
        if (!time_is_valid(time_us) || day_of_time(time_us) != day)
            return FAIL_USAGE(why, "row %zu is not of that day", i);
        if (i && time_us < given->unix_us[i - 1])
            return FAIL_USAGE(why, "the rows must go by time; row %zu does not", i);
    }
    r->count = given->rows;
    r->time_us = copy_of(given->unix_us, r->count, sizeof *r->time_us, why);
    return r->time_us != NULL;
}

static bool take_columns(const given_table *given, records *r, table *t, failure *why) {
    for (size_t i = 0; i < given->count; i++) {
        const column *own = column_named_among(t->product->columns, given->names[i]);
        const column *c = own ? own : find_column(given->names[i]);
        if (!c || c->is_vector)
            return FAIL_USAGE(why, "there is no column %s", given->names[i]);
        if (!column_list_add(&t->columns, c, why))
            return false;
        if (!column_is_view(c) &&
            !store_column(&r->columns, c, copy_of(given->columns[i], r->count, sizeof(double), why),
                          why))
            return false;
    }
    return true;
}

static bool take_links(const given_table *given, records *r, failure *why) {
    enum { LETTER = IONTURB_LINK(1, 0) };
    if (!store_column(&r->columns, &COLUMN_PRN, allocate(r->count, sizeof(double), why), why) ||
        !store_column(&r->columns, &COLUMN_SYSTEM, allocate(r->count, sizeof(double), why), why))
        return false;
    double *numbers = record_values(r, &COLUMN_PRN), *systems = record_values(r, &COLUMN_SYSTEM);
    for (size_t i = 0; i < r->count; i++) {
        int32_t letter = given->links[i] / LETTER, number = given->links[i] % LETTER;
        link_system system = SYSTEM_GPS;
        if (letter < 'A' || letter > 'Z' || !system_of_letter((char)letter, &system) ||
            number >= MOST_PRNS)
            return FAIL_USAGE(why, "row %zu has no usable link", i);
        numbers[i] = number;
        systems[i] = system;
    }
    return true;
}

static const column *tec_in_record(const json_t *record, const product *kind) {
    method m = method_of_the_paper();
    int chosen = text_choice(json_text_at(settings_in_record(record, kind), "tec"), TEC_KIND_NAMES);
    if (chosen >= 0)
        m.tec = (tec_kind)chosen;
    return tec_of_product(&m, kind);
}

static bool add_table(ionturb_day *day, const char *name, const given_table *given, failure *why) {
    const product *kind = kind_in_record(day->record, day->id.satellite, name);
    if (!kind)
        return FAIL_USAGE(why, "there is no product %s", name);
    for (size_t i = 0; i < day->tables.count; i++)
        if (same_product_name(day->tables.items[i]->product, kind))
            return FAIL_USAGE(why, "the day already has %s", name);
    if ((kind->shape == SHAPE_LINKS) != (given->links != NULL))
        return FAIL_USAGE(why, "%s has %s", name, given->links ? "no links" : "links");
    SCOPED(records) r = {.product = kind, .simulated = json_flag_at(day->record, "simulated")};
    SCOPED(table) t = {kind, day->id.satellite, kind->shape, day->id.day,
                       .tec = tec_in_record(day->record, kind)};
    team alone;
    team_start(&alone, 1, NULL);
    return take_times(given, t.day, &r, why) && take_columns(given, &r, &t, why) &&
           (!given->links || take_links(given, &r, why)) && tabulate(&r, &alone, &t, why) &&
           find_cadences(t.epoch_us, t.epochs, kind->native_steps_us, &t.cadences, why) &&
           adopt_table(day, &t, why);
}

ionturb_status ionturb_day_add_table(ionturb_day *day, const char *product, const int64_t *unix_us,
                                     const int32_t *links, size_t rows,
                                     const double *const *columns, const char *const *names,
                                     size_t count) {
    entry e = enter();
    given_table given = {unix_us, links, rows, columns, names, count};
    return leave(&e, add_table(day, product, &given, &e.why));
}

ionturb_status ionturb_day_plot(const ionturb_options *options, const ionturb_day *day,
                                const char *column, const char *view, const char *link,
                                const char *file) {
    entry e = enter();
    SCOPED(job) j = {0};
    figure_wish wish = {.quantity = column, .view = view, .link = link, .record = day->record};
    return leave(&e, job_start(&j, options, FOR_RUN, &e.why) &&
                         draw_one_figure(&j, (const table *const *)day->tables.items,
                                         day->tables.count, wish, file, &e.why));
}
