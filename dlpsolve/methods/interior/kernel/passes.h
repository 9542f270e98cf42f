/* The vector passes of one interior-point iteration, each on a chunk that stays in cache.
 *
 * A primal array is [x | y | row slacks | side slacks], so that its head is a vector of the linear system. A dual
 * array holds each slack's multiplier at the same index. A variable with no bound has a multiplier of exactly 0.
 */
#include <math.h>
#include <stdint.h>

#if defined(__x86_64__) && defined(__GLIBC__)
#define PASS __attribute__((target_clones("avx2", "default"))) static void
#else
#define PASS static void
#endif
#define INLINE static inline __attribute__((always_inline))
#define LARGER(a, b) ((a) > (b) ? (a) : (b))

enum { NONNEGATIVE, FREE, FIXED };
enum { SUMS = 5, PEAKS = 4, TOTALS = SUMS + PEAKS };

typedef struct {
    int columns, rows;
    const int *chunk_start, *chunk_sides; /* a chunk is all columns or all rows, with their sides */
    const int8_t *kind;                   /* by variable */
    const int *side_index;                /* of the side's variable in a primal array */
    const double *side_sign, *side_bound, *b, *c;
    double *value, *dual;                 /* the iterate */
    double *residual;                     /* laid out as a primal array: dual, primal, dual and side residuals */
    double *diagonal, *row_theta;
    double *step, *dual_step;             /* the direction being made */
    const double *old_step, *old_dual_step;
    double *totals;                       /* TOTALS for each chunk */
    double target, primal_length, dual_length, primal_shift, dual_shift, free_shift;
    int aim;
} Passes;

enum { PREDICT, CORRECT, CENTRE };

typedef struct { int64_t first, end, slack, first_side, end_side, sides; } Chunk;

/* `slack` turns a variable's number into its index, and `sides` does so for a side. */
INLINE Chunk chunk_of(const Passes *p, int number) {
    int first = p->chunk_start[number];
    return (Chunk){first, p->chunk_start[number + 1], first < p->columns ? 0 : p->rows,
                   p->chunk_sides[number], p->chunk_sides[number + 1], p->columns + 2 * p->rows};
}

/* `residual` comes in with (A'y - Qx, Ax) at its head.
 * Sums: complementarity, c'x, the dual objective, |y'(primal residual)|, |v'(dual residual)|.
 * Peaks: primal and dual residuals, values, duals. */
PASS measure(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    const double *restrict v = p->value + k.slack, *restrict z = p->dual + k.slack;
    double *restrict r = p->residual + k.slack;
    double products = 0, cost = 0, bound = 0, primal_effect = 0, dual_effect = 0;
    double primal = 0, dual = 0, largest = 0, largest_dual = 0;
    if (k.slack) {
        const double *restrict y = p->value, *restrict b = p->b - p->columns;
        double *restrict row = p->residual;
#pragma omp simd reduction(+ : bound, primal_effect) reduction(max : primal, largest_dual)
        for (int64_t j = k.first; j < k.end; j++) {
            row[j] = b[j] + v[j] - row[j], r[j] = y[j] - z[j];
            bound += b[j] * y[j], primal_effect += fabs(y[j] * row[j]);
            primal = LARGER(primal, fabs(row[j])), largest_dual = LARGER(largest_dual, fabs(y[j]));
        }
    } else {
        const double *restrict c = p->c;
#pragma omp simd reduction(+ : cost)
        for (int64_t j = k.first; j < k.end; j++) r[j] = c[j] - r[j] - z[j], cost += c[j] * v[j];
    }
    for (int64_t s = k.first_side; s < k.end_side; s++) {
        double w = p->value[k.sides + s], multiplier = p->dual[k.sides + s];
        double left = p->side_bound[s] - w - p->side_sign[s] * p->value[p->side_index[s]];
        p->residual[p->side_index[s]] += p->side_sign[s] * multiplier;
        /* Against a huge bound, what is left may be nothing but the rounding of the slack. */
        left = p->residual[k.sides + s] = fabs(left) > 1e-15 * w ? left : 0;
        products += w * multiplier, bound -= p->side_bound[s] * multiplier;
        primal = LARGER(primal, fabs(left)), primal_effect += fabs(left * multiplier);
    }
    const int8_t *restrict kind = p->kind;
    for (int64_t j = k.first; j < k.end; j++) r[j] = kind[j] == FIXED ? 0 : r[j];
#pragma omp simd reduction(+ : products, dual_effect) reduction(max : dual, largest)
    for (int64_t j = k.first; j < k.end; j++) {
        double left = r[j];
        products += v[j] * z[j], dual_effect += fabs(v[j] * left);
        dual = LARGER(dual, fabs(left)), largest = LARGER(largest, fabs(v[j]));
    }
    double totals[TOTALS] = {products, cost, bound, primal_effect, dual_effect, primal, dual, largest, largest_dual};
    for (int j = 0; j < TOTALS; j++) p->totals[number * TOTALS + j] = totals[j];
}

