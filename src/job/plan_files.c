#include "job/plan_files.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "input/settle.h"
#include "job/stored_inputs.h"
#include "missions/catalogue.h"
#include "missions/labels.h"
#include "missions/list.h"

void local_inputs_free(local_inputs *in) {
    findings_free(&in->found);
    source_list_free(&in->stored);
    day_request_free(&in->days);
    release_at(&in->lost.items);
}

/* One of the user's words, and the troubles that it has led to. */
typedef struct {
    const char *path;
    bool is_folder, has_data;
    size_t first_trouble, end_trouble;
} argument;

typedef struct {
    job *j;
    local_inputs *in;
    const char *folder;
} search;

/* Day folders hold tables too, but those are results, or earlier runs' copies of inputs. */
static bool is_our_own_output(const char *file, size_t root_length) {
    static const char *const PLACES[] = {"/Output/", "/Organized_data/", "/Previous"};
    const char *below_root = file + MIN(MAX(root_length, 1) - 1, strlen(file));
    for (size_t i = 0; i < COUNT_OF(PLACES); i++)
        for (const char *at = strstr(below_root, PLACES[i]); at; at = strstr(at + 1, PLACES[i])) {
            path folder = path_format("%.*s", (int)(at - file), file);
            satellite_day id;
            if (file_size(path_join(folder.text, "run.json").text) >= 0 ||
                parse_day_name(path_name(folder.text), &id))
                return true;
        }
    return false;
}

static bool consider_file(void *context, const char *file, failure *why) {
    const search *s = context;
    job *j = s->j;
    if (j->options->cancelled)
        return FAIL_CANCELLED(why);
    if (s->folder && is_our_own_output(file, strlen(s->folder)))
        return true;
    bool is_record = false;
    if (j->reads_results && !survey_day_folder(file, &s->in->stored, &is_record, why))
        return job_report(j, why);
    return is_record || survey_file(file, &j->settings.input, &j->workers, &s->in->found, why);
}

static bool survey_argument(job *j, local_inputs *in, argument *a, failure *why) {
    findings *found = &in->found;
    size_t before = found->sources.count + found->companions.count + in->stored.count;
    a->is_folder = is_folder(a->path);
    a->first_trouble = found->troubles.count;
    search s = {j, in, a->is_folder ? a->path : NULL};
    bool ok = a->is_folder ? walk_files(a->path, WALK_VISIBLE_LINKED, consider_file, &s, why)
                           : consider_file(&s, a->path, why);
    a->end_trouble = found->troubles.count;
    a->has_data = !ok || found->sources.count + found->companions.count + in->stored.count > before;
    return ok || (a->is_folder && job_report(j, why));
}

typedef enum { SAY_NOTHING, COUNT_IT, SAY_PASSED_OVER, WARN, REFUSE } response;

/* A shell's * brings in whatever lies beside the data, so only what is meant as data is refused. */
static response response_to(const file_trouble *t, const argument *a, bool any_data) {
    bool was_asked_for = !a->is_folder && !t->is_member;
    if (t->kind == FILE_INCOMPLETE)
        return SAY_NOTHING; /* another file has made up for it */
    if (t->kind == FILE_UNFINISHED)
        return was_asked_for && !any_data ? REFUSE : WARN;
    if (t->is_ours ||
        (was_asked_for && (!any_data || t->is_named_like_data || t->kind == FILE_BROKEN)))
        return REFUSE;
    if (t->kind == FILE_OTHER_PRODUCT)
        return was_asked_for ? WARN : COUNT_IT;
    if (was_asked_for)
        return SAY_PASSED_OVER;
    return t->kind == FILE_BROKEN && t->is_named_like_data ? WARN : SAY_NOTHING;
}

static bool refuse(job *j, local_inputs *in, const file_trouble *t, failure *why) {
    const source *copy = t->name.kind ? find_good_copy(&in->found.sources, &t->name) : NULL;
    if (copy) {
        tell(&j->messages, IONTURB_MESSAGE_WARNING, "%s is used in place of %s",
             path_name(copy->path), t->message);
        return true;
    }
    failure_set(why, t->status, "%s", t->message);
    return job_report(j, why) && (!t->name.kind || LIST_ADD(&in->lost, t->name, why));
}

