/* The vector passes of one interior-point iteration, each on a chunk that stays in cache. newton.py has the equations.
 *
 * A primal array is [x | y | row slacks s | side slacks w], so that its head is a vector of the linear system. A dual
 * array holds each slack's multiplier z at the same index. A variable with no bound has a multiplier of exactly 0.
 *
 * The passes wait on memory, so dz is never stored. With f = -dv / v and g = -dz / z, the equation z dv + v dz = t
 * reads f + g = -tau for tau = t / (v z). Whatever tau is, the direction is exact for it, so it is kept as a float.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

/* No fused multiply-add: a variable that several ranks hold must round alike in a loop's body and in its tail. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define PASS __attribute__((target_clones("avx2", "default"))) static void
#else
#define PASS static void
#endif
#define INLINE static inline __attribute__((always_inline))
#define LARGER(a, b) ((a) > (b) ? (a) : (b))
#define SMALLER(a, b) ((a) < (b) ? (a) : (b))

enum { NONNEGATIVE, FREE, FIXED };
enum { PREDICTOR, CORRECTOR, CENTRALITY, RELIEF, AS_BEFORE }; /* what tau is to be */

static const double SLACK_ROUNDING = 1e-15; /* a few units in the last place */
static const double RIGID = 1e100;          /* the weight of a fixed column, which is to stay finite in products */
static const double HUGE_RATIO = 1e30;      /* fits a float, and its eighth power a double */

/* What a pass finds in a chunk: sums, and then maxima. iterate.py and newton.py say what each is. */
typedef struct {
    double complementarity, cost, bound, primal_effect, dual_effect;
    double primal, dual, largest_value, largest_dual;
} ResidualTotals;
typedef struct {
    double z_dv, v_dz, dv_dz, f_powers, g_powers, motion, error_effect;
    double largest_f, largest_g, longest, error;
} RatioTotals;
enum { RESIDUAL_SUMS = 5, RESIDUAL_TOTALS = 9, RATIO_SUMS = 7, RATIO_TOTALS = 11 };
typedef union { ResidualTotals residuals; RatioTotals ratios; double field[RATIO_TOTALS]; } Totals;

typedef struct {
    int columns, rows;
    const int *chunk_start, *chunk_sides; /* a chunk is all columns or all rows, with their sides */
    const int8_t *kind;                   /* by variable */
    const int *side_index;                /* of the side's variable in a primal array */
    const double *side_sign, *side_bound, *b, *c;
    double *value, *dual;                 /* the iterate */
    double *residual;                     /* laid out as a primal array: r_d, r_p, r_d and r_w */
    double *diagonal, *row_theta;
    double *step, *product;               /* the direction, and K less its diagonal times its head */
    float *tau;
    const double *old_step;               /* the direction that a corrector builds on; may be `step` itself */
    const float *old_tau;
    Totals *totals;                       /* by chunk */
    int target;
    double sigma_mu, alpha_primal, alpha_dual, beta_low, beta_high, relief;
    double rho, delta, free_mu, kappa, most_fall, second_order_cap;
    double primal_floor, dual_floor, least_product;
} Passes;

typedef struct { int64_t first, end, slack, first_side, end_side, sides; } Chunk;

/* `slack` turns a variable's number into its index, and `sides` does so for a side. */
INLINE Chunk chunk_of(const Passes *p, int number) {
    int first = p->chunk_start[number];
    return (Chunk){first, p->chunk_start[number + 1], first < p->columns ? 0 : p->rows,
                   p->chunk_sides[number], p->chunk_sides[number + 1], p->columns + 2 * (int64_t)p->rows};
}

