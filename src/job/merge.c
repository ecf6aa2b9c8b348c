/* `merge`: shards into one climatology. */
#include "climate/remarks.h"
#include "job/climate_folder.h"
#include "job/commands.h"

#define RUN_AGAIN "run it again, and it will resume"

static bool load_shard(const char *input, climate *c, failure *why) {
    path name = is_folder(input) ? path_join(input, SHARD_NAME) : path_format("%s", input);
    if (file_size(name.text) < 0)
        return FAIL_INPUT(why, "%s: there is no " SHARD_NAME "; make it with ionturb climatology",
                          input);
    return climate_load(c, name.text, why) &&
           (json_flag_at(c->ledger, "ended") ||
            FAIL_INPUT(why, "%s: that run did not finish; " RUN_AGAIN, input));
}

/* `unfinished` becomes an input in which something failed, if there is one. */
static bool add_shard(const char *input, climate *all, const char **unfinished, failure *why) {
    SCOPED(climate) part = {0};
    if (!load_shard(input, &part, why))
        return false;
    if (!all->ledger && !climate_start(all, ledger_start_like(part.ledger), why))
        return false;
    if (!*unfinished && !ledger_is_finished(part.ledger))
        *unfinished = input;
    return climate_merge(all, &part, why) || FAIL_IN(why, "%s", input);
}

/* A day that failed in one shard may well have been counted in another. */
static bool check_finished(const json_t *ledger, const char *unfinished, failure *why) {
    climate_days days = count_climate_days(ledger);
    const char *unread = json_text_at(ledger, "unread");
    if (days.failed.count)
        return FAIL_INPUT(
            why,
            "%s: that run did not finish, since days failed (in all shards: %s); " RUN_AGAIN
            ", or merge with --allow-failed",
            unfinished, day_names_text(&days.failed).text);
    return !*unread ||
           FAIL_INPUT(
               why,
               "%s: that run did not finish, since an input could not be used (%s); " RUN_AGAIN
               ", or merge with --allow-failed",
               unfinished, unread);
}

/* What the folder already holds may go only if all of it is in the merge too. */
static bool check_replaceable(const climate *merged, const char *shard, failure *why) {
    SCOPED(climate) old = {0};
    if (file_size(shard) < 0)
        return true;
    if (!climate_load(&old, shard, why))
        return false;
    bool contained = !differing_setting(old.ledger, merged->ledger);
    for (ledger_walk w = {0}; next_entry(old.ledger, &w);)
        contained &=
            w.fate != FATE_USED || ledger_has_used(merged->ledger, w.day_name, w.product_name);
    return contained ||
           FAIL_INPUT(
               why, "%s: it holds another climatology; use another --out, or --force to replace it",
               shard);
}

bool command_merge(job *j, const char *const *inputs, size_t count, failure *why) {
    SCOPED(climate) all = {0};
    SCOPED(climate_folder) folder = {0};
    const char *unfinished = NULL;
    size_t held = 0, expected = 0;
    if (!count)
        return FAIL_USAGE(why, "merge takes the folders of the shards");
    for (size_t i = 0; i < count; i++) {
        if (j->options->cancelled)
            return FAIL_CANCELLED(why);
        if (!add_shard(inputs[i], &all, &unfinished, why))
            return false;
    }
    if (!ledger_sort(all.ledger, why) ||
        (unfinished && !j->settings.select.allow_failed &&
         !check_finished(all.ledger, unfinished, why)) ||
        !claim_climate_folder(j, &folder, why) ||
        !(j->settings.force || check_replaceable(&all, folder.shard.text, why)) ||
        !check_room_for_climate(j, &folder, &all, why))
        return false;
    if (lacks_shards(all.ledger, &held, &expected))
        tell(&j->messages, IONTURB_MESSAGE_WARNING, "only %zu of %zu shards were given", held,
             expected);
    else
        json_array_clear(climate_part(&all, "parts"));
    return finish_climate(j, &folder, &all, why);
}
