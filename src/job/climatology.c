/* `climatology`: days stream through the histograms, which are saved now and then. */
#include "base/text.h"
#include "climate/selection.h"

#include "job/climate_folder.h"
#include "job/commands.h"
#include "job/day.h"
#include "job/pipeline.h"
#include "missions/catalogue.h"
#include "table/places.h"

/* Saving takes at most this share of the time. */
#define SAVING_SHARE 0.03

typedef struct {
    job *j;
    activity activity;
    path shard;
    pthread_mutex_t
        mutex; /* guards all below: a saved state holds a product's day wholly or not at all */
    climate state;
    double next_save_s;
    bool spoilt; /* by a day that was added in part */
} accumulator;

static void accumulator_free(accumulator *a) {
    activity_free(&a->activity);
    climate_free(&a->state);
}

/* Neighbouring rows mostly share a bin, so they go in by runs. */
static bool add_quantity(accumulator *a, const table *t, size_t q, const double *values,
                         grid_kind g, const uint16_t *cell, const uint8_t *group, failure *why) {
    double threshold = climate_threshold(&a->state, q);
    for (size_t first = 0, end = 0; first < t->rows; first = end) {
        while (end < t->rows && cell[end] == cell[first] && group[end] == group[first])
            end++;
        if (cell[first] != NO_CELL && group[first] != LEFT_OUT &&
            !histogram_add(&climate_cells(&a->state, group[first], g, q)[cell[first]],
                           values + first, end - first, threshold, why))
            return false;
    }
    return true;
}

static bool blank_slow_roti(table *t) {
    bool found = false;
    double *roti = table_values(t, &COLUMN_ROTI);
    for (size_t c = 0; roti && c < t->cadences.count; c++) {
        if (t->cadences.items[c].step_us != t->product->slow_step_us)
            continue;
        int64_t until_us = c + 1 < t->cadences.count ? t->cadences.items[c + 1].from_us : INT64_MAX;
        for (size_t i = 0; i < t->rows; i++)
            if (time_of_row(t, i) >= t->cadences.items[c].from_us && time_of_row(t, i) < until_us)
                roti[i] = NAN;
        found = true;
    }
    return found;
}

static void enter_in_ledger(accumulator *a, const day *d, const table *t) {
    const source_list *sources = &d->in->products.items[place_of_table(d, t)].sources;
    climate_record(&a->state, d->in->name.text, t->product->name, DAY_USED);
    for (size_t i = 0; i < sources->count; i++) {
        const product_name *id = &sources->items[i].name;
        path version = id->version ? path_format("%04d", id->version) : path_format("n/a");
        climate_note(
            &a->state, "versions",
            path_format("%s %s%s", t->product->name, id->fast ? "FAST " : "", version.text).text);
    }
    if (t->simulated)
        json_object_set_new(a->state.ledger, "simulated", json_true());
}

static bool choose_columns(void *context, const day *d, table *t, column_list *wanted,
                           failure *why) {
    (void)context;
    return want_quantities(&d->j->settings, t, wanted, why);
}

