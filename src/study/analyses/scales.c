#include "study/analyses/scales.h"

#include "operator/bounds.h"

enum {
  LEAST_RUNGS = 4,
  MOST_RUNGS = 8,
  MOST_DESCENTS = 3,    /* by a decade each, in search of the linear range */
  STEPS_IN_PERIOD = 40, /* the frequency is then right to 1 % */
  FEWEST_IN_PERIOD = 20,
  LEAST_STEPS = 400, /* ten periods */
  MOST_STEPS = 4000
};

/* The first rung lies below this share of the amplitude at which the linear range ends. */
static const double first_share = 0.15;

/* A change that is off its prediction by less than the first of these is linear, and one that is off by the
 * second is well beyond that. A smaller gain than the third, from a decade down, shows the error of the mesh.
 */
static const double nearly_linear = 0.03;
static const double well_beyond = 0.5;
static const double least_gain = 0.01;

/* A rung stays below this share of the amplitude that folds the mesh. */
static const double short_of_fold = 0.7;

/* Waves in the layers of steps, wakes and cavities have frequencies up to this share of the rate of shear. */
static const double frequency_for_shear = 0.45;

/* The fluid passes through the domain so many times in a simulation. */
static const double transits = 2;

/* The largest of these multiples of a power of 10 that is not above x, but for round-off. */
static double round_down(double x, const double *multiples, int count) {
  const double decade = pow(10, floor(log10(x) + 1e-9));
  int k = count - 1;
  while (k > 0 && multiples[k] * decade > x * (1 + 1e-9))
    k--;
  return decade < 1 ? multiples[k] / round(1 / decade) : multiples[k] * decade;
}

static double rung_below(double amplitude) {
  return round_down(amplitude, (const double[]){1, 2, 5}, 3);
}

static bfsens_status ratio_at(bfsens_steady *steady, double amplitude, double *ratio) {
  double change = NAN;
  double predicted = NAN;
  bfsens_status status = bfsens_steady_solve(steady, amplitude);
  if (status == BFSENS_OK)
    status = bfsens_steady_change(steady, &change, &predicted);
  *ratio = change / predicted;
  return status == BFSENS_ERROR_CONVERGENCE || status == BFSENS_ERROR_NOT_FOUND ? BFSENS_OK : status;
}

bfsens_status bfs_ladder_start(bfsens_steady *steady, double *amplitude) {
  const double linear = bfsens_steady_linear_amplitude(steady);
  BFS_REQUIRE(bfs_context_of(steady), isnormal(linear),
              "The control is 0 everywhere, so no amplitude suits it. Give another profile.");
  double ratio = NAN;
  *amplitude = rung_below(first_share * linear);
  BFS_TRY(ratio_at(steady, *amplitude, &ratio));

  for (int k = 0; k < MOST_DESCENTS && !(fabs(ratio - 1) < nearly_linear); k++) {
    const double above = ratio;
    const double lower = rung_below(*amplitude / 10);
    BFS_TRY(ratio_at(steady, lower, &ratio));
    if (fabs(ratio - above) < least_gain)
      break;
    *amplitude = lower;
  }
  return BFSENS_OK;
}

double bfs_ladder_next(const bfsens_steady *steady, const bfs_record *results) {
  const bfsens_index rungs = bfs_record_length(results);
  const bfs_record *last = bfs_record_item(results, rungs - 1);
  const double next = rung_below(2.5 * bfs_record_number(last, "amplitude"));
  const bool is_beyond = fabs(bfs_record_number(last, "ratio") - 1) >= well_beyond;
  if (rungs == MOST_RUNGS || (rungs >= LEAST_RUNGS && is_beyond) ||
      next > short_of_fold * bfsens_steady_largest_amplitude(steady))
    return NAN;
  return next;
}

double bfs_usual_time_step(const bfs_subject *s) {
  const bfs_mode_bounds bounds = bfs_flow_mode_bounds(s->flow, 0);
  const double omega = fmax(frequency_for_shear * bounds.shear, bounds.slowest);
  return round_down(2 * BFS_PI / (STEPS_IN_PERIOD * omega), (const double[]){1, 1.25, 2, 2.5, 4, 5, 8}, 7);
}

double bfs_usual_duration(const bfs_subject *s, double time_step) {
  const double speed = bfs_largest(bfs_offset(s->flow->space, BFS_P), s->flow->state);
  const double length = fmax(s->extent[1] - s->extent[0], s->extent[3] - s->extent[2]);
  const double steps = speed > 0 ? transits * length / speed / time_step : 0;
  return time_step * 100 * round(fmin(fmax(steps, LEAST_STEPS), MOST_STEPS) / 100);
}

void bfs_check_time_step(const bfs_subject *s, double time_step, double omega) {
  if (omega * time_step * FEWEST_IN_PERIOD > 2 * BFS_PI)
    bfs_warn(s->context,
             "The flow oscillates at a frequency of %.3g, with only %.0f steps in a period, which slows and "
             "damps it. Take a --time-step of %.2g or less.",
             omega, 2 * BFS_PI / (omega * time_step), 2 * BFS_PI / (STEPS_IN_PERIOD * omega));
}
