#include "climate/selection.h"

#include <string.h>

#include "base/text.h"
#include "base/vector_math.h"

const char *const SPLIT_NAMES[] = {[SPLIT_NONE] = "none",
                                   [SPLIT_SEASON] = "season",
                                   [SPLIT_KP] = "kp",
                                   [SPLIT_F107] = "f107",
                                   [SPLIT_BY] = "imf-by",
                                   [SPLIT_BZ] = "imf-bz",
                                   NULL};

/* One of the selection's ranges. */
typedef struct {
    const char *key; /* in the description */
    size_t offset;
    const char *label, *unit;
    const driver *of; /* NULL for a place */
    double rounding;  /* Kp comes in thirds, which the file and the user both round */
    bool always_described;
} condition;

#define IN(member) offsetof(selection, member)
static const condition CONDITIONS[] = {
    {"local_time_h", IN(local_time_h), "LT", "", .always_described = true},
    {"kp", IN(kp), "Kp", "", &DRIVER_KP, .rounding = 0.045, .always_described = true},
    {"f107", IN(f107_sfu), "F10.7", "", &DRIVER_F107, .rounding = 0.045, .always_described = true},
    {"lat_deg", IN(lat_deg), "latitude", "\u00B0"},
    {"qd_lat_deg", IN(qd_lat_deg), "QD latitude", "\u00B0"},
    {"abs_qd_lat_deg", IN(abs_qd_lat_deg), "|QD latitude|", "\u00B0"},
    {"dst_nt", IN(dst_nt), "Dst", " nT", &DRIVER_DST},
    {"ae_nt", IN(ae_nt), "AE", " nT", &DRIVER_AE},
    {"imf_by_nt", IN(by_nt), "IMF By", " nT", &DRIVER_BY},
    {"imf_bz_nt", IN(bz_nt), "IMF Bz", " nT", &DRIVER_BZ},
    {0},
};

static range range_of(const selection *s, const condition *c) {
    return *(const range *)((const char *)s + c->offset);
}

static bool is_set(range r) { return !isnan(r.low); }

/* A split by a driver. Its last class has no upper end. */
typedef struct {
    const driver *of;
    struct {
        double below;
        const char *name;
    } classes[MOST_GROUPS];
} driver_split;

static const driver_split DRIVER_SPLITS[] = {
    [SPLIT_NONE] = {0},
    [SPLIT_SEASON] = {0},
    [SPLIT_KP] = {&DRIVER_KP, {{1.9, "Kp<2"}, {3.9, "2<=Kp<4"}, {INFINITY, "Kp>=4"}}},
    [SPLIT_F107] = {&DRIVER_F107,
                    {{100, "F10.7<100"}, {150, "100<=F10.7<150"}, {INFINITY, "F10.7>=150"}}},
    [SPLIT_BY] = {&DRIVER_BY, {{0, "By<0"}, {INFINITY, "By>=0"}}},
    [SPLIT_BZ] = {&DRIVER_BZ, {{0, "Bz<0"}, {INFINITY, "Bz>=0"}}}};

selection default_selection(void) {
    selection s = {.min_count = 10};
    for (const condition *c = CONDITIONS; c->key; c++)
        *(range *)((char *)&s + c->offset) = (range){NAN, NAN};
    return s;
}

static month_set months_of(const selection *s) {
    return (s->months ? s->months : ALL_MONTHS) &
           (s->season_months ? s->season_months : ALL_MONTHS);
}

static bool is_counted(const selection *s, const char *name) {
    subject usual;
    for (size_t i = 0; i < s->of.count; i++)
        if (text_same(s->of.items[i].q.name.text, name))
            return true;
    return !s->of.count && find_subject(name, &usual) && !usual.event &&
           columns_include(usual.q.product->quantities, usual.q.column);
}

bool check_selection(const selection *s, failure *why) {
    if (!months_of(s))
        return FAIL_USAGE(why, "--month and --season have no month in common");
    for (size_t i = 0; i < s->thresholds.count; i++)
        if (!is_counted(s, s->thresholds.item[i].name.text))
            return FAIL_USAGE(why, "--threshold names %s, which is not counted; add it to --of",
                              s->thresholds.item[i].name.text);
    return true;
}

