"""A run destroys nothing that it cannot make again, and calls nothing stale complete."""

import json
import os
import shutil
import stat
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support import outputs, swarm_files
from support.permissions import without_privileges
from support.swarm_files import lp, rows, save, tec

DAY = Path("20150317A")


def export(name, columns):
    Path(name).write_text(swarm_files.csv_text(swarm_files.vires_rows(columns)))
    return name


def table_of(product):
    return sorted(DAY.glob(f"Output/data/{product}/*"))[0]


def mode_of(path):
    return stat.S_IMODE(Path(path).stat().st_mode)


def assert_as_fresh(command, *arguments):
    command.run(*arguments, "--out", "fresh")
    found = outputs.digest(DAY)
    assert {k: v for k, v in found.items() if not k.startswith("Previous/")} == outputs.digest(
        "fresh" / DAY
    )


def test_an_export_that_ends_at_midnight_leaves_the_next_day_alone(ionturb, day_files):
    ionturb.run("in")
    before = outputs.digest(DAY)
    assert "2 records" in ionturb.run(export("evening.csv", tec("2015-03-16T23:59", 61)))
    assert "kept the TEC results" in ionturb.run(export("moment.csv", tec(seconds=1)))
    assert outputs.digest(DAY) == before
    assert len(outputs.tec("20150316A")) == 120


def test_a_leap_second_in_an_export_leaves_the_next_day_alone(release):
    release.run(save("in", lp("2015-07-01")))
    before = outputs.digest("20150701A")
    evening = lp("2015-06-30T23:59", 61)
    evening["Spacecraft"] = np.full(122, "A")
    release.run(swarm_files.write_cdf("export.cdf", evening))
    assert outputs.digest("20150701A") == before


def test_a_stray_moment_of_one_product_does_not_hold_up_the_other(ionturb, day_files):
    ionturb.run("in")
    before = outputs.digest(DAY / "Output/data/TEC")
    ionturb.run(export("stray.csv", tec(seconds=1)), save("longer", lp(seconds=200)))
    assert outputs.digest(DAY / "Output/data/TEC") == before
    assert len(outputs.lp()) == 400
    assert outputs.bins().query("quantity == 'TEC'")["count"].sum() == 240


def faster():
    """The usual two minutes, at 4 Hz."""
    return lp(seconds=240) | {"Timestamp": lp()["Timestamp"][0] + 250 * np.arange(480)}


LESS = {
    "shorter": lambda: lp(seconds=60),
    "later": lambda: lp("2015-03-17T00:01", 600),
    "with a hole": lambda: rows(lp(seconds=600), np.abs(np.arange(1200) - 100) > 1),
    "thinned": lambda: rows(lp(seconds=600), slice(None, None, 2)),
    "faster, with a hole": lambda: rows(faster(), np.abs(np.arange(480) - 200) > 10),
    "a sample short": lambda: rows(lp(), slice(1, None)),
    "without Te": lambda: lp() | {"T_elec": np.full(240, np.nan)},
    "other links": lambda: tec(prns=(3, 18, 19)),
}


@pytest.mark.parametrize("case", LESS)
def test_results_with_data_that_the_new_inputs_lack_are_set_aside(release, day_files, case):
    release.run("in")
    before, less = outputs.digest(DAY), save("less", LESS[case]())
    other = day_files[0 if case == "other links" else 1]
    assert "Previous/results-1" in release.run(less, other)
    assert outputs.digest(DAY / "Previous/results-1") == before
    assert_as_fresh(release, less, other)


def test_results_that_were_set_aside_stay_there(release):
    first, second = save("in", lp()), save("in", lp("2015-03-17T12:00"))
    release.run(first)
    release.run(second)
    release.run(first)
    release.run(first, "--force")
    assert outputs.lp(DAY / "Previous/results-1").hour.eq(0).all()
    assert outputs.lp(DAY / "Previous/results-2").hour.eq(12).all()


def test_nothing_is_set_aside_that_can_be_made_again_or_is_forced(release, day_files):
    release.run("in")
    release.run("in", "--te-flags", 10, "--min-elevation", 89)
    release.run(save("newer", lp(seconds=200, seed=5), version="0702"))
    shifted = lp(seconds=200)
    shifted["Timestamp"] += 3
    release.run(save("shifted", shifted))
    release.run(save("less", lp(seconds=10)), "--force")
    assert not (DAY / "Previous").exists()


