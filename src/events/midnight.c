#include "events/midnight.h"

#include <math.h>

/* No orbit stays this long in a region. With wild thresholds a run could feel both of its day's
 * midnights; it is left as the day found it. */
#define LONGEST_EDGE_US (6 * US_PER_HOUR)

void day_edge_free(day_edge *edge) {
    release(edge->rows.items);
    surroundings_free(&edge->around);
    link_end_list_free(&edge->links);
    *edge = (day_edge){0};
}

/* Within its reach of midnight a row's verdict may be wrong, and one joining further a run may be.
 * A run that is further away than this is the same whether the next day is known or not. */
static int64_t felt_within_us(const measure_settings *m) {
    double felt_s = m->around_event_s;
    for (size_t k = 0; k < EVENT_KIND_COUNT; k++) {
        const track_rule *rule = EVENT_KINDS[k]->on_track;
        if (rule)
            felt_s = MAX(felt_s, rule->reach_s(m) + rule->joining_s(m, 0));
    }
    return (int64_t)ceil(1.1 * felt_s + 1) * US_PER_SECOND; /* steps may be a tenth too long */
}

static bool is_near(period span, int64_t midnight_us, int64_t within_us) {
    return span.to_us >= midnight_us - within_us && span.from_us <= midnight_us + within_us;
}

bool feels_midnight(const event *e, int64_t midnight_us, const measure_settings *m) {
    return e->kind->on_track &&
           is_near((period){e->start_us, e->end_us}, midnight_us, felt_within_us(m));
}

/* The runs that feel midnight, and beyond them what their verdicts depend on. */
static period span_to_keep(int64_t midnight_us, const period_list *runs,
                           const measure_settings *m) {
    int64_t within_us = felt_within_us(m);
    period kept = {midnight_us - within_us, midnight_us + within_us};
    for (size_t i = 0; i < runs->count; i++)
        if (is_near(runs->items[i], midnight_us, within_us)) {
            kept.from_us = MIN(kept.from_us, runs->items[i].from_us);
            kept.to_us = MAX(kept.to_us, runs->items[i].to_us);
        }
    return (period){round_time(kept.from_us - within_us, US_PER_SECOND),
                    round_time(kept.to_us + within_us, US_PER_SECOND)};
}

bool keep_track_near(int64_t midnight_us, const track *along, const period_list *runs,
                     const surroundings *around, const measure_settings *m, day_edge *edge,
                     failure *why) {
    period kept = span_to_keep(midnight_us, runs, m);
    size_t first = first_at_or_after(along->unix_us, along->count, kept.from_us);
    size_t end = first_at_or_after(along->unix_us, along->count, kept.to_us);
    if (first == end || kept.to_us - kept.from_us > LONGEST_EDGE_US)
        return true;
    edge->step = along->step;
    for (size_t i = first; i < end; i++) {
        track_row row = {.unix_us = along->unix_us[i]};
        for (size_t c = 0; c < TRACK_COLUMNS; c++)
            row.values[c] = along->values[c][i];
        if (!LIST_ADD(&edge->rows, row, why))
            return false;
    }
    int64_t from_us = MAX(kept.from_us, around->from_us);
    int64_t to_us = MIN(kept.to_us, around->from_us + (int64_t)around->seconds * US_PER_SECOND);
    if (!surroundings_start(&edge->around, from_us, (size_t)((to_us - from_us) / US_PER_SECOND),
                            why))
        return false;
    surroundings_add(&edge->around, around);
    return true;
}

bool tracks_meet(const day_edge *closing, const day_edge *opening) {
    double ratio = step_s_of(closing->step) / step_s_of(opening->step);
    return closing->rows.count && opening->rows.count && fabs(ratio - 1) <= 0.1;
}

/* The two edges as one track. */
typedef struct {
    int64_t *unix_us;
    double *values;
    ruled_track ruled;
    surroundings around;
} seam;

static void seam_free(seam *s) {
    release(s->unix_us);
    release(s->values);
    ruled_track_free(&s->ruled);
    surroundings_free(&s->around);
}

static bool sew_tracks(const day_edge *closing, const day_edge *opening, seam *s, failure *why) {
    size_t count = closing->rows.count + opening->rows.count;
    s->unix_us = allocate(count, sizeof *s->unix_us, why);
    s->values = allocate(count * TRACK_COLUMNS, sizeof *s->values, why);
    if (!s->unix_us || !s->values)
        return false;
    track along = {.step = closing->step, .count = count, .unix_us = s->unix_us};
    for (size_t c = 0; c < TRACK_COLUMNS; c++)
        along.values[c] = s->values + c * count;
    for (size_t i = 0; i < count; i++) {
        const track_row *row = i < closing->rows.count
                                   ? &closing->rows.items[i]
                                   : &opening->rows.items[i - closing->rows.count];
        s->unix_us[i] = row->unix_us;
        for (size_t c = 0; c < TRACK_COLUMNS; c++)
            s->values[c * count + i] = row->values[c];
    }
    return rule_track(&along, &s->ruled, why);
}

static bool sew_surroundings(const surroundings *closing, const surroundings *opening, seam *s,
                             failure *why) {
    size_t seconds =
        (size_t)((opening->from_us - closing->from_us) / US_PER_SECOND) + opening->seconds;
    if (!surroundings_start(&s->around, closing->from_us, seconds, why))
        return false;
    surroundings_add(&s->around, closing);
    surroundings_add(&s->around, opening);
    return true;
}

bool search_across(int64_t midnight_us, const day_edge *closing, const day_edge *opening,
                   const measure_settings *m, event_list *found, failure *why) {
    SCOPED(seam) s = {0};
    SCOPED(track_findings) all = {0};
    OWNED double *mark = allocate(closing->rows.count + opening->rows.count, sizeof *mark, why);
    if (!mark || !sew_tracks(closing, opening, &s, why) ||
        !sew_surroundings(&closing->around, &opening->around, &s, why))
        return false;
    for (size_t k = 0; k < EVENT_KIND_COUNT; k++)
        if (EVENT_KINDS[k]->on_track && step_suits_kind(closing->step, EVENT_KINDS[k], m) &&
            !search_track(EVENT_KINDS[k], &s.ruled, m, mark, &all, why))
            return false;
    for (size_t i = 0; i < all.events.count; i++) {
        event e = all.events.items[i];
        look_around(&e, &s.around, m->around_event_s);
        if (feels_midnight(&e, midnight_us, m) && !LIST_ADD(found, e, why))
            return false;
    }
    return true;
}
