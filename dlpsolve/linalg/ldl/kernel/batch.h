/* Numeric kernels for batches: subtrees of one motif, eliminated side by side, one in each vector lane.
 *
 * A motif numbers its unknowns: eliminated columns, then pivots, then the boundary, which lies above the subtree.
 * Its program is the only index list that a batch reads; every number is stored with the lanes interleaved.
 */
#include <stdint.h>
#include <string.h>

/* The program holds, one after another:
 *   (column, row) for each of the `entries` of A, (row, kept column) for each of the `edges`,
 *   (pivot, row) for each of the `below` entries of L,
 *   the length of each eliminated column and of each column of L,
 *   and where each edge, and each product of two entries of one column, lands in the frontal matrix.
 * The frontal matrix is each pivot's diagonal entry and column of L, then the boundary's lower triangle by columns. */
typedef struct { int64_t columns, pivots, boundary, entries, edges, below, program; } Motif;

/* Offsets: `column` and `row` into a vector; `value` into the entries of A and the edges; `factor` into the batches'
 * factor, where theta, L and 1 / D follow each other; `schur` into the workspace; `lane` into the lanes' tables.
 * The last `common` nodes of the boundary, a border as a rule, are the same in every lane, and are handed up once. */
typedef struct { int64_t motif, width, column, row, value, factor, schur, lane, common; } Batch;

typedef struct {
    const Motif *motif;
    const Batch *batch;
    const uint16_t *program;
    const double *value;
    double *factor, *schur;
    const int *lane_boundary; /* by lane: where its subtree's boundary starts in `slot` */
    const int *slot;
} Batches;

typedef struct { double shift, floor, repair; } PivotRule;

/* `local` is aligned scratch; `work`, `given` and `sums` are by slot. */
typedef struct {
    int (*factor)(const Batches *, const Batch *, const double *diagonal, PivotRule, double *work, double *local);
    void (*forward)(const Batches *, const Batch *, double *vector, double *work, double *local);
    void (*backward)(const Batches *, const Batch *, double *vector, const double *work, double *local);
    void (*multiply)(const Batches *, const Batch *, const double *source, double *target, const double *given,
                     double *sums, double *local);
} BatchKernels;

enum { PREFETCH_AHEAD = 256 }; /* numbers; the hardware's own prefetching stops at each page */

#define NAME(name) name##_1
#define LANES 1
#define TARGET
#include "batch_body.h"

#define NAME(name) name##_2
#define LANES 2
#define TARGET
#include "batch_body.h"

#if defined(__x86_64__)
#define NAME(name) name##_4
#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#include "batch_body.h"

#define NAME(name) name##_8
#define LANES 8
#define TARGET __attribute__((target("avx512f,avx512vl,avx2,fma")))
#include "batch_body.h"
#endif

static inline int widest_batch(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl")) return 8;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return 4;
#endif
    return 2;
}

static inline const BatchKernels *batch_kernels(int64_t width) {
#if defined(__x86_64__)
    if (width >= 4) return width == 8 ? &batch_8 : &batch_4;
#endif
    return width == 2 ? &batch_2 : &batch_1;
}

/* Adds one lane's Schur complement to the front that owns its subtree; the first lane brings the common part of all.
 * `place` is by slot. */
static inline void add_lane(
    const Batches *all, const Batch *batch, int lane, const int *place, double *front, int64_t ld) {
    int64_t count = all->motif[batch->motif].boundary, own = count - batch->common;
    int64_t at[count + 1], column[count + 1];
    const int *slot = all->slot + all->lane_boundary[batch->lane + lane];
    const double *schur = all->schur + batch->schur + lane * (own * count - own * (own - 1) / 2);
    int is_ascending = 1;
    for (int i = 0; i < count; i++) at[i] = place[slot[i]], column[i] = at[i] * ld;
    for (int i = 1; i < count; i++) is_ascending &= at[i - 1] < at[i];
    for (int j = 0; j < (lane ? own : count); j++) {
        if (j == own) schur += (batch->width - 1) * (own * count - own * (own - 1) / 2);
        if (is_ascending) {
            double *target = front + column[j];
            for (int i = j; i < count; i++) target[at[i]] += *schur++;
            continue;
        }
        for (int i = j; i < count; i++) {
            int64_t lower = column[j] + at[i], upper = column[i] + at[j];
            front[lower < upper ? lower : upper] += *schur++;
        }
    }
}
