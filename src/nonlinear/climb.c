/* A design's climb to the next amplitude. The last design and the optimum of the tensor are both followed
 * there. The descent starts from the first, and again from the second if it ends behind that. The harmonics
 * are fixed during a descent, so that the objective is smooth, and are raised between two of them. */
#include "nonlinear/design.h"
#include "nonlinear/frame.h"

#include <math.h>
#include <stdio.h>

/* Harmonics are added so many at a time, and no further than the solver itself would go. */
enum { MORE_HARMONICS = 2, MOST_CHOSEN_HARMONICS = 24 };

/* At a small amplitude the optimum of the tensor is the design already, and its slope is too small to be
 * reduced much. So the slope to reduce counts as this share of the multiplier at least. */
static const double least_reference = 1e-2;

typedef struct climb {
  bfsens_design *design;
  double amplitude;
  int harmonics;
  bfsens_steady *linear, *carried; /* counted; at the amplitude, or NULL if it is out of their reach */
  char obstacle[BFS_MESSAGE_SIZE]; /* the latest cause of that */
} climb;

static void end_climb(climb *c) {
  bfs_release(c->linear);
  bfs_release(c->carried);
  c->design->is_climbing = false;
}

/* Drops a flow that has met an obstacle, which is no failure while the other is left. */
static bfsens_status tolerate(climb *c, bfsens_status status, bfsens_steady **flow) {
  if (!bfs_is_out_of_reach(status))
    return status;
  (void)snprintf(c->obstacle, sizeof c->obstacle, "%s", bfs_message(bfs_context_of(c->design)));
  BFS_REPLACE(flow, NULL);
  return BFSENS_OK;
}

static bfsens_status follow(climb *c, bfsens_steady **flow) {
  if (!*flow)
    return BFSENS_OK;
  if (bfs_forcing_check_amplitude((*flow)->forcing, c->amplitude) != BFSENS_OK)
    return tolerate(c, BFSENS_ERROR_CONVERGENCE, flow);

  BFS_TRY(bfsens_steady_set_harmonics(*flow, c->design->fixed_harmonics));
  BFS_TRY(tolerate(c, bfsens_steady_solve(*flow, c->amplitude), flow));
  c->harmonics = (int)fmax(c->harmonics, bfsens_steady_harmonics(*flow));
  return BFSENS_OK;
}

/* The control of a flow, cut or padded to the design's harmonics and scaled to unit norm. */
static bfsens_status fit_control(bfs_pool *pool, const bfsens_design *design, const bfs_forcing *forcing,
                                 double **vector) {
  const bfsens_index size = design->control_harmonics * forcing->actuation->size;
  const int shared = (int)fmin(design->control_harmonics, forcing->harmonics);
  *vector = BFS_NEW(pool, double, size);
  BFS_ALLOCATED(pool);

  double norm = 0;
  bfs_copy(shared * forcing->actuation->size, forcing->vector, *vector);
  BFS_TRY(bfs_series_norm(forcing->actuation, size, *vector, &norm));
  BFS_REQUIRE(pool->context, norm > 0,
              "The control to start from is 0 in its first %d harmonics. Allow the design more of them.",
              design->control_harmonics);
  bfs_scale(size, 1 / norm, *vector);
  return BFSENS_OK;
}

/* Makes an iterate of a flow, within the design's settings and with the climb's harmonics. */
static bfsens_status admit(const climb *c, bfsens_steady *flow, bfs_iterate **iterate) {
  const bfsens_design *design = c->design;
  const bfs_aim aim = design->descent.aim;
  BFS_SCRATCH(scratch, bfs_context_of(design));
  double *vector = NULL;
  BFS_TRY(fit_control(&scratch, design, flow->forcing, &vector));

  BFS_TRY(bfsens_steady_set_harmonics(flow, c->harmonics));
  return bfs_iterate_create(flow, aim, bfs_aim_clamp(aim, flow->forcing->beta), vector,
                            design->control_harmonics * flow->forcing->actuation->size, iterate);
}

/* The last design, or the start that was given, in a handle that the climb may move. */
static bfsens_status carry(climb *c) {
  const bfsens_design *design = c->design;
  bfsens_steady *origin = design->origin;
  if (!origin)
    return BFSENS_OK;
  BFS_SCRATCH(scratch, bfs_context_of(design));
  double *vector = NULL;
  BFS_TRY(fit_control(&scratch, design, origin->forcing, &vector));

  const bfs_aim aim = design->descent.aim;
  const double beta = bfs_aim_clamp(aim, origin->forcing->beta);
  const bfsens_index size = design->control_harmonics * origin->forcing->actuation->size;
  return tolerate(c, bfsens_steady_vary(origin, beta, vector, size, &c->carried), &c->carried);
}

static void adopt(bfsens_design *design, bfs_iterate *iterate) {
  BFS_REPLACE(&design->best, iterate);
  BFS_REPLACE(&design->origin, iterate->steady);
}

static bfsens_status take_iterate(void *data, bfs_iterate *iterate) {
  bfsens_design *design = data;
  bfsens_context *context = bfs_context_of(design);
  adopt(design, iterate);
  bfs_log(context, BFSENS_LOG_INFO, "Design at amplitude %g, iteration %d: change %.8g, gradient %.2e.",
          bfsens_design_amplitude(design), design->descent.iterations, iterate->change,
          bfsens_design_gradient_norm(design));
  if (design->callback && design->callback(design->callback_data, design->descent.iterations) != 0)
    return BFS_FAIL(context, BFSENS_ERROR_CANCELLED, "The design was stopped by its callback.");
  return BFSENS_OK;
}

