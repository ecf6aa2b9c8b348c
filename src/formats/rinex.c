/* Columns are those of RINEX 2.11, table A2, and RINEX 3.05, table A3, which version 4 keeps. */
#include "formats/rinex.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "formats/hatanaka.h"

enum { NAME_WIDTH = 3, MOST_SATELLITES = 999, NAMES_PER_LINE_V2 = 12, FIELDS_PER_LINE_V2 = 5 };
/* An observation: F14.3, a loss-of-lock digit and a strength digit. */
enum { FIELD_WIDTH = 16, VALUE_WIDTH = 14, POINT_COLUMN = 10, LOCK_COLUMN = 14 };

typedef enum {
    EPOCH_OK = 0,
    EPOCH_AFTER_POWER_FAILURE = 1,
    EVENT_ANTENNA_MOVES = 2,
    EVENT_NEW_SITE = 3,
    EVENT_HEADER_LINES = 4,
    EVENT_EXTERNAL = 5,
    EVENT_REPAIRED_SLIPS = 6
} epoch_flag;

typedef struct {
    char mark, compact_restart; /* the first character of the line */
    text_columns time, flag, count;
    size_t names_column; /* in version 3, only the compact form lists them here */
} epoch_layout;

static const epoch_layout EPOCH_V2 = {' ', '&', {1, 25}, {26, 3}, {29, 3}, 32};
static const epoch_layout EPOCH_V3 = {'>', '>', {1, 28}, {29, 3}, {32, 3}, 41};

typedef struct {
    int64_t gps_us;
    int flag, count;
} epoch;

typedef struct {
    char system;
    int number;
} satellite_name;

/* One record in the order of the header's types. */
typedef struct {
    int64_t thousandths[RINEX_MOST_TYPES]; /* 0: missing */
    char lock_digit[RINEX_MOST_TYPES];
} observations;

/* What the compact form builds on. */
typedef struct {
    char epoch_line[41 + NAME_WIDTH * MOST_SATELLITES];
    size_t serial; /* rises with each epoch, and by more at a restart */
    size_t last_seen[RINEX_HIGHEST_PRN + 1];
    hatanaka_satellite satellites[RINEX_HIGHEST_PRN + 1];
} compact_past;

typedef struct {
    line_reader lines;
    rinex_header header;
    const epoch_layout *layout;
    const rinex_choice *choices;
    size_t choice_count;
    int chosen[RINEX_MOST_WANTED];
    bool interrupted[RINEX_HIGHEST_PRN + 1]; /* since that satellite's last record */
    bool in_numbers[256];                    /* the characters that a record may have */
    compact_past *past;
    rinex_file *file;
} parser;

int rinex_chosen_type(const rinex_header *header, const rinex_choice *choice) {
    for (const char *const *name = choice->types; *name; name++)
        for (size_t t = 0; t < header->type_count; t++)
            if (text_same(header->types[t].name, *name))
                return (int)t;
    return -1;
}

static void interrupt_all(parser *p) {
    for (size_t prn = 0; prn < COUNT_OF(p->interrupted); prn++)
        p->interrupted[prn] = true;
}

static const char *type_name(const rinex_header *header, int place) {
    return place < 0 ? "" : header->types[place].name;
}

static void choose_types(parser *p, const rinex_header *before) {
    for (size_t c = 0; c < p->choice_count; c++) {
        p->chosen[c] = rinex_chosen_type(&p->header, &p->choices[c]);
        if (!text_same(type_name(&p->header, p->chosen[c]),
                       type_name(before, rinex_chosen_type(before, &p->choices[c]))))
            interrupt_all(p);
    }
}

static bool take_line(parser *p, text_span *line, failure *why) {
    /* A compact line that was cut would still read as numbers. */
    if (!next_line(&p->lines, line) || (p->lines.unfinished && p->header.compact))
        return FAIL_AT_LINE(why, &p->lines, "the file ends inside an epoch; it is cut short");
    return true;
}

static bool fail_damaged(const parser *p, const char *expected, failure *why) {
    if (p->lines.unfinished)
        return FAIL_AT_LINE(why, &p->lines, "the file ends inside a line; it is cut short");
    return FAIL_AT_LINE(why, &p->lines, "expected %s; the file is damaged", expected);
}

