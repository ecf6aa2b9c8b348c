import numpy as np

from support import gnss_files as sim


def seeds():
    rows = sim.observe(np.arange(12.0), code_noise_m=0.3)
    rows = rows[rows.prn.isin(rows.prn.unique()[:2])]
    rows.loc[rows.t > 5, "L2"] += 1
    scaled = {
        2: sim.labelled("     1     1    L1", "OBS SCALE FACTOR"),
        3: sim.labelled("G    1   1 L1C", "SYS / SCALE FACTOR"),
    }
    events = {2: (3, sim.labelled("SPACEBORNE", "MARKER TYPE"))}
    files = [
        sim.Rinex(rows, v, glonass=True, more_header=scaled[v], events=events, flags={9: 1})
        for v in (2, 3)
    ]
    return [text.encode() for file in files for text in (file.text(), file.compact())]
