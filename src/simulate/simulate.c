#include "simulate/simulate.h"

#include <string.h>

#include "formats/cdf/writer.h"
#include "geo/look.h"
#include "missions/swarm.h"
#include "simulate/toy_world.h"

enum { SECONDS = 86400, CHANNELS = 8, MOST_WIDTH = 3 };
#define MS_PER_DAY (US_PER_DAY / US_PER_MILLISECOND)
#define LOWEST_SINE 0.342 /* the receiver tracks satellites from 20 degrees up */

/* Records are built as rows of doubles, then written variable by variable. */
typedef struct {
    const char *name, *unit;
    cdf_type type;
    size_t width;
} cdf_field;

#define SCALAR(name, unit)                                                                         \
    { name, unit, CDF_DOUBLE, 1 }
#define FLAG(name)                                                                                 \
    { name, "-", CDF_UINT1, 1 }
#define TIME_AND_PLACE                                                                             \
    {"Timestamp", "-", CDF_EPOCH, 1}, SCALAR("Latitude", "deg"), SCALAR("Longitude", "deg"),       \
        SCALAR("Radius", "m")

static const cdf_field LP_VARIABLES[] = {TIME_AND_PLACE,
                                         SCALAR("N_ion", "cm-3"),
                                         SCALAR("T_elec", "K"),
                                         FLAG("Flags_LP"),
                                         FLAG("Flags_N_ion"),
                                         FLAG("Flags_T_elec"),
                                         SCALAR("N_elec", "cm-3"),
                                         SCALAR("dN_ion", "cm-3"),
                                         SCALAR("dT_elec", "K"),
                                         SCALAR("U_orbit", "m/s"),
                                         SCALAR("Vs", "V"),
                                         SCALAR("Gamma1", "deg"),
                                         {0}};
static const cdf_field TEC_VARIABLES[] = {TIME_AND_PLACE,
                                          {"GPS_Position", "m", CDF_DOUBLE, 3},
                                          {"LEO_Position", "m", CDF_DOUBLE, 3},
                                          {"PRN", "-", CDF_UINT2, 1},
                                          SCALAR("Absolute_STEC", "TECU"),
                                          SCALAR("Absolute_VTEC", "TECU"),
                                          SCALAR("Relative_STEC", "TECU"),
                                          SCALAR("Relative_STEC_RMS", "TECU"),
                                          SCALAR("Elevation_Angle", "deg"),
                                          SCALAR("L1", "m"),
                                          SCALAR("L2", "m"),
                                          SCALAR("P1", "m"),
                                          SCALAR("P2", "m"),
                                          SCALAR("S1", "-"),
                                          SCALAR("S2", "-"),
                                          {0}};
enum { LP_WIDTH = 15, TEC_WIDTH = 22 };

static toy_plasma plasma_at(const magnetic_day *model, int64_t unix_ms, double lat_deg,
                            double lon_deg, double radius_km) {
    double qd_lat_deg = 0, qd_lon_deg = 0, mlt_h = 0;
    int64_t unix_us = unix_ms * US_PER_MILLISECOND;
    magnetic_coordinates(model, &unix_us, &lat_deg, &lon_deg, &radius_km, 1, &qd_lat_deg,
                         &qd_lon_deg, &mlt_h);
    return toy_plasma_at(qd_lat_deg, qd_lon_deg, mlt_h, (double)unix_ms / 1e3);
}

static double hundredths(double value) { return round(value * 100) / 100; }

static void lp_row(char code, const magnetic_day *model, int64_t unix_ms, double *row) {
    double t = (double)unix_ms / 1e3;
    vec3 p = toy_swarm_position_km(code, t);
    double lat_deg = latitude_deg(p), lon_deg = longitude_deg(p);
    toy_plasma plasma = plasma_at(model, unix_ms, lat_deg, lon_deg, norm(p));
    int stream = 100 * code;
    double ne = plasma.density_cm3 * exp(0.9 * plasma.roughness * toy_turbulence(stream, t, 24) +
                                         0.002 * toy_noise(stream, unix_ms));
    double te =
        plasma.temperature_k * exp(0.6 * plasma.roughness * toy_turbulence(stream + 1, t, 9) +
                                   0.005 * toy_noise(stream + 1, unix_ms));
    bool sweep = unix_ms / 1000 % 128 == 0, spike = toy_noise(stream + 2, unix_ms) > 0.99;
    bool low_gain = toy_noise(stream + 3, unix_ms / 20000) > 0.98;
    double nominal = fabs(lat_deg) < 50 ? 20 : 21;
    double values[LP_WIDTH] = {(double)unix_ms + CDF_EPOCH_OF_1970_MS,
                               lat_deg,
                               lon_deg,
                               hundredths(norm(p) * 1e3),
                               ne,
                               spike ? 4 * te : te,
                               sweep ? 9 : 1,
                               nominal,
                               low_gain ? 30 : nominal + 2 * spike,
                               ne * (1 + 0.3 * toy_noise(stream + 4, unix_ms)),
                               0.1 * ne,
                               -0.15 * te,
                               hundredths(7640 + toy_noise(stream + 5, unix_ms)),
                               toy_noise(stream + 6, unix_ms) - 2,
                               90 + 60 * p.z / norm(p)};
    memcpy(row, values, sizeof values);
}

static size_t lp_rows(char code, const magnetic_day *model, double *rows) {
    size_t count = 0;
    for (int64_t half = 0; half < 2 * (int64_t)SECONDS; half++)
        if (half / 24 != 3000) /* ESA's days have one gap of 12 s */
            lp_row(code, model, model->day * MS_PER_DAY + half * 500 + 197 - half % 2,
                   rows + LP_WIDTH * count++);
    return count;
}

