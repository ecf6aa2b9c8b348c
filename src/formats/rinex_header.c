/* Columns are those of RINEX 2.11, table A1, and RINEX 3.05, table A2. */
#include "formats/rinex_header.h"

#include <string.h>

#include "base/text.h"

enum { LABEL_COLUMN = 60, FILE_TYPE_COLUMN = 20, POSITION_WIDTH = 14 };
static const text_columns VERSION = {0, 9}, MARKER = {0, 60}, TIME_SYSTEM = {48, 3};

/* A label stands in columns 61 to 80. A letter of several bytes before it moves it further. */
static bool has_label(text_span line, const char *label) {
    size_t length = strlen(label);
    return span_starts(span_from(line, LABEL_COLUMN), label) ||
           (line.length > LABEL_COLUMN + length &&
            span_is(span_from(line, line.length - length), label));
}

/* Passes the two lines that Hatanaka's form puts first. */
static bool find_version_line(line_reader *lines, text_span *line, bool *compact) {
    if (!next_line(lines, line))
        return false;
    *compact = has_label(*line, "CRINEX VERS   / TYPE");
    for (int i = 0; *compact && i < 2; i++)
        if (!next_line(lines, line))
            return false;
    return has_label(*line, "RINEX VERSION / TYPE");
}

bool is_rinex(bytes start) {
    line_reader lines = lines_of(start);
    text_span line;
    bool compact = false;
    bool has_version = find_version_line(&lines, &line, &compact);
    return compact || (has_version && char_at(line, FILE_TYPE_COLUMN) == 'O');
}

bool is_other_rinex(bytes start) {
    line_reader lines = lines_of(start);
    text_span line;
    bool compact = false;
    return find_version_line(&lines, &line, &compact) && !is_rinex(start);
}

/* A list of observation types, on a first line that gives their number and on further ones. */
typedef struct {
    text_columns count, first_name;
    size_t names_per_line;
} list_layout;

static const list_layout TYPES_V2 = {{0, 6}, {6, 6}, 9}, TYPES_V3 = {{3, 3}, {6, 4}, 13};
static const list_layout SCALED_V2 = {{6, 6}, {12, 6}, 8}, SCALED_V3 = {{8, 2}, {10, 4}, 12};
static const text_columns FACTOR_V2 = {0, 6}, FACTOR_V3 = {2, 4};

static text_span listed_name(text_span line, const list_layout *list, size_t i) {
    text_columns at = list->first_name;
    return field_of(line, (text_columns){at.first + i * at.width, at.width});
}

/* In version 2 one list serves all systems. */
static bool list_is_of_gps(rinex_header *h, text_span line) {
    if (h->version > 2 && char_at(line, 0) != ' ')
        h->list_system = char_at(line, 0);
    return h->version == 2 || h->list_system == 'G';
}

static bool read_types(rinex_header *h, text_span line) {
    const list_layout *list = h->version == 2 ? &TYPES_V2 : &TYPES_V3;
    if (!list_is_of_gps(h, line))
        return true;
    if (field_of(line, list->count).length) {
        int count = 0;
        if (!span_to_int(field_of(line, list->count), 0, RINEX_MOST_TYPES, &count))
            return false;
        h->types_announced = (size_t)count;
        h->type_count = 0;
    }
    for (size_t i = 0; i < list->names_per_line && listed_name(line, list, i).length; i++) {
        if (h->type_count == h->types_announced)
            return false;
        rinex_type *type = &h->types[h->type_count++];
        span_copy(type->name, sizeof type->name, listed_name(line, list, i));
        type->divisor = 1;
    }
    return true;
}

static bool read_scale_factor(rinex_header *h, text_span line) {
    const list_layout *list = h->version == 2 ? &SCALED_V2 : &SCALED_V3;
    text_span factor = field_of(line, h->version == 2 ? FACTOR_V2 : FACTOR_V3);
    if (!list_is_of_gps(h, line))
        return true;
    if (factor.length && !span_to_int(factor, 1, 1000, &h->list_divisor))
        return false;
    bool of_all_types = factor.length && !listed_name(line, list, 0).length;
    for (size_t t = 0; t < h->type_count; t++)
        for (size_t i = 0; i < list->names_per_line; i++)
            if (of_all_types || span_is(listed_name(line, list, i), h->types[t].name))
                h->types[t].divisor = h->list_divisor;
    return h->list_divisor && h->type_count;
}

