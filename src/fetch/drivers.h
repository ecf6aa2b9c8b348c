/* What drives the ionosphere: geomagnetic indices, the solar wind and the solar flux, by time.
 *
 *     SCOPED(drivers) known = {0};
 *     driver_request asked = {.first_day = day, .last_day = day};
 *     want_driver(&asked, &DRIVER_DST);
 *     if (drivers_load(&known, &asked, settings, messages, cancelled, why))
 *         dst_nt = driver_at(&known, &DRIVER_DST, unix_us);
 */
#pragma once

#include <stdatomic.h>

#include "base/messenger.h"
#include "fetch/settings.h"

typedef struct {
    const char *name;  /* for options and column headings: "Bz" */
    const char *label; /* for figures: "IMF Bz" */
    const char *unit;  /* "" if it has none */
    const char *description;
    int64_t step_us; /* a value holds from a whole multiple of this until the next */
    int decimals;    /* as published */
} driver;

extern const driver DRIVER_DST, DRIVER_KP, DRIVER_AE, DRIVER_BY, DRIVER_BZ, DRIVER_SPEED,
    DRIVER_F107;

enum { DRIVER_COUNT = 7 };
extern const driver *const ALL_DRIVERS[DRIVER_COUNT];
/* By name, ignoring case. NULL if there is none. */
const driver *find_driver(const char *name);

typedef struct {
    int first_day, last_day;
    const driver *wanted[DRIVER_COUNT];
    size_t count;
} driver_request;

/* Wanting one twice does no harm. */
void want_driver(driver_request *asked, const driver *which);

typedef struct {
    const driver *of;
    double *values;     /* one for each step from the first day's midnight; NaN where missing */
    size_t count;       /* of values */
    const char *credit; /* whose values they are; NULL while there are none */
} driver_series;

/* Read-only once loaded, so threads may share it. Start from {0}. */
typedef struct {
    int first_day, last_day;
    driver_series series[DRIVER_COUNT];
    size_t count;
} drivers;

void drivers_free(drivers *known);

/* Reads only the files that the wanted drivers need, from where `from` says or from their
 * publishers, through the cache. A driver with no value in those days gets a warning. */
CHECKED bool drivers_load(drivers *known, const driver_request *asked, const fetch_settings *from,
                          messenger *messages, const atomic_bool *cancelled, failure *why);

/* The value of the step that holds that time. NaN for a fill value, a time outside the days asked
 * for, or a driver that was not wanted. */
double driver_at(const drivers *known, const driver *which, int64_t unix_us);

/* "Dst: WDC for Geomagnetism, Kyoto", for figures and files. NULL if it has no values. */
const char *driver_credit(const drivers *known, const driver *which);

/* Changes when a value of that day does, so that a stored result can tell that it is stale. */
uint32_t drivers_checksum(const drivers *known, int day);