static bool sum_up(job *j, const argument *a, size_t others, const char *example, bool has_failed,
                   failure *why) {
    if (a->has_data || has_failed) {
        if (others && a->has_data)
            tell(&j->messages, IONTURB_MESSAGE_NOTICE, "%s: passed over %zu file%s, such as %s",
                 a->path, others, others == 1 ? "" : "s", example);
        return true;
    }
    if (!a->is_folder)
        return true;
    failure_set(why, IONTURB_ERROR_NO_DATA, "%s: " NO_PRODUCTS "%s%s", a->path, others ? "; " : "",
                example);
    return job_report(j, why);
}

static bool respond(job *j, local_inputs *in, const argument *a, failure *why) {
    size_t others = 0, failures = j->failures;
    const char *example = "";
    for (size_t i = a->first_trouble; i < a->end_trouble; i++) {
        const file_trouble *t = &in->found.troubles.items[i];
        response r = response_to(t, a, in->found.sources.count > 0);
        if (r == REFUSE && !refuse(j, in, t, why))
            return false;
        if (r == WARN || r == SAY_PASSED_OVER)
            tell(&j->messages, r == WARN ? IONTURB_MESSAGE_WARNING : IONTURB_MESSAGE_NOTICE,
                 "passed over %s", t->message);
        if (r == COUNT_IT && others++ == 0)
            example = t->message;
    }
    return sum_up(j, a, others, example, j->failures > failures, why);
}

static int compare_days(const void *a, const void *b) {
    return compare_satellite_days(*(const satellite_day *)a, *(const satellite_day *)b);
}

static bool list_days(local_inputs *in, failure *why) {
    day_request *days = &in->days;
    for (size_t i = 0; i < in->found.sources.count; i++)
        if (!LIST_ADD(days, day_of_source(&in->found.sources.items[i]), why))
            return false;
    for (size_t i = 0; i < in->lost.count; i++) {
        const product_name *name = &in->lost.items[i];
        for (int day = day_of_time(name->start_us);
             name->satellite && product_touches_day(name, day); day++)
            if (!LIST_ADD(days, ((satellite_day){day, name->satellite}), why))
                return false;
    }
    LIST_SORT(days, compare_days);
    size_t kept = 0;
    for (size_t i = 0; i < days->count; i++)
        if (kept == 0 || compare_satellite_days(days->items[i], days->items[kept - 1]) != 0)
            days->items[kept++] = days->items[i];
    days->count = kept;
    return true;
}

static bool tell_of_idle_companions(job *j, const local_inputs *in, failure *why) {
    const source_list *idle = &in->found.companions;
    if (idle->count == 0 || j->failures)
        return true;
    failure_set(why, IONTURB_ERROR_NO_DATA,
                "%s: it holds orbits, but no observations of that time are among the inputs",
                idle->items[0].path);
    if (in->found.sources.count == 0)
        return job_report(j, why);
    tell(&j->messages, IONTURB_MESSAGE_NOTICE, "passed over %zu file%s, such as %s", idle->count,
         idle->count == 1 ? "" : "s", why->message);
    return true;
}

bool find_local_inputs(job *j, const char *const *inputs, size_t count, local_inputs *out,
                       failure *why) {
    OWNED argument *arguments = allocate_zeroed(count, sizeof *arguments, why);
    if (!arguments)
        return false;
    for (size_t i = 0; i < count; i++) {
        arguments[i].path = inputs[i];
        if (!survey_argument(j, out, &arguments[i], why))
            return false;
    }
    if (!settle_findings(&out->found, why) ||
        !add_stored_sources(j, &out->stored, &out->found.sources, why))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!respond(j, out, &arguments[i], why))
            return false;
    return tell_of_idle_companions(j, out, why) && list_days(out, why);
}

static bool needs_companions(const local_inputs *in, satellite_day id, const product *kind) {
    size_t count = 0;
    const source *first = sources_of_day(&in->found.sources, id, &count);
    for (size_t i = 0; i < count; i++)
        if (first[i].name.kind == kind)
            return true;
    return false;
}

bool is_spoilt(const local_inputs *in, satellite_day id) {
    for (size_t i = 0; i < in->lost.count; i++) {
        const product_name *name = &in->lost.items[i];
        if (product_touches_day(name, id.day) &&
            (name->satellite ? name->satellite == id.satellite
                             : needs_companions(in, id, name->kind)))
            return true;
    }
    return false;
}

const char *unfinished_download(const local_inputs *in, satellite_day id, const product *kind) {
    for (size_t i = 0; i < in->found.troubles.count; i++) {
        const file_trouble *t = &in->found.troubles.items[i];
        if (t->kind == FILE_UNFINISHED && t->name.kind == kind &&
            t->name.satellite == id.satellite && product_touches_day(&t->name, id.day))
            return t->message;
    }
    return NULL;
}
