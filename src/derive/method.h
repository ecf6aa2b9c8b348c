/* Every choice that changes a number. */
#pragma once

#include "geo/look.h"
#include "index/window.h"
#include "missions/baselines.h"

typedef enum { TEC_ABS_SLANT, TEC_ABS_VERTICAL, TEC_REL_SLANT } tec_kind;
/* NULL-terminated, as the option spells them. */
extern const char *const TEC_KIND_NAMES[];

typedef struct {
    double window_s;
    double tec_window_s; /* NaN: follow window_s */
    tec_kind tec;
    look_settings look;
    double min_elevation_deg;          /* NaN: no limit */
    flag_codes good_flags[FLAG_COUNT]; /* 0: as the baseline has it */

    /* Where TITIPy's code departs from its paper: see method_follow_titipy. */
    window_rule rule;
    bool whole_numbers, arcsine_longitude, geodetic_mix_up, clipped_bin_means;

    /* How much is worked out. Neither changes a value. */
    bool keep_raw_columns; /* for TITIPy's Organized_data */
    bool only_binned;      /* just the six quantities and their places */
} method;

method method_of_the_paper(void);
/* Flags that were already chosen stay. */
void method_follow_titipy(method *m);

/* What must be read from the files. */
field_set method_fields(const method *m, product kind);
