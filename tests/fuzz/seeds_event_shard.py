"""Two days whose edges meet at midnight, as lines of a shard of events."""

import json

DAY, US = 16511, 1_000_000
MIDNIGHT_US = (DAY + 1) * 86_400 * US
SETTINGS = {
    **dict.fromkeys(["background_window_s", "foreground_window_s", "rms_window_s"], 2),
    **dict.fromkeys(["patch_latitude_deg", "patch_ratio", "patch_length_km"], 1),
    **dict.fromkeys(["patch_joining_s", "bubble_joining_s", "bubble_envelope_s"], 2),
    **dict.fromkeys(["bubble_latitude_deg", "gap_longest_s", "background_percentile"], 35),
    **dict.fromkeys(["bubble_rms_cm3", "bubble_depth", "gap_steps", "gap_margin_deg"], 1),
    "bubble_local_time_h": [18, 6],
    "around_event_s": 3,
}


def day_line(day, side, seconds):
    times = [MIDNIGHT_US + second * US for second in seconds]
    step = {"step_us": US, "uneven": False}
    gap = {"kind": "gap", **dict.fromkeys(["start", "end", "peak"], times[1]), "system": 0}
    gap |= {"number": 3, "elevation_start": 40, "lat": 1, "lon": 2}
    edge = {
        "step": step,
        "rows": [[time, 1e5 * (1 + i % 3), 10 + i, 0, 7e6, 10, 23] for i, time in enumerate(times)],
        "seconds_from": times[0],
        "seconds": [[1, None, 2]],
        "links": [{"at": gap, "step": step, "cut_deg": 20}],
    }
    observed = [{"kind": "gap", "north_s": 1, "south_s": 0, "links_s": None}]
    about = {"satellite": "A", "title": "Swarm A", "day": day, "inputs": 0}
    return about | {"events": [gap], "observed": observed, side: edge}


def seeds():
    ledger = {"settings": SETTINGS, "missed": {}, "notices": {}, "written": {}}
    lines = [
        {"format": "ionturb events", "format_version": 1, "ledger": ledger},
        day_line(DAY, "closing", range(-3, 0)),
        day_line(DAY + 1, "opening", range(3)),
    ]
    return ["".join(json.dumps(line) + "\n" for line in lines[:count]).encode() for count in (1, 3)]
