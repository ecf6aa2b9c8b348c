#include "options/option_parsers.h"

#define CLIMATOLOGY "Climatology", FOR_CLIMATOLOGY

/* clang-format off */
const option CLIMATOLOGY_OPTIONS[] = {
    {"month", "LIST", "only these months: 3, or 3,4, or 11..2",
     CLIMATOLOGY, parse_months, AT(select.months), .adds_up = true},
    {"season", "LIST", "only these seasons, such as june-solstice or djf",
     CLIMATOLOGY, parse_months, AT(select.months), .adds_up = true},
    {"local-time", "LOW..HIGH", "only these local times: 18..24, or 22..2",
     CLIMATOLOGY, parse_hours, AT(select.local_time_h)},
    {"kp", "LOW..HIGH", "only this Kp, ends included: 0..3",
     CLIMATOLOGY, parse_span, AT(select.kp), 0, 9},
    {"f107", "LOW..HIGH", "only this observed F10.7, ends included",
     CLIMATOLOGY, parse_span, AT(select.f107_sfu), 0, 10000},
    {"by", "season|kp|f107", "split into groups, side by side",
     CLIMATOLOGY, parse_choice, AT(select.by), .choices = SPLIT_NAMES},
    {"threshold", "NAME=VALUE", "for the share above it: RODI=1e4",
     CLIMATOLOGY, parse_thresholds, AT(select.thresholds), .adds_up = true},
    {"include-10s", NULL, "keep ROTI from the 10 s data before 2014-07-15",
     CLIMATOLOGY, parse_switch, AT(select.with_slow_roti)},
    {"min-count", "N", "bins with fewer samples are blank in the figures (10)",
     "Climatology", FOR_CLIMATOLOGY | FOR_MERGE, parse_whole, AT(select.min_count), 1, 1e9},
    {0},
};
/* clang-format on */
