/* The body of dense.h, for vectors of LANES numbers. */

typedef double NAME(vector) __attribute__((vector_size(8 * LANES), may_alias));
#define VECTOR NAME(vector)
#define AT(pointer) (*(VECTOR *)(pointer))
#define TILE_ROWS (TILE_VECTORS * LANES)
#define QUAD(pointer) (*(quad *)(pointer))

TARGET static inline __attribute__((always_inline)) void NAME(tile)(
    double *target, int64_t ld, const double *panel, int64_t stride, const double *packed, int depth, const int vectors) {
    VECTOR sum[TILE_COLUMNS][TILE_VECTORS];
    for (int j = 0; j < TILE_COLUMNS; j++)
        for (int v = 0; v < vectors; v++) sum[j][v] = AT(target + j * ld + v * LANES);
#pragma GCC unroll 2
    for (int k = 0; k < depth; k++, panel += stride, packed += TILE_COLUMNS)
        for (int j = 0; j < TILE_COLUMNS; j++)
            for (int v = 0; v < vectors; v++) sum[j][v] -= AT(panel + v * LANES) * packed[j];
    for (int j = 0; j < TILE_COLUMNS; j++)
        for (int v = 0; v < vectors; v++) AT(target + j * ld + v * LANES) = sum[j][v];
}

/* The rows that are left below the whole tiles. */
TARGET static inline __attribute__((always_inline)) void NAME(short_tile)(
    double *target, int64_t ld, const double *panel, int64_t stride, const double *packed, int depth, int rows) {
    if (TILE_VECTORS > 3 && rows == 3 * LANES) NAME(tile)(target, ld, panel, stride, packed, depth, 3);
    if (TILE_VECTORS > 2 && rows == 2 * LANES) NAME(tile)(target, ld, panel, stride, packed, depth, 2);
    if (rows == LANES) NAME(tile)(target, ld, panel, stride, packed, depth, 1);
}

/* Columns first .. end - 1 of the front lose panel * diag(weight) * panel'. The panel has at most MOST_DEPTH columns.
 * Here and below, only the first `rows` rows change; that is a multiple of 8. */
TARGET static void NAME(subtract_product)(
    double *front, int ld, int rows, int first, int end, const double *panel, const double *weight, int depth) {
    double packed[TILE_COLUMNS * MOST_DEPTH];
    for (int j = first; j < end; j += TILE_COLUMNS) {
        for (int k = 0; k < depth; k++) QUAD(packed + TILE_COLUMNS * k) = QUAD(panel + (int64_t)k * ld + j) * weight[k];
        for (int unused = end - j; unused < TILE_COLUMNS; unused++)
            for (int k = 0; k < depth; k++) packed[TILE_COLUMNS * k + unused] = 0;
        double *target = front + (int64_t)j * ld;
        int i = j & -LANES;
        for (; i + TILE_ROWS <= rows; i += TILE_ROWS) NAME(tile)(target + i, ld, panel + i, ld, packed, depth, TILE_VECTORS);
        NAME(short_tile)(target + i, ld, panel + i, ld, packed, depth, rows - i);
    }
}

/* Turns column k into a column of L, and applies it to the columns before `end`. */
TARGET static inline void NAME(pivot)(double *front, int ld, int rows, int k, int end, Pivots *pivots) {
    double *column = front + (int64_t)k * ld, inverse = 1 / accept_pivot(pivots, k, column[k]);
    for (int j = k + 1; j < end; j++) {
        double *target = front + (int64_t)j * ld, multiplier = column[j] * inverse;
        for (int i = j & -LANES; i < rows; i += LANES) AT(target + i) -= AT(column + i) * multiplier;
    }
    for (int i = k & -LANES; i < rows; i += LANES) AT(column + i) *= inverse;
}

/* Eliminates pivots first .. end - 1, at most MOST_DEPTH, and updates the columns from `end` to `last_column`. */
TARGET static void NAME(eliminate)(
    double *front, int ld, int rows, int first, int end, int last_column, Pivots *pivots) {
    if (end - first == 1) {
        NAME(pivot)(front, ld, rows, first, last_column, pivots);
        return;
    }
    const double *panel = front + (int64_t)first * ld, *weight = pivots->pivot + first;
    for (int j = first; j < end; j += TILE_COLUMNS) {
        int stop = j + TILE_COLUMNS < end ? j + TILE_COLUMNS : end;
        if (j > first) NAME(subtract_product)(front, ld, rows, j, stop, panel, weight, j - first);
        for (int k = j; k < stop; k++) NAME(pivot)(front, ld, rows, k, stop, pivots);
    }
    NAME(subtract_product)(front, ld, rows, end, last_column, panel, weight, end - first);
}

