/* A product's series at full resolution, as a script that the report's explorer loads. Unlike any
 * other kind of file, a script can be read by a page that was opened from disk. */
#pragma once

#include "plot/day_scene.h"
#include "plot/style.h"

/* In a day's folder, with a folder for each product. */
#define PAGES_FOLDER "Output/pages"
#define EXPLORER_SERIES_NAME "series.js"

/* Takes the file's size off `bytes_left`. A quantity that does not fit, indices last, loses its
 * last digits or is left out, and the page says so. */
CHECKED bool write_explorer_series(const table *t, const quantity_list *quantities,
                                   const figure_style *style, size_t *bytes_left, const char *file,
                                   failure *why);
