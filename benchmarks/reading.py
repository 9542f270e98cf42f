"""Time and peak memory to read MPS and LP files, beside HiGHS, and the time to write them.

python -m benchmarks.reading [FILE...] [--repeats N]

Without files, a shuffled control model of about 50 MB in both formats. Each run is a new process; the best counts.
"""

import argparse
import multiprocessing
import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


def peak_megabytes() -> float:
    """Unlike ru_maxrss, this is not inherited from the parent process."""
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1e3


def ours(path: Path) -> tuple[float, float, float]:
    import scipy.sparse  # noqa: F401

    from dlpsolve import read, write

    start = time.perf_counter()
    model = read(path, relax=True)
    seconds, peak = time.perf_counter() - start, peak_megabytes()
    start = time.perf_counter()
    write(model, os.devnull, format="lp" if ".lp" in path.suffixes else "mps")
    return seconds, peak, time.perf_counter() - start


def highs(path: Path) -> tuple[float, float]:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    start = time.perf_counter()
    if solver.readModel(str(path)) == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS cannot read {path}")
    return time.perf_counter() - start, peak_megabytes()


def write_samples(folder: Path) -> list[Path]:
    from benchmarks.families import generate
    from dlpsolve import write

    model, paths = generate("control", 2000, shuffle=True), [folder / "control.mps", folder / "control.lp"]
    for path in paths:
        write(model, path)
    return paths


def in_new_process(function: Callable[[Path], Any], path: Path) -> Any:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, (path,))


def report(paths: list[Path], repeats: int) -> None:
    print("file                        MB  read s  HiGHS s  ratio  peak MB  HiGHS MB  write s")
    for path in paths:
        seconds, peak, writing = min(in_new_process(ours, path) for _ in range(repeats))
        their_seconds, their_peak = min(in_new_process(highs, path) for _ in range(repeats))
        times = f"{seconds:>7.2f} {their_seconds:>8.2f} {seconds / their_seconds:>6.2f}"
        print(
            f"{path.name:<24} {path.stat().st_size / 1e6:>5.0f} {times} {peak:>8.0f} {their_peak:>9.0f} {writing:>8.2f}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", type=Path, nargs="*")
    parser.add_argument("--repeats", type=int, default=2)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        report(arguments.files or in_new_process(write_samples, Path(folder)), arguments.repeats)


if __name__ == "__main__":
    main()