/* Zeroes columns first .. end - 1, from the vector that holds their diagonal entry. */
TARGET static void NAME(clear)(double *front, int ld, int first, int end) {
    for (int j = first; j < end; j++) {
        double *column = front + (int64_t)j * ld;
        for (int i = j & -8; i < ld; i += 8) {
            for (int v = 0; v < 8; v += LANES) AT(column + i + v) = (VECTOR){0};
            __asm__(""); /* or the loop becomes a call of memset, which is slow to start */
        }
    }
}

/* The next numbers of `source` in the lanes of `mask`, and zeros in the others. */
#if LANES == 8
TARGET static inline VECTOR NAME(expand)(const double *source, int mask) {
    return (VECTOR)_mm512_maskz_expand_pd(mask, _mm512_loadu_pd(source));
}
#elif LANES == 4
/* A lane's two halves of a number, counted in `source`; the sign bit is set for a lane that gets zero. */
#define TAKES(mask, lane) \
    ((mask) >> (lane) & 1 ? 0x100000000 + 0x200000002 * (int64_t)BITS((mask) & ((1 << (lane)) - 1)) : -1)
#define BITS(mask) (((mask) & 1) + ((mask) >> 1 & 1) + ((mask) >> 2))
#define ONE(mask) {TAKES(mask, 0), TAKES(mask, 1), TAKES(mask, 2), TAKES(mask, 3)}
#define FOUR(mask) ONE(mask), ONE(mask + 1), ONE(mask + 2), ONE(mask + 3)
static const __m256i EXPANSIONS[16] = {FOUR(0), FOUR(4), FOUR(8), FOUR(12)};
#undef FOUR
#undef ONE
#undef BITS
#undef TAKES

TARGET static inline VECTOR NAME(expand)(const double *source, int mask) {
    __m256d moved = (__m256d)_mm256_permutevar8x32_ps((__m256)_mm256_loadu_pd(source), EXPANSIONS[mask]);
    return (VECTOR)_mm256_blendv_pd(moved, _mm256_setzero_pd(), (__m256d)EXPANSIONS[mask]);
}
#endif

/* Adds columns first .. end - 1 of a child's Schur complement to its parent; places increase. A `fresh` parent holds
 * junk, and is written in place of being added to, up to the last of these columns. */
TARGET static void NAME(extend_add)(double *parent, int parent_ld, const double *child, int ld, const int *place,
                                    int count, int first, int end, int fresh) {
    if (first >= end) return;
#if LANES > 2
    /* The child's rows are spread over the parent's vectors by masks: one for each vector that has any, or for all. */
    int top = place[first] & -8, i = first, vectors = 0, from = 0;
    struct { int row, first, mask; } spread[(parent_ld - top) / LANES];
    for (int row = top; row < parent_ld; row += LANES) {
        if (!fresh && i == count) break;
        if (!fresh) row = place[i] & -LANES;
        int mask = 0, start = i < count ? i : count - 1;
        for (; i < count && place[i] < row + LANES; i++) mask |= 1 << (place[i] - row);
        spread[vectors].row = row, spread[vectors].first = start, spread[vectors++].mask = mask;
    }
#endif
    for (int j = first; j < end; j++) {
        double *restrict target = parent + (int64_t)place[j] * parent_ld;
        const double *restrict source = child + (int64_t)j * ld;
        if (fresh) NAME(clear)(parent, parent_ld, j ? place[j - 1] + 1 : 0, place[j] + (LANES == 2));
#if LANES > 2
        /* Columns are too short for the hardware to prefetch. */
        const double *next_target = parent + (int64_t)place[j + 2 < count ? j + 2 : j] * parent_ld;
        const double *next_source = source + 2 * ld;
        if (fresh) {
            for (int k = ((place[j] & -8) - top) / LANES; k < vectors; k++) {
                __builtin_prefetch(next_source + spread[k].first), __builtin_prefetch(next_target + top + k * LANES, 1);
                AT(target + top + k * LANES) = NAME(expand)(source + spread[k].first, spread[k].mask);
            }
            continue;
        }
        from += place[j] >= spread[from].row + LANES;
        for (int k = from; k < vectors; k++) {
            __builtin_prefetch(next_source + spread[k].first), __builtin_prefetch(next_target + spread[k].row, 1);
            AT(target + spread[k].row) += NAME(expand)(source + spread[k].first, spread[k].mask);
        }
#else
        for (int i = j; i < count; i++) target[place[i]] += source[i];
#endif
    }
}

