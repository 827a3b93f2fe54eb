/* The verdict on a flow, and the warning that a result rests on an unstable one. */
#include "operator/mirrors.h"
#include "operator/modes.h"
#include "operator/scan.h"

#include <bfsens/stability.h>
#include <math.h>

/* A mode counts as the intended one if its frequency is the same, and its growth no faster, to within this
 * share. An oscillating one then also counts at other wavenumbers, where it is the same wave. */
static const double same_family = 0.1;

struct bfsens_stability {
  bfs_object base;
  const bfsens_flow *flow;
  bfsens_index asked_count;
  const double *asked; /* the wavenumbers of the results */
  bfs_examinations list;
  const bfs_examination *leader; /* NULL if no mode was seen */
  bfsens_verdict verdict;
};

const char *bfsens_verdict_name(bfsens_verdict verdict) {
  static const char *const names[] = {"unchecked", "stable", "unstable", "unknown"};
  return (unsigned)verdict < sizeof names / sizeof *names ? names[verdict] : "no verdict";
}

/* A control at beta drives the flow at beta, and at second order at 0 and 2 beta. */
static bfsens_status list_parity(const bfsens_flow *flow, const double *betas, bfsens_index count,
                                 bfsens_stability_check check, bfsens_parity parity, bfs_examinations *list) {
  const bfs_look look = parity == BFSENS_ODD ? BFS_SEARCH_MIRRORS : BFS_SEARCH;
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
  BFS_TRY(list_parity(flow, betas, count, check, BFSENS_EVEN, list));
  return mirrored ? list_parity(flow, betas, count, check, BFSENS_ODD, list) : BFSENS_OK;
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

  bfs_examination *leader = bfs_examinations_leader(&made->list);
  if (leader)
    BFS_TRY(bfs_examination_refine(flow, leader));
  made->leader = leader;
  made->verdict = verdict_of(&made->list);
  *stability = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_stability_free(bfsens_stability *stability) {
  bfs_release(stability);
}

/* ---- Warnings ---- */

static void warn_of_mode(const bfsens_flow *flow, const bfs_examination *e, double complex value) {
  const bool is_steady = cimag(value) == 0;
  const char *kind = e->parity == BFSENS_ODD && flow->domain->has_symmetry ? "an antisymmetric" : "a";
  if (is_steady && e->beta == 0)
    bfs_warn(bfs_context_of(flow),
             "The flow is unstable at beta = 0, where %s steady mode grows at a rate of %.4g, so this steady "
             "flow would not be seen. %s, or lower the Reynolds number.",
             kind, creal(value),
             e->parity == BFSENS_ODD ? "Solve on the whole domain with --branch stable"
                                     : "Go to the stable branch with --branch stable");
  else if (is_steady)
    bfs_warn(
        bfs_context_of(flow),
        "The flow is unstable at beta = %g, where %s steady mode grows at a rate of %.4g, so this steady "
        "flow would not be seen. Lower the Reynolds number.",
        e->beta, kind, creal(value));
  else
    bfs_warn(bfs_context_of(flow),
             "The flow is unstable at beta = %g, where %s mode of frequency %.4g grows at a rate of %.4g, so "
             "this steady flow would not be seen. Lower the Reynolds number.",
             e->beta, kind, cimag(value), creal(value));
}

static bool is_intended(const bfsens_modes *intended, bfsens_index mode, const bfs_examination *e,
                        double complex value) {
  if (!intended || (intended->harmonic.parity != e->parity && intended->flow->domain->has_symmetry))
    return false;
  const double growth = creal(intended->items[mode].value);
  const double frequency = fabs(cimag(intended->items[mode].value));
  return (frequency > 0 || bfs_same_beta(intended->harmonic.beta, e->beta)) &&
         fabs(cimag(value) - frequency) <= same_family * frequency &&
         creal(value) <= (1 + same_family) * growth;
}

/* The fastest growing mode of an examination other than the intended one; 0 if there is none. */
static double complex fastest_unintended(const bfs_examination *e, const bfsens_modes *intended,
                                         bfsens_index mode) {
  const int first = e->unstable_count > 0 && is_intended(intended, mode, e, e->unstable[0]);
  return first < e->unstable_count ? e->unstable[first] : 0;
}

typedef enum beta_group { PLANAR, ASKED, ANY, BETA_GROUPS } beta_group;

static bool is_in_group(const bfsens_stability *s, beta_group group, double beta) {
  bool is_asked = false;
  for (bfsens_index k = 0; k < s->asked_count; k++)
    is_asked |= bfs_same_beta(s->asked[k], beta);
  return group == ANY || (group == ASKED ? is_asked : beta == 0);
}

/* Warns of the fastest mode of each group, since their remedies differ. The context drops repetitions. */
static bool warn_of_modes(const bfsens_stability *s, const bfsens_modes *intended, bfsens_index mode) {
  const bfs_examination *worst = NULL;
  for (beta_group group = PLANAR; group < BETA_GROUPS; group++) {
    double complex fastest = 0;
    for (const bfs_examination *e = s->list.items; e < s->list.items + s->list.count; e++) {
      const double complex value = fastest_unintended(e, intended, mode);
      if (is_in_group(s, group, e->beta) && creal(value) > creal(fastest)) {
        worst = e;
        fastest = value;
      }
    }
    if (creal(fastest) > 0)
      warn_of_mode(s->flow, worst, fastest);
  }
  return worst != NULL;
}

bfsens_status bfsens_stability_warn(const bfsens_stability *stability, const bfsens_modes *intended,
                                    bfsens_index mode) {
  BFS_NOT_NULL(NULL, stability);
  if (intended)
    BFS_TRY(bfs_modes_check(intended, mode));
  if (warn_of_modes(stability, intended, mode))
    return BFSENS_OK;

  for (const bfs_examination *e = stability->list.items; e < stability->list.items + stability->list.count;
       e++)
    if (!e->complete && e->look != BFS_GLANCE) {
      bfs_warn(
          bfs_context_of(stability),
          "The flow may be unstable at beta = %g: the search for modes did not clear the frequencies from "
          "%.3g to %.3g. Look for modes with a shift there.",
          e->beta, e->uncleared.frequency[0], e->uncleared.frequency[1]);
      break;
    }
  return BFSENS_OK;
}

bfsens_status bfs_operator_check_stability(bfsens_operator *op) {
  const bfsens_stability_check check = bfs_context_of(op)->stability_check;
  if (check == BFSENS_STABILITY_QUICK) {
    bfs_examination glance;
    BFS_TRY(bfs_operator_factor(op));
    BFS_TRY(bfs_examine_quickly(op->flow, op->solver, &glance));
    if (glance.unstable_count > 0)
      warn_of_mode(op->flow, &glance, glance.unstable[0]);
    return BFSENS_OK;
  }
  BFS_AUTO bfsens_stability *stability = NULL;
  BFS_TRY(bfsens_stability_compute(op->flow, &op->harmonic.beta, 1, check, &stability));
  return bfsens_stability_warn(stability, NULL, 0);
}

/* ---- Results ---- */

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
