#include "mesh/bend.h"

void bfs_bend_offset(const bfs_bend *bend, double t, double offset[2]) {
  const double u = 2 * t - 1;
  for (int d = 0; d < 2; d++)
    offset[d] = (1 - u * u) * (bend->bulge[d] + u * (bend->skew[d] + u * bend->swell[d]));
}

bfs_bend bfs_bend_reversed(bfs_bend bend) {
  for (int d = 0; d < 2; d++)
    bend.skew[d] = -bend.skew[d];
  return bend;
}

/* Lagrange's interpolation of one coordinate's offsets from the chord. */
static double interpolate_offset(const double *x, int degree, double t) {
  double sum = 0;
  for (int i = 1; i < degree; i++) {
    double term = x[2 * i] - ((degree - i) * x[0] + i * x[2 * degree]) / degree;
    for (int j = 0; j <= degree; j++)
      term *= j == i ? 1 : (t * degree - j) / (i - j);
    sum += term;
  }
  return sum;
}

/* The offset is the bulge at t = 1/2, and 3/4 (bulge -+ skew / 2 + swell / 4) at t = 1/4 and 3/4. */
bfs_bend bfs_bend_through(const double *xy, int count) {
  const int degree = count - 1;
  bfs_bend bend = {0};
  for (int d = 0; d < 2; d++) {
    const double early = interpolate_offset(xy + d, degree, 0.25) / 0.75;
    const double late = interpolate_offset(xy + d, degree, 0.75) / 0.75;

    bend.bulge[d] = interpolate_offset(xy + d, degree, 0.5);
    bend.skew[d] = degree > 2 ? late - early : 0;
    bend.swell[d] = degree > 3 ? 2 * (early + late) - 4 * bend.bulge[d] : 0;
  }
  return bend;
}

bool bfs_bend_has_ripple(const bfs_bend *bend) {
  return bend->skew[0] != 0 || bend->skew[1] != 0 || bend->swell[0] != 0 || bend->swell[1] != 0;
}

bool bfs_bend_is_curved(const bfs_bend *bend) {
  return bend->bulge[0] != 0 || bend->bulge[1] != 0 || bfs_bend_has_ripple(bend);
}

double bfs_bend_difference(const bfs_bend *a, const bfs_bend *b) {
  return bfs_distance(a->bulge, b->bulge) + bfs_distance(a->skew, b->skew) + bfs_distance(a->swell, b->swell);
}

/* With o the offset, the area is the integral over t of o x chord + o x o' / 2. */
double bfs_bend_area(const bfs_bend *bend, const double chord[2]) {
  return 2 * bfs_cross(bend->bulge, chord) / 3 + 2 * bfs_cross(bend->swell, chord) / 15 +
         8 * bfs_cross(bend->bulge, bend->skew) / 15 + 8 * bfs_cross(bend->skew, bend->swell) / 105;
}
