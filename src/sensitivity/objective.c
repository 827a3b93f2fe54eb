/* What all objectives share: the adjoint base flow, sums, and first-order maps. */
#include "sensitivity/objective.h"

#include <math.h>

/* A sum that is added to itself doubles its length, so this ends such a loop before the memory does. */
enum { MAX_SUMMANDS = 1000 };

bfsens_status bfs_functional_start(bfs_functional *functional, const bfs_functional_kind *kind,
                                   const bfsens_flow *flow) {
  functional->kind = kind;
  functional->flow = bfs_hold(&functional->base.pool, flow);
  functional->gradient = BFS_NEW(&functional->base.pool, double, flow->space->size);
  return bfs_pool_check(&functional->base.pool);
}

/* Sets the reaction to gradient - A^T adjoint. */
static void find_reaction(bfsens_objective *objective) {
  const bfs_system system = bfs_harmonic_system(objective->flow->jacobian, (bfs_harmonic){0});
  bfs_copy(system.size, objective->gradient, objective->reaction);
  bfs_system_apply(&system, true, -1, objective->adjoint, objective->reaction);
}

/* The adjoint base flow solves A(0)^T q+ = g, with the test function of a force as its wall values. */
bfsens_status bfs_objective_create(int count, const bfs_summand *summands, const double *adjoint,
                                   bfsens_objective **objective) {
  const bfsens_flow *flow = summands[0].functional->flow;
  const bfsens_index n = flow->space->size;
  BFS_NEW_OBJECT(bfsens_objective, made, bfs_context_of(flow));
  bfs_pool *pool = &made->base.pool;
  made->flow = flow;
  made->count = count;
  made->summands = BFS_COPY(pool, bfs_summand, summands, count);
  made->gradient = BFS_NEW(pool, double, n);
  made->plane_gradient = BFS_NEW(pool, double, n);
  made->test = BFS_NEW(pool, double, n);
  made->adjoint = BFS_NEW(pool, double, n);
  made->reaction = BFS_NEW(pool, double, n);
  for (int k = 0; k < count; k++)
    bfs_hold(pool, summands[k].functional);
  BFS_ALLOCATED(pool);

  for (const bfs_summand *s = summands; s < summands + count; s++) {
    made->value += s->weight * s->functional->value;
    made->calls_back |= s->functional->calls_back;
    bfs_axpy(n, s->weight, s->functional->gradient, made->gradient);
    if (!s->functional->mode)
      bfs_axpy(n, s->weight, s->functional->gradient, made->plane_gradient);
    if (s->functional->test)
      bfs_axpy(n, s->weight, s->functional->test, made->test);
  }

  bfs_copy(n, adjoint ? adjoint : made->test, made->adjoint);
  if (!adjoint) {
    BFS_TRY(bfs_progress(pool->context, "adjoint", 0));
    find_reaction(made);
    BFS_TRY(bfs_flow_solve_planar(flow, true, made->reaction));
    bfs_axpy(n, 1, made->reaction, made->adjoint);
  }
  find_reaction(made);
  *objective = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfsens_objective_create_sum(const bfsens_objective *first, double first_weight,
                                          const bfsens_objective *second, double second_weight,
                                          bfsens_objective **objective) {
  bfsens_context *context = bfs_context_of(first);
  BFS_OUTPUT(context, objective);
  BFS_NOT_NULL(NULL, first);
  BFS_NOT_NULL(context, second);
  BFS_REQUIRE(context, first->flow == second->flow,
              "The objectives belong to different flows. Make both from one.");
  BFS_REQUIRE(context, isfinite(first_weight) && isfinite(second_weight),
              "The weights are %g and %g. Give finite numbers.", first_weight, second_weight);
  const int count = first->count + second->count;
  BFS_REQUIRE(context, count <= MAX_SUMMANDS, "The sum has %d terms. Keep to %d.", count, MAX_SUMMANDS);

  const bfsens_index n = first->flow->space->size;
  BFS_SCRATCH(scratch, context);
  bfs_summand *summands = BFS_NEW(&scratch, bfs_summand, count);
  double *adjoint = BFS_NEW(&scratch, double, n);
  BFS_ALLOCATED(&scratch);

  for (int k = 0; k < count; k++) {
    summands[k] = k < first->count ? first->summands[k] : second->summands[k - first->count];
    summands[k].weight *= k < first->count ? first_weight : second_weight;
  }
  bfs_axpy(n, first_weight, first->adjoint, adjoint);
  bfs_axpy(n, second_weight, second->adjoint, adjoint);
  BFS_TRY(bfs_objective_create(count, summands, adjoint, objective));
  (*objective)->value = first_weight * first->value + second_weight * second->value;
  return BFSENS_OK;
}

void bfsens_objective_free(bfsens_objective *objective) {
  bfs_release(objective);
}

double bfsens_objective_value(const bfsens_objective *objective) {
  return objective ? objective->value : NAN;
}

bfsens_status bfs_objective_change(const bfsens_objective *objective, const double *state, double *change) {
  const bfsens_flow *flow = objective->flow;
  *change = 0;
  for (const bfs_summand *s = objective->summands; s < objective->summands + objective->count; s++) {
    const bfs_functional *f = s->functional;
    double value = 0;
    if (f->mode)
      continue;
    BFS_TRY(f->kind->value(f, state, &value));
    *change +=
        s->weight * (value - f->value - (f->test ? bfs_dot(flow->space->size, f->test, flow->reaction) : 0));
  }
  return BFSENS_OK;
}

double bfs_functional_change(const bfs_functional *from, const bfs_functional *to) {
  if (!from->kernel)
    return to->value - from->value;

  const bfs_trace_point start = bfs_kernel_point(from->kernel);
  const bfs_trace_point end = bfs_kernel_point(to->kernel);
  const double chord[2] = {end.xy[0] - start.xy[0], end.xy[1] - start.xy[1]};
  return from->direction * bfs_dot(2, chord, start.tangent);
}

double bfs_objective_difference(const bfsens_objective *from, const bfsens_objective *to) {
  double sum = 0;
  for (int k = 0; k < from->count; k++)
    sum += from->summands[k].weight *
           bfs_functional_change(from->summands[k].functional, to->summands[k].functional);
  return sum;
}

/* The two ends of a length share one bubble. */
double bfs_objective_scale(const bfsens_objective *objective) {
  double sum = 0;
  for (const bfs_summand *s = objective->summands; s < objective->summands + objective->count; s++)
    sum += fabs(s->weight) * s->functional->scale / (s->is_end ? 2 : 1);
  return sum;
}

const bfs_kernel *bfs_objective_overlap(const bfsens_objective *objective, const bool *cells) {
  for (int k = 0; k < objective->count; k++) {
    const bfs_kernel *kernel = objective->summands[k].functional->kernel;
    for (bfsens_index piece = 0; kernel && piece < kernel->trace->count; piece++)
      if (cells[kernel->trace->pieces[piece].cell] && bfs_kernel_covers(kernel, piece))
        return kernel;
  }
  return NULL;
}

void bfs_kernel_extent(const bfs_kernel *kernel, double range[2]) {
  const bfsens_mesh *mesh = kernel->trace->space->mesh;
  range[0] = INFINITY;
  range[1] = -INFINITY;
  for (bfsens_index piece = 0; piece < kernel->trace->count; piece++)
    for (int k = 0; k < 3 && bfs_kernel_covers(kernel, piece); k++) {
      const double x = mesh->xy[2 * mesh->cells[3 * kernel->trace->pieces[piece].cell + k]];
      range[0] = fmin(range[0], x);
      range[1] = fmax(range[1], x);
    }
}

bfsens_status bfsens_objective_map(const bfsens_objective *objective, bfsens_map map, double *state,
                                   bfsens_index state_length) {
  BFS_NOT_NULL(NULL, objective);
  const bfsens_space *space = objective->flow->space;
  BFS_SCRATCH(scratch, bfs_context_of(objective));
  BFS_REQUIRE(scratch.context, (unsigned)map <= BFSENS_MAP_BASE_FLOW,
              "There is no map %d. Give a bfsens_map.", (int)map);
  BFS_ARRAY(scratch.context, state, space->size);

  bfs_copy(space->size, map == BFSENS_MAP_ADJOINT ? objective->adjoint : objective->gradient, state);
  if (map == BFSENS_MAP_ADJOINT)
    return BFSENS_OK;

  const bfs_system system = bfs_harmonic_system(objective->flow->jacobian, (bfs_harmonic){0});
  bfs_system_apply(&system, true, -1, objective->test, state);
  if (map == BFSENS_MAP_GRADIENT)
    return BFSENS_OK;

  const bfs_cholesky *mass = NULL;
  bfs_clear(space->pressure.count, state + bfs_offset(space, BFS_P));
  BFS_TRY(bfs_cholesky_create(&scratch, &space->mass, &mass));
  return bfs_cholesky_solve(mass, 3, state);
}
