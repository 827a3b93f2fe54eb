/* Each shift goes where the plane is still in doubt (cover.h), so the shifts climb the imaginary axis. Wanted
 * eigenvalues are locked as they converge, and later runs must clear their places too, which brings out
 * repeated ones. */
#include "operator/search.h"

#include "operator/locked.h"
#include "operator/shifts.h"

#include <math.h>
#include <stdlib.h>

enum {
  USUAL_STEPS = 56,     /* of one run; about twice the cost of its factors */
  MOST_STEPS = 200,     /* however many modes are wanted */
  SPARE_RUNS = 40,      /* that lock no mode; a verdict takes about five */
  MOST_UNSTABLE = 60,   /* more than these are no longer listed, but left in doubt */
  RUNS_FOR_FACTORS = 2, /* in a row that lock nothing, before the shift must move */
};

static const double usual_tolerance = 1e-10;

/* Residuals of a Ritz value that is worth reporting, and of one that is worth a shift of its own. */
static const double sighted = 1e-3, promising = 0.1;

/* Differences of eigenvalues below this share of their distance from the shift are within their error. */
static const double resolution = 1e-7;

/* The region stops short of the last mode that counts by this share of its growth. */
static const double last_margin = 1e-6;

/* Sightings that differ by less than this share of their distance from the shift are of one mode. */
static const double same_sighting = 1e-2;

/* A Ritz value this many times further away than any rate of the flow belongs to the constraints. */
static const double infinitely_far = 1e10;

/* Near 0, points are tested no closer together than this share of the highest frequency. */
static const double finest_share = 1e-4;

typedef struct search {
  bfs_pool *pool;
  const bfs_mode_pencil *pencil;
  bfs_search_goal goal;
  int steps, most_runs;
  bfs_cover cover;
  bfs_locked_modes locked;
  bfs_shift_climb climb;
  double *start;     /* the last vector of the last run */
  bool can_continue; /* from that vector */
  int idle_runs;     /* that locked nothing: in all, and with the present factors */
  int idle_runs_here;
} search;

static double rate_of(const bfs_mode_bounds *bounds) {
  return bounds->frequency + bounds->damping + bounds->slowest;
}

/* The growth of the last of the `count` least stable modes so far; -infinity while there are fewer. */
static double growth_to_beat(const search *s) {
  int missing = s->goal.count;
  for (int k = 0; k < s->locked.count && missing > 0; k++) {
    missing -= cimag(s->locked.values[k]) > 0 ? 2 : 1;
    if (missing <= 0)
      return creal(s->locked.values[k]);
  }
  return missing > 0 ? -INFINITY : INFINITY;
}

/* The region reaches just past 0, to hold neutral modes, and stops just short of the last mode that counts. A
 * damped mode may oscillate faster than an unstable one: up to where viscosity alone damps it as much. */
static bfs_search_region region_of(const search *s) {
  const bfs_mode_bounds *bounds = &s->pencil->bounds;
  const double right = bounds->strain - bounds->damping;
  const double last = growth_to_beat(s);
  double floor = -s->goal.margin - resolution * bounds->slowest;
  if (isfinite(last))
    floor = fmin(floor, last + last_margin * (fabs(last) + bounds->slowest));
  else if (last < 0)
    floor = fmin(floor, right);

  const double carried = sqrt(bounds->transit * fmax(-floor - bounds->damping, 0));
  const double top = fmax(fmax(bounds->frequency, carried), bounds->slowest);
  return (bfs_search_region){.floor = floor,
                             .slant = s->goal.slant,
                             .right = fmax(right, floor + bounds->slowest),
                             .top = s->goal.top > 0 ? fmin(top, s->goal.top) : top,
                             .grain = fmax(bounds->slowest, finest_share * bounds->frequency) / 2};
}

/* ---- One run ---- */

static bool is_converged(const search *s, const bfs_estimate *e) {
  return e->residual <= (s->pencil->tolerance > 0 ? s->pencil->tolerance : usual_tolerance);
}

static bool is_wanted(const search *s, const bfs_estimate *e) {
  const bfs_search_region region = region_of(s);
  return bfs_region_holds(&region, e->value + resolution * e->distance) ||
         creal(e->value) > growth_to_beat(s);
}

static bfs_estimate estimate_of(double complex shift, const bfs_ritz_pairs *pairs, int k) {
  const double complex lambda = shift - 1 / pairs->values[k];
  const double distance = cabs(lambda - shift);
  const double frequency = fabs(cimag(lambda)) > resolution * distance ? fabs(cimag(lambda)) : 0;
  return (bfs_estimate){
      .value = bfs_complex(creal(lambda), frequency), .residual = pairs->residuals[k], .distance = distance};
}

