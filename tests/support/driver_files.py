"""Made-up drivers in the layouts of OMNI2, Kyoto's Dst and GFZ's Kp file."""

from datetime import date, datetime, timedelta

from .swarm_files import kp_text

__all__ = ["dst_text", "kp_text", "omni_days", "omni_text"]

# Field (from 1), Fortran width and decimals, fill value.
OMNI_FIELDS = {
    "By": (16, "6.1f", 999.9),
    "Bz": (17, "6.1f", 999.9),
    "speed": (25, "#6.0f", 9999),
    "Kp": (39, "3.0f", 99),
    "Dst": (41, "6.0f", 99999),
    "AE": (42, "5.0f", 9999),
}


def omni_text(hours, extended=False):
    """`hours` maps "2015-03-17T22" to values by name; a name left out gets its fill value.

    Every other field holds its own number, so that reading the wrong one shows.
    """
    lines = []
    for hour, values in hours.items():
        t = datetime.fromisoformat(hour)
        fields = [f"{t.year:4}", f"{t.timetuple().tm_yday:4}", f"{t.hour:3}"]
        fields += [f"{number:6.1f}" for number in range(4, 58 if extended else 56)]
        for name, (number, layout, fill) in OMNI_FIELDS.items():
            scale = 10 if name == "Kp" else 1
            fields[number - 1] = format(values[name] * scale if name in values else fill, layout)
        lines.append("".join(fields) + "\n")
    return "".join(lines)


def omni_days(first_day, count, values_at):
    """Whole days. `values_at` takes the number of the hour, from 0, and gives its values."""
    start = datetime.fromisoformat(first_day)
    return omni_text(
        {(start + timedelta(hours=n)).isoformat(): values_at(n) for n in range(24 * count)}
    )


def dst_text(days, base_nt=0):
    """`days` maps "2015-03-17" to 24 values, with None for a missing one."""
    lines = []
    for day, values in days.items():
        d = date.fromisoformat(day)
        hours = "".join(f"{9999 if v is None else v - base_nt:4}" for v in values)
        lines.append(f"DST{d:%y%m}*{d:%d}RRX0{d.year // 100}{base_nt // 100:4}{hours}9999\n")
    return "".join(lines)
