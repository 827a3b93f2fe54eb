#include "core/gauss.h"

#include "core/context.h"

#include <math.h>

static bfs_gauss rules[BFS_MAX_GAUSS + 1];

/* The Legendre polynomial of degree n, and its derivative, by the three-term recurrence. */
static double legendre(int n, double x, double *slope) {
  double below = 1;
  double value = x;
  for (int k = 2; k <= n; k++) {
    const double above = ((2 * k - 1) * x * value - (k - 1) * below) / k;
    below = value;
    value = above;
  }
  *slope = n * (x * value - below) / (x * x - 1);
  return value;
}

static void compute_rules(void) {
  for (int n = 1; n <= BFS_MAX_GAUSS; n++) {
    rules[n].count = n;
    for (int i = 0; i < n; i++) {
      double x = -cos(BFS_PI * (i + 0.75) / (n + 0.5));
      double slope = 1;
      for (int step = 0; step < 8; step++) {
        const double value = legendre(n, x, &slope);
        x -= value / slope;
      }
      rules[n].point[i] = (1 + x) / 2;
      rules[n].weight[i] = 1 / ((1 - x * x) * slope * slope);
    }
  }
}

const bfs_gauss *bfs_gauss_rule(int count) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, compute_rules);
  return &rules[count];
}
