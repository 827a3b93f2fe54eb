/* At each viscosity, a parabola through three wavenumbers gives the peak of the growth rate. A secant in the
 * logarithm of the viscosity brings that peak to 0.
 *
 * A steady 2D mode is different. Where it is neutral the Jacobian is singular, and on a mesh that is not
 * quite symmetric the branch turns off before it gets there. Its growth rate is interpolated across that gap.
 */
#include "operator/neutral.h"

#include "core/parallel.h"
#include "operator/spectrum.h"

#include <math.h>

enum { MOST_SAMPLES = 30 };

/* Changes of place: the first, the longest, the least that gives a slope, and the last. */
static const double first_step = 0.03, longest_step = 0.2, least_step = 5e-4, last_step = 1e-3;

/* A mode is not followed further than this from where it was found: a factor of 20 in viscosity. */
static const double longest_way = 3;

/* The spacing of the three wavenumbers, as a share of the middle one: at first, and in the end. */
static const double first_spacing = 0.12, last_spacing = 0.02;

/* An eigenvalue is looked for within this share of its size of where it is expected, or more. */
static const double least_reach = 0.02;

/* A sample counts as a berth away from a bifurcation if it is so to within this share. */
static const double berth_error = 0.25;

typedef struct sample {
  double place;
  double complex value;
} sample;

typedef struct follower {
  bfs_viscosity_path *path;
  bfs_followed_mode *mode;
  int count;
  sample samples[MOST_SAMPLES];
  double spacing;
  double reach; /* how far the mode may be from its expected value */
  double betas[3];
  double complex values[3];
} follower;

bool bfs_mode_bifurcates(const bfsens_flow *flow, double beta, bfsens_parity parity, double complex value) {
  return beta == 0 && cimag(value) == 0 && (parity == BFSENS_EVEN || !flow->domain->has_symmetry);
}

static bfsens_status find_value(void *data, bfsens_index index) {
  follower *f = data;
  const bfsens_flow *flow = f->path->flow;
  const double complex expected = f->mode->value;
  const double slowest = flow->viscosity / (flow->domain->length * flow->domain->length);
  BFS_TRY(bfs_eigenvalue_near(flow->jacobian,
                              (bfs_harmonic){.beta = f->betas[index], .parity = f->mode->parity}, expected,
                              f->reach + least_reach * cabs(expected) + slowest, &f->values[index]));
  if (isnan(creal(f->values[index])))
    return BFS_FAIL(bfs_context_of(flow), BFSENS_ERROR_CONVERGENCE,
                    "The mode near %.3g%+.3gi was lost at a viscosity of %.4g and beta = %g. Start closer to "
                    "its onset, or give a shift beside it.",
                    creal(expected), cimag(expected), flow->viscosity, f->betas[index]);
  return BFSENS_OK;
}

/* Moves toward the peak of the growth rate. It is `settled` once that lies between close wavenumbers. */
static bfsens_status climb(follower *f, bool *settled) {
  bfs_followed_mode *mode = f->mode;
  const bfsens_flow *flow = f->path->flow;
  const double h = f->spacing;
  *settled = true;
  if (h == 0) {
    f->betas[0] = mode->beta;
    BFS_TRY(find_value(f, 0));
    mode->value = f->values[0];
    return BFSENS_OK;
  }

  const double middle = fmin(fmax(mode->beta, mode->range[0] + h), mode->range[1] - h);
  for (int i = 0; i < 3; i++)
    f->betas[i] = fmin(fmax(middle + (i - 1) * h, mode->range[0]), mode->range[1]);
  double bytes = 0;
  BFS_TRY(bfs_solver_bytes(flow->jacobian, (bfs_harmonic){.beta = middle, .parity = mode->parity}, &bytes));
  BFS_TRY(bfs_parallel(bfs_context_of(flow), &(bfs_loop){.count = 3,
                                                         .task = find_value,
                                                         .data = f,
                                                         .stage = "onset",
                                                         .max_threads = bfs_threads_within_budget(
                                                             bfs_context_of(flow), 3 * bytes)}));

  /* lambda(middle + t h) = lambda_1 + t slope + t^2 bend / 2 */
  const double complex slope = (f->values[2] - f->values[0]) / 2;
  const double complex bend = f->values[2] - 2 * f->values[1] + f->values[0];
  const double t =
      creal(bend) < 0 ? fmin(fmax(-creal(slope) / creal(bend), -1), 1) : copysign(1, creal(slope));
  mode->beta = fabs(t) < 1 ? middle + t * h : f->betas[t > 0 ? 2 : 0];
  mode->value = f->values[1] + t * slope + t * t * bend / 2;

  /* The growth rate is even in beta, so a peak this near to 0 lies at 0. */
  if (f->betas[0] == 0 && creal(f->values[0]) >= creal(f->values[1]) && mode->beta < h / 2) {
    mode->beta = f->spacing = 0;
    mode->value = f->values[0];
    return BFSENS_OK;
  }
  const bool at_edge = fmin(mode->beta - mode->range[0], mode->range[1] - mode->beta) < least_step * h;
  if (at_edge)
    mode->beta = mode->range[t > 0];
  const bool inside = fabs(t) < 1 || at_edge;
  *settled = inside && h <= last_spacing * mode->beta;
  if (inside && !*settled)
    f->spacing = fmax(h / 3, last_spacing * mode->beta / 2);
  return BFSENS_OK;
}

