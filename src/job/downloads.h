/* A satellite-day's inputs, by way of the cache. */
#pragma once

#include "job/plan.h"

/* Narrows the products that the settings ask for. Zeroed, it lets all through. */
typedef struct {
    bool (*wants)(void *context, const product *kind);
    void *context;
} product_filter;

typedef struct {
    day_inputs in;
    listing files; /* of all its products */
} downloaded_day;

void downloaded_day_free(downloaded_day *day);
CHECKED bool download_day(fetcher *f, satellite_day id, product_filter filter, downloaded_day *day,
                          failure *why);

/* After the day's work has succeeded. */
void drop_downloads_if_asked(fetcher *f, const downloaded_day *day);
/* After it has failed. Changes `why` if a cached file was at fault. */
void evict_damaged_downloads(const fetcher *f, const downloaded_day *day, failure *why);

/* True if files of that day were dropped from the cache, and a download would give `inputs`. */
bool recall_dropped_day(fetcher *f, satellite_day id, product_filter filter, receipts *inputs);

/* By itself, outside a pipeline. */
CHECKED bool download_one_day(job *j, const fetch_settings *from, satellite_day id, day_inputs *in,
                              failure *why);
