/* `events`: days stream into a catalogue, which is saved now and then. */
#include "job/events.h"

#include <string.h>

#include "base/inflate.h"
#include "job/event_folder.h"
#include "job/event_search.h"
#include "job/pipeline.h"

/* Saving takes at most this share of the time. */
#define SAVING_SHARE 0.03

typedef struct {
    job *j;
    event_folder folder;
    pthread_mutex_t mutex; /* guards all below */
    event_catalogue catalogue;
    double next_save_s;
    bool spoilt; /* by a day that was added in part */
} collector;

static void collector_free(collector *c) {
    event_catalogue_free(&c->catalogue);
    event_folder_free(&c->folder);
}

/* A shard is a run of successive days, so that only its two ends must be kept for the merge. */
static bool plan_shard(job *j, const char *const *inputs, size_t count, plan *p, failure *why) {
    shard_choice shard = j->settings.shard;
    j->settings.shard = (shard_choice){.index = 0, .count = 1};
    bool planned = make_plan(j, inputs, count, p, why);
    j->settings.shard = shard;
    size_t first = p->days.count * (size_t)shard.index / (size_t)shard.count;
    size_t end = p->days.count * (size_t)(shard.index + 1) / (size_t)shard.count;
    for (size_t i = first; i < end; i++)
        p->days.items[i - first] = p->days.items[i];
    p->days.count = end - first;
    return planned;
}

/* What a server has is not known without asking, so this is of what it is asked for. */
static uint32_t checksum_of_downloads(const fetch_settings *s) {
    path asked = path_format("%s, %s", s->fast ? "fast" : "operational",
                             s->products ? s->products : "usual");
    return checksum_crc32((bytes){(const uint8_t *)asked.text, strlen(asked.text)});
}

static bool checksum_of_files(const day_inputs *in, uint32_t *checksum, failure *why) {
    *checksum = 0;
    for (size_t i = 0; i < in->products.count; i++) {
        const source_list *sources = &in->products.items[i].sources;
        for (size_t k = 0; k < sources->count; k++) {
            uint32_t of_source = 0;
            if (!source_checksum(&sources->items[k], &of_source, why))
                return false;
            *checksum = 31 * *checksum + of_source;
        }
    }
    return true;
}

static bool choose_columns(void *context, const day *d, table *t, column_list *wanted,
                           failure *why) {
    (void)context;
    (void)d;
    return want_for_events(t, wanted, why);
}

static bool save_if_due(collector *c, failure *why) {
    double start_s = seconds_elapsed();
    if (start_s < c->next_save_s)
        return true;
    bool saved = save_unfinished_events(&c->folder, &c->catalogue, why);
    c->next_save_s = start_s + (seconds_elapsed() - start_s) / SAVING_SHARE;
    return saved;
}

static bool enter_day(collector *c, const day *d, catalogue_day *entry, failure *why) {
    json_t *notes = catalogue_part(&c->catalogue, "notices");
    if (c->spoilt || !catalogue_add_day(&c->catalogue, entry, why)) {
        c->spoilt = true;
        return FAIL_MEMORY(why);
    }
    for (size_t i = 0; i < d->table_count; i++)
        for (size_t k = 0; k < d->tables[i].notes.count; k++) {
            JSON *text = json_from_text(
                path_format("%s: %s", d->in->name.text, d->tables[i].notes.item[k].text).text);
            json_object_set_new(notes, json_text(text), json_true());
        }
    return save_if_due(c, why);
}

static bool add_day(void *context, day_inputs *in, failure *why) {
    collector *c = context;
    SCOPED(catalogue_day) entry = {0};
    OWNED_DAY day *d = day_new(c->j, in, why);
    entry.inputs_checksum = checksum_of_downloads(&c->j->settings.fetch);
    if (!d || (!in->downloaded && !checksum_of_files(in, &entry.inputs_checksum, why)) ||
        !compute_day(d, (day_work){.choose = choose_columns}, why) || !search_day(d, &entry, why))
        return false;
    for (size_t i = 0; i < d->table_count; i++) {
        table *t = &d->tables[i];
        if (in->downloaded && !t->rows && !c->j->settings.fetch.products) {
            notice(&t->notes, IONTURB_MESSAGE_NOTICE, "no %s: %s", t->product->name,
                   in->products.items[i].absence);
            entry.lacks_download = true;
        }
        tell_notices(d, t);
    }
    pthread_mutex_lock(&c->mutex);
    bool entered = enter_day(c, d, &entry, why);
    pthread_mutex_unlock(&c->mutex);
    if (!entered) /* going on would only be work that cannot be kept */
        c->j->strict = true;
    return entered;
}

static void note_failure(void *context, satellite_day id, const failure *why) {
    collector *c = context;
    pthread_mutex_lock(&c->mutex);
    if (!catalogue_find_day(&c->catalogue, id.satellite->id, id.day))
        catalogue_miss_day(&c->catalogue, id.satellite->id, id.day, why->message);
    pthread_mutex_unlock(&c->mutex);
}