/* A free variable gets the weight of a bounded one that lies well inside, as a proximal term. */
PASS weigh(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    const double *restrict v = p->value + k.slack, *restrict z = p->dual + k.slack;
    const int8_t *restrict kind = p->kind;
    double *restrict d = p->diagonal, shift = p->primal_shift, free_shift = p->free_shift, dual_shift = p->dual_shift;
#pragma omp simd
    for (int64_t j = k.first; j < k.end; j++) {
        double weight = (z[j] > 0 ? z[j] : free_shift) / (z[j] > 0 ? v[j] : 1 + v[j] * v[j]);
        d[j] = kind[j] == FIXED ? 1e100 : weight + shift;
    }
    for (int64_t s = k.first_side; s < k.end_side; s++)
        d[p->side_index[s] - k.slack] += p->dual[k.sides + s] / p->value[k.sides + s];
    if (!k.slack) return;
    double *restrict theta = p->row_theta - p->columns;
#pragma omp simd
    for (int64_t j = k.first; j < k.end; j++) theta[j] = kind[j] == FIXED ? 0 : 1 / d[j], d[j] = theta[j] + dual_shift;
}

/* Leaves t / v in the dual step, for the complementarity equations z dv + v dz = t. */
INLINE void aim_pairs(const Passes *p, int first, int end) {
    const double *restrict v = p->value, *restrict z = p->dual;
    const double *restrict dv = p->old_step, *restrict dz = p->old_dual_step;
    double *restrict q = p->dual_step, target = p->target, primal = p->primal_length, dual = p->dual_length;
    if (p->aim == PREDICT) {
        for (int64_t j = first; j < end; j++) q[j] = -z[j];
    } else if (p->aim == CORRECT) {
#pragma omp simd
        for (int64_t j = first; j < end; j++) {
            double wanted = (target - primal * dv[j] * dual * dz[j]) / v[j] - z[j];
            q[j] = z[j] > 0 ? wanted : 0;
        }
    } else {
        double low = 0.1 * target, high = 10 * target;
#pragma omp simd
        for (int64_t j = first; j < end; j++) {
            double product = (v[j] + primal * dv[j]) * (z[j] + dual * dz[j]);
            double excess = LARGER(product - high, 0), pull = LARGER(low - product, 0) - (excess < high ? excess : high);
            double wanted = dz[j] + (z[j] * dv[j] + pull) / v[j];
            q[j] = z[j] > 0 ? wanted : 0;
        }
    }
}

/* Leaves the linear system's right-hand side at the head of the step. */
PASS aim(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    aim_pairs(p, k.first + k.slack, k.end + k.slack);
    aim_pairs(p, k.sides + k.first_side, k.sides + k.end_side);
    double *restrict h = p->step;
    const double *restrict r = p->residual, *restrict q = p->dual_step;
    for (int64_t j = k.first + k.slack; j < k.end + k.slack; j++) h[j] = r[j] - q[j];
    for (int64_t s = k.first_side, j = k.sides + s; s < k.end_side; s++, j++)
        h[p->side_index[s]] += p->side_sign[s] * (r[j] ? q[j] - p->dual[j] * r[j] / p->value[j] : q[j]);
    if (!k.slack) return;
    const double *restrict theta = p->row_theta - p->columns;
#pragma omp simd
    for (int64_t j = k.first; j < k.end; j++) h[j] = r[j] - theta[j] * h[j + k.slack];
}

