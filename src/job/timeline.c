#include "job/timeline.h"

#include <string.h>

#include "base/text.h"
#include "derive/summary.h"
#include "fetch/drivers.h"
#include "job/day.h"
#include "job/day_drawings.h"
#include "job/day_record.h"
#include "job/one_figure.h"
#include "job/pipeline.h"
#include "plot/pass_set.h"

/* ---- Drivers ---- */

static const struct {
    const driver *of;
    range fixed;
} SHOWN_DRIVERS[] = {{&DRIVER_DST}, {&DRIVER_KP, {0, 9}}, {&DRIVER_AE}, {&DRIVER_BZ}};

static bool load_drivers(job *j, period days, drivers *known, failure *why) {
    driver_request asked = {day_of_time(days.from_us), day_of_time(days.to_us) - 1};
    if (!j->settings.fetch.with_drivers)
        return true;
    for (size_t i = 0; i < COUNT_OF(SHOWN_DRIVERS); i++)
        want_driver(&asked, SHOWN_DRIVERS[i].of);
    return drivers_load(known, &asked, &j->settings.fetch, &j->messages, &j->options->cancelled,
                        why);
}

static bool draw_with_drivers(job *j, pass_set *passes, const drivers *known,
                              const figure_style *style, const char *file, failure *why) {
    driver_trace traces[COUNT_OF(SHOWN_DRIVERS)];
    SCOPED(buffer) credits = {0};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(SHOWN_DRIVERS); i++)
        for (const driver_series *s = known->series; s < known->series + known->count; s++) {
            if (s->of != SHOWN_DRIVERS[i].of)
                continue;
            traces[count++] = (driver_trace){s->of->label, s->of->unit,    s->values,
                                             s->count,     s->of->step_us, SHOWN_DRIVERS[i].fixed};
            if (s->credit && !strstr(buffer_text(&credits), s->credit))
                buffer_printf(&credits, "%s%s", credits.size ? "  \u00B7  " : "", s->credit);
        }
    timeline page = {
        .drivers = traces, .driver_count = count, .driver_credits = buffer_text(&credits)};
    if (!draw_pass_set(passes, page, style, file, why))
        return false;
    tell(&j->messages, IONTURB_MESSAGE_RESULT, "Timeline: %s", file);
    return true;
}

/* ---- From the data ---- */

typedef struct {
    job *j;
    pass_set *passes;
    const day_request *days;
    const json_t *record; /* of the day that is being worked on */
} gathering;

static bool choose_columns(void *context, const day *d, table *t, column_list *wanted,
                           failure *why) {
    (void)context;
    return want_quantities(&d->j->settings, t, wanted, why) &&
           column_list_add_all(wanted, COLUMNS(&COLUMN_LAT, &COLUMN_QD_LAT, &COLUMN_LT), why);
}

static bool gather_table(void *context, day *d, table *t, failure *why) {
    const gathering *g = context;
    const settings *s = &g->j->settings;
    SCOPED(quantity_list) all = {0};
    SCOPED(quantity_list) chosen = {0};
    SCOPED(buffer) description = {0};
    JSON *summary = summarise_table(t, &s->method, why);
    if (!summary || !add_table_quantities(s, t, &all, why) ||
        !choose_for_timeline(s, &all, &chosen, why))
        return false;
    describe_product(g->record, t->product, summary, &description);
    JSON *passes = describe_passes(t, &chosen, buffer_text(&description), why);
    return passes && pass_set_add(g->passes, d->in->id, passes, why);
}

/* Over a long range the days' notices repeat, so the first day speaks for all. */
static void tell_of_day(const gathering *g, const day *d) {
    enum { MOST_DAYS_IN_FULL = 10 };
    bool in_full = g->days->count <= MOST_DAYS_IN_FULL || d->in->id.day == g->days->items[0].day;
    messenger_hold(&g->j->messages);
    for (const table *t = d->tables; t < d->tables + d->table_count; t++)
        for (size_t i = 0; i < t->notes.count; i++)
            if (in_full || t->notes.item[i].kind == IONTURB_MESSAGE_WARNING)
                tell(&g->j->messages, t->notes.item[i].kind, "%s: %s", d->in->name.text,
                     t->notes.item[i].text);
    messenger_let_go(&g->j->messages);
}

