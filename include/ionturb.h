/* ionturb: the turbulence indices RODI, ROTEI and ROTI from Swarm and other low satellites.
 *
 * Ownership: what a function creates, its matching _free or _close releases. Strings that are
 * returned belong to the library. Strings and arrays that are passed in are not kept.
 *
 * Threads: any function may be called from any thread. One set of options may serve several
 * calls at once while nobody changes it. The library never prints, exits or handles signals.
 *
 * Growth: handles are opaque, options are set by name, and enumerations only gain members. */
#ifndef IONTURB_H
#define IONTURB_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define IONTURB_API __attribute__((visibility("default")))
#define IONTURB_CHECKED __attribute__((warn_unused_result))
#else
#define IONTURB_API
#define IONTURB_CHECKED
#endif

/* ---- Results ---- */

typedef enum ionturb_status {
    IONTURB_OK = 0,
    IONTURB_ERROR_USAGE = 1,   /* an impossible option or argument */
    IONTURB_ERROR_INPUT = 2,   /* a file that is damaged, or is not what is needed */
    IONTURB_ERROR_SYSTEM = 3,  /* disk, memory or permissions */
    IONTURB_ERROR_NETWORK = 4, /* a download that failed for good */
    IONTURB_ERROR_NO_DATA = 5, /* nothing is there for that day */
    IONTURB_ERROR_CANCELLED = 6,
    IONTURB_ERROR_PARTIAL = 7 /* some days or files failed, each reported by a message */
} ionturb_status;

/* One line on the calling thread's last failure. It lasts until that thread's next failure. */
IONTURB_API const char *ionturb_last_error(void);

/* "1.1.0". Results can differ between two versions. */
IONTURB_API const char *ionturb_version(void);

/* ---- Options ---- */

typedef struct ionturb_options ionturb_options;

/* The defaults, or NULL when memory is short. */
IONTURB_API ionturb_options *ionturb_options_new(void);
/* NULL is allowed. No call may still be using the options. */
IONTURB_API void ionturb_options_free(ionturb_options *options);

/* Names and values are those of the command line, without the dashes: ("window", "20").
 * A switch takes "yes" or "no"; NULL means "yes". */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_options_set(ionturb_options *options,
                                                               const char *name, const char *value);

/* The catalogue of options, for an index from 0; each function gives NULL past the end. The name
 * has no dashes. */
IONTURB_API const char *ionturb_option_name(size_t index);
/* What stands for its value in help: "DIR". NULL for a switch. */
IONTURB_API const char *ionturb_option_placeholder(size_t index);
/* One line, with the default in brackets. */
IONTURB_API const char *ionturb_option_help(size_t index);
/* The heading that help lists it under. */
IONTURB_API const char *ionturb_option_group(size_t index);
/* 1 if that command, as the command line names it ("run"), makes use of the option; else 0. */
IONTURB_API int ionturb_option_applies(size_t index, const char *command);

typedef enum ionturb_message_kind {
    IONTURB_MESSAGE_RESULT = 0, /* a line of a summary */
    IONTURB_MESSAGE_NOTICE = 1,
    IONTURB_MESSAGE_WARNING = 2,
    IONTURB_MESSAGE_ERROR = 3, /* a day or file failed; the work goes on */
    IONTURB_MESSAGE_TIMING = 4 /* with the option "timings" */
} ionturb_message_kind;

/* Handlers run on the library's threads, one at a time within a call. */
typedef void ionturb_message_handler(void *user, ionturb_message_kind kind, const char *line);
typedef void ionturb_progress_handler(void *user, size_t days_done, size_t days_total);
/* Each message is one line, which lasts until the handler returns. Without a handler, or with NULL,
 * messages are dropped. */
IONTURB_API void ionturb_options_on_message(ionturb_options *options,
                                            ionturb_message_handler *handler, void *user);
/* Called with 0 when the work on the days starts, and again after each satellite-day. */
IONTURB_API void ionturb_options_on_progress(ionturb_options *options,
                                             ionturb_progress_handler *handler, void *user);

/* Asks all calls that use these options, now or later, to stop. Safe in a signal handler. */
IONTURB_API void ionturb_cancel(ionturb_options *options);

/* ---- Commands ----
 * `inputs` are paths of files and folders, or days and satellites: {"2015-03-17", "A"}.
 * `options` may be NULL for the defaults, here and below; one that the command has no use for is
 * IONTURB_ERROR_USAGE. When one day fails the others are still done, and the result is
 * IONTURB_ERROR_PARTIAL. A file appears whole or not at all. */

