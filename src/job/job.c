#include "job/job.h"

#include "base/text.h"

bool job_start(job *j, const ionturb_options *options, unsigned command, failure *why) {
    static const ionturb_options DEFAULTS = {0};
    *j = (job){.options = options ? options : &DEFAULTS,
               .long_files = NO_LONG_FILES,
               .reads_results = command == FOR_CLIMATOLOGY || command == FOR_TIMELINE};
    if (!resolve_options(j->options, command, &j->settings, why))
        return false;
    team_start(&j->workers, j->settings.threads, &j->options->cancelled);
    messenger_start(&j->messages, j->options->to, j->settings.timings);
    if (j->settings.params_file)
        tell(&j->messages, IONTURB_MESSAGE_NOTICE, "read the settings in %s",
             j->settings.params_file);
    if (!(j->igrf = igrf_load(j->settings.igrf_file, why)))
        return false;
    text_format(j->igrf_name, sizeof j->igrf_name,
                j->igrf->built_in ? "IGRF-14" : "a file with CRC-32 %08x", j->igrf->checksum);
    return true;
}

void job_free(job *j) {
    release_at(&j->igrf);
    long_files_free(&j->long_files);
}

bool job_report(job *j, const failure *why) {
    if (j->strict || why->status == IONTURB_ERROR_CANCELLED)
        return false;
    messenger_hold(&j->messages);
    /* A server that is down, or a folder that is read-only, fails every day with the same words. */
    if (!text_same(why->message, j->last_failure.message))
        tell(&j->messages, IONTURB_MESSAGE_ERROR, "%s", why->message);
    j->last_failure = *why;
    if (!j->failures++)
        j->first_failure = *why;
    messenger_let_go(&j->messages);
    return true;
}

bool job_went_well(const job *j, failure *why) {
    if (j->failures > 1)
        return FAIL(why, IONTURB_ERROR_PARTIAL, "%s (and %zu more failed)",
                    j->first_failure.message, j->failures - 1);
    return !j->failures || FAIL(why, IONTURB_ERROR_PARTIAL, "%s", j->first_failure.message);
}
