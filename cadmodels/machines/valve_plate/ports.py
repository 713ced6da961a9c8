"""The ports of a valve plate, their relief grooves, and the area that they open to a cylinder."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadmodels.features import Notch
from profiles import Contour
from profiles.numerics import FloatArray
from profiles.sector import Sector

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)


@dataclass(frozen=True)
class Ports:
    """2·pairs equal kidneys; angles are in radians. The even ones carry the pressure.

    The first land is centred on `timing`. `shift` moves each port away from it, towards the next.
    """

    kidney: Sector
    pairs: int
    timing: float
    shift: float

    @property
    def pitch_radius(self) -> float:
        return (self.kidney.inner + self.kidney.outer) / 2

    @property
    def centres(self) -> list[float]:
        """The direction of each port's middle."""
        pitch = math.pi / self.pairs
        return [self.timing + (k + 0.5) * pitch + self.shift * (-1) ** k for k in range(2 * self.pairs)]

    @property
    def half_room(self) -> float:
        """The angle from a port's middle to the middle of its narrower land."""
        return math.pi / self.pairs / 2 - abs(self.shift)

    @property
    def land(self) -> float:
        """The angle of the narrower land."""
        return 2 * (self.half_room - self.kidney.half_angle)


@dataclass(frozen=True)
class Relief:
    """V grooves at the ends of each port: −1 is its clockwise end, +1 the other.

    The length is along the pitch circle; the width and the depth are those at the port's wall.
    """

    ports: Ports
    ends: tuple[int, ...]
    length: float
    width: float
    depth: float

    @property
    def angle(self) -> float:
        return self.length / self.ports.pitch_radius

    @cached_property
    def _axis(self) -> tuple[complex, complex]:
        """The tip and the mouth of the groove at the +1 end of a port that is centred on +X."""
        kidney, radius = self.ports.kidney, self.ports.pitch_radius
        wall = float(kidney.reach(np.array([radius]))[0])
        return cmath.rect(radius, kidney.half_angle + self.angle), cmath.rect(radius, wall)

    @property
    def _run_out(self) -> float:
        return 0.8 * self.ports.kidney.corner

    @cached_property
    def volume(self) -> float:
        """The metal that one groove removes, summed over strips from its tip to the port's wall."""
        tip, mouth = self._axis
        length = abs(mouth - tip)
        # Each half of the V is integrated by itself, since the depth has a kink between them.
        across = np.concatenate([_NODES - 1, _NODES + 1]) / 2
        start = length * np.abs(across)
        low, high = start, np.full_like(across, length + self._run_out)
        for _ in range(36):
            middle = (low + high) / 2
            points = tip + (mouth - tip) / length * (middle + 0.5j * self.width * across)
            inside = self.ports.kidney.holds(points)
            low, high = np.where(inside, low, middle), np.where(inside, middle, high)
        taper = (np.minimum(low, length) - start) ** 2 / (2 * length)
        strips = taper + np.maximum(low - length, 0) * (1 - np.abs(across))
        return float(strips @ np.tile(_WEIGHTS, 2)) * self.depth * self.width / 4

    def notches(self) -> list[Notch]:
        notches = []
        for centre in self.ports.centres:
            for end in self.ends:
                tip, mouth = (
                    complex(point.real, end * point.imag) * cmath.rect(1, centre) for point in self._axis
                )
                side = 0.5j * self.width * (mouth - tip) / abs(mouth - tip)
                notches.append(
                    Notch(
                        name="relief groove",
                        face="front",
                        volume=-self.volume,
                        outline=(Contour.polygon([tip, mouth - side, mouth + side]),),
                        note=f"V, depth 0 to {self.depth:.4g}, width {self.width:.4g}, "
                        f"length {self.length:.4g}",
                        tip=tip,
                        mouth=mouth,
                        width=self.width,
                        depth=self.depth,
                        run_out=self._run_out,
                    )
                )
        return notches


def open_area(relief: Relief, opening: float, angle: FloatArray, parity: int) -> FloatArray:
    """The area in mm² between a cylinder and the pressure ports (parity 0) or the others (1).

    The cylinder's opening is a kidney of the ports' radii, centred on `angle`. Over a groove, the
    area is the groove's cross-section under the opening's edge.
    """
    ports, port = relief.ports, relief.ports.kidney
    period = math.tau / ports.pairs
    away = (angle - ports.centres[parity] + period / 2) % period - period / 2
    # With r = middle + half·sin(x), the round ends give a smooth integrand.
    half, x = (port.outer - port.inner) / 2, _NODES * math.pi / 2
    radius = ports.pitch_radius + half * np.sin(x)
    weights = _WEIGHTS * math.pi / 2 * half * np.cos(x) * radius
    own, other = Sector.kidney(port.inner, port.outer, opening).reach(radius), port.reach(radius)
    overlap = np.clip(own + other - np.abs(away)[:, None], 0, 2 * np.minimum(own, other))
    area = overlap @ weights
    for end in relief.ends:
        past_tip = (port.half_angle + relief.angle + opening / 2 - end * away) / relief.angle
        throat = np.clip(past_tip, 0, 1) ** 2 * relief.width * relief.depth / 2
        area = np.maximum(area, np.where(end * away > 0, throat, 0))
    return area
