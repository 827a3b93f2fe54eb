/* Pseudo-arclength continuation in the amplitude (Keller 1977). Each step predicts along a parabola that is
 * tangent to the branch and passes through the point before, and corrects at right angles to the tangent. The
 * last step is at the amplitude that was asked for. */
#include "nonlinear/steady.h"

#include <math.h>

enum {
  MOST_STEPS = 120,
  MOST_FAILURES = 5, /* in a row */
  EASY_STEP = 3,     /* of Newton's method: after so few, the stride grows */
  HARD_STEP = 6      /* after so many, it shrinks */
};

/* Strides, in the metric of bfs_solution_measure(). */
static const double first_stride = 0.5;
static const double longest_stride = 0.8;
static const double stride_factor = 1.4;
static const double after_failure = 0.4;

/* The last step may be this much longer than the others, to save one. */
static const double stretch = 1.3;

/* The parabola is trusted for so many times the distance to the point before. */
static const double parabola_range = 2.5;

/* Points on the way need few harmonics, until a fold or a failure casts doubt on them. */
static const double passing_tail = 2e-2;

/* Folds that are nearer than this, relative to their amplitude, are one. */
static const double same_fold = 1e-2;

typedef struct march {
  bfsens_steady *steady;
  double start, target;
  double stride;
  bool is_strict; /* about the harmonics on the way */
  bool has_arrived;
  double fold;            /* the nearest to the target that was passed, or NaN */
  bfs_solution *furthest; /* the point that came nearest to the target */
} march;

/* here + s tangent + (s / distance)^2 (behind - here - distance tangent) */
typedef struct parabola {
  double distance; /* along the tangent to the point behind; infinite for a straight line */
  double bend;     /* the coefficient of s^2 in the amplitude */
} parabola;

static parabola parabola_of(const bfs_solution *here, double stride) {
  const bfs_problem *problem = here->problem;
  const bfs_heading *heading = &here->heading;
  const double rise = here->behind_amplitude - problem->amplitude;
  const double scale = fmax(fabs(problem->amplitude), problem->forcing->reach);
  const double distance = bfs_dot(problem->size, heading->row, here->behind) -
                          bfs_dot(problem->size, heading->row, here->state) +
                          heading->amplitude * rise / (2 * scale * scale);
  if (!(stride <= parabola_range * fabs(distance)))
    return (parabola){.distance = INFINITY, .bend = 0};
  return (parabola){.distance = distance,
                    .bend = (rise - distance * heading->amplitude) / (distance * distance)};
}

static void predict(const bfs_solution *here, parabola p, double s, bfs_solution *next) {
  const bfsens_index n =
      here->problem->size < next->problem->size ? here->problem->size : next->problem->size;
  const double share = pow(s / p.distance, 2);
  bfs_axpy(n, s - s * s / p.distance, here->heading.state, next->state);
  bfs_axpy(n, share, here->behind, next->state);
  bfs_axpy(n, -share, here->state, next->state);
  bfs_copy(n, here->state, next->behind);
  next->behind_amplitude = here->problem->amplitude;
}

static bfs_newton_task task_of(const march *m) {
  const double done = (bfsens_steady_amplitude(m->steady) - m->start) / (m->target - m->start);
  return (bfs_newton_task){
      .solver = m->steady->solver, .stage = "3D flow", .fraction = fmin(fmax(done, 0), 1)};
}

static bfsens_status find_tangent(bfs_solution *solution, bfs_newton_task *task) {
  if (solution->is_tangent)
    return BFSENS_OK;
  BFS_TRY(bfs_solution_measure(solution));
  if (solution->problem->amplitude != 0) {
    BFS_TRY(bfs_problem_turn(solution->problem, task, solution->state, &solution->heading));
    BFS_TRY(bfs_solution_measure(solution));
  }
  solution->is_tangent = true;
  return BFSENS_OK;
}

static void report_fold(march *m, double amplitude) {
  bfsens_steady *steady = m->steady;
  if (isnan(m->fold) || fabs(amplitude - m->target) < fabs(m->fold - m->target))
    m->fold = amplitude;
  for (int k = 0; k < steady->fold_count; k++)
    if (fabs(steady->folds[k] - amplitude) < same_fold * fabs(amplitude))
      return;

  if (steady->fold_count < BFS_MAX_FOLDS)
    steady->folds[steady->fold_count++] = amplitude;
  bfs_warn(bfs_context_of(steady),
           "The branch of steady flows turns at a fold, at an amplitude of %.3g. More than one steady flow "
           "exists near there, and the real flow may jump between them.",
           amplitude);
}

/* The slope of the amplitude is about linear over a step, so the step shows where it was 0. A step that has
 * passed over the target there, or that has too few harmonics to show a fold, is taken again. */
