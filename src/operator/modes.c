/* The handle to a set of modes. */
#include "operator/modes.h"

#include "operator/examine.h"

#include <bfsens/stability.h>
#include <math.h>

enum { MAX_MODES = 1000, MOST_RESTARTS = 60 };

/* The two members of a pair are equally far from a real shift, but for this share of round-off. */
static const double same_distance = 1e-12;

static bfsens_status check_request(bfsens_operator *op, bfsens_index count, bfsens_modes **modes) {
  BFS_OUTPUT(bfs_context_of(op), modes);
  BFS_NOT_NULL(NULL, op);
  BFS_REQUIRE(bfs_context_of(op), count >= 1 && count <= MAX_MODES,
              "%lld modes were asked for. Ask for 1 to %d.", (long long)count, MAX_MODES);
  return BFSENS_OK;
}

/* Keeps the first modes of a list; with `paired`, each oscillating one is followed by its conjugate. */
static bfsens_status keep(const bfsens_operator *op, bfs_mode_list *list, bfsens_index count, bool paired,
                          bfsens_modes **modes) {
  bfsens_context *context = bfs_context_of(op);
  const bfsens_index n = op->flow->space->size;
  if (list->count == 0)
    return BFS_FAIL(
        context, BFSENS_ERROR_CONVERGENCE,
        "No mode converged at beta = %g: many are about as near to the shift. Move the shift closer "
        "to the mode that you want.",
        op->harmonic.beta);
  bfs_sort_modes(list);
  BFS_NEW_OBJECT(bfsens_modes, made, context);
  made->flow = bfs_hold(&made->base.pool, op->flow);
  made->harmonic = op->harmonic;
  made->complete = true;
  made->unstable_count = -1;
  made->items = BFS_NEW(&made->base.pool, bfs_mode, count);
  BFS_ALLOCATED(&made->base.pool);
  for (int k = 0; k < 2 * list->count && made->count < count; k++) {
    bfs_mode mode = list->items[k / 2];
    if (k % 2 && (!paired || cimag(mode.value) == 0))
      continue;
    mode.state = BFS_COPY(&made->base.pool, double, mode.state, 2 * n);
    BFS_ALLOCATED(&made->base.pool);
    if (k % 2) {
      mode.value = conj(mode.value);
      bfs_scale(n, -1, mode.state + n);
    }
    made->items[made->count++] = mode;
  }
  if (made->count < count)
    bfs_warn(context, "Only %lld of %lld modes converged at beta = %g. Give a shift near the others.",
             (long long)made->count, (long long)count, op->harmonic.beta);
  *modes = bfs_retain(made);
  return BFSENS_OK;
}

void bfs_keep_nearest_modes(bfs_mode_list *list, double complex shift, int count) {
  for (bfs_sort_modes(list); list->count > count; bfs_sort_modes(list)) {
    int furthest = 0;
    for (int k = 1; k < list->count; k++)
      if (cabs(list->items[k].value - shift) >=
          (1 - same_distance) * cabs(list->items[furthest].value - shift))
        furthest = k;
    list->items[furthest] = list->items[--list->count];
  }
}

bfsens_status bfs_modes_search(bfsens_operator *op, bfsens_index count, bool all_unstable,
                               bfsens_modes **modes) {
  BFS_TRY(check_request(op, count, modes));
  BFS_SCRATCH(scratch, bfs_context_of(op));
  bfs_mode_list list = {.pool = &scratch};
  const bfs_mode_bounds bounds = bfs_flow_mode_bounds(op->flow, op->harmonic.beta);
  bfs_findings findings;
  BFS_TRY(bfs_search_modes(op->flow->jacobian, op->harmonic, bounds, (bfs_search_goal){.count = (int)count},
                           &list, &findings));
  BFS_TRY(bfs_examination_adopt(op->flow, op->harmonic, &findings));

  bfsens_index unstable_count = 0;
  for (int k = 0; k < findings.count; k++)
    if (bfs_mode_grows(&bounds, findings.values[k]))
      unstable_count += cimag(findings.values[k]) > 0 ? 2 : 1;
  BFS_TRY(keep(op, &list, all_unstable && unstable_count > count ? unstable_count : count, true, modes));

  const bfs_uncleared *left = &findings.uncleared;
  (*modes)->unstable_count = unstable_count;
  (*modes)->complete = findings.complete;
  (*modes)->uncleared = *left;
  if (!findings.complete)
    bfs_warn(
        scratch.context,
        "At beta = %g, modes may have been missed with a growth rate above %.3g and a frequency from %.3g "
        "to %.3g. Give a shift there, or ask for fewer modes.",
        op->harmonic.beta, left->growth[0], left->frequency[0], left->frequency[1]);
  return BFSENS_OK;
}

bfsens_status bfsens_modes_compute(bfsens_operator *op, bfsens_index count, bfsens_modes **modes) {
  return bfs_modes_search(op, count, false, modes);
}

