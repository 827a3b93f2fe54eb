/* Plain loops rather than the BLAS, whose sums depend on its thread count. */
#include "linalg/vector.h"

#include <math.h>
#include <string.h>

void bfs_clear(bfsens_index n, double *x) {
  memset(x, 0, (size_t)n * sizeof *x);
}

void bfs_copy(bfsens_index n, const double *x, double *y) {
  memmove(y, x, (size_t)n * sizeof *x);
}

void bfs_scale(bfsens_index n, double a, double *x) {
  for (bfsens_index i = 0; i < n; i++)
    x[i] *= a;
}

void bfs_axpy(bfsens_index n, double a, const double *x, double *y) {
  for (bfsens_index i = 0; i < n; i++)
    y[i] += a * x[i];
}

double bfs_dot(bfsens_index n, const double *x, const double *y) {
  enum { LANES = 4 };
  double sum[LANES] = {0};
  bfsens_index i = 0;
  for (; i + LANES <= n; i += LANES)
    for (int lane = 0; lane < LANES; lane++)
      sum[lane] += x[i + lane] * y[i + lane];
  for (; i < n; i++)
    sum[0] += x[i] * y[i];
  return sum[0] + sum[1] + sum[2] + sum[3];
}

double bfs_norm(bfsens_index n, const double *x) {
  return sqrt(bfs_dot(n, x, x));
}

double bfs_largest(bfsens_index n, const double *x) {
  double largest = 0;
  for (bfsens_index i = 0; i < n && !isnan(largest); i++)
    if (!(fabs(x[i]) <= largest))
      largest = fabs(x[i]);
  return largest;
}

/* SplitMix64 (Steele, Lea and Flood 2014). */
void bfs_random(bfsens_index n, uint64_t seed, double *x) {
  uint64_t counter = seed * 0xd1342543de82ef95U;
  for (bfsens_index i = 0; i < n; i++) {
    uint64_t bits = counter += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    x[i] = ldexp((double)((bits ^ (bits >> 31)) >> 12) + 0.5, -51) - 1;
  }
}

void bfs_quadratic_roots(double a, double b, double c, double roots[2]) {
  const double half = -(b + copysign(sqrt(b * b - 4 * a * c), b)) / 2;
  roots[0] = c / half;
  roots[1] = half / a;
}

double complex bfs_inner(bfsens_index length, bool is_complex, const double *x, const double *y) {
  const bfsens_index n = length / 2;
  return bfs_complex(bfs_dot(length, x, y), is_complex ? bfs_dot(n, x, y + n) - bfs_dot(n, x + n, y) : 0);
}

void bfs_add_multiple(bfsens_index length, bool is_complex, double complex a, const double *x, double *y) {
  const bfsens_index n = length / 2;
  bfs_axpy(length, creal(a), x, y);
  if (is_complex) {
    bfs_axpy(n, cimag(a), x, y + n);
    bfs_axpy(n, -cimag(a), x + n, y);
  }
}

void bfs_complex_scale(bfsens_index n, double complex a, double *x) {
  for (bfsens_index i = 0; i < n; i++) {
    const double real = creal(a) * x[i] - cimag(a) * x[n + i];
    x[n + i] = creal(a) * x[n + i] + cimag(a) * x[i];
    x[i] = real;
  }
}

double complex bfs_complex_dot(bfsens_index n, const double *x, const double *y) {
  return bfs_complex(bfs_dot(n, x, y) - bfs_dot(n, x + n, y + n),
                     bfs_dot(n, x, y + n) + bfs_dot(n, x + n, y));
}

void bfs_interleave(bfsens_index n, const double *split, double *pairs) {
  for (bfsens_index i = 0; i < n; i++) {
    pairs[2 * i] = split[i];
    pairs[2 * i + 1] = split[n + i];
  }
}

void bfs_split(bfsens_index n, const double *pairs, double *split) {
  for (bfsens_index i = 0; i < n; i++) {
    split[i] = pairs[2 * i];
    split[n + i] = pairs[2 * i + 1];
  }
}
