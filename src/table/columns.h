/* The columns of the paper. Others are defined beside the derivation that gives them. */
#pragma once

#include "table/units.h"

/* When and where the satellite is. */
extern const column COLUMN_YEAR, COLUMN_MONTH, COLUMN_DAY, COLUMN_HOUR, COLUMN_MINUTE,
    COLUMN_SECOND, COLUMN_MILLISECOND, COLUMN_DAY_OF_YEAR, COLUMN_UT, COLUMN_LT, COLUMN_MLT;
extern const column COLUMN_LAT, COLUMN_LON, COLUMN_RADIUS, COLUMN_HEIGHT, COLUMN_QD_LAT,
    COLUMN_QD_LON;
/* All of those, as every table starts. */
extern const column *const EPOCH_COLUMNS[];

/* Along a track. */
extern const column COLUMN_FLAG_LP, COLUMN_FLAG_NE, COLUMN_FLAG_TE;
extern const column COLUMN_NE, COLUMN_ROD, COLUMN_RODI, COLUMN_MEAN_ROD, COLUMN_NE_GRADIENT,
    COLUMN_MEAN_NE, COLUMN_N_ROD;
extern const column COLUMN_TE, COLUMN_ROTE, COLUMN_ROTEI, COLUMN_MEAN_ROTE, COLUMN_TE_GRADIENT,
    COLUMN_MEAN_TE, COLUMN_N_ROTE;

/* On links. COLUMN_TEC stands for whichever of the three kinds a table's ROTI comes from. */
extern const column COLUMN_TEC, COLUMN_ABS_STEC, COLUMN_ABS_VTEC, COLUMN_REL_STEC,
    COLUMN_REL_STEC_RMS;
extern const column COLUMN_PRN, COLUMN_SYSTEM, COLUMN_ELEVATION, COLUMN_AZIMUTH;
extern const column COLUMN_TRANSMITTER_POSITION, COLUMN_RECEIVER_POSITION, COLUMN_GIVEN_ELEVATION;
extern const column COLUMN_IPP_LAT, COLUMN_IPP_LON, COLUMN_IPP_HEIGHT, COLUMN_IPP_QD_LAT,
    COLUMN_IPP_QD_LON, COLUMN_IPP_MLT;
extern const column COLUMN_ROT, COLUMN_ROTI, COLUMN_MEAN_ROT, COLUMN_TEC_GRADIENT, COLUMN_MEAN_TEC,
    COLUMN_N_ROT;

/* What follows the epoch's columns in the usual table of each shape, and what is binned and drawn.
 */
extern const column *const PLASMA_COLUMNS[], *const PLASMA_QUANTITIES[];
extern const column *const TEC_COLUMNS[], *const TEC_QUANTITIES[];
