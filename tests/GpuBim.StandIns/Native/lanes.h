// What a kernel needs to run LANES threads in lockstep. It is included after the function that runs one thread.
#pragma once

typedef float float_lanes __attribute__((vector_size(LANES * sizeof(float))));
typedef double double_lanes __attribute__((vector_size(LANES * sizeof(double))));

// Subtracting zero keeps the sign of a zero, which adding it would lose.
#define SPREAD(type, value) ((type)(value) - (type##_lanes){ 0 })

#define DEFINE_ROOTS(type, root)                                                           \
    __attribute__((always_inline)) static inline type##_lanes type##_roots(type##_lanes x) \
    {                                                                                      \
        type##_lanes roots;                                                                \
        for (int lane = 0; lane < LANES; lane++) {                                         \
            roots[lane] = root(x[lane]);                                                   \
        }                                                                                  \
        return roots;                                                                      \
    }

DEFINE_ROOTS(float, sqrtf)
DEFINE_ROOTS(double, sqrt)

// From here on a store is noted first, so that it can be taken back if the lanes part ways.
#undef STORE
#define STORE(type, place, value) ({ thread->will_store(place, sizeof(type)); WRITE(type, place, value); })
