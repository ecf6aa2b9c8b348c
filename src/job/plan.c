#include "job/plan.h"

#include "base/text.h"
#include "input/settle.h"
#include "missions/catalogue.h"

void plan_free(plan *p) {
    day_request_free(&p->days);
    day_request_free(&p->spoilt);
    local_inputs_free(&p->local);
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

static bool plan_files(job *j, const char *const *inputs, size_t count, plan *p, failure *why) {
    day_request *all = &p->local.days;
    if (!find_local_inputs(j, inputs, count, &p->local, why))
        return false;
    keep_shard(&j->settings, all);
    for (size_t i = 0; i < all->count; i++) {
        day_request *list = is_spoilt(&p->local, all->items[i]) ? &p->spoilt : &p->days;
        if (!LIST_ADD(list, all->items[i], why))
            return false;
    }
    return true;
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

static void explain_absence(const plan *p, satellite_day id, product_inputs *of) {
    const char *unfinished = unfinished_download(&p->local, id, of->kind);
    if (unfinished)
        text_copy(of->absence, REASON_SIZE, path_name(unfinished));
    else
        text_format(of->absence, REASON_SIZE, "no %s file of that day is among the inputs",
                    of->kind->name);
}

bool gather_local(const plan *p, satellite_day id, day_inputs *in, failure *why) {
    SCOPED(product_list) kinds = {0};
    size_t count = 0;
    const source *sources = sources_of_day(&p->local.found.sources, id, &count);
    for (size_t i = 0; i < count; i++)
        if (!product_list_add(&kinds, sources[i].name.kind, why))
            return false;
    if (!start_day_inputs(id, &kinds, in, why))
        return false;
    for (product_inputs *of = in->products.items; of < in->products.items + in->products.count;
         of++) {
        explain_absence(p, id, of);
        for (size_t i = 0; i < count; i++)
            if (same_product_name(sources[i].name.kind, of->kind) &&
                !source_list_add(&of->sources, sources[i], why))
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