static bool is_event(const epoch *e) {
    return e->flag != EPOCH_OK && e->flag != EPOCH_AFTER_POWER_FAILURE;
}

static bool parse_epoch(const parser *p, text_span line, epoch *e, failure *why) {
    const epoch_layout *at = p->layout;
    text_span time = field_of(line, at->time), count = field_of(line, at->count);
    *e = (epoch){0};
    bool ok =
        char_at(line, 0) == at->mark &&
        span_to_int(field_of(line, at->flag), EPOCH_OK, EVENT_REPAIRED_SLIPS, &e->flag) &&
        ((is_event(e) && !count.length) || span_to_int(count, 0, MOST_SATELLITES, &e->count)) &&
        ((is_event(e) && !time.length) || parse_gps_time(time, p->header.clock, &e->gps_us));
    return ok || fail_damaged(p, "an epoch's time, flag and number of satellites", why);
}

static bool parse_name(parser *p, text_span line, size_t column, satellite_name *name,
                       failure *why) {
    name->system = (char)(char_at(line, column) == ' ' ? 'G' : char_at(line, column));
    char tens = char_at(line, column + 1), units = char_at(line, column + 2);
    if (name->system < 'A' || name->system > 'Z' || !(is_digit(tens) || tens == ' ') ||
        !is_digit(units))
        return fail_damaged(p, "a satellite such as G07", why);
    name->number = (tens == ' ' ? 0 : 10 * (tens - '0')) + (units - '0');
    char *others = p->file->other_systems;
    if (name->system != 'G' && !strchr(others, name->system))
        others[strlen(others)] = name->system;
    return true;
}

static bool is_wanted(const parser *p, const epoch *e, satellite_name name) {
    return p->choice_count && !is_event(e) && name.system == 'G';
}

static bool add_record(parser *p, const epoch *e, int prn, const observations *o, failure *why) {
    rinex_record record = {.gps_us = e->gps_us, .prn = prn};
    for (size_t c = 0; c < p->choice_count; c++) {
        int t = p->chosen[c];
        double value = NAN;
        if (t >= 0 && o->thousandths[t])
            value = (double)o->thousandths[t] / (1e3 * p->header.types[t].divisor);
        bool flagged = t >= 0 && is_digit(o->lock_digit[t]) && (o->lock_digit[t] - '0') % 2 == 1;
        if (flagged || p->interrupted[prn])
            record.lost_lock |= UINT32_C(1) << c;
        if (!LIST_ADD(&p->file->values, value, why))
            return false;
    }
    p->interrupted[prn] = false;
    return LIST_ADD(&p->file->records, record, why);
}

/* Also for the records that are not used: damage there may hide a lost line. */
static bool holds_only_numbers(const parser *p, text_span line) {
    bool all = true;
    for (size_t i = 0; p->choice_count && i < line.length; i++)
        all &= p->in_numbers[(uint8_t)line.text[i]];
    return all;
}

/* F14.3, to the column: a lost character must not make another number. */
static bool parse_f14_3(const char *field, int64_t *thousandths) {
    size_t at = 0;
    while (at < POINT_COLUMN && field[at] == ' ')
        at++;
    bool negative = field[at] == '-', all_digits = true;
    int64_t sum = 0;
    for (at += negative || field[at] == '+' ? 1 : 0; at < VALUE_WIDTH; at++)
        if (at != POINT_COLUMN) {
            all_digits &= is_digit(field[at]);
            sum = 10 * sum + (field[at] - '0');
        }
    *thousandths = negative ? -sum : sum;
    return all_digits && field[POINT_COLUMN] == '.';
}

/* Blanks, or a zero however it is written. */
static bool is_missing(text_span line) {
    text_span value = field_of(line, (text_columns){0, VALUE_WIDTH});
    int64_t thousandths = 0;
    return !value.length || (span_to_fixed(value, 3, &thousandths) && !thousandths);
}

static bool parse_fields(text_span line, size_t first, size_t count, observations *o) {
    for (size_t t = first; t < first + count; t++) {
        o->lock_digit[t] = char_at(line, LOCK_COLUMN);
        if (line.length < VALUE_WIDTH || !parse_f14_3(line.text, &o->thousandths[t])) {
            o->thousandths[t] = 0;
            if (!is_missing(line))
                return false;
        }
        line = span_from(line, FIELD_WIDTH);
    }
    return !line.length;
}

