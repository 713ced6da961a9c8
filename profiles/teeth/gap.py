"""One tooth gap: the cutter's traces, trimmed to the outline that none of them cuts into."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from profiles.crossing import Crossing, crossings
from profiles.curve import Curve, Trimmed
from profiles.numerics import FloatArray, GeometryError
from profiles.teeth.cutter import Cutter, Fillet, Flank, Land, RadialFlank, Trace
from profiles.teeth.pitch import PitchLine, Roll

_GRID = np.linspace(0, 1, 65)
_SLIVER = 5e-9
"""A stretch shorter than this, in mm, is left out; the contour's allowed gap covers it."""


class Stretch(NamedTuple):
    """A trace between two of its parameters."""

    trace: Trace
    start: float
    end: float


class Gap(NamedTuple):
    """A gap's outline from tip to tip, and the tip line's parameters where it starts and ends."""

    outline: list[Stretch]
    entry: float
    exit: float


@dataclass(frozen=True)
class Blank:
    """A pitch line with tooth tips `addendum` from it, and the cutter that rolls on it.

    An internal gear is cut as its mirror image, which has the metal on the left too.
    """

    line: PitchLine
    cutter: Cutter
    pitch: float
    addendum: float
    internal: bool

    def roll(self, u: FloatArray) -> Roll:
        roll = self.line.roll(u)
        return roll.mirrored() if self.internal else roll

    @property
    def tips(self) -> Land:
        return Land(self.roll, self.cutter, 0, 0, -self.addendum)

    def curve(self, stretch: Stretch) -> Curve:
        """A stretch as a curve that knows where the pitch line's curvature jumps."""
        trace, start, end = stretch
        way = trace.direction if isinstance(trace, Fillet) else 1
        breaks = self.line.breaks_within(*sorted((way * start, way * end)))
        return Trimmed(trace, start, end, sorted(way * u for u in breaks))

    def _between(self, trace: Trace, first: float, last: float) -> Stretch:
        """A trace between two rolled lengths."""
        start, end = self.line.window(first, last)
        backwards = isinstance(trace, Fillet) and trace.direction < 0
        return Stretch(trace, -end, -start) if backwards else Stretch(trace, start, end)

    def _candidates(self, centre: float) -> tuple[list[Stretch], list[Stretch]]:
        """The traces that are real throughout, starting and ending with the tips; and the others."""
        cutter, pad = self.cutter, 0.02 * self.pitch
        sin, cos = math.sin(cutter.pressure_angle), math.cos(cutter.pressure_angle)
        if cutter.root_depth is None:
            lowest = -2.2 * max(self.addendum, 0) / sin - 0.3 * self.pitch
        else:
            lowest = cutter.action(-cutter.root_depth)
        land = Land(self.roll, cutter, centre, 0, cutter.depth)
        doubtful = [self._between(land, centre - cutter.half_land - pad, centre + cutter.half_land + pad)]
        tips, fillets = [], []
        for side in (-1, 1):
            top = Land(self.roll, cutter, centre, side, -self.addendum)
            tips.append(
                self._between(top, centre + 1.2 * side * self.pitch, centre - 0.3 * side * self.pitch)
            )
            crossing = centre + side * cutter.thickness / 2
            junction, start = (crossing - side * action / cos for action in (cutter.flank_end, lowest))
            flank = Flank(self.roll, cutter, centre, side, lowest)
            doubtful.append(self._between(flank, junction - side * pad, start + side * pad))

            fillet = Fillet(self.roll, cutter, centre, side)
            reach = 1.3 * (junction - fillet.deepest)
            if cutter.root_depth is not None:
                reach = -side * max(abs(reach), cutter.reach)
                if cutter.radius - cutter.root_depth < cutter.base_radius:
                    radial = RadialFlank(self.roll, cutter, centre, side)
                    swing = cutter.radius * (radial.last_angle - cutter.pressure_angle) + pad
                    doubtful.append(self._between(radial, start - side * pad, start + side * swing))
            overshoot = 0.2 * (fillet.deepest - junction)
            fillets.append(self._between(fillet, fillet.deepest + overshoot, fillet.deepest + reach))
        return [tips[0], *fillets, tips[1]], doubtful

    def _real(self, stretches: Sequence[Stretch]) -> Iterator[Stretch]:
        """The parts of each stretch in which its margin is positive."""

        def margins(
            owners: Sequence[Stretch], low: FloatArray, high: FloatArray
        ) -> tuple[FloatArray, FloatArray]:
            u = low[:, None] + (high - low)[:, None] * _GRID
            rows = zip(owners, zip(*self.roll(u), strict=True), strict=True)
            return u, np.array([owner.trace.margin(Roll(*row)) for owner, row in rows])

        u, margin = margins(stretches, *np.array([stretch[1:] for stretch in stretches]).T)
        real = margin > 0
        rows, columns = np.nonzero(real[:, 1:] != real[:, :-1])
        owners, each = [stretches[row] for row in rows.tolist()], np.arange(len(rows))
        index = rows
        for _ in range(3 if owners else 0):
            u, margin = margins(owners, u[index, columns], u[index, columns + 1])
            index, columns = each, ((margin[:, 1:] > 0) != (margin[:, :-1] > 0)).argmax(axis=1)
        low, high = u[index, columns], u[index, columns + 1]
        at_low, at_high = margin[index, columns], margin[index, columns + 1]
        roots = low + (high - low) * np.clip(at_low / (at_low - at_high + 1e-300), 0, 1)
        for row, (trace, start, end) in enumerate(stretches):
            edges = [start, *roots[rows == row].tolist(), end]
            for k in range(0 if real[row, 0] else 1, len(edges) - 1, 2):
                if edges[k + 1] - edges[k] > 1e-9 * (end - start):
                    yield Stretch(trace, edges[k], edges[k + 1])

    def gap(self, centre: float) -> Gap:
        """Walk from tip to tip, and turn onto every trace that heads into the metal."""
        long, doubtful = self._candidates(centre)
        stretches = [*self._real(doubtful), *long[1:-1], long[0], long[-1]]
        curves = [Trimmed(*stretch, ()) for stretch in stretches]

        # Round a loop the cutter enters a gap three times, and any two traces may cross.
        looped = min(curve.samples[1].speed.min() for curve in curves[-4:]) < 0

        @cache
        def meetings(short: int, other: int) -> list[Crossing]:
            both_tips = short == len(curves) - 2
            apart = both_tips or (not looped and _apart(stretches[short].trace, stretches[other].trace))
            return [] if apart else crossings(curves[short], curves[other])

        def turns(here: int) -> Iterator[tuple[float, int, float]]:
            """Each way on from a curve: the parameter on it, the other curve, and its parameter."""
            for other in range(len(curves)):
                if other > here:
                    for t, u, sense in meetings(here, other):
                        if sense > 0 or (not sense and t == curves[here].span[1]):
                            yield t, other, u
                elif other < here:
                    for u, t, sense in meetings(other, here):
                        if sense < 0 or (not sense and u == curves[other].span[0]):
                            yield t, other, u

        here, at, walked = len(curves) - 2, long[0].start, []
        for _ in range(4 * len(curves)):
            ahead = [turn for turn in turns(here) if turn[0] > at + 1e-11 * abs(at) + 1e-13]
            if not ahead:
                break
            end, following, start = min(ahead)
            walked.append(Stretch(stretches[here].trace, at, end))
            here, at = following, start
            if here == len(curves) - 1:
                if outline := [s for s in walked[1:] if _chord(s) > _SLIVER]:
                    return Gap(outline, walked[0].end, at)
                break
        raise GeometryError("the cutter leaves no whole tooth: the pitch line bends too tightly for it")


def _apart(first: Trace, second: Trace) -> bool:
    """Whether two traces need not be compared: they are on opposite sides, or at the top and the floor."""
    if isinstance(first, Fillet) and isinstance(second, Fillet):
        return False
    if not first.side or not second.side:
        return isinstance(first if first.side else second, Flank | RadialFlank) or (
            isinstance(first, Land) and isinstance(second, Land) and first.side != second.side
        )
    return first.side != second.side


def _chord(stretch: Stretch) -> float:
    if stretch.end - stretch.start > 1e-4:
        return math.inf
    return float(np.abs(np.diff(stretch.trace.point(stretch[1:]))[0]))
