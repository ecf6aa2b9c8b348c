#include "base/number.h"

#include <float.h>
#include <stdlib.h>

#include "base/text.h"
#include "base/vector_math.h"

/* The characters of 0 to 9999, first in the lowest byte: split by 100, then both halves by 10. */
INLINE uint32_t four_digits(uint32_t n) {
    uint32_t hundreds = n * 5243 >> 19, pairs = hundreds | (n - 100 * hundreds) << 16;
    uint32_t tens = pairs * 103 >> 10 & 0x000F000F;
    return (tens | (pairs - 10 * tens) << 8) + 0x30303030;
}

INLINE uint32_t in_text_order(uint32_t word) {
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap32(word) : word;
}

VECTORISED static void spell(number_batch *batch, size_t count) {
    static const double SCALE[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    double scale = SCALE[batch->decimals], to_millionths = SCALE[6 - batch->decimals];
    int32_t whole[NUMBER_BATCH], millionths[NUMBER_BATCH], sign[NUMBER_BATCH];
    for (size_t i = 0; i < count; i++) {
        double value = batch->values[i], size = fabs(value) < 99999999 ? fabs(value) : 0;
        double rounded = round_to_even(size * scale) * to_millionths;
        whole[i] = (int32_t)((rounded + 0.5) * 1e-6);
        millionths[i] = (int32_t)(rounded - 1e6 * whole[i]);
        double negative = value * rounded < 0 ? 8 : 0;
        sign[i] = (int32_t)(fabs(value) < 99999999 ? negative : -100);
    }
    for (size_t i = 0; i < count; i++) {
        int32_t n = whole[i];
        uint32_t high = (uint32_t)n / 10000, thousandths = (uint32_t)millionths[i] / 1000;
        batch->digits[i][0] = in_text_order(four_digits(high));
        batch->digits[i][1] = in_text_order(four_digits((uint32_t)n - 10000 * high));
        batch->digits[i][2] = in_text_order(four_digits(thousandths) - ('0' - '.'));
        batch->digits[i][3] =
            in_text_order(four_digits((uint32_t)millionths[i] - 1000 * thousandths) >> 8);
        int32_t zeros = (n < 10) + (n < 100) + (n < 1000) + (n < 10000) + (n < 100000) +
                        (n < 1000000) + (n < 10000000);
        batch->leading_zeros[i] = sign[i] + zeros;
    }
}

void spell_numbers(number_batch *batch, size_t count) { spell(batch, count); }

char *put_unusual_number(char *out, double value, int decimals) {
    if (!isfinite(value))
        return stpcpy(out, "nan");
    if (fabs(value) < 1e15)
        return out + snprintf(out, NUMBER_ROOM, "%.*f", decimals, value);
    return out + snprintf(out, NUMBER_ROOM, "%.16e", value);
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
