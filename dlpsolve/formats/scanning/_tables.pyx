"""Containers that a tokenizer fills without the GIL, and that numpy then takes over without a copy."""

import os

import numpy as np

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_Resize
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void* address) noexcept nogil


@cython.final
cdef class Buffer:
    """Bytes that grow at the end. Spare capacity is never touched, so it costs address space only."""

    def __cinit__(self):
        self.store = bytearray()

    cdef char* extend(self, Py_ssize_t size) except NULL nogil:
        """Room for `size` > 0 more bytes. Earlier pointers into the buffer become invalid."""
        if self.size + size > self.capacity:
            self.grow(size)
        self.size += size
        return self.data + self.size - size

    cdef int grow(self, Py_ssize_t size) except -1 with gil:
        cdef Py_ssize_t capacity = self.size + self.size // 2 + size
        PyByteArray_Resize(self.store, capacity)
        self.data, self.capacity = PyByteArray_AS_STRING(self.store), capacity
        return 0

    cdef bytearray release(self):
        """Hand over the content and start empty."""
        content, self.store = self.store, bytearray()
        PyByteArray_Resize(content, self.size)
        self.data, self.size, self.capacity = NULL, 0, 0
        return content


@cython.final
cdef class Records:
    """A list of (row, column, value, line)."""

    def __cinit__(self):
        self.rows, self.columns, self.values, self.lines = Buffer(), Buffer(), Buffer(), Buffer()

    cdef int add(self, int32_t row, int32_t column, double value, Py_ssize_t line) except -1 nogil:
        (<int32_t*>self.rows.extend(4))[0] = row
        (<int32_t*>self.columns.extend(4))[0] = column
        (<double*>self.values.extend(8))[0] = value
        (<uint32_t*>self.lines.extend(4))[0] = <uint32_t>line
        return 0

    def release(self):
        """The four arrays. The list starts empty again."""
        return (
            np.frombuffer(self.rows.release(), np.int32),
            np.frombuffer(self.columns.release(), np.int32),
            np.frombuffer(self.values.release(), np.float64),
            np.frombuffer(self.lines.release(), np.uint32),
        )


@cython.final
cdef class NameTable:
    """Numbers distinct names from 0. Their text is packed, with a line feed after each."""

    def __cinit__(self):
        self.text, self.starts = Buffer(), Buffer()
        self.seed = int.from_bytes(os.urandom(8), "little")  # so that no file can be made to collide
        self.clear()

    def clear(self):
        self.count, self.slot_store, self.text.size, self.starts.size = 0, None, 0, 0
        (<int64_t*>self.starts.extend(8))[0] = 0
        self.resize(16)

    cdef int32_t find(self, const char* name, Py_ssize_t size) noexcept nogil:
        """The name's index, or ABSENT."""
        return self.slot_for(name, size, described(name, size, self.seed)).number - 1

    cdef int32_t intern(self, const char* name, Py_ssize_t size) except -1 nogil:
        """The name's index; a new name gets the next one."""
        if 3 * <size_t>self.count > 2 * self.mask:
            self.resize(2 * (self.mask + 1))
        cdef Slot wanted = described(name, size, self.seed)
        cdef Slot* slot = self.slot_for(name, size, wanted)
        cdef char* copy
        if slot.number == 0:
            slot[0] = Slot(self.text.size if size > 8 else wanted.key, wanted.hash, self.count + 1)
            copy = self.text.extend(size + 1)
            memcpy(copy, name, size)
            copy[size] = c'\n'
            (<int64_t*>self.starts.extend(8))[0] = self.text.size
            self.count += 1
        return slot.number - 1

    cdef bint holds(self, int32_t index, const char* name, Py_ssize_t size) noexcept nogil:
        cdef const int64_t* start = <int64_t*>self.starts.data + index
        return start[1] - start[0] == size + 1 and memcmp(self.text.data + start[0], name, size) == 0

    cdef void expect(self, const char* name, Py_ssize_t size) noexcept nogil:
        """Start fetching the slot of a name that will be looked up soon. Waiting for it is most of a look-up's time."""
        prefetch(self.slots + (described(name, size, self.seed).hash >> 1 & self.mask))

    cdef Slot* slot_for(self, const char* name, Py_ssize_t size, Slot wanted) noexcept nogil:
        cdef Slot* slot = self.slots + (wanted.hash >> 1 & self.mask)
        cdef const char* text
        while slot.number:
            if slot.hash == wanted.hash:
                if size <= 8:
                    if slot.key == wanted.key:
                        break
                elif <Py_ssize_t>slot.key + size < self.text.size:
                    text = self.text.data + slot.key
                    if text[size] == c'\n' and memcmp(text, name, size) == 0:
                        break
            slot = self.slots + (slot - self.slots + 1 & self.mask)
        return slot

    cdef int resize(self, size_t slot_count) except -1 with gil:
        if slot_count > <size_t>INT32_MAX + 1:
            raise MemoryError
        cdef bytearray store = bytearray(slot_count * sizeof(Slot))
        cdef Slot* slots = <Slot*>PyByteArray_AS_STRING(store)
        cdef size_t old, k
        for old in range(self.mask + 1 if self.count else 0):
            if self.slots[old].number:
                k = self.slots[old].hash >> 1 & (slot_count - 1)
                while slots[k].number:
                    k = (k + 1) & (slot_count - 1)
                slots[k] = self.slots[old]
        self.slot_store, self.slots, self.mask = store, slots, slot_count - 1
        return 0

    def index(self, str name):
        """The name's index, or -1."""
        cdef bytes text = name.encode()
        return self.find(text, len(text))

    def add(self, str name):
        cdef bytes text = name.encode()
        return self.intern(text, len(text))

    def release(self):
        """The packed text, and where each name starts in it, with the end last. The table starts empty again."""
        content = self.text.release(), np.frombuffer(self.starts.release(), np.int64)
        self.clear()
        return content


cdef inline Slot described(const char* name, Py_ssize_t size, uint64_t seed) noexcept nogil:
    """The hash of a name, and the key of a short one. No name has a null byte, so padding with zeros is safe."""
    cdef uint64_t word = 0
    cdef Py_ssize_t k = 0
    if size <= 8:
        word = packed(<const unsigned char*>name, size)
    else:
        while k + 8 < size:
            memcpy(&word, name + k, 8)
            seed = mixed(seed ^ word)
            k += 8
        memcpy(&word, name + size - 8, 8)  # overlaps the word before it, so that nothing past the name is read
    return Slot(word, <uint32_t>mixed(mixed(seed + <uint64_t>size ^ word)) << 1 | (size > 8), 0)


cdef inline uint64_t packed(const unsigned char* name, Py_ssize_t size) noexcept nogil:
    if size >= 4:
        return four_bytes(name) | four_bytes(name + size - 4) << 8 * (size - 4)
    return name[0] | name[size >> 1] << 8 * (size >> 1) | name[size - 1] << 8 * (size - 1) if size else 0


cdef inline uint64_t four_bytes(const unsigned char* text) noexcept nogil:
    return <uint32_t>(text[0] | text[1] << 8 | text[2] << 16) | <uint32_t>text[3] << 24


cdef inline uint64_t mixed(uint64_t state) noexcept nogil:
    state *= 0x9E3779B97F4A7C15ULL
    return state ^ state >> 32
