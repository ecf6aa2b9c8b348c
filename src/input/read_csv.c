/* VirES exports, also after a trip through a spreadsheet. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/date_parse.h"
#include "base/inflate.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/csv.h"
#include "input/reader.h"
#include "input/recognise.h"

enum { HEADER_WITHIN_BYTES = 16384 };

typedef struct {
    const variable *of;
    int at;
    bool spread; /* a vector in three columns, as HAPI has it, not {x;y;z} */
    double *values;
} csv_field;

typedef struct {
    char *rest;
    size_t line_number;
    char separator;
    /* 0 until a number shows it. A spreadsheet takes vectors for text, and leaves theirs alone. */
    char decimal_mark, vector_decimal_mark;
    csv_row header;
    int time_at, satellite_at;
    csv_field fields[CSV_MOST_FIELDS];
    size_t field_count;
} table_text;

/* Skips titles, comments and a spreadsheet's "sep=" line. */
static bool find_header(table_text *t) {
    for (char *line; t->line_number++, (line = text_next_line(&t->rest));) {
        if (!strcasestr(line, "timestamp") || strlen(line) >= HEADER_WITHIN_BYTES)
            continue;
        for (const char *separator = ",;\t|"; *separator; separator++) {
            char copy[HEADER_WITHIN_BYTES];
            text_copy(copy, sizeof copy, line);
            t->separator = *separator;
            if (csv_split(copy, *separator, &t->header) && t->header.count > 2 &&
                csv_find(&t->header, "Timestamp") >= 0)
                return csv_split(line, *separator, &t->header);
        }
    }
    return false;
}

bool looks_like_vires_csv(bytes content) {
    SCOPED(buffer) start = {0};
    failure ignored;
    content.size = MIN(content.size, HEADER_WITHIN_BYTES);
    return text_decode(content, &start, &ignored) && find_header(&(table_text){.rest = start.data});
}

static int find_spread(const csv_row *header, const char *name) {
    int first = -1;
    for (int i = 0; i < 3; i++) {
        char heading[64];
        text_format(heading, sizeof heading, "%s[%d]", name, i);
        int at = csv_find(header, heading);
        first = i ? first : at;
        if (at < 0 || at != first + i)
            return -1;
    }
    return first;
}

static bool has_column(const void *header, const char *name) {
    return csv_find(header, name) >= 0 || find_spread(header, name) >= 0;
}

static bool check_unique(const csv_row *header, int at, failure *why) {
    for (size_t i = (size_t)at + 1; at >= 0 && i < header->count; i++)
        if (text_same_ignoring_case(header->field[i], header->field[at]))
            return FAIL_INPUT(why, "two columns are named %s; remove one", header->field[at]);
    return true;
}

static bool prepare_field(table_text *t, const variable *v, size_t most_rows, records *r,
                          failure *why) {
    csv_field field = {v, csv_find(&t->header, v->name)};
    if ((field.spread = field.at < 0 && v->into->is_vector))
        field.at = find_spread(&t->header, v->name);
    if (field.at < 0)
        return true;
    if (!check_unique(&t->header, field.at, why))
        return false;
    field.values = allocate(most_rows, column_width(v->into) * sizeof(double), why);
    t->fields[t->field_count++] = field;
    return store_column(&r->columns, v->into, field.values, why);
}

static bool prepare_columns(table_text *t, const read_request *request, size_t most_rows,
                            records *r, failure *why) {
    t->time_at = csv_find(&t->header, "Timestamp");
    t->satellite_at = csv_find(&t->header, "Spacecraft");
    for (const variable *v = r->from->variables; v->name; v++)
        if (is_requested(request, v->into) && !prepare_field(t, v, most_rows, r, why))
            return false;
    if (t->satellite_at >= 0 && !store_column(&r->columns, &COLUMN_SPACECRAFT,
                                              allocate(most_rows, sizeof(double), why), why))
        return false;
    return check_unique(&t->header, t->time_at, why) &&
           (r->time_us = allocate(most_rows, sizeof *r->time_us, why));
}

/* One decimal mark must serve the whole file: else "1,234" could be either of two numbers. */
static bool read_number(char *decimal_mark, const char *text, double *value, failure *why) {
    static const char *const MISSING[] = {"", "nan", "-nan", "NA", "N/A", "#N/A", "null", NULL};
    if (!is_digit(*text) && text_choice(text, MISSING) >= 0) {
        *value = NAN;
        return true;
    }
    char plain[64];
    bool long_minus = text_starts(text, "\xE2\x88\x92");
    text_copy(plain, sizeof plain, text + (long_minus ? 2 : 0));
    if (long_minus)
        plain[0] = '-';
    char *mark = strpbrk(plain, ".,");
    if (mark) {
        if (strpbrk(mark + 1, ".,") || (*decimal_mark && *decimal_mark != *mark))
            return FAIL_INPUT(why,
                              "'%.40s' is ambiguous, since the file has both decimal points and "
                              "commas, or thousands separators; save it with plain numbers",
                              text);
        *decimal_mark = *mark;
        *mark = '.';
    }
    return (strlen(text) < sizeof plain && text_to_double(plain, value)) ||
           FAIL_INPUT(why, "'%.40s' is not a number", text);
}

