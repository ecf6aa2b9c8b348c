"""The pages, opened from disk in headless Chromium."""

import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from selenium import webdriver
from selenium.webdriver.support.ui import Select, WebDriverWait

from support import outputs, swarm_files

ODD_NAME = """<img src=x onerror="document.title='run'">&amp; 'a'.cdf"""


@pytest.fixture
def browser(tmp_path):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for switch in (
        "--headless=new",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        f"--user-data-dir={tmp_path / 'profile'}",
    ):
        options.add_argument(switch)
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


def assert_nothing_is_broken(browser):
    WebDriverWait(browser, 60).until(
        lambda _: browser.execute_script("return [...document.images].every(i => i.complete)")
    )
    assert browser.execute_script("return [...document.images].every(i => i.naturalWidth >= 1800)")
    for url in map(urlsplit, browser.execute_script("return [...document.links].map(a => a.href)")):
        assert url.scheme == "file"
        assert Path(unquote(url.path)).is_file()
    assert browser.get_log("browser") == []


def choose(browser, **choices):
    for menu, value in choices.items():
        Select(browser.find_element("id", menu)).select_by_value(value)
    assert_nothing_is_broken(browser)
    return browser.find_element("css selector", "#stage img").get_attribute("src").rsplit("/", 1)[1]


def cells(browser, table):
    script = "return [...arguments[0].rows].slice(1).map(r => [...r.cells].map(c => c.textContent))"
    return browser.execute_script(script, browser.find_element("id", table))


def test_the_index_page_and_a_days_report(release, browser):
    swarm_files.save_day("in", seconds=1800)[0].rename(f"in/{ODD_NAME}")
    swarm_files.save("in", swarm_files.tec("2015-03-18", prns=(5,)))
    out = Path("résultats #1 & more").resolve()
    release("run", "in", "--satellite", "A", "--out", out)

    browser.get((out / "index.html").as_uri())
    assert_nothing_is_broken(browser)
    assert [row[0] for row in cells(browser, "days")] == [
        "2015-03-17 (simulated)",
        "2015-03-18 (simulated)",
    ]
    assert len(browser.find_elements("tag name", "img")) == 3  # the timeline and two panels
    browser.find_element("link text", "2015-03-17").click()

    day = "Swarm_A_2015_03_17"
    assert choose(browser) == f"RODI_{day}_Global_scatter.png"
    assert choose(browser, view="South_Pole_scatter") == f"RODI_{day}_South_Pole_scatter.png"
    assert choose(browser, quantity="ROTI") == f"ROTI_{day}_all_PRNs_South_Pole_scatter.png"
    assert choose(browser, prn="PRN17") == f"ROTI_{day}_PRN17_South_Pole_scatter.png"
    assert choose(browser, quantity="Time_series") == f"Time_series_{day}.png"

    assert browser.title == "Swarm A, 2015-03-17"
    assert cells(browser, "inputs")[0][0] == ODD_NAME
    assert "SIMULATED" in browser.find_element("css selector", ".simulated").text
    table = outputs.lp(out / "20150317A")
    strongest = table.loc[table.RODI.idxmax()]
    assert cells(browser, "summary")[0][:5] == [
        "RODI",
        "Ne",
        "3,600",
        "100.0",
        f"{table.RODI.count():,}",
    ]
    assert len(cells(browser, "strongest-RODI")) == 10
    assert cells(browser, "strongest-RODI")[0][-2:] == [
        f"{strongest.MLT:.2f}",
        f"{strongest.RODI:.0f}",
    ]

    release.run("in", "--satellite", "A", "--out", out)
    browser.get((out / "20150318A/report.html").as_uri())
    assert_nothing_is_broken(browser)
    assert browser.find_element("id", "no-figures").is_displayed()
    assert "No LP" in browser.find_element("css selector", ".notices").text
