/* `merge`: shards of events into one catalogue. */
#include "base/text.h"
#include "job/event_folder.h"
#include "job/events.h"
#include "store/shard.h"

static path shard_of(const char *input) {
    return is_folder(input) ? path_join(input, EVENT_SHARD_NAME) : path_format("%s", input);
}

bool holds_event_shards(const char *const *inputs, size_t count) {
    return count && file_size(path_join(inputs[0], SHARD_NAME).text) < 0 &&
           is_event_shard(shard_of(inputs[0]).text);
}

static bool load_finished(const char *input, event_catalogue *c, failure *why) {
    if (file_size(shard_of(input).text) < 0)
        return FAIL_INPUT(why, "%s: there is no " EVENT_SHARD_NAME "; make it with ionturb events",
                          input);
    return load_event_shard(c, shard_of(input).text, why) &&
           (json_flag_at(c->ledger, "finished") ||
            FAIL_INPUT(why, "%s: that run did not finish; run it again, and it will resume",
                       input));
}

static bool add_shard(const char *input, event_catalogue *all, json_int_t *shard_count,
                      failure *why) {
    SCOPED(event_catalogue) part = {0};
    if (!load_finished(input, &part, why) ||
        (!all->ledger && !event_catalogue_start(all, catalogue_part(&part, "settings"), why)))
        return false;
    const char *other = differing_event_setting(all, &part);
    if (other)
        return FAIL_INPUT(why, "%s: its settings differ from the other shards' (%s)", input, other);
    json_int_t one_of = json_integer_value(json_array_get(catalogue_part(&part, "shard"), 1));
    *shard_count = MAX(*shard_count, one_of);
    return catalogue_merge(all, &part, why) || FAIL_IN(why, "%s", input);
}

/* What the folder already holds may go only if all of it is in the merge too. */
static bool is_contained(const event_catalogue *held, const event_catalogue *all) {
    for (size_t i = 0; i < held->days.count; i++)
        if (!catalogue_find_day(all, held->days.items[i].satellite.id,
                                held->days.items[i].found.day))
            return false;
    return !held->days.count || !differing_event_setting(held, all);
}

bool merge_event_shards(job *j, const char *const *inputs, size_t count, failure *why) {
    SCOPED(event_catalogue) all = {0};
    SCOPED(event_catalogue) held = {0};
    SCOPED(event_folder) folder = {0};
    json_int_t shard_count = 0;
    for (size_t i = 0; i < count; i++)
        if (!(!j->options->cancelled || FAIL_CANCELLED(why)) ||
            !add_shard(inputs[i], &all, &shard_count, why))
            return false;
    if (!claim_event_folder(j, &folder, &held, why))
        return false;
    if (!j->settings.force && !is_contained(&held, &all))
        return FAIL_INPUT(
            why, "%s: it holds other events; use another --out, or --force to replace them",
            folder.shard.text);
    if (shard_count > (json_int_t)count)
        tell(&j->messages, IONTURB_MESSAGE_WARNING, "only %zu of %lld shards were given", count,
             (long long)shard_count);
    return finish_events(&folder, &all, why);
}
