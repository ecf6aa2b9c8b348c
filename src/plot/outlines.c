/* assets/outlines.bin holds little-endian 16-bit numbers. For each line: its kind, its number of
 * points, then each point's longitude and latitude in 1/180 degree. */
#include "plot/outlines.h"

#include <math.h>

#include "base/assets.h"

#define UNITS_PER_DEGREE 180.0
#define FINEST_DETAIL 0.6
enum { POINT_BYTES = 4 };

typedef struct {
    const uint8_t *points;
    size_t count;
} line;

static int number_at(const uint8_t *at, size_t index) {
    return (int16_t)(at[2 * index] | at[2 * index + 1] << 8);
}

static double longitude_at(line l, size_t i) {
    return number_at(l.points, 2 * i) / UNITS_PER_DEGREE;
}
static double latitude_at(line l, size_t i) {
    return number_at(l.points, 2 * i + 1) / UNITS_PER_DEGREE;
}

/* Start from {0}. False after the last. */
static bool next_line(outline_kind kind, line *l) {
    const uint8_t *end = ASSET_OUTLINES_BIN.data + ASSET_OUTLINES_BIN.size;
    for (;;) {
        const uint8_t *head =
            l->points ? l->points + POINT_BYTES * l->count : ASSET_OUTLINES_BIN.data;
        if (head >= end)
            return false;
        *l = (line){head + POINT_BYTES, (size_t)number_at(head, 1)};
        if (number_at(head, 0) == (int)kind)
            return true;
    }
}

static bool is_farther(point a, point b, double distance) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) > distance * distance;
}

static void add_line(canvas *c, const map *m, line l) {
    bool visible = false;
    for (size_t i = 0; i < l.count && !visible; i++)
        visible = map_shows(m, latitude_at(l, i));
    point last = {0};
    cairo_new_sub_path(c->pen);
    for (size_t i = 0; visible && i < l.count; i++) {
        point p = map_point(m, latitude_at(l, i), longitude_at(l, i));
        if (!i || i == l.count - 1 || is_farther(p, last, FINEST_DETAIL)) {
            cairo_line_to(c->pen, p.x, p.y);
            last = p;
        }
    }
}

void add_outlines(canvas *c, const map *m, outline_kind kind) {
    for (line l = {0}; next_line(kind, &l);)
        add_line(c, m, l);
}

static void add_place(thinned_lines *out, point place) {
    out->lon_deg[out->count] = place.x;
    out->lat_deg[out->count++] = place.y;
}

bool thin_outlines(outline_kind kind, double detail_deg, thinned_lines *out, failure *why) {
    size_t most = ASSET_OUTLINES_BIN.size / POINT_BYTES;
    if (!(out->lat_deg = allocate(most, sizeof(double), why)) ||
        !(out->lon_deg = allocate(most, sizeof(double), why)))
        return false;
    for (line l = {0}; next_line(kind, &l);) {
        size_t start = out->count;
        point last = {0};
        for (size_t i = 0; i < l.count; i++) {
            point p = {longitude_at(l, i), latitude_at(l, i)};
            if (!i || i == l.count - 1 || is_farther(p, last, detail_deg)) {
                add_place(out, p);
                last = p;
            }
        }
        if (out->count - start > 3)
            add_place(out, (point){NAN, NAN});
        else
            out->count = start; /* an islet */
    }
    return true;
}

void thinned_lines_free(thinned_lines *lines) {
    release(lines->lat_deg);
    release(lines->lon_deg);
}