/* Notes the Ritz values of the last run, and locks the wanted ones that converged, least stable first. */
static bfsens_status harvest(search *s, bfs_krylov_basis *basis) {
  BFS_SCRATCH(scratch, s->pool->context);
  const double complex shift = s->cover.runs[s->cover.run_count - 1].shift;
  bfs_ritz_pairs pairs;
  BFS_TRY(bfs_krylov_ritz_pairs(&scratch, basis, &pairs));
  struct {
    double complex value;
    int pair;
  } *order = bfs_pool_allocate(&scratch, pairs.count, sizeof *order);
  BFS_ALLOCATED(&scratch);
  int count = 0;
  for (int k = 0; k < pairs.count; k++)
    if (cabs(pairs.values[k]) * rate_of(&s->pencil->bounds) * infinitely_far > 1) {
      order[count].value = estimate_of(shift, &pairs, k).value;
      order[count++].pair = k;
    }
  qsort(order, (size_t)count, sizeof *order, bfs_compare_eigenvalues);

  for (int i = 0; i < count; i++) {
    bfs_estimate *e = &s->cover.estimates[s->cover.estimate_count++];
    *e = estimate_of(shift, &pairs, order[i].pair);
    if (!is_converged(s, e))
      continue;
    e->first_run = s->cover.run_count;
    if (!is_wanted(s, e))
      continue;
    s->can_continue = false; /* the last vector has no trace of this eigenvalue, nor of a twin */
    const int before = s->locked.count;
    BFS_TRY(bfs_lock_mode(
        &s->locked, (bfs_converged_pair){.basis = basis,
                                         .pairs = &pairs,
                                         .index = order[i].pair,
                                         .value = e->value,
                                         .is_twin = cimag(shift - 1 / pairs.values[order[i].pair]) < 0}));
    e->locked = s->locked.count > before;
  }
  return BFSENS_OK;
}

/* Takes steps until the gaps are cleared, or there is no more room. */
static bfsens_status run(search *s, double complex shift, bfs_gaps gaps) {
  const bfs_mode_pencil *pencil = s->pencil;
  bfsens_context *context = s->pool->context;
  const bool is_complex = cimag(shift) != 0;
  bfs_filter *filter = &s->cover.runs[s->cover.run_count++];
  const bool continues = s->can_continue && (is_complex || cimag(filter[-1].shift) == 0);
  BFS_TRY(bfs_filter_open(s->pool, shift, continues, s->steps, filter));
  if (!continues)
    bfs_random(2 * pencil->size, (uint64_t)s->cover.run_count, s->start);

  BFS_SCRATCH(scratch, context);
  const bfs_eigenproblem problem = {.size = pencil->size,
                                    .is_complex = is_complex,
                                    .apply = pencil->apply,
                                    .data = pencil->data,
                                    .start = s->start};
  bfs_krylov_basis basis;
  BFS_TRY(bfs_krylov_open(&scratch, &problem, s->locked.space, s->steps, &basis));
  const bool gathering = growth_to_beat(s) == -INFINITY;
  int cleared = 0;
  while (basis.steps < s->steps && !basis.exhausted && (gathering || cleared < gaps.count)) {
    BFS_TRY(bfs_krylov_step(context, &basis));
    bfs_filter_update(filter, &basis);
    while (cleared < gaps.count && bfs_cover_clears(&s->cover, &gaps.items[cleared]))
      cleared++;
  }

  bfs_clear(2 * pencil->size, s->start);
  bfs_krylov_newest(&basis, s->start);
  s->can_continue = !basis.exhausted;
  const int before = s->locked.count;
  BFS_TRY(harvest(s, &basis));
  s->idle_runs += s->locked.count == before;
  s->idle_runs_here = s->locked.count == before ? s->idle_runs_here + 1 : 0;
  bfs_log(context, BFSENS_LOG_DEBUG, "Search at the shift %.4g%+.4gi: %d steps, %d modes so far.",
          creal(shift), cimag(shift), basis.steps, s->locked.count);
  return BFSENS_OK;
}

/* ---- The next shift ---- */

/* While too few modes are known, the gap is the least stable estimate that nothing has refuted. */
static void add_best_estimate(const search *s, bfs_gaps *gaps) {
  for (const bfs_estimate *e = s->cover.estimates; e < s->cover.estimates + s->cover.estimate_count; e++) {
    const bfs_gap gap = {.point = e->value, .estimate = e};
    const bool is_ahead = gaps->count == 0 || creal(e->value) > creal(gaps->items->point);
    if (is_ahead && !e->locked && e->residual < promising && !bfs_cover_clears(&s->cover, &gap)) {
      gaps->items[0] = gap;
      gaps->count = 1;
    }
  }
}

static bfsens_status attend_to(search *s, const bfs_search_region *region, bfs_gaps gaps) {
  const double complex point = gaps.items->point;
  double complex shift = bfs_shift_for_gap(&s->climb, region, gaps.items);
  bool keeps_factors = false;
  if (s->cover.run_count > 0) {
    const double complex last = s->cover.runs[s->cover.run_count - 1].shift;
    const bfs_estimate *e = gaps.items->estimate;
    const bool was_just_found = s->idle_runs_here == 0 && e && e->first_run == s->cover.run_count;
    const bool is_as_near = gaps.items->stretch == 0 && cabs(last - point) <= cabs(shift - point);
    keeps_factors = was_just_found || (is_as_near && s->idle_runs_here < RUNS_FOR_FACTORS);
    shift = keeps_factors ? last : shift;
  }
  if (!keeps_factors) {
    BFS_TRY(s->pencil->factor(s->pencil->data, shift));
    s->idle_runs_here = 0;
  }
  return run(s, shift, gaps);
}

