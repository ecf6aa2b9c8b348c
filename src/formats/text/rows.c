#include "formats/text/rows.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

enum { ROWS_COMPARED_WITH_THE_LAST = 20, DIGITS_ENOUGH = 7 };

/* ASCII or UTF-8 with a \n in its line ends, and no byte-order mark or Ctrl-Z, needs no copy. */
static bool is_plain_text(bytes content) {
    const uint8_t *c = content.data;
    return content.size > 0 && c[0] < 0x80 && c[content.size - 1] != 0x1A &&
           !memchr(c, '\0', content.size) && memchr(c, '\n', MIN(content.size, 1 << 16));
}

bool text_table_decode(text_table *t, bytes content, failure *why) {
    if (!is_plain_text(content)) {
        if (!text_decode(content, &t->decoded, why))
            return false;
        content = buffer_bytes(&t->decoded);
    }
    t->text = (slice){(const char *)content.data, content.size};
    return true;
}

void text_table_close(void *state) {
    text_table *t = state;
    buffer_free(&t->decoded);
    release(t->rows.items);
    release(t);
}

static size_t line_number(const text_table *t, size_t row) {
    size_t number = 1;
    for (size_t i = 0; i < t->rows.items[row].start; i++)
        number += t->text.start[i] == '\n' ? 1 : 0;
    return number;
}

/* Files that were joined end to end repeat their header, each with its byte-order mark. */
static bool repeats_heading(const text_table *t, slice line) {
    static const slice MARK = {"\xEF\xBB\xBF", 3};
    if (line.length > MARK.length && slice_same((slice){line.start, MARK.length}, MARK))
        line = (slice){line.start + MARK.length, line.length - MARK.length};
    line = slice_trim(line);
    return slice_same(line, slice_trim(t->layout.header)) ||
           slice_same(line, slice_trim(t->layout.units));
}

static size_t count_of(slice cell, const char *characters) {
    size_t count = 0;
    for (size_t i = 0; i < cell.length; i++)
        count += strchr(characters, cell.start[i]) ? 1 : 0;
    return count;
}

static bool could_be_whole(slice last, slice earlier) {
    if (count_of(last, "eEdD") != count_of(earlier, "eEdD"))
        return false;
    bool loses_nothing = count_of(last, ".,") && !count_of(last, "eEdD") &&
                         count_of(last, "0123456789") >= DIGITS_ENOUGH && !count_of(last, ":");
    return last.length >= earlier.length || loses_nothing;
}

/* Editors and spreadsheets also save files without a last line end, so that alone proves nothing.
 * The last cell must also be shorter than any of those above it. */
static bool last_row_looks_cut(const text_table *t) {
    size_t last = t->rows.count - 1;
    slice line = row_text(t, last);
    cell_row row;
    if (slice_end(line) < slice_end(t->text) || slice_end(line)[-1] == '\r')
        return false;
    if (!split_row(line, t->layout.form, &row) || row.count < t->named_columns)
        return true;
    size_t column = row.count - 1;
    slice cell = row.cell[column];
    if (last == 0 || slice_end(cell) < slice_end(line) || is_vector_cell(cell) ||
        (cell.length && is_missing_cell(cell)))
        return false;
    for (size_t i = last - MIN(last, ROWS_COMPARED_WITH_THE_LAST); i < last; i++)
        if (split_row(row_text(t, i), t->layout.form, &row) && column < row.count &&
            !(cell.length && is_missing_cell(row.cell[column])) &&
            could_be_whole(cell, row.cell[column]))
            return false;
    return true;
}

bool text_table_list_rows(text_table *t, dataset *d, failure *why) {
    slice rest = {t->layout.body, (size_t)(slice_end(t->text) - t->layout.body)};
    while (rest.length) {
        slice line = next_row(&rest);
        if (is_empty_row(line) || is_comment(line) || repeats_heading(t, line))
            continue;
        if (t->rows.count == MOST_RECORDS)
            return FAIL_INPUT(why, "it has more than the limit of %s records",
                              with_commas(MOST_RECORDS).text);
        row_place place = {(uint32_t)(line.start - t->text.start), (uint32_t)line.length};
        if (!LIST_ADD(&t->rows, place, why))
            return false;
    }
    if (t->rows.count && last_row_looks_cut(t)) {
        t->rows.count--;
        text_format(d->warning, sizeof d->warning,
                    "it seems cut short inside line %zu, which is not used; get it again",
                    line_number(t, t->rows.count));
    }
    return true;
}

