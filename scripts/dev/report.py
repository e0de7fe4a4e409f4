"""`scripts/dev/run report`: uses report.html by mouse, by keyboard, at 390 pixels and without JavaScript."""

import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Locator, Page, expect, sync_playwright

FIXTURES = Path(__file__).resolve().parents[2] / "tests/fixtures"
STORED_SWEEP = FIXTURES / "sweep-5M"

ALPHA = re.compile(r"alpha=([\d.]+)")

# One method gets this name, as an outside program could.
HOSTILE = "<img src=x onerror=alert(1)></script>"


def make_report(phfbench: str, run: Path) -> str:
    run.mkdir()
    shutil.copy(STORED_SWEEP / "run.json", run)
    rows = (STORED_SWEEP / "measurements.csv").read_text()
    (run / "measurements.csv").write_text(rows.replace("\nconsensus,", f"\n{HOSTILE},"))
    subprocess.run([phfbench, "plot", run], check=True, stdout=subprocess.DEVNULL)
    return (run / "report.html").as_uri()


def first_panel(page: Page, figure: str = "construction") -> Locator:
    panel = page.locator(f"#{figure} .panels > svg").first
    panel.scroll_into_view_if_needed()
    return panel


def legend(page: Page) -> Locator:
    return page.locator(".legend").first


def dots(panel: Locator, method: str) -> Locator:
    return panel.locator(".dot:not(.outside)").filter(has_text=method)


def centre(element: Locator) -> tuple[float, float]:
    box = element.bounding_box()
    assert box, "it is drawn"
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def spread(panel: Locator) -> float:
    own = dots(panel, "sichash:")
    return centre(own.last)[0] - centre(own.first)[0]


def the_legend_hides(page: Page) -> None:
    panel, entry = first_panel(page), legend(page).get_by_role("button", name="SicHash (phfbench)", exact=True)
    entry.click()
    expect(dots(panel, "sichash:").first).to_be_hidden()
    expect(dots(panel, "recsplit:").first).to_be_visible()
    expect(panel.locator(".strip")).to_be_hidden()
    expect(panel.locator(".ridge")).to_be_hidden()
    entry.press("Enter")
    expect(dots(panel, "sichash:").first).to_be_visible()


def a_reset_brings_back_the_first_view(page: Page) -> None:
    panel = first_panel(page)
    first = panel.screenshot()
    for key in ("Enter", "Escape"):
        legend(page).get_by_role("button", name="only SicHash").click()
        expect(dots(panel, "recsplit:").first).to_be_hidden()
        panel.press("ArrowRight")
        panel.press("+")
        expect(page.locator(".details")).to_be_visible()
        page.get_by_role("button", name="Show all").first.press(key)
        expect(page.locator(".details, .hidden, .zoomed, .chosen, [aria-pressed=false]")).to_have_count(0)
    panel.blur()
    assert panel.screenshot() == first


def overlapping_points_give_the_one_on_top(page: Page) -> None:
    covered = 0
    panel = page.locator("#construction .panels > svg").last
    for dot in panel.locator(".dot").all():
        panel.scroll_into_view_if_needed()
        place = centre(dot)
        script = "([x, y]) => document.elementFromPoint(x, y).closest('.dot')?.querySelector('title').textContent"
        tooltip = page.evaluate(script, place)
        if tooltip and tooltip != dot.locator("title").text_content():
            covered += 1
            page.mouse.click(*place)
            assert page.locator(".details pre").inner_text().startswith(tooltip)
            seen = {page.locator(".details pre").inner_text()}
            if covered == 1:
                page.mouse.click(*centre(dot))
                assert page.locator(".details pre").inner_text() not in seen, "the next click takes the one below"
            page.get_by_role("button", name="Close").click()
    assert covered > 0
    expect(page.locator(".details")).to_have_count(0)


def keys_copy_a_command(page: Page) -> None:
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    first_panel(page).press("ArrowRight")
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="Copied")).to_be_focused()
    assert page.evaluate("navigator.clipboard.readText()") == page.locator(".details pre").inner_text().splitlines()[-2]
    row = page.get_by_role("row").filter(has_text="all-rounder").first
    row.get_by_role("button", name="Copy export").press("Enter")
    expect(row.get_by_role("button", name="Copied")).to_be_focused()
    assert page.evaluate("navigator.clipboard.readText()").startswith("phfbench export phastr:")


def the_filter_takes_names_and_whole_specs(page: Page) -> None:
    spec = str(dots(first_panel(page), "recsplit:").first.text_content()).splitlines()[0]
    page.get_by_role("link", name="All configurations").click()
    for text, method in (("PHast-R", "phastr"), (spec, "recsplit")):
        page.get_by_role("searchbox").fill(text)
        found = page.locator(".searchable tbody tr:visible td:first-child").all_text_contents()
        assert found and all(cell.startswith(method) for cell in found)


