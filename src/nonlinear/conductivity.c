#include "nonlinear/conductivity.h"

#include "fem/cell.h"

#include <math.h>

/* Some conduction across the columns keeps the displacement as smooth as graded cells can follow. A feature
 * of width w then reaches about 20 w into the fluid. */
static const double cross_conduction = 3e-3;

static bfsens_status allocate(bfs_pool *pool, const bfsens_space *space, bfs_conductivity *k) {
  *k = (bfs_conductivity){.space = space,
                          .along = BFS_NEW(pool, double, 3 * space->mesh->cell_count * space->point_count),
                          .across = cross_conduction};
  return bfs_pool_check(pool);
}

static double *entries_at(const bfs_conductivity *k, bfsens_index cell, int q) {
  return k->along + 3 * (cell * k->space->point_count + q);
}

static void add_outer_product(double weight, const double n[2], double entries[3]) {
  bfs_axpy(3, weight, (const double[]){n[0] * n[0], n[0] * n[1], n[1] * n[1]}, entries);
}

static const double *nearest_normal(const bfs_wall *wall, const double xy[2]) {
  const double *normal = wall->samples[0].point.normal;
  double least = INFINITY;
  for (const bfs_wall_sample *s = wall->samples; s < wall->samples + wall->sample_count; s++) {
    const double apart[2] = {s->point.xy[0] - xy[0], s->point.xy[1] - xy[1]};
    const double square = apart[0] * apart[0] + apart[1] * apart[1];
    if (square < least) {
      least = square;
      normal = s->point.normal;
    }
  }
  return normal;
}

bfsens_status bfs_conductivity_along_normals(bfs_pool *pool, const bfs_wall *wall, bfs_conductivity *k) {
  const bfsens_space *space = wall->flow->space;
  BFS_TRY(allocate(pool, space, k));
  for (bfsens_index cell = 0; cell < space->mesh->cell_count; cell++)
    for (int q = 0; q < space->point_count; q++) {
      const bfs_cell_map at = bfs_cell_map_at(space->mesh, cell, space->points[q]);
      add_outer_product(1, nearest_normal(wall, at.xy), entries_at(k, cell, q));
    }
  return BFSENS_OK;
}

bfsens_status bfs_conductivity_uniform(bfs_pool *pool, const bfs_wall *wall, const double *shape,
                                       bfs_conductivity *k) {
  const bfsens_space *space = wall->flow->space;
  BFS_TRY(allocate(pool, space, k));
  double moments[3] = {0};
  for (bfsens_index i = 0; i < wall->sample_count; i++)
    add_outer_product(wall->samples[i].weight * shape[i] * shape[i], wall->samples[i].point.normal, moments);

  const double trace = moments[0] + moments[2];
  for (bfsens_index i = 0; i < space->mesh->cell_count * space->point_count && trace > 0; i++)
    bfs_axpy(3, 1 / trace, moments, k->along + 3 * i);
  return BFSENS_OK;
}

void bfs_conductivity_stiffen(bfs_conductivity *k, const double *displacement, double limit) {
  const bfsens_space *space = k->space;
  bfs_cell cell;
  bfs_samples d[2];
  for (bfsens_index index = 0; index < space->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, space, index);
    for (int c = BFS_U; c <= BFS_V; c++)
      bfs_cell_sample(&cell, &space->velocity, displacement + bfs_offset(space, c), BFS_SLOPES, &d[c]);
    for (int q = 0; q < cell.count; q++) {
      const double ratio = (d[0].part[BFS_DX][q] + d[1].part[BFS_DY][q]) / limit;
      bfs_scale(3, fmax(ratio * ratio, 1), entries_at(k, index, q));
    }
  }
}

static void add_cell(const bfs_conductivity *k, const bfs_cell *cell, bfs_sparse *matrix) {
  const bfs_field *field = &k->space->velocity;
  const int count = field->element.count;
  double local[BFS_MAX_NODES][BFS_MAX_NODES] = {{0}};
  for (int q = 0; q < cell->count; q++) {
    double slopes[2][BFS_MAX_NODES] = {{0}};
    for (int i = 0; i < 4; i++)
      bfs_axpy(count, cell->inverse[i / 2][i % 2][q], field->by_point[BFS_DX + i / 2][q], slopes[i % 2]);

    const double *along = entries_at(k, cell->index, q);
    for (int i = 0; i < count; i++)
      for (int d = 0; d < 2; d++) {
        const double flux = along[d] * slopes[0][i] + along[d + 1] * slopes[1][i] + k->across * slopes[d][i];
        bfs_axpy(count, cell->weight[q] * flux, slopes[d], local[i]);
      }
  }

  const bfsens_index *nodes = bfs_cell_nodes(field, cell->index);
  for (int i = 0; i < count; i++)
    for (int j = 0; j < count; j++)
      matrix->values[bfs_sparse_find(matrix, nodes[i], nodes[j])] += local[i][j];
}

void bfs_conductivity_assemble(const bfs_conductivity *k, bfs_sparse *matrix) {
  bfs_cell cell;
  for (bfsens_index index = 0; index < k->space->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, k->space, index);
    add_cell(k, &cell, matrix);
  }
}
