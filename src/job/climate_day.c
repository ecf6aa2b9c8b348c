#include "job/climate_day.h"

#include <limits.h>

#include "base/path.h"
#include "base/text.h"
#include "climate/remarks.h"

void day_reader_free(day_reader *r) {
    drivers_free(&r->known);
    json_decref(r->long_checksums);
}

bool load_selection_drivers(day_reader *r, const plan *p, failure *why) {
    job *j = r->j;
    driver_request asked = {.first_day = INT_MAX, .last_day = INT_MIN};
    const day_request *lists[] = {&p->days, &p->spoilt};
    for (size_t l = 0; l < COUNT_OF(lists); l++)
        for (size_t i = 0; i < lists[l]->count; i++) {
            asked.first_day = MIN(asked.first_day, lists[l]->items[i].day);
            asked.last_day = MAX(asked.last_day, lists[l]->items[i].day);
        }
    want_drivers_of_selection(&j->settings.select, &asked);
    return !asked.count || asked.first_day > asked.last_day ||
           drivers_load(&r->known, &asked, &j->settings.fetch, &j->messages, &j->options->cancelled,
                        why);
}

/* ---- Inputs ---- */

static json_t *read_checksum(const source *s, failure *why) {
    uint32_t crc = 0;
    return source_checksum(s, &crc, why) ? json_sprintf("crc32:%08x", crc) : NULL;
}

static json_t *checksum_of_source(day_reader *r, const source *s, failure *why) {
    if (!s->is_long)
        return read_checksum(s, why);
    path key = path_format("%d %s", s->member, s->path);
    pthread_mutex_lock(&r->mutex);
    if (!r->long_checksums)
        r->long_checksums = json_object();
    if (!json_object_get(r->long_checksums, key.text))
        json_object_set_new_nocheck(r->long_checksums, key.text, read_checksum(s, why));
    json_t *checksum = json_copy(json_object_get(r->long_checksums, key.text));
    pthread_mutex_unlock(&r->mutex);
    return checksum;
}

/* "LP FAST 0701" */
static json_t *version_of(const product_name *name) {
    path number = name->version ? path_format("%04d", name->version) : path_format("n/a");
    return json_sprintf("%s %s%s", name->kind->name, name->fast ? "FAST " : "", number.text);
}

/* A day folder's record is named with its folder. */
static json_t *name_of_source(const source *s) {
    path in_folder = path_join(day_name(day_of_source(s)).text, path_name(s->path));
    return json_from_text(s->is_stored ? in_folder.text : path_name(s->path));
}

json_t *describe_day_inputs(day_reader *r, const source_list *sources, failure *why) {
    const char *vars = r->j->settings.input.vars.text;
    JSON *inputs = json_array();
    (void)FAIL_MEMORY(why); /* unless a file gives a better reason */
    for (size_t i = 0; i < sources->count; i++) {
        const source *s = &sources->items[i];
        json_t *input = json_pack("{so so so so*}", "name", name_of_source(s), "version",
                                  version_of(&s->name), "checksum", checksum_of_source(r, s, why),
                                  "vars", *vars ? json_from_text(vars) : NULL);
        if (json_array_append_new(inputs, input) != 0)
            return NULL;
    }
    return json_incref(inputs);
}

/* FAST data is followed by the definitive product. A download without a version is a server's
 * extract, which ends where its data did at the time. */
static bool is_provisional(const day_inputs *in, const source_list *sources) {
    const product_name *best = &sources->items[0].name;
    int64_t end_us = INT64_MIN;
    for (size_t i = 0; i < sources->count; i++)
        end_us = MAX(end_us, sources->items[i].name.end_us);
    return best->fast ||
           (in->downloaded && !best->version && end_us < (in->id.day + 1) * US_PER_DAY);
}

/* ---- Samples ---- */

/* The inputs are described before they are read: if one changes meanwhile, the next run sees it. */
static bool start_product(void *context, const day *d, table *t, column_list *wanted,
                          failure *why) {
    counted_day *c = context;
    size_t place = place_of_table(d, t);
    const source_list *sources = &d->in->products.items[place].sources;
    json_t *inputs = describe_day_inputs(c->reader, sources, why);
    if (!inputs)
        return false;
    json_t *entry = c->products[place].entry =
        json_pack("{ss ss so}", "status", name_of_fate(FATE_USED), "program", IONTURB_VERSION,
                  "inputs", inputs);
    if (is_provisional(d->in, sources))
        json_object_set_new(entry, "provisional", json_true());
    return (entry || FAIL_MEMORY(why)) &&
           want_sample_columns(&d->j->settings.select, t, wanted, why);
}

static bool sort_table(void *context, day *d, table *t, failure *why) {
    counted_day *c = context;
    const settings *s = &d->j->settings;
    counted_product *own = &c->products[place_of_table(d, t)];
    double since_s = seconds_elapsed();
    if (!sort_samples(&s->select, &s->method, &c->groups, t, &own->samples, why))
        return false;
    stamp hours = spell_groups(&s->select, &c->groups);
    if (*hours.text)
        json_object_set_new(own->entry, "hours", json_string(hours.text));
    json_object_set_new(own->entry, "samples", json_sprintf("crc32:%08x", own->samples.checksum));
    describe_table(t, own->samples.slow_roti_left_out, json_object_get(own->entry, "inputs"),
                   own->entry);
    tell_timing(&d->j->messages, t->product->name, "bins", &since_s);
    return true;
}

bool read_counted_day(day_reader *r, day_inputs *in, counted_day *out, failure *why) {
    out->reader = r;
    out->groups = group_day(&r->j->settings.select, &r->known, in->id.day);
    if (!(out->d = day_new(r->j, in, why)) ||
        !(out->products = allocate_zeroed(in->products.count, sizeof *out->products, why)))
        return false;
    bool ok = compute_day(out->d, (day_work){start_product, sort_table, out}, why);
    for (size_t i = 0; i < in->products.count; i++)
        if (!out->d->tables[i].rows) {
            json_decref(out->products[i].entry);
            out->products[i].entry = NULL;
        }
    return ok;
}

void counted_day_free(counted_day *c) {
    for (size_t i = 0; c->products && i < c->d->table_count; i++) {
        table_samples_free(&c->products[i].samples);
        json_decref(c->products[i].entry);
    }
    release_at(&c->products);
    day_delete(&c->d);
}
