/* A body force. It lives on the velocity nodes of the cells that the window meets, and its integrals are
 * taken over the part of each cell that is inside. */
#include "sensitivity/actuation.h"

#include <math.h>

/* The share of a cell's outside that still counts in the norm, so that a sliver leaves that definite. */
static const double outside_weight = 1e-9;

/* A cell with a smaller share in the window only touches it, and one that lacks less than the second is
 * whole. */
static const double least_share = 1e-7, round_off = 1e-12;

/* A convex part of the reference triangle. */
typedef struct polygon {
  int count;
  double corner[8][2];
} polygon;

static const polygon whole = {.count = 3, .corner = {{0, 0}, {1, 0}, {0, 1}}};

/* Sutherland and Hodgman's clipping, with the cell taken as straight. */
static polygon clip(const bfs_actuation *actuation, bfsens_index cell) {
  const bfsens_mesh *mesh = actuation->flow->space->mesh;
  polygon part = whole;
  for (int side = 0; side < 4; side++) {
    const double bound = actuation->settings.window[side / 2][side % 2];
    if (isinf(bound))
      continue;

    double at_vertex[3];
    double depth[8];
    for (int k = 0; k < 3; k++)
      at_vertex[k] = (side % 2 ? -1 : 1) * (mesh->xy[2 * mesh->cells[3 * cell + k] + side / 2] - bound);
    for (int i = 0; i < part.count; i++)
      depth[i] = at_vertex[0] + part.corner[i][0] * (at_vertex[1] - at_vertex[0]) +
                 part.corner[i][1] * (at_vertex[2] - at_vertex[0]);

    const polygon before = part;
    part.count = 0;
    for (int i = 0; i < before.count && part.count < 7; i++) {
      const int j = (i + 1) % before.count;
      if (depth[i] >= 0)
        bfs_copy(2, before.corner[i], part.corner[part.count++]);
      if (depth[i] * depth[j] >= 0)
        continue;
      for (int r = 0; r < 2; r++)
        part.corner[part.count][r] =
            (depth[i] * before.corner[j][r] - depth[j] * before.corner[i][r]) / (depth[i] - depth[j]);
      part.count++;
    }
  }
  return part;
}

/* Twice the area of triangle k of the fan from the first corner. */
static double fan_area(const polygon *part, int k) {
  const double(*c)[2] = part->corner;
  return (c[k][0] - c[0][0]) * (c[k + 1][1] - c[0][1]) - (c[k][1] - c[0][1]) * (c[k + 1][0] - c[0][0]);
}

static double share_of(const polygon *part) {
  double share = 0;
  for (int k = 1; k + 1 < part->count; k++)
    share += fan_area(part, k);
  return share;
}

/* Adds the integrals over a part of a cell to the norm, and to the mass matrix if it is inside:
 * c . N c = integral of (c^2 + smoothing^2 |grad c|^2). */
static void integrate(bfs_actuation *actuation, bfsens_index cell, const bfsens_index *points,
                      const polygon *part, bool inside) {
  const bfsens_space *space = actuation->flow->space;
  const int n = space->velocity.element.count;
  const double smoothing = actuation->settings.smoothing;
  double mass[BFS_MAX_NODES][BFS_MAX_NODES] = {{0}};
  double stiffness[BFS_MAX_NODES][BFS_MAX_NODES] = {{0}};

  for (int k = 1; k + 1 < part->count; k++)
    for (int q = 0; q < space->point_count; q++) {
      double at[2];
      double basis[3][BFS_MAX_NODES];
      for (int r = 0; r < 2; r++)
        at[r] = part->corner[0][r] + space->points[q][0] * (part->corner[k][r] - part->corner[0][r]) +
                space->points[q][1] * (part->corner[k + 1][r] - part->corner[0][r]);
      const bfs_cell_map map = bfs_cell_map_at(space->mesh, cell, at);
      const double weight = space->weights[q] * fan_area(part, k) * map.determinant;
      bfs_field_basis(&space->velocity, &map, at, basis);
      for (int j = 0; j < n; j++)
        for (int d = 0; d < (smoothing > 0 ? 3 : 1); d++)
          bfs_axpy(n, weight * basis[d][j], basis[d], d == BFS_VALUE ? mass[j] : stiffness[j]);
    }

  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++) {
      const bfsens_index place = bfs_sparse_find(&actuation->mass, points[i], points[j]);
      actuation->mass.values[place] += inside ? mass[j][i] : 0;
      actuation->norm.values[place] +=
          (inside ? 1 : outside_weight) * (mass[j][i] + smoothing * smoothing * stiffness[j][i]);
    }
}

