#include <math.h>
#include <stddef.h>

/* The double-layer sum as anyone would write it. Points and normals are stored as all x, then all y, then all z. */
void double_layer(
    int count, const double *restrict sources, const double *restrict strengths, const double *restrict targets,
    const double *restrict normals, double *restrict sums)
{
    const size_t n = count;
    for (size_t i = 0; i < n; i++)
        sums[i] = 0;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            double x = targets[i] - sources[j], y = targets[n + i] - sources[n + j], z = targets[2 * n + i] - sources[2 * n + j];
            double square = x * x + y * y + z * z;
            sums[i] += strengths[j] * (normals[i] * x + normals[n + i] * y + normals[2 * n + i] * z) / (square * sqrt(square));
        }
    }
}