void want_drivers_of_selection(const selection *s, driver_request *asked) {
    for (const condition *c = CONDITIONS; c->key; c++)
        if (c->of && is_set(range_of(s, c)))
            want_driver(asked, c->of);
    if (DRIVER_SPLITS[s->by].of)
        want_driver(asked, DRIVER_SPLITS[s->by].of);
}

/* ---- The description ---- */

/* NULL past the last. */
static const char *name_of_group(split by, int group) {
    if (by == SPLIT_NONE)
        return group ? NULL : "all";
    if (by == SPLIT_SEASON)
        return group < SEASONS ? SEASON_TABLE[group].name : NULL;
    return group < MOST_GROUPS ? DRIVER_SPLITS[by].classes[group].name : NULL;
}

static void describe_threshold(const selection *s, const subject *counted, json_t *thresholds) {
    const range *chosen = range_named(&s->thresholds, counted->q.name.text);
    json_object_set_new(thresholds, counted->q.name.text,
                        json_from_number(chosen ? chosen->low : usual_threshold(counted)));
}

static bool describe_subjects(const selection *s, json_t *into, failure *why) {
    SCOPED(quantity_list) usual = {0};
    JSON *thresholds = json_object(), *others = json_object(), *names = json_array();
    if (!s->of.count && !add_usual_subjects(&usual, why))
        return false;
    for (size_t i = 0; i < usual.count; i++)
        describe_threshold(s, &(subject){usual.items[i]}, thresholds);
    for (size_t i = 0; i < s->of.count; i++) {
        describe_threshold(s, &s->of.items[i], thresholds);
        json_array_append_new(names, json_string(s->of.items[i].q.name.text));
    }
    for (size_t i = 0; i < s->thresholds.count; i++)
        if (!json_object_get(thresholds, s->thresholds.item[i].name.text))
            json_object_set_new(others, s->thresholds.item[i].name.text,
                                json_real(s->thresholds.item[i].ends.low));
    json_object_set(into, "thresholds", thresholds);
    if (json_object_size(others))
        json_object_set(into, "other_thresholds", others);
    if (s->of.count)
        json_object_set(into, "of", names);
    return true;
}

static void describe_grids(const chosen_grids *grids, json_t *into) {
    JSON *all = json_array();
    for (const axis_pair *g = grids->items; g < grids->items + grids->count; g++)
        json_array_append_new(
            all, json_pack("[ss]", format_axis(g->axes[0]).text, format_axis(g->axes[1]).text));
    if (grids->count)
        json_object_set(into, "grids", all);
}

bool describe_selection(const selection *s, json_t *into, failure *why) {
    json_t *groups = json_array(), *months = json_array();
    for (int month = 1; month <= 12; month++)
        if (months_of(s) & MONTH(month))
            json_array_append_new(months, json_integer(month));
    json_object_set_new(into, "months", months);
    for (const condition *c = CONDITIONS; c->key; c++)
        if (c->always_described || is_set(range_of(s, c)))
            json_object_set_new(into, c->key, describe_range(range_of(s, c)));
    for (int group = 0; name_of_group(s->by, group); group++)
        json_array_append_new(groups, json_string(name_of_group(s->by, group)));
    json_object_set_new(into, "by", json_string(SPLIT_NAMES[s->by]));
    json_object_set_new(into, "groups", groups);
    json_object_set_new(into, "include_10s", json_boolean(s->with_slow_roti));
    describe_grids(&s->grids, into);
    return describe_subjects(s, into, why);
}

static void word_condition(const condition *c, const json_t *ends, buffer *out) {
    double low = json_number_value(json_array_get(ends, 0));
    double high = json_number_value(json_array_get(ends, 1));
    buffer_printf(out, "%s%s ", out->size ? ", " : "", c->label);
    if (low <= -DRIVER_LIMIT)
        buffer_printf(out, "<= %g%s", high, c->unit);
    else if (high >= DRIVER_LIMIT)
        buffer_printf(out, ">= %g%s", low, c->unit);
    else
        buffer_printf(out, "%g%s%g%s", low, low < 0 ? " to " : "\u2013", high, c->unit);
}

