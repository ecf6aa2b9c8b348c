#include "plot/time_axis.h"

#include "base/calendar.h"

void clock_ticks(int day, period p, int most_labels, ticks *out) {
    static const struct {
        int labelled_s, minor_s;
    } STEPS[] = {{1, 1},      {2, 1},       {5, 1},        {10, 2},      {15, 5},    {30, 10},
                 {60, 15},    {120, 30},    {300, 60},     {600, 120},   {900, 300}, {1800, 600},
                 {3600, 900}, {7200, 1800}, {10800, 3600}, {21600, 3600}};
    size_t s = 0;
    while (s < COUNT_OF(STEPS) - 1 &&
           STEPS[s].labelled_s * US_PER_SECOND * most_labels < p.to_us - p.from_us)
        s++;
    int64_t midnight_us = day * US_PER_DAY;
    int labelled_s = STEPS[s].labelled_s, minor_s = STEPS[s].minor_s;
    out->count = 0;
    for (int second = (int)((p.from_us - midnight_us) / US_PER_SECOND) / minor_s * minor_s;
         midnight_us + second * US_PER_SECOND <= p.to_us; second += minor_s) {
        double share = share_of_period(p, midnight_us + second * US_PER_SECOND);
        if (second % labelled_s)
            add_minor_tick(out, share);
        else
            add_tick(out, share, labelled_s < 60 ? "%02d:%02d:%02d" : "%02d:%02d", second / 3600,
                     second / 60 % 60, second % 60);
    }
}

static const char *const MONTHS[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                     "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};

static void hour_ticks(period p, int labelled_h, int minor_h, ticks *out) {
    for (int hour = 0; p.from_us + hour * US_PER_HOUR <= p.to_us; hour += minor_h) {
        int64_t unix_us = p.from_us + hour * US_PER_HOUR;
        date d = date_of_day(day_of_time(unix_us));
        if (hour % labelled_h)
            add_minor_tick(out, share_of_period(p, unix_us));
        else if (hour % 24)
            add_tick(out, share_of_period(p, unix_us), "%02d:00", hour % 24);
        else
            add_tick(out, share_of_period(p, unix_us), "%d %s", d.day, MONTHS[d.month - 1]);
    }
}

/* Months as the labels, or years where these are a year or more apart. */
static void month_ticks(period p, int labelled, int minor, ticks *out) {
    for (int day = day_of_time(p.from_us); day <= day_of_time(p.to_us); day++) {
        date d = date_of_day(day);
        int month = 12 * d.year + d.month - 1;
        double share = share_of_period(p, day * US_PER_DAY);
        if (d.day != 1 || month % minor)
            continue;
        if (month % labelled)
            add_minor_tick(out, share);
        else if (d.month == 1)
            add_tick(out, share, "%d", d.year);
        else
            add_tick(out, share, "%s", MONTHS[d.month - 1]);
    }
}

void date_ticks(period p, int most_labels, ticks *out) {
    static const struct {
        int labelled, minor;
    } HOURS[] = {{3, 1},   {6, 1},    {12, 3},   {24, 6},   {48, 12},
                 {72, 24}, {120, 24}, {168, 24}, {336, 168}},
      IN_MONTHS[] = {{1, 1},  {2, 1},   {3, 1},    {6, 1},    {12, 3},
                     {24, 6}, {60, 12}, {120, 24}, {600, 120}};
    double least_h = (double)(p.to_us - p.from_us) / (double)US_PER_HOUR / most_labels;
    out->count = 0;
    for (size_t i = 0; i < COUNT_OF(HOURS); i++)
        if (HOURS[i].labelled >= least_h) {
            hour_ticks(p, HOURS[i].labelled, HOURS[i].minor, out);
            return;
        }
    size_t i = 0;
    while (i < COUNT_OF(IN_MONTHS) - 1 && IN_MONTHS[i].labelled * 24 * 30.5 < least_h)
        i++;
    month_ticks(p, IN_MONTHS[i].labelled, IN_MONTHS[i].minor, out);
}
