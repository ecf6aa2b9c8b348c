#include "climate/seasons.h"

#include <stddef.h>

#define MONTHS(first, second, third) (MONTH(first) | MONTH(second) | MONTH(third))

const season SEASON_TABLE[] = {{"march-equinox", MONTHS(2, 3, 4)},
                               {"june-solstice", MONTHS(5, 6, 7)},
                               {"september-equinox", MONTHS(8, 9, 10)},
                               {"december-solstice", MONTHS(11, 12, 1)},
                               {"equinoxes", MONTHS(2, 3, 4) | MONTHS(8, 9, 10)},
                               {"djf", MONTHS(12, 1, 2)},
                               {"mam", MONTHS(3, 4, 5)},
                               {"jja", MONTHS(6, 7, 8)},
                               {"son", MONTHS(9, 10, 11)},
                               {NULL, 0}};
