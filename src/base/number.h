/* Numbers as text, many times faster than printf. */
#pragma once

#include <string.h>

#include "base/buffer.h"

enum {
    NUMBER_BATCH = 64,
    NUMBER_ROOM = 32 /* what one number may overwrite, its separator included */
};

/* A stretch of one column. Fill in `values` and `decimals` (0 to 6), then call spell_numbers,
 * which works out all digits in vector code, so that put_number has only to copy them. */
typedef struct {
    double values[NUMBER_BATCH];
    int decimals;
    uint32_t digits[NUMBER_BATCH + 1][4]; /* "00000123.450000" */
    int32_t leading_zeros[NUMBER_BATCH];  /* 8 more if negative; below 0 if it does not fit */
} number_batch;

void spell_numbers(number_batch *batch, size_t count);
char *put_unusual_number(char *out, double value, int decimals);

/* Writes number i and the separator, and returns the end. As "%.*f", but: "nan" for anything not
 * finite, no "-0.0", an exponent from 1e15 up, and a value within rounding error of a tie may go
 * either way. */
INLINE char *put_number(char *out, const number_batch *batch, size_t i, char separator) {
    int32_t code = batch->leading_zeros[i];
    if (code < 0) {
        out = put_unusual_number(out, batch->values[i], batch->decimals);
    } else {
        *out = '-';
        out += code >> 3;
        memcpy(out, (const char *)batch->digits + 16 * i + (code & 7), 16);
        out += 8 - (code & 7) + batch->decimals + (batch->decimals > 0);
    }
    *out = separator;
    return out + 1;
}

/* As "%.10g", but with an exponent only below 1e-8 and from 1e10 up. */
void buffer_add_significant(buffer *out, double value);
/* The fewest significant digits, from 15 up, that read back as the same double. */
int exact_digits(double value);
/* As "%g", with those digits. */
void buffer_add_exact(buffer *out, double value);
