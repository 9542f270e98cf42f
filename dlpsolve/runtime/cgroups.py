"""The limits that Slurm, Kubernetes or a container set through Linux's control groups, in version 1 or 2."""

import math
import os
import re
from collections.abc import Iterator

PROC = "/proc/self"


def memory_limit(proc: str = PROC) -> float:
    """In bytes."""
    files = ("memory.max", "memory.limit_in_bytes")
    return min((_numbers(folder, name)[0] for folder in _folders("memory", proc) for name in files), default=math.inf)


def cpu_limit(proc: str = PROC) -> float:
    """In cores: the CPU time allowed in a period, divided by that period."""
    least = math.inf
    for folder in _folders("cpu", proc):
        second = _numbers(folder, "cpu.max")
        first = _numbers(folder, "cpu.cfs_quota_us") + _numbers(folder, "cpu.cfs_period_us")
        for quota, period, *_ in filter(lambda numbers: len(numbers) > 1, (first, second)):
            if 0 < period < math.inf:
                least = min(least, quota / period)
    return least


def _folders(controller: str, proc: str) -> Iterator[str]:
    """This process's group and each one above it, since the limits of all of them apply."""
    groups = {}
    for line in _text(f"{proc}/cgroup").splitlines():
        if len(fields := line.split(":", 2)) == 3 and (not fields[1] or controller in fields[1].split(",")):
            groups["cgroup" if fields[1] else "cgroup2"] = fields[2]
    for line in _text(f"{proc}/mountinfo").splitlines():
        mount, _, source = (part.split() for part in line.partition(" - "))
        if len(mount) < 5 or len(source) < 3 or source[0] not in groups:
            continue
        if source[0] == "cgroup2" or controller in source[2].split(","):
            # A container mounts only its own part of the tree, and may be told its place in the whole.
            root, top = map(_unescaped, mount[3:5])
            steps = os.path.relpath(groups[source[0]] or "/", root).split("/")
            steps = [] if steps[0] in (".", "..") else steps
            yield from (os.path.join(top, *steps[:depth]) for depth in range(len(steps) + 1))


def _numbers(folder: str, name: str) -> list[float]:
    """A missing file, `max` and -1 all mean no limit."""
    words = _text(os.path.join(folder, name)).split()
    return [float(word) if word.isdecimal() else math.inf for word in words] or [math.inf]


def _unescaped(path: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda match: chr(int(match[1], 8)), path)


def _text(path: str) -> str:
    try:
        with open(path, errors="surrogateescape") as file:
            return file.read()
    except OSError:
        return ""
