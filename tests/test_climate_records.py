"""A climatology is never stale, never pretends to be whole, and harms no file of the user's."""

import json
import shutil
import tarfile
import zlib
from pathlib import Path

import pandas as pd
import pytest

from support import outputs, swarm_files
from support.servers import Archive, EsaServer
from support.swarm_files import lp, save, tec

PLAIN = "--figures", "none", "--out", "out"
STORED = Path(__file__).with_name("stored")
NEXT_DAY = "2015-03-18T00:00"


def samples(quantity="Ne", folder="out"):
    return pd.read_csv(f"{folder}/bins.csv").query("quantity == @quantity")["count"].sum()


def summary(folder="out"):
    return json.loads(Path(folder, "climatology.json").read_text())


def statuses(folder="out"):
    days = pd.read_csv(f"{folder}/days.csv")
    return dict(zip(days.day.str[-2:] + " " + days["product"], days.status))


def unpack(name):
    with tarfile.open(STORED / f"{name}.tar.xz") as packed:
        packed.extractall()


def cut_in_half(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])


def test_the_whole_day_after_a_part_of_it_is_refused_by_name(ionturb, release):
    save("in", lp(seconds=60), kind="FAST")
    save("in", lp(NEXT_DAY))
    assert "FAST" in release("climatology", "in", *PLAIN).stderr
    before = outputs.digest("out")
    save("in", lp(seconds=600))
    save("in", lp("2015-03-19T00:00"))
    assert "other data of 20150317A;" in ionturb.refuses("climatology", "in", *PLAIN)
    assert outputs.digest("out") == before
    release("climatology", "in", *PLAIN, "--force")
    assert samples() == 1200 + 240 + 240


@pytest.mark.thorough
def test_other_values_under_the_same_name_are_refused(release):
    save("in", lp())
    release("climatology", "in", *PLAIN)
    save("in", lp(seed=2))
    assert "20150317A" in release.refuses("climatology", "in", *PLAIN)


def test_the_same_samples_in_another_file_resume_and_are_recorded(release):
    save("first", lp(), kind="FAST")
    release("climatology", "first", *PLAIN)
    path = save("second", lp())
    release("climatology", "second", *PLAIN)
    (row,) = pd.read_csv("out/climatology_inputs.csv").itertuples()
    assert (row.file, row.checksum) == (path.name, f"crc32:{zlib.crc32(path.read_bytes()):08x}")
    assert row.program_version == summary()["program_version"]
    assert (samples(), summary()["product_versions"], summary()["notices"]) == (
        240,
        ["LP 0701"],
        [],
    )


@pytest.mark.thorough
def test_a_server_is_asked_again_for_fast_days(release, tmp_path):
    archive = Archive(tmp_path / "server")
    archive.add(lp(), kind="FAST"), archive.add(tec(), kind="FAST")
    with EsaServer(archive) as esa:
        arguments = "climatology", "2015-03-17", "A", "--fast", *esa.options, *PLAIN
        release(*arguments)
        archive.add(lp("2015-03-17T09:00"), kind="FAST")
        assert "20150317A" in release(*arguments, "--cache", "new", status=1).stderr
    assert samples() == 240


def test_a_changed_kp_file_matters_where_it_changes_the_selection(release):
    def write_kp(first, second):
        days = {"2015-03-17": ([first] * 8, 100), "2015-03-18": ([second] * 8, 100)}
        Path("kp.txt").write_text(swarm_files.kp_text(days))

    save("in", lp()), save("in", lp(NEXT_DAY))
    arguments = "climatology", "in", "--by", "kp", "--kp", "0..6", "--kp-file", "kp.txt", *PLAIN
    write_kp(1, 7)
    release(*arguments)
    write_kp(5, 7)
    assert "driver on 20150317A;" in release.refuses(*arguments)
    write_kp(1.333, 3)
    release(*arguments)
    bins = pd.read_csv("out/bins.csv").query("quantity == 'Ne'")
    assert bins.groupby("group")["count"].sum().to_dict() == {"Kp<2": 240, "2<=Kp<4": 240}


def test_other_variables_of_the_same_file_are_refused(release):
    columns = lp()
    table = pd.DataFrame(columns).assign(Timestamp=pd.to_datetime(columns["Timestamp"], unit="ms"))
    table.rename(columns={"N_ion": "a"}).assign(b=1e5).to_csv("t.csv", index=False)
    place = "time=Timestamp,lat=Latitude,lon=Longitude,radius=Radius"
    arguments = "climatology", "t.csv", "--satellite", "Own-1", *PLAIN, "--vars"
    release(*arguments, f"{place},Ne=a:cm^-3")
    assert "20150317_Own-1" in release(*arguments, f"{place},Ne=b:cm^-3", status=1).stderr


