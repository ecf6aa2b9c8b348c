/* cairo numbers an SVG's surfaces and images with a counter that all threads share. Numbering them
 * again from 1 makes the file the same on every run. */
#pragma once

#include "base/buffer.h"

void renumber_svg_ids(buffer *svg);
