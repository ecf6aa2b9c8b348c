#include "formats/packing.h"

#include <libdeflate.h>
#include <string.h>

#include "base/memory.h"
#include "formats/deflate/blocks.h"
#include "formats/deflate/tokens.h"

enum { LEVEL = 1, SAMPLE_SIZE = 2048, WIDEST_VALUE = 8 };
#define WORTHWHILE_SHARE 0.85
/* Shares of changes: a plane below the first is all runs, and one above the second has none. */
#define CHANGES_IN_RUNS 0.35
#define CHANGES_IN_NOISE 0.8

bool is_worth_deflating(bytes data, double share) {
    struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(LEVEL);
    size_t size = MIN(data.size, SAMPLE_SIZE), room = (size_t)((double)size * share);
    uint8_t packed[SAMPLE_SIZE];
    /* One sample could fall in a noisy stretch of data that is mostly missing. */
    bool shrinks = !deflater;
    for (size_t quarter = 1; !shrinks && quarter < 4; quarter += 2)
        shrinks =
            libdeflate_deflate_compress(deflater, data.data + (data.size - size) / 4 * quarter,
                                        size, packed, room) > 0;
    libdeflate_free_compressor(deflater);
    return shrinks;
}

/* By way of a small block, whose planes the compiler knows to lie apart. */
INLINE void split_into_planes(const uint8_t *restrict values, size_t count, size_t value_size,
                              uint8_t *restrict planes) {
    enum { BLOCK = 256 };
    for (size_t first = 0; first < count; first += BLOCK) {
        uint8_t block[WIDEST_VALUE][BLOCK];
        size_t length = MIN(count - first, BLOCK);
        for (size_t i = 0; i < length; i++)
            for (size_t byte = 0; byte < value_size; byte++)
                block[byte][i] = values[(first + i) * value_size + byte];
        for (size_t byte = 0; byte < value_size; byte++)
            memcpy(planes + byte * count + first, block[byte], length);
    }
}

/* With a constant size the loop becomes vector code. */
VECTORISED static void shuffle(const uint8_t *restrict values, size_t count, size_t value_size,
                               uint8_t *restrict planes) {
    if (value_size == 8)
        split_into_planes(values, count, 8, planes);
    else if (value_size == 4)
        split_into_planes(values, count, 4, planes);
    else
        split_into_planes(values, count, value_size, planes);
}

/* The share of the bytes that differ from the one before. */
VECTORISED static double share_of_changes(bytes plane) {
    enum { MOST_IN_A_BYTE = 224 }; /* a multiple of the vectors' width, below 256 */
    size_t changes = 0;
    for (size_t first = 1; first < plane.size; first += MOST_IN_A_BYTE) {
        uint8_t some = 0;
        for (size_t i = first; i < MIN(first + MOST_IN_A_BYTE, plane.size); i++)
            some = (uint8_t)(some + (plane.data[i] != plane.data[i - 1]));
        changes += some;
    }
    return (double)changes / (double)plane.size;
}

typedef struct {
    const uint8_t *start; /* with OVERREAD bytes to spare at both ends */
    size_t count, length;
    double changes[WIDEST_VALUE];
} byte_planes;

static bytes plane_at(const byte_planes *p, size_t i) {
    return (bytes){p->start + i * p->length, p->length};
}

/* The lowest of those that need a search for repeats; `count` if none does. It looks from the top,
 * and stops at noise. */
static size_t first_searched_plane(const byte_planes *p) {
    size_t first = p->count;
    for (size_t i = p->count; i-- > 0;) {
        if (p->changes[i] < CHANGES_IN_RUNS)
            continue;
        if (p->length >= SAMPLE_SIZE && !is_worth_deflating(plane_at(p, i), WORTHWHILE_SHARE))
            break;
        first = i;
    }
    return first;
}

static uint16_t *cut_into_runs(bytes plane, uint16_t *tokens) {
    for (size_t at = 0; at < plane.size; at += LONGEST_ROW)
        tokens = cut_into_tokens(plane.data + at, NULL, MIN(plane.size - at, LONGEST_ROW), tokens);
    return tokens;
}

/* A block's code takes time and room, so planes of few runs share one. */
static bool add_runs_and_noise(const byte_planes *p, size_t end_plane, zlib_stream *stream,
                               failure *why) {
    enum { WORTH_A_CODE = 2000, NO_ROWS = 2 };
    OWNED uint16_t *tokens = allocate(WORTH_A_CODE + p->length + OVERREAD, sizeof *tokens, why);
    if (!tokens)
        return false;
    size_t count = 0;
    for (size_t i = 0; i < end_plane; i++) {
        bool is_noise = p->changes[i] > CHANGES_IN_NOISE;
        if (!is_noise)
            count = (size_t)(cut_into_runs(plane_at(p, i), tokens + count) - tokens);
        if (count && (is_noise || count >= WORTH_A_CODE || i + 1 == end_plane)) {
            zlib_add_tokens(stream, tokens, count, NO_ROWS, false);
            count = 0;
        }
        if (is_noise)
            zlib_add_stored(stream, plane_at(p, i), false);
    }
    return true;
}

static bool add_last_blocks(bytes data, buffer *packed, failure *why) {
    struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(LEVEL);
    if (!deflater)
        return FAIL_MEMORY(why);
    size_t most = libdeflate_deflate_compress_bound(deflater, data.size);
    char *room = buffer_reserve(packed, most);
    if (room)
        buffer_advance(packed,
                       libdeflate_deflate_compress(deflater, data.data, data.size, room, most));
    libdeflate_free_compressor(deflater);
    return true;
}

/* Three kinds of plane get three treatments, in one stream. The low bytes of measured numbers are
 * noise, and are stored. What all links of an epoch share makes runs, as do most high bytes. Only
 * what is left gets libdeflate's search; its blocks end the stream, so the planes above go too. */
bool pack_shuffled(const void *values, size_t count, size_t value_size, buffer *packed,
                   failure *why) {
    size_t size = count * value_size;
    OWNED uint8_t *room = allocate(size + 2 * OVERREAD, 1, why);
    if (!room)
        return false;
    memset(room, 0, OVERREAD);
    shuffle(values, count, value_size, room + OVERREAD);
    memset(room + OVERREAD + size, 0, OVERREAD);
    byte_planes planes = {room + OVERREAD, value_size, count};
    for (size_t i = 0; i < planes.count; i++)
        planes.changes[i] = share_of_changes(plane_at(&planes, i));

    size_t searched = first_searched_plane(&planes);
    bytes rest = {planes.start + searched * count, size - searched * count};
    zlib_stream stream = zlib_start(packed);
    if (!add_runs_and_noise(&planes, searched, &stream, why))
        return false;
    zlib_add_stored(&stream, (bytes){0}, rest.size == 0);
    if (rest.size && !add_last_blocks(rest, packed, why))
        return false;
    zlib_finish(&stream, libdeflate_adler32(1, planes.start, size));
    return buffer_ok(packed, why);
}
