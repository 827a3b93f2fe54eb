/* Just outside a sound boundary there is no fluid. So a point a little outside the middle of each facet is
 * looked up, and if it lies in a cell, the mesh touches or covers itself there. */
#include "mesh/pieces.h"

#include "mesh/groups.h"

#include <stdio.h>

/* How far outside to look, as a share of the facet's length. A thinner body counts as a slit. */
static const double PROBE_DISTANCE = 1e-5;

/* Two facets that follow one curve with different nodes are this close, as a share of the longer. */
static const double SAME_LINE = 0.05;

/* Nodes are in one place if they are this close, as a share of the length of a facet. */
static const double SAME_PLACE = 1e-5;

enum { DESCRIPTION_SIZE = 300 };

typedef struct survey {
  const bfsens_mesh *mesh;
  bfsens_index *piece_of; /* each cell: the lowest cell that is connected to it */
  bool *is_tagged;        /* each facet */
} survey;

/* Cells are connected through their edges. */
static bfsens_status find_pieces(const bfsens_mesh *mesh, bfs_pool *pool, bfsens_index **piece_of) {
  bfsens_index *groups = *piece_of = bfs_groups_create(pool, mesh->cell_count);
  BFS_ALLOCATED(pool);
  BFS_SCRATCH(scratch, pool->context);
  bfsens_index *twins = BFS_NEW(&scratch, bfsens_index, 3 * mesh->cell_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_mesh_find_twins(mesh, twins));

  for (bfsens_index side = 0; side < 3 * mesh->cell_count; side++)
    if (twins[side] > side)
      bfs_groups_join(groups, side / 3, twins[side] / 3);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    groups[cell] = bfs_group_of(groups, cell);
  return BFSENS_OK;
}

/* A piece by its size, its extent and a boundary that it has. */
static const char *describe(const survey *s, bfsens_index piece, char text[DESCRIPTION_SIZE]) {
  const bfsens_mesh *mesh = s->mesh;
  double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
  long long cells = 0;
  for (bfsens_index corner = 0; corner < 3 * mesh->cell_count; corner++) {
    if (s->piece_of[corner / 3] != piece)
      continue;
    cells += corner % 3 == 0;
    bfs_extend_box(low, high, mesh->xy + 2 * mesh->cells[corner]);
  }

  const char *name = NULL;
  for (const bfs_tagged_side *t = mesh->tagged; t < mesh->tagged + mesh->tagged_count && !name; t++)
    if (s->piece_of[t->side / 3] == piece)
      name = bfs_tag_name(mesh, t->tag);
  (void)snprintf(text, DESCRIPTION_SIZE, "%lld triangles in [%.4g, %.4g] x [%.4g, %.4g]%s%.100s%s", cells,
                 low[0], high[0], low[1], high[1], name ? ", with \"" : "", name ? name : "",
                 name ? "\"" : "");
  return text;
}

/* The facet of a cell that runs back along a point of another facet, or -1. Facets are sorted by their cells.
 */
static bfsens_index facing_facet(const bfsens_mesh *mesh, bfsens_index cell, const bfs_facet_point *at) {
  bfsens_index facet = 0;
  for (bfsens_index end = mesh->facet_count; facet < end;) {
    const bfsens_index middle = (facet + end) / 2;
    if (mesh->facets[middle].cell < cell)
      facet = middle + 1;
    else
      end = middle;
  }

  for (; facet < mesh->facet_count && mesh->facets[facet].cell == cell; facet++) {
    const double *from = mesh->xy + 2 * mesh->facets[facet].from, *to = mesh->xy + 2 * mesh->facets[facet].to;
    const double length = bfs_distance(from, to);
    const bool runs_back = (to[0] - from[0]) * at->tangent[0] + (to[1] - from[1]) * at->tangent[1] < 0;
    const bfs_bend bend = bfs_side_bend(mesh, bfs_facet_side(mesh, facet));
    const double slack = SAME_LINE * length + hypot(bend.bulge[0], bend.bulge[1]);
    if (runs_back && fabs(bfs_twice_area(from, to, at->map.xy)) < slack * length)
      return facet;
  }
  return -1;
}

static bool ends_meet(const bfsens_mesh *mesh, const bfs_facet *a, const bfs_facet *b, double share) {
  return bfs_distance(mesh->xy + 2 * a->from, mesh->xy + 2 * b->to) <= share * a->length &&
         bfs_distance(mesh->xy + 2 * a->to, mesh->xy + 2 * b->from) <= share * a->length;
}

static bfsens_status refuse_overlap(const survey *s, bfsens_index one, bfsens_index other,
                                    const double xy[2]) {
  char texts[2][DESCRIPTION_SIZE];
  if (one == other)
    return BFS_FAIL(
        bfs_context_of(s->mesh), BFSENS_ERROR_FORMAT,
        "The mesh overlaps itself at (%g, %g). Check that no two parts of its boundary cross there.", xy[0],
        xy[1]);
  return BFS_FAIL(
      bfs_context_of(s->mesh), BFSENS_ERROR_FORMAT,
      "Two pieces of the mesh overlap at (%g, %g): one of %s, and one of %s. Cut a body out of the "
      "fluid, in Gmsh with BooleanDifference, or join two parts of the fluid with BooleanUnion.",
      xy[0], xy[1], describe(s, one, texts[0]), describe(s, other, texts[1]));
}