/* `residual` comes in with (A'y - Qx, Ax) at its head. */
PASS residuals(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    const double *restrict v = p->value + k.slack, *restrict z = p->dual + k.slack;
    double *restrict r = p->residual + k.slack;
    double complementarity = 0, cost = 0, bound = 0, primal_effect = 0, dual_effect = 0;
    double primal = 0, dual = 0, largest_value = 0, largest_dual = 0;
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
        left = p->residual[k.sides + s] = fabs(left) > SLACK_ROUNDING * w ? left : 0;
        complementarity += w * multiplier, bound -= p->side_bound[s] * multiplier;
        primal = LARGER(primal, fabs(left)), primal_effect += fabs(left * multiplier);
    }
    const int8_t *restrict kind = p->kind;
    for (int64_t j = k.first; j < k.end; j++) r[j] = kind[j] == FIXED ? 0 : r[j];
#pragma omp simd reduction(+ : complementarity, dual_effect) reduction(max : dual, largest_value)
    for (int64_t j = k.first; j < k.end; j++) {
        double left = r[j];
        complementarity += v[j] * z[j], dual_effect += fabs(v[j] * left);
        dual = LARGER(dual, fabs(left)), largest_value = LARGER(largest_value, fabs(v[j]));
    }
    p->totals[number].residuals = (ResidualTotals){complementarity, cost, bound, primal_effect, dual_effect,
                                                   primal, dual, largest_value, largest_dual};
}

/* d = z / v + rho. A free variable gets the weight of a bounded one that lies well inside. */
PASS form_diagonal(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    const double *restrict v = p->value + k.slack, *restrict z = p->dual + k.slack;
    const int8_t *restrict kind = p->kind;
    double *restrict d = p->diagonal, rho = p->rho, free_mu = p->free_mu, delta = p->delta;
#pragma omp simd
    for (int64_t j = k.first; j < k.end; j++) {
        d[j] = (z[j] > 0 ? z[j] : free_mu) / (z[j] > 0 ? v[j] : 1 + v[j] * v[j]) + rho;
    }
    for (int64_t s = k.first_side; s < k.end_side; s++)
        d[p->side_index[s] - k.slack] += p->dual[k.sides + s] / p->value[k.sides + s];
    for (int64_t j = k.first; j < k.end; j++) d[j] = kind[j] == FIXED ? (k.slack ? INFINITY : RIGID) : d[j];
    if (!k.slack) return;
    const double *restrict y = p->value;
    double *restrict theta = p->row_theta - p->columns;
#pragma omp simd
    for (int64_t j = k.first; j < k.end; j++) theta[j] = 1 / d[j], d[j] = theta[j] + delta / (1 + fabs(y[j]));
}

/* Sets tau, and leaves r - z tau in the step. */
INLINE void aim_pairs(const Passes *p, int64_t first, int64_t end, const int are_sides) {
    const double *restrict v = p->value, *restrict z = p->dual, *restrict r = p->residual, *dv = p->old_step;
    const double sigma_mu = p->sigma_mu, alpha_primal = p->alpha_primal, alpha_dual = p->alpha_dual;
    const double low = p->beta_low * sigma_mu, high = p->beta_high * sigma_mu;
    const double pull_in = p->target == PREDICTOR ? 0 : p->kappa * sigma_mu;
    const double most_fall = p->most_fall, cap = p->second_order_cap, relief = p->relief;
    const float *old_tau = p->old_tau;
    float *tau = p->tau;
    double *h = p->step;
    /* A side's equation is solved for its multiplier, so its residual comes weighted with z / w. */
#define RHS(t) (are_sides ? z[j] * (r[j] / v[j] - (t)) : r[j] - z[j] * (t) + (z[j] > 0 ? pull_in : 0))
    if (p->target == PREDICTOR) {
#pragma omp simd
        for (int64_t j = first; j < end; j++) h[j] = RHS(-1.0);
    } else if (p->target == CORRECTOR) {
#pragma omp simd
        for (int64_t j = first; j < end; j++) {
            double inverse = z[j] > 0 ? 1 / (v[j] * z[j]) : 0, f = -dv[j] * z[j] * inverse;
            double fall = LARGER(f, 1 - f), second_order = (fall - 1) * SMALLER(fall, most_fall);
            float wanted = (float)SMALLER(sigma_mu * inverse - 1 + SMALLER(second_order, cap), HUGE_RATIO);
            tau[j] = wanted, h[j] = RHS(wanted);
        }
    } else if (p->target == CENTRALITY) {
#pragma omp simd
        for (int64_t j = first; j < end; j++) {
            double inverse = z[j] > 0 ? 1 / (v[j] * z[j]) : 0, f = -dv[j] * z[j] * inverse;
            double product = v[j] * z[j] * (1 - alpha_primal * f) * (1 + alpha_dual * (old_tau[j] + f));
            double pull = LARGER(low - product, 0) - SMALLER(LARGER(product - high, 0), high);
            float wanted = (float)SMALLER(old_tau[j] + pull * inverse, HUGE_RATIO);
            tau[j] = wanted, h[j] = RHS(wanted);
        }
    } else if (p->target == RELIEF) {
#pragma omp simd
        for (int64_t j = first; j < end; j++) {
            double is_pair = z[j] > 0 ? 1 : 0, f = -dv[j] * is_pair / (v[j] * is_pair + (1 - is_pair));
            double overshoot = LARGER(LARGER(f, -old_tau[j] - f) - 1, 0) * is_pair;
            float wanted = (float)SMALLER(old_tau[j] + relief * overshoot, HUGE_RATIO);
            tau[j] = wanted, h[j] = RHS(wanted);
        }
    } else {
#pragma omp simd
        for (int64_t j = first; j < end; j++) h[j] = RHS(tau[j]);
    }
#undef RHS
}

