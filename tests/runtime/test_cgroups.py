"""Limits as Slurm, Kubernetes and Docker lay them out, in a made-up /proc and /sys."""

import math

import pytest

from dlpsolve.runtime import cgroups, resources

UNIFIED = "30 23 0:26 {root} {top}/v2 rw,nosuid shared:4 - cgroup2 cgroup2 rw\n"
SEPARATE = (
    "33 32 0:30 {root} {top}/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
    "35 32 0:32 {root} {top}/cpuset rw - cgroup cgroup rw,cpuset\n"
    "36 32 0:33 {root} {top}/memory rw - cgroup cgroup rw,memory\n"
)
LAYOUTS = {
    "Slurm, version 2: the job has the limit, the task has none": (
        "0::/slurm/job_7/step_0/task_0\n",
        UNIFIED,
        "/",
        {
            "v2/slurm/job_7/memory.max": "4000",
            "v2/slurm/job_7/step_0/memory.max": "9000",
            "v2/slurm/job_7/step_0/task_0/memory.max": "max",
            "v2/slurm/job_7/step_0/task_0/cpu.max": "max 100000",
            "v2/slurm/job_8/memory.max": "1",
        },
        (4000, math.inf),
    ),
    "Kubernetes, in a namespace of its own": (
        "0::/\n",
        UNIFIED,
        "/",
        {"v2/memory.max": "5000", "v2/cpu.max": "150000 100000"},
        (5000, 1.5),
    ),
    "Slurm, version 1": (
        "4:memory:/slurm/job_7/step_0\n3:cpuset:/other\n2:cpu,cpuacct:/slurm/job_7\n0::/\n",
        SEPARATE + UNIFIED,
        "/",
        {
            "memory/memory.limit_in_bytes": "9223372036854771712",
            "memory/slurm/job_7/memory.limit_in_bytes": "6000",
            "cpu,cpuacct/cpu.cfs_quota_us": "-1",
            "cpu,cpuacct/cpu.cfs_period_us": "100000",
            "cpu,cpuacct/slurm/job_7/cpu.cfs_quota_us": "300000",
            "cpu,cpuacct/slurm/job_7/cpu.cfs_period_us": "100000",
        },
        (6000, 3),
    ),
    "Docker, version 1: only its own group is mounted": (
        "4:memory:/docker/abc/inner\n",
        SEPARATE,
        "/docker/abc",
        {"memory/memory.limit_in_bytes": "7000", "memory/inner/memory.limit_in_bytes": "6500"},
        (6500, math.inf),
    ),
    "nothing that can be read": ("nonsense\n", "- -\n", "/", {}, (math.inf, math.inf)),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_the_tightest_limit_up_the_tree_applies(tmp_path, name):
    groups, mounts, root, files, limits = LAYOUTS[name]
    top = tmp_path / "sys fs"
    for path, text in files.items():
        (top / path).parent.mkdir(parents=True, exist_ok=True)
        (top / path).write_text(text + "\n")
    (tmp_path / "cgroup").write_text(groups)
    (tmp_path / "mountinfo").write_text(mounts.format(root=root, top=str(top).replace(" ", "\\040")))
    assert (cgroups.memory_limit(str(tmp_path)), cgroups.cpu_limit(str(tmp_path))) == limits


@pytest.mark.parametrize(("quota", "cores"), [(0.25, 1), (2.5, 3), (math.inf, 8)])
def test_a_quota_bounds_the_cores(monkeypatch, quota, cores):
    monkeypatch.setattr(resources.os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr(resources, "_cpu_limit", lambda: quota)
    assert resources.available_cores() == cores
