#include "formats/text/cells.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/date_parse.h"
#include "base/text.h"
#include "formats/time_scale.h"

/* For "%.*s" in a message. */
#define SHOWN(s) (int)MIN((s).length, 40), (s).start

static slice slice_between(const char *start, const char *end) {
    return (slice){start, (size_t)(end - start)};
}

static bool slice_starts(slice s, const char *start) {
    return s.length >= strlen(start) && memcmp(s.start, start, strlen(start)) == 0;
}

static slice slice_after(slice s, size_t count) {
    return (slice){s.start + count, s.length - count};
}

bool slice_same(slice a, slice b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.start, b.start, a.length) == 0);
}

static bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

slice slice_trim(slice s) {
    static const char NO_BREAK_SPACE[] = "\xC2\xA0";
    while (s.length && (is_blank(s.start[0]) || slice_starts(s, NO_BREAK_SPACE)))
        s = slice_after(s, is_blank(s.start[0]) ? 1 : 2);
    for (;;) {
        if (s.length && is_blank(s.start[s.length - 1]))
            s.length--;
        else if (s.length > 1 && slice_starts(slice_after(s, s.length - 2), NO_BREAK_SPACE))
            s.length -= 2;
        else
            return s;
    }
}

void slice_copy(slice s, char *text, size_t size) {
    size_t length = MIN(s.length, size - 1);
    memcpy(text, s.start, length);
    text[length] = '\0';
}

slice without_python_quotes(slice s) {
    slice quoted = slice_starts(s, "b'") ? slice_after(s, 1) : s;
    if (quoted.length < 2 || quoted.start[0] != '\'' || slice_end(quoted)[-1] != '\'')
        return s;
    return (slice){quoted.start + 1, quoted.length - 2};
}

static bool opens(char c) { return c == '{' || c == '[' || c == '('; }
static bool closes(char c) { return c == '}' || c == ']' || c == ')'; }

/* Just past the bracket or quote that closes the one at `at`; NULL if there is none. */
static const char *skip_group(const char *at, const char *end) {
    if (*at == '"') {
        for (at++; at < end; at++)
            if (*at == '"' && (++at == end || *at != '"')) /* two quotes stand for one */
                return at;
        return NULL;
    }
    for (int depth = 0; at < end; at++) {
        if (opens(*at))
            depth++;
        else if (closes(*at) && --depth == 0)
            return at + 1;
    }
    return NULL;
}

static const char *skip_word(const char *at, const char *end) {
    while (at < end && !is_blank(*at))
        at++;
    return at;
}

static bool is_date_before_clock(slice word, const char *end) {
    slice next = slice_between(slice_end(word), end);
    if (word.length < 8 || memchr(word.start, ':', word.length) || next.length < 6)
        return false;
    return next.start[0] == ' ' && is_digit(next.start[1]) &&
           (next.start[2] == ':' || next.start[3] == ':');
}

static const char *find_cell_end(const char *start, const char *from, const char *end,
                                 dialect form) {
    if (form.separator != BLANK_SEPARATED) {
        const char *separator = memchr(from, form.separator, (size_t)(end - from));
        return separator ? separator : end;
    }
    const char *stop = skip_word(from, end);
    bool joined = form.joins_clock && is_date_before_clock(slice_between(start, stop), end);
    return joined ? skip_word(stop + 1, end) : stop;
}

static slice unquoted(slice cell) {
    cell = slice_trim(cell);
    if (cell.length < 2 || cell.start[0] != '"' || slice_end(cell)[-1] != '"')
        return cell;
    return slice_trim((slice){cell.start + 1, cell.length - 2});
}

bool split_row(slice line, dialect form, cell_row *row) {
    bool by_blanks = form.separator == BLANK_SEPARATED;
    if (by_blanks)
        line = slice_trim(line);
    const char *at = line.start, *end = slice_end(line);
    for (row->count = 0; row->count < MOST_CELLS; at++) {
        while (at < end && is_blank(*at) && (by_blanks || *at != form.separator))
            at++;
        const char *start = at;
        if (at < end && (*at == '"' || opens(*at)))
            at = skip_group(at, end);
        if (!at)
            return false;
        at = find_cell_end(start, at, end, form);
        row->cell[row->count++] = unquoted(slice_between(start, at));
        if (at == end)
            return true;
    }
    return false;
}

size_t used_cells(const cell_row *row) {
    size_t count = row->count;
    while (count && row->cell[count - 1].length == 0)
        count--;
    return count;
}

bool is_missing_cell(slice cell) {
    static const char *const MISSING[] = {"",     "nan",  "-nan", "NA", "N/A",     "#N/A", "<NA>",
                                          "null", "None", "NaT",  "--", "missing", NULL};
    char text[12];
    if (cell.length >= sizeof text || (cell.length && is_digit(slice_end(cell)[-1])))
        return false;
    slice_copy(cell, text, sizeof text);
    return text_choice(text, MISSING) >= 0;
}

/* Up to 15 digits make an exact double, and so does their power of ten: one division then rounds
 * as strtod would (Clinger 1990, "How to read floating point numbers accurately"). */
