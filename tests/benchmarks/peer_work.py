"""Runs in a peer's own environment: does its work, warm, and prints the median time."""

import json
import statistics
import sys
import time
from pathlib import Path


def cycloidgen(folder, spec_file):
    import cadquery as cq
    from cycloidgen.core.spec import GearSpec
    from cycloidgen.export.solid import disc_solid

    spec = GearSpec(**json.loads(Path(spec_file).read_text(encoding="utf-8")))
    cq.exporters.export(disc_solid(spec), str(folder / "peer.step"))


def gearworks(folder):
    from build123d import export_step
    from py_gearworks import SpurGear

    export_step(SpurGear(number_of_teeth=40, module=1, height=10).build_part(), folder / "peer.step")


def ncgears(folder):
    import ncgears

    pair = ncgears.generate("2*phi - 0.08*sin(2*phi)", teeth=40, module=1, name="peer")
    assert (pair.drive_teeth, pair.driven_teeth) == (40, 20)


if __name__ == "__main__":
    work, times = globals()[sys.argv[1]], []
    for _ in range(2 if work is ncgears else 6):
        start = time.perf_counter()
        work(Path(sys.argv[2]), *sys.argv[3:])
        times.append(time.perf_counter() - start)
    print(statistics.median(times[1:]))
