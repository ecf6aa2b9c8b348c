/* Numbers as text, many times faster than printf. */
#pragma once

#include <string.h>

#include "base/buffer.h"

enum {
    NUMBER_BATCH = 64,
    NUMBER_PLACES = 16,
    NUMBER_ROOM = 32 /* what one number may overwrite, its separator included */
};

/* A stretch of one column. Fill in `values`, `decimals` (0 to 6) and `separator`, then call
 * spell_numbers, which works out all digits in vector code, so that put_number has only to copy. */
typedef struct {
    double values[NUMBER_BATCH];
    int decimals;
    char separator;
    union {
        char all[(NUMBER_BATCH + 1) * NUMBER_PLACES]; /* each as "00000123.45,0000" */
        uint16_t pairs[NUMBER_BATCH * NUMBER_PLACES / 2];
        uint64_t halves[NUMBER_BATCH * 2];
    } texts;
    int32_t start[NUMBER_BATCH];  /* where in the texts its first digit is */
    int32_t sign[NUMBER_BATCH];   /* 1 for a minus, 0 for none, -1 if the number does not fit */
    int32_t length[NUMBER_BATCH]; /* with sign and separator */
} number_batch;

void spell_numbers(number_batch *batch, size_t count);
char *put_unusual_number(char *out, const number_batch *batch, size_t i);

/* Writes number i and the separator, and returns the end. As "%.*f", but: "nan" for anything not
 * finite, no "-0.0", an exponent from 1e15 up, and a value within rounding error of a tie may go
 * either way. */
INLINE char *put_number(char *out, const number_batch *batch, size_t i) {
    int32_t sign = batch->sign[i], start = batch->start[i], length = batch->length[i];
    if (sign < 0)
        return put_unusual_number(out, batch, i);
    *out = '-';
    memcpy(out + sign, batch->texts.all + start, NUMBER_PLACES);
    return out + length;
}

void buffer_add_whole(buffer *out, uint64_t value);
/* As "%.10g", but with an exponent only below 1e-8 and from 1e10 up. */
void buffer_add_significant(buffer *out, double value);
/* The fewest significant digits, from 15 up, that read back as the same double. */
int exact_digits(double value);
/* As "%g", with those digits. */
void buffer_add_exact(buffer *out, double value);
