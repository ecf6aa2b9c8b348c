/* Where arcs end, and their level. */
#pragma once

#include "gnss/samples.h"

/* Starts an arc at each link's first sample after each gap, and where the signals change. */
CHECKED bool cut_arcs_at_gaps(link_sample *samples, size_t count, const epoch_list *epochs_gps_us,
                              failure *why);

/* Gives the phases' TEC, shifted in each arc to agree with the codes' on average, and the
 * codes' scatter about it. An arc without codes starts from zero. Returns how many samples lie in
 * such arcs. */
size_t level_arcs(const link_sample *samples, size_t count, double *tec_tecu, double *rms_tecu);
