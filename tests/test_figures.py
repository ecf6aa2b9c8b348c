"""Figures: the projections, and that a value at a place gives its colour at its pixel."""

import io
import re
import struct
import subprocess
import xml.etree.ElementTree as ET
import zlib
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pyproj
import pytest
from PIL import Image
from scipy import ndimage

import ionturb as package
from support import outputs, swarm_files
from support.command import BUILD, SANITIZED, Command
from support.outputs import assert_close, words_of

VIEWS = (
    "Global_scatter",
    "North_Pole_scatter",
    "South_Pole_scatter",
    "North_Pole_magnetic_polar_plot",
    "South_Pole_magnetic_polar_plot",
    "Global_magnetic_coordinates",
)
PROJECTIONS = {
    "Global": pyproj.Proj("+proj=robin +R=1"),
    "North": pyproj.Proj("+proj=stere +lat_0=90 +R=1"),
    "South": pyproj.Proj("+proj=stere +lat_0=-90 +R=1"),
}
# Latitude, longitude and Te. At 00 UT the first is near dawn and the second near noon.
SPOTS = [(61, 85, 1500), (57, -178, 3000), (-58, -55, 4500), (-63, 120, 5400), (25, -40, 600)]


def test_projections_equal_proj():
    table = np.loadtxt(io.StringIO(subprocess.check_output(BUILD / "project_points", text=True)))
    lat, lon = table.T[:2]
    # Robinson gave a table, not a formula: two interpolations of it differ by under a pixel.
    assert_close(table.T[2:4], PROJECTIONS["Global"](lon, lat), 2e-3)
    assert_close(table.T[4:6], PROJECTIONS["North"](lon, lat), 1e-8)
    assert_close(table.T[6:8], PROJECTIONS["South"](lon, lat), 1e-8)


@pytest.fixture(scope="module")
def spots(tmp_path_factory):
    """Each spot's value comes first, and is followed by lower ones that must not hide it."""
    folder, c = tmp_path_factory.mktemp("spots"), swarm_files.lp(seconds=5 * len(SPOTS))
    c["Latitude"], c["Longitude"], c["T_elec"] = np.repeat(
        np.array(SPOTS, float), 10, axis=0
    ).T.copy()
    c["T_elec"][np.arange(50) % 10 > 6] = 100
    Command(SANITIZED / "ionturb")("run", swarm_files.save(folder, c), "--out", folder)
    return folder / "20150317A"


