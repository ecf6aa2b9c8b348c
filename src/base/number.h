/* Fixed-point numbers as text, many times faster than printf. */
#pragma once

#include "base/buffer.h"

enum {
    MOST_DECIMALS = 6,
    NUMBER_ROOM = 32 /* what one number may overwrite, its separator included */
};

/* Writes `width` numbers, each followed by `separator`, and returns the end. Number i is
 * values[i * stride] with decimals[i]. As "%.*f", but: "nan" for anything not finite, no "-0.0",
 * an exponent from 1e15 up, and a value within rounding error of a tie may go either way. */
char *format_numbers(char *out, const double *values, size_t stride, const int *decimals,
                     size_t width, char separator);

/* The fewest digits, from 15 up, that read back as the same double. */
void buffer_add_exact(buffer *out, double value);
