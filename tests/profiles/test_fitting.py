import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import BSpline

from profiles import GeometryError, ParametricCurve
from tests.support.geometry import distance

waves = st.builds(
    lambda size, depth, lobes: ParametricCurve(
        lambda t: size * (1 + depth * np.cos(lobes * t)) * np.exp(1j * t), (0, 2)
    ),
    st.floats(1, 300),
    st.floats(0.01, 0.3),
    st.integers(1, 7),
)
tolerances = st.sampled_from([0.1, 0.01, 0.001, 0.0001])


def assert_measured(fitted, curve, deviation, tolerance):
    """The deviation that a fit reports is within the tolerance, and is its true one."""
    true = distance(fitted, curve.point(np.linspace(*curve.span, 60_001)), closed=False).max()
    assert true <= tolerance
    assert deviation == pytest.approx(true, abs=0.04 * tolerance)


@given(waves, tolerances)
def test_points_lie_on_the_curve_and_their_chords_within_the_tolerance(curve, tolerance):
    fit = curve.points(tolerance)
    chords = fit.points[:-1, None] + np.diff(fit.points)[:, None] * np.linspace(0, 1, 17)
    assert_measured(chords.ravel(), curve, fit.deviation, tolerance)


@given(waves, tolerances)
def test_arcs_are_tangent_to_each_other_and_within_the_tolerance(curve, tolerance):
    fit = curve.arcs(tolerance)
    chords, sweeps = np.diff(fit.vertices), fit.sweeps + 1e-12
    along = np.expm1(1j * sweeps[:, None] * np.linspace(0, 1, 33)) / np.expm1(1j * sweeps[:, None])
    assert_measured(
        (fit.vertices[:-1, None] + chords[:, None] * along).ravel(), curve, fit.deviation, tolerance
    )
    kinks = np.angle(chords[1:] / chords[:-1]) - (sweeps[1:] + sweeps[:-1]) / 2
    assert np.abs(kinks).max() < 1e-5


@given(waves, tolerances)
def test_a_spline_is_a_clamped_cubic_within_the_tolerance(curve, tolerance):
    fit = curve.spline(tolerance)
    spline = BSpline(fit.knots, fit.control_points, 3)
    u = np.linspace(0, fit.knots[-1], 4001)
    assert_measured(spline(u), curve, fit.deviation, tolerance)
    assert fit.point(u) == pytest.approx(spline(u))
    assert spline(u[[0, -1]]) == pytest.approx(curve.ends)
    assert spline(u[[0, -1]], 1) == pytest.approx(curve.tangent(curve.span))


@pytest.mark.parametrize("tolerance", [0, -1, math.nan, 1e-13])
def test_a_tolerance_that_cannot_be_met_is_refused(tolerance):
    with pytest.raises(GeometryError, match="tolerance"):
        ParametricCurve(lambda t: 100 * t + 50j * np.sin(t), (0, 9)).arcs(tolerance)
