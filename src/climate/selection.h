/* Sorts samples into the groups of a climatology, or leaves them out. */
#pragma once

#include "climate/seasons.h"
#include "derive/named_ranges.h"
#include "derive/quantities.h"
#include "fetch/activity.h"

typedef enum { SPLIT_NONE, SPLIT_SEASON, SPLIT_KP, SPLIT_F107 } split;
extern const char *const SPLIT_NAMES[];

/* What the user may choose about a climatology. */
typedef struct {
    month_set months; /* none means all */
    range local_time_h, kp, f107_sfu;
    split by;
    bool with_slow_roti;
    named_ranges thresholds;
    int min_count;
} selection;

selection default_selection(void);

enum { LEFT_OUT = UINT8_MAX };

bool needs_activity(const selection *s);
/* Adds what must agree between shards. */
void describe_selection(const selection *s, const quantity_list *quantities, json_t *into);

/* The group of each three hours of a day. */
typedef struct {
    uint8_t group[KP_PER_DAY];
    bool any;
    bool lacks_activity; /* for some or all of the day */
} day_groups;
day_groups group_day(const selection *s, const activity *a, int day);

/* One element a row. Release the result. */
CHECKED uint8_t *group_rows(const selection *s, const day_groups *groups, const table *t,
                            failure *why);
