/* What is measured on the links to navigation satellites, and its index. */
#include "table/columns.h"

const column COLUMN_TEC = {
    "TEC", &UNIT_TECU, 5, "The TEC behind ROTI", .role = ROLE_MEASURED, .threshold = 30};
const column COLUMN_ABS_STEC = {"Abs_STEC",
                                &UNIT_TECU,
                                5,
                                "Absolute slant TEC",
                                .role = ROLE_MEASURED,
                                .threshold = 30,
                                .title = "Absolute slant TEC",
                                .figure_name = "Absolute_sTEC"};
const column COLUMN_ABS_VTEC = {"Abs_VTEC",
                                &UNIT_TECU,
                                5,
                                "Absolute vertical TEC",
                                .role = ROLE_MEASURED,
                                .threshold = 30,
                                .title = "Absolute vertical TEC",
                                .figure_name = "Absolute_vTEC"};
const column COLUMN_REL_STEC = {"Rel_STEC",
                                &UNIT_TECU,
                                5,
                                "Relative slant TEC",
                                .role = ROLE_MEASURED,
                                .threshold = 30,
                                .title = "Relative slant TEC",
                                .figure_name = "Relative_sTEC"};
const column COLUMN_REL_STEC_RMS = {"Rel_STEC_RMS", &UNIT_TECU, 5,
                                    "RMS error of the relative slant TEC"};

const column COLUMN_PRN = {"PRN", &UNIT_NONE, 0, "Number of the GPS satellite"};
const column COLUMN_SYSTEM = {"system", &UNIT_NONE, 0,
                              "Navigation system: 0 GPS, 1 GLONASS, 2 Galileo, 3 BeiDou"};
const column COLUMN_TRANSMITTER_POSITION = {
    "GPS_Position", &UNIT_METRES, 5, "Earth-fixed position of the transmitter", .is_vector = true};
const column COLUMN_RECEIVER_POSITION = {"LEO_Position", &UNIT_METRES, 5,
                                         "Earth-fixed position of the receiver", .is_vector = true};
const column COLUMN_GIVEN_ELEVATION = {"Elev_Angle", &UNIT_DEGREES, 4,
                                       "Elevation as the input has it"};
const column COLUMN_ELEVATION = {"Elev_Angle", &UNIT_DEGREES, 4, "Elevation of the GPS satellite"};
const column COLUMN_AZIMUTH = {"Azimuth", &UNIT_DEGREES, 4,
                               "Azimuth of the GPS satellite, east of north"};

const column COLUMN_IPP_LAT = {"LatGeo_IPP", &UNIT_DEGREES_NORTH, 5,
                               "Geocentric latitude of the pierce point"};
const column COLUMN_IPP_LON = {"LonGeo_IPP", &UNIT_DEGREES_EAST, 5,
                               "Longitude of the pierce point"};
const column COLUMN_IPP_HEIGHT = {"Height_IPP", &UNIT_KM, 3,
                                  "Radius of the pierce point less 6371.007 km"};
const column COLUMN_IPP_QD_LAT = {"LatMag_QD_IPP", &UNIT_DEGREES, 5,
                                  "Quasi-Dipole latitude of the pierce point"};
const column COLUMN_IPP_QD_LON = {"LonMag_QD_IPP", &UNIT_DEGREES, 5,
                                  "Quasi-Dipole longitude of the pierce point"};
const column COLUMN_IPP_MLT = {"MLT_IPP", &UNIT_HOURS, 5,
                               "Magnetic local time of the pierce point"};

const column COLUMN_ROT = {"ROT", &UNIT_TECU_RATE, 6, "Rate of change of TEC"};
const column COLUMN_ROTI = {"ROTI",
                            &UNIT_TECU_RATE,
                            6,
                            "Standard deviation of ROT in the window",
                            .role = ROLE_INDEX,
                            .index_of = &COLUMN_TEC,
                            .logarithmic = true,
                            .scale = {-3, -1},
                            .threshold = 0.05,
                            .summary_decimals = 4};
const column COLUMN_MEAN_ROT = {"ROT_mean", &UNIT_TECU_RATE, 6, "Mean of ROT in the window"};
const column COLUMN_TEC_GRADIENT = {"TEC_grad", &UNIT_TECU_SLOPE, 6,
                                    "Gradient of TEC between pierce points"};
const column COLUMN_MEAN_TEC = {"mean_TEC", &UNIT_TECU, 4, "Mean TEC in the window"};
const column COLUMN_N_ROT = {"N_ROT", &UNIT_NONE, 0, "Number of ROT values in the window"};

const column *const TEC_COLUMNS[] = {
    &COLUMN_ABS_STEC,     &COLUMN_ABS_VTEC, &COLUMN_REL_STEC, &COLUMN_REL_STEC_RMS,
    &COLUMN_ELEVATION,    &COLUMN_PRN,      &COLUMN_IPP_LAT,  &COLUMN_IPP_LON,
    &COLUMN_IPP_HEIGHT,   &COLUMN_ROT,      &COLUMN_ROTI,     &COLUMN_MEAN_ROT,
    &COLUMN_TEC_GRADIENT, &COLUMN_MEAN_TEC, &COLUMN_AZIMUTH,  &COLUMN_IPP_QD_LAT,
    &COLUMN_IPP_QD_LON,   &COLUMN_IPP_MLT,  &COLUMN_N_ROT,    NULL};
const column *const TEC_QUANTITIES[] = {&COLUMN_ROTI, &COLUMN_TEC, NULL};
