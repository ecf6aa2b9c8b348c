"""From files on disk to days: finding, joining and refusing them."""

import shutil
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pytest

from support import outputs, swarm_files
from support.outputs import assert_close
from support.swarm_files import joined, lp, ms, rows, save, tec, without


def test_a_folder_is_searched_and_other_files_are_passed_over(ionturb):
    swarm_files.save_day("in/deep/er", zipped=True)
    save("in", lp("2015-03-18T05:00", baseline=6), satellite="C")
    old = without(tec("2013-11-25T11:00", 600, 10), "Absolute_VTEC", "Elevation_Angle")
    save("in", old, version="0201").rename("in/" + swarm_files.stem(old, version="0201") + ".DBL")
    Path("in/notes.txt").write_text("to do")
    Path("in/empty").touch()
    Path("in/loop").symlink_to(".")
    Path("in/._" + swarm_files.stem(lp()) + ".cdf").write_text("resource fork")
    Path("in/" + swarm_files.stem(lp()) + ".HDR").write_text("<xml/>")
    swarm_files.write_cdf(
        "in/SW_OPER_MAGA_LR_1B.cdf", {"Timestamp": lp()["Timestamp"], "F": np.ones(240)}
    )
    ipir = without(lp("2015-05-05", baseline=6), "Flags_LP", "Flags_Ne", "Flags_Te")
    swarm_files.write_cdf("in/ipir.cdf", ipir | {"RODI10s": np.ones(240)})
    messages = ionturb.run("in", "--out", "out")
    assert "warning" not in messages
    assert "in: passed over 2 files" in messages
    assert sorted(p.name for p in Path("out").iterdir()) == [
        "20131125A",
        "20150317A",
        "20150318C",
        "index.html",
    ]
    assert outputs.tec("out/20131125A").Abs_VTEC.isna().all()
    assert outputs.tec("out/20131125A").Elev_Angle.notna().all()
    assert "no TEC file" in outputs.record("out/20150318C")["absent"]["TEC"]
    assert "lacks Absolute_VTEC" in ionturb.refuses("run", *Path("in").glob("*.DBL"), "--tec", 2)


def test_files_are_known_by_content(ionturb, day_files):
    ionturb.run(*day_files, "--out", "named")
    shutil.copy(day_files[0], "first")
    with zipfile.ZipFile("second.dat", "w") as archive:
        archive.write(day_files[1], "../../x.cdf")
    assert "--satellite" in ionturb.refuses("run", "first")
    ionturb.run("first", "second.dat", "--satellite", "a")
    assert outputs.data_digest("20150317A") == outputs.data_digest("named/20150317A")


def test_the_satellite_may_come_from_the_attributes(ionturb):
    attributes = {"File_Name": {0: swarm_files.stem(lp(), "C")}}
    ionturb.run(swarm_files.write_cdf("plasma.cdf", lp(), attributes=attributes))
    assert outputs.record("20150317C")["inputs"][0]["version"] == "0701"
    assert not outputs.record("20150317C")["simulated"]
    misnamed = Path("plasma.cdf").rename(swarm_files.stem(lp(), "A") + ".cdf")
    assert "attributes say C" in ionturb.refuses("run", misnamed)


@pytest.mark.parametrize("make", [lp, tec])
def test_overlapping_files(ionturb, make):
    value, column = ("N_ion", "Ne") if make is lp else ("Absolute_STEC", "Abs_STEC")
    c = make()
    second = (c["Timestamp"] - ms("2015-03-17")) // 1000

    def part(first, end, level, late_ms=0):
        chosen = rows(c, (second >= first) & (second < end))
        return chosen | {
            value: np.full(len(chosen[value]), float(level)),
            "Timestamp": chosen["Timestamp"] + late_ms,
        }

    save("in", part(0, 120, 1, late_ms=3), kind="FAST", version="0709")
    save("in", part(20, 80, 2), version="0701", zipped=True)
    save("in", part(60, 100, 3), version="0702")
    ionturb.run("in")
    table = outputs.lp() if make is lp else outputs.tec()
    at = outputs.ms_of_day(table) // 1000
    assert len(table) == 240
    assert (table[column] == np.select([at < 20, at < 60, at < 100], [1, 2, 3], 1)).all()


