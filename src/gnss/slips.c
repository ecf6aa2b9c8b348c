/* A slip moves the wide lane by whole cycles, and turbulence does not move it (Blewitt 1990). But
 * the codes make it noisy, by an amount that depends on the receiver and the elevation.
 *
 * So at each interval we compare the wide lane's means over the samples before and after, first
 * over one sample each and then over ever more. The noise of that jump is measured in the data, for
 * each width and band of elevation. A jump well above the noise cuts the arc. Less is asked of it
 * where the phases' TEC steps the same way, which also pins the slip to its interval. */
#include "gnss/slips.h"

#include <math.h>
#include <string.h>

#include "gnss/signals.h"
#include "index/quantile.h"

static const size_t WIDTHS[] = {1, 2, 4, 8, 16, 32};

typedef struct {
    double cycles, sigmas;
} least_jump;

static const least_jump WITH_TEC_STEP = {0.5, 3.5}, ALONE = {0.7, 6};
/* Half of what one cycle on L1 makes. One on L2 makes 2.32 TECU. */
#define LEAST_TEC_STEP_TECU 0.9
/* A normal distribution's sigma, from the median of its absolute values. */
#define SIGMA_PER_MEDIAN 1.4826
/* Assumed for a file too short to tell. */
#define USUAL_NOISE_CYCLES 0.25
#define BAND_DEG 5.0

enum {
    BANDS = 18,
    JUMPS_SAMPLED = 20000,
    JUMPS_WANTED_IN_A_BAND = 200,
    JUMPS_THAT_TELL_NOISE = 20,
    /* So few samples between two slips are a receiver that has not yet found its lock. */
    FEWEST_BETWEEN_SLIPS = 5
};

/* Of the interval that ends at a sample. */
typedef struct {
    double wide_lane_cycles;         /* the sample's, cleaned */
    double tec_step_tecu;            /* beyond the trend of its neighbours */
    double jump_cycles;              /* NaN if either side has no codes */
    double noise_factor;             /* above 1 where a side has fewer samples than the width */
    double sum_before, count_before; /* of the wide lane since the arc began */
    double merit;                    /* 0: no slip */
    bool with_tec_step;
} interval;

typedef struct {
    link_sample *samples;
    interval *at;
    size_t count;
    double noise_cycles[BANDS];
} search;

static size_t band_of(const link_sample *s) {
    return (size_t)CLAMP(s->elevation_deg / BAND_DEG, 0, BANDS - 1);
}

static double tec_change(const search *s, size_t k) {
    return s->samples[k].phase_tec_tecu - s->samples[k - 1].phase_tec_tecu;
}

/* The trend is the median of two changes on either side: of up to four numbers, that is their mean
 * without the lowest and the highest. */
static void find_tec_steps(search *s, size_t first, size_t end) {
    for (size_t k = first + 1; k < end; k++) {
        double sum = 0, count = 0, lowest = INFINITY, highest = -INFINITY;
        for (size_t i = MAX(k, first + 3) - 2; i <= k + 2 && i < end; i++)
            if (i != k) {
                sum += tec_change(s, i);
                count++;
                lowest = MIN(lowest, tec_change(s, i));
                highest = MAX(highest, tec_change(s, i));
            }
        double trend = count > 2 ? (sum - lowest - highest) / (count - 2) : sum / MAX(count, 1);
        s->at[k].tec_step_tecu = tec_change(s, k) - trend;
    }
}

static void undo_clock_resets(search *s, size_t first, size_t end) {
    double resets_cycles = 0, previous = NAN;
    for (size_t k = first; k < end; k++) {
        double cycles = s->samples[k].wide_lane_cycles, change = cycles - previous;
        if (fabs(change) > WIDE_LANE_CYCLES_PER_MILLISECOND / 2) {
            double rest = remainder(change, WIDE_LANE_CYCLES_PER_MILLISECOND);
            resets_cycles += fabs(rest) < 100 ? change - rest : 0;
        }
        s->at[k].wide_lane_cycles = cycles - resets_cycles;
        previous = isnan(cycles) ? previous : cycles;
    }
}

