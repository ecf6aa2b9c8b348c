"""Several files of one day, files that are not whole, and files that hold more than one thing."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from support import outputs, swarm_files
from support.outputs import assert_close
from support.saved_files import frame
from support.swarm_files import csv_text, joined, lp, ms, rows, save, tec, vires_rows, without

PLACE = ["Timestamp", "Latitude", "Longitude", "Radius"]


def export(name, columns, *names):
    chosen = {k: columns[k] for k in names} if names else columns
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(csv_text(vires_rows(chosen)))
    return name


def flagged(hour):
    c = lp(f"2015-03-17T{hour:02}:00", 20, seed=hour)
    c["Flags_N_ion"][5:9] = 30
    return c


def good_density(*parts):
    c = joined(*parts)
    return np.where(c["Flags_N_ion"] == 20, c["N_ion"], np.nan)


def days_in(folder):
    return sorted(p.name for p in Path(folder).glob("2*"))


def test_files_of_one_time_are_joined_column_by_column(ionturb):
    split, again, apart = parts = [flagged(hour) for hour in range(3)]
    export("in/density.csv", split, *PLACE, "N_ion", "Flags_LP", "Flags_N_ion")
    export("in/temperature.csv", split, *PLACE, "T_elec", "Flags_LP", "Flags_T_elec")
    export("in/a-without-flags.csv", again | {"N_ion": again["N_ion"] + 1}, *PLACE, "N_ion")
    export("in/b-with-flags.csv", again)
    export("in/values.csv", apart, "Timestamp", "N_ion", "T_elec")
    export("in/place-and-flags.csv", without(apart, "N_ion", "T_elec"))
    assert "warning" not in ionturb.run("in")
    assert_close(outputs.lp().Ne, good_density(*parts), 0.006)
    assert_close(outputs.lp().Te, joined(*parts)["T_elec"], 0.006)
    assert_close(outputs.lp().LatGeo, joined(*parts)["Latitude"], 1e-5)
    assert "lacks the variable Latitude" in ionturb.refuses("run", "in/values.csv")


def test_fast_samples_of_neighbouring_files_all_stay(ionturb):
    c = lp(seconds=100) | {"Timestamp": ms("2015-03-17T01:00") + 20 * np.arange(200)}
    ionturb.run(export("a.csv", rows(c, slice(100))), export("b.csv", rows(c, slice(100, None))))
    assert len(outputs.lp()) == 200


def test_an_extra_column_changes_nothing(ionturb):
    extras = ["RODI10s", "Background_Ne", "Te_hgn", "Absolute_VTEC", "Absolute_Ne", "Ne", "time"]
    extras += ["Epoch", "id", "sat", "S1_C_N0", "RPAflag", "Current", "Height", "lat"]
    plasma = [flagged(hour) for hour in range(len(extras))]
    for extra, c in zip(extras, plasma):
        export(f"in/{extra}.csv", {extra: np.arange(40.0)} | c)
    export("in/tec.csv", tec(seconds=20) | {"S1_C_N0": np.ones(40), "RODI10s": np.ones(40)})
    messages = ionturb.run("in", "--out", "out")
    assert "warning" not in messages
    assert "Absolute_VTEC.csv: only its LP data is used" in messages
    assert days_in("out") == ["20150317A"]
    assert_close(outputs.lp("out/20150317A").Ne, good_density(*plasma), 0.006)
    assert len(outputs.tec("out/20150317A")) == 40


def test_one_table_of_two_products(ionturb):
    ionturb.run(save("in", lp()), save("in", tec()), "--out", "apart")
    pd.concat([frame(lp()), frame(tec())]).sort_values("Timestamp").to_csv("both.csv")
    assert "warning" not in ionturb.run("both.csv", "--satellite", "A")
    pd.testing.assert_frame_equal(outputs.lp(), outputs.lp("apart/20150317A"))
    assert_close(outputs.tec().ROTI, outputs.tec("apart/20150317A").ROTI, 0)


def test_sweeps_are_rejected_by_their_bit_where_the_flag_is_lacking(ionturb):
    bits = np.where(np.arange(240) % 50 < 2, 257, 1 + 2**20)
    export("a.csv", without(lp(), "Flags_LP") | {"Flagbits1": bits})
    assert "warning" not in ionturb.run("a.csv")
    assert (outputs.lp().Ne.isna() == (bits == 257)).all()
    ionturb.run("a.csv", "--lp-flags", "any")
    assert outputs.lp().Ne.notna().all()


def test_a_last_line_that_is_cut_is_not_used(ionturb):
    """Without its line end, a line may be whole too. Each case has an hour."""
    kept = {}
    for hour, (lost, is_used) in enumerate([(0, True), (6, False), (9, False), (30, False)]):
        c = without(flagged(hour), "N_ion") | {"N_ion": flagged(hour)["N_ion"]}
        text = csv_text(vires_rows(c)).rstrip()
        Path(f"{hour}.csv").write_text(text[: len(text) - lost])
        kept[hour] = 40 if is_used else 39
    messages = ionturb.run(*Path().glob("*.csv"))
    assert outputs.lp().groupby("hour").size().to_dict() == kept
    assert messages.count("seems cut short inside line 41") == 3


def test_records_that_stray_over_midnight_found_no_day(ionturb):
    export("in/a.csv", tec("2015-03-17T23:59", 61))
    slow = lp(seconds=20) | {"Timestamp": ms("2015-03-19T23:59:49") + 15_000 * np.arange(40)}
    export("in/b.csv", slow)
    leap = lp("2015-06-30T23:59:30", 31)  # CDF_EPOCH puts second 60 on the next day
    swarm_files.write_cdf("in/c.cdf", {"Spacecraft": np.repeat("A", 62)} | leap)
    messages = ionturb.run("in", "--out", "out")
    assert days_in("out") == ["20150317A", "20150320A", "20150630A"]
    assert "a.csv strays over midnight by 2 records" in messages
    assert "c.cdf: dropped 2 records inside the leap second" in messages


def test_a_stray_joins_a_day_that_another_file_has(ionturb):
    c = tec("2015-03-17T23:59", 120)
    ionturb.run(export("a.csv", rows(c, slice(122))), export("b.csv", rows(c, slice(122, None))))
    assert len(outputs.tec("20150318A")) == 120


def test_what_is_not_data_costs_no_day(ionturb):
    lp_file, tec_file = swarm_files.save_day("in", zipped=True)
    whole = tec_file.read_bytes()
    Path(f"in/{swarm_files.stem(lp())}.HDR").write_text("<xml/>")
    Path("in/notes").write_text("a,b,c\n1,2,3\n")
    tec_file.unlink()
    Path(f"{tec_file}.crdownload").write_bytes(whole[:900])
    messages = ionturb.run(*Path("in").iterdir(), "--out", "half")
    assert f"warning: passed over {tec_file}.crdownload: its download was not finished" in messages
    assert ".crdownload" in outputs.record("half/20150317A")["absent"]["TEC"]

    tec_file.write_bytes(whole[:900])
    tec_file.with_name(f"{tec_file.stem} (1).ZIP").write_bytes(whole)
    data = lp_file.read_bytes()
    shutil.copy(lp_file, "in/z" + lp_file.name)
    lp_file.write_bytes(data[:5000] + bytes(9) + data[5009:])  # shows only when it is inflated
    messages = ionturb.run("in")
    assert f"(1).ZIP is used in place of {tec_file}" in messages
    assert f"another copy is used in place of {lp_file}" in messages
    assert (len(outputs.lp()), len(outputs.tec())) == (240, 240)


def test_earlier_results_are_not_taken_for_inputs(ionturb, day_files):
    ionturb.run(".", "--format", "text,csv,cdf,netcdf")
    assert "passed over" not in ionturb.run(".", "--format", "none")
    assert len(outputs.record()["inputs"]) == 2


def test_a_day_whose_files_are_all_unreadable_is_listed(ionturb):
    save("in", lp())
    save("in", lp("2015-03-18")).write_bytes(b"")
    ionturb("climatology", "in", "--figures", "none", status=1)
    days = pd.read_csv("days.csv").query("product == 'LP'")
    assert [status == "used" for status in days.status] == [True, False]


@pytest.mark.parametrize("command", ["run", "climatology"])
def test_all_commands_refuse_the_same_files(ionturb, command):
    """Each has a fault in a variable that a climatology has no use for."""
    save("in", tec("2015-03-11") | {"Relative_STEC_RMS": np.ones(3)}, zipped=True)
    c = tec("2015-03-12")
    path = save("in", c)
    data = path.read_bytes()
    inside = data.index(b"\x1f\x8b\x08", data.index(b"Longitude")) + 30
    path.write_bytes(data[:inside] + bytes(9) + data[inside + 9 :])
    export("in/height.csv", tec("2015-03-13") | {"Radius": np.full(240, 460.0)})
    messages = ionturb(command, "in", "--figures", "none", status=1).stderr
    for cause in "Relative_STEC_RMS has 3 records", "variable Longitude", "--vars height=Radius":
        assert cause in messages


@pytest.mark.thorough
def test_the_shared_cases(ionturb, shared):
    """The reference material has files of the same kinds, with their results."""
    cases, median = shared / "cases", "median 5059.86"
    wanted = {
        "day_of_year.csv": "median 3008.75",
        "time_column.csv": "median 3008.75",
        "cut.csv": "seems cut short",
        "split": "ROTEI",
        "again": "87.1 % of Ne",
        "lp_and_tec.csv": "ROTI",
        "no_flags_lp.csv": "98.3 % of Ne",
        "tec_dataframe.csv": "median 0.0119575",
        "tec_dataframe_expanded.csv": "median 0.0119575",
        "second_download": "median 0.0119575",
        "half_downloaded": "crdownload",
        "../data/vires/two_satellites_1hz.csv": "2 of 2 satellite-days",
    }
    alike = ["lp.nc", "hapi_with_header.csv", "epoch_name.cdf", "subset.cdf", "lp.csv.gz"]
    wanted |= dict.fromkeys([*alike, "xarray_round_trip.cdf", "unpacked"], median)
    for name, words in wanted.items():
        assert words in ionturb.run(cases / name, "--satellite", "A", "--force"), name
