#include "formats/hdf5_superblock.h"

#include <string.h>

/* HDF5 File Format Specification, "Disk Format: Level 0A". */
enum { VERSION_AT = 8 };
enum { OLD_FLAGS_AT = 20, OLD_FLAGS_SIZE = 4 }; /* versions 0 and 1, which have no checksum */
enum { OFFSET_SIZE_AT = 9, FLAGS_AT = 11, ADDRESSES_AT = 12, ADDRESSES = 4, CHECKSUM_SIZE = 4 };

static uint32_t rotated(uint32_t x, int bits) { return x << bits | x >> (32 - bits); }

/* Low byte first; bytes past the end count as zero. */
static uint32_t word_at(const uint8_t *data, size_t size, size_t at) {
    uint32_t word = 0;
    for (size_t i = 0; i < 4 && at + i < size; i++)
        word |= (uint32_t)data[at + i] << 8 * i;
    return word;
}

/* Jenkins's hash lookup3 (2006), which HDF5 uses: three words take in twelve bytes at a time, and
 * are stirred after each dozen, the last time in another way. */
static uint32_t lookup3(const uint8_t *data, size_t size) {
    static const int STIRRING[] = {4, 6, 8, 16, 19, 4},
                     LAST_STIRRING[] = {14, 11, 25, 16, 4, 14, 24};
    uint32_t start = 0xDEADBEEF + (uint32_t)size, state[3] = {start, start, start};
    for (size_t at = 0; at < size; at += 12) {
        for (size_t i = 0; i < 3; i++)
            state[i] += word_at(data, size, at + 4 * i);
        for (size_t i = 0; at + 12 < size && i < COUNT_OF(STIRRING); i++) {
            uint32_t *own = &state[i % 3], *before = &state[(i + 2) % 3];
            *own = (*own - *before) ^ rotated(*before, STIRRING[i]);
            *before += state[(i + 1) % 3];
        }
    }
    for (size_t i = 0; i < COUNT_OF(LAST_STIRRING); i++) {
        uint32_t *own = &state[(i + 2) % 3], before = state[(i + 1) % 3];
        *own = (*own ^ before) - rotated(before, LAST_STIRRING[i]);
    }
    return state[2];
}

void mark_superblock_closed(uint8_t start[LONGEST_SUPERBLOCK]) {
    if (start[VERSION_AT] < 2) {
        memset(start + OLD_FLAGS_AT, 0, OLD_FLAGS_SIZE);
        return;
    }
    start[FLAGS_AT] = 0;
    size_t checksum_at = ADDRESSES_AT + ADDRESSES * (size_t)start[OFFSET_SIZE_AT];
    if (checksum_at + CHECKSUM_SIZE > LONGEST_SUPERBLOCK)
        return;
    uint32_t checksum = lookup3(start, checksum_at);
    for (size_t i = 0; i < CHECKSUM_SIZE; i++)
        start[checksum_at + i] = (uint8_t)(checksum >> 8 * i);
}
