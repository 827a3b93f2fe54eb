/* NLopt's L-BFGS (Nocedal 1980, in Luksan's form) on the sphere. Its variables are x, with c = x / |x| in an
 * orthonormal frame, and log(beta). It minimises
 *
 *     f = sign J(c, beta) / scale,      df/dx = tangent / (|x| scale).
 *
 * Few controls move the flow much, so along most directions the curvature of J on the sphere is just the
 * multiplier |radial|. That is the scale: it makes the first step the one to the direction of the gradient.
 */
#include "nonlinear/descent.h"

#include "nonlinear/frame.h"

#include <math.h>
#include <nlopt.h>

enum { LOG_BETA = BFS_FRAME_AXES, VARIABLES };

/* Steps, in radians on the sphere and in log(beta). From further than the second, Newton's method seldom
 * converges, or finds another branch, so it is not tried. */
static const double longest_first_step = 0.25;
static const double longest_step = 0.6;

/* Steps under this are lost in the error of the flow. */
static const double shortest_step = 1e-6;

/* A run that has tried so many steps in a row in vain starts again, with no memory. */
enum { MOST_VAIN_TRIALS = 8 };

/* A descent stands at the edge of the controls that have an answer, once so many trials have failed without a
 * gain of this share of the change. It would only creep along that edge. */
enum { FAILURES_AT_EDGE = 12 };
static const double notable_gain = 1e-3;

/* One run of NLopt. It lasts until the frame is full, at most. */
typedef struct lbfgs_run {
  bfs_descent *descent;
  nlopt_opt optimizer;
  bfs_frame frame;
  double *vector; /* of a trial */
  double scale, first_value;

  bfs_iterate *best; /* counted */
  double best_x[VARIABLES], best_gradient[VARIABLES];

  int trials, vain_trials;
  bool has_ended;
  bfsens_status status;
} lbfgs_run;

static bool is_enough(const bfs_descent *descent, const bfs_iterate *iterate) {
  return iterate->slope <= descent->slope_goal || descent->iterations >= descent->most_iterations ||
         bfsens_steady_tail(iterate->steady) > descent->largest_tail ||
         descent->failures_since_gain >= FAILURES_AT_EDGE;
}

static bfsens_status gradient_of(lbfgs_run *run, const bfs_iterate *iterate, const double *x,
                                 double *gradient) {
  BFS_TRY(bfs_frame_take(&run->frame, iterate->tangent, gradient));
  bfs_scale(BFS_FRAME_AXES, 1 / (bfs_norm(BFS_FRAME_AXES, x) * run->scale), gradient);
  gradient[LOG_BETA] = iterate->beta_slope / run->scale;
  return BFSENS_OK;
}

/* In place of a trial that has no answer: a point uphill of all before it, with a slope that leads back. The
 * line search then shortens its step. */
static double uphill(const lbfgs_run *run, const double *step, double *gradient) {
  const double length = fmax(bfs_norm(VARIABLES, step), shortest_step);
  const double rise = bfs_norm(VARIABLES, run->best_gradient) * length;
  bfs_copy(VARIABLES, step, gradient);
  bfs_scale(VARIABLES, 3 * rise / (length * length), gradient);
  return run->first_value + rise;
}

static bfsens_status solve_at(lbfgs_run *run, const double *x, bfs_iterate **trial) {
  const bfs_aim aim = run->descent->aim;
  const double beta = bfs_aim_clamp(aim, exp(x[LOG_BETA]));
  bfs_frame_combine(&run->frame, x, run->vector);
  bfs_scale(run->frame.size, 1 / bfs_norm(BFS_FRAME_AXES, x), run->vector);
  return bfs_iterate_create(run->best->steady, aim, beta, run->vector, run->frame.size, trial);
}

/* Leaves the value and the gradient as they are if the trial has no answer. */
static bfsens_status try_point(lbfgs_run *run, const double *x, double *value, double *gradient) {
  bfs_descent *descent = run->descent;
  BFS_AUTO bfs_iterate *trial = NULL;
  const bfsens_status status = solve_at(run, x, &trial);
  if (bfs_is_out_of_reach(status)) {
    bfsens_context *context = bfs_context_of(run->best);
    bfs_log(context, BFSENS_LOG_INFO, "A step of the design is shortened: %s", bfs_message(context));
    descent->failed_trials++;
    descent->failures_since_gain++;
    return BFSENS_OK;
  }
  BFS_TRY(status);

  *value = trial->cost / run->scale;
  BFS_TRY(gradient_of(run, trial, x, gradient));
  if (!(trial->cost < run->best->cost))
    return BFSENS_OK;

  if (trial->cost < descent->cost_at_gain - notable_gain * fabs(trial->cost)) {
    descent->cost_at_gain = trial->cost;
    descent->failures_since_gain = 0;
  }

  bfs_release(run->best);
  run->best = bfs_retain(trial);
  bfs_copy(VARIABLES, x, run->best_x);
  bfs_copy(VARIABLES, gradient, run->best_gradient);
  run->vain_trials = 0;
  descent->iterations++;
  return descent->accept(descent->data, trial);
}

