/* As for a 2D flow (operator/examine.c), the search runs at the lowest order that resolves the base flow, and
 * whatever it finds near the axis or beyond is then converged at the flow's own. If the two disagree, the
 * search is made again at that order. A map may fold at a lower order, so it has no such screen. */
#include "nonlinear/verdict.h"

#include "operator/mirrors.h"
#include "operator/screen.h"

#include <math.h>

enum { FAMILIES = 4, MAX_EIGENVALUES = 200 };

/* Of a Ritz pair; ten times the residual of a solve. */
static const double pair_tolerance = 1e-6;

/* Eigenvalues from two shifts are one if they are nearer than this share of the screen's error. */
static const double same_mode = 1e-2;

static bfsens_status factor(void *data, double complex shift) {
  return bfs_bloch_set_shift(data, shift);
}

/* Streaks add their spanwise shear, and jets their speed, to the rates of the base flow. */
static bfs_mode_bounds bounds_of(bfs_disturbances which) {
  const bfs_solution *solution = which.steady->solution;
  const bfs_problem *problem = solution->problem;
  const bfsens_flow *flow = problem->forcing->flow;
  const double least_beta = which.family >= BFSENS_SUBHARMONIC_VARICOSE ? problem->forcing->beta / 2 : 0;
  bfs_mode_bounds bounds = bfs_flow_mode_bounds(flow, least_beta);

  double speed = 0;
  double shear = 0;
  for (int j = 0; j < problem->span.count; j++) {
    const double own =
        bfs_largest(bfs_offset(problem->space, BFS_P), solution->state + j * problem->space->size);
    speed += own;
    shear += problem->span.waves[j].beta * own;
  }

  bounds.shear = fmax(bounds.shear, shear);
  bounds.strain += shear / 2;
  bounds.frequency += shear;
  bounds.transit = fmax(bounds.transit, speed * speed / flow->viscosity);
  return bounds;
}

static bfsens_status search(bfs_pool *pool, bfs_disturbances which, bfs_search_goal goal,
                            bfs_findings *findings) {
  BFS_SCRATCH(scratch, pool->context);
  bfs_bloch *bloch = NULL;
  BFS_TRY(bfs_bloch_create(&scratch, which, &bloch));
  const bfs_mode_pencil pencil = {.size = bloch->linear.planes->size,
                                  .data = bloch,
                                  .factor = factor,
                                  .apply = bfs_bloch_invert,
                                  .tolerance = pair_tolerance,
                                  .bounds = bounds_of(which)};
  const bfsens_status status = bfs_search(pool, &pencil, goal, findings);
  if (status != BFSENS_ERROR_CONVERGENCE)
    return status;
  *findings = (bfs_findings){.uncleared = {.growth = {0, INFINITY}}}; /* so the verdict is unknown */
  return BFSENS_OK;
}

static bool has_near(const bfs_mode_list *list, double complex value, double distance) {
  for (int k = 0; k < list->count; k++)
    if (cabs(list->items[k].value - value) <= distance)
      return true;
  return false;
}

/* Converges rough eigenvalue k. A real shift serves all the real ones that are left. */
static bfsens_status converge(bfs_disturbances which, const bfs_findings *rough, int k, double error,
                              bfs_mode_list *modes) {
  BFS_SCRATCH(scratch, modes->pool->context);
  bfs_mode_list near = {.pool = &scratch};
  int count = 1;
  for (int j = k + 1; j < rough->count; j++)
    count += cimag(rough->values[k]) == 0 && cimag(rough->values[j]) == 0;
  const bfsens_status status = bfs_bloch_nearest(which, rough->values[k] + error, count, &near);
  if (status != BFSENS_OK)
    return status == BFSENS_ERROR_CONVERGENCE ? BFSENS_OK : status;

  for (int j = 0; j < near.count && modes->count < 2 * rough->count; j++) {
    const double complex value = bfs_complex(creal(near.items[j].value), fabs(cimag(near.items[j].value)));
    if (!has_near(modes, value, same_mode * error))
      modes->items[modes->count++].value = value;
  }
  return BFSENS_OK;
}

