"""The satellite: the cutter's own shape, with shorter tips and deeper, filleted roots."""

import cmath
import math

from profiles.contour import Contour
from profiles.curve import Curve, mirror_image
from profiles.elementary import Arc, Line
from profiles.involute import Involute, unwound
from profiles.numerics import boundary
from profiles.teeth.cutter import Cutter


def tip_width(cutter: Cutter, addendum: float, thinning: float) -> float:
    """The width of the satellite's tips; negative if they are pointed."""
    radius = cutter.radius + addendum
    half = (cutter.base_half_thickness - thinning / 2) / cutter.radius
    return 2 * radius * (half - unwound(radius, cutter.base_radius))


def satellite_contour(cutter: Cutter, teeth: int, addendum: float, thinning: float) -> Contour:
    """The gear that fits inside the cutter, with a tooth on +X and its teeth thinner by `thinning`.

    The fillets lie in the tip clearance, below the cutter's root circle, so they cannot touch what
    that cutter has made.
    """
    base, tip, root = cutter.base_radius, cutter.radius + addendum, cutter.radius - cutter.depth
    half = (cutter.base_half_thickness - thinning / 2) / cutter.radius

    def flank(start: float) -> list[Curve]:
        """The tooth's clockwise side, from this radius up."""
        involute = Involute(base, -half, max(start, base), tip)
        if start > base * (1 - 1e-9):
            return [involute]
        return [Line(cmath.rect(start, -half), involute.ends[0]), involute]

    def fillet(start: float) -> Arc:
        first = flank(start)[0]
        point, normal = first.ends[0], -1j * complex(first.tangent([first.span[0]])[0])
        radius = (start**2 - root**2) / (2 * (root - (point / normal).real))
        centre = point + radius * normal
        return Arc.between(centre, centre * root / abs(centre), point, clockwise=True)

    def leaves_land(start: float) -> bool:
        return cmath.phase(fillet(start).centre) > -0.98 * math.pi / teeth

    start = cutter.radius - addendum
    if start - root > 1e-4 * addendum and not leaves_land(start):
        start = boundary(leaves_land, root, start, steps=12)
    side = [fillet(start), *flank(start)] if start - root > 1e-4 * addendum else flank(root)
    low, high = cmath.phase(side[0].ends[0]), cmath.phase(side[-1].ends[1])
    other = mirror_image(side, 0)
    land = Arc(0j, root, -low, math.tau / teeth + 2 * low)
    return Contour([*side, Arc(0j, tip, high, -2 * high), *other, land], teeth)