/* Downloads or reads each satellite-day, works out its indices, and writes its folder below the
 * option "out". A day that is complete and current there is skipped. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_run(const ionturb_options *options,
                                                       const char *const *inputs, size_t count);
/* Only downloads, into the cache. It takes days and satellites, not paths. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_fetch(const ionturb_options *options,
                                                         const char *const *inputs, size_t count);
/* Statistics over all the days, into the folder "out". It resumes what that folder holds. Inputs
 * may also be day folders. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_climatology(const ionturb_options *options,
                                                               const char *const *inputs,
                                                               size_t count);
/* Writes events.csv and coverage.csv to the folder that the option "out" names. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_events(const ionturb_options *options,
                                                          const char *const *inputs, size_t count);
/* Joins the shards of a climatology, or of a list of events, into the folder "out". It refuses
 * shards that are unfinished, differ in settings or share a day. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_merge(const ionturb_options *options,
                                                         const char *const *folders, size_t count);
/* Stored days by indices, as polar plots. The figure goes to the file that the option "output"
 * names. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_panel(const ionturb_options *options,
                                                         const char *const *day_folders,
                                                         size_t count);
/* Takes what ionturb_run takes. The figure goes to the file that the option "output" names. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_timeline(const ionturb_options *options,
                                                            const char *const *inputs,
                                                            size_t count);
/* Writes simulated days as CDF files in ESA's layout. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_simulate(const ionturb_options *options,
                                                            const char *const *inputs,
                                                            size_t count);
/* Simulates one day and runs it, offline, in the folder "out" or else in ionturb-demo. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_demo(const ionturb_options *options);

/* Prints what a file holds, and what ionturb takes it for. `out` stays open, here and below. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_info(const char *path, FILE *out);
/* Prints any variable of a CDF file, a record a line, in numbers that read back exactly. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_dump(const char *path, const char *variable,
                                                        FILE *out);
/* Lists every satellite and product that is known by its content, and says which of them have met a
 * real file. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_missions(FILE *out);
/* Prints where the cache is, and its size. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_cache_info(const ionturb_options *options,
                                                              FILE *out);
/* Removes what ionturb has put in the cache, and nothing else that the folder holds. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_cache_clear(const ionturb_options *options);

/* ---- One day in memory ---- */

typedef struct ionturb_day ionturb_day;
typedef struct ionturb_table ionturb_table;
typedef enum ionturb_product { IONTURB_LP = 0, IONTURB_TEC = 1 } ionturb_product;

/* Reads or downloads, and computes, one satellite-day. It writes no day folder. On failure `*day`
 * is NULL; inputs that hold several days are IONTURB_ERROR_USAGE. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_day_open(const ionturb_options *options,
                                                            const char *const *inputs, size_t count,
                                                            ionturb_day **day);
/* Frees the day, its tables and its strings. NULL is allowed. */
IONTURB_API void ionturb_day_close(ionturb_day *day);
/* As the day's folder is named: "20150317A". */
IONTURB_API const char *ionturb_day_name(const ionturb_day *day);
/* Inputs, settings and shares kept, in the form of run.json. */
IONTURB_API const char *ionturb_day_provenance(const ionturb_day *day);
/* The first track for IONTURB_LP, the first links for IONTURB_TEC; NULL when the day has none. The
 * table lives as long as its day, and any thread may read it. */
IONTURB_API const ionturb_table *ionturb_day_table(const ionturb_day *day, ionturb_product product);

/* Every product that the day has, tracks first. NULL past the last. */
IONTURB_API const ionturb_table *ionturb_day_table_at(const ionturb_day *day, size_t index);
/* Whom the data is owed to: "ESA Swarm". */
IONTURB_API const char *ionturb_day_credit(const ionturb_day *day);

typedef int ionturb_day_handler(void *user, const ionturb_day *day);
/* Works out any number of satellite-days side by side, and shows each to the handler: one at a
 * time, in any order. The day is closed when the handler returns; a result other than 0 stops the
 * call with IONTURB_ERROR_CANCELLED. Of several days, one without data is only a warning; any other
 * failure ends the call. Where the inputs hold several satellites, the option "satellite" picks
 * one, here and in ionturb_day_open. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_each_day(const ionturb_options *options,
                                                            const char *const *inputs, size_t count,
                                                            ionturb_day_handler *handler,
                                                            void *user);

/* The product's name, as in day folders: "LP". */
IONTURB_API const char *ionturb_table_product(const ionturb_table *table);
/* 1 for links to navigation satellites, 0 for samples along the track. */
IONTURB_API int ionturb_table_has_links(const ionturb_table *table);
/* Rows go by time and then by GPS satellite. A NULL table has no rows and no columns. */
IONTURB_API size_t ionturb_table_rows(const ionturb_table *table);
/* NULL past the last column. */
IONTURB_API const char *ionturb_table_column_name(const ionturb_table *table, size_t index);
/* Fills one element a row; missing values are NaN. IONTURB_ERROR_USAGE if the table has no column
 * of exactly that name. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_table_read(const ionturb_table *table,
                                                              const char *column, double *values);
/* Fills one element a row, in UTC without leap seconds, rounded to milliseconds. */
IONTURB_API void ionturb_table_times(const ionturb_table *table, int64_t *unix_ms);
/* The same in microseconds. */
IONTURB_API void ionturb_table_times_us(const ionturb_table *table, int64_t *unix_us);
#define IONTURB_LINK(letter, number) (1000 * (letter) + (number))
/* Each row's link, by RINEX's letter and its number: IONTURB_LINK('G', 17). 0 along a track. */
IONTURB_API void ionturb_table_links(const ionturb_table *table, int32_t *links);
/* As in text files: "cm^-3/s"; "" for a plain number, NULL for an unknown column. */
IONTURB_API const char *ionturb_column_unit(const char *column);
/* One line; NULL for an unknown column. */
IONTURB_API const char *ionturb_column_meaning(const char *column);