def the_filter_gives_no_false_match(page: Page) -> None:
    page.get_by_role("link", name="All configurations").click()

    def found(text: str, heading: str) -> list[str]:
        page.get_by_role("searchbox").fill(text)
        return page.locator(f".searchable tbody tr:visible td[data-heading='{heading}']").all_text_contents()

    assert set(found("minimal", "load factor")) == {"1.000"}
    assert any(cell.startswith("phastr") for cell in found("minimal", "configuration"))
    alphas = {alpha for cell in found("SicHash alpha=0.9", "configuration") for alpha in ALPHA.findall(cell)}
    assert alphas <= {"0.9"} and found("SicHash alpha=0.9", "configuration")
    assert {cell.partition(":")[0] for cell in found("PHast", "configuration")} == {"phast"}
    assert not found("", "n") and not found("", "threads"), "columns that never differ are left out"


def a_zoom_shows_nothing_where_it_is_not(page: Page) -> None:
    panel = first_panel(page)
    x, y = centre(panel)
    dot, tail = dots(panel, "sichash:").first, panel.locator(".tail path")
    height, start = centre(dot)[1], centre(tail)[0]
    page.mouse.move(x + 20, y)
    page.mouse.down()
    page.mouse.move(x + 190, y + 9, steps=3)
    page.mouse.up()
    assert abs(centre(dot)[1] - height) < 1, "a drift does not zoom the other axis"
    assert centre(tail)[0] < start - 10, "the compressed end moves along"
    edges = panel.locator(".edges").bounding_box()
    names = [name.bounding_box() for name in panel.locator(".marks text:visible").all()]
    assert edges and names and panel.locator(".cut").count() > 0
    assert all(name and name["x"] + name["width"] <= edges["x"] + edges["width"] + 1 for name in names)


def a_zoom_hides_the_points_beyond_the_axis(page: Page) -> None:
    panel = first_panel(page, "query")
    expect(panel.locator(".outside").first).to_be_visible()
    panel.locator(".outside").first.click(force=True)
    panel.press("+")
    expect(panel.locator(".outside:visible")).to_have_count(0)


def regions_go_with_a_hidden_method(page: Page) -> None:
    page.get_by_role("link", name="Further figures").click()
    figure = page.locator("#dominance")
    expect(figure.locator(".region").first).to_be_visible()
    figure.locator(".legend button").first.click()
    expect(figure.locator(".region:visible")).to_have_count(0)


def details_open_on_the_screen(page: Page) -> None:
    first_panel(page).evaluate("panel => panel.scrollIntoView({block: 'end'})")
    page.mouse.click(*centre(dots(first_panel(page), "recsplit:").first))
    expect(page.locator(".details")).to_be_in_viewport(ratio=0.95)


def a_refused_copy_shows_the_command(page: Page) -> None:
    page.evaluate(
        "navigator.clipboard.writeText = () => Promise.reject(); window.prompt = (_, it) => window.shown = it; 0"
    )
    page.get_by_role("button", name="Copy run").first.click()
    assert page.evaluate("window.shown").startswith("phfbench run")


def times_have_units(page: Page) -> None:
    expect(page.locator("td[data-heading='build ns']").first).to_be_visible()


def claims_come_first_and_lead_to_their_figures(page: Page) -> None:
    expect(page.locator("[data-verdict]").first).to_be_in_viewport()
    script = "cell => getComputedStyle(cell).backgroundColor"
    assert len({page.locator(f"[data-verdict={it}]").first.evaluate(script) for it in ("holds", "differs")}) == 2
    page.get_by_role("link", name="SicHash builds fastest").first.click()
    expect(page.locator("#pareto-5M-paper h3")).to_be_in_viewport()


def a_slanted_swipe_zooms_along_space(page: Page) -> None:
    panel = first_panel(page)
    x, y = centre(panel)
    dot = dots(panel, "sichash:").first
    before, height = spread(panel), centre(dot)[1]
    device = page.context.new_cdp_session(page)
    for kind, points in (("Start", [(-60, 0)]), ("Move", [(-20, 5)]), ("Move", [(20, 12)]), ("End", [])):
        touches = [{"x": x + right, "y": y + down} for right, down in points]
        device.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})
    expect(panel.locator(".zoomed")).to_have_count(1)
    assert spread(panel) > 2 * before and abs(centre(dot)[1] - height) < 1


def a_print_has_all_figures(page: Page) -> None:
    page.pdf()
    expect(page.locator("details:not([open])")).to_have_count(0)