def test_a_users_folders_modes_and_odd_files_survive(ionturb, day_files):
    ionturb.run("in")
    for folder in "empty/emptier", "Output/figures", "sealed":
        (DAY / folder).mkdir(parents=True)
    (DAY / "sealed/script.sh").write_text("mine")
    os.mkfifo(DAY / "pipe")
    modes = {
        DAY: 0o2770,
        DAY / "empty": 0o700,
        DAY / "Output/data": 0o750,
        DAY / "sealed/script.sh": 0o751,
        DAY / "sealed": 0o555,
        table_of("LP"): 0o600,
    }
    for path, mode in modes.items():
        path.chmod(mode)
    os.utime(DAY / "empty", (1e9, 1e9))
    for window in 20, 30:
        ionturb.run("in", "--window", window, preexec_fn=without_privileges)
    assert {path: mode_of(path) for path in modes} == modes
    assert (DAY / "empty/emptier").is_dir()
    assert (DAY / "Output/figures").is_dir()
    assert (DAY / "pipe").is_fifo()
    assert (DAY / "empty").stat().st_mtime == 1e9
    assert not list(Path().glob(".2015*"))


def test_new_results_belong_to_the_group_of_a_shared_folder(release, day_files):
    groups = [4321] if os.geteuid() == 0 else sorted(set(os.getgroups()) - {os.getegid()})
    DAY.mkdir()
    try:
        os.chown(DAY, -1, groups[0])
    except (IndexError, OSError):
        pytest.skip("needs a second group")
    DAY.chmod(0o2770)
    release.run("in")
    assert {path.stat().st_gid for path in [DAY, *DAY.rglob("*")]} == {groups[0]}


def test_access_lists_survive(release, day_files):
    """As setfacl -d -m g:4321:r-x writes it: a version, then each entry's tag, mode and id."""
    entries = (1, 7, -1), (4, 5, -1), (8, 5, 4321), (16, 5, -1), (32, 0, -1)
    access_list = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    (DAY / "mine").mkdir(parents=True)
    try:
        for folder in DAY, DAY / "mine":
            os.setxattr(folder, "system.posix_acl_default", access_list)
    except OSError:
        pytest.skip("needs a file system with access lists")
    release.run("in")
    for folder in DAY, DAY / "mine", DAY / "Output":
        assert os.getxattr(folder, "system.posix_acl_default") == access_list


def test_a_disk_that_is_mounted_in_a_day_is_left_alone(release, day_files):
    script = """mount -t tmpfs none 20150317A/disk || exit 77
        echo mine > 20150317A/disk/notes; "$@"; cat 20150317A/disk/notes"""
    private = ["unshare", "--map-root-user", "--mount"] if os.geteuid() else ["unshare", "--mount"]
    (DAY / "disk").mkdir(parents=True)
    arguments = "sh", "-c", script, "sh", release.program, "run", "in", "--figures", "none"
    done = subprocess.run([*private, *arguments], capture_output=True, text=True)
    if done.returncode == 77 or done.stderr.startswith("unshare"):
        pytest.skip("needs a mount namespace")
    assert "another file system is mounted here" in done.stderr
    assert done.stdout == "mine\n"


