#include "formats/packing.h"

#include <libdeflate.h>

#include "base/memory.h"

enum { LEVEL = 1, SAMPLE_SIZE = 2048, LARGEST_STORED_BLOCK = 65535 };
#define WORTHWHILE_SHARE 0.9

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

INLINE void split_into_planes(const uint8_t *restrict values, size_t count, size_t value_size,
                              uint8_t *restrict planes) {
    for (size_t i = 0; i < count; i++)
        for (size_t byte = 0; byte < value_size; byte++)
            planes[byte * count + i] = values[i * value_size + byte];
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

/* RFC 1951, section 3.2.4. None of them is the last block. */
static void add_stored_blocks(bytes data, buffer *packed) {
    for (size_t done = 0; done < data.size; done += LARGEST_STORED_BLOCK) {
        size_t size = MIN(data.size - done, LARGEST_STORED_BLOCK);
        const uint8_t not_last_and_stored = 0, low = (uint8_t)size, high = (uint8_t)(size >> 8);
        const uint8_t header[] = {not_last_and_stored, low, high, (uint8_t)~low, (uint8_t)~high};
        buffer_add(packed, header, sizeof header);
        buffer_add(packed, data.data + done, size);
    }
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

/* The low bytes of measured numbers are noise, and on a little-endian machine they come first. So
 * the stream (RFC 1950) starts with those planes as they are, and only the rest is compressed. */
bool pack_shuffled(const void *values, size_t count, size_t value_size, buffer *packed,
                   failure *why) {
    static const uint8_t DEFLATE_WITH_32K_WINDOW[] = {0x78, 0x01};
    size_t size = count * value_size, noise_size = 0;
    OWNED uint8_t *planes = allocate(size, 1, why);
    if (!planes)
        return false;
    shuffle(values, count, value_size, planes);
    while (noise_size + count < size && count >= SAMPLE_SIZE &&
           !is_worth_deflating((bytes){planes + noise_size, count}, WORTHWHILE_SHARE))
        noise_size += count;
    buffer_add(packed, DEFLATE_WITH_32K_WINDOW, sizeof DEFLATE_WITH_32K_WINDOW);
    add_stored_blocks((bytes){planes, noise_size}, packed);
    if (!add_last_blocks((bytes){planes + noise_size, size - noise_size}, packed, why))
        return false;
    uint32_t sum = libdeflate_adler32(1, planes, size);
    const uint8_t checksum[] = {(uint8_t)(sum >> 24), (uint8_t)(sum >> 16), (uint8_t)(sum >> 8),
                                (uint8_t)sum};
    buffer_add(packed, checksum, sizeof checksum);
    return buffer_ok(packed, why);
}
