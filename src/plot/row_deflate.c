#include "plot/row_deflate.h"

#include <libdeflate.h>
#include <string.h>

#if defined(__SSE2__) && !defined(IONTURB_PORTABLE)
#define HAS_SSE2
#include <emmintrin.h>
#endif

#include "base/memory.h"
#include "plot/huffman.h"

enum { SHORTEST_COPY = 3, LONGEST_COPY = 258, END_OF_BLOCK = 256, FIRST_LENGTH_SYMBOL = 257 };
/* Naming the row above takes some ten bits more than naming the pixel to the left. */
enum { WORTH_LOOKING_UP = 5 };
enum { TOKENS_IN_BLOCK = 24000, LONGEST_TOKEN_BYTES = 5, BLOCK_HEADER_BYTES = 256 };
/* Rows are compared 64 bytes at a time, so up to this far outside their ends. */
enum { OVERREAD = 64 };

/* A token is a byte that stands for itself, or one of these plus the length of a copy. */
enum {
    COPY_FROM_LEFT = 256,
    COPY_FROM_ABOVE = COPY_FROM_LEFT + LONGEST_COPY + 1,
    TOKEN_KINDS = COPY_FROM_ABOVE + LONGEST_COPY + 1
};

/* ---- From pixels to tokens ---- */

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

