#include "table/columns.h"

#include "base/text.h"

static const unit_names NONE = {NULL, "1", NULL}, HOURS = {"h", "hour", NULL},
                        DEGREES = {"deg", "degree", NULL}, NORTH = {"deg", "degrees_north", NULL},
                        EAST = {"deg", "degrees_east", NULL}, RADIANS = {"rad", "radian", NULL},
                        METRES = {"m", "m", "m"}, KM = {"km", "km", "km"},
                        DENSITY = {"cm^-3", "cm-3", "cm^-3"},
                        DENSITY_RATE = {"cm^-3/s", "cm-3 s-1", "cm^-3/s"},
                        DENSITY_SLOPE = {"cm^-3/km", "cm-3 km-1", "cm^-3/km"},
                        KELVIN = {"K", "K", "K"}, KELVIN_RATE = {"K/s", "K s-1", "K/s"},
                        KELVIN_SLOPE = {"K/km", "K km-1", "K/km"},
                        TECU = {"TECU", "1e16 m-2", "TECU"},
                        TECU_RATE = {"TECU/s", "1e16 m-2 s-1", "TECU/s"},
                        TECU_SLOPE = {"TECU/km", "1e16 m-2 km-1", "TECU/km"};

const column COLUMNS[COLUMN_COUNT] = {
    [COLUMN_YEAR] = {"year", &NONE, 0, "Year"},
    [COLUMN_MONTH] = {"month", &NONE, 0, "Month"},
    [COLUMN_DAY] = {"day", &NONE, 0, "Day of the month"},
    [COLUMN_HOUR] = {"hour", &NONE, 0, "Hour, UT"},
    [COLUMN_MINUTE] = {"min", &NONE, 0, "Minute"},
    [COLUMN_SECOND] = {"sec", &NONE, 0, "Second"},
    [COLUMN_MILLISECOND] = {"msec", &NONE, 0, "Millisecond"},
    [COLUMN_DAY_OF_YEAR] = {"doy", &NONE, 0, "Day of the year, from 1"},
    [COLUMN_UT] = {"hourUT", &HOURS, 5, "Universal time"},
    [COLUMN_LT] = {"hourLT", &HOURS, 5, "Local time of the satellite"},
    [COLUMN_MLT] = {"MLT", &HOURS, 5, "Magnetic local time of the satellite"},
    [COLUMN_LAT] = {"LatGeo", &NORTH, 5, "Geocentric latitude of the satellite"},
    [COLUMN_LON] = {"LonGeo", &EAST, 5, "Longitude of the satellite"},
    [COLUMN_RADIUS] = {"Radius", &METRES, 2, "Distance from the Earth's centre"},
    [COLUMN_HEIGHT] = {"Height", &KM, 3, "Radius less 6371.007 km"},
    [COLUMN_QD_LAT] = {"LatMag_QD", &DEGREES, 5, "Quasi-Dipole latitude of the satellite"},
    [COLUMN_QD_LON] = {"LonMag_QD", &DEGREES, 5, "Quasi-Dipole longitude of the satellite"},

    [COLUMN_NE] = {"Ne", &DENSITY, 2, "Plasma density, where the flags accept it"},
    [COLUMN_FLAG_LP] = {"Flag_LP", &NONE, 0, "ESA's flag for the probes"},
    [COLUMN_FLAG_NE] = {"Flag_Ne", &NONE, 0, "ESA's flag for the density"},
    [COLUMN_ROD] = {"ROD", &DENSITY_RATE, 2, "Rate of change of density"},
    [COLUMN_RODI] = {"RODI", &DENSITY_RATE, 2, "Standard deviation of ROD in the window"},
    [COLUMN_MEAN_ROD] = {"mean_ROD", &DENSITY_RATE, 2, "Mean of ROD in the window"},
    [COLUMN_NE_GRADIENT] = {"Ne_grad", &DENSITY_SLOPE, 2, "Gradient of density along the track"},
    [COLUMN_MEAN_NE] = {"mean_Ne", &DENSITY, 2, "Mean density in the window"},
    [COLUMN_TE] = {"Te", &KELVIN, 2, "Electron temperature, where the flags accept it"},
    [COLUMN_FLAG_TE] = {"Flag_Te", &NONE, 0, "ESA's flag for the temperature"},
    [COLUMN_ROTE] = {"ROTE", &KELVIN_RATE, 2, "Rate of change of electron temperature"},
    [COLUMN_ROTEI] = {"ROTEI", &KELVIN_RATE, 3, "Standard deviation of ROTE in the window"},
    [COLUMN_MEAN_ROTE] = {"mean_ROTE", &KELVIN_RATE, 2, "Mean of ROTE in the window"},
    [COLUMN_TE_GRADIENT] = {"Te_grad", &KELVIN_SLOPE, 2, "Gradient of Te along the track"},
    [COLUMN_MEAN_TE] = {"mean_Te", &KELVIN, 2, "Mean electron temperature in the window"},
    [COLUMN_N_ROD] = {"N_ROD", &NONE, 0, "Number of ROD values in the window"},
    [COLUMN_N_ROTE] = {"N_ROTE", &NONE, 0, "Number of ROTE values in the window"},

    [COLUMN_ABS_STEC] = {"Abs_STEC", &TECU, 5, "Absolute slant TEC"},
    [COLUMN_ABS_VTEC] = {"Abs_VTEC", &TECU, 5, "Absolute vertical TEC"},
    [COLUMN_REL_STEC] = {"Rel_STEC", &TECU, 5, "Relative slant TEC"},
    [COLUMN_REL_STEC_RMS] = {"Rel_STEC_RMS", &TECU, 5, "RMS error of the relative slant TEC"},
    [COLUMN_ELEVATION] = {"Elev_Angle", &DEGREES, 4, "Elevation of the GPS satellite"},
    [COLUMN_PRN] = {"PRN", &NONE, 0, "Number of the GPS satellite"},
    [COLUMN_IPP_LAT] = {"LatGeo_IPP", &NORTH, 5, "Geocentric latitude of the pierce point"},
    [COLUMN_IPP_LON] = {"LonGeo_IPP", &EAST, 5, "Longitude of the pierce point"},
    [COLUMN_IPP_HEIGHT] = {"Height_IPP", &KM, 3, "Radius of the pierce point less 6371.007 km"},
    [COLUMN_ROT] = {"ROT", &TECU_RATE, 6, "Rate of change of TEC"},
    [COLUMN_ROTI] = {"ROTI", &TECU_RATE, 6, "Standard deviation of ROT in the window"},
    [COLUMN_MEAN_ROT] = {"ROT_mean", &TECU_RATE, 6, "Mean of ROT in the window"},
    [COLUMN_TEC_GRADIENT] = {"TEC_grad", &TECU_SLOPE, 6, "Gradient of TEC between pierce points"},
    [COLUMN_MEAN_TEC] = {"mean_TEC", &TECU, 4, "Mean TEC in the window"},
    [COLUMN_AZIMUTH] = {"Azimuth", &DEGREES, 4, "Azimuth of the GPS satellite, east of north"},
    [COLUMN_IPP_QD_LAT] = {"LatMag_QD_IPP", &DEGREES, 5,
                           "Quasi-Dipole latitude of the pierce point"},
    [COLUMN_IPP_QD_LON] = {"LonMag_QD_IPP", &DEGREES, 5,
                           "Quasi-Dipole longitude of the pierce point"},
    [COLUMN_IPP_MLT] = {"MLT_IPP", &HOURS, 5, "Magnetic local time of the pierce point"},
    [COLUMN_N_ROT] = {"N_ROT", &NONE, 0, "Number of ROT values in the window"},

    [COLUMN_NE_RAW] = {"Ne", &DENSITY, 2, "Plasma density, whatever its flags"},
    [COLUMN_TE_RAW] = {"Te", &KELVIN, 2, "Electron temperature, whatever its flags"},
    [COLUMN_ELEVATION_RAD] = {"Elev_Angle", &RADIANS, 5, "Elevation of the GPS satellite"},
    [COLUMN_ESA_ELEVATION] = {"Elev_Angle", &DEGREES, 4, "Elevation as in ESA's file"},
    [COLUMN_GPS_X] = {"GPS_pos_X", &METRES, 5, "Earth-fixed x of the GPS satellite"},
    [COLUMN_GPS_Y] = {"GPS_pos_Y", &METRES, 5, "Earth-fixed y of the GPS satellite"},
    [COLUMN_GPS_Z] = {"GPS_pos_Z", &METRES, 5, "Earth-fixed z of the GPS satellite"},
    [COLUMN_LEO_X] = {"LEO_pos_X", &METRES, 5, "Earth-fixed x of the satellite"},
    [COLUMN_LEO_Y] = {"LEO_pos_Y", &METRES, 5, "Earth-fixed y of the satellite"},
    [COLUMN_LEO_Z] = {"LEO_pos_Z", &METRES, 5, "Earth-fixed z of the satellite"},
};

