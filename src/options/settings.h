/* Everything that a command can be told, as plain values. */
#pragma once

#include <stdatomic.h>

#include "base/json.h"
#include "base/messenger.h"
#include "fetch/settings.h"
#include "plot/style.h"

typedef enum { FORMAT_TEXT = 1, FORMAT_CSV = 2, FORMAT_CDF = 4, FORMAT_NETCDF = 8 } table_format;
/* NULL-terminated; name i stands for bit i. */
extern const char *const FORMAT_NAMES[];

typedef enum { SPLIT_NONE, SPLIT_SEASON, SPLIT_KP, SPLIT_F107 } split;
extern const char *const SPLIT_NAMES[];

/* Which samples go into a climatology. */
typedef struct {
    unsigned months; /* bit 0 is January; none set means all */
    range local_time_h, kp, f107_sfu;
    split by;
    bool with_slow_roti;
    double thresholds[QUANTITY_COUNT];
    const char *activity_file;
} selection;

typedef struct {
    method method;
    bool titipy;
    const char *igrf_file, *params_file;
    char satellite; /* for files that do not tell theirs; else 0 */

    const char *out; /* NULL if it was not given */
    unsigned formats;
    figure_style figures;
    bool force;

    fetch_settings fetch;
    bool drop_downloads;

    selection select;
    int min_count;

    const char *panel_file;
    int hemisphere; /* 0 north, 1 south */

    int shard_index, shard_count, threads;
    bool timings;
} settings;

settings default_settings(void);
static inline const char *output_folder(const settings *s) { return s->out ? s->out : "."; }

/* All that decides the numbers, for run.json and for shards. */
json_t *describe_method(const settings *s, const char *igrf_name);
/* Adds what decides a day's files. */
void describe_outputs(const settings *s, json_t *into);
json_t *describe_range(range r);
