/* The series is cut into pieces that fit the processor's cache, and each is laid out with an
 * element for every slot, so that a lag is a fixed offset and a window a fixed length. */
#include "index/structure_function.h"

#include <math.h>
#include <string.h>

#include "base/calendar.h"
#include "base/memory.h"

enum { FEWEST_CENTRES = 4096 };

bool choose_lag(double lag_s, double window_s, cadence step, lag_set *lag, failure *why) {
    double step_s = seconds_of(step.step_us);
    window w;
    if (step.uneven)
        return FAIL_INPUT(why, "a structure function needs data with a regular step");
    if (step_s > 1.1 * lag_s)
        return FAIL_INPUT(why, "a lag of %g s is too short for data that come every %g s", lag_s,
                          step_s);
    if (!window_of(window_s, step, WINDOW_PAPER, &w, why))
        return false;
    lag->half_width = w.half_width;
    lag->count = 1;
    lag->steps[0] = llround(lag_s / step_s);
    return lag->steps[0] <= 2 * w.half_width ||
           FAIL_INPUT(why, "a lag of %g s does not fit into a window of %g s", lag_s, window_s);
}

bool choose_lags(double shortest_s, double longest_s, double window_s, cadence step, lag_set *lags,
                 failure *why) {
    double multiples = floor(longest_s / shortest_s + 1e-9);
    if (!(multiples >= 2 && multiples <= MOST_LAGS))
        return FAIL_INPUT(why, "the longest lag, %g s, must be 2 to %d times the shortest, %g s",
                          longest_s, MOST_LAGS, shortest_s);
    if (!choose_lag(shortest_s, window_s, step, lags, why))
        return false;
    for (int multiple = 2; multiple <= (int)multiples; multiple++) {
        lag_set next;
        if (!choose_lag(multiple * shortest_s, window_s, step, &next, why))
            return false;
        if (next.steps[0] > lags->steps[lags->count - 1])
            lags->steps[lags->count++] = next.steps[0];
    }
    return true;
}

/* Sums over pairs, of one pair or of many. */
typedef struct {
    double pairs, first_order, second_order;
} pair_sums;

INLINE pair_sums added(pair_sums a, pair_sums b) {
    return (pair_sums){a.pairs + b.pairs, a.first_order + b.first_order,
                       a.second_order + b.second_order};
}

/* The windows around `centres` consecutive slots. Window i starts at element i of `value`. */
typedef struct {
    size_t centres, window_slots;
    double *value;
    pair_sums *of_pair, *of_window;
} piece;

static void piece_free(piece *p) {
    release(p->value);
    release(p->of_pair);
    release(p->of_window);
}

static bool lay_out(const placed_series *s, row_span rows, int64_t half_width, piece *p,
                    failure *why) {
    int64_t first_slot = s->place[rows.first] - half_width;
    p->centres = (size_t)(s->place[rows.end - 1] - s->place[rows.first]) + 1;
    p->window_slots = 2 * (size_t)half_width + 1;
    size_t slots = p->centres + p->window_slots - 1, row = rows.first;
    p->value = allocate(slots, sizeof *p->value, why);
    p->of_pair = allocate(slots, sizeof *p->of_pair, why);
    p->of_window = allocate(slots, sizeof *p->of_window, why);
    if (!p->value || !p->of_pair || !p->of_window)
        return false;
    for (size_t i = 0; i < slots; i++)
        p->value[i] = NAN;
    while (row > 0 && s->place[row - 1] >= first_slot)
        row--;
    for (; row < s->count && s->place[row] - first_slot < (int64_t)slots; row++)
        p->value[s->place[row] - first_slot] = s->value[row];
    return true;
}

static size_t pairs_in_window(const piece *p, size_t lag) { return p->window_slots - lag; }
static size_t pairs_in_piece(const piece *p, size_t lag) {
    return p->centres - 1 + pairs_in_window(p, lag);
}