/* It is only approximate, and often left blank or filled with anything: that is no fault. */
static bool read_position(rinex_header *h, text_span line) {
    for (size_t axis = 0; axis < 3; axis++) {
        int64_t millimetres = 0;
        text_span field = field_of(line, (text_columns){axis * POSITION_WIDTH, POSITION_WIDTH});
        if (!span_to_fixed(field, 3, &millimetres)) {
            memset(h->position_m, 0, sizeof h->position_m);
            break;
        }
        h->position_m[axis] = (double)millimetres / 1e3;
    }
    return true;
}

static bool read_marker_name(rinex_header *h, text_span line) {
    if (!*h->marker)
        span_copy(h->marker, sizeof h->marker, field_of(line, MARKER));
    return true;
}

static bool read_marker_type(rinex_header *h, text_span line) {
    h->spaceborne = span_starts(field_of(line, MARKER), "SPACEBORNE");
    return true;
}

static bool read_comment(rinex_header *h, text_span line) {
    h->simulated = h->simulated || span_starts(line, "SIMULATED");
    return true;
}

static bool read_time_system(rinex_header *h, text_span line) {
    if (field_of(line, TIME_SYSTEM).length)
        h->clock = time_system_named(field_of(line, TIME_SYSTEM));
    return h->clock != NULL;
}

static const struct {
    const char *label;
    bool (*read)(rinex_header *h, text_span line);
} RECORDS[] = {{"COMMENT", read_comment},
               {"MARKER NAME", read_marker_name},
               {"MARKER TYPE", read_marker_type},
               {"APPROX POSITION XYZ", read_position},
               {"TIME OF FIRST OBS", read_time_system},
               {"# / TYPES OF OBSERV", read_types},
               {"SYS / # / OBS TYPES", read_types},
               {"OBS SCALE FACTOR", read_scale_factor},
               {"SYS / SCALE FACTOR", read_scale_factor}};

static bool read_record(const line_reader *lines, text_span line, rinex_header *h, failure *why) {
    for (size_t i = 0; i < COUNT_OF(RECORDS); i++)
        if (has_label(line, RECORDS[i].label) && !RECORDS[i].read(h, line))
            return FAIL_AT_LINE(why, lines, "cannot read this \"%s\" record", RECORDS[i].label);
    return true;
}

static bool check_types(const line_reader *lines, const rinex_header *h, failure *why) {
    if (h->type_count != h->types_announced)
        return FAIL_AT_LINE(why, lines, "the header announces %zu observation types and lists %zu",
                            h->types_announced, h->type_count);
    return h->type_count || h->version > 2 ||
           FAIL_AT_LINE(why, lines, "the header lists no observation types");
}

bool rinex_read_header(line_reader *lines, rinex_header *header, failure *why) {
    *header = (rinex_header){.clock = time_system_named((text_span){"GPS", 3})};
    text_span line;
    int64_t hundredths = 0;
    if (!find_version_line(lines, &line, &header->compact) ||
        char_at(line, FILE_TYPE_COLUMN) != 'O' ||
        !span_to_fixed(field_of(line, VERSION), 2, &hundredths))
        return FAIL_AT_LINE(why, lines, "this is not how a RINEX observation file begins");
    if (hundredths < 200 || hundredths >= 500)
        return FAIL_AT_LINE(why, lines, "RINEX version %.2f cannot be read, only 2, 3 and 4",
                            (double)hundredths / 100);
    header->version = (int)(hundredths / 100);
    while (next_line(lines, &line)) {
        if (has_label(line, "END OF HEADER"))
            return check_types(lines, header, why);
        if (!read_record(lines, line, header, why))
            return false;
    }
    return FAIL_AT_LINE(why, lines, "the file ends before END OF HEADER; it is cut short");
}

bool rinex_amend_header(line_reader *lines, int count, rinex_header *header, failure *why) {
    for (int i = 0; i < count; i++) {
        text_span line;
        if (!next_line(lines, &line))
            return FAIL_AT_LINE(why, lines, "the file ends inside an event; it is cut short");
        if (!read_record(lines, line, header, why))
            return false;
    }
    return check_types(lines, header, why);
}
