#include "formats/text/layout.h"

#include <string.h>

#include "base/text.h"

enum { LINES_LOOKED_AT = 400, ROWS_TRIED = 5, FEWEST_COLUMNS = 3 };

typedef struct {
    slice line[LINES_LOOKED_AT]; /* without empty ones */
    size_t count;
} sample;

static slice next_line(slice *rest) {
    const char *end = memchr(rest->start, '\n', rest->length);
    slice line = {rest->start, end ? (size_t)(end - rest->start) : rest->length};
    size_t taken = end ? line.length + 1 : line.length;
    *rest = (slice){rest->start + taken, rest->length - taken};
    return line;
}

static bool has_odd_quotes(slice line) {
    bool odd = false;
    const char *first = memchr(line.start, '"', line.length);
    for (const char *at = first; first && at < slice_end(line); at++)
        odd = *at == '"' ? !odd : odd;
    return odd;
}

slice next_row(slice *rest) {
    enum { MOST_LINES_IN_A_ROW = 16 };
    slice first = next_line(rest), ahead = *rest;
    if (is_comment(first) || !has_odd_quotes(first))
        return first;
    for (int i = 1; i < MOST_LINES_IN_A_ROW && ahead.length; i++) {
        slice more = next_line(&ahead);
        if (has_odd_quotes(more)) {
            *rest = ahead;
            return (slice){first.start, (size_t)(slice_end(more) - first.start)};
        }
    }
    return first;
}

bool is_comment(slice line) {
    static const slice NOT_AVAILABLE = {"#N/A", 4};
    return line.length && (line.start[0] == '#' || line.start[0] == '%') &&
           !slice_same((slice){line.start, MIN(line.length, NOT_AVAILABLE.length)}, NOT_AVAILABLE);
}

bool is_empty_row(slice line) {
    for (size_t i = 0; i < line.length; i++)
        if (!strchr(",;|\" \t\r", line.start[i]))
            return false;
    return true;
}

static bool holds_value(slice cell) {
    decimal_mark any = 0;
    double number = 0;
    int64_t unix_us = 0;
    size_t parts = 0;
    failure ignored;
    if (is_missing_cell(cell))
        return false;
    if (is_vector_cell(cell) && read_vector_cell(cell, &any, NULL, 0, &parts, &ignored))
        return parts > 1;
    return read_number_cell(cell, &any, &number, &ignored) ||
           read_time_cell(cell, &unix_us, &ignored);
}

size_t count_values(const cell_row *row) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        if (holds_value(row->cell[i]))
            count++;
    return count;
}

static void take_sample(slice text, sample *s) {
    for (s->count = 0; s->count < LINES_LOOKED_AT && text.length;) {
        slice line = next_row(&text);
        if (is_empty_row(line))
            continue;
        /* Of a long run of comments, the last can be the header. */
        if (s->count > LINES_LOOKED_AT / 2 && is_comment(s->line[s->count - 1]) && is_comment(line))
            s->count--;
        s->line[s->count++] = line;
    }
}

static slice uncommented(slice line) {
    while (is_comment(line))
        line = (slice){line.start + 1, line.length - 1};
    return line;
}

/* 0 unless the line holds enough values to be a row. */
static size_t values_in(slice line, dialect form, cell_row *row) {
    size_t count = !is_comment(line) && split_row(line, form, row) ? count_values(row) : 0;
    return count >= FEWEST_COLUMNS ? count : 0;
}

/* By the last lines of the sample, which are surely rows. Blanks come last, and lose a tie: they
 * also pad the cells of other tables. */
