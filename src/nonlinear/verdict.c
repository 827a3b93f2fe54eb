/* The whole plane is searched on a screen (operator/screen.h), which shows up to which frequency there are
 * modes near the axis or beyond it. Only that band is then searched at the flow's own order. It always holds
 * the slow modes, which streaks make too touchy for a screen. */
#include "nonlinear/verdict.h"

#include "operator/mirrors.h"
#include "operator/screen.h"

#include <math.h>

enum { FAMILIES = 4, MAX_EIGENVALUES = 200 };

/* Of a Ritz pair; ten times the residual of a solve. */
static const double pair_tolerance = 1e-6;

/* A mode is slow up to this share of the rate of shear. Those of shear layers are ten times as fast. */
static const double slow_share = 0.03;

/* The layers of streaks are thinner than those of the base flow, by which the screen is chosen. On a step,
 * order 2 misplaces their modes by a quarter of the frequency, and order 3 by a hundredth. So the screen has
 * this order at least, a mode on it counts if it decays by less than this share of its frequency, and the
 * band reaches this far above that mode. */
enum { LEAST_SCREEN_ORDER = 3 };
static const double screen_slant = 0.04;
static const double band_ratio = 1.3;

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

/* Gives NULL if no cheaper space resolves the flow, or if the map would fold on it. */
static bfsens_status create_screen(const bfsens_flow *flow, const bfsens_steady *steady,
                                   bfs_jacobian **screen) {
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  BFS_AUTO bfs_jacobian *cheaper = NULL;
  const double *displacement = NULL;
  BFS_TRY(bfs_screen_create(flow, LEAST_SCREEN_ORDER, &cheaper));
  if (cheaper->domain == flow->domain)
    return BFSENS_OK;

  const bfsens_space *space = cheaper->domain->space;
  BFS_TRY(bfs_forcing_displacement_on(&scratch, steady->forcing, space, &displacement));
  if (!displacement || fabs(bfsens_steady_amplitude(steady)) <
                           bfs_mesh_map_fold(space, steady->forcing->harmonics, displacement))
    *screen = bfs_retain(cheaper);
  return BFSENS_OK;
}

/* The top of the band that must be searched at the flow's own order; 0 for the whole plane. */
static bfsens_status find_band(const bfsens_flow *flow, bfs_disturbances which, int count, double *top) {
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  BFS_AUTO bfs_jacobian *screen = NULL;
  *top = 0;
  BFS_TRY(create_screen(flow, which.steady, &screen));
  if (!screen)
    return BFSENS_OK;

  const bfs_mode_bounds bounds = bfs_flow_mode_bounds(flow, 0);
  bfs_findings rough;
  which.domain = screen->domain;
  BFS_TRY(search(&scratch, which, (bfs_search_goal){.count = count, .slant = screen_slant}, &rough));
  if (!rough.complete)
    return BFSENS_OK;

  *top = slow_share * bounds.shear + bounds.slowest;
  for (int k = 0; k < rough.count; k++)
    *top = fmax(*top, band_ratio * cimag(rough.values[k]));
  return BFSENS_OK;
}

bfsens_status bfs_bloch_search(const bfsens_flow *flow, bfs_disturbances which, int count,
                               bfs_bloch_findings *found) {
  const bfs_mode_bounds bounds = bounds_of(which);
  bfs_mode_list *modes = &found->modes;
  bfs_search_goal goal = {.count = count, .one_unstable_is_enough = count == 0};
  bfs_findings findings;
  which.domain = flow->domain;
  BFS_TRY(find_band(flow, which, count, &goal.top));
  BFS_TRY(search(modes->pool, which, goal, &findings));

  modes->items = BFS_NEW(modes->pool, bfs_mode, findings.count);
  BFS_ALLOCATED(modes->pool);
  for (modes->count = 0; modes->count < findings.count; modes->count++)
    modes->items[modes->count].value = findings.values[modes->count];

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
