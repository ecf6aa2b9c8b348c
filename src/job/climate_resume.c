#include "job/climate_resume.h"

#include "base/text.h"
#include "job/pipeline.h"

#define WAY_OUT "use another --out, or --force to start afresh"

typedef struct {
    day_reader *reader;
    pthread_mutex_t mutex; /* guards all below */
    json_t *ledger;
    json_t *changed; /* has the names of days as its keys */
    size_t unseen;   /* products that were counted, but are not among the inputs */
} inspection;

static bool check_all_asked_for(const json_t *ledger, const plan *p, failure *why) {
    JSON *asked = json_object();
    day_names others = {0};
    const day_request *lists[] = {&p->days, &p->spoilt};
    for (size_t l = 0; l < COUNT_OF(lists); l++)
        for (size_t i = 0; i < lists[l]->count; i++)
            json_object_set_new(asked, day_name(lists[l]->items[i]).text, json_true());
    for (ledger_walk w = {0}; next_entry(ledger, &w);)
        if (w.fate == FATE_USED && !json_object_get(asked, w.day_name))
            day_names_add(&others, w.day_name);
    return !others.count ||
           FAIL_INPUT(why, "it holds days that this run does not ask for (%s); " WAY_OUT,
                      day_names_text(&others).text);
}

static bool check_drivers(const day_reader *reader, const json_t *ledger, failure *why) {
    const selection *select = &reader->j->settings.select;
    day_names changed = {0};
    for (ledger_walk w = {0}; next_entry(ledger, &w);) {
        day_groups groups = group_day(select, &reader->known, w.id.day);
        const char *then = json_text_at(w.entry, "hours");
        if (w.fate == FATE_USED &&
            (!groups.any || (*then && !text_same(then, spell_groups(select, &groups).text))))
            day_names_add(&changed, w.day_name);
    }
    return !changed.count ||
           FAIL_INPUT(why,
                      "it was selected by other values of Kp or another driver on %s; " WAY_OUT,
                      day_names_text(&changed).text);
}

/* ---- Inputs ---- */

/* Of format 1, only the versions of all days together are known. */
static bool has_new_version(const json_t *ledger, const json_t *inputs) {
    for (size_t i = 0; i < json_array_size(inputs); i++)
        if (!ledger_has_note(ledger, "versions",
                             json_text_at(json_array_get(inputs, i), "version")))
            return true;
    return false;
}

/* Leaves the product its sources only if it must be read again. */
static bool compare_inputs(inspection *seen, const char *day, product_inputs *of, failure *why) {
    pthread_mutex_lock(&seen->mutex);
    const json_t *entry = ledger_entry(seen->ledger, day, of->kind->name);
    bool used = fate_of_entry(entry) == FATE_USED;
    seen->unseen += used && !of->sources.count;
    pthread_mutex_unlock(&seen->mutex);
    if (!used || !of->sources.count) {
        source_list_free(&of->sources);
        return true;
    }
    JSON *now = describe_day_inputs(seen->reader, &of->sources, why);
    if (!now)
        return false;
    pthread_mutex_lock(&seen->mutex);
    const json_t *then = json_object_get(entry, "inputs");
    if (!then && has_new_version(seen->ledger, now))
        json_object_set_new(seen->changed, day, json_true());
    if (!then || json_equal(then, now))
        source_list_free(&of->sources);
    pthread_mutex_unlock(&seen->mutex);
    return true;
}

static void compare_samples(inspection *seen, const day_inputs *in, const counted_day *again) {
    pthread_mutex_lock(&seen->mutex);
    for (size_t i = 0; i < in->products.count; i++) {
        json_t *then = ledger_entry(seen->ledger, in->name.text, in->products.items[i].kind->name);
        json_t *now = again->products[i].entry;
        if (!in->products.items[i].sources.count)
            continue;
        if (now && text_same(json_text_at(then, "samples"), json_text_at(now, "samples"))) {
            json_object_clear(then);
            json_object_update(then, now);
        } else {
            json_object_set_new(seen->changed, in->name.text, json_true());
        }
    }
    pthread_mutex_unlock(&seen->mutex);
}

static bool inspect_day(void *context, day_inputs *in, failure *why) {
    inspection *seen = context;
    SCOPED(counted_day) again = {0};
    for (size_t i = 0; i < in->products.count; i++)
        if (!compare_inputs(seen, in->name.text, &in->products.items[i], why))
            return false;
    if (!has_sources(in))
        return true;
    if (!read_counted_day(seen->reader, in, &again, why) && why->status != IONTURB_ERROR_NO_DATA)
        return false;
    compare_samples(seen, in, &again);
    return true;
}

static bool wants_product(void *context, const product *p) {
    const inspection *seen = context;
    return counts_product(&seen->reader->j->settings.select, p);
}

static bool has_provisional(const json_t *ledger, const char *day) {
    const char *name = NULL;
    json_t *entry = NULL;
    json_object_foreach (json_object_get(json_object_get(ledger, "days"), day), name, entry) {
        if (json_flag_at(entry, "provisional"))
            return true;
    }
    return false;
}

/* A server is asked again only for the days whose data was not final. */
static bool inspect_days(inspection *seen, const plan *p, failure *why) {
    SCOPED(day_request) counted = {0};
    for (size_t i = 0; i < p->days.count; i++) {
        stamp name = day_name(p->days.items[i]);
        if ((p->remote ? has_provisional : ledger_has_day)(seen->ledger, name.text) &&
            !LIST_ADD(&counted, p->days.items[i], why))
            return false;
    }
    plan again = *p;
    again.days = counted;
    return for_each_day(seen->reader->j, &again,
                        (day_handler){.work = inspect_day, .wants = wants_product, .context = seen},
                        why);
}

static bool check_unchanged(const inspection *seen, failure *why) {
    day_names changed = {0};
    for (ledger_walk w = {0}; next_entry(seen->ledger, &w);)
        if (json_object_get(seen->changed, w.day_name))
            day_names_add(&changed, w.day_name);
    return !changed.count || FAIL_INPUT(why, "it was counted from other data of %s; " WAY_OUT,
                                        day_names_text(&changed).text);
}

bool check_resumable(day_reader *reader, const plan *p, const json_t *wanted, climate *stored,
                     const char *shard_name, failure *why) {
    messenger *messages = &reader->j->messages;
    JSON *changed = json_object();
    inspection seen = {reader, PTHREAD_MUTEX_INITIALIZER, stored->ledger, changed};
    const char *setting = differing_setting(wanted, stored->ledger);
    if (setting)
        return FAIL_INPUT(why, "%s: it was made with other settings (%s); " WAY_OUT, shard_name,
                          setting);
    if (!ledger_sort(stored->ledger, why) || !check_all_asked_for(stored->ledger, p, why) ||
        !check_drivers(reader, stored->ledger, why))
        return FAIL_IN(why, "%s", shard_name);
    if (!(changed || FAIL_MEMORY(why)) || !inspect_days(&seen, p, why))
        return false;
    if (!check_unchanged(&seen, why))
        return FAIL_IN(why, "%s", shard_name);
    size_t used = count_climate_days(stored->ledger).used;
    tell(messages, IONTURB_MESSAGE_NOTICE, "resuming: %s already holds %zu satellite-day%s",
         shard_name, used, used == 1 ? "" : "s");
    if (seen.unseen)
        tell(messages, IONTURB_MESSAGE_NOTICE,
             "kept %zu product%s of those days, for which this run has no file", seen.unseen,
             seen.unseen == 1 ? "" : "s");
    return true;
}
