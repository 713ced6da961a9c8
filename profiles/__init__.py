"""Plane geometry: exact curves, their equidistants, closed contours, and fits to a tolerance.

Points are complex numbers in mm and angles are radians. Nothing here reads or writes a file.
"""

from profiles.carrier import ParametricCurve, PolarCurve
from profiles.contour import Contour, Section, SplinePath
from profiles.curve import Curve, Frame
from profiles.elementary import Arc, Line
from profiles.envelope import equidistant, equidistants, undercut_distance
from profiles.fitting.arcs import ArcChain
from profiles.fitting.points import PointSet
from profiles.fitting.splines import Spline
from profiles.numerics import GeometryError
from profiles.trochoid import Trochoid

__all__ = [
    "Arc",
    "ArcChain",
    "Contour",
    "Curve",
    "Frame",
    "GeometryError",
    "Line",
    "ParametricCurve",
    "PointSet",
    "PolarCurve",
    "Section",
    "Spline",
    "SplinePath",
    "Trochoid",
    "equidistant",
    "equidistants",
    "undercut_distance",
]
