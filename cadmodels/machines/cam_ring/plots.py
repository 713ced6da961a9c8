"""A cam ring's curves over one lobe."""

import math
from collections.abc import Iterator

import numpy as np

from cadmodels.machines.cam_ring.analysis import Drive
from cadmodels.plots import SAMPLES, SHAFT_ANGLE, Plot
from profiles import PolarCurve
from profiles.numerics import FloatArray


def cam_plots(drive: Drive, offset: float, area: float, speed: float) -> Iterator[Plot]:
    """`offset` is the track's from the path, `area` a piston's in mm², and `speed` is in rpm."""
    path, omega = drive.path, speed * math.tau / 60
    angle = np.linspace(0, math.tau / path.lobes, SAMPLES)

    def plot(title: str, unit: str, **series: FloatArray) -> Plot:
        named = {name.replace("_", " "): values for name, values in series.items()}
        return Plot(title, SHAFT_ANGLE, np.degrees(angle), f"{title}, {unit}", named)

    lift, slope, bend = path.lift(angle)
    ratio = path.force_ratio(angle)
    yield plot("Lift", "mm", lift=lift)
    yield plot("Velocity", "m/s", velocity=slope * omega / 1000)
    yield plot("Acceleration", "m/s²", acceleration=bend * omega**2 / 1000)
    yield plot("Force ratio", "N/N", force_ratio=ratio)
    yield plot("Pressure angle", "°", pressure_angle=np.degrees(np.arctan(ratio)))
    curvature = PolarCurve(path.radius, (0, angle[-1])).curvature(angle)
    yield plot("Curvature", "1/mm", track=curvature / (1 + offset * curvature), roller_path=curvature)
    torque, one = drive.torque(angle) / 1000, drive.piston_torque(angle) / 1000
    yield plot("Torque", "N·m", total=torque, one_piston=one)
    working, returning = drive.stroke_rates(angle)
    yield plot("Flow", "L/min", flow=working * area * speed * math.tau / 1e6)
    # No pressure holds the load where no piston works.
    working = np.where(working > 1e-3 * working.mean(), working, np.nan)
    needed = (drive.mean_torque + drive.returning_force * returning) / (area * working)
    yield plot("Pressure for constant torque", "MPa", pressure=needed)