static bool read_short_decimal(slice cell, char mark, double *value) {
    static const double POWERS_OF_TEN[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                           1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    bool negative = slice_starts(cell, "-");
    const char *mark_at = NULL, *end = slice_end(cell);
    int64_t digits = 0;
    size_t count = 0;
    for (const char *at = negative ? cell.start + 1 : cell.start; at < end; at++) {
        if (is_digit(*at) && ++count < COUNT_OF(POWERS_OF_TEN))
            digits = digits * 10 + (*at - '0');
        else if (*at == mark && !mark_at)
            mark_at = at;
        else
            return false;
    }
    double size = (double)digits / POWERS_OF_TEN[mark_at ? end - mark_at - 1 : 0];
    *value = negative ? -size : size;
    return count > 0;
}

static bool agrees_with_file(decimal_mark *mark, char found) {
    char known = 0;
    return atomic_compare_exchange_strong(mark, &known, found) || known == found;
}

bool read_number_cell(slice cell, decimal_mark *mark, double *value, failure *why) {
    static const char LONG_MINUS[] = "\xE2\x88\x92";
    char known_mark = atomic_load_explicit(mark, memory_order_relaxed);
    if (read_short_decimal(cell, known_mark, value))
        return true;
    if (is_missing_cell(cell)) {
        *value = NAN;
        return true;
    }
    char plain[64] = "-";
    if (slice_starts(cell, LONG_MINUS))
        slice_copy(slice_after(cell, strlen(LONG_MINUS)), plain + 1, sizeof plain - 1);
    else
        slice_copy(cell, plain, sizeof plain);
    char *found = strpbrk(plain, ".,");
    if (found && is_digit(slice_end(cell)[-1]) &&
        (strpbrk(found + 1, ".,") || (*found != known_mark && !agrees_with_file(mark, *found))))
        return FAIL_INPUT(why,
                          "'%.*s' is ambiguous, since the file has both decimal points and commas, "
                          "or thousands separators; save it with plain numbers",
                          SHOWN(cell));
    if (found)
        *found = '.';
    char *fortran_exponent = strpbrk(plain, "Dd");
    if (fortran_exponent)
        *fortran_exponent = 'e';
    return (cell.length < sizeof plain && text_to_double(plain, value)) ||
           FAIL_INPUT(why, "'%.*s' is not a number", SHOWN(cell));
}

bool is_vector_cell(slice cell) {
    return cell.length >= 2 && closes(slice_end(cell)[-1]) &&
           (opens(cell.start[0]) || slice_starts(cell, "array("));
}

static bool ends_part(char c, bool by_semicolons) {
    return opens(c) || closes(c) || (by_semicolons ? c == ';' : c == ',' || is_blank(c));
}

bool read_vector_cell(slice cell, decimal_mark *mark, double *parts, size_t room, size_t *count,
                      failure *why) {
    if (!is_vector_cell(cell))
        return FAIL_INPUT(why, "'%.*s' is not a vector such as {x;y;z} or [x y z]", SHOWN(cell));
    bool by_semicolons = memchr(cell.start, ';', cell.length) != NULL;
    const char *start = cell.start;
    *count = 0;
    for (const char *at = start; at < slice_end(cell); at++) {
        if (!ends_part(*at, by_semicolons))
            continue;
        slice part = slice_trim(slice_between(start, at));
        start = at + 1;
        bool names_a_type = *at == '('; /* np.float64(1.5) */
        double value = 0;
        if (part.length == 0 || names_a_type)
            continue;
        if (!read_number_cell(part, mark, &value, why))
            return false;
        if (*count < room)
            parts[*count] = value;
        ++*count;
    }
    return true;
}

/* "(63593771100+197000000000j)": seconds from the year 0, and picoseconds. */
static bool read_epoch16(const char *text, int64_t *unix_us) {
    time_scale scale;
    char *end = NULL;
    if (text[0] != '(' || !time_scale_of_units("epoch16", "", &scale))
        return false;
    int64_t second_us = time_of_number(&scale, strtod(text + 1, &end));
    double picoseconds = strtod(end, &end);
    if (!text_same(end, "j)") || !time_is_valid(second_us) || !(fabs(picoseconds) <= 1e12))
        return false;
    *unix_us = second_us + llrint(picoseconds * 1e-6);
    return true;
}

bool read_time_cell(slice cell, int64_t *unix_us, failure *why) {
    char text[80];
    int day = 0;
    slice_copy(without_python_quotes(cell), text, sizeof text);
    bool starts_with_clock = is_digit(text[0]) && text[1] && (text[1] == ':' || text[2] == ':');
    if ((starts_with_clock && parse_clock(text, unix_us)) || read_epoch16(text, unix_us) ||
        parse_time(text, unix_us, why))
        return true;
    if (is_missing_cell(cell))
        *unix_us = TIME_MISSING;
    else if (parse_date(text, &day))
        *unix_us = day * US_PER_DAY;
    else
        return false;
    return true;
}