/* NLopt heeds a forced stop only after its line search, so the calls until then are answered for nothing. */
static double evaluate(unsigned count, const double *x, double *gradient, void *data) {
  lbfgs_run *run = data;
  if (run->trials++ == 0 || run->has_ended) {
    bfs_copy(count, run->best_gradient, gradient);
    return run->best->cost / run->scale;
  }

  double step[VARIABLES];
  bfs_copy(VARIABLES, x, step);
  bfs_axpy(VARIABLES, -1, run->best_x, step);
  const double length = bfs_norm(VARIABLES, step);
  double value = uphill(run, step, gradient);
  run->vain_trials++;
  if (length >= shortest_step && length <= longest_step)
    run->status = try_point(run, x, &value, gradient);

  run->has_ended = run->status != BFSENS_OK || is_enough(run->descent, run->best) ||
                   !(length >= shortest_step) || run->vain_trials == MOST_VAIN_TRIALS ||
                   run->frame.count == BFS_FRAME_AXES;
  if (run->has_ended)
    (void)nlopt_force_stop(run->optimizer);
  return value;
}

static void destroy_optimizer(void *optimizer) {
  nlopt_destroy(optimizer);
}

static bfsens_status lack_memory(bfsens_context *context) {
  return BFS_FAIL(context, BFSENS_ERROR_MEMORY, "Out of memory in the optimiser. Use a coarser mesh.");
}

/* Every other way in which NLopt ends leaves the best iterate, which is all that is wanted of it. */
static bfsens_status minimize(bfs_pool *pool, lbfgs_run *run) {
  run->optimizer = nlopt_create(NLOPT_LD_LBFGS, VARIABLES);
  if (!run->optimizer)
    return lack_memory(pool->context);
  BFS_TRY(bfs_pool_own(pool, run->optimizer, destroy_optimizer));

  double x[VARIABLES];
  double value = 0;
  bfs_copy(VARIABLES, run->best_x, x);
  (void)nlopt_set_min_objective(run->optimizer, evaluate, run);
  (void)nlopt_set_vector_storage(run->optimizer, BFS_FRAME_AXES);
  (void)nlopt_set_lower_bound(run->optimizer, LOG_BETA, log(run->descent->aim.beta_low));
  (void)nlopt_set_upper_bound(run->optimizer, LOG_BETA, log(run->descent->aim.beta_high));
  return nlopt_optimize(run->optimizer, x, &value) == NLOPT_OUT_OF_MEMORY ? lack_memory(pool->context)
                                                                          : run->status;
}

/* Replaces a counted iterate by the best that one run finds. */
static bfsens_status improve(bfs_descent *descent, bfs_iterate **best) {
  const bfs_iterate *start = *best;
  const bfs_forcing *forcing = start->steady->forcing;
  BFS_SCRATCH(scratch, bfs_context_of(start));
  lbfgs_run run = {.descent = descent,
                   .frame = {.pool = &scratch, .actuation = forcing->actuation, .size = start->size},
                   .vector = BFS_NEW(&scratch, double, start->size),
                   .scale = fmax(fabs(start->radial), start->slope / longest_first_step),
                   .best = *best};
  BFS_ALLOCATED(&scratch);

  run.first_value = start->cost / run.scale;
  run.best_x[LOG_BETA] = log(forcing->beta);
  BFS_TRY(bfs_frame_take(&run.frame, forcing->vector, run.best_x));
  BFS_TRY(gradient_of(&run, start, run.best_x, run.best_gradient));

  const bfsens_status status = minimize(&scratch, &run);
  *best = run.best;
  return status;
}

bfsens_status bfs_descend(bfs_descent *descent, bfs_iterate *start) {
  BFS_AUTO bfs_iterate *best = bfs_retain(start);
  descent->cost_at_gain = start->cost;
  descent->failures_since_gain = 0;
  for (int before = -1; descent->iterations > before && !is_enough(descent, best);) {
    before = descent->iterations;
    BFS_TRY(improve(descent, &best));
  }
  return BFSENS_OK;
}
