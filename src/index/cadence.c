/* First the commonest interval is found roughly, and the series is split where another one takes
 * over. Then each part's step is measured as the mean of its one-step intervals, in which the
 * rounding of the times cancels. If too few intervals are one step, the series is uneven. */
#include "index/cadence.h"

#include <math.h>

#include "base/calendar.h"

enum {
    SAMPLED_BLOCKS = 64,
    BLOCK_LENGTH = 64,
    /* How many like intervals in a row start a new part. Missing records can mimic a longer step,
     * so one that is neither native nor the commonest has to last. */
    RUN_OF_KNOWN_STEP = 3,
    RUN_OF_NEW_STEP = 10,
    RUN_OF_FOREIGN_STEP = 100, /* where the instrument has steps of its own */
    UPPER_QUARTILES_IN_A_LONG_GAP = 5
};
/* Of the intervals that are no long gaps. */
#define LEAST_SHARE_OF_STEPS 0.8
/* A native step whose other intervals are all missing records stays regular down to this. */
#define LEAST_SHARE_OF_NATIVE_STEPS 0.55
/* What it may cost a rate to take a round step for the measured one. */
#define ROUNDING_ALLOWED 2e-4

typedef struct {
    const int64_t *time_us;
    size_t count;
    const int64_t *native_us;
    int64_t jitter_us; /* records no further apart than this share an epoch */
} clock_ticks;

typedef struct {
    int64_t us[SAMPLED_BLOCKS * BLOCK_LENGTH]; /* sorted */
    size_t count;
} interval_sample;

