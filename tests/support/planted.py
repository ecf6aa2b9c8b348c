"""SIMULATED passes with features of known time and size. Times are seconds from a pass's centre."""

import numpy as np

from support import swarm_files

DEGREES_PER_S = 0.064
KM_PER_S = np.radians(DEGREES_PER_S) * swarm_files.RADIUS_M / 1e3
MAGNETIC_POLE = (84.0, -83.0)
QUIET_CM3 = 2e5


def lp_pass(centre, through, density, half_s=400, step_ms=500):
    """Northwards along a meridian, and on over the pole. `density` maps seconds to cm^-3."""
    offset_ms = np.arange(-1000 * half_s, 1000 * half_s, step_ms)
    seconds = offset_ms / 1e3
    angle = np.radians(through[0] + DEGREES_PER_S * seconds)
    flat = np.cos(angle) * np.exp(1j * np.radians(through[1]))
    xyz_m = swarm_files.RADIUS_M * np.column_stack([flat.real, flat.imag, np.sin(angle)])
    count = len(seconds)
    return {
        "Timestamp": swarm_files.ms(centre) + offset_ms,
        **swarm_files.place(xyz_m),
        "N_ion": np.broadcast_to(density(seconds), count).astype(float),
        "T_elec": np.full(count, 2000.0),
        "Flags_LP": np.full(count, 1, "u1"),
        "Flags_N_ion": np.full(count, 20, "u1"),
        "Flags_T_elec": np.full(count, 20, "u1"),
    }


def polar_pass(centre, density, **more):
    return lp_pass(centre, MAGNETIC_POLE, density, **more)


def equatorial_pass(centre, density, local_time_h=21, **more):
    """Between 12:00 and 00:00 UT, the default local time falls where the two equators are close."""
    ut_h = swarm_files.ms(centre) % 86_400_000 / 3.6e6
    return lp_pass(centre, (0.0, 15 * (local_time_h - ut_h)), density, **more)


def boxes(*spans, level=QUIET_CM3):
    """A flat density, times `factor` from `first` to `last` for each (first, last, factor)."""

    def density(seconds):
        values = np.full(len(seconds), level)
        for first, last, factor in spans:
            values[(seconds >= first) & (seconds <= last)] *= factor
        return values

    return density


def save_by_day(folder, columns, **naming):
    days = columns["Timestamp"] // 86_400_000
    for day in np.unique(days):
        swarm_files.save(folder, swarm_files.rows(columns, days == day), **naming)


def links(centre, elevations_deg, half_s=100, step_s=1):
    """A receiver that stands over the equator, and links that keep their {PRN: elevation}."""
    epochs = swarm_files.ms(centre) + 1000 * np.arange(-half_s, half_s, step_s)
    columns = swarm_files.tec(prns=tuple(elevations_deg), epochs=epochs)
    elevation_deg = np.array([elevations_deg[prn] for prn in columns["PRN"]], float)
    up, east = np.sin(np.radians(elevation_deg)), np.cos(np.radians(elevation_deg))
    receiver_m = np.tile([swarm_files.RADIUS_M, 0.0, 0.0], (len(up), 1))
    return columns | {
        **swarm_files.place(receiver_m),
        "LEO_Position": receiver_m,
        "GPS_Position": receiver_m + 2.1e7 * np.column_stack([up, east, 0 * up]),
        "Elevation_Angle": elevation_deg,
    }


def seconds_from(centre, columns):
    return (columns["Timestamp"] - swarm_files.ms(centre)) / 1e3


def with_breaks(centre, columns, *breaks):
    """Without the samples strictly between `before` and `after`, for each (PRN, before, after)."""
    seconds, kept = seconds_from(centre, columns), np.full(len(columns["PRN"]), True)
    for prn, before, after in breaks:
        kept &= ~((columns["PRN"] == prn) & (seconds > before) & (seconds < after))
    return swarm_files.rows(columns, kept)
