#include "options/option_parsers.h"

#include "base/parallel.h"

/* clang-format off */
const option GENERAL_OPTIONS[] = {
    {"shard", "I/N", "only every Nth satellite-day, from the Ith (0 to N - 1)",
     "General", COMPUTING | FOR_FETCH, parse_shard, AT(shard)},
    {"threads", "N", "how many cores to use (all)",
     "General", FOR_ANYTHING, parse_whole, AT(threads), 1, MOST_THREADS},
    {"timings", NULL, "report the time that each stage takes",
     "General", FOR_ANYTHING, parse_switch, AT(timings)},
    {0},
};
/* clang-format on */
