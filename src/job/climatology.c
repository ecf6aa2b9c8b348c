/* `climatology`: days stream through the histograms, which are saved now and then. */
#include "base/text.h"
#include "job/climate_folder.h"
#include "job/climate_resume.h"
#include "job/commands.h"
#include "job/pipeline.h"
#include "missions/catalogue.h"

/* Saving takes at most this share of the time. */
#define SAVING_SHARE 0.03

typedef struct {
    job *j;
    bool remote;
    day_reader reader;
    climate_folder folder;
    pthread_mutex_t mutex; /* guards all below: a saved state holds a day wholly or not at all */
    climate state;
    double next_save_s;
    bool spoilt; /* by a day that was added in part */
} accumulator;

static void accumulator_free(accumulator *a) {
    day_reader_free(&a->reader);
    climate_free(&a->state);
    climate_folder_free(&a->folder);
}

static bool is_from_kp_file(const driver *d) { return d == &DRIVER_KP || d == &DRIVER_F107; }

static bool is_downloaded(const fetch_settings *s, const product *p) {
    path names = path_format("%s", s->products ? s->products : "");
    char *cursor = names.text;
    for (const char *name; (name = text_next_word(&cursor, ", "));)
        if (text_same_ignoring_case(name, p->name))
            return true;
    return !s->products && p->usual;
}

static bool wants_product(void *context, const product *p) {
    const accumulator *a = context;
    const settings *s = &a->j->settings;
    return counts_product(&s->select, p) && (!a->remote || is_downloaded(&s->fetch, p));
}

/* ---- Days that give nothing ---- */

static void record_product(accumulator *a, const char *day, const product *p, fate f,
                           const char *reason) {
    bool wanted = f != FATE_NOT_SELECTED && wants_product(a, p);
    ledger_record(a->state.ledger, day, p->name, wanted ? f : FATE_NOT_SELECTED,
                  wanted ? reason : NULL);
}

/* For a day whose files have not been seen. */
static void record_day(accumulator *a, satellite_day id, fate f, const char *reason) {
    SCOPED(product_list) products = {0};
    bool listed =
        add_usual_products(&products, id.satellite, NULL) &&
        (products.count || product_list_add(&products, id.satellite->mission->products[0], NULL));
    pthread_mutex_lock(&a->mutex);
    a->spoilt |= !listed;
    for (size_t i = 0; i < products.count; i++)
        record_product(a, day_name(id).text, products.items[i], f, reason);
    pthread_mutex_unlock(&a->mutex);
}

static fate fate_of_failure(const failure *why) {
    return why->status == IONTURB_ERROR_NO_DATA ? FATE_MISSED : FATE_FAILED;
}

static void note_failure(void *context, satellite_day id, const failure *why) {
    record_day(context, id, fate_of_failure(why), why->message);
}

/* ---- Days that count ---- */

static bool save_if_due(accumulator *a, failure *why) {
    double start_s = seconds_elapsed();
    if (a->spoilt || start_s < a->next_save_s || !climate_has_samples(&a->state))
        return true;
    bool ok = keep_climate(a->j, &a->folder, &a->state, why);
    if (!ok) /* going on would only be work that cannot be kept */
        a->j->strict = true;
    a->next_save_s = start_s + (seconds_elapsed() - start_s) / SAVING_SHARE;
    return ok;
}

static bool add_product(accumulator *a, const counted_day *c, size_t place, failure *why) {
    json_t *ledger = a->state.ledger;
    const counted_product *own = &c->products[place];
    const table *t = &c->d->tables[place];
    const driver *lacking = c->groups.lacking;
    double since_s = seconds_elapsed();
    if (!climate_add(&a->state, &own->samples, &a->j->workers, why)) {
        a->spoilt = true;
        a->j->strict = true;
        return false;
    }
    ledger_enter(ledger, c->d->in->name.text, t->product->name, own->entry);
    if (t->simulated)
        json_object_set_new(ledger, "simulated", json_true());
    if (lacking)
        ledger_note(
            ledger, "notices",
            is_from_kp_file(lacking)
                ? "hours without a value in the Kp file were left out"
                : path_format("hours without a value of %s were left out", lacking->label).text);
    if (own->samples.slow_roti_left_out)
        ledger_note(ledger, "notices",
                    "ROTI from 10 s TEC data measures another scale and was left out; "
                    "--include-10s keeps it");
    else
        tell_notices(c->d, t);
    tell_timing(&a->j->messages, t->product->name, "histograms", &since_s);
    return true;
}