bfsens_status bfsens_modes_compute_near(bfsens_operator *op, bfsens_index count, double shift_real,
                                        double shift_imag, bfsens_modes **modes) {
  BFS_TRY(check_request(op, count, modes));
  BFS_REQUIRE(bfs_context_of(op), isfinite(shift_real) && isfinite(shift_imag),
              "The shift is (%g, %g). Give finite numbers.", shift_real, shift_imag);
  const double complex shift = bfs_complex(shift_real, shift_imag);
  BFS_SCRATCH(scratch, bfs_context_of(op));
  BFS_AUTO bfs_solver *solver = NULL;
  bfs_mode_list list = {.pool = &scratch};
  BFS_TRY(bfs_operator_shifted(op, shift, &solver));
  BFS_TRY(bfs_find_modes(solver, (int)count, MOST_RESTARTS, &list));
  bfs_keep_nearest_modes(&list, shift, (int)count);
  return keep(op, &list, count, false, modes);
}

void bfsens_modes_free(bfsens_modes *modes) {
  bfs_release(modes);
}

static bool has_mode(const bfsens_modes *modes, bfsens_index mode) {
  return modes && mode >= 0 && mode < modes->count;
}

bfsens_status bfs_modes_check(const bfsens_modes *modes, bfsens_index mode) {
  BFS_NOT_NULL(NULL, modes);
  BFS_REQUIRE(bfs_context_of(modes), has_mode(modes, mode), "There is no mode %lld. Give one from 0 to %lld.",
              (long long)mode, (long long)modes->count - 1);
  return BFSENS_OK;
}

bfsens_index bfsens_modes_count(const bfsens_modes *modes) {
  return modes ? modes->count : -1;
}

double bfsens_modes_growth(const bfsens_modes *modes, bfsens_index mode) {
  return has_mode(modes, mode) ? creal(modes->items[mode].value) : NAN;
}

double bfsens_modes_frequency(const bfsens_modes *modes, bfsens_index mode) {
  return has_mode(modes, mode) ? cimag(modes->items[mode].value) : NAN;
}

double bfsens_modes_residual(const bfsens_modes *modes, bfsens_index mode) {
  return has_mode(modes, mode) ? modes->items[mode].residual : NAN;
}

bfsens_index bfsens_modes_unstable_count(const bfsens_modes *modes) {
  return modes ? modes->unstable_count : -1;
}

bfsens_status bfsens_modes_uncleared(const bfsens_modes *modes, int *is_left, double *patch,
                                     bfsens_index patch_length) {
  BFS_NOT_NULL(NULL, modes);
  BFS_NOT_NULL(bfs_context_of(modes), is_left);
  BFS_ARRAY(bfs_context_of(modes), patch, 4);
  *is_left = !modes->complete;
  for (int end = 0; end < 2; end++) {
    patch[end] = modes->complete ? NAN : modes->uncleared.growth[end];
    patch[2 + end] = modes->complete ? NAN : modes->uncleared.frequency[end];
  }
  return BFSENS_OK;
}

bfsens_status bfsens_modes_state(bfsens_modes *modes, bfsens_index mode, bfsens_side side, double *state,
                                 bfsens_index state_length) {
  BFS_TRY(bfs_modes_check(modes, mode));
  const bfsens_index n = modes->flow->space->size;
  BFS_TRY(bfs_check_side(bfs_context_of(modes), side));
  BFS_ARRAY(bfs_context_of(modes), state, 2 * n);
  if (side == BFSENS_ADJOINT)
    BFS_TRY(bfs_modes_find_adjoint(modes, mode));
  bfs_interleave(n, side == BFSENS_ADJOINT ? modes->items[mode].adjoint : modes->items[mode].state, state);
  for (bfsens_index i = 0; i < n && side == BFSENS_ADJOINT; i++)
    state[2 * i + 1] = -state[2 * i + 1];
  return BFSENS_OK;
}

static double speed_at(const bfsens_space *space, const double *state, bfsens_index node) {
  double sum = 0;
  for (bfsens_index i = node; i < bfs_offset(space, BFS_P); i += space->velocity.count)
    sum += state[i] * state[i] + state[space->size + i] * state[space->size + i];
  return sqrt(sum);
}

bfsens_status bfsens_modes_wavemaker(bfsens_modes *modes, bfsens_index mode, double *wavemaker,
                                     bfsens_index wavemaker_length) {
  BFS_TRY(bfs_modes_check(modes, mode));
  const bfsens_space *space = modes->flow->space;
  BFS_ARRAY(bfs_context_of(modes), wavemaker, space->velocity.count);
  BFS_TRY(bfs_modes_find_adjoint(modes, mode));
  for (bfsens_index node = 0; node < wavemaker_length; node++)
    wavemaker[node] =
        speed_at(space, modes->items[mode].state, node) * speed_at(space, modes->items[mode].adjoint, node);
  return BFSENS_OK;
}
