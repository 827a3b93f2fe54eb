#include "operator/filter.h"

#include <math.h>

/* The gain must exceed sqrt(n) by this much. An eigenvalue at the very worst point is then missed by one real
 * start in 400, and by one complex start in 90,000. */
static const double safety = 300;

/* p_m vanishes at each Ritz value, converged or not. An eigenvalue cannot hide in such a zero by chance, so
 * the gain that a run hands on is at least this share of that of the step before. */
static const double least_share = 0.03;

/* The polynomials are scaled down before their squares overflow. */
static const double largest_square = 1e100;

static int column_start(int j) {
  return j * (j + 3) / 2;
}

bfsens_status bfs_filter_open(bfs_pool *pool, double complex shift, bool continues, int capacity,
                              bfs_filter *filter) {
  *filter = (bfs_filter){.shift = shift,
                         .continues = continues,
                         .h = BFS_NEW(pool, double complex, column_start(capacity)),
                         .values = BFS_NEW(pool, double complex, capacity + 1)};
  return bfs_pool_check(pool);
}

void bfs_filter_update(bfs_filter *filter, const bfs_krylov_basis *basis) {
  for (int j = filter->steps; j < basis->steps; j++)
    for (int i = 0; i <= j + 1; i++)
      filter->h[column_start(j) + i] = bfs_krylov_column(basis, j)[i];
  filter->steps = basis->steps;
}

static double square_of(double complex z) {
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Logarithms of gains at one point. */
typedef struct gains {
  double whole, handed_on;
} gains;

/* p_0 = 1,   h_(j+1,j) p_(j+1) = theta p_j - sum over i <= j of h_ij p_i,   theta = 1 / (shift - lambda). */
static gains gains_at(const bfs_filter *filter, double complex lambda) {
  const double complex theta = 1 / (filter->shift - lambda);
  const int m = filter->steps;
  double complex *p = filter->values;
  double sum = 1;
  double scaled_by = 0;
  p[0] = 1;

  for (int j = 0; j < m; j++) {
    const double complex *h = filter->h + column_start(j);
    double real = creal(theta * p[j]);
    double imaginary = cimag(theta * p[j]);
    for (int i = 0; i <= j; i++) {
      real -= creal(h[i]) * creal(p[i]) - cimag(h[i]) * cimag(p[i]);
      imaginary -= creal(h[i]) * cimag(p[i]) + cimag(h[i]) * creal(p[i]);
    }
    p[j + 1] = bfs_complex(real, imaginary) / fmax(creal(h[j + 1]), cabs(theta) / largest_square);
    sum += square_of(p[j + 1]);

    if (sum > largest_square) {
      for (int i = 0; i <= j + 1; i++)
        p[i] /= sqrt(sum);
      scaled_by += log(sum) / 2;
      sum = 1;
    }
  }

  const double last = m > 0 ? fmax(cabs(p[m]), least_share * cabs(p[m - 1])) : 1;
  return (gains){.whole = scaled_by + log(sum) / 2, .handed_on = scaled_by + log(last)};
}

bool bfs_filters_clear(const bfs_filter *filters, int count, bfsens_index size, double complex lambda) {
  const double needed = log(safety * sqrt((double)size));
  double inherited = 0;
  for (const bfs_filter *filter = filters; filter < filters + count; filter++) {
    if (lambda == filter->shift) /* it has been factored */
      return true;
    const gains own = gains_at(filter, lambda);
    if (!filter->continues)
      inherited = 0;
    if (inherited + own.whole > needed)
      return true;
    inherited += own.handed_on;
  }
  return false;
}
