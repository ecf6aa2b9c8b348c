#include "events/link_steps.h"

#include "derive/geometry.h"
#include "derive/steps.h"
#include "events/runs.h"
#include "geo/earth.h"
#include "table/arc_columns.h"

#define USUAL_ELEVATION_CUT_DEG 20.0

static cadence step_at_row(const table *t, size_t row) {
    return cadence_at(t, time_of_row(t, row));
}

/* Where the step changes between the two ends, the longer one counts. */
static bool is_broken(int64_t interval_us, cadence before, cadence after,
                      const measure_settings *m) {
    cadence step = before.step_us > after.step_us ? before : after;
    return seconds_of(interval_us) > m->gap_steps * step_s_of(step) &&
           !are_consecutive(interval_us, step);
}

/* `end` if there is none. */
static size_t present_from(const link_search *search, size_t row, size_t end) {
    while (row < end && isnan(search->tec[row]))
        row++;
    return row;
}

static link_step step_between(const link_search *search, size_t row, size_t next) {
    const table *t = search->t;
    int64_t interval_us = time_of_row(t, next) - time_of_row(t, row);
    return (link_step){.interval_s = seconds_of(interval_us),
                       .first_elevation_deg = search->elevation_deg[row],
                       .second_elevation_deg = search->elevation_deg[next],
                       .is_broken = is_broken(interval_us, step_at_row(t, row),
                                              step_at_row(t, next), search->limits.m),
                       .slip_tecu = search->slip_tecu ? search->slip_tecu[row] : NAN};
}

static void take_census(link_search *search, const series *link) {
    size_t end = link->first + link->count;
    for (size_t row = present_from(search, link->first, end), next = 0; row < end; row = next) {
        next = present_from(search, row + 1, end);
        link_census *census = &search->of_epoch[epoch_of(search->t, row)];
        census->present++;
        if (next < end && !step_between(search, row, next).is_broken)
            census->kept++;
    }
}

/* A limit below the usual cut means nothing to files that were cut there already. */
static double cut_in_force_deg(const link_search *search, double limit_deg) {
    if (!(limit_deg < USUAL_ELEVATION_CUT_DEG))
        return isnan(limit_deg) ? USUAL_ELEVATION_CUT_DEG : limit_deg;
    double lowest_deg = USUAL_ELEVATION_CUT_DEG;
    for (size_t row = 0; row < search->t->rows; row++)
        if (search->elevation_deg[row] < lowest_deg)
            lowest_deg = search->elevation_deg[row];
    return MAX(limit_deg, round(lowest_deg));
}

bool link_search_start(link_search *search, const table *t, const method *m, failure *why) {
    *search = (link_search){.t = t,
                            .limits = {.m = &m->measures},
                            .tec = table_values(t, &COLUMN_TEC),
                            .elevation_deg = table_values(t, &COLUMN_ELEVATION),
                            .slip_tecu = table_values(t, &COLUMN_SLIP),
                            .of_epoch = allocate_zeroed(t->epochs, sizeof *search->of_epoch, why)};
    if (!search->of_epoch)
        return false;
    search->limits.elevation_cut_deg = cut_in_force_deg(search, elevation_cut_deg(m, t->product));
    for (size_t i = 0; i < t->series.count; i++)
        take_census(search, &t->series.items[i]);
    return true;
}

static double value_at(const table *t, const column *c, size_t row) {
    double value = NAN;
    table_read(t, c, ROWS_AS_STORED, row, 1, &value);
    return value;
}

/* The rows just before a gap have too few rates for an index. */
static double last_roti(const link_search *search, const series *link, size_t row) {
    const table *t = search->t;
    const double *roti = table_values(t, &COLUMN_ROTI);
    for (size_t i = row + 1; roti && i-- > link->first;) {
        if (seconds_of(time_of_row(t, row) - time_of_row(t, i)) > search->limits.m->around_event_s)
            break;
        if (!isnan(roti[i]))
            return roti[i];
    }
    return NAN;
}

/* As if the link broke off at that row. */
static event event_at_row(const event_kind *kind, const link_search *search, const series *link,
                          size_t row) {
    const table *t = search->t;
    size_t epoch = epoch_of(t, row);
    track receiver = track_of_table(t);
    event e = blank_event(kind, t->epoch_us[epoch], t->epoch_us[epoch]);
    place_event(&e, &receiver, epoch);
    e.link = link->link;
    e.pierce_lat_deg = value_at(t, &COLUMN_IPP_LAT, row);
    e.pierce_lon_deg = value_at(t, &COLUMN_IPP_LON, row);
    e.start_elevation_deg = search->elevation_deg[row];
    e.links_kept = search->of_epoch[epoch].kept;
    e.links_lost = search->of_epoch[epoch].present - search->of_epoch[epoch].kept;
    e.roti_before = last_roti(search, link, row);
    return e;
}

