"""From RINEX and SP3 files to ROTI: a simulated receiver with known TEC, and GRACE's real days."""

import gzip
import json
import re
import tarfile
import zipfile
from pathlib import Path

import hatanaka
import ncompress
import numpy as np
import pandas as pd
import pytest

from support import expected, outputs, swarm_files
from support import gnss_files as sim
from support.gnss_files import Rinex, save
from support.outputs import assert_close

DAY = "20150317_SIMSAT-1"
TIMES = 3600 + np.arange(120.0)


def table_of(folder=DAY):
    (path,) = Path(folder).glob("Output/data/TEC/*.csv")
    table = pd.read_csv(path)
    utc = pd.to_datetime(table.time).dt.tz_localize(None)
    return table.assign(utc=utc, t=(utc - sim.ORIGIN).dt.total_seconds() + sim.GPS_AHEAD_S)


def run(command, *inputs, folder=DAY):
    messages = command.run(*(inputs or ["in"]), "--format", "csv")
    return table_of(folder), messages


def rate_is_missing(table):
    """The (time, PRN) whose rate is missing although both samples are there."""
    follows = table.groupby("PRN")[["t", "Rel_STEC"]].shift(-1)
    both = table.Rel_STEC.notna() & follows.Rel_STEC.notna()
    return {(row.t, row.PRN) for row in table[both & table.ROT.isna()].itertuples()}


@pytest.fixture(scope="module")
def rows():
    return sim.observe(TIMES)


@pytest.fixture
def orbits():
    sim.save_orbits("in", TIMES[0], TIMES[-1])


@pytest.fixture(scope="module")
def high_prns(rows):
    """The four links that stay highest."""
    here = sim.low_km(TIMES[-1])
    return sorted(rows.prn.unique(), key=lambda prn: -sim.gps_km(prn, TIMES[-1]) @ here)[:4]


def test_tec_geometry_and_roti_are_those_of_the_simulation(ionturb, rows, orbits):
    Rinex(rows, glonass=True).save("in/obs")
    table, messages = run(ionturb)
    assert "SIMULATED" in messages
    assert "passed over GLONASS" in messages
    assert "warning" not in messages
    assert list(zip(table.t, table.PRN, strict=True)) == list(zip(rows.t, rows.prn, strict=True))
    here_m, gps_m = 1e3 * sim.low_km(table.t), 1e3 * sim.gps_km(table.PRN, table.t)
    assert_close(table.Radius, 6_850_000, 0.01)
    assert_close(table.LatGeo, swarm_files.place(here_m)["Latitude"], 1e-4)
    azimuth, elevation = expected.look_angles(here_m[::37], gps_m[::37])
    assert_close(table.Elev_Angle[::37], elevation, 1e-4)
    assert_close(table.Azimuth[::37], azimuth, 1e-4, period=360)
    # RINEX has three decimals, and a millimetre of code is 0.01 TECU.
    true_tec = sim.true_tec(table.PRN, table.t).where(table.Elev_Angle >= 20)
    assert true_tec.isna().any()
    assert_close(table.Rel_STEC, true_tec, 0.005)
    assert table.Abs_STEC.isna().all()
    link = table[table.PRN.eq(table.PRN[table.Elev_Angle.idxmax()])]
    wanted = expected.windowed(1e3 * link.t.values, link.Rel_STEC.values, 1000, 10)
    assert_close(link.ROTI, wanted.spread, 2e-5)
    inputs = json.dumps(outputs.record(DAY))
    assert all(name in inputs for name in ("obs", "gps.sp3", "low.sp3"))
    assert run(ionturb, "in", "--min-elevation", 0)[0].Rel_STEC.notna().all()


def test_forms_containers_and_several_files_give_one_table(ionturb, rows, orbits):
    whole = Rinex(rows).text()
    save("in/obs", whole)
    ionturb.run("in")
    wanted = outputs.data_digest(DAY)
    Path("in/obs").unlink()
    save("parts/a.15d.Z", ncompress.compress(Rinex(rows[rows.t < 3680], 3).compact().encode()))
    save("parts/b.rnx.gz", gzip.compress(Rinex(rows[rows.t > 3660], 4).text().encode()))
    with tarfile.open("parts/orbits.tgz", "w:gz") as tar:
        tar.add("in/gps.sp3")
    with zipfile.ZipFile("parts/low.zip", "w") as archive:
        archive.write("in/low.sp3")
    ionturb.run("parts", "--out", "from-parts")
    assert outputs.data_digest(f"from-parts/{DAY}") == wanted


