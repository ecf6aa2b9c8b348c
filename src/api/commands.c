#include "job/commands.h"

#include "api/entry.h"
#include "fetch/cache.h"
#include "job/events.h"
#include "job/timeline.h"
#include "options/home.h"

static ionturb_status perform(command *work, unsigned kind, const ionturb_options *options,
                              const char *const *inputs, size_t count) {
    entry e = enter();
    SCOPED(job) j = {0};
    SCOPED(word_list) words = {0};
    return leave(&e, job_start(&j, options, kind, &e.why) &&
                         expand_homes(inputs, count, &words, &e.why) &&
                         work(&j, (const char *const *)words.items, count, &e.why));
}

ionturb_status ionturb_run(const ionturb_options *options, const char *const *inputs,
                           size_t count) {
    return perform(command_run, FOR_RUN, options, inputs, count);
}

ionturb_status ionturb_fetch(const ionturb_options *options, const char *const *inputs,
                             size_t count) {
    return perform(command_fetch, FOR_FETCH, options, inputs, count);
}

ionturb_status ionturb_climatology(const ionturb_options *options, const char *const *inputs,
                                   size_t count) {
    return perform(command_climatology, FOR_CLIMATOLOGY, options, inputs, count);
}

ionturb_status ionturb_events(const ionturb_options *options, const char *const *inputs,
                              size_t count) {
    return perform(command_events, FOR_EVENTS, options, inputs, count);
}

ionturb_status ionturb_merge(const ionturb_options *options, const char *const *folders,
                             size_t count) {
    return perform(holds_event_shards(folders, count) ? merge_event_shards : command_merge,
                   FOR_MERGE, options, folders, count);
}

ionturb_status ionturb_panel(const ionturb_options *options, const char *const *day_folders,
                             size_t count) {
    return perform(command_panel, FOR_PANEL, options, day_folders, count);
}

ionturb_status ionturb_timeline(const ionturb_options *options, const char *const *inputs,
                                size_t count) {
    return perform(command_timeline, FOR_TIMELINE, options, inputs, count);
}

ionturb_status ionturb_simulate(const ionturb_options *options, const char *const *inputs,
                                size_t count) {
    return perform(command_simulate, FOR_RUN, options, inputs, count);
}

ionturb_status ionturb_demo(const ionturb_options *options) {
    return perform(command_demo, FOR_RUN, options, NULL, 0);
}

ionturb_status ionturb_cache_info(const ionturb_options *options, FILE *out) {
    entry e = enter();
    SCOPED(job) j = {0};
    return leave(&e, job_start(&j, options, FOR_ANYTHING, &e.why) &&
                         cache_describe(&j.settings.fetch, out, &e.why));
}

ionturb_status ionturb_cache_clear(const ionturb_options *options) {
    entry e = enter();
    SCOPED(job) j = {0};
    return leave(&e, job_start(&j, options, FOR_ANYTHING, &e.why) &&
                         cache_clear(&j.settings.fetch, &e.why));
}