/* Two facets lie back to back. With tags on both that is a thin wall, if the pieces are connected elsewhere.
 */
static bfsens_status judge_contact(const survey *s, bfsens_index facet, bfsens_index facing,
                                   const double xy[2], bool *warned) {
  const bfsens_mesh *mesh = s->mesh;
  bfsens_context *context = bfs_context_of(mesh);
  const bfsens_index one = s->piece_of[mesh->facets[facet].cell],
                     other = s->piece_of[mesh->facets[facing].cell];
  const bool tagged = s->is_tagged[facet] && s->is_tagged[facing];
  char texts[2][DESCRIPTION_SIZE];

  if (!tagged && one != other)
    return BFS_FAIL(
        context, BFSENS_ERROR_FORMAT,
        "Two pieces of the mesh touch at (%g, %g) but are not fused, so no fluid can pass: one of %s, "
        "and one of %s. Make them share their nodes, in Gmsh with BooleanFragments or Coherence.",
        xy[0], xy[1], describe(s, one, texts[0]), describe(s, other, texts[1]));
  if (!tagged && !ends_meet(mesh, &mesh->facets[facet], &mesh->facets[facing], SAME_PLACE))
    return BFS_FAIL(
        context, BFSENS_ERROR_FORMAT,
        "The mesh has a hanging node near (%g, %g): cells touch there, but do not share their edge. "
        "Give a conforming mesh; or if this is a thin wall, tag both its sides.",
        xy[0], xy[1]);
  if (*warned || (tagged && one == other))
    return BFSENS_OK;

  *warned = true;
  if (tagged)
    bfs_warn(context,
             "Two separate pieces of fluid touch at (%g, %g), along \"%.100s\": one of %s, and one of %s. If "
             "fluid "
             "should pass there, fuse them.",
             xy[0], xy[1], bfs_facet_name(mesh, facet), describe(s, one, texts[0]),
             describe(s, other, texts[1]));
  else
    bfs_warn(context,
             "The fluid has a slit without a tag at (%g, %g), which counts as a boundary. If it is a thin "
             "wall, tag "
             "it; if not, merge the nodes that are repeated there.",
             xy[0], xy[1]);
  return BFSENS_OK;
}

static bfsens_status check_facet(const survey *s, bfsens_index facet, bool *warned) {
  const bfsens_mesh *mesh = s->mesh;
  const bfs_facet *f = &mesh->facets[facet];
  const bfs_facet_point at = bfs_facet_at(mesh, facet, 0.5);
  double outside[2], reference[2];
  for (int d = 0; d < 2; d++)
    outside[d] = at.map.xy[d] - PROBE_DISTANCE * f->length * at.normal[d];

  bfsens_index cell = 0;
  bfs_mesh_locate(mesh, outside, &cell, reference);
  const double gap = bfs_distance(bfs_cell_map_at(mesh, cell, reference).xy, outside);
  if (cell == f->cell || gap > PROBE_DISTANCE * f->length / 2)
    return BFSENS_OK;

  const bfsens_index facing = facing_facet(mesh, cell, &at);
  if (facing >= 0)
    return judge_contact(s, facet, facing, at.map.xy, warned);

  /* Where the nodes of two sides differ, a cell may also reach the other side with a corner alone. */
  const double depth = fmin(1 - reference[0] - reference[1], fmin(reference[0], reference[1]));
  const bfsens_index one = s->piece_of[f->cell], other = s->piece_of[cell];
  if (depth > SAME_LINE || (one != other && !s->is_tagged[facet]))
    return refuse_overlap(s, one, other, at.map.xy);
  return BFSENS_OK;
}

/* Copies of a piece that cover each other exactly have no boundary inside one another. They show when the
 * centre of a cell is found in another piece. */
static bfsens_status check_cover(const survey *s, bfsens_index cell) {
  const bfs_cell_map centre = bfs_cell_map_at(s->mesh, cell, (double[]){1.0 / 3, 1.0 / 3});
  bfsens_index found = 0;
  double reference[2];
  const bool inside = bfs_mesh_locate(s->mesh, centre.xy, &found, reference);
  if (inside && s->piece_of[found] != s->piece_of[cell])
    return refuse_overlap(s, s->piece_of[cell], s->piece_of[found], centre.xy);
  return BFSENS_OK;
}

bfsens_status bfs_mesh_check_pieces(const bfsens_mesh *mesh) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  survey s = {.mesh = mesh, .is_tagged = BFS_NEW(&scratch, bool, mesh->facet_count)};
  BFS_ALLOCATED(&scratch);
  BFS_TRY(find_pieces(mesh, &scratch, &s.piece_of));
  for (const bfs_boundary *b = mesh->boundaries; b < mesh->boundaries + mesh->boundary_count; b++)
    for (bfsens_index i = 0; i < b->count; i++)
      s.is_tagged[b->facets[i]] = b->tag != 0;

  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    BFS_TRY(check_cover(&s, mesh->facets[facet].cell));
  bool warned = false;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    BFS_TRY(check_facet(&s, facet, &warned));
  return BFSENS_OK;
}