/* Compilers do not vectorise these masked divisions and maxima by themselves. */
typedef double quad __attribute__((vector_size(32), aligned(8), may_alias));
typedef int64_t quad_mask __attribute__((vector_size(32)));
#define WHERE(mask, a) ((quad)((mask) & (quad_mask)(a)))
#define QUAD_LARGER(a, b) ((quad)((((a) > (b)) & (quad_mask)(a)) | (~((a) > (b)) & (quad_mask)(b))))

typedef struct { quad by_primal, by_dual, by_both, primal, dual, longest; } Changes;

INLINE void complete_quad(const double *value, const double *dual, const double *step, double *dual_step, Changes *c) {
    quad v = *(const quad *)value, z = *(const quad *)dual, dv = *(const quad *)step;
    quad scale = WHERE(z > 0, -1 / (v * z)), fall = scale * z * dv;
    quad dz = *(quad *)dual_step += z * fall, dual_fall = scale * v * dz, square = dv * dv;
    c->by_primal += z * dv, c->by_dual += v * dz, c->by_both += dv * dz;
    c->primal = QUAD_LARGER(fall, c->primal), c->dual = QUAD_LARGER(dual_fall, c->dual);
    c->longest = QUAD_LARGER(square, c->longest);
}

INLINE void complete_pairs(const Passes *p, int64_t first, int64_t end, double *totals) {
    const double *v = p->value, *z = p->dual, *dv = p->step;
    double *dz = p->dual_step, rest[4][4] = {{0}};
    Changes c = {{0}};
    int64_t j = first;
    for (; j + 4 <= end; j += 4) complete_quad(v + j, z + j, dv + j, dz + j, &c);
    for (int k = 0; k < end - j; k++)
        rest[0][k] = v[j + k], rest[1][k] = z[j + k], rest[2][k] = dv[j + k], rest[3][k] = dz[j + k];
    complete_quad(rest[0], rest[1], rest[2], rest[3], &c);
    for (int k = 0; k < end - j; k++) dz[j + k] = rest[3][k];
    for (int k = 0; k < 4; k++) {
        double *peaks = totals + SUMS;
        totals[0] += c.by_primal[k], totals[1] += c.by_dual[k], totals[2] += c.by_both[k];
        peaks[0] = LARGER(peaks[0], c.primal[k]), peaks[1] = LARGER(peaks[1], c.dual[k]);
        peaks[2] = LARGER(peaks[2], c.longest[k]);
    }
}

/* Makes the whole direction from the system's solution.
 * Sums: z'dv, v'dz, dv'dz. Peaks: the largest -dv / v, -dz / z and dv^2. */
PASS complete(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    double *restrict step = p->step, *totals = p->totals + number * TOTALS;
    if (k.slack) {
        const double *restrict theta = p->row_theta - p->columns;
#pragma omp simd
        for (int64_t j = k.first; j < k.end; j++) step[j + k.slack] = -theta[j] * (step[j + k.slack] + step[j]);
    }
    for (int64_t s = k.first_side; s < k.end_side; s++)
        step[k.sides + s] = p->residual[k.sides + s] - p->side_sign[s] * step[p->side_index[s]];
    for (int j = 0; j < TOTALS; j++) totals[j] = 0;
    complete_pairs(p, k.first + k.slack, k.end + k.slack, totals);
    complete_pairs(p, k.sides + k.first_side, k.sides + k.end_side, totals);
}

INLINE void move(double *restrict value, double *restrict step, double length, int first, int end) {
    for (int64_t j = first; j < end; j++) {
        double old = value[j];
        value[j] = old + length * step[j], step[j] = old;
    }
}

/* Leaves the old iterate in the direction's arrays, in case the step has to be taken back. */
PASS advance(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    move(p->value, p->step, p->primal_length, k.first + k.slack, k.end + k.slack);
    move(p->value, p->step, p->primal_length, k.sides + k.first_side, k.sides + k.end_side);
    move(p->dual, p->dual_step, p->dual_length, k.first + k.slack, k.end + k.slack);
    move(p->dual, p->dual_step, p->dual_length, k.sides + k.first_side, k.sides + k.end_side);
    if (k.slack) move(p->value, p->step, p->dual_length, k.first, k.end);
}
