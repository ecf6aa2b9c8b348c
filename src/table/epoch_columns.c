/* When and where the satellite is. */
#include "base/calendar.h"
#include "geo/earth.h"
#include "table/columns.h"

static void fill(double *values, size_t count, double value) {
    for (size_t i = 0; i < count; i++)
        values[i] = value;
}

static void view_year(const view_rows *rows) {
    fill(rows->values, rows->count, date_of_day(rows->day).year);
}

static void view_month(const view_rows *rows) {
    fill(rows->values, rows->count, date_of_day(rows->day).month);
}

static void view_day_of_month(const view_rows *rows) {
    fill(rows->values, rows->count, date_of_day(rows->day).day);
}

static void view_day_number(const view_rows *rows) {
    fill(rows->values, rows->count, day_of_year(rows->day));
}

INLINE void clock_part(const view_rows *rows, int64_t unit_us, int64_t units) {
    for (size_t i = 0; i < rows->count; i++) {
        int64_t part = rows->into_day_us[i] / unit_us % units;
        rows->values[i] = (double)part;
    }
}

static void view_hour(const view_rows *rows) { clock_part(rows, US_PER_HOUR, 24); }
static void view_minute(const view_rows *rows) { clock_part(rows, US_PER_MINUTE, 60); }
static void view_second(const view_rows *rows) { clock_part(rows, US_PER_SECOND, 60); }
static void view_millisecond(const view_rows *rows) { clock_part(rows, US_PER_MILLISECOND, 1000); }

static double hours_of(int64_t span_us) { return (double)span_us / (double)US_PER_HOUR; }

static void view_universal_time(const view_rows *rows) {
    for (size_t i = 0; i < rows->count; i++)
        rows->values[i] = hours_of(rows->into_day_us[i]);
}

/* Mean solar time: LT = (UT + longitude / 15) mod 24. */
static void view_local_time(const view_rows *rows) {
    for (size_t i = 0; i < rows->count; i++)
        rows->values[i] = wrap(hours_of(rows->into_day_us[i]) + rows->values[i] / 15, 24);
}

static void view_height(const view_rows *rows) {
    for (size_t i = 0; i < rows->count; i++)
        rows->values[i] = rows->values[i] / 1e3 - EARTH_RADIUS_KM;
}

#define CALENDAR .role = ROLE_CALENDAR, .of_epoch = true

const column COLUMN_YEAR = {"year", &UNIT_NONE, 0, "Year", CALENDAR, .view = view_year};
const column COLUMN_MONTH = {"month", &UNIT_NONE, 0, "Month", CALENDAR, .view = view_month};
const column COLUMN_DAY = {
    "day", &UNIT_NONE, 0, "Day of the month", CALENDAR, .view = view_day_of_month};
const column COLUMN_HOUR = {"hour", &UNIT_NONE, 0, "Hour, UT", CALENDAR, .view = view_hour};
const column COLUMN_MINUTE = {"min", &UNIT_NONE, 0, "Minute", CALENDAR, .view = view_minute};
const column COLUMN_SECOND = {"sec", &UNIT_NONE, 0, "Second", CALENDAR, .view = view_second};
const column COLUMN_MILLISECOND = {"msec",        &UNIT_NONE, 0,
                                   "Millisecond", CALENDAR,   .view = view_millisecond};
const column COLUMN_DAY_OF_YEAR = {
    "doy", &UNIT_NONE, 0, "Day of the year, from 1", CALENDAR, .view = view_day_number};
const column COLUMN_UT = {"hourUT",         &UNIT_HOURS, 5,
                          "Universal time", CALENDAR,    .view = view_universal_time};
const column COLUMN_LT = {"hourLT",
                          &UNIT_HOURS,
                          5,
                          "Local time of the satellite",
                          .of_epoch = true,
                          .base = &COLUMN_LON,
                          .view = view_local_time};
const column COLUMN_MLT = {"MLT", &UNIT_HOURS, 5, "Magnetic local time of the satellite",
                           .of_epoch = true};
const column COLUMN_LAT = {
    "LatGeo",         &UNIT_DEGREES_NORTH, 5, "Geocentric latitude of the satellite",
    .of_epoch = true, .largest = 90};
const column COLUMN_LON = {"LonGeo",         &UNIT_DEGREES_EAST, 5, "Longitude of the satellite",
                           .of_epoch = true, .largest = 360};
const column COLUMN_RADIUS = {"Radius", &UNIT_METRES, 2, "Distance from the Earth's centre",
                              .of_epoch = true};
const column COLUMN_HEIGHT = {"Height",
                              &UNIT_KM,
                              3,
                              "Radius less 6371.007 km",
                              .of_epoch = true,
                              .base = &COLUMN_RADIUS,
                              .view = view_height};
const column COLUMN_QD_LAT = {"LatMag_QD", &UNIT_DEGREES, 5,
                              "Quasi-Dipole latitude of the satellite", .of_epoch = true};
const column COLUMN_QD_LON = {"LonMag_QD", &UNIT_DEGREES, 5,
                              "Quasi-Dipole longitude of the satellite", .of_epoch = true};

const column *const EPOCH_COLUMNS[] = {&COLUMN_YEAR,        &COLUMN_MONTH,       &COLUMN_DAY,
                                       &COLUMN_HOUR,        &COLUMN_MINUTE,      &COLUMN_SECOND,
                                       &COLUMN_MILLISECOND, &COLUMN_DAY_OF_YEAR, &COLUMN_UT,
                                       &COLUMN_LT,          &COLUMN_MLT,         &COLUMN_LAT,
                                       &COLUMN_LON,         &COLUMN_RADIUS,      &COLUMN_HEIGHT,
                                       &COLUMN_QD_LAT,      &COLUMN_QD_LON,      NULL};
