"""Any table, through --vars and --satellite NAME."""

import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from support import expected, outputs, saved_files, swarm_files
from support.mission_files import geocentric, track, write_istp
from support.outputs import assert_close
from support.saved_files import frame
from support.swarm_files import lp, tec, without

TIME, LAT, LON, HEIGHT, DENSITY = track("1990-03-17T01:00", 60, 1000)
TEMPERATURE = DENSITY / 100
PLAIN = pd.DataFrame(
    {"t": TIME.astype("datetime64[ms]"), "lat": LAT, "lon": LON, "alt": HEIGHT, "d": DENSITY}
)


def test_the_guess_of_info_can_be_used_as_it_is(ionturb):
    spoilt = DENSITY * 1e6
    spoilt[[7, 30]] = 12345, 9e12
    write_istp(
        "a.cdf",
        TIME,
        {
            "a": (LAT / 2, {"CATDESC": "Magnetic latitude"}),
            "b": (np.radians(LAT), {"CATDESC": "Geodetic latitude", "UNITS": "rad"}),
            "c": (LON, {"CATDESC": "East longitude", "VALIDMIN": -180.0, "VALIDMAX": 180.0}),
            "d": (HEIGHT * 1e3, {"CATDESC": "Altitude", "UNITS": "m"}),
            "e": (DENSITY, {"CATDESC": "Error of the density", "UNITS": "cm^-3"}),
            "f it's": (spoilt, {"UNITS": "#/m!U3!N", "FILLVAL": 12345.0, "VALIDMAX": 8e12}),
            "g": (TEMPERATURE * 2, {"CATDESC": "Ion temperature", "UNITS": "K"}),
            "h": (TEMPERATURE / 11604.518, {"CATDESC": "Electron temperature", "UNITS": "eV"}),
        },
    )
    guess = shlex.split(re.search(r"(--vars .*) --satellite", ionturb("info", "a.cdf").stdout)[1])
    assert guess == ["--vars", "time=Epoch,lat=b,lon=c,height=d,Ne=f it's,Te=h"]
    assert "--vars 'time=Epoch,lat=b" in ionturb.refuses("run", "a.cdf")
    assert "add --satellite NAME" in ionturb.refuses("run", "a.cdf", *guess)
    messages = ionturb.run("a.cdf", *guess, "--satellite", "My Sat")
    assert "1 values of f it's lie outside its valid range" in messages
    assert "converted to cm^-3" in messages
    table = outputs.lp("19900317_My-Sat")
    wanted = np.where(np.isin(np.arange(60), [7, 30]), np.nan, DENSITY)
    assert_close(table.Ne, wanted, 0.006)
    assert_close(table.RODI, expected.windowed(TIME, wanted, 1000, 10).spread, 0.006)
    assert_close(table.Te, TEMPERATURE, 0.006)
    for column, place in zip(["LatGeo", "LonGeo", "Radius"], geocentric(TIME).values()):
        assert_close(table[column], place, 0.02 if column == "Radius" else 1e-5)


def test_units_that_are_given_or_inferred_and_values_that_cannot_be_right(ionturb):
    def run(*more):
        messages = ionturb.run("a.csv", "--satellite", "X1", *more)
        return messages, outputs.lp("19900317_X1")

    days = TIME / 86_400_000 + 25_569
    PLAIN.assign(t=days, d=np.where(np.arange(60) < 2, -999, DENSITY * 1e6)).to_csv("a.csv")
    assert "time=t:mjd" in ionturb.refuses("run", "a.csv", "--vars", "Ne=d", "--satellite", "X1")
    messages, table = run("--vars", "time=t:excel", "--vars", "Ne=d")
    assert "d is taken to be in m^-3 from the size of its values, and was converted" in messages
    assert "2 values of d cannot be right" in messages
    assert_close(table.Ne[2:], DENSITY[2:], 0.006)
    assert (outputs.ms_of_day(table) == TIME % 86_400_000).all()
    messages, table = run("--vars", "time=t:days since 1899-12-30,Ne=d:1e-1 m^-3")
    assert "skipped" not in messages
    assert "taken to be in m^-3" not in messages
    assert_close(table.Ne[2:], DENSITY[2:] / 10, 0.006)


