"""Use the notebooks in headless Chromium, as a reader would.

browser.py SCREENSHOTS lab URL         run the tour in JupyterLab, and move its control
browser.py SCREENSHOTS typed URL       type cells into a new notebook
browser.py SCREENSHOTS page FILE       move the control of an exported page
browser.py SCREENSHOTS saved URL NAME...  open each notebook as it was saved
"""

import re
import shutil
import sys
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

PATIENCE = 60_000  # milliseconds
OUTPUT = ".jp-OutputArea-output"


def open_notebook(page, url):
    page.goto(url)
    expect(page.get_by_text("Go (sigbook) | Idle")).to_be_visible()
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)


def choose(page, *menu):
    for label in menu:
        page.locator(".lm-MenuBar-itemLabel, .lm-Menu-itemLabel").get_by_text(
            label, exact=True
        ).click()


def check_outputs(page):
    expect(page.locator(f"{OUTPUT} table").first).to_be_visible()
    expect(page.locator(f"{OUTPUT} img").first).to_be_visible()
    page.wait_for_function("[...document.images].every(image => image.complete)")
    assert page.locator(f"{OUTPUT} img").evaluate_all(
        "images => images.every(image => image.naturalWidth > 100)"
    )
    expect(page.locator(f"{OUTPUT} progress")).to_have_count(0)


def move_control(page):
    slider = page.locator(".sigbook-slider").first
    label, figure = slider.locator("input + b"), slider.locator("img:visible").first
    before = label.inner_text(), figure.get_attribute("src")
    control = slider.locator("input")
    control.click(position={"x": control.bounding_box()["width"] - 4, "y": 8})
    page.keyboard.press("ArrowLeft")
    expect(control).to_have_value(str(int(control.get_attribute("max")) - 1))
    page.keyboard.press("Home")
    page.keyboard.press("ArrowUp")
    page.keyboard.press("ArrowRight")
    expect(control).to_have_value("2")
    assert label.inner_text() != before[0], "the label did not change"
    assert figure.get_attribute("src") != before[1], "the figure did not change"
    expect(slider.locator("[data-label]:visible")).to_have_count(1)


def photograph(page, file):
    height = page.locator(".jp-Notebook:visible .jp-Cell").last.evaluate(
        "c => c.offsetTop + c.offsetHeight"
    )
    page.set_viewport_size({"width": 1280, "height": height + 300})
    page.locator(".jp-Notebook:visible .jp-Cell").first.scroll_into_view_if_needed()
    page.screenshot(path=file)


def lab(page, screenshots, url):
    open_notebook(page, url)
    expect(page.locator(".lm-DockPanel-tabBar .lm-mod-current")).to_have_text(
        "01-tour.ipynb"
    )
    move_control(page)  # as it was saved
    choose(page, "Edit", "Clear Outputs of All Cells")
    expect(page.locator(OUTPUT)).to_have_count(0)

    choose(page, "Run", "Run All Cells")
    prompts = page.locator(".jp-CodeCell .jp-InputPrompt")
    expect(prompts.filter(has_text=re.compile(r"\d"))).not_to_have_count(0)
    expect(prompts.filter(has_text="*")).to_have_count(0, timeout=10 * PATIENCE)
    expect(
        page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    ).to_have_count(0)
    expect(
        page.locator("[data-mime-type='application/vnd.jupyter.error']")
    ).to_have_count(0)
    check_outputs(page)
    move_control(page)
    expect(page.locator(".Toastify__toast")).to_have_count(0)  # the news
    photograph(page, screenshots / "tour-run.png")
    choose(page, "Settings", "Theme", "JupyterLab Dark")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    photograph(page, screenshots / "tour-dark.png")
    choose(page, "Settings", "Theme", "JupyterLab Light")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "true")


