"""The timeline: its cells against pandas, and that each has its colour at its place."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import ndimage

from support import driver_files, outputs, swarm_files
from support.outputs import assert_close, words_of
from test_figures import has_colour, pixels

STORED = Path(__file__).with_name("stored") / "pages-1"


def stored_cells(product, name):
    stored = json.loads(Path(f"20150317A/Output/pages/{product}/passes.json").read_text())
    part = stored["crossings"] if name == "crossings" else stored["quantities"][name]
    cells = pd.DataFrame(np.reshape(part["cells"], (-1, 4)), columns=["s", "way", "row", "value"])
    return cells.assign(value=cells.value / 10 ** part["decimals"])


def passes_of(track):
    """For each time, the pass and its heading. A turning point belongs to the pass before it."""
    southward = (track.LatMag_QD.diff().bfill() < 0).astype(int)
    found = pd.DataFrame({"number": southward.diff().abs().fillna(0).cumsum(), "way": southward})
    return found.set_index(outputs.ms_of_day(track))


def expected_cells(table, passes, name, latitude):
    ms = np.asarray(outputs.ms_of_day(table))
    rows = passes.loc[ms].assign(
        s=ms / 1000, row=(table[latitude].to_numpy() + 90) // 2, value=table[name].to_numpy()
    )
    groups = rows.dropna().groupby(["number", "row"])
    return groups.agg({"s": "mean", "way": "first", "value": "median"}).reset_index()


def test_cells_equal_pandas(release):
    swarm_files.save_day("in", seconds=7000)
    release("run", "in", "--figures", "summary")
    lp, links = outputs.lp(), [outputs.tec(prn=prn) for prn in ("03", "17")]
    for product, name, table, track, latitude in (
        ("LP", "RODI", lp, lp, "LatMag_QD"),
        ("TEC", "ROTI", pd.concat(links), links[0], "LatMag_QD_IPP"),
    ):
        got = stored_cells(product, name)
        wanted = expected_cells(table, passes_of(track), name, latitude)
        assert len(got) > 150
        assert (list(got.way), list(got.row)) == (list(wanted.way), list(wanted.row))
        assert_close(got.s, wanted.s, 1)
        # The table's rounding may put a sample on the other side of a row's edge, or of a turn.
        assert np.isclose(got.value, wanted.value, rtol=1e-4, atol=1e-6).mean() > 0.95
        assert_close(got.value / wanted.value, 1, 0.1)
    at_equator = lp[np.sign(lp.LatGeo).diff().abs() == 2]
    local_time = (outputs.ms_of_day(at_equator) / 3.6e6 + at_equator.LonGeo / 15) % 24
    assert_close(stored_cells("LP", "crossings").value, local_time, 0.002)


def save_marked_day(day, seconds=12_000, satellite="A"):
    """Te is 1,500 K going north and 4,500 K going south, but 3,000 K north of 30 degrees."""
    c = swarm_files.lp(day, seconds)
    c["T_elec"] = np.where(np.gradient(c["Latitude"]) > 0, 1500.0, 4500.0)
    c["T_elec"][c["Latitude"] > 30] = 3000
    return swarm_files.save("in", c, satellite=satellite)


def panels(path):
    """The insides of the frames, row by row."""
    rgb = pixels(path)
    labels = ndimage.label(rgb.max(axis=2) > 40)[0]
    boxes = [b for b in ndimage.find_objects(labels) if 1000 < b[1].stop - b[1].start < 2500]
    return [rgb[b] for b in sorted(boxes, key=lambda b: (b[0].start, b[1].start))]


def test_a_pass_has_its_colour_at_its_time_and_latitude(ionturb):
    save_marked_day("2015-03-17T06:00", 5620), save_marked_day("2015-03-18T12:00", 5620)
    ionturb("timeline", "in", "--plot", "Te", "-o", "t.png")
    *indices, ascending, descending = panels("t.png")
    assert len(indices) == 4
    ionturb.run("in")
    table = pd.concat([outputs.lp(f"201503{day}A").assign(start=day - 17) for day in (17, 18)])
    table = table.assign(is_north=table.LatGeo.diff() > 0, share=outputs.ms_of_day(table) / 864e5)
    table = table[table.LatMag_QD.abs().between(5, 55) & ((table.LatGeo - 30).abs() > 4)][1::97]
    assert len(table) > 90
    for _, row in table.iterrows():
        inside = ascending if row.is_north else descending
        y = (90 - row.LatMag_QD) / 180 * inside.shape[0]
        x = (row.start + row.share) / 2 * inside.shape[1]
        assert has_colour(inside[int(y), int(x)], row.Te / 6000)
    assert not has_colour(ascending[130:-60], 4500 / 6000).any()
    assert (ascending[2:-2, 400:800] == 255).all()  # from 17 March 17:00 to 18 March 09:00


def test_passes_are_labelled_with_their_local_time(ionturb):
    """The orbit's node stays at 20 degrees east of midnight's meridian: 01:20 local time."""
    save_marked_day("2015-03-17", 6000), save_marked_day("2015-03-17", 3000, "B")
    ionturb("timeline", "in", "-o", "t.pdf")
    words = words_of("t.pdf")
    assert "Swarm A: Ascending, 01:20 LT" in words
    assert "Swarm B: Descending, 13:20 LT" in words
    assert "Swarm B: Ascending," not in words  # it does not reach the equator
    assert "SIMULATED" in words
    assert "Dst" not in words


def test_drivers_stand_below(ionturb):
    def values_at(hour):
        known = {"Dst": -190 if hour == 30 else -10, "Kp": 6 if hour < 12 else 3, "Bz": 4}
        return {} if 36 <= hour < 42 else known

    Path("omni.dat").write_text(driver_files.omni_days("2015-03-17", 2, values_at))
    save_marked_day("2015-03-17", 100), save_marked_day("2015-03-18", 100)
    for name in "t.png", "t.pdf":
        ionturb("timeline", "in", "--drivers", "--omni-file", "omni.dat", "-o", name)
    for text in "Dst", "Kp", "AE", "IMF Bz", "OMNI: NASA SPDF", "No data":
        assert text in words_of("t.pdf")
    rgb = pixels("t.png")
    edges = np.flatnonzero(np.diff(((rgb.max(axis=2) < 90).mean(axis=1) > 0.79).astype(int)) == 1)
    left, width = 222, 1143  # of the first column
    dst, kp = edges[4:6], edges[6:8]
    for (top, bottom), hour, share in (
        (dst, 30.5, 190 / 200),
        (dst, 20, 10 / 200),
        (kp, 5, 6 / 9),
        (kp, 20, 3 / 9),
        (kp, 39.3, 0),
    ):
        column = rgb[top + 5 : bottom - 1, left + int(hour / 48 * width), 0]
        assert (column < 208).mean() == pytest.approx(share, abs=0.05)


def test_a_long_range_combines_passes_and_draws_the_local_time(ionturb):
    for day, shift_deg in ("2015-03-17", 0), ("2016-09-01", 90):
        c = swarm_files.lp(day, 3000)
        swarm_files.save("in", c | {"Longitude": (c["Longitude"] + shift_deg + 180) % 360 - 180})
    ionturb("timeline", "in", "-o", "t.pdf")
    words = words_of("t.pdf")
    assert all(text in words for text in ("of the passes in 24 hours", "LT (h)", "2016", "Jul"))
    assert "LT at the equator" not in words


def test_a_receiver_at_rest_has_one_panel_of_quarter_hours(ionturb):
    c = swarm_files.tec(seconds=7200, step_s=10)
    for name in "LEO_Position", "Latitude", "Longitude":
        c[name][:] = c[name][0]
    c["GPS_Position"] = np.tile(c["GPS_Position"][:2], (720, 1))
    ionturb("timeline", swarm_files.save("in", c), "-o", "t.png")
    [inside] = panels("t.png")
    is_drawn = np.ptp(inside, axis=2).any(axis=0)
    assert_close(np.flatnonzero(is_drawn)[[0, -1]] / len(is_drawn), [0, 2 / 24], 0.002)


def test_refusals(ionturb, day_files):
    assert "needs -o FILE" in ionturb.refuses("timeline", "in", status=2)
    assert "needs -o FILE" in ionturb.refuses("timeline", "in", "-o", "t.jpg", status=2)
    missing = ("--drivers", "--omni-file", "absent.dat")
    assert "absent.dat" in ionturb.refuses("timeline", "in", "-o", "t.png", *missing)
    short = swarm_files.save("short", swarm_files.lp(seconds=1))
    assert "no pass" in ionturb("timeline", short, "-o", "t.png", status=1).stderr
    assert not Path("t.png").exists()


def test_a_range_gets_the_timeline_that_the_command_draws(release):
    save_marked_day("2015-03-17", 900), save_marked_day("2015-03-18", 900)
    release("run", "in", "--format", "none", "--plot", "Te")
    release("timeline", "in", "--plot", "Te", "-o", "t.png")
    of_the_run = Path("Timeline_Swarm_A_2015_03_17_to_2015_03_18.png")
    assert Path("t.png").read_bytes() == of_the_run.read_bytes()


def test_stored_passes_are_read_and_damaged_ones_refused(release):
    """A day that fails keeps its folder, and stays in the range's timeline."""
    first = swarm_files.save("in", swarm_files.lp("2015-03-16", 30), zipped=True)
    save_marked_day("2015-03-17", 30)
    release("run", first, "--format", "none", "--figures", "none")
    packed = first.read_bytes()
    first.write_bytes(packed[:1500] + bytes(200) + packed[1700:])
    passes = Path("20150316A/Output/pages/LP/passes.json")
    stored = (STORED / "passes.json").read_text()

    def messages():
        return release("run", "in", "--format", "none", status=1).stderr

    assert "blank in the timeline" in messages()
    passes.parent.mkdir(parents=True)
    passes.write_text(stored)
    assert "passes" not in messages()
    assert (panels(next(Path().glob("Timeline*")))[0][5:-5, 5:40] != 255).any()
    passes.write_text(stored.replace("[4, 0, 68,", "[4, 0, 90,"))
    assert "passes.json: its passes are damaged" in messages()
    passes.write_text(stored.replace('"format_version": 1', '"format_version": 2'))
    assert "another version" in messages()
