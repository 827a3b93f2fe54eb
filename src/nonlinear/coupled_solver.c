/* When to factor is the problem of renting or buying: steps of GMRES are the rent, and factors are bought
 * once the rent that they would have saved reaches their price. That never costs much over twice the best
 * plan. */
#include "nonlinear/coupled_solver.h"

#include "core/parallel.h"
#include "linalg/gmres.h"

#include <math.h>
#include <string.h>

enum {
  LEAST_STEPS = 8,  /* between two decisions, so that GMRES can show its pace */
  MOST_STEPS = 400, /* for one system */
  MOST_GROUPS = 3 /* more, and narrower, are little better than blocks, unless the memory allows no others */
};

/* Factors may take this share of the memory budget. The rest is for the Krylov vectors and the 2D problem. */
static const double share_of_budget = 0.7;

/* Without a budget from the user they take no more than this, so that a job fits in 8 GB. */
static const double usual_bytes = 5.5e9;

/* A counted object. */
typedef struct bfs_anchor {
  bfs_object base;
  const bfs_forcing *forcing;
  double amplitude;
  int waves;
  double *flow;
} bfs_anchor;

void bfs_coupled_solver_rest(bfs_coupled_solver *solver) {
  bfs_release(solver->preconditioner);
  solver->preconditioner = NULL;
  solver->bytes = 0;
}

static void release_parts(void *resource) {
  bfs_coupled_solver_rest(resource);
  bfs_release(((bfs_coupled_solver *)resource)->anchor);
}

bfsens_status bfs_coupled_solver_create(bfsens_context *context, bfs_solver_plan plan,
                                        bfs_coupled_solver **solver) {
  BFS_NEW_OBJECT(bfs_coupled_solver, made, context);
  BFS_TRY(bfs_pool_own(&made->base.pool, made, release_parts));
  made->plan = plan;
  made->ledger.width = plan.width;
  *solver = bfs_retain(made);
  return BFSENS_OK;
}

static bfsens_index flow_size(const bfs_linearization *linear) {
  return linear->planes->flow.count * linear->planes->prisms.space->size;
}

bfsens_status bfs_coupled_solver_restore(bfs_coupled_solver *solver, bfs_ledger ledger,
                                         const bfs_linearization *anchor) {
  BFS_NEW_OBJECT(bfs_anchor, made, bfs_context_of(solver));
  made->forcing = bfs_hold(&made->base.pool, anchor->planes->forcing);
  made->amplitude = anchor->amplitude;
  made->waves = anchor->planes->flow.count;
  made->flow = BFS_COPY(&made->base.pool, double, anchor->flow, flow_size(anchor));
  BFS_ALLOCATED(&made->base.pool);

  release_parts(solver);
  solver->anchor = bfs_retain(made);
  solver->ledger = ledger;
  return BFSENS_OK;
}

bfs_solver_mark bfs_coupled_solver_mark(const bfs_coupled_solver *solver) {
  return (bfs_solver_mark){.ledger = solver->ledger, .anchor = bfs_retain(solver->anchor)};
}

bfsens_status bfs_coupled_solver_unmark(bfs_coupled_solver *solver, bfs_solver_mark mark,
                                        bfsens_status status) {
  if (status != BFSENS_OK && status != BFSENS_ERROR_CONVERGENCE) {
    if (solver->anchor != mark.anchor) {
      release_parts(solver);
      solver->anchor = bfs_retain(mark.anchor);
    }
    solver->ledger = mark.ledger;
  }
  bfs_release(mark.anchor);
  return status;
}

const double *bfs_coupled_solver_anchor(const bfs_coupled_solver *solver) {
  return solver->anchor ? solver->anchor->flow : NULL;
}

static bool is_fresh(const bfs_coupled_solver *solver, const bfs_linearization *linear) {
  const bfs_anchor *anchor = solver->anchor;
  return anchor->forcing == linear->planes->forcing && anchor->amplitude == linear->amplitude &&
         anchor->waves == linear->planes->flow.count &&
         memcmp(anchor->flow, linear->flow, (size_t)flow_size(linear) * sizeof(double)) == 0;
}