static bfsens_status force(const bfs_actuation *actuation, const double *values, bfs_drive *drive) {
  const bfsens_index n = actuation->point_count;
  const bfs_sparse *mass = &actuation->mass;
  for (int c = 0; c < 3; c++)
    for (bfsens_index j = 0; j < n; j++)
      for (bfsens_index k = mass->starts[j]; k < mass->starts[j + 1]; k++)
        drive->load[bfs_offset(actuation->flow->space, c) + actuation->nodes[j]] +=
            mass->values[k] * values[c * n + mass->indices[k]];
  return BFSENS_OK;
}

static bfsens_status force_transpose(const bfs_actuation *actuation, const bfs_drive *weights,
                                     double *values) {
  const bfsens_index n = actuation->point_count;
  const bfs_sparse *mass = &actuation->mass;
  for (int c = 0; c < 3; c++)
    for (bfsens_index j = 0; j < n; j++)
      for (bfsens_index k = mass->starts[j]; k < mass->starts[j + 1]; k++)
        values[c * n + j] +=
            mass->values[k] *
            weights->load[bfs_offset(actuation->flow->space, c) + actuation->nodes[mass->indices[k]]];
  return BFSENS_OK;
}

/* Numbers the points in the order of their nodes, and lists those of each cell, or -1. */
static bfsens_status choose_points(bfs_actuation *actuation, bfs_pool *scratch, bfsens_index *cell_points) {
  const bfsens_space *space = actuation->flow->space;
  const bfs_field *field = &space->velocity;
  bfs_pool *pool = &actuation->base.pool;
  bfsens_index *point_of = BFS_NEW(scratch, bfsens_index, field->count);
  actuation->nodes = BFS_NEW(pool, bfsens_index, field->count);
  actuation->points = BFS_NEW(pool, double, 3 * field->count);
  actuation->factors = BFS_NEW(pool, double, field->count);
  BFS_ALLOCATED(scratch);
  BFS_ALLOCATED(pool);

  for (bfsens_index cell = 0; cell < space->mesh->cell_count; cell++) {
    const polygon part = clip(actuation, cell);
    actuation->cells[cell] = share_of(&part) > least_share;
    for (int i = 0; i < field->element.count; i++)
      point_of[bfs_cell_nodes(field, cell)[i]] |= actuation->cells[cell];
  }

  for (bfsens_index node = 0; node < field->count; node++) {
    if (!point_of[node])
      continue;
    const bfsens_index point = point_of[node] = actuation->point_count++;
    actuation->nodes[point] = node;
    actuation->factors[point] = bfs_window_holds(&actuation->settings, space->mesh, field->xy + 2 * node);
    bfs_copy(2, field->xy + 2 * node, actuation->points + 3 * point);
  }

  for (bfsens_index k = 0; k < space->mesh->cell_count * field->element.count; k++)
    cell_points[k] = actuation->cells[k / field->element.count] ? point_of[field->cells[k]] : -1;
  BFS_REQUIRE(pool->context, actuation->point_count > 0,
              "The window from x = %g to %g holds no fluid. Widen it, or move it into the domain.",
              actuation->settings.window[0][0], actuation->settings.window[0][1]);
  return BFSENS_OK;
}

bfsens_status bfs_force_actuation(bfs_actuation *actuation) {
  static const bfs_actuator_kind kind = {.drive = force, .transpose = force_transpose};
  const bfsens_space *space = actuation->flow->space;
  const int width = space->velocity.element.count;
  bfs_pool *pool = &actuation->base.pool;
  BFS_SCRATCH(scratch, pool->context);
  bfsens_index *cell_points = BFS_NEW(&scratch, bfsens_index, width * space->mesh->cell_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(choose_points(actuation, &scratch, cell_points));

  const bfs_incidence incidence = {cell_points, width, actuation->point_count};
  BFS_TRY(bfs_sparse_create(pool, space->mesh->cell_count, incidence, incidence, &actuation->mass));
  actuation->norm = bfs_sparse_like(pool, &actuation->mass);
  BFS_ALLOCATED(pool);

  actuation->kind = &kind;
  actuation->components = 3;
  for (bfsens_index cell = 0; cell < space->mesh->cell_count; cell++) {
    const polygon part = clip(actuation, cell);
    if (actuation->cells[cell])
      integrate(actuation, cell, cell_points + cell * width, &part, true);
    if (actuation->cells[cell] && share_of(&part) < 1 - round_off)
      integrate(actuation, cell, cell_points + cell * width, &whole, false);
  }
  return BFSENS_OK;
}
