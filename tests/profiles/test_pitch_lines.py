import math

import pytest

from profiles import GeometryError
from profiles.teeth.pitch import ArcLine
from profiles.teeth.planetary import arc_planetary, closing_radius, cosine_planetary


@pytest.mark.parametrize(
    ("n", "lobes", "teeth", "satellite", "ratio"), [(4, 6, 66, 10, 1), (3, 5, 50, 9, 0.6), (6, 8, 104, 12, 2)]
)
def test_closure_gives_the_rotor_a_whole_number_of_teeth_by_itself(n, lobes, teeth, satellite, ratio):
    lines = arc_planetary(n, lobes, math.pi * teeth, satellite / 2, ratio)
    assert 2 * n * lines.rotor.length == pytest.approx(math.pi * teeth * n / lobes, rel=1e-10)


def test_closure_gives_a_cosine_sets_ring_its_teeth():
    assert 16 * cosine_planetary(6, 8, math.pi * 78, 6).ring.length == pytest.approx(math.pi * 104, rel=1e-9)


def test_a_draughtsmans_two_centres_give_the_arcs_and_the_satellite_that_closes_them():
    ring = ArcLine.from_centres(6, math.pi * 66, hump_distance=42.98567, pocket_distance=19.56399)
    assert (ring.hump_radius, ring.pocket_radius) == pytest.approx((13.90964, 13.90964), abs=5e-5)
    assert math.degrees(ring.hump_sweep) == pytest.approx(20.58683, abs=2e-5)
    assert closing_radius(ring, 4) == pytest.approx(5, abs=1e-5)


def test_centres_that_no_line_of_this_length_has_are_refused():
    with pytest.raises(GeometryError, match="must be between"):
        ArcLine.from_centres(6, 1000, 43, 19.5)
