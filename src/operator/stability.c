#include "operator/stability.h"

#include "operator/mirrors.h"
#include "operator/operator.h"
#include "operator/scan.h"

#include <math.h>

const char *bfsens_verdict_name(bfsens_verdict verdict) {
  static const char *const names[] = {"unchecked", "stable", "unstable", "unknown"};
  return (unsigned)verdict < sizeof names / sizeof *names ? names[verdict] : "no verdict";
}

/* A control at beta drives the flow at beta, and at second order at 0 and 2 beta. */
static bfsens_status list_parity(const bfsens_flow *flow, const double *betas, bfsens_index count,
                                 bfsens_stability_check check, bfsens_parity parity, bfs_look look,
                                 bfs_examinations *list) {
  BFS_TRY(bfs_examinations_add(list, 0, parity, look));
  for (bfsens_index k = 0; k < count; k++) {
    BFS_TRY(bfs_examinations_add(list, betas[k], parity, look));
    BFS_TRY(bfs_examinations_add(list, 2 * betas[k], parity, look));
  }
  if (check != BFSENS_STABILITY_FULL)
    return BFSENS_OK;

  bfs_examinations scanned = {.pool = list->pool};
  BFS_TRY(bfs_scan_wavenumbers(flow, (const double[]){0, INFINITY}, parity, look, &scanned));
  for (int k = 0; k < scanned.count; k++)
    BFS_TRY(bfs_examinations_add(list, scanned.items[k].beta, parity, look));
  return BFSENS_OK;
}

/* The parity of a glance is that of the result which made it. */
static bfsens_status list_glances(const bfsens_flow *flow, const double *betas, bfsens_index count,
                                  bfs_examinations *list) {
  for (bfsens_index k = 0; k < count; k++) {
    bfs_examination odd = {.beta = betas[k], .parity = BFSENS_ODD, .look = BFS_GLANCE};
    BFS_TRY(bfs_examinations_add(list, betas[k], bfs_record_recall(flow, &odd) ? BFSENS_ODD : BFSENS_EVEN,
                                 BFS_GLANCE));
  }
  return BFSENS_OK;
}

static bfsens_status list_examinations(const bfsens_flow *flow, const double *betas, bfsens_index count,
                                       bfsens_stability_check check, bfs_examinations *list) {
  if (check == BFSENS_STABILITY_NONE)
    return BFSENS_OK;
  if (check == BFSENS_STABILITY_QUICK)
    return list_glances(flow, betas, count, list);
  BFS_AUTO bfsens_flow *mirrored = NULL;
  BFS_TRY(bfs_flow_with_true_mirrors(flow, &mirrored));
  BFS_TRY(list_parity(flow, betas, count, check, BFSENS_EVEN, BFS_SEARCH, list));
  const bfs_look odd = mirrored == flow ? BFS_SEARCH : BFS_SEARCH_MIRRORS;
  return mirrored ? list_parity(flow, betas, count, check, BFSENS_ODD, odd, list) : BFSENS_OK;
}

/* The least stable of the rough leaders is converged at the flow's own order. That also measures the error of
 * the screen, so any other that could reach 0 by twice that error is converged too. */
static bfsens_status refine_leaders(bfsens_stability *s) {
  bfs_examination *first = bfs_examinations_leader(&s->list);
  if (!first)
    return BFSENS_OK;
  BFS_TRY(bfs_examination_refine(s->flow, first));
  s->leader = first;

  const double error = fabs(creal(first->exact - first->leader));
  for (bfs_examination *e = s->list.items; e < s->list.items + s->list.count; e++)
    if (creal(e->leader) + 2 * error > 0) {
      BFS_TRY(bfs_examination_refine(s->flow, e));
      s->leader = creal(e->exact) > creal(s->leader->exact) ? e : s->leader;
    }
  return BFSENS_OK;
}

static bfsens_verdict verdict_of(const bfs_examinations *list) {
  bfsens_verdict verdict = list->count > 0 ? BFSENS_VERDICT_STABLE : BFSENS_VERDICT_UNCHECKED;
  for (const bfs_examination *e = list->items; e < list->items + list->count; e++) {
    if (e->unstable_count > 0)
      return BFSENS_VERDICT_UNSTABLE;
    if (!e->complete)
      verdict = BFSENS_VERDICT_UNKNOWN;
  }
  return verdict;
}

bfsens_status bfsens_stability_compute(const bfsens_flow *flow, const double *betas,
                                       bfsens_index betas_length, bfsens_stability_check check,
                                       bfsens_stability **stability) {
  bfsens_context *context = bfs_context_of(flow);
  BFS_OUTPUT(context, stability);
  BFS_NOT_NULL(NULL, flow);
  BFS_ARRAY(context, betas, betas_length > 0 ? betas_length : 0);
  BFS_REQUIRE(context, (unsigned)check <= BFSENS_STABILITY_STANDARD,
              "There is no stability check %d. Use a BFSENS_STABILITY_ constant.", (int)check);
  for (bfsens_index k = 0; k < betas_length; k++)
    BFS_TRY(bfs_check_beta(context, betas[k]));

  BFS_NEW_OBJECT(bfsens_stability, made, context);
  made->flow = bfs_hold(&made->base.pool, flow);
  made->asked_count = betas_length;
  made->asked = BFS_COPY(&made->base.pool, double, betas, betas_length);
  made->list.pool = &made->base.pool;
  BFS_ALLOCATED(&made->base.pool);
  BFS_TRY(list_examinations(flow, betas, betas_length, check, &made->list));
  BFS_TRY(bfs_examine(flow, &made->list));
  BFS_TRY(refine_leaders(made));
  made->verdict = verdict_of(&made->list);
  *stability = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_stability_free(bfsens_stability *stability) {
  bfs_release(stability);
}

bfsens_verdict bfsens_stability_verdict(const bfsens_stability *stability) {
  return stability ? stability->verdict : BFSENS_VERDICT_UNCHECKED;
}

double bfsens_stability_growth(const bfsens_stability *stability) {
  return stability && stability->leader ? creal(stability->leader->exact) : NAN;
}

double bfsens_stability_frequency(const bfsens_stability *stability) {
  return stability && stability->leader ? cimag(stability->leader->exact) : NAN;
}

double bfsens_stability_beta(const bfsens_stability *stability) {
  return stability && stability->leader ? stability->leader->beta : NAN;
}

bfsens_parity bfsens_stability_parity(const bfsens_stability *stability) {
  return stability && stability->leader ? stability->leader->parity : BFSENS_EVEN;
}

/* Counts the distinct wavenumbers, and copies them if there is a place for that. */
static bfsens_index list_betas(const bfs_examinations *list, double *betas) {
  bfsens_index count = 0;
  for (int k = 0; k < list->count; k++) {
    if (k > 0 && bfs_same_beta(list->items[k].beta, list->items[k - 1].beta))
      continue;
    if (betas)
      betas[count] = list->items[k].beta;
    count++;
  }
  return count;
}

bfsens_index bfsens_stability_beta_count(const bfsens_stability *stability) {
  return stability ? list_betas(&stability->list, NULL) : -1;
}

bfsens_status bfsens_stability_betas(const bfsens_stability *stability, double *betas,
                                     bfsens_index betas_length) {
  BFS_NOT_NULL(NULL, stability);
  BFS_ARRAY(bfs_context_of(stability), betas, list_betas(&stability->list, NULL));
  list_betas(&stability->list, betas);
  return BFSENS_OK;
}
