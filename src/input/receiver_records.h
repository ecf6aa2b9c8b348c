/* From a receiver's arcs, link by link, to records in order of time. */
#pragma once

#include "gnss/samples.h"
#include "missions/raw_records.h"

/* Levels the arcs. `receiver_km` is by epoch. */
CHECKED bool make_receiver_records(const link_samples *samples, const epoch_list *epochs_gps_us,
                                   const vec3 *receiver_km, const column_list *wanted, records *out,
                                   notices *notes, failure *why);