VECTORISED static void pair_up(const piece *p, size_t lag) {
    const double *restrict value = p->value;
    pair_sums *restrict of_pair = p->of_pair;
    for (size_t i = 0, count = pairs_in_piece(p, lag); i < count; i++) {
        double change = fabs(value[i + lag] - value[i]), present = isnan(change) ? 0 : 1;
        change = isnan(change) ? 0 : change;
        of_pair[i] = (pair_sums){present, change, change * change};
    }
}

/* Nothing is subtracted. In blocks as long as a window, each window is the end of one block and the
 * start of the next (van Herk 1992). */
static void sum_windows(const piece *p, size_t lag) {
    size_t length = pairs_in_window(p, lag);
    for (size_t block = 0; block < p->centres; block += length) {
        const pair_sums *restrict of_pair = p->of_pair + block;
        pair_sums *restrict of_window = p->of_window + block;
        pair_sums sum = {0};
        for (size_t i = length; i-- > 0;)
            of_window[i] = sum = added(sum, of_pair[i]);
        sum = (pair_sums){0};
        for (size_t i = 1, windows = MIN(length, p->centres - block); i < windows; i++) {
            sum = added(sum, of_pair[length + i - 1]);
            of_window[i] = added(of_window[i], sum);
        }
    }
}

/* Without a call, so that loops over it vectorise and every machine gives the same bits. With
 * x = m 2^e and m near 1, ln x = e ln 2 + 2 artanh((m - 1) / (m + 1)), good to 1e-14. */
INLINE double natural_log(double x) {
    const uint64_t fraction_bits = 52, exponent_of_one = 1023;
    const uint64_t bits_of_2_to_the_52 = (exponent_of_one + fraction_bits) << fraction_bits;
    double centred = x * M_SQRT2, shifted_exponent = 0, m = 0; /* m is from 0.71 to 1.41 */
    uint64_t bits = 0;
    memcpy(&bits, &centred, sizeof bits);
    uint64_t biased_exponent = bits >> fraction_bits;
    uint64_t exponent_as_fraction = bits_of_2_to_the_52 | biased_exponent;
    memcpy(&shifted_exponent, &exponent_as_fraction, sizeof shifted_exponent);
    memcpy(&bits, &x, sizeof bits);
    bits -= (biased_exponent - exponent_of_one) << fraction_bits;
    memcpy(&m, &bits, sizeof m);
    double t = (m - 1) / (m + 1), series = 0;
#pragma GCC unroll 8
    for (int n = 15; n > 0; n -= 2)
        series = 1.0 / n + t * t * series;
    double logarithm =
        (shifted_exponent - 0x1p52 - (double)exponent_of_one) * M_LN2 + 2 * t * series;
    return x > 0x1p-1000 && x < 0x1p1000 ? logarithm : NAN;
}

/* A slope is a weighted sum of the ordinates. This adds one lag's terms. */
VECTORISED static void add_to_slopes(const piece *p, size_t lag, double weight,
                                     double *restrict gamma1, double *restrict gamma2) {
    const pair_sums *restrict sums = p->of_window;
    double fewest = (double)pairs_in_window(p, lag) / 2;
    for (size_t i = 0, count = p->centres; i < count; i++) {
        double per_pair = sums[i].pairs >= fewest ? 1 / sums[i].pairs : NAN;
        gamma1[i] += weight * natural_log(sums[i].first_order * per_pair);
        gamma2[i] += weight * natural_log(sums[i].second_order * per_pair);
    }
}

static void find_weights(const lag_set *lags, double *weight) {
    double mean = 0, spread = 0;
    for (size_t i = 0; i < lags->count; i++) {
        weight[i] = natural_log((double)lags->steps[i]);
        mean += weight[i] / (double)lags->count;
    }
    for (size_t i = 0; i < lags->count; i++)
        spread += (weight[i] - mean) * (weight[i] - mean);
    for (size_t i = 0; i < lags->count; i++)
        weight[i] = (weight[i] - mean) / spread;
}

typedef LIST(row_span) span_list;