def typed(page, screenshots, url):
    open_notebook(page, url)
    choose(page, "File", "New", "Notebook")
    page.get_by_role("button", name="Select Kernel").click()
    expect(page.locator(".lm-DockPanel-tabBar .lm-mod-current")).to_contain_text(
        "Untitled"
    )
    expect(page.get_by_text("Go (sigbook) | Idle")).to_be_visible()
    cells = page.locator(".jp-Notebook:visible .jp-CodeCell")

    def run(code):
        cell = cells.nth(cells.count() - 1)
        cell.locator(".cm-content").click()
        page.keyboard.insert_text(code)
        page.keyboard.press("Shift+Enter")
        expect(cell.locator(".jp-InputPrompt")).to_have_text(re.compile(r"\d"))
        return cell

    run("x := 3")
    result = run("x + 1")
    expect(result.locator(OUTPUT)).to_have_text("4")
    expect(result.locator(".jp-OutputPrompt")).to_have_text("[2]:")
    table = run("path := datasets.Spiral(200)\nsig := nb.Signature(path, 8)\nsig")
    expect(table.locator("table")).to_be_visible()
    figure = run("result := nb.Invert(sig)\nnb.Show(result, path)")
    expect(figure.locator("img")).to_be_visible()
    expect(run("nb.Help()")).to_contain_text("nb.Signature(path, depth)")
    expect(run("nb.Signature?")).to_contain_text("returns the signature of a path")
    run("velocity := 2.5")
    expect(run("nb.Variables()").locator("table")).to_contain_text("velocity")
    failed = run("math.Sqrt(x)")
    expect(failed).to_contain_text("Write float64(x).")

    last = cells.nth(cells.count() - 1)
    last.locator(".cm-content").click()
    page.keyboard.type("veloc")
    page.keyboard.press("Tab")
    expect(page.locator(".jp-Completer-item:visible")).to_contain_text("velocity")
    page.keyboard.press("Enter")
    expect(last.locator(".cm-content")).to_have_text("velocity")
    page.keyboard.press("Shift+Enter")
    expect(last.locator(OUTPUT)).to_have_text("2.5")
    photograph(page, screenshots / "typed.png")

    choose(page, "Edit", "Clear Outputs of All Cells")
    expect(page.locator(".jp-Notebook:visible").locator(OUTPUT)).to_have_count(0)
    choose(page, "Run", "Run All Cells")
    expect(failed).to_contain_text("Write float64(x).")
    expect(cells.locator(".jp-InputPrompt").filter(has_text="*")).to_have_count(0)
    expect(page.get_by_text("Go (sigbook) | Idle")).to_be_visible()
    expect(result.locator(OUTPUT)).to_have_text("4")
    expect(last.locator(OUTPUT)).to_have_count(0)
    photograph(page, screenshots / "run-all.png")


def saved(page, screenshots, url, *names):
    for name in names:
        open_notebook(page, urlsplit(url)._replace(path=f"/doc/tree/{name}").geturl())
        check_outputs(page)
        photograph(page, screenshots / f"{Path(name).stem}.png")


def exported(page, screenshots, file):
    page.goto(Path(file).as_uri())
    check_outputs(page)
    move_control(page)
    page.screenshot(path=screenshots / "tour-page.png", full_page=True)


def main(screenshots, task, *arguments):
    program = next(
        filter(
            None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
        ),
        None,
    )
    assert program, "install Chromium, and put it on the PATH"
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=program).new_page(
            viewport={"width": 1280, "height": 900}
        )
        page.set_default_timeout(PATIENCE)
        outside = []
        page.route(
            re.compile(r"^https?://(?!127\.0\.0\.1:)"),
            lambda r: (outside.append(r.request.url), r.abort()),
        )
        try:
            {"lab": lab, "typed": typed, "saved": saved, "page": exported}[task](
                page, Path(screenshots), *arguments
            )
        except Exception:
            page.screenshot(path=Path(screenshots) / "failure.png")
            raise
        assert task == "page" or not outside, (
            f"JupyterLab asked the network for {outside}"
        )


main(*sys.argv[1:])
