#include "derive/steps.h"

#include <math.h>

#include "missions/labels.h"

double window_width_s(const method *m, const product *p, int64_t step_us) {
    if (p->shape == SHAPE_LINKS && !isnan(m->tec_window_s))
        return m->tec_window_s;
    return step_us == p->slow_step_us ? 10 * m->window_s : m->window_s;
}

bool window_for(const table *t, const method *m, int64_t step_us, window *w, failure *why) {
    return window_of(window_width_s(m, t->product, step_us), step_us, m->rule, w, why) ||
           FAIL_INPUT(why, "%s %s: %s (%s)", day_name(day_of_table(t)).text, t->product->name,
                      why->message, t->shape == SHAPE_TRACK ? "--window" : "--tec-window");
}

static bool find_steps(const derive_context *with, table *t, failure *why) {
    const product *p = t->product;
    if (!find_cadences(t->epoch_us, t->epochs, p->native_steps_us, &t->cadences, why))
        return false;
    for (size_t i = 0; i < t->cadences.count; i++) {
        cadence c = t->cadences.items[i];
        window w;
        if (!window_for(t, with->method, c.step_us, &w, why))
            return false;
        if (i)
            notice(&t->notes, IONTURB_MESSAGE_NOTICE,
                   "the %s step changes to %g s at %s UT; windows do not cross that time", p->name,
                   seconds_of(c.step_us), format_clock(c.from_us).text);
        if (p->native_steps_us[0] && c.step_us != p->native_steps_us[0])
            notice(&t->notes, IONTURB_MESSAGE_NOTICE,
                   "%s data come every %g s, not %g s; with a window of %g s the index measures "
                   "larger scales",
                   p->name, seconds_of(c.step_us), seconds_of(p->native_steps_us[0]),
                   window_width_s(with->method, p, c.step_us));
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
    OWNED int64_t *time_us = allocate(s.count, sizeof *time_us, why);
    if (!time_us)
        return false;
    for (size_t i = 0; i < s.count; i++)
        time_us[i] = time_of_row(t, s.first + i);
    size_t end = 0;
    for (size_t c = 0; c < t->cadences.count; c++) {
        int64_t until_us = c + 1 < t->cadences.count ? t->cadences.items[c + 1].from_us : INT64_MAX;
        size_t begin = end;
        while (end < s.count && time_us[end] < until_us)
            end++;
        stretch rows = {s.first + begin, end - begin, time_us + begin,
                        t->cadences.items[c].step_us};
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
