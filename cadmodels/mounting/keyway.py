"""Hub keyways for parallel keys, to DIN 6885-1 and GOST 23360, which agree on these sizes."""

import math

from profiles import Arc, Contour, Line

SMALLEST_BORE = 6.0

# The largest bore of each step, the keyway's width b, and its depth t₂ in the hub.
_STEPS = (
    (8, 2, 1.0), (10, 3, 1.4), (12, 4, 1.8), (17, 5, 2.3), (22, 6, 2.8), (30, 8, 3.3),
    (38, 10, 3.3), (44, 12, 3.3), (50, 14, 3.8), (58, 16, 4.3), (65, 18, 4.4), (75, 20, 4.9),
    (85, 22, 5.4), (95, 25, 5.4), (110, 28, 6.4), (130, 32, 7.4), (150, 36, 8.4), (170, 40, 9.4),
    (200, 45, 10.4), (230, 50, 11.4), (260, 56, 12.4), (290, 63, 12.4), (330, 70, 14.4),
    (380, 80, 15.4), (440, 90, 17.4), (500, 100, 19.5),
)  # fmt: skip

LARGEST_BORE = float(_STEPS[-1][0])


def keyway_size(bore: float) -> tuple[float, float]:
    """Width b and depth t₂. From the far side of the bore to the keyway's floor is bore + t₂."""
    return next((width, depth) for most, width, depth in _STEPS if bore <= most)


def keyway_reach(bore: float) -> float:
    """The radius of the keyway's corners."""
    width, depth = keyway_size(bore)
    return math.hypot(bore / 2 + depth, width / 2)


def largest_keyed_bore(reach: float) -> float:
    """The largest bore whose keyway stays inside a radius; 0 if there is none."""
    largest, least = 0.0, SMALLEST_BORE
    for most, width, depth in _STEPS:
        fits = 2 * (math.sqrt(max(max(reach, 0) ** 2 - width**2 / 4, 0)) - depth)
        if fits < least:
            break
        largest, least = min(fits, most), most
    return largest


def keyed_bore(bore: float) -> Contour:
    """A bore with its keyway on +X."""
    width, depth = keyway_size(bore)
    edge = complex(math.sqrt(bore**2 - width**2) / 2, width / 2)
    corner = complex(bore / 2 + depth, width / 2)
    return Contour(
        [
            Arc.between(0j, edge, edge.conjugate()),
            Line(edge.conjugate(), corner.conjugate()),
            Line(corner.conjugate(), corner),
            Line(corner, edge),
        ]
    )
