#include "operator/cover.h"

#include <math.h>

/* Ratios between neighbouring points: along the left edge, and in each direction inside. */
static const double edge_ratio = 1.08, inside_ratio = 2.5;

/* A Ritz value that is further from the edge than so many of its spacings makes no dip between them. */
static const double dip_width = 2;

bool bfs_region_holds(const bfs_search_region *region, double complex point) {
  return creal(point) >= bfs_region_edge(region, cimag(point));
}

bool bfs_cover_clears(const bfs_cover *cover, const bfs_gap *gap) {
  const bool is_estimate = gap->estimate && gap->estimate->value == gap->point;
  const int first = is_estimate ? gap->estimate->first_run : 0;
  return bfs_filters_clear(cover->runs + first, cover->run_count - first, cover->size, gap->point);
}

static double spacing_at(const bfs_search_region *region, double frequency) {
  return fmax((edge_ratio - 1) * frequency, region->grain);
}

/* Lists a gap that is not cleared; before there is a list, only counts it. */
static bool consider(const bfs_cover *cover, bfs_gap gap, bfs_gaps *gaps) {
  if (gaps->items && bfs_cover_clears(cover, &gap))
    return false;
  if (gaps->items)
    gaps->items[gaps->count] = gap;
  gaps->count++;
  return true;
}

static void consider_edge(const bfs_cover *cover, const bfs_search_region *region, bfs_gaps *gaps) {
  int first_of_stretch = 0;
  double frequency = 0;
  for (bool more = true; more;) {
    const double next = frequency + spacing_at(region, frequency);
    const bfs_gap gap = {.point = bfs_complex(bfs_region_edge(region, frequency), frequency)};
    if (!consider(cover, gap, gaps))
      first_of_stretch = gaps->count;
    for (int k = first_of_stretch; k < gaps->count && gaps->items; k++)
      gaps->items[k].stretch = next - cimag(gaps->items[k].point);
    more = frequency < region->top;
    frequency = next;
  }
}

static void consider_estimates(const bfs_cover *cover, const bfs_search_region *region, bfs_gaps *gaps) {
  for (const bfs_estimate *e = cover->estimates; e < cover->estimates + cover->estimate_count; e++) {
    const double frequency = cimag(e->value);
    const double edge = bfs_region_edge(region, frequency);
    const bool beyond_bounds = frequency > region->top || creal(e->value) > region->right;
    if (beyond_bounds || edge - creal(e->value) > dip_width * spacing_at(region, frequency))
      continue;
    const double complex point = creal(e->value) >= edge ? e->value : bfs_complex(edge, frequency);
    consider(cover, (bfs_gap){.point = point, .estimate = e}, gaps);
  }
}

static void consider_inside(const bfs_cover *cover, const bfs_search_region *region, bfs_gaps *gaps) {
  double depth = region->grain;
  while (region->floor + depth < region->right) {
    depth *= inside_ratio;
    const double growth = fmin(region->floor + depth, region->right);
    consider(cover, (bfs_gap){.point = growth}, gaps);
    double frequency = depth / inside_ratio;
    while (frequency < region->top) {
      frequency *= inside_ratio;
      consider(cover, (bfs_gap){.point = bfs_complex(growth, fmin(frequency, region->top))}, gaps);
    }
  }
}

bfsens_status bfs_cover_gaps(bfs_pool *pool, const bfs_cover *cover, const bfs_search_region *region,
                             bfs_gaps *gaps) {
  *gaps = (bfs_gaps){0};
  for (int pass = 0; pass < 2; pass++) {
    if (pass == 1) {
      *gaps = (bfs_gaps){.items = BFS_NEW(pool, bfs_gap, gaps->count)};
      BFS_ALLOCATED(pool);
    }
    consider_edge(cover, region, gaps);
    consider_estimates(cover, region, gaps);
    consider_inside(cover, region, gaps);
  }
  return BFSENS_OK;
}