/* With pivots first .. end - 1 eliminated within their own rows, turns rows `top` to `bottom` of their columns into
 * rows of L. Both are multiples of 8. */
TARGET static void NAME(solve_rows)(double *front, int ld, int first, int end, int top, int bottom,
                                    const double *packed, const double *pivot) {
    for (int i = top; i < bottom;) {
        int vectors = i + TILE_VECTORS * LANES <= bottom ? TILE_VECTORS : 1;
        double *panel = front + (int64_t)first * ld + i;
        for (int j = 0; j < end - first; j += TILE_COLUMNS) {
            const double *above = packed + (int64_t)j * MOST_DEPTH;
            double *target = panel + (int64_t)j * ld;
            if (vectors == 1) NAME(tile)(target, ld, panel, ld, above, j, 1);
            else NAME(tile)(target, ld, panel, ld, above, j, TILE_VECTORS);
            for (int k = 0; k < TILE_COLUMNS && j + k < end - first; k++) {
                double inverse = 1 / pivot[first + j + k];
                for (int v = 0; v < vectors * LANES; v += LANES) {
                    VECTOR value = AT(target + (int64_t)k * ld + v);
                    for (int c = 0; c < k; c++) value -= AT(target + (int64_t)c * ld + v) * above[TILE_COLUMNS * (j + c) + k];
                    AT(target + (int64_t)k * ld + v) = value * inverse;
                }
            }
        }
        i += vectors * LANES;
    }
}

/* Copies rows `top` to `bottom` of L's columns first .. end - 1 into tiles, each of which is then read in one run. Tiles
 * count from row 0, and rows before `end` become zeros. */
TARGET static void NAME(pack_rows)(const double *front, int ld, int first, int end, int top, int bottom, double *tiles) {
    int depth = end - first;
    for (int i = (top > end ? top : end) / TILE_ROWS * TILE_ROWS; i < bottom; i += TILE_ROWS) {
        double *tile = tiles + (int64_t)i * depth;
        for (int k = 0; k < depth; k++)
            for (int v = 0; v < TILE_ROWS; v += LANES)
                AT(tile + k * TILE_ROWS + v) = i + v < ld ? AT(front + (int64_t)(first + k) * ld + i + v) : (VECTOR){0};
        for (int row = 0; i + row < end; row++)
            for (int k = 0; k < depth; k++) tile[k * TILE_ROWS + row] = 0;
    }
}

/* Columns first .. end - 1 of the front lose L diag(weight) L', for the L in `tiles`. A block of rows stays in the
 * second-level cache while the columns pass it. */
TARGET static void NAME(subtract_tiles)(
    double *front, int ld, int first, int end, const double *tiles, const double *weight, int depth) {
    double packed[TILE_COLUMNS * MOST_DEPTH];
    for (int top = first / TILE_ROWS * TILE_ROWS; top < ld; top += BLOCK_ROWS) {
        int bottom = top + BLOCK_ROWS < ld ? top + BLOCK_ROWS : ld;
        for (int j = first & -TILE_COLUMNS; j < end && j < bottom; j += TILE_COLUMNS) {
            int diagonal = j / TILE_ROWS * TILE_ROWS, i = diagonal > top ? diagonal : top;
            const double *own = tiles + (int64_t)diagonal * depth + j - diagonal;
            double *target = front + (int64_t)j * ld;
            for (int k = 0; k < depth; k++) QUAD(packed + TILE_COLUMNS * k) = QUAD(own + k * TILE_ROWS) * weight[k];
            for (; i + TILE_ROWS <= bottom; i += TILE_ROWS) {
                for (int c = TILE_COLUMNS; c < 2 * TILE_COLUMNS; c++)
                    for (int v = 0; v < TILE_ROWS; v += 8) __builtin_prefetch(target + (int64_t)c * ld + i + v, 1);
                NAME(tile)(target + i, ld, tiles + (int64_t)i * depth, TILE_ROWS, packed, depth, TILE_VECTORS);
            }
            NAME(short_tile)(target + i, ld, tiles + (int64_t)i * depth, TILE_ROWS, packed, depth, bottom - i);
        }
    }
}

