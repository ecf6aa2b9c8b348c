#include "index/cadence.h"

#include <stdlib.h>

enum { STEPS_THAT_MAKE_A_CADENCE = 3, MOST_SAMPLED = 4096 };

static int compare_ms(const void *a, const void *b) {
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

/* Jitter aside: 499 and 501 ms are both 500. */
static int64_t nominal_step(int64_t interval_ms, const int64_t *native_ms) {
    for (; *native_ms; native_ms++)
        if (is_one_step(interval_ms, *native_ms))
            return *native_ms;
    static const int64_t ROUND_MS[] = {500, 50, 10};
    for (size_t i = 0; i < COUNT_OF(ROUND_MS); i++) {
        int64_t rounded = (interval_ms + ROUND_MS[i] / 2) / ROUND_MS[i] * ROUND_MS[i];
        if (llabs(rounded - interval_ms) * 50 <= interval_ms)
            return rounded;
    }
    return interval_ms;
}

/* Records that share an epoch may differ by a few ms: such intervals are no steps. */
static bool is_jitter(int64_t interval_ms, const int64_t *native_ms) {
    return interval_ms * 10 <= *native_ms;
}

static int64_t commonest_step(const int64_t *time_ms, size_t count, const int64_t *native_ms) {
    int64_t step_ms[MOST_SAMPLED];
    size_t sampled = 0, stride = (count / MOST_SAMPLED + 1) | 1;
    for (size_t i = 1; i < count && sampled < MOST_SAMPLED;)
        if (is_jitter(time_ms[i] - time_ms[i - 1], native_ms)) {
            i++;
        } else {
            step_ms[sampled++] = nominal_step(time_ms[i] - time_ms[i - 1], native_ms);
            i += stride;
        }
    qsort(step_ms, sampled, sizeof *step_ms, compare_ms);
    int64_t best_ms = *native_ms ? *native_ms : 1000;
    for (size_t first = 0, end = 0, longest = 0; first < sampled; first = end) {
        while (end < sampled && step_ms[end] == step_ms[first])
            end++;
        if (end - first > longest) {
            longest = end - first;
            best_ms = step_ms[first];
        }
    }
    return best_ms;
}

static int64_t known_step(int64_t interval_ms, int64_t commonest_ms, const int64_t *native_ms) {
    while (*native_ms && !is_one_step(interval_ms, *native_ms))
        native_ms++;
    return *native_ms ? *native_ms : is_one_step(interval_ms, commonest_ms) ? commonest_ms : 0;
}

bool find_cadences(const int64_t *time_ms, size_t count, const int64_t *native_ms,
                   cadence_list *found, failure *why) {
    int64_t commonest_ms = commonest_step(time_ms, count, native_ms), current_ms = 0;
    cadence run = {0};
    size_t run_length = 0;
    for (size_t i = 1, epoch = 0; i < count; i++) {
        if (is_jitter(time_ms[i] - time_ms[i - 1], native_ms))
            continue;
        int64_t step_ms = known_step(time_ms[i] - time_ms[epoch], commonest_ms, native_ms);
        if (step_ms != run.step_ms) {
            run = (cadence){found->count ? time_ms[epoch] : INT64_MIN, step_ms};
            run_length = 0;
        }
        epoch = i;
        if (step_ms && step_ms != current_ms && ++run_length == STEPS_THAT_MAKE_A_CADENCE) {
            current_ms = step_ms;
            if (!LIST_ADD(found, run, why))
                return false;
        }
    }
    return found->count || LIST_ADD(found, ((cadence){INT64_MIN, commonest_ms}), why);
}
