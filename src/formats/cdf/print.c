#include "formats/cdf/print.h"

#include <inttypes.h>
#include <string.h>

#include "base/file.h"
#include "base/number.h"
#include "base/text.h"

/* Up to the first NUL, and safe for a terminal. */
static void add_string(buffer *line, const void *text, size_t size) {
    size_t start = line->size;
    buffer_add(line, text, strnlen(text, size));
    if (!line->failed)
        text_make_printable(line->data + start);
}

static void add_number(buffer *line, const cdf_type_info *type, const uint8_t *part) {
    if (type->nature == CDF_REAL)
        buffer_add_exact(line, cdf_number_at(type, part));
    else
        buffer_printf(line, "%" PRId64, cdf_integer_at(type, part));
}

static bool end_line(buffer *line, FILE *out, failure *why) {
    buffer_add_text(line, "\n");
    bool ok = buffer_ok(line, why) && (fwrite(line->data, 1, line->size, out) == line->size ||
                                       FAIL_ERRNO(why, "the output", "write to it"));
    buffer_clear(line);
    return ok;
}

static bool print_entries(const cdf_file *file, const cdf_variable *owner, FILE *out,
                          failure *why) {
    SCOPED(buffer) line = {0};
    for (size_t i = 0; i < file->entries.count; i++) {
        const cdf_entry *entry = &file->entries.items[i];
        if (!cdf_entry_belongs(entry, owner))
            continue;
        buffer_add_text(&line, owner ? "      " : "  ");
        add_string(&line, entry->name, (size_t)entry->name_length);
        buffer_add_text(&line, ": ");
        if (entry->type->nature == CDF_TEXT)
            add_string(&line, entry->value.data, entry->value.size);
        else
            for (size_t at = 0; at < entry->value.size; at += entry->type->part_size) {
                uint8_t part[8];
                cdf_entry_part(file, entry, at, part);
                buffer_add_text(&line, at ? " " : "");
                add_number(&line, entry->type, part);
            }
        if (!end_line(&line, out, why))
            return false;
    }
    return true;
}

static void describe_variable(buffer *line, const cdf_variable *v) {
    buffer_add_text(line, "  ");
    add_string(line, v->name, sizeof v->name);
    buffer_printf(line, "%*s %s", (int)(20 - MIN(strlen(v->name), 20)), "", v->type->name);
    if (v->elements > 1)
        buffer_printf(line, "*%zu", v->elements);
    for (size_t d = 0; d < v->dimension_count; d++)
        buffer_printf(line, "[%zu]", v->dimensions[d]);
    buffer_printf(line, ", %zu record%s%s%s%s", v->record_count, v->record_count == 1 ? "" : "s",
                  v->is_z ? "" : ", rVariable", v->compression_at ? ", compressed" : "",
                  v->sparseness == CDF_DENSE ? "" : ", sparse");
}

bool cdf_print_contents(const cdf_file *file, FILE *out, failure *why) {
    SCOPED(buffer) line = {0};
    fprintf(out, "CDF %d.%d.%d, %s-endian, %s-major%s\n\nVariables\n", file->version, file->release,
            file->increment, file->big_endian ? "big" : "little",
            file->row_major ? "row" : "column", file->inflated ? ", compressed as a whole" : "");
    for (size_t i = 0; i < file->variables.count; i++) {
        describe_variable(&line, &file->variables.items[i]);
        if (!end_line(&line, out, why) || !print_entries(file, &file->variables.items[i], out, why))
            return false;
    }
    fputs("\nGlobal attributes\n", out);
    return print_entries(file, NULL, out, why);
}

bool cdf_print_variable(const cdf_file *file, const cdf_variable *variable, FILE *out,
                        failure *why) {
    OWNED uint8_t *values = cdf_read(file, variable, why);
    SCOPED(buffer) line = {0};
    if (!values)
        return false;
    bool is_text = variable->type->nature == CDF_TEXT;
    size_t step = is_text ? variable->elements : variable->type->part_size;
    for (size_t r = 0; r < variable->record_count; r++) {
        const uint8_t *record = values + r * variable->record_size;
        for (size_t at = 0; at < variable->record_size; at += step) {
            buffer_add_text(&line, at ? " " : "");
            if (is_text)
                add_string(&line, record + at, step);
            else
                add_number(&line, variable->type, record + at);
        }
        if (!end_line(&line, out, why))
            return false;
    }
    return true;
}
