"""The multifrontal LDL^T of K = [-diag(d_x) - Q, A'; A, diag(d_y)], on an analysis.

Vectors hold the columns' entries, then the rows'. Every operation has the same three steps: the levels of tasks,
then the last task below the root, then the root. A root that is shared with other processes is theirs to eliminate.
"""

import time

import numpy as np

from libc.errno cimport EINTR, EIO, errno
from libc.math cimport fabs
from libc.stdint cimport uint16_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy, memset
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec
from posix.unistd cimport pread, pwrite

from dlpsolve.parallel._pointers cimport ints, numbers, offsets
from dlpsolve.parallel._pool cimport run_at_home, run_tasks

from dlpsolve.model.arrays import aligned_zeros
from dlpsolve.runtime.homes import grouped


cdef extern from "dense.h" nogil:
    enum: MOST_DEPTH, STRIP, TILE_COLUMNS

    ctypedef struct Pivots:
        const double* magnitude
        double* pivot
        double floor, repair
        int repaired

    ctypedef struct DenseKernels:
        void (*subtract_product)(double*, int, int, int, int, const double*, const double*, int) noexcept nogil
        void (*eliminate)(double*, int, int, int, int, int, Pivots*) noexcept nogil
        void (*solve_rows)(double*, int, int, int, int, int, const double*, const double*) noexcept nogil
        void (*pack_rows)(const double*, int, int, int, int, int, double*) noexcept nogil
        void (*subtract_tiles)(double*, int, int, int, const double*, const double*, int) noexcept nogil
        void (*clear)(double*, int, int, int) noexcept nogil
        void (*extend_add)(double*, int, const double*, int, const int*, int, int, int, int) noexcept nogil
        void (*forward)(const double*, int, int, double*) noexcept nogil
        void (*backward)(const double*, int, int, double*) noexcept nogil

    const DenseKernels* dense_kernels(int lanes)


cdef extern from "batch.h" nogil:
    ctypedef struct Motif:
        pass

    ctypedef struct Batch:
        int64_t width, lane

    ctypedef struct Batches:
        const Motif* motif
        const Batch* batch
        const uint16_t* program
        const double* value
        double* factor
        double* schur
        const int* lane_boundary
        const int* slot

    ctypedef struct PivotRule:
        double shift, floor, repair

    ctypedef struct BatchKernels:
        int (*factor)(const Batches*, const Batch*, const double*, PivotRule, double*, double*) noexcept nogil
        void (*forward)(const Batches*, const Batch*, double*, double*, double*) noexcept nogil
        void (*backward)(const Batches*, const Batch*, double*, const double*, double*) noexcept nogil
        void (*multiply)(const Batches*, const Batch*, const double*, double*, const double*, double*,
                         double*) noexcept nogil

    const BatchKernels* batch_kernels(int64_t width)
    void add_lane(const Batches*, const Batch*, int lane, const int* place, double* front, int64_t ld)


cdef enum:
    SCRATCH_COLUMNS = MOST_DEPTH + 1

cdef struct Window:
    double* values
    int64_t capacity, first, end  # it holds the factor's entries from `first` to `end`

cdef struct Engine:
    Fronts* tree
    const DenseKernels* dense
    Batches batches
    const int* batch_start  # these four as in batches.Batches; NULL when there are none
    const int* subtree_start
    const int* lane_of
    const int* batch_of
    int threads
    const int* home_start  # by level and thread
    const int* at_home  # by task, counted within its level
    double* workspace
    double* scratch  # SCRATCH_COLUMNS padded columns of the widest front for each task
    int64_t scratch_size
    double* work  # by slot
    double* other_work  # by slot
    int* place  # by slot: its row in the current front
    int* repaired  # by task
    const double* source
    double* target
    double shift, floor, repair, deadline
    const unsigned char* signal
    bint stopped
    Window* windows  # by task; NULL when the factor is in memory
    int descriptor, error_number


ctypedef void (*Step)(Engine* engine, int task) noexcept nogil

cdef struct Steps:
    Engine* engine
    Step step
    int first_task


cdef inline int padded(int size) noexcept nogil:
    return (size + 7) & ~7


cdef inline int pivots_of(const Fronts* tree, int front) noexcept nogil:
    return tree.pivot_start[front + 1] - tree.pivot_start[front]


cdef inline int size_of(const Fronts* tree, int front) noexcept nogil:
    return pivots_of(tree, front) + tree.update_start[front + 1] - tree.update_start[front]


