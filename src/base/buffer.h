/* Growing bytes, always followed by a NUL. Running out of memory is remembered, so a writer adds
 * freely and asks buffer_ok once. Start from {0}. */
#pragma once

#include "base/failure.h"

/* Bytes that somebody else owns. */
typedef struct {
    const uint8_t *data;
    size_t size;
} bytes;

typedef struct {
    char *data;
    size_t size, capacity;
    bool failed;
} buffer;

/* Room for `size` more bytes, or NULL. Fill some and call buffer_advance. */
char *buffer_reserve(buffer *b, size_t size);
void buffer_advance(buffer *b, size_t size);
void buffer_add(buffer *b, const void *data, size_t size);
void buffer_add_text(buffer *b, const char *text);
void buffer_printf(buffer *b, const char *format, ...) PRINTF(2, 3);
void buffer_clear(buffer *b);
void buffer_free(buffer *b);
CHECKED bool buffer_ok(const buffer *b, failure *why);

static inline const char *buffer_text(const buffer *b) { return b->data ? b->data : ""; }
static inline bytes buffer_bytes(const buffer *b) {
    return (bytes){(const uint8_t *)buffer_text(b), b->size};
}
