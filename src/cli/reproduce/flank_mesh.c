/* The paper's filter takes the shape from its full height to 0 within 0.01 of x = -0.02. The map carries that
 * flank up into the channel, widening as it goes, so the cells must be fine in a narrow wedge above it. */
#include "flank_mesh.h"

#include <math.h>

enum { MOST_ROUNDS = 30 };

static const double EDGE = -0.02;

/* At density 1: the longest side of a cell on the flank, and how fast that grows upward and to the sides. */
static const double FINEST = 0.004;
static const double GROWTH_UP = 0.12;
static const double GROWTH_SIDEWAYS = 0.7;

static bool is_too_large(const double *xy, const bfsens_index *nodes, double density) {
  double centre[2] = {0, 0};
  double longest = 0;
  for (int i = 0; i < 3; i++) {
    const double *a = xy + 2 * nodes[i];
    const double *b = xy + 2 * nodes[(i + 1) % 3];
    longest = fmax(longest, hypot(a[0] - b[0], a[1] - b[1]));
    centre[0] += a[0] / 3;
    centre[1] += a[1] / 3;
  }
  const double wanted = FINEST + GROWTH_UP * (centre[1] - 1) + GROWTH_SIDEWAYS * fabs(centre[0] - EDGE);
  return centre[1] > 1 && centre[1] < 1.5 && longest * density > wanted;
}

static bfsens_status refine_once(double density, bfsens_mesh **mesh, bool *is_done) {
  SCRATCH(scratch);
  const bfsens_index count = bfsens_mesh_triangle_count(*mesh);
  const bfsens_index coordinates = 2 * bfsens_mesh_node_count(*mesh);
  double *xy = NEW(&scratch, double, coordinates);
  bfsens_index *triangles = NEW(&scratch, bfsens_index, 3 * count);
  bfsens_index *marks = NEW(&scratch, bfsens_index, count);
  TRY(bfsens_mesh_nodes(*mesh, xy, coordinates));
  TRY(bfsens_mesh_triangles(*mesh, triangles, 3 * count));

  *is_done = true;
  for (bfsens_index i = 0; i < count; i++) {
    marks[i] = is_too_large(xy, triangles + 3 * i, density) ? BFSENS_MARK_BISECT : BFSENS_MARK_KEEP;
    *is_done &= marks[i] == BFSENS_MARK_KEEP;
  }

  bfsens_mesh *finer = NULL;
  TRY(bfsens_mesh_refine(*mesh, marks, count, NULL, 0, &finer));
  bfsens_mesh_free(*mesh);
  *mesh = finer;
  return BFSENS_OK;
}

bfsens_status flank_mesh_create(bfsens_context *context, double density, bfsens_mesh **mesh) {
  TRY(bfsens_mesh_create_step(context, 2, 5, SHORT_OUTLET, SHORT_DENSITY * density, 0, mesh));
  bool is_done = false;
  for (int round = 0; round < MOST_ROUNDS && !is_done; round++)
    TRY(refine_once(SHORT_DENSITY * density, mesh, &is_done));
  return BFSENS_OK;
}