def test_a_product_that_is_asked_for_later_is_added(release, tmp_path):
    archive = Archive(tmp_path / "server")
    archive.add_day()
    with EsaServer(archive) as esa:
        arguments = "climatology", "2015-03-17", "A", *esa.options, "--drop-downloads", *PLAIN
        release(*arguments, "--products", "LP")
        esa.requests.clear()
        release(*arguments, "--products", "LP")
        assert (esa.requests, statuses()) == ([], {"17 LP": "used", "17 TEC": "not selected"})
        release(*arguments)
    assert (samples("Ne"), samples("TEC")) == (240, 240)


def test_a_setting_of_17_digits_resumes(release):
    save("in", lp())
    options = "--window", "10.000000000000002", "--threshold", "Ne=123456.78901234567"
    release("climatology", "in", *options, *PLAIN)
    assert "resuming" in release("climatology", "in", *options, *PLAIN).stderr
    assert "window_s" in release.refuses("climatology", "in", *options[2:], *PLAIN)


# ---- The user's files ----


@pytest.mark.parametrize("name", ["days.csv", "bins.csv", "climatology.nc", "climatology.json"])
def test_a_users_file_is_not_overwritten(release, name):
    save("in", lp())
    Path(name).write_text("mine\n")
    assert name in release.refuses("climatology", "in", "--figures", "none")
    assert not Path("climatology.shard").exists()
    assert "Previous" in release("climatology", "in", "--figures", "none", "--force").stderr
    assert Path("Previous", name).read_text() == "mine\n"


def test_a_result_that_the_user_has_annotated_is_not_overwritten(ionturb, release):
    save("in", lp())
    release("climatology", "in", *PLAIN)
    with open("out/days.csv", "a") as days:
        days.write("a storm\n")
    before = outputs.digest("out")
    assert "days.csv: it was changed" in ionturb("climatology", "in", *PLAIN, status=1).stderr
    assert "days.csv" in release.refuses("merge", "out", *PLAIN)
    assert outputs.digest("out") == before


def test_old_figures_go_and_the_users_stay(release):
    save("in", lp())
    release("climatology", "in", "--of", "Ne", "--grid", "lt,lat", "--out", "out")
    Path("out/figures/mine.png").write_text("mine")
    Path("out/figures/Ne_median_lt_lat.png").write_text("retouched")
    release("climatology", "in", "--force", *PLAIN)
    assert set(outputs.digest("out/figures")) == {"mine.png", "Ne_median_lt_lat.png"}
    assert not list(Path("out").glob("*lt_lat*"))


@pytest.mark.thorough
def test_a_folder_without_its_list_of_files_is_still_known(release):
    save("in", lp())
    release("climatology", "in", "--out", "out")
    Path("out/.climatology-files.json").unlink(missing_ok=True)
    release("climatology", "in", *PLAIN)
    assert not Path("out/figures").exists()