/* Trailing blanks may be left out, so a last line without its end counts as whole only if it
 * reaches its last value; or any value's end, if their number is not known. */
static bool is_whole(const parser *p, text_span line, size_t count) {
    size_t values = (line.length + FIELD_WIDTH - VALUE_WIDTH) / FIELD_WIDTH;
    return !p->lines.unfinished || (values >= MAX(count, 1) && line.length <= values * FIELD_WIDTH);
}

/* One line of `count` observations. */
static bool read_fields(const parser *p, text_span line, size_t first, size_t count, bool wanted,
                        observations *o, failure *why) {
    return (is_whole(p, line, count) && holds_only_numbers(p, line) &&
            (!wanted || parse_fields(line, first, count, o))) ||
           fail_damaged(p, "observations in columns of 16", why);
}

static bool read_names_v2(parser *p, const epoch *e, text_span line, satellite_name *names,
                          failure *why) {
    for (int i = 0; i < e->count; i++) {
        size_t place = (size_t)i % NAMES_PER_LINE_V2;
        if ((i && !place && !take_line(p, &line, why)) ||
            !parse_name(p, line, EPOCH_V2.names_column + NAME_WIDTH * place, &names[i], why))
            return false;
    }
    return true;
}

static bool read_records_v2(parser *p, const epoch *e, text_span line, failure *why) {
    satellite_name names[MOST_SATELLITES];
    if (!read_names_v2(p, e, line, names, why))
        return false;
    for (int i = 0; i < e->count; i++) {
        observations o;
        bool wanted = is_wanted(p, e, names[i]);
        size_t types = p->header.type_count;
        for (size_t first = 0; first < types; first += FIELDS_PER_LINE_V2)
            if (!take_line(p, &line, why) ||
                !read_fields(p, line, first, MIN(types - first, FIELDS_PER_LINE_V2), wanted, &o,
                             why))
                return false;
        if (wanted && !add_record(p, e, names[i].number, &o, why))
            return false;
    }
    return true;
}

static bool read_records_v3(parser *p, const epoch *e, failure *why) {
    for (int i = 0; i < e->count; i++) {
        text_span line;
        satellite_name name;
        observations o;
        if (!take_line(p, &line, why) || !parse_name(p, line, 0, &name, why))
            return false;
        bool wanted = is_wanted(p, e, name);
        size_t types = name.system == 'G' ? p->header.type_count : 0;
        if (!read_fields(p, span_from(line, NAME_WIDTH), 0, types, wanted, &o, why) ||
            (wanted && !add_record(p, e, name.number, &o, why)))
            return false;
    }
    return true;
}

static bool expand_record(parser *p, int prn, text_span line, observations *o) {
    hatanaka_satellite *satellite = &p->past->satellites[prn];
    if (p->past->last_seen[prn] + 1 != p->past->serial)
        hatanaka_forget(satellite, p->header.type_count);
    p->past->last_seen[prn] = p->past->serial;
    if (!hatanaka_update_satellite(satellite, &p->header, line))
        return false;
    for (size_t t = 0; t < p->header.type_count; t++) {
        const hatanaka_series *series = &satellite->series[t];
        o->thousandths[t] = series->running ? series->difference[0] : 0;
        o->lock_digit[t] = satellite->flags[2 * t];
    }
    return true;
}

static bool read_compact_records(parser *p, const epoch *e, text_span epoch_line, failure *why) {
    satellite_name names[MOST_SATELLITES];
    for (int i = 0; i < e->count; i++)
        if (!parse_name(p, epoch_line, p->layout->names_column + NAME_WIDTH * (size_t)i, &names[i],
                        why))
            return false;
    text_span line;
    if (!take_line(p, &line, why))
        return false;
    if (!hatanaka_is_clock_line(line))
        return fail_damaged(p, "the clock offset or an empty line", why);
    for (int i = 0; i < e->count; i++) {
        observations o;
        bool wanted = is_wanted(p, e, names[i]);
        if (!take_line(p, &line, why))
            return false;
        if (!holds_only_numbers(p, line) ||
            (wanted && !expand_record(p, names[i].number, line, &o)))
            return fail_damaged(p, "differences from the epoch before", why);
        if (wanted && !add_record(p, e, names[i].number, &o, why))
            return false;
    }
    return true;
}