static bfs_price price_at(const bfs_coupled_solver *solver, const bfs_linearization *linear, int width) {
  bfs_linearization factored = *linear;
  factored.shift = solver->plan.shift;
  return bfs_preconditioner_price(&factored, solver->wave_cost, width);
}

static bool fits(const bfs_coupled_solver *solver, const bfs_linearization *linear, int width) {
  const bfsens_context *context = bfs_context_of(solver);
  const double bytes = price_at(solver, linear, width).bytes + solver->plan.bytes_in_use;
  return bytes <= share_of_budget * bfs_memory_budget(context) &&
         (context->memory_budget > 0 || bytes <= usual_bytes);
}

/* The widths that are worth having are those that split a family evenly. Gives the narrowest of them from
 * `least` on that fits in the memory; else the widest that does, which may be 1. */
static int width_from(const bfs_coupled_solver *solver, const bfs_linearization *linear, int least) {
  const int size = bfs_family_size(linear->planes);
  int chosen = 1;
  for (int groups = 1; groups < size; groups++) {
    const int width = (size + groups - 1) / groups;
    if (fits(solver, linear, width) && (chosen == 1 || (width >= least && groups <= MOST_GROUPS)))
      chosen = width;
  }
  return chosen;
}

/* The width that new factors should have: the widest that the ledger has paid for. */
static int earned_width(const bfs_coupled_solver *solver, const bfs_linearization *linear) {
  const int present = (int)solver->ledger.width;
  int width = present > 1 ? width_from(solver, linear, present) : 1;
  for (int wider = width_from(solver, linear, width + 1);
       wider > width &&
       price_at(solver, linear, wider).factors <= solver->plan.foresight * solver->ledger.narrow;
       wider = width_from(solver, linear, width + 1))
    width = wider;
  return width;
}

/* The steps that can be taken before new factors are due; 0 or less if they are due now. */
static double steps_until_due(const bfs_coupled_solver *solver, const bfs_linearization *linear) {
  const bfs_ledger *ledger = &solver->ledger;
  const int present = (int)ledger->width;
  const int wider = width_from(solver, linear, present + 1);
  double work = INFINITY;
  if (wider > present)
    work = price_at(solver, linear, wider).factors / solver->plan.foresight - ledger->narrow;
  if (!is_fresh(solver, linear))
    work = fmin(work, price_at(solver, linear, earned_width(solver, linear)).factors - ledger->stale);
  return work / price_at(solver, linear, present).step;
}

static void enter_in_ledger(bfs_coupled_solver *solver, const bfs_linearization *linear,
                            const bfs_gmres *gmres) {
  /* The whole coupled matrix gains a decade in a step, even when it is somewhat out of date. */
  const double decades = fmax(-log10(gmres->residual), 0.1);
  const double steps = gmres->iterations;
  const double step = price_at(solver, linear, (int)solver->ledger.width).step;
  bfs_ledger *ledger = &solver->ledger;
  if (is_fresh(solver, linear))
    ledger->pace = fmax(steps / decades, 1);

  const double unavoidable = fmin(steps, ledger->pace * decades);
  ledger->stale += (steps - unavoidable) * step;
  ledger->narrow += fmax(unavoidable - decades, 0) * step;
}

/* Decides on new factors if they are due, and makes any that are missing. */
static bfsens_status prepare(bfs_coupled_solver *solver, const bfs_linearization *linear) {
  if (solver->wave_cost.flops == 0)
    BFS_TRY(bfs_wave_cost_of(linear->planes, &solver->wave_cost));

  const bfs_anchor *anchor = solver->anchor;
  const int waves = linear->planes->flow.count;
  const bfs_preconditioner *old = solver->preconditioner;
  const bool is_unusable =
      !anchor || (old ? (old->blocks ? old->blocks->span.count : old->grouped) > linear->planes->span.count
                      : anchor->waves != waves);
  if (is_unusable || steps_until_due(solver, linear) <= 0) {
    const int width = earned_width(solver, linear);
    /* Wider groups would have had to be renewed too, so only blocks hand on what they have paid. */
    const bfs_ledger ledger = {.width = width, .pace = 1, .narrow = width == 1 ? solver->ledger.narrow : 0};
    BFS_TRY(bfs_coupled_solver_restore(solver, ledger, linear));
  }
  if (solver->preconditioner)
    return bfs_preconditioner_cover(solver->preconditioner, linear);

  const int width = (int)solver->ledger.width;
  const bfs_linearization factored = {.planes = linear->planes,
                                      .amplitude = solver->anchor->amplitude,
                                      .flow = solver->anchor->flow,
                                      .shift = solver->plan.shift};
  bfs_log(bfs_context_of(solver), BFSENS_LOG_DEBUG, "Factoring %d waves in groups of %d, at amplitude %g.",
          linear->planes->span.count, width, linear->amplitude);
  BFS_TRY(bfs_preconditioner_create(&factored, width, &solver->preconditioner));
  solver->bytes = price_at(solver, linear, width).bytes;
  return BFSENS_OK;
}

