/* The iterative methods, on dense matrices whose answers are known. */
#include "linalg/arnoldi.h"
#include "linalg/gmres.h"
#include "linalg/lanczos.h"
#include "support/dense.h"

/* A dense matrix, with a diagonal norm. */
typedef struct problem {
  bfsens_index n;
  double *matrix, *weights;
} problem;

static bfsens_status multiply(void *data, const double *x, double *y) {
  const problem *p = data;
  bfs_clear(p->n, y);
  for (bfsens_index j = 0; j < p->n; j++)
    bfs_axpy(p->n, x[j], p->matrix + j * p->n, y);
  return BFSENS_OK;
}

static bfsens_status weigh(void *data, const double *x, double *y) {
  const problem *p = data;
  for (bfsens_index i = 0; i < p->n; i++)
    y[i] = x[i] * p->weights[i];
  return BFSENS_OK;
}

static bfsens_status unweigh(void *data, const double *x, double *y) {
  const problem *p = data;
  for (bfsens_index i = 0; i < p->n; i++)
    y[i] = x[i] / p->weights[i];
  return BFSENS_OK;
}

/* Reflects a matrix on both sides in a random plane, which keeps its eigenvalues. */
static void mix(sandbox *box, bfsens_index n, double *matrix) {
  double *v = randoms(box, n);
  bfs_scale(n, sqrt(2) / bfs_norm(n, v), v);
  const double *left = dense_product(box, n, n, matrix, true, v);
  const double *right = dense_product(box, n, n, matrix, false, v);
  const double middle = bfs_dot(n, v, right);
  for (bfsens_index k = 0; k < n * n; k++)
    matrix[k] += v[k % n] * (middle * v[k / n] - left[k / n]) - right[k % n] * v[k / n];
}

/* A symmetric pencil whose eigenvalues are those given, and 0. */
static problem pencil_with(sandbox *box, bfsens_index n, bfsens_index count, const double *values) {
  problem p = {n, zeros(box, n * n), randoms(box, n)};
  for (bfsens_index i = 0; i < count; i++)
    p.matrix[i * (n + 1)] = values[i];
  mix(box, n, p.matrix);
  for (bfsens_index i = 0; i < n; i++)
    p.weights[i] = exp(3 * p.weights[i]);
  for (bfsens_index k = 0; k < n * n; k++)
    p.matrix[k] *= sqrt(p.weights[k % n] * p.weights[k / n]);
  return p;
}

static bfs_extremes extremes_of(sandbox *box, problem *p, bool largest, int count) {
  bfs_extremes e;
  OK(bfs_lanczos(&box->pool, &(bfs_pencil){p->n, multiply, weigh, unweigh, p, .stage = "test"}, largest,
                 count, &e));
  double *weighted = zeros(box, p->n);
  for (int k = 0; k < count; k++) {
    weigh(p, e.vectors + k * p->n, weighted);
    for (int j = 0; j < count; j++)
      NEAR(bfs_dot(p->n, e.vectors + j * p->n, weighted), j == k, 1e-10);
  }
  return e;
}

TEST(lanczos_finds_both_ends_and_reports_true_residuals) {
  enum { N = 60 };
  double values[N];
  for (int i = 0; i < N; i++)
    values[i] = pow(-0.7, i);
  problem p = pencil_with(box, N, N, values);
  for (int largest = 0; largest < 2; largest++) {
    const bfs_extremes e = extremes_of(box, &p, largest, 3);
    assert_in_range(e.iterations, 4, N / 2);
    for (int k = 0; k < 3; k++) {
      CLOSE(e.values[k], values[2 * k + !largest], 1e-11);
      double rest[N], scaled[N];
      multiply(&p, e.vectors + k * N, rest);
      weigh(&p, e.vectors + k * N, scaled);
      bfs_axpy(N, -e.values[k], scaled, rest);
      unweigh(&p, rest, scaled);
      NEAR(e.residuals[k], sqrt(bfs_dot(N, rest, scaled)) / fabs(e.values[k]), 1e-12);
    }
  }
}

TEST(lanczos_takes_tiny_and_deficient_problems) {
  const double values[] = {-3, 2, -3, 1};
  problem one = pencil_with(box, 1, 1, values);
  CLOSE(extremes_of(box, &one, true, 1).values[0], -3, 1e-14);
  problem whole = pencil_with(box, 4, 4, values);
  ALL_CLOSE(4, extremes_of(box, &whole, false, 4).values, ((double[]){-3, -3, 1, 2}), 1e-13);
  problem low_rank = pencil_with(box, 30, 2, values);
  ALL_CLOSE(3, extremes_of(box, &low_rank, true, 3).values, ((double[]){2, 0, 0}), 1e-13);
  problem nothing = pencil_with(box, 30, 0, values);
  NEAR(extremes_of(box, &nothing, false, 2).values[1], 0, 0);
}

