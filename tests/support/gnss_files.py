"""A simulated GPS receiver, and its RINEX and SP3 files. Orbits are circles; all is closed form."""

from dataclasses import dataclass, field
from pathlib import Path

import hatanaka
import numpy as np
import pandas as pd

F1, F2, LIGHT = 1575.42e6, 1227.60e6, 299_792_458.0
GPS_AHEAD_S = 16  # of UTC, from 2012-07 to 2015-06
ORIGIN = pd.Timestamp("2015-03-17")  # times are seconds from here, on the GPS clock
PRNS = range(1, 25)
GROUND_KM = np.array([3900.0, 400.0, 5015.0])
TYPES = {2: ["L1", "L2", "C1", "P1", "P2", "S1"], 3: ["C1C", "L1C", "S1C", "C1W", "C2W", "L2W"]}


def circle_km(seconds, radius_km, inclination_deg, node_deg, phase_deg):
    seconds = np.asarray(seconds, float)
    along = np.radians(phase_deg) + seconds * np.sqrt(398600.4418 / radius_km**3)
    node, tilt = np.radians(node_deg) - 7.2921151e-5 * seconds, np.radians(inclination_deg)
    x, y = np.cos(along), np.sin(along) * np.cos(tilt)
    turned = x * np.cos(node) - y * np.sin(node), x * np.sin(node) + y * np.cos(node)
    return radius_km * np.stack([*turned, np.sin(along) * np.sin(tilt)], axis=-1)


