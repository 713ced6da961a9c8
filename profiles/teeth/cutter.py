"""An involute cutter, and the curves that each part of one of its teeth leaves in a blank.

The blank's metal is to the left of its pitch line and the cutter rolls on the right, so depth is
along +i·tangent. A point of the cutter cuts when its normal passes through the pitch point. Side −1
of a gap is the one that a walk along the pitch line goes down, and side +1 the one that it climbs.
"""

import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from profiles.curve import Curve, Frame
from profiles.involute import inv, roll_length, unwound
from profiles.numerics import ComplexArray, FloatArray
from profiles.teeth.pitch import Roll

Rolling = Callable[[FloatArray], Roll]


@dataclass(frozen=True)
class Cutter:
    """A rack, with an infinite pitch radius, or a shaper cutter. Angles are in radians.

    `thickness` is a tooth's on the pitch line, and `depth` how far it reaches past that line, with
    its corners rounded to `tip_radius`. Where `root_depth` is given, the cutter is a real gear with
    its root circle that far inside, radial flanks below its base circle, and tips that may trim the
    blank's own; otherwise it leaves flanks that are involute all the way up.
    """

    radius: float
    pressure_angle: float
    thickness: float
    depth: float
    tip_radius: float = 0.0
    root_depth: float | None = None

    @property
    def is_rack(self) -> bool:
        return math.isinf(self.radius)

    @property
    def base_radius(self) -> float:
        return self.radius * math.cos(self.pressure_angle)

    def action(self, depth: float) -> float:
        """How far along the line of action the flank's point at this depth cuts."""
        sin = math.sin(self.pressure_angle)
        if self.is_rack:
            return depth / sin
        return roll_length(self.radius + depth, self.base_radius) - self.radius * sin

    @property
    def corner_depth(self) -> float:
        """The depth of the centre of a tip's rounding."""
        return self.depth - self.tip_radius

    @property
    def flank_end(self) -> float:
        """The action at which the flank ends and the tip's corner takes over."""
        return self.action(self.corner_depth) + self.tip_radius

    @property
    def base_half_thickness(self) -> float:
        """Half a tooth's angle on the base circle, as a length on the pitch circle."""
        return self.thickness / 2 + self.radius * inv(self.pressure_angle)

    @property
    def half_land(self) -> float:
        """Half of the tip between its corners, as a length on the pitch line; negative if pointed."""
        alpha = self.pressure_angle
        rounding = self.tip_radius / math.cos(alpha)
        if self.is_rack:
            return self.thickness / 2 - self.corner_depth * math.tan(alpha) - rounding
        taper = self.radius * unwound(self.radius + self.corner_depth, self.base_radius)
        return self.base_half_thickness - taper - rounding

    @property
    def reach(self) -> float:
        """How far a shaper rolls before a tip is surely out of the blank, in a hollow too."""
        emerges = math.acos((self.radius - (self.root_depth or 0)) / (self.radius + self.depth))
        return self.radius * min(2.2 * emerges, 2.5)

    def depth_inside(self, points: ComplexArray, roll: Roll, centre: float, pitch: float) -> float:
        """The greatest depth of any point inside a shaper's flanks, at any of its places.

        One of its teeth is at the bottom of its stroke at the rolled length `centre`.
        """
        r, base = self.radius, self.base_radius
        local = (points[:, None] - roll.point) * roll.tangent.conj() / 1j + r
        distance = np.abs(local)
        along = r * np.angle(local) - (roll.length - centre)
        off_middle = np.abs((along + pitch / 2) % pitch - pitch / 2)
        unrolled = np.sqrt(np.maximum((distance / base) ** 2 - 1, 0))
        half = self.base_half_thickness - r * (unrolled - np.arctan(unrolled))
        flank_top = math.hypot(base, self.flank_end + r * math.sin(self.pressure_angle))
        return float(np.minimum((half - off_middle) * base / r, flank_top - distance).max(initial=0))


@dataclass(eq=False)
class Trace(Curve):
    """What one part of the cutter's tooth leaves, against the pitch line's parameter.

    `centre` is the rolled length at the middle of the gap.
    """

    rolling: Rolling
    cutter: Cutter
    centre: float
    side: int

    def frame(self, t: FloatArray) -> Frame:
        return self.at(self.rolling(t))

    @abstractmethod
    def at(self, roll: Roll) -> Frame:
        """The trace when the cutter has rolled so far."""

    def margin(self, roll: Roll) -> FloatArray:
        """Positive where the trace is real: the cutter has that point, and it moves forward."""
        return self.at(roll).speed


