import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ellipe

from profiles import Arc, Contour, GeometryError, Line, ParametricCurve, Trochoid, equidistant, equidistants
from profiles.involute import Involute
from profiles.lift import LAWS, smoothed_box
from profiles.motion import Motion
from profiles.offset import offset_contour
from profiles.sector import Sector
from tests.support.geometry import area, distance, hausdorff


def ellipse(sense=1):
    return ParametricCurve(lambda t: 30 * np.cos(t) + 20j * sense * np.sin(t), (0, math.tau))


def dense(curve, count=20_001):
    return curve.point(np.linspace(*curve.span, count))


@pytest.mark.parametrize(("q", "arm"), [(1 / 3, 2.0), (1 / 6, 1.0), (-1 / 4, 1.5)])
def test_a_trochoid_has_two_generations(q, arm):
    # Swapping the two rotating arms gives the other: epi and peri, or two hypo.
    first, other_q = Trochoid.rolling(12, q, arm), -1 - q
    second = Trochoid.rolling(-arm / (1 + other_q), other_q, -(1 + q) * 12, turns=abs((1 + q) / q))
    t = np.linspace(0, math.tau / abs(q), 20_001)
    written_out = (1 + q) * 12 * np.exp(1j * q * t) - arm * np.exp(1j * (1 + q) * t)
    assert hausdorff(dense(first), written_out) < 1e-5
    assert hausdorff(dense(second), written_out) < 1e-5


@given(st.integers(2, 30), st.floats(1.02, 6), st.booleans())
def test_the_closed_form_of_a_trochoids_curvature_bounds_its_samples(lobes, coefficient, hypo):
    ratio = -lobes if hypo else lobes + 1
    curve = Trochoid(abs(ratio) * coefficient, 1, ratio)
    sampled = curve.curvature(np.linspace(0, math.pi / abs(ratio - 1), 200_001))
    assert curve.curvature_range == pytest.approx((sampled.min(), sampled.max()), rel=1e-6, abs=1e-12)


@pytest.mark.parametrize("sense", [1, -1])
def test_both_equidistants_of_a_users_curve_obey_steiners_formula(sense):
    perimeter = 4 * 30 * ellipe(1 - (20 / 30) ** 2)
    for curve, d in zip(equidistants(ellipse(sense), 5), (-5, 5), strict=True):
        assert Contour([curve]).area == pytest.approx(math.pi * 600 + d * perimeter + math.pi * 25, rel=1e-9)
        assert distance(dense(curve, 500), dense(ellipse())) == pytest.approx(5, abs=1e-5)


def test_an_equidistant_past_the_least_radius_of_curvature_is_refused():
    assert equidistant(ellipse(), -13.33).curvature_range[1] == pytest.approx(1 / (40 / 3 - 13.33), rel=1e-4)
    with pytest.raises(GeometryError, match=r"below 13\.333"):
        equidistant(ellipse(), -13.34)


def test_an_involutes_radius_of_curvature_is_its_unwound_string():
    flank = Involute(10, 0.3, 10, 14)
    t = np.linspace(0.1, flank.span[1], 9)
    assert 1 / flank.curvature(t) == pytest.approx(np.sqrt(np.abs(flank.point(t)) ** 2 - 100))
    assert flank.length == pytest.approx((14**2 - 10**2) / 20)


def test_a_contour_with_a_gap_is_refused():
    with pytest.raises(GeometryError, match="gap of 1e-06"):
        Contour([Line(0, 1), Line(1, 1j), Line(1j, 1e-6)])


@given(st.floats(-3, 3), st.complex_numbers(max_magnitude=50), st.booleans())
def test_area_and_centroid_follow_a_contour_that_is_moved(angle, shift, mirror):
    half_disc = Contour([Arc(0, 3, 0, math.pi).trimmed(0, 1), Line(-3, 3)])
    motion = Motion(np.exp(1j * angle), shift, mirror, mirror)
    assert half_disc.moved(motion).area == pytest.approx(4.5 * math.pi)
    assert half_disc.moved(motion).centroid == pytest.approx(motion.point(4j / math.pi), abs=1e-8)


def test_a_figure_of_eight_crosses_itself_and_a_keyhole_does_not():
    assert Contour.polygon([0, 2 + 2j, 2, 2j]).crosses_itself()
    assert not Contour.polygon([5, 9, 9 + 4j, 7 + 1j, 5 + 4j]).crosses_itself()


@pytest.mark.parametrize("law", [*LAWS.values(), smoothed_box(0.5), smoothed_box(0.8)])
def test_each_cam_law_rises_by_one_and_has_its_own_derivatives(law):
    x = np.linspace(0, 1, 20_000)
    lift, speed, push = law.lift(x)
    assert (lift[0], lift[-1], speed[0], speed[-1]) == pytest.approx((0, 1, 0, 0), abs=1e-12)
    assert np.gradient(lift, x)[1:-1] == pytest.approx(speed[1:-1], abs=1e-4)
    smooth = np.abs(np.abs(x - 0.5) - 0.25) < 0.249
    assert np.gradient(speed, x)[smooth] == pytest.approx(push[smooth], abs=2e-3)


def test_a_kidney_spans_its_angle_end_to_end_and_has_the_area_of_a_slot():
    kidney = Sector.kidney(30, 38, math.radians(100)).contour()
    assert np.angle(kidney.points(1e-6).points).max() == pytest.approx(math.radians(50), abs=1e-7)
    assert kidney.area == pytest.approx(34 * 8 * (math.radians(100) - 2 * math.asin(4 / 34)) + 16 * math.pi)


def test_an_offset_rounds_the_corners_that_open_and_trims_those_that_close():
    ell = Contour.polygon([0, 20, 20 + 10j, 10 + 10j, 10 + 20j, 20j])
    assert offset_contour(ell, 2).area == pytest.approx(300 + 80 * 2 + 5 * math.pi - 4)
    assert offset_contour(ell, -2).area == pytest.approx(300 - 80 * 2 + 5 * 4 - math.pi)
    assert area(offset_contour(ell, 2).points(1e-5).points) == pytest.approx(456 + 5 * math.pi, abs=1e-3)


def test_an_offset_that_cannot_pass_a_neck_is_refused():
    dumbbell = Contour.polygon(
        [0, 10, 10 + 4j, 20 + 4j, 20, 30, 30 + 10j, 20 + 10j, 20 + 6j, 10 + 6j, 10 + 10j, 10j]
    )
    assert offset_contour(dumbbell, -0.99).area > 0
    with pytest.raises(GeometryError, match="narrow"):
        offset_contour(dumbbell, -1.01)