cdef void open_slots(const Fronts* tree, int task, double* values) noexcept nogil:
    """Starts a task's slots as the sums of its children's private copies."""
    cdef int first = tree.pivot_start[tree.task_start[task]], end = tree.pivot_start[tree.task_start[task + 1]], k, slot
    if values == NULL:
        return
    memset(values + first, 0, (end - first) * sizeof(double))
    memset(values + tree.copy_start[task], 0, (tree.copy_start[task + 1] - tree.copy_start[task]) * sizeof(double))
    for k in range(tree.child_start[task], tree.child_start[task + 1]):
        for slot in range(tree.copy_start[tree.child[k]], tree.copy_start[tree.child[k] + 1]):
            values[tree.original[slot - tree.nodes]] += values[slot]


cdef inline int below_root(const Fronts* tree, int task) noexcept nogil:
    """The end of a task's fronts, without the root of all."""
    return min(tree.task_start[task + 1], tree.fronts - 1)


cdef void run_step(void* context, int number) noexcept nogil:
    (<Steps*>context).step((<Steps*>context).engine, (<Steps*>context).first_task + number)


cdef void run_level(Engine* engine, Step step, int level) noexcept nogil:
    """The level after the last is the last task."""
    cdef const int* start = engine.tree.level_start + level
    cdef Steps steps = Steps(engine, step, start[0])
    if level == engine.tree.levels:
        run_tasks(run_step, &steps, 1, 1)
    else:
        run_at_home(run_step, &steps, start[1] - start[0], engine.threads,
                    engine.home_start + level * (engine.threads + 1), engine.at_home + start[0])


include "_ldl_store.pxi"
include "_ldl_batches.pxi"
include "_ldl_wide.pxi"
include "_ldl_factor.pxi"
include "_ldl_solve.pxi"


cdef class Factor:
    """With a shared `root` (runtime/team.py), the root's own L and D stay the identity."""

    def __init__(self, analysis, int threads, storage, root=None, int lanes=8):
        cdef Fronts* tree = &self.tree
        cdef Engine* engine = <Engine*>calloc(1, sizeof(Engine))
        if engine == NULL:
            raise MemoryError
        self.engine = engine
        _point_at(tree, analysis)
        engine.tree, engine.threads, engine.dense = tree, threads, dense_kernels(lanes)
        engine.scratch_size = <int64_t>SCRATCH_COLUMNS * padded(tree.widest + 8)
        if tree.widest >= WIDE:
            engine.scratch_size += MOST_DEPTH * (MOST_DEPTH + STRIP)
        if analysis.batches:
            engine.scratch_size = max(engine.scratch_size, padded(analysis.batches.local_size))
        self.owned = owned = {
            "analysis": analysis,
            "root": root,
            "storage": storage,
            "pivot": np.ones(tree.nodes),
            "theta": np.ones(len(analysis.column)),
            "workspace": aligned_zeros(analysis.workspace_size),
            "scratch": aligned_zeros(engine.scratch_size * (tree.tasks + 1)),
            "work": np.zeros(tree.slots),
            "other_work": np.zeros(tree.slots),
            "place": np.zeros(tree.slots, np.int32),
            "repaired": np.zeros(tree.tasks + 1, np.int32),
        }
        _attach(engine, storage)
        owned["homes"] = _attach_homes(engine, analysis.task_tree)
        if analysis.batches:
            owned["batches"] = _attach_batches(engine, analysis.batches)
        tree.pivot, tree.theta = numbers(owned["pivot"]), numbers(owned["theta"])
        engine.workspace, engine.scratch = numbers(owned["workspace"]), numbers(owned["scratch"])
        engine.work, engine.other_work = numbers(owned["work"]), numbers(owned["other_work"])
        engine.place, engine.repaired = <int*>ints(owned["place"]), <int*>ints(owned["repaired"])

    def __dealloc__(self):
        if self.engine != NULL:
            free((<Engine*>self.engine).windows)
        free(self.engine)

    @property
    def error_number(self):
        """Of the first failed read or write of the scratch file, or 0."""
        return (<Engine*>self.engine).error_number

    @property
    def pivots(self):
        return self.owned["pivot"]

    def factor(self, double[::1] diagonal, double shift, double floor, double repair, limits, vector=None):
        """Returns the number of repaired pivots, or -1 if a limit ended it. `diagonal` holds d_x and d_y, all > 0.

        Each diagonal entry grows by `shift` times the magnitude of its terms. See Pivots in dense.h for the rest.
        A `vector` is solved for as well, and sooner than by `solve`.
        """
        cdef Engine* engine = <Engine*>self.engine
        cdef const unsigned char[::1] signal = limits.signal
        engine.source, engine.shift, engine.floor, engine.repair = numbers(diagonal), shift, floor, repair
        engine.signal, engine.stopped, engine.target = &signal[0], False, NULL if vector is None else numbers(vector)
        engine.deadline = now() + (limits.deadline - time.monotonic())
        self.owned["repaired"][:] = 0
        _upwards(engine, factor_task)
        if self.owned["root"] is not None:
            finish_writing(engine, self.tree.tasks)
            _factor_shared(self, np.asarray(diagonal), shift, floor, repair)
        else:
            with nogil:
                run_level(engine, factor_root, self.tree.levels)
        if vector is not None and (self.owned["root"] is not None or not engine.stopped):
            _solve_from_root(self, vector)
        return -1 if engine.stopped else int(self.owned["repaired"].sum())

    def solve(self, double[::1] vector):
        """Replaces a right-hand side by the solution."""
        cdef Engine* engine = <Engine*>self.engine
        engine.target = numbers(vector)
        _upwards(engine, forward_task)
        _solve_from_root(self, np.asarray(vector))

    def multiply(self, double[::1] vector, double[::1] product):
        """The product with K less its diagonal."""
        cdef Engine* engine = <Engine*>self.engine
        engine.source, engine.target = numbers(vector), numbers(product)
        _upwards(engine, multiply_task)
        if self.owned["root"] is not None:
            self.owned["root"].total(_of_root(self, self.owned["other_work"]))
        write_products(engine, self.tree.tasks)


