#include "derive/method.h"

#include <math.h>

const char *const TEC_KIND_NAMES[] = {[TEC_ABS_SLANT] = "abs-slant",
                                      [TEC_ABS_VERTICAL] = "abs-vertical",
                                      [TEC_REL_SLANT] = "rel-slant",
                                      NULL};

method method_of_the_paper(void) {
    return (method){.window_s = 10,
                    .tec_window_s = NAN,
                    .tec = TEC_ABS_SLANT,
                    .look = {.shell_height_km = 400},
                    .min_elevation_deg = NAN,
                    .step_tecu = 0.5,
                    .step_ratio = 10,
                    .measures = USUAL_MEASURES,
                    .rule = WINDOW_PAPER};
}

void method_follow_titipy(method *m) {
    screening *flags = &m->flags;
    m->titipy = true;
    flags->probes = flags->probes ? flags->probes : PAPER_PROBE_FLAGS;
    flags->density = flags->density ? flags->density : PAPER_DENSITY_FLAGS;
    flags->temperature = flags->temperature ? flags->temperature : PAPER_TEMPERATURE_FLAGS;
    flags->whole_numbers = true;        /* Ne and Te are cut to whole numbers first */
    m->rule = WINDOW_TITIPY;            /* one rate fewer, and rows counted instead of rates */
    m->look.geocentric_vertical = true; /* not that of WGS84 */
    m->arcsine_longitude = true;        /* pierce points cannot cross the pole */
    m->geodetic_mix_up = true;          /* geocentric positions are taken as geodetic */
    m->clipped_bin_means = true;
}

const column *column_of_tec(tec_kind kind) {
    static const column *const KINDS[] = {[TEC_ABS_SLANT] = &COLUMN_ABS_STEC,
                                          [TEC_ABS_VERTICAL] = &COLUMN_ABS_VTEC,
                                          [TEC_REL_SLANT] = &COLUMN_REL_STEC};
    return KINDS[kind];
}

const column *tec_of_product(const method *m, const product *p) {
    return p->only_tec ? p->only_tec : column_of_tec(m->tec);
}

static json_t *describe_flags(flag_codes codes) {
    if (!codes || codes == ANY_FLAG)
        return json_string(codes ? "any" : "by baseline");
    json_t *list = json_array();
    for (int code = 0; code < 64; code++)
        if (codes & FLAG_CODE(code))
            json_array_append_new(list, json_integer(code));
    return list;
}

json_t *describe_method(const method *m, const char *igrf_name) {
    json_t *all = json_object();
    json_object_set_new(all, "window_s", json_real(m->window_s));
    json_object_set_new(all, "tec_window_s", json_from_number(m->tec_window_s));
    json_object_set_new(all, "tec", json_string(TEC_KIND_NAMES[m->tec]));
    json_object_set_new(all, "shell_height_km", json_real(m->look.shell_height_km));
    json_object_set_new(all, "min_elevation_deg", json_from_number(m->min_elevation_deg));
    json_object_set_new(all, "lp_flags", describe_flags(m->flags.probes));
    json_object_set_new(all, "ne_flags", describe_flags(m->flags.density));
    json_object_set_new(all, "te_flags", describe_flags(m->flags.temperature));
    json_object_set_new(all, "compat", m->titipy ? json_string("titipy") : json_null());
    json_object_set_new(all, "igrf", json_string(igrf_name));
    /* Left out at their defaults, so that records and shards without them still compare equal. */
    method paper = method_of_the_paper();
    if (m->reject_steps || m->step_tecu != paper.step_tecu || m->step_ratio != paper.step_ratio)
        json_object_set_new(all, "lone_steps",
                            json_pack("{sb sf sf}", "reject", m->reject_steps, "size_tecu",
                                      m->step_tecu, "ratio", m->step_ratio));
    describe_unusual_measures(&m->measures, all);
    return all;
}
