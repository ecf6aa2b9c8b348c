#include "plot/style.h"

const char *const FIGURE_FORMAT_NAMES[] = {"png", "svg", "pdf", NULL};
const char *const COLORMAP_NAMES[] = {"viridis", "turbo", "jet", NULL};
const char *const FIGURE_CHOICE_NAMES[] = {"all", "summary", "none", NULL};

bool is_logarithmic(quantity q) { return q != QUANTITY_TE && q != QUANTITY_TEC; }
