/* A basis function is a product of one factor for each barycentric coordinate (Silvester 1969). */
#include "fem/element.h"

bfs_element bfs_element_of(int order) {
  bfs_element element = {.order = order};
  for (int depth = 0; 3 * depth <= order; depth++) {
    const int span = order - 3 * depth;
    for (int i = 0; i < (span == 0 ? 1 : 3 * span); i++) {
      const int side = i < 3 ? i : (i - 3) / (span - 1);
      const int along = i < 3 ? 0 : (i - 3) % (span - 1) + 1;
      int *node = element.lattice[element.count++];
      node[side] = depth + span - along;
      node[(side + 1) % 3] = depth + along;
      node[(side + 2) % 3] = depth;
    }
  }
  return element;
}

void bfs_element_node(const bfs_element *element, int node, double reference[2]) {
  reference[0] = (double)element->lattice[node][1] / element->order;
  reference[1] = (double)element->lattice[node][2] / element->order;
}

int bfs_element_side_node(const bfs_element *element, int side, int i) {
  if (i == 0 || i == element->order)
    return i == 0 ? side : (side + 1) % 3;
  return 3 + side * (element->order - 1) + i - 1;
}

/* Factor m is 1 at l = m / order, and 0 at the lattice points below that. */
static void factors(int order, double l, double *value, double *slope) {
  value[0] = 1;
  slope[0] = 0;
  for (int m = 1; m <= order; m++) {
    const double next = (order * l - (m - 1)) / m;
    slope[m] = slope[m - 1] * next + value[m - 1] * order / m;
    value[m] = value[m - 1] * next;
  }
}

void bfs_element_basis(const bfs_element *element, const double reference[2],
                       double basis[3][BFS_MAX_NODES]) {
  const double l[3] = {1 - reference[0] - reference[1], reference[0], reference[1]};
  double value[3][BFS_MAX_ORDER + 1];
  double slope[3][BFS_MAX_ORDER + 1];
  for (int k = 0; k < 3; k++)
    factors(element->order, l[k], value[k], slope[k]);
  for (int i = 0; i < element->count; i++) {
    const int *m = element->lattice[i];
    const double first = slope[0][m[0]] * value[1][m[1]] * value[2][m[2]];
    basis[0][i] = value[0][m[0]] * value[1][m[1]] * value[2][m[2]];
    basis[1][i] = value[0][m[0]] * slope[1][m[1]] * value[2][m[2]] - first;
    basis[2][i] = value[0][m[0]] * value[1][m[1]] * slope[2][m[2]] - first;
  }
}

void bfs_interval_basis(int order, double t, double values[BFS_MAX_ORDER + 1],
                        double slopes[BFS_MAX_ORDER + 1]) {
  double value[2][BFS_MAX_ORDER + 1] = {{0}};
  double slope[2][BFS_MAX_ORDER + 1] = {{0}};
  factors(order, t, value[0], slope[0]);
  factors(order, 1 - t, value[1], slope[1]);
  for (int i = 0; i <= order; i++) {
    values[i] = value[0][i] * value[1][order - i];
    slopes[i] = slope[0][i] * value[1][order - i] - value[0][i] * slope[1][order - i];
  }
}
