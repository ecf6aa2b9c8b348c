/* Every choice that changes a number. */
#pragma once

#include "base/json.h"
#include "derive/measure_settings.h"
#include "geo/look.h"
#include "index/window.h"
#include "input/screening.h"

/* The numbers are TITIPy's, less one. */
typedef enum { TEC_ABS_SLANT = 0, TEC_ABS_VERTICAL = 1, TEC_REL_SLANT = 2 } tec_kind;
/* NULL-terminated, as the option spells them. */
extern const char *const TEC_KIND_NAMES[];

typedef struct {
    double window_s;
    bool window_given;   /* by the user */
    double tec_window_s; /* NaN: follow window_s */
    tec_kind tec;
    look_settings look;
    double min_elevation_deg; /* NaN: no limit */
    screening flags;
    double step_tecu, step_ratio; /* what makes a lone step: see gnss/lone_steps.h */
    bool reject_steps;
    measure_settings measures;

    /* Where TITIPy's code departs from its paper: see method_follow_titipy. */
    bool titipy;
    window_rule rule;
    bool arcsine_longitude, geodetic_mix_up, clipped_bin_means;
} method;

method method_of_the_paper(void);
/* Flags that were already chosen stay. */
void method_follow_titipy(method *m);

const column *column_of_tec(tec_kind kind);
/* What COLUMN_TEC stands for in that product. */
const column *tec_of_product(const method *m, const product *p);

/* For run.json and for shards. */
json_t *describe_method(const method *m, const char *igrf_name);
