/* The wavenumbers rise geometrically. A band of unstable ones may be narrower than a step, so the steps are
 * halved round each peak of the growth rate that could reach 0. */
#include "operator/scan.h"

#include <math.h>

static const double ratio = 1.4;

/* Waves that are longer than this many times the thickness of a shear layer, over 2 pi, are as good as 2D. */
static const double longest_wave = 10;

enum { FEWEST_STEPS = 4, HALVINGS = 2 };

static double growth_at(const bfs_examinations *list, int k) {
  return k >= 0 && k < list->count && !isnan(creal(list->items[k].leader)) ? creal(list->items[k].leader)
                                                                           : -INFINITY;
}

bool bfs_scan_is_peak(const bfs_examinations *list, int k) {
  const double growth = growth_at(list, k);
  return isfinite(growth) && growth >= growth_at(list, k - 1) && growth >= growth_at(list, k + 1);
}

static bfsens_status add_ladder(const bfsens_flow *flow, const double range[2], bfsens_parity parity,
                                bfs_look look, bfs_examinations *list) {
  const bfs_mode_bounds bounds = bfs_flow_mode_bounds(flow, 0);
  const double speed = sqrt(bounds.transit * flow->viscosity);
  const double last = fmin(range[1], sqrt(bounds.strain / flow->viscosity));
  BFS_TRY(bfs_examinations_add(list, range[0], parity, look));
  if (!(last > range[0]))
    return BFSENS_OK;

  const double nearly_2d = fmin(bounds.shear / (longest_wave * speed), 1 / flow->domain->length);
  const double first = fmax(range[0], fmin(nearly_2d, last / FEWEST_STEPS));
  const int steps = (int)fmax(FEWEST_STEPS, ceil(log(last / first) / log(ratio)));
  for (int k = 0; k <= steps; k++)
    BFS_TRY(bfs_examinations_add(list, k == steps ? last : first * pow(last / first, (double)k / steps),
                                 parity, look));
  return BFSENS_OK;
}

/* Between its neighbours, a peak can rise by about as much as it stands above them. */
static bfsens_status add_round_peaks(bfs_examinations *list) {
  for (int k = list->count - 2; k > 0; k--) {
    const double growth = growth_at(list, k);
    const double drop = growth - fmin(growth_at(list, k - 1), growth_at(list, k + 1));
    if (!bfs_scan_is_peak(list, k) || growth + drop < 0)
      continue;
    const bfs_examination peak = list->items[k];
    const double before = list->items[k - 1].beta;
    BFS_TRY(bfs_examinations_add(list, (peak.beta + list->items[k + 1].beta) / 2, peak.parity, peak.look));
    BFS_TRY(bfs_examinations_add(list, (peak.beta + before) / 2, peak.parity, peak.look));
    k--; /* its neighbour is no peak, and now lies beside one that is not yet examined */
  }
  return BFSENS_OK;
}

bfsens_status bfs_scan_wavenumbers(const bfsens_flow *flow, const double range[2], bfsens_parity parity,
                                   bfs_look look, bfs_examinations *list) {
  BFS_TRY(add_ladder(flow, range, parity, look, list));
  BFS_TRY(bfs_examine(flow, list));
  for (int round = 0; round < HALVINGS; round++) {
    const bfs_examination *best = bfs_examinations_leader(list);
    if (!best || best->unstable_count > 0)
      break;
    BFS_TRY(add_round_peaks(list));
    BFS_TRY(bfs_examine(flow, list));
  }
  return BFSENS_OK;
}
