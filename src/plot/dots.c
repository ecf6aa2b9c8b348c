#include "plot/dots.h"

dots dots_start(canvas *c, double radius) {
    double pixels = MIN(radius * PIXELS_PER_UNIT, 7.4);
    dots d = {.onto = &c->pixels, .reach = (int)pixels};
    for (int y = -d.reach; y <= d.reach; y++)
        for (int x = -d.reach; x <= d.reach; x++)
            d.mask[y + d.reach][x + d.reach] = x * x + y * y <= pixels * pixels ? 0xFF : 0;
    return d;
}

void dots_finish(dots *d) {
    size_t columns = d->onto->columns, height = 2 * (size_t)d->reach + 1;
    uint8_t *restrict row = d->onto->levels + d->top * columns + d->left, level = d->level;
    bool *has_levels = d->onto->has_levels + d->top;
    for (size_t y = 0; level && y < height; y++) {
#pragma GCC unroll 1 /* so that it becomes one vector instruction */
        for (int x = 0; x < WIDEST_DOT; x++) {
            uint8_t stamped = d->mask[y][x] & level;
            row[x] = MAX(row[x], stamped);
        }
        has_levels[y] = true;
        row += columns;
    }
    d->level = 0;
}

void dots_add(dots *d, point at, uint8_t level) {
    double left = at.x * PIXELS_PER_UNIT - d->reach, top = at.y * PIXELS_PER_UNIT - d->reach;
    if (!(left >= 0 && top >= 0 && left + WIDEST_DOT < (int)d->onto->columns &&
          top + WIDEST_DOT < (int)d->onto->rows))
        return;
    size_t column = (size_t)(int)left, row = (size_t)(int)top;
    if (column != d->left || row != d->top)
        dots_finish(d);
    d->left = column;
    d->top = row;
    d->level = MAX(d->level, level);
}
