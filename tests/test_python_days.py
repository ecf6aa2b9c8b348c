"""Several days, links, figures, climatologies and events in Python."""

import ast
import dataclasses
import datetime
import inspect
import io
import pickle
import pydoc
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from PIL import Image

import ionturb
from ionturb._library import OPTIONS
from support import expected, outputs, swarm_files
from support.command import ROOT
from support.servers import Archive, EsaServer

DAYS = ["2015-03-16", "2015-03-17", "2015-03-18"]


def rodi_of(columns):
    return expected.windowed(columns["Timestamp"], columns["N_ion"], 500, 10).spread


@pytest.fixture
def three_days():
    """The middle one has no TEC."""
    tracks = [swarm_files.lp(day, seconds=30, seed=i) for i, day in enumerate(DAYS)]
    for columns in *tracks, *(swarm_files.tec(day, seconds=30) for day in DAYS[::2]):
        swarm_files.save("in", columns)
    return tracks


def test_days_are_joined_in_order(three_days):
    days = ionturb.open("in", threads=3)
    assert (days.name, days.dates) == ("20150316A..20150318A", DAYS)
    outputs.assert_close(days.lp.RODI, np.concatenate(list(map(rodi_of, three_days))), 1e-6)
    times = np.concatenate([track["Timestamp"] for track in three_days])
    np.testing.assert_array_equal(days.lp.time, times.astype("M8[ms]"))
    assert np.unique(days.tec.day).tolist() == [16, 18]
    assert days.provenance["settings"]["window_s"] == 10
    assert [len(record["inputs"]) for record in days.provenance["days"]] == [2, 1, 2]
    assert "SIMULATED" in days.tec.source


def test_a_damaged_day_fails_the_call(three_days):
    (middle,) = Path("in").glob("*20150317*")
    middle.write_bytes(middle.read_bytes()[:999])
    with pytest.raises(ionturb.InputError, match="20150317"):
        ionturb.open("in")


def test_satellite_picks_one():
    swarm_files.save("in", swarm_files.lp(seconds=30))
    of_c = swarm_files.lp(seconds=20, seed=5)
    file_of_c = swarm_files.save("in", of_c, satellite="C")
    with pytest.raises(ionturb.UsageError, match="A and C; pick one with satellite="):
        ionturb.open("in")
    outputs.assert_close(ionturb.open("in", satellite="C").lp.RODI, rodi_of(of_c), 1e-6)
    with pytest.raises(ionturb.NoDataError):
        ionturb.open("in", satellite="B")
    with pytest.warns(ionturb.IonturbWarning, match="of satellite C, not A"):
        assert ionturb.open(file_of_c, satellite="A").name == "20150317C"


def test_load_takes_several_days_and_tells_of_one_without_data(tmp_path):
    archive = Archive(tmp_path / "server")
    for day in DAYS[::2]:
        archive.add_day(day)
    first, last = datetime.date(2015, 3, 16), pd.Timestamp(DAYS[2])
    with EsaServer(archive) as esa:
        for days in "2015-03-16..2015-03-18", slice(first, last), pd.date_range(first, last):
            with pytest.warns(ionturb.IonturbWarning, match="2015-03-17.*no data"):
                assert ionturb.load(days, "A", server=esa.url).dates == DAYS[::2]
        with pytest.warns(ionturb.IonturbWarning), pytest.raises(ionturb.NoDataError):
            ionturb.load(["2015-03-17", "2015-03-19"], "A", server=esa.url)


def test_one_link(day_files):
    day = ionturb.open(day_files)
    given = swarm_files.tec(seed=1)
    stec = given["Absolute_STEC"][given["PRN"] == 17]
    np.testing.assert_array_equal(day.tec.sel(link="G17").Abs_STEC, stec)
    for name in 17, "17", "g17", "PRN17", day.tec.PRN[1].item():
        np.testing.assert_array_equal(day.link(name).Abs_STEC, stec)
    assert day.link(17).Abs_STEC.sel(time="2015-03-17T00:00:05") == stec[5]
    with pytest.raises(ionturb.NoDataError, match="no link R17, only G03 G17"):
        day.link("R17")
    # Rows still pair up by position.
    assert (day.tec.Abs_STEC[2:] - day.tec.Abs_STEC[:-2])[1] == stec[1] - stec[0]


