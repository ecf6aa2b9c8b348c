#include "derive/measure_settings.h"

#include "base/text.h"

const measure_settings USUAL_MEASURES = {
    .background_window_s = 275,
    .background_percentile = 35,
    .foreground_window_s = 3,
    .residual_window_s = {10, 20, 40},
    .gradient_window_s = {2, 6, 13},
    .rms_window_s = 10,
    .severity_window_s = 10,
    .scaling_window_s = 300,
    .shortest_lag_s = 1,
    .longest_lag_s = 40,
    .link_elevation_deg = 30,
    .patch_latitude_deg = 77,
    .patch_ratio = 2,
    .patch_joining_s = 2,
    .patch_length_km = 100,
    .bubble_latitude_deg = 35,
    .bubble_local_time_h = {18, 6},
    .bubble_rms_cm3 = 1e4,
    .bubble_joining_s = 30,
    .bubble_depth = 0.2,
    .bubble_envelope_s = 60,
    .gap_steps = 1.5,
    .gap_longest_s = 1200,
    .gap_margin_deg = 5,
    .around_event_s = 30,
};

/* A setting is recorded under its field's name: one number, or a list. */
typedef struct {
    const char *key;
    size_t offset, count;
    double highest;
    const char *groups[3]; /* up to NULL */
} recorded_setting;

#define FIELD(name) #name, offsetof(measure_settings, name)

static const recorded_setting RECORDED_SETTINGS[] = {
    {FIELD(background_window_s), 1, 86400, {"structure", "events"}},
    {FIELD(background_percentile), 1, 100, {"structure", "events"}},
    {FIELD(foreground_window_s), 1, 86400, {"structure", "events"}},
    {FIELD(residual_window_s), STRUCTURE_SCALES, 86400, {"structure"}},
    {FIELD(gradient_window_s), STRUCTURE_SCALES, 86400, {"structure"}},
    {FIELD(rms_window_s), 1, 86400, {"structure", "events"}},
    {FIELD(severity_window_s), 1, 86400, {"structure"}},
    {FIELD(scaling_window_s), 1, 86400, {"scaling"}},
    {FIELD(shortest_lag_s), 1, 86400, {"scaling"}},
    {FIELD(longest_lag_s), 1, 86400, {"scaling"}},
    {FIELD(link_elevation_deg), 1, 90, {"links"}},
    {FIELD(patch_latitude_deg), 1, 90, {"events"}},
    {FIELD(patch_ratio), 1, 1000, {"events"}},
    {FIELD(patch_joining_s), 1, 3600, {"events"}},
    {FIELD(patch_length_km), 1, 1e5, {"events"}},
    {FIELD(bubble_latitude_deg), 1, 90, {"events"}},
    {FIELD(bubble_local_time_h), 2, 24, {"events"}},
    {FIELD(bubble_rms_cm3), 1, 1e9, {"events"}},
    {FIELD(bubble_joining_s), 1, 3600, {"events"}},
    {FIELD(bubble_depth), 1, 1, {"events"}},
    {FIELD(bubble_envelope_s), 1, 3600, {"events"}},
    {FIELD(gap_steps), 1, 1000, {"events"}},
    {FIELD(gap_longest_s), 1, 86400, {"events"}},
    {FIELD(gap_margin_deg), 1, 90, {"events"}},
    {FIELD(around_event_s), 1, 3600, {"events"}},
};

static const double *values_in(const measure_settings *m, const recorded_setting *setting) {
    return (const double *)((const char *)m + setting->offset);
}

static void describe_setting(const measure_settings *m, const recorded_setting *setting,
                             json_t *described) {
    JSON *list = json_array();
    for (size_t k = 0; k < setting->count; k++)
        json_array_append_new(list, json_real(values_in(m, setting)[k]));
    json_object_set(described, setting->key, setting->count > 1 ? list : json_array_get(list, 0));
}

void describe_measures(const measure_settings *m, const char *group, json_t *described) {
    for (size_t i = 0; i < COUNT_OF(RECORDED_SETTINGS); i++)
        if (text_choice(group, RECORDED_SETTINGS[i].groups) >= 0)
            describe_setting(m, &RECORDED_SETTINGS[i], described);
}

void describe_unusual_measures(const measure_settings *m, json_t *described) {
    for (size_t i = 0; i < COUNT_OF(RECORDED_SETTINGS); i++) {
        const recorded_setting *setting = &RECORDED_SETTINGS[i];
        for (size_t k = 0; k < setting->count; k++)
            if (values_in(m, setting)[k] != values_in(&USUAL_MEASURES, setting)[k])
                describe_setting(m, setting, described);
    }
}

static bool read_setting(const json_t *given, const recorded_setting *setting, double *values) {
    for (size_t k = 0; k < setting->count; k++) {
        const json_t *number = setting->count > 1 ? json_array_get(given, k) : given;
        values[k] = json_number_value(number);
        if (!json_is_number(number) || values[k] < 0 || values[k] > setting->highest)
            return false;
    }
    return true;
}

bool read_measures(const json_t *described, const char *group, measure_settings *m, failure *why) {
    *m = USUAL_MEASURES;
    for (size_t i = 0; i < COUNT_OF(RECORDED_SETTINGS); i++) {
        const recorded_setting *setting = &RECORDED_SETTINGS[i];
        if (text_choice(group, setting->groups) >= 0 &&
            !read_setting(json_object_get(described, setting->key), setting,
                          (double *)((char *)m + setting->offset)))
            return FAIL_INPUT(why, "the setting %s is missing or out of range", setting->key);
    }
    return true;
}
