/* The handle of a design: its settings and its results. The work is in climb.c. */
#include "nonlinear/design.h"

#include "nonlinear/frame.h"

#include <math.h>

enum { USUAL_ITERATIONS = 100 };

/* The objective is then within about the square of this of its best, as a share of the gain. */
static const double usual_tolerance = 1e-2;

/* The gradient has about six digits, and its divisor may be a hundredth of it. */
static const double least_tolerance = 1e-4;

static void release_parts(void *resource) {
  bfsens_design *design = resource;
  bfs_release(design->best);
  bfs_release(design->baseline);
  bfs_release(design->origin);
  bfs_release(design->linear);
  bfs_release(design->rest);
}

bfsens_status bfs_steady_copy(bfsens_steady *steady, bfsens_steady **copy) {
  const bfs_forcing *forcing = steady->forcing;
  return bfsens_steady_vary(steady, forcing->beta, forcing->vector,
                            forcing->harmonics * forcing->actuation->size, copy);
}

static bfsens_status start_from_optimum(bfsens_design *design, bfsens_tensor *tensor, bfsens_goal goal) {
  const bfsens_index size = bfsens_tensor_size(tensor);
  BFS_SCRATCH(scratch, bfs_context_of(tensor));
  double *vector = BFS_NEW(&scratch, double, size);
  BFS_ALLOCATED(&scratch);

  BFS_AUTO bfsens_optimum *optimum = NULL;
  BFS_TRY(bfsens_optimum_compute(tensor, goal, 1, &optimum));
  BFS_TRY(bfsens_optimum_control(optimum, 0, vector, size));
  BFS_TRY(bfsens_steady_create(tensor, vector, size, &design->linear));
  return bfs_steady_copy(design->linear, &design->rest);
}

