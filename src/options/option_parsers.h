/* One parser for each kind of value. The comment gives the target's type. */
#pragma once

#include "options/option_table.h"

option_parser parse_switch;      /* bool */
option_parser parse_text;        /* const char * */
option_parser parse_real;        /* double, from low to high */
option_parser parse_whole;       /* int, from low to high */
option_parser parse_choice;      /* an enumeration */
option_parser parse_compat;      /* bool */
option_parser parse_satellite;   /* char */
option_parser parse_tec_kind;    /* tec_kind */
option_parser parse_flags;       /* flag_codes */
option_parser parse_formats;     /* unsigned */
option_parser parse_time_of_day; /* int64_t */
option_parser parse_span;        /* range, within low to high */
option_parser parse_hours;       /* range, which may wrap around midnight */
option_parser parse_months;      /* unsigned */
option_parser parse_scales;      /* range[QUANTITY_COUNT] */
option_parser parse_thresholds;  /* double[QUANTITY_COUNT] */
option_parser parse_shard;       /* int[2] */

enum { SEASONS = 4 };
typedef struct {
    const char *name;
    unsigned months;
} season;
/* First the four that are centred on the equinoxes and solstices. */
extern const season SEASON_TABLE[];