/* Sets the design and its baseline at the climb's harmonics. */
static bfsens_status take_stand(climb *c) {
  bfsens_design *design = c->design;
  BFS_AUTO bfs_iterate *baseline = NULL;
  BFS_AUTO bfs_iterate *start = NULL;
  if (c->linear)
    BFS_TRY(tolerate(c, admit(c, c->linear, &baseline), &c->linear));
  if (c->carried)
    BFS_TRY(tolerate(c, admit(c, c->carried, &start), &c->carried));
  if (!start && !baseline)
    return BFS_FAIL(
        bfs_context_of(design), BFSENS_ERROR_CONVERGENCE,
        "The design has no flow to start from at an amplitude of %g, so climb there through lower "
        "ones. %s",
        c->amplitude, c->obstacle);

  const bfs_iterate *reference = baseline ? baseline : start;
  design->reference_slope = fmax(reference->slope, least_reference * fabs(reference->radial));
  BFS_REPLACE(&design->baseline, baseline);
  adopt(design, start ? start : baseline);
  return BFSENS_OK;
}

static bfsens_status descend(const climb *c) {
  bfsens_design *design = c->design;
  const bool may_grow = !design->fixed_harmonics && c->harmonics < MOST_CHOSEN_HARMONICS;
  design->descent.slope_goal = design->tolerance * design->reference_slope;
  design->descent.largest_tail = may_grow ? BFS_LARGEST_TAIL : INFINITY;
  return bfs_descend(&design->descent, design->best);
}

static bfsens_status find_best(climb *c) {
  bfsens_design *design = c->design;
  BFS_TRY(take_stand(c));
  for (;;) {
    BFS_TRY(descend(c));
    if (bfsens_steady_tail(design->best->steady) > design->descent.largest_tail) {
      c->harmonics += MORE_HARMONICS;
      BFS_REPLACE(&c->carried, design->best->steady);
      BFS_TRY(take_stand(c));
    } else if (design->baseline && design->best->cost > design->baseline->cost) {
      adopt(design, design->baseline);
    } else {
      return BFSENS_OK;
    }
  }
}

static void warn_of_doubts(const climb *c) {
  const bfsens_design *design = c->design;
  const bfs_descent *descent = &design->descent;
  bfsens_context *context = bfs_context_of(design);
  bfs_steady_check_tail(design->best->steady);
  if (!design->baseline)
    bfs_warn(context, "At an amplitude of %g the small-amplitude optimum has no result to compare with. %s",
             c->amplitude, c->obstacle);

  const double beta = bfsens_design_beta(design);
  if (bfs_aim_is_at_end(descent->aim, beta))
    bfs_warn(context,
             "At an amplitude of %g the best wavenumber, %g, is an end of its range. Widen the range.",
             c->amplitude, beta);

  if (design->best->slope <= descent->slope_goal)
    return;
  const char *cause = "No step improves on it: the objective is not smooth there, or too flat to resolve.";
  if (descent->iterations >= descent->most_iterations)
    cause = "It has used all its iterations: start from it again, or smooth the control.";
  else if (descent->failed_trials > 0)
    cause =
        "Beyond it Newton's method fails, or the wall or the line of zeros folds: lower the amplitude, or "
        "smooth the control.";
  bfs_warn(context,
           "The design at an amplitude of %g has not converged, so a better one may exist: its gradient is "
           "%.2g of the first, after %d iterations. %s",
           c->amplitude, bfsens_design_gradient_norm(design), descent->iterations, cause);
}

bfsens_status bfsens_design_climb(bfsens_design *design, double amplitude) {
  BFS_NOT_NULL(NULL, design);
  bfsens_context *context = bfs_context_of(design);
  BFS_REQUIRE(context, !design->is_climbing, "The design is climbing already. Climb again afterwards.");
  BFS_REQUIRE(context, amplitude > 0 && isfinite(amplitude),
              "The amplitude of the design is %g. Give a positive one.", amplitude);
  BFS_REQUIRE(context, !design->fixed_harmonics || design->fixed_harmonics >= design->control_harmonics,
              "The control has %d harmonics, but the flow only %d. Give the flow at least as many.",
              design->control_harmonics, design->fixed_harmonics);

  /* Unless they are fixed, the flow has the harmonics that the control's products with itself force. */
  const int forced = (int)fmin(2 * design->control_harmonics, BFS_MAX_HARMONICS);
  BFS_AUTO bfsens_design *held = bfs_retain(design); /* a callback may free it */
  __attribute__((cleanup(end_climb)))
  climb c = {.design = held,
             .amplitude = amplitude,
             .harmonics = design->fixed_harmonics ? design->fixed_harmonics : forced,
             .linear = bfs_retain(design->linear)};
  design->is_climbing = true;
  design->descent = (bfs_descent){.aim = design->descent.aim,
                                  .most_iterations = design->most_iterations,
                                  .accept = take_iterate,
                                  .data = design};

  BFS_TRY(carry(&c));
  BFS_TRY(follow(&c, &c.carried));
  BFS_TRY(follow(&c, &c.linear));
  BFS_TRY(find_best(&c));
  warn_of_doubts(&c);
  return BFSENS_OK;
}
