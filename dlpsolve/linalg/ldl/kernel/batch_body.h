/* The body of batch.h, for batches of LANES subtrees. */

#if LANES == 1
typedef double NAME(lanes);
#else
typedef double NAME(lanes) __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
#endif
#define VECTOR NAME(lanes)
#define LANE(vector, lane) (((double *)&(vector))[lane])
#define PREFETCH(pointer) do { if (LANES > 2) __builtin_prefetch((const double *)(pointer) + PREFETCH_AHEAD); } while (0)

TARGET static inline double NAME(total)(const VECTOR *vector) {
#if LANES == 1
    return *vector;
#elif LANES == 2
    return (*vector)[0] + (*vector)[1];
#elif LANES == 4
    return ((*vector)[0] + (*vector)[2]) + ((*vector)[1] + (*vector)[3]);
#else
    lanes_4 half = *(const lanes_4 *)vector + ((const lanes_4 *)vector)[1];
    return (half[0] + half[2]) + (half[1] + half[3]);
#endif
}

TARGET static inline void NAME(scatter)(const Batches *all, const Batch *batch, VECTOR *from, int count, double *to) {
    const int *slot = NULL, own = count - batch->common;
    for (int lane = 0; lane < LANES; lane++) {
        slot = all->slot + all->lane_boundary[batch->lane + lane];
        for (int i = 0; i < own; i++) to[slot[i]] += LANE(from[i], lane);
    }
    for (int i = own; i < count; i++) to[slot[i]] += NAME(total)(from + i);
}

TARGET static inline void NAME(gather)(
    const Batches *all, const Batch *batch, const double *from, int count, VECTOR *to) {
    const int *slot = NULL, own = count - batch->common;
    for (int lane = 0; lane < LANES; lane++) {
        slot = all->slot + all->lane_boundary[batch->lane + lane];
        for (int i = 0; i < own; i++) LANE(to[i], lane) = from[slot[i]];
    }
    for (int i = own; i < count; i++) to[i] = from[slot[i]] - (VECTOR){0};
}

/* Each lane's own columns of the Schur complement, one lane after another, then the sum of their common part. */
TARGET static inline void NAME(hand_up)(const Batches *all, const Batch *batch, VECTOR *schur, int64_t triangle) {
    int64_t own = triangle - batch->common * (batch->common + 1) / 2;
    double *to = all->schur + batch->schur;
    for (int k = 0; k < own; k++)
        for (int lane = 0; lane < LANES; lane++) to[lane * own + k] = LANE(schur[k], lane);
    for (int k = own; k < triangle; k++) to[(LANES - 1) * own + k] = NAME(total)(schur + k);
}

/* Assembles sum(theta a a'), eliminates the pivots and leaves the Schur complement. The magnitudes of the boundary's
 * diagonal terms go to `work`. Returns the number of repaired pivots. */
TARGET static int NAME(factor_batch)(
    const Batches *all, const Batch *batch, const double *diagonal, PivotRule rule, double *work, double *local) {
    const Motif m = all->motif[batch->motif];
    const uint16_t *length = all->program + m.program + 2 * (m.entries + m.edges + m.below);
    const uint16_t *target = length + m.columns + m.pivots;
    const VECTOR *a = (const VECTOR *)(all->value + batch->value), zero = {0};
    const VECTOR *d_x = (const VECTOR *)(diagonal + batch->column), *d_y = (const VECTOR *)(diagonal + batch->row);
    VECTOR *theta = (VECTOR *)(all->factor + batch->factor), *l = theta + m.columns, *inverse = l + m.below;
    VECTOR *magnitude = (VECTOR *)local, *front = magnitude + m.pivots + m.boundary, *column = front;
    int64_t triangle = m.boundary * (m.boundary + 1) / 2;
    int repaired = 0;

    for (int k = 0; k < m.pivots + m.below + triangle; k++) front[k] = zero;
    for (int k = 0; k < m.edges; k++) front[*target++] = a[m.entries + k];
    for (int j = 0; j < m.columns; j++) {
        int count = *length++;
        VECTOR weight = theta[j] = 1 / d_x[j];
        for (int i = 0; i < count; i++) {
            VECTOR scaled = weight * a[i];
            PREFETCH(a + i);
            for (int k = i; k < count; k++) front[*target++] += scaled * a[k];
        }
        a += count;
    }
    for (int j = 0; j < m.pivots; column += 1 + length[j++]) magnitude[j] = *column + d_y[j];
    for (int j = 0; j < m.boundary; column += m.boundary - j++) magnitude[m.pivots + j] = *column;
    NAME(scatter)(all, batch, magnitude + m.pivots, m.boundary, work);

    column = front;
    for (int j = 0; j < m.pivots; j++) {
        int count = *length++;
        *column += d_y[j] + rule.shift * magnitude[j];
        for (int lane = 0; lane < LANES; lane++)
            if (__builtin_expect(!(LANE(*column, lane) > rule.floor * LANE(magnitude[j], lane)), 0))
                LANE(*column, lane) = rule.repair * LANE(magnitude[j], lane), repaired++;
        VECTOR scale = inverse[j] = 1 / *column++;
        for (int i = 0; i < count; i++) {
            VECTOR multiplier = *l++ = column[i] * scale;
            PREFETCH(l);
            for (int k = i; k < count; k++) front[*target++] -= multiplier * column[k];
        }
        column += count;
    }
    NAME(hand_up)(all, batch, column, triangle);
    return repaired;
}

