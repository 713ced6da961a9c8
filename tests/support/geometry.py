"""Slow and obvious plane geometry, to check the product against."""

import numpy as np
import shapely
from scipy.spatial import cKDTree
from shapely import affinity

from tests.support.dxf import xy


def area(points):
    return abs((points.conj() * np.roll(points, -1)).imag.sum()) / 2


def distance(points, line, closed=True):
    """Each point's distance from a polyline."""
    line = np.append(line, line[0]) if closed else line
    steps = np.abs(np.diff(line))
    # Long sides are cut up, so that the nearest vertex is always beside the nearest side.
    counts = np.ceil(steps / max(4 * np.median(steps), steps.sum() / 20_000)).astype(int).clip(1)
    places = np.concatenate([[0], np.cumsum(np.repeat(1 / counts, counts))])
    line = np.interp(places, np.arange(len(line)), line)
    nearest = cKDTree(xy(line)).query(xy(points), k=min(8, len(line)))[1]
    sides = np.clip(np.hstack([nearest - 1, nearest]), 0, len(line) - 2)
    start, along = line[sides], line[sides + 1] - line[sides] + 1e-300
    share = np.clip(((points[:, None] - start) / along).real, 0, 1)
    return np.abs(points[:, None] - start - share * along).min(axis=1)


def hausdorff(first, second):
    return max(distance(first, second).max(), distance(second, first).max())


def placed(shape, position, degrees):
    return affinity.translate(affinity.rotate(shape, degrees, origin=(0, 0)), position.real, position.imag)


def overlap(first, second):
    """How thick the overlap of two shapes is: twice the radius of the largest circle in it."""
    common = shapely.get_parts(first.intersection(second))
    circles = [shapely.maximum_inscribed_circle(piece, 1e-6).length for piece in common if piece.area > 1e-12]
    return 2 * max(circles, default=0.0)
