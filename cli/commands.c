#include "commands.h"

#include <string.h>

static ionturb_status demo(const ionturb_options *options, const char *const *words, size_t count) {
    (void)words;
    (void)count;
    return ionturb_demo(options);
}

static ionturb_status info(const ionturb_options *options, const char *const *words, size_t count) {
    (void)options;
    (void)count;
    return ionturb_info(words[0], stdout);
}

static ionturb_status dump(const ionturb_options *options, const char *const *words, size_t count) {
    (void)options;
    (void)count;
    return ionturb_dump(words[0], words[1], stdout);
}

static ionturb_status missions(const ionturb_options *options, const char *const *words,
                               size_t count) {
    (void)options;
    (void)words;
    (void)count;
    return ionturb_missions(stdout);
}

static ionturb_status cache(const ionturb_options *options, const char *const *words,
                            size_t count) {
    return count && strcmp(words[0], "clear") == 0 ? ionturb_cache_clear(options)
                                                   : ionturb_cache_info(options, stdout);
}

/* clang-format off */
const command COMMANDS[] = {
    {"run", {{"DAYS SATELLITES", "download, compute, write and plot: run 2015-03-17 A"},
             {"FILE|FOLDER...", "the same for files that you have"}},
     "run 2015-03-16..2015-03-19 A --out st-patrick",
     ionturb_run, .is_long = true, .reads_settings = true},
    {"fetch", {{"DAYS SATELLITES", "only download, into the cache"}},
     "fetch 2015-03 A,C",
     ionturb_fetch, .is_long = true},
    {"panel", {{"DAY_FOLDER...", "days by indices in one figure; needs -o FILE"}},
     "panel 20150316A 20150317A -o storm.png --hemisphere south",
     ionturb_panel, .is_long = true},
    {"timeline", {{"INPUT...", "a storm: indices by time and QD latitude; needs -o FILE"}},
     "timeline 2015-03-16..2015-03-19 A --drivers -o storm.png",
     ionturb_timeline, .is_long = true, .reads_settings = true},
    {"climatology", {{"INPUT...", "statistics over many days; takes what run takes"}},
     "climatology 2015 ABC --by season --out seasons",
     ionturb_climatology, .is_long = true, .reads_settings = true},
    {"events", {{"INPUT...", "list patches, bubbles, tracking gaps and slips"}},
     "events 2015-03 A,C --out march",
     ionturb_events, .is_long = true, .reads_settings = true},
    {"merge", {{"FOLDER...", "join the shards of a climatology, or of events"}},
     "merge shard-0 shard-1 --out whole",
     ionturb_merge, .is_long = true},
    {"info", {{"FILE", "what a file holds"}},
     "info export.csv",
     info, "one file", 1, 1},
    {"dump", {{"FILE VARIABLE", "any variable, a record a line"}},
     "dump export.cdf N_ion",
     dump, "a file and a variable", 2, 2},
    {"missions", {{"", "the satellites and products that it knows"}},
     "missions",
     missions, "no arguments", 0, 0},
    {"cache", {{"[clear]", "show the cache's size, or empty it"}},
     "cache clear",
     cache, "clear, or nothing", 0, 1},
    {"demo", {{"", "the whole job, offline, on a simulated day"}},
     "demo --figures summary",
     demo, "no arguments", 0, 0, .is_long = true},
    {"simulate", {{"DAYS SATELLITES", "write simulated files in ESA's layout"}},
     "simulate 2015-03-17 A --out simulated",
     ionturb_simulate, .is_long = true},
    {0},
};
/* clang-format on */

const command *find_command(const char *name) {
    for (const command *c = COMMANDS; c->name; c++)
        if (strcmp(c->name, name) == 0)
            return c;
    return NULL;
}
