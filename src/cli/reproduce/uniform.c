/* At the best control of unit norm, c = -s / |s|, where s is the sensitivity of the controlled flow. Each
 * iteration moves c toward that, and halves its step until the bubble is shorter. */
#include "uniform.h"

#include "progress.h"

#include <string.h>

enum { MOST_TRIALS = 100, AMPLITUDE_STEPS = 4 };

/* The search ends when c is this near to -s / |s|, or its step is this small a share of the way there. */
static const double aligned = 0.01;
static const double least_share = 1.0 / 64;

typedef struct search {
  const step_case *step;
  blowing_wall wall;
  bfsens_control *control; /* on the flow without control; the points are the same on every flow */
  bfsens_index size;
  double *vector, *target, *trial;

  /* What the wall's velocity is read from, as long as any flow lives. */
  double amplitude;
  curve profile;

  bfsens_flow *flow; /* under `vector` */
  double reattachment;
} search;

static void end_search(search *h) {
  bfsens_flow_free(h->flow);
  bfsens_control_free(h->control);
}

static int blow(void *data, double x, double y, double *velocity) {
  (void)y;
  const search *h = data;
  const curve *c = &h->profile;
  bfsens_index i = 0;
  while (i + 2 < c->count && c->x[i + 1] < x)
    i++;
  const double along = (x - c->x[i]) / (c->x[i + 1] - c->x[i]);
  velocity[0] = 0;
  velocity[1] = h->wall.inward * h->amplitude * ((1 - along) * c->y[i] + along * c->y[i + 1]);
  return 0;
}

static bfsens_status create_control(const bfsens_flow *flow, blowing_wall wall, bfsens_control **control) {
  TRY(bfsens_control_create(flow, BFSENS_NORMAL, wall.tag, control));
  return bfsens_control_set_taper(*control, wall.taper);
}

static bfsens_status norm_of(const search *h, const double *vector, double *norm) {
  SCRATCH(scratch);
  double *weighted = NEW(&scratch, double, h->size);
  TRY(bfsens_control_apply_norm(h->control, vector, h->size, weighted, h->size));
  double square = 0;
  for (bfsens_index i = 0; i < h->size; i++)
    square += vector[i] * weighted[i];
  *norm = sqrt(square);
  return BFSENS_OK;
}

/* Sets the target to -s / |s|. */
static bfsens_status aim(search *h, const bfsens_flow *flow, const bfsens_objective *objective) {
  HANDLE(control, control);
  double slope = 0;
  TRY(create_control(flow, h->wall, &control));
  TRY(bfsens_control_sensitivity(control, objective, h->target, h->size, &slope));
  for (bfsens_index i = 0; i < h->size; i++)
    h->target[i] /= -slope;
  return BFSENS_OK;
}

/* Solves under the trial, and takes it if its bubble ends before `bound`. */
static bfsens_status try_control(search *h, double bound, bool *is_taken) {
  HANDLE(conditions, conditions);
  HANDLE(flow, flow);
  HANDLE(objective, objective);
  *is_taken = false;
  TRY(progress_check());
  TRY(bfsens_control_profile(h->control, h->trial, h->size, h->profile.y, h->profile.count));
  TRY(bfsens_flow_conditions(h->step->flow, &conditions));
  TRY(bfsens_conditions_set_velocity_callback(conditions, h->wall.tag, blow, h));

  bfsens_status status =
      bfsens_flow_solve(h->step->space, conditions, h->flow ? h->flow : h->step->flow, &flow);
  if (status == BFSENS_OK)
    status = bfsens_objective_create_reattachment(flow, "lower", &objective);
  if (status != BFSENS_OK)
    return paper_can_go_on(status) ? BFSENS_OK : status;
  if (!(bfsens_objective_value(objective) < bound))
    return BFSENS_OK;

  *is_taken = true;
  h->reattachment = bfsens_objective_value(objective);
  memcpy(h->vector, h->trial, (size_t)h->size * sizeof(double));
  bfsens_flow *former = h->flow;
  h->flow = flow;
  flow = former;
  return aim(h, h->flow, objective);
}

/* Sets the trial a share of the way to the target, and gives the length of the whole way. */
static bfsens_status move(search *h, double share, double *distance) {
  for (bfsens_index i = 0; i < h->size; i++)
    h->trial[i] = h->target[i] - h->vector[i];
  TRY(norm_of(h, h->trial, distance));

  double norm = 0;
  for (bfsens_index i = 0; i < h->size; i++)
    h->trial[i] = h->vector[i] + share * h->trial[i];
  TRY(norm_of(h, h->trial, &norm));
  for (bfsens_index i = 0; i < h->size; i++)
    h->trial[i] /= norm;
  return BFSENS_OK;
}

static bfsens_status improve(search *h) {
  double share = 0.5;
  for (int trial = 0; trial < MOST_TRIALS && share >= least_share; trial++) {
    double distance = 0;
    bool is_taken = false;
    TRY(move(h, share, &distance));
    if (distance < aligned)
      break;
    TRY(try_control(h, h->reattachment, &is_taken));
    share = is_taken ? fmin(1.5 * share, 1) : share / 2;
  }
  return BFSENS_OK;
}

/* Holds the control while the amplitude rises. */
static bfsens_status raise_amplitude(search *h, double amplitude, bool *is_reached) {
  const double start = h->amplitude;
  memcpy(h->trial, h->vector, (size_t)h->size * sizeof(double));
  *is_reached = true;
  for (int k = 1; k <= AMPLITUDE_STEPS && *is_reached; k++) {
    h->amplitude = start + (amplitude - start) * k / AMPLITUDE_STEPS;
    TRY(try_control(h, INFINITY, is_reached));
  }
  return BFSENS_OK;
}

bfsens_status uniform_design(const step_case *step, blowing_wall wall, const double *amplitudes, int count,
                             double *changes) {
  SCRATCH(scratch);
  __attribute__((cleanup(end_search))) search h = {.step = step, .wall = wall};
  TRY(create_control(step->flow, wall, &h.control));
  h.size = bfsens_control_size(h.control);
  h.vector = NEW(&scratch, double, h.size);
  h.target = NEW(&scratch, double, h.size);
  h.trial = NEW(&scratch, double, h.size);
  TRY(aim(&h, step->flow, step->objective));
  memcpy(h.vector, h.target, (size_t)h.size * sizeof(double));
  TRY(paper_profile(&scratch, h.control, h.vector, &h.profile));

  bool is_reached = true;
  for (int i = 0; i < count; i++) {
    if (is_reached)
      TRY(raise_amplitude(&h, amplitudes[i], &is_reached));
    if (is_reached)
      TRY(improve(&h));
    changes[i] = is_reached ? h.reattachment - step->reattachment : NAN;
  }
  return BFSENS_OK;
}
