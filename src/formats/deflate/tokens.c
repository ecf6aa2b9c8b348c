#include "formats/deflate/tokens.h"

#include <string.h>

#if defined(__SSE2__) && !defined(IONTURB_PORTABLE)
#define HAS_SSE2
#include <emmintrin.h>
#endif

/* Naming the row above takes some ten bits more than naming the pixel to the left. */
enum { WORTH_LOOKING_UP = 5 };

/* Words are little-endian on all our machines. */
INLINE uint64_t word_at(const uint8_t *at) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return word;
}

/* Bit i is set where byte i of the 64 differs. */
INLINE uint64_t differences_at(const uint8_t *a, const uint8_t *b) {
    uint64_t bits = 0;
#ifdef HAS_SSE2
    for (int i = 0; i < 64; i += 16) {
        __m128i same = _mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)(a + i)),
                                      _mm_loadu_si128((const __m128i *)(b + i)));
        bits |= (uint64_t)(_mm_movemask_epi8(same) ^ 0xFFFF) << i;
    }
#else
    const uint64_t low_bits = 0x7F7F7F7F7F7F7F7F, gathers_top_bits = 0x0002040810204081;
    for (int i = 0; i < 64; i += 8) {
        uint64_t changed = word_at(a + i) ^ word_at(b + i);
        uint64_t top_bits = (((changed & low_bits) + low_bits) | changed) & ~low_bits;
        bits |= (top_bits * gathers_top_bits >> 56) << i;
    }
#endif
    return bits;
}

/* A bit for each byte of a row. Those past the row's end are set. */
typedef struct {
    uint64_t words[LONGEST_ROW / 64 + 2];
} marks;

static void mark_the_end(marks *m, size_t size) {
    m->words[size / 64] |= UINT64_MAX << size % 64;
    m->words[size / 64 + 1] = UINT64_MAX;
}

static void mark_changes(const uint8_t *row, const uint8_t *neighbours, size_t size, marks *m) {
    for (size_t word = 0; word <= size / 64; word++)
        m->words[word] = differences_at(row + 64 * word, neighbours + 64 * word);
    mark_the_end(m, size);
}

/* Bit i is set where `length` bytes in a row, from byte i of that word on, have no change. */
INLINE uint64_t unchanged_for(const marks *changes, size_t word, int length) {
    uint64_t changed = changes->words[word];
    for (int ahead = 1; ahead < length; ahead++)
        changed |= changes->words[word] >> ahead | changes->words[word + 1] << (64 - ahead);
    return ~changed;
}

/* The first mark at or after x. */
INLINE size_t next_mark(const marks *m, size_t x) {
    const uint8_t *bits = (const uint8_t *)m->words;
    uint64_t ahead = word_at(bits + x / 8) >> x % 8;
    while (!ahead) {
        x = x / 8 * 8 + 64;
        ahead = word_at(bits + x / 8);
    }
    return x + (size_t)__builtin_ctzll(ahead);
}

/* It reads and writes in sixteens, so up to that many more. */
INLINE uint16_t *add_bytes(uint16_t *restrict out, const uint8_t *from, size_t count) {
    size_t done = 0;
    do {
#pragma GCC unroll 1 /* so that it becomes vector instructions */
        for (size_t i = 0; i < 16; i++)
            out[done + i] = from[done + i];
        done += 16;
    } while (done < count);
    return out + count;
}

INLINE uint16_t *add_copy(uint16_t *out, size_t from_where, size_t length) {
    while (length > LONGEST_COPY) {
        size_t part = MIN(length - SHORTEST_COPY, (size_t)LONGEST_COPY);
        *out++ = (uint16_t)(from_where + part);
        length -= part;
    }
    *out++ = (uint16_t)(from_where + length);
    return out;
}

uint16_t *cut_into_tokens(const uint8_t *row, const uint8_t *above, size_t size, uint16_t *out) {
    marks from_left, from_above, copy_starts;
    mark_changes(row, row - 1, size, &from_left);
    /* In the stream, the last byte of the row above comes before the first. */
    from_left.words[0] &= ~UINT64_C(1);
    from_left.words[0] |= !above || row[0] != above[size - 1];
    if (above)
        mark_changes(row, above, size, &from_above);
    else
        memset(&from_above, 0xFF, sizeof from_above);
    for (size_t word = 0; word <= size / 64; word++)
        copy_starts.words[word] = unchanged_for(&from_left, word, SHORTEST_COPY) |
                                  unchanged_for(&from_above, word, WORTH_LOOKING_UP);
    mark_the_end(&copy_starts, size);

    for (size_t x = 0;;) {
        size_t start = next_mark(&copy_starts, x);
        out = add_bytes(out, row + x, start - x);
        if (start == size)
            return out;
        size_t left = next_mark(&from_left, start) - start;
        size_t up = next_mark(&from_above, start) - start;
        bool looks_up = (left < SHORTEST_COPY) | (up >= left + WORTH_LOOKING_UP);
        size_t length = looks_up ? up : left;
        out = add_copy(out, looks_up ? COPY_FROM_ABOVE : COPY_FROM_LEFT, length);
        x = start + length;
    }
}
