/* Sorts samples into the groups of a climatology, or leaves them out. */
#pragma once

#include "base/file.h"
#include "climate/axes.h"
#include "climate/seasons.h"
#include "climate/subject.h"
#include "derive/named_ranges.h"
#include "fetch/drivers.h"

typedef enum { SPLIT_NONE, SPLIT_SEASON, SPLIT_KP, SPLIT_F107, SPLIT_BY, SPLIT_BZ } split;
/* NULL-terminated, as the option spells them. */
extern const char *const SPLIT_NAMES[];

enum { MOST_GROUPS = 4, MOST_CHOSEN_SUBJECTS = 32 };
/* A driver's range that reaches this far, either way, is open at that end. */
#define DRIVER_LIMIT 10000

typedef struct {
    size_t count;
    subject items[MOST_CHOSEN_SUBJECTS];
} chosen_subjects;

/* What the user may choose about a climatology. A range that starts with NaN keeps everything. */
typedef struct {
    chosen_subjects of; /* none means the usual ones */
    chosen_grids grids;
    month_set months, season_months; /* none means all */
    range local_time_h, lat_deg, qd_lat_deg, abs_qd_lat_deg;
    range kp, f107_sfu, dst_nt, ae_nt, by_nt, bz_nt;
    split by;
    bool with_slow_roti;
    named_ranges thresholds;
    int min_count;
    bool allow_failed;
} selection;

selection default_selection(void);
/* Refuses choices that contradict each other. */
CHECKED bool check_selection(const selection *s, failure *why);
void want_drivers_of_selection(const selection *s, driver_request *asked);

/* Adds what must agree between shards. */
CHECKED bool describe_selection(const selection *s, json_t *into, failure *why);
/* From such a description: "months 3 4, Kp 0-3". Adds nothing if everything is kept. */
void word_selection(const json_t *described, buffer *out);

enum { LEFT_OUT = UINT8_MAX, HOURS_A_DAY = 24 };

/* No driver changes within an hour. */
typedef struct {
    uint8_t group[HOURS_A_DAY];
    bool any;
    const driver *lacking; /* one that has no value for some or all of the day; or NULL */
} day_groups;
day_groups group_day(const selection *s, const drivers *known, int day);
/* "00011122----", a sign for each hour; empty if no driver has a say. */
stamp spell_groups(const selection *s, const day_groups *groups);

/* Sets to LEFT_OUT the rows that lie outside the chosen latitudes and local times. */
void leave_out_by_place(const selection *s, const double *const place[PLACE_PARTS], size_t count,
                        uint8_t *group);
