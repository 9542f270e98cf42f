/* Loops over short dense vectors, where a call of BLAS would cost more than the arithmetic. */

#if defined(__x86_64__) && defined(__GLIBC__)
#define FOR_EACH_CPU __attribute__((target_clones("avx2", "default")))
#else
#define FOR_EACH_CPU
#endif

FOR_EACH_CPU static void dense_subtract(double *restrict x, const double *restrict v, double multiple, long count) {
    for (long i = 0; i < count; i++) x[i] -= multiple * v[i];
}

/* The order of the sum is fixed, so that every processor gives the same result and so the same pivots. */
FOR_EACH_CPU static double dense_dot(const double *restrict x, const double *restrict v, long count) {
    double sums[8] = {0}, total = 0;
    long i = 0;
    for (; i + 8 <= count; i += 8)
        for (int lane = 0; lane < 8; lane++) sums[lane] += x[i + lane] * v[i + lane];
    for (; i < count; i++) total += x[i] * v[i];
    return total + (((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7])));
}