/* Leaves the linear system's right-hand side at the head of the step. */
PASS form_rhs(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    aim_pairs(p, k.first + k.slack, k.end + k.slack, 0);
    aim_pairs(p, k.sides + k.first_side, k.sides + k.end_side, 1);
    double *restrict h = p->step;
    for (int64_t s = k.first_side; s < k.end_side; s++) h[p->side_index[s]] -= p->side_sign[s] * h[k.sides + s];
    if (!k.slack) return;
    const double *restrict theta = p->row_theta - p->columns, *restrict r = p->residual;
#pragma omp simd
    for (int64_t j = k.first; j < k.end; j++) h[j] = r[j] - theta[j] * h[j + k.slack];
}

/* The predictor's right-hand side while the chunk is still in cache. */
PASS form_predictor(void *context, int number) {
    form_diagonal(context, number);
    form_rhs(context, number);
}

INLINE double eighth_power(double fall) {
    fall = SMALLER(LARGER(fall, 0), HUGE_RATIO);
    fall *= fall, fall *= fall;
    return fall * fall;
}

INLINE void test_ratios(const Passes *p, int64_t first, int64_t end, RatioTotals *totals, const int is_predictor) {
    const double *restrict v = p->value, *restrict z = p->dual, *restrict dv = p->step;
    const float *restrict tau = p->tau;
    double by_primal = 0, by_dual = 0, by_both = 0, primal_power = 0, dual_power = 0, motion = 0;
    double primal = totals->largest_f, dual = totals->largest_g, longest = totals->longest;
#pragma omp simd reduction(+ : by_primal, by_dual, by_both, primal_power, dual_power, motion) \
    reduction(max : primal, dual, longest)
    for (int64_t j = first; j < end; j++) {
        /* A mask that multiplies, since a load under a condition would keep the loop from being vectorised. */
        double is_pair = z[j] > 0 ? 1 : 0, value = v[j] * is_pair + (1 - is_pair), f = -dv[j] * is_pair / value;
        double g = (is_predictor ? 1 : -tau[j]) * is_pair - f, product = value * z[j];
        by_primal -= product * f, by_dual -= product * g, by_both += product * f * g;
        primal = LARGER(primal, f), dual = LARGER(dual, g);
        if (is_predictor) continue;
        motion += fabs(v[j] * dv[j]), longest = LARGER(longest, fabs(dv[j]));
        primal_power += eighth_power(f), dual_power += eighth_power(g);
    }
    totals->z_dv += by_primal, totals->v_dz += by_dual, totals->dv_dz += by_both, totals->motion += motion;
    totals->f_powers += primal_power, totals->g_powers += dual_power;
    totals->largest_f = primal, totals->largest_g = dual, totals->longest = longest;
}