def test_a_git_repository_stays_one(release, day_files):
    def git(*words):
        command = ["git", "--git-dir", DAY / ".git", "--work-tree", DAY, *words]
        return subprocess.check_output(command, text=True)

    release.run("in")
    git("init", "--quiet")
    git("add", "run.json")
    git("-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "Results")
    git("gc", "--quiet")  # which leaves empty folders that git needs
    release.run("in", "--window", 20)
    assert git("status", "--short", "--untracked-files=no") == " M run.json\n"


def test_a_users_folder_in_the_place_of_a_result_is_set_aside_whole(ionturb, day_files):
    (DAY / "report.html/empty").mkdir(parents=True)
    (DAY / "Output").write_text("mine")
    (DAY / "Previous").write_text("mine too")
    assert "Previous-2/" in ionturb.run("in")
    assert (DAY / "Previous-2/report.html/empty").is_dir()
    assert (DAY / "Previous-2/Output").read_text() == "mine"
    assert (DAY / "Previous").read_text() == "mine too"


def test_a_result_that_the_user_added_to_is_set_aside(release, day_files):
    release.run("in")
    table = table_of("LP")
    annotated = table.read_text() + "# the storm begins here\n"
    table.write_text(annotated)
    assert "Previous/" in release.run("in")
    assert (DAY / "Previous" / table.relative_to(DAY)).read_text() == annotated
    assert_as_fresh(release, "in")


def cut(path):
    path.write_bytes(path.read_bytes()[:3])


def change_a_digit(path):
    head, _, tail = path.read_bytes().rpartition(b"5")
    path.write_bytes(head + b"6" + tail)


DAMAGE = {"cut": cut, "deleted": Path.unlink, "changed": change_a_digit}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("pattern", ["*PRN03*", "*_bins.csv"])
def test_a_damaged_table_is_not_kept_as_complete(release, day_files, damage, pattern):
    release.run("in")
    sound = next(DAY.rglob("*PRN17*")).read_bytes()
    DAMAGE[damage](next(DAY.rglob(pattern)))
    assert "warning" in release.run(day_files[0])
    assert "damaged" in outputs.record()["absent"]["TEC"]
    assert not (DAY / "Output/data/TEC").exists()
    assert next(DAY.glob("Previous/**/*PRN17*")).read_bytes() == sound
    assert "skipped" not in release.run("in")
    assert_as_fresh(release, "in")


@pytest.mark.parametrize("pattern", ["*PRN03*", "*_bins.csv", "report.html", "run.json"])
def test_one_wrong_digit_anywhere_makes_the_day_again(release, day_files, pattern):
    release.run("in")
    path = next(DAY.rglob(pattern))
    if pattern == "run.json":
        path.write_text(path.read_text().replace('"records": 240', '"records": 241'))
    else:
        change_a_digit(path)
    assert "skipped" not in release.run("in")
    assert_as_fresh(release, "in")


def test_a_product_keeps_the_version_that_made_it(release, day_files):
    release.run("in")
    version, record = outputs.record()["program_version"], DAY / "run.json"
    record.write_text(record.read_text().replace(f'"{version}"', '"0.9.0"'))
    assert "0.9.0" in release.run(day_files[0])
    products = outputs.record()["products"]
    assert [products[name]["program_version"] for name in ("LP", "TEC")] == [version, "0.9.0"]
    assert "skipped" in release.run(day_files[0])
    assert "skipped" not in release.run("in")
    assert_as_fresh(release, "in")


def test_a_product_that_only_a_later_release_knows_is_set_aside(release, day_files):
    release.run("in")
    record = DAY / "run.json"
    record.write_text(record.read_text().replace('"TEC"', '"NEW"'))
    release.run(day_files[0])
    assert len(outputs.tec(DAY / "Previous/results-1")) == 240


def test_a_record_cannot_name_files_outside_its_folder(ionturb, day_files):
    ionturb.run("in")
    Path("secret.txt").write_text("mine")
    before, record = Path("secret.txt").stat(), outputs.record()
    record["files"]["Output/data/TEC/../../../../secret.txt"] = 4
    (DAY / "run.json").write_text(json.dumps(record))
    ionturb.run(day_files[0], "--window", 20)
    assert [str(path) for path in Path().rglob("secret.txt")] == ["secret.txt"]
    assert Path("secret.txt").stat()[:4] == before[:4]  # mode, inode, disk and number of names
    assert not any("secret" in name for name in outputs.record()["files"])


def test_products_that_were_made_apart_are_made_again_together(release, day_files):
    for inputs in day_files[:1], day_files[1:], day_files:
        assert "skipped" not in release.run(*inputs)
    assert_as_fresh(release, "in")


@pytest.mark.thorough
def test_one_product_then_the_other_then_both_draws_both(release):
    files = swarm_files.save_day("in", seconds=20)
    options = "--figures", "summary"
    for inputs in files[:1], files[1:], files:
        assert "skipped" not in release("run", *inputs, *options).stderr
    release("run", *files, *options, "--out", "fresh")
    assert outputs.digest(DAY) == outputs.digest("fresh" / DAY)
    assert "skipped" in release("run", files[0], *options).stderr

    shutil.rmtree(DAY / "Output/figures/TEC")  # to save space: the tables are none the worse
    assert "kept the TEC results" in release.run(files[0])
    assert len(outputs.tec()) == 40


def test_a_setting_of_17_digits_is_stored_whole(release, day_files):
    options = "--shell-height", repr(350 + 1 / 3), "--window", repr(10.1 + 0.2)
    release.run("in", *options)
    assert outputs.record()["settings"]["shell_height_km"] == 350 + 1 / 3
    assert "skipped" in release.run("in", *options)
