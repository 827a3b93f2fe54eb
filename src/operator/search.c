/* Each shift goes where the plane is still in doubt (cover.h), a little to the right of the region's edge:
 * seen from there, the least stable eigenvalues are the outermost. The shifts so climb the imaginary axis.
 * Wanted eigenvalues are locked as they converge, and later runs must clear their places too, which brings
 * out repeated ones. */
#include "operator/search.h"

#include "operator/cover.h"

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

/* A Ritz value this many times further away than any rate of the flow belongs to the constraints. */
static const double infinitely_far = 1e10;

/* A Ritz vector that adds less than this to the locked space would spoil it. If it is a mode of its own, the
 * next run finds it again. */
static const double least_novelty = 1e-4;

/* Near 0, points are tested no closer together than this share of the highest frequency. */
static const double finest_share = 1e-4;

typedef struct search {
  bfs_pool *pool;
  const bfs_mode_pencil *pencil;
  bfs_search_goal goal;
  int steps, most_runs;
  bfs_cover cover;
  bfs_subspace locked;
  int locked_room;
  int found_count;
  double complex *found; /* least stable first */
  double *start;         /* the last vector of the last run */
  bool can_continue;     /* from that vector */
  int idle_runs;         /* that locked nothing: in all, and with the present factors */
  int idle_runs_here;
  double swept_from, swept_width; /* the stretch of the edge that the last shift was placed for */
} search;

static double rate_of(const bfs_mode_bounds *bounds) {
  return bounds->frequency + bounds->damping + bounds->slowest;
}