bfsens_status bfsens_design_create(bfsens_tensor *tensor, bfsens_goal goal, bfsens_design **design) {
  bfsens_context *context = bfs_context_of(tensor);
  BFS_OUTPUT(context, design);
  BFS_NOT_NULL(NULL, tensor);
  for (int k = 0; k < tensor->objective->count; k++)
    BFS_REQUIRE(context, !tensor->objective->summands[k].functional->mode,
                "A design at finite amplitude cannot have an eigenvalue as its objective. Choose a zero or a "
                "force, or take the small-amplitude optimum.");

  BFS_NEW_OBJECT(bfsens_design, made, context);
  BFS_TRY(bfs_pool_own(&made->base.pool, made, release_parts));
  BFS_TRY(start_from_optimum(made, tensor, goal));
  const double beta = bfsens_steady_beta(made->rest);
  made->descent.aim =
      (bfs_aim){.sign = goal == BFSENS_MAXIMIZE ? -1 : 1, .beta_low = beta, .beta_high = beta};
  made->control_harmonics = 1;
  made->most_iterations = USUAL_ITERATIONS;
  made->tolerance = usual_tolerance;
  *design = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_design_free(bfsens_design *design) {
  bfs_release(design);
}

/* Opens a setter. */
#define SETTABLE(design)                                                                                     \
  BFS_NOT_NULL(NULL, design);                                                                                \
  BFS_REQUIRE(bfs_context_of(design), !(design)->is_climbing,                                                \
              "%s: the design is climbing. Change it afterwards.", __func__)

bfsens_status bfsens_design_set_control_harmonics(bfsens_design *design, int harmonics) {
  SETTABLE(design);
  BFS_REQUIRE(bfs_context_of(design), harmonics >= 1 && harmonics <= BFS_MAX_HARMONICS,
              "A control of %d harmonics was asked for. Give 1 to %d.", harmonics, BFS_MAX_HARMONICS);
  BFS_REQUIRE(bfs_context_of(design), harmonics == 1 || !bfs_forcing_alternates(design->rest->forcing),
              "A control that is odd about a symmetry boundary has one harmonic. For more, mesh the whole "
              "domain.");
  design->control_harmonics = harmonics;
  return BFSENS_OK;
}

bfsens_status bfsens_design_set_beta_range(bfsens_design *design, double low, double high) {
  SETTABLE(design);
  const double beta = bfsens_steady_beta(design->rest);
  BFS_REQUIRE(
      bfs_context_of(design), low > 0 && low <= beta && beta <= high && isfinite(high),
      "The range of wavenumbers is %g to %g. Give a positive, finite one that holds the tensor's, %g.", low,
      high, beta);
  design->descent.aim.beta_low = low;
  design->descent.aim.beta_high = high;
  return BFSENS_OK;
}

bfsens_status bfsens_design_set_harmonics(bfsens_design *design, int harmonics) {
  SETTABLE(design);
  BFS_TRY(bfsens_steady_set_harmonics(design->rest, harmonics));
  design->fixed_harmonics = harmonics;
  return BFSENS_OK;
}

bfsens_status bfsens_design_set_tolerance(bfsens_design *design, double tolerance) {
  SETTABLE(design);
  BFS_REQUIRE(bfs_context_of(design), tolerance >= least_tolerance && tolerance <= 1,
              "The tolerance of the design is %g. Give one from %g to 1.", tolerance, least_tolerance);
  design->tolerance = tolerance;
  return BFSENS_OK;
}

bfsens_status bfsens_design_set_max_iterations(bfsens_design *design, int iterations) {
  SETTABLE(design);
  BFS_REQUIRE(bfs_context_of(design), iterations >= 0, "%d iterations were allowed. Allow 0 or more.",
              iterations);
  design->most_iterations = iterations;
  return BFSENS_OK;
}

bfsens_status bfsens_design_set_start(bfsens_design *design, double beta, const double *vector,
                                      bfsens_index vector_length) {
  SETTABLE(design);
  BFS_AUTO bfsens_steady *origin = NULL;
  BFS_TRY(bfsens_steady_vary(design->rest, beta, vector, vector_length, &origin));
  double norm = 0;
  BFS_TRY(bfs_series_norm(origin->forcing->actuation, vector_length, vector, &norm));
  BFS_REQUIRE(bfs_context_of(design), isnormal(norm),
              "The control to start from has a norm of %g. Give another one.", norm);

  BFS_REPLACE(&design->origin, origin);
  return BFSENS_OK;
}

bfsens_status bfsens_design_set_callback(bfsens_design *design, bfsens_point_fn callback, void *data) {
  SETTABLE(design);
  design->callback = callback;
  design->callback_data = data;
  return BFSENS_OK;
}

static bfsens_steady *present_flow(const bfsens_design *design) {
  if (!design)
    return NULL;
  return design->best ? design->best->steady : design->rest;
}

double bfsens_design_amplitude(const bfsens_design *design) {
  return bfsens_steady_amplitude(present_flow(design));
}

double bfsens_design_beta(const bfsens_design *design) {
  return bfsens_steady_beta(present_flow(design));
}

double bfsens_design_change(const bfsens_design *design) {
  if (!design)
    return NAN;
  return design->best ? design->best->change : 0;
}

double bfsens_design_linear_change(const bfsens_design *design) {
  if (design && design->baseline)
    return design->baseline->change;
  return design && !design->best ? 0 : NAN;
}

double bfsens_design_predicted_change(const bfsens_design *design) {
  return design ? pow(bfsens_design_amplitude(design), 2) * design->linear->forcing->prediction : NAN;
}

int bfsens_design_iterations(const bfsens_design *design) {
  return design ? design->descent.iterations : -1;
}

int bfsens_design_failed_trials(const bfsens_design *design) {
  return design ? design->descent.failed_trials : -1;
}

double bfsens_design_gradient_norm(const bfsens_design *design) {
  if (!design)
    return NAN;
  return design->best && design->best->slope > 0 ? design->best->slope / design->reference_slope : 0;
}

bfsens_index bfsens_design_size(const bfsens_design *design) {
  if (!design)
    return -1;
  return design->best ? design->best->size : design->rest->forcing->actuation->size;
}

bfsens_status bfsens_design_control(const bfsens_design *design, double *vector, bfsens_index vector_length) {
  BFS_NOT_NULL(NULL, design);
  BFS_ARRAY(bfs_context_of(design), vector, bfsens_design_size(design));
  bfs_copy(vector_length, present_flow(design)->forcing->vector, vector);
  return BFSENS_OK;
}

bfsens_status bfsens_design_steady(const bfsens_design *design, bfsens_steady **steady) {
  BFS_OUTPUT(bfs_context_of(design), steady);
  BFS_NOT_NULL(NULL, design);
  return bfs_steady_copy(present_flow(design), steady);
}

bfsens_status bfsens_design_linear_steady(const bfsens_design *design, bfsens_steady **steady) {
  BFS_OUTPUT(bfs_context_of(design), steady);
  BFS_NOT_NULL(NULL, design);
  if (design->best && !design->baseline)
    return BFS_FAIL(bfs_context_of(design), BFSENS_ERROR_NOT_FOUND,
                    "The flow under the small-amplitude optimum was not found at an amplitude of %g. Take a "
                    "lower one.",
                    bfsens_design_amplitude(design));
  return bfs_steady_copy(design->baseline ? design->baseline->steady : design->rest, steady);
}
