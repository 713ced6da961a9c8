"""Point files: for KOMPAS-3D, for SolidWorks, and with normals for a measuring machine.

All are ASCII with decimal points and Windows line ends, in mm, with Z = 0.
"""

from collections.abc import Iterable

import numpy as np

from profiles import Line, PointSet, Section
from profiles.numerics import FloatArray

_LINE_PROBES = 5


def _rows(table: FloatArray, separator: str) -> list[str]:
    return [separator.join(f"{value:.8f}" for value in row) for row in (np.round(table, 8) + 0.0).tolist()]


def _file(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\r\n" for line in lines).encode("ascii", "replace")


def _xyz(points: PointSet) -> FloatArray:
    return np.pad(points.xy, ((0, 0), (0, 1)))


def kompas_points(points: PointSet, title: str) -> bytes:
    """X Y Z a line, under one # comment. The last point repeats the first."""
    return _file([f"# {' '.join(title.split())}; X Y Z in mm", *_rows(_xyz(points), " ")])


def solidworks_curve(points: PointSet) -> bytes:
    """X Y Z a line, for Curve Through XYZ Points. The last point repeats the first."""
    return _file(_rows(_xyz(points), " "))


def inspection_csv(section: Section, tolerance: float) -> bytes:
    """Each contour's points, with unit normals that point out of the metal.

    A corner appears twice, once with the normal of each side.
    """
    lines = ["contour,x,y,z,nx,ny,nz"]
    for number, contour in enumerate(section.contours, start=1):
        points, tangents = [], []
        for curve in contour.curves:
            if isinstance(curve, Line):
                at = curve.frame(np.linspace(0, 1, _LINE_PROBES))
                points.append(at.point)
                tangents.append(at.tangent)
            else:
                points.append(curve.points(tolerance).points)
                tangents.append(curve.points(tolerance).tangents)
        point, normal = np.concatenate(points), np.concatenate(tangents) * (-1j if number == 1 else 1j)
        repeated = (np.abs(point - np.roll(point, -1)) < 1e-7) & (np.abs(normal - np.roll(normal, -1)) < 1e-5)
        zero = np.zeros(len(point))
        table = np.column_stack([point.real, point.imag, zero, normal.real, normal.imag, zero])
        lines += [f"{number},{row}" for row in _rows(table[~repeated], ",")]
    return _file(lines)
