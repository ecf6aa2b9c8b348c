"""Events that were planted in simulated passes, and the four patches of a real day."""

import json
import tarfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from support import driver_files, outputs, planted, swarm_files
from support.planted import boxes, equatorial_pass, polar_pass
from support.servers import Archive, EsaServer

NOON, EVENING, MIDNIGHT = "2015-03-17T12:00", "2015-03-17T22:00", "2015-03-18T00:00"
FIRST_COLUMNS = "kind,satellite,start,end,peak_time,lat,lon,qd_lat,mlt,lt,length_km,size,PRN"
REAL_DAY = "data/esa/SW_OPER_EFIC_LP_1B_20131204T094004_20131204T223759_0501.CDF"
PATCH = boxes((-20, 20, 3), (0, 2, 1.2))
BUBBLE = boxes((-10, 10, 0.4), level=1e6)


def read(folder="out", name="events.csv"):
    return pd.read_csv(Path(folder) / name)


def search(ionturb, *options, inputs="in", out="out"):
    messages = ionturb("events", inputs, "--out", out, "--figures", "none", *options).stderr
    return read(out), messages


def seconds(times, centre):
    return [(swarm_files.ms(time.rstrip("Z")) - swarm_files.ms(centre)) / 1e3 for time in times]


def spans(events, centre):
    return list(zip(seconds(events.start, centre), seconds(events.end, centre)))


def observed_s(kind, folder="out"):
    return read(folder, "coverage.csv").query("kind == @kind").observed_s.sum()


def test_a_patch_has_its_times_size_and_place(ionturb):
    # Beside it: one too short, one too faint, and one outside the cap.
    density = boxes((-20, 20, 3), (0, 2, 1.2), (-120, -110, 3), (90, 120, 1.9), (300, 330, 3))
    swarm_files.save("in", polar_pass(NOON, density))
    events, messages = search(ionturb)
    assert ",".join(events.columns).startswith(FIRST_COLUMNS + ",RODI_max,ROTEI_max,ROTI_max")
    assert (list(events.kind), spans(events, NOON)) == (["patch"], [(-20, 20)])
    patch = events.iloc[0]
    assert seconds([patch.peak_time], NOON) == [0]
    assert (patch["size"], patch.Ne_excess, patch.simulated) == (3.6, 2.6 * planted.QUIET_CM3, 1)
    assert patch.length_km == pytest.approx(40 * planted.KM_PER_S, abs=0.01)
    assert (patch.lat, patch.lon) == planted.MAGNETIC_POLE
    assert patch["lt"] == pytest.approx(12 - 83 / 15, abs=1e-4)
    # One rate of 8e5 among 21 has a standard deviation of 8e5 / sqrt(21).
    assert patch.RODI_max == pytest.approx(8e5 / np.sqrt(21), abs=0.01)
    assert "SIMULATED" in messages

    ionturb.run("in")
    in_cap = (outputs.lp().LatMag_QD >= 77).sum()
    coverage = read(name="coverage.csv").set_index("kind")
    assert coverage.observed_s.to_dict() == {"patch": in_cap / 2, "bubble": 0, "gap": 0, "slip": 0}
    assert (coverage.north_s["patch"], coverage.events["patch"]) == (in_cap / 2, 1)


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ("", [(-60, -20), (-17.5, 0), (10, 40)]),
        ("--patch-join 2.5", [(-60, 0), (10, 40)]),
        ("--patch-ratio 2.6 --patch-length 200", [(-60, -20)]),
        ("--patch-latitude 90", []),
    ],
)
def test_the_options_of_patches(release, options, wanted):
    density = boxes((-60, -42, 3), (-40, -20, 3), (-17.5, 0, 3), (10, 40, 2.5))
    swarm_files.save("in", polar_pass(NOON, density))
    # A median of three samples keeps the dips of 2 and 2.5 s as they are.
    events, _ = search(release, "--foreground-window", 1, *options.split())
    assert spans(events, NOON) == wanted
    assert json.loads(Path("out/events.json").read_text())["settings"]["foreground_window_s"] == 1