#define LAYOUT(...)                                                                                \
    {                                                                                              \
        COUNT_OF(((column_id[]){__VA_ARGS__})), { __VA_ARGS__ }                                    \
    }
#define LP_RESULTS                                                                                 \
    COLUMN_NE, COLUMN_FLAG_LP, COLUMN_FLAG_NE, COLUMN_ROD, COLUMN_RODI, COLUMN_MEAN_ROD,           \
        COLUMN_NE_GRADIENT, COLUMN_MEAN_NE, COLUMN_TE, COLUMN_FLAG_TE, COLUMN_ROTE, COLUMN_ROTEI,  \
        COLUMN_MEAN_ROTE, COLUMN_TE_GRADIENT, COLUMN_MEAN_TE
#define TEC_VALUES COLUMN_ABS_STEC, COLUMN_ABS_VTEC, COLUMN_REL_STEC, COLUMN_REL_STEC_RMS
#define TEC_RESULTS                                                                                \
    COLUMN_PRN, COLUMN_IPP_LAT, COLUMN_IPP_LON, COLUMN_IPP_HEIGHT, COLUMN_ROT, COLUMN_ROTI,        \
        COLUMN_MEAN_ROT, COLUMN_TEC_GRADIENT, COLUMN_MEAN_TEC

const layout PLAIN_LAYOUTS[PRODUCT_COUNT] = {
    LAYOUT(LP_RESULTS, COLUMN_N_ROD, COLUMN_N_ROTE),
    LAYOUT(TEC_VALUES, COLUMN_ELEVATION, TEC_RESULTS, COLUMN_AZIMUTH, COLUMN_IPP_QD_LAT,
           COLUMN_IPP_QD_LON, COLUMN_IPP_MLT, COLUMN_N_ROT)};

const layout TITIPY_OUTPUT_LAYOUTS[PRODUCT_COUNT] = {
    LAYOUT(LP_RESULTS), LAYOUT(TEC_VALUES, COLUMN_ELEVATION_RAD, TEC_RESULTS)};

const layout TITIPY_ORGANIZED_LAYOUTS[PRODUCT_COUNT] = {
    LAYOUT(COLUMN_NE_RAW, COLUMN_TE_RAW, COLUMN_FLAG_LP, COLUMN_FLAG_NE, COLUMN_FLAG_TE),
    LAYOUT(TEC_VALUES, COLUMN_ESA_ELEVATION, COLUMN_PRN, COLUMN_GPS_X, COLUMN_GPS_Y, COLUMN_GPS_Z,
           COLUMN_LEO_X, COLUMN_LEO_Y, COLUMN_LEO_Z)};

column_id find_column(product kind, const char *name) {
    const layout *l = &PLAIN_LAYOUTS[kind];
    for (size_t i = 0; i < layout_width(l); i++)
        if (text_same(COLUMNS[layout_column(l, i)].name, name))
            return layout_column(l, i);
    return COLUMN_COUNT;
}