static bool split_and_count(const text_table *t, size_t index, cell_row *row, failure *why) {
    if (!split_row(row_text(t, index), t->layout.form, row))
        return FAIL_INPUT(why, "a quote or bracket is left open; is the file cut short?");
    if (row->count >= t->named_columns && used_cells(row) <= t->layout.columns)
        return true;
    return FAIL_INPUT(why, "%zu fields under %zu headings; %s", row->count, t->layout.columns,
                      row->count < t->layout.columns ? "is the file cut short?"
                                                     : "are there decimal commas without quotes?");
}

static bool read_vector(text_table *t, const cell_row *row, const dataset_variable *v,
                        double *values, failure *why) {
    slice cell = row->cell[v->place];
    size_t count = v->width;
    if (is_missing_cell(cell)) {
        for (size_t i = 0; i < v->width; i++)
            values[i] = NAN;
    } else if (!read_vector_cell(cell, &t->vector_mark, values, v->width, &count, why)) {
        return false;
    }
    return count == v->width || FAIL_INPUT(why, "a vector has %zu parts, not %zu", count, v->width);
}

typedef struct {
    const dataset *d;
    variable_values *wanted;
    size_t count;
    size_t first_stretch;
    bool labels; /* labels are numbered as they come, so they are read apart, in order */
} row_reader;

static bool read_cells(const row_reader *r, const cell_row *row, size_t index, variable_values *v,
                       failure *why) {
    text_table *t = r->d->state;
    const dataset_variable *about = v->variable;
    const slice *cells = &row->cell[about->place];
    if (about->width > 1 && !t->vectors_are_spread)
        return read_vector(t, row, about, v->numbers + index * about->width, why);
    for (size_t i = 0; i < about->width; i++) {
        size_t at = index * about->width + i;
        if (wants_numbers(v) ? !read_number_cell(cells[i], &t->mark, &v->numbers[at], why)
                             : !store_text(v, at, cells[i].start, cells[i].length, why))
            return false;
    }
    return true;
}

static bool read_row(const row_reader *r, size_t index, cell_row *row, failure *why) {
    if (!split_and_count(r->d->state, index, row, why))
        return false;
    for (variable_values *v = r->wanted; v < r->wanted + r->count; v++) {
        bool is_label = v->form == READ_LABELS && !wants_numbers(v);
        if (is_label == r->labels && !read_cells(r, row, index, v, why))
            return v->form == READ_TIMES ? false : FAIL_IN(why, "%s", v->variable->name);
    }
    return true;
}

static bool read_rows(const row_reader *r, size_t first, size_t end, failure *why) {
    cell_row row = {.count = 0};
    for (size_t i = first; i < end; i++) {
        if (read_row(r, i, &row, why))
            continue;
        if (used_cells(&row) > 2 && count_values(&row) == 0)
            failure_set(why, IONTURB_ERROR_INPUT,
                        "a second header with other columns; split the file");
        return FAIL_IN(why, "line %zu", line_number(r->d->state, i));
    }
    return true;
}

static bool read_stretch(void *context, size_t item, failure *why) {
    const row_reader *r = context;
    const text_table *t = r->d->state;
    size_t first = (r->first_stretch + item) * STRETCH;
    return read_rows(r, first, MIN(first + STRETCH, t->rows.count), why);
}

bool text_table_read(const dataset *d, variable_values *wanted, size_t count, team *workers,
                     failure *why) {
    const text_table *t = d->state;
    bool any_labels = false;
    for (size_t i = 0; i < count; i++) {
        if (!allocate_values(&wanted[i], why))
            return false;
        any_labels = any_labels || (wanted[i].form == READ_LABELS && !wants_numbers(&wanted[i]));
    }
    /* The first stretch goes alone, so that it is what settles the decimal marks. */
    row_reader first = {.d = d, .wanted = wanted, .count = count}, others = first, labels = first;
    others.first_stretch = 1;
    labels.labels = true;
    size_t stretches = (t->rows.count + STRETCH - 1) / STRETCH;
    return read_stretch(&first, 0, why) &&
           parallel_for(workers, MAX(stretches, 1) - 1, read_stretch, &others, why) &&
           (!any_labels || read_rows(&labels, 0, t->rows.count, why));
}
