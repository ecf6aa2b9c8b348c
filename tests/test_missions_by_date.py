"""The other missions on ESA's server, in layouts that it might have. Simulated data."""

import gzip
import zipfile
from pathlib import Path

import numpy as np
import pytest

from support import outputs
from support.servers import Archive, EsaServer, cached
from support.swarm_files import lp, rows, tec, write_cdf

SPAN = "20100727T000000_20100727T235959"
FOLDER = "server/Multimission"


@pytest.fixture
def esa(tmp_path):
    with EsaServer(Archive(tmp_path / "server")) as server:
        yield server


def publish(name, columns):
    file = Path(FOLDER, name)
    write_cdf("plain.cdf", columns)
    content = Path("plain.cdf").read_bytes()
    file.parent.mkdir(parents=True, exist_ok=True)
    if file.suffix == ".ZIP":
        with zipfile.ZipFile(file, "w") as packed:
            packed.writestr(f"{file.stem}.cdf", content)
    else:
        file.write_bytes(gzip.compress(content) if file.suffix == ".gz" else content)
    return file


def links(seed=2, day="2010-07-27"):
    columns = tec(day, 300, step_s=10, seed=seed)
    return columns | {"S1_C_N0": columns["Radius"] * 0 + 45}


# The file that is wanted, then others that lie in its way.
LAYOUTS = {
    "flat": [
        f"GR_OPER_TEC1TMS_2F_{SPAN}_0102.ZIP",
        f"GR_OPER_TEC1TMS_2F_{SPAN}_0101.ZIP",
        f"GR_OPER_TEC2TMS_2F_{SPAN}_0103.ZIP",
    ],
    "satellites and years": [
        f"Sat_1/2010/GR_OPER_TEC1TMS_2F_{SPAN}_0101.cdf",
        f"Old_versions/GR_OPER_TEC1TMS_2F_{SPAN}_0100.cdf",
        "Sat_1/2009/a_20100727.cdf",
        "Sat_2/2010/a_20100727.cdf",
    ],
    "dates alone": [
        "Sat_1/tec_2010-07-27_v10.cdf.gz",
        "Sat_1/tec_2010-07-27_v02.cdf.gz",
        "Sat_1/tec_2010-07-28_v11.cdf.gz",
    ],
    "short names": ["GR_OPER_TEC1TMS_2F_20100727.cdf", "GR_OPER_TEC2TMS_2F_20100727_2.cdf"],
    "the satellite in words": ["grace_a_tec_20100727.cdf", "grace_b_tec_20100727_2.cdf"],
}
USUAL = "satellites and years", "the satellite in words"


@pytest.mark.parametrize(
    "layout",
    [name if name in USUAL else pytest.param(name, marks=pytest.mark.thorough) for name in LAYOUTS],
)
def test_a_day_of_grace(ionturb, esa, layout):
    wanted, *_ = (publish(f"GRACE/TEC/{n}", links(i)) for i, n in enumerate(LAYOUTS[layout]))
    ionturb.run("2010-07-27", "GRACE-1", *esa.options)
    assert list(cached()) == [wanted.name]
    assert not any(word in q["file"] for q in esa.asked("list") for word in ("Sat_2", "2009"))
    got = outputs.tec("20100727_GRACE-1")
    assert np.allclose(np.sort(got.Abs_STEC), np.sort(links(0)["Absolute_STEC"]), atol=1e-3)
    esa.requests.clear()
    for offline in [], ["--offline"]:
        assert "skipped" in ionturb.run("20100727_grace-a", *esa.options, *offline)
    assert esa.requests == []


def test_champ_and_the_ranging_of_a_pair(ionturb, esa):
    publish(f"CHAMP/TEC/CH_OPER_TEC_TMS_2F_{SPAN}_0101.cdf", links())
    track = rows(lp("2010-07-27", 300), slice(0, None, 10))
    ranging = {k: track[k] for k in ("Timestamp", "Latitude", "Longitude", "Radius")}
    ranging |= {"Absolute_Ne": track["N_ion"], "Relative_Hor_TEC": track["N_ion"] * 0}
    publish(f"GRACE/NE/2010/GR_OPER_NE__KBR_2F_{SPAN}_0101.cdf", ranging)
    messages = ionturb.run("2010-07-27", "CHAMP,GRACE", *esa.options)
    assert "TEC 60 records" in messages
    assert "KBR 60 records" in messages


def test_a_name_that_tells_too_little_is_quoted(ionturb, esa):
    publish("GRACE/TEC/grace_tec_20100727.cdf", links())
    assert "grace_tec_20100727.cdf" in ionturb.refuses("run", "2010-07-27", "GRACE-1", *esa.options)
    assert cached() == {}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("2010-07-27 GARCE-1", "did you mean GRACE-1?"),
        ("2010-07-27 GRACE-FO-1", "before GRACE-FO's launch"),
        ("2010-07-27 --satellite DE-2", "not on ESA's server"),
    ],
)
def test_days_that_cannot_be_had(ionturb, words, cause):
    assert cause in ionturb.refuses("run", *words.split(), "--offline", status=2)
