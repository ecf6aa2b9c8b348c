#include "base/printable.h"

#include "base/compiler.h"

/* The length of the printable character at `c`, or 0. */
static size_t printable_length(const uint8_t *c) {
    if (c[0] < 0x80)
        return c[0] >= ' ' && c[0] != 0x7F;
    if (c[0] < 0xC2 || c[0] > 0xF4)
        return 0;
    size_t length = c[0] < 0xE0 ? 2 : c[0] < 0xF0 ? 3 : 4;
    uint32_t code = c[0] & (0xFFU >> (length + 1));
    for (size_t i = 1; i < length; i++) {
        if ((c[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (c[i] & 0x3FU);
    }
    static const uint32_t SMALLEST[] = {0, 0, 0xA0, 0x800, 0x10000};
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= SMALLEST[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

void text_make_printable(char *text) {
    while (*text) {
        size_t length = printable_length((const uint8_t *)text);
        if (!length)
            *text = '?';
        text += MAX(length, 1);
    }
}