@dataclass(eq=False)
class Flank(Trace):
    """The involute's trace: a point on the line of action."""

    lowest: float
    """The action at which the cutter's involute starts; negative."""

    def action(self, length: FloatArray) -> FloatArray:
        crossing = self.centre + self.side * self.cutter.thickness / 2
        return (crossing - length) * (self.side * math.cos(self.cutter.pressure_angle))

    def _speed(self, roll: Roll, action: FloatArray) -> FloatArray:
        return math.sin(self.cutter.pressure_angle) * roll.speed - roll.turn * action

    def at(self, roll: Roll) -> Frame:
        alpha, action = self.cutter.pressure_angle, self.action(roll.length)
        line = roll.tangent * complex(self.side * math.cos(alpha), math.sin(alpha))
        return Frame(roll.point + action * line, -1j * line, self._speed(roll, action), roll.turn)

    def margin(self, roll: Roll) -> FloatArray:
        action = self.action(roll.length)
        on_flank = np.minimum(self.cutter.flank_end - action, action - self.lowest)
        return np.minimum(on_flank, self._speed(roll, action))


class RadialFlank(Trace):
    """The trace of the radial flank below a shaper's base circle: the foot of the pitch point on it."""

    def _angle(self, roll: Roll) -> FloatArray:
        return (roll.length - self.centre - self.side * self.cutter.base_half_thickness) / self.cutter.radius

    def at(self, roll: Roll) -> Frame:
        r, angle = self.cutter.radius, self._angle(roll)
        normal, sin = roll.tangent * np.exp(1j * angle), np.sin(angle)
        speed = np.abs(sin) * (2 * roll.speed + r * roll.turn)
        return Frame(
            roll.point - r * sin * normal, -1j * self.side * normal, speed, roll.turn + roll.speed / r
        )

    @property
    def last_angle(self) -> float:
        return math.acos(1 - (self.cutter.root_depth or 0) / self.cutter.radius)

    def margin(self, roll: Roll) -> FloatArray:
        angle = self.side * self._angle(roll)
        return np.minimum(angle - self.cutter.pressure_angle, self.last_angle - angle)


class Fillet(Trace):
    """The trace of a tip's corner. Its parameter is the pitch line's times `direction`, since a
    corner below the pitch line moves against the rolling."""

    @property
    def direction(self) -> int:
        return -1 if self.cutter.corner_depth > 0 else 1

    @property
    def deepest(self) -> float:
        """The rolled length at which the corner is at the bottom of the gap."""
        return self.centre + self.side * self.cutter.half_land

    def frame(self, t: FloatArray) -> Frame:
        return self.at(self.rolling(self.direction * t))

    def at(self, roll: Roll) -> Frame:
        cutter, past = self.cutter, roll.length - self.deepest
        if cutter.is_rack:
            arm = 1j * cutter.corner_depth - past
        else:
            swung = (cutter.radius + cutter.corner_depth) * np.exp(1j / cutter.radius * past)
            arm = 1j * (swung - cutter.radius)
        spin, reach = roll.turn + roll.speed / cutter.radius, np.abs(arm)
        turn = self.direction * (spin + roll.speed * arm.imag / reach**2)
        centre = arm * roll.tangent
        normal = centre * (-self.direction / reach)
        point = roll.point + centre + cutter.tip_radius * normal
        return Frame(point, -1j * normal, spin * reach - cutter.tip_radius * turn, turn)


@dataclass(eq=False)
class Land(Trace):
    """An equidistant of the pitch line: the floor of a gap, or, at a negative depth, the tooth tips."""

    depth: float

    def at(self, roll: Roll) -> Frame:
        point = roll.point + 1j * self.depth * roll.tangent
        return Frame(point, roll.tangent, roll.speed - self.depth * roll.turn, roll.turn)

    def margin(self, roll: Roll) -> FloatArray:
        on_tip = self.cutter.half_land - np.abs(roll.length - self.centre)
        return np.minimum(on_tip, roll.speed - self.depth * roll.turn)
