/* The critical viscosity and wavenumber. Far from its onset, the mode that will grow first may lie behind
 * many others, so no single one is trusted. The viscosity is lowered until some mode grows. That mode is
 * followed back to where it is neutral, and all wavenumbers are examined there. If another grows, it is
 * followed next. */
#include "operator/mirrors.h"
#include "operator/neutral.h"
#include "operator/operator.h"
#include "operator/scan.h"
#include "operator/spectrum.h"

#include <bfsens/stability.h>
#include <math.h>

enum {
  MOST_MODES = 10,    /* that are followed in turn */
  STEPS_PER_SCAN = 3, /* on the way down; those between watch only the peaks of the last scan */
  PEAKS_WATCHED = 3,
  SHIFTED_BETAS = 7 /* at which the mode near a shift is compared */
};

/* Changes of the logarithm of the viscosity on the way down: the first, the usual, and all together. */
static const double first_descent = 0.05, usual_descent = 0.25, deepest_descent = 3.5;

/* Another mode is ahead if it grows faster than the followed one by this share of the flow's rate of shear.
 */
static const double clearly_ahead = 1e-5;

/* A user's shift is taken to be within this share of its mode. */
static const double shift_error = 0.05;

typedef struct onset {
  bfs_viscosity_path *path;
  bfs_followed_mode mode; /* has the parity and the range from the start */
  bool complete;          /* of the last scan */
} onset;

static bfsens_status scan(onset *o, bfs_examinations *list) {
  *list = (bfs_examinations){.pool = list->pool};
  BFS_TRY(bfs_scan_wavenumbers(o->path->flow, o->mode.range, o->mode.parity, BFS_SEARCH, list));
  o->complete = true;
  for (int k = 0; k < list->count; k++)
    o->complete &= list->items[k].complete;
  return BFSENS_OK;
}

/* Examines the present flow at the least wavenumber, and at the highest peaks of a scan of an earlier one. */
static bfsens_status watch(const onset *o, const bfs_examinations *scanned, bfs_examinations *list) {
  *list = (bfs_examinations){.pool = list->pool};
  for (int k = 0; k < scanned->count; k++) {
    int higher = 0;
    for (int j = 0; j < scanned->count; j++)
      higher +=
          bfs_scan_is_peak(scanned, j) && creal(scanned->items[j].leader) > creal(scanned->items[k].leader);
    if (k == 0 || (bfs_scan_is_peak(scanned, k) && higher < PEAKS_WATCHED))
      BFS_TRY(bfs_examinations_add(list, scanned->items[k].beta, o->mode.parity, BFS_SEARCH));
  }
  return bfs_examine(o->path->flow, list);
}

static const bfs_examination *unstable_leader(const bfs_examinations *list) {
  const bfs_examination *leader = bfs_examinations_leader(list);
  return leader && leader->unstable_count > 0 ? leader : NULL;
}

/* The next step down. If a steady 2D mode heads for 0, the step stays clear of that place, where the branch
 * may turn. `before` is that mode's growth at the place `earlier`. */
static double next_descent(const onset *o, const bfs_examination *planar, double earlier, double before) {
  const double growth = creal(planar->leader);
  if (isnan(earlier))
    return first_descent;
  if (!bfs_mode_bifurcates(o->path->flow, planar->beta, planar->parity, planar->leader) || !(growth > before))
    return usual_descent;

  const double way = growth * (earlier - o->path->place) / (before - growth);
  bfs_viscosity_path_avoid(o->path, o->path->place - way, BFS_BIFURCATION_BERTH);
  if (way < usual_descent - 2 * BFS_BIFURCATION_BERTH)
    return way + 2 * BFS_BIFURCATION_BERTH;
  return fmin(usual_descent, way / 2);
}

static bfsens_status no_onset(const onset *o, double start, bool branch_ends) {
  return BFS_FAIL(
      bfs_context_of(o->path), BFSENS_ERROR_NOT_FOUND,
      "No onset was found between the viscosities %.4g and %.4g. %s", exp(start), o->path->flow->viscosity,
      branch_ends ? "Newton's method fails beyond that: the branch folds there, or the mesh is too "
                    "coarse. Follow it with bfsens continue, or refine the mesh."
                  : "Start from a lower viscosity, or search other wavenumbers.");
}

