/* Welch (1984), "A technique for high-performance data compression". Each code stands for an
 * earlier piece of the output and the byte after it, so the table holds places in the output. */
#include "formats/lzw.h"

#include <string.h>

#include "base/inflate.h"
#include "base/memory.h"

enum { FLAGS_AT = 2, HEADER_SIZE = 3, FLAG_WIDEST_CODE = 0x1F, FLAG_HAS_CLEAR_CODE = 0x80 };
enum { BYTE_CODES = 256, CLEAR_CODE = 256, FIRST_WIDTH = 9, LAST_WIDTH = 16, CODES_IN_A_GROUP = 8 };

typedef struct {
    bytes packed;
    uint64_t bit;
    unsigned width, codes_at_this_width;
} code_reader;

typedef struct {
    size_t start, length;
} piece;

bool looks_like_lzw(bytes start) {
    return start.size >= HEADER_SIZE && memcmp(start.data, "\x1F\x9D", 2) == 0;
}

/* The lowest bit comes first. */
static bool next_code(code_reader *r, unsigned *code) {
    if (r->bit + r->width > 8 * (uint64_t)r->packed.size)
        return false;
    size_t first = (size_t)(r->bit / 8), last = (size_t)((r->bit + r->width - 1) / 8);
    uint32_t window = 0;
    for (size_t i = first; i <= last; i++)
        window |= (uint32_t)r->packed.data[i] << 8 * (i - first);
    *code = (window >> r->bit % 8) & ((1U << r->width) - 1);
    r->bit += r->width;
    r->codes_at_this_width++;
    return true;
}

/* Codes are written in groups, and a change of width leaves the rest of a group unused. */
static void change_width(code_reader *r, unsigned width) {
    unsigned begun = r->codes_at_this_width % CODES_IN_A_GROUP;
    r->bit += begun ? (CODES_IN_A_GROUP - begun) * r->width : 0;
    r->width = width;
    r->codes_at_this_width = 0;
}

static bool add_piece(buffer *out, unsigned code, const piece *table, failure *why) {
    size_t length = code < BYTE_CODES ? 1 : table[code].length;
    char *room = buffer_reserve(out, length);
    if (!room)
        return FAIL_MEMORY(why);
    /* Byte by byte: the newest piece ends with the first byte that is written here. */
    for (size_t i = 0; i < length; i++)
        room[i] = (char)(code < BYTE_CODES ? (int)code : out->data[table[code].start + i]);
    buffer_advance(out, length);
    return true;
}

static bool damaged(failure *why) {
    return FAIL_INPUT(why, "the .Z file is damaged; get it again");
}

bool lzw_expand(bytes packed, buffer *content, failure *why) {
    unsigned widest = packed.data[FLAGS_AT] & FLAG_WIDEST_CODE;
    bool has_clear_code = packed.data[FLAGS_AT] & FLAG_HAS_CLEAR_CODE;
    if (widest < FIRST_WIDTH || widest > LAST_WIDTH)
        return damaged(why);
    OWNED piece *table = allocate_zeroed((size_t)1 << widest, sizeof *table, why);
    if (!table)
        return false;
    code_reader reader = {.packed = packed, .bit = 8 * HEADER_SIZE, .width = FIRST_WIDTH};
    unsigned first_free = has_clear_code ? CLEAR_CODE + 1 : BYTE_CODES, next_free = first_free;
    piece previous = {0};
    for (unsigned code = 0; next_code(&reader, &code);) {
        if (has_clear_code && code == CLEAR_CODE) {
            change_width(&reader, FIRST_WIDTH);
            next_free = first_free;
            previous.length = 0;
            continue;
        }
        if (previous.length && next_free < 1U << widest)
            table[next_free++] = (piece){previous.start, previous.length + 1};
        if (code >= next_free)
            return damaged(why);
        previous.start = content->size;
        if (!add_piece(content, code, table, why) ||
            !check_inflated_size(content->size, packed.size, why))
            return false;
        previous.length = content->size - previous.start;
        if (next_free >= 1U << reader.width && reader.width < widest)
            change_width(&reader, reader.width + 1);
    }
    return true;
}
