/* A climatology's page. */
#pragma once

#include "plot/climate_figures.h"

#define CLIMATE_PAGE_NAME "climatology.html"

CHECKED bool write_climate_page(const climate_results *r, const climate_figure_list *figures,
                                figure_format format, const char *folder, failure *why);