def a_drag_zooms(page: Page) -> None:
    panel = first_panel(page)
    before, (x, y) = spread(panel), centre(panel)
    page.mouse.move(x - 60, y - 90)
    page.mouse.down()
    page.mouse.move(x + 20, y + 30, steps=3)
    page.mouse.up()
    assert spread(panel) > 3 * before
    # Each tick must lie between the points of less and of more space.
    own = dots(panel, "sichash:").all()
    places = [(centre(dot)[0], float(str(dot.text_content()).split("\n")[1].split()[0])) for dot in own]
    ticks = panel.locator(".zoomed-ticks text[text-anchor=middle]").all()
    assert len(ticks) >= 2
    for tick in ticks:
        at, value = centre(tick)[0], float(str(tick.text_content()))
        assert all((place < at) == (bits < value) for place, bits in places if abs(place - at) > 4)
    page.get_by_role("button", name="Show all").first.click()
    assert abs(spread(panel) - before) < 0.5


def a_click_gives_commands(page: Page) -> None:
    page.mouse.click(*centre(dots(first_panel(page), "recsplit:").first))
    lines = page.locator(".details pre").inner_text().splitlines()
    assert lines[0].startswith("recsplit:")
    assert [shlex.split(line)[:3] for line in lines[-2:]] == [["phfbench", it, lines[0]] for it in ("run", "export")]


def keys_do_the_same(page: Page) -> None:
    panel, details = first_panel(page), page.locator(".details pre")
    legend(page).get_by_role("button").last.focus()
    page.keyboard.press("Tab")
    expect(panel).to_be_focused()
    before, seen = spread(panel), set()
    for _ in range(3):
        page.keyboard.press("ArrowRight")
        seen.add(details.inner_text())
    assert len(seen) == 3 and all("phfbench run" in text for text in seen)
    page.keyboard.press("+")
    assert spread(panel) > 1.9 * before
    page.keyboard.press("Escape")
    assert abs(spread(panel) - before) < 0.5


def tables_sort(page: Page) -> None:
    page.get_by_role("link", name="Each method's best").click()
    table = page.locator("details[open] table")
    for descending in (False, True):
        table.get_by_role("button", name="least bits/key").press("Enter")
        bits = [float(text) for text in table.locator("td:nth-child(3)").all_text_contents() if text]
        assert len(bits) > 10 and bits == sorted(bits, reverse=descending)


def text_stays_text(page: Page) -> None:
    expect(legend(page).locator("[aria-pressed]").last).to_have_text(HOSTILE)
    page.mouse.click(*centre(dots(first_panel(page), "onerror").first))
    command = page.locator(".details pre").inner_text().splitlines()[-1]
    assert shlex.split(command)[2].startswith(HOSTILE)
    expect(page.locator("img")).to_have_count(0)


def nothing_is_too_wide(page: Page) -> None:
    for summary in page.locator("summary").all():
        summary.click()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def all_figures_show(page: Page) -> None:
    panels = page.locator(".panels > svg").all()
    assert len(panels) >= 18 and all(panel.is_visible() for panel in panels)


WITH_SCRIPT = [
    the_legend_hides,
    a_reset_brings_back_the_first_view,
    overlapping_points_give_the_one_on_top,
    keys_copy_a_command,
    the_filter_takes_names_and_whole_specs,
    the_filter_gives_no_false_match,
    a_zoom_shows_nothing_where_it_is_not,
    a_zoom_hides_the_points_beyond_the_axis,
    regions_go_with_a_hidden_method,
    details_open_on_the_screen,
    a_refused_copy_shows_the_command,
    times_have_units,
    a_slanted_swipe_zooms_along_space,
    a_print_has_all_figures,
    a_drag_zooms,
    a_click_gives_commands,
    keys_do_the_same,
    tables_sort,
    text_stays_text,
    nothing_is_too_wide,
]


def try_on(page: Page, address: str, check: Callable[[Page], None]) -> None:
    faults: list[str] = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: faults.extend({request.url} - {address}))
    page.goto(address)
    check(page)
    assert not faults, faults


def main(phfbench: str, scratch: Path, chromium: str, screenshots: Path) -> None:
    screenshots.mkdir(parents=True, exist_ok=True)
    address = make_report(phfbench, scratch / "run")
    plot = [phfbench, "plot", str(FIXTURES / "reproduce-budgets"), "--formats", "svg", "--out", str(scratch / "paper")]
    subprocess.run(plot, check=True, stdout=subprocess.DEVNULL)
    checks = [(check, address) for check in [*WITH_SCRIPT, all_figures_show]]
    checks.append((claims_come_first_and_lead_to_their_figures, (scratch / "paper/report.html").as_uri()))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for width in (1400, 390):
            for check, address in checks:
                page = browser.new_page(
                    viewport={"width": width, "height": 900}, java_script_enabled=check is not all_figures_show
                )
                try_on(page, address, check)
                page.screenshot(path=screenshots / f"{check.__name__}-{width}.png")
                page.close()
                print(f"{width} pixels, {check.__name__.replace('_', ' ')}: ok", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), sys.argv[3], Path(sys.argv[4]))
