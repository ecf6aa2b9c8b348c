/* What two GPS frequencies tell together. Phases are in cycles, codes (pseudoranges) in metres. */
#pragma once

#define GPS_F1_HZ 1575.42e6
#define GPS_F2_HZ 1227.60e6
#define LIGHT_M_PER_S 299792458.0

/* The ionosphere delays a code, and advances a phase, by 40.308 TEC / f^2 metres (IERS Conventions
 * 2010, chapter 9). So one metre between the frequencies is 9.51775 TECU. */
#define TECU_PER_M                                                                                 \
    (GPS_F1_HZ * GPS_F1_HZ * GPS_F2_HZ * GPS_F2_HZ /                                               \
     (GPS_F1_HZ * GPS_F1_HZ - GPS_F2_HZ * GPS_F2_HZ) / 40.308e16)

static inline double l1_range_m(double l1_cycles) {
    return l1_cycles * (LIGHT_M_PER_S / GPS_F1_HZ);
}

/* Precise, but off by an unknown amount that holds as long as the receiver keeps lock. */
static inline double phase_tec_tecu(double l1_cycles, double l2_cycles) {
    return TECU_PER_M * LIGHT_M_PER_S * (l1_cycles / GPS_F1_HZ - l2_cycles / GPS_F2_HZ);
}

/* Noisy, and off only by the biases of receiver and transmitter. */
static inline double code_tec_tecu(double code1_m, double code2_m) {
    return TECU_PER_M * (code2_m - code1_m);
}

/* The wide-lane phase less the narrow-lane code (Melbourne 1985; Wübbena 1985):
 *   L1 - L2 - (f1 - f2) / c * (f1 P1 + f2 P2) / (f1 + f2).
 * Range, clocks and ionosphere cancel. What is left is noise and the whole cycles of L1 less those
 * of L2, so it moves at a slip and not in turbulence. */
static inline double wide_lane_cycles(double l1_cycles, double l2_cycles, double code1_m,
                                      double code2_m) {
    double narrow_lane_m = (GPS_F1_HZ * code1_m + GPS_F2_HZ * code2_m) / (GPS_F1_HZ + GPS_F2_HZ);
    return l1_cycles - l2_cycles - narrow_lane_m * ((GPS_F1_HZ - GPS_F2_HZ) / LIGHT_M_PER_S);
}

/* Some receivers reset their clock by whole milliseconds, in the codes or in the phases alone. */
#define WIDE_LANE_CYCLES_PER_MILLISECOND ((GPS_F1_HZ - GPS_F2_HZ) / 1e3)