/* Makes ds and dw from the system's solution, and does the ratio tests. With a `product`, also measures the error
 * e = r_p - (A dx - ds + delta dy) that the solve left in the rows. */
PASS recover_direction(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    double *restrict step = p->step, error = 0, error_effect = 0;
    if (k.slack) {
        const double *restrict theta = p->row_theta - p->columns;
#pragma omp simd
        for (int64_t j = k.first; j < k.end; j++) step[j + k.slack] = -theta[j] * (step[j + k.slack] + step[j]);
    }
    if (k.slack && p->product) {
        const double *restrict y = p->value, *restrict r = p->residual, *restrict product = p->product, delta = p->delta;
#pragma omp simd reduction(+ : error_effect) reduction(max : error)
        for (int64_t j = k.first; j < k.end; j++) {
            double e = r[j] - product[j] + step[j + k.slack] - delta * step[j] / (1 + fabs(y[j]));
            error = LARGER(error, fabs(e)), error_effect += fabs(e * y[j]);
        }
    }
    for (int64_t s = k.first_side; s < k.end_side; s++)
        step[k.sides + s] = p->residual[k.sides + s] - p->side_sign[s] * step[p->side_index[s]];
    RatioTotals totals = {.error_effect = error_effect, .error = error};
    if (p->target == PREDICTOR) {
        test_ratios(p, k.first + k.slack, k.end + k.slack, &totals, 1);
        test_ratios(p, k.sides + k.first_side, k.sides + k.end_side, &totals, 1);
    } else {
        test_ratios(p, k.first + k.slack, k.end + k.slack, &totals, 0);
        test_ratios(p, k.sides + k.first_side, k.sides + k.end_side, &totals, 0);
    }
    p->totals[number].ratios = totals;
}

INLINE void move_pairs(const Passes *p, int64_t first, int64_t end) {
    double *restrict v = p->value, *restrict z = p->dual;
    const double *restrict dv = p->step, alpha_primal = p->alpha_primal, alpha_dual = p->alpha_dual;
    const double primal_floor = p->primal_floor, dual_floor = p->dual_floor, least_product = p->least_product;
    const float *restrict tau = p->tau;
#pragma omp simd
    for (int64_t j = first; j < end; j++) {
        double value = v[j] + alpha_primal * dv[j];
        double dual = z[j] + alpha_dual * z[j] * (tau[j] - dv[j] / (z[j] > 0 ? v[j] : 1));
        double new_v = LARGER(value, primal_floor * v[j]), new_z = LARGER(dual, dual_floor * z[j]);
        double partner = least_product / (z[j] > 0 ? (value < 0 ? new_v : new_z) : 1);
        new_v = (dual < 0) & (value > 0) ? LARGER(new_v, partner) : new_v;
        new_z = (value < 0) & (dual > 0) ? LARGER(new_z, partner) : new_z;
        v[j] = z[j] > 0 ? new_v : value;
        z[j] = z[j] > 0 ? new_z : 0;
    }
}

/* A value or multiplier that the step would take too near its bound keeps a share of what it had. If it would have
 * crossed the bound, its partner is about to grow, and is lifted so that their product is not too small. */
PASS take_step(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    move_pairs(p, k.first + k.slack, k.end + k.slack);
    move_pairs(p, k.sides + k.first_side, k.sides + k.end_side);
    if (!k.slack) return;
    double *restrict y = p->value, alpha_dual = p->alpha_dual;
    const double *restrict dy = p->step;
    for (int64_t j = k.first; j < k.end; j++) y[j] += alpha_dual * dy[j];
}

/* (x, y) goes to `product`. */
PASS copy_point(void *context, int number) {
    const Passes *p = context;
    Chunk k = chunk_of(p, number);
    memcpy(p->product + k.first, p->value + k.first, (k.end - k.first) * sizeof(double));
}