def test_a_bubble_and_what_is_none(ionturb):
    def trough(t):
        return 1e6 * (1 - 0.8 * np.exp(-((t / 60) ** 2)))

    passes = {
        "2015-03-10": (BUBBLE, 21),
        "2015-03-11": (boxes(level=1e6), 21),
        "2015-03-12": (trough, 21),
        "2015-03-13": (boxes((-10, 10, 2), level=1e6), 21),
        "2015-03-14": (boxes((-10, 10, 0.85), level=1e6), 21),
        "2015-03-15": (boxes((-10, 10, 0.4), level=2e4), 21),
        "2015-03-16": (BUBBLE, 17),
    }
    for day, (density, local_time_h) in passes.items():
        swarm_files.save("in", equatorial_pass(f"{day}T22:00", density, local_time_h, half_s=200))
    events, _ = search(ionturb)
    # The window of 10 s feels each wall from 5 s away.
    assert (list(events.kind), spans(events, "2015-03-10T22:00")) == (["bubble"], [(-15, 15)])
    assert (events["size"][0], events.Ne_deficit[0]) == (0.6, 6e5)
    coverage = read(name="coverage.csv").query("kind == 'bubble'")
    assert list(coverage.observed_s) == [400] * 6 + [0]


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ("", [(-105, -35.5), (-5.5, 15)]),
        ("--bubble-join 31", [(-105, 15)]),
        ("--bubble-depth 0.55", [(-5.5, 15)]),
        ("--bubble-rms 5e5", []),
        ("--bubble-local-time 22..4", []),
        ("--bubble-envelope 3", []),
    ],
)
def test_the_options_of_bubbles(release, options, wanted):
    density = boxes((-100, -90, 0.5), (-50.5, -40.5, 0.5), (-0.5, 10, 0.4), level=1e6)
    swarm_files.save("in", equatorial_pass(EVENING, density))
    assert spans(search(release, *options.split())[0], EVENING) == wanted


def test_gaps(ionturb):
    columns = planted.links(NOON, {3: 60, 5: 40, 7: 26, 9: 23}, half_s=700)
    together, too_low, too_long = [(3, 600, 612), (5, 600, 605)], (9, 650, 660), (7, -650, 551)
    breaks = *together, (7, 640, 642), too_low, too_long
    swarm_files.save("in", planted.with_breaks(NOON, columns, *breaks))
    events, _ = search(ionturb)
    assert set(events.kind) == {"gap"}
    assert spans(events, NOON) == [(600, 612), (600, 605), (640, 642)]
    assert list(events.PRN) == [3, 5, 7]
    assert list(events["size"]) == [12, 5, 2]
    assert list(events.elevation_start) == list(events.elevation_end) == [60, 40, 26]
    assert (list(events.links_lost), list(events.links_kept)) == ([2, 2, 1], [2, 2, 3])
    assert events.ROTI_before.between(0.01, 0.06).all()  # the walk's steps are 0.03 TECU
    coverage = read(name="coverage.csv").set_index("kind")
    assert (coverage.observed_s["gap"], coverage.links_s["gap"]) == (1400, 3 * 1400 - 1216)

    options = "--gap-steps", 2.5, "--gap-longest", 1201, "--gap-margin", 2
    assert list(search(ionturb, *options, out="wide")[0].PRN) == [7, 3, 5, 9]
    assert list(search(ionturb, "--min-elevation", 38, out="high")[0].PRN) == [3]
    assert list(search(ionturb, "--min-elevation", 5, out="low")[0].PRN) == [3, 5, 7]


def test_a_slip(ionturb):
    columns = planted.links(NOON, {3: 60, 5: 40})
    slipped = (columns["PRN"] == 5) & (planted.seconds_from(NOON, columns) > 10)
    columns["Absolute_STEC"] = 25 + 0.001 * planted.seconds_from(NOON, columns) - 2.32 * slipped
    swarm_files.save("in", columns)
    events, _ = search(ionturb)
    assert (list(events.kind), list(events.PRN)) == (["slip"], [5])
    assert spans(events, NOON) == [(10, 11)]
    assert events["size"][0] == pytest.approx(-2.32, abs=0.002)


def save_events_across_midnight():
    """Each half of the patch is too short, and neither day has both shoulders of the bubble."""
    planted.save_by_day("in", polar_pass(MIDNIGHT, boxes((-10, 10, 3))))
    planted.save_by_day("in", equatorial_pass(MIDNIGHT, BUBBLE), satellite="C")
    columns = planted.links(MIDNIGHT, {3: 60, 5: 40, 7: 30})
    planted.save_by_day("in", planted.with_breaks(MIDNIGHT, columns, (3, -30, 20), (5, -1, 8)))