static size_t count_held(const event_catalogue *held, const day_request *days) {
    size_t count = 0;
    for (size_t i = 0; i < days->count; i++)
        count +=
            catalogue_find_day(held, days->items[i].satellite->id, days->items[i].day) ? 1U : 0U;
    return count;
}

static bool check_resumable(const collector *c, const event_catalogue *held, const plan *p,
                            failure *why) {
    const char *other = differing_event_setting(held, &c->catalogue);
    if (other)
        return FAIL_INPUT(why,
                          "%s: it was made with other settings (%s); use another --out, or --force "
                          "to start afresh",
                          c->folder.shard.text, other);
    return count_held(held, &p->days) == held->days.count ||
           FAIL_INPUT(why,
                      "%s: it holds days that this run does not ask for; use another --out, or "
                      "--force to start afresh",
                      c->folder.shard.text);
}

/* `*changed` is the first held day whose files are not what they were; it stays NULL if none is. */
static bool find_changed_day(const job *j, const event_catalogue *held, const plan *p,
                             const satellite_day **changed, failure *why) {
    for (size_t i = 0; !*changed && i < p->days.count; i++) {
        const satellite_day *id = &p->days.items[i];
        const catalogue_day *entry = catalogue_find_day(held, id->satellite->id, id->day);
        SCOPED(day_inputs) in = {0};
        uint32_t checksum = checksum_of_downloads(&j->settings.fetch);
        if (entry && !p->remote &&
            !(gather_local(p, *id, &in, why) && checksum_of_files(&in, &checksum, why)))
            return false;
        if (entry && checksum != entry->inputs_checksum)
            *changed = id;
    }
    return true;
}

static void tell_of_resuming(const collector *c, const event_catalogue *held) {
    size_t lacking = 0;
    for (size_t i = 0; i < held->days.count; i++)
        lacking += held->days.items[i].lacks_download ? 1U : 0U;
    tell(&c->j->messages, IONTURB_MESSAGE_NOTICE, "resuming: %s already holds %zu satellite-day%s",
         c->folder.shard.text, held->days.count, held->days.count == 1 ? "" : "s");
    if (lacking)
        tell(&c->j->messages, IONTURB_MESSAGE_WARNING,
             "for %zu of them the server lacked a product, which is not asked for again; --force "
             "does that",
             lacking);
}

/* A day cannot be taken out again, since its neighbours have been joined to it. */
static bool resume(collector *c, event_catalogue *held, plan *p, failure *why) {
    const satellite_day *changed = NULL;
    if (!check_resumable(c, held, p, why) || !find_changed_day(c->j, held, p, &changed, why))
        return false;
    if (changed) {
        tell(&c->j->messages, IONTURB_MESSAGE_NOTICE,
             "the inputs of %s are not those of %s; starting afresh", day_name(*changed).text,
             c->folder.shard.text);
        return true;
    }
    tell_of_resuming(c, held);
    size_t kept = 0;
    for (size_t i = 0; i < p->days.count; i++)
        if (!catalogue_find_day(held, p->days.items[i].satellite->id, p->days.items[i].day))
            p->days.items[kept++] = p->days.items[i];
    p->days.count = kept;
    json_object_clear(catalogue_part(held, "missed"));
    return catalogue_merge(&c->catalogue, held, why);
}

static bool start_or_resume(collector *c, plan *p, failure *why) {
    const settings *s = &c->j->settings;
    SCOPED(event_catalogue) held = {0};
    if (!start_catalogue(c->j, &c->catalogue, why) ||
        !claim_event_folder(c->j, &c->folder, &held, why) ||
        (held.days.count && !s->force && !resume(c, &held, p, why)))
        return false;
    json_object_set_new(c->catalogue.ledger, "shard",
                        json_pack("[ii]", s->shard.index, s->shard.count));
    for (size_t i = 0; i < p->spoilt.count; i++)
        catalogue_miss_day(&c->catalogue, p->spoilt.items[i].satellite->id, p->spoilt.items[i].day,
                           "a file of that day cannot be read");
    return true;
}

bool command_events(job *j, const char *const *inputs, size_t count, failure *why) {
    SCOPED(plan) p = {0};
    SCOPED(collector) c = {.j = j, .mutex = PTHREAD_MUTEX_INITIALIZER};
    if (!plan_shard(j, inputs, count, &p, why) || !start_or_resume(&c, &p, why))
        return false;
    bool went_through = for_each_day(j, &p, (day_handler){add_day, note_failure, &c}, why);
    if (c.spoilt)
        return FAIL_MEMORY(why);
    /* A shard may well be empty, and its merge still needs it. */
    if (went_through && !c.catalogue.days.count && j->settings.shard.count == 1)
        return job_went_well(j, why) &&
               FAIL(why, IONTURB_ERROR_NO_DATA, "there are no days to search");
    if (went_through && finish_events(&c.folder, &c.catalogue, why))
        return job_went_well(j, why);
    failure ignored;
    (void)(c.catalogue.days.count && save_unfinished_events(&c.folder, &c.catalogue, &ignored));
    return false;
}
