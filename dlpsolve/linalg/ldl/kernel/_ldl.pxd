from libc.stdint cimport int64_t


# The arrays of analysis.Analysis, and the numbers of the factor.
cdef struct Fronts:
    int columns, levels, tasks, fronts, nodes, slots, widest
    const int* task_start
    const int* copy_start
    const int* level_start
    const int* child_start
    const int* child
    const int* original
    const int* position
    const int* unknown
    const int* parent
    const int* opener
    const int* pivot_start
    const int* update_start
    const int* update_slot
    const int* update_place
    const int* column_start
    const int* column
    const int* entry_start
    const int* entry_slot
    const double* entry_value
    const int* edge_start
    const int* edge_pivot
    const int* edge_slot
    const double* edge_value
    const int64_t* panel_start
    const int64_t* workspace_start
    double* factor  # L, by panel_start
    double* pivot  # D, by position: negative for a kept column
    double* theta  # by eliminated column: the inverse of its diagonal entry's magnitude


cdef class Factor:
    cdef Fronts tree
    cdef void* engine
    cdef object owned