static bool add_table(void *context, day *d, table *t, failure *why) {
    accumulator *a = context;
    const selection *select = &a->j->settings.select;
    double since_s = seconds_elapsed();
    day_groups groups = group_day(select, &a->activity, t->day);
    OWNED uint8_t *group = group_rows(select, &groups, t, why);
    OWNED uint16_t *magnetic = cells_of_rows(t, GRID_MAGNETIC, why);
    OWNED uint16_t *geographic = cells_of_rows(t, GRID_GEOGRAPHIC, why);
    SCOPED(quantity_list) quantities = {0};
    if (!group || !magnetic || !geographic ||
        !add_table_quantities(&a->j->settings, t, &quantities, why))
        return false;
    bool blanked = !select->with_slow_roti && blank_slow_roti(t), ok = true;
    pthread_mutex_lock(&a->mutex);
    for (size_t q = 0; ok && q < a->state.quantities.count; q++) {
        const quantity *own = quantity_in(&quantities, a->state.quantities.items[q].name.text);
        SCOPED(row_values) rows = {0};
        ok = !own || (values_by_row(t, own->column, &rows, why) &&
                      add_quantity(a, t, q, rows.values, GRID_MAGNETIC, magnetic, group, why) &&
                      add_quantity(a, t, q, rows.values, GRID_GEOGRAPHIC, geographic, group, why));
    }
    a->spoilt |= !ok;
    enter_in_ledger(a, d, t);
    if (blanked)
        climate_note(&a->state, "notices",
                     "ROTI from 10 s TEC data measures another scale and was left out; "
                     "--include-10s keeps it");
    if (groups.lacks_activity)
        climate_note(&a->state, "notices", "hours without a value in the Kp file were left out");
    pthread_mutex_unlock(&a->mutex);
    tell_timing(&a->j->messages, t->product->name, "histograms", &since_s);
    if (!blanked)
        tell_notices(d, t);
    return ok;
}

static bool save_if_due(accumulator *a, failure *why) {
    double start_s = seconds_elapsed();
    if (a->spoilt || start_s < a->next_save_s)
        return true;
    bool ok = climate_save(&a->state, a->shard.text, why);
    if (!ok) /* going on would only be work that cannot be kept */
        a->j->strict = true;
    a->next_save_s = start_s + (seconds_elapsed() - start_s) / SAVING_SHARE;
    return ok;
}

static bool add_day(void *context, day_inputs *in, failure *why) {
    accumulator *a = context;
    bool resumed = false;
    pthread_mutex_lock(&a->mutex);
    for (size_t i = 0; i < in->products.count; i++)
        if (climate_has_used(&a->state, in->name.text, in->products.items[i].kind->name)) {
            source_list_free(&in->products.items[i].sources);
            resumed = true;
        }
    pthread_mutex_unlock(&a->mutex);
    OWNED_DAY day *d = day_new(a->j, in, why);
    if (!d || (!compute_day(d, (day_work){choose_columns, add_table, a}, why) &&
               !(resumed && why->status == IONTURB_ERROR_NO_DATA)))
        return false;
    day_delete(&d);
    pthread_mutex_lock(&a->mutex);
    for (size_t i = 0; i < in->products.count; i++)
        climate_record(&a->state, in->name.text, in->products.items[i].kind->name,
                       in->products.items[i].absence);
    bool ok = save_if_due(a, why);
    pthread_mutex_unlock(&a->mutex);
    return ok;
}

static void record_day(accumulator *a, satellite_day id, const char *fate) {
    pthread_mutex_lock(&a->mutex);
    for (const product *const *p = id.satellite->mission->products; *p; p++)
        if ((*p)->usual)
            climate_record(&a->state, day_name(id).text, (*p)->name, fate);
    pthread_mutex_unlock(&a->mutex);
}

static void note_failure(void *context, satellite_day id, const failure *why) {
    record_day(context, id, why->message);
}

/* What is in the histograms cannot be taken out again, so the earlier days must all be wanted. */
static bool check_resumable(const accumulator *a, const json_t *wanted, const plan *p,
                            failure *why) {
    const char *other = differing_setting(wanted, climate_part(&a->state, "settings"));
    if (other)
        return FAIL_INPUT(why,
                          "%s: it was made with other settings (%s); use another --out, or --force "
                          "to start afresh",
                          a->shard.text, other);
    size_t used = 0;
    for (size_t i = 0; i < p->days.count; i++)
        used += climate_has_day(&a->state, day_name(p->days.items[i]).text);
    if (used < count_climate_days(&a->state).used)
        return FAIL_INPUT(why,
                          "%s: it holds days that this run does not ask for; use another --out, or "
                          "--force to start afresh",
                          a->shard.text);
    tell(&a->j->messages, IONTURB_MESSAGE_NOTICE, "resuming: %s already holds %zu satellite-day%s",
         a->shard.text, used, used == 1 ? "" : "s");
    return true;
}

