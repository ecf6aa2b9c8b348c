#include "base/number.h"

#include <float.h>
#include <stdlib.h>

#include "base/text.h"
#include "base/vector_math.h"

/* A number's text has 16 places: 8 before the point, the point, 6 after it, and one more. Digits
 * come from halving: four groups below 10,000, eight pairs below 100, and 16 digits. Each step is
 * a loop of its own over the whole batch, with the narrowest lanes that will do. */
enum { GROUPS = 4, PAIRS = 8, POINT_AT = 8 };
enum { TOO_LARGE = 99999999 }; /* stands for all that does not fit, and for NaN */

typedef struct {
    int32_t whole[NUMBER_BATCH], millionths[NUMBER_BATCH];
    int32_t sign[NUMBER_BATCH]; /* -1, 0 or 1, after rounding */
} fixed_point;

INLINE void round_to_fixed_point(const number_batch *batch, fixed_point *out) {
    static const double SCALE[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    double scale = SCALE[batch->decimals], to_millionths = SCALE[6 - batch->decimals];
    double limit = TOO_LARGE * scale, rounded[NUMBER_BATCH];
    for (int i = 0; i < NUMBER_BATCH; i++) {
        double value = batch->values[i];
        rounded[i] = round_to_even(MIN(fabs(value) * scale, limit)) * to_millionths;
        out->whole[i] = (int32_t)((rounded[i] + 0.5) * 1e-6);
        out->sign[i] = (int32_t)copysign(MIN(rounded[i], to_millionths), value);
    }
    for (int i = 0; i < NUMBER_BATCH; i++)
        out->millionths[i] = (int32_t)(rounded[i] - 1e6 * out->whole[i]);
}

INLINE void measure_texts(const fixed_point *numbers, number_batch *batch) {
    int32_t after_whole = batch->decimals + (batch->decimals > 0) + 1; /* with the separator */
    int32_t digits[NUMBER_BATCH], largest = 0;
    for (int i = 0; i < NUMBER_BATCH; i++) {
        digits[i] = 1;
        largest = MAX(largest, numbers->whole[i]);
    }
    for (int32_t power = 10; power <= largest; power *= 10)
        for (int i = 0; i < NUMBER_BATCH; i++)
            digits[i] += numbers->whole[i] >= power;
    for (int i = 0; i < NUMBER_BATCH; i++) {
        int32_t minus = numbers->sign[i] < 0;
        batch->start[i] = i * NUMBER_PLACES + POINT_AT - digits[i];
        batch->sign[i] = numbers->whole[i] == TOO_LARGE ? -1 : minus;
        batch->length[i] = minus + digits[i] + after_whole;
    }
}

/* The two as they would lie in memory, one after the other. */
#define SIDE_BY_SIDE(first, second, bits)                                                          \
    (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? (first) << (bits) | (second)                         \
                                            : (second) << (bits) | (first))

typedef union {
    uint32_t two_at_once[GROUPS / 2 * NUMBER_BATCH];
    uint16_t each[GROUPS * NUMBER_BATCH];
} digit_groups;

/* The point and the last place get the digit 0. */
INLINE void split_into_groups(const fixed_point *numbers, digit_groups *groups) {
    for (size_t i = 0; i < NUMBER_BATCH; i++) {
        uint32_t whole = (uint32_t)numbers->whole[i], high = whole / 10000;
        uint32_t millionths = (uint32_t)numbers->millionths[i], thousandths = millionths / 1000;
        groups->two_at_once[2 * i] = SIDE_BY_SIDE(high, whole - 10000 * high, 16);
        groups->two_at_once[2 * i + 1] =
            SIDE_BY_SIDE(thousandths, 10 * (millionths - 1000 * thousandths), 16);
    }
}

/* Each place's digit is added to its character in "00000000.00,0000". */
INLINE void write_digits(const digit_groups *groups, number_batch *batch) {
    enum { AT_ONCE = 2 * PAIRS };
    union {
        char text[NUMBER_PLACES];
        uint16_t pairs[PAIRS];
    } zero;
    memset(zero.text, '0', sizeof zero.text);
    zero.text[POINT_AT] = '.';
    zero.text[POINT_AT + batch->decimals + (batch->decimals > 0)] = batch->separator;
    uint16_t pairs[PAIRS * NUMBER_BATCH], zeros[AT_ONCE];
    for (size_t i = 0; i < AT_ONCE; i++)
        zeros[i] = zero.pairs[i % PAIRS];
    for (size_t i = 0; i < COUNT_OF(groups->each); i++) {
        uint16_t hundreds = groups->each[i] / 100;
        pairs[2 * i] = hundreds;
        pairs[2 * i + 1] = (uint16_t)(groups->each[i] - 100 * hundreds);
    }
    for (size_t first = 0; first < COUNT_OF(pairs); first += AT_ONCE)
#pragma GCC unroll 1 /* so that it becomes vector instructions */
        for (size_t i = 0; i < AT_ONCE; i++) {
            uint16_t pair = pairs[first + i], tens = (uint16_t)((uint32_t)pair * 6554 >> 16);
            uint16_t ones = (uint16_t)(pair - 10 * tens);
            batch->texts.pairs[first + i] = (uint16_t)(zeros[i] + SIDE_BY_SIDE(tens, ones, 8));
        }
}

VECTORISED static void spell(number_batch *batch) {
    fixed_point numbers;
    digit_groups groups;
    round_to_fixed_point(batch, &numbers);
    measure_texts(&numbers, batch);
    split_into_groups(&numbers, &groups);
    write_digits(&groups, batch);
}

void spell_numbers(number_batch *batch, size_t count) {
    memset(batch->values + count, 0, (NUMBER_BATCH - count) * sizeof *batch->values);
    spell(batch);
}

char *put_unusual_number(char *out, const number_batch *batch, size_t i) {
    double value = batch->values[i];
    if (!isfinite(value))
        out = stpcpy(out, "nan");
    else if (fabs(value) < 1e15)
        out += snprintf(out, NUMBER_ROOM, "%.*f", batch->decimals, value);
    else
        out += snprintf(out, NUMBER_ROOM, "%.16e", value);
    *out = batch->separator;
    return out + 1;
}

void buffer_add_whole(buffer *out, uint64_t value) {
    char text[NUMBER_ROOM], *end = text + sizeof text, *at = end;
    do
        *--at = (char)('0' + value % 10);
    while (value /= 10);
    buffer_add(out, at, (size_t)(end - at));
}

void buffer_add_significant(buffer *out, double value) {
    if (!(fabs(value) >= 1e-8 && fabs(value) < 1e10)) {
        buffer_printf(out, "%.10g", value);
        return;
    }
    int decimals = 0;
    double scale = 1;
    for (; fabs(value) * scale < 1e9; decimals++)
        scale *= 10;
    uint64_t digits = (uint64_t)round_to_even(fabs(value) * scale);
    for (; decimals && digits % 10 == 0; decimals--)
        digits /= 10;
    char text[NUMBER_ROOM], *end = text + sizeof text, *at = end;
    for (; digits || decimals >= 0; digits /= 10) {
        *--at = (char)('0' + digits % 10);
        if (!--decimals)
            *--at = '.';
    }
    if (value < 0)
        *--at = '-';
    buffer_add(out, at, (size_t)(end - at));
}

int exact_digits(double value) {
    char text[NUMBER_ROOM];
    for (int digits = DBL_DIG; digits < DBL_DECIMAL_DIG; digits++) {
        text_format(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            return digits;
    }
    return DBL_DECIMAL_DIG;
}

void buffer_add_exact(buffer *out, double value) {
    if (isnan(value))
        buffer_add_text(out, "nan");
    else
        buffer_printf(out, "%.*g", exact_digits(value), value);
}
