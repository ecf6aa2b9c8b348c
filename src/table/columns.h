/* Every output column, described once. */
#pragma once

#include "missions/names.h"

typedef enum {
    /* One value for each epoch, which all GPS satellites share. */
    COLUMN_YEAR,
    COLUMN_MONTH,
    COLUMN_DAY,
    COLUMN_HOUR,
    COLUMN_MINUTE,
    COLUMN_SECOND,
    COLUMN_MILLISECOND,
    COLUMN_DAY_OF_YEAR,
    COLUMN_UT,
    COLUMN_LT,
    COLUMN_MLT,
    COLUMN_LAT,
    COLUMN_LON,
    COLUMN_RADIUS,
    COLUMN_HEIGHT,
    COLUMN_QD_LAT,
    COLUMN_QD_LON,
    /* One value for each row. */
    COLUMN_NE,
    COLUMN_FLAG_LP,
    COLUMN_FLAG_NE,
    COLUMN_ROD,
    COLUMN_RODI,
    COLUMN_MEAN_ROD,
    COLUMN_NE_GRADIENT,
    COLUMN_MEAN_NE,
    COLUMN_TE,
    COLUMN_FLAG_TE,
    COLUMN_ROTE,
    COLUMN_ROTEI,
    COLUMN_MEAN_ROTE,
    COLUMN_TE_GRADIENT,
    COLUMN_MEAN_TE,
    COLUMN_N_ROD,
    COLUMN_N_ROTE,
    COLUMN_ABS_STEC, /* the three kinds of TEC are in the order of tec_kind */
    COLUMN_ABS_VTEC,
    COLUMN_REL_STEC,
    COLUMN_REL_STEC_RMS,
    COLUMN_ELEVATION,
    COLUMN_PRN,
    COLUMN_IPP_LAT,
    COLUMN_IPP_LON,
    COLUMN_IPP_HEIGHT,
    COLUMN_ROT,
    COLUMN_ROTI,
    COLUMN_MEAN_ROT,
    COLUMN_TEC_GRADIENT,
    COLUMN_MEAN_TEC,
    COLUMN_AZIMUTH,
    COLUMN_IPP_QD_LAT,
    COLUMN_IPP_QD_LON,
    COLUMN_IPP_MLT,
    COLUMN_N_ROT,
    /* Only in TITIPy's text files. */
    COLUMN_NE_RAW,
    COLUMN_TE_RAW,
    COLUMN_ELEVATION_RAD,
    COLUMN_ESA_ELEVATION,
    COLUMN_GPS_X,
    COLUMN_GPS_Y,
    COLUMN_GPS_Z,
    COLUMN_LEO_X,
    COLUMN_LEO_Y,
    COLUMN_LEO_Z,
    COLUMN_COUNT
} column_id;

enum { EPOCH_COLUMNS = COLUMN_NE, MOST_ROW_COLUMNS = 20 };

typedef struct {
    const char *text; /* in headers; NULL for none */
    const char *udunits;
    const char *titipy; /* in TITIPy's headers; NULL for none */
} unit_names;

typedef struct {
    const char *name;
    const unit_names *unit;
    int decimals; /* a column without decimals holds small whole numbers */
    const char *meaning;
} column;

extern const column COLUMNS[COLUMN_COUNT];

/* A file's columns: all those of the epoch, then these. */
typedef struct {
    size_t row_columns;
    column_id id[MOST_ROW_COLUMNS];
} layout;

extern const layout PLAIN_LAYOUTS[PRODUCT_COUNT];
extern const layout TITIPY_OUTPUT_LAYOUTS[PRODUCT_COUNT], TITIPY_ORGANIZED_LAYOUTS[PRODUCT_COUNT];

static inline size_t layout_width(const layout *l) { return EPOCH_COLUMNS + l->row_columns; }
static inline column_id layout_column(const layout *l, size_t i) {
    return i < EPOCH_COLUMNS ? (column_id)i : l->id[i - EPOCH_COLUMNS];
}
/* COLUMN_COUNT if the product has none of that name. */
column_id find_column(product kind, const char *name);
