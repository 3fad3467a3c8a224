"""report.html, in headless Chromium."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

# For each canvas: its title, and how many pixels above its axis are in colour.
CHARTS = """() => [...document.querySelectorAll("canvas")].map((canvas) => {
  const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
  let coloured = 0;
  const area = Chart.getChart(canvas).chartArea;
  for (let i = 0; i < 8 * area.bottom * canvas.width && i < pixels.length; i += 4) {
    const rgb = [pixels[i], pixels[i + 1], pixels[i + 2]];
    coloured += pixels[i + 3] > 200 && Math.max(...rgb) - Math.min(...rgb) > 45;
  }
  return [canvas.getAttribute("aria-label"), coloured];
})"""
DISPATCH = """() => Chart.getChart(document.querySelector("[aria-label^=Dispatch]"))
  .data.datasets.find((set) => set.label === "demand").data"""


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium")
    if program is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def report(firmgrid, browser):
    """Runs a command and opens its report, which must neither complain nor ask for anything."""
    complaints = []
    page = browser.new_page()
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("dialog", lambda dialog: complaints.append(dialog.message))
    address = (firmgrid.folder / "out" / "report.html").as_uri()
    page.on("request", lambda request: request.url == address or complaints.append(request.url))

    def open_report(verb, case, *sets, flags=()):
        firmgrid.json(verb, case, *sets, flags=["--out", "out", *flags])
        page.goto(address)
        return page

    yield open_report
    page.close()
    assert complaints == []


def drawn_charts(page):
    return [title for title, coloured in page.evaluate(CHARTS) if coloured > 200]


def test_every_chart_of_a_year_draws_and_the_day_picker_works(firmgrid, report, root):
    page = report("plan", root / "examples" / "feeder.toml")
    assert (firmgrid.folder / "out" / "report.html").stat().st_size < 5e6
    charts = drawn_charts(page)
    assert charts[4].startswith("Level of battery@")
    assert [title for title in charts if not title.startswith("Level of")] == [
        "The network, with what is built where",
        "A year's cost by asset",
        "Dispatch on the chosen day",
        "Heat map of the days",
        "Spread of the days' costs",
        "Voltage along the feeder",
        "Storage and shortage in time order",
        "Outages survived, by their length",
        "Convergence of the search",
    ]
    assert page.locator(".answer").inner_text().startswith("Build ")
    costliest = page.evaluate(DISPATCH)
    page.select_option("#day", index=20)
    chosen = page.evaluate(DISPATCH)
    page.get_by_role("button", name="Next").click()
    assert costliest != chosen != page.evaluate(DISPATCH)
    assert page.input_value("#day") == "21"
    heat_map = page.get_by_label("Heat map of the days")
    area = heat_map.evaluate("(canvas) => Chart.getChart(canvas).chartArea")
    test_days = page.locator("optgroup[label='test days'] option")
    column = (area["right"] - area["left"]) / test_days.count()
    heat_map.click(position={"x": area["left"] + 60.5 * column, "y": area["top"] + 10})
    # Chart.js answers a click at the next frame, for which `expect` waits.
    expect(page.locator("#day")).to_have_value(test_days.nth(60).get_attribute("value"))
    assert page.pdf().startswith(b"%PDF")


def test_the_dispatch_chart_shows_the_days_own_figures(report):
    case = {
        "power_unit": "kW",
        "time": {"step_minutes": 720},
        "series": {"load": {"values": [1, 2, 30, 40]}},
        "load": [{"profile": "load"}],
        "grid": [{"buy_price": 1}],
    }
    page = report("plan", case)
    assert page.evaluate(DISPATCH) == pytest.approx([30, 40], abs=0.01)
    page.select_option("#day", label="day 1")
    assert page.evaluate(DISPATCH) == pytest.approx([1, 2], abs=0.01)


@pytest.mark.parametrize(
    ("verb", "flags", "charts"),
    [
        ("compare", ["--methods", "deterministic,stochastic"], 4),
        ("frontier", ["--points", "4", "--test"], 2),
        ("sweep", ["--vary", "limits.budget=1,1e8,2e8"], 2),
    ],
)
def test_the_tables_have_their_charts(report, root, verb, flags, charts):
    page = report(verb, root / "examples" / "windfarm.toml", flags=flags)
    assert len(drawn_charts(page)) == page.locator("canvas").count() == charts


@pytest.mark.parametrize("verb", ["plan", "compare"])
def test_names_stay_text(report, verb):
    names = [
        "</script><script>alert(1)</script>",
        "<img src=x onerror=alert(2)>",
        "<!--<script>",
        "__proto__",
    ]
    case = {
        "name": names[0],
        "currency": names[1],
        "power_unit": "kW",
        "time": {"step_minutes": 1440},
        "series": {"load": {"values": [1, 2]}},
        "network": {"physics": "lindistflow", "base_kv": 0.4},
        "line": [{"from": names[2], "to": names[1], "r": 0.1, "x": 0.1}],
        "economics": {"value_of_lost_load": 9},
        "load": [{"bus": names[1], "profile": "load"}],
        "generator": [{"name": name, "build": {"annual_cost": 1, "min": 1}} for name in names],
    }
    page = report(verb, case)
    assert page.locator("h1").inner_text() == names[0]
    assert all(name in page.locator("main").inner_text() for name in names)
    assert (page.locator("script").count(), page.locator("img").count()) == (3, 0)


def test_an_evaluation_of_nothing_has_a_page(firmgrid, report, hand):
    firmgrid.write("plan.json", '{"plan": {}}')
    page = report("evaluate", hand, flags=["--plan", "plan.json"])
    assert "Build nothing new." in page.locator(".answer").inner_text()


def test_a_bayesian_search_shows_its_convergence(report, hand):
    page = report("plan", hand, "method.name=bayesian", "method.sampling=random")
    assert "Convergence of the search" in drawn_charts(page)
