/* The files of assets/, built into the library. A NUL follows each. */
#pragma once

#include "base/buffer.h"

extern const bytes ASSET_IGRF14_SHC, ASSET_OUTLINES_BIN, ASSET_SANS_TTF, ASSET_COLORMAPS_BIN;
extern const bytes ASSET_REPORT_CSS, ASSET_REPORT_JS;
