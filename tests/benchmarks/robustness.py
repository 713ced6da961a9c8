"""Many seeded random designs of every kind: each must be refused by name, or give right files.

python -m tests.benchmarks.robustness [--dxf 2000] [--step 200] [--kinds gerotor,cam-ring]
"""

import argparse
import traceback
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from cadmodels.machines import KINDS
from tests.support.random_designs import random_design
from tests.support.soundness import assert_refused_or_sound


def trial(kind, seed, formats):
    warnings.simplefilter("error", RuntimeWarning)
    try:
        return assert_refused_or_sound(random_design(kind, seed), formats) or "built"
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        print(f"FAULT {kind} {seed} {formats} {place.name}:{place.lineno} {error!r:.200}", flush=True)
        return "FAULT"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dxf", type=int, default=2000, help="designs of each kind to DXF")
    parser.add_argument("--step", type=int, default=200, help="accepted designs of each kind to STEP")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--kinds", default=",".join(KINDS))
    options, faults = parser.parse_args(), 0
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:

        def run(kind, seeds, formats):
            return list(pool.map(trial, [kind] * len(seeds), seeds, [formats] * len(seeds), chunksize=4))

        for kind in options.kinds.split(","):
            seeds = range(options.first, options.first + options.dxf)
            outcomes = run(kind, seeds, ["dxf"])
            accepted = [seed for seed, outcome in zip(seeds, outcomes, strict=True) if outcome == "built"]
            for name, counts in (
                ("DXF", Counter(outcomes)),
                ("STEP", Counter(run(kind, accepted[: options.step], ["step"]))),
            ):
                faults += counts["FAULT"]
                print(kind, name, dict(counts.most_common()), flush=True)
    raise SystemExit(bool(faults))


if __name__ == "__main__":
    main()
