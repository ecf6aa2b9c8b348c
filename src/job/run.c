/* `run`: all days of a plan. */
#include "base/text.h"
#include "job/commands.h"
#include "job/overview.h"
#include "job/pipeline.h"
#include "job/run_day.h"
#include "job/titipy_folder.h"

typedef struct {
    job *j;
    const plan *p;
    size_t unread_inputs;
    bool names_folders; /* the words for days turned out to be folders with Downloaded_data */
    atomic_size_t done, skipped;
    unmade_days unmade; /* guarded by the messenger */
} range_run;

static void range_run_free(range_run *r) { unmade_days_free(&r->unmade); }

/* The product may well be in one of those. */
static void doubt_absences(day_inputs *in, size_t unread_inputs) {
    for (size_t i = 0; i < in->products.count; i++)
        if (!in->products.items[i].sources.count)
            text_format(in->products.items[i].absence, REASON_SIZE,
                        "none was found, but %zu of the inputs could not be read", unread_inputs);
}

static bool run_one(void *context, day_inputs *in, failure *why) {
    range_run *r = context;
    bool skipped = false;
    if (r->unread_inputs)
        doubt_absences(in, r->unread_inputs);
    if (r->names_folders && !complete_from_source(r->j, in, why))
        return false;
    if (!run_day(r->j, in, r->p->days.count == 1, &skipped, why))
        return false;
    if (skipped)
        r->skipped++;
    else
        r->done++;
    return true;
}

static bool is_done(void *context, satellite_day id, const receipts *inputs) {
    range_run *r = context;
    bool done = day_is_made_from(r->j, id, inputs, r->p->days.count == 1);
    r->skipped += done;
    return done;
}

static void note_unmade(void *context, satellite_day id, const failure *why) {
    range_run *r = context;
    messenger_hold(&r->j->messages);
    unmade_days_add(&r->unmade, id, why);
    messenger_let_go(&r->j->messages);
}

static void tell_totals(const range_run *r, const char *where) {
    SCOPED(buffer) line = {0};
    size_t asked = r->p->days.count + r->p->spoilt.count, made = r->done + r->skipped;
    size_t failed = asked - made - r->unmade.without_data;
    buffer_printf(&line, "%zu of %zu satellite-days done", made, asked);
    if (r->skipped)
        buffer_printf(&line, " (%zu skipped as already complete)", (size_t)r->skipped);
    if (failed)
        buffer_printf(&line, ", %zu failed", failed);
    if (r->unmade.without_data)
        buffer_printf(&line, ", %zu without data", r->unmade.without_data);
    tell(&r->j->messages, IONTURB_MESSAGE_RESULT, "%s. %s", buffer_text(&line), where);
}

static bool sum_up(range_run *r, failure *why) {
    job *j = r->j;
    const plan *p = r->p;
    const failure spoilt = {IONTURB_ERROR_INPUT, "a file of that day cannot be read"};
    for (size_t i = 0; i < p->spoilt.count; i++)
        note_unmade(r, p->spoilt.items[i], &spoilt);
    if (!p->days.count && !j->failures)
        tell(&j->messages, IONTURB_MESSAGE_NOTICE, "this shard has no days");
    if (!r->done && !r->skipped)
        return true;
    bool is_range = p->days.count + p->spoilt.count > 1 || j->settings.shard.count > 1;
    path page;
    if (!write_overview(j, &p->days, is_range, &r->unmade, &page, why))
        return false;
    if (is_range)
        tell_totals(r, path_format("Results: %s (open %s)", output_folder(&j->settings),
                                   path_name(page.text))
                           .text);
    return true;
}

bool command_run(job *j, const char *const *inputs, size_t count, failure *why) {
    SCOPED(plan) p = {0};
    if (!make_plan(j, inputs, count, &p, why))
        return false;
    SCOPED(range_run) r = {.j = j,
                           .p = &p,
                           .unread_inputs = j->failures,
                           .names_folders = !p.remote && names_days(inputs, count)};
    day_handler handler = {
        .work = run_one, .failed = note_unmade, .is_done = is_done, .context = &r};
    return for_each_day(j, &p, handler, why) && sum_up(&r, why) && job_went_well(j, why);
}
