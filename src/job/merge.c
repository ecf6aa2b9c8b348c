/* `merge`: shards into one climatology. */
#include "job/climate_folder.h"
#include "job/commands.h"

static bool load_shard(const char *input, climate *c, failure *why) {
    path name = is_folder(input) ? path_join(input, SHARD_NAME) : path_format("%s", input);
    if (file_size(name.text) < 0)
        return FAIL_INPUT(why, "%s: there is no " SHARD_NAME "; make it with ionturb climatology",
                          input);
    return climate_load(c, name.text, why) &&
           (json_flag_at(c->ledger, "finished") ||
            FAIL_INPUT(why, "%s: that run did not finish; run it again, and it will resume",
                       input));
}

/* What the folder already holds may go only if all of it is in the merge too. */
static bool check_replaceable(const climate *merged, const char *shard, failure *why) {
    SCOPED(climate) old = {0};
    if (file_size(shard) < 0)
        return true;
    if (!climate_load(&old, shard, why))
        return false;
    bool contained =
        !differing_setting(climate_part(&old, "settings"), climate_part(merged, "settings"));
    const char *day = NULL, *kind = NULL;
    json_t *fates = NULL, *fate = NULL;
    json_object_foreach (climate_part(&old, "days"), day, fates) {
        json_object_foreach (fates, kind, fate) {
            contained &= !climate_has_used(&old, day, kind) || climate_has_used(merged, day, kind);
        }
    }
    return contained ||
           FAIL_INPUT(
               why, "%s: it holds another climatology; use another --out, or --force to replace it",
               shard);
}

bool command_merge(job *j, const char *const *inputs, size_t count, failure *why) {
    SCOPED(climate) all = {0};
    SCOPED(file_lock) lock = {0};
    path shard;
    json_int_t expected = 0;
    if (!count)
        return FAIL_USAGE(why, "merge takes the folders of the shards");
    for (size_t i = 0; i < count; i++) {
        SCOPED(climate) part = {0};
        if (j->options->cancelled)
            return FAIL_CANCELLED(why);
        if (!load_shard(inputs[i], &part, why) ||
            (!i && !climate_start(&all, climate_part(&part, "settings"), why)))
            return false;
        if (!climate_merge(&all, &part, why))
            return FAIL_IN(why, "%s", inputs[i]);
        json_int_t of = json_integer_value(json_array_get(climate_part(&part, "shard"), 1));
        expected = MAX(expected, of);
    }
    if (!claim_climate_folder(j, &lock, &shard, why) ||
        !(j->settings.force || check_replaceable(&all, shard.text, why)))
        return false;
    if (expected > (json_int_t)count)
        tell(&j->messages, IONTURB_MESSAGE_WARNING, "only %zu of %lld shards were given", count,
             (long long)expected);
    return finish_climate(j, &all, shard.text, why);
}
