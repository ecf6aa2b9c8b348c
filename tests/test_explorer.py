"""The report's explorer, opened from disk in headless Chromium and held against the tables."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.ui import Select, WebDriverWait

from support import outputs, swarm_files
from test_report import ODD_NAME, browser, cells  # noqa: F401 (a fixture)

LEFT_PX, RIGHT_PX = 68, 26  # the margins of the panels


class Explorer:
    def __init__(self, driver, day_folder):
        self.driver = driver
        driver.set_window_size(1200, 1000)
        driver.get((Path(day_folder).resolve() / "report.html").as_uri())
        self.series = self.part("series")
        driver.execute_script("document.getElementById('explorer').scrollIntoView()")

    def part(self, name):
        return self.driver.find_element("id", f"explorer-{name}")

    def view(self):
        return [seconds(t) for t in re.findall(r"\d\d:\d\d:[\d.]+", self.part("view").text)]

    def values(self):
        rows = self.driver.execute_script(
            "return [...arguments[0].rows].map(r => [...r.cells].map(c => c.textContent))",
            self.part("values"),
        )
        return {name: text.replace("\u2212", "-") for name, text in rows}

    def offset(self, across, panel=0.5):
        """From the canvas's middle. `across` runs from 0 to 1, and `panel` counts six from 0."""
        size = self.series.size
        x = LEFT_PX + across * (size["width"] - LEFT_PX - RIGHT_PX) - size["width"] / 2
        return round(x), round(95 * panel - size["height"] / 2)

    def pointer(self, across, panel=0.5):
        chain = ActionChains(self.driver, duration=0)
        return chain.move_to_element_with_offset(self.series, *self.offset(across, panel))

    def unpacked(self, name):
        script = """const table = explorerTables.map(openTable).find(t => t.columns.some(c => c.name === arguments[0]));
            return [[...table.rowTimes], [...table.columns.find(c => c.name === arguments[0]).values].map(String)]"""  # noqa: E501
        return np.array(self.driver.execute_script(script, name), float)


def seconds(clock):
    return float(np.dot([3600, 60, 1], np.array(clock.split(":"), float)))


def row_at(table, clock):
    [row] = np.flatnonzero(outputs.ms_of_day(table) == round(1000 * seconds(clock)))
    return table.iloc[row]


def number(text):
    return float(text.split()[0].rstrip("°,"))


def save_day_with_a_patch():
    """An orbit's first 3,000 s, with a hole, rejected Te, and a patch from 600 to 630 s."""
    c = swarm_files.lp(seconds=3000)
    c["N_ion"] = 1e5 + c["N_ion"] / 100
    c["N_ion"][1200:1260] *= 4
    c["Flags_T_elec"][300:340] = 40
    c = swarm_files.rows(c, np.r_[0:4000, 4400:6000])
    swarm_files.save("in", c).rename(f"in/{ODD_NAME}")
    swarm_files.save("in", swarm_files.tec(seconds=3000))


def check_every_value(page):
    lp, tec = outputs.lp(), [outputs.tec(prn=prn) for prn in ("03", "17")]
    for name in "Ne", "RODI", "Te", "ROTEI":
        times, values = page.unpacked(name)
        np.testing.assert_array_equal(np.round(1000 * times), outputs.ms_of_day(lp))
        np.testing.assert_array_equal(values, lp[name])
    np.testing.assert_array_equal(page.unpacked("ROTI")[1], np.r_[tec[0].ROTI, tec[1].ROTI])


def check_pointer(page):
    page.pointer(0.3, panel=1.5).perform()
    shown = page.values()
    row = row_at(outputs.lp(), shown["UT"])
    assert seconds(shown["UT"]) == pytest.approx(900, abs=8)
    for name in "Ne", "RODI", "Te", "ROTEI":
        assert number(shown[name]) == row[name]
    assert number(shown["Latitude, longitude"]) == pytest.approx(row.LatGeo, abs=0.0051)
    assert number(shown["QD latitude, MLT"]) == pytest.approx(row.LatMag_QD, abs=0.0051)

    Select(page.part("link")).select_by_visible_text("PRN 17")
    page.pointer(0.7, panel=5.5).perform()  # in the hole of LP
    shown = page.values()
    assert number(shown["ROTI"]) == row_at(outputs.tec(prn="17"), shown["UT"]).ROTI
    assert shown["ROTI"].endswith("PRN 17")
    assert shown["Ne"] == "\u2013"


def check_zoom(page):
    page.pointer(0.2).click_and_hold().move_to_element_with_offset(
        page.series, *page.offset(0.6)
    ).release().perform()
    assert page.view() == pytest.approx([600, 1800], abs=8)
    origin = ScrollOrigin.from_element(page.series, *page.offset(0.25))
    ActionChains(page.driver).scroll_from_origin(origin, 0, -200).perform()
    WebDriverWait(page.driver, 20).until(lambda _: page.view()[1] < 1700)
    assert page.view() == pytest.approx([750, 1350], abs=12)


