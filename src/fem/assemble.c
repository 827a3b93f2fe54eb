/* With a and b the parts of the test and trial functions on the reference cell, the block of a cell is
 *
 *     K[i][j] = sum over a, b and the points q of  (test_a[i][q] trial_b[j][q]) weight_ab[q].
 *
 * The first factor is the same for all cells, so many blocks at once are one matrix product. The weights hold
 * the quadrature, the coefficient and the map of the cell. */
#include "fem/assemble.h"

#include "core/parallel.h"
#include "fem/cell.h"
#include "linalg/product.h"

enum { BATCH = 64 }; /* cells: enough for a product at full pace, and few enough to stay in the cache */

typedef struct assembly {
  const bfsens_space *space;
  const bfs_field *test;
  int count;
  const bfs_integrand *integrands;
} assembly;

/* For each pair of reference parts that a matrix needs; otherwise NULL. */
typedef struct factors {
  double *products[3][3]; /* [point][trial node][test node] */
  double *weights[3][3];  /* [cell of the batch][point] */
} factors;

/* The value is the reference part 0, and a derivative combines the reference parts 1 and 2. */
static int first_part(bfs_part part) {
  return part == BFS_VALUE ? 0 : 1;
}

static int last_part(bfs_part part) {
  return part == BFS_VALUE ? 0 : 2;
}

static void tabulate(const assembly *job, int a, int b, double *products) {
  const bfs_field *trial = &job->space->velocity;
  for (int q = 0; q < job->space->point_count; q++)
    for (int j = 0; j < trial->element.count; j++)
      for (int i = 0; i < job->test->element.count; i++)
        *products++ = job->test->by_point[a][q][i] * trial->by_point[b][q][j];
}

static bfsens_status add_factors(bfs_pool *pool, const assembly *job, const bfs_integrand *integrand,
                                 factors *f) {
  const bfsens_index points = job->space->point_count;
  for (int a = first_part(integrand->test); a <= last_part(integrand->test); a++)
    for (int b = first_part(integrand->trial); b <= last_part(integrand->trial); b++) {
      if (f->products[a][b])
        continue;
      f->products[a][b] =
          BFS_RESERVE(pool, double, points * job->test->element.count * job->space->velocity.element.count);
      f->weights[a][b] = BFS_NEW(pool, double, points *BATCH);
      BFS_ALLOCATED(pool);
      tabulate(job, a, b, f->products[a][b]);
    }
  return BFSENS_OK;
}

static void add_weights(const bfs_cell *cell, const bfs_integrand *integrand, int in_batch,
                        const factors *f) {
  bfs_samples coefficient;
  double weight[BFS_MAX_POINTS];
  if (integrand->coefficient)
    bfs_cell_sample(cell, &cell->space->velocity, integrand->coefficient,
                    integrand->of_coefficient ? BFS_SLOPES : BFS_VALUES, &coefficient);
  for (int q = 0; q < cell->count; q++)
    weight[q] =
        cell->weight[q] * (integrand->coefficient ? coefficient.part[integrand->of_coefficient][q] : 1);

  for (int a = first_part(integrand->test); a <= last_part(integrand->test); a++)
    for (int b = first_part(integrand->trial); b <= last_part(integrand->trial); b++) {
      double *sum = f->weights[a][b] + in_batch * cell->count;
      for (int q = 0; q < cell->count; q++)
        sum[q] += weight[q] * (a > 0 ? cell->inverse[a - 1][integrand->test - BFS_DX][q] : 1) *
                  (b > 0 ? cell->inverse[b - 1][integrand->trial - BFS_DX][q] : 1);
    }
}

static void add_batch(const assembly *job, bfs_sparse *matrix, const factors *f, bfsens_index first,
                      double *blocks) {
  const bfsens_space *space = job->space;
  const int cells = (int)(space->mesh->cell_count - first < BATCH ? space->mesh->cell_count - first : BATCH);
  bfs_cell cell;
  for (int c = 0; c < cells; c++) {
    bfs_cell_enter(&cell, space, first + c);
    for (int k = 0; k < job->count; k++)
      if (job->integrands[k].matrix == matrix)
        add_weights(&cell, &job->integrands[k], c, f);
  }

  const bfs_cell_places *places = bfs_entries_of(space->entries, matrix);
  bfs_product product = {
      .rows = places->rows * places->columns, .inner = space->point_count, .columns = cells};
  for (int a = 0; a < 3; a++)
    for (int b = 0; b < 3; b++) {
      if (!f->products[a][b])
        continue;
      product.left = f->products[a][b];
      product.right = f->weights[a][b];
      bfs_matrix_product(product, blocks);
      product.adds = true;
      bfs_clear(space->point_count * cells, f->weights[a][b]);
    }

  for (int c = 0; c < cells; c++)
    bfs_cell_places_add(places, first + c, blocks + c * product.rows, matrix);
}

/* Each matrix is the task of its first integrand, so no two threads add to one. */
static bfsens_status assemble_matrix(void *data, bfsens_index index) {
  const assembly *job = data;
  bfs_sparse *matrix = job->integrands[index].matrix;
  for (bfsens_index k = 0; k < index; k++)
    if (job->integrands[k].matrix == matrix)
      return BFSENS_OK;

  BFS_SCRATCH(scratch, bfs_context_of(job->space));
  BFS_TRY(bfs_blas_reserve(&scratch));
  double *blocks =
      BFS_RESERVE(&scratch, double, BATCH * job->test->element.count * job->space->velocity.element.count);
  BFS_ALLOCATED(&scratch);
  factors f = {0};
  for (int k = 0; k < job->count; k++)
    if (job->integrands[k].matrix == matrix)
      BFS_TRY(add_factors(&scratch, job, &job->integrands[k], &f));

  for (bfsens_index first = 0; first < job->space->mesh->cell_count; first += BATCH)
    add_batch(job, matrix, &f, first, blocks);
  return BFSENS_OK;
}

bfsens_status bfs_assemble(const bfsens_space *space, const bfs_field *test, int count,
                           const bfs_integrand *integrands) {
  assembly job = {.space = space, .test = test, .count = count, .integrands = integrands};
  return bfs_parallel(bfs_context_of(space),
                      &(bfs_loop){.count = count,
                                  .task = assemble_matrix,
                                  .data = &job,
                                  .max_threads = space->mesh->cell_count < BFS_CELLS_FOR_THREADS});
}
