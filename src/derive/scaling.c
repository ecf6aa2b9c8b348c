#include "derive/scaling.h"

#include "derive/track.h"
#include "index/structure_function.h"

const column COLUMN_GAMMA1 = {"gamma1",
                              &UNIT_NONE,
                              4,
                              "Scaling exponent of the density's first-order structure function",
                              .title = "Scaling exponent gamma1",
                              .scale = {0, 1}};
const column COLUMN_GAMMA2 = {"gamma2",
                              &UNIT_NONE,
                              4,
                              "Scaling exponent of the density's second-order structure function",
                              .title = "Scaling exponent gamma2",
                              .scale = {0, 2}};
const column COLUMN_INTERMITTENCY = {
    "intermittency",          &UNIT_NONE,       4, "Twice gamma1, less gamma2",
    .title = "Intermittency", .scale = {0, 0.5}};

static bool scale_track(const derive_context *with, const table *t, const track *along,
                        const lag_set *lags, failure *why) {
    OWNED int64_t *slot = allocate(along->count, sizeof *slot, why);
    OWNED double *gamma1 = allocate(along->count, sizeof *gamma1, why);
    OWNED double *gamma2 = allocate(along->count, sizeof *gamma2, why);
    if (!slot || !gamma1 || !gamma2)
        return false;
    place_samples(along->unix_us, along->count, along->step, slot);
    placed_series density = {slot, along->values[TRACK_DENSITY], along->count};
    if (!scaling_exponents(density, lags, gamma1, gamma2, with->workers, why))
        return false;
    double *first = table_values(t, &COLUMN_GAMMA1), *second = table_values(t, &COLUMN_GAMMA2);
    double *intermittency = table_values(t, &COLUMN_INTERMITTENCY);
    for (size_t i = 0, row = along->first_epoch; i < along->count; i++, row++) {
        if (first)
            first[row] = gamma1[i];
        if (second)
            second[row] = gamma2[i];
        if (intermittency)
            intermittency[row] = 2 * gamma1[i] - gamma2[i];
    }
    return true;
}

static bool derive_scaling(const derive_context *with, table *t, failure *why) {
    const measure_settings *m = &with->method->measures;
    for (size_t which = 0; which < t->cadences.count; which++) {
        track along = track_of_cadence(t, which);
        lag_set lags;
        failure unsuitable;
        if (choose_lags(m->shortest_lag_s, m->longest_lag_s, m->scaling_window_s, along.step, &lags,
                        &unsuitable)) {
            if (along.count && !scale_track(with, t, &along, &lags, why))
                return false;
            continue;
        }
        notice(&t->notes, IONTURB_MESSAGE_NOTICE, "the scaling exponents are missing: %s",
               unsuitable.message);
        for (column_array given = with->row->gives; *given; given++)
            leave_missing(table_values(t, *given), &along);
    }
    return true;
}

const derivation DERIVE_SCALING = {
    .stage = "scaling",
    .needs = COLUMNS(&COLUMN_NE),
    .gives = COLUMNS(&COLUMN_GAMMA1, &COLUMN_GAMMA2, &COLUMN_INTERMITTENCY),
    .compute = derive_scaling,
    .group = "scaling"};
