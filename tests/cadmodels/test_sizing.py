import itertools
import re

import numpy as np
import pytest

from cadmodels import DesignError, Gerotor, load, size

KINDS = ["gerotor", "cam-ring", "satellite-gear", "gear-pair", "swash-plate"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("displacement", "limits"),
    [(12.5, {}), (400, {"max_outer_diameter": 260, "max_width": 110, "pressure": 14})],
)
def test_every_offer_passes_its_checks_and_meets_the_request(kind, displacement, limits):
    offers = size(kind, displacement, **limits)
    for design, figures, _ in offers:
        assert design.ok
        assert design.results.displacement_cm3 == pytest.approx(displacement, rel=0.005)
        assert (
            design.results.outer_diameter_mm
            == figures.outer_diameter
            <= limits.get("max_outer_diameter", 1e9)
        )
        assert max(part.height for part in design.parts.values()) <= limits.get("max_width", 1e9)
        assert not limits or all(
            check.status == "pass" for check in design.checks if check.name == "hertz_stress"
        )
    assert len(offers) > 1
    for first, second in itertools.permutations(
        [offer for offer in offers if "equivalent" not in offer.note], 2
    ):
        assert any(a > b for a, b in zip(first.figures.costs, second.figures.costs, strict=True))


@pytest.mark.parametrize(
    ("kind", "limits", "name"),
    [
        ("gerotor", {"max_outer_diameter": 60, "max_width": 30}, "max_outer_diameter"),
        ("gerotor", {"pressure": 80}, "pressure"),
        ("swash-plate", {"max_width": 20}, "max_width"),
    ],
)
def test_with_no_design_it_names_the_limit_that_binds_and_a_value_that_works(kind, limits, name):
    with pytest.raises(DesignError) as refusal:
        size(kind, 500, **limits)
    value = float(re.search(rf"{name} \S+ \S+ binds: \D*([\d.]+) ", str(refusal.value))[1])
    assert size(kind, 500, **limits | {name: value})


def test_no_gerotor_in_the_same_room_has_a_greater_equivalent_radius():
    (best,) = (
        offer.design
        for offer in size("gerotor", 100, max_outer_diameter=90, max_width=20)
        if "equivalent" in offer.note
    )
    rng, rivals = np.random.default_rng(1), []
    for z, u, share in zip(
        rng.integers(4, 10, 1500), rng.uniform(1.2, 2.6, 1500), rng.uniform(0.1, 0.3, 1500), strict=True
    ):
        e = 35.99 / (1 + share) / (u * (z + 1))
        rival = Gerotor(
            rotor_teeth=z,
            eccentricity=e,
            trochoid_coefficient=u,
            roller_radius=share * e * u * (z + 1),
            width=20,
        )
        if rival.ok and rival.results.displacement_cm3 >= 100:
            rivals.append(rival.results.min_equivalent_radius_mm)
    assert 0.95 < max(rivals) / best.results.min_equivalent_radius_mm < 1.002


def test_the_command_lists_the_offers_and_writes_the_chosen_one(cli, tmp_path):
    done = cli(
        "size",
        "gerotor",
        "--displacement",
        "14,5",
        "--max-width",
        "1 in",
        "--set",
        "motion=pump",
        "--pick",
        2,
        "-o",
        "pump.toml",
    )
    assert done.exit_code == 0 and "greatest equivalent radius" in done.stdout
    assert load(tmp_path / "pump.toml") == size("gerotor", 14.5, max_width=25.4, motion="pump")[
        1
    ].design.replace(name="pump")
    assert cli("size", "gear-pair", "--displacement", 500, "--max-outer-diameter", 50).exit_code == 1


def test_a_design_file_from_an_earlier_sizing_is_not_overwritten(cli, tmp_path):
    for pick in (1, 2, 1):
        cli("size", "gear-pair", "--displacement", 20, "--pick", pick)
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        "gear-pair-20cm3-2.toml",
        "gear-pair-20cm3.toml",
    ]
