/* Four-sided cells in colour. cairo sets up a whole scan converter for each, which takes many times
 * as long as a small cell's pixels do. */
#pragma once

#include "plot/canvas.h"

/* The corners go round a convex cell. In a PNG a pixel belongs to the cell that holds its centre,
 * so neighbours leave no seam. After the last cell, call finish_quads. */
void fill_quad(canvas *c, const point corner[4], int level);
void finish_quads(canvas *c);