/* ---- Figures of a day ---- */

/* A day without tables, from the text of ionturb_day_provenance or run.json. Close it when done. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_day_new(const char *provenance,
                                                           ionturb_day **day);
/* Gives such a day a copy of one product's table, perhaps with rows left out or values changed.
 * Rows go by time. `links` is NULL along a track. `columns[i]` holds the column `names[i]`. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_day_add_table(
    ionturb_day *day, const char *product, const int64_t *unix_us, const int32_t *links,
    size_t rows, const double *const *columns, const char *const *names, size_t count);
/* Draws one figure into `file`, which ends in .png, .svg or .pdf. `column` is NULL for the time
 * series. `view` and `link` ("G17") may be NULL. A wrong name is answered with the choices. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_day_plot(const ionturb_options *options,
                                                            const ionturb_day *day,
                                                            const char *column, const char *view,
                                                            const char *link, const char *file);

/* ---- The method on your own arrays ---- */

/* The rate of change per second, and its standard deviation in a sliding window. Times must rise;
 * the step is taken from them. NaN is missing. `rate` may be NULL. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_index(const int64_t *unix_ms,
                                                         const double *values, size_t count,
                                                         double window_s, double *index,
                                                         double *rate);

/* The same for times in microseconds. A `window_s` of 0 means 10 s, or ten steps where that would
 * be too short. `index` may be NULL too. Where the step changes, each part has its own windows.
 * `options` may be NULL: only its message handler is used, for notices about the step. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_index_us(const ionturb_options *options,
                                                            const int64_t *unix_us,
                                                            const double *values, size_t count,
                                                            double window_s, double *index,
                                                            double *rate);

/* The next three take times and values as ionturb_index_us does, and fill `count` elements of each
 * result. They keep no pointer, and any thread may call them. Where the step changes, each part has
 * its own windows, and is NaN if its step is too coarse; IONTURB_ERROR_USAGE if all parts are. */

/* The quantile `share`, from 0 to 1, in a sliding window, interpolated as NumPy does. NaN where
 * half of the window or more is empty. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_running_quantile(const int64_t *unix_us,
                                                                    const double *values,
                                                                    size_t count, double window_s,
                                                                    double share, double *quantile);

/* The mean of |x(t + lag) - x(t)|^order over the pairs inside a sliding window; NaN where more than
 * half of them are missing. The lag becomes the nearest whole number of steps, which must be
 * regular. The order is above 0 and at most 20. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_structure_function(const int64_t *unix_us,
                                                                      const double *values,
                                                                      size_t count, double window_s,
                                                                      double lag_s, double order,
                                                                      double *mean_power);

/* For orders 1 and 2, the slope of that function's logarithm against the lag's. The lags are the
 * multiples of the shortest, up to the longest. The columns gamma1 and gamma2 use 300, 1 and 40 s.
 */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_scaling_exponents(
    const int64_t *unix_us, const double *values, size_t count, double window_s,
    double shortest_lag_s, double longest_lag_s, double *gamma1, double *gamma2);

/* Quasi-Dipole coordinates and magnetic local time of geocentric positions, in any order. */
IONTURB_API IONTURB_CHECKED ionturb_status
ionturb_magnetic(const ionturb_options *options, const int64_t *unix_ms,
                 const double *lat_geocentric_deg, const double *lon_deg, const double *radius_km,
                 size_t count, double *qd_lat_deg, double *qd_lon_deg, double *mlt_h);

/* The same for times in microseconds. INT64_MIN is a missing time in both. */
IONTURB_API IONTURB_CHECKED ionturb_status ionturb_magnetic_us(
    const ionturb_options *options, const int64_t *unix_us, const double *lat_geocentric_deg,
    const double *lon_deg, const double *radius_km, size_t count, double *qd_lat_deg,
    double *qd_lon_deg, double *mlt_h);

#ifdef __cplusplus
}
#endif
#endif
