/* d solves div(K grad d) = 0, with the conductivity of conductivity.h. It is 0 on the other boundaries, and
 * slides along those of symmetry. Where cells are too large for a steep shape, d ripples and would crush
 * them, so K is raised there, round after round, as in Lawson's method for the least maximum. */
#include "nonlinear/map.h"

#include "fem/cell.h"
#include "nonlinear/conductivity.h"

#include <math.h>

/* The rounds end when a few in a row have put off the fold by less than this factor. */
enum { MOST_ROUNDS = 16, MOST_IDLE_ROUNDS = 5 };
static const double least_progress = 1.02;

/* They also end once the wall can move by this share of the domain's length, the height of a channel. */
static const double ample_room = 0.15;

/* K is raised wherever the strain is above this share of the largest. */
static const double stiffened_share = 0.4;

/* A mapped cell that is smaller than this at any point, relative to itself at rest, counts as folded. */
static const double least_area = 0.05;

/* Nodes that move by less than this share of the largest displacement count as being at rest. */
static const double negligible_motion = 1e-4;

struct bfs_mesh_map {
  bfs_object base;
  const bfs_wall *wall;
  bool *is_read; /* the nodes of the cells that the user's objective reads */
  bfs_layout layout;
  bfs_sparse laplacian;
  bfs_system system;
  const bfs_cholesky *factors;
};

static void hold_cell(const bfs_field *field, bfsens_index cell, bool *held) {
  for (int i = 0; i < field->element.count; i++)
    held[bfs_cell_nodes(field, cell)[i]] = true;
}

static bool reads_cell(const bfs_functional *functional, bfsens_index cell) {
  const bfsens_space *space = functional->flow->space;
  for (int c = BFS_U; c <= BFS_P; c++)
    for (int i = 0; i < bfs_field_of(space, c)->element.count; i++)
      if (functional->gradient[bfs_offset(space, c) + bfs_cell_nodes(bfs_field_of(space, c), cell)[i]] != 0)
        return true;
  return false;
}

/* A zero of the wall shear stays put whatever the cells above it do, and so do forces and eigenvalues. What
 * is measured inside the fluid needs its nodes at rest. */
static void hold_objective(const bfs_mesh_map *map, const bfs_functional *functional, bool *held) {
  const bfsens_space *space = functional->flow->space;
  if (functional->kernel && functional->kernel->trace->pieces[0].facet < 0) {
    bfs_kernel wider = *functional->kernel;
    wider.width *= 1.5;
    for (bfsens_index piece = 0; piece < wider.trace->count; piece++)
      if (bfs_kernel_covers(&wider, piece))
        hold_cell(&space->velocity, wider.trace->pieces[piece].cell, held);
  }

  for (bfsens_index cell = 0; cell < space->mesh->cell_count && functional->calls_back; cell++)
    if (reads_cell(functional, cell)) {
      hold_cell(&space->velocity, cell, held);
      hold_cell(&space->velocity, cell, map->is_read);
    }
}

/* The velocity unknowns of the flow, less those of held nodes. */
static bfsens_status choose_unknowns(bfs_mesh_map *map, const bfsens_objective *objective,
                                     bfsens_parity parity) {
  bfs_pool *pool = &map->base.pool;
  bfs_layout *layout = &map->layout;
  const bfsens_space *space = objective->flow->space;
  const bfs_domain *domain = objective->flow->domain;
  const bfs_layout *all = NULL;
  BFS_TRY(bfs_harmonic_layout(domain, (bfs_harmonic){.parity = parity}, &all));
  bool *held = BFS_NEW(pool, bool, space->velocity.count);
  *layout =
      (bfs_layout){.size = all->size, .index = BFS_NEW(pool, bfsens_index, all->size), .weight = all->weight};
  map->is_read = BFS_NEW(pool, bool, space->velocity.count);
  BFS_ALLOCATED(pool);

  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++)
    for (int i = 0; i <= space->velocity.element.order && domain->facet_kinds[facet] == BFS_OUTFLOW; i++)
      held[bfs_facet_node(space, facet, i)] = true;
  for (int k = 0; k < objective->count; k++)
    hold_objective(map, objective->summands[k].functional, held);

  for (bfsens_index i = 0; i < all->size; i++)
    layout->index[i] = -1;
  for (bfsens_index unknown = 0; unknown < all->count; unknown++) {
    bool moves = true;
    for (bfsens_index k = all->starts[unknown]; k < all->starts[unknown + 1]; k++)
      moves &= all->values[k] < bfs_offset(space, BFS_W) && !held[all->values[k] % space->velocity.count];
    for (bfsens_index k = all->starts[unknown]; k < all->starts[unknown + 1] && moves; k++)
      layout->index[all->values[k]] = layout->count;
    layout->count += moves;
  }
  return bfs_layout_finish(pool, layout);
}

