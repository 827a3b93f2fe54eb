#include "fem/assemble.h"

#include "fem/cell.h"

/* The basis of a field on one cell: [part][point][node]. */
typedef struct table {
  double part[3][BFS_MAX_POINTS][BFS_MAX_NODES];
} table;

typedef struct workspace {
  bfs_cell cell;
  table test, trial;
  bfsens_index places[BFS_MAX_NODES][BFS_MAX_NODES];
} workspace;

static void tabulate(const bfs_cell *cell, const bfs_field *field, table *t) {
  for (int q = 0; q < cell->count; q++)
    for (int i = 0; i < field->element.count; i++) {
      t->part[BFS_VALUE][q][i] = field->by_point[0][q][i];
      for (int d = 0; d < 2; d++)
        t->part[BFS_DX + d][q][i] = field->by_point[1][q][i] * cell->inverse[0][d][q] +
                                    field->by_point[2][q][i] * cell->inverse[1][d][q];
    }
}

static void add_integral(const workspace *w, const table *test, int rows, const bfs_integrand *integrand) {
  const bfs_cell *cell = &w->cell;
  const bfs_field *velocity = &cell->space->velocity;
  bfs_samples coefficient;
  double weight[BFS_MAX_POINTS];
  if (integrand->coefficient)
    bfs_cell_sample(cell, velocity, integrand->coefficient,
                    integrand->of_coefficient ? BFS_SLOPES : BFS_VALUES, &coefficient);
  for (int q = 0; q < cell->count; q++)
    weight[q] =
        cell->weight[q] * (integrand->coefficient ? coefficient.part[integrand->of_coefficient][q] : 1);
  for (int j = 0; j < velocity->element.count; j++) {
    double trial[BFS_MAX_POINTS];
    double column[BFS_MAX_NODES];
    for (int q = 0; q < cell->count; q++)
      trial[q] = weight[q] * w->trial.part[integrand->trial][q][j];
    bfs_contract(cell->count, trial, test->part[integrand->test][0], BFS_MAX_NODES, rows, column);
    for (int i = 0; i < rows; i++)
      integrand->matrix->values[w->places[j][i]] += column[i];
  }
}

bfsens_status bfs_assemble(const bfsens_space *space, const bfs_field *test, int count,
                           const bfs_integrand *integrands) {
  BFS_SCRATCH(scratch, bfs_context_of(space));
  workspace *w = BFS_NEW(&scratch, workspace, 1);
  BFS_ALLOCATED(&scratch);
  const bfs_field *trial = &space->velocity;
  for (bfsens_index cell = 0; cell < space->mesh->cell_count; cell++) {
    bfs_cell_enter(&w->cell, space, cell);
    tabulate(&w->cell, trial, &w->trial);
    if (test != trial)
      tabulate(&w->cell, test, &w->test);
    for (int j = 0; j < trial->element.count; j++)
      for (int i = 0; i < test->element.count; i++)
        w->places[j][i] = bfs_sparse_find(integrands->matrix, bfs_cell_nodes(test, cell)[i],
                                          bfs_cell_nodes(trial, cell)[j]);
    for (int k = 0; k < count; k++)
      add_integral(w, test == trial ? &w->trial : &w->test, test->element.count, &integrands[k]);
  }
  return BFSENS_OK;
}
