/* A spline in the tangent's angle. On a link of length L, with lead a and trail b, the wall is the circular
 * arc of half-angle (a + b) / 2, moved along its normal by a cubic that gives it both tangents. Its curvature
 * is
 *
 *     k = 2 sin((a + b) / 2) / L  +-  3 (a - b) / L     at the start and at the end.
 *
 * At each smooth node the tangent is shared, and so is the curvature if both links are free. Next to a
 * corner, a = b. A circle solves these equations however its nodes are spaced; any other curve is found to
 * O(L^4). */
#include "mesh/spline.h"

#include "mesh/outline.h"

/* The equations are diagonally dominant: each sweep of Gauss and Seidel at least halves the error. */
enum { SWEEPS = 60 };

static double end_curvature(const bfs_link *link, int sign) {
  return (2 * sin((link->lead + link->trail) / 2) + sign * 3 * (link->lead - link->trail)) / link->length;
}

/* Sets the tangent at the node between two links. */
static void relax(bfs_link *link, bfs_link *next) {
  const bool is_free = link->kind == BFS_LINK_FREE, next_is_free = next->kind == BFS_LINK_FREE;
  if (is_free && next_is_free && !link->corner)
    link->trail -= (end_curvature(link, -1) - end_curvature(next, 1)) / (4 / link->length + 4 / next->length);
  else if (is_free)
    link->trail = link->corner ? link->lead : link->turn - next->lead;

  if (next_is_free)
    next->lead = link->corner ? next->trail : link->turn - link->trail;
}

static double sinc(double x) {
  return x == 0 ? 1 : sin(x) / x;
}

static double arc_length(const bfs_link *link) {
  return link->length / sinc((link->lead + link->trail) / 2);
}

/* The point at the share s of a link's arc, counted from `origin`. */
static void point_on(const bfs_link *link, double s, const double origin[2], double xy[2]) {
  const double half = (link->lead + link->trail) / 2;
  const double angle = half * (2 * s - 1);
  const double cubic = tan((link->lead - link->trail) / 2) * s * (1 - s) * (1 - 2 * s);

  /* In lengths of the link: along it, and to its right. */
  const double along = 0.5 + ((s - 0.5) * sinc(angle) + cubic * sin(angle)) / sinc(half);
  const double right =
      (half * s * (1 - s) * sinc(half * s) * sinc(half * (1 - s)) + cubic * cos(angle)) / sinc(half);

  const double chord[2] = {link->to[0] - link->from[0], link->to[1] - link->from[1]};
  xy[0] = link->from[0] - origin[0] + along * chord[0] + right * chord[1];
  xy[1] = link->from[1] - origin[1] + along * chord[1] - right * chord[0];
}

/* The bend of a facet of `count` links. Its inner nodes keep their parameters: the arc length is the
 * polynomial in t through them, which is held as the bend of a line. */
static bfs_bend bend_along(const bfs_link *links, int count) {
  double arcs[BFS_BEND_DEGREE + 1][2] = {{0}};
  for (int i = 0; i < count; i++)
    arcs[i + 1][0] = arcs[i][0] + arc_length(&links[i]);
  const bfs_bend pace = bfs_bend_through(&arcs[0][0], count + 1);

  double points[2 * (BFS_BEND_DEGREE + 1)];
  for (int k = 0; k <= BFS_BEND_DEGREE; k++) {
    const double t = (double)k / BFS_BEND_DEGREE;
    double ahead[2];
    bfs_bend_offset(&pace, t, ahead);
    const double arc = t * arcs[count][0] + ahead[0];
    int i = 0;
    while (i + 1 < count && arc > arcs[i + 1][0])
      i++;
    point_on(&links[i], (arc - arcs[i][0]) / arc_length(&links[i]), links[0].from, points + 2 * k);
  }
  return bfs_bend_through(points, BFS_BEND_DEGREE + 1);
}

bfsens_status bfs_fit_walls(bfs_pool *pool, const bfsens_mesh *mesh, double corner_angle, bfs_bend **bends) {
  *bends = BFS_NEW(pool, bfs_bend, mesh->facet_count);
  BFS_ALLOCATED(pool);
  BFS_SCRATCH(scratch, pool->context);
  bfs_outline outline;
  BFS_TRY(bfs_outline_create(&scratch, mesh, corner_angle, &outline));

  for (int sweep = 0; sweep < SWEEPS; sweep++)
    for (bfs_link *link = outline.links; link < outline.links + outline.count; link++)
      relax(link, &outline.links[link->next]);

  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    const bfs_link *links = outline.links + outline.first[facet];
    const int count = (int)(outline.first[facet + 1] - outline.first[facet]);
    const bool stays = links->kind == BFS_LINK_STRAIGHT || links->kind == BFS_LINK_GIVEN;
    (*bends)[facet] = stays ? bfs_side_bend(mesh, bfs_facet_side(mesh, facet)) : bend_along(links, count);
  }
  return BFSENS_OK;
}