static event event_between(event start, const event *end, const link_step *step, double size) {
    start.end_us = end->start_us;
    start.size = size;
    start.end_elevation_deg = end->start_elevation_deg;
    start.length_km =
        arc_between_km(start.lat_deg, start.lon_deg, (start.height_km + EARTH_RADIUS_KM) * 1e3,
                       end->lat_deg, end->lon_deg);
    start.highest_rodi = fmax(start.highest_rodi, end->highest_rodi);
    start.highest_rotei = fmax(start.highest_rotei, end->highest_rotei);
    start.highest_roti = fmax(start.highest_roti, end->highest_roti);
    if (!step->is_broken)
        start.links_lost = start.links_kept = start.roti_before = NAN;
    return start;
}

static bool search_link(const event_kind *kind, const link_search *search, const series *link,
                        double *mark, event_list *found, failure *why) {
    size_t end = link->first + link->count;
    for (size_t row = present_from(search, link->first, end), next = 0; row < end; row = next) {
        next = present_from(search, row + 1, end);
        if (kind->on_links->is_watched(search->elevation_deg[row], &search->limits))
            mark[row] = 0;
        if (next == end)
            break;
        link_step step = step_between(search, row, next);
        double size = kind->on_links->size_of(&step, &search->limits);
        if (isnan(size))
            continue;
        mark[row] = 1;
        event second = event_at_row(kind, search, link, next);
        event whole = event_between(event_at_row(kind, search, link, row), &second, &step, size);
        if (!LIST_ADD(found, whole, why))
            return false;
    }
    return true;
}

bool search_links(const event_kind *kind, const link_search *search, double *mark,
                  event_list *found, failure *why) {
    const table *t = search->t;
    for (size_t row = 0; row < t->rows; row++)
        mark[row] = NAN;
    for (size_t i = 0; i < t->series.count; i++)
        if (!search_link(kind, search, &t->series.items[i], mark, found, why))
            return false;
    return true;
}

static bool add_end_near(const link_search *search, const series *link, size_t row,
                         int64_t midnight_us, link_end_list *ends, failure *why) {
    if (fabs(seconds_of(time_of_row(search->t, row) - midnight_us)) >
        search->limits.m->gap_longest_s)
        return true;
    link_end end = {event_at_row(&EVENT_GAP, search, link, row), step_at_row(search->t, row),
                    search->limits.elevation_cut_deg};
    return LIST_ADD(ends, end, why);
}

bool find_link_ends(const link_search *search, link_end_list *firsts, link_end_list *lasts,
                    failure *why) {
    const table *t = search->t;
    for (size_t i = 0; i < t->series.count; i++) {
        const series *link = &t->series.items[i];
        size_t end = link->first + link->count, first = present_from(search, link->first, end);
        if (first == end)
            continue;
        size_t last = end - 1;
        while (isnan(search->tec[last]))
            last--;
        if (!add_end_near(search, link, first, t->day * US_PER_DAY, firsts, why) ||
            !add_end_near(search, link, last, (t->day + 1) * US_PER_DAY, lasts, why))
            return false;
    }
    return true;
}

/* NULL if that link does not come back. */
static const link_end *sequel_of(const link_end *last, const link_end_list *firsts) {
    for (size_t i = 0; i < firsts->count; i++)
        if (link_rank(firsts->items[i].at.link) == link_rank(last->at.link))
            return &firsts->items[i];
    return NULL;
}

static link_step step_across(const link_end *last, const link_end *first,
                             const measure_settings *m) {
    int64_t interval_us = first->at.start_us - last->at.start_us;
    return (link_step){.interval_s = seconds_of(interval_us),
                       .first_elevation_deg = last->at.start_elevation_deg,
                       .second_elevation_deg = first->at.start_elevation_deg,
                       .is_broken = is_broken(interval_us, last->step, first->step, m),
                       .slip_tecu = NAN};
}

/* To its own day, every link seems lost at the last epoch. These were not. */
static double links_going_on(int64_t unix_us, const link_end_list *lasts,
                             const link_end_list *firsts, const measure_settings *m) {
    double count = 0;
    for (size_t i = 0; i < lasts->count; i++) {
        const link_end *last = &lasts->items[i], *first = sequel_of(last, firsts);
        if (first && last->at.start_us == unix_us && !step_across(last, first, m).is_broken)
            count++;
    }
    return count;
}

bool search_between_days(const link_end_list *lasts, const link_end_list *firsts,
                         const measure_settings *m, event_list *found, failure *why) {
    for (size_t i = 0; i < lasts->count; i++) {
        const link_end *last = &lasts->items[i], *first = sequel_of(last, firsts);
        if (!first)
            continue;
        link_step step = step_across(last, first, m);
        link_limits limits = {m, MAX(last->elevation_cut_deg, first->elevation_cut_deg)};
        double size = last->at.kind->on_links->size_of(&step, &limits);
        if (isnan(size))
            continue;
        event whole = event_between(last->at, &first->at, &step, size);
        double going_on = links_going_on(whole.start_us, lasts, firsts, m);
        whole.links_lost -= going_on;
        whole.links_kept += going_on;
        if (!LIST_ADD(found, whole, why))
            return false;
    }
    return true;
}
