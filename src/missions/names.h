/* ESA's file names: SW_OPER_EFIA_LP_1B_20150317T000000_20150317T235959_0701 and an ending. */
#pragma once

#include "missions/mission.h"

/* The one server, and its top folder, for all missions that ESA serves. */
#define ESA_HOST "swarm-diss.eo.esa.int"
#define ESA_ROOT "swarm"

enum { STEM_LENGTH = 55, NAME_SIZE = 96 };

typedef struct {
    const product *kind; /* NULL for a product that we do not read */
    const satellite *satellite;
    bool fast;                /* near-real-time */
    int64_t start_us, end_us; /* the end is one second past the name's */
    int version;              /* baseline and counter: 701 for 0701 */
} product_name;

/* The ending may be anything. */
CHECKED bool parse_product_name(const char *name, product_name *parsed);
/* True if the whole name is safe as a file name and in a URL: letters, digits, '_' and single dots.
 */
bool is_plain_name(const char *name);
void format_product_stem(const product_name *name, char stem[STEM_LENGTH + 1]);
/* "SW_OPER_EFIA_LP_1B" */
stamp format_collection(const product_name *name);

/* Above 0 if `a` is to be preferred: OPER beats FAST, then the higher version wins. */
int compare_product_rank(const product_name *a, const product_name *b);
bool product_touches_day(const product_name *name, int day);

/* The satellite of our products that `text` names anywhere; NULL for none, or several. */
const satellite *satellite_named_in(const char *text);
bool names_product(const char *text, const product *p);
bool names_fast_product(const char *name);
/* NULL if the mission has none. */
const satellite *satellite_of_code(const mission *m, int code);
