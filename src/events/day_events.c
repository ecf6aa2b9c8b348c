#include "events/day_events.h"

#include <math.h>
#include <stdlib.h>

void day_events_free(day_events *found) {
    event_list_free(&found->events);
    day_edge_free(&found->opening);
    day_edge_free(&found->closing);
}

bool table_suits_kind(const table *t, const event_kind *kind) {
    return t->rows && t->shape == kind->shape && table_values(t, kind->measured);
}

static bool search_cadences(const event_kind *kind, const table *t, const measure_settings *m,
                            double *mark, track_findings *found, notices *notes, failure *why) {
    for (size_t row = 0; row < t->rows; row++)
        mark[row] = NAN;
    for (size_t which = 0; which < t->cadences.count; which++) {
        track along = track_of_cadence(t, which);
        SCOPED(ruled_track) ruled = {0};
        if (!step_suits_kind(along.step, kind, m))
            notice(notes, IONTURB_MESSAGE_NOTICE,
                   "%s cannot be found in data that come every %g s, since their rule needs a step "
                   "of at most %g s; that time does not count as observed",
                   kind->label, step_s_of(along.step), kind->on_track->shortest_window_s(m) / 2);
        else if (!rule_track(&along, &ruled, why) ||
                 !search_track(kind, &ruled, m, mark + along.first_epoch, found, why))
            return false;
    }
    return true;
}

bool mark_events(const event_kind *kind, const table *t, const method *m, double *mark,
                 notices *notes, failure *why) {
    SCOPED(track_findings) found = {0};
    SCOPED(link_search) search = {0};
    if (!table_suits_kind(t, kind)) {
        for (size_t row = 0; row < t->rows; row++)
            mark[row] = NAN;
        return true;
    }
    if (kind->on_track)
        return search_cadences(kind, t, &m->measures, mark, &found, notes, why);
    return link_search_start(&search, t, m, why) &&
           search_links(kind, &search, mark, &found.events, why);
}

/* Each epoch with a marked row stands for one step. */
static bool add_up_time(const table *t, const double *mark, time_observed *observed, failure *why) {
    OWNED uint16_t *rows_of_epoch = allocate_zeroed(t->epochs, sizeof *rows_of_epoch, why);
    if (!rows_of_epoch)
        return false;
    for (size_t row = 0; row < t->rows; row++)
        if (!isnan(mark[row]))
            rows_of_epoch[epoch_of(t, row)]++;
    for (size_t which = 0; which < t->cadences.count; which++) {
        track along = track_of_cadence(t, which);
        double step_s = step_s_of(along.step);
        for (size_t i = 0; i < along.count; i++) {
            uint16_t rows = rows_of_epoch[along.first_epoch + i];
            bool in_south = along.values[TRACK_QD_LAT][i] < 0;
            *(in_south ? &observed->south_s : &observed->north_s) += rows ? step_s : 0;
            observed->links_s += rows * step_s;
        }
    }
    return true;
}

/* What the search of a day's tables shares. */
typedef struct {
    const method *m;
    surroundings around;
    day_events *found;
} day_search;

static void day_search_free(day_search *s) { surroundings_free(&s->around); }

static bool search_track_table(day_search *s, table *t, double *mark, failure *why) {
    const measure_settings *m = &s->m->measures;
    SCOPED(track_findings) all = {0};
    for (size_t k = 0; k < EVENT_KIND_COUNT; k++)
        if (table_suits_kind(t, EVENT_KINDS[k]) &&
            (!search_cadences(EVENT_KINDS[k], t, m, mark, &all, &t->notes, why) ||
             !add_up_time(t, mark, &s->found->observed[k], why)))
            return false;
    for (size_t i = 0; i < all.events.count; i++)
        if (!LIST_ADD(&s->found->events, all.events.items[i], why))
            return false;
    track first = track_of_cadence(t, 0), last = track_of_cadence(t, t->cadences.count - 1);
    int64_t start_us = t->day * US_PER_DAY;
    return keep_track_near(start_us, &first, &all.runs, &s->around, m, &s->found->opening, why) &&
           keep_track_near(start_us + US_PER_DAY, &last, &all.runs, &s->around, m,
                           &s->found->closing, why);
}

/* The end of a gap across midnight sees all that lies between it and midnight. */
static void look_around_ends(const day_search *s, link_end_list *ends, int64_t midnight_us) {
    for (size_t i = 0; i < ends->count; i++) {
        event *e = &ends->items[i].at;
        e->start_us = MIN(e->peak_us, midnight_us);
        e->end_us = MAX(e->peak_us, midnight_us);
        look_around(e, &s->around, s->m->measures.around_event_s);
        e->start_us = e->end_us = e->peak_us;
    }
}

