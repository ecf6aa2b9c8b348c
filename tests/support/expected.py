"""The method, worked out the slow and obvious way."""

import numpy as np
import pandas as pd
import pyproj


def windowed(time_ms, values, step_ms, window_s):
    """Columns rate, index, mean_rate, mean_value and count."""
    j = int(window_s * 1000 // (2 * step_ms))
    rate = np.full(len(values), np.nan)
    for k in range(len(values) - 1):
        if abs(time_ms[k + 1] - time_ms[k] - step_ms) <= step_ms / 10:
            rate[k] = (values[k + 1] - values[k]) / (step_ms / 1000)
    found = []
    for k, now in enumerate(time_ms):
        inside = np.abs(time_ms - now) < (j + 0.5) * step_ms
        rates = rate[inside & ~np.isnan(rate)]
        enough = len(rates) > j
        spread = (
            [rates.std(ddof=1), rates.mean(), np.nanmean(values[inside])]
            if enough
            else [np.nan] * 3
        )
        found.append([rate[k], *spread, len(rates)])
    return pd.DataFrame(found, columns=["rate", "spread", "mean_rate", "mean_value", "n"])


def look_angles(leo_m, gps_m):
    """Azimuth and elevation from PROJ's topocentric frame."""
    angles = []
    for (x, y, z), gps in zip(leo_m, gps_m):
        frame = f"+proj=topocentric +ellps=WGS84 +X_0={x} +Y_0={y} +Z_0={z}"
        east, north, up = pyproj.Transformer.from_pipeline(frame).transform(*gps)
        angles.append([np.arctan2(east, north), np.arctan2(up, np.hypot(east, north))])
    return np.degrees(angles).T


def pierce_points_m(leo_m, gps_m, shell_km):
    """By bisection along the line of sight."""
    shell_m = np.linalg.norm(leo_m, axis=1) + shell_km * 1e3
    share = np.zeros(len(leo_m))
    for halving in range(1, 50):
        trial = share + 0.5**halving
        inside = np.linalg.norm(leo_m + trial[:, None] * (gps_m - leo_m), axis=1) < shell_m
        share = np.where(inside, trial, share)
    return leo_m + share[:, None] * (gps_m - leo_m)


def gradient(values, lat_deg, lon_deg, radius_km):
    arcs = pyproj.Geod(a=1, b=1).inv(lon_deg[:-1], lat_deg[:-1], lon_deg[1:], lat_deg[1:])[2]
    return np.append(np.diff(values) / (arcs * radius_km[:-1]), np.nan)


def unit_vectors(lat_deg, lon_deg):
    lat, lon = np.radians(lat_deg), np.radians(lon_deg)
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], -1)


def degrees_apart(first, second):
    """Between two (latitude, longitude) pairs."""
    return np.degrees(np.linalg.norm(unit_vectors(*first) - unit_vectors(*second), axis=-1))


def binned(values, lat_deg, across, width, threshold=0):
    """Statistics by (lower latitude, lower edge across)."""
    frame = pd.DataFrame(
        {"v": values, "lat": lat_deg // 2 * 2, "across": across // width * width}
    ).dropna()
    frame["above"] = frame.v > threshold
    groups = frame.groupby(["lat", "across"])
    return pd.DataFrame(
        {
            "count": groups.v.count(),
            "median": groups.v.median(),
            "mean": groups.v.mean(),
            "p25": groups.v.quantile(0.25),
            "p75": groups.v.quantile(0.75),
            "share_above": groups.above.mean(),
        }
    )


def samples_of(day, quantity):
    """A quantity's values with their places and times, from a day of the Python package."""
    table = day.tec if quantity in ("ROTI", "TEC") else day.lp
    end = "_IPP" if quantity in ("ROTI", "TEC") else ""
    names = {"v": quantity.replace("TEC", "Abs_STEC"), "lat": "LatGeo" + end, "lon": "LonGeo" + end}
    names |= {
        "qd_lat": "LatMag_QD" + end,
        "mlt": "MLT" + end,
        "ut": "hourUT",
        "month": "month",
        "day": "day",
    }
    return pd.DataFrame({key: table[name].values for key, name in names.items()})


QUANTITIES = "RODI", "ROTEI", "ROTI", "Ne", "Te", "TEC"
