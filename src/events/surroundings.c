#include "events/surroundings.h"

#include <math.h>

static const highest_indices NONE = {NAN, NAN, NAN};

/* As fmax, which would be a call. */
static inline double higher(double a, double b) { return b > a || isnan(a) ? b : a; }

static highest_indices highest_of(highest_indices a, highest_indices b) {
    return (highest_indices){higher(a.rodi, b.rodi), higher(a.rotei, b.rotei),
                             higher(a.roti, b.roti)};
}

bool surroundings_start(surroundings *s, int64_t from_us, size_t seconds, failure *why) {
    *s = (surroundings){from_us, seconds, allocate(seconds, sizeof *s->of_second, why)};
    for (size_t i = 0; s->of_second && i < seconds; i++)
        s->of_second[i] = NONE;
    return s->of_second != NULL;
}

static void take_in(surroundings *s, int64_t unix_us, highest_indices seen) {
    int64_t second = (unix_us - s->from_us) / US_PER_SECOND;
    if (unix_us >= s->from_us && second < (int64_t)s->seconds)
        s->of_second[second] = highest_of(s->of_second[second], seen);
}

void surroundings_add_table(surroundings *s, const table *t) {
    const double *rodi = table_values(t, &COLUMN_RODI), *rotei = table_values(t, &COLUMN_ROTEI);
    const double *roti = table_values(t, &COLUMN_ROTI);
    for (size_t row = 0; row < t->rows; row++)
        take_in(s, time_of_row(t, row),
                (highest_indices){rodi ? rodi[row] : NAN, rotei ? rotei[row] : NAN,
                                  roti ? roti[row] : NAN});
}

void surroundings_add(surroundings *s, const surroundings *more) {
    for (size_t i = 0; i < more->seconds; i++)
        take_in(s, more->from_us + (int64_t)i * US_PER_SECOND, more->of_second[i]);
}

void look_around(event *e, const surroundings *s, double around_s) {
    double first = floor(seconds_of(e->start_us - s->from_us) - around_s);
    double end = floor(seconds_of(e->end_us - s->from_us) + around_s) + 1;
    highest_indices highest = {e->highest_rodi, e->highest_rotei, e->highest_roti};
    for (size_t i = (size_t)MAX(first, 0); (double)i < end && i < s->seconds; i++)
        highest = highest_of(highest, s->of_second[i]);
    e->highest_rodi = highest.rodi;
    e->highest_rotei = highest.rotei;
    e->highest_roti = highest.roti;
}
