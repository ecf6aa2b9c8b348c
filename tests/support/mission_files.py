"""SIMULATED files of other missions, in the layouts that their documents give."""

from pathlib import Path

import numpy as np
import pyproj
from cdflib.cdfwrite import CDF
from scipy.io import netcdf_file

from support import swarm_files


def track(start, count, step_ms, seed=3):
    """Times, geodetic places with longitudes from 0 to 360, and density in cm^-3."""
    time = swarm_files.ms(start) + step_ms * np.arange(count)
    x, y, z = swarm_files.orbit_m(time, node_deg=200).T
    lon, lat, height_m = pyproj.Transformer.from_crs(4978, 4979, always_xy=True).transform(x, y, z)
    density = 2e5 * np.exp(0.01 * np.cumsum(np.random.default_rng(seed).normal(size=count)))
    return time, lat, lon % 360, height_m / 1e3, density


def geocentric(time):
    return swarm_files.place(swarm_files.orbit_m(time, node_deg=200))


def write_istp(path, unix_ms, variables, attributes=None, time_name="Epoch"):
    """A variable is its values, or (values, attributes)."""
    Path(path).parent.mkdir(exist_ok=True)
    cdf = CDF("being-written.cdf", delete=True)
    about = {"TITLE": "SIMULATED"} | (attributes or {})
    cdf.write_globalattrs({name: {0: text} for name, text in about.items()})
    for name, given in {
        time_name: unix_ms + float(swarm_files.EPOCH_OF_1970_MS),
        **variables,
    }.items():
        values, about = given if isinstance(given, tuple) else (given, {})
        kind = 31 if name == time_name else swarm_files.CDF_TYPES[values.dtype.str[1:]]
        spec = {"Variable": name, "Data_Type": kind, "Num_Elements": 1, "Rec_Vary": True}
        cdf.write_var(spec | {"Dim_Sizes": list(values.shape[1:])}, about or None, values)
    cdf.close()
    return Path("being-written.cdf").rename(path)


def champ_text(unix_ms, density, temperature):
    lines = ["# CH-ME-2-PLPT, SIMULATED", "#  GPS  date  time  radius latitude longitude  Ne  Te"]
    for t, lat, lon, radius_m, ne, te in zip(
        unix_ms, *geocentric(unix_ms).values(), density, temperature
    ):
        clock = np.datetime64(int(t), "ms").item().strftime("%Y %m %d %H %M %S.%f")
        lines.append(f"0 {clock} {radius_m / 1e3:.5f} {lat:9.5f} {lon:10.5f} {ne:.9e} {te:.2f}")
    return "\n".join(lines) + "\n"


def cosmic_arc(columns, gps_seconds, system="G", **attributes):
    """The bytes of a podTc2 file, from one link of swarm_files.tec."""
    with netcdf_file("arc.nc", "w") as file:
        file.createDimension("time", len(gps_seconds))
        variables = {"time": gps_seconds - gps_seconds[0], "TEC": columns["Absolute_STEC"]}
        for end in "GPS", "LEO":
            variables |= dict(
                zip((f"{axis}_{end}" for axis in "xyz"), columns[f"{end}_Position"].T / 1e3)
            )
        for name, values in variables.items():
            file.createVariable(name, "d", ["time"])[:] = values
        file.variables["time"].add_offset = np.float64(gps_seconds[0])
        file.variables["time"].units = "s"
        for name, value in (
            {"prn_id": int(columns["PRN"][0]), "conid": system} | attributes
        ).items():
            setattr(file, name, value)
    data = Path("arc.nc").read_bytes()
    Path("arc.nc").unlink()
    return data