TARGET static void NAME(forward_batch)(const Batches *all, const Batch *batch, double *vector, double *work, double *local) {
    const Motif m = all->motif[batch->motif];
    const uint16_t *pair = all->program + m.program;
    const VECTOR *a = (const VECTOR *)(all->value + batch->value), zero = {0};
    const VECTOR *theta = (const VECTOR *)(all->factor + batch->factor), *l = theta + m.columns, *inverse = l + m.below;
    VECTOR *x = (VECTOR *)(vector + batch->column), *y = (VECTOR *)(vector + batch->row), *s = (VECTOR *)local;
    for (int j = 0; j < m.columns; j++) { PREFETCH(theta + j); s[j] = theta[j] * x[j]; }
    for (int j = 0; j < m.pivots; j++) s[m.columns + j] = y[j];
    for (int j = 0; j < m.boundary; j++) s[m.columns + m.pivots + j] = zero;
    for (int k = 0; k < m.entries; k++, pair += 2) { PREFETCH(a + k); s[pair[1]] += a[k] * s[pair[0]]; }
    pair += 2 * m.edges;
    for (int k = 0; k < m.below; k++, pair += 2) { PREFETCH(l + k); s[pair[1]] -= l[k] * s[pair[0]]; }
    for (int j = 0; j < m.pivots; j++) { PREFETCH(inverse + j); y[j] = s[m.columns + j] * inverse[j]; }
    NAME(scatter)(all, batch, s + m.columns + m.pivots, m.boundary, work);
}

/* Batches run last to first, so L streams downwards. */
TARGET static void NAME(backward_batch)(
    const Batches *all, const Batch *batch, double *vector, const double *work, double *local) {
    const Motif m = all->motif[batch->motif];
    const uint16_t *entry = all->program + m.program, *below = entry + 2 * (m.entries + m.edges);
    const VECTOR *a = (const VECTOR *)(all->value + batch->value), zero = {0};
    const VECTOR *theta = (const VECTOR *)(all->factor + batch->factor), *l = theta + m.columns;
    VECTOR *x = (VECTOR *)(vector + batch->column), *y = (VECTOR *)(vector + batch->row), *s = (VECTOR *)local;
    const int64_t behind = 2 * PREFETCH_AHEAD / LANES;
    NAME(gather)(all, batch, work, m.boundary, s + m.columns + m.pivots);
    for (int j = m.pivots; j--;) { PREFETCH(y + j - behind); s[m.columns + j] = y[j]; }
    for (int j = 0; j < m.columns; j++) s[j] = zero;
    for (int k = m.below; k--;) { PREFETCH(l + k - behind); s[below[2 * k]] -= l[k] * s[below[2 * k + 1]]; }
    for (int k = m.entries; k--;) { PREFETCH(a + k - behind); s[entry[2 * k]] += a[k] * s[entry[2 * k + 1]]; }
    for (int j = m.pivots; j--;) y[j] = s[m.columns + j];
    for (int j = m.columns; j--;) { PREFETCH(theta + j - behind); x[j] = theta[j] * (s[j] - x[j]); }
}

/* (A'y, Ax) for the subtree's entries. */
TARGET static void NAME(multiply_batch)(const Batches *all, const Batch *batch, const double *source, double *target,
                                  const double *given, double *sums, double *local) {
    const Motif m = all->motif[batch->motif];
    const uint16_t *pair = all->program + m.program;
    const VECTOR *a = (const VECTOR *)(all->value + batch->value), zero = {0};
    const VECTOR *x = (const VECTOR *)(source + batch->column), *y = (const VECTOR *)(source + batch->row);
    int64_t own = m.columns + m.pivots;
    VECTOR *s = (VECTOR *)local, *sum = s + own + m.boundary;
    for (int j = 0; j < m.columns; j++) s[j] = x[j];
    for (int j = 0; j < m.pivots; j++) s[m.columns + j] = y[j];
    NAME(gather)(all, batch, given, m.boundary, s + own);
    for (int j = 0; j < own + m.boundary; j++) sum[j] = zero;
    for (int k = 0; k < m.entries + m.edges; k++, pair += 2) {
        PREFETCH(a + k);
        sum[pair[0]] += a[k] * s[pair[1]], sum[pair[1]] += a[k] * s[pair[0]];
    }
    for (int j = 0; j < m.columns; j++) ((VECTOR *)(target + batch->column))[j] = sum[j];
    for (int j = 0; j < m.pivots; j++) ((VECTOR *)(target + batch->row))[j] = sum[m.columns + j];
    NAME(scatter)(all, batch, sum + own, m.boundary, sums);
}

static const BatchKernels NAME(batch) = {
    NAME(factor_batch), NAME(forward_batch), NAME(backward_batch), NAME(multiply_batch)};

#undef PREFETCH
#undef LANE
#undef VECTOR
#undef TARGET
#undef LANES
#undef NAME