/* Takes their sources from the products that need no reading. True if the day wants nothing more
 * than it has given before. */
static bool pass_over_products(accumulator *a, day_inputs *in) {
    bool has_used = false, wants_any = false;
    lock_and_lend_core(&a->j->workers, &a->mutex);
    for (size_t i = 0; i < in->products.count; i++) {
        product_inputs *of = &in->products.items[i];
        bool used = ledger_has_used(a->state.ledger, in->name.text, of->kind->name);
        bool wanted = wants_product(a, of->kind);
        if (used || !wanted)
            source_list_free(&of->sources);
        if (!wanted)
            text_format(of->absence, sizeof of->absence, "%s is not needed", of->kind->name);
        has_used |= used;
        wants_any |= wanted;
    }
    pthread_mutex_unlock(&a->mutex);
    return has_used || !wants_any;
}

/* All products are read before any is added, so a day with a damaged file gives nothing, however
 * its threads happened to run. */
static bool add_day(void *context, day_inputs *in, failure *why) {
    accumulator *a = context;
    SCOPED(counted_day) c = {0};
    bool may_be_empty = pass_over_products(a, in);
    bool was_read = read_counted_day(&a->reader, in, &c, why);
    bool ok = was_read || (may_be_empty && why->status == IONTURB_ERROR_NO_DATA);
    bool failed = !ok && why->status != IONTURB_ERROR_CANCELLED;
    lock_and_lend_core(&a->j->workers, &a->mutex);
    for (size_t i = 0; i < in->products.count; i++) {
        const product_inputs *of = &in->products.items[i];
        if (failed)
            record_product(a, in->name.text, of->kind, fate_of_failure(why), why->message);
        else if (ok && c.products[i].entry)
            ok = add_product(a, &c, i, why);
        else if (ok)
            record_product(a, in->name.text, of->kind, FATE_MISSED, of->absence);
    }
    ok = ok && (!was_read || save_if_due(a, why));
    pthread_mutex_unlock(&a->mutex);
    return ok;
}

/* ---- The run ---- */

static json_t *describe_settings(const job *j, failure *why) {
    const settings *s = &j->settings;
    JSON *described = describe_method(&s->method, j->igrf_name);
    for (size_t i = 0; i < s->select.of.count; i++)
        if (s->select.of.items[i].event)
            describe_measures(&s->method.measures, "events", described);
    return describe_selection(&s->select, described, why) ? json_incref(described) : NULL;
}

/* What the ledger says of this run rather than of its days. */
static void enter_run(accumulator *a, const char *unread) {
    json_t *ledger = a->state.ledger;
    const drivers *known = &a->reader.known;
    shard_choice shard = a->j->settings.shard;
    json_object_set_new(ledger, "ended", json_false());
    json_object_set_new(ledger, "unread", json_from_text(unread));
    json_array_clear(json_object_get(ledger, "parts"));
    if (shard.count > 1)
        ledger_note(ledger, "parts", path_format("%d/%d", shard.index, shard.count).text);
    for (size_t i = 0; i < known->count; i++)
        if (known->series[i].credit)
            ledger_note(ledger, "credits", known->series[i].credit);
}

