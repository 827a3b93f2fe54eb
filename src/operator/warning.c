#include "operator/warning.h"

#include "operator/modes.h"

#include <math.h>

/* A mode counts as the intended one if its frequency is the same, and its growth no faster, to within this
 * share. An oscillating one then also counts at other wavenumbers, where it is the same wave. */
static const double same_family = 0.1;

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

static bool is_intended(const bfsens_flow *flow, const bfs_intended_mode *intended, const bfs_examination *e,
                        double complex value) {
  const double frequency = fabs(cimag(intended->value));
  return (intended->parity == e->parity || !flow->domain->has_symmetry) &&
         (frequency > 0 || bfs_same_beta(intended->beta, e->beta)) &&
         fabs(cimag(value) - frequency) <= same_family * frequency &&
         creal(value) <= (1 + same_family) * creal(intended->value);
}

/* The fastest growing mode that is not intended; 0 if there is none. Each intended mode excuses one: that
 * which is most like it. */
static double complex fastest_unintended(const bfsens_flow *flow, const bfs_examination *e,
                                         bfs_intended_modes intended) {
  bool excused[BFS_MODES_NOTED] = {false};
  for (const bfs_intended_mode *mode = intended.items; mode < intended.items + intended.count; mode++) {
    const double complex own = bfs_complex(creal(mode->value), fabs(cimag(mode->value)));
    int nearest = 0;
    for (int k = 1; k < e->unstable_count; k++)
      if (cabs(e->unstable[k] - own) < cabs(e->unstable[nearest] - own))
        nearest = k;
    excused[nearest] |= e->unstable_count > 0 && is_intended(flow, mode, e, e->unstable[nearest]);
  }
  for (int k = 0; k < e->unstable_count; k++)
    if (!excused[k])
      return e->unstable[k];
  return 0;
}

typedef enum beta_group { PLANAR, ASKED, ANY, BETA_GROUPS } beta_group;

static bool is_in_group(const bfsens_stability *s, beta_group group, double beta) {
  bool is_asked = false;
  for (bfsens_index k = 0; k < s->asked_count; k++)
    is_asked |= bfs_same_beta(s->asked[k], beta);
  return group == ANY || (group == ASKED ? is_asked : beta == 0);
}

/* Warns of the fastest mode of each group, since their remedies differ. The context drops repetitions. */
static bool warn_of_modes(const bfsens_stability *s, bfs_intended_modes intended) {
  const bfs_examination *worst = NULL;
  for (beta_group group = PLANAR; group < BETA_GROUPS; group++) {
    double complex fastest = 0;
    for (const bfs_examination *e = s->list.items; e < s->list.items + s->list.count; e++) {
      const double complex value = fastest_unintended(s->flow, e, intended);
      if (is_in_group(s, group, e->beta) && creal(value) > creal(fastest)) {
        worst = e;
        fastest = value;
      }
    }
    if (worst && creal(fastest) > 0)
      warn_of_mode(s->flow, worst, fastest);
  }
  return worst != NULL;
}

void bfs_warn_of_instability(const bfsens_stability *stability, bfs_intended_modes intended) {
  if (warn_of_modes(stability, intended))
    return;
  const bfs_examinations *list = &stability->list;
  for (const bfs_examination *e = list->items; e < list->items + list->count; e++)
    if (!e->complete && e->look != BFS_GLANCE) {
      bfs_warn(
          bfs_context_of(stability),
          "The flow may be unstable at beta = %g: the search for modes did not clear the frequencies from "
          "%.3g to %.3g. Look for modes with a shift there.",
          e->beta, e->uncleared.frequency[0], e->uncleared.frequency[1]);
      return;
    }
}

bfsens_status bfsens_stability_warn(const bfsens_stability *stability, const bfsens_modes *intended,
                                    bfsens_index mode) {
  BFS_NOT_NULL(NULL, stability);
  bfs_intended_mode chosen = {0};
  if (intended) {
    BFS_TRY(bfs_modes_check(intended, mode));
    chosen = (bfs_intended_mode){.beta = intended->harmonic.beta,
                                 .parity = intended->harmonic.parity,
                                 .value = intended->items[mode].value};
  }
  bfs_warn_of_instability(stability, (bfs_intended_modes){.count = intended != NULL, .items = &chosen});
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