/* ---- The findings ---- */

/* The rectangle round the gaps. It ends left of 0 if no growing mode can have been missed. */
static bfsens_status find_uncleared(const search *s, bfs_gaps gaps, bfs_uncleared *patch) {
  BFS_SCRATCH(scratch, s->pool->context);
  search verdict = *s;
  verdict.goal = (bfs_search_goal){.top = s->goal.top};
  const bfs_search_region growing = region_of(&verdict);
  bfs_gaps growing_gaps;
  BFS_TRY(bfs_cover_gaps(&scratch, &s->cover, &growing, &growing_gaps));

  *patch = (bfs_uncleared){.growth = {INFINITY, growing_gaps.count > 0 ? growing.right : growing.floor},
                           .frequency = {INFINITY, 0}};
  for (const bfs_gap *d = gaps.items; d < gaps.items + gaps.count; d++) {
    patch->growth[0] = fmin(patch->growth[0], creal(d->point));
    patch->frequency[0] = fmin(patch->frequency[0], cimag(d->point));
    patch->frequency[1] = fmax(patch->frequency[1], cimag(d->point) + d->stretch);
  }
  return BFSENS_OK;
}

static bool is_among(const double complex *values, int count, const bfs_estimate *e) {
  for (int k = 0; k < count; k++)
    if (cabs(values[k] - e->value) <= same_sighting * e->distance)
      return true;
  return false;
}

static bfsens_status report(bfs_pool *pool, const search *s, bfs_findings *findings) {
  findings->count = s->locked.count;
  findings->values = BFS_COPY(pool, double complex, s->locked.values, s->locked.count);
  findings->sightings = BFS_NEW(pool, double complex, s->cover.estimate_count);
  BFS_ALLOCATED(pool);
  for (const bfs_estimate *e = s->cover.estimates; e < s->cover.estimates + s->cover.estimate_count; e++) {
    const bfs_gap gap = {.point = e->value, .estimate = e};
    if (e->residual < sighted && !is_among(s->locked.values, s->locked.count, e) &&
        !is_among(findings->sightings, findings->sighting_count, e) &&
        (is_converged(s, e) || !bfs_cover_clears(&s->cover, &gap)))
      findings->sightings[findings->sighting_count++] = e->value;
  }
  qsort(findings->sightings, (size_t)findings->sighting_count, sizeof *findings->sightings,
        bfs_compare_eigenvalues);
  return BFSENS_OK;
}

bfsens_status bfs_search(bfs_pool *pool, const bfs_mode_pencil *pencil, bfs_search_goal goal,
                         bfs_findings *findings) {
  *findings = (bfs_findings){.complete = true};
  if (goal.count == 0 && pencil->bounds.damping > pencil->bounds.strain + pencil->bounds.slowest)
    return BFSENS_OK;

  BFS_SCRATCH(scratch, pool->context);
  search s = {.pool = &scratch,
              .pencil = pencil,
              .goal = goal,
              .cover.size = pencil->size,
              .locked = {.pool = &scratch, .pencil = pencil},
              .climb.shear = pencil->bounds.shear};
  s.steps = (int)fmin((pencil->steps > 0 ? pencil->steps : USUAL_STEPS) + 3 * goal.count, MOST_STEPS);
  s.most_runs = SPARE_RUNS + MOST_UNSTABLE + 2 * goal.count;
  s.cover.runs = BFS_NEW(&scratch, bfs_filter, s.most_runs);
  s.cover.estimates = BFS_NEW(&scratch, bfs_estimate, s.most_runs * s.steps);
  s.start = BFS_NEW(&scratch, double, 2 * pencil->size);
  BFS_ALLOCATED(&scratch);

  for (;;) {
    BFS_SCRATCH(round, pool->context);
    const bfs_search_region region = region_of(&s);
    bfs_gaps gaps;
    BFS_TRY(bfs_cover_gaps(&round, &s.cover, &region, &gaps));
    if (gaps.count == 0 && growth_to_beat(&s) == -INFINITY)
      add_best_estimate(&s, &gaps);
    if (gaps.count == 0)
      break;
    const bool has_enough = goal.one_unstable_is_enough && s.locked.count > 0 &&
                            bfs_mode_grows(&pencil->bounds, s.locked.values[0]);
    if (has_enough || s.cover.run_count == s.most_runs || s.idle_runs >= SPARE_RUNS + goal.count ||
        s.locked.count >= MOST_UNSTABLE + 4 * goal.count) {
      findings->complete = false;
      BFS_TRY(find_uncleared(&s, gaps, &findings->uncleared));
      break;
    }
    BFS_TRY(attend_to(&s, &region, gaps));
  }
  return report(pool, &s, findings);
}
