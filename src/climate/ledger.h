/* What a climatology was made from, as JSON:
 *
 *   settings    all that must agree between shards, and so holds for each product of each day
 *   days        {"20150317A": {product: entry}}
 *   notices, credits, parts, versions
 *               sorted lists of texts. A part is a shard's "I/N". The versions are those of the
 *               products that were counted under format 1.
 *   unread      why an input could not be used, if one could not
 *   simulated; ended: the run got through all its days
 *
 * An entry has a "status" and, unless it was used or not selected, a "reason". One that was used
 * has, unless it was counted under format 1:
 *
 *   program     the version that counted it
 *   inputs      [{"name", "version", "checksum"}], and "vars" if that option told how to read them
 *   provisional true if better inputs are due
 *   hours       the group of each hour, if drivers had a say
 *   samples     a checksum of what went into the bins
 *   step_s, tec and cautions: what makes it unlike others */
#pragma once

#include "base/json.h"
#include "missions/labels.h"

/* Where two shards tell of one product of a day, the higher stands. */
typedef enum {
    FATE_UNKNOWN = 0,
    FATE_NOT_SELECTED = 1,
    FATE_MISSED = 2, /* there is no such data */
    FATE_FAILED = 3, /* there may be, but it could not be had or read */
    FATE_USED = 4
} fate;
const char *name_of_fate(fate f);
fate fate_of_entry(const json_t *entry);

/* Keeps a reference to `settings`. NULL if memory runs out. */
json_t *ledger_start(json_t *settings);
/* An empty one with the other's settings. */
json_t *ledger_start_like(const json_t *other);
/* For one from a file. That of format 1 is brought up to date. */
CHECKED bool ledger_accept(json_t *ledger, int format_version, failure *why);
/* Puts days and products in order, so that the order of work leaves no trace. */
CHECKED bool ledger_sort(json_t *ledger, failure *why);

/* NULL if there is none. */
json_t *ledger_entry(const json_t *ledger, const char *day_name, const char *product_name);
bool ledger_has_used(const json_t *ledger, const char *day_name, const char *product_name);
/* Any product of that day. */
bool ledger_has_day(const json_t *ledger, const char *day_name);

/* Neither replaces an entry that was used. `reason` may be NULL. */
void ledger_record(json_t *ledger, const char *day_name, const char *product_name, fate f,
                   const char *reason);
void ledger_enter(json_t *ledger, const char *day_name, const char *product_name, json_t *entry);
/* Before a run is resumed, which tries them again. */
void ledger_forget_unused(json_t *ledger);
/* Adds to one of the sorted lists, unless it is there. */
void ledger_note(json_t *ledger, const char *list, const char *text);
bool ledger_has_note(const json_t *ledger, const char *list, const char *text);
/* Of all that was used, in order: ["LP 0701", "TEC FAST 0502"]. */
json_t *ledger_versions(const json_t *ledger);

/* NULL if they agree; else the name of a setting that differs. */
const char *differing_setting(const json_t *ledger, const json_t *other_ledger);
/* Refuses other settings, and a day that both have used. */
CHECKED bool ledger_merge(json_t *into, const json_t *from, failure *why);
/* Format 1 kept only 15 digits of each setting. This takes the exact ones, if `from` has them. */
void ledger_take_exact_settings(json_t *into, const json_t *from);

/* Goes through the entries in their order:
 *     for (ledger_walk w = {0}; next_entry(ledger, &w);) */
typedef struct {
    const char *day_name, *product_name;
    satellite_day id;
    const product *kind;
    json_t *entry;
    fate fate;
    void *day_at, *product_at;
} ledger_walk;
bool next_entry(const json_t *ledger, ledger_walk *w);

/* Names a few days of many: "20150317A, 20150318A and 3 more". Start from {0}. */
typedef struct {
    size_t count;
    label first_few, last;
} day_names;
/* One that was just added is not added again. */
void day_names_add(day_names *names, const char *name);
label day_names_text(const day_names *names);

typedef struct {
    size_t used, missed; /* satellite-days; one that gave only some products counts as used */
    day_names failed;    /* those of either kind with a product that failed */
    int first_day, last_day;
    stamp first, last;
    label ids, titles, credits; /* of the satellites */
} climate_days;
climate_days count_climate_days(const json_t *ledger);
/* Nothing failed, so that running it again would add nothing. */
bool ledger_is_finished(const json_t *ledger);
