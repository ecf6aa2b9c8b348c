#include "derive/method.h"

#include <math.h>

const char *const TEC_KIND_NAMES[] = {"abs-slant", "abs-vertical", "rel-slant", NULL};

method method_of_the_paper(void) {
    return (method){.window_s = 10,
                    .tec_window_s = NAN,
                    .tec = TEC_ABS_SLANT,
                    .look = {.shell_height_km = 400},
                    .min_elevation_deg = NAN,
                    .rule = WINDOW_PAPER};
}

void method_follow_titipy(method *m) {
    for (flag_kind f = 0; f < FLAG_COUNT; f++)
        m->good_flags[f] = m->good_flags[f] ? m->good_flags[f] : PAPER_FLAGS[f];
    m->whole_numbers = true;            /* Ne and Te are cut to whole numbers first */
    m->rule = WINDOW_TITIPY;            /* one rate fewer, and rows counted instead of rates */
    m->look.geocentric_vertical = true; /* not that of WGS84 */
    m->arcsine_longitude = true;        /* pierce points cannot cross the pole */
    m->geodetic_mix_up = true;          /* geocentric positions are taken as geodetic */
    m->clipped_bin_means = true;
    m->keep_raw_columns = true;
}

field_set method_fields(const method *m, product kind) {
    if (m->only_binned && kind == PRODUCT_TEC)
        return FIELD_BIT(FIELD_PRN) | FIELD_BIT(FIELD_GPS_POSITION) |
               FIELD_BIT(FIELD_LEO_POSITION) | FIELD_BIT(FIELD_ABS_STEC + m->tec);
    return m->keep_raw_columns ? ~(field_set)0 : ~FIELD_BIT(FIELD_ELEVATION);
}
