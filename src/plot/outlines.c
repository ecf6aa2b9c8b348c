/* assets/outlines.bin holds little-endian 16-bit numbers. For each line: its kind, its number of
 * points, then each point's longitude and latitude in 1/180 degree. */
#include "plot/outlines.h"

#include <math.h>

#include "base/assets.h"

#define UNITS_PER_DEGREE 180.0
#define FINEST_DETAIL 0.6

static int number_at(const uint8_t *at, size_t index) {
    return (int16_t)(at[2 * index] | at[2 * index + 1] << 8);
}

static double latitude_at(const uint8_t *points, size_t i) {
    return number_at(points, 2 * i + 1) / UNITS_PER_DEGREE;
}

static void add_line(canvas *c, const map *m, const uint8_t *points, size_t count) {
    bool visible = false;
    for (size_t i = 0; i < count && !visible; i++)
        visible = map_shows(m, latitude_at(points, i));
    point last = {0};
    cairo_new_sub_path(c->pen);
    for (size_t i = 0; visible && i < count; i++) {
        point p = map_point(m, latitude_at(points, i), number_at(points, 2 * i) / UNITS_PER_DEGREE);
        double across = p.x - last.x, down = p.y - last.y;
        if (!i || i == count - 1 || across * across + down * down > FINEST_DETAIL * FINEST_DETAIL) {
            cairo_line_to(c->pen, p.x, p.y);
            last = p;
        }
    }
}

void add_outlines(canvas *c, const map *m, outline_kind kind) {
    const uint8_t *at = ASSET_OUTLINES_BIN.data, *end = at + ASSET_OUTLINES_BIN.size;
    for (size_t count = 0; at < end; at += 4 + 4 * count) {
        count = (size_t)number_at(at, 1);
        if (number_at(at, 0) == (int)kind)
            add_line(c, m, at + 4, count);
    }
}