cdef void _upwards(Engine* engine, Step step):
    cdef int level
    with nogil:
        for level in range(engine.tree.levels + 1):
            run_level(engine, step, level)


cdef _of_root(Factor factor, by_slot):
    return by_slot[factor.tree.pivot_start[factor.tree.fronts - 1]:factor.tree.nodes]


cdef _factor_shared(Factor factor, diagonal, double shift, double floor, double repair):
    owned, start = factor.owned, factor.tree.workspace_start[factor.tree.fronts - 1]
    unknowns, terms = _of_root(factor, owned["analysis"].unknown), _of_root(factor, owned["other_work"])
    cdef int64_t size = len(unknowns), ld = padded(size)
    front = owned["workspace"][start:start + size * ld].reshape(size, ld)
    owned["repaired"][factor.tree.tasks] += owned["root"].factor(front, terms, diagonal[unknowns], shift, floor, repair)


cdef _solve_from_root(Factor factor, vector):
    """The rest of a solve, once the forward pass has reached the root."""
    cdef Engine* engine = <Engine*>factor.engine
    cdef int level
    if factor.owned["root"] is not None:
        unknowns = _of_root(factor, factor.owned["analysis"].unknown)
        factor.owned["root"].solve(_of_root(factor, factor.owned["work"]), vector[unknowns])
        vector[unknowns] = 0
    with nogil:
        for level in range(factor.tree.levels, -1, -1):
            run_level(engine, backward_task, level)


cdef _attach(Engine* engine, storage):
    cdef double* values = numbers(storage.values)
    if not storage.on_disk:
        engine.tree.factor = values
        return
    engine.descriptor, engine.windows = storage.descriptor, <Window*>calloc(engine.tree.tasks + 1, sizeof(Window))
    if engine.windows == NULL:
        raise MemoryError
    cdef const int64_t* start = offsets(storage.window_start)
    for task in range(engine.tree.tasks + 1):
        engine.windows[task] = Window(values + start[task], start[task + 1] - start[task] - 8, 0, 0)


cdef _attach_homes(Engine* engine, tasks):
    """Returns the arrays that it allocates."""
    levels = [grouped(home, engine.threads) for home in np.split(tasks.home, tasks.level_start[1:])]
    start, at = np.concatenate([level.start for level in levels]), np.concatenate([level.task for level in levels])
    engine.home_start, engine.at_home = ints(start), ints(at)
    return start, at


cdef _point_at(Fronts* tree, a):
    tree.columns, tree.tasks, tree.fronts, tree.widest = a.columns, len(a.task_start) - 2, len(a.parent), a.widest
    tree.nodes, tree.slots = a.pivot_start[tree.fronts], len(a.position)
    tree.task_start, tree.copy_start = ints(a.task_start), ints(a.copy_start)
    tree.levels, tree.level_start = len(a.task_tree.level_start) - 1, ints(a.task_tree.level_start)
    tree.child_start, tree.child = ints(a.task_tree.child_start), ints(a.task_tree.child)
    tree.original = ints(a.task_tree.original)
    tree.position, tree.unknown = ints(a.position), ints(a.unknown)
    tree.parent, tree.opener, tree.pivot_start = ints(a.parent), ints(a.opener), ints(a.pivot_start)
    tree.update_start, tree.update_slot = ints(a.update_start), ints(a.update_slot)
    tree.update_place = ints(a.update_place)
    tree.column_start, tree.column = ints(a.column_start), ints(a.column)
    tree.entry_start, tree.entry_slot = ints(a.entry_start), ints(a.entry_slot)
    tree.edge_start, tree.edge_pivot, tree.edge_slot = ints(a.edge_start), ints(a.edge_pivot), ints(a.edge_slot)
    tree.entry_value, tree.edge_value = numbers(a.entry_value), numbers(a.edge_value)
    tree.panel_start, tree.workspace_start = offsets(a.panel_start), offsets(a.workspace_start)
