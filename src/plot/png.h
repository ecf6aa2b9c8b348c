/* Palette PNG files. Flat colours need no filter, and a byte a pixel is quick to compress. */
#pragma once

#include "base/buffer.h"

/* Each row of `rows` is a zero byte, then `width` indexes into the palette. */
CHECKED bool encode_png(const uint8_t *rows, int width, int height, const uint8_t palette[256 * 3],
                        int dots_per_inch, buffer *file, failure *why);