def test_open_mfdataset_joins_our_files_with_its_defaults(three_days):
    ionturb.run("in", format="netcdf", figures="none", out="out")
    days = ionturb.open("in")
    for product, data in days.products.items():
        with xr.open_mfdataset(f"out/*/Output/data/{product}/*.nc") as files:
            np.testing.assert_array_equal(files.time, data.time)
            for index in {"RODI", "ROTI"} & set(data):
                np.testing.assert_array_equal(files[index], data[index])


def test_a_day_tells_what_it_holds(day_files):
    day = ionturb.open(day_files)
    lines = repr(day).splitlines()
    assert lines[0] == "<ionturb.Day: satellite A, 2015-03-17, SIMULATED data>"
    assert {".lp: 240 rows", ".tec: 240 rows of 2 links"} <= set(lines)
    median = rodi_of(swarm_files.lp()).median()
    assert f"    RODI  239 values, median {median:.4g} cm^-3/s" in lines
    assert "LatMag_QD_IPP" in repr(day)


def test_help_lists_the_options(release):
    text = pydoc.render_doc(ionturb.load, renderer=pydoc.plaintext)
    assert "window=S" in text and "width of the sliding window" in text
    assert "offline=True" in text and "figure_format" not in text
    for command in "run", "climatology", "events":
        shown = release(command, "--help").stdout.split()
        options = {word[2:] for word in shown if word.startswith("--")} & set(OPTIONS)
        keywords = inspect.signature(getattr(ionturb, command)).parameters
        assert options <= {name.rstrip("_").replace("_", "-") for name in keywords}
        assert "window" in options


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))


def test_plot_gives_the_command_s_own_figures(day_files):
    method = {"window": 20, "tec": "abs-vertical"}
    ionturb.run("in", format="none", colormap="turbo", **method)
    day = pickle.loads(pickle.dumps(ionturb.open("in", **method)))
    written = [path.read_bytes() for path in Path("20150317A/Output/figures").rglob("*.png")]
    for wish in [("RODI", "north"), ("TEC",), (), ("ROTI", "north")]:
        assert day.plot(*wish, colormap="turbo").png in written
    assert day.plot("ROTI", link=17, colormap="turbo").png in written


def test_plot_follows_titipy_mode(day_files):
    ionturb.run(day_files[0], format="none", compat="titipy", figures="summary")
    written = [path.read_bytes() for path in Path("20150317A").rglob("*RODI*.png")]
    assert ionturb.open(day_files[0], compat="titipy").plot("RODI").png in written


def test_a_figure_shows_and_saves_itself(day_files):
    figure = ionturb.open(day_files[0]).plot("Te")
    png, _ = figure._repr_png_()
    assert pixels(png).shape[1::-1] == figure.size
    assert figure.save("~/a.png").read_bytes() == png
    assert "SIMULATED" in outputs.words_of(figure.save("a.pdf"))
    assert "<svg" in figure.save("a.svg").read_text()
    with pytest.raises(ionturb.UsageError, match=r"\.png, \.svg or \.pdf"):
        figure.save("a.jpg")