/* The screen is trusted if each of its eigenvalues has a true one of its own nearby. */
static bfsens_status confirm(bfs_disturbances which, bfs_search_goal goal, const bfs_findings *rough,
                             bfs_mode_list *modes, bool *trusted) {
  *trusted = rough->complete;
  modes->items = BFS_NEW(modes->pool, bfs_mode, 2 * rough->count);
  BFS_ALLOCATED(modes->pool);
  for (int k = 0; k < rough->count && *trusted; k++) {
    const double error = goal.margin + goal.slant * cabs(rough->values[k]);
    if (modes->count <= k || !has_near(modes, rough->values[k], error))
      BFS_TRY(converge(which, rough, k, error, modes));
    *trusted = modes->count > k && has_near(modes, rough->values[k], error);
  }
  return BFSENS_OK;
}

static bfsens_status search_unscreened(bfs_disturbances which, int count, bfs_findings *findings,
                                       bfs_mode_list *modes) {
  BFS_TRY(search(modes->pool, which, (bfs_search_goal){.count = count}, findings));
  modes->items = BFS_NEW(modes->pool, bfs_mode, findings->count);
  BFS_ALLOCATED(modes->pool);
  for (modes->count = 0; modes->count < findings->count; modes->count++)
    modes->items[modes->count].value = findings->values[modes->count];
  return BFSENS_OK;
}

bfsens_status bfs_bloch_search(const bfsens_flow *flow, bfs_disturbances which, int count,
                               bfs_bloch_findings *found) {
  const bfs_mode_bounds bounds = bounds_of(which);
  bfs_mode_list *modes = &found->modes;
  BFS_AUTO bfs_jacobian *screen = NULL;
  bfs_findings findings = {0};
  bool trusted = false;
  which.domain = flow->domain;
  if (!which.steady->forcing->map)
    BFS_TRY(bfs_screen_create(flow, &screen));

  if (screen && screen->domain != flow->domain) {
    bfs_disturbances screened = which;
    bfs_search_goal goal = bfs_screen_goal(&bounds);
    screened.domain = screen->domain;
    goal.count = count;
    BFS_TRY(search(modes->pool, screened, goal, &findings));
    BFS_TRY(confirm(which, goal, &findings, modes, &trusted));
  }
  if (!trusted)
    BFS_TRY(search_unscreened(which, count, &findings, modes));

  bfs_sort_modes(modes);
  const bool has_sighting = findings.sighting_count > 0 && creal(findings.sightings[0]) < 0;
  found->leader = modes->count > 0 ? modes->items[0].value : (has_sighting ? findings.sightings[0] : NAN);
  found->verdict =
      findings.complete || findings.uncleared.growth[1] < 0 ? BFSENS_VERDICT_STABLE : BFSENS_VERDICT_UNKNOWN;
  if (modes->count > 0 && bfs_mode_grows(&bounds, found->leader))
    found->verdict = BFSENS_VERDICT_UNSTABLE;
  return BFSENS_OK;
}

const char *bfsens_family_name(bfsens_family family) {
  static const char *const names[FAMILIES] = {"fundamental-varicose", "fundamental-sinuous",
                                              "subharmonic-varicose", "subharmonic-sinuous"};
  return (unsigned)family < FAMILIES ? names[family] : "unknown";
}

static void warn_of(bfs_disturbances which, const bfs_bloch_findings *found) {
  const double amplitude = bfsens_steady_amplitude(which.steady);
  if (found->verdict == BFSENS_VERDICT_UNSTABLE)
    bfs_warn(
        bfs_context_of(which.steady),
        "At an amplitude of %g the controlled flow is unstable: a %s mode grows at %.3g, with a frequency "
        "of %.4g. The real flow will leave this steady one; simulate it in time.",
        amplitude, bfsens_family_name(which.family), creal(found->leader), cimag(found->leader));
  if (found->verdict == BFSENS_VERDICT_UNKNOWN)
    bfs_warn(
        bfs_context_of(which.steady),
        "At an amplitude of %g the controlled flow may be unstable: the search for %s modes did not finish. "
        "Look near a shift, or simulate the flow in time.",
        amplitude, bfsens_family_name(which.family));
}