def test_an_event_across_midnight_is_one(ionturb):
    save_events_across_midnight()
    events, _ = search(ionturb)
    assert list(zip(events.kind, events.satellite, events["size"])) == [
        ("gap", "A", 50),
        ("bubble", "C", 0.6),
        ("patch", "A", 3),
        ("gap", "A", 9),
    ]
    assert spans(events, MIDNIGHT) == [(-30, 20), (-15, 15), (-10, 10), (-1, 8)]
    assert events.length_km[2] == pytest.approx(20 * planted.KM_PER_S, abs=0.01)
    # The last window of the day that holds the wall has 20 rates.
    assert events.RODI_max[[0, 2, 3]].to_list() == pytest.approx([8e5 / np.sqrt(20)] * 3, abs=0.01)
    gaps = events.query("kind == 'gap'")
    assert (list(gaps.links_lost), list(gaps.links_kept)) == ([1, 1], [2, 1])
    assert read(name="coverage.csv").groupby("date").events.sum().to_list() == [4, 0]


def test_midnight_changes_no_event(release):
    """The same rough passes at ten in the evening and around midnight."""
    rng, centres = np.random.default_rng(3), {}
    for number, shift_s in enumerate([-330, -190, -140, -60, -3, 0, 45, 170, 260] * 2):
        starts = rng.uniform(-170, 140, 6)
        is_polar = number % 2
        factors = rng.uniform(2, 4, 6) if is_polar else rng.uniform(0.3, 0.9, 6)
        density = boxes(*zip(starts, starts + rng.uniform(3, 30, 6), factors), level=1e6)
        noise, swept = rng.normal(0, 2e3, 1600), rng.random(1600) < 0.02
        midnight = np.datetime64("2015-03-01T00:00:00") + np.timedelta64(2 * number, "D")
        for folder, offset_s in ("evening", -7200), ("midnight", shift_s):
            centre = centres[folder, number] = str(midnight + offset_s)
            columns = (polar_pass if is_polar else equatorial_pass)(centre, density)
            columns["N_ion"] += noise
            columns["Flags_LP"][swept] = 9
            planted.save_by_day(folder, columns)

    def described(folder):
        events = search(release, inputs=folder, out=f"{folder}-out")[0]
        middles = np.array([swarm_files.ms(centres[folder, number]) for number in range(18)])
        for name in "start", "end", "peak_time":
            ms = np.array([swarm_files.ms(time.rstrip("Z")) for time in events[name]])
            events[name] = ms - middles[abs(ms[:, None] - middles).argmin(1)]
        return events[["kind", "start", "end", "peak_time", "size", "length_km"]]

    wanted = described("evening")
    assert wanted.kind.value_counts().min() > 15
    pd.testing.assert_frame_equal(described("midnight"), wanted)


def test_shards_merge_to_the_same_bytes(ionturb):
    save_events_across_midnight()
    search(ionturb)
    for index in range(5):  # one is empty
        search(ionturb, "--shard", f"{index}/5", out=f"part{index}")
    parts = [f"part{index}" for index in (3, 0, 4, 2, 1)]
    ionturb("merge", *parts, "--out", "merged", "--figures", "none")
    for name in "events.csv", "coverage.csv", "events.json":
        assert Path("merged", name).read_bytes() == Path("out", name).read_bytes()

    assert "would count twice" in ionturb.refuses("merge", "out", "merged", "--out", "x")
    search(ionturb, "--patch-ratio", 3, out="other")
    assert "patch_ratio" in ionturb.refuses("merge", "part0", "other", "--out", "x")
    assert "holds other events" in ionturb.refuses("merge", "part4", "--out", "merged")
    shard = Path("part4/events.shard")
    shard.write_bytes(shard.read_bytes()[:-40])
    assert "cut short" in ionturb.refuses("merge", "part4", "--out", "x")


def test_a_run_adds_only_new_days_and_sees_a_changed_file(ionturb):
    before, after = (polar_pass(f"2015-03-{day}T12:00", PATCH) for day in (17, 18))
    first = swarm_files.save("in", before)
    search(ionturb)
    swarm_files.save("in", after)
    events, messages = search(ionturb)
    assert len(events) == 2
    assert "already holds 1 satellite-day" in messages

    assert "days that this run does not ask for" in ionturb.refuses("events", first, "--out", "out")
    assert "bubble_depth" in ionturb.refuses("events", "in", "--out", "out", "--bubble-depth", 0.3)

    swarm_files.save("in", before | {"N_ion": np.full(len(before["N_ion"]), 2e5)})
    events, messages = search(ionturb)
    assert [start[:10] for start in events.start] == ["2015-03-18"]
    assert "starting afresh" in messages