void word_selection(const json_t *described, buffer *out) {
    const json_t *months = json_object_get(described, "months");
    if (json_array_size(months) < 12) {
        buffer_printf(out, "%smonths", out->size ? ", " : "");
        for (size_t i = 0; i < json_array_size(months); i++)
            buffer_printf(out, " %g", json_number_value(json_array_get(months, i)));
    }
    for (const condition *c = CONDITIONS; c->key; c++)
        if (json_is_array(json_object_get(described, c->key)))
            word_condition(c, json_object_get(described, c->key), out);
}

/* ---- Sorting ---- */

static uint8_t season_of(month_set month) {
    uint8_t group = 0;
    while (!(SEASON_TABLE[group].months & month))
        group++;
    return group;
}

static uint8_t class_of(double value, const driver_split *by) {
    uint8_t group = 0;
    while (value >= by->classes[group].below)
        group++;
    return group;
}

static bool meets_conditions(const selection *s, const drivers *known, int64_t unix_us) {
    for (const condition *c = CONDITIONS; c->key; c++) {
        range r = range_of(s, c);
        if (!c->of || !is_set(r))
            continue;
        double value = driver_at(known, c->of, unix_us);
        if (value < r.low - c->rounding || value > r.high + c->rounding)
            return false;
    }
    return true;
}

static const driver *first_lacking(const driver_request *needed, const drivers *known,
                                   int64_t unix_us) {
    for (size_t i = 0; i < needed->count; i++)
        if (isnan(driver_at(known, needed->wanted[i], unix_us)))
            return needed->wanted[i];
    return NULL;
}

day_groups group_day(const selection *s, const drivers *known, int day) {
    const driver_split *by = &DRIVER_SPLITS[s->by];
    month_set month = MONTH(date_of_day(day).month);
    driver_request needed = {0};
    day_groups result = {0};
    want_drivers_of_selection(s, &needed);
    memset(result.group, LEFT_OUT, sizeof result.group);
    for (int hour = 0; (months_of(s) & month) && hour < HOURS_A_DAY; hour++) {
        int64_t unix_us = day * US_PER_DAY + hour * US_PER_HOUR;
        const driver *lacking = first_lacking(&needed, known, unix_us);
        if (lacking) {
            result.lacking = lacking;
        } else if (meets_conditions(s, known, unix_us)) {
            result.any = true;
            result.group[hour] = s->by == SPLIT_SEASON ? season_of(month) : 0;
            if (by->of)
                result.group[hour] = class_of(driver_at(known, by->of, unix_us), by);
        }
    }
    return result;
}

stamp spell_groups(const selection *s, const day_groups *groups) {
    stamp signs = {{0}};
    driver_request needed = {0};
    want_drivers_of_selection(s, &needed);
    for (int hour = 0; needed.count && hour < HOURS_A_DAY; hour++)
        signs.text[hour] =
            (char)(groups->group[hour] == LEFT_OUT ? '-' : '0' + groups->group[hour]);
    return signs;
}

static bool is_within(double value, range r) { return value >= r.low && value <= r.high; }

void leave_out_by_place(const selection *s, const double *const place[PLACE_PARTS], size_t count,
                        uint8_t *group) {
    range hours = s->local_time_h;
    double span_h = hours.high - hours.low + (hours.high < hours.low ? 24 : 0);
    for (size_t i = 0; is_set(hours) && i < count; i++)
        if (!(wrap(place[PLACE_LT][i] - hours.low, 24) < span_h))
            group[i] = LEFT_OUT;
    for (size_t i = 0; is_set(s->lat_deg) && i < count; i++)
        if (!is_within(place[PLACE_LAT][i], s->lat_deg))
            group[i] = LEFT_OUT;
    for (size_t i = 0; is_set(s->qd_lat_deg) && i < count; i++)
        if (!is_within(place[PLACE_QD_LAT][i], s->qd_lat_deg))
            group[i] = LEFT_OUT;
    for (size_t i = 0; is_set(s->abs_qd_lat_deg) && i < count; i++)
        if (!is_within(fabs(place[PLACE_QD_LAT][i]), s->abs_qd_lat_deg))
            group[i] = LEFT_OUT;
}