/* False if the link is lost. */
static bool tec_row(const magnetic_day *model, int64_t unix_ms, vec3 leo, vec3 gps, int prn,
                    double *row) {
    double leo_m[] = {leo.x * 1e3, leo.y * 1e3, leo.z * 1e3};
    double gps_m[] = {gps.x * 1e3, gps.y * 1e3, gps.z * 1e3}, t = (double)unix_ms / 1e3;
    look_batch look;
    look_at(leo_m, gps_m, 1, (look_settings){400, true}, &look);
    toy_plasma plasma = plasma_at(model, unix_ms, look.pierce_lat_geocentric_deg[0],
                                  look.pierce_lon_deg[0], look.pierce_radius_km[0]);
    if (toy_link_is_lost(prn, t, plasma.roughness))
        return false;
    double slant = 1 / (0.12 + 0.88 * direction_of(look.elevation_deg[0], 0).z);
    double vertical = (4 + 2e-5 * plasma.mean_density_cm3) *
                      exp(0.1 * plasma.roughness * toy_turbulence(prn, t, 40));
    double stec = slant * (vertical + 0.003 * toy_noise(prn, unix_ms)) + toy_slipped_tecu(prn, t);
    double range_m = norm(along(gps, -1, leo)) * 1e3, jitter = toy_noise(prn + 40, unix_ms);
    double values[TEC_WIDTH] = {(double)unix_ms + CDF_EPOCH_OF_1970_MS,
                                latitude_deg(leo),
                                longitude_deg(leo),
                                norm(leo) * 1e3,
                                gps_m[0],
                                gps_m[1],
                                gps_m[2],
                                leo_m[0],
                                leo_m[1],
                                leo_m[2],
                                prn,
                                stec,
                                stec / slant,
                                stec + 10 * toy_noise(prn, 0),
                                1.5 + toy_noise(prn, 1),
                                look.elevation_deg[0],
                                range_m - 0.162 * stec,
                                range_m - 0.267 * stec,
                                range_m + jitter,
                                range_m - jitter,
                                hundredths(45 - 3 * slant + jitter),
                                hundredths(40 - 4 * slant - jitter)};
    memcpy(row, values, sizeof values);
    return true;
}

static size_t tec_rows(char code, const magnetic_day *model, double *rows) {
    bool tracked[TOY_GPS_SATELLITES] = {false};
    size_t count = 0;
    int in_use = 0;
    for (int64_t second = 0; second < SECONDS; second++) {
        int64_t unix_ms = model->day * MS_PER_DAY + second * 1000;
        vec3 leo = toy_swarm_position_km(code, (double)unix_ms / 1e3);
        for (int n = 0; n < TOY_GPS_SATELLITES; n++) {
            if (!tracked[n] && (in_use == CHANNELS || second % 5))
                continue;
            vec3 gps = toy_gps_position_km(n, (double)unix_ms / 1e3);
            bool in_view = dot(unit(along(gps, -1, leo)), unit(leo)) > LOWEST_SINE;
            in_use += in_view - tracked[n];
            tracked[n] = in_view;
            if (in_view && tec_row(model, unix_ms, leo, gps, n + 1, rows + TEC_WIDTH * count))
                count++;
        }
    }
    return count;
}

static void pack(const cdf_field *v, const double *rows, size_t width, size_t count, void *out) {
    for (size_t i = 0; i < count; i++)
        if (v->type == CDF_UINT1)
            ((uint8_t *)out)[i] = (uint8_t)rows[i * width];
        else if (v->type == CDF_UINT2)
            ((uint16_t *)out)[i] = (uint16_t)rows[i * width];
        else
            memcpy((double *)out + i * v->width, rows + i * width, v->width * sizeof *rows);
}

const product *simulated_product(size_t index) {
    static const product *const PRODUCTS[] = {&SWARM_LP, &SWARM_TEC};
    return index < COUNT_OF(PRODUCTS) ? PRODUCTS[index] : NULL;
}

bool simulate_product(const product *kind, const satellite *of, const magnetic_day *model,
                      const char *folder, failure *why) {
    if (of->mission != &SWARM)
        return FAIL_USAGE(why, "only Swarm can be simulated, not %s", of->title);
    bool is_lp = kind == &SWARM_LP;
    size_t width = is_lp ? LP_WIDTH : TEC_WIDTH, most = (size_t)SECONDS * (is_lp ? 2 : CHANNELS);
    OWNED double *rows = allocate(most * width, sizeof *rows, why);
    OWNED double *packed = allocate(most * MOST_WIDTH, sizeof *packed, why);
    if (!rows || !packed)
        return false;
    size_t count = (is_lp ? lp_rows : tec_rows)(of->code, model, rows);

    char stem[STEM_LENGTH + 1];
    int64_t start_us = model->day * US_PER_DAY;
    format_product_stem(
        &(product_name){kind, of, false, start_us, start_us + US_PER_DAY, is_lp ? 701 : 502}, stem);
    SCOPED(cdf_writer) file = {0};
    if (!cdf_create(&file, path_format("%s/%s_SIMULATED.cdf", folder, stem).text, true, why))
        return false;
    cdf_add_text(&file, "TITLE", "SIMULATED by ionturb: these are not measurements");
    cdf_add_text(&file, "File_Name", stem);
    const double *first = rows;
    for (const cdf_field *v = is_lp ? LP_VARIABLES : TEC_VARIABLES; v->name; first += v++->width) {
        pack(v, first, width, count, packed);
        if (!cdf_add_variable(&file, v->name, v->type, v->width, count, packed, why))
            return false;
        cdf_add_text(&file, "UNITS", v->unit);
    }
    return cdf_finish(&file, why);
}
