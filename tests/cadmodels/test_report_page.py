import math

import pytest

from cadmodels import load
from cadmodels.machines import KINDS
from tests.support.tools import files_of


@pytest.mark.parametrize("kind", KINDS)
def test_the_report_needs_no_network_and_shows_everything(kind, page):
    design, requests = load(kind, name="a&amp;b {{x}}"), []
    page.on("request", lambda request: requests.append(request.url))
    page.set_content(files_of(design, "html")["report.html"].decode())
    assert page.inner_text("h1") == design.name
    assert page.locator("[data-check]").count() == len(design.checks)
    assert page.locator("figcaption").all_inner_texts() == list(design.plots())
    assert all(", " in plot.x_label and ", " in plot.y_label for plot in design.plots().values())
    assert f"{design.mass_kg:.4g}" in page.inner_text("body")
    assert not requests
    clashes = page.evaluate(
        """() => [...document.querySelectorAll(".plots svg")].flatMap((svg) => {
          const frame = svg.getBoundingClientRect();
          const boxes = [...svg.querySelectorAll("text")]
            .map((text) => [text.textContent, text.getBoundingClientRect()]);
          const out = (a) => a.left < frame.left || a.right > frame.right
            || a.top < frame.top || a.bottom > frame.bottom;
          const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
          return boxes.filter(([, a], k) => out(a) || boxes.slice(k + 1).some(([, b]) => meet(a, b)))
            .map(([text]) => text);
        })"""
    )
    assert clashes == []


def test_the_slider_and_play_move_the_parts_as_the_assembly_does(page):
    design = load("satellite-gear")
    page.set_content(files_of(design, "html")["report.html"].decode())
    page.fill("input[type=range]", "37")
    matrix = page.evaluate(
        "() => { const m = document.querySelectorAll('[data-part]')[4]"
        ".transform.baseVal.consolidate().matrix; return [m.e, m.f, m.a]; }"
    )
    place = design.placements(37)[4]
    assert matrix == pytest.approx(
        [place.position.real, place.position.imag, math.cos(math.radians(place.angle))], abs=1e-4
    )
    page.click("text=Play")
    page.wait_for_function("document.querySelector('input').value > 40")
    assert page.inner_text(".transport button") == "Pause"
