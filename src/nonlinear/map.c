/* The map x = X + amplitude cos(beta z) d(X) that carries the mesh onto the deformed wall. d solves a Laplace
 * equation that conducts mostly along the displacement itself, so a narrow bump lifts a column of cells
 * rather than crushing those next to it. It is 0 on the other boundaries, and slides along those of symmetry.
 */
#include "fem/assemble.h"
#include "fem/cell.h"
#include "nonlinear/forcing.h"

#include <math.h>

static const double cross_conduction = 3e-3;
static const double least_area = 0.05; /* of a mapped cell, relative to its own, at any point */

static void hold_cell(const bfs_field *field, bfsens_index cell, bool *held) {
  for (int i = 0; i < field->element.count; i++)
    held[bfs_cell_nodes(field, cell)[i]] = true;
}

/* A zero of the wall shear stays put whatever the cells above it do, and so do forces and eigenvalues. What
 * is measured inside the fluid needs its nodes at rest. */
static bfsens_status hold_objective(const bfs_forcing *forcing, const bfs_functional *functional,
                                    bool *held) {
  const bfsens_space *space = forcing->flow->space;
  if (functional->kernel && functional->kernel->trace->pieces[0].facet < 0) {
    bfs_kernel wider = *functional->kernel;
    wider.width *= 1.5;
    for (bfsens_index piece = 0; piece < wider.trace->count; piece++)
      if (bfs_kernel_covers(&wider, piece))
        hold_cell(&space->velocity, wider.trace->pieces[piece].cell, held);
  }
  const double largest = bfs_largest(space->size, forcing->displacement);
  for (bfsens_index cell = 0; cell < space->mesh->cell_count && functional->calls_back; cell++) {
    bool read = false;
    bool moved = false;
    for (int c = BFS_U; c <= BFS_P; c++)
      for (int i = 0; i < bfs_field_of(space, c)->element.count; i++) {
        const bfsens_index at = bfs_offset(space, c) + bfs_cell_nodes(bfs_field_of(space, c), cell)[i];
        read |= functional->gradient[at] != 0;
        moved |= fabs(forcing->displacement[at]) > 1e-4 * largest;
      }
    BFS_REQUIRE(
        bfs_context_of(forcing), !read || !moved,
        "Your objective reads the flow next to the deformed wall, whose nodes move. Keep it a few cells "
        "away from that wall.");
    if (read)
      hold_cell(&space->velocity, cell, held);
  }
  return BFSENS_OK;
}

/* The velocity unknowns of the flow, less those of held nodes. */
static bfsens_status choose_unknowns(const bfs_forcing *forcing, bfs_pool *pool, bfs_layout *layout) {
  const bfsens_space *space = forcing->flow->space;
  const bfs_domain *domain = forcing->flow->domain;
  const bfs_layout *all = NULL;
  BFS_TRY(bfs_harmonic_layout(domain, (bfs_harmonic){.parity = forcing->parity}, &all));
  bool *held = BFS_NEW(pool, bool, space->velocity.count);
  *layout =
      (bfs_layout){.size = all->size, .index = BFS_NEW(pool, bfsens_index, all->size), .weight = all->weight};
  BFS_ALLOCATED(pool);
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++)
    for (int i = 0; i <= space->velocity.element.order && domain->facet_kinds[facet] == BFS_OUTFLOW; i++)
      held[bfs_facet_node(space, facet, i)] = true;
  for (int k = 0; k < forcing->objective->count; k++)
    BFS_TRY(hold_objective(forcing, forcing->objective->summands[k].functional, held));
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