def check_keys(page):
    lp = outputs.lp()
    page.series.send_keys(Keys.HOME)
    assert page.view() == [0, 3000]
    page.series.send_keys("n", "n")  # over the pole, then down to 45 degrees south
    low = outputs.ms_of_day(lp[lp.LatMag_QD.abs() < 45]) / 1000
    assert page.view()[0] == pytest.approx(low[low > 600].min(), abs=1)
    assert "equatorial" in page.part("view").text
    page.series.send_keys("p")
    assert "northern" in page.part("view").text
    page.series.send_keys("+" * 6)
    before = seconds(page.values()["UT"])
    page.series.send_keys(Keys.RIGHT * 3, Keys.LEFT)
    assert seconds(page.values()["UT"]) - before == pytest.approx(1)


def check_interval(page):
    page.driver.find_element("css selector", "#strongest-ROTEI button").send_keys(Keys.ENTER)
    assert number(page.values()["ROTEI"]) == outputs.lp().ROTEI.max()
    assert np.diff(page.view()) < 200
    page.driver.find_element("css selector", "#strongest-ROTI .leads").click()
    assert number(page.values()["ROTI"]) == max(outputs.tec(prn=p).ROTI.max() for p in ("03", "17"))


def check_event(page):
    [patch] = cells(page.driver, "events-patch")
    assert patch[1:3] == ["00:10:00", "00:10:29"]
    page.driver.find_element("css selector", "#events-patch .leads").click()
    assert page.view() == pytest.approx([570, 660], abs=1)
    assert number(page.values()["Ne"]) > 4e5


def test_the_explorer(ionturb, browser):  # noqa: F811
    save_day_with_a_patch()
    ionturb("run", "in", "--satellite", "A", "--figures", "summary", "--with", "events")
    page = Explorer(browser, "20150317A")
    assert page.view() == [0, 3000]
    for check in check_every_value, check_pointer, check_zoom, check_keys, check_interval:
        check(page)
    check_event(page)
    assert ODD_NAME in [row[0] for row in cells(browser, "inputs")]
    assert browser.title == "Swarm A, 2015-03-17"
    assert browser.get_log("browser") == []


def test_a_product_of_an_earlier_run_stays_in_the_explorer(release, browser):  # noqa: F811
    """With a single epoch and a value too long for 32 bits; then as format 1 stored it."""
    c = swarm_files.rows(swarm_files.lp(), [0, 100, 101])
    c["N_ion"][:] = 0.01, 98_765_432.1, 1
    release("run", swarm_files.save("lp", c))
    release("run", swarm_files.save("tec", swarm_files.tec(seconds=1)), "--figures", "summary")
    page = Explorer(browser, "20150317A")
    np.testing.assert_array_equal(page.unpacked("Ne")[1], outputs.lp().Ne)
    assert list(page.values())[3:] == ["Ne", "Te", "Absolute slant TEC"]
    page.series.send_keys("n", "+", Keys.RIGHT, Keys.LEFT * 5, "-", "p")

    shutil.copy(
        Path(__file__).with_name("stored") / "pages-1/series.js", "20150317A/Output/pages/LP"
    )
    page = Explorer(browser, "20150317A")
    outputs.assert_close(page.unpacked("Ne")[1], swarm_files.lp(seconds=30)["N_ion"], 0.0051)
    assert browser.get_log("browser") == []


@pytest.mark.thorough
def test_fast_data_has_every_sample_and_a_place_each_half_second(release, browser):  # noqa: F811
    c = swarm_files.lp(seconds=800)
    c["Timestamp"] = swarm_files.ms("2015-03-17") + 62.5 * np.r_[3:700, 9003:9906]
    c |= swarm_files.place(swarm_files.orbit_m(c["Timestamp"]))
    release("run", swarm_files.save("in", c))
    page = Explorer(browser, "20150317A")
    np.testing.assert_array_equal(page.unpacked("RODI")[1], outputs.lp().RODI)
    latitudes = browser.execute_script("return [...openTable(explorerTables[0]).lat]")
    outputs.assert_close(latitudes, c["Latitude"], 0.005 + 0.5 * 360 / 5620)
    assert len(set(latitudes)) < 220


@pytest.mark.thorough
def test_a_day_of_noise_stays_within_5_mb(release, browser):  # noqa: F811
    rng, lp = np.random.default_rng(3), swarm_files.lp(seconds=86_400)
    tec = swarm_files.tec(seconds=86_400, prns=range(1, 13))
    lp["N_ion"], lp["T_elec"] = rng.uniform(0, 9e6, 172_800), rng.uniform(0, 9e3, 172_800)
    tec["Absolute_STEC"] = rng.uniform(0, 300, len(tec["PRN"]))
    swarm_files.save("in", lp), swarm_files.save("in", tec)
    release("run", "in", "--format", "none", "--figures", "summary")
    parts = [*Path().rglob("series.js"), Path("20150317A/report.html")]
    assert 4e6 < sum(part.stat().st_size for part in parts) <= 5e6
    page = Explorer(browser, "20150317A")
    assert {"RODI", "ROTEI", "ROTI"} <= set(page.values())
    assert re.search("fewer digits.*only in the tables: .*TEC", page.part("left-out").text)
    assert browser.get_log("browser") == []