def test_plot_draws_what_the_datasets_hold(three_days):
    days = ionturb.open("in")
    with pytest.raises(ionturb.UsageError, match="give date= one of 2015-03-16, 2015-03-17"):
        days.plot("RODI")
    middle = ionturb.open(Path("in").glob("*20150317*"))
    whole = middle.plot("RODI").png
    assert days.plot("RODI", date=datetime.date(2015, 3, 17)).png == whole
    start, end = pd.Timestamp("2015-03-17T00:00:10"), pd.Timestamp("2015-03-18T00:00:20")
    assert days.plot(from_=start, to=end).png == middle.plot(from_="00:00:10", to="24:00").png

    def with_lp(lp):
        return dataclasses.replace(middle, lp=lp)

    masked, cut = middle.lp.where(middle.lp.sec < 10), middle.lp.isel(time=slice(20))
    assert with_lp(masked).plot("RODI").png == with_lp(cut).plot("RODI").png != whole
    with pytest.raises(ionturb.UsageError, match="by time"):
        with_lp(middle.lp.sortby("Ne")).plot("RODI")
    with pytest.raises(ionturb.UsageError, match="north"):
        middle.plot("RODI", view="sideways")
    with pytest.raises(ionturb.UsageError, match="RODI"):
        middle.plot("Rodney")


@pytest.mark.parametrize(
    ("wish", "answer"),
    [
        ({"column": "ROTI", "link": 4}, "no link 'G04'; it has PRN 03, PRN 17"),
        ({"column": "RODI", "link": 17}, "along the track"),
        ({"column": "ROTI", "view": "magnetic", "link": 17}, "only for a map"),
        ({"link": 17}, "only for a map"),
        ({"view": "north"}, "needs a quantity"),
    ],
)
def test_plot_refuses_what_does_not_go_together(day_files, wish, answer):
    with pytest.raises(ionturb.UsageError, match=answer):
        ionturb.open(day_files).plot(**wish)


def test_a_climatology_is_a_dataset(three_days):
    bins = ionturb.climatology(Path("in").glob("*LP*"), by="season", threshold={"Ne": 2e5})
    assert [path.name for path in Path().iterdir()] == ["in"]
    density = np.concatenate([track["N_ion"] for track in three_days])
    march = bins.sel(group="march-equinox")
    assert march.Ne_count.sum() == bins.Ne_count.sum() == len(density)
    assert (march.Ne_share_above * march.Ne_count).sum() == pytest.approx((density > 2e5).sum())
    assert bins.Ne_mean.dims == ("group", "qd_lat", "mlt")


@pytest.mark.filterwarnings("ignore::ionturb.IonturbWarning")
def test_a_climatology_with_a_missed_day_warns(three_days):
    (middle,) = Path("in").glob("*20150317*")
    middle.write_bytes(middle.read_bytes()[:999])
    with pytest.warns(ionturb.IonturbWarning) as caught:
        bins = ionturb.climatology("in", out="kept", figures="none")
    assert "the result lacks some days" in str(caught[-1].message)
    assert {warning.filename for warning in caught} == {__file__}
    assert bins.Ne_count.sum() == 120
    assert Path("kept/days.csv").is_file()
    with pytest.raises(ionturb.Error):  # and not the earlier result
        ionturb.climatology("in", out="kept", window=30)


def test_events_are_a_data_frame():
    given = swarm_files.tec(seconds=120)
    second = given["Timestamp"] % 86_400_000 // 1000
    swarm_files.save("in", swarm_files.rows(given, (given["PRN"] == 3) | (abs(second - 50) > 5)))
    (gap,) = ionturb.events("in").itertuples()
    assert (gap.kind, gap.satellite, gap.PRN) == ("gap", "A", 17)
    assert (gap.start, gap.end) == tuple(
        pd.to_datetime(["2015-03-17T00:00:44", "2015-03-17T00:00:56"])
    )

    none = ionturb.events(swarm_files.save("quiet", given))
    assert (len(none), none.start.dtype.kind) == (0, "M")
    assert none.attrs["observed_s"]["gap"] == pytest.approx(120, abs=1)


def test_the_typed_options_are_those_of_the_library():
    """After a change of options, run scripts/make_option_types.py."""
    script = runpy.run_path(str(ROOT / "scripts/make_option_types.py"))
    written = (ROOT / "python/ionturb/_option_types.py").read_text()
    assert ast.dump(ast.parse(written)) == ast.dump(ast.parse(script["option_types"]()))