/* The solves take four columns at a time and run past `size` to the end of a vector. So `work` has four spare
 * numbers, which `backward` needs to be zero, and the panel is followed by finite numbers. */
TARGET static void NAME(forward)(const double *panel, int pivots, int size, double *work) {
    int k = 0;
    for (; k + 4 <= pivots; k += 4) {
        int length = size - k - 1;
        const double *a = panel, *b = a + length, *c = b + length - 1, *d = c + length - 2;
        double p = work[k], q = work[k + 1] - a[0] * p, r = work[k + 2] - a[1] * p - b[0] * q;
        double s = work[k + 3] - a[2] * p - b[1] * q - c[0] * r, *rest = work + k + 4;
        work[k + 1] = q, work[k + 2] = r, work[k + 3] = s;
        for (int i = 0; i < length - 3; i += 4) {
            __builtin_prefetch(panel + 4 * i + PAGE), __builtin_prefetch(panel + 4 * i + PAGE + 8);
            QUAD(rest + i) -= QUAD(a + 3 + i) * p + QUAD(b + 2 + i) * q + QUAD(c + 1 + i) * r + QUAD(d + i) * s;
        }
        panel = d + length - 3;
    }
    for (; k < pivots; panel += size - ++k) {
        double p = work[k];
        for (int i = k + 1; i < pivots; i++) work[i] -= panel[i - k - 1] * p;
        for (int i = pivots; i < size; i += 4) QUAD(work + i) -= QUAD(panel + i - k - 1) * p;
    }
}

#define TOTAL(sum) ((sum[0] + sum[1]) + (sum[2] + sum[3]))

TARGET static void NAME(backward)(const double *panel, int pivots, int size, double *work) {
    int k = pivots;
    panel += (int64_t)pivots * size - (int64_t)pivots * (pivots + 1) / 2;
    while (k % 4) {
        panel -= size - k--;
        quad sum = {0};
        for (int i = pivots; i < size; i += 4) sum += QUAD(panel + i - k - 1) * QUAD(work + i);
        work[k] -= TOTAL(sum);
        for (int i = k + 1; i < pivots; i++) work[k] -= panel[i - k - 1] * work[i];
    }
    for (k -= 4; k >= 0; k -= 4) {
        int length = size - k - 1;
        const double *d = panel - (length - 3), *c = d - (length - 2), *b = c - (length - 1), *a = b - length;
        quad p = {0}, q = {0}, r = {0}, s = {0};
        for (int i = 0; i < length - 3; i += 4) {
            __builtin_prefetch(panel - 4 * i - PAGE), __builtin_prefetch(panel - 4 * i - PAGE - 8);
            quad known = QUAD(work + k + 4 + i);
            p += QUAD(a + 3 + i) * known, q += QUAD(b + 2 + i) * known;
            r += QUAD(c + 1 + i) * known, s += QUAD(d + i) * known;
        }
        double fourth = work[k + 3] - TOTAL(s), third = work[k + 2] - TOTAL(r) - c[0] * fourth;
        double second = work[k + 1] - TOTAL(q) - b[1] * fourth - b[0] * third;
        QUAD(work + k) = (quad){work[k] - TOTAL(p) - a[2] * fourth - a[1] * third - a[0] * second, second, third, fourth};
        panel = a;
    }
}

static const DenseKernels NAME(kernels) = {
    NAME(subtract_product), NAME(eliminate), NAME(solve_rows), NAME(pack_rows), NAME(subtract_tiles),
    NAME(clear), NAME(extend_add), NAME(forward), NAME(backward)};

#undef TOTAL
#undef TILE_ROWS
#undef QUAD
#undef AT
#undef VECTOR
#undef TARGET
#undef TILE_VECTORS
#undef LANES
#undef NAME