/* `above` is NULL for the first row. Returns the end of the tokens. */
static uint16_t *cut_into_tokens(const uint8_t *row, const uint8_t *above, size_t size,
                                 uint16_t *out) {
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

/* ---- From tokens to bits ---- */

/* Deflate sends a length or a distance as a symbol for its range, then its place in the range. */
typedef struct {
    int symbol;
    bit_string place;
} ranged;

/* After the first two groups of symbols, each group has ranges twice as wide as the last. */
static ranged in_ranges(uint32_t number, uint32_t symbols_in_group) {
    int shift = 0;
    while (number >> shift >= 2 * symbols_in_group)
        shift++;
    return (ranged){shift * (int)symbols_in_group + (int)(number >> shift),
                    {number & ((1U << shift) - 1), shift}};
}

/* RFC 1951, section 3.2.5. */
static ranged code_of_length(uint32_t length) {
    if (length == LONGEST_COPY)
        return (ranged){MOST_SYMBOLS - 1};
    ranged code = in_ranges(length - SHORTEST_COPY, 4);
    code.symbol += FIRST_LENGTH_SYMBOL;
    return code;
}

static ranged code_of_distance(size_t distance) { return in_ranges((uint32_t)distance - 1, 2); }

typedef struct {
    uint64_t bits;
    int length;
} phrase;

static phrase followed_by(phrase first, bit_string second) {
    return (phrase){first.bits | (uint64_t)second.bits << first.length,
                    first.length + second.length};
}

typedef struct {
    uint8_t *at;    /* with room for eight bytes more than are sent */
    phrase waiting; /* less than a byte */
} bit_writer;

INLINE void send(bit_writer *w, phrase p) {
    uint64_t bits = w->waiting.bits | p.bits << w->waiting.length;
    int length = w->waiting.length + p.length;
    memcpy(w->at, &bits, sizeof bits);
    w->at += length >> 3;
    w->waiting = (phrase){bits >> (length & ~7), length & 7};
}

static void send_code_length(bit_writer *w, int length) {
    send(w, followed_by((phrase){0}, highest_bit_first((uint32_t)length, 4)));
}

/* RFC 1951, section 3.2.7. Each code length is sent as four plain bits. Only two distances occur,
 * so each has a code of one bit: 0 for the left, 1 for above. */
static void send_block_header(bit_writer *w, const bit_string *codes, int above_symbol,
                              bool is_last) {
    enum { OWN_CODES = 2, LENGTH_CODES = 19, FOR_REPEATS = 3 };
    send(w, (phrase){is_last, 1});
    send(w, (phrase){OWN_CODES, 2});
    send(w, (phrase){MOST_SYMBOLS - FIRST_LENGTH_SYMBOL, 5});
    send(w, (phrase){(uint64_t)above_symbol, 5});
    send(w, (phrase){LENGTH_CODES - 4, 4});
    for (int i = 0; i < LENGTH_CODES; i++)
        send(w, (phrase){i < FOR_REPEATS ? 0 : 4, 3});
    for (int symbol = 0; symbol < MOST_SYMBOLS; symbol++)
        send_code_length(w, codes[symbol].length);
    for (int symbol = 0; symbol <= above_symbol; symbol++)
        send_code_length(w, symbol == 0 || symbol == above_symbol);
}

static void choose_codes(const uint16_t *tokens, size_t count, bit_string codes[MOST_SYMBOLS]) {
    uint32_t of_token[TOKEN_KINDS] = {0}, of_symbol[MOST_SYMBOLS] = {[END_OF_BLOCK] = 1};
    for (size_t i = 0; i < count; i++)
        of_token[tokens[i]]++;
    memcpy(of_symbol, of_token, COPY_FROM_LEFT * sizeof *of_token);
    for (uint32_t length = SHORTEST_COPY; length <= LONGEST_COPY; length++)
        of_symbol[code_of_length(length).symbol] +=
            of_token[COPY_FROM_LEFT + length] + of_token[COPY_FROM_ABOVE + length];
    make_prefix_code(of_symbol, codes);
}

static void spell_tokens(const bit_string *codes, ranged above, phrase spelling[TOKEN_KINDS]) {
    for (int byte = 0; byte < COPY_FROM_LEFT; byte++)
        spelling[byte] = followed_by((phrase){0}, codes[byte]);
    for (uint32_t length = SHORTEST_COPY; length <= LONGEST_COPY; length++) {
        ranged code = code_of_length(length);
        phrase copy = followed_by(followed_by((phrase){0}, codes[code.symbol]), code.place);
        spelling[COPY_FROM_LEFT + length] = followed_by(copy, (bit_string){0, 1});
        spelling[COPY_FROM_ABOVE + length] =
            followed_by(followed_by(copy, (bit_string){1, 1}), above.place);
    }
}

/* `waiting` carries the bits of an unfinished byte from block to block. */
static void add_block(buffer *packed, phrase *waiting, const uint16_t *tokens, size_t count,
                      size_t row_size, bool is_last) {
    uint8_t *room =
        (uint8_t *)buffer_reserve(packed, BLOCK_HEADER_BYTES + LONGEST_TOKEN_BYTES * count);
    if (!room)
        return;
    bit_string codes[MOST_SYMBOLS];
    phrase spelling[TOKEN_KINDS];
    ranged above = code_of_distance(row_size);
    choose_codes(tokens, count, codes);
    spell_tokens(codes, above, spelling);

    bit_writer header = {room, *waiting};
    send_block_header(&header, codes, above.symbol, is_last);
    bit_writer body = header; /* a copy whose address stays here is kept in registers */
    for (size_t i = 0; i < count; i++)
        send(&body, spelling[tokens[i]]);
    send(&body, followed_by((phrase){0}, codes[END_OF_BLOCK]));
    if (is_last)
        send(&body, (phrase){0, 7}); /* completes the byte */
    *waiting = body.waiting;
    buffer_advance(packed, (size_t)(body.at - room));
}

bool deflate_rows(row_source *fill, void *context, size_t row_size, size_t rows, buffer *packed,
                  failure *why) {
    static const uint8_t ZLIB_HEADER[] = {0x78, 0x01}; /* deflate, with a window of 32 KiB */
    OWNED uint8_t *two_rows = allocate_zeroed(2 * row_size + 3 * OVERREAD, 1, why);
    OWNED uint16_t *tokens = allocate(TOKENS_IN_BLOCK + row_size + OVERREAD, sizeof *tokens, why);
    if (!two_rows || !tokens)
        return false;
    buffer_add(packed, ZLIB_HEADER, sizeof ZLIB_HEADER);
    const uint8_t *above = NULL;
    uint16_t *end = tokens;
    uint32_t adler = 1;
    phrase waiting = {0};
    for (size_t y = 0; y < rows; y++) {
        uint8_t *row = two_rows + OVERREAD + y % 2 * (row_size + OVERREAD);
        fill(context, y, row);
        adler = libdeflate_adler32(adler, row, row_size);
        end = cut_into_tokens(row, above, row_size, end);
        above = row;
        if (end - tokens >= TOKENS_IN_BLOCK || y == rows - 1) {
            add_block(packed, &waiting, tokens, (size_t)(end - tokens), row_size, y == rows - 1);
            end = tokens;
        }
    }
    for (int shift = 24; shift >= 0; shift -= 8)
        buffer_add(packed, &(uint8_t){(uint8_t)(adler >> shift)}, 1);
    return buffer_ok(packed, why);
}
