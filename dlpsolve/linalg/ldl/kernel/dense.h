/* Dense kernels for fronts, compiled once for each instruction set.
 *
 * A front is a column-major lower triangle whose columns are 64-byte aligned and padded with zeros to `ld`, a
 * multiple of 8. Entries above the diagonal hold junk, and three columns past the last may be overwritten.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>
#if defined(__x86_64__)
#include <immintrin.h>
#endif

enum {
    TILE_COLUMNS = 4, /* a tile of sums, this wide and a few vectors high, fills the registers */
    MOST_DEPTH = 128, /* pivots at a time; a tile's two factors then fit the first-level cache */
    STRIP = 96,       /* rows or columns in one task: a multiple of every tile's height */
    BLOCK_ROWS = 192, /* likewise; so many rows of a panel fit the second-level cache */
    PAGE = 512,       /* numbers; the hardware's own prefetching stops at its end */
};

typedef struct {
    const double *magnitude; /* of the terms summed into each diagonal entry, with the sign that its pivot needs */
    double *pivot;
    double floor;            /* a pivot below this share of its magnitude is rounding noise ... */
    double repair;           /* ... and is replaced by this share of it */
    int repaired;
} Pivots;

typedef struct {
    void (*subtract_product)(double *front, int ld, int rows, int first, int end, const double *panel,
                             const double *weight, int depth);
    void (*eliminate)(double *front, int ld, int rows, int first, int end, int last_column, Pivots *pivots);
    void (*solve_rows)(double *front, int ld, int first, int end, int top, int bottom, const double *packed,
                       const double *pivot);
    void (*pack_rows)(const double *front, int ld, int first, int end, int top, int bottom, double *tiles);
    void (*subtract_tiles)(double *front, int ld, int first, int end, const double *tiles, const double *weight,
                           int depth);
    void (*clear)(double *front, int ld, int first, int end);
    void (*extend_add)(double *parent, int parent_ld, const double *child, int ld, const int *place, int count,
                       int first, int end, int fresh);
    void (*forward)(const double *panel, int pivots, int size, double *work);
    void (*backward)(const double *panel, int pivots, int size, double *work);
} DenseKernels;

static inline double accept_pivot(Pivots *pivots, int k, double value) {
    double magnitude = pivots->magnitude[k];
    if (!(value / magnitude > pivots->floor)) {
        value = pivots->repair * magnitude;
        pivots->repaired++;
    }
    return pivots->pivot[k] = value;
}

typedef double quad __attribute__((vector_size(32), aligned(8), may_alias));

#define NAME(name) name##_baseline
#define LANES 2
#if defined(__aarch64__)
#define TILE_VECTORS 4
#else
#define TILE_VECTORS 2
#endif
#define TARGET
#include "dense_body.h"

#if defined(__x86_64__)
#define NAME(name) name##_avx2
#define LANES 4
#define TILE_VECTORS 3
#define TARGET __attribute__((target("avx2,fma")))
#include "dense_body.h"

#define NAME(name) name##_avx512
#define LANES 8
#define TILE_VECTORS 4
#define TARGET __attribute__((target("avx512f,avx512vl,avx2,fma")))
#include "dense_body.h"
#endif

/* The widest kernels, of at most `lanes` numbers a vector, that this processor runs. */
static const DenseKernels *dense_kernels(int lanes) {
#if defined(__x86_64__)
    if (lanes >= 8 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl")) return &kernels_avx512;
    if (lanes >= 4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return &kernels_avx2;
#endif
    return &kernels_baseline;
}