def test_no_rate_crosses_a_flag_a_slip_or_a_gap(ionturb, orbits, high_prns):
    rows, (a, b, c, d) = sim.observe(TIMES, code_noise_m=0.1), high_prns
    rows.loc[(rows.prn == a) & (rows.t >= 3630), "L1"] += 1
    rows.loc[(rows.prn == a) & (rows.t >= 3690), "L2"] += 1
    rows.loc[(rows.prn == b) & (rows.t >= 3640), ["L1", "L2"]] += 500  # the wide lane is blind
    rows.loc[(rows.prn == b) & (rows.t == 3640), "lock2"] = 5
    rows.loc[(rows.prn == b) & (rows.t == 3650), "lock1"] = 4  # anti-spoofing, no loss of lock
    rows.loc[(rows.prn == c) & (rows.t == 3660), "L2"] = np.nan
    rows.loc[(rows.prn == c) & (rows.t > 3660), ["L1", "L2"]] += 500
    # A real step of the size of a slip, which the codes see too.
    real = sim.observe(
        TIMES, code_noise_m=0.1, tec=lambda p, t: sim.true_tec(p, t) + 2 * (t >= 3670)
    )
    rows[rows.prn == d] = real[real.prn == d]
    Rinex(rows, 2).save("in/obs")
    table, messages = run(ionturb)
    assert rate_is_missing(table) == {(3629, a), (3689, a), (3639, b), (3659, c)}
    assert "1 of the receiver's loss-of-lock flags and at 2 cycle slips" in messages
    assert "lone step" not in messages
    others = table[table.PRN.ne(d) & table.Rel_STEC.notna()]
    assert_close(others.Rel_STEC, sim.true_tec(others.PRN, others.t), 1)
    assert others.ROTI.max() < 0.005
    assert table.ROTI.max() > 0.5
    assert_close(table.Rel_STEC_RMS.median(), 9.51775 * 0.1 * np.sqrt(2), 0.15)


def test_a_change_of_signal_between_files_ends_the_arcs(ionturb, rows, orbits):
    later = rows[rows.t >= 3660]
    Rinex(rows[rows.t < 3660]).save("in/a")
    Rinex(later.assign(L2=later.L2 + 0.25), types=["C1W", "L1C", "C2W", "L2L"]).save("in/b")
    assert {t for t, _ in rate_is_missing(run(ionturb)[0])} == {3659}


def test_a_blank_precise_code_gives_way_to_the_civil_one(ionturb, rows, orbits, high_prns):
    slipped = rows.assign(L1=rows.L1 + ((rows.prn == high_prns[0]) & (rows.t >= 3650)))
    text = Rinex(slipped, types=["L1C", "L2W", "C2W", "C1C"]).text()
    save("in/obs", text.replace("G    4 L1C L2W C2W C1C    ", "G    5 L1C L2W C2W C1C C1W"))
    assert rate_is_missing(run(ionturb)[0]) == {(3649, high_prns[0])}


def test_without_codes_tec_starts_from_zero_and_a_warning_says_so(ionturb, rows, orbits):
    Rinex(rows, types=["L1C", "L2W"]).save("in/obs")
    table, messages = run(ionturb)
    assert re.search("warning: .* without codes", messages)
    assert_close(table.Rel_STEC[table.t == TIMES[0]].dropna(), 0, 0)


def test_a_ground_receiver_stands_where_its_header_says(ionturb):
    times = 3600 + 30 * np.arange(30.0)
    sim.save_orbits("in", times[0], times[-1])  # with a low orbit that is not its own
    rows = sim.observe(times, sim.ground_km)
    Rinex(rows, 2, marker="SITE", position_km=sim.GROUND_KM).save("in/site0760.15o")
    table, messages = run(ionturb, folder="20150317_SITE")
    assert "ten steps, 300 s" in messages
    assert "warning" not in messages
    assert_close(table.Radius, 1e3 * np.linalg.norm(sim.GROUND_KM), 0.01)
    assert table.N_ROT.max() == 11
    assert table.LatMag_QD.notna().all()


def twin_km(seconds):
    return sim.low_km(seconds, lead_deg=1.7)


def test_each_of_two_satellites_finds_its_own_orbit_even_under_one_name(ionturb, rows, orbits):
    Rinex(rows).save("in/one")
    Rinex(sim.observe(TIMES, twin_km), marker="SIMSAT 2").save("in/two")
    assert re.search("warning: .*SIMSAT-2: the orbit L47 in low.sp3 misses", ionturb.run("in"))
    save("in/twin.sp3", sim.sp3_text({"L47": twin_km}, 3450 + 30 * np.arange(15.0)))
    assert "warning" not in ionturb.run("in", "--format", "csv")
    for number, place in ((1, sim.low_km), (2, twin_km)):
        table = table_of(f"20150317_SIMSAT-{number}")
        assert_close(table.LatGeo, swarm_files.place(place(table.t))["Latitude"], 1e-4)


