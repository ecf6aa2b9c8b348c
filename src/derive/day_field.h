/* A day's magnetic model, built by whichever of its products first needs it: as a rule the track,
 * while the links are still being inflated. */
#pragma once

#include "base/messenger.h"
#include "geo/magnetic.h"

/* Fill in the first three, and start the mutex. */
typedef struct {
    const igrf_table *igrf;
    int day;
    messenger *messages;
    pthread_mutex_t mutex;
    magnetic_day model;
} day_field;

CHECKED const magnetic_day *model_of_day(day_field *field, team *workers, failure *why);
static inline void day_field_free(day_field *field) { magnetic_day_free(&field->model); }
