/* Columns are those of SP3-d (Hilla 2016), which the earlier versions share. */
#include "formats/sp3.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

static const text_columns EPOCH_COUNT = {32, 7}, TIME_SYSTEM = {9, 3}, EPOCH_TIME = {1, 31};
static const text_columns SATELLITE_NUMBER = {2, 2};
enum { SYSTEM_COLUMN = 1, X_COLUMN = 4, COORDINATE_WIDTH = 14, POINT_COLUMN = 7 };

typedef struct {
    line_reader lines;
    const time_system *clock; /* NULL until the header names one */
    size_t epochs, records, records_before;
    sp3_file *file;
} parser;

bool is_sp3(bytes start) {
    line_reader lines = lines_of(start);
    text_span first, second;
    return next_line(&lines, &first) && next_line(&lines, &second) && span_starts(first, "#") &&
           strchr("abcd", char_at(first, 1)) && strchr("PV ", char_at(first, 2)) &&
           is_digit(char_at(first, 3)) && span_starts(second, "## ");
}

/* The first %c line names it. Before version c there is only a placeholder, and GPS time. */
static bool read_time_system(parser *p, text_span line, failure *why) {
    text_span name = field_of(line, TIME_SYSTEM);
    if (p->clock || !name.length || span_is(name, "ccc"))
        return true;
    p->clock = time_system_named(name);
    return p->clock || FAIL_AT_LINE(why, &p->lines, "its time system is unknown");
}

static bool fail_damaged(const parser *p, const char *expected, failure *why) {
    if (p->lines.unfinished)
        return FAIL_AT_LINE(why, &p->lines, "the file ends inside a line; it is cut short");
    return FAIL_AT_LINE(why, &p->lines, "expected %s; the file is damaged", expected);
}

static bool read_epoch(parser *p, text_span line, failure *why) {
    sp3_file *f = p->file;
    int64_t gps_us = 0;
    if (!p->clock)
        p->clock = time_system_named((text_span){"GPS", 3});
    if (!parse_gps_time(field_of(line, EPOCH_TIME), p->clock, &gps_us))
        return fail_damaged(p, "an epoch's time", why);
    if (p->epochs && gps_us <= f->last_gps_us)
        return fail_damaged(p, "a time later than the last", why);
    if (!p->epochs)
        f->first_gps_us = gps_us;
    else if (!f->step_us || gps_us - f->last_gps_us < f->step_us)
        f->step_us = gps_us - f->last_gps_us;
    f->last_gps_us = gps_us;
    p->epochs++;
    p->records_before = p->records;
    p->records = 0;
    return true;
}

static bool parse_coordinate(text_span line, size_t axis, double *km) {
    size_t first = X_COLUMN + axis * COORDINATE_WIDTH;
    int64_t micrometres = 0;
    if (line.length < first + COORDINATE_WIDTH ||
        !span_to_fixed(field_of(line, (text_columns){first, COORDINATE_WIDTH}), 9, &micrometres))
        return false;
    *km = (double)micrometres / 1e9;
    /* Some low orbits are given with a seventh decimal. */
    return line.text[first + POINT_COLUMN] == '.' || line.text[first + POINT_COLUMN - 1] == '.';
}

/* A lost epoch line would give a satellite a second position at one time. */
static bool is_repeat(const parser *p, const sp3_position *next) {
    const sp3_file *f = p->file;
    for (size_t i = f->positions.count; i-- && f->positions.items[i].gps_us == next->gps_us;)
        if (f->positions.items[i].system == next->system &&
            f->positions.items[i].number == next->number)
            return true;
    return false;
}

static bool read_position(parser *p, text_span line, failure *why) {
    char system = char_at(line, SYSTEM_COLUMN);
    sp3_position at = {.system = (char)(system == ' ' ? 'G' : system),
                       .gps_us = p->file->last_gps_us};
    bool ok = p->epochs && at.system >= 'A' && at.system <= 'Z' &&
              span_to_int(field_of(line, SATELLITE_NUMBER), 0, 99, &at.number);
    for (size_t axis = 0; ok && axis < 3; axis++)
        ok = parse_coordinate(line, axis, &at.position_km[axis]);
    if (!ok)
        return fail_damaged(p, "a satellite and its position", why);
    if (is_repeat(p, &at))
        return fail_damaged(p, "a new epoch before this satellite's next position", why);
    p->records++;
    /* The format marks a bad position with zeros, and some writers with nines. */
    double reach_km = fabs(at.position_km[0]) + fabs(at.position_km[1]) + fabs(at.position_km[2]);
    return reach_km == 0 || reach_km >= 999999 || LIST_ADD(&p->file->positions, at, why);
}

/* The rest of the header, comments, velocities and correlations. */
static bool is_passed_over(text_span line) {
    static const char *const STARTS[] = {"#", "+", "%", "/*", "V", "EP", "EV"};
    for (size_t i = 0; i < COUNT_OF(STARTS); i++)
        if (span_starts(line, STARTS[i]))
            return true;
    return !line.length;
}

static bool read_line(parser *p, text_span line, failure *why) {
    if (span_starts(line, "P"))
        return read_position(p, line, why);
    if (span_starts(line, "*"))
        return read_epoch(p, line, why);
    if (span_starts(line, "%c"))
        return read_time_system(p, line, why);
    return is_passed_over(line) || fail_damaged(p, "an epoch or a position", why);
}

bool sp3_read(bytes content, sp3_file *file, failure *why) {
    parser p = {.lines = lines_of(content), .file = file};
    text_span line;
    int announced = 0;
    if (!next_line(&p.lines, &line) || !is_sp3(content) ||
        !span_to_int(field_of(line, EPOCH_COUNT), 0, 9999999, &announced))
        return FAIL_AT_LINE(why, &p.lines, "this is not how an SP3 file begins");
    bool ended = false;
    while (!ended && next_line(&p.lines, &line)) {
        ended = span_is(line, "EOF");
        if (!ended && !read_line(&p, line, why))
            return false;
    }
    if (ended && !only_blanks_remain(&p.lines))
        return FAIL_AT_LINE(why, &p.lines, "more follows this EOF; give each SP3 file by itself");
    /* Not every writer ends with EOF. */
    if (!ended && (p.epochs < (size_t)announced || p.records < p.records_before))
        return FAIL_AT_LINE(why, &p.lines, "the file ends in epoch %zu of %d; it is cut short",
                            p.epochs, announced);
    return p.epochs || FAIL_AT_LINE(why, &p.lines, "the file has no epochs");
}

void sp3_file_free(sp3_file *file) {
    release(file->positions.items);
    *file = (sp3_file){0};
}
