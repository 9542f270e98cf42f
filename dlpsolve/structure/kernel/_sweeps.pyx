"""The loops over the edges of an undirected graph.

The neighbours of node v are `targets[starts[v]:starts[v + 1]]`, and every edge is listed from both ends. Arguments
declared `const` are left as they are. Every sweep is linear in the edges that it visits.
"""

cimport cython
from libc.math cimport INFINITY

from dlpsolve.parallel._pointers cimport ints
from dlpsolve.parallel._pool cimport in_ranges, threads_at_hand

import numpy as np

from dlpsolve.parallel import full, touched

include "_graph.pxi"
include "_split.pxi"
include "_border.pxi"
include "_cut.pxi"
include "_stages.pxi"
include "_tied.pxi"
