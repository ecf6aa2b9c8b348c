#include "input/census.h"

#include <math.h>

#include "missions/catalogue.h"

enum { MOST_CELLS_IN_A_CENSUS = 1000000 };
#define FRINGE_US US_PER_SECOND
#define LONE_FRINGE_US US_PER_MINUTE /* for a single epoch, at a slow rate */

void census_free(census *c) {
    satellite_list_free(&c->satellites);
    release_at(&c->cells);
    release_at(&c->order);
}

/* The count of the list if it is not there. */
static size_t place_of(const census *c, const satellite *s) {
    size_t place = 0;
    while (place < c->satellites.count && c->satellites.items[place] &&
           c->satellites.items[place] != s)
        place++;
    return place;
}

/* Goes through the records, and remembers the last satellite's place. */
typedef struct {
    const records *r;
    const double *numbers;
    double number;
    size_t place;
} walk;

static walk start_walk(const records *r) {
    return (walk){.r = r, .numbers = record_values(r, &COLUMN_SPACECRAFT), .number = NAN};
}

/* NULL for a record without a time or satellite. */
static day_count *cell_of(const census *c, walk *w, size_t i) {
    if (!time_is_valid(w->r->time_us[i]) || (w->numbers && isnan(w->numbers[i])))
        return NULL;
    if (w->numbers && w->numbers[i] != w->number) {
        w->number = w->numbers[i];
        w->place = place_of(c, satellite_of_number((size_t)w->number));
    }
    size_t day = (size_t)(day_of_time(w->r->time_us[i]) - c->first_day);
    return &c->cells[w->place * c->day_count + day];
}

static bool list_satellites(const records *r, census *c, failure *why) {
    const double *numbers = record_values(r, &COLUMN_SPACECRAFT);
    if (!numbers)
        return LIST_ADD(&c->satellites, NULL, why);
    for (size_t i = 0; i < r->count; i++) {
        if (isnan(numbers[i]))
            c->without_satellite++;
        if (isnan(numbers[i]) || (i > 0 && numbers[i] == numbers[i - 1]))
            continue;
        const satellite *s = satellite_of_number((size_t)numbers[i]);
        if (place_of(c, s) == c->satellites.count && !LIST_ADD(&c->satellites, s, why))
            return false;
    }
    return true;
}

static day_count count_all(const records *r, census *c) {
    day_count all = {.first_us = INT64_MAX, .last_us = INT64_MIN};
    for (size_t i = 0; i < r->count; i++) {
        int64_t t = r->time_us[i];
        if (time_is_valid(t)) {
            all.first_us = MIN(all.first_us, t);
            all.last_us = MAX(all.last_us, t);
            all.count++;
        } else if (t == TIME_IN_LEAP_SECOND) {
            c->in_leap_second++;
        } else {
            c->without_time++;
        }
    }
    return all;
}

bool take_census(const records *r, census *c, failure *why) {
    *c = (census){0};
    day_count all = count_all(r, c);
    if (!list_satellites(r, c, why))
        return false;
    if (all.count == 0)
        return true;
    c->first_day = day_of_time(all.first_us);
    c->day_count = (size_t)(day_of_time(all.last_us) - c->first_day) + 1;
    if (c->day_count * c->satellites.count > MOST_CELLS_IN_A_CENSUS)
        return FAIL_INPUT(why, "its times are spread over too many days");
    c->cells = allocate_zeroed(c->day_count * c->satellites.count, sizeof *c->cells, why);
    if (!c->cells)
        return false;
    walk w = start_walk(r);
    if (c->day_count == 1 && !w.numbers) {
        c->cells[0] = all;
        return true;
    }
    for (size_t i = 0; i < r->count; i++) {
        day_count *cell = cell_of(c, &w, i);
        if (!cell)
            continue;
        cell->first_us = cell->count ? MIN(cell->first_us, r->time_us[i]) : r->time_us[i];
        cell->last_us = cell->count ? MAX(cell->last_us, r->time_us[i]) : r->time_us[i];
        cell->count++;
    }
    return true;
}

/* A counting sort, which keeps the file's order within a day. */
bool census_order(const records *r, census *c, failure *why) {
    c->order = allocate(r->count, sizeof *c->order, why);
    if (!c->order)
        return false;
    size_t end = 0;
    for (size_t i = 0; i < c->day_count * c->satellites.count; i++) {
        end += c->cells[i].count;
        c->cells[i].start = end;
    }
    walk w = start_walk(r);
    for (size_t i = r->count; i-- > 0;) {
        day_count *cell = cell_of(c, &w, i);
        if (cell)
            c->order[--cell->start] = (uint32_t)i;
    }
    return true;
}

day_count census_of_day(const census *c, satellite_day id) {
    size_t place = place_of(c, id.satellite);
    if (place == c->satellites.count || id.day < c->first_day || id.day > census_last_day(c))
        return (day_count){0};
    return c->cells[place * c->day_count + (size_t)(id.day - c->first_day)];
}

static bool strays_from(const census *c, const product_name *name, satellite_day id, int neighbour,
                        int64_t reach_us) {
    day_count own = census_of_day(c, id);
    if (name && !product_touches_day(name, id.day) && product_touches_day(name, neighbour) &&
        reach_us <= FRINGE_US)
        return true;
    return reach_us <= (own.first_us == own.last_us ? LONE_FRINGE_US : FRINGE_US) &&
           census_of_day(c, (satellite_day){neighbour, id.satellite}).count > own.count;
}

bool is_fringe(const census *c, const product_name *name, satellite_day id) {
    day_count own = census_of_day(c, id);
    int64_t start_us = id.day * US_PER_DAY;
    return own.count > 0 &&
           (strays_from(c, name, id, id.day - 1, own.last_us - start_us) ||
            strays_from(c, name, id, id.day + 1, start_us + US_PER_DAY - own.first_us));
}
