/* `info` and `dump`. */
#include "api/entry.h"
#include "base/text.h"
#include "formats/cdf/print.h"
#include "input/source.h"
#include "missions/catalogue.h"

static bool open_data(const char *file, source_bytes *data, failure *why) {
    int member = -1;
    return find_data_member(file, &member, why) && source_open(file, member, data, why);
}

static void print_product(const reading *in, const char *name, FILE *out) {
    const records *r = &in->all;
    int64_t first_us = INT64_MAX, last_us = INT64_MIN;
    for (size_t i = 0; i < r->count; i++)
        if (time_is_valid(r->time_us[i]))
            first_us = MIN(first_us, r->time_us[i]), last_us = MAX(last_us, r->time_us[i]);
    product_name id = in->name;
    if (!id.kind && !parse_product_name(name, &id))
        id = (product_name){.satellite = in->satellite};
    fprintf(out, "%s %s data", mission_of(r->product)->name, r->product->name);
    if (id.satellite)
        fprintf(out, ", satellite %s", id.satellite->id);
    if (id.version)
        fprintf(out, ", version %04d", id.version);
    fprintf(out, "%s%s: %s records", in->is_export ? ", from VirES" : "",
            r->simulated ? ", SIMULATED" : "", with_commas(r->count).text);
    if (first_us <= last_us)
        fprintf(out, " from %s to %s", format_time(first_us).text, format_time(last_us).text);
    fputc('\n', out);
}

static bool print_info(const source_bytes *data, FILE *out, failure *why) {
    SCOPED(reading) in = {0};
    SCOPED(cdf_file) cdf = {0};
    team alone;
    team_start(&alone, 1, NULL);
    bool is_csv = !looks_like_cdf(data->content) && looks_like_vires_csv(data->content);
    if (!is_csv && !cdf_open(&cdf, data->content, why))
        return false;
    bool usable =
        read_content(data->content, &(read_request){data->name, .workers = &alone}, &in, why);
    if (!usable && is_csv)
        return false;
    if (!usable)
        fprintf(out, "Of no use to ionturb run: %s\n", why->message);
    else if (in.all.from)
        print_product(&in, data->name, out);
    else
        fputs("It holds no Swarm LP or TEC data\n", out);
    return is_csv ? print_csv_contents(data->content, out, why)
                  : cdf_print_contents(&cdf, out, why);
}

ionturb_status ionturb_info(const char *path, FILE *out) {
    entry e = enter();
    SCOPED(source_bytes) data = {0};
    return leave(&e, open_data(path, &data, &e.why) &&
                         (print_info(&data, out, &e.why) || FAIL_IN(&e.why, "%s", path)));
}

static bool print_variable(bytes content, const char *name, FILE *out, failure *why) {
    SCOPED(cdf_file) cdf = {0};
    if (!cdf_open(&cdf, content, why))
        return false;
    const cdf_variable *variable = cdf_find(&cdf, name);
    return variable ? cdf_print_variable(&cdf, variable, out, why)
                    : FAIL_INPUT(why, "it has no variable %s; ionturb info lists them", name);
}

ionturb_status ionturb_dump(const char *path, const char *variable, FILE *out) {
    entry e = enter();
    SCOPED(source_bytes) data = {0};
    return leave(&e, open_data(path, &data, &e.why) &&
                         (print_variable(data.content, variable, out, &e.why) ||
                          FAIL_IN(&e.why, "%s", path)));
}
