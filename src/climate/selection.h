/* Sorts samples into the groups of a climatology, or leaves them out. */
#pragma once

#include "fetch/activity.h"
#include "options/settings.h"

enum { LEFT_OUT = UINT8_MAX };

bool needs_activity(const selection *s);
/* Adds what must agree between shards. */
void describe_selection(const selection *s, json_t *into);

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
