#include "base/buffer.h"

#include <stdarg.h>
#include <string.h>

#include "base/memory.h"

char *buffer_reserve(buffer *b, size_t size) {
    if (b->failed)
        return NULL;
    if (!b->data || size >= b->capacity - b->size) {
        size_t capacity = MAX(b->size + size + 1, b->capacity * 2);
        char *data = reallocate(b->data, capacity, 1, NULL);
        if (!data) {
            b->failed = true;
            return NULL;
        }
        data[b->size] = '\0';
        b->data = data;
        b->capacity = capacity;
    }
    return b->data + b->size;
}

void buffer_advance(buffer *b, size_t size) {
    b->size += size;
    b->data[b->size] = '\0';
}

void buffer_add(buffer *b, const void *data, size_t size) {
    char *room = buffer_reserve(b, size);
    if (room && size) {
        memcpy(room, data, size);
        buffer_advance(b, size);
    }
}

void buffer_add_text(buffer *b, const char *text) { buffer_add(b, text, strlen(text)); }

void buffer_printf(buffer *b, const char *format, ...) {
    for (size_t size = 255;;) {
        char *room = buffer_reserve(b, size);
        if (!room)
            return;
        va_list values;
        va_start(values, format);
        int length = vsnprintf(room, size + 1, format, values);
        va_end(values);
        if (length <= (int)size) {
            buffer_advance(b, (size_t)MAX(length, 0));
            return;
        }
        size = (size_t)length;
    }
}

void buffer_clear(buffer *b) {
    b->size = 0;
    if (b->data)
        b->data[0] = '\0';
}

void buffer_free(buffer *b) {
    release(b->data);
    *b = (buffer){0};
}

bool buffer_ok(const buffer *b, failure *why) { return !b->failed || FAIL_MEMORY(why); }
