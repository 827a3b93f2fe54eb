/* Sparse matrices and their factors, against dense arithmetic. */
#include "linalg/cholesky.h"
#include "linalg/lu.h"
#include "support/dense.h"

enum { N = 40, ELEMENTS = 70, WIDTH = 3 };

/* A sum of random outer products and a diagonal, built both ways. */
static bfs_sparse random_matrix(sandbox *box, double **dense) {
  bfsens_index *unknowns = indices(box, ELEMENTS * WIDTH);
  for (int k = 0; k < ELEMENTS * WIDTH; k++)
    unknowns[k] = k % WIDTH == 0 ? k / WIDTH % N : (bfsens_index)(sandbox_random(box) * (N + 5)) - 5;
  const bfs_incidence incidence = {unknowns, WIDTH, N};
  bfs_sparse matrix;
  OK(bfs_sparse_create(&box->pool, ELEMENTS, incidence, incidence, &matrix));
  *dense = zeros(box, N * N);
  for (const bfsens_index *at = unknowns; at < unknowns + ELEMENTS * WIDTH; at += WIDTH) {
    const double *v = randoms(box, WIDTH);
    bfs_sparse_add_outer(&matrix, WIDTH, at, 2, v);
    for (int k = 0; k < WIDTH * WIDTH; k++)
      if (at[k / WIDTH] >= 0 && at[k % WIDTH] >= 0)
        (*dense)[at[k / WIDTH] * N + at[k % WIDTH]] += 2 * v[k / WIDTH] * v[k % WIDTH];
  }
  for (int i = 0; i < N; i++) {
    matrix.values[bfs_sparse_find(&matrix, i, i)] += 1;
    (*dense)[i * (N + 1)] += 1;
  }
  return matrix;
}

static bfs_sparse lopsided_matrix(sandbox *box, double **dense) {
  bfs_sparse matrix = random_matrix(box, dense);
  for (bfsens_index j = 0; j < N; j++)
    for (bfsens_index k = matrix.starts[j]; k < matrix.starts[j + 1]; k++)
      matrix.values[k] = (*dense)[j * N + matrix.indices[k]] *= matrix.indices[k] < j ? -0.5 : 1;
  return matrix;
}

TEST(products_and_transposes_match_dense_ones) {
  for (int trial = 0; trial < 10; trial++) {
    double *dense = NULL;
    const bfs_sparse matrix = lopsided_matrix(box, &dense);
    bfs_sparse transpose;
    OK(bfs_sparse_transpose(&box->pool, 1, &matrix, &transpose));
    const double *x = randoms(box, N);
    for (int side = 0; side < 2; side++) {
      double y[N] = {0};
      bfs_sparse_apply(&matrix, side, 3, x, y);
      bfs_sparse_apply(&transpose, !side, -2, x, y);
      ALL_CLOSE(N, y, dense_product(box, N, N, dense, side, x), 1e-14);
    }
  }
}

TEST(sorting_undoes_any_shuffle) {
  for (bfsens_index n = 0; n < 120; n++) {
    bfsens_index *list = indices(box, n + 1);
    for (bfsens_index i = 0; i < n; i++) {
      const bfsens_index j = (bfsens_index)(sandbox_random(box) * (double)(i + 1));
      list[i] = list[j];
      list[j] = i;
    }
    bfs_sort_indices(n, list);
    for (bfsens_index i = 0; i < n; i++)
      assert_int_equal(list[i], i);
  }
}

TEST(cholesky_solves_several_loads_and_refuses_an_indefinite_matrix) {
  double *dense = NULL;
  bfs_sparse matrix = random_matrix(box, &dense);
  const bfs_cholesky *factors = NULL;
  OK(bfs_cholesky_create(&box->pool, &matrix, &factors));
  const double *load = randoms(box, 2 * N);
  double *x = copy_of(box, 2 * N, load);
  OK(bfs_cholesky_solve(factors, 2, x));
  for (int at = 0; at < 2 * N; at += N)
    ALL_CLOSE(N, dense_product(box, N, N, dense, false, x + at), load + at, 1e-13);
  matrix.values[bfs_sparse_find(&matrix, 7, 7)] = -1;
  FAILS(bfs_cholesky_create(&box->pool, &matrix, &factors), SINGULAR, "not positive definite");
}

