#include "write/brief_numbers.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "table/columns.h"

/* Angles and hours keep 1/1024 of their unit, the radius 16 m, and all else 12 bits: 0.012 %. */
#define STEP_OF_ANGLES 0x1p-10
#define STEP_OF_RADIUS_M 16.0
enum { KEPT_BITS = 12, BITS_OF_FRACTION = 52 };

static double step_of(const column *c) {
    if (text_starts(c->unit->udunits, "degree") || c->unit == &UNIT_HOURS)
        return STEP_OF_ANGLES;
    return c == &COLUMN_RADIUS ? STEP_OF_RADIUS_M : 0;
}

/* A value that is short already stays as it is, so that 0 and 90 do. */
static double middle_of_step(double value, double step) {
    double low = floor(value / step) * step;
    return low == value ? value : low + step / 2;
}

static double middle_of_last_bit(double value) {
    const uint64_t last_bit = UINT64_C(1) << (BITS_OF_FRACTION - KEPT_BITS), dropped = last_bit - 1;
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits = bits & dropped ? (bits & ~dropped) | last_bit / 2 : bits;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

void shorten_numbers(const column *c, float fill, size_t count, double *values) {
    double step = step_of(c);
    for (size_t i = 0; i < count; i++) {
        double value = step > 0 ? middle_of_step(values[i], step) : middle_of_last_bit(values[i]);
        float shortened = fabs(value) < fill ? (float)value : fill;
        memcpy((char *)values + i * sizeof shortened, &shortened, sizeof shortened);
    }
}
