/* The critical viscosity and wavenumber. At each viscosity, a parabola through three wavenumbers gives the
 * peak of the growth rate; a secant in the logarithm of the viscosity brings that peak to 0. */
#include "core/parallel.h"
#include "operator/modes.h"

#include <math.h>

enum { GRID = 7 };

typedef struct survey {
  const bfsens_flow *flow;
  bfsens_parity parity;
  bool search; /* for the least stable mode, rather than the one near `near` */
  double complex near;
  double betas[GRID];
  double complex values[GRID];
} survey;

typedef struct peak {
  double beta, spacing;
  double complex value;
} peak;

static bfsens_status survey_one(void *data, bfsens_index index) {
  survey *s = data;
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_AUTO bfsens_modes *modes = NULL;
  const double margin = fmax(2 * creal(s->near), 0.02 * cimag(s->near));
  BFS_TRY(bfsens_operator_create(s->flow, s->betas[index], s->parity, &op));
  BFS_TRY(s->search ? bfsens_modes_compute(op, 1, &modes)
                    : bfsens_modes_compute_near(op, 1, margin, cimag(s->near), &modes));
  s->values[index] = modes->items[0].value;
  return BFSENS_OK;
}

static bfsens_status run(survey *s, int count, int *best) {
  bfsens_context *context = bfs_context_of(s->flow);
  double bytes = 0;
  BFS_TRY(
      bfs_solver_bytes(s->flow->jacobian, (bfs_harmonic){s->betas[count - 1], .parity = s->parity}, &bytes));
  BFS_TRY(bfs_parallel(context, &(bfs_loop){count, survey_one, s, "onset",
                                            .max_threads = bfs_threads_within_budget(context, 3 * bytes)}));
  *best = 0;
  for (int i = 1; i < count; i++)
    if (creal(s->values[i]) > creal(s->values[*best]))
      *best = i;
  return BFSENS_OK;
}

static bfsens_status find_leader(const bfsens_flow *flow, bfsens_parity parity, const double range[2],
                                 peak *p) {
  const int count = range[1] > range[0] ? GRID : 1;
  survey s = {flow, parity, .search = true};
  for (int i = 0; i < count; i++)
    s.betas[i] = range[0] + (range[1] - range[0]) * i / (GRID - 1);
  int best = 0;
  BFS_TRY(run(&s, count, &best));
  *p = (peak){s.betas[best], (range[1] - range[0]) / (2 * (GRID - 1)), s.values[best]};
  return BFSENS_OK;
}

/* Moves toward the peak of the growth rate. It is `settled` once that lies between close wavenumbers. */
static bfsens_status climb(const bfsens_flow *flow, bfsens_parity parity, const double range[2], peak *p,
                           bool *settled) {
  const double h = p->spacing;
  const double middle = fmin(fmax(p->beta, range[0] + h), range[1] - h);
  survey s = {flow, parity, .near = p->value, .betas = {fmax(middle - h, range[0]), middle, middle + h}};
  int best = 0;
  BFS_TRY(run(&s, h > 0 ? 3 : 1, &best));
  const double complex slope = (s.values[2] - s.values[0]) / 2;
  const double complex bend = s.values[2] - 2 * s.values[1] + s.values[0];
  const double t = h > 0 && creal(bend) < 0 ? fmin(fmax(-creal(slope) / creal(bend), -1), 1) : best - 1;
  p->beta = fmax(middle + t * h, range[0]);
  p->value = h > 0 ? s.values[1] + t * slope + t * t * bend / 2 : s.values[0];
  const double finest = 0.02 * fmax(p->beta, (range[1] - range[0]) / GRID);
  const bool inside = fabs(t) < 1 || fmin(p->beta - range[0], range[1] - p->beta) <= 1e-9 * h;
  *settled = inside && h <= finest;
  if (inside && !*settled)
    p->spacing = fmax(h / 3, finest / 2);
  return BFSENS_OK;
}

/* Replaces a flow by that at another viscosity. */
static bfsens_status change_viscosity(bfsens_flow **flow, double viscosity) {
  BFS_AUTO bfsens_conditions *conditions = NULL;
  bfsens_flow *changed = NULL;
  BFS_TRY(bfs_conditions_copy((*flow)->conditions, &conditions));
  conditions->viscosity = viscosity;
  BFS_TRY(bfsens_flow_solve((*flow)->space, conditions, *flow, &changed));
  bfs_release(*flow);
  *flow = changed;
  return BFSENS_OK;
}

static bfsens_status make_neutral(bfsens_flow **flow, bfsens_parity parity, const double range[2], peak *p,
                                  double *viscosity) {
  const double first = (*flow)->viscosity;
  double change = 0;
  for (int step = 0; step < 30 && fabs(log((*flow)->viscosity / first)) < 1.5; step++) {
    const double before = creal(p->value);
    bool settled = false;
    BFS_TRY(climb(*flow, parity, range, p, &settled));
    const double growth = creal(p->value);
    const bool has_slope = (growth - before) * change < 0;
    change =
        has_slope ? fmin(fmax(growth * change / (before - growth), -0.25), 0.25) : copysign(0.03, growth);
    *viscosity = (*flow)->viscosity * exp(change);
    if (settled && fabs(change) < 1e-3)
      return BFSENS_OK;
    change = copysign(fmax(fabs(change), 5e-4), change); /* enough to measure the next slope */
    BFS_TRY(change_viscosity(flow, (*flow)->viscosity * exp(change)));
  }
  return BFS_FAIL(
      bfs_context_of(*flow), BFSENS_ERROR_NOT_FOUND,
      "No onset was found between the viscosities %.4g and %.4g, where the growth rate is %.3g. Start "
      "closer to it, or search other wavenumbers.",
      first, (*flow)->viscosity, creal(p->value));
}

bfsens_status bfsens_flow_find_onset(const bfsens_flow *flow, double beta_min, double beta_max,
                                     bfsens_parity parity, double *viscosity, double *beta,
                                     double *frequency) {
  BFS_NOT_NULL(NULL, flow);
  bfsens_context *context = bfs_context_of(flow);
  BFS_REQUIRE(context, viscosity && beta && frequency, "%s: an output is NULL. Pass all three.", __func__);
  BFS_REQUIRE(context, beta_min >= 0 && beta_max >= beta_min && isfinite(beta_max),
              "The wavenumbers run from %g to %g. Give a finite range that starts at 0 or more.", beta_min,
              beta_max);
  BFS_TRY(bfs_check_parity(context, parity));
  const double range[2] = {beta_min, beta_max};
  BFS_AUTO bfsens_flow *current = bfs_retain(flow);
  peak followed;
  BFS_TRY(find_leader(current, parity, range, &followed));
  for (int round = 0; round < 4; round++) {
    peak leader;
    double neutral = 0;
    BFS_TRY(make_neutral(&current, parity, range, &followed, &neutral));
    BFS_TRY(find_leader(current, parity, range, &leader));
    const double margin = 1e-3 * bfs_eigenvalue_scale(current, followed.value);
    if (creal(leader.value) <= fmax(creal(followed.value), 0) + margin) {
      *viscosity = neutral;
      *beta = followed.beta;
      *frequency = fabs(cimag(followed.value));
      return BFSENS_OK;
    }
    followed = leader;
  }
  return BFS_FAIL(context, BFSENS_ERROR_CONVERGENCE,
                  "One mode after another turns out to be unstable earlier. Start from a higher viscosity.");
}