static bool choose_separator(const sample *s, table_layout *layout, cell_row *row) {
    static const char SEPARATORS[] = {',', ';', '\t', '|', BLANK_SEPARATED};
    double best = 0;
    for (size_t i = 0; i < COUNT_OF(SEPARATORS); i++) {
        dialect form = {.separator = SEPARATORS[i], .joins_clock = true};
        size_t tried = 0;
        for (size_t n = s->count; n-- > 0 && tried < ROWS_TRIED;) {
            tried += is_comment(s->line[n]) ? 0 : 1;
            double values = (double)values_in(s->line[n], form, row);
            double score = values > 0 ? values * values / (double)used_cells(row) : 0;
            if (score > best && (form.separator != BLANK_SEPARATED || best == 0)) {
                best = score;
                layout->form = form;
                layout->columns = row->count;
            }
        }
    }
    return best > 0;
}

static bool is_unit_or_empty(slice cell) {
    static const char *const UNITS[] = {"",    "-",    "deg",  "degrees", "m",   "km",   "K", "s",
                                        "UTC", "TECU", "cm-3", "cm^-3",   "m-3", "m^-3", NULL};
    char text[16];
    slice_copy(cell, text, sizeof text);
    return is_vector_cell(cell) || text_choice(text, UNITS) >= 0;
}

static bool is_row_of_units(const cell_row *row) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        if (is_unit_or_empty(row->cell[i]))
            count++;
    return 2 * count > row->count;
}

/* Words only. A comment must fit the rows exactly, since it may as well be a sentence. Another line
 * need not: the rows are then refused with the cause. */
static bool is_heading(slice line, const table_layout *layout, cell_row *row) {
    if (!split_row(uncommented(line), layout->form, row) || used_cells(row) < FEWEST_COLUMNS ||
        count_values(row) > 0)
        return false;
    bool must_fit = is_comment(line) || layout->form.separator == BLANK_SEPARATED;
    return !must_fit || row->count == layout->columns;
}

static bool find_header(const sample *s, size_t first_row, table_layout *layout, cell_row *row) {
    slice units = {0};
    for (size_t n = first_row; n-- > 0;) {
        slice line = s->line[n];
        if (!is_heading(line, layout, row))
            continue;
        if (!units.length && n > 0 && is_row_of_units(row)) {
            units = line;
            continue;
        }
        layout->header = uncommented(line);
        layout->units = uncommented(units);
        layout->heading = line.start;
        layout->body = slice_end(units.length ? units : line);
        layout->columns = row->count;
        return true;
    }
    return false;
}

/* Among blanks, a title with a date in it holds values too; but not as many cells. */
static size_t find_first_row(const sample *s, const table_layout *layout, cell_row *row) {
    size_t n = 0;
    while (n < s->count &&
           (!values_in(s->line[n], layout->form, row) ||
            (layout->form.separator == BLANK_SEPARATED && row->count != layout->columns)))
        n++;
    return n;
}

/* A header may have "date time" over a date and a clock. */
static bool find_header_over_split_times(const sample *s, size_t first_row, table_layout *layout,
                                         cell_row *row) {
    table_layout split = *layout;
    split.form.joins_clock = false;
    if (!split_row(s->line[first_row], split.form, row))
        return false;
    split.columns = row->count;
    if (!find_header(s, first_row, &split, row))
        return false;
    *layout = split;
    return true;
}

/* An export of a time in which there were no records. Names are single words. */
static bool find_lone_header(const sample *s, table_layout *layout, cell_row *row) {
    if (s->count != 1 || memchr(s->line[0].start, ' ', s->line[0].length))
        return false;
    for (const char *separator = ",;\t"; *separator; separator++) {
        layout->form.separator = *separator;
        if (find_header(s, 1, layout, row))
            return true;
    }
    return false;
}

bool find_table_layout(slice text, table_layout *layout) {
    sample s;
    cell_row row;
    *layout = (table_layout){0};
    take_sample(text, &s);
    if (!choose_separator(&s, layout, &row))
        return find_lone_header(&s, layout, &row);
    size_t first_row = find_first_row(&s, layout, &row);
    if (first_row == s.count)
        return false;
    layout->heading = layout->body = s.line[first_row].start;
    if (!find_header(&s, first_row, layout, &row))
        find_header_over_split_times(&s, first_row, layout, &row);
    return true;
}
