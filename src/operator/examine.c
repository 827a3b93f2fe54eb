/* The search runs on a screen (screen.h). Whatever it finds near the axis or beyond is then converged at the
 * flow's own order. If the two disagree, the screen is not trusted, and the search is made again without it.
 */
#include "operator/examine.h"

#include "core/parallel.h"
#include "operator/mirrors.h"
#include "operator/screen.h"
#include "operator/spectrum.h"

#include <math.h>

/* The shift that refines a rough eigenvalue lies this share of it to its right, or more. */
static const double rough_share = 0.02;

/* A glance takes a few steps, and goes on only if an estimate with a residual below this seems to grow. */
static const double glimpsed = 0.2;
enum { GLANCE_STEPS = 6, GLANCE_MODES = 4, GLANCE_RESTARTS = 5 };

bfsens_status bfs_examinations_add(bfs_examinations *list, double beta, bfsens_parity parity, bfs_look look) {
  int place = 0;
  for (const bfs_examination *e = list->items; e < list->items + list->count; e++) {
    if (bfs_same_beta(e->beta, beta) && e->parity == parity)
      return BFSENS_OK;
    place += e->beta < beta || (e->beta == beta && e->parity < parity);
  }

  if ((list->count & (list->count - 1)) == 0) { /* the room doubles at each power of 2 */
    bfs_examination *items = BFS_NEW(list->pool, bfs_examination, 2 * list->count + 1);
    BFS_ALLOCATED(list->pool);
    for (int k = 0; k < list->count; k++)
      items[k] = list->items[k];
    list->items = items;
  }
  for (int k = list->count++; k > place; k--)
    list->items[k] = list->items[k - 1];
  list->items[place] =
      (bfs_examination){.beta = beta, .parity = parity, .look = look, .leader = NAN, .exact = NAN};
  return BFSENS_OK;
}

bfs_examination *bfs_examinations_leader(const bfs_examinations *list) {
  bfs_examination *best = NULL;
  for (bfs_examination *e = list->items; e < list->items + list->count; e++)
    if (!isnan(creal(e->leader)) && (!best || creal(e->leader) > creal(best->leader)))
      best = e;
  return best;
}

/* Notes an eigenvalue of the flow's own order. */
static void note(bfs_examination *e, const bfs_mode_bounds *bounds, double complex value) {
  if (!(creal(value) <= creal(e->exact)))
    e->leader = e->exact = value;
  if (!bfs_mode_grows(bounds, value))
    return;

  int place = 0;
  while (place < e->unstable_count && creal(e->unstable[place]) > creal(value))
    place++;
  e->unstable_count += e->unstable_count < BFS_MODES_NOTED;
  for (int k = e->unstable_count - 1; k >= place; k--)
    e->unstable[k] = k > place ? e->unstable[k - 1] : value;
}

static bfs_harmonic harmonic_of(const bfs_examination *e) {
  return (bfs_harmonic){.beta = e->beta, .parity = e->parity};
}

/* The flow as one look sees it. */
typedef struct subject {
  const bfs_jacobian *own, *screen;
} subject;

/* Converges what the screen found. It is `trusted` if each lies where the screen had it. */
static bfsens_status confirm(const subject *s, const bfs_mode_bounds *bounds, const bfs_findings *findings,
                             bfs_examination *e, bool *trusted) {
  const bfs_search_goal goal = bfs_screen_goal(bounds);
  *trusted = findings->complete && findings->count <= BFS_MODES_NOTED;
  for (int k = 0; k < findings->count && *trusted; k++) {
    const double complex rough = findings->values[k];
    const double allowed = goal.margin + goal.slant * cabs(rough);
    double complex value = NAN;
    BFS_TRY(
        bfs_eigenvalue_near(s->own, harmonic_of(e), rough, allowed + rough_share * bounds->slowest, &value));
    *trusted = cabs(value - rough) <= allowed;
    for (int j = 0; j < k; j++) /* two that are so close may have led to one mode */
      *trusted &= cabs(rough - findings->values[j]) > 2 * allowed;
    note(e, bounds, value);
  }
  return BFSENS_OK;
}