def test_a_missed_day_is_tried_again_and_joined(ionturb, tmp_path):
    columns = polar_pass(MIDNIGHT, boxes((-10, 10, 3)))
    is_late = planted.seconds_from(MIDNIGHT, columns) >= 0
    archive = Archive(tmp_path / "server")
    archive.add(swarm_files.rows(columns, ~is_late))
    with EsaServer(archive) as server:
        command = ["events", "2015-03-17..2015-03-18", "A", "--server", server.url]
        command += ["--out", "out", "--figures", "none"]
        assert "1 missed" in ionturb(*command, status=1).stderr
        assert list(json.loads(Path("out/events.json").read_text())["missed"]) == ["2015-03-18 A"]
        assert read().empty
        archive.add(swarm_files.rows(columns, is_late))
        messages = ionturb(*command).stderr
        assert "already holds 1 satellite-day" in messages
        assert "for 1 of them the server lacked a product" in messages
        assert "starting afresh" in ionturb(*command, "--products", "LP").stderr
    assert spans(read(), MIDNIGHT) == [(-10, 10)]
    assert not json.loads(Path("out/events.json").read_text())["missed"]


def test_a_stored_shard_opens_and_a_newer_one_is_refused(ionturb):
    """The sample is the first day of save_events_across_midnight."""
    with tarfile.open(Path(__file__).with_name("stored") / "events-1.tar.xz") as packed:
        packed.extractall()
    save_events_across_midnight()
    search(ionturb, "--shard", "1/2", out="second")
    ionturb("merge", "first", "second", "--out", "out", "--figures", "none")
    assert spans(read(), MIDNIGHT) == [(-30, 20), (-15, 15), (-10, 10), (-1, 8)]
    assert list(read()["size"]) == [50, 0.6, 3, 9]

    shard = Path("first/events.shard")
    shard.write_bytes(shard.read_bytes().replace(b'"format_version":1', b'"format_version":99'))
    assert "newer ionturb" in ionturb.refuses("merge", "first", "--out", "x")
    assert "newer ionturb" in ionturb.refuses("events", "in", "--out", "first", "--force")


@pytest.mark.parametrize("name", ["events.csv", "coverage.csv", "events_map.png"])
def test_a_file_of_the_user_is_never_replaced(ionturb, name):
    swarm_files.save("in", polar_pass(NOON, PATCH, half_s=150))
    Path("out").mkdir()
    Path("out", name).write_text("my own\n")
    assert name in ionturb.refuses("events", "in", "--out", "out", "--force")
    assert outputs.digest("out").keys() == {name}


def test_a_catalogue_with_the_users_notes_is_never_replaced(ionturb):
    swarm_files.save("in", polar_pass(NOON, PATCH, half_s=150))
    search(ionturb)
    search(ionturb, "--force", "--patch-ratio", 2.5)
    with open("out/events.csv", "a") as file:
        file.write("checked by eye\n")
    before = outputs.digest("out")
    assert "events.csv" in ionturb.refuses("events", "in", "--out", "out", "--force")
    assert outputs.digest("out") == before


def test_a_step_that_is_too_coarse_is_not_observed(ionturb):
    swarm_files.save("in", polar_pass(NOON, boxes((-55, 50, 3)), step_ms=15_000))
    events, messages = search(ionturb, "--window", 150)
    assert "polar cap patches cannot be found in data that come every 15 s" in messages
    assert (len(events), observed_s("patch"), observed_s("bubble")) == (0, 0, 0)
    wide = "--window 150 --foreground-window 30 --patch-join 15 --background-window 700"
    assert spans(search(ionturb, *wide.split(), out="wide")[0], NOON) == [(-55, 50)]


def test_drivers_are_those_of_the_peak(ionturb):
    swarm_files.save("in", polar_pass(NOON, boxes((-20, 20, 3), (5, 7, 1.2)), half_s=150))
    hours = driver_files.omni_days("2015-03-17", 1, lambda hour: {"Dst": -hour, "Bz": hour / 10})
    Path("omni.dat").write_text(hours)
    Path("kp.txt").write_text(driver_files.kp_text({"2015-03-17": (range(8), 120)}))
    options = "--drivers --omni-file omni.dat --kp-file kp.txt --offline"
    event = search(ionturb, *options.split())[0].iloc[0]
    assert (event.Dst, event.Bz, event.Kp) == (-12, 1.2, 4)
    assert np.isnan(event.AE)
    assert "Dst" not in search(ionturb)[0]


