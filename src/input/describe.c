#include "input/describe.h"

#include "base/text.h"
#include "formats/dataset_print.h"
#include "input/census.h"
#include "input/day_reader.h"
#include "missions/catalogue.h"

static void print_satellites(const identified_file *f, const census *days, FILE *out) {
    for (size_t i = 0; i < days->satellites.count; i++) {
        const satellite *s = days->satellites.items[i] ? days->satellites.items[i] : f->satellite;
        if (s)
            fprintf(out, "%s%s", i ? " and " : ", satellite ", s->id);
    }
}

static void print_span(const census *days, FILE *out) {
    int64_t first_us = INT64_MAX, last_us = INT64_MIN;
    for (size_t i = 0; i < days->day_count * days->satellites.count; i++)
        if (days->cells[i].count) {
            first_us = MIN(first_us, days->cells[i].first_us);
            last_us = MAX(last_us, days->cells[i].last_us);
        }
    if (first_us <= last_us)
        fprintf(out, " from %s to %s", format_time(first_us).text, format_time(last_us).text);
}

static bool is_from_vires(const dataset *d) {
    return dataset_find(d, "Spacecraft") || *dataset_attribute_text(d, "ORIGINAL_PRODUCT_NAMES");
}

static void print_product(const identified_file *f, const recognition *r, team *workers,
                          FILE *out) {
    SCOPED(reading) in = {0};
    SCOPED(census) days = {0};
    failure why;
    if (find_lacks(&r->found, &f->data, f->is_original, &why) ||
        !read_product(f, &r->found, &(read_request){.workers = workers}, &in, &why) ||
        !take_census(&in.all, &days, &why)) {
        fprintf(out, "Of no use to ionturb run by itself: %s\n", why.message);
        return;
    }
    const product *p = r->found.product;
    fprintf(out, "%s %s data", mission_of(p)->name, p->name);
    print_satellites(f, &days, out);
    if (f->name.version)
        fprintf(out, ", version %04d", f->name.version);
    fprintf(out, "%s%s: %s records", is_from_vires(&f->data) ? ", from VirES" : "",
            f->simulated ? ", SIMULATED" : "", with_commas(in.all.count).text);
    print_span(&days, out);
    fputc('\n', out);
}

static void print_verdict(const identified_file *f, team *workers, FILE *out) {
    SCOPED(buffer) guess = {0};
    failure why;
    bool is_usable = false;
    for (size_t i = 0; i < f->product_count; i++) {
        print_product(f, &f->product[i], workers, out);
        is_usable = is_usable || f->product[i].is_complete;
    }
    if (is_usable)
        return;
    if (add_likely_vars(&f->data, &guess)) {
        fprintf(out, "%sTo read it as a plain table, check this guess:\n  %s --satellite NAME\n",
                f->product_count ? "" : "It is no product that ionturb missions lists. ",
                buffer_text(&guess));
    } else if (f->product_count == 0) {
        explain_unrecognised(&f->data, NULL, &why);
        fprintf(out, "Of no use to ionturb run as it is: %s\n", why.message);
    }
}

bool print_description(const source_bytes *data, FILE *out, failure *why) {
    loaded_file file = as_loaded(data);
    const day_reader *own = day_reader_of_bytes(file.content);
    if (own && own->print)
        return loaded_file_fetch(&file, 0, file.content.size, why) &&
               own->print(file.content, out, why);
    SCOPED(identified_file) f = {0};
    team alone;
    team_start(&alone, 1, NULL);
    if (identify_file(&file, &(file_context){.name = data->name, .workers = &alone}, &f, why))
        print_verdict(&f, &alone, out);
    else if (f.product_count)
        fprintf(out, "Of no use to ionturb run: %s\n", why->message);
    else
        return false;
    return dataset_print_contents(&f.data, out, why);
}

bool print_variable(const source_bytes *data, const char *name, FILE *out, failure *why) {
    SCOPED(dataset) d = {0};
    loaded_file file = as_loaded(data);
    if (!dataset_open(&d, &file, why))
        return false;
    const dataset_variable *v = dataset_find(&d, name);
    return v ? dataset_print_variable(&d, v, out, why)
             : FAIL_INPUT(why, "it has no variable %s; ionturb info lists them", name);
}
