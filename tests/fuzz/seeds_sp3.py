import numpy as np

from support import gnss_files as sim


def seeds():
    orbits, times = sim.gps_orbits([3]) | {"L47": sim.low_km}, np.arange(12) * 60.0
    cases = [("a", "GPS", False), ("d", "UTC", True)]
    return [sim.sp3_text(orbits, times, *case).encode() for case in cases]
