#include "options/settings.h"

#include <math.h>

#include "base/parallel.h"

const char *const FORMAT_NAMES[] = {"text", "csv", "cdf", "netcdf", NULL};
const char *const SPLIT_NAMES[] = {"none", "season", "kp", "f107", NULL};

settings default_settings(void) {
    const range open = {NAN, NAN};
    settings s = {.method = method_of_the_paper(),
                  .formats = FORMAT_TEXT,
                  .figures.to_us = US_PER_DAY,
                  .fetch = {.retries = 4, .stall_s = 90},
                  .select = {.local_time_h = open,
                             .kp = open,
                             .f107_sfu = open,
                             .thresholds = {[QUANTITY_RODI] = 1e4,
                                            [QUANTITY_ROTEI] = 100,
                                            [QUANTITY_ROTI] = 0.05,
                                            [QUANTITY_NE] = 5e5,
                                            [QUANTITY_TE] = 3000,
                                            [QUANTITY_TEC] = 30}},
                  .min_count = 10,
                  .shard_count = 1,
                  .threads = available_cores()};
    for (quantity q = 0; q < QUANTITY_COUNT; q++)
        s.figures.ranges[q] = open;
    return s;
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

json_t *describe_method(const settings *s, const char *igrf_name) {
    const method *m = &s->method;
    return json_pack(
        "{sf so ss sf so so so so ss? ss}", "window_s", m->window_s, "tec_window_s",
        json_from_number(m->tec_window_s), "tec", TEC_KIND_NAMES[m->tec], "shell_height_km",
        m->look.shell_height_km, "min_elevation_deg", json_from_number(m->min_elevation_deg),
        "lp_flags", describe_flags(m->good_flags[FLAG_LP]), "ne_flags",
        describe_flags(m->good_flags[FLAG_NE]), "te_flags", describe_flags(m->good_flags[FLAG_TE]),
        "compat", s->titipy ? "titipy" : NULL, "igrf", igrf_name);
}

json_t *describe_range(range r) {
    return isnan(r.low) ? json_null() : json_pack("[ff]", r.low, r.high);
}

void describe_outputs(const settings *s, json_t *into) {
    const figure_style *f = &s->figures;
    json_t *formats = json_array(), *ranges = json_object();
    for (unsigned i = 0; FORMAT_NAMES[i]; i++)
        if (s->formats & 1U << i)
            json_array_append_new(formats, json_string(FORMAT_NAMES[i]));
    for (quantity q = 0; q < QUANTITY_COUNT; q++)
        if (!isnan(f->ranges[q].low))
            json_object_set_new(ranges, QUANTITY_NAMES[q], describe_range(f->ranges[q]));
    json_object_update_new(into,
                           json_pack("{so ss ss ss so s[ff]}", "format", formats, "figures",
                                     FIGURE_CHOICE_NAMES[f->which], "figure_format",
                                     FIGURE_FORMAT_NAMES[f->format], "colormap",
                                     COLORMAP_NAMES[f->colours], "ranges", ranges, "time_series_s",
                                     seconds_of(f->from_us), seconds_of(f->to_us)));
}
