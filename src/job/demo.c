/* `simulate` and `demo`. */
#include "job/commands.h"
#include "job/plan.h"
#include "simulate/simulate.h"

typedef struct {
    job *j;
    const plan *p;
    const char *folder;
    size_t product_count;
} simulation;

static bool simulate_one(void *context, size_t item, failure *why) {
    const simulation *s = context;
    satellite_day id = s->p->days.items[item / s->product_count];
    SCOPED(magnetic_day) model = {0};
    return magnetic_day_prepare(&model, s->j->igrf, id.day, true, &s->j->workers, why) &&
           simulate_product(simulated_product(item % s->product_count), id.satellite, &model,
                            s->folder, why);
}

static bool simulate_days(job *j, const char *const *inputs, size_t count, const char *folder,
                          failure *why) {
    SCOPED(plan) p = {0};
    simulation s = {j, &p, folder};
    while (simulated_product(s.product_count))
        s.product_count++;
    if (!plan_downloads(j, inputs, count, &p, why) ||
        !parallel_for_at_most(&j->workers, 8, p.days.count * s.product_count, simulate_one, &s,
                              why))
        return false;
    tell(&j->messages, IONTURB_MESSAGE_RESULT, "Wrote %zu SIMULATED files to %s",
         p.days.count * s.product_count, folder);
    return true;
}

bool command_simulate(job *j, const char *const *inputs, size_t count, failure *why) {
    return simulate_days(j, inputs, count, j->settings.out ? j->settings.out : "ionturb-simulated",
                         why);
}

bool command_demo(job *j, const char *const *inputs, size_t count, failure *why) {
    (void)inputs;
    (void)count;
    /* Not in the working folder, where it could take the place of the real day. */
    j->settings.out = j->settings.out ? j->settings.out : "ionturb-demo";
    if (!j->settings.columns.groups)
        j->settings.columns.groups = GROUP_EVENTS;
    path folder = path_format("%s/simulated-input", j->settings.out);
    return simulate_days(j, (const char *const[]){DEMO_DAY}, 1, folder.text, why) &&
           command_run(j, (const char *const[]){folder.text}, 1, why);
}
