/* With f(k) the figure at order k, its changes from order to order are taken to shrink geometrically:
 *
 *     error of f(k) = safety |f(k+1) - f(k)| / (1 - r),     r = (f(k+1) - f(k)) / (f(k) - f(k-1)).
 *
 * docs/accuracy.md compares that with the true errors. */
#include "study/accuracy.h"

#include "core/parallel.h"
#include "sensitivity/objective.h"
#include "study/error_map.h"

#include <math.h>
#include <stdio.h>

enum { LEAST_ORDER = 2 };

/* At a corner the error falls only as a power of the order, so r grows from one order to the next, and the
 * geometric sum is short of the error by about this factor. */
static const double safety = 1.3;

/* The bounds of r. The larger is that of the sharpest corner. The smaller is that of smooth flows, and is
 * taken too where the changes alternate in sign. Without an order below, r is that of a corner at order 2. */
static const double largest_ratio = 0.7, least_ratio = 0.1, usual_ratio = 0.35;

/* Changes that grow give no r. The error is then put at this many times the last change, since the orders
 * agree on nothing finer. */
static const double factor_if_growing = 3;

/* Two orders can agree by chance. No order gains more than this factor on the one below, unless it is exact.
 */
static const double largest_gain = 30;

/* Without an order above, the error is this many times the change from the order below. That is right at a
 * corner, and too large for a smooth flow. */
static const double factor_from_below = 2;

/* An answer takes about this many times the memory of Newton's factors: it also has its matrices, and the
 * factors of its wavenumber, which have a third velocity and may be complex. All grow as this power of the
 * order. */
static const double factorizations_held = 6, power_of_order = 2.3;

/* The figures of another order: how they differ from those of the answer, and their scales. NaN if there are
 * none. */
typedef struct comparison {
  double changes[BFS_MAX_FIGURES], scales[BFS_MAX_FIGURES];
} comparison;

bfsens_status bfs_check_fits(const bfs_answer *answer, bfsens_index cells, bool *fits) {
  const bfsens_space *space = answer->flow->space;
  const double order = space->velocity.element.order;
  double bytes = 0;
  BFS_TRY(bfs_solver_bytes(answer->flow->jacobian, (bfs_harmonic){0}, &bytes));
  bytes *= (double)cells / (double)space->mesh->cell_count *
           pow(fmin(order + 1, BFS_MAX_ORDER) / order, power_of_order);
  *fits = factorizations_held * bytes <= bfs_memory_budget(bfs_context_of(answer));
  return BFSENS_OK;
}

bfsens_status bfs_flow_again(const bfsens_flow *flow, const bfsens_mesh *mesh, int order,
                             bfsens_flow **other) {
  BFS_AUTO bfsens_space *space = NULL;
  BFS_TRY(bfsens_space_create(mesh, order, &space));
  return bfsens_flow_solve(space, flow->conditions, flow, other);
}

static bfsens_status compare(const bfs_question *question, const bfs_answer *answer, int order, comparison *c,
                             bfs_answer **other) {
  BFS_AUTO bfsens_flow *flow = NULL;
  BFS_TRY(bfs_flow_again(answer->flow, answer->flow->space->mesh, order, &flow));
  BFS_TRY(bfs_answer_again(question, answer, flow, other));
  for (int k = 0; k < answer->figure_count; k++) {
    BFS_TRY(bfs_answer_change(question, answer, *other, k, &c->changes[k]));
    c->scales[k] = (*other)->figures[k].scale;
  }
  return BFSENS_OK;
}

/* `above` is f(k+1) - f(k), and `below` is f(k-1) - f(k). One of them may be NaN. */
static double error_from_changes(double above, double below) {
  if (isnan(above))
    return factor_from_below * fabs(below);
  if (isnan(below))
    return safety * fabs(above) / (1 - usual_ratio);

  if (fabs(above) >= fabs(below))
    return factor_if_growing * fabs(above);

  const double ratio = fmax(fmin(-above / below, largest_ratio), least_ratio);
  return fmax(safety * fabs(above) / (1 - ratio), fabs(below) / largest_gain);
}

