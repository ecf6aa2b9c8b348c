#include "events/runs.h"

#include "geo/earth.h"

#define JITTER_STEPS 0.1

void track_findings_free(track_findings *found) {
    event_list_free(&found->events);
    period_list_free(&found->runs);
}

bool step_suits_kind(cadence step, const event_kind *kind, const measure_settings *m) {
    return !kind->on_track || window_fits(kind->on_track->shortest_window_s(m), step);
}

double local_time_h(const track *along, size_t row) {
    int64_t unix_us = along->unix_us[row];
    double ut_h = (double)(unix_us - day_of_time(unix_us) * US_PER_DAY) / (double)US_PER_HOUR;
    return wrap(ut_h + along->values[TRACK_LON][row] / 15, 24);
}

void place_event(event *e, const track *along, size_t row) {
    e->peak_us = along->unix_us[row];
    e->lat_deg = along->values[TRACK_LAT][row];
    e->lon_deg = along->values[TRACK_LON][row];
    e->height_km = along->values[TRACK_RADIUS][row] / 1e3 - EARTH_RADIUS_KM;
    e->qd_lat_deg = along->values[TRACK_QD_LAT][row];
    e->mlt_h = along->values[TRACK_MLT][row];
    e->lt_h = local_time_h(along, row);
}

static row_span run_from(const track *along, const double *mark, size_t first, double joining_s) {
    size_t last = first;
    for (size_t row = first + 1; row < along->count; row++) {
        if (seconds_of(along->unix_us[row] - along->unix_us[last]) > joining_s)
            break;
        last = mark[row] == 1 ? row : last;
    }
    return (row_span){first, last + 1};
}

static size_t row_of_greatest(const double *size, row_span rows) {
    size_t peak = rows.first;
    for (size_t row = rows.first; row < rows.end; row++)
        if (size[row] > size[peak] || isnan(size[peak]))
            peak = row;
    return peak;
}

static bool weigh_run(const event_kind *kind, const ruled_track *ruled, const measure_settings *m,
                      verdicts of_rows, row_span rows, track_findings *found, failure *why) {
    const track *along = &ruled->along;
    size_t last = rows.end - 1, peak = row_of_greatest(of_rows.size, rows);
    event run = blank_event(kind, along->unix_us[rows.first], along->unix_us[last]);
    place_event(&run, along, peak);
    run.size = of_rows.size[peak];
    run.length_km = ruled->distance_km[last] - ruled->distance_km[rows.first];
    bool is_event = kind->on_track->qualifies(&run, of_rows.change_cm3[peak], m);
    for (size_t row = rows.first; row < rows.end; row++)
        if (!isnan(of_rows.mark[row]))
            of_rows.mark[row] = is_event ? 1 : 0;
    return LIST_ADD(&found->runs, ((period){run.start_us, run.end_us}), why) &&
           (!is_event || LIST_ADD(&found->events, run, why));
}

bool search_track(const event_kind *kind, const ruled_track *ruled, const measure_settings *m,
                  double *mark, track_findings *found, failure *why) {
    const track *along = &ruled->along;
    OWNED double *size = allocate(along->count, sizeof *size, why);
    OWNED double *change_cm3 = allocate(along->count, sizeof *change_cm3, why);
    verdicts of_rows = {mark, size, change_cm3};
    if (!size || !change_cm3 || !kind->on_track->judge(ruled, m, of_rows, why))
        return false;
    double joining_s = kind->on_track->joining_s(m, JITTER_STEPS * step_s_of(along->step));
    for (size_t row = 0; row < along->count; row++) {
        if (mark[row] != 1)
            continue;
        row_span run = run_from(along, mark, row, joining_s);
        if (!weigh_run(kind, ruled, m, of_rows, run, found, why))
            return false;
        row = run.end - 1;
    }
    return true;
}
