#include "formats/deflate/blocks.h"

#include <string.h>

#include "formats/deflate/huffman.h"
#include "formats/deflate/tokens.h"

enum { END_OF_BLOCK = 256, FIRST_LENGTH_SYMBOL = 257 };
enum { LONGEST_TOKEN_BYTES = 5, BLOCK_HEADER_BYTES = 256, LARGEST_STORED_BLOCK = 65535 };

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

void zlib_add_tokens(zlib_stream *s, const uint16_t *tokens, size_t count, size_t row_size,
                     bool is_last) {
    uint8_t *room =
        (uint8_t *)buffer_reserve(s->packed, BLOCK_HEADER_BYTES + LONGEST_TOKEN_BYTES * count);
    if (!room)
        return;
    bit_string codes[MOST_SYMBOLS];
    phrase spelling[TOKEN_KINDS];
    ranged above = code_of_distance(row_size);
    choose_codes(tokens, count, codes);
    spell_tokens(codes, above, spelling);

    bit_writer header = {room, s->waiting};
    send_block_header(&header, codes, above.symbol, is_last);
    bit_writer body = header; /* a copy whose address stays here is kept in registers */
    for (size_t i = 0; i < count; i++)
        send(&body, spelling[tokens[i]]);
    send(&body, followed_by((phrase){0}, codes[END_OF_BLOCK]));
    if (is_last)
        send(&body, (phrase){0, 7}); /* completes the byte */
    s->waiting = body.waiting;
    buffer_advance(s->packed, (size_t)(body.at - room));
}

/* RFC 1951, section 3.2.4. */
static void add_stored_block(zlib_stream *s, bytes data, bool is_last) {
    enum { STORED = 0 };
    uint8_t header[2 * sizeof(uint64_t)];
    bit_writer w = {header, s->waiting};
    send(&w, (phrase){is_last, 1});
    send(&w, (phrase){STORED, 2});
    send(&w, (phrase){0, (8 - w.waiting.length) % 8});
    send(&w, (phrase){data.size, 16});
    send(&w, (phrase){(uint16_t)~data.size, 16});
    s->waiting = w.waiting;
    buffer_add(s->packed, header, (size_t)(w.at - header));
    buffer_add(s->packed, data.data, data.size);
}

void zlib_add_stored(zlib_stream *s, bytes data, bool is_last) {
    while (data.size > LARGEST_STORED_BLOCK) {
        add_stored_block(s, (bytes){data.data, LARGEST_STORED_BLOCK}, false);
        data = (bytes){data.data + LARGEST_STORED_BLOCK, data.size - LARGEST_STORED_BLOCK};
    }
    add_stored_block(s, data, is_last);
}

zlib_stream zlib_start(buffer *packed) {
    static const uint8_t DEFLATE_WITH_32K_WINDOW[] = {0x78, 0x01};
    buffer_add(packed, DEFLATE_WITH_32K_WINDOW, sizeof DEFLATE_WITH_32K_WINDOW);
    return (zlib_stream){packed};
}

void zlib_finish(zlib_stream *s, uint32_t adler32) {
    for (int shift = 24; shift >= 0; shift -= 8)
        buffer_add(s->packed, &(uint8_t){(uint8_t)(adler32 >> shift)}, 1);
}
