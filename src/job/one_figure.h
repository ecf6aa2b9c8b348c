/* Single figures, drawn to a file of the user's choice. */
#pragma once

#include "job/job.h"

/* The job's style, in the format that the file's ending names. `file` may be NULL, which fails. */
CHECKED bool style_for_file(const job *j, const char *command, const char *file,
                            figure_style *style, failure *why);

typedef struct {
    const char *quantity; /* any column; NULL or "Time_series" for the whole time series */
    const char *view;     /* as in file names, or "global", "north", "south"; NULL for "global" */
    const char *link;     /* "5" or "R03"; NULL for all */
    const json_t
        *record; /* the day's run.json, for the versions and windows in the footer; or NULL */
} figure_wish;

/* The tables are those of one satellite-day; some may have no rows. They need their places and,
 * for links, the columns of columns_for_figures. Names may be in any case; one that is not known
 * is a usage error that lists the choices. */
CHECKED bool draw_one_figure(job *j, const table *const *tables, size_t count, figure_wish wish,
                             const char *file, failure *why);