static bool search_link_table(day_search *s, table *t, double *mark, failure *why) {
    day_events *found = s->found;
    SCOPED(link_search) search = {0};
    if (!link_search_start(&search, t, s->m, why))
        return false;
    for (size_t k = 0; k < EVENT_KIND_COUNT; k++)
        if (table_suits_kind(t, EVENT_KINDS[k]) &&
            (!search_links(EVENT_KINDS[k], &search, mark, &found->events, why) ||
             !add_up_time(t, mark, &found->observed[k], why)))
            return false;
    if (!find_link_ends(&search, &found->opening.links, &found->closing.links, why))
        return false;
    look_around_ends(s, &found->opening.links, t->day * US_PER_DAY);
    look_around_ends(s, &found->closing.links, (t->day + 1) * US_PER_DAY);
    return true;
}

static bool suits_any_kind(const table *t) {
    for (size_t k = 0; k < EVENT_KIND_COUNT; k++)
        if (table_suits_kind(t, EVENT_KINDS[k]))
            return true;
    return false;
}

/* NULL if there is none. */
static table *first_suitable(table *tables, size_t count, table_shape shape) {
    for (size_t i = 0; i < count; i++)
        if (tables[i].shape == shape && suits_any_kind(&tables[i]))
            return &tables[i];
    return NULL;
}

static bool search_table(day_search *s, table *t, failure *why) {
    if (!t)
        return true;
    OWNED double *mark = allocate(t->rows, sizeof *mark, why);
    return mark &&
           (t->shape == SHAPE_TRACK ? search_track_table : search_link_table)(s, t, mark, why);
}

/* A second density or TEC has other steps, so its indices are not comparable. */
static void survey_indices(day_search *s, table *tables, size_t count, const table *of_track,
                           const table *of_links) {
    for (size_t i = 0; i < count; i++) {
        const table *t = &tables[i];
        bool is_second = t != of_track && t != of_links && suits_any_kind(t);
        if (t->rows && !is_second)
            surroundings_add_table(&s->around, t);
        s->found->simulated |= t->rows && t->simulated;
    }
}

bool find_day_events(table *tables, size_t count, int day, const method *m, day_events *found,
                     failure *why) {
    SCOPED(day_search) s = {.m = m, .found = found};
    table *of_track = first_suitable(tables, count, SHAPE_TRACK);
    table *of_links = first_suitable(tables, count, SHAPE_LINKS);
    *found = (day_events){.day = day};
    for (size_t k = 0; k < EVENT_KIND_COUNT; k++)
        found->observed[k].links_s = EVENT_KINDS[k]->on_links ? 0 : NAN;
    if (!surroundings_start(&s.around, day * US_PER_DAY, US_PER_DAY / US_PER_SECOND, why))
        return false;
    survey_indices(&s, tables, count, of_track, of_links);
    if (!search_table(&s, of_track, why) || !search_table(&s, of_links, why))
        return false;
    for (size_t i = 0; i < found->events.count; i++)
        look_around(&found->events.items[i], &s.around, m->measures.around_event_s);
    LIST_SORT(&found->events, compare_events);
    return true;
}

static void drop_events_near(int64_t midnight_us, const measure_settings *m, event_list *events) {
    size_t kept = 0;
    for (size_t i = 0; i < events->count; i++)
        if (!feels_midnight(&events->items[i], midnight_us, m))
            events->items[kept++] = events->items[i];
    events->count = kept;
}

bool join_days(day_events *earlier, day_events *later, const measure_settings *m, failure *why) {
    int64_t midnight_us = later->day * US_PER_DAY;
    SCOPED(event_list) across = {0};
    if (tracks_meet(&earlier->closing, &later->opening)) {
        if (!search_across(midnight_us, &earlier->closing, &later->opening, m, &across, why))
            return false;
        drop_events_near(midnight_us, m, &earlier->events);
        drop_events_near(midnight_us, m, &later->events);
    }
    if (!search_between_days(&earlier->closing.links, &later->opening.links, m, &across, why))
        return false;
    for (size_t i = 0; i < across.count; i++) {
        day_events *owner = across.items[i].start_us < midnight_us ? earlier : later;
        if (!LIST_ADD(&owner->events, across.items[i], why))
            return false;
    }
    LIST_SORT(&earlier->events, compare_events);
    LIST_SORT(&later->events, compare_events);
    day_edge_free(&earlier->closing);
    day_edge_free(&later->opening);
    return true;
}