/* Takes in all of a search but its converged modes. */
static void take_outline(bfs_examination *e, const bfs_findings *findings) {
  e->complete = findings->complete || findings->uncleared.growth[1] < 0;
  e->uncleared = findings->uncleared;
  e->unstable_count = 0;
  e->exact = NAN;
  e->leader =
      findings->sighting_count > 0 && creal(findings->sightings[0]) < 0 ? findings->sightings[0] : NAN;
}

static void take_findings(bfs_examination *e, const bfs_mode_bounds *bounds, const bfs_findings *findings) {
  take_outline(e, findings);
  for (int k = 0; k < findings->count; k++)
    note(e, bounds, findings->values[k]);
}

bfsens_status bfs_examination_adopt(const bfsens_flow *flow, bfs_harmonic harmonic,
                                    const bfs_findings *findings) {
  const bfs_mode_bounds bounds = bfs_flow_mode_bounds(flow, harmonic.beta);
  bfs_examination e = {.beta = harmonic.beta, .parity = harmonic.parity, .look = BFS_SEARCH};
  take_findings(&e, &bounds, findings);
  return bfs_record_keep(flow, &e);
}

static bfsens_status search(const subject *s, const bfs_mode_bounds *bounds, bfs_examination *e) {
  BFS_SCRATCH(scratch, bfs_context_of(s->own));
  bfs_findings findings;
  if (s->screen != s->own) {
    bool trusted = false;
    BFS_TRY(bfs_search_modes(s->screen, harmonic_of(e), *bounds, bfs_screen_goal(bounds),
                             &(bfs_mode_list){.pool = &scratch}, &findings));
    take_outline(e, &findings);
    BFS_TRY(confirm(s, bounds, &findings, e, &trusted));
    if (trusted)
      return BFSENS_OK;
  }

  BFS_TRY(bfs_search_modes(s->own, harmonic_of(e), *bounds, (bfs_search_goal){0},
                           &(bfs_mode_list){.pool = &scratch}, &findings));
  take_findings(e, bounds, &findings);
  return BFSENS_OK;
}

typedef struct job {
  const bfsens_flow *flow;
  bfs_mode_bounds bounds; /* at beta = 0 */
  subject subjects[BFS_SEARCH_MIRRORS + 1];
  bfs_examination **missing;
} job;

static bfsens_status examine_one(void *data, bfsens_index index) {
  const job *j = data;
  bfs_examination *e = j->missing[index];
  const subject *s = &j->subjects[e->look];
  if (e->look == BFS_GLANCE) {
    BFS_AUTO bfs_solver *solver = NULL;
    BFS_TRY(bfs_solver_create(s->own, harmonic_of(e), &solver));
    return bfs_examine_quickly(j->flow, solver, e);
  }

  bfs_mode_bounds bounds = j->bounds;
  bounds.damping = j->flow->viscosity * e->beta * e->beta;
  const bfsens_status status = search(s, &bounds, e);
  if (status == BFSENS_ERROR_CONVERGENCE || status == BFSENS_ERROR_SINGULAR)
    take_outline(
        e, &(bfs_findings){.uncleared = {.growth = {0, bounds.strain}, .frequency = {0, bounds.frequency}}});
  else
    BFS_TRY(status);
  return bfs_record_keep(j->flow, e);
}

static bfsens_status flow_for(const bfsens_flow *flow, bfs_look look, bfsens_flow **seen) {
  if (look == BFS_SEARCH_MIRRORS)
    return bfs_flow_with_true_mirrors(flow, seen);
  *seen = bfs_retain(flow);
  return BFSENS_OK;
}