static bool gather_day(void *context, day_inputs *in, failure *why) {
    gathering g = *(const gathering *)context;
    if (!has_sources(in))
        return fail_without_data(in, why);
    JSON *record = start_run_record(g.j, in, why);
    OWNED_DAY day *d = record ? day_new(g.j, in, why) : NULL;
    g.record = record;
    if (!d || !compute_day(d, (day_work){choose_columns, gather_table, &g}, why))
        return false;
    tell_of_day(&g, d);
    return true;
}

static void start_on_days(pass_set *passes, const day_request *days) {
    int first = days->items[0].day, last = first;
    for (size_t i = 1; i < days->count; i++) {
        first = MIN(first, days->items[i].day);
        last = MAX(last, days->items[i].day);
    }
    pass_set_start(passes, first, last);
}

bool command_timeline(job *j, const char *const *inputs, size_t count, failure *why) {
    const char *file = j->settings.figures.file;
    figure_style style;
    SCOPED(plan) p = {0};
    SCOPED(pass_set) passes = {0};
    SCOPED(drivers) known = {0};
    if (!style_for_file(j, "timeline", file, &style, why) || !make_plan(j, inputs, count, &p, why))
        return false;
    if (!p.days.count)
        return job_went_well(j, why) && FAIL(why, IONTURB_ERROR_NO_DATA,
                                             "%s: not drawn, since there is no day to draw", file);
    start_on_days(&passes, &p.days);
    /* The drivers come first, so that a wrong file is found before hours of work. */
    return load_drivers(j, passes.days, &known, why) &&
           for_each_day(j, &p, (day_handler){gather_day, NULL, &(gathering){j, &passes, &p.days}},
                        why) &&
           ((j->failures && !passes.series.count) ||
            draw_with_drivers(j, &passes, &known, &style, file, why)) &&
           job_went_well(j, why);
}

/* ---- From what `run` has left ---- */

static bool add_stored_day(job *j, pass_set *passes, const char *folder, satellite_day id,
                           failure *why) {
    SCOPED(product_list) products = {0};
    JSON *record = read_run_record(folder, why);
    if (!record || !products_in_record(record, &products, why))
        return false;
    for (size_t i = 0; i < products.count; i++) {
        path file = page_data_file(folder, products.items[i], PASSES_NAME);
        if (!product_in_record(record, products.items[i]))
            continue;
        if (file_size(file.text) < 0) {
            tell(&j->messages, IONTURB_MESSAGE_NOTICE,
                 "%s: its %s was made without figures, so it is blank in the timeline", folder,
                 products.items[i]->name);
            continue;
        }
        JSON *stored = json_read_file(file.text, why);
        if (!stored)
            return false;
        if (!pass_set_add(passes, id, stored, why))
            return FAIL_IN(why, "%s", file.text);
    }
    return true;
}

bool draw_range_timeline(job *j, const char *const *day_folders, size_t count, const char *file,
                         failure *why) {
    SCOPED(day_request) days = {0};
    SCOPED(pass_set) passes = {0};
    SCOPED(drivers) known = {0};
    for (size_t i = 0; i < count; i++) {
        satellite_day id;
        if (!parse_day_name(path_name(day_folders[i]), &id))
            return FAIL_INPUT(why, "%s: not the name of a day's folder", day_folders[i]);
        if (!LIST_ADD(&days, id, why))
            return false;
    }
    if (!count)
        return true;
    start_on_days(&passes, &days);
    for (size_t i = 0; i < count; i++)
        if (!add_stored_day(j, &passes, day_folders[i], days.items[i], why))
            return false;
    return !pass_set_has_values(&passes) ||
           (load_drivers(j, passes.days, &known, why) &&
            draw_with_drivers(j, &passes, &known, &j->settings.figures, file, why));
}
