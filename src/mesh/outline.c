#include "mesh/outline.h"

#include <string.h>

/* An angle below this is round-off, or the tolerance of a mesher. */
static const double NO_ANGLE = 1e-8;

/* Coordinates may have been saved in single precision, or with six digits. That moves a node by up to this
 * share of its distance from the origin, but makes no turn above the second figure in a usable mesh. */
static const double COARSE_ROUNDING = 2e-6;
static const double LARGEST_ROUNDING_TURN = 2e-3;

/* Nodes lie on one circle if their curvatures agree to this share. Rounded nodes do not, and get a spline. */
static const double SAME_CURVATURE = 1e-6;

/* Curved edges that follow a smooth wall meet at a kink of at most this share of their own turning. */
static const double LARGEST_KINK = 0.25;

/* A node is a corner if the turn that its neighbours' curvature leaves unexplained is this many times their
 * turns. The nose of a coarse ellipse, and the middle of a fillet of two edges, stay below it. */
static const double OUTLIER = 2;

static double angle_between(const double a[2], const double b[2]) {
  return atan2(bfs_cross(a, b), a[0] * b[0] + a[1] * b[1]);
}

static void chord_of(const bfs_link *link, double chord[2]) {
  for (int d = 0; d < 2; d++)
    chord[d] = link->to[d] - link->from[d];
}

/* The degree of a facet's polynomial. It is 1 if the facet is straight, wherever its inner nodes lie on it.
 */
static int degree_of(const bfsens_mesh *mesh, bfsens_index facet) {
  const bfs_bend bend = bfs_side_bend(mesh, bfs_facet_side(mesh, facet));
  const double *from = mesh->xy + 2 * mesh->facets[facet].from;
  const double *to = mesh->xy + 2 * mesh->facets[facet].to;
  const double chord[2] = {to[0] - from[0], to[1] - from[1]};
  const double across = fabs(bfs_cross(chord, bend.bulge)) + fabs(bfs_cross(chord, bend.skew)) +
                        fabs(bfs_cross(chord, bend.swell));
  if (across <= NO_ANGLE * (chord[0] * chord[0] + chord[1] * chord[1]))
    return 1;
  if (bend.swell[0] != 0 || bend.swell[1] != 0)
    return BFS_BEND_DEGREE;
  return bfs_bend_has_ripple(&bend) ? 3 : 2;
}

static void lay_facet(bfs_outline *o, const bfsens_mesh *mesh, bfsens_index facet) {
  const bfsens_index count = o->first[facet + 1] - o->first[facet];
  const bfs_facet *f = &mesh->facets[facet];
  for (bfsens_index i = 0, index = o->first[facet]; i < count; i++, index++) {
    bfs_link *link = &o->links[index];
    link->previous = i > 0 ? index - 1 : o->first[f->previous + 1] - 1;
    link->next = i + 1 < count ? index + 1 : o->first[f->next];
    link->is_facet = count == 1;
    bfs_side_point(mesh, bfs_facet_side(mesh, facet), (double)i / (double)count, link->from);
  }
}

static void measure_links(bfs_outline *o) {
  for (bfs_link *link = o->links; link < o->links + o->count; link++) {
    memcpy(link->to, o->links[link->next].from, sizeof link->to);
    link->length = bfs_distance(link->from, link->to);
  }
  for (bfs_link *link = o->links; link < o->links + o->count; link++) {
    const bfs_link *next = &o->links[link->next];
    double own[2], onward[2];
    chord_of(link, own);
    chord_of(next, onward);
    const double span = bfs_distance(link->from, next->to); /* 0 at the tip of a plate */
    link->turn = angle_between(own, onward);
    link->curvature = span > 0 ? 2 * sin(link->turn) / span : 0;
  }
}

