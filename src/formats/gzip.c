#include "formats/gzip.h"

#include <libdeflate.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

#include "base/inflate.h"
#include "base/memory.h"

enum {
    CHECKPOINT_SPACING = 4 << 20, /* a checkpoint takes 40 kB */
    LARGEST_PIECE = 1 << 20,
    GZIP_MAGIC_SIZE = 3,
    INPUT_PIECE = 1 << 16,
    GZIP_WINDOW_BITS = MAX_WBITS + 16 /* how zlib is told to expect a gzip header */
};

/* zlib's state points back at its z_stream, so a position must not move in memory. */
typedef struct {
    z_stream zlib;
    uint64_t offset, packed_offset; /* in the inflated data, and in the file */
    bool at_end;
} position;

struct gzip_stream {
    packed_bytes packed;
    position now;
    uint8_t input[INPUT_PIECE];   /* what zlib's next_in points into */
    LIST(position *) checkpoints; /* number i is at or just past i * CHECKPOINT_SPACING */
};

bool looks_like_gzip(bytes start) {
    return start.size >= GZIP_MAGIC_SIZE &&
           memcmp(start.data, "\x1F\x8B\x08", GZIP_MAGIC_SIZE) == 0;
}

static bool copy_position(position *to, position *from, failure *why) {
    to->offset = from->offset;
    to->packed_offset = from->packed_offset;
    to->at_end = from->at_end;
    if (inflateCopy(&to->zlib, &from->zlib) != Z_OK) {
        to->zlib = (z_stream){0};
        return FAIL_MEMORY(why);
    }
    to->zlib.avail_in = 0;
    return true;
}

static bool add_checkpoint(gzip_stream *s, failure *why) {
    position *kept = allocate_zeroed(1, sizeof *kept, why);
    if (kept && copy_position(kept, &s->now, why) && LIST_ADD(&s->checkpoints, kept, why))
        return true;
    if (kept)
        inflateEnd(&kept->zlib);
    release(kept);
    return false;
}

gzip_stream *gzip_open(packed_bytes packed, failure *why) {
    gzip_stream *s = allocate_zeroed(1, sizeof *s, why);
    if (!s)
        return NULL;
    s->packed = packed;
    bool started = inflateInit2(&s->now.zlib, GZIP_WINDOW_BITS) == Z_OK || FAIL_MEMORY(why);
    if (started && add_checkpoint(s, why))
        return s;
    gzip_close(s);
    return NULL;
}

void gzip_close(gzip_stream *stream) {
    if (!stream)
        return;
    for (size_t i = 0; i < stream->checkpoints.count; i++) {
        inflateEnd(&stream->checkpoints.items[i]->zlib);
        release(stream->checkpoints.items[i]);
    }
    release(stream->checkpoints.items);
    inflateEnd(&stream->now.zlib);
    release(stream);
}

static bool read_input(gzip_stream *s, failure *why) {
    size_t received = 0;
    if (!packed_read(s->packed, s->now.packed_offset, s->input, sizeof s->input, &received, why))
        return false;
    s->now.zlib.next_in = s->input;
    s->now.zlib.avail_in = (uInt)received;
    return true;
}

/* `cat a.gz b.gz` is a gzip file too. Tapes and some servers pad the end with zeros. */
static bool start_next_part(gzip_stream *s, failure *why) {
    z_stream *zlib = &s->now.zlib;
    if (zlib->avail_in < GZIP_MAGIC_SIZE && !read_input(s, why))
        return false;
    bytes rest = {zlib->next_in, zlib->avail_in};
    if (looks_like_gzip(rest))
        return inflateReset(zlib) == Z_OK || FAIL_MEMORY(why);
    for (size_t i = 0; i < rest.size; i++)
        if (rest.data[i])
            return FAIL_INPUT(why, "the gzip file is damaged near its end; get it again");
    s->now.at_end = true;
    return true;
}

