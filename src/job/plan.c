#include "job/plan.h"

#include "base/text.h"
#include "missions/catalogue.h"

void plan_free(plan *p) {
    day_request_free(&p->days);
    day_request_free(&p->spoilt);
    source_list_free(&p->local);
}

static void keep_shard(const settings *s, day_request *days) {
    size_t kept = 0;
    for (size_t i = (size_t)s->shard.index; i < days->count; i += (size_t)s->shard.count)
        days->items[kept++] = days->items[i];
    days->count = kept;
}

bool plan_downloads(job *j, const char *const *inputs, size_t count, plan *p, failure *why) {
    p->remote = true;
    if (!parse_day_request(inputs, count, j->settings.input.satellite, day_of_time(time_now()),
                           &p->days, why))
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
    if (survey_file(file, &j->settings.input, &j->workers, &s->p->local, &verdict, why)) {
        if (!verdict.passed_over || (s->in_folder && !verdict.is_ours))
            return true;
        failure_set(why, IONTURB_ERROR_INPUT, "%s: %s", file, verdict.passed_over);
    } else if (s->in_folder && !verdict.is_ours) {
        if (has_data_ending(name) || text_ends_ignoring_case(name, ".zip"))
            tell(&j->messages, IONTURB_MESSAGE_WARNING, "passed over %s", why->message);
        return true;
    }
    product_name id;
    return job_report(j, why) &&
           (!parse_product_name(name, &id) || !id.kind || LIST_ADD(&s->broken, id, why));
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
                   FAIL(why, IONTURB_ERROR_NO_DATA, "%s: " NO_PRODUCTS, inputs[i]));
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
               : refuse_stray_words(inputs, count, why) && plan_files(j, inputs, count, p, why);
}

void day_inputs_free(day_inputs *in) {
    for (size_t i = 0; i < in->products.count; i++)
        source_list_free(&in->products.items[i].sources);
    release_at(&in->products.items);
    in->products.count = 0;
}

bool has_sources(const day_inputs *in) {
    for (size_t i = 0; i < in->products.count; i++)
        if (in->products.items[i].sources.count)
            return true;
    return false;
}

/* `kinds` holds those that have sources. */
static bool start_day_inputs(satellite_day id, product_list *kinds, day_inputs *in, failure *why) {
    *in = (day_inputs){.id = id, .name = day_name(id)};
    bool ok = add_usual_products(kinds, id.satellite, why);
    for (size_t i = 0; ok && i < kinds->count; i++)
        ok = LIST_ADD(&in->products, (product_inputs){kinds->items[i]}, why);
    return ok;
}

bool gather_local(const plan *p, satellite_day id, day_inputs *in, failure *why) {
    SCOPED(product_list) kinds = {0};
    const source *first = p->local.items, *all_end = first + p->local.count;
    while (first < all_end && compare_satellite_days(day_of_source(first), id) < 0)
        first++;
    const source *end = first;
    for (; end < all_end && compare_satellite_days(day_of_source(end), id) == 0; end++)
        if (!product_list_add(&kinds, end->name.kind, why))
            return false;
    if (!start_day_inputs(id, &kinds, in, why))
        return false;
    for (product_inputs *of = in->products.items; of < in->products.items + in->products.count;
         of++) {
        text_format(of->absence, REASON_SIZE, "no %s file of that day is among the inputs",
                    of->kind->name);
        for (const source *s = first; s < end; s++)
            if (same_product_name(s->name.kind, of->kind) &&
                !source_list_add(&of->sources, *s, why))
                return false;
    }
    return true;
}

bool fail_without_data(const day_inputs *in, failure *why) {
    SCOPED(buffer) reasons = {0};
    for (size_t i = 0; i < in->products.count; i++)
        buffer_printf(&reasons, "%s%s", i ? "; " : "", in->products.items[i].absence);
    return FAIL(why, IONTURB_ERROR_NO_DATA, "%s %s: no data: %s", format_day(in->id.day, "-").text,
                in->id.satellite->title, buffer_text(&reasons));
}
