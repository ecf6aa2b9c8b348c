#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* For 0 to 999: three digits with leading zeros; and the digits without, then their count. */
static char padded[1000][4], bare[1000][4];

__attribute__((constructor)) static void fill_digit_tables(void) {
    for (int n = 0; n < 1000; n++) {
        padded[n][0] = (char)('0' + n / 100);
        padded[n][1] = (char)('0' + n / 10 % 10);
        padded[n][2] = (char)('0' + n % 10);
        size_t length = 1U + (n >= 10) + (n >= 100);
        memcpy(bare[n], padded[n] + 3 - length, length);
        bare[n][3] = (char)length;
    }
}

INLINE char *put_padded(char *out, uint32_t n) {
    memcpy(out, padded[n], 4);
    return out + 3;
}

INLINE char *put_bare(char *out, uint32_t n) {
    memcpy(out, bare[n], 4);
    return out + bare[n][3];
}

INLINE char *put_whole(char *out, uint32_t n) {
    if (n < 1000)
        return put_bare(out, n);
    if (n < 1000000)
        return put_padded(put_bare(out, n / 1000), n % 1000);
    return put_padded(put_padded(put_bare(out, n / 1000000), n / 1000 % 1000), n % 1000);
}

static char *put_unusual(char *out, double value, int decimals) {
    if (!isfinite(value))
        return stpcpy(out, "nan");
    if (fabs(value) < 1e15)
        return out + snprintf(out, NUMBER_ROOM, "%.*f", decimals, value);
    return out + snprintf(out, NUMBER_ROOM, "%.16e", value);
}

INLINE char *put_number(char *out, double value, int decimals) {
    static const double SCALE[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    static const uint32_t TO_MILLIONTHS[] = {1000000, 100000, 10000, 1000, 100, 10, 1};
    if (!(fabs(value) < 999999999))
        return put_unusual(out, value, decimals);
    /* Adding 2^52 rounds to a whole number, and leaves it in the low bits. */
    double shifted = fabs(value) * SCALE[decimals] + 0x1p52;
    uint64_t bits = 0;
    memcpy(&bits, &shifted, sizeof bits);
    uint64_t millionths = (bits << 12 >> 12) * TO_MILLIONTHS[decimals];
    uint64_t whole = millionths / 1000000;
    uint32_t fraction = (uint32_t)(millionths - whole * 1000000);
    *out = '-';
    out += (value < 0) & (millionths != 0);
    out = put_whole(out, (uint32_t)whole);
    *out = '.';
    put_padded(put_padded(out + 1, fraction / 1000), fraction % 1000);
    return out + decimals + (decimals > 0);
}

char *format_numbers(char *out, const double *values, size_t stride, const int *decimals,
                     size_t width, char separator) {
    for (size_t i = 0; i < width; i++) {
        out = put_number(out, values[i * stride], decimals[i]);
        *out++ = separator;
    }
    return out;
}

void buffer_add_exact(buffer *out, double value) {
    char text[NUMBER_ROOM] = "nan";
    for (int digits = 15; digits <= 17 && !isnan(value); digits++) {
        text_format(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    buffer_add_text(out, text);
}
