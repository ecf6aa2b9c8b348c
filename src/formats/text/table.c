/* CSV, and tables with other separators, as a dataset. */
#include <string.h>

#include "base/text.h"
#include "formats/text/rows.h"

enum { ROWS_THAT_SHOW_A_KIND = 200 };

static bool looks_like_table(bytes content) {
    text_table start = {0};
    failure ignored;
    bool found = text_table_decode(&start, content, &ignored) &&
                 find_table_layout(start.text, &start.layout);
    buffer_free(&start.decoded);
    return found;
}

static bool add_comments(dataset *d, const text_table *t, failure *why) {
    slice rest = {t->text.start, (size_t)(t->layout.heading - t->text.start)};
    while (rest.length) {
        slice line = slice_trim(next_row(&rest));
        if (!is_empty_row(line) &&
            !dataset_add_attribute(d, "comment", line.start, line.length, why))
            return false;
    }
    return true;
}

static void set_units(dataset_variable *v, slice units) {
    char text[sizeof v->units];
    if (is_vector_cell(units))
        units = (slice){units.start + 1, units.length - 2};
    slice_copy(units, text, sizeof text);
    describe_by_text(v, "units", text);
}

/* "Ne [cm-3]" and "Ne (cm-3)" give a unit. "Position[0]" is a name. */
static void take_name_and_units(dataset_variable *v, slice heading) {
    size_t length = 0;
    while (length < heading.length && heading.start[length] != '[' && heading.start[length] != '(')
        length++;
    slice rest = {heading.start + length, heading.length - length};
    bool is_index = rest.length == 3 && is_digit(rest.start[1]);
    if (length > 0 && is_vector_cell(rest) && !is_index) {
        set_units(v, rest);
        heading = slice_trim((slice){heading.start, length});
    }
    slice_copy(heading, v->name, sizeof v->name);
}

static void judge_kind(dataset_variable *v, slice cell) {
    decimal_mark any = 0;
    double number = 0;
    int64_t unix_us = 0;
    size_t parts = 0;
    failure ignored;
    if (read_number_cell(cell, &any, &number, &ignored))
        v->kind = HOLDS_NUMBERS;
    else if (read_time_cell(cell, &unix_us, &ignored))
        v->kind = HOLDS_TIMES;
    else if (read_vector_cell(cell, &any, NULL, 0, &parts, &ignored) && parts > 1)
        v->width = parts;
    else
        v->kind = HOLDS_TEXT;
}

/* Each column by its first cell that is not missing. */
static void judge_kinds(dataset *d, const text_table *t) {
    bool judged[MOST_CELLS] = {false};
    cell_row row;
    for (size_t i = 0; i < MIN(t->rows.count, ROWS_THAT_SHOW_A_KIND); i++) {
        if (!split_row(row_text(t, i), t->layout.form, &row))
            continue;
        for (size_t c = 0; c < MIN(row.count, d->variables.count); c++)
            if (!judged[c] && !is_missing_cell(row.cell[c])) {
                judge_kind(&d->variables.items[c], row.cell[c]);
                judged[c] = true;
            }
    }
}

static bool add_columns(dataset *d, text_table *t, failure *why) {
    cell_row header = {.count = 0}, units = {.count = 0};
    d->has_numbered_columns = true;
    d->is_nameless = t->layout.header.length == 0;
    if ((!d->is_nameless && !split_row(t->layout.header, t->layout.form, &header)) ||
        (t->layout.units.length && !split_row(t->layout.units, t->layout.form, &units)))
        return FAIL_INPUT(why, "its header cannot be read");
    t->named_columns = d->is_nameless ? t->layout.columns : used_cells(&header);
    if (!text_table_list_rows(t, d, why))
        return false;
    for (size_t c = 0; c < t->named_columns; c++) {
        dataset_variable v = new_variable("", t->rows.count, c);
        if (c < header.count && header.cell[c].length)
            take_name_and_units(&v, header.cell[c]);
        else
            text_format(v.name, sizeof v.name, "%zu", c + 1);
        if (c < units.count)
            set_units(&v, units.cell[c]);
        if (!LIST_ADD(&d->variables, v, why))
            return false;
    }
    return true;
}

static bool open_table(dataset *d, bytes content, failure *why) {
    text_table *t = d->state = allocate_zeroed(1, sizeof *t, why);
    if (!t || !text_table_decode(t, content, why))
        return false;
    if (!find_table_layout(t->text, &t->layout))
        return FAIL_INPUT(why, "it holds no table");
    if (!add_comments(d, t, why) || !add_columns(d, t, why))
        return false;
    judge_kinds(d, t);
    return true;
}

const dataset_format TEXT_TABLE_FORMAT = {.title = "CSV or other text table",
                                          .ending = "csv",
                                          .looks_like = looks_like_table,
                                          .open = open_table,
                                          .close = text_table_close,
                                          .read_all = text_table_read};