def test_each_file_keeps_its_own_flag_rule(ionturb):
    old, new = lp(baseline=6), lp("2015-03-17T01:00")
    old["Flags_Te"][:], new["Flags_T_elec"][:] = 21, 21
    ionturb.run(save("in", old), save("in", new))
    assert outputs.lp().Te.notna().tolist() == [False] * 240 + [True] * 240


@pytest.mark.parametrize("zipped", [False, True])
def test_windows_stop_at_midnight(ionturb, zipped):
    c = lp("2015-03-16T23:59")
    ionturb.run(save("in", c, zipped), "--out", "whole")
    for name, half in ("20150316A", slice(120)), ("20150317A", slice(120, None)):
        ionturb.run(save("in", rows(c, half)))
        assert outputs.data_digest(name) == outputs.data_digest(f"whole/{name}")


def test_an_early_clock_does_not_found_a_day(ionturb):
    c = tec(epochs=ms("2015-03-17") - 8 + 1000 * np.arange(60))
    path = save("in", c, span=(ms("2015-03-17"), ms("2015-03-17T23:59:59")))
    assert "dropped 2 records" in ionturb.run(path, "--out", "out")
    assert [p.name for p in Path("out").iterdir()] == ["20150317A"]


def test_a_wrong_date_in_a_name_is_never_believed(ionturb):
    wrong = {"span": (ms("2015-05-05"), ms("2015-05-05T12:00"))}
    assert "holds records of 2015-03-17" in ionturb.refuses("run", save("a", lp(), True, **wrong))
    ionturb.run(save("b", lp(), **wrong))
    assert len(outputs.lp()) == 240


def test_records_out_of_order_and_repeated(ionturb):
    c = tec()
    ionturb.run(save("a", c), "--out", "a")
    ionturb.run(save("b", rows(c, np.random.default_rng(1).permutation(300) % 240)), "--out", "b")
    assert outputs.data_digest("a/20150317A") == outputs.data_digest("b/20150317A")


def test_a_single_record(ionturb):
    ionturb(
        "run",
        save("in", rows(lp(), [0])),
        save("in", rows(tec(), [0])),
        "--figures",
        "summary",
        "--format",
        "text,cdf,netcdf",
    )
    assert_close(outputs.lp().N_ROD, 0, 0)
    assert outputs.tec().ROTI.isna().tolist() == [True]


def flip(data):
    return data[:5000] + bytes(b ^ 0x55 for b in data[5000:5040]) + data[5040:]


@pytest.mark.parametrize("zipped", [False, True])
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda d: d[: len(d) // 2], "cut short"),
        (lambda d: d[:-9], "cut short"),
        (lambda d: b"", "empty"),
        (flip, "damaged"),
        (lambda d: b"<html>", "not a ZIP, CDF"),
    ],
)
def test_a_bad_file_spoils_only_its_day(ionturb, zipped, spoil, cause):
    swarm_files.save_day("in", "2015-03-18")
    path = swarm_files.save_day("in", seconds=600, zipped=zipped)[0]
    path.write_bytes(spoil(path.read_bytes()))
    message = ionturb.refuses("run", path, "--out", "alone")
    assert path.name in message
    assert cause in message
    assert outputs.digest("alone") == {}
    assert ionturb.run("in", "--out", "all", status=1).count("error") == 1
    assert [p.name for p in Path("all").iterdir() if p.is_dir()] == ["20150318A"]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (without(lp(), "Flags_T_elec"), "lacks the variable Flags_T_elec"),
        (without(lp(), "N_ion"), "lacks the variable N_ion"),
        (without(tec(), "GPS_Position"), "lacks the variable GPS_Position"),
        (lp() | {"Radius": np.ones(3)}, "Radius has 3 records"),
        (tec() | {"LEO_Position": np.ones(240)}, "1 values a record"),
        ({"Timestamp": lp()["Timestamp"], "F": np.ones(240)}, "another product"),
    ],
)
def test_a_file_short_of_a_variable(ionturb, columns, cause):
    assert cause in ionturb.refuses("run", save("in", columns), "--out", "out")
    assert outputs.digest("out") == {}


def test_nothing_to_read(ionturb):
    Path("empty").mkdir()
    assert "no Swarm LP or TEC files" in ionturb.refuses("run", "empty")
    assert "absent.cdf: cannot open it" in ionturb.refuses("run", "absent.cdf")


