#include "derive/steps.h"

#include <math.h>

#include "missions/labels.h"

cadence cadence_at(const table *t, int64_t unix_us) {
    size_t c = t->cadences.count - 1;
    while (c && t->cadences.items[c].from_us > unix_us)
        c--;
    return t->cadences.items[c];
}

static bool has_own_tec_window(const method *m, const product *p) {
    return p->shape == SHAPE_LINKS && !isnan(m->tec_window_s);
}

static double asked_width_s(const method *m, const product *p, int64_t step_us) {
    if (has_own_tec_window(m, p))
        return m->tec_window_s;
    return step_us == p->slow_step_us ? 10 * m->window_s : m->window_s;
}

double window_width_s(const method *m, const product *p, int64_t step_us) {
    cadence steps = {.step_us = step_us};
    double asked_s = asked_width_s(m, p, step_us);
    bool given = m->window_given || has_own_tec_window(m, p);
    return given || window_fits(asked_s, steps) ? asked_s : ten_steps_s(steps);
}

bool window_for(const table *t, const method *m, cadence steps, window *w, failure *why) {
    return window_of(window_width_s(m, t->product, steps.step_us), steps, m->rule, w, why) ||
           FAIL_INPUT(why, "%s %s: %s (%s)", day_name(day_of_table(t)).text, t->product->name,
                      why->message, t->shape == SHAPE_TRACK ? "--window" : "--tec-window");
}

static int64_t *times_of_series(const table *t, series s, failure *why) {
    int64_t *time_us = allocate(s.count, sizeof *time_us, why);
    for (size_t i = 0; time_us && i < s.count; i++)
        time_us[i] = time_of_row(t, s.first + i);
    return time_us;
}

static bool measure_steps(table *t, failure *why) {
    const int64_t *native_us = t->product->native_steps_us;
    if (t->shape == SHAPE_TRACK)
        return find_cadences(t->epoch_us, t->epochs, native_us, &t->cadences, why);
    series longest = {0};
    for (size_t s = 0; s < t->series.count; s++)
        if (t->series.items[s].count > longest.count)
            longest = t->series.items[s];
    OWNED int64_t *link_us = times_of_series(t, longest, why);
    return link_us && find_link_cadences(t->epoch_us, t->epochs, link_us, longest.count, native_us,
                                         &t->cadences, why);
}

static void tell_of_step(table *t, const method *m, cadence c) {
    const product *p = t->product;
    int64_t usual_us = p->native_steps_us[0];
    double step_s = seconds_of(c.step_us), width_s = window_width_s(m, p, c.step_us);
    if (c.uneven)
        notice(&t->notes, IONTURB_MESSAGE_NOTICE, "%s: " UNEVEN_STEPS, p->name, step_s, 2 * step_s);
    else if (usual_us && c.step_us != usual_us)
        notice(
            &t->notes, IONTURB_MESSAGE_NOTICE,
            "%s data come every %g s, not %g s; with a window of %g s the index measures %s scales",
            p->name, step_s, seconds_of(usual_us), width_s,
            c.step_us > usual_us ? "larger" : "smaller");
    if (width_s != asked_width_s(m, p, c.step_us))
        notice(&t->notes, IONTURB_MESSAGE_NOTICE, "%s: " WINDOW_WIDENED "; %s sets another",
               p->name, step_s, width_s, t->shape == SHAPE_TRACK ? "--window" : "--tec-window");
}

static bool find_steps(const derive_context *with, table *t, failure *why) {
    const size_t most_changes_told = 4;
    if (!measure_steps(t, why))
        return false;
    size_t changes = t->cadences.count - 1;
    for (size_t i = 0; i < t->cadences.count; i++) {
        cadence c = t->cadences.items[i];
        window w;
        if (!window_for(t, with->method, c, &w, why))
            return false;
        if (i && changes <= most_changes_told)
            notice(&t->notes, IONTURB_MESSAGE_NOTICE,
                   "the %s step changes to %g s at %s UT; windows do not cross that time",
                   t->product->name, seconds_of(c.step_us), format_clock(c.from_us).text);
        if (i == 1 && changes > most_changes_told)
            notice(
                &t->notes, IONTURB_MESSAGE_NOTICE,
                "the %s step changes %zu times, first at %s UT; windows do not cross those times",
                t->product->name, changes, format_clock(c.from_us).text);
        tell_of_step(t, with->method, c);
    }
    return true;
}

static bool always(const method *m, const product *p) {
    (void)m;
    (void)p;
    return true;
}

const derivation FIND_STEPS = {"indices", .compute = find_steps, .is_due = always};

typedef struct {
    const derive_context *with;
    const table *t;
    stretch_work *work;
} stretch_job;

static bool work_on_series(void *context, size_t item, failure *why) {
    const stretch_job *job = context;
    const table *t = job->t;
    series s = t->series.items[item];
    OWNED int64_t *time_us = times_of_series(t, s, why);
    if (!time_us)
        return false;
    for (size_t c = 0, end = 0; c < t->cadences.count; c++) {
        size_t begin = end;
        end = end_of_cadence(&t->cadences, c, time_us, begin, s.count);
        stretch rows = {s.first + begin, end - begin, time_us + begin, t->cadences.items[c]};
        if (rows.count && !job->work(job->with, t, rows, why))
            return false;
    }
    return true;
}

bool for_each_stretch(const derive_context *with, const table *t, stretch_work *work,
                      failure *why) {
    return parallel_for(with->workers, t->series.count, work_on_series,
                        &(stretch_job){with, t, work}, why);
}
