"""Fuzz the readers for longer than the tests do: python -m tests.fuzz [READER...] [--cases N] [--first-seed S]

docs/formats.md says how to run it on kernels built with bounds checks and AddressSanitizer.
"""

import argparse
import faulthandler
import shutil
import tempfile
import traceback
from pathlib import Path

from tests.fuzz.cases import HANG_SECONDS, Hang, run_case
from tests.fuzz.targets import targets


def fuzz(reader, seeds, folder):
    """The numbers of accepted files and of faults. The first file of each kind of fault is kept."""
    accepted, faults, places = 0, 0, set()
    for seed in seeds:
        faulthandler.dump_traceback_later(10 * HANG_SECONDS, exit=True)  # a kernel that hangs takes no signal
        try:
            accepted += run_case(reader, seed, folder)
        except (Exception, Hang) as error:
            faults += 1
            frame = traceback.extract_tb(error.__traceback__)[-1]
            if (place := f"{frame.filename}:{frame.lineno}") not in places:
                places.add(place)
                kept = shutil.copytree(folder, folder.with_name(f"{reader}-{seed}"))
                print(f"{kept}: {error!r:.400} at {place}")
    return accepted, faults


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("readers", nargs="*", help=f"of {', '.join(targets())}; all by default")
    parser.add_argument("--cases", type=int, default=5000)
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    folder, total = Path(tempfile.mkdtemp(prefix="dlpsolve-fuzz-"), "current"), 0
    folder.mkdir()
    for reader in arguments.readers or targets():
        accepted, faults = fuzz(reader, range(arguments.first_seed, arguments.first_seed + arguments.cases), folder)
        print(f"{reader}: {arguments.cases:,} files, {accepted:,} accepted, {faults:,} faults", flush=True)
        total += faults
    if total:
        raise SystemExit(1)
    shutil.rmtree(folder.parent)


if __name__ == "__main__":
    main()