static bfsens_status check_for_fold(march *m, const bfs_solution *here, const bfs_solution *next, double s) {
  const double slopes[2] = {here->heading.amplitude, next->heading.amplitude};
  if (slopes[0] * slopes[1] >= 0)
    return BFSENS_OK;
  const double share = slopes[0] / (slopes[0] - slopes[1]);
  const double ends[2] = {here->problem->amplitude, next->problem->amplitude};
  const double fold = (1 - share) * (ends[0] + slopes[0] * share * s / 2) +
                      share * (ends[1] - slopes[1] * (1 - share) * s / 2);

  const bool passes_target = (fold - m->target) * (ends[0] - m->target) < 0;
  const bool is_doubtful = !m->is_strict && next->tail > BFS_LARGEST_TAIL;
  const bool is_vague = fmin(fabs(fold - ends[0]), fabs(fold - ends[1])) > same_fold * fabs(fold);
  if (passes_target || is_doubtful || is_vague)
    return BFSENS_ERROR_CONVERGENCE;
  report_fold(m, fold);
  return BFSENS_OK;
}

/* The length of the next step, and whether it is the last. Once the target is passed, that leads back. */
static double length_of_step(const march *m, const bfs_solution *here, parabola p, bool *is_last) {
  const double left = m->target - here->problem->amplitude;
  double roots[2];
  bfs_quadratic_roots(p.bend, here->heading.amplitude, -left, roots);
  const bool has_passed = left * (m->target - m->start) <= 0;
  const double s = isfinite(roots[0]) || !has_passed ? roots[0] : left / here->heading.amplitude;
  *is_last = has_passed || (s >= 0 && s <= stretch * m->stride);
  if (*is_last)
    return left == 0 ? 0 : s;
  return s > 0 ? fmin(m->stride, s / 2) : m->stride;
}

/* Takes one step on a copy of the solution, which replaces it only if all goes well. */
static bfsens_status take_step(march *m) {
  bfsens_steady *steady = m->steady;
  const bfs_solution *here = steady->solution;
  const parabola p = parabola_of(here, m->stride);
  bool is_last = false;
  const double s = length_of_step(m, here, p, &is_last);
  const double amplitude =
      is_last ? m->target : here->problem->amplitude + s * (here->heading.amplitude + s * p.bend);
  m->stride = fmin(m->stride, s > 0 && is_last ? s : INFINITY);
  if (!(fabs(amplitude) < steady->forcing->fold))
    return BFSENS_ERROR_CONVERGENCE;

  BFS_AUTO bfs_solution *next = NULL;
  BFS_TRY(bfs_solution_create(
      steady->forcing, here, steady->fixed_harmonics ? steady->fixed_harmonics : bfs_solution_harmonics(here),
      &next));
  BFS_TRY(bfs_problem_set_amplitude(next->problem, amplitude));
  if (s != 0)
    predict(here, p, s, next);

  bfs_newton_task task = task_of(m);
  bfs_convergence_goal accuracy = bfs_steady_accuracy(steady);
  accuracy.is_final = is_last;
  if (!is_last && !m->is_strict && accuracy.tail > 0)
    accuracy.tail = passing_tail;
  BFS_TRY(bfs_solution_converge(&next, &task, accuracy, !is_last && here->problem->amplitude != 0));
  if (!is_last) {
    BFS_TRY(find_tangent(next, &task));
    BFS_TRY(check_for_fold(m, here, next, s));
  }

  bfs_log(bfs_context_of(steady), BFSENS_LOG_INFO,
          "3D flow at amplitude %g: %d harmonics, %d Newton steps, %d GMRES steps.", next->problem->amplitude,
          bfs_solution_harmonics(next), task.newton_steps, task.gmres_steps);
  if (task.newton_steps <= EASY_STEP)
    m->stride = fmin(m->stride * stride_factor, longest_stride);
  if (task.newton_steps >= HARD_STEP && next->problem->size == here->problem->size)
    m->stride /= stride_factor;
  m->has_arrived = is_last;
  bfs_steady_adopt(steady, next);
  return BFSENS_OK;
}

static bfsens_status face_target(const march *m) {
  bfs_solution *here = m->steady->solution;
  bfs_newton_task task = task_of(m);
  if (m->target == m->start)
    return BFSENS_OK;
  BFS_TRY(find_tangent(here, &task));
  if (here->heading.amplitude * (m->target - m->start) < 0) {
    bfs_scale(here->problem->size, -1, here->heading.state);
    bfs_scale(here->problem->size, -1, here->heading.row);
    here->heading.amplitude *= -1;
  }
  return BFSENS_OK;
}

