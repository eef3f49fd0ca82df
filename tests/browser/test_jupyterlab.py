"""The course as a reader meets it, in JupyterLab."""

import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.lab import lab_server, notebook_page, require_chromium, run_all_cells

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
# MathJax paints a command that it does not know in red.
BROKEN = '.jupyter-widgets-error-widget, mjx-merror, mjx-container [style*="color: red"]'


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    require_chromium()
    with lab_server(shutil.copytree(NOTEBOOKS, tmp_path_factory.mktemp("lab") / "course")) as url:
        yield url


@pytest.fixture
def page(url):
    with notebook_page(url("08_triad.ipynb")) as page:
        yield page


def test_the_colinear_widget_in_jupyterlab(page):
    cell = page.locator(".jp-CodeCell", has_text="widgets.colinear_observations()")
    cell.locator(".jp-RenderedImage img").wait_for(state="attached")
    assert "model not found" not in page.content()

    run_all_cells(page)
    scene, plot = cell.locator("canvas.adcs-scene"), cell.locator("canvas.adcs-plot")
    scene.scroll_into_view_if_needed()
    assert page.locator(BROKEN).count() == 0

    def picture():
        return scene.evaluate("canvas => canvas.toDataURL()")

    def drag(x, y, to_x, to_y):
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(to_x, to_y, steps=4)
        page.mouse.up()

    first_scene, first_plot = picture(), plot.screenshot()
    handle = cell.locator(".noUi-handle").first
    handle.hover()
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    drag(x, y, x + 400, y)
    cell.get_by_text("exactly opposed").wait_for()
    assert picture() != first_scene
    expect(plot).not_to_have_attribute("aria-busy", "true")
    assert plot.screenshot() != first_plot
    assert plot.count() == 1

    handle.press("ArrowLeft")
    cell.get_by_text("levels off").wait_for()
    assert cell.locator(".widget-readout").first.inner_text() == "179.5"

    before = picture()
    scene.hover()
    box = scene.bounding_box()
    drag(box["x"] + 200, box["y"] + 200, box["x"] + 290, box["y"] + 230)
    dragged = picture()
    assert dragged != before
    scene.press("ArrowUp")
    assert picture() not in (before, dragged)
    scene.press("Home")
    assert picture() == before


def test_a_plot_appears_in_a_browser_without_image_decoder(page):
    page.evaluate("delete window.ImageDecoder")
    run_all_cells(page)
    plot = page.locator("canvas.adcs-plot").first
    expect(plot).to_have_attribute("aria-label", re.compile("Plot"), timeout=180_000)
    shades = "c => new Set(c.getContext('2d').getImageData(0, 0, c.width, c.height).data).size"
    assert plot.evaluate(shades) > 100


def test_every_chapter_opens_with_its_maths_typeset(page):
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        page.evaluate(
            """async path => {
                await jupyterapp.commands.execute("docmanager:open", {path, factory: "Notebook"});
            }""",
            path.name,
        )
        chapter = page.get_by_role("tabpanel", name=path.name)
        chapter.locator("h1", has_text=re.compile(rf"^{int(path.name[:2])}\. ")).wait_for()
        untypeset = chapter.locator(".jp-RenderedLatex:not(:has(mjx-container))")
        chapter.locator("mjx-container").last.wait_for(state="attached")
        expect(untypeset).to_have_count(0, timeout=120_000)
        assert chapter.locator(BROKEN).all_inner_texts() == [], path.name
        assert "model not found" not in chapter.inner_text()
        # Chapters left open make each later one slower.
        page.evaluate("jupyterapp.shell.currentWidget.dispose()")