/* Lowers the viscosity until the list holds a mode that grows. */
static bfsens_status descend(onset *o, bfs_examinations *list) {
  const double start = o->path->place;
  bfs_examinations scanned = *list;
  double earlier = NAN;
  double before = NAN;
  for (int step = 1; !unstable_leader(list); step++) {
    const double descent = next_descent(o, &list->items[0], earlier, before);
    earlier = o->path->place;
    before = creal(list->items[0].leader);
    const bfsens_status status = bfs_viscosity_path_move(o->path, earlier - descent);
    const bool branch_ends = status == BFSENS_ERROR_CONVERGENCE;
    const bool is_last = branch_ends || start - o->path->place > deepest_descent;
    if (!branch_ends)
      BFS_TRY(status);

    BFS_TRY(watch(o, &scanned, list));
    if (!unstable_leader(list) && (is_last || step % STEPS_PER_SCAN == 0)) {
      BFS_TRY(scan(o, list));
      scanned = *list;
    }
    if (is_last && !unstable_leader(list))
      return no_onset(o, start, branch_ends);
  }
  return BFSENS_OK;
}

/* The fastest mode of a list that grows, and clearly more so than the followed one; NULL if there is none. */
static const bfs_examination *ahead_of_followed(const onset *o, const bfs_examinations *list) {
  const bfs_examination *leader = unstable_leader(list);
  const double margin = clearly_ahead * bfs_flow_mode_bounds(o->path->flow, 0).shear;
  return leader && creal(leader->unstable[0]) > fmax(creal(o->mode.value), 0) + margin ? leader : NULL;
}

static bfsens_status follow_first_to_grow(onset *o) {
  BFS_SCRATCH(scratch, bfs_context_of(o->path));
  bfs_examinations list = {.pool = &scratch};
  BFS_TRY(bfs_examinations_add(&list, o->mode.range[0], o->mode.parity, BFS_SEARCH));
  BFS_TRY(bfs_examine(o->path->flow, &list));
  if (!unstable_leader(&list)) /* any growing mode will do for a start */
    BFS_TRY(scan(o, &list));
  BFS_TRY(descend(o, &list));

  const bfs_examination *next = unstable_leader(&list);
  for (int round = 0; next && round < MOST_MODES; round++) {
    o->mode.beta = next->beta;
    o->mode.value = next->unstable[0];
    BFS_TRY(bfs_make_neutral(o->path, &o->mode));

    /* A rival at the same wavenumber is the likeliest, and far cheaper to find. */
    list = (bfs_examinations){.pool = &scratch};
    BFS_TRY(bfs_examinations_add(&list, o->mode.beta, o->mode.parity, BFS_SEARCH));
    BFS_TRY(bfs_examine(o->path->flow, &list));
    if (!ahead_of_followed(o, &list))
      BFS_TRY(scan(o, &list));
    next = ahead_of_followed(o, &list);
  }
  if (next)
    return BFS_FAIL(scratch.context, BFSENS_ERROR_CONVERGENCE,
                    "One mode after another turns out to grow earlier. Start from a higher viscosity.");
  if (!o->complete)
    bfs_warn(scratch.context, "The flow may be unstable before this onset: the search for other modes there "
                              "did not finish. Look at its modes just below the threshold.");
  return BFSENS_OK;
}

static bfsens_status follow_from_shift(onset *o, double complex shift) {
  bfs_followed_mode *mode = &o->mode;
  const bfsens_flow *flow = o->path->flow;
  const bfs_mode_bounds bounds = bfs_flow_mode_bounds(flow, 0);
  const double last =
      isfinite(mode->range[1]) ? mode->range[1] : bounds.shear / sqrt(bounds.transit * flow->viscosity);
  mode->value = -INFINITY;
  for (int k = 0; k < (last > mode->range[0] ? SHIFTED_BETAS : 1); k++) {
    const double beta =
        k > 0 ? mode->range[0] + (last - mode->range[0]) * k / (SHIFTED_BETAS - 1) : mode->range[0];
    double complex value = NAN;
    BFS_TRY(bfs_eigenvalue_near(flow->jacobian, (bfs_harmonic){.beta = beta, .parity = mode->parity}, shift,
                                shift_error * cabs(shift) + bounds.slowest, &value));
    if (creal(value) > creal(mode->value)) {
      mode->beta = beta;
      mode->value = value;
    }
  }
  if (isinf(creal(mode->value)))
    return BFS_FAIL(bfs_context_of(flow), BFSENS_ERROR_CONVERGENCE,
                    "No mode converged near the shift %g%+gi. Move it closer to one, or leave it out.",
                    creal(shift), cimag(shift));
  BFS_TRY(bfs_make_neutral(o->path, mode));

  BFS_SCRATCH(scratch, bfs_context_of(o->path));
  bfs_examinations list = {.pool = &scratch};
  BFS_TRY(bfs_examinations_add(&list, mode->beta, mode->parity, BFS_SEARCH));
  BFS_TRY(bfs_examine(o->path->flow, &list));
  const bfs_examination *other = ahead_of_followed(o, &list);
  if (other)
    bfs_warn(
        scratch.context,
        "The flow is already unstable at this onset, to the mode %.4g%+.4gi. Leave out the shift to find "
        "the first onset.",
        creal(other->unstable[0]), cimag(other->unstable[0]));
  return BFSENS_OK;
}

