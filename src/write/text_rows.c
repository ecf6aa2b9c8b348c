#include "write/text_rows.h"

#include <string.h>

/* Elsewhere we print more digits than TITIPy does: at its own precision, a tie that is rounded the
 * other way would be off by a whole last digit. */
static int decimals_of(const row_speller *s, const column *c) {
    return s->whole_plasma && c->role == ROLE_MEASURED ? 0 : c->decimals;
}

static void spell_columns(const row_speller *s, size_t first_column, size_t end_column,
                          row_order order, size_t first, size_t count, number_batch *room) {
    for (size_t i = first_column; i < end_column; i++) {
        table_read(s->t, s->columns->items[i], order, first, count, room[i].values);
        room[i].decimals = decimals_of(s, s->columns->items[i]);
        room[i].separator = s->separator;
        spell_numbers(&room[i], count);
    }
}

INLINE char *put_row(char *out, const number_batch *first, const number_batch *end, size_t row) {
    for (const number_batch *batch = first; batch < end; batch++)
        out = put_number(out, batch, row);
    return out;
}

number_batch *row_speller_room(const row_speller *s, failure *why) {
    return allocate(s->columns->count, sizeof(number_batch), why);
}

static bool spell_epochs(void *context, size_t item, failure *why) {
    const row_speller *s = context;
    OWNED number_batch *room = row_speller_room(s, why);
    OWNED char *lines =
        allocate(NUMBER_BATCH * s->epoch_columns * NUMBER_ROOM + sizeof(epoch_text), 1, why);
    if (!room || !lines)
        return false;
    size_t end = MIN((item + 1) * STRETCH, s->t->epochs);
    for (size_t at = item * STRETCH; at < end; at += NUMBER_BATCH) {
        size_t rows = MIN(end - at, NUMBER_BATCH);
        char *starts[NUMBER_BATCH + 1] = {lines};
        spell_columns(s, 0, s->epoch_columns, EPOCHS, at, rows, room);
        for (size_t i = 0; i < rows; i++)
            starts[i + 1] = put_row(starts[i], room, room + s->epoch_columns, i);
        for (size_t i = 0; i < rows; i++) {
            epoch_text *e = &s->epochs[at + i];
            memcpy(e->text, starts[i], sizeof e->text);
            e->length = (uint8_t)MIN((size_t)(starts[i + 1] - starts[i]), sizeof e->text);
        }
    }
    return true;
}

bool row_speller_start(row_speller *s, team *workers, failure *why) {
    const table *t = s->t;
    while (t->epochs < t->rows && s->epoch_columns < s->columns->count &&
           columns_include(EPOCH_COLUMNS, s->columns->items[s->epoch_columns]))
        s->epoch_columns++;
    return !s->epoch_columns ||
           ((s->epochs = allocate(t->epochs, sizeof *s->epochs, why)) &&
            parallel_for(workers, (t->epochs + STRETCH - 1) / STRETCH, spell_epochs, s, why));
}

static char *put_two_digits(char *out, int64_t value, char after) {
    out[0] = (char)('0' + value / 10);
    out[1] = (char)('0' + value % 10);
    out[2] = after;
    return out + 3;
}

/* As format_time, but many times faster. `day_text` is "2015-03-17". */
static char *put_time(char *out, const stamp *day_text, int64_t into_day_us) {
    int64_t second = into_day_us / US_PER_SECOND, fraction = into_day_us % US_PER_SECOND;
    int digits = fraction % US_PER_MILLISECOND ? 6 : 3;
    fraction /= digits == 3 ? US_PER_MILLISECOND : 1;
    out = stpcpy(out, day_text->text);
    *out++ = 'T';
    out = put_two_digits(out, second / 3600, ':');
    out = put_two_digits(out, second / 60 % 60, ':');
    out = put_two_digits(out, second % 60, '.');
    for (int i = digits; i--; fraction /= 10)
        out[i] = (char)('0' + fraction % 10);
    out[digits] = 'Z';
    return out + digits + 1;
}

bool spell_rows(const row_speller *s, row_order order, size_t first, size_t count,
                number_batch *room, buffer *text, failure *why) {
    const table *t = s->t;
    size_t width = s->columns->count;
    char *start = buffer_reserve(text, count * (width + 1) * NUMBER_ROOM + sizeof(epoch_text)),
         *out = start;
    if (!start)
        return FAIL_MEMORY(why);
    stamp day_text = order == ROWS_BY_TIME ? format_day(t->day, "-") : (stamp){""};
    spell_columns(s, s->epoch_columns, width, order, first, count, room);
    for (size_t i = 0; i < count; i++) {
        size_t epoch = epoch_of(t, order == ROWS_BY_TIME ? row_at_time(t, first + i) : first + i);
        if (order == ROWS_BY_TIME) {
            out = put_time(out, &day_text, t->epoch_us[epoch] - t->day * US_PER_DAY);
            *out++ = s->separator;
        }
        if (s->epochs) {
            memcpy(out, &s->epochs[epoch], sizeof *s->epochs);
            out += s->epochs[epoch].length;
        }
        out = put_row(out, room + s->epoch_columns, room + width, i);
        out[-1] = '\n';
    }
    buffer_advance(text, (size_t)(out - start));
    return true;
}
