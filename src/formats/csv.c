#include "formats/csv.h"

#include "base/text.h"

bool csv_split(char *line, char separator, csv_row *row) {
    row->count = 0;
    for (char *in = line; row->count < CSV_MOST_FIELDS; in++) {
        char *start = in, *out = in;
        bool quoted = false, braced = false;
        for (; *in && (*in != separator || quoted || braced); in++) {
            if (*in == '"' && !(quoted && in[1] == '"')) {
                quoted = !quoted;
                continue;
            }
            in += *in == '"';
            if (!quoted && (*in == '{' || *in == '}'))
                braced = *in == '{';
            *out++ = *in;
        }
        bool last = !*in;
        *out = '\0';
        row->field[row->count++] = text_trim(start);
        if (last)
            return !quoted && !braced;
    }
    return false;
}

bool csv_row_is_empty(const csv_row *row) {
    for (size_t i = 0; i < row->count; i++)
        if (*row->field[i])
            return false;
    return true;
}

int csv_find(const csv_row *row, const char *text) {
    for (size_t i = 0; i < row->count; i++)
        if (text_same_ignoring_case(row->field[i], text))
            return (int)i;
    return -1;
}
