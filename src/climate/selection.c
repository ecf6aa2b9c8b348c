#include "climate/selection.h"

#include "base/vector_math.h"
#include "table/places.h"

const char *const SPLIT_NAMES[] = {"none", "season", "kp", "f107", NULL};

selection default_selection(void) {
    const range open = {NAN, NAN};
    return (selection){.local_time_h = open, .kp = open, .f107_sfu = open, .min_count = 10};
}

typedef struct {
    double below;
    const char *name;
} activity_class;

enum { CLASSES = 3 };
static const activity_class KP_CLASSES[CLASSES] = {
    {1.9, "Kp<2"}, {3.9, "2<=Kp<4"}, {INFINITY, "Kp>=4"}};
static const activity_class F107_CLASSES[CLASSES] = {
    {100, "F10.7<100"}, {150, "100<=F10.7<150"}, {INFINITY, "F10.7>=150"}};

/* Kp comes in thirds, which the file and the user both round. */
#define ROUNDING 0.045

static bool needs_kp(const selection *s) { return !isnan(s->kp.low) || s->by == SPLIT_KP; }
static bool needs_f107(const selection *s) {
    return !isnan(s->f107_sfu.low) || s->by == SPLIT_F107;
}
bool needs_activity(const selection *s) { return needs_kp(s) || needs_f107(s); }

void describe_selection(const selection *s, const quantity_list *quantities, json_t *into) {
    json_t *groups = json_array(), *months = json_array(), *thresholds = json_object();
    for (int i = 0; i < (s->by == SPLIT_NONE ? 1 : s->by == SPLIT_SEASON ? SEASONS : CLASSES); i++)
        json_array_append_new(groups, json_string(s->by == SPLIT_NONE     ? "all"
                                                  : s->by == SPLIT_SEASON ? SEASON_TABLE[i].name
                                                  : s->by == SPLIT_KP     ? KP_CLASSES[i].name
                                                                          : F107_CLASSES[i].name));
    for (int month = 0; month < 12; month++)
        if (!s->months || s->months & 1U << month)
            json_array_append_new(months, json_integer(month + 1));
    for (const quantity *q = quantities->items; q < quantities->items + quantities->count; q++) {
        const range *chosen = range_named(&s->thresholds, q->name.text);
        json_object_set_new(thresholds, q->name.text,
                            json_real(chosen ? chosen->low : q->column->threshold));
    }
    json_object_update_new(
        into, json_pack("{so so so so ss so sb so}", "months", months, "local_time_h",
                        describe_range(s->local_time_h), "kp", describe_range(s->kp), "f107",
                        describe_range(s->f107_sfu), "by", SPLIT_NAMES[s->by], "groups", groups,
                        "include_10s", s->with_slow_roti, "thresholds", thresholds));
}

static bool is_within(double value, range r) {
    return isnan(r.low) || (value >= r.low - ROUNDING && value <= r.high + ROUNDING);
}

static uint8_t class_of(double value, const activity_class *classes) {
    uint8_t i = 0;
    while (value >= classes[i].below)
        i++;
    return i;
}

day_groups group_day(const selection *s, const activity *a, int day) {
    const day_activity *today = activity_of_day(a, day);
    unsigned month = 1U << (date_of_day(day).month - 1);
    uint8_t season_index = 0;
    while (!(SEASON_TABLE[season_index].months & month))
        season_index++;
    day_groups result = {0};
    for (int i = 0; i < KP_PER_DAY; i++) {
        double kp = today ? today->kp[i] : NAN, f107 = today ? today->f107_sfu : NAN;
        result.group[i] = LEFT_OUT;
        if (s->months && !(s->months & month))
            continue;
        if ((needs_kp(s) && isnan(kp)) || (needs_f107(s) && isnan(f107))) {
            result.lacks_activity = true;
        } else if (is_within(kp, s->kp) && is_within(f107, s->f107_sfu)) {
            const uint8_t by[] = {0, season_index, class_of(kp, KP_CLASSES),
                                  class_of(f107, F107_CLASSES)};
            result.group[i] = by[s->by];
            result.any = true;
        }
    }
    return result;
}

uint8_t *group_rows(const selection *s, const day_groups *groups, const table *t, failure *why) {
    uint8_t *group = allocate(t->rows, 1, why);
    const double *lon_deg = places_of(t).lon_deg;
    range hours = s->local_time_h;
    double span_h = hours.high - hours.low + (hours.high < hours.low ? 24 : 0);
    for (size_t i = 0; group && i < t->rows; i++) {
        int64_t us = time_of_row(t, i) - t->day * US_PER_DAY;
        bool in_hours = isnan(span_h) ||
                        wrap((double)us / US_PER_HOUR + lon_deg[i] / 15 - hours.low, 24) < span_h;
        group[i] = in_hours ? groups->group[us / (US_PER_DAY / KP_PER_DAY)] : LEFT_OUT;
    }
    return group;
}