# ---- Failed and absent ----


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("damaged", [lp, tec])
def test_a_day_with_a_damaged_file_gives_nothing(release, threads, damaged):
    """Inside a ZIP file, the damage shows only when the day is read."""
    for make in lp, tec:
        save("in", make(NEXT_DAY))
        path = save("in", make(seconds=600), zipped=True)
        if make is damaged:
            content = bytearray(path.read_bytes())
            content[len(content) // 2] ^= 1
            path.write_bytes(content)
    release("climatology", "in", *PLAIN, "--threads", threads, status=1)
    assert (samples("Ne"), samples("TEC")) == (240, 240)
    assert statuses() == {"17 LP": "failed", "17 TEC": "failed", "18 LP": "used", "18 TEC": "used"}


def test_an_unreadable_day_is_listed_and_leaves_the_shard_unfinished(ionturb, release):
    cut_in_half(save("in", lp(), zipped=True))
    save("in", lp(NEXT_DAY))
    release("climatology", "in", *PLAIN, status=1)
    assert statuses() == {
        "17 LP": "failed",
        "17 TEC": "failed",
        "18 LP": "used",
        "18 TEC": "missed",
    }
    assert (summary()["finished"], summary()["days_failed"]) == (False, 1)

    merge = "merge", "out", "--figures", "none", "--out", "all"
    assert "20150317A" in ionturb.refuses(*merge)
    assert "unfinished" in release(*merge, "--allow-failed").stderr
    assert not summary("all")["finished"]

    save("in", lp(), zipped=True)
    release("climatology", "in", *PLAIN)
    release(*merge)
    assert (summary("all")["finished"], samples(folder="all")) == (True, 480)


def test_a_failed_download_is_told_from_a_day_that_is_not_there(release, tmp_path):
    archive = Archive(tmp_path / "server")
    archive.add_day("2015-03-17")
    lost, _ = archive.add_day("2015-03-18")
    content = lost.read_bytes()
    lost.write_bytes(bytes(len(content)))
    with EsaServer(archive) as esa:
        arguments = (
            "climatology",
            "2015-03-17..2015-03-19",
            "A",
            *esa.options,
            "--retries=0",
            *PLAIN,
        )
        release(*arguments, status=1)
        assert [statuses()[f"{day} LP"] for day in (17, 18, 19)] == ["used", "failed", "missed"]
        assert "did not finish" in release.refuses("merge", "out", "--out", "all")
        lost.write_bytes(content)
        release(*arguments, status=1)
    assert (summary()["finished"], summary()["days_missed"]) == (True, 1)


def test_a_tec_file_that_run_refuses_is_refused(release):
    columns = tec()
    path = save("in", columns | {"Relative_STEC": columns["Relative_STEC"][:10]})
    assert "Relative_STEC" in release.refuses("run", path)
    assert "Relative_STEC" in release("climatology", path, *PLAIN, status=1).stderr


# ---- Notices and selections ----


def test_other_steps_and_missing_flags_leave_a_notice_that_survives_a_merge(ionturb, release):
    save("in", swarm_files.rows(lp(), slice(None, None, 2)))
    export = swarm_files.vires_rows(swarm_files.without(lp(NEXT_DAY), "Flags_N_ion"))
    Path("in/export.csv").write_text(swarm_files.csv_text(export))
    ionturb("climatology", "in", *PLAIN)
    release("merge", "out", "--out", "all", "--figures", "none")
    steps, flags, pooled = summary("all")["notices"]
    assert "every 1 s, not 0.5 s" in steps and steps.endswith("(20150317A)")
    assert "lacks flags (Flags_N_ion)" in flags and flags.endswith("(20150318A)")
    assert "from 0.5 s to 1 s are pooled" in pooled


def test_a_span_across_a_change_of_the_tracking_loops_says_so(release):
    for folder, day in ("before", "2015-04-01"), ("after", "2015-06-01"):
        for satellite in "AC":
            save(day, tec(f"{day}T00:00", 30), satellite=satellite)
        release("climatology", day, "--figures", "none", "--out", folder)
        assert summary(folder)["notices"] == []
    assert "Swarm C's GPS tracking loop" in release("merge", "before", "after", *PLAIN).stderr
    (notice,) = summary()["notices"]
    assert "2015-05" in notice


def test_an_empty_selection_is_an_error(release):
    save("in", lp())
    night = "--local-time", "12..13"
    assert "no samples" in release.refuses("climatology", "in", *night, *PLAIN)
    assert outputs.digest("out") == {}
    release("climatology", "in", *night, *PLAIN, "--shard", "0/2")
    assert "no samples" in release("merge", "out", "--out", "all", status=1).stderr


def test_month_and_season_must_both_hold(release):
    for month in 3, 4, 5:
        save("in", lp(f"2015-0{month}-1{month}T00:00", 30))
    release("climatology", "in", "--month", "4,5", "--season", "march-equinox", *PLAIN)
    assert [day for day, status in statuses().items() if status == "used"] == ["14 LP"]
    both = "--month", 5, "--season", "djf"
    assert "no month in common" in release.refuses("climatology", "in", *both, status=2)


# ---- What earlier releases stored ----


def test_format_1_resumes(ionturb, release):
    unpack("format-1")
    swarm_files.save_day("in", seconds=30)
    save("in", lp(NEXT_DAY))
    shutil.copytree("shard", "out")
    assert "did not record" in ionturb("climatology", "in", "--by", "season", *PLAIN).stderr
    assert (samples("Ne"), samples("TEC")) == (60 + 240, 60)
    save("in", lp(), version="0702")
    assert "20150317A" in release.refuses("climatology", "in", "--by", "season", *PLAIN)


def test_format_1_resumes_with_the_setting_that_it_rounded(release):
    unpack("format-1")
    swarm_files.save_day("in", seconds=30)
    options = "--by", "season", "--window", "10.000000000000002", "--figures", "none"
    release("climatology", "in", *options, "--out", "shard")
    assert summary("shard")["settings"]["window_s"] == 10.000000000000002


def test_format_2_resumes_and_merges(ionturb, release):
    unpack("climatology-2")
    options = "--of", "Ne,TEC", "--grid", "date,lt:3", "--by", "season", "--figures", "none"
    save("later", lp("2015-07-01", 30))
    release("climatology", "later", *options, "--out", "new")
    ionturb("merge", "stored", "new", *PLAIN)
    bins = pd.read_csv("out/bins_date_lt.csv").query("quantity == 'Ne'")
    assert list(zip(bins.date, bins["count"])) == [("2015-03-17", 60), ("2015-07-01", 60)]
    assert bins["mean"].tolist() == pytest.approx([lp(seconds=30)["N_ion"].mean()] * 2)
    assert len(pd.read_csv("out/climatology_inputs.csv")) == 3
    assert "resuming" in release("climatology", "in", *options, "--out", "stored").stderr