static bfsens_status take_sample(follower *f, bool *settled) {
  BFS_TRY(climb(f, settled));
  f->samples[f->count++] = (sample){.place = f->path->place, .value = f->mode->value};
  bfs_log(bfs_context_of(f->path), BFSENS_LOG_INFO,
          "Onset: %.4g%+.4gi at a viscosity of %.6g and beta = %.4g.", creal(f->mode->value),
          cimag(f->mode->value), f->path->flow->viscosity, f->mode->beta);
  return BFSENS_OK;
}

/* The derivative of the eigenvalue along the path, from the last two samples; 0 before there are two. */
static double complex slope_of(const follower *f) {
  const sample *last = &f->samples[f->count - 1];
  return f->count > 1 ? (last->value - last[-1].value) / (last->place - last[-1].place) : 0;
}

/* The change of place to the neutral point. Viscosity damps, so a slope that says otherwise is ignored. */
static double way_to_neutral(const follower *f) {
  const double growth = creal(f->mode->value);
  const double slope = creal(slope_of(f));
  if (slope < 0)
    return -growth / slope;
  return copysign(fmin(first_step * f->count, longest_step), growth);
}

static bfsens_status move_by(follower *f, double change) {
  const double complex expected = f->count > 1 ? slope_of(f) * change : 0;
  BFS_TRY(bfs_viscosity_path_move(f->path, f->path->place + change));
  f->mode->value = bfs_complex(creal(f->mode->value + expected), fmax(cimag(f->mode->value + expected), 0));
  f->reach = cabs(expected) / 2;
  return BFSENS_OK;
}

/* The sample that lies about a berth from a place, on one side; NULL if there is none. */
static const sample *sample_beside(const follower *f, double place, int side) {
  for (const sample *s = f->samples + f->count - 1; s >= f->samples; s--)
    if (fabs(side * (s->place - place) / BFS_BIFURCATION_BERTH - 1) < berth_error)
      return s;
  return NULL;
}

/* The nearest sample to a place that lies well beyond a berth from it; NULL if there is none. */
static const sample *sample_beyond(const follower *f, double place) {
  const sample *best = NULL;
  for (const sample *s = f->samples; s < f->samples + f->count; s++)
    if (fabs(s->place - place) > (1 + 2 * berth_error) * BFS_BIFURCATION_BERTH &&
        (!best || fabs(s->place - place) < fabs(best->place - place)))
      best = s;
  return best;
}

/* The root of the parabola through three growth rates, between the first two. */
static double interpolate_root(const sample *below, const sample *above, const sample *third) {
  const double slope = creal(above->value - below->value) / (above->place - below->place);
  const double bend = (creal(third->value - above->value) / (third->place - above->place) - slope) /
                      (third->place - below->place);
  const double root = below->place - creal(below->value) / slope;
  return root - bend * (root - below->place) * (root - above->place) / slope;
}

/* Gives the next change of place across a bifurcation; NaN once the neutral place is known. */
static double straddle(follower *f, double way) {
  if (f->count == 1)
    return copysign(3 * BFS_BIFURCATION_BERTH, way);
  const double root = f->path->place + way;
  const sample *third = sample_beyond(f, root);
  const sample *below = sample_beside(f, root, -1);
  const sample *above = sample_beside(f, root, 1);
  bfs_viscosity_path_avoid(f->path, root, BFS_BIFURCATION_BERTH / 2);

  if (!third)
    return way + 2 * BFS_BIFURCATION_BERTH;
  if (!below || above != &f->samples[f->count - 1])
    return way + (below ? 1 : -1) * BFS_BIFURCATION_BERTH;
  f->mode->neutral_place = interpolate_root(below, above, third);
  f->mode->neutral_frequency = 0;
  return NAN;
}

bfsens_status bfs_make_neutral(bfs_viscosity_path *path, bfs_followed_mode *mode) {
  const double start = path->place;
  follower f = {.path = path,
                .mode = mode,
                .spacing = fmin(first_spacing * mode->beta, (mode->range[1] - mode->range[0]) / 2)};

  while (f.count < MOST_SAMPLES && fabs(path->place - start) < longest_way) {
    bool settled = false;
    BFS_TRY(take_sample(&f, &settled));
    double change = way_to_neutral(&f);
    if (bfs_mode_bifurcates(path->flow, mode->beta, mode->parity, mode->value)) {
      change = straddle(&f, change);
      if (isnan(change))
        return BFSENS_OK;
    } else if (settled && fabs(change) < last_step) {
      mode->neutral_place = path->place + change;
      mode->neutral_frequency = fabs(cimag(mode->value + slope_of(&f) * change));
      return BFSENS_OK;
    }
    BFS_TRY(move_by(&f, copysign(fmin(fmax(fabs(change), least_step), longest_step), change)));
  }
  return BFS_FAIL(bfs_context_of(path), BFSENS_ERROR_NOT_FOUND,
                  "No onset was found between the viscosities %.4g and %.4g, where the growth rate is %.3g. "
                  "Start closer to it, or follow another mode.",
                  exp(start), path->flow->viscosity, creal(mode->value));
}