static bool start_or_resume(accumulator *a, const plan *p, failure *why) {
    job *j = a->j;
    const char *shard = a->folder.shard.text;
    a->remote = p->remote;
    path unread = path_format("%s", j->failures ? j->first_failure.message : "");
    JSON *described = describe_settings(j, why);
    if (!described)
        return false;
    JSON *fresh = ledger_start(described);
    if (j->settings.force || file_size(shard) < 0) {
        if (!climate_start(&a->state, json_incref(fresh), why))
            return false;
    } else {
        if (!climate_load(&a->state, shard, why) ||
            !check_resumable(&a->reader, p, fresh, &a->state, shard, why))
            return false;
        ledger_take_exact_settings(a->state.ledger, fresh);
        ledger_forget_unused(a->state.ledger);
    }
    enter_run(a, unread.text);
    return true;
}

static bool check_grid_sizes(const climate *c, const plan *p, failure *why) {
    int first = p->days.count ? p->days.items[0].day : 0, last = first;
    for (size_t i = 0; i < p->days.count; i++) {
        first = MIN(first, p->days.items[i].day);
        last = MAX(last, p->days.items[i].day);
    }
    grid_window w;
    for (size_t g = 0; g < c->grid_count; g++)
        if (!window_of_grid(&c->grids[g], first, last, &w, why))
            return false;
    return true;
}

static bool has_used_all(accumulator *a, satellite_day id) {
    for (const product *const *p = id.satellite->mission->products; *p; p++)
        if (wants_product(a, *p) &&
            !ledger_has_used(a->state.ledger, day_name(id).text, (*p)->name))
            return false;
    return ledger_has_day(a->state.ledger, day_name(id).text);
}

static bool report_lacking(accumulator *a, satellite_day id, const driver *lacking, failure *why) {
    if (is_from_kp_file(lacking))
        failure_set(why, IONTURB_ERROR_NO_DATA, "%s: the Kp file has no values for that day",
                    day_name(id).text);
    else
        failure_set(why, IONTURB_ERROR_NO_DATA, "%s: %s has no values for that day",
                    day_name(id).text, lacking->label);
    record_day(a, id, FATE_MISSED, why->message);
    return job_report(a->j, why);
}

/* Leaves in the plan only what must be read, so that nothing else is downloaded. */
static bool drop_needless_days(accumulator *a, plan *p, failure *why) {
    size_t kept = 0;
    for (size_t i = 0; i < p->days.count; i++) {
        satellite_day id = p->days.items[i];
        day_groups groups = group_day(&a->j->settings.select, &a->reader.known, id.day);
        if (groups.any && !(p->remote && has_used_all(a, id)))
            p->days.items[kept++] = id;
        else if (groups.any || !groups.lacking)
            record_day(a, id, FATE_NOT_SELECTED, NULL);
        else if (!report_lacking(a, id, groups.lacking, why))
            return false;
    }
    p->days.count = kept;
    for (size_t i = 0; i < p->spoilt.count; i++)
        record_day(a, p->spoilt.items[i], FATE_FAILED, "a file of that day cannot be read");
    return true;
}

bool command_climatology(job *j, const char *const *inputs, size_t count, failure *why) {
    SCOPED(plan) p = {0};
    SCOPED(accumulator) a = {.j = j,
                             .reader = {j, .mutex = PTHREAD_MUTEX_INITIALIZER},
                             .mutex = PTHREAD_MUTEX_INITIALIZER};
    if (!check_selection(&j->settings.select, why) || !make_plan(j, inputs, count, &p, why) ||
        !load_selection_drivers(&a.reader, &p, why) || !claim_climate_folder(j, &a.folder, why) ||
        !start_or_resume(&a, &p, why) || !check_grid_sizes(&a.state, &p, why) ||
        !check_room_for_climate(j, &a.folder, &a.state, why) || !drop_needless_days(&a, &p, why))
        return false;
    bool ok = for_each_day(
        j, &p,
        (day_handler){
            .work = add_day, .failed = note_failure, .wants = wants_product, .context = &a},
        why);
    if (a.spoilt)
        return ok && FAIL_MEMORY(why);
    if (!ok) {
        failure ignored;
        (void)(climate_has_samples(&a.state) && keep_climate(j, &a.folder, &a.state, &ignored));
        return false;
    }
    return finish_climate(j, &a.folder, &a.state, why) && job_went_well(j, why);
}
