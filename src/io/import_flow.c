/* From another program's velocity to a base flow. */
#include "flow/fit.h"
#include "flow/flow.h"
#include "flow/solve.h"
#include "io/import.h"

/* A node is astray if it is over a cell's size from the file's mesh. This share of such nodes is more than a
 * rounded corner explains, and a majority means another domain, or other units. */
static const double FEW_ASTRAY = 0.01, MOST_ASTRAY = 0.5;

/* Coarse finite volumes are some per cent from the converged flow. Past this, it is another flow. */
static const double LARGEST_CHANGE = 0.15;

static bfsens_status sample_nodes(const bfsens_import *imported, const bfsens_space *space, double *state) {
  bfsens_context *context = bfs_context_of(space);
  const bfsens_index count = space->velocity.count;
  const double *example = NULL;
  bfsens_index astray = 0;
  for (bfsens_index node = 0; node < count; node++) {
    double velocity[2];
    if (bfs_import_sample(imported, space->velocity.xy + 2 * node, velocity) > 1 && astray++ == 0)
      example = space->velocity.xy + 2 * node;
    state[bfs_offset(space, BFS_U) + node] = velocity[0];
    state[bfs_offset(space, BFS_V) + node] = velocity[1];
  }

  const double share = (double)astray / (double)count;
  if (!example || share <= FEW_ASTRAY)
    return BFSENS_OK;
  BFS_REQUIRE(
      context, share <= MOST_ASTRAY,
      "%.0f %% of the nodes, such as (%g, %g), lie outside the imported flow. Give a mesh of the same "
      "domain, in the same units.",
      100 * share, example[0], example[1]);
  bfs_warn(
      context,
      "%.0f %% of the nodes, such as (%g, %g), lie outside the imported flow, and start from its nearest "
      "value. Check that the two domains are meant to differ.",
      100 * share, example[0], example[1]);
  return BFSENS_OK;
}

/* ||U - U_file|| / ||U||. The file's state is lost. */
static double change_to(const bfsens_flow *flow, double *state) {
  const bfsens_space *space = flow->space;
  const double energy = fmax(bfs_space_energy(space, flow->state), 0);
  bfs_axpy(space->size, -1, flow->state, state);
  const double change = fmax(bfs_space_energy(space, state), 0);
  return change == 0 ? 0 : sqrt(change / (energy > 0 ? energy : change));
}

/* Newton's method from the present state, or else continuation from rest. */
static bfsens_status converge_anyhow(bfs_newton *newton, const bfsens_conditions *conditions,
                                     bfsens_flow **flow) {
  bfsens_context *context = bfs_context_of(newton);
  const bfsens_status status = bfs_newton_converge(newton, conditions->viscosity, context->newton_tolerance);
  if (status != BFSENS_ERROR_CONVERGENCE && status != BFSENS_ERROR_SINGULAR)
    return status == BFSENS_OK ? bfs_solve_finish(newton, conditions, flow) : status;

  bfs_warn(context,
           "Newton's method does not converge from the imported velocity, so the flow is solved from rest. "
           "Where there are several steady flows, it may not be the file's.");
  bfs_release(newton->solver);
  newton->solver = NULL;
  return bfsens_flow_solve(newton->domain->space, conditions, NULL, flow);
}

static bfsens_status keep_as_it_is(bfs_newton *newton, const bfsens_conditions *conditions,
                                   bfsens_flow **flow) {
  BFS_TRY(bfs_newton_assess(newton, conditions->viscosity));
  return bfs_solve_finish(newton, conditions, flow);
}

bfsens_status bfsens_import_flow(const bfsens_import *imported, const bfsens_space *space,
                                 const bfsens_conditions *conditions, int converge, double *residual,
                                 double *relative_change, bfsens_flow **flow) {
  bfsens_context *context = bfs_context_of(imported);
  BFS_OUTPUT(context, flow);
  BFS_NOT_NULL(NULL, imported);
  BFS_NOT_NULL(context, space);
  BFS_REQUIRE(context, bfs_context_of(space) == context,
              "The import and the space belong to different contexts. Make both from one.");
  BFS_AUTO bfs_newton *newton = NULL;
  BFS_TRY(bfs_solve_start(space, conditions, &newton));
  BFS_TRY(sample_nodes(imported, space, newton->state));
  BFS_SCRATCH(scratch, context);
  double *state = BFS_COPY(&scratch, double, newton->state, space->size);
  BFS_ALLOCATED(&scratch);

  bfs_fit fit;
  BFS_AUTO bfsens_flow *made = NULL;
  BFS_TRY(bfs_fit_viscosity(newton, conditions->viscosity, &fit));
  BFS_TRY(converge ? converge_anyhow(newton, conditions, &made) : keep_as_it_is(newton, conditions, &made));
  const double change = change_to(made, state);
  if (change > LARGEST_CHANGE && !fit.is_better)
    bfs_warn(context,
             "Converging the imported flow changed it by %.0f %%, so it is not the flow that the file shows. "
             "Check "
             "the boundary conditions, the viscosity and the units, and that the other run was laminar and "
             "steady.",
             100 * change);

  if (residual)
    *residual = fit.residual;
  if (relative_change)
    *relative_change = change;
  *flow = bfs_retain(made);
  return BFSENS_OK;
}
