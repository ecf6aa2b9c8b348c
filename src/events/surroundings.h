/* The highest of each index in each second, from which events learn what happened around them. */
#pragma once

#include "events/runs.h"

typedef struct {
    double rodi, rotei, roti; /* NaN: none */
} highest_indices;

typedef struct {
    int64_t from_us; /* a whole second */
    size_t seconds;
    highest_indices *of_second;
} surroundings;

/* Without any value yet. */
CHECKED bool surroundings_start(surroundings *s, int64_t from_us, size_t seconds, failure *why);
static inline void surroundings_free(surroundings *s) { release_at(&s->of_second); }

/* Each takes in what falls into the seconds of `s`. */
void surroundings_add_table(surroundings *s, const table *t);
void surroundings_add(surroundings *s, const surroundings *more);

/* Raises the event's highest indices to those of the seconds that lie within `around_s` of it. */
void look_around(event *e, const surroundings *s, double around_s);
