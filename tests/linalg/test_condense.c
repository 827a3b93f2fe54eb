/* Static condensation, on a chain of cells that each have their own unknowns and share one with the next. */
#include "linalg/condense.h"
#include "linalg/lu.h"
#include "support/check.h"

#include <string.h>

enum { CELLS = 12, OWN = 25, WIDTH = OWN + 2, SIZE = CELLS * (OWN + 1) + 1 };

static bfs_sparse random_chain(sandbox *box, bfs_pool *pool) {
  bfsens_index *unknowns = indices(box, (bfsens_index)CELLS * WIDTH);
  for (int cell = 0; cell < CELLS; cell++)
    for (int i = 0; i < WIDTH; i++)
      unknowns[cell * WIDTH + i] = i < OWN ? cell * OWN + i : CELLS * OWN + cell + i - OWN;
  const bfs_incidence incidence = {unknowns, WIDTH, SIZE};
  bfs_sparse matrix;
  OK(bfs_sparse_create(pool, CELLS, incidence, incidence, &matrix));
  matrix.values = randoms(box, matrix.starts[SIZE]);
  return matrix;
}

static void note_condensation(void *condensed, bfsens_log_level level, const char *message) {
  (void)level;
  *(bool *)condensed = !strstr(message, ", 0 of them condensed");
}

/* Checks solves both ways, and tells whether the factors were condensed. */
static bool solves_condensed(sandbox *box, bfs_pool *pool, const bfs_sparse *matrix) {
  bfs_layout *layout = BFS_NEW(pool, bfs_layout, 1);
  *layout = (bfs_layout){SIZE, SIZE, indices(box, SIZE), zeros(box, SIZE), indices(box, 2LL * SIZE)};
  for (bfsens_index i = 0; i < SIZE; i++) {
    layout->index[i] = layout->values[2 * i] = i;
    layout->values[2 * i + 1] = -1;
    layout->weight[i] = 1;
  }
  bfs_system system = {.size = SIZE};
  bfs_system_add(&system, 0, 0, 1, matrix);
  bool condensed = false;
  bfs_analysis *analysis = NULL;
  BFS_AUTO bfs_lu *lu = NULL;
  OK(bfsens_context_set_log(box->context, note_condensation, &condensed));
  OK(bfs_analysis_create(pool, layout, NULL, &analysis));
  OK(bfs_lu_create(analysis, &system, &lu));
  OK(bfsens_context_set_log(box->context, NULL, NULL));
  for (int transpose = 0; transpose < 2; transpose++) {
    const double *expected = randoms(box, SIZE);
    double *x = zeros(box, SIZE);
    bfs_sparse_apply(matrix, transpose, 1, expected, x);
    OK(bfs_lu_solve(lu, transpose, x, x));
    ALL_CLOSE(SIZE, x, expected, 1e-8);
  }
  return condensed;
}

TEST(the_insides_of_cells_are_condensed) {
  BFS_SCRATCH(pool, box->context);
  const bfs_sparse matrix = random_chain(box, &pool);
  bfs_condensation plan;
  OK(bfs_condensation_create(&pool, &matrix, &plan));
  assert_int_equal(plan.group_count, CELLS);
  assert_in_range(plan.schur.columns, CELLS - 1, CELLS + 1);
  assert_true(solves_condensed(box, &pool, &matrix));
}

TEST(a_group_that_is_singular_or_nearly_so_is_left_to_the_sparse_solver) {
  for (int nearly = 0; nearly < 2; nearly++) {
    BFS_SCRATCH(pool, box->context);
    const bfs_sparse matrix = random_chain(box, &pool);
    for (bfsens_index row = 3LL * OWN; row < 4LL * OWN; row++)
      matrix.values[bfs_sparse_find(&matrix, row, 3LL * OWN)] *= nearly ? 1e-30 : 0;
    assert_false(solves_condensed(box, &pool, &matrix));
  }
}

TEST(a_pattern_that_is_not_symmetric_is_left_alone) {
  BFS_SCRATCH(pool, box->context);
  bfs_sparse matrix = random_chain(box, &pool);
  matrix.indices[matrix.starts[1] - 1] = SIZE - 1;
  assert_false(solves_condensed(box, &pool, &matrix));
}

RUN_TESTS(SANDBOX_TEST(the_insides_of_cells_are_condensed),
          SANDBOX_TEST(a_group_that_is_singular_or_nearly_so_is_left_to_the_sparse_solver),
          SANDBOX_TEST(a_pattern_that_is_not_symmetric_is_left_alone))
