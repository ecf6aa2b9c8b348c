#include "index/cadence.h"

#include <stdlib.h>

#include "base/calendar.h"

enum { STEPS_THAT_MAKE_A_CADENCE = 3, MOST_SAMPLED = 4096 };

static int compare_us(const void *a, const void *b) {
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

/* Jitter aside: 499 and 501 ms are both 500. */
static int64_t nominal_step(int64_t interval_us, const int64_t *native_us) {
    for (; *native_us; native_us++)
        if (is_one_step(interval_us, *native_us))
            return *native_us;
    static const int64_t ROUND_US[] = {500000, 50000, 10000};
    for (size_t i = 0; i < COUNT_OF(ROUND_US); i++) {
        int64_t rounded = (interval_us + ROUND_US[i] / 2) / ROUND_US[i] * ROUND_US[i];
        if (llabs(rounded - interval_us) * 50 <= interval_us)
            return rounded;
    }
    return interval_us;
}

/* Records that share an epoch may differ by a few ms: such intervals are no steps. */
static bool is_jitter(int64_t interval_us, const int64_t *native_us) {
    return interval_us * 10 <= *native_us;
}

static int64_t commonest_step(const int64_t *time_us, size_t count, const int64_t *native_us) {
    int64_t step_us[MOST_SAMPLED];
    size_t sampled = 0, stride = (count / MOST_SAMPLED + 1) | 1;
    for (size_t i = 1; i < count && sampled < MOST_SAMPLED;)
        if (is_jitter(time_us[i] - time_us[i - 1], native_us)) {
            i++;
        } else {
            step_us[sampled++] = nominal_step(time_us[i] - time_us[i - 1], native_us);
            i += stride;
        }
    qsort(step_us, sampled, sizeof *step_us, compare_us);
    int64_t best_us = *native_us ? *native_us : US_PER_SECOND;
    for (size_t first = 0, end = 0, longest = 0; first < sampled; first = end) {
        while (end < sampled && step_us[end] == step_us[first])
            end++;
        if (end - first > longest) {
            longest = end - first;
            best_us = step_us[first];
        }
    }
    return best_us;
}

static int64_t known_step(int64_t interval_us, int64_t commonest_us, const int64_t *native_us) {
    while (*native_us && !is_one_step(interval_us, *native_us))
        native_us++;
    return *native_us ? *native_us : is_one_step(interval_us, commonest_us) ? commonest_us : 0;
}

bool find_cadences(const int64_t *time_us, size_t count, const int64_t *native_us,
                   cadence_list *found, failure *why) {
    int64_t commonest_us = commonest_step(time_us, count, native_us), current_us = 0;
    cadence run = {0};
    size_t run_length = 0;
    for (size_t i = 1, epoch = 0; i < count; i++) {
        if (is_jitter(time_us[i] - time_us[i - 1], native_us))
            continue;
        int64_t step_us = known_step(time_us[i] - time_us[epoch], commonest_us, native_us);
        if (step_us != run.step_us) {
            run = (cadence){found->count ? time_us[epoch] : INT64_MIN, step_us};
            run_length = 0;
        }
        epoch = i;
        if (step_us && step_us != current_us && ++run_length == STEPS_THAT_MAKE_A_CADENCE) {
            current_us = step_us;
            if (!LIST_ADD(found, run, why))
                return false;
        }
    }
    return found->count || LIST_ADD(found, ((cadence){INT64_MIN, commonest_us}), why);
}