def gps_km(prn, seconds):
    return circle_km(seconds, 26560, 55, 60 * (prn % 6), 90 * (prn // 6) + 15 * (prn % 6))


def low_km(seconds, lead_deg=0):
    return circle_km(seconds, 6850, 88, 20, 30 + lead_deg)


def ground_km(seconds):
    return np.broadcast_to(GROUND_KM, (*np.shape(seconds), 3))


def true_tec(prn, seconds):
    return 20 + prn + 3 * np.sin(seconds / 97 + prn)


def observe(seconds, place=low_km, code_noise_m=0.0, tec=true_tec):
    """A row for each link above 5 degrees: t, prn, L1, L2, P1, P2, and lock1 and lock2 digits."""
    seconds, noise, links = np.asarray(seconds, float), np.random.default_rng(13), []
    here = place(seconds)
    for prn in PRNS:
        sight = gps_km(prn, seconds) - here
        range_km = np.linalg.norm(sight, axis=1)
        sine = (sight * here).sum(1) / range_km / np.linalg.norm(here, axis=1)
        range_m = 1e3 * range_km + 40 * seconds  # the receiver's clock drifts
        link = {"t": seconds, "prn": prn, "lock1": 0, "lock2": 0}
        for band, f in (("1", F1), ("2", F2)):
            delay_m = 40.308e16 * tec(prn, seconds) / f**2
            link["L" + band] = (range_m - delay_m) * f / LIGHT + 1000 * prn * int(band)
            link["P" + band] = range_m + delay_m + noise.normal(0, code_noise_m, len(seconds))
        links.append(pd.DataFrame(link)[sine > np.sin(np.radians(5))])
    return pd.concat(links).sort_values(["t", "prn"], ignore_index=True)


def clock_text(seconds, version=3):
    time = ORIGIN + pd.Timedelta(round(seconds * 1e6), "us")
    year = f"{time.year % 100:02}" if version == 2 else time.year
    second = time.second + time.microsecond / 1e6
    return f"{year} {time.month:2} {time.day:2} {time.hour:2} {time.minute:2}{second:11.7f}"


def labelled(text, label):
    return f"{text:60}{label}\n"


def value_of(row, kind):
    """Signal strengths are made up, and the civil code has a bias of its own."""
    if kind[0] == "S":
        return 45.25
    if kind[0] == "L":
        return getattr(row, kind[:2])
    return getattr(row, "P" + kind[1]) + (0 if kind[0] == "P" or kind[2:] in ("W", "P") else 1.5)


@dataclass
class Rinex:
    rows: pd.DataFrame
    version: int = 3
    marker: str = "SIMSAT 1"
    position_km: tuple = (0, 0, 0)
    types: list | None = None
    more_header: str = ""
    time_system: str = "GPS"
    glonass: bool = False  # adds a record of R05 to each epoch
    flags: dict = field(default_factory=dict)  # time: the epoch's flag
    events: dict = field(default_factory=dict)  # time: (flag, lines) that come before that epoch
    new_types: dict = field(default_factory=dict)  # time: the types from that epoch on

    def type_lines(self, types):
        if self.version == 2:
            parts = ["".join(f"{t:>6}" for t in types[i : i + 9]) for i in range(0, len(types), 9)]
            starts, label = [f"{len(types):6}", *[" " * 6] * 9], "# / TYPES OF OBSERV"
        else:
            parts = [" " + " ".join(types[i : i + 13]) for i in range(0, len(types), 13)]
            starts, label = [f"G{len(types):5}", *[" " * 6] * 9], "SYS / # / OBS TYPES"
        return "".join(labelled(a + b, label) for a, b in zip(starts, parts, strict=False))

    def header(self, types):
        number = {2: 2.11, 3: 3.04, 4: 4.01}[self.version]
        first = "".join(f"{word:>6}" for word in clock_text(self.rows.t.min()).split()[:5])
        text = labelled(f"{number:9.2f}{'':11}{'OBSERVATION DATA':20}M", "RINEX VERSION / TYPE")
        text += labelled("SIMULATED", "COMMENT") + labelled(self.marker, "MARKER NAME")
        text += labelled(
            "".join(f"{1e3 * x:14.4f}" for x in self.position_km), "APPROX POSITION XYZ"
        )
        text += self.type_lines(types)
        if self.glonass and self.version > 2:
            text += labelled("R    2 C1C L1C", "SYS / # / OBS TYPES")
        text += labelled(
            f"{first}{self.rows.t.min() % 60:13.7f}     {self.time_system}", "TIME OF FIRST OBS"
        )
        return text + self.more_header + labelled("", "END OF HEADER")

    def record(self, name, row, types):
        fields = []
        for kind in types:
            value = value_of(row, kind)
            lock = getattr(row, "lock" + kind[1]) if kind[0] == "L" else 0
            fields.append(" " * 16 if np.isnan(value) else f"{value:14.3f}{lock or ' '}7")
        if self.version > 2:
            return (name + "".join(fields)).rstrip() + "\n"
        return "".join("".join(fields[i : i + 5]).rstrip() + "\n" for i in range(0, len(fields), 5))

    def event(self, flag, lines):
        start = " " * 28 if self.version == 2 else ">" + " " * 30
        return f"{start}{flag}{lines.count(chr(10)):3}\n{lines}"

    def epoch(self, t, rows, types):
        records = {f"G{row.prn:02}": self.record(f"G{row.prn:02}", row, types) for row in rows}
        if self.glonass:
            records["R05"] = self.record(
                "R05", rows[0], types if self.version == 2 else ["C1C", "L1C"]
            )
        line = f"{clock_text(t, self.version)}  {self.flags.get(t, 0)}{len(records):3}"
        if self.version > 2:
            return f"> {line}\n" + "".join(records.values())
        names = "".join(records)
        parts = [names[i : i + 36] for i in range(0, len(names), 36)]
        return f" {line}" + ("\n" + " " * 32).join(parts) + "\n" + "".join(records.values())

    def text(self):
        types = self.types or TYPES[min(self.version, 3)]
        parts, epochs = [self.header(types)], {}
        for row in self.rows.itertuples():
            epochs.setdefault(row.t, []).append(row)
        for t, rows in epochs.items():
            if t in self.events:
                parts.append(self.event(*self.events[t]))
            if t in self.new_types:
                types = self.new_types[t]
                parts.append(self.event(4, self.type_lines(types)))
            parts.append(self.epoch(t, rows, types))
        return "".join(parts)

    def compact(self):
        """By Hatanaka's own program."""
        return hatanaka.rnx2crx(self.text())

    def save(self, path):
        return save(path, self.text())


def sp3_text(orbits, seconds, version="c", time_system="GPS", velocities=False):
    """`orbits` maps a name such as G07 or L47 to its function of time."""
    step = seconds[1] - seconds[0]
    names = [f"{int(name[1:]):3}" if version == "a" else name for name in orbits]
    listed = [*names, *["  0"] * (85 - len(names))]
    kind = "V" if velocities else "P"
    lines = [
        f"#{version}{kind}{clock_text(seconds[0])}0 {len(seconds):7} ORBIT IGS08 FIT  SIM",
        f"## 1836 {172800 + seconds[0]:15.8f} {step:14.8f} 57098 0.0000000000000",
        *(
            f"+  {len(names) if i == 0 else '':3}   " + "".join(listed[i : i + 17])
            for i in range(0, 85, 17)
        ),
        *["++       " + "  0" * 17] * 5,
        f"%c M  cc {'ccc' if version in 'ab' else time_system} ccc cccc cccc cccc cccc ccccc",
        "%c cc cc ccc ccc cccc cccc cccc cccc ccccc",
        *["%f  0.0000000  0.000000000", "%i    0    0    0    0"] * 2,
        *["/* SIMULATED"] * 4,
    ]
    positions = [orbit(seconds) for orbit in orbits.values()]
    for i, t in enumerate(seconds):
        lines.append(f"*  {clock_text(t)}0")
        for name, xyz in zip(names, positions, strict=True):
            lines.append(f"P{name}" + "".join(f"{x:14.6f}" for x in (*xyz[i], 999999.999999)))
            if velocities:
                lines.append(f"V{name}" + f"{1234.5:14.6f}" * 4)
    return "\n".join([*lines, "EOF", ""])


def gps_orbits(prns=PRNS):
    return {f"G{prn:02}": lambda seconds, prn=prn: gps_km(prn, seconds) for prn in prns}


def save(path, text):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def save_orbits(folder, first_s, last_s, low=True):
    """GPS orbits every 15 minutes and the low one every 30 s, well beyond those times."""
    gps_times = np.arange(first_s // 900 - 5, last_s // 900 + 7) * 900.0
    save(Path(folder) / "gps.sp3", sp3_text(gps_orbits(), gps_times))
    if low:
        low_times = np.arange(first_s // 30 - 5, last_s // 30 + 7) * 30.0
        save(Path(folder) / "low.sp3", sp3_text({"L47": low_km}, low_times))
