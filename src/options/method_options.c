#include "options/option_parsers.h"

#define METHOD "Method", COMPUTING

/* clang-format off */
const option METHOD_OPTIONS[] = {
    {"window", "S", "width of the sliding window in seconds (10; ten steps of slower data)",
     METHOD, parse_real, AT(method.window_s), 1, 86400},
    {"tec-window", "S", "the same for TEC (--window; ten times that on 10 s data)",
     METHOD, parse_real, AT(method.tec_window_s), 2, 86400},
    {"tec", "abs-slant|abs-vertical|rel-slant", "the TEC behind ROTI; also 1, 2, 3",
     METHOD, parse_tec_kind, AT(method.tec), .choices = TEC_KIND_NAMES},
    {"shell-height", "KM", "height of the pierce points above the satellite (400)",
     METHOD, parse_real, AT(method.look.shell_height_km), 0, 10000},
    {"min-elevation", "DEG", "reject TEC from lower GPS satellites (none; 20 for RINEX)",
     METHOD, parse_real, AT(method.min_elevation_deg), -90, 90},
    {"reject-steps", NULL, "leave out the rates of lone steps in TEC, which may be cycle slips",
     METHOD, parse_switch, AT(method.reject_steps)},
    {"step-size", "TECU", "the least size of a lone step (0.5)",
     METHOD, parse_real, AT(method.step_tecu), 0.001, 1000},
    {"step-ratio", "N", "how many times farther out than its neighbours it must lie (10)",
     METHOD, parse_real, AT(method.step_ratio), 1, 1e6},
    {"lp-flags", "CODES", "the good values of Flags_LP, or any (by baseline)",
     METHOD, parse_flags, AT(method.flags.probes)},
    {"ne-flags", "CODES", "the same for the density's flag",
     METHOD, parse_flags, AT(method.flags.density)},
    {"te-flags", "CODES", "the same for the temperature's flag",
     METHOD, parse_flags, AT(method.flags.temperature)},
    {"igrf", "FILE", "a newer IGRF table than the built-in IGRF-14",
     METHOD, parse_text, AT(igrf_file)},
    {"compat", "titipy", "give TITIPy's numbers, files and colours",
     "Method", DRAWING, parse_compat, AT(method.titipy)},
    {"params", "FILE", "TITIPy's settings file (TITIPy_input_parameters.txt)",
     METHOD, parse_text, AT(params_file)},
    {0},
};
/* clang-format on */
