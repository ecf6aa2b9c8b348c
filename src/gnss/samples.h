/* A receiver's measurements, sorted by link and then by time. */
#pragma once

#include "base/memory.h"
#include "geo/earth.h"

/* An arc is a run of one link's samples through which the phases keep their count of cycles. */
typedef enum {
    ARC_GOES_ON,
    ARC_AFTER_GAP,  /* also a link's first */
    ARC_AFTER_FLAG, /* the receiver said that it lost lock, or tracks another signal */
    ARC_AFTER_SLIP  /* the codes revealed it */
} arc_start;

typedef struct {
    int64_t gps_us;
    int prn;
    arc_start start;
    char tracking[2]; /* the last letters of the phases' types, as in L1C and L2W */
    double l1_range_m;
    double phase_tec_tecu;
    double code_tec_tecu, wide_lane_cycles; /* NaN without both codes */

    size_t epoch; /* see list_epochs */
    vec3 gps_km;
    double elevation_deg;
} link_sample;

typedef LIST(link_sample) link_samples;

CHECKED bool make_room_for_samples(link_samples *samples, size_t more, failure *why);
/* Appends them, and leaves `from` empty. */
CHECKED bool move_link_samples(link_samples *from, link_samples *to, failure *why);

/* Sorts by link and time. Of a sample that several files have, the one that was added first
 * stays. */
CHECKED bool sort_link_samples(link_samples *samples, failure *why);

typedef LIST(int64_t) epoch_list;
/* The times of all links together, rising. Each sample gets its place among them. */
CHECKED bool list_epochs(link_samples *samples, epoch_list *epochs_gps_us, failure *why);

/* Where the next link starts. */
size_t end_of_link(const link_sample *samples, size_t count, size_t first);

/* Where the next arc starts. */
static inline size_t end_of_arc(const link_sample *samples, size_t count, size_t first) {
    size_t end = first + 1;
    while (end < count && samples[end].start == ARC_GOES_ON)
        end++;
    return end;
}
