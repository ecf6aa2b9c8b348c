/* What is measured along a track, and its indices. */
#include "table/columns.h"

const column COLUMN_FLAG_LP = {
    "Flag_LP",         &UNIT_NONE,          0, "The product's flag for the probes",
    .role = ROLE_FLAG, .largest = INT16_MAX};
const column COLUMN_FLAG_NE = {
    "Flag_Ne",         &UNIT_NONE,          0, "The product's flag for the density",
    .role = ROLE_FLAG, .largest = INT16_MAX};
const column COLUMN_FLAG_TE = {
    "Flag_Te",         &UNIT_NONE,          0, "The product's flag for the temperature",
    .role = ROLE_FLAG, .largest = INT16_MAX};

const column COLUMN_NE = {"Ne",
                          &UNIT_DENSITY,
                          2,
                          "Plasma density, where the flags accept it",
                          .role = ROLE_MEASURED,
                          .title = "N_{e}",
                          .logarithmic = true,
                          .scale = {3, 6},
                          .threshold = 5e5};
const column COLUMN_ROD = {"ROD", &UNIT_DENSITY_RATE, 2, "Rate of change of density"};
const column COLUMN_RODI = {"RODI",
                            &UNIT_DENSITY_RATE,
                            2,
                            "Standard deviation of ROD in the window",
                            .role = ROLE_INDEX,
                            .index_of = &COLUMN_NE,
                            .logarithmic = true,
                            .scale = {3, 5},
                            .threshold = 1e4};
const column COLUMN_MEAN_ROD = {"mean_ROD", &UNIT_DENSITY_RATE, 2, "Mean of ROD in the window"};
const column COLUMN_NE_GRADIENT = {"Ne_grad", &UNIT_DENSITY_SLOPE, 2,
                                   "Gradient of density along the track"};
const column COLUMN_MEAN_NE = {"mean_Ne", &UNIT_DENSITY, 2, "Mean density in the window"};
const column COLUMN_N_ROD = {"N_ROD", &UNIT_NONE, 0, "Number of ROD values in the window"};

const column COLUMN_TE = {"Te",
                          &UNIT_KELVIN,
                          2,
                          "Electron temperature, where the flags accept it",
                          .role = ROLE_MEASURED,
                          .title = "T_{e}",
                          .scale = {0, 6000},
                          .threshold = 3000};
const column COLUMN_ROTE = {"ROTE", &UNIT_KELVIN_RATE, 2, "Rate of change of electron temperature"};
const column COLUMN_ROTEI = {"ROTEI",
                             &UNIT_KELVIN_RATE,
                             3,
                             "Standard deviation of ROTE in the window",
                             .role = ROLE_INDEX,
                             .index_of = &COLUMN_TE,
                             .logarithmic = true,
                             .scale = {0, 3.5},
                             .threshold = 100,
                             .summary_decimals = 1};
const column COLUMN_MEAN_ROTE = {"mean_ROTE", &UNIT_KELVIN_RATE, 2, "Mean of ROTE in the window"};
const column COLUMN_TE_GRADIENT = {"Te_grad", &UNIT_KELVIN_SLOPE, 2,
                                   "Gradient of Te along the track"};
const column COLUMN_MEAN_TE = {"mean_Te", &UNIT_KELVIN, 2,
                               "Mean electron temperature in the window"};
const column COLUMN_N_ROTE = {"N_ROTE", &UNIT_NONE, 0, "Number of ROTE values in the window"};

const column *const PLASMA_COLUMNS[] = {&COLUMN_NE,          &COLUMN_FLAG_LP,     &COLUMN_FLAG_NE,
                                        &COLUMN_ROD,         &COLUMN_RODI,        &COLUMN_MEAN_ROD,
                                        &COLUMN_NE_GRADIENT, &COLUMN_MEAN_NE,     &COLUMN_TE,
                                        &COLUMN_FLAG_TE,     &COLUMN_ROTE,        &COLUMN_ROTEI,
                                        &COLUMN_MEAN_ROTE,   &COLUMN_TE_GRADIENT, &COLUMN_MEAN_TE,
                                        &COLUMN_N_ROD,       &COLUMN_N_ROTE,      NULL};
const column *const PLASMA_QUANTITIES[] = {&COLUMN_RODI, &COLUMN_ROTEI, &COLUMN_NE, &COLUMN_TE,
                                           NULL};
