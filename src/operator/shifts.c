#include "operator/shifts.h"

#include <math.h>

/* These took the fewest solves on steps, wakes and cavities, and none is critical. The first stretch of the
 * edge, in rates of shear; a later one, in units of its lowest frequency, or of the advance of a shift that
 * fell short; and the place of the shift, in widths of its stretch. */
static const double first_stretch = 0.15, stretch_ratio = 3, after_shortfall = 1.5;
static const double along_stretch = 0.3, beside_stretch = 0.5;

/* A shift comes closer to a point in doubt by a factor between these: the closer, the better it is known. */
static const double closest_approach = 0.05, least_approach = 0.3;

/* A shift clears a stretch of the edge about as wide as it is far from it. Stretches grow with the frequency,
 * as damping does, and shrink after a shift that fell short. */
static double complex shift_for_stretch(bfs_shift_climb *climb, const bfs_search_region *region,
                                        const bfs_gap *gap) {
  const double from = cimag(gap->point);
  const double advance = from - climb->from;
  double width = fmax(stretch_ratio * from, first_stretch * climb->shear + region->grain);
  if (climb->width > 0 && advance >= 0 && advance < climb->width)
    width = fmax(after_shortfall * advance, climb->width / stretch_ratio);
  width = fmin(width, gap->stretch);
  climb->from = from;
  climb->width = width;

  const double middle = from > 0 ? from + along_stretch * width : 0;
  return bfs_complex(bfs_region_edge(region, middle) + beside_stretch * width, middle);
}

double complex bfs_shift_for_gap(bfs_shift_climb *climb, const bfs_search_region *region,
                                 const bfs_gap *gap) {
  if (gap->stretch > 0)
    return shift_for_stretch(climb, region, gap);
  const bfs_estimate *e = gap->estimate;
  const double offset = e ? e->distance * fmin(closest_approach + e->residual, least_approach)
                          : least_approach * (creal(gap->point) - region->floor);
  return bfs_complex(creal(gap->point) + offset, cimag(gap->point) > offset ? cimag(gap->point) : 0);
}