typedef struct {
    placed_series s;
    const lag_set *lags;
    double order;
    double *results[2];
    span_list pieces;
} pair_job;

static void pair_job_free(pair_job *job) { release(job->pieces.items); }

static size_t centre_of_row(const placed_series *s, row_span rows, size_t row) {
    return (size_t)(s->place[row] - s->place[rows.first]);
}

static bool exponents_of_piece(void *context, size_t item, failure *why) {
    const pair_job *job = context;
    row_span rows = job->pieces.items[item];
    SCOPED(piece) p = {0};
    if (!lay_out(&job->s, rows, job->lags->half_width, &p, why))
        return false;
    OWNED double *gamma1 = allocate_zeroed(p.centres, sizeof *gamma1, why);
    OWNED double *gamma2 = allocate_zeroed(p.centres, sizeof *gamma2, why);
    if (!gamma1 || !gamma2)
        return false;
    double weight[MOST_LAGS];
    find_weights(job->lags, weight);
    for (size_t i = 0; i < job->lags->count; i++) {
        size_t lag = (size_t)job->lags->steps[i];
        pair_up(&p, lag);
        sum_windows(&p, lag);
        add_to_slopes(&p, lag, weight[i], gamma1, gamma2);
    }
    for (size_t row = rows.first; row < rows.end; row++) {
        job->results[0][row] = gamma1[centre_of_row(&job->s, rows, row)];
        job->results[1][row] = gamma2[centre_of_row(&job->s, rows, row)];
    }
    return true;
}

static bool one_function_of_piece(void *context, size_t item, failure *why) {
    const pair_job *job = context;
    row_span rows = job->pieces.items[item];
    size_t lag = (size_t)job->lags->steps[0];
    SCOPED(piece) p = {0};
    if (!lay_out(&job->s, rows, job->lags->half_width, &p, why))
        return false;
    pair_up(&p, lag);
    for (size_t i = 0; i < pairs_in_piece(&p, lag); i++)
        p.of_pair[i].first_order = pow(p.of_pair[i].first_order, job->order);
    sum_windows(&p, lag);
    for (size_t row = rows.first; row < rows.end; row++) {
        pair_sums sums = p.of_window[centre_of_row(&job->s, rows, row)];
        bool enough = 2 * sums.pairs >= (double)pairs_in_window(&p, lag);
        job->results[0][row] = enough ? sums.first_order / sums.pairs : NAN;
    }
    return true;
}

/* Fills the results with NaN. A series that is too short for any window gets no pieces, so that a
 * huge window costs no memory. */
static bool run_in_pieces(pair_job *job, task *work, team *workers, failure *why) {
    const placed_series *s = &job->s;
    for (size_t i = 0; i < COUNT_OF(job->results) && job->results[i]; i++)
        for (size_t row = 0; row < s->count; row++)
            job->results[i][row] = NAN;
    if (2 * job->lags->half_width + 1 - job->lags->steps[0] > 2 * (int64_t)s->count)
        return true;
    int64_t most_centres = MAX(FEWEST_CENTRES, 8 * job->lags->half_width);
    for (row_span rows = {0}; rows.first < s->count; rows.first = rows.end) {
        while (rows.end < s->count && s->place[rows.end] - s->place[rows.first] < most_centres)
            rows.end++;
        if (!LIST_ADD(&job->pieces, rows, why))
            return false;
    }
    return parallel_for(workers, job->pieces.count, work, job, why);
}

bool structure_function(placed_series s, const lag_set *lag, double order, double *mean_power,
                        team *workers, failure *why) {
    SCOPED(pair_job) job = {.s = s, .lags = lag, .order = order, .results = {mean_power}};
    return run_in_pieces(&job, one_function_of_piece, workers, why);
}

bool scaling_exponents(placed_series s, const lag_set *lags, double *gamma1, double *gamma2,
                       team *workers, failure *why) {
    SCOPED(pair_job) job = {.s = s, .lags = lags, .results = {gamma1, gamma2}};
    return run_in_pieces(&job, exponents_of_piece, workers, why);
}
