#include "options/option_parsers.h"

#include "missions/catalogue.h"

static bool parse_satellite(const option *o, const char *value, void *target, failure *why) {
    (void)o;
    const satellite **chosen = target;
    *chosen = satellite_of_name(value, why);
    return *chosen != NULL;
}

static bool parse_vars(const option *o, const char *value, void *target, failure *why) {
    (void)o;
    return add_variable_choices(target, value, why);
}

/* clang-format off */
const option INPUT_OPTIONS[] = {
    {"satellite", "NAME", "for files that do not tell theirs: A, B, C, or any other name",
     "Input", COMPUTING | FOR_FETCH | FOR_INFO, parse_satellite, AT(input.satellite)},
    {"vars", "KEY=NAME,...", "which variable is which, as in time=Epoch,lat=glat,lon=glon,height=alt,Ne=dens:m^-3",
     "Input", COMPUTING, parse_vars, AT(input.vars), .adds_up = true},
    {0},
};
/* clang-format on */