/* A wide lane that leaps and comes straight back, while the phases go on, is a bad code. */
static void drop_code_spikes(search *s, size_t first, size_t end) {
    for (size_t k = first + 1; k + 1 < end; k++) {
        const interval *before = &s->at[k - 1], *after = &s->at[k + 1];
        interval *here = &s->at[k];
        double out = here->wide_lane_cycles - before->wide_lane_cycles;
        double net = after->wide_lane_cycles - before->wide_lane_cycles;
        if (fabs(out) > 1 && fabs(net) < fabs(out) / 3 &&
            fabs(here->tec_step_tecu) < LEAST_TEC_STEP_TECU)
            here->wide_lane_cycles = s->samples[k].code_tec_tecu = NAN;
    }
}

static void find_jumps(search *s, size_t first, size_t end, size_t width) {
    interval *at = s->at, total = {0};
    double origin = NAN;
    for (size_t k = first; k < end; k++) {
        at[k].sum_before = total.sum_before;
        at[k].count_before = total.count_before;
        if (isnan(at[k].wide_lane_cycles))
            continue;
        origin = isnan(origin) ? at[k].wide_lane_cycles : origin;
        total.sum_before += at[k].wide_lane_cycles - origin;
        total.count_before++;
    }
    for (size_t k = first; k < end; k++) {
        const interval *from = &at[k - MIN(width, k - first)];
        const interval *until = k + width < end ? &at[k + width] : &total;
        double before = at[k].count_before - from->count_before;
        double after = until->count_before - at[k].count_before;
        at[k].jump_cycles = NAN;
        if (before == 0 || after == 0)
            continue;
        at[k].jump_cycles = (until->sum_before - at[k].sum_before) / after -
                            (at[k].sum_before - from->sum_before) / before;
        at[k].noise_factor = 1;
        if (before + after < 2 * (double)width)
            at[k].noise_factor = sqrt((double)width * (1 / before + 1 / after) / 2);
    }
}

/* Of a long day, an even sample of the jumps tells their noise as well as all would. */
static size_t sampling_stride(const search *s) { return s->count / JUMPS_SAMPLED + 1; }

/* Sorts the sampled jumps' sizes by band. Those of band b start at starts[b]. */
static void gather_jumps(const search *s, double *sizes, size_t starts[BANDS + 1]) {
    size_t next[BANDS], stride = sampling_stride(s);
    memset(starts, 0, (BANDS + 1) * sizeof *starts);
    for (size_t k = 0; k < s->count; k += stride)
        if (!isnan(s->at[k].jump_cycles))
            starts[band_of(&s->samples[k]) + 1]++;
    for (size_t b = 0; b < BANDS; b++) {
        next[b] = starts[b];
        starts[b + 1] += starts[b];
    }
    for (size_t k = 0; k < s->count; k += stride)
        if (!isnan(s->at[k].jump_cycles))
            sizes[next[band_of(&s->samples[k])]++] =
                fabs(s->at[k].jump_cycles) / s->at[k].noise_factor;
}

/* A band with few jumps borrows from its neighbours. */
static bool measure_noise(search *s, failure *why) {
    OWNED double *sizes = allocate(JUMPS_SAMPLED, 2 * sizeof *sizes, why);
    if (!sizes)
        return false;
    double *scratch = sizes + JUMPS_SAMPLED;
    size_t starts[BANDS + 1];
    gather_jumps(s, sizes, starts);
    for (size_t b = 0; b < BANDS; b++) {
        size_t low = b, high = b + 1;
        while (starts[high] - starts[low] < JUMPS_WANTED_IN_A_BAND && high - low < BANDS) {
            low = low ? low - 1 : 0;
            high = MIN(high + 1, BANDS);
        }
        size_t count = starts[high] - starts[low];
        memcpy(scratch, sizes + starts[low], count * sizeof *scratch);
        s->noise_cycles[b] = count < JUMPS_THAT_TELL_NOISE
                                 ? USUAL_NOISE_CYCLES
                                 : SIGMA_PER_MEDIAN * find_median(scratch, count);
    }
    return true;
}