static bool expand_epoch_line(parser *p, text_span *line, failure *why) {
    compact_past *past = p->past;
    bool restarts = char_at(*line, 0) == p->layout->compact_restart;
    if (restarts)
        memset(past->epoch_line, ' ', sizeof past->epoch_line);
    past->serial += restarts ? 2 : 1;
    if (!hatanaka_update_text(past->epoch_line, sizeof past->epoch_line, *line))
        return fail_damaged(p, "an epoch", why);
    *line = (text_span){past->epoch_line, sizeof past->epoch_line};
    return true;
}

static bool read_event(parser *p, const epoch *e, failure *why) {
    rinex_header before = p->header;
    if (e->flag == EVENT_ANTENNA_MOVES || e->flag == EVENT_NEW_SITE)
        interrupt_all(p);
    if (!rinex_amend_header(&p->lines, e->count, &p->header, why))
        return false;
    choose_types(p, &before);
    /* The compact form must start afresh after an event. */
    if (p->past)
        memset(p->past->epoch_line, 0, sizeof p->past->epoch_line);
    return true;
}

static bool read_epoch(parser *p, failure *why) {
    text_span line;
    epoch e;
    bool compact = p->header.compact;
    if (!take_line(p, &line, why))
        return false;
    bool is_compact_remark = compact && p->header.version > 2 && char_at(line, 0) == '&';
    if (is_compact_remark || (!compact && !line.length))
        return true;
    if ((compact && !expand_epoch_line(p, &line, why)) || !parse_epoch(p, line, &e, why))
        return false;
    if (is_event(&e) && (compact || e.flag != EVENT_REPAIRED_SLIPS))
        return read_event(p, &e, why);
    if (e.flag == EPOCH_AFTER_POWER_FAILURE)
        interrupt_all(p);
    if (!is_event(&e) && !LIST_ADD(&p->file->epochs_gps_us, e.gps_us, why))
        return false;
    if (compact)
        return read_compact_records(p, &e, line, why);
    return p->header.version == 2 ? read_records_v2(p, &e, line, why) : read_records_v3(p, &e, why);
}

/* For as many records as there are lines. What is never written to takes no memory. */
static bool make_room(parser *p, failure *why) {
    rinex_file *f = p->file;
    line_reader ahead = p->lines;
    text_span line;
    size_t most = 0;
    while (next_line(&ahead, &line))
        most += line.length && (p->header.compact || p->header.version == 2 || line.text[0] == 'G');
    f->records.items = allocate(most, sizeof *f->records.items, why);
    f->values.items = allocate(most, p->choice_count * sizeof *f->values.items, why);
    f->records.capacity = most;
    f->values.capacity = most * p->choice_count;
    return f->records.items && f->values.items;
}

bool rinex_read(bytes content, const rinex_choice *choices, size_t choice_count, rinex_file *file,
                failure *why) {
    parser p = {
        .lines = lines_of(content), .choices = choices, .choice_count = choice_count, .file = file};
    if (!rinex_read_header(&p.lines, &p.header, why))
        return false;
    file->header = p.header;
    p.layout = p.header.version == 2 ? &EPOCH_V2 : &EPOCH_V3;
    choose_types(&p, &p.header);
    for (const char *c = p.header.compact ? "0123456789 -+&" : "0123456789 -+."; *c; c++)
        p.in_numbers[(uint8_t)*c] = true;
    if (choice_count && !make_room(&p, why))
        return false;
    OWNED compact_past *past = p.header.compact ? allocate_zeroed(1, sizeof *past, why) : NULL;
    if (p.header.compact && !past)
        return false;
    p.past = past;
    while (!only_blanks_remain(&p.lines))
        if (!read_epoch(&p, why))
            return false;
    /* Each epoch's line begins with blanks in the compact form. */
    text_span line;
    if (p.header.compact && span_starts(p.lines.rest, " ") && !take_line(&p, &line, why))
        return false;
    return true;
}

void rinex_file_free(rinex_file *file) {
    release(file->epochs_gps_us.items);
    release(file->records.items);
    release(file->values.items);
    *file = (rinex_file){0};
}