static bfsens_status prepare(bfs_pool *pool, const bfsens_flow *flow, bfs_look look, subject *s) {
  BFS_AUTO bfsens_flow *seen = NULL;
  BFS_AUTO bfs_jacobian *screen = NULL;
  BFS_TRY(flow_for(flow, look, &seen));
  s->own = s->screen = bfs_hold(pool, seen->jacobian);
  if (look != BFS_GLANCE) {
    BFS_TRY(bfs_screen_create(seen, 2, &screen));
    s->screen = bfs_hold(pool, screen);
  }
  return bfs_pool_check(pool);
}

bfsens_status bfs_examine(const bfsens_flow *flow, bfs_examinations *list) {
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  job j = {.flow = flow, .missing = BFS_NEW(&scratch, bfs_examination *, list->count)};
  BFS_ALLOCATED(&scratch);
  bfs_loop loop = {.task = examine_one, .data = &j, .stage = "stability"};
  for (bfs_examination *e = list->items; e < list->items + list->count; e++) {
    if (bfs_record_recall(flow, e))
      continue;
    j.missing[loop.count++] = e;
    if (!j.subjects[e->look].own)
      BFS_TRY(prepare(&scratch, flow, e->look, &j.subjects[e->look]));
  }
  if (loop.count == 0)
    return BFSENS_OK;

  /* Complex factors take twice the memory of real ones, and the Krylov vectors as much again. */
  const bfs_examination *last = j.missing[loop.count - 1];
  double bytes = 0;
  BFS_TRY(bfs_solver_bytes(j.subjects[last->look].own, harmonic_of(last), &bytes));
  loop.max_threads = bfs_threads_within_budget(scratch.context, 4 * bytes);
  j.bounds = bfs_flow_mode_bounds(flow, 0);
  return bfs_parallel(scratch.context, &loop);
}

bfsens_status bfs_examine_quickly(const bfsens_flow *flow, const bfs_solver *solver,
                                  bfs_examination *glance) {
  *glance = (bfs_examination){.beta = solver->harmonic.beta,
                              .parity = solver->harmonic.parity,
                              .look = BFS_GLANCE,
                              .leader = NAN,
                              .exact = NAN};
  if (bfs_record_recall(flow, glance))
    return BFSENS_OK;

  BFS_SCRATCH(scratch, bfs_context_of(flow));
  bfs_eigenpairs estimates;
  BFS_TRY(bfs_glimpse_modes(&scratch, solver, GLANCE_STEPS, &estimates));
  bool suspect = false;
  for (int k = 0; k < estimates.count; k++)
    suspect |= creal(estimates.values[k]) > 0 && estimates.residuals[k] < glimpsed;

  if (suspect) {
    const bfs_mode_bounds bounds = bfs_flow_mode_bounds(flow, glance->beta);
    bfs_mode_list list = {.pool = &scratch};
    BFS_TRY(bfs_find_modes(solver, GLANCE_MODES, GLANCE_RESTARTS, &list));
    for (int k = 0; k < list.count; k++)
      if (cimag(list.items[k].value) >= 0)
        note(glance, &bounds, list.items[k].value);
  }
  return bfs_record_keep(flow, glance);
}

bfsens_status bfs_examination_refine(const bfsens_flow *flow, bfs_examination *examination) {
  if (!isnan(creal(examination->exact)))
    return BFSENS_OK;
  BFS_AUTO bfsens_flow *seen = NULL;
  BFS_TRY(flow_for(flow, examination->look, &seen));
  const bfs_mode_bounds bounds = bfs_flow_mode_bounds(flow, examination->beta);
  const double complex rough = examination->leader;
  double complex value = NAN;
  BFS_TRY(bfs_eigenvalue_near(seen->jacobian, harmonic_of(examination), rough,
                              rough_share * (cabs(rough + bounds.damping) + bounds.slowest), &value));

  /* The rough leader stays, so that the choice among leaders does not depend on which were refined before. */
  note(examination, &bounds, isnan(creal(value)) ? rough : value);
  examination->leader = rough;
  return bfs_record_keep(flow, examination);
}
