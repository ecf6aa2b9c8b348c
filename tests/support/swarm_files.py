"""Small SIMULATED Swarm files, written by cdflib. `Timestamp` holds Unix milliseconds here."""

import zipfile
from pathlib import Path

import numpy as np
from cdflib.cdfwrite import CDF

EPOCH_OF_1970_MS = 62_167_219_200_000
RADIUS_M = 6_831_000.0
OLD_NAMES = {"N_ion": "Ne", "T_elec": "Te", "Flags_N_ion": "Flags_Ne", "Flags_T_elec": "Flags_Te"}
CDF_TYPES = {"u1": 11, "u2": 12, "i4": 4, "f8": 45, "f4": 44}


def ms(text):
    return int(np.datetime64(text, "ms").astype(np.int64))


def orbit_m(unix_ms, radius_m=RADIUS_M, period_s=5620.0, tilt_deg=87.4, node_deg=20.0, phase=0.9):
    """Earth-fixed positions on a circle. Every day starts at the same place."""
    t = unix_ms % 86_400_000 / 1e3
    angle, tilt = phase + 2 * np.pi * t / period_s, np.radians(tilt_deg)
    flat = (np.cos(angle) + 1j * np.sin(angle) * np.cos(tilt)) * np.exp(
        1j * np.radians(node_deg - t / 240)
    )
    return radius_m * np.column_stack([flat.real, flat.imag, np.sin(angle) * np.sin(tilt)])


def place(xyz_m):
    x, y, z = xyz_m.T
    return {
        "Latitude": np.degrees(np.arctan2(z, np.hypot(x, y))),
        "Longitude": np.degrees(np.arctan2(y, x)),
        "Radius": np.sqrt(x * x + y * y + z * z),
    }


def lp(start="2015-03-17T00:00", seconds=120, baseline=7, seed=1):
    """At 2 Hz with ESA's uneven steps, and with good flags throughout."""
    rng, halves = np.random.default_rng(seed), np.arange(2 * seconds)
    time = ms(start) + 197 + 500 * halves - halves % 2
    wander = np.cumsum(rng.normal(size=(2, len(time))), axis=1)
    columns = {
        "Timestamp": time,
        **place(orbit_m(time)),
        "N_ion": 2e5 * np.exp(0.01 * wander[0]),
        "T_elec": 2000 * np.exp(0.004 * wander[1]),
        "Flags_LP": np.full(len(time), 1, "u1"),
        "Flags_N_ion": np.full(len(time), 20, "u1"),
        "Flags_T_elec": np.full(len(time), 20, "u1"),
    }
    return columns if baseline == 7 else {OLD_NAMES.get(k, k): v for k, v in columns.items()}


def tec(start="2015-03-17T00:00", seconds=120, step_s=1, prns=(3, 17), seed=2, epochs=None):
    """The GPS satellites keep pace with Swarm, so that they stay in view."""
    rng = np.random.default_rng(seed)
    if epochs is None:
        epochs = ms(start) + 1000 * np.arange(0, seconds, step_s)
    time, prn = np.repeat(epochs, len(prns)), np.tile(prns, len(epochs))
    leo = orbit_m(time)
    gps = orbit_m(time, 26_560e3, tilt_deg=70 + prn, phase=0.9 + 0.5 * np.cos(prn))
    stec = 25 + np.cumsum(rng.normal(0, 0.03, (len(epochs), len(prns))), axis=0).ravel()
    sight = gps - leo
    sine = (sight * leo).sum(1) / np.linalg.norm(sight, axis=1) / RADIUS_M
    return {
        "Timestamp": time,
        **place(leo),
        "GPS_Position": gps,
        "LEO_Position": leo,
        "PRN": prn.astype("u2"),
        "Absolute_STEC": stec,
        "Absolute_VTEC": stec * (0.2 + 0.8 * sine),
        "Elevation_Angle": np.degrees(np.arcsin(sine)),
        "Relative_STEC": stec - 9 + rng.normal(0, 0.01, len(time)),
        "Relative_STEC_RMS": np.full(len(time), 1.5),
    }


