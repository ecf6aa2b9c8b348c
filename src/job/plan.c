#include "job/plan.h"

#include "base/text.h"

void plan_free(plan *p) {
    day_request_free(&p->days);
    day_request_free(&p->spoilt);
    source_list_free(&p->local);
}

static void keep_shard(const settings *s, day_request *days) {
    size_t kept = 0;
    for (size_t i = (size_t)s->shard_index; i < days->count; i += (size_t)s->shard_count)
        days->items[kept++] = days->items[i];
    days->count = kept;
}

bool plan_downloads(job *j, const char *const *inputs, size_t count, plan *p, failure *why) {
    p->remote = true;
    if (!parse_day_request(inputs, count, day_of_time(time_now()), &p->days, why))
        return false;
    keep_shard(&j->settings, &p->days);
    return true;
}

typedef struct {
    job *j;
    plan *p;
    bool in_folder;
    LIST(product_name) broken;
} search;

static void search_free(search *s) { release_at(&s->broken.items); }

static bool consider_file(void *context, const char *file, failure *why) {
    search *s = context;
    job *j = s->j;
    const char *name = path_name(file);
    survey_verdict verdict;
    if (j->options->cancelled)
        return FAIL_CANCELLED(why);
    if (survey_file(file, j->settings.satellite, &j->workers, &s->p->local, &verdict, why)) {
        if (!verdict.passed_over || (s->in_folder && !verdict.is_ours))
            return true;
        failure_set(why, IONTURB_ERROR_INPUT, "%s: %s", file, verdict.passed_over);
    } else if (s->in_folder && !verdict.is_ours) {
        if (has_data_ending(name) || text_ends_ignoring_case(name, ".zip"))
            tell(&j->messages, IONTURB_MESSAGE_WARNING, "passed over %s", why->message);
        return true;
    }
    product_name id;
    return job_report(j, why) && (!parse_product_name(name, &id) || id.kind == PRODUCT_OTHER ||
                                  LIST_ADD(&s->broken, id, why));
}

/* Half of a day's input would give results that look whole. */
static bool is_spoilt(const search *s, satellite_day id) {
    for (size_t i = 0; i < s->broken.count; i++)
        if (s->broken.items[i].satellite == id.satellite &&
            product_touches_day(&s->broken.items[i], id.day))
            return true;
    return false;
}

static bool list_days(const search *s, failure *why) {
    plan *p = s->p;
    source_list_sort(&p->local);
    for (size_t i = 0; i < p->local.count; i++) {
        const source *item = &p->local.items[i];
        if ((!i || item->day != item[-1].day || item->name.satellite != item[-1].name.satellite) &&
            !LIST_ADD(&p->days, ((satellite_day){item->day, item->name.satellite}), why))
            return false;
    }
    keep_shard(&s->j->settings, &p->days);
    size_t kept = 0;
    for (size_t i = 0; i < p->days.count; i++)
        if (!is_spoilt(s, p->days.items[i]))
            p->days.items[kept++] = p->days.items[i];
        else if (!LIST_ADD(&p->spoilt, p->days.items[i], why))
            return false;
    p->days.count = kept;
    return true;
}

static bool plan_files(job *j, const char *const *inputs, size_t count, plan *p, failure *why) {
    SCOPED(search) s = {.j = j, .p = p};
    for (size_t i = 0; i < count; i++) {
        size_t before = p->local.count + j->failures;
        if (!(s.in_folder = is_folder(inputs[i]))) {
            if (!consider_file(&s, inputs[i], why))
                return false;
            continue;
        }
        bool ok = walk_files(inputs[i], WALK_VISIBLE_LINKED, consider_file, &s, why) &&
                  (p->local.count + j->failures > before ||
                   FAIL(why, IONTURB_ERROR_NO_DATA,
                        "%s: no Swarm LP or TEC files are in this folder", inputs[i]));
        if (!ok && !job_report(j, why))
            return false;
    }
    return list_days(&s, why);
}

/* A folder that TITIPy made is named like a date, and holds that day's files. */
static bool are_titipy_folders(const job *j, const char *const *inputs, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!is_folder(path_join(inputs[i], "Downloaded_data").text))
            return false;
    return !option_is_given(j->options, "source") && !j->settings.fetch.server &&
           !j->settings.fetch.fast;
}

bool make_plan(job *j, const char *const *inputs, size_t count, plan *p, failure *why) {
    if (!count)
        return FAIL_USAGE(why, "give days and satellites (2015-03-17 A), or files and folders");
    return names_days(inputs, count) && !are_titipy_folders(j, inputs, count)
               ? plan_downloads(j, inputs, count, p, why)
               : plan_files(j, inputs, count, p, why);
}

void day_inputs_free(day_inputs *in) {
    for (product kind = 0; kind < PRODUCT_COUNT; kind++)
        source_list_free(&in->sources[kind]);
}

bool gather_local(const plan *p, satellite_day id, day_inputs *in, failure *why) {
    *in = (day_inputs){.id = id, .name = format_day_name(id.day, id.satellite)};
    for (size_t i = 0; i < p->local.count; i++) {
        const source *s = &p->local.items[i];
        if (s->day == id.day && s->name.satellite == id.satellite &&
            !source_list_add(&in->sources[s->name.kind], *s, why))
            return false;
    }
    for (product kind = 0; kind < PRODUCT_COUNT; kind++)
        text_format(in->absence[kind], REASON_SIZE, "no %s file of that day is among the inputs",
                    PRODUCT_NAMES[kind]);
    return true;
}

bool gather_remote(fetcher *f, connection *c, satellite_day id, day_inputs *in, failure *why) {
    *in = (day_inputs){.id = id, .name = format_day_name(id.day, id.satellite), .downloaded = true};
    for (product kind = 0; kind < PRODUCT_COUNT; kind++) {
        SCOPED(listing) files = {0};
        if (!fetch_product(f, c, kind, id.satellite, id.day, &files, in->absence[kind], why))
            return false;
        for (size_t i = 0; i < files.count; i++) {
            path file = cache_path_of(f->settings, &files.items[i]);
            source s = {file.text, -1, files.items[i].id, .named = true, .day = id.day};
            if (!find_data_member(file.text, &s.member, why))
                return evict_if_damaged(file.text, why);
            if (!source_list_add(&in->sources[kind], s, why))
                return false;
        }
        source_list_sort(&in->sources[kind]);
    }
    return true;
}

bool fail_without_data(const day_inputs *in, failure *why) {
    return FAIL(why, IONTURB_ERROR_NO_DATA, "%s Swarm %c: no data: %s; %s",
                format_day(in->id.day, "-").text, in->id.satellite, in->absence[PRODUCT_LP],
                in->absence[PRODUCT_TEC]);
}
