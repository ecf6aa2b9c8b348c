/* Takes a plan's days through their work, several at once, while downloads run ahead. */
#pragma once

#include "job/plan.h"

typedef struct {
    /* Called from several threads. A failure is reported, and the other days go on. */
    bool (*work)(void *context, day_inputs *in, failure *why);
    /* May be NULL. For a day whose inputs could not be had, or whose work failed. */
    void (*failed)(void *context, satellite_day id, const failure *why);
    void *context;
} day_handler;

/* False only if the whole job had to stop. */
CHECKED bool for_each_day(job *j, const plan *p, day_handler handler, failure *why);