static bool start_or_resume(accumulator *a, const plan *p, failure *why) {
    const settings *s = &a->j->settings;
    SCOPED(quantity_list) quantities = {0};
    for (size_t i = 0; product_at(i); i++)
        if (!add_quantities(&quantities, product_at(i), tec_of_product(&s->method, product_at(i)),
                            why))
            return false;
    JSON *wanted = describe_method(&s->method, a->j->igrf_name);
    describe_selection(&s->select, &quantities, wanted);
    bool resuming = !s->force && file_size(a->shard.text) >= 0;
    if (resuming
            ? !climate_load(&a->state, a->shard.text, why) || !check_resumable(a, wanted, p, why)
            : !climate_start(&a->state, wanted, why))
        return false;
    json_object_set_new(a->state.ledger, "finished", json_false());
    json_object_set_new(a->state.ledger, "shard",
                        json_pack("[ii]", s->shard.index, s->shard.count));
    return true;
}

static bool has_used_all(const accumulator *a, satellite_day id) {
    for (const product *const *p = id.satellite->mission->products; *p; p++)
        if ((*p)->usual && !climate_has_used(&a->state, day_name(id).text, (*p)->name))
            return false;
    return climate_has_day(&a->state, day_name(id).text);
}

/* Leaves in the plan only what must be read, so that nothing else is downloaded. */
static bool drop_needless_days(accumulator *a, plan *p, failure *why) {
    size_t kept = 0;
    for (size_t i = 0; i < p->days.count; i++) {
        satellite_day id = p->days.items[i];
        stamp name = day_name(id);
        day_groups groups = group_day(&a->j->settings.select, &a->activity, id.day);
        if (has_used_all(a, id))
            continue;
        if (groups.any) {
            p->days.items[kept++] = id;
        } else if (groups.lacks_activity) {
            failure_set(why, IONTURB_ERROR_NO_DATA, "%s: the Kp file has no values for that day",
                        name.text);
            record_day(a, id, why->message);
            if (!job_report(a->j, why))
                return false;
        } else {
            record_day(a, id, DAY_NOT_SELECTED);
        }
    }
    p->days.count = kept;
    for (size_t i = 0; i < p->spoilt.count; i++)
        record_day(a, p->spoilt.items[i], "a file of that day cannot be read");
    return true;
}

static bool get_activity(accumulator *a, failure *why) {
    job *j = a->j;
    SCOPED(server) gfz;
    start_publisher(&gfz, &j->settings.fetch, &j->messages, &j->options->cancelled);
    return !needs_activity(&j->settings.select) ||
           load_activity(j->settings.fetch.kp_file, &gfz, &a->activity, why);
}

bool command_climatology(job *j, const char *const *inputs, size_t count, failure *why) {
    SCOPED(plan) p = {0};
    SCOPED(file_lock) lock = {0};
    SCOPED(accumulator) a = {.j = j, .mutex = PTHREAD_MUTEX_INITIALIZER};

    if (!make_plan(j, inputs, count, &p, why) || !get_activity(&a, why) ||
        !claim_climate_folder(j, &lock, &a.shard, why) || !start_or_resume(&a, &p, why) ||
        !drop_needless_days(&a, &p, why))
        return false;
    bool ok = for_each_day(j, &p, (day_handler){add_day, note_failure, &a}, why);
    if (a.spoilt)
        return FAIL_MEMORY(why);
    bool has_days = count_climate_days(&a.state).used;
    if (!ok) {
        failure ignored;
        (void)(has_days && climate_save(&a.state, a.shard.text, &ignored));
        return false;
    }
    /* A shard may well be empty, and its merge still needs it. */
    if (!has_days && j->settings.shard.count == 1)
        return job_went_well(j, why) &&
               FAIL(why, IONTURB_ERROR_NO_DATA, "the selection leaves no days");
    return finish_climate(j, &a.state, a.shard.text, why) && job_went_well(j, why);
}