def test_missing_orbits_are_asked_for_by_name(ionturb, rows, orbits):
    obs = Rinex(rows).save("obs")
    no_gps = ionturb.refuses("run", obs, "in/low.sp3")
    assert "igs18362.sp3" in no_gps
    assert "own orbit" not in no_gps
    no_own = ionturb.refuses("run", obs, "in/gps.sp3")
    assert "own orbit" in no_own
    assert "igs" not in no_own
    assert re.search("obs: .*2015-03-17.*igs18362.sp3.*own orbit", ionturb.refuses("run", obs))
    assert not list(Path().glob("2015*"))


def test_records_beyond_the_orbits_are_dropped_and_counted(ionturb, rows, high_prns):
    others = sim.gps_orbits(set(sim.PRNS) - {high_prns[0]})
    save("in/gps.sp3", sim.sp3_text(others, 900 * np.arange(10.0)))
    save("in/low.sp3", sim.sp3_text({"L47": sim.low_km}, 3500 + 10 * np.arange(17.0)))
    Rinex(rows).save("in/obs")
    table, messages = run(ionturb)
    assert (
        f"dropped 120 records for which the SP3 files have no GPS orbit (PRN {high_prns[0]})"
        in messages
    )
    assert f"dropped {(rows.t > 3670).sum()} records at times that the satellite's own" in messages
    assert table.t.max() == 3670
    assert high_prns[0] not in set(table.PRN)


def test_the_seconds_before_utc_midnight_found_no_day_but_join_one(ionturb):
    sim.save_orbits("in", -60, 60)
    rows = sim.observe(np.arange(-60, 60.0))
    Rinex(rows[rows.t >= 0]).save("in/17")
    table, _ = run(ionturb)
    assert [path.name for path in Path().glob("2015*")] == [DAY]
    assert str(table.utc.min()) == "2015-03-17 00:00:00"
    assert table.t.min() == sim.GPS_AHEAD_S
    Rinex(rows[rows.t < 0]).save("in/16")
    before, _ = run(ionturb, folder="20150316_SIMSAT-1")
    assert str(before.utc.max()) == "2015-03-16 23:59:59"
    assert not rate_is_missing(before)


def test_a_short_file_from_gps_midnight_belongs_to_its_own_day(ionturb):
    sim.save_orbits("in", 0, 30)
    Rinex(sim.observe([0.0, 30.0])).save("in/obs")
    ionturb.run("in")
    assert [path.name for path in Path().glob("2015*")] == [DAY]


def test_a_finished_product_beats_the_receivers_files(ionturb, rows, orbits):
    Rinex(rows, marker="SWARM A").save("in/obs")
    product = swarm_files.save("in", swarm_files.tec())
    table, messages = run(ionturb, folder="20150317A")
    assert f"obs is not used, since {product.name}" in messages
    assert table.Abs_STEC.count() == len(table) == 240


def test_a_leap_second_is_dropped(ionturb):
    midnight = (pd.Timestamp("2015-07-01") - sim.ORIGIN).total_seconds() + sim.GPS_AHEAD_S
    sim.save_orbits("in", midnight - 60, midnight + 60)
    Rinex(sim.observe(midnight + np.arange(-40, 40.0))).save("in/obs")
    table, messages = run(ionturb, folder="20150630_SIMSAT-1")
    assert "inside the leap second" in messages
    assert (table.utc.nunique(), table_of("20150701_SIMSAT-1").utc.nunique()) == (40, 39)


def test_a_changed_orbit_makes_the_day_out_of_date(ionturb, rows, orbits):
    Rinex(rows).save("in/obs")
    before, _ = run(ionturb)
    higher = {"L47": lambda seconds: sim.low_km(seconds) * 1.0001}
    save("in/low.sp3", sim.sp3_text(higher, 3450 + 30 * np.arange(15.0)))
    assert_close(run(ionturb)[0].Radius - before.Radius, 685, 0.01)


@pytest.mark.parametrize("name", ["obs", "low.sp3"])
def test_a_cut_file_gets_one_error_with_its_line(ionturb, rows, orbits, name):
    Rinex(rows).save("in/obs")
    text = Path("in", name).read_text()[:-500]
    save(f"in/{name}", text)
    (error,) = re.findall("error: .*", ionturb("run", "in", status=1).stderr)
    assert f"in/{name}: line {len(text.splitlines())}: " in error
    assert not list(Path().glob("2015*"))


def test_what_a_file_lacks_is_named(ionturb, rows, orbits):
    Rinex(rows, types=["C1C", "L1C"]).save("in/obs")
    assert "none of L2, L2W" in ionturb("run", "in", status=1).stderr
    Rinex(rows, marker="").save("in/obs")
    assert "--satellite" in ionturb("run", "in", status=1).stderr
    run(ionturb, "in", "--satellite", "Mine", folder="20150317_Mine")