static int compare_us(const void *a, const void *b) {
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

/* The first record of the next epoch, or the count. */
static size_t next_epoch(const clock_ticks *t, size_t i) {
    do
        i++;
    while (i < t->count && t->time_us[i] - t->time_us[i - 1] <= t->jitter_us);
    return i;
}

/* In blocks, so that a pattern of intervals cannot fall in step with the sampling. */
static void sample_intervals(const clock_ticks *t, interval_sample *sample) {
    sample->count = 0;
    for (size_t block = 0, i = 0; block < SAMPLED_BLOCKS; block++) {
        i = MAX(i, t->count / SAMPLED_BLOCKS * block);
        for (size_t n = 0, next = 0; n < BLOCK_LENGTH && (next = next_epoch(t, i)) < t->count;
             n++) {
            sample->us[sample->count++] = t->time_us[next] - t->time_us[i];
            i = next;
        }
    }
    qsort(sample->us, sample->count, sizeof *sample->us, compare_us);
}

static int64_t upper_quartile_us(const interval_sample *sample) {
    return sample->count ? sample->us[(sample->count - 1) * 3 / 4] : 0;
}

static bool could_be_one_step(int64_t shorter_us, int64_t longer_us) {
    return is_one_step(longer_us, shorter_us + (longer_us - shorter_us) / 2);
}

static int64_t native_near(const clock_ticks *t, int64_t interval_us) {
    const int64_t *native_us = t->native_us;
    while (*native_us && !is_one_step(interval_us, *native_us))
        native_us++;
    return *native_us;
}

/* The mean of the largest group of like intervals; of the shortest, in a tie. */
static int64_t commonest_interval_us(const clock_ticks *t, const interval_sample *sample) {
    size_t best_first = 0, best_count = 0;
    for (size_t first = 0, end = 0; first < sample->count; first++) {
        while (end < sample->count && could_be_one_step(sample->us[first], sample->us[end]))
            end++;
        if (end - first > best_count) {
            best_first = first;
            best_count = end - first;
        }
    }
    if (!best_count)
        return *t->native_us ? *t->native_us : US_PER_SECOND;
    int64_t sum_us = 0;
    for (size_t i = best_first; i < best_first + best_count; i++)
        sum_us += sample->us[i];
    return sum_us / (int64_t)best_count;
}

/* Like intervals in a row. */
typedef struct {
    int64_t from_us, step_us;
    size_t length;
    bool known; /* its step is the commonest or a native one; else the run's mean */
} run;

static void extend_run(run *r, const clock_ticks *t, int64_t commonest_us, size_t i, size_t next) {
    int64_t interval_us = t->time_us[next] - t->time_us[i];
    int64_t known_us =
        is_one_step(interval_us, commonest_us) ? commonest_us : native_near(t, interval_us);
    bool goes_on = known_us ? r->known && r->step_us == known_us
                            : !r->known && is_one_step(interval_us, r->step_us);
    if (!goes_on)
        *r = (run){.from_us = t->time_us[i], .known = known_us != 0};
    r->length++;
    r->step_us = known_us ? known_us : (t->time_us[next] - r->from_us) / (int64_t)r->length;
}

static bool split_where_step_changes(const clock_ticks *t, int64_t commonest_us,
                                     cadence_list *found, failure *why) {
    size_t run_of_other_step = *t->native_us ? RUN_OF_FOREIGN_STEP : RUN_OF_NEW_STEP;
    run r = {0};
    for (size_t i = 0, next = 0; (next = next_epoch(t, i)) < t->count; i = next) {
        extend_run(&r, t, commonest_us, i, next);
        if (r.length != (r.known ? RUN_OF_KNOWN_STEP : run_of_other_step) ||
            (found->count && is_one_step(r.step_us, found->items[found->count - 1].step_us)))
            continue;
        cadence part = {found->count ? r.from_us : INT64_MIN, r.step_us};
        if (!LIST_ADD(found, part, why))
            return false;
    }
    return found->count || LIST_ADD(found, ((cadence){INT64_MIN, commonest_us}), why);
}

/* The intervals of one part. */
typedef struct {
    double steps, runs;     /* those that are one step, and their unbroken runs */
    double multiples, rest; /* the others, long gaps aside: whole numbers of steps or not */
    int64_t steps_us, others_us, shortest_step_us, longest_step_us;
} tally;

static tally count_intervals(const clock_ticks *t, size_t first, size_t end, int64_t step_us,
                             int64_t long_gap_us) {
    tally n = {.shortest_step_us = INT64_MAX};
    bool in_run = false;
    for (size_t i = first, next = 0; (next = next_epoch(t, i)) < end; i = next) {
        int64_t interval_us = t->time_us[next] - t->time_us[i];
        bool one_step = is_one_step(interval_us, step_us);
        if (one_step) {
            n.steps++;
            n.runs += in_run ? 0 : 1;
            n.steps_us += interval_us;
            n.shortest_step_us = MIN(n.shortest_step_us, interval_us);
            n.longest_step_us = MAX(n.longest_step_us, interval_us);
        } else if (interval_us <= long_gap_us) {
            int64_t beyond_us = (interval_us + step_us / 2) % step_us - step_us / 2;
            bool whole = interval_us > step_us && is_one_step(step_us + beyond_us, step_us);
            n.multiples += whole ? 1 : 0;
            n.rest += whole ? 0 : 1;
            n.others_us += interval_us;
        }
        in_run = one_step;
    }
    return n;
}

/* Whole milliseconds or a whole number of samples a second, if the measurement allows. */
static int64_t round_step_us(double measured_us, double doubt_us) {
    double allowed_us = ROUNDING_ALLOWED * measured_us + doubt_us;
    double of_whole_ms = 1e3 * round(measured_us / 1e3);
    double of_whole_hz = 1e6 / MAX(round(1e6 / measured_us), 1);
    double nearer_us = fabs(of_whole_hz - measured_us) < fabs(of_whole_ms - measured_us)
                           ? of_whole_hz
                           : of_whole_ms;
    return MAX(llround(fabs(nearer_us - measured_us) <= allowed_us ? nearer_us : measured_us), 1);
}

/* The error of the times enters the mean only at the two ends of each run. */
static int64_t measured_step_us(const clock_ticks *t, const tally *n, int64_t rough_us) {
    int64_t native_us = native_near(t, rough_us);
    if (n->steps == 0)
        return native_us ? native_us : rough_us;
    double mean_us = (double)n->steps_us / n->steps;
    double spread_us = (double)(n->longest_step_us - n->shortest_step_us);
    double worst_doubt_us = 2 * MAX(spread_us, US_PER_MILLISECOND) * n->runs / n->steps;
    if (native_us &&
        fabs(mean_us - (double)native_us) <= ROUNDING_ALLOWED * mean_us + worst_doubt_us)
        return native_us;
    return round_step_us(mean_us, spread_us * sqrt(n->runs) / n->steps);
}

static bool is_uneven(const tally *all, bool all_native) {
    double intervals = all->steps + all->multiples + all->rest;
    if (all_native && all->steps >= LEAST_SHARE_OF_NATIVE_STEPS * intervals)
        return all->steps + all->multiples < LEAST_SHARE_OF_STEPS * intervals;
    return all->steps < LEAST_SHARE_OF_STEPS * intervals;
}

static void measure_parts(const clock_ticks *t, int64_t long_gap_us, cadence_list *found) {
    tally all = {0};
    bool all_native = true;
    for (size_t c = 0, end = 0; c < found->count; c++) {
        size_t first = end;
        cadence *part = &found->items[c];
        end = end_of_cadence(found, c, t->time_us, first, t->count);
        int64_t native_us = native_near(t, part->step_us);
        tally n = count_intervals(t, first, end, part->step_us, long_gap_us);
        part->step_us = measured_step_us(t, &n, part->step_us);
        all_native = all_native && part->step_us == native_us;
        all.steps += n.steps;
        all.multiples += n.multiples;
        all.rest += n.rest;
    }
    if (!is_uneven(&all, all_native))
        return;
    int64_t sum_us = 0, intervals = 0;
    for (size_t i = 0, next = 0; (next = next_epoch(t, i)) < t->count; i = next)
        if (t->time_us[next] - t->time_us[i] <= long_gap_us) {
            sum_us += t->time_us[next] - t->time_us[i];
            intervals++;
        }
    found->items[0] = (cadence){INT64_MIN, (sum_us + intervals / 2) / MAX(intervals, 1), true};
    found->count = 1;
}

static bool find_in_ticks(const clock_ticks *t, cadence_list *found, failure *why) {
    interval_sample sample;
    sample_intervals(t, &sample);
    if (!split_where_step_changes(t, commonest_interval_us(t, &sample), found, why))
        return false;
    measure_parts(t, UPPER_QUARTILES_IN_A_LONG_GAP * upper_quartile_us(&sample), found);
    return true;
}

/* A tenth of the usual interval, or of the instrument's if that is shorter. */
static int64_t jitter_us(const int64_t *time_us, size_t count, const int64_t *native_us) {
    interval_sample sample;
    sample_intervals(&(clock_ticks){time_us, count, native_us}, &sample);
    int64_t usual_us = sample.count ? upper_quartile_us(&sample) : *native_us;
    return (*native_us ? MIN(usual_us, *native_us) : usual_us) / 10;
}

bool find_cadences(const int64_t *time_us, size_t count, const int64_t *native_us,
                   cadence_list *found, failure *why) {
    clock_ticks t = {time_us, count, native_us};
    if (*native_us)
        t.jitter_us = jitter_us(time_us, count, native_us);
    return find_in_ticks(&t, found, why);
}

static int64_t shortest_step_us(const cadence_list *list) {
    int64_t shortest_us = INT64_MAX;
    for (size_t c = 0; c < list->count; c++)
        shortest_us = MIN(shortest_us, list->items[c].step_us);
    return shortest_us;
}

/* Links that keep their own time make the epochs uneven, or closer than any link's samples. */
static bool links_keep_own_time(const cadence_list *of_epochs, const cadence_list *of_link) {
    if (of_epochs->items[0].uneven)
        return true;
    return of_epochs->count == 1 &&
           !could_be_one_step(of_epochs->items[0].step_us,
                              MAX(of_epochs->items[0].step_us, shortest_step_us(of_link)));
}

bool find_link_cadences(const int64_t *epoch_us, size_t epochs, const int64_t *link_us,
                        size_t link_count, const int64_t *native_us, cadence_list *found,
                        failure *why) {
    clock_ticks all = {epoch_us, epochs, native_us, jitter_us(link_us, link_count, native_us)};
    cadence_list of_link = {0};
    bool ok = find_in_ticks(&all, found, why) &&
              find_cadences(link_us, link_count, native_us, &of_link, why);
    if (ok && link_count > RUN_OF_NEW_STEP && links_keep_own_time(found, &of_link)) {
        release(found->items);
        *found = of_link;
        return true;
    }
    release(of_link.items);
    return ok;
}

size_t end_of_cadence(const cadence_list *list, size_t c, const int64_t *time_us, size_t first,
                      size_t count) {
    if (c + 1 == list->count)
        return count;
    while (first < count && time_us[first] < list->items[c + 1].from_us)
        first++;
    return first;
}

/* Rounding each interval by itself lets the clock drift without harm. */
void place_samples(const int64_t *time_us, size_t count, cadence c, int64_t *place) {
    if (count)
        place[0] = 0;
    for (size_t k = 1; k < count; k++) {
        int64_t interval_us = time_us[k] - time_us[k - 1];
        if (c.uneven)
            place[k] = place[k - 1] + interval_us;
        else if (is_one_step(interval_us, c.step_us))
            place[k] = place[k - 1] + 1;
        else
            place[k] = place[k - 1] + (interval_us + c.step_us / 2) / c.step_us;
    }
}