/* The growth of the last of the `count` least stable modes so far; -infinity while there are fewer. */
static double growth_to_beat(const search *s) {
  int missing = s->goal.count;
  for (int k = 0; k < s->found_count && missing > 0; k++) {
    missing -= cimag(s->found[k]) > 0 ? 2 : 1;
    if (missing <= 0)
      return creal(s->found[k]);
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
    floor = fmin(floor, last + 10 * resolution * (fabs(last) + bounds->slowest));
  else if (last < 0)
    floor = fmin(floor, right);

  const double carried = sqrt(bounds->transit * fmax(-floor - bounds->damping, 0));
  return (bfs_search_region){.floor = floor,
                             .slant = s->goal.slant,
                             .right = fmax(right, floor + bounds->slowest),
                             .top = fmax(fmax(bounds->frequency, carried), bounds->slowest),
                             .grain = fmax(bounds->slowest, finest_share * bounds->frequency) / 2};
}

static int compare_values(const void *first, const void *second) {
  const double complex a = *(const double complex *)first;
  const double complex b = *(const double complex *)second;
  const double order = creal(a) != creal(b) ? creal(a) - creal(b) : cimag(a) - cimag(b);
  return (order < 0) - (order > 0);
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

/* Turns the vector of a real eigenvalue so that it is real, and that of a negative frequency into its twin.
 */
static void align(bfsens_index n, double complex lambda, bool is_real, double *vector) {
  if (is_real) {
    bfs_complex_scale(n, cexp(bfs_complex(0, -carg(bfs_complex_dot(n, vector, vector)) / 2)), vector);
    bfs_clear(n, vector + n);
  } else if (cimag(lambda) < 0) {
    bfs_scale(n, -1, vector + n);
  }
}

static bfsens_status make_room(search *s) {
  const bfsens_index n = s->pencil->size;
  if (s->locked.count + 2 <= s->locked_room)
    return BFSENS_OK;
  s->locked_room = 2 * s->locked_room + 4;
  double *vectors = BFS_NEW(s->pool, double, s->locked_room *n);
  double complex *found = BFS_NEW(s->pool, double complex, s->locked_room);
  BFS_ALLOCATED(s->pool);
  if (s->locked.count > 0)
    bfs_copy(s->locked.count * n, s->locked.vectors, vectors);
  for (int k = 0; k < s->found_count; k++)
    found[k] = s->found[k];
  s->locked.vectors = vectors;
  s->found = found;
  return BFSENS_OK;
}

/* Adds pair k to the modes and to the locked space, unless it is there already or its residual is poor. */
static bfsens_status lock(search *s, bfs_krylov_basis *basis, const bfs_ritz_pairs *pairs, int k,
                          bfs_estimate *e) {
  const bfsens_index n = s->pencil->size;
  const double complex lambda = s->cover.runs[s->cover.run_count - 1].shift - 1 / pairs->values[k];
  const bool is_real = cimag(e->value) == 0;
  BFS_TRY(make_room(s));
  bfs_subspace wider = s->locked;
  double *parts = wider.vectors + wider.count * n;
  bfs_krylov_ritz_vector(basis, pairs, k, parts);
  align(n, lambda, is_real, parts);
  double novelty = 0;
  for (int part = 0; part < (is_real ? 1 : 2); part++, wider.count++)
    novelty = fmax(novelty, bfs_subspace_remove(wider, n, parts + part * n));
  if (novelty < least_novelty)
    return BFSENS_OK;

  bool genuine = true;
  if (s->pencil->accept) {
    BFS_TRY(bfs_krylov_eigenvector(s->pool->context, basis, pairs, k, s->start));
    align(n, lambda, is_real, s->start);
    BFS_TRY(s->pencil->accept(s->pencil->data, e->value, s->start, &genuine));
  }
  if (!genuine)
    return BFSENS_OK;

  e->locked = true;
  s->locked = wider;
  s->found[s->found_count++] = e->value;
  qsort(s->found, (size_t)s->found_count, sizeof *s->found, compare_values);
  return BFSENS_OK;
}

static bfs_estimate estimate_of(double complex shift, const bfs_ritz_pairs *pairs, int k) {
  const double complex lambda = shift - 1 / pairs->values[k];
  const double distance = cabs(lambda - shift);
  const double frequency = fabs(cimag(lambda)) > resolution * distance ? fabs(cimag(lambda)) : 0;
  return (bfs_estimate){
      .value = bfs_complex(creal(lambda), frequency), .residual = pairs->residuals[k], .distance = distance};
}

/* Notes the Ritz values of the last run, and locks the wanted ones that have converged, least stable first.
 */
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
  qsort(order, (size_t)count, sizeof *order, compare_values);

  for (int i = 0; i < count; i++) {
    bfs_estimate *e = &s->cover.estimates[s->cover.estimate_count++];
    *e = estimate_of(shift, &pairs, order[i].pair);
    if (!is_converged(s, e))
      continue;
    e->first_run = s->cover.run_count;
    if (!is_wanted(s, e))
      continue;
    s->can_continue = false; /* the last vector has no trace of this eigenvalue, nor of a twin */
    BFS_TRY(lock(s, basis, &pairs, order[i].pair, e));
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
  BFS_TRY(bfs_krylov_open(&scratch, &problem, s->locked, s->steps, &basis));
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
  const int before = s->found_count;
  BFS_TRY(harvest(s, &basis));
  s->idle_runs += s->found_count == before;
  s->idle_runs_here = s->found_count == before ? s->idle_runs_here + 1 : 0;
  bfs_log(context, BFSENS_LOG_DEBUG, "Search at the shift %.4g%+.4gi: %d steps, %d modes so far.",
          creal(shift), cimag(shift), basis.steps, s->found_count);
  return BFSENS_OK;
}

/* ---- The next shift ---- */

/* These took the fewest solves on steps, wakes and cavities, and none is critical. The first stretch of the
 * edge, in rates of shear; a later one, in units of its lowest frequency, or of the advance of a shift that
 * fell short; and the place of the shift, in widths of its stretch. */
static const double first_stretch = 0.15, stretch_ratio = 3, after_shortfall = 1.5;
static const double along_stretch = 0.3, beside_stretch = 0.5;

/* A shift comes closer to a point in doubt by a factor between these: the closer, the better it is known. */
static const double closest_approach = 0.05, least_approach = 0.3;

/* A shift clears a stretch of the edge about as wide as it is far from it. Stretches grow with the frequency,
 * as damping does, and shrink after a shift that fell short. */
static double complex shift_for_stretch(search *s, const bfs_search_region *region, const bfs_gap *gap) {
  const double from = cimag(gap->point);
  const double advance = from - s->swept_from;
  double width = fmax(stretch_ratio * from, first_stretch * s->pencil->bounds.shear + region->grain);
  if (s->swept_width > 0 && advance >= 0 && advance < s->swept_width)
    width = fmax(after_shortfall * advance, s->swept_width / stretch_ratio);
  width = fmin(width, gap->stretch);
  s->swept_from = from;
  s->swept_width = width;

  const double middle = from > 0 ? from + along_stretch * width : 0;
  return bfs_complex(bfs_region_edge(region, middle) + beside_stretch * width, middle);
}

static double complex shift_for(search *s, const bfs_search_region *region, const bfs_gap *gap) {
  if (gap->stretch > 0)
    return shift_for_stretch(s, region, gap);
  const bfs_estimate *e = gap->estimate;
  const double offset = e ? e->distance * fmin(closest_approach + e->residual, least_approach)
                          : least_approach * (creal(gap->point) - region->floor);
  return bfs_complex(creal(gap->point) + offset, cimag(gap->point) > offset ? cimag(gap->point) : 0);
}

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
  double complex shift = shift_for(s, region, gaps.items);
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
static bfsens_status find_uncleared(const search *s, bfs_gaps gaps, bfs_patch *patch) {
  BFS_SCRATCH(scratch, s->pool->context);
  search verdict = *s;
  verdict.goal = (bfs_search_goal){0};
  const bfs_search_region growing = region_of(&verdict);
  bfs_gaps growing_gaps;
  BFS_TRY(bfs_cover_gaps(&scratch, &s->cover, &growing, &growing_gaps));

  *patch = (bfs_patch){.growth = {INFINITY, growing_gaps.count > 0 ? growing.right : growing.floor},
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
    if (cabs(values[k] - e->value) <= 10 * sighted * e->distance)
      return true;
  return false;
}

static bfsens_status report(bfs_pool *pool, const search *s, bfs_findings *findings) {
  findings->count = s->found_count;
  findings->values = BFS_COPY(pool, double complex, s->found, s->found_count);
  findings->sightings = BFS_NEW(pool, double complex, s->cover.estimate_count);
  BFS_ALLOCATED(pool);
  for (const bfs_estimate *e = s->cover.estimates; e < s->cover.estimates + s->cover.estimate_count; e++) {
    const bfs_gap gap = {.point = e->value, .estimate = e};
    if (e->residual < sighted && !is_among(s->found, s->found_count, e) &&
        !is_among(findings->sightings, findings->sighting_count, e) && !bfs_cover_clears(&s->cover, &gap))
      findings->sightings[findings->sighting_count++] = e->value;
  }
  qsort(findings->sightings, (size_t)findings->sighting_count, sizeof *findings->sightings, compare_values);
  return BFSENS_OK;
}

bfsens_status bfs_search(bfs_pool *pool, const bfs_mode_pencil *pencil, bfs_search_goal goal,
                         bfs_findings *findings) {
  *findings = (bfs_findings){.complete = true};
  if (goal.count == 0 && pencil->bounds.damping > pencil->bounds.strain + pencil->bounds.slowest)
    return BFSENS_OK;

  BFS_SCRATCH(scratch, pool->context);
  search s = {.pool = &scratch, .pencil = pencil, .goal = goal, .cover.size = pencil->size};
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
    if (s.cover.run_count == s.most_runs || s.idle_runs >= SPARE_RUNS + goal.count ||
        s.found_count >= MOST_UNSTABLE + 4 * goal.count) {
      findings->complete = false;
      BFS_TRY(find_uncleared(&s, gaps, &findings->uncleared));
      break;
    }
    BFS_TRY(attend_to(&s, &region, gaps));
  }
  return report(pool, &s, findings);
}