def test_the_record_of_a_run(ionturb, day_files):
    ionturb.run(*day_files, "--window", 20)
    record, content = outputs.record(), day_files[0].read_bytes()
    assert record["inputs"][0] == {
        "product": "LP",
        "name": day_files[0].name,
        "version": "0701",
        "fast": False,
        "size": len(content),
        "checksum": f"crc32:{zlib.crc32(content):08x}",
    }
    assert (record["settings"]["window_s"], record["simulated"]) == (20, True)
    assert set(record["files"]) == set(outputs.digest("20150317A")) - {"run.json", "report.html"}


def test_a_complete_day_is_skipped_until_something_changes(ionturb, day_files):
    ionturb.run("in")
    assert "skipped" in ionturb.run("in", "--threads", 1)
    assert "skipped" not in ionturb.run("in", "--force")
    next(Path("20150317A").rglob("*PRN03*")).write_text("cut")
    assert "skipped" not in ionturb.run("in")
    swarm_files.save_day("in", seed=9)
    assert "skipped" not in ionturb.run("in")
    assert "skipped" not in ionturb.run("in", "--format", "csv")
    assert not list(Path("20150317A").rglob("*.txt"))


def test_earlier_results_and_the_users_files_survive(ionturb, day_files):
    ionturb.run(*day_files, "--out", "together")
    ionturb.run(day_files[0])
    Path("20150317A/Output/notes.txt").write_text("mine")
    assert "kept the LP results" in ionturb.run(day_files[1])
    assert outputs.data_digest("20150317A") == outputs.data_digest("together/20150317A")
    assert "other settings" in ionturb.run(day_files[1], "--window", 20)
    assert outputs.record()["products"]["LP"]["settings"]["window_s"] == 10
    assert "skipped" not in ionturb.run(*day_files, "--window", 20)
    ionturb.run(day_files[1], "--force")
    assert not Path("20150317A/Output/data/LP").exists()
    assert Path("20150317A/Output/notes.txt").read_text() == "mine"


def test_shards_share_out_the_days(ionturb):
    for day in 16, 17:
        for satellite in "AC":
            save("in", lp(f"2015-03-{day}"), satellite=satellite)
    ionturb.run("in", "--shard", "1/3", "--out", "one")
    ionturb.run("in", "--shard", "0/3", "--out", "two")
    assert [p.name for p in Path("one").glob("2*")] == ["20150316C"]
    assert sorted(p.name for p in Path("two").glob("2*")) == ["20150316A", "20150317C"]


@pytest.mark.parametrize("form", ["csv", "cdf"])
def test_a_file_of_many_days_gives_what_single_days_give(ionturb, form):
    def write(name, parts):
        if form == "csv":
            body = [row for s, c in parts for row in swarm_files.vires_rows(c, s)[1:]]
            header = swarm_files.vires_rows(parts[0][1])[:1]
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(swarm_files.csv_text(header + body))
        else:
            letters = np.concatenate([[s] * len(c["Timestamp"]) for s, c in parts])
            swarm_files.write_cdf(name, {"Spacecraft": letters} | joined(*(c for _, c in parts)))

    for make in lp, tec:
        parts = [(s, make(f"2015-03-1{d}", 20, seed=d + ord(s))) for s in "CA" for d in range(5)]
        for number, part in enumerate(parts):
            write(f"single/{make.__name__}{number}.{form}", [part])
        write(f"long/{make.__name__}-early.{form}", parts[:3] + parts[5:7])
        write(f"long/{make.__name__}-late.{form}", parts[3:5] + parts[7:])
    for folder in "single", "long":
        assert "10 of 10" in ionturb.run(folder, "--out", f"{folder}-out", "--threads", 4)
    for day in Path("single-out").glob("2*"):
        assert outputs.data_digest(day) == outputs.data_digest(f"long-out/{day.name}")


def test_single_positions_in_km_or_impossible_are_found_anywhere_in_a_file(ionturb):
    c = tec(seconds=1000, prns=(3,))
    wanted_deg = c["Elevation_Angle"].copy()
    c["GPS_Position"][[255, 600]] /= 1000
    c["GPS_Position"][999], wanted_deg[999] = 1, np.nan
    assert "1 values of GPS_Position cannot be right" in ionturb.run(save("in", c))
    assert_close(outputs.tec().Elev_Angle, wanted_deg, 0.2)  # the two verticals differ by so much