/* The conductivity is the mean of n n^T along the wall, weighed by the squared displacement. */
static bfsens_status assemble(const bfs_wall *wall, const double *shape, bfs_pool *pool,
                              bfs_sparse *laplacian) {
  const bfsens_space *space = wall->flow->space;
  const bfsens_index n = space->velocity.count;
  double *conductivity = BFS_NEW(pool, double, 4 * n);
  *laplacian = bfs_sparse_like(pool, &space->mass);
  BFS_ALLOCATED(pool);
  double moments[4] = {0};
  for (bfsens_index k = 0; k < wall->sample_count; k++)
    for (int i = 0; i < 4; i++)
      moments[i] += wall->samples[k].weight * shape[k] * shape[k] * wall->samples[k].point.normal[i / 2] *
                    wall->samples[k].point.normal[i % 2];
  const double trace = moments[0] + moments[3];
  bfs_integrand integrands[4];
  for (int i = 0; i < 4; i++) {
    for (bfsens_index node = 0; node < n; node++)
      conductivity[i * n + node] = (trace > 0 ? moments[i] / trace : 0) + (i % 3 == 0 ? cross_conduction : 0);
    integrands[i] = (bfs_integrand){laplacian, conductivity + i * n, i / 2 ? BFS_DY : BFS_DX,
                                    i % 2 ? BFS_DY : BFS_DX, BFS_VALUE};
  }
  return bfs_assemble(space, &space->velocity, 4, integrands);
}

static bfsens_status extend(bfs_forcing *forcing, const bfs_wall *wall, const double *shape) {
  const bfsens_space *space = forcing->flow->space;
  BFS_SCRATCH(scratch, bfs_context_of(forcing));
  bfs_layout layout;
  bfs_sparse laplacian;
  bfs_sparse matrix;
  const bfs_cholesky *factors = NULL;
  BFS_TRY(choose_unknowns(forcing, &scratch, &layout));
  BFS_TRY(assemble(wall, shape, &scratch, &laplacian));
  bfs_system system = {.size = space->size};
  for (int c = BFS_U; c <= BFS_V; c++)
    bfs_system_add(&system, bfs_offset(space, c), bfs_offset(space, c), 1, &laplacian);
  BFS_TRY(bfs_system_pattern(&scratch, &system, &layout, 0, layout.count, &matrix));
  BFS_TRY(bfs_system_fill(&scratch, &system, &layout, 0, &matrix));
  BFS_TRY(bfs_cholesky_create(&scratch, &matrix, &factors));
  double *whole = BFS_NEW(&scratch, double, space->size);
  double *unknowns = BFS_NEW(&scratch, double, layout.count);
  BFS_ALLOCATED(&scratch);
  bfs_system_apply(&system, false, -1, forcing->displacement, whole);
  bfs_layout_gather(&layout, whole, unknowns);
  BFS_TRY(bfs_cholesky_solve(factors, 1, unknowns));
  bfs_layout_scatter(&layout, unknowns, whole);
  bfs_axpy(space->size, 1, whole, forcing->displacement);
  return BFSENS_OK;
}

/* The determinant of I + m grad d is quadratic in m, which takes both signs along the span. */
static double find_fold(const bfsens_space *space, const double *displacement) {
  double fold = INFINITY;
  bfs_cell cell;
  bfs_samples d[2];
  for (bfsens_index index = 0; index < space->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, space, index);
    for (int c = 0; c < 2; c++)
      bfs_cell_sample(&cell, &space->velocity, displacement + bfs_offset(space, c), BFS_SLOPES, &d[c]);
    for (int q = 0; q < cell.count; q++) {
      double roots[2];
      bfs_quadratic_roots(d[0].part[BFS_DX][q] * d[1].part[BFS_DY][q] -
                              d[0].part[BFS_DY][q] * d[1].part[BFS_DX][q],
                          d[0].part[BFS_DX][q] + d[1].part[BFS_DY][q], 1 - least_area, roots);
      fold = fmin(fold, fmin(fabs(roots[0]), fabs(roots[1])));
    }
  }
  return fold;
}

bfsens_status bfs_forcing_make_map(bfs_forcing *forcing, const bfs_wall *wall, const double *shape) {
  const bfsens_space *space = forcing->flow->space;
  BFS_SCRATCH(scratch, bfs_context_of(forcing));
  bfs_wall_value *values = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count);
  forcing->displacement = BFS_NEW(&forcing->base.pool, double, space->size);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(&forcing->base.pool);
  for (bfsens_index k = 0; k < wall->sample_count; k++)
    values[k].component[BFSENS_NORMAL] = shape[k];
  BFS_TRY(bfs_wall_lift(wall, values, forcing->displacement));
  BFS_TRY(extend(forcing, wall, shape));
  forcing->fold = find_fold(space, forcing->displacement);
  return BFSENS_OK;
}