TEST(gmres_converges_through_restarts) {
  enum { N = 200 };
  problem p = {N, zeros(box, N * N), NULL};
  for (int i = 0; i < N; i++) {
    p.matrix[i * (N + 1)] = 2.002;
    p.matrix[i * N + (i + 1) % N] = -1.2;
    p.matrix[i * N + (i + N - 1) % N] = -0.8;
  }
  const double *exact = randoms(box, N);
  double x[N], rest[N];
  multiply(&p, exact, x);
  bfs_gmres gmres = {N, multiply, &p, 1e-12, .max_iterations = 5000};
  OK(bfs_gmres_solve(box->context, &gmres, x));
  assert_in_range(gmres.iterations, 121, 4999);
  ALL_CLOSE(N, x, exact, 1e-8);

  gmres.max_iterations = 5; /* it stops there, and tells how far it got */
  bfs_copy(N, exact, x);
  OK(bfs_gmres_solve(box->context, &gmres, x));
  multiply(&p, x, rest);
  bfs_axpy(N, -1, exact, rest);
  assert_int_equal(gmres.iterations, 5);
  CLOSE(gmres.residual, bfs_norm(N, rest) / bfs_norm(N, exact), 1e-10);

  bfs_clear(N, x);
  OK(bfs_gmres_solve(box->context, &gmres, x));
  NEAR(bfs_largest(N, x) + gmres.residual, 0, 0);
}

/* Eigenvalues 0.8^k (1 +- 0.5i), and 2. */
static problem spiral(sandbox *box, bfsens_index n) {
  problem p = {n, zeros(box, n * n), NULL};
  p.matrix[0] = 2;
  for (bfsens_index i = 1; i + 1 < n; i += 2) {
    const double size = pow(0.8, (double)(i - 1) / 2);
    p.matrix[i * (n + 1)] = p.matrix[(i + 1) * (n + 1)] = size;
    p.matrix[i * (n + 1) + 1] = 0.1 * size;
    p.matrix[i * (n + 1) + n] = -2.5 * size;
  }
  mix(box, n, p.matrix);
  return p;
}

/* The matrix times i. */
static bfsens_status multiply_complex(void *data, const double *x, double *y) {
  const bfsens_index n = ((const problem *)data)->n;
  multiply(data, x, y);
  multiply(data, x + n, y + n);
  bfs_complex_scale(n, bfs_complex(0, 1), y);
  return BFSENS_OK;
}

static void check_pair(sandbox *box, problem *p, const bfs_eigenpairs *pairs, double complex value,
                       bool is_complex) {
  const double complex turn = is_complex ? bfs_complex(0, 1) : 1;
  int found = 0;
  for (int k = 0; k < pairs->count; k++) {
    if (cabs(pairs->values[k] - turn * value) > 1e-8)
      continue;
    double *image = zeros(box, 2 * p->n);
    multiply_complex(p, pairs->vectors + 2 * p->n * k, image);
    bfs_complex_scale(p->n, bfs_complex(0, -1) / value, image);
    ALL_CLOSE(2 * p->n, image, pairs->vectors + 2 * p->n * k, 1e-8);
    found++;
  }
  assert_int_equal(found, 1);
}

/* The small size takes the dense way, and the large one ARPACK. */
TEST(arnoldi_finds_the_outermost_pairs) {
  for (int run = 0; run < 4; run++) {
    problem p = spiral(box, run < 2 ? 9 : 301);
    const bool is_complex = run % 2;
    const bfs_eigenproblem e = {p.n, is_complex, is_complex ? multiply_complex : multiply, &p, NULL};
    bfs_eigenpairs pairs;
    OK(bfs_arpack(&box->pool, &e, 3, 1e-11, 50, &pairs));
    check_pair(box, &p, &pairs, 2, is_complex);
    check_pair(box, &p, &pairs, bfs_complex(1, 0.5), is_complex);
    check_pair(box, &p, &pairs, bfs_complex(1, -0.5), is_complex);
  }
}

TEST(numbers_that_are_not_finite_never_reach_lapack) {
  problem p = pencil_with(box, 300, 1, (const double[]){NAN});
  bfs_extremes e;
  bfs_eigenpairs pairs;
  FAILS(
      bfs_lanczos(&box->pool, &(bfs_pencil){p.n, multiply, weigh, unweigh, &p, .stage = "test"}, true, 1, &e),
      CONVERGENCE, "not finite");
  assert_int_not_equal(
      bfs_arpack(&box->pool, &(bfs_eigenproblem){p.n, false, multiply, &p, NULL}, 1, 1e-9, 5, &pairs),
      BFSENS_OK);
  assert_true(isnan(bfs_largest(3, (const double[]){1, NAN, 2})) != 0);
}

TEST(quadratic_roots_do_not_cancel) {
  double roots[2];
  bfs_quadratic_roots(1, -1e9, 1, roots);
  CLOSE(roots[0], 1e-9, 1e-15);
  CLOSE(roots[1], 1e9, 1e-15);
  bfs_quadratic_roots(0, 2, -1, roots);
  CLOSE(roots[0], 0.5, 1e-15);
  assert_true(!isfinite(roots[1]));
  bfs_quadratic_roots(1, 0, 1, roots);
  assert_false(isfinite(roots[0]) || isfinite(roots[1]));
}

RUN_TESTS(SANDBOX_TEST(lanczos_finds_both_ends_and_reports_true_residuals),
          SANDBOX_TEST(lanczos_takes_tiny_and_deficient_problems),
          SANDBOX_TEST(gmres_converges_through_restarts), SANDBOX_TEST(arnoldi_finds_the_outermost_pairs),
          SANDBOX_TEST(numbers_that_are_not_finite_never_reach_lapack),
          SANDBOX_TEST(quadratic_roots_do_not_cancel))