bfsens_status bfsens_steady_search(bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                   bfsens_verdict *verdict, double *eigenvalues,
                                   bfsens_index eigenvalues_length) {
  BFS_TRY(bfs_bloch_check(steady, family, parity));
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  const int count = (int)fmin(fmax((double)eigenvalues_length / 2, 0), MAX_EIGENVALUES);
  BFS_NOT_NULL(scratch.context, verdict);
  BFS_ARRAY(scratch.context, eigenvalues, 2 * count);

  const bfs_disturbances which = {.steady = steady, .family = family, .parity = parity};
  bfs_bloch_findings found = {.modes = {.pool = &scratch}};
  BFS_TRY(bfs_bloch_search(steady->forcing->flow, which, count, &found));
  warn_of(which, &found);
  *verdict = found.verdict;

  int listed = 0;
  for (int k = 0; k < 2 * found.modes.count && listed < count; k++) {
    const double complex value = found.modes.items[k / 2].value;
    if (k % 2 == 0 || cimag(value) != 0)
      bfs_copy(2, (const double[]){creal(value), k % 2 ? -cimag(value) : cimag(value)},
               eigenvalues + 2 * listed++);
  }
  if (listed < count)
    bfs_warn(scratch.context, "Only %d of %d Bloch modes converged. Give a shift near the others.", listed,
             count);
  for (int k = 2 * listed; k < 2 * count; k++)
    eigenvalues[k] = NAN;
  return BFSENS_OK;
}

bfsens_status bfsens_steady_stability(bfsens_steady *steady, bfsens_verdict *verdict, bfsens_family *family,
                                      double *growth, double *frequency) {
  BFS_NOT_NULL(NULL, steady);
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  BFS_REQUIRE(scratch.context, verdict && family && growth && frequency,
              "%s: an output is NULL. Pass all four.", __func__);
  const bool alternates = bfs_forcing_alternates(steady->forcing);
  BFS_AUTO bfsens_flow *mirrored = alternates ? bfs_retain(steady->forcing->flow) : NULL;
  if (!alternates)
    BFS_TRY(bfs_flow_with_true_mirrors(steady->forcing->flow, &mirrored));
  *verdict = BFSENS_VERDICT_STABLE;
  *family = BFSENS_FUNDAMENTAL_VARICOSE;
  *growth = *frequency = NAN;

  /* Odd modes come first, since those of a wake are the likeliest to grow. */
  for (int k = mirrored ? 0 : FAMILIES; k < 2 * FAMILIES && *verdict != BFSENS_VERDICT_UNSTABLE; k++) {
    const bfs_disturbances which = {.steady = steady,
                                    .family = (bfsens_family)(k % FAMILIES),
                                    .parity = k < FAMILIES ? BFSENS_ODD : BFSENS_EVEN};
    bfs_bloch_findings found = {
        .verdict = BFSENS_VERDICT_UNKNOWN, .modes = {.pool = &scratch}, .leader = NAN};
    if (!alternates || which.family < BFSENS_SUBHARMONIC_VARICOSE)
      BFS_TRY(bfs_bloch_search(k < FAMILIES ? mirrored : steady->forcing->flow, which, 0, &found));
    warn_of(which, &found);

    *verdict = found.verdict == BFSENS_VERDICT_STABLE ? *verdict : found.verdict;
    if (!isnan(creal(found.leader)) && !(creal(found.leader) <= *growth)) {
      *family = which.family;
      *growth = creal(found.leader);
      *frequency = cimag(found.leader);
    }
  }
  return BFSENS_OK;
}