def pixels(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB"), int)


def frame(rgb):
    """Left, right, top and bottom of the largest dark outline, without any ticks on it."""
    labels = ndimage.label(rgb.max(axis=2) < 90, np.ones((3, 3)))[0]
    boxes = ndimage.find_objects(labels)
    rows, columns = max(boxes, key=lambda box: labels[box].size)
    dark = rgb[rows, columns].max(axis=2) < 90
    sides = [np.flatnonzero(dark.mean(axis=axis) > 0.9) for axis in (0, 1)]
    if len(sides[0]) and len(sides[1]):
        x, y = columns.start + sides[0], rows.start + sides[1]
        return x[0] + 1, x[-1], y[0] + 1, y[-1]
    return columns.start + 1, columns.stop - 1, rows.start + 1, rows.stop - 1


def has_colour(rgb, share, name="viridis"):
    return (
        np.abs(rgb - 255 * np.array(matplotlib.colormaps[name](float(share))[:3])).max(axis=-1) < 4
    )


def expected_place(view, row):
    """From -1 to 1 across the frame, x to the right and y up. None if it is not in view."""
    side = view.split("_")[0]
    sign = -1 if side == "South" else 1
    if view.endswith("scatter"):
        project = PROJECTIONS[side]
        if side == "Global":
            return np.divide(
                project(row.LonGeo, row.LatGeo), [project(180, 0)[0], project(0, 90)[1]]
            )
        return (
            np.divide(project(row.LonGeo, row.LatGeo), project(90, sign * 40)[0])
            if sign * row.LatGeo > 40
            else None
        )
    lat, hour = row.LatMag_QD // 2 * 2 + 1, row.MLT // 0.25 * 0.25 + 0.125
    if side == "Global":
        return hour / 12 - 1, lat / 90
    from_noon = np.radians(15 * (hour - 12))  # anticlockwise from the top, so dawn is on the right
    return (
        (90 - abs(lat)) / 50 * np.array([-np.sin(from_noon), np.cos(from_noon)])
        if sign * lat > 40
        else None
    )


@pytest.mark.parametrize("view", VIEWS)
def test_a_value_has_its_colour_at_its_pixel(spots, view):
    rgb = pixels(spots / f"Output/figures/LP/Te_Swarm_A_2015_03_17_{view}.png")
    left, right, top, bottom = frame(rgb)
    inside, seen = rgb[top:bottom, left:right], 0
    assert max(rgb.shape) >= 1800
    for _, row in outputs.lp(spots)[::10].iterrows():
        y, x = np.nonzero(has_colour(inside, row.Te / 6000))
        place = expected_place(view, row)
        assert (len(x) > 20) == (place is not None)
        if place is not None:
            wanted = (1 + place[0]) / 2 * (right - left), (1 - place[1]) / 2 * (bottom - top)
            assert_close([x.mean(), y.mean()], wanted, 3.5)
            seen += 1
    assert seen == (5 if view.startswith("Global") else 2)
    assert not has_colour(inside, 100 / 6000).any()


def test_the_spots_include_dawn_and_noon(spots):
    assert_close(outputs.lp(spots).MLT[[0, 10]], [6, 12], 1.5)


def test_a_logarithmic_scale_of_ones_own(release):
    c = swarm_files.lp() | {"N_ion": np.full(240, 10**4.5)}
    release("run", swarm_files.save("in", c), "--range", "Ne=4..6", "--colormap", "turbo")
    rgb = pixels(next(Path().rglob("Ne_*North_Pole_scatter.png")))
    left, right, top, bottom = frame(rgb)
    assert has_colour(rgb[top:bottom, left:right], 0.25, "turbo").sum() > 500


def test_the_whole_set(release):
    prns = [prn for prn in range(1, 33) if prn != 8]
    swarm_files.save("in", swarm_files.lp()), swarm_files.save("in", swarm_files.tec(prns=prns))
    release("run", "in", "--tec", "abs-vertical")
    day, of_tec = "Swarm_A_2015_03_17", ("ROTI", "Absolute_vTEC")
    wanted = {f"LP/{q}_{day}_{v}.png" for q in ("RODI", "ROTEI", "Ne", "Te") for v in VIEWS}
    wanted |= {f"TEC/{q}_{day}_all_PRNs_{v}.png" for q in of_tec for v in VIEWS}
    wanted |= {f"TEC/{q}_{day}_PRN{p:02}_{v}.png" for q in of_tec for p in prns for v in VIEWS[:3]}
    assert len(wanted) == 222
    assert set(outputs.digest("20150317A/Output/figures")) == wanted | {f"Time_series_{day}.png"}


def test_pdf_keeps_text_and_coasts_as_vectors(ionturb, day_files):
    ionturb("run", day_files[0], "--figure-format", "pdf", "--from", "00:00:30", "--to", "00:01:30")
    north, south = (
        next(Path().rglob(f"RODI*{side}_Pole_scatter.pdf")) for side in ("North", "South")
    )
    for text in "RODI, Swarm A, 2015-03-17 (SIMULATED)", "LP version 0701, window 10 s", "QD 70°":
        assert text in words_of(north)
    assert "No data" in words_of(south)
    assert "No data" not in words_of(north)
    images = subprocess.check_output(["pdfimages", "-list", south], text=True)
    assert len(images.splitlines()) == 2  # only its header
    clock = [
        word
        for word in words_of(next(Path().rglob("Time_series*"))).split()
        if word.startswith("00:")
    ]
    assert (min(clock), max(clock)) == ("00:00:30", "00:01:30")


def test_svg_has_one_image_at_most(release, day_files):
    release("run", day_files[0], "--figure-format", "svg")
    for view, images in ("Global_scatter", 1), ("Global_magnetic_coordinates", 0):
        root = ET.parse(next(Path().rglob(f"RODI*{view}.svg"))).getroot()
        assert len(root.findall(".//{*}image")) == images
        assert len(root.findall(".//{*}path")) > 50


def test_a_pass_has_its_places_under_the_axis(ionturb):
    lp = swarm_files.save("in", swarm_files.lp(seconds=900))
    tec = swarm_files.save("in", swarm_files.tec("2015-03-17T05:00", seconds=30))
    ionturb.run(lp)
    series = "series.pdf"
    package.open([lp, tec]).plot(from_="00:02", to="00:10").save(series)
    lines = subprocess.check_output(["pdftotext", "-layout", series, "-"], text=True).splitlines()
    first = next(i for i, line in enumerate(lines) if line.split()[:1] == ["UT"])
    rows = [line.replace("\u2212", "-").split() for line in lines[first:] if line.strip()]
    assert rows[0][1:] == [f"00:{minute:02}" for minute in range(2, 11)]
    table = outputs.lp().iloc[240:1201:120]  # each a fifth of a second after the minute
    for row, column in zip(rows[1:5], ("LatGeo", "LonGeo", "LatMag_QD", "MLT"), strict=True):
        assert_close(np.array(row[-9:], float), table[column], 0.0501)
    assert "ROTEI" in words_of(series)
    assert "ROTI" not in words_of(series)  # it has no value then


def test_the_time_series_cuts_out_empty_hours():
    parts = [swarm_files.lp(f"2015-03-17T{at}", s) for at, s in (("03:09", 120), ("14:20", 9000))]
    day = package.open(swarm_files.save("in", swarm_files.joined(*parts)))

    def clocks(**ends):
        day.plot(**ends).save("series.pdf")
        words = words_of("series.pdf")
        assert "No data" not in words
        return sorted(re.findall(r"\d\d:\d\d", words))

    assert clocks() == ["03:10", "14:30", "15:00", "15:30", "16:00", "16:30"]
    assert clocks(from_="00:00", to="24:00") == [f"{h:02}:00" for h in range(0, 25, 3)]


def test_a_table_without_temperatures_gets_no_empty_maps(release):
    c = swarm_files.lp()
    names = {"Latitude": "lat", "Longitude": "lon", "Radius": "radius", "N_ion": "Ne"}
    table = pd.DataFrame({short: c[name] for name, short in names.items()})
    table.assign(time=np.datetime_as_string(c["Timestamp"].astype("M8[ms]"))).to_csv(
        "t.csv", index=False
    )
    keys = ",".join(f"{key}={key}" for key in ("time", *names.values()))
    release("run", "t.csv", "--vars", keys, "--satellite", "Mine", "--format", "none")
    assert {figure.name.split("_")[0] for figure in Path().rglob("*.png")} == {"Ne", "RODI", "Time"}


def strict_pixels(path):
    """By the letter of the PNG standard, with zlib's own checks. Returns the palette indexes."""
    data, chunks = path.read_bytes(), []
    assert data[:8] == b"\x89PNG\r\n\x1a\n"
    data = data[8:]
    while data:
        (size,) = struct.unpack(">I", data[:4])
        assert struct.unpack(">I", data[8 + size : 12 + size]) == (zlib.crc32(data[4 : 8 + size]),)
        chunks.append((data[4:8], data[8 : 8 + size]))
        data = data[12 + size :]
    assert [name for name, _ in chunks] == [b"IHDR", b"PLTE", b"pHYs", b"IDAT", b"IEND"]
    chunks = dict(chunks)
    width, height, *kind = struct.unpack(">IIBBBBB", chunks[b"IHDR"])
    assert (kind, len(chunks[b"PLTE"]), chunks[b"IEND"]) == ([8, 3, 0, 0, 0], 768, b"")
    assert struct.unpack(">IIB", chunks[b"pHYs"]) == (11811, 11811, 1)
    inflater = zlib.decompressobj()
    rows = np.frombuffer(inflater.decompress(chunks[b"IDAT"]), np.uint8).reshape(height, 1 + width)
    assert (inflater.eof, inflater.unused_data, rows[:, 0].max()) == (True, b"", 0)
    return rows[:, 1:]


def test_pngs_are_strictly_valid_and_the_same_on_any_number_of_threads(release, day_files):
    for threads in 1, 5:
        release("run", *day_files, "--format", "none", "--threads", threads, "--out", threads)
    assert outputs.digest("1/20150317A/Output") == outputs.digest("5/20150317A/Output")
    figures = sorted(Path("5").rglob("*.png"))
    assert len(figures) == 49
    for figure in figures:
        assert max(strict_pixels(figure).shape) >= 1800


def test_coasts_lie_over_the_tracks_of_all_links(release):
    """On the map of one link, only the dashed QD lines cross its track."""
    release("run", swarm_files.save("in", swarm_files.tec(seconds=1500, prns=range(1, 25))))

    def crossings(links):
        index = strict_pixels(next(Path().rglob(f"Absolute*{links}_North_Pole_scatter.png")))
        coloured = index >= 32
        between = np.roll(coloured, 2, 0) & np.roll(coloured, -2, 0)
        between |= np.roll(coloured, 2, 1) & np.roll(coloured, -2, 1)
        return (between & (index > 12) & ~coloured).sum() / coloured.sum()

    assert crossings("all_PRNs") > 3 * crossings("PRN05")


def test_the_time_series_keeps_a_single_peak_and_a_gap(release):
    c = swarm_files.lp(seconds=40_000)
    c["T_elec"][:], c["T_elec"][[20_000, 79_000]] = 2000, (5000, 0)
    c["Flags_T_elec"][40_000:41_000] = 40
    release("run", swarm_files.save("in", c), "--format", "none", "--to", "12:00")
    dark = pixels(next(Path().rglob("Time_series*"))).max(axis=2) < 90
    edges = np.flatnonzero(np.diff((dark.mean(axis=1) > 0.84).astype(int)) == 1)
    top, bottom = edges[4] + 6, edges[5] + 1  # the third panel
    sides = np.flatnonzero(dark[top:bottom].all(axis=0))
    left, right = sides[0] + 1, sides[-1]
    peak = left + np.flatnonzero(dark[(3 * top + bottom) // 4, left + 5 : right - 5]) + 5
    assert_close((peak - left) / (right - left), 10_000 / 43_200, 0.003)
    is_blank = ~dark[top : bottom - 6, left:right].any(axis=0)
    gap = np.flatnonzero(is_blank[: int(0.9 * (right - left))]) / (right - left)
    assert_close([gap[0], gap[-1]], [20_000 / 43_200, 20_500 / 43_200], 0.003)


def test_panels(ionturb, release):
    for day in 16, 17:
        swarm_files.save_day("in", f"2015-03-{day}")
    release("run", "in", "--figures", "summary", "--format", "none")
    for side in "North", "South":
        ionturb(
            "panel", "20150316A", "20150317A", "--hemisphere", side.lower(), "-o", f"{side}.png"
        )
        of_the_run = Path(f"Panel_Swarm_A_2015_03_16_to_2015_03_17_{side}_Pole.png")
        assert Path(f"{side}.png").read_bytes() == of_the_run.read_bytes()
    ionturb("panel", "20150316A", "20150317A", "-o", "north.pdf")
    words = words_of("north.pdf")
    assert all(text in words for text in ("ROTEI", "2015-03-16, Swarm A", "SIMULATED"))
    assert "No data" not in words
    assert "no run.json" in ionturb.refuses("panel", "in", "-o", "x.png")