/* Of each pair of values i and N + i, none is free, or both are, or only an oblique combination. */
static bfs_layout *mixed_layout(sandbox *box) {
  bfs_layout *layout = BFS_NEW(&box->pool, bfs_layout, 1);
  *layout = (bfs_layout){.size = 2 * N, .index = indices(box, 2 * N), .weight = zeros(box, 2 * N)};
  for (bfsens_index i = 0; i < N; i++) {
    const bool fixed = i % 5 == 0, oblique = i % 5 == 1;
    for (int k = 0; k < 2; k++) {
      layout->index[k * N + i] = fixed ? -1 : (oblique && k ? layout->count - 1 : layout->count++);
      layout->weight[k * N + i] = fixed ? 0 : (oblique ? (k ? -0.8 : 0.6) : 1);
    }
  }
  OK(bfs_layout_finish(&box->pool, layout));
  return layout;
}

TEST(factors_invert_a_real_or_complex_system_and_its_plain_transpose) {
  double *dense = NULL;
  const bfs_sparse blocks[2] = {lopsided_matrix(box, &dense), lopsided_matrix(box, &dense)};
  const bfs_layout *layout = mixed_layout(box);
  bfs_symbolic *symbolic = NULL;
  OK(bfs_symbolic_create(&box->pool, layout, NULL, &symbolic));
  for (int parts = 1; parts <= 2; parts++) {
    bfs_system system = {.size = 2 * N};
    bfs_system_add(&system, 0, 0, 2, &blocks[0]);
    bfs_system_add(&system, 0, N, 0.3, &blocks[1]);
    bfs_system_add(&system, N, 0, -0.2, &blocks[0]);
    bfs_system_add(&system, N, N, bfs_complex(1, parts - 1), &blocks[1]);
    bfs_lu *lu = NULL;
    OK(bfs_lu_create(symbolic, &system, &lu));
    sandbox_own(box, lu);
    double *x[2], *y[2];
    for (int side = 0; side < 2; side++) {
      x[side] = randoms(box, 4 * N);
      y[side] = zeros(box, 4 * N);
      bfs_layout_project(layout, x[side]);
      bfs_layout_project(layout, x[side] + 2 * N);
      bfs_system_apply(&system, side, 1, x[side], y[side]);
      double *back = copy_of(box, 4 * N, y[side]);
      OK(bfs_lu_solve(lu, side, back, back));
      ALL_CLOSE(parts * 2 * N, back, x[side], 1e-12);
    }
    const double complex gap = bfs_complex_dot(2 * N, x[1], y[0]) - bfs_complex_dot(2 * N, x[0], y[1]);
    NEAR(parts == 2 ? cabs(gap) : creal(gap), 0, 1e-12);
  }
}

TEST(a_singular_system_is_refused) {
  double *dense = NULL;
  const bfs_sparse block = random_matrix(box, &dense);
  bfs_system system = {.size = 2 * N};
  bfs_system_add(&system, 0, 0, 1, &block);
  bfs_system_add(&system, N, N, 0, &block);
  bfs_symbolic *symbolic = NULL;
  bfs_lu *lu = NULL;
  OK(bfs_symbolic_create(&box->pool, mixed_layout(box), NULL, &symbolic));
  FAILS(bfs_lu_create(symbolic, &system, &lu), SINGULAR, "is singular");
  assert_null(lu);
}

RUN_TESTS(SANDBOX_TEST(products_and_transposes_match_dense_ones), SANDBOX_TEST(sorting_undoes_any_shuffle),
          SANDBOX_TEST(cholesky_solves_several_loads_and_refuses_an_indefinite_matrix),
          SANDBOX_TEST(factors_invert_a_real_or_complex_system_and_its_plain_transpose),
          SANDBOX_TEST(a_singular_system_is_refused))