static bool read_vector(table_text *t, char *text, double *xyz, failure *why) {
    size_t length = strlen(text);
    csv_row parts;
    if (length < 2 || text[0] != '{' || text[length - 1] != '}')
        return FAIL_INPUT(why, "'%.40s' is not a vector {x;y;z}", text);
    text[length - 1] = '\0';
    if (!csv_split(text + 1, ';', &parts) || parts.count != 3)
        return FAIL_INPUT(why, "a vector does not have three parts");
    for (size_t i = 0; i < 3; i++)
        if (!read_number(&t->vector_decimal_mark, parts.field[i], xyz + i, why))
            return false;
    return true;
}

static bool read_values(table_text *t, csv_row *row, records *r, failure *why) {
    for (const csv_field *f = t->fields; f < t->fields + t->field_count; f++) {
        size_t width = column_width(f->of->into);
        char **text = &row->field[f->at];
        double *value = f->values + r->count * width;
        bool ok = true;
        if (width == 3 && !f->spread)
            ok = read_vector(t, *text, value, why);
        else
            for (size_t i = 0; ok && i < width; i++)
                ok = read_number(&t->decimal_mark, text[i], value + i, why);
        if (!ok)
            return FAIL_IN(why, "%s", f->of->name);
    }
    return true;
}

static size_t used_width(const csv_row *row) {
    size_t width = row->count;
    while (width && !*row->field[width - 1])
        width--;
    return width;
}

static bool read_row(table_text *t, char *line, const read_request *request, records *r,
                     failure *why) {
    csv_row row;
    if (*line == '#')
        return true;
    if (!csv_split(line, t->separator, &row))
        return FAIL_INPUT(why, "a quote or brace is left open; is the file cut short?");
    if (csv_row_is_empty(&row))
        return true;
    if (row.count < used_width(&t->header) || used_width(&row) > t->header.count)
        return FAIL_INPUT(why, "%zu fields under %zu headings; %s", row.count, t->header.count,
                          row.count < t->header.count ? "is the file cut short?"
                                                      : "are there decimal commas without quotes?");
    if (text_same_ignoring_case(row.field[t->time_at], "Timestamp")) { /* files joined end to end */
        for (size_t i = 0; i < used_width(&t->header); i++)
            if (!text_same_ignoring_case(row.field[i], t->header.field[i]))
                return FAIL_INPUT(why, "a second header with other columns; split the file");
        return true;
    }
    int64_t *time_us = &r->time_us[r->count];
    if (!parse_time(row.field[t->time_at], time_us, why))
        return false;
    if (time_is_valid(*time_us) && r->product->time_grain_us)
        *time_us = round_time(*time_us, r->product->time_grain_us);
    if (request->one_day && time_is_valid(*time_us) && day_of_time(*time_us) != request->day)
        return true;
    if (t->satellite_at >= 0) {
        const char *letter = row.field[t->satellite_at];
        if (strlen(letter) > 1)
            return FAIL_INPUT(why, "the Spacecraft '%.40s' is not one letter", letter);
        record_values(r, &COLUMN_SPACECRAFT)[r->count] = toupper((uint8_t)*letter);
    }
    if (!read_values(t, &row, r, why))
        return false;
    r->count++;
    return true;
}

/* Lines too short for a time cannot be records. */
static size_t most_rows_in(const char *text) {
    size_t count = 1;
    for (const char *end; (end = strchr(text, '\n')); text = end + 1)
        count += end - text > 8;
    return count + 1;
}

bool read_csv(bytes content, const read_request *request, reading *out, failure *why) {
    *out = (reading){.is_export = true};
    records *r = &out->all;
    SCOPED(buffer) text = {0};
    if (!check_inflated_size(content.size, content.size, why) || !text_decode(content, &text, why))
        return false;
    table_text t = {.rest = text.data};
    if (!find_header(&t) || !recognise_product(has_column, &t.header, request->file_name, r))
        return true;
    size_t most_rows = most_rows_in(t.rest);
    if (most_rows > MOST_RECORDS)
        return FAIL_INPUT(why, "it has more than the limit of %s records",
                          with_commas(MOST_RECORDS).text);
    if (!check_variables(r, true, has_column, &t.header, why) ||
        !prepare_columns(&t, request, most_rows, r, why))
        return false;
    for (char *line; t.line_number++, (line = text_next_line(&t.rest));)
        if (!read_row(&t, line, request, r, why))
            return FAIL_IN(why, "line %zu", t.line_number);
    for (size_t i = 0; i < t.field_count; i++)
        tidy_values(t.fields[i].of->into, t.fields[i].values, r->count);
    return true;
}

bool print_csv_contents(bytes content, FILE *out, failure *why) {
    SCOPED(buffer) text = {0};
    if (!text_decode(content, &text, why))
        return false;
    table_text t = {.rest = text.data};
    if (!find_header(&t))
        return FAIL_INPUT(why, "not a VirES CSV file");
    fprintf(out, "CSV with %s lines below its header\n\nColumns\n",
            with_commas(most_rows_in(t.rest) - 2).text);
    for (size_t i = 0; i < used_width(&t.header); i++) {
        text_make_printable(t.header.field[i]);
        fprintf(out, "  %s\n", t.header.field[i]);
    }
    return true;
}
