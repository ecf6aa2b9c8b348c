/* Palette PNG files (ISO/IEC 15948). Flat colours need no filter, and a byte a pixel is quick to
 * compress. */
#pragma once

#include "formats/deflate/rows.h"

typedef struct {
    int width, height, dots_per_inch;
    uint8_t palette[256][3];
    row_source *fill; /* gives `width` indexes into the palette */
    void *context;
} picture;

CHECKED bool encode_png(picture *p, buffer *file, failure *why);