def test_a_day_lists_its_events(ionturb):
    swarm_files.save("in", polar_pass(NOON, PATCH))
    swarm_files.save("in", planted.with_breaks(NOON, planted.links(NOON, {3: 60}), (3, 30, 40)))
    ionturb.run("in")
    plain = outputs.data_digest("20150317A")
    assert "events" not in outputs.record()
    ionturb.run("in", "--with", "events")
    assert outputs.data_digest("20150317A") == plain
    search(ionturb)
    for name in "events.csv", "coverage.csv":
        assert Path("20150317A/Output", name).read_bytes() == Path("out", name).read_bytes()
    listed = outputs.record()["events"]["list"]
    assert [(event["kind"], event["size"]) for event in listed] == [("patch", 3.6), ("gap", 10)]
    assert "polar cap patch" in Path("20150317A/report.html").read_text().lower()
    ionturb.run("in", "--with", "events", "--patch-ratio", 4)
    assert list(read("20150317A/Output").kind) == ["gap"]


def test_the_figures_say_what_they_show(ionturb):
    save_events_across_midnight()
    ionturb("events", "in", "--out", "out", "--figure-format", "pdf")
    world, dials = (outputs.words_of(f"out/events_{name}.pdf") for name in ("map", "polar"))
    for words in "Polar cap patches: 1", "Equatorial bubbles: 1", "Tracking gaps: 2", "SIMULATED":
        assert words in world
    assert "Polar cap patches" in dials
    assert "bubbles" not in dials


def test_the_real_day_has_four_patches_and_no_bubble(release, shared):
    events, _ = search(release, inputs=shared / REAL_DAY)
    assert set(events.kind) == {"patch"}
    starts = "18:55:20.696", "18:59:33.197", "20:30:05.696", "20:33:32.696"
    assert list(events.start) == [f"2013-12-04T{start}Z" for start in starts]
    assert list(events["size"].round(2)) == [4.92, 3.50, 3.40, 2.51]
    assert not events.simulated.any()


def test_real_champ_data_are_too_coarse(release, shared):
    events, messages = search(release, inputs=shared / "data/other/CH-ME-2-PLP+2002-01-01_2.dat")
    assert "equatorial bubbles cannot be found in data that come every 15 s" in messages
    assert (len(events), observed_s("patch"), observed_s("bubble")) == (0, 0, 0)


@pytest.mark.thorough
def test_the_gaps_of_a_real_receiver_are_those_that_pandas_finds(release, shared):
    release.run(shared / "data/gnss/grace-a", "--with", "events", "--format", "csv")
    (folder,) = Path().glob("*/Output")
    table = pd.read_csv(next(folder.glob("data/TEC/*.csv"))).dropna(subset="Rel_STEC")
    following = table.groupby("PRN")[["time", "Elev_Angle"]].shift(-1)
    interval_s = (pd.to_datetime(following.time) - pd.to_datetime(table.time)).dt.total_seconds()
    are_high = (table.Elev_Angle >= 25) & (following.Elev_Angle >= 25)
    wanted = table.assign(size=interval_s)[are_high & (interval_s > 15) & (interval_s <= 1200)]
    gaps = read(folder).query("kind == 'gap'")
    assert len(gaps) > 5
    assert (
        gaps[["start", "PRN", "size"]].values.tolist()
        == wanted[["time", "PRN", "size"]].values.tolist()
    )


def test_the_demo_shows_all_four(release):
    assert "Events: " in release("demo", "--format", "none", "--figures", "none").stderr
    events = read("ionturb-demo/20150317A/Output")
    of_kind = dict(list(events.groupby("kind")))
    assert min(len(of_kind[kind]) for kind in ("patch", "bubble", "gap", "slip")) >= 5
    # Links are lost for spells of 8 s, slips are of one L2 cycle, and bubbles take 40 to 90 %.
    assert of_kind["gap"]["size"].median() == 9
    assert of_kind["slip"]["size"].abs().median() == pytest.approx(2.32, abs=0.1)
    assert 0.4 < of_kind["bubble"]["size"].median() < 0.95
