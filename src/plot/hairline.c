#include "plot/hairline.h"

#include <math.h>

/* Every pixel of the box around a piece is looked at, so long lines are cut up. */
#define LONGEST_PIECE 6.0

typedef struct {
    float x, y, across, down; /* the start, and the way from there to the end */
} piece;

static float distance_to(const piece *p, float per_length_squared, float x, float y) {
    x -= p->x;
    y -= p->y;
    float along = (x * p->across + y * p->down) * per_length_squared;
    along = CLAMP(along, 0.0F, 1.0F);
    x -= along * p->across;
    y -= along * p->down;
    return sqrtf(x * x + y * y);
}

/* A pixel's coverage falls from 1 to 0 as its centre moves one pixel across the line's edge. */
static void draw_piece(layers *l, const hairline *pen, piece p) {
    float reach = (float)pen->width / 2 + 0.5F, full = (float)(255 * pen->darkness);
    float per_length_squared = 1 / (p.across * p.across + p.down * p.down + 1e-12F);
    int left = (int)MAX(p.x + MIN(p.across, 0) - reach + 0.5F, 0);
    int top = (int)MAX(p.y + MIN(p.down, 0) - reach + 0.5F, 0);
    int right = MIN((int)(p.x + MAX(p.across, 0) + reach + 0.5F), (int)l->columns);
    int bottom = MIN((int)(p.y + MAX(p.down, 0) + reach + 0.5F), (int)l->rows);
    uint8_t covers = pen->covers ? 0xFF : 0;
    for (int y = top; y < bottom; y++) {
        uint8_t *ink = l->ink + (size_t)y * l->columns;
        uint8_t *covered = l->covered + (size_t)y * l->columns;
        l->has_ink[y] = true;
        for (int x = left; x < right; x++) {
            float coverage =
                reach - distance_to(&p, per_length_squared, (float)x + 0.5F, (float)y + 0.5F);
            int darkness = (int)(full * MIN(coverage, 1.0F));
            ink[x] = (uint8_t)MAX(ink[x], darkness);
            covered[x] |= coverage >= 0.5F ? covers : 0;
        }
    }
}

/* Narrows the shares `from` and `to` of the line to the part that is inside the disc. */
static void cut_to_disc(const hairline *pen, double x, double y, double across, double down,
                        double *from, double *to) {
    x -= pen->centre_x;
    y -= pen->centre_y;
    double length_squared = across * across + down * down + 1e-12;
    double nearest = -(x * across + y * down) / length_squared;
    double half_chord_squared =
        nearest * nearest + (pen->radius * pen->radius - x * x - y * y) / length_squared;
    double half_chord = sqrt(MAX(half_chord_squared, 0));
    *from = MAX(*from, nearest - half_chord);
    *to = MIN(*to, nearest + half_chord);
}

void draw_hairline(layers *l, const hairline *pen, double x0, double y0, double x1, double y1) {
    double across = x1 - x0, down = y1 - y0, from = 0, to = 1;
    cut_to_disc(pen, x0, y0, across, down, &from, &to);
    if (!(to > from))
        return;
    int pieces = 1 + (int)((to - from) * MAX(fabs(across), fabs(down)) / LONGEST_PIECE);
    double step = (to - from) / pieces;
    for (int i = 0; i < pieces; i++) {
        double start = from + i * step;
        draw_piece(l, pen,
                   (piece){(float)(x0 + start * across), (float)(y0 + start * down),
                           (float)(step * across), (float)(step * down)});
    }
}
