#include "formats/dataset_print.h"

#include "base/calendar.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/cdf/print.h"
#include "formats/dataset_format.h"

static bool end_line(buffer *line, FILE *out, failure *why) {
    if (!buffer_ok(line, why))
        return false;
    if (line->data)
        text_make_printable(line->data);
    bool ok = fprintf(out, "%s\n", buffer_text(line)) >= 0 ||
              FAIL_ERRNO(why, "the output", "write to it");
    buffer_clear(line);
    return ok;
}

static void describe(const dataset_variable *v, buffer *line) {
    static const char *const KINDS[] = {
        [HOLDS_NUMBERS] = "numbers", [HOLDS_TIMES] = "times", [HOLDS_TEXT] = "text"};
    buffer_printf(line, "  %-20s %s", v->name, KINDS[v->kind]);
    if (v->width != 1)
        buffer_printf(line, "[%zu]", v->width);
    buffer_printf(line, ", %zu record%s", v->count, v->count == 1 ? "" : "s");
    if (v->units[0])
        buffer_printf(line, ", in %s", v->units);
    if (v->description[0])
        buffer_printf(line, ": %s", v->description);
}

bool dataset_print_contents(const dataset *d, FILE *out, failure *why) {
    if (d->format == &CDF_FORMAT)
        return cdf_print_contents(d->state, out, why);
    SCOPED(buffer) line = {0};
    fprintf(out, "%s\n\nVariables\n", d->format->title);
    for (size_t i = 0; i < d->variables.count; i++) {
        describe(&d->variables.items[i], &line);
        if (!end_line(&line, out, why))
            return false;
    }
    fputs(d->attributes.count ? "\nGlobal attributes\n" : "", out);
    for (size_t i = 0; i < d->attributes.count; i++) {
        buffer_printf(&line, "  %s: %s", d->attributes.items[i].name, d->attributes.items[i].text);
        if (!end_line(&line, out, why))
            return false;
    }
    return true;
}

static void add_value(const variable_values *v, size_t i, buffer *line) {
    if (v->form == READ_TIMES)
        buffer_add_text(line,
                        time_is_valid(v->unix_us[i]) ? format_time(v->unix_us[i]).text : "NaT");
    else if (v->form == READ_LABELS)
        buffer_add_text(line, v->labels.items[(size_t)v->numbers[i]].text);
    else
        buffer_add_exact(line, v->numbers[i]);
}

bool dataset_print_variable(const dataset *d, const dataset_variable *v, FILE *out, failure *why) {
    static const read_form FORMS[] = {
        [HOLDS_NUMBERS] = READ_NUMBERS, [HOLDS_TIMES] = READ_TIMES, [HOLDS_TEXT] = READ_LABELS};
    if (d->format == &CDF_FORMAT) {
        const cdf_file *file = d->state;
        return cdf_print_variable(file, &file->variables.items[v->place], out, why);
    }
    SCOPED(variable_values) values = {
        .variable = v, .form = FORMS[v->kind], .ignore_valid_range = true};
    SCOPED(buffer) line = {0};
    team alone;
    team_start(&alone, 1, NULL);
    if (!dataset_read(d, &values, 1, &alone, why))
        return false;
    for (size_t record = 0; record < v->count; record++) {
        for (size_t i = 0; i < v->width; i++) {
            buffer_add_text(&line, i ? " " : "");
            add_value(&values, record * v->width + i, &line);
        }
        if (!end_line(&line, out, why))
            return false;
    }
    return true;
}