def test_info(ionturb, rows, orbits):
    about = ionturb("info", Rinex(rows).save("obs")).stdout + ionturb("info", "in/gps.sp3").stdout
    assert all(part in about for part in ("RINEX 3", "SIMSAT 1", "L2W", "00:59:44", "every 900 s"))


@pytest.mark.thorough
def test_slow_roti_reaches_figures_the_report_and_a_climatology(release):
    times = 3600 + 10 * np.arange(60.0)
    sim.save_orbits("in", times[0], times[-1])
    Rinex(sim.observe(times)).save("in/obs")
    release("run", "in", "--format", "csv,netcdf")
    assert "ROTI" in Path(DAY, "report.html").read_text()
    assert list(Path(DAY).rglob("*ROTI*.png"))
    release("climatology", "in", "--out", "all", "--figures", "none")
    (path,) = Path("all").rglob("*bins.csv")
    bins = pd.read_csv(path)
    assert bins["count"][bins.quantity == "ROTI"].sum() == table_of().ROTI.count() > 100
    release("climatology", DAY, "--out", "stored", "--figures", "none")
    assert Path("stored", path.name).read_text() == path.read_text()


@pytest.fixture
def gnss(shared):
    return shared / "data" / "gnss"


def test_grace_a_agrees_with_the_reference_and_loses_its_faults(release, gnss, shared_tool):
    table, _ = run(release, gnss / "grace-a", folder="20070321_GRACE-1")
    (path,) = Path().glob("2007*/Output/data/TEC/*.csv")
    files = gnss / "grace-a" / "graa0800.07o.gz", *gnss.glob("grace-a/*.sp3.gz")
    shared_tool("check_rinex.py", path, *files)
    assert (table.ROT.abs() > 0.3).sum() <= 2


@pytest.mark.thorough
def test_grace_b_agrees_with_the_reference_and_keeps_its_real_step(release, gnss, shared_tool):
    table, _ = run(release, gnss / "grace-b", folder="20100727_GRACE-2")
    (path,) = Path().glob("2010*/Output/data/TEC/*.csv")
    orbits = [*gnss.glob("grace-b/*.EPH.gz"), *gnss.glob("grace-b/*.sp3.gz")]
    shared_tool("check_rinex.py", path, gnss / "grace-b" / "GRCB2080.10D.gz", *orbits)
    assert_close(table.ROT[(table.PRN == 3) & (table.utc == "2010-07-27 09:18:15")], 0.183, 0.001)


def plant_slips(text, slips):
    """In GRACE-B's RINEX 2. `slips` maps (GPS second of day, PRN) to (frequency, cycles)."""
    header, body = text.split("END OF HEADER\n")
    lines, at, offsets = body.splitlines(), 0, np.zeros((33, 2))
    while at < len(lines):
        epoch = lines[at]
        second = int(epoch[10:12]) * 3600 + int(epoch[13:15]) * 60 + int(epoch[16:18])
        for k in range(int(epoch[29:32])):
            prn, line = int(epoch[33 + 3 * k : 35 + 3 * k]), lines[at + 1 + 2 * k]
            band, cycles = slips.get((second, prn), (0, 0))
            offsets[prn, band] += cycles
            l1, l2 = float(line[:14]) + offsets[prn, 0], float(line[16:30]) + offsets[prn, 1]
            lines[at + 1 + 2 * k] = f"{l1:14.3f}{line[14:16]}{l2:14.3f}{line[30:]}"
        at += 1 + 2 * int(epoch[29:32])
    return header + "END OF HEADER\n" + "\n".join(lines) + "\n"


@pytest.mark.thorough
def test_slips_planted_in_grace_b_are_found(release, gnss):
    day, orbits = "20100727_GRACE-2", [p for p in gnss.glob("grace-b/*") if "10D" not in p.name]
    original = gnss / "grace-b" / "GRCB2080.10D.gz"
    clean, _ = run(release, original, *orbits, folder=day)
    rng = np.random.default_rng(13)
    chosen = clean[clean.ROT.notna()].sample(300, random_state=rng)
    seconds = (chosen.utc - pd.Timestamp("2010-07-27")).dt.total_seconds() + 15 + 10
    places = zip(seconds, chosen.PRN, strict=True)
    slips = {place: (rng.integers(2), rng.choice([-1, 1])) for place in places}
    planted = save("obs", plant_slips(hatanaka.decompress(original.read_bytes()).decode(), slips))
    table, _ = run(release, planted, *orbits, folder=day)
    cut = set(table.index[table.ROT.isna() & clean.ROT.notna()])
    found, without_cause = len(cut & set(chosen.index)), len(cut - set(chosen.index))
    print(f"found {found} of 300; {without_cause} other rates are lost")
    assert found >= 0.95 * 300
    assert without_cause <= 30