/* On half a domain, the other parity may turn unstable first, as the shedding behind a body does. */
static bfsens_status check_other_parity(const onset *o) {
  const bfsens_flow *flow = o->path->flow;
  BFS_AUTO bfsens_flow *mirrored = NULL;
  BFS_TRY(bfs_flow_with_true_mirrors(flow, &mirrored));
  if (!mirrored)
    return BFSENS_OK;

  BFS_SCRATCH(scratch, bfs_context_of(flow));
  const bfsens_parity other = o->mode.parity == BFSENS_EVEN ? BFSENS_ODD : BFSENS_EVEN;
  bfs_examinations list = {.pool = &scratch};
  BFS_TRY(bfs_examinations_add(&list, o->mode.range[0], other, BFS_SEARCH));
  BFS_TRY(bfs_examinations_add(&list, o->mode.beta, other, BFS_SEARCH));
  BFS_TRY(bfs_examine(mirrored, &list));
  const bfs_examination *first = unstable_leader(&list);
  if (first)
    bfs_warn(
        scratch.context,
        "The flow is already unstable at this onset, to %s mode at beta = %g. %s --antisymmetric to find "
        "the onset of that.",
        other == BFSENS_ODD ? "an antisymmetric" : "a symmetric", first->beta,
        other == BFSENS_ODD ? "Give" : "Leave out");
  return BFSENS_OK;
}

bfsens_status bfsens_flow_search_onset(const bfsens_flow *flow, double beta_min, double beta_max,
                                       bfsens_parity parity, const double *shift, bfsens_index shift_length,
                                       double *viscosity, double *beta, double *frequency) {
  BFS_NOT_NULL(NULL, flow);
  bfsens_context *context = bfs_context_of(flow);
  BFS_REQUIRE(context, viscosity && beta && frequency, "%s: an output is NULL. Pass all three.", __func__);
  BFS_REQUIRE(context, beta_min >= 0 && beta_max >= beta_min && isfinite(beta_min * beta_min),
              "The wavenumbers run from %g to %g. Give a range that starts at 0 or more.", beta_min,
              beta_max);
  BFS_TRY(bfs_check_parity(context, parity));
  BFS_FINITE_ARRAY(context, shift, shift_length != 0 ? 2 : 0);

  BFS_AUTO bfs_viscosity_path *path = NULL;
  BFS_TRY(bfs_viscosity_path_create(flow, &path));
  onset o = {.path = path, .mode = {.parity = parity, .range = {beta_min, beta_max}}};
  BFS_TRY(shift_length > 0 ? follow_from_shift(&o, bfs_complex(shift[0], shift[1]))
                           : follow_first_to_grow(&o));
  BFS_TRY(check_other_parity(&o));

  *viscosity = exp(o.mode.neutral_place);
  *beta = o.mode.beta;
  *frequency = o.mode.neutral_frequency;
  if (beta_max > beta_min && *beta > 0 && (*beta == beta_min || *beta == beta_max))
    bfs_warn(
        context,
        "The least threshold lies at beta = %g, the edge of the range, so the true one is beyond it. Widen "
        "the range, or leave it out.",
        *beta);
  return BFSENS_OK;
}

bfsens_status bfsens_flow_find_onset(const bfsens_flow *flow, double beta_min, double beta_max,
                                     bfsens_parity parity, double *viscosity, double *beta,
                                     double *frequency) {
  BFS_NOT_NULL(NULL, flow);
  BFS_REQUIRE(bfs_context_of(flow), isfinite(beta_max),
              "The wavenumbers run from %g to %g. Give a finite range that starts at 0 or more.", beta_min,
              beta_max);
  return bfsens_flow_search_onset(flow, beta_min, beta_max, parity, NULL, 0, viscosity, beta, frequency);
}
