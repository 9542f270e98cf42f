cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

cdef enum:
    ABSENT = -1

cdef struct Slot:
    uint64_t key  # a name of up to 8 bytes itself, which saves a cache miss; else where it starts in the text
    uint32_t hash  # its lowest bit is set for the longer names
    int32_t number  # of the name, from 1; 0 in an empty slot


@cython.final
cdef class Buffer:
    cdef bytearray store
    cdef char* data
    cdef Py_ssize_t size, capacity

    cdef char* extend(self, Py_ssize_t size) except NULL nogil
    cdef int grow(self, Py_ssize_t size) except -1 with gil
    cdef bytearray release(self)


@cython.final
cdef class Records:
    cdef Buffer rows, columns, values, lines

    cdef int add(self, int32_t row, int32_t column, double value, Py_ssize_t line) except -1 nogil


@cython.final
cdef class NameTable:
    cdef Buffer text, starts
    cdef bytearray slot_store
    cdef Slot* slots
    cdef size_t mask
    cdef uint64_t seed
    cdef readonly int32_t count

    cdef int32_t find(self, const char* name, Py_ssize_t size) noexcept nogil
    cdef int32_t intern(self, const char* name, Py_ssize_t size) except -1 nogil
    cdef bint holds(self, int32_t index, const char* name, Py_ssize_t size) noexcept nogil
    cdef void expect(self, const char* name, Py_ssize_t size) noexcept nogil
    cdef Slot* slot_for(self, const char* name, Py_ssize_t size, Slot wanted) noexcept nogil
    cdef int resize(self, size_t slot_count) except -1 with gil