def rows(columns, chosen):
    return {name: values[chosen] for name, values in columns.items()}


def without(columns, *names):
    return {name: values for name, values in columns.items() if name not in names}


def joined(*parts):
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def stem(columns, satellite="A", version=None, kind="OPER", span=None):
    is_tec = "PRN" in columns
    version = version or ("0502" if is_tec else "0701" if "N_ion" in columns else "0602")
    ends = span or (columns["Timestamp"].min(), columns["Timestamp"].max())
    first, last = (np.datetime64(int(t), "ms").item().strftime("%Y%m%dT%H%M%S") for t in ends)
    product = f"TEC{satellite}TMS_2F" if is_tec else f"EFI{satellite}_LP_1B"
    return f"SW_{kind}_{product}_{first}_{last}_{version}"


def write_cdf(path, columns, time=None, attributes=None, fill=None):
    """`time` is (CDF type, values) where CDF_EPOCH will not do."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name("being-written.cdf")  # cdflib insists on the ending
    cdf = CDF(scratch, {"Majority": "row_major", "Encoding": 1, "Compressed": 0}, delete=True)
    cdf.write_globalattrs(attributes or {"TITLE": {0: "SIMULATED test data"}})
    for name, values in columns.items():
        if name == "Timestamp":
            kind, values = time or (31, values + float(EPOCH_OF_1970_MS))
        elif name == "Spacecraft":
            kind, values = 51, list(values)
        else:
            kind = CDF_TYPES[values.dtype.str[1:]]
        shape = list(np.shape(values)[1:])
        spec = {"Variable": name, "Data_Type": kind, "Num_Elements": 1, "Rec_Vary": True}
        about = {"FILLVAL": [fill[name], "CDF_DOUBLE"]} if name in (fill or {}) else {"UNITS": "-"}
        cdf.write_var(spec | {"Dim_Sizes": shape, "Compress": 1}, about, values)
    cdf.close()
    return scratch.rename(path)


def save(folder, columns, zipped=False, **naming):
    """Under ESA's name, bare or packed as ESA packs it."""
    name, is_lp = stem(columns, **naming), "PRN" not in columns
    path = write_cdf(Path(folder) / (name + ("_MDR_EFI_LP.cdf" if is_lp else ".cdf")), columns)
    if not zipped:
        return path
    packed = path.with_name(name + (".CDF.ZIP" if is_lp else ".ZIP"))
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name + ".HDR", "<Earth_Explorer_Header/>")
        archive.write(path, path.name)
    path.unlink()
    return packed


def save_day(folder, day="2015-03-17", seconds=120, seed=1, **naming):
    start = f"{day}T00:00"
    return [
        save(folder, lp(start, seconds, seed=seed), **naming),
        save(folder, tec(start, seconds, seed=seed), **naming),
    ]


def vires_rows(columns, satellite="A"):
    """A VirES export as rows of text, header first."""

    def spell(name, value):
        if name == "Timestamp":
            return np.datetime64(int(value), "ms").item().isoformat() + "Z"
        return "{" + ";".join(f"{v:.9g}" for v in value) + "}" if np.ndim(value) else f"{value:.9g}"

    body = [[satellite, *map(spell, columns, record)] for record in zip(*columns.values())]
    return [["Spacecraft", *columns], *body]


def csv_text(table, separator=",", line_end="\r\n"):
    return "".join(separator.join(row) + line_end for row in table)


def kp_text(days):
    """GFZ's form, from {"2015-03-17": (eight Kp values, F10.7)}."""
    lines = ["# SIMULATED activity, in the form of GFZ's file"]
    for day, (kp, f107) in days.items():
        values = [*day.split("-"), 0, 0.5, 2477, 1, *(f"{k:.3f}" for k in kp), *[5] * 9, 40]
        lines.append(" ".join(map(str, [*values, f107, f107, 2])))
    return "\n".join(lines) + "\n"
