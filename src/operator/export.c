/* The operator's matrices, for users' own solvers. */
#include "operator/operator.h"

static bfsens_status layout_of(const bfsens_operator *op, const bfs_layout **layout) {
  const bfs_domain *domain = op->flow->domain;
  const bool pinned = op->harmonic.beta == 0 && bfs_domain_is_closed(domain, op->harmonic.parity);
  const bfs_unknowns *unknowns = NULL;
  BFS_TRY(bfs_domain_unknowns(domain, bfs_harmonic_components(op->harmonic), op->harmonic.parity, pinned,
                              &unknowns));
  *layout = &unknowns->layout;
  return BFSENS_OK;
}

static bfsens_status expand_layout(bfs_pool *pool, const bfs_layout *layout, bfs_sparse *matrix) {
  const bfsens_index entries = layout->starts[layout->count];
  *matrix = (bfs_sparse){layout->size, layout->count, layout->starts, layout->values,
                         BFS_NEW(pool, double, entries)};
  BFS_ALLOCATED(pool);
  for (bfsens_index k = 0; k < entries; k++)
    matrix->values[k] = layout->weight[layout->values[k]];
  return BFSENS_OK;
}

static bfsens_status build(bfs_pool *pool, const bfsens_operator *op, bfsens_matrix which,
                           bfs_sparse *matrix) {
  BFS_REQUIRE(pool->context, (unsigned)which <= BFSENS_MATRIX_UNKNOWNS,
              "There is no matrix %d. Give a bfsens_matrix.", (int)which);
  const bfsens_space *space = op->flow->space;
  const bfs_layout *layout = NULL;
  BFS_TRY(layout_of(op, &layout));
  if (which == BFSENS_MATRIX_UNKNOWNS)
    return expand_layout(pool, layout, matrix);
  bfs_system system = {.size = space->size};
  if (which == BFSENS_MATRIX_OPERATOR)
    system = bfs_harmonic_system(op->flow->jacobian, op->harmonic);
  for (int c = BFS_U; c <= BFS_W && which == BFSENS_MATRIX_MASS; c++)
    bfs_system_add(&system, bfs_offset(space, c), bfs_offset(space, c), 1, &space->mass);
  BFS_TRY(bfs_system_pattern(pool, &system, layout, 0, layout->count, matrix));
  return bfs_system_fill(pool, &system, layout, 0, matrix);
}

bfsens_index bfsens_operator_unknown_count(const bfsens_operator *op) {
  const bfs_layout *layout = NULL;
  return op && layout_of(op, &layout) == BFSENS_OK ? layout->count : -1;
}

bfsens_index bfsens_operator_entry_count(const bfsens_operator *op, bfsens_matrix matrix) {
  BFS_SCRATCH(scratch, bfs_context_of(op));
  bfs_sparse built;
  return op && build(&scratch, op, matrix, &built) == BFSENS_OK ? built.starts[built.columns] : -1;
}

bfsens_status bfsens_operator_matrix(const bfsens_operator *op, bfsens_matrix matrix, bfsens_index *starts,
                                     bfsens_index starts_length, bfsens_index *rows, bfsens_index rows_length,
                                     double *values, bfsens_index values_length) {
  BFS_NOT_NULL(NULL, op);
  BFS_SCRATCH(scratch, bfs_context_of(op));
  bfs_sparse built;
  BFS_TRY(build(&scratch, op, matrix, &built));
  BFS_ARRAY(scratch.context, starts, built.columns + 1);
  BFS_ARRAY(scratch.context, rows, built.starts[built.columns]);
  BFS_ARRAY(scratch.context, values, rows_length);
  for (bfsens_index j = 0; j < starts_length; j++)
    starts[j] = built.starts[j];
  for (bfsens_index k = 0; k < rows_length; k++) {
    rows[k] = built.indices[k];
    values[k] = built.values[k];
  }
  return BFSENS_OK;
}
