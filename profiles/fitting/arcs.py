"""Chains of tangent arcs, fitted as pairs (biarcs)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from profiles.fitting.spans import SAMPLES, fit_spans, sample, smooth_pieces, turning
from profiles.motion import Motion
from profiles.numerics import ComplexArray, FloatArray

if TYPE_CHECKING:
    from profiles.curve import Curve

MAX_BIARCS = 10_000

MAX_RADIUS = 1e6
"""A flatter arc is written as a line: its centre could not place its ends within 1e-7 mm."""

SAME_CIRCLE = 1e-9
"""Neighbouring arcs whose centres are closer than this, in mm, become one arc."""


@dataclass(frozen=True, eq=False)
class ArcChain:
    """Arcs and lines from vertex to vertex, and their greatest distance from the exact curve.

    Each has a sweep in radians: positive counter-clockwise, 0 for a line. A closed chain repeats
    its first vertex at the end.
    """

    vertices: ComplexArray
    sweeps: FloatArray
    deviation: float

    def __len__(self) -> int:
        return len(self.sweeps)

    @property
    def bulges(self) -> FloatArray:
        """tan(sweep / 4), as DXF polylines keep arcs."""
        return np.tan(self.sweeps / 4)

    @property
    def centres(self) -> ComplexArray:
        """The centre of each arc; NaN for a line."""
        half = np.where(self.sweeps == 0, np.nan, self.sweeps / 2)
        return self.vertices[:-1] + np.diff(self.vertices) * (0.5 + 1j * (0.5 / np.tan(half)))

    @property
    def radii(self) -> FloatArray:
        """The radius of each arc; NaN for a line."""
        return np.abs(self.vertices[:-1] - self.centres)

    def outline(self) -> ComplexArray:
        """Points along the chain, close enough together to give its extents for a view."""
        count, sweeps = 8 if len(self) < 100 else 1, 1j * (self.sweeps[:, None] + 1e-12)
        along = np.expm1(sweeps * np.arange(count) / count) / np.expm1(sweeps)
        return (self.vertices[:-1, None] + np.diff(self.vertices)[:, None] * along).ravel()

    def moved(self, motion: Motion) -> ArcChain:
        """The chain after a rigid motion."""
        sweeps = motion.sense * (self.sweeps[::-1] if motion.reverse else self.sweeps)
        return ArcChain(motion.path(self.vertices), sweeps, self.deviation)

    @classmethod
    def joined(cls, chains: Sequence[ArcChain], closed: bool = False) -> ArcChain:
        """Consecutive chains as one. Two arcs of one circle that meet at a joint are merged."""
        vertices = np.concatenate([chain.vertices[:-1] for chain in chains])
        sweeps = np.concatenate([chain.sweeps for chain in chains])
        last = vertices[0] if closed else chains[-1].vertices[-1]
        deviation = max(chain.deviation for chain in chains)
        centres = cls(np.append(vertices, last), sweeps, deviation).centres
        joints = np.cumsum([0, *map(len, chains[:-1])])[0 if closed else 1 :]
        same = np.abs(centres[joints] - centres[joints - 1]) < SAME_CIRCLE
        keep = np.ones(len(sweeps), dtype=bool)
        for joint in joints[same][::-1].tolist():
            if keep[joint - 1] and abs(sweeps[joint - 1] + sweeps[joint]) < np.pi:
                sweeps[joint - 1] += sweeps[joint]
                keep[joint] = False
        vertices = vertices[keep]
        return cls(np.append(vertices, vertices[0] if closed else last), sweeps[keep], deviation)


def _biarcs(points: ComplexArray, tangents: ComplexArray) -> tuple[ComplexArray, FloatArray]:
    """Two arcs of equal chord between each two points, meeting the tangents there."""
    chords = np.diff(points)
    leave, arrive = np.angle(tangents[:-1] / chords), np.angle(tangents[1:] / chords)
    vertices = np.repeat(points, 2)[:-1]
    vertices[1::2] += chords * (0.5 + 0.5j * np.tan((leave - arrive) / 4))
    sweeps = np.column_stack([-(3 * leave + arrive), leave + 3 * arrive]).ravel() / 2
    sweeps[np.abs(sweeps) * MAX_RADIUS < np.abs(np.diff(vertices))] = 0
    return vertices, sweeps


def _biarc_errors(vertices: ComplexArray, sweeps: FloatArray, samples: ComplexArray) -> FloatArray:
    """The greatest distance of each row of samples from its biarc."""
    chords = np.diff(vertices)
    lengths = np.abs(chords)
    unturn = np.exp(0.5j * sweeps) * lengths / chords
    curvatures = 2 * np.sin(sweeps / 2) / lengths
    past_joint = ((samples - vertices[1::2, None]) * unturn[1::2, None]).real > 0
    arc = 2 * np.arange(len(samples))[:, None] + past_joint
    local, curvature = (samples - vertices[arc]) * unturn[arc], curvatures[arc]
    # The distance from a circle, in a form that stays exact as its curvature goes to 0.
    power = curvature * np.abs(local) ** 2 - 2 * local.imag
    return (np.abs(power) / (1 + np.abs(curvature * local - 1j))).max(axis=1)


def fit_arcs(curve: Curve, tolerance: float) -> ArcChain:
    """Tangent arcs through points of the curve."""

    def attempt(nodes: FloatArray) -> tuple[ArcChain, FloatArray, FloatArray]:
        at = curve.frame(sample(nodes))
        vertices, sweeps = _biarcs(at.point[::SAMPLES], at.tangent[::SAMPLES])
        errors = _biarc_errors(vertices, sweeps, at.point[:-1].reshape(-1, SAMPLES))
        return ArcChain(vertices, sweeps, float(errors.max())), errors, turning(at.tangent) / 2

    return ArcChain.joined(
        [fit_spans(attempt, piece, tolerance, 3, MAX_BIARCS) for piece in smooth_pieces(curve.bounds)]
    )
