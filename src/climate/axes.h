/* The axes along which a climatology sorts its samples. A grid is two of them. Bins include their
 * lower edges. */
#pragma once

#include "base/buffer.h"
#include "base/calendar.h"
#include "index/bins.h"

typedef enum { PLACE_LAT, PLACE_LON, PLACE_LT, PLACE_QD_LAT, PLACE_MLT, PLACE_PARTS } place_part;

/* A kind's address is its identity. */
typedef struct {
    const char *name;    /* as it is typed: "qd-lat" */
    const char *stem;    /* in the names of files and variables: "qd_lat" */
    const char *title;   /* of a figure's axis */
    const char *wording; /* within a sentence */
    const char *unit;    /* of a step, with any space before it */
    const char *long_name, *udunits, *standard_name; /* for netCDF; the last may be NULL */
    double first_edge, span, usual_step;
    bool wraps;
    place_part part;        /* unless it is of the calendar */
    int (*of_day)(int day); /* set for an axis of the calendar, whose steps are whole */
} axis_kind;

extern const axis_kind AXIS_QD_LAT, AXIS_MLT, AXIS_LAT, AXIS_LON, AXIS_LT, AXIS_MONTH, AXIS_DOY,
    AXIS_DATE;

typedef struct {
    const axis_kind *kind;
    double step;
} axis;

/* "lon:30", or "month" for the usual step. */
CHECKED bool parse_axis(const char *text, axis *a, failure *why);
/* Always with its step. */
stamp format_axis(axis a);

/* The last bin is narrower where the step does not divide the span. */
int bins_of_axis(axis a);
/* The lower edge of a bin; that of one past the last is the end of the axis. */
double edge_of_bin(axis a, int index);
int bin_of_day(axis a, int day);
/* -1 where a coordinate is missing. */
void find_bins(axis a, const double *coordinates, size_t count, int32_t *index);

/* Cells are numbered along the second axis first. */
typedef struct {
    axis axes[2];
} axis_pair;

/* The two that every climatology has. Their cells are those of GRIDS. */
extern const axis_pair USUAL_GRIDS[GRID_COUNT];

enum { MOST_CHOSEN_GRIDS = 4, MOST_GRIDS = GRID_COUNT + MOST_CHOSEN_GRIDS };
typedef struct {
    size_t count;
    axis_pair items[MOST_CHOSEN_GRIDS];
} chosen_grids;

/* From the texts of its axes. */
CHECKED bool choose_grid(chosen_grids *grids, const char *first, const char *second, failure *why);
/* "lon_month" */
stamp stem_of_grid(const axis_pair *g);
uint32_t cells_of_grid(const axis_pair *g);

/* The part of a grid that is written and drawn: all of it, but only the dates that matter. */
typedef struct {
    axis_pair grid;
    int first[2], count[2]; /* of the bins along each axis */
} grid_window;

/* Fails if that is too large to be written. */
CHECKED bool window_of_grid(const axis_pair *g, int first_day, int last_day, grid_window *w,
                            failure *why);
static inline size_t cells_of_window(const grid_window *w) {
    return (size_t)w->count[0] * (size_t)w->count[1];
}
/* The bin along one axis of the grid, for a cell of the window. */
static inline int bin_of_window_cell(const grid_window *w, size_t cell, int which) {
    size_t width = (size_t)w->count[1];
    return w->first[which] + (int)(which ? cell % width : cell / width);
}
