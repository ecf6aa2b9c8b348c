"""The manual's examples run, against a local server, and its tables and links are true."""

import functools
import re
import subprocess
from pathlib import Path

import pytest

import ionturb as package
from support import driver_files, manual, swarm_files
from support.command import ROOT
from support.servers import Archive, EsaServer

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
DAYS = [f"2015-03-{day}" for day in range(16, 20)]

# Every command that could download gets the local server. Only days that it lacks may fail.
PRELUDE = """set -e
make() { :; }
ionturb() {
    case $1 in
    info | dump | missions | merge | panel | cache | demo | simulate) ;;
    *) set -- "$@" --server "$server" --kp-file kp.txt --omni-file omni.dat ;;
    esac
    "$program" "$@" 2>messages ||
        { grep -q 'Results:' messages && ! grep error: messages | grep -v 'no data'; } ||
        { cat messages >&2; return 1; }
}
"""


def pages_with(language):
    return [pytest.param(p, id=p.name) for p in PAGES if manual.examples(p, language)]


@pytest.fixture
def esa(tmp_path):
    archive = Archive(tmp_path / "server")
    for day in DAYS:
        archive.add_day(day), archive.add_day(day, satellite="C")
    swarm_files.save_day("downloads")
    Path("kp.txt").write_text(
        swarm_files.kp_text({f"2015-03-{d:02}": ([2] * 8, 120) for d in range(1, 32)})
    )
    quiet = {"By": 2, "Bz": -1, "speed": 400, "Dst": -60, "AE": 100}
    Path("omni.dat").write_text(driver_files.omni_days("2015-03-01", 31, lambda hour: quiet))
    with EsaServer(archive) as server:
        yield server


@pytest.mark.parametrize("page", pages_with("sh"))
def test_shell_examples(release, esa, monkeypatch, page):
    monkeypatch.setenv("program", str(release.program))
    monkeypatch.setenv("server", esa.url)
    script = "".join(manual.examples(page, "sh")).replace("build/ionturb", "ionturb")
    subprocess.run(["bash", "-c", PRELUDE + script], check=True)
    assert [*Path().rglob("*bins*.csv"), *Path().rglob("events.csv")]


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_examples(esa, monkeypatch, capsys, page):
    for name in "load", "run", "climatology", "events":
        monkeypatch.setattr(
            package, name, functools.partial(getattr(package, name), server=esa.url)
        )
    exec("".join(manual.examples(page, "python")), {})
    assert re.search(r"\d\.\d", capsys.readouterr().out)


def test_the_columns_are_those_of_the_program(day_files):
    day, text = package.open(day_files), (ROOT / "docs/output.md").read_text()
    listed = re.findall(
        r"\| `(\w+)` \| (.*?) \| (.*) \|", text[text.index("### Columns") : text.index("### Bins")]
    )
    columns = dict(day.lp.data_vars) | dict(day.tec.data_vars)
    assert listed == [(k, v.attrs.get("units", ""), v.long_name) for k, v in columns.items()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_options_exist(release, page):
    text = page.read_text()
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists()
    known = set(re.findall(r"--[\w-]+", release("--help").stdout))
    assert set(re.findall(r"`(--[\w-]+)", text)) <= known
