/* Takes a plan's days through their work, several at once, while downloads run ahead. */
#pragma once

#include "fetch/receipt.h"
#include "job/plan.h"

typedef struct {
    /* Called from several threads. A failure is reported, and the other days go on. */
    bool (*work)(void *context, day_inputs *in, failure *why);
    /* May be NULL. For a day whose inputs could not be had, or whose work failed. */
    void (*failed)(void *context, satellite_day id, const failure *why);
    void *context;
    /* May be NULL. Asked, on any thread, before a day whose files were dropped from the cache is
     * downloaded again. True if its results are current and were made from just these inputs: then
     * the day gets no download and no work. */
    bool (*is_done)(void *context, satellite_day id, const receipts *inputs);
    /* May be NULL, for all. A product that is not wanted is not downloaded. */
    bool (*wants)(void *context, const product *kind);
} day_handler;

/* False only if the whole job had to stop. */
CHECKED bool for_each_day(job *j, const plan *p, day_handler handler, failure *why);
