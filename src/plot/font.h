/* The built-in font, so that figures are the same on every machine.
 *
 * Before 1.18, cairo's caches of glyphs are not safe between threads. Hold the lock to measure or
 * show text, and to finish or destroy a surface: that embeds or lets go of its glyphs. */
#pragma once

#include <cairo.h>

void font_lock(void);
void font_unlock(void);
/* With the lock held. */
void font_choose(cairo_t *cr);
