/* ESA's file names: SW_OPER_EFIA_LP_1B_20150317T000000_20150317T235959_0701 and an ending. */
#pragma once

#include "base/calendar.h"

typedef enum { PRODUCT_LP, PRODUCT_TEC, PRODUCT_COUNT, PRODUCT_OTHER = PRODUCT_COUNT } product;
extern const char *const PRODUCT_NAMES[PRODUCT_COUNT];

enum { STEM_LENGTH = 55, NAME_SIZE = 96 };

typedef struct {
    product kind;
    char satellite;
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
stamp format_collection(product kind, char satellite, bool fast);

/* Above 0 if `a` is to be preferred: OPER beats FAST, then the higher version wins. */
int compare_product_rank(const product_name *a, const product_name *b);
bool product_touches_day(const product_name *name, int day);

/* The satellite of the LP or TEC products that `text` names anywhere; 0 for none, or several. */
char satellite_named_in(const char *text);
static inline bool is_satellite(int letter) { return letter >= 'A' && letter <= 'C'; }
