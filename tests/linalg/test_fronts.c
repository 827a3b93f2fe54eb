/* Condensation on many levels, on grids of cells with random matrices, against the sum of those matrices. */
#include "linalg/fronts.h"
#include "support/check.h"

typedef struct grid {
  bfs_cells cells;
  bfs_layout layout;
  bfs_cell_matrices matrices;
  double *values; /* the matrix of each cell */
  bfsens_index cell_length;
} grid;

static void fill(const void *data, bfsens_index cell, void *workspace, double *matrix) {
  (void)workspace;
  const grid *g = data;
  bfs_axpy(g->cell_length, 1, g->values + cell * g->cell_length, matrix);
}

/* Of the values, some are fixed, and some share an unknown with one far before them, as periodic ones do. */
static void choose_unknowns(sandbox *box, bfsens_index size, bfs_layout *layout) {
  *layout = (bfs_layout){.size = size, .index = indices(box, size), .weight = zeros(box, size)};
  for (bfsens_index i = 0; i < size; i++) {
    const double draw = sandbox_random(box);
    const bool shares = draw > 0.98 && layout->count > 0;
    layout->index[i] = draw < 0.1 ? -1 : (shares ? layout->count / 2 : layout->count++);
    layout->weight[i] = draw < 0.1 ? 0 : 0.5 + draw;
  }
}

/* Square cells with `block` values at each corner. */
static grid *random_grid(sandbox *box, int columns, int rows, int block, bool is_complex) {
  grid *g = BFS_NEW(&box->pool, grid, 1);
  const int width = 4 * block;
  const bfsens_index count = (bfsens_index)columns * rows;
  bfsens_index *values = indices(box, count * width);
  for (int cell = 0; cell < count; cell++)
    for (int i = 0; i < width; i++) {
      const int corner = i / block;
      const int node = (cell / rows + corner / 2) * (rows + 1) + cell % rows + corner % 2;
      values[cell * width + i] = node * block + i % block;
    }
  g->cells = (bfs_cells){
      .count = count, .width = width, .values = values, .is_constraint = BFS_NEW(&box->pool, bool, width)};
  choose_unknowns(box, (columns + 1) * (rows + 1) * block, &g->layout);

  g->cell_length = (is_complex ? 2 : 1) * width * width;
  g->values = randoms(box, count * g->cell_length);
  for (int cell = 0; cell < count; cell++)
    for (int i = 0; i < width; i++)
      g->values[cell * g->cell_length + i * (width + 1)] += width;
  g->matrices = (bfs_cell_matrices){.fill = fill, .data = g, .is_complex = is_complex};
  return g;
}

static bfsens_index length_of(const grid *g) {
  return (g->matrices.is_complex ? 2 : 1) * g->layout.size;
}

/* A random vector of the form P x. */
static double *free_vector(sandbox *box, const grid *g) {
  const double *unknowns = randoms(box, 2 * g->layout.count);
  double *x = zeros(box, 2 * g->layout.size);
  for (bfsens_index k = 0; k < length_of(g); k++) {
    const bfsens_index i = k % g->layout.size;
    if (g->layout.index[i] >= 0)
      x[k] = g->layout.weight[i] * unknowns[2 * g->layout.index[i] + k / g->layout.size];
  }
  return x;
}

static void add_product(const grid *g, bool transpose, const double *x, double *y) {
  const bfsens_index width = g->cells.width, n = g->layout.size;
  for (bfsens_index cell = 0; cell < g->cells.count; cell++)
    for (bfsens_index k = 0; k < width * width; k++) {
      const double *entry = g->values + cell * g->cell_length + k;
      const bfsens_index row = g->cells.values[cell * width + (transpose ? k / width : k % width)];
      const bfsens_index column = g->cells.values[cell * width + (transpose ? k % width : k / width)];
      const double complex product =
          bfs_complex(entry[0], g->matrices.is_complex ? entry[width * width] : 0) *
          bfs_complex(x[column], x[n + column]);
      y[row] += creal(product);
      if (g->matrices.is_complex)
        y[n + row] += cimag(product);
    }
}

static const bfs_fronts *factor(sandbox *box, const grid *g, bfs_precision precision) {
  const bfs_tree *tree = NULL;
  const bfs_fronts *fronts = NULL;
  OK(bfs_tree_create(&box->pool, &g->cells, &g->layout, &tree));
  OK(bfs_fronts_create(&box->pool, tree, &g->matrices, precision, &fronts));
  return fronts;
}

TEST(factors_of_each_kind_invert_the_matrix_and_its_transpose_for_several_loads) {
  enum { LOADS = 3 };
  for (int trial = 0; trial < 48; trial++) {
    const bfs_precision precision = trial % 2 ? BFS_SINGLE : BFS_DOUBLE;
    const bool transpose = trial / 4 % 2;
    const grid *g = random_grid(box, 1 + (int)(12 * sandbox_random(box)), 1 + (int)(6 * sandbox_random(box)),
                                1 + trial % 7, trial / 2 % 2);
    const bfsens_index length = length_of(g);
    double *x = zeros(box, LOADS * length);
    const double *expected[LOADS];
    for (int k = 0; k < LOADS; k++) {
      expected[k] = free_vector(box, g);
      add_product(g, transpose, expected[k], x + k * length);
    }

    OK(bfs_fronts_solve(factor(box, g, precision), transpose, LOADS, x));
    for (int k = 0; k < LOADS; k++)
      ALL_CLOSE(length, x + k * length, expected[k], precision == BFS_SINGLE ? 1e-5 : 1e-13);
  }
}

TEST(no_digit_depends_on_the_threads) {
  const grid *g = random_grid(box, 10, 10, 44, false);
  const double *expected = free_vector(box, g);
  double *x[2];
  for (int k = 0; k < 2; k++) {
    OK(bfsens_context_set_threads(box->context, 1 + 2 * k));
    const bfs_fronts *fronts = factor(box, g, BFS_DOUBLE);
    assert_true(fronts->tree->stages[0].job_count > 1 &&
                fronts->tree->widest > 450); /* so that panels are shared too */
    x[k] = zeros(box, length_of(g));
    add_product(g, false, expected, x[k]);
    OK(bfs_fronts_solve(fronts, false, 1, x[k]));
  }
  ALL_CLOSE(length_of(g), x[0], expected, 1e-13);
  assert_memory_equal(x[0], x[1], (size_t)length_of(g) * sizeof(double));
}

TEST(a_pivot_of_zero_is_reported) {
  grid *g = random_grid(box, 3, 3, 2, false);
  bfs_clear(g->cells.count * g->cell_length, g->values);
  const bfs_tree *tree = NULL;
  const bfs_fronts *fronts = NULL;
  OK(bfs_tree_create(&box->pool, &g->cells, &g->layout, &tree));
  assert_int_equal(bfs_fronts_create(&box->pool, tree, &g->matrices, BFS_DOUBLE, &fronts),
                   BFSENS_ERROR_SINGULAR);
  assert_null(fronts);
}

RUN_TESTS(SANDBOX_TEST(factors_of_each_kind_invert_the_matrix_and_its_transpose_for_several_loads),
          SANDBOX_TEST(no_digit_depends_on_the_threads), SANDBOX_TEST(a_pivot_of_zero_is_reported))