static double own_turning(const bfsens_mesh *mesh, bfsens_index facet) {
  const bfs_facet_point middle = bfs_facet_at(mesh, facet, 0.5);
  return fabs(angle_between(bfs_facet_at(mesh, facet, 0).tangent, middle.tangent)) +
         fabs(angle_between(middle.tangent, bfs_facet_at(mesh, facet, 1).tangent));
}

/* A curved facet shows its own tangents, and shows that a straight one beside it is meant to be straight. */
static void read_facet(bfs_outline *o, const bfsens_mesh *mesh, bfsens_index facet, double limit) {
  const bfs_facet *f = &mesh->facets[facet];
  const int degree = degree_of(mesh, facet);
  const bool next_is_curved = degree_of(mesh, f->next) > 1;
  const double kink = fabs(bfs_facet_turn(mesh, facet));
  bfs_link *last = &o->links[o->first[facet + 1] - 1];

  last->corner = kink >= limit - NO_ANGLE;
  if (degree > 1 || next_is_curved)
    last->corner |= kink > LARGEST_KINK * (own_turning(mesh, facet) + own_turning(mesh, f->next));

  if (degree == 1 && (next_is_curved || degree_of(mesh, f->previous) > 1))
    last->kind = BFS_LINK_STRAIGHT;
  if (degree == BFS_BEND_DEGREE) {
    double chord[2];
    chord_of(last, chord);
    last->kind = BFS_LINK_GIVEN;
    last->lead = angle_between(bfs_facet_at(mesh, facet, 0).tangent, chord);
    last->trail = angle_between(chord, bfs_facet_at(mesh, facet, 1).tangent);
  }
}

/* Whether the curvatures at a node and at its two neighbours agree to a share of the first. */
static bool curves_evenly(const bfs_outline *o, const bfs_link *link, double share) {
  const bfs_link *before = &o->links[link->previous], *after = &o->links[link->next];
  const double tolerance = share * fabs(link->curvature);
  return !before->corner && !link->corner && !after->corner && fabs(link->turn) > NO_ANGLE &&
         fabs(before->curvature - link->curvature) < tolerance &&
         fabs(after->curvature - link->curvature) < tolerance;
}

/* Five nodes on a circle are no accident, as four are on any curve with a mirror line. */
static void find_arcs(bfs_outline *o) {
  for (const bfs_link *middle = o->links; middle < o->links + o->count; middle++) {
    if (!curves_evenly(o, middle, SAME_CURVATURE))
      continue;
    bfs_link *link = &o->links[middle->previous];
    for (int i = 0; i < 4; i++, link = &o->links[link->next])
      if (link->kind == BFS_LINK_FREE) {
        link->kind = BFS_LINK_ARC;
        link->lead = link->trail = asin(fmax(-1, fmin(1, middle->curvature * link->length / 2)));
      }
  }
}

/* Whether a node is in line with its neighbours. On a fine mesh a curve, too, leaves that line by less than
 * the rounding, but it does so evenly. */
static bool is_flat(const bfs_outline *o, const bfs_link *link) {
  const double next_length = o->links[link->next].length;
  const double height = fabs(link->turn) * link->length * next_length / (link->length + next_length);
  return fabs(link->turn) <= NO_ANGLE ||
         (fabs(link->turn) < LARGEST_ROUNDING_TURN &&
          height < COARSE_ROUNDING * hypot(link->to[0], link->to[1]) && !curves_evenly(o, link, 0.5));
}

/* Whether a flat node is only where a curve changes the sense of its bending, as a sine does. */
static bool is_inflection(const bfs_outline *o, const bfs_link *link) {
  const bfs_link *before = &o->links[link->previous], *after = &o->links[link->next];
  const bfs_link *around[4] = {&o->links[before->previous], before, after, &o->links[after->next]};
  for (int i = 0; i < 4; i++)
    if (around[i]->corner || is_flat(o, around[i]) || (around[i]->turn * before->turn > 0) != (i < 2))
      return false;
  return before->kind != BFS_LINK_ARC && around[3]->kind != BFS_LINK_ARC;
}

