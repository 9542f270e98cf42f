"""How much memory this process may still take."""

import math
import os
import resource
from contextlib import suppress
from pathlib import Path

CONTROL_GROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_bytes() -> float:
    """The least of the machine's memory, the container's limit and the address-space limit, less what is in use."""
    page, mapped, resident = os.sysconf("SC_PAGE_SIZE"), 0, 0
    with suppress(OSError):
        mapped, resident = (int(pages) * page for pages in Path("/proc/self/statm").read_text().split()[:2])
    limits = [float(os.sysconf("SC_PHYS_PAGES") * page)]
    for path in CONTROL_GROUP_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    addresses = resource.getrlimit(resource.RLIMIT_AS)[0]
    return min(min(limits) - resident, math.inf if addresses == resource.RLIM_INFINITY else addresses - mapped)


def spelled_size(size: float) -> str:
    for unit, step in (("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if size >= step:
            return f"{size / step:.1f} {unit}"
    return f"{size:.0f} bytes"