/* A branch that has turned back may pass an amplitude of 0, where the flow is then 3D without any control. If
 * the control changes its sign with a shift of half a wavelength, the flow beyond is one at the opposite
 * amplitude, so the branch goes on toward the target after all. */
static bfsens_status reflect_at_zero(const march *m) {
  bfsens_steady *steady = m->steady;
  if (bfsens_steady_amplitude(steady) * m->target >= 0 || isnan(m->fold) ||
      !bfs_forcing_has_odd_harmonics(steady->forcing))
    return BFSENS_OK;
  BFS_TRY(bfs_solution_reflect(steady->solution));
  bfs_warn(
      bfs_context_of(steady),
      "Past its fold at %.3g, the branch returns to a 3D flow that needs no control. The flows at larger "
      "amplitudes continue that one, so the flow jumps at the fold, and is not the one that is predicted.",
      m->fold);

  const bfs_linearization linear = bfs_problem_linearize(steady->solution->problem, steady->solution->state);
  const bfs_ledger ledger = {.width = steady->solver->ledger.width, .pace = 1};
  return bfs_coupled_solver_restore(steady->solver, ledger, &linear);
}

/* Under other controls it may turn again on the other side, but is given up well out there. */
static bool has_gone_back(const march *m) {
  const double amplitude = bfsens_steady_amplitude(m->steady);
  return amplitude * (m->start - m->target) > 0 &&
         fabs(amplitude) > 2 * fmax(fabs(m->start), fabs(m->target));
}

static bfsens_status follow(march *m) {
  BFS_TRY(face_target(m));
  for (int steps = 0, failures = 0; steps < MOST_STEPS && failures < MOST_FAILURES && !has_gone_back(m);
       steps++) {
    const bfs_solver_mark mark = bfs_coupled_solver_mark(m->steady->solver);
    const bfsens_status status = bfs_coupled_solver_unmark(m->steady->solver, mark, take_step(m));
    if (status == BFSENS_ERROR_CONVERGENCE && m->target != m->start) {
      m->stride *= after_failure;
      m->is_strict |= bfsens_steady_amplitude(m->steady) != 0;
      failures++;
      continue;
    }
    if (status != BFSENS_OK || m->has_arrived)
      return status;

    failures = 0;
    BFS_TRY(reflect_at_zero(m));
    if (fabs(bfsens_steady_amplitude(m->steady) - m->target) <
        fabs(m->furthest->problem->amplitude - m->target)) {
      bfs_release(m->furthest);
      m->furthest = bfs_retain(m->steady->solution);
    }
  }
  return BFSENS_ERROR_CONVERGENCE;
}

static bfsens_status explain(const march *m, double last) {
  bfsens_context *context = bfs_context_of(m->steady);
  if (fabs(m->fold - bfsens_steady_amplitude(m->steady)) <= 2 * same_fold * fabs(m->fold))
    return BFS_FAIL(
        context, BFSENS_ERROR_CONVERGENCE,
        "The branch of steady flows turns back at a fold, at an amplitude of %.3g, short of %g. It "
        "was followed back to %.3g. Lower the amplitude, or simulate the flow in time.",
        m->fold, m->target, last);
  return BFS_FAIL(
      context, BFSENS_ERROR_CONVERGENCE,
      "Newton's method stalls at an amplitude of %.4g, short of %g. That is a limit of the solver, "
      "and no fold of the flow. Give it more harmonics, finer cells or more memory.",
      bfsens_steady_amplitude(m->steady), m->target);
}

bfsens_status bfsens_steady_solve(bfsens_steady *steady, double amplitude) {
  BFS_NOT_NULL(NULL, steady);
  BFS_TRY(bfs_forcing_check_amplitude(steady->forcing, amplitude));
  const double present = bfsens_steady_amplitude(steady);
  if (amplitude == 0 || amplitude * present < 0 || isinf(steady->forcing->reach))
    BFS_TRY(bfs_steady_reset(steady));
  if (amplitude == 0 || isinf(steady->forcing->reach))
    return bfs_problem_set_amplitude(steady->solution->problem, amplitude);

  march m = {.steady = steady,
             .start = bfsens_steady_amplitude(steady),
             .target = amplitude,
             .stride = first_stride,
             .fold = NAN,
             .furthest = bfs_retain(steady->solution)};
  const bfsens_status status = follow(&m);
  const double last = bfsens_steady_amplitude(steady);
  if (status != BFSENS_OK)
    bfs_steady_adopt(steady, m.furthest);
  bfs_release(m.furthest);

  if (status == BFSENS_OK)
    bfs_steady_check_tail(steady);
  return status == BFSENS_ERROR_CONVERGENCE ? explain(&m, last) : status;
}