def test_swarms_density_in_cubic_metres_is_converted(ionturb):
    frame(lp() | {"N_ion": lp()["N_ion"] * 1e6}).to_csv("a.csv")
    assert "N_ion is taken to be in m^-3" in ionturb.run("a.csv", "--satellite", "A")
    assert_close(outputs.lp().Ne, lp()["N_ion"], 0.006)


def test_records_without_a_place_are_counted(ionturb):
    frame(lp() | {"Radius": np.full(240, np.nan)}).to_csv("a.csv")
    messages = ionturb.run("a.csv", "--satellite", "A")
    assert "warning: 20150317A: a.csv: 240 of 240 records have no place" in messages


def test_links_of_several_systems_and_satellites(ionturb):
    c = tec(seconds=30)
    table = pd.DataFrame({"utc": frame(c).Timestamp, "stec": c["Absolute_STEC"]})
    table["sv"] = np.where(c["PRN"] == 3, "G03", "E17")
    table[["tx", "ty", "tz"]], table[["leo_x", "leo_y", "leo_z"]] = (
        c["GPS_Position"],
        c["LEO_Position"],
    )
    pd.concat([table.assign(craft=name) for name in ("Cube1", "Cube2")]).to_csv("a.csv")
    ionturb.run(
        "a.csv", "--vars", "PRN=sv,Absolute_STEC=stec,GPS_Position=tx+ty+tz,satellite=craft"
    )
    own = c["PRN"] == 17
    wanted = expected.windowed(c["Timestamp"][own], c["Absolute_STEC"][own], 1000, 10).spread
    for folder in "20150317_Cube1", "20150317_Cube2":
        assert_close(outputs.tec(folder, "E17").ROTI, wanted, 1e-6)
        assert_close(outputs.tec(folder, "E17").LonGeo, c["Longitude"][own], 1e-5)


def test_the_advice_of_a_refusal_can_be_followed(ionturb):
    c, flags = lp(), np.where(np.arange(240) == 9, 40, 20)
    other = without(c, "N_ion", "Flags_N_ion", "T_elec", "Flags_T_elec")
    frame(other | {"N_elec": c["N_ion"], "Flags_N_elec": flags}).to_csv("n_elec.csv")
    frame(c | {"Radius": np.full(240, 460.0)}).to_csv("height.csv")
    Path("hapi.csv").write_bytes(saved_files.hapi_reply(c, "csv", header=False))
    for name in "n_elec.csv", "height.csv", "hapi.csv":
        advice = re.search(r"--vars (\S+)", ionturb.refuses("run", name, "--satellite", "A"))[1]
        ionturb.run(name, "--satellite", "A", "--vars", advice, "--out", name[:-4])
        wanted = np.where((flags == 40) & (name == "n_elec.csv"), np.nan, c["N_ion"])
        assert_close(outputs.lp(f"{name[:-4]}/20150317A").Ne, wanted, 0.006)


def test_a_named_satellite_in_a_climatology(ionturb):
    PLAIN.to_csv("a.csv")
    ionturb(
        "climatology",
        "a.csv",
        "--vars",
        "Ne=d",
        "--satellite",
        "X1",
        "--figures",
        "none",
        "--out",
        "a",
    )
    ionturb("merge", "a", "--figures", "none")
    assert pd.read_csv("bins.csv").query("quantity == 'Ne'")["count"].sum() == 60


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        ("--vars Nee=d", 2, "not one of the keys"),
        ("--vars Ne=d:kg", 2, "give cm^-3 or m^-3"),
        ("--vars radius=a,height=b", 2, "not both"),
        ("--satellite ../x", 2, "letters, digits and hyphens"),
        ("--satellite AC", 2, "not one satellite"),
        ("--vars Ne=dens --satellite X1", 1, "no variable dens"),
        ("--vars Ne=d,lat=glat --satellite X1", 1, "lacks the variable glat"),
        ("--vars Ne=d,time=utc --satellite X1", 1, "lacks the variable utc"),
        ("--vars Ne=d,lat=alt --satellite X1", 1, "most values of alt cannot be right for lat"),
    ],
)
def test_mistakes(ionturb, options, status, cause):
    PLAIN.to_csv("a.csv")
    assert cause in ionturb.refuses("run", "a.csv", *options.split(), status=status)


def test_a_mistyped_measurement_is_never_replaced_by_the_usual_one(ionturb):
    messages = ionturb.run(swarm_files.save("in", lp()), "--vars", "Ne=N_elc", status=1)
    assert "N_elc" in messages
