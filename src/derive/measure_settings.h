/* The widths and thresholds of the columns beyond the paper, and of events. */
#pragma once

#include "base/json.h"

enum { STRUCTURE_SCALES = 3 };

typedef struct {
    double background_window_s, background_percentile, foreground_window_s;
    double residual_window_s[STRUCTURE_SCALES], gradient_window_s[STRUCTURE_SCALES];
    double rms_window_s, severity_window_s;
    double scaling_window_s, shortest_lag_s, longest_lag_s;
    double link_elevation_deg;

    double patch_latitude_deg, patch_ratio, patch_joining_s, patch_length_km;
    double bubble_latitude_deg, bubble_local_time_h[2], bubble_rms_cm3, bubble_joining_s;
    double bubble_depth, bubble_envelope_s;
    double gap_steps, gap_longest_s, gap_margin_deg;
    double around_event_s;
} measure_settings;

/* docs/method.md says whose work each is after. */
extern const measure_settings USUAL_MEASURES;

/* Adds to `described` the settings behind one name of --with: "structure", "events". */
void describe_measures(const measure_settings *m, const char *group, json_t *described);
/* Adds those that are not the usual ones, whatever they are behind. */
void describe_unusual_measures(const measure_settings *m, json_t *described);
/* Those of a group must all be there. The others are the usual ones. */
CHECKED bool read_measures(const json_t *described, const char *group, measure_settings *m,
                           failure *why);