static void judge(const bfs_answer *answer, const comparison *above, const comparison *below,
                  bfs_mesh_error *accuracy) {
  const int order = answer->flow->space->velocity.element.order;
  for (int k = 0; k < answer->figure_count && k < BFS_MAX_FIGURES; k++) {
    const double scale = isnan(above->changes[k]) ? below->scales[k] : above->scales[k];
    const double absolute = error_from_changes(above->changes[k], below->changes[k]);
    const double error = absolute == 0 ? 0 : absolute / scale;
    if (k > 0 && !(error > accuracy->error))
      continue;
    accuracy->error = error;
    accuracy->figure = k;
    accuracy->other_order = isnan(above->changes[k]) ? order - 1 : order + 1;
    accuracy->change = fabs(isnan(above->changes[k]) ? below->changes[k] : above->changes[k]) / scale;
    accuracy->growing = fabs(above->changes[k]) > fabs(below->changes[k]);
  }
}

const char *bfs_percent(bfs_store *store, double share) {
  return bfs_format(store, 100 * share < 10 ? "%.2g %%" : "%.0f %%", 100 * share);
}

void bfs_note_obstacle(const bfsens_context *context, int order, bfs_mesh_error *accuracy) {
  (void)snprintf(accuracy->obstacle, sizeof accuracy->obstacle, "At order %d: %.600s", order,
                 bfs_message(context));
}

/* A failure at another order is no failure of the study. */
static bfsens_status tolerate(bfsens_context *context, bfsens_status status, int order,
                              bfs_mesh_error *accuracy) {
  if (status != BFSENS_OK)
    bfs_note_obstacle(context, order, accuracy);
  return status == BFSENS_ERROR_CANCELLED ? status : BFSENS_OK;
}

static bfsens_status compare_below(const bfs_question *question, const bfs_answer *answer, comparison *c,
                                   bfs_mesh_error *accuracy) {
  const int order = answer->flow->space->velocity.element.order - 1;
  BFS_AUTO bfs_answer *lower = NULL;
  return order < LEAST_ORDER
             ? BFSENS_OK
             : tolerate(bfs_context_of(answer), compare(question, answer, order, c, &lower), order, accuracy);
}

static bfsens_status compare_above(bfs_pool *pool, const bfs_question *question, const bfs_answer *answer,
                                   comparison *c, bfs_mesh_error *accuracy) {
  const bfsens_space *space = answer->flow->space;
  const int order = space->velocity.element.order + 1;
  bool fits = false;
  BFS_TRY(bfs_check_fits(answer, space->mesh->cell_count, &fits));
  if (!fits)
    return BFS_FAIL(pool->context, BFSENS_ERROR_MEMORY, "It does not fit in memory. Raise --memory.");

  BFS_AUTO bfs_answer *higher = NULL;
  BFS_TRY(compare(question, answer, order, c, &higher));
  bfs_hold(pool, higher);
  BFS_ALLOCATED(pool);
  accuracy->finest = higher;
  return BFSENS_OK;
}

bfsens_status bfs_locate_error(const bfs_question *question, const bfs_mesh_error *accuracy, double *errors) {
  bfs_answer *finest = accuracy->finest;
  if (isnan(accuracy->error))
    return bfs_map_flow_errors(finest->flow, errors);
  if (isnan(finest->figures[0].scale))
    BFS_TRY(bfs_answer_compute(question, NULL, finest));
  return bfs_map_answer_errors(question, finest, errors);
}

bfsens_status bfs_find_mesh_error(bfs_pool *pool, const bfs_question *question, bfs_answer *answer,
                                  bfs_mesh_error *accuracy) {
  const int order = answer->flow->space->velocity.element.order;
  *accuracy = (bfs_mesh_error){.error = NAN, .may_be_coarse = order == BFS_MAX_ORDER, .finest = answer};
  if (answer->objectives[0] && answer->objectives[0]->calls_back) {
    (void)snprintf(accuracy->obstacle, sizeof accuracy->obstacle,
                   "Your own objective cannot be taken to another order. Compare two orders yourself.");
    accuracy->may_be_coarse = false;
    return BFSENS_OK;
  }

  comparison below = {.changes = {NAN, NAN}, .scales = {NAN, NAN}};
  comparison above = below;
  BFS_TRY(compare_below(question, answer, &below, accuracy));
  if (order < BFS_MAX_ORDER) {
    const bfsens_status status = compare_above(pool, question, answer, &above, accuracy);
    BFS_TRY(tolerate(pool->context, status, order + 1, accuracy));

    /* If the order above has no such flow, zero or mode, agreement with the order below means nothing. */
    accuracy->may_be_coarse = status != BFSENS_OK && status != BFSENS_ERROR_MEMORY;
    if (accuracy->may_be_coarse)
      return BFSENS_OK;
  }

  judge(answer, &above, &below, accuracy);
  return BFSENS_OK;
}
