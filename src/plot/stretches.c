#include "plot/stretches.h"

#include <math.h>

enum { MINUTES_PER_DAY = 1440, SHORTEST_CUT_MINUTES = 45 };
/* Of the whole axis. The narrowest stretch still has room for a label. */
#define SHORTEST_CUT_SHARE 0.05
#define NARROWEST_SHARE 0.07
#define CUT_WIDTH 6.0
#define LABEL_WIDTH 36.0

static int64_t length_of(period p) { return p.to_us - p.from_us; }

static int64_t total_length(const stretches *all) {
    int64_t total_us = 0;
    for (size_t i = 0; i < all->count; i++)
        total_us += length_of(all->of[i]);
    return total_us;
}

static void mark_minutes(int day, const trace *tr, bool has_values[MINUTES_PER_DAY]) {
    for (size_t row = 0; row < tr->t->rows; row++) {
        int64_t minute = (time_of_row(tr->t, row) - day * US_PER_DAY) / US_PER_MINUTE;
        has_values[CLAMP(minute, 0, MINUTES_PER_DAY - 1)] |= isfinite(tr->values[row]);
    }
}

/* Cuts at every gap of at least that many minutes. False if there are too many. */
static bool cut_at_gaps(int day, period whole, const bool *has_values, int shortest,
                        stretches *all) {
    *all = (stretches){1, {whole}};
    for (int minute = 0, last = -1; minute < MINUTES_PER_DAY; minute++) {
        if (!has_values[minute])
            continue;
        if (last >= 0 && minute - last > shortest) {
            if (all->count == MOST_STRETCHES)
                return false;
            all->of[all->count - 1].to_us = day * US_PER_DAY + (last + 1) * US_PER_MINUTE;
            all->of[all->count++] =
                (period){day * US_PER_DAY + minute * US_PER_MINUTE, whole.to_us};
        }
        last = minute;
    }
    return true;
}

/* Each keeps a margin, and a short one grows until it can be labelled. Neighbours never meet. */
static void widen(int day, stretches *all, int64_t shortest_gap_us) {
    int64_t narrowest_us = (int64_t)(1.3 * NARROWEST_SHARE * (double)total_length(all));
    for (period *p = all->of; p < all->of + all->count; p++) {
        int64_t margin_us =
            CLAMP((narrowest_us - length_of(*p)) / 2, narrowest_us / 10, shortest_gap_us / 2);
        p->from_us = MAX(p->from_us - margin_us, day * US_PER_DAY);
        p->to_us = MIN(p->to_us + margin_us, (day + 1) * US_PER_DAY);
    }
}

stretches find_stretches(int day, period whole, const trace *traces, size_t count) {
    bool has_values[MINUTES_PER_DAY] = {false};
    stretches all;
    for (size_t i = 0; i < count; i++)
        mark_minutes(day, &traces[i], has_values);
    int shortest =
        MAX(SHORTEST_CUT_MINUTES, (int)(SHORTEST_CUT_SHARE * seconds_of(length_of(whole)) / 60));
    while (!cut_at_gaps(day, whole, has_values, shortest, &all))
        shortest += shortest / 4;
    if (all.count > 1)
        widen(day, &all, shortest * US_PER_MINUTE);
    return all;
}

/* One label, at the roundest time near its middle. */
static void label_middle(int day, period p, ticks *out) {
    static const int STEPS_MIN[] = {60, 30, 10, 5, 1};
    int64_t middle_us = p.from_us + length_of(p) / 2, at_us = middle_us;
    for (size_t i = 0; i < COUNT_OF(STEPS_MIN); i++) {
        at_us = round_time(middle_us, STEPS_MIN[i] * US_PER_MINUTE);
        if (fabs(share_of_period(p, at_us) - 0.5) < 0.13)
            break;
    }
    int minute = (int)((at_us - day * US_PER_DAY) / US_PER_MINUTE);
    add_tick(out, share_of_period(p, at_us), "%02d:%02d", minute / 60, minute % 60);
}

axes frame_of_stretch(int day, const stretches *all, size_t i, box area) {
    double per_us = (area.width - CUT_WIDTH * (double)(all->count - 1)) / (double)total_length(all);
    for (size_t before = 0; before < i; before++)
        area.x += per_us * (double)length_of(all->of[before]) + CUT_WIDTH;
    area.width = per_us * (double)length_of(all->of[i]);
    axes frame = {.area = area, .hide_y_numbers = i > 0};
    if (area.width < 3.4 * LABEL_WIDTH) {
        label_middle(day, all->of[i], &frame.x);
        return frame;
    }
    clock_ticks(day, all->of[i], MAX((int)(area.width / (2 * LABEL_WIDTH)), 3), &frame.x);
    for (tick *t = frame.x.at; t < frame.x.at + frame.x.count; t++)
        if ((i > 0 && t->share * area.width < LABEL_WIDTH / 2) ||
            (i + 1 < all->count && (1 - t->share) * area.width < LABEL_WIDTH / 2))
            t->label[0] = '\0';
    return frame;
}
