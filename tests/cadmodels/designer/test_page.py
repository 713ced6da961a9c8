import pytest

from cadmodels import load

CHANGES = {
    "gerotor": ("roller_radius", "6,5", "13,4", "undercuts the rotor: it must be below 13.187 mm. Reduce it"),
    "cam-ring": ("stroke", "12,5", "60", "undercuts the track"),
    "satellite-gear": ("module", "1,05", "0,4", "wall thinner than min_wall"),
    "gear-pair": ("pinion_shift", "0,3", "1,6", "lets contact lapse"),
    "valve-plate": ("port_angle", "140,5", "179,9", "leaves no land"),
    "swash-plate": ("piston_diameter", "18,5", "25,4", "between the bores"),
}


def settle(page, state="ok"):
    page.wait_for_selector(f"body[data-state={state}]", state="attached")


@pytest.fixture
def designer(page, server):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(server)
    settle(page)
    yield page
    assert all(url.removeprefix("blob:").startswith(server) for url in requests)


@pytest.mark.parametrize("kind", CHANGES)
def test_change_refuse_recover_and_download(designer, kind, cli, tmp_path):
    page, (name, good, bad, reason) = designer, CHANGES[kind]
    page.select_option("#kind", kind)
    settle(page)
    picture, results = page.inner_html(".picture"), page.inner_text("#results")
    page.fill(f"[name={name}]", good)
    settle(page)
    assert page.inner_html(".picture") != picture and page.inner_text("#results") != results
    picture = page.inner_html(".picture")

    page.fill(f"[name={name}]", bad)
    settle(page, "refused")
    assert reason in page.inner_text("#faults")
    assert page.locator("[aria-invalid=true]").count() > 0
    assert (
        page.inner_html(".picture") == picture and page.is_visible("#stale") and page.is_disabled("#download")
    )

    page.fill(f"[name={name}]", good)
    settle(page)
    assert not page.is_visible("#stale") and page.locator("[aria-invalid=true]").count() == 0
    part = next(iter(load(kind).parts))
    page.select_option("#format", "dxf")
    page.select_option("#download-part", part)
    with page.expect_download() as download:
        page.click("#download")
    cli("build", kind, "--formats", "dxf", "--set", f"{name}={good.replace(',', '.')}")
    assert download.value.suggested_filename == f"{part}.dxf"
    assert download.value.path().read_bytes() == (tmp_path / "out" / kind / f"{part}.dxf").read_bytes()
    size = page.evaluate(
        "[document.documentElement.scrollWidth, document.documentElement.scrollHeight, "
        "document.querySelector('#form').scrollWidth]"
    )
    assert size[:2] == [1366, 680] and size[2] < 350


def test_a_late_answer_never_replaces_a_newer_one(designer):
    page, held = designer, []
    page.route("**/api/evaluate", lambda route: held.append((route, route.fetch())), times=1)
    page.fill("[name=width]", "10")
    while not held:
        page.wait_for_timeout(20)
    page.fill("[name=width]", "40")
    settle(page)
    held[0][0].fulfill(response=held[0][1])
    page.wait_for_timeout(300)
    assert "251.51" in page.inner_text("[data-result=displacement_cm3]")


def test_it_works_by_keyboard_alone(designer):
    page = designer

    def tab_to(identifier, key="Tab"):
        for _ in range(80):
            page.keyboard.press(key)
            if page.evaluate("document.activeElement.id") == identifier:
                return
        pytest.fail(f"{identifier} cannot be reached")

    tab_to("field-width")
    page.keyboard.type("9,9")
    page.keyboard.press("ArrowUp")
    settle(page)
    assert page.input_value("[name=width]") == "10,0" and "62.879" in page.inner_text("#results")
    tab_to("view")
    page.keyboard.press("ArrowDown")
    page.wait_for_selector("#solid[data-part=rotor]")
    drawn = page.evaluate("document.querySelector('canvas').toDataURL()")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowLeft")
    page.wait_for_function("(before) => document.querySelector('canvas').toDataURL() !== before", arg=drawn)
    tab_to("save", "Shift+Tab")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert load(download.value.path(), name="gerotor") == load("gerotor", width=10)


def test_a_design_file_opens_and_its_text_stays_text(designer):
    page = designer
    content = 'kind = "gear-pair"\nmodule = 2\npinion_teeth = 20\nwheel_teeth = 31\nwidth = "1 in"\n'
    page.set_input_files(
        "#file", {"name": "Пара.toml", "mimeType": "text/plain", "buffer": content.encode("utf-16")}
    )
    page.wait_for_selector("[data-result=centre_distance_mm]")
    assert (page.input_value("[name=name]"), page.input_value("[name=width]")) == ("Пара", "25.4")
    page.fill("[name=width]", "<img src=x>")
    settle(page, "refused")
    assert (
        "'<img src=x>' is not a number" in page.inner_text("#fault-width")
        and page.locator("img").count() == 0
    )


def test_a_design_can_start_from_a_displacement(designer):
    page = designer
    page.click("#start-sizing")
    page.fill("[name=displacement]", "80,5")
    page.keyboard.press("Enter")
    page.click("#offers button >> nth=0")
    settle(page)
    assert float(page.inner_text("[data-result=displacement_cm3] .number")) == pytest.approx(80.5, rel=0.005)
