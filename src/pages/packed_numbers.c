#include "pages/packed_numbers.h"

#include "base/vector_math.h"

enum { LONGEST_BLOCK_BYTES = 8 * (BLOCK_FOR_SMOOTH + 2) };
#define LARGEST_WHOLE 1e14

static uint8_t *put_base128(uint8_t *out, uint64_t number) {
    for (; number >= 0x80; number >>= 7)
        *out++ = (uint8_t)(number | 0x80);
    *out++ = (uint8_t)number;
    return out;
}

static bool is_present(double whole) { return fabs(whole) < LARGEST_WHOLE; }

static void add_runs(const double *values, size_t count, double per_unit, buffer *packed) {
    bool wanted = true;
    for (size_t i = 0; i < count; wanted = !wanted) {
        size_t start = i;
        while (i < count && is_present(values[i] * per_unit) == wanted)
            i++;
        uint8_t digits[10];
        buffer_add(packed, digits, (size_t)(put_base128(digits, i - start) - digits));
    }
}

static void add_block(const int64_t *changes, size_t count, buffer *packed) {
    int64_t least = changes[0], most = changes[0];
    for (size_t i = 1; i < count; i++) {
        least = MIN(least, changes[i]);
        most = MAX(most, changes[i]);
    }
    int width = most > least ? 64 - __builtin_clzll((uint64_t)(most - least)) : 0;
    uint8_t block[LONGEST_BLOCK_BYTES];
    uint8_t *out = put_base128(block, (uint64_t)(least < 0 ? -2 * least - 1 : 2 * least));
    out = put_base128(out, (uint64_t)width);
    uint64_t bits = 0;
    int waiting = 0;
    for (size_t i = 0; width && i < count; i++) {
        bits |= (uint64_t)(changes[i] - least) << waiting;
        for (waiting += width; waiting >= 8; waiting -= 8) {
            *out++ = (uint8_t)bits;
            bits >>= 8;
        }
    }
    if (waiting)
        *out++ = (uint8_t)bits;
    buffer_add(packed, block, (size_t)(out - block));
}

void pack_numbers(const double *values, size_t count, int decimals, block_size block,
                  buffer *text) {
    SCOPED(buffer) packed = {0};
    double per_unit = pow(10, decimals);
    buffer_add(&packed, &(uint8_t){(uint8_t)block}, 1);
    add_runs(values, count, per_unit, &packed);
    int64_t changes[BLOCK_FOR_SMOOTH], last = 0;
    size_t filled = 0;
    for (size_t i = 0; i < count; i++) {
        if (!is_present(values[i] * per_unit))
            continue;
        int64_t whole = (int64_t)round_to_even(values[i] * per_unit);
        changes[filled++] = whole - last;
        last = whole;
        if (filled == (size_t)block) {
            add_block(changes, filled, &packed);
            filled = 0;
        }
    }
    if (filled)
        add_block(changes, filled, &packed);
    add_base64(buffer_bytes(&packed), text);
    text->failed |= packed.failed;
}

/* RFC 4648, section 4, without the padding. */
void add_base64(bytes data, buffer *text) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t length = (4 * data.size + 2) / 3;
    char *out = buffer_reserve(text, length + 3);
    if (!out)
        return;
    for (size_t i = 0; i < data.size; i += 3) {
        uint32_t group = 0;
        for (size_t k = i; k < i + 3; k++)
            group = group << 8 | (k < data.size ? data.data[k] : 0);
        for (int shift = 18; shift >= 0; shift -= 6)
            *out++ = DIGITS[group >> shift & 63];
    }
    buffer_advance(text, length);
}
