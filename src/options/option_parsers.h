/* One parser for each kind of value. The comment gives the target's type. */
#pragma once

#include "options/option.h"

option_parser parse_switch; /* bool */
option_parser parse_text;   /* const char * */
option_parser parse_real;   /* double, from low to high */
option_parser parse_whole;  /* int, from low to high */
option_parser parse_choice; /* an enumeration */
option_parser parse_compat; /* bool */

option_parser parse_tec_kind;    /* tec_kind */
option_parser parse_flags;       /* flag_codes */
option_parser parse_formats;     /* unsigned */
option_parser parse_time_of_day; /* int64_t */
option_parser parse_span;        /* range, within low to high */
option_parser parse_hours;       /* range, which may wrap around midnight */
option_parser parse_scales;      /* named_ranges */
option_parser parse_thresholds;  /* named_ranges */
option_parser parse_shard;       /* shard_choice */

#define EXPECTED(why, ...) FAIL_USAGE(why, "expected " __VA_ARGS__)

/* For a list with commas or spaces between its items. */
typedef bool item_parser(const option *o, char *item, void *target, failure *why);
CHECKED bool each_item(const option *o, const char *value, void *target, item_parser *parse,
                       failure *why);