typedef struct attempt {
  const bfs_coupled_solver *solver;
  const bfs_linear_task *task;
} attempt;

static void constrain(const bfs_linearization *linear, double *load) {
  for (bfsens_index at = 0; at < bfs_linearization_length(linear); at += linear->planes->size)
    bfs_planes_constrain(linear->planes, load + at);
}

static bfsens_status apply_matrix(void *data, const double *x, double *y) {
  const bfs_linear_task *task = ((const attempt *)data)->task;
  const bfs_linearization *linear = &task->linear;
  const bfsens_index size = linear->planes->size;
  BFS_TRY(bfs_progress(bfs_context_of(linear->planes->forcing), task->stage, task->fraction));
  BFS_TRY(bfs_linearization_apply(linear, x, y));
  if (task->column)
    bfs_add_multiple(
        bfs_linearization_length(linear), linear->is_complex,
        -(linear->is_complex ? bfs_complex_dot(size, task->row, x) : bfs_dot(size, task->row, x)),
        task->column, y);
  constrain(linear, y);
  return BFSENS_OK;
}

static bfsens_status apply_preconditioner(void *data, const double *x, double *y) {
  const attempt *a = data;
  return bfs_preconditioner_apply(a->solver->preconditioner, &a->task->linear, x, y);
}

bfsens_status bfs_coupled_solve(bfs_coupled_solver *solver, bfs_linear_task *task, double *x) {
  const bfs_linearization *linear = &task->linear;
  const bfsens_index length = bfs_linearization_length(linear);
  BFS_SCRATCH(scratch, bfs_context_of(solver));
  constrain(linear, x);
  const double *load = BFS_COPY(&scratch, double, x, length);
  double *rest = BFS_COPY(&scratch, double, x, length);
  BFS_ALLOCATED(&scratch);
  const double size = bfs_norm(length, load);
  attempt a = {.solver = solver, .task = task};
  bfs_clear(length, x);
  task->steps = 0;
  task->residual = size == 0 ? 0 : size / size;

  while (task->residual > task->tolerance && task->steps < MOST_STEPS) {
    if (task->steps > 0) {
      BFS_TRY(apply_matrix(&a, x, rest));
      for (bfsens_index i = 0; i < length; i++)
        rest[i] = load[i] - rest[i];
    }
    BFS_TRY(prepare(solver, linear));

    const double allowed = fmax(ceil(steps_until_due(solver, linear)), fmax(LEAST_STEPS, task->steps / 2.0));
    bfs_gmres gmres = {.size = length,
                       .apply = apply_matrix,
                       .precondition = apply_preconditioner,
                       .data = &a,
                       .tolerance = task->tolerance / task->residual,
                       .max_iterations = (int)fmin(allowed, MOST_STEPS - task->steps),
                       .is_complex = linear->is_complex};
    BFS_TRY(bfs_gmres_solve(scratch.context, &gmres, rest));
    bfs_axpy(length, 1, rest, x);
    bfs_log(scratch.context, BFSENS_LOG_DEBUG, "GMRES: %d steps, to %.1e of the residual.", gmres.iterations,
            gmres.residual);
    task->steps += gmres.iterations;
    task->residual *= gmres.residual;
    if (isfinite(gmres.residual))
      enter_in_ledger(solver, linear, &gmres);
    if (gmres.residual <= gmres.tolerance)
      break;
  }
  return BFSENS_OK;
}
