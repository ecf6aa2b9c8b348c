#include "job/downloads.h"

#include "base/text.h"
#include "fetch/cache.h"
#include "fetch/integrity.h"
#include "missions/catalogue.h"

void downloaded_day_free(downloaded_day *day) {
    day_inputs_free(&day->in);
    listing_free(&day->files);
}

static bool is_among(const char *name, const char *names) {
    path copy = path_format("%s", names);
    char *cursor = copy.text;
    for (const char *item; (item = text_next_word(&cursor, ", "));)
        if (text_same_ignoring_case(item, name))
            return true;
    return false;
}

static bool is_asked_for(const fetch_settings *s, const product *kind) {
    return !s->products || is_among(kind->name, s->products);
}

static bool is_wanted(product_filter filter, const product *kind) {
    return !filter.wants || filter.wants(filter.context, kind);
}

/* The usual ones, whether they are asked for or not, and those that --products adds. */
static bool list_products(const fetch_settings *s, const satellite *of, product_list *kinds,
                          failure *why) {
    for (const product *const *p = of->mission->products; s->products && *p; p++)
        if (is_asked_for(s, *p) && (*p)->of_pair == of->is_pair &&
            !product_list_add(kinds, *p, why))
            return false;
    return add_usual_products(kinds, of, why);
}

static bool add_source(const fetch_settings *s, const listed_file *file, int day,
                       source_list *sources, failure *why) {
    path name = cache_path_of(s, file);
    source found = {.path = name.text, .name = file->id, .named = file->named, .day = day};
    if (find_data_member(name.text, &found.member, why))
        return source_list_add(sources, found, why);
    evict_if_damaged(s, name.text, why);
    return false;
}

static bool download_product(fetcher *f, product_filter filter, downloaded_day *day,
                             product_inputs *of, failure *why) {
    SCOPED(listing) files = {0};
    if (!is_asked_for(f->settings, of->kind))
        text_format(of->absence, REASON_SIZE, "--products leaves out %s", of->kind->name);
    else if (!is_wanted(filter, of->kind))
        text_format(of->absence, REASON_SIZE, "%s is not needed", of->kind->name);
    else if (!fetch_product(f, of->kind, day->in.id, &files, of->absence, why))
        return false;
    for (size_t i = 0; i < files.count; i++)
        if (!add_source(f->settings, &files.items[i], day->in.id.day, &of->sources, why) ||
            !LIST_ADD(&day->files, files.items[i], why))
            return false;
    source_list_sort(&of->sources);
    return true;
}

bool download_day(fetcher *f, satellite_day id, product_filter filter, downloaded_day *day,
                  failure *why) {
    SCOPED(product_list) kinds = {0};
    day_inputs *in = &day->in;
    *in = (day_inputs){.id = id, .name = day_name(id), .downloaded = true};
    if (!list_products(f->settings, id.satellite, &kinds, why))
        return false;
    for (size_t i = 0; i < kinds.count; i++)
        if (!LIST_ADD(&in->products, (product_inputs){.kind = kinds.items[i]}, why) ||
            !download_product(f, filter, day, &in->products.items[i], why))
            return false;
    return true;
}

/* A file that reaches into another day stays: that day may need it yet. */
void drop_downloads_if_asked(fetcher *f, const downloaded_day *day) {
    for (size_t i = 0; i < day->files.count && f->settings->drop_downloads; i++) {
        const listed_file *file = &day->files.items[i];
        if (!product_touches_day(&file->id, day->in.id.day - 1) &&
            !product_touches_day(&file->id, day->in.id.day + 1))
            drop_download(f, file);
    }
}

void evict_damaged_downloads(const fetcher *f, const downloaded_day *day, failure *why) {
    for (size_t i = 0; i < day->files.count; i++)
        evict_if_damaged(f->settings, cache_path_of(f->settings, &day->files.items[i]).text, why);
}

bool recall_dropped_day(fetcher *f, satellite_day id, product_filter filter, receipts *inputs) {
    SCOPED(product_list) kinds = {0};
    failure ignored;
    bool any_dropped = false;
    if (!list_products(f->settings, id.satellite, &kinds, &ignored))
        return false;
    for (size_t i = 0; i < kinds.count; i++)
        any_dropped |= was_dropped(f, kinds.items[i], id);
    for (size_t i = 0; i < kinds.count && any_dropped; i++)
        if (is_asked_for(f->settings, kinds.items[i]) && is_wanted(filter, kinds.items[i]) &&
            !recall_product(f, kinds.items[i], id, inputs))
            return false;
    return inputs->count;
}

bool download_one_day(job *j, const fetch_settings *from, satellite_day id, day_inputs *in,
                      failure *why) {
    SCOPED(fetcher) f;
    downloaded_day day = {0};
    bool ok = fetcher_start(&f, from, &j->messages, &j->options->cancelled, why) &&
              download_day(&f, id, (product_filter){0}, &day, why);
    *in = day.in;
    listing_free(&day.files);
    return ok;
}
