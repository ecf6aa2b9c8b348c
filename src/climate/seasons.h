/* Sets of months. */
#pragma once

typedef unsigned month_set;
#define MONTH(number) (1U << ((number)-1))
#define ALL_MONTHS (MONTH(13) - 1)

typedef struct {
    const char *name;
    month_set months;
} season;

/* Up to one without a name. The first SEASONS are centred on the equinoxes and solstices. */
enum { SEASONS = 4 };
extern const season SEASON_TABLE[];