static bfsens_status factor(bfs_mesh_map *map, const bfs_conductivity *conductivity) {
  const bfsens_space *space = map->wall->flow->space;
  BFS_SCRATCH(scratch, bfs_context_of(space));
  bfs_sparse matrix;
  bfs_conductivity_assemble(conductivity, &map->laplacian);
  BFS_TRY(bfs_system_pattern(&scratch, &map->system, &map->layout, 0, map->layout.count, &matrix));
  BFS_TRY(bfs_system_fill(&scratch, &map->system, &map->layout, 0, &matrix));
  return bfs_cholesky_create(&map->base.pool, &matrix, &map->factors);
}

static bfsens_status create_with(const bfsens_objective *objective, const bfs_wall *wall,
                                 bfsens_parity parity, const bfs_conductivity *conductivity,
                                 bfs_mesh_map **map) {
  const bfsens_space *space = wall->flow->space;
  BFS_NEW_OBJECT(bfs_mesh_map, made, bfs_context_of(space));
  made->wall = wall;
  made->laplacian = bfs_sparse_like(&made->base.pool, &space->mass);
  BFS_TRY(choose_unknowns(made, objective, parity));
  made->system = (bfs_system){.size = space->size};
  for (int c = BFS_U; c <= BFS_V; c++)
    bfs_system_add(&made->system, bfs_offset(space, c), bfs_offset(space, c), 1, &made->laplacian);
  BFS_TRY(factor(made, conductivity));
  *map = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_mesh_map_create_first_version(const bfsens_objective *objective, const bfs_wall *wall,
                                                bfsens_parity parity, const double *shape,
                                                bfs_mesh_map **map) {
  BFS_SCRATCH(scratch, bfs_context_of(objective));
  bfs_conductivity conductivity;
  BFS_TRY(bfs_conductivity_uniform(&scratch, wall, shape, &conductivity));
  return create_with(objective, wall, parity, &conductivity, map);
}

bfsens_status bfs_mesh_map_create(const bfsens_objective *objective, const bfs_wall *wall,
                                  bfsens_parity parity, const double *shape, bfs_mesh_map **map) {
  const bfsens_space *space = wall->flow->space;
  BFS_SCRATCH(scratch, bfs_context_of(objective));
  BFS_AUTO bfs_mesh_map *best = NULL;
  bfs_conductivity conductivity;
  double *displacement = BFS_NEW(&scratch, double, space->size);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_conductivity_along_normals(&scratch, wall, &conductivity));

  double best_fold = 0;
  for (int round = 0, idle = 0; round < MOST_ROUNDS && idle < MOST_IDLE_ROUNDS; round++) {
    BFS_AUTO bfs_mesh_map *trial = NULL;
    BFS_TRY(create_with(objective, wall, parity, &conductivity, &trial));
    bfs_clear(space->size, displacement);
    BFS_TRY(bfs_mesh_map_extend(trial, shape, displacement));
    const double fold = bfs_mesh_map_fold(space, 1, displacement);
    bfs_log(scratch.context, BFSENS_LOG_DEBUG, "Map %d folds at an amplitude of %.3g.", round, fold);
    idle = fold > least_progress * best_fold ? 0 : idle + 1;
    if (!best || fold > best_fold) {
      bfs_release(best);
      best = bfs_retain(trial);
      best_fold = fold;
    }

    if (!(fold * bfs_largest(space->size, displacement) < ample_room * wall->flow->domain->length))
      break;
    bfs_conductivity_stiffen(&conductivity, displacement, stiffened_share / fold);
  }
  *map = bfs_retain(best);
  return BFSENS_OK;
}

