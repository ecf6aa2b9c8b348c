#include "write/titipy_columns.h"

#include "base/vector_math.h"

static void view_radians(const view_rows *rows) {
    for (size_t i = 0; i < rows->count; i++)
        rows->values[i] *= RAD_PER_DEG;
}

static const column COLUMN_NE_RAW = {"Ne",
                                     &UNIT_DENSITY,
                                     2,
                                     "Plasma density, whatever its flags",
                                     .role = ROLE_MEASURED,
                                     .raw_of = &COLUMN_NE};
static const column COLUMN_TE_RAW = {"Te",
                                     &UNIT_KELVIN,
                                     2,
                                     "Electron temperature, whatever its flags",
                                     .role = ROLE_MEASURED,
                                     .raw_of = &COLUMN_TE};
static const column COLUMN_ELEVATION_RAD = {"Elev_Angle",
                                            &UNIT_RADIANS,
                                            5,
                                            "Elevation of the GPS satellite",
                                            .base = &COLUMN_ELEVATION,
                                            .view = view_radians};
static const column COLUMN_GPS_X = {"GPS_pos_X",
                                    &UNIT_METRES,
                                    5,
                                    "Earth-fixed x of the GPS satellite",
                                    .base = &COLUMN_TRANSMITTER_POSITION,
                                    .part = 0};
static const column COLUMN_GPS_Y = {"GPS_pos_Y",
                                    &UNIT_METRES,
                                    5,
                                    "Earth-fixed y of the GPS satellite",
                                    .base = &COLUMN_TRANSMITTER_POSITION,
                                    .part = 1};
static const column COLUMN_GPS_Z = {"GPS_pos_Z",
                                    &UNIT_METRES,
                                    5,
                                    "Earth-fixed z of the GPS satellite",
                                    .base = &COLUMN_TRANSMITTER_POSITION,
                                    .part = 2};
static const column COLUMN_LEO_X = {"LEO_pos_X",
                                    &UNIT_METRES,
                                    5,
                                    "Earth-fixed x of the satellite",
                                    .base = &COLUMN_RECEIVER_POSITION,
                                    .part = 0};
static const column COLUMN_LEO_Y = {"LEO_pos_Y",
                                    &UNIT_METRES,
                                    5,
                                    "Earth-fixed y of the satellite",
                                    .base = &COLUMN_RECEIVER_POSITION,
                                    .part = 1};
static const column COLUMN_LEO_Z = {"LEO_pos_Z",
                                    &UNIT_METRES,
                                    5,
                                    "Earth-fixed z of the satellite",
                                    .base = &COLUMN_RECEIVER_POSITION,
                                    .part = 2};

static const column *const TRACK_OUTPUT[] = {
    &COLUMN_NE,        &COLUMN_FLAG_LP,     &COLUMN_FLAG_NE,     &COLUMN_ROD,
    &COLUMN_RODI,      &COLUMN_MEAN_ROD,    &COLUMN_NE_GRADIENT, &COLUMN_MEAN_NE,
    &COLUMN_TE,        &COLUMN_FLAG_TE,     &COLUMN_ROTE,        &COLUMN_ROTEI,
    &COLUMN_MEAN_ROTE, &COLUMN_TE_GRADIENT, &COLUMN_MEAN_TE,     NULL};
static const column *const LINKS_OUTPUT[] = {
    &COLUMN_ABS_STEC,     &COLUMN_ABS_VTEC,      &COLUMN_REL_STEC,
    &COLUMN_REL_STEC_RMS, &COLUMN_ELEVATION_RAD, &COLUMN_PRN,
    &COLUMN_IPP_LAT,      &COLUMN_IPP_LON,       &COLUMN_IPP_HEIGHT,
    &COLUMN_ROT,          &COLUMN_ROTI,          &COLUMN_MEAN_ROT,
    &COLUMN_TEC_GRADIENT, &COLUMN_MEAN_TEC,      NULL};
static const column *const TRACK_ORGANIZED[] = {&COLUMN_NE_RAW,  &COLUMN_TE_RAW,  &COLUMN_FLAG_LP,
                                                &COLUMN_FLAG_NE, &COLUMN_FLAG_TE, NULL};
static const column *const LINKS_ORGANIZED[] = {&COLUMN_ABS_STEC,
                                                &COLUMN_ABS_VTEC,
                                                &COLUMN_REL_STEC,
                                                &COLUMN_REL_STEC_RMS,
                                                &COLUMN_GIVEN_ELEVATION,
                                                &COLUMN_PRN,
                                                &COLUMN_GPS_X,
                                                &COLUMN_GPS_Y,
                                                &COLUMN_GPS_Z,
                                                &COLUMN_LEO_X,
                                                &COLUMN_LEO_Y,
                                                &COLUMN_LEO_Z,
                                                NULL};

column_array titipy_output_columns(table_shape shape) {
    return shape == SHAPE_TRACK ? TRACK_OUTPUT : LINKS_OUTPUT;
}

column_array titipy_organized_columns(table_shape shape) {
    return shape == SHAPE_TRACK ? TRACK_ORGANIZED : LINKS_ORGANIZED;
}
