/* The arithmetic of one sketch; weights.pxi has the equations. */

enum { SKETCH = 32 }; /* numbers: a weight then errs by a quarter. With 16 the further pivots cost more than is saved */
typedef float Lanes __attribute__((vector_size(16)));

/* sketch += multiple * other. Returns the mean square of the sum. Both are aligned like Lanes. */
static inline double add_sketch(float *sketch, const float *other, float multiple) {
    Lanes *to = (Lanes *)sketch, squares = {0};
    const Lanes *from = (const Lanes *)other;
    for (int k = 0; k < SKETCH / 4; k++) {
        to[k] += multiple * from[k];
        squares += to[k] * to[k];
    }
    return ((squares[0] + squares[2]) + (squares[1] + squares[3])) * (1.0 / SKETCH);
}