/* Solves the Laplace equation in place on the free nodes, and leaves 0 on the others. */
static bfsens_status solve_inside(const bfs_mesh_map *map, double *x) {
  BFS_SCRATCH(scratch, bfs_context_of(map));
  double *unknowns = BFS_NEW(&scratch, double, map->layout.count);
  BFS_ALLOCATED(&scratch);
  bfs_layout_gather(&map->layout, x, unknowns);
  BFS_TRY(bfs_cholesky_solve(map->factors, 1, unknowns));
  bfs_layout_scatter(&map->layout, unknowns, x);
  return BFSENS_OK;
}

static bfsens_status check_read_nodes(const bfs_mesh_map *map, const double *displacement) {
  const bfsens_index nodes = map->wall->flow->space->velocity.count;
  const double largest = bfs_largest(2 * nodes, displacement);
  for (bfsens_index i = 0; i < 2 * nodes; i++)
    BFS_REQUIRE(bfs_context_of(map),
                !map->is_read[i % nodes] || fabs(displacement[i]) <= negligible_motion * largest,
                "Your objective reads the flow next to the deformed wall, whose nodes move. Keep it a few "
                "cells away from that wall.");
  return BFSENS_OK;
}

bfsens_status bfs_mesh_map_extend(const bfs_mesh_map *map, const double *shape, double *displacement) {
  const bfs_wall *wall = map->wall;
  BFS_SCRATCH(scratch, bfs_context_of(map));
  bfs_wall_value *values = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count);
  double *inside = BFS_NEW(&scratch, double, map->system.size);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index k = 0; k < wall->sample_count; k++)
    values[k].component[BFSENS_NORMAL] = shape[k];
  BFS_TRY(bfs_wall_lift(wall, values, displacement));
  BFS_TRY(check_read_nodes(map, displacement));

  bfs_system_apply(&map->system, false, -1, displacement, inside);
  BFS_TRY(solve_inside(map, inside));
  bfs_axpy(map->system.size, 1, inside, displacement);
  return BFSENS_OK;
}

bfsens_status bfs_mesh_map_pull(const bfs_mesh_map *map, const double *load, double *shape_load) {
  const bfs_wall *wall = map->wall;
  BFS_SCRATCH(scratch, bfs_context_of(map));
  bfs_wall_value *weights = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count);
  double *inside = BFS_COPY(&scratch, double, load, map->system.size);
  double *on_wall = BFS_COPY(&scratch, double, load, map->system.size);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(solve_inside(map, inside));
  bfs_system_apply(&map->system, true, -1, inside, on_wall);

  BFS_TRY(bfs_wall_pull(wall, on_wall, weights));
  for (bfsens_index k = 0; k < wall->sample_count; k++)
    shape_load[k] = weights[k].component[BFSENS_NORMAL];
  return BFSENS_OK;
}

/* det(I + m grad D) is quadratic in the amplitude m, which may take either sign. */
static double fold_on_plane(const bfs_cell *cell, int harmonics, const double *displacement, double phase) {
  const bfsens_space *space = cell->space;
  bfs_samples d[2] = {0};
  for (int k = 0; k < 2 * harmonics; k++) {
    bfs_samples own;
    bfs_cell_sample(cell, &space->velocity, displacement + k / 2 * space->size + bfs_offset(space, k % 2),
                    BFS_SLOPES, &own);
    const int harmonic = 1 + k / 2;
    for (int part = BFS_DX; part <= BFS_DY; part++)
      bfs_axpy(cell->count, cos(harmonic * phase), own.part[part], d[k % 2].part[part]);
  }

  double fold = INFINITY;
  for (int q = 0; q < cell->count; q++) {
    double roots[2];
    bfs_quadratic_roots(d[0].part[BFS_DX][q] * d[1].part[BFS_DY][q] -
                            d[0].part[BFS_DY][q] * d[1].part[BFS_DX][q],
                        d[0].part[BFS_DX][q] + d[1].part[BFS_DY][q], 1 - least_area, roots);
    fold = fmin(fold, fmin(fabs(roots[0]), fabs(roots[1])));
  }
  return fold;
}

double bfs_mesh_map_fold(const bfsens_space *space, int harmonics, const double *displacement) {
  const int intervals =
      harmonics == 1 ? 1 : 8 * harmonics; /* of half a period; one cosine peaks at its ends */
  double fold = INFINITY;
  bfs_cell cell;
  for (bfsens_index index = 0; index < space->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, space, index);
    for (int i = 0; i <= intervals; i++)
      fold = fmin(fold, fold_on_plane(&cell, harmonics, displacement, BFS_PI * i / intervals));
  }
  return fold;
}
