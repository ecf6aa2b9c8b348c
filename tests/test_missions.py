"""Products that are known by their content, in simulated files of their documented layouts."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from support import expected, outputs, saved_files, swarm_files
from support.command import ROOT
from support.mission_files import champ_text, cosmic_arc, geocentric, track, write_istp
from support.outputs import assert_close
from support.swarm_files import lp, rows, tec, without, write_cdf

SPAN = "20150317T000000_20150317T235959_0101"


def table_of(day_folder, product):
    (path,) = Path(day_folder).glob(f"Output/data/{product}/*.txt")
    return outputs.text_table(path)


def assert_track(table, time, density, step_ms, window_s):
    assert_close(table.Ne, density, 0.006)
    assert_close(table.RODI, expected.windowed(time, density, step_ms, window_s).spread, 0.006)
    for column, wanted in zip(["LatGeo", "LonGeo", "Radius"], geocentric(time).values()):
        assert_close(table[column], wanted, 0.02 if column == "Radius" else 1.1e-5)


def test_swarms_other_products_beside_its_usual_one(ionturb):
    swarm_files.save("in", lp())
    slow = rows(lp(seed=5), slice(0, None, 2))
    write_cdf(f"in/SW_OPER_EFIALPI_1B_{SPAN}_MDR_EFILPI.cdf", slow)
    time, lat, lon, height, density = track("2015-03-17T01:00", 400, 62.5)
    faceplate = {"Latitude": lat, "Longitude": lon, "Height": height, "Density": density}
    write_istp("in/plate.cdf", time, faceplate | {"Current": density / 9}, time_name="Timestamp")
    assert "warning" not in ionturb.run("in", "--satellite", "A")
    assert_close(outputs.lp().Ne, lp()["N_ion"], 0.006)
    wanted = expected.windowed(slow["Timestamp"], slow["N_ion"], 1000, 10).spread
    assert_close(table_of("20150317A", "LPI").RODI, wanted, 0.006)
    assert_track(table_of("20150317A", "FP"), time, density, 62.5, 10)
    assert {"RODI", "RODI_LPI", "RODI_FP"} <= set(outputs.bins().quantity)


def test_the_tec_of_champ_and_grace(ionturb):
    c = tec("2019-03-17", 600, 10) | {"S1_C_N0": np.ones(120)}
    span = SPAN.replace("2015", "2019")
    unlabelled = {"attributes": {"Project": {0: "Test"}}}  # or the credit would say SIMULATED
    write_cdf(f"in/CH_OPER_TEC_TMS_2F_{span}.cdf", c, **unlabelled)
    write_cdf("in/renamed.cdf", c, attributes={"File_Name": {0: f"GR_OPER_TEC2TMS_2F_{span}"}})
    name = f"GF_OPER_TEC1TMS_2F_{span}.cdf"
    Path("in/a.zip").write_bytes(
        saved_files.zipped({name: write_cdf("bare.cdf", c, **unlabelled).read_bytes()})
    )
    assert "add --satellite" in ionturb.refuses("run", "bare.cdf")
    ionturb.run("in", "bare.cdf", "--satellite", "grace a", "--out", "out")
    own = c["PRN"] == 3
    wanted = expected.windowed(c["Timestamp"][own], c["Absolute_STEC"][own], 10_000, 100).spread
    credits = {
        "CHAMP": "GFZ CHAMP",
        "GRACE-1": "DLR",
        "GRACE-2": "DLR",
        "GRACE-FO-1": "GFZ GRACE-FO",
    }
    assert sorted(p.name for p in Path("out").glob("2*")) == [f"20190317_{s}" for s in credits]
    for satellite, credit in credits.items():
        folder = Path(f"out/20190317_{satellite}")
        assert_close(outputs.tec(folder, 3).ROTI, wanted, 1e-6)
        assert credit in (folder / "report.html").read_text()
        assert "Swarm" not in re.sub(r"Pignalberi.*", "", (folder / "report.html").read_text())


def test_density_from_ranging_in_either_unit(ionturb):
    time, *_, density = track("2019-03-17", 100, 5000)
    for prefix, factor in ("GR", 1e6), ("GF", 1):
        variables = geocentric(time) | {"Absolute_Ne": (density * factor, {"UNITS": "m^-3"})}
        variables["LEO_Position"] = np.ones((100, 2, 3))
        write_istp(f"in/{prefix}_OPER_NE__KBR_2F_x.cdf", time, variables, time_name="Timestamp")
    messages = ionturb.run("in", "--window", 50)
    assert "Absolute_Ne is in m^-3, and was converted to cm^-3" in messages
    assert "taken to be in cm^-3 from the size of its values, against its label m^-3" in messages
    for pair in "GRACE", "GRACE-FO":
        assert_track(table_of(f"20190317_{pair}", "KBR"), time, density, 5000, 50)


def test_champ_dmsp_and_cnofs(ionturb):
    slow, *_, slow_density = track("2010-03-17", 60, 15_000)
    Path("in").mkdir()
    text = champ_text(slow, slow_density, np.full(60, 2000))
    Path("in/plp.zip").write_bytes(saved_files.zipped({"a.dat": text}))
    time, lat, lon, height, density = track("2010-03-17", 100, 1000)
    quality = np.resize(np.array([1] * 17 + [2, 6, 7, 3, 5], "i4"), 100)
    stored = np.where(np.arange(100) == 50, -999999, density)
    place = {"glat": lat, "glon": lon}
    ssies = place | {"alt": height, "dens": stored, "te": density / 100, "densqual": quality}
    write_istp("in/a.cdf", time, ssies, {"Logical_source": "dmsp-f17_ssies-3_thermal-plasma"})
    write_istp(
        "in/b.cdf", time, place | {"altitude": height, "ionDensity": stored, "RPAflag": quality}
    )
    assert "warning" not in ionturb.run("in", "--satellite", "A")
    assert_track(outputs.lp("20100317_CHAMP"), slow, slow_density, 15_000, 150)
    for folder, product, good in ("DMSP-F17", "SSIES", [1, 2, 6, 7]), ("CNOFS", "IVM", [1, 2, 3]):
        wanted = np.where(np.isin(quality, good) & (stored > 0), density, np.nan)
        assert_track(table_of(f"20100317_{folder}", product), time, wanted, 1000, 10)
    assert_close(table_of("20100317_DMSP-F17", "SSIES").Te, density / 100, 0.006)


def test_a_day_of_cosmic_arcs(ionturb):
    def arc(start, prn, level=0, **more):
        c = tec(f"2024-05-11T00:{start}", 40, prns=(prn,), seed=prn)
        c["Absolute_STEC"] += level
        gps_seconds = (c["Timestamp"] - swarm_files.ms("1980-01-06")) / 1e3 + 18
        return c, cosmic_arc(c, gps_seconds, **more)

    name = "podTc2_C2E{}.2024.132.00.01.0001.{}_0001.0001_nc".format
    arcs = {
        name(1, "G03.01"): arc("01:00", 3),
        name(1, "G03.02"): arc("01:30", 3, level=30),  # the other antenna takes over
        name(1, "R03.01"): arc("01:00", 3, system="R"),
        name(4, "G17.01"): arc("01:00", 17),
        "renamed": arc("05:00", 17, leo_id=4),
    }
    members = {member: data for member, (_, data) in arcs.items()}
    Path("day.tar.gz").write_bytes(saved_files.gzipped(saved_files.tarred(members)))
    assert "warning" not in ionturb.run("day.tar.gz", "--out", "out")
    assert sorted(p.name for p in Path("out").glob("2*")) == [
        "20240511_COSMIC2-1",
        "20240511_COSMIC2-4",
    ]
    c = arcs[name(1, "R03.01")][0]
    glonass = outputs.tec("out/20240511_COSMIC2-1", "R03")
    assert (outputs.ms_of_day(glonass) == c["Timestamp"] % 86_400_000).all()
    assert_close(
        glonass.ROTI, expected.windowed(c["Timestamp"], c["Absolute_STEC"], 1000, 10).spread, 1e-6
    )
    assert_close(glonass.LatGeo, c["Latitude"], 1e-5)
    handed_over = outputs.tec("out/20240511_COSMIC2-1", 3)
    assert len(handed_over) == 70
    assert handed_over.ROT.abs().max() < 0.2
    assert len(outputs.tec("out/20240511_COSMIC2-4", 17)) == 80


def test_data_from_before_the_launch_is_called_that(ionturb):
    write_cdf("a.cdf", without(lp("2005-01-01"), "T_elec", "Flags_T_elec"))
    assert "before the launch of Swarm C" in ionturb.run("a.cdf", "--satellite", "C")


def test_the_manual_has_each_product_as_the_command_lists_it(ionturb):
    page = pd.Series((ROOT / "docs/products.md").read_text().splitlines())
    listing = ionturb("missions").stdout
    entries = re.findall(r"files: (?:\S+'s )?([^\s,]+).*\n\s+has met (no )?real", listing)
    assert len(entries) >= 13
    for files, unmet in entries:
        (row,) = page[page.str.startswith("|") & page.str.contains(files, regex=False)]
        assert ("documented layout" in row) == bool(unmet), row


@pytest.mark.parametrize("which", ["CHAMP", "DE-2"])
def test_real_files_against_numpy(ionturb, shared, which):
    import cdflib
    import pyproj

    if which == "CHAMP":
        (path,) = shared.glob("data/other/CH-ME-2-PLP*")
        raw = np.loadtxt(path)[1:]  # the first record is of the day before
        seconds = raw[:, 4] * 3600 + raw[:, 5] * 60 + raw[:, 6]
        radius_m, lat, lon, density = raw[:, 7] * 1e3, *raw[:, 8:11].T
        step_s = 15
        is_next = np.abs(np.diff(seconds) - step_s) <= step_s / 10
        rate, j = np.where(is_next, np.diff(density) / step_s, np.nan), 5
        reach_s = (j + 0.5) * step_s
        ionturb.run(path)
    else:
        (path,) = shared.glob("data/other/de2_*")
        file = cdflib.CDF(path)
        seconds = file["Epoch"] % 86_400_000 / 1e3
        density = np.where(file["ionDensity"] < 0, np.nan, file["ionDensity"].astype(float))
        to_xyz = pyproj.Transformer.from_crs(4979, 4978, always_xy=True)
        x, y, z = to_xyz.transform(file["glon"], file["glat"], file["alt"].astype(float) * 1e3)
        lat, lon, radius_m = swarm_files.place(np.column_stack([x, y, z])).values()
        intervals = np.diff(seconds)
        step_s = intervals[intervals < 10].mean()
        rate = np.where(intervals <= 2 * step_s, np.diff(density) / intervals, np.nan)
        j = int(10 / (2 * step_s))
        reach_s = (j + 0.1) * step_s
        guess = re.search(r"--vars (\S+)", ionturb("info", path).stdout)[1]
        assert guess == "time=Epoch,lat=glat,lon=glon,height=alt,Ne=ionDensity"
        ionturb.run(path, "--vars", guess, "--satellite", "DE-2")
    rate = np.append(rate, np.nan)
    windows = [rate[(np.abs(seconds - now) <= reach_s) & ~np.isnan(rate)] for now in seconds]
    (folder,) = Path().glob(f"*_{which}")
    table = outputs.lp(folder)
    assert_close(table.RODI, [w.std(ddof=1) if len(w) > j else np.nan for w in windows], 0.006)
    assert_close(table.LatGeo, lat, 1e-5)
    assert_close(table.LonGeo, lon, 1e-5)
    assert_close(table.Radius, radius_m, 0.006)