/* Reflections make the wide lane drift by more than a cycle, as on GRACE-A. A slip is sudden; and
 * whatever cycles make up one of the wide lane, they move the TEC by at least 0.24 TECU. */
static bool could_be_slip(const search *s, size_t k) {
    const interval *at = &s->at[k];
    double own_cycles = at->wide_lane_cycles - s->at[k - 1].wide_lane_cycles;
    if (fabs(own_cycles) < ALONE.cycles || own_cycles * at->jump_cycles < 0)
        return false;
    return fabs(at->jump_cycles) >= 1.5 || fabs(at->tec_step_tecu) >= 0.12 ||
           fabs(tec_change(s, k)) >= LEAST_TEC_STEP_TECU;
}

static void judge(search *s, size_t k) {
    interval *at = &s->at[k];
    double size = fabs(at->jump_cycles);
    at->merit = 0;
    if (!(size >= MIN(WITH_TEC_STEP.cycles, ALONE.cycles)))
        return;
    /* One frequency that slips moves the wide lane and the TEC the same way. */
    at->with_tec_step = at->tec_step_tecu * copysign(1, at->jump_cycles) >= LEAST_TEC_STEP_TECU;
    least_jump least = at->with_tec_step ? WITH_TEC_STEP : ALONE;
    double noise_cycles = s->noise_cycles[band_of(&s->samples[k])] * at->noise_factor;
    bool stands_out = size >= least.cycles && size >= least.sigmas * noise_cycles;
    bool is_slip = stands_out && (at->with_tec_step || could_be_slip(s, k));
    at->merit = is_slip ? size / at->noise_factor : 0;
}

static bool beats(const interval *a, const interval *b) {
    if (a->merit == 0)
        return false;
    return a->with_tec_step == b->with_tec_step ? a->merit > b->merit : a->with_tec_step;
}

/* One slip shows in every interval whose means reach it. Only the best of them is cut. */
static void cut_at_best(search *s, size_t first, size_t end, size_t width) {
    for (size_t k = first; k < end; k++)
        judge(s, k);
    for (size_t k = first + 1; k < end; k++) {
        bool best = s->at[k].merit > 0;
        for (size_t i = k - MIN(width - 1, k - first); best && i < MIN(k + width, end); i++)
            best = !beats(&s->at[i], &s->at[k]);
        if (best)
            s->samples[k].start = ARC_AFTER_SLIP;
    }
}

static void cut_up_short_arc(search *s, size_t first, size_t end) {
    if (end - first < FEWEST_BETWEEN_SLIPS && s->samples[first].start == ARC_AFTER_SLIP &&
        end < s->count && s->samples[end].start == ARC_AFTER_SLIP)
        for (size_t k = first; k < end; k++)
            s->samples[k].start = ARC_AFTER_SLIP;
}

static bool search_at_width(search *s, size_t width, failure *why) {
    for (size_t first = 0, end = 0; first < s->count; first = end) {
        end = end_of_arc(s->samples, s->count, first);
        find_jumps(s, first, end, width);
    }
    if (!measure_noise(s, why))
        return false;
    for (size_t first = 0, end = 0; first < s->count; first = end) {
        end = end_of_arc(s->samples, s->count, first);
        cut_at_best(s, first, end, width);
    }
    return true;
}

bool cut_arcs_at_slips(link_sample *samples, size_t count, failure *why) {
    OWNED interval *at = allocate_zeroed(count, sizeof *at, why);
    if (!at)
        return false;
    search s = {samples, at, count};
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = end_of_arc(samples, count, first);
        find_tec_steps(&s, first, end);
        undo_clock_resets(&s, first, end);
        drop_code_spikes(&s, first, end);
    }
    for (size_t w = 0; w < COUNT_OF(WIDTHS); w++)
        if (!search_at_width(&s, WIDTHS[w], why))
            return false;
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = end_of_arc(samples, count, first);
        cut_up_short_arc(&s, first, end);
    }
    return true;
}
