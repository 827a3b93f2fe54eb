/* The warning that a result rests on an unstable flow. */
#include "operator/modes.h"

static bfsens_status look_quickly(bfsens_operator *op, bfs_mode_list *list) {
  bfs_eigenpairs estimates;
  BFS_TRY(bfs_operator_factor(op));
  BFS_TRY(bfs_glimpse_modes(list->pool, op->solver, 6, &estimates));
  for (int k = 0; k < estimates.count; k++)
    if (creal(estimates.values[k]) > 0 && estimates.residuals[k] < 0.2)
      return bfs_find_modes(op->solver, 4, 5, list);
  return BFSENS_OK;
}

bfsens_status bfs_operator_check_stability(bfsens_operator *op) {
  bfsens_context *context = bfs_context_of(op);
  if (op->stability_checked || context->stability_check == BFSENS_STABILITY_NONE)
    return BFSENS_OK;
  BFS_SCRATCH(scratch, context);
  bfs_mode_list list = {.pool = &scratch};
  BFS_TRY(context->stability_check == BFSENS_STABILITY_FULL ? bfs_search_modes(op, 1, &list)
                                                            : look_quickly(op, &list));
  bfs_sort_modes(&list);
  if (list.count > 0 && creal(list.items[0].value) > 0)
    bfs_warn(
        context,
        "The flow is unstable at beta = %g, with a growth rate of %.3g, so the steady response there would "
        "not be seen. Lower the Reynolds number, or choose another wavenumber.",
        op->harmonic.beta, creal(list.items[0].value));
  op->stability_checked = true;
  return BFSENS_OK;
}