static bool inflate_piece(gzip_stream *s, uint8_t *out, size_t size, failure *why) {
    z_stream *zlib = &s->now.zlib;
    uInt room = (uInt)MIN(size, LARGEST_PIECE);
    zlib->next_out = out;
    zlib->avail_out = room;
    if (zlib->avail_in == 0 && !read_input(s, why))
        return false;
    uInt waiting = zlib->avail_in;
    int result = inflate(zlib, Z_NO_FLUSH);
    s->now.packed_offset += waiting - zlib->avail_in;
    s->now.offset += room - zlib->avail_out;
    if (result == Z_MEM_ERROR)
        return FAIL_MEMORY(why);
    if (result != Z_OK && result != Z_STREAM_END)
        return FAIL_INPUT(why, "the gzip file is %s; get it again",
                          result == Z_BUF_ERROR ? "cut short" : "damaged");
    if (!check_inflation(s->now.offset, packed_size(s->packed), why) ||
        (result == Z_STREAM_END && !start_next_part(s, why)))
        return false;
    return s->now.offset < s->checkpoints.count * CHECKPOINT_SPACING || add_checkpoint(s, why);
}

static bool seek(gzip_stream *s, uint64_t offset, failure *why) {
    size_t nearest = (size_t)MIN(offset / CHECKPOINT_SPACING, s->checkpoints.count - 1);
    if (s->checkpoints.items[nearest]->offset > offset)
        nearest--;
    position *checkpoint = s->checkpoints.items[nearest];
    if (offset < s->now.offset || checkpoint->offset > s->now.offset) {
        inflateEnd(&s->now.zlib);
        if (!copy_position(&s->now, checkpoint, why))
            return false;
    }
    uint8_t skipped[1 << 15];
    while (s->now.offset < offset && !s->now.at_end)
        if (!inflate_piece(s, skipped, (size_t)MIN(offset - s->now.offset, sizeof skipped), why))
            return false;
    return true;
}

bool gzip_read(gzip_stream *stream, uint64_t offset, void *out, size_t size, size_t *received,
               failure *why) {
    *received = 0;
    if (!seek(stream, offset, why))
        return false;
    while (*received < size && !stream->now.at_end) {
        if (!inflate_piece(stream, (uint8_t *)out + *received, size - *received, why))
            return false;
        *received = (size_t)(stream->now.offset - offset);
    }
    return true;
}

static bool read_to_end(gzip_stream *s, buffer *content, failure *why) {
    while (!s->now.at_end) {
        char *room = buffer_reserve(content, LARGEST_PIECE);
        size_t received = 0;
        if (!room)
            return FAIL_MEMORY(why);
        if (!gzip_read(s, s->now.offset, room, LARGEST_PIECE, &received, why) ||
            !check_inflated_size(s->now.offset, packed_size(s->packed), why))
            return false;
        buffer_advance(content, received);
    }
    return true;
}

/* libdeflate is three times as fast as zlib, but needs all the bytes and the size, which the last
 * four tell if the file has one part. Whatever does not work out is left to the stream. */
static bool gunzip_at_once(packed_bytes packed, buffer *content) {
    enum { SIZE_FIELD = 4, LARGEST_AT_ONCE = 64 << 20 };
    failure ignored;
    size_t size = (size_t)MIN(packed_size(packed), LARGEST_AT_ONCE), received = 0;
    OWNED uint8_t *all = size < LARGEST_AT_ONCE ? allocate(size, 1, NULL) : NULL;
    if (!all || !packed_read(packed, 0, all, size, &received, &ignored) || size < SIZE_FIELD)
        return false;
    size_t inflated_size = 0, taken = 0;
    for (size_t i = 1; i <= SIZE_FIELD; i++)
        inflated_size = inflated_size << 8 | all[size - i];
    if (inflated_size / 20 > size || !check_inflated_size(inflated_size, size, &ignored))
        return false;
    char *room = buffer_reserve(content, inflated_size);
    struct libdeflate_decompressor *inflater = room ? libdeflate_alloc_decompressor() : NULL;
    bool whole = inflater &&
                 libdeflate_gzip_decompress_ex(inflater, all, size, room, inflated_size, &taken,
                                               NULL) == LIBDEFLATE_SUCCESS &&
                 taken == size;
    libdeflate_free_decompressor(inflater);
    if (room)
        buffer_advance(content, whole ? inflated_size : 0);
    return whole;
}

bool gunzip(packed_bytes packed, buffer *content, failure *why) {
    if (gunzip_at_once(packed, content))
        return true;
    gzip_stream *stream = gzip_open(packed, why);
    bool ok = stream && read_to_end(stream, content, why);
    gzip_close(stream);
    return ok;
}
