/* Every inner loop runs along an array without a sum across it, so it vectorises with unchanged digits. */
#include "fem/cell.h"

void bfs_cell_enter(bfs_cell *cell, const bfsens_space *space, bfsens_index index) {
  const bool curved = bfs_cell_is_curved(space->mesh, index);
  bfs_cell_map map = bfs_cell_map_at(space->mesh, index, space->points[0]);
  cell->space = space;
  cell->index = index;
  cell->count = space->point_count;
  for (int q = 0; q < cell->count; q++) {
    if (curved)
      map = bfs_cell_map_at(space->mesh, index, space->points[q]);
    cell->weight[q] = space->weights[q] * map.determinant;
    for (int r = 0; r < 2; r++)
      for (int d = 0; d < 2; d++)
        cell->inverse[r][d][q] = map.inverse[r][d];
  }
}

typedef double lanes BFS_LANES(double);
enum { LANES = 4, MOST_VECTORS = 4 };

/* Each caller names `vectors` as a constant, so that the sums stay in registers and run side by side. */
__attribute__((always_inline)) static inline void contract_strip(int vectors, int terms,
                                                                 const double *restrict x,
                                                                 const double *restrict table, int stride,
                                                                 double *restrict result) {
  lanes sums[MOST_VECTORS] = {{0}};
  for (int i = 0; i < terms; i++) {
#pragma GCC unroll 4
    for (int k = 0; k < vectors; k++)
      sums[k] += x[i] * ((const lanes *)(table + i * stride))[k];
  }

#pragma GCC unroll 4
  for (int k = 0; k < vectors; k++)
    ((lanes *)result)[k] = sums[k];
}

BFS_VECTORIZED static void contract(int terms, const double *restrict x, const double *restrict table,
                                    int stride, int count, double *restrict result) {
  for (int left = (count + LANES - 1) / LANES, vectors = 0; left > 0; left -= vectors) {
    vectors = left <= MOST_VECTORS ? left : MOST_VECTORS - (left == MOST_VECTORS + 1); /* 5 is 3 + 2 */
    if (vectors == MOST_VECTORS)
      contract_strip(MOST_VECTORS, terms, x, table, stride, result);
    else if (vectors == 3)
      contract_strip(3, terms, x, table, stride, result);
    else if (vectors == 2)
      contract_strip(2, terms, x, table, stride, result);
    else
      contract_strip(1, terms, x, table, stride, result);
    table += LANES * vectors;
    result += LANES * vectors;
  }
}

void bfs_contract(int terms, const double *x, const double *table, int stride, int count, double *result) {
  contract(terms, x, table, stride, count, result);
}

void bfs_cell_sample(const bfs_cell *cell, const bfs_field *field, const double *nodal, bfs_parts parts,
                     bfs_samples *samples) {
  const bfsens_index *nodes = bfs_cell_nodes(field, cell->index);
  double local[BFS_MAX_NODES];
  for (int i = 0; i < field->element.count; i++)
    local[i] = nodal[nodes[i]];
  for (int part = parts & BFS_VALUES ? 0 : 1; part < (parts & BFS_SLOPES ? 3 : 1); part++)
    contract(field->element.count, local, field->by_node[part][0], BFS_MAX_POINTS, cell->count,
             samples->part[part]);
  if (parts & BFS_SLOPES)
    for (int q = 0; q < cell->count; q++) {
      const double along[2] = {samples->part[1][q], samples->part[2][q]};
      samples->part[BFS_DX][q] = along[0] * cell->inverse[0][0][q] + along[1] * cell->inverse[1][0][q];
      samples->part[BFS_DY][q] = along[0] * cell->inverse[0][1][q] + along[1] * cell->inverse[1][1][q];
    }
}

void bfs_cell_integrate(const bfs_cell *cell, const bfs_field *field, const bfs_samples *flux,
                        bfs_parts parts, double *load) {
  for (int part = parts & BFS_VALUES ? 0 : 1; part < (parts & BFS_SLOPES ? 3 : 1); part++) {
    double weighted[BFS_MAX_POINTS];
    double local[BFS_MAX_NODES] = {0};
    if (part == BFS_VALUE)
      for (int q = 0; q < cell->count; q++)
        weighted[q] = cell->weight[q] * flux->part[BFS_VALUE][q];
    else
      for (int q = 0; q < cell->count; q++)
        weighted[q] = cell->weight[q] * (cell->inverse[part - 1][0][q] * flux->part[BFS_DX][q] +
                                         cell->inverse[part - 1][1][q] * flux->part[BFS_DY][q]);
    contract(cell->count, weighted, field->by_point[part][0], BFS_MAX_NODES, field->element.count, local);
    bfs_field_spread(field, cell->index, local, 1, load);
  }
}
