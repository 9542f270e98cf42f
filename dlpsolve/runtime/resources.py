"""How much memory and how many cores this process may take."""

import math
import os
import resource
from functools import cache

from dlpsolve.runtime import cgroups


def available_bytes() -> float:
    """The least of the machine's memory, the control groups' limits and the address-space limit, less what is used."""
    resident = _pages_in_use()[1] * resource.getpagesize()
    return min(_memory_limit() - resident, free_addresses())


def has_address_limit() -> bool:
    return resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY


def free_addresses(process: int | str = "self") -> float:
    """What `ulimit -v` leaves to this process, or to a child."""
    if not has_address_limit():
        return math.inf
    return resource.getrlimit(resource.RLIMIT_AS)[0] - _pages_in_use(process)[0] * resource.getpagesize()


def available_cores() -> int:
    """Those that the process may run on, but no more than its control groups let it keep busy."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, math.ceil(min(cores, _cpu_limit())))


@cache
def _memory_limit() -> float:
    return min(os.sysconf("SC_PHYS_PAGES") * resource.getpagesize(), cgroups.memory_limit())


@cache
def _cpu_limit() -> float:
    return cgroups.cpu_limit()


def _pages_in_use(process: int | str = "self") -> tuple[int, int]:
    """Mapped, and resident."""
    try:
        with open(f"/proc/{process}/statm") as file:
            mapped, resident = file.read().split()[:2]
    except (OSError, ValueError):
        return 0, 0
    return int(mapped), int(resident)


def spelled_size(size: float) -> str:
    for unit, step in (("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if size >= step:
            return f"{size / step:.1f} {unit}"
    return f"{size:.0f} bytes"
