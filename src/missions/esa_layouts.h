/* Layouts that several missions' products on ESA's server have in common. */
#pragma once

#include "missions/product.h"

/* clang-format off */
#define GEOCENTRIC_PLACE \
    {"Latitude", &COLUMN_LAT, NEED_ALWAYS}, \
    {"Longitude", &COLUMN_LON, NEED_ALWAYS}, \
    {"Radius", &COLUMN_RADIUS, NEED_ALWAYS}, \
    {"", &COLUMN_GEODETIC_HEIGHT, .instead_of = &COLUMN_RADIUS}
/* clang-format on */

extern const variable ESA_TEC_VARIABLES[];
/* Of CHAMP, GRACE and GRACE-FO. */
extern const baseline SIBLING_TEC_BASELINES[], RANGING_BASELINES[];

/* Their rows differ only in where the files are. */
#define SIBLING_TEC(file_type, folder)                                                             \
    {                                                                                              \
        .name = "TEC", .title = "Total electron content", .shape = SHAPE_LINKS, .usual = true,     \
        .columns = TEC_COLUMNS, .quantities = TEC_QUANTITIES,                                      \
        .native_steps_us = {10 * US_PER_SECOND}, .slow_step_us = 10 * US_PER_SECOND,               \
        .time_grain_us = US_PER_MILLISECOND, .baselines = SIBLING_TEC_BASELINES,                   \
        .esa = {file_type, folder},                                                                \
    }

/* The mean between the two satellites, some 200 km apart, placed at their midpoint. */
#define RANGING_DENSITY(folder)                                                                    \
    {                                                                                              \
        .name = "KBR", .title = "Density from K-band ranging", .shape = SHAPE_TRACK,               \
        .usual = true, .of_pair = true, .columns = DENSITY_COLUMNS,                                \
        .quantities = DENSITY_QUANTITIES, .native_steps_us = {5 * US_PER_SECOND},                  \
        .time_grain_us = US_PER_MILLISECOND, .baselines = RANGING_BASELINES,                       \
        .esa = {"NE__KBR_2F", folder},                                                             \
    }