static void find_straight_stretches(bfs_outline *o) {
  for (bfs_link *link = o->links; link < o->links + o->count; link++) {
    bfs_link *pair[2] = {link, &o->links[link->next]};
    if (!pair[0]->is_facet || !pair[1]->is_facet || !is_flat(o, link) || is_inflection(o, link))
      continue;
    for (int i = 0; i < 2; i++)
      if (pair[i]->kind == BFS_LINK_FREE)
        pair[i]->kind = BFS_LINK_STRAIGHT;
  }
}

/* What the wall does on one side of a node. */
typedef struct flank {
  bool known;
  double curvature, largest_turn;
} flank;

static flank flank_of(const bfs_outline *o, const bfs_link *link, bool onward) {
  if (link->kind != BFS_LINK_FREE)
    return (flank){.known = true, .curvature = 2 * sin(link->lead) / link->length, .largest_turn = 0};
  const bfs_link *near = onward ? link : &o->links[link->previous];
  const bfs_link *far = &o->links[onward ? near->next : near->previous];
  if (near->corner)
    return (flank){.known = false};
  const bool far_counts = !far->corner && (onward ? far : near)->kind == BFS_LINK_FREE;
  return (flank){.known = true,
                 .curvature = near->curvature,
                 .largest_turn = fmax(fabs(near->turn), far_counts ? fabs(far->turn) : 0)};
}

/* Between links of lengths L and curvatures k, a smooth wall turns by (k1 L1 + k2 L2) / 2. */
static bool is_outlier(const bfs_outline *o, const bfs_link *link) {
  const bfs_link *next = &o->links[link->next];
  const flank before = flank_of(o, link, false), after = flank_of(o, next, true);
  const double smooth_turn = ((before.known ? before : after).curvature * link->length +
                              (after.known ? after : before).curvature * next->length) /
                             2;
  return fabs(link->turn - smooth_turn) > OUTLIER * fmax(before.largest_turn, after.largest_turn);
}

static bfsens_status find_blunt_corners(bfs_outline *o, bfsens_context *context) {
  BFS_SCRATCH(scratch, context);
  bool *outliers = BFS_NEW(&scratch, bool, o->count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index i = 0; i < o->count; i++) {
    const bfs_link *link = &o->links[i], *next = &o->links[link->next];
    outliers[i] = link->is_facet && next->is_facet && is_outlier(o, link);
  }
  for (bfsens_index i = 0; i < o->count; i++)
    o->links[i].corner |= outliers[i];

  /* A single edge between two known parts is a chamfer: no node says that it bends. */
  for (bfs_link *link = o->links; link < o->links + o->count; link++) {
    const bfs_link *before = &o->links[link->previous];
    if (link->kind == BFS_LINK_FREE && link->is_facet && (before->corner || before->kind != BFS_LINK_FREE) &&
        (link->corner || o->links[link->next].kind != BFS_LINK_FREE))
      link->kind = BFS_LINK_STRAIGHT;
  }
  return BFSENS_OK;
}

bfsens_status bfs_outline_create(bfs_pool *pool, const bfsens_mesh *mesh, double corner_angle,
                                 bfs_outline *outline) {
  bfsens_index *first = BFS_NEW(pool, bfsens_index, mesh->facet_count + 1);
  BFS_ALLOCATED(pool);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    const int degree = degree_of(mesh, facet);
    first[facet + 1] = first[facet] + (degree < BFS_BEND_DEGREE ? degree : 1);
  }
  const bfsens_index count = first[mesh->facet_count];
  *outline = (bfs_outline){.count = count, .links = BFS_NEW(pool, bfs_link, count), .first = first};
  BFS_ALLOCATED(pool);

  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    lay_facet(outline, mesh, facet);
  measure_links(outline);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    read_facet(outline, mesh, facet, corner_angle * BFS_PI / 180);

  find_arcs(outline);
  find_straight_stretches(outline);
  return find_blunt_corners(outline, pool->context);
}
