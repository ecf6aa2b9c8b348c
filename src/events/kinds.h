/* The kinds of event, as rows. A kind's address is its identity. */
#pragma once

#include "derive/measure_settings.h"
#include "derive/track.h"
#include "events/event.h"

/* What a kind on a track makes of each row. */
typedef struct {
    double *mark;       /* NaN where it is not looked for, 1 for a suspect, else 0 */
    double *size;       /* the event's size is the greatest of these, and its peak is there */
    double *change_cm3; /* of the density from its surroundings */
} verdicts;

/* Suspects that lie close together make a run, and a run that qualifies is an event. */
typedef struct {
    double (*shortest_window_s)(const measure_settings *m);
    /* How far from a row the data lie that its verdict depends on. */
    double (*reach_s)(const measure_settings *m);
    bool (*judge)(const ruled_track *ruled, const measure_settings *m, verdicts out, failure *why);
    /* Suspects are joined up to this far apart; `slack_s` allows for jitter in the times. */
    double (*joining_s)(const measure_settings *m, double slack_s);
    /* Also fills in what else suits the kind. */
    bool (*qualifies)(event *run, double change_cm3, const measure_settings *m);
} track_rule;

/* A link's sample, and the next that has a value. */
typedef struct {
    double interval_s, first_elevation_deg, second_elevation_deg;
    bool is_broken; /* samples are missing between them */
    double slip_tecu;
} link_step;

typedef struct {
    const measure_settings *m;
    double elevation_cut_deg;
} link_limits;

typedef struct {
    bool (*is_watched)(double elevation_deg, const link_limits *limits);
    /* NaN unless the step is an event. */
    double (*size_of)(const link_step *step, const link_limits *limits);
} link_rule;

struct event_kind {
    const char *name;                   /* "patch" */
    const char *label, *singular_label; /* "polar cap patches" */
    const char *size_label;             /* with its unit */
    range size_scale;                   /* in figures; powers of ten if it is logarithmic */
    bool logarithmic, is_equatorial;
    table_shape shape;
    const column *measured; /* it is looked for in the tables that have this */
    column_array needs;
    const track_rule *on_track; /* whichever suits the shape */
    const link_rule *on_links;
};

extern const event_kind EVENT_PATCH, EVENT_BUBBLE, EVENT_GAP, EVENT_SLIP;

enum { EVENT_KIND_COUNT = 4 };
extern const event_kind *const EVENT_KINDS[EVENT_KIND_COUNT];

/* NULL if there is none. */
const event_kind *find_event_kind(const char *name);
/* Its place in EVENT_KINDS. */
size_t event_kind_rank(const event_kind *kind);

/* For qsort: by start, then kind, then link. */
int compare_events(const void *a, const void *b);

/* Of a table that has these, events are found and described. */
CHECKED bool add_event_needs(column_list *needed, table_shape shape, failure *why);
