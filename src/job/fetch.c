/* `fetch`: fills the cache, for later runs that may have no network. */
#include "fetch/cache.h"
#include "fetch/drivers.h"
#include "job/commands.h"
#include "job/pipeline.h"

typedef struct {
    job *j;
    atomic_size_t done;
} tally;

static bool note_fetched(void *context, day_inputs *in, failure *why) {
    tally *t = context;
    if (!has_sources(in))
        return fail_without_data(in, why);
    for (size_t i = 0; i < in->products.count; i++) {
        const product_inputs *of = &in->products.items[i];
        if (!of->sources.count)
            tell(&t->j->messages, IONTURB_MESSAGE_NOTICE, "%s: no %s: %s", in->name.text,
                 of->kind->name, of->absence);
    }
    t->done++;
    return true;
}

static bool fetch_days(job *j, const plan *p, failure *why) {
    tally t = {.j = j};
    if (!for_each_day(j, p, (day_handler){.work = note_fetched, .context = &t}, why))
        return false;
    size_t done = t.done, failed = p->days.count - done;
    if (done || !failed)
        tell(&j->messages, IONTURB_MESSAGE_RESULT, "%zu of %zu satellite-days done%s. Cache: %s",
             done, p->days.count, failed ? path_format(", %zu failed", failed).text : "",
             cache_root(&j->settings.fetch).text);
    return true;
}

/* Naming a driver's origin asks for it too. One driver of each file brings the whole file. */
static driver_request drivers_asked_for(const fetch_settings *s) {
    driver_request asked = {.first_day = 0, .last_day = -1};
    if (s->with_drivers || s->kp_file)
        want_driver(&asked, &DRIVER_KP);
    if (s->with_drivers || s->omni_file)
        want_driver(&asked, &DRIVER_AE);
    if (s->dst_file)
        want_driver(&asked, &DRIVER_DST);
    return asked;
}

static bool fetch_drivers(job *j, const driver_request *asked, failure *why) {
    SCOPED(drivers) known = {0};
    if (!drivers_load(&known, asked, &j->settings.fetch, &j->messages, &j->options->cancelled, why))
        return job_report(j, why);
    tell(&j->messages, IONTURB_MESSAGE_RESULT, "The drivers are ready. Cache: %s",
         cache_root(&j->settings.fetch).text);
    return true;
}

bool command_fetch(job *j, const char *const *inputs, size_t count, failure *why) {
    SCOPED(plan) p = {0};
    const fetch_settings *s = &j->settings.fetch;
    driver_request asked = drivers_asked_for(s);
    bool only_kp = !count && s->kp_file && asked.count == 1; /* one file has all days */
    bool only_drivers = only_kp || (asked.count && !j->settings.input.satellite &&
                                    names_only_dates(inputs, count, day_of_time(time_now()),
                                                     &asked.first_day, &asked.last_day));
    if (!only_drivers && !plan_downloads(j, inputs, count, &p, why))
        return false;
    if (p.days.count) {
        asked.first_day = p.days.items[0].day;
        asked.last_day = p.days.items[p.days.count - 1].day;
    }
    return (!asked.count || fetch_drivers(j, &asked, why)) &&
           (only_drivers || fetch_days(j, &p, why)) && job_went_well(j, why);
}
