"""SVG: contours as paths of true arcs, in mm, with Y up inside the picture's own group."""

from collections.abc import Iterable
from html import escape

import numpy as np

from profiles import ArcChain


def path_data(chains: Iterable[ArcChain], digits: int) -> str:
    """Closed chains as one path's `d`, with this many decimals."""
    commands = []
    for chain in chains:
        first, *points = np.round(chain.vertices, digits).tolist()
        radii = np.round(chain.radii, digits + 2).tolist()
        commands.append(f"M{first.real} {first.imag}")
        commands += [
            f"A{radius} {radius} 0 {int(abs(sweep) > np.pi)} {int(sweep > 0)} {end.real} {end.imag}"
            if sweep
            else f"L{end.real} {end.imag}"
            for end, radius, sweep in zip(points, radii, chain.sweeps.tolist(), strict=True)
        ]
        commands.append("Z")
    return "".join(commands)


def document(body: str, low: complex, high: complex, title: str, true_size: bool) -> str:
    """An SVG around drawn content with these corners. At `true_size`, it prints and imports 1:1."""
    size = high - low
    width, height = round(size.real, 4), round(size.imag, 4)
    extent = (
        f'width="{width}mm" height="{height}mm"'
        if true_size
        else f'width="480" height="{480 * height / width:.0f}"'
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" {extent} '
        f'viewBox="{low.real:.4f} {-high.imag:.4f} {width} {height}"><title>{escape(title)}</title>'
        f'<g transform="scale(1 -1)" fill-rule="evenodd" stroke="#22303c" stroke-linejoin="round" '
        f'stroke-width="{abs(size) / 800:.3g}">{body}</g></svg>'
    )
