#include "options/option_parsers.h"

#include "missions/catalogue.h"

static bool parse_satellite(const option *o, const char *value, void *target, failure *why) {
    const satellite **chosen = target;
    return (*chosen = find_satellite(value)) || FAIL_USAGE(why, "expected %s", o->placeholder);
}

/* clang-format off */
const option INPUT_OPTIONS[] = {
    {"satellite", "A|B|C", "for files that do not say which satellite they are of",
     "Input", COMPUTING | FOR_FETCH | FOR_INFO, parse_satellite, AT(input.satellite)},
    {0},
};
/* clang-format on */
