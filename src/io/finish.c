/* From a draft to a mesh: the checks and repairs that every format shares. */
#include "io/draft.h"

#include "mesh/curves.h"
#include "mesh/pieces.h"
#include "mesh/polygons.h"

#include <stdlib.h>
#include <string.h>

#define REFUSE(draft, ...) BFS_FAIL((draft)->pool->context, BFSENS_ERROR_FORMAT, __VA_ARGS__)

/* A constant coordinate may vary by this share of an edge's length, or of itself: the round-off of single
 * precision. */
static const double LEVEL = 1e-6;

static int compare_nodes(const void *first, const void *second) {
  const bfs_draft_node *a = first;
  const bfs_draft_node *b = second;
  return (a->number > b->number) - (a->number < b->number);
}

static bfsens_status sort_nodes(bfs_draft *draft) {
  bfs_draft_node *nodes = draft->nodes.items;
  if (draft->nodes.count == 0)
    return REFUSE(draft, "The file has no nodes. Save the mesh again.");
  bool ascending = true;
  for (bfsens_index i = 1; i < draft->nodes.count; i++)
    ascending = ascending && nodes[i - 1].number <= nodes[i].number;
  if (!ascending)
    qsort(nodes, (size_t)draft->nodes.count, sizeof *nodes, compare_nodes);
  for (bfsens_index i = 1; i < draft->nodes.count; i++)
    if (nodes[i - 1].number == nodes[i].number)
      return REFUSE(draft, "Node %lld is defined twice, at (%g, %g) and (%g, %g). Give each its own number.",
                    (long long)nodes[i].number, nodes[i - 1].xyz[0], nodes[i - 1].xyz[1], nodes[i].xyz[0],
                    nodes[i].xyz[1]);
  return BFSENS_OK;
}

/* Turns a node's number into its index. Where the numbers have no gaps, that takes no search. */
static bfsens_status find_node(const bfs_draft *draft, bfsens_index *node) {
  const bfs_draft_node *nodes = draft->nodes.items;
  const size_t count = (size_t)draft->nodes.count;
  const uint64_t offset = (uint64_t)*node - (uint64_t)nodes[0].number;
  const bfs_draft_node *found =
      offset < count && nodes[offset].number == *node
          ? nodes + offset
          : bsearch(&(bfs_draft_node){.number = *node}, nodes, count, sizeof *nodes, compare_nodes);
  if (!found)
    return REFUSE(
        draft,
        "An element uses node %lld, which the file does not define; its nodes run from %lld to %lld. "
        "Correct that element, or save the mesh again.",
        (long long)*node, (long long)nodes[0].number, (long long)nodes[count - 1].number);
  *node = found - nodes;
  return BFSENS_OK;
}

static bfsens_status index_nodes(bfs_draft *draft) {
  BFS_TRY(sort_nodes(draft));
  bfsens_index *nodes = draft->element_nodes.items;
  for (bfsens_index i = 0; i < draft->element_nodes.count; i++)
    BFS_TRY(find_node(draft, &nodes[i]));
  return BFSENS_OK;
}

static const double *place(const bfs_draft *draft, const bfs_draft_element *element, int k) {
  return ((const bfs_draft_node *)draft->nodes.items)[bfs_draft_nodes_of(draft, element)[k]].xyz;
}

/* Finds two corners of a cell between which a coordinate changes. */
static bool varies(const bfs_draft *draft, int axis, const double *ends[2]) {
  const bfs_draft_element *elements = draft->elements.items;
  for (const bfs_draft_element *e = elements; e < elements + draft->elements.count; e++)
    for (int k = 1; k < e->corners && e->corners > 2; k++) {
      const double *a = ends[0] = place(draft, e, 0);
      const double *b = ends[1] = place(draft, e, k);
      if (a[axis] != b[axis] &&
          fabs(b[axis] - a[axis]) > LEVEL * (hypot(bfs_distance(a, b), b[2] - a[2]) + fabs(a[axis])))
        return true;
    }
  return false;
}

/* The two coordinates that become x and y. */
static bfsens_status find_plane(const bfs_draft *draft, int axes[2]) {
  const double *ends[2] = {NULL, NULL};
  int constant = 2;
  while (constant >= 0 && varies(draft, constant, ends))
    constant--;
  if (constant < 0 && varies(draft, 2, ends))
    return REFUSE(
        draft,
        "This is a 3D mesh: z changes along the edge from (%g, %g, %g) to (%g, %g, %g), and neither x nor y "
        "is constant. Draw the domain in one of the coordinate planes.",
        ends[0][0], ends[0][1], ends[0][2], ends[1][0], ends[1][1], ends[1][2]);

  axes[0] = constant == 0 ? 1 : 0;
  axes[1] = constant == 2 ? 1 : 2;
  if (constant != 2)
    bfs_log(draft->pool->context, BFSENS_LOG_INFO,
            "The mesh lies in the %c-z plane. Its %c is our x, and its z our y.", "xy"[axes[0]],
            "xy"[axes[0]]);
  return BFSENS_OK;
}

/* Counts the cells and the edges, and finds the order. */
static bfsens_status survey(const bfs_draft *draft, bfs_polygons *out) {
  const bfs_draft_element *elements = draft->elements.items;
  for (const bfs_draft_element *e = elements; e < elements + draft->elements.count; e++) {
    out->edge_count += e->corners == 2;
    if (e->corners == 2)
      continue;
    if (out->count++ > 0 && e->order != out->order)
      return REFUSE(
          draft,
          "Cells of the orders %d and %d are mixed at (%g, %g), as are triangles of three and of six nodes. "
          "Use one order.",
          out->order, e->order, place(draft, e, 0)[0], place(draft, e, 0)[1]);
    out->order = e->order;
  }
  return BFSENS_OK;
}

static bool same_corners(const bfs_draft *draft, const bfs_draft_element *a, const bfs_draft_element *b) {
  int shared = 0;
  for (int i = 0; i < a->corners; i++)
    for (int j = 0; j < b->corners; j++)
      shared += bfs_draft_nodes_of(draft, a)[i] == bfs_draft_nodes_of(draft, b)[j];
  return a->corners == b->corners && shared == a->corners;
}

/* A cell in two regions is listed twice. Its copies are found through lists by lowest corner. */
static bfsens_status drop_copies(bfs_draft *draft) {
  BFS_SCRATCH(scratch, draft->pool->context);
  bfsens_index *latest = BFS_NEW(&scratch, bfsens_index, draft->nodes.count); /* from 1 */
  bfsens_index *earlier = BFS_NEW(&scratch, bfsens_index, draft->elements.count);
  BFS_ALLOCATED(&scratch);
  bfs_draft_element *elements = draft->elements.items;
  bfsens_index kept = 0;
  for (bfsens_index e = 0; e < draft->elements.count; e++) {
    const bfsens_index *nodes = bfs_draft_nodes_of(draft, &elements[e]);
    if (elements[e].corners > 2) {
      bfsens_index lowest = nodes[0];
      for (int k = 1; k < elements[e].corners; k++)
        lowest = nodes[k] < lowest ? nodes[k] : lowest;
      bfsens_index other = latest[lowest] - 1;
      while (other >= 0 && !same_corners(draft, &elements[other], &elements[e]))
        other = earlier[other] - 1;
      if (other >= 0 && elements[other].tag != elements[e].tag)
        continue;
      earlier[kept] = latest[lowest];
      latest[lowest] = kept + 1;
    }
    elements[kept++] = elements[e];
  }
  draft->elements.count = kept;
  return BFSENS_OK;
}

static bfsens_status gather(const bfs_draft *draft, const int axes[2], bfs_polygons *out) {
  double *xy = BFS_NEW(draft->pool, double, 2 * draft->nodes.count);
  int *corners = BFS_NEW(draft->pool, int, out->count);
  bfsens_index *cells = BFS_NEW(draft->pool, bfsens_index, 4 * out->order * out->count);
  bfsens_index *edges = BFS_NEW(draft->pool, bfsens_index, 2 * out->edge_count);
  bfsens_index *tags = BFS_NEW(draft->pool, bfsens_index, out->edge_count);
  BFS_ALLOCATED(draft->pool);
  out->node_count = draft->nodes.count;
  out->xy = xy;
  out->corners = corners;
  out->nodes = cells;
  out->edges = edges;
  out->tags = tags;

  const bfs_draft_node *nodes = draft->nodes.items;
  for (bfsens_index i = 0; i < 2 * draft->nodes.count; i++)
    xy[i] = nodes[i / 2].xyz[axes[i % 2]];
  const bfs_draft_element *elements = draft->elements.items;
  for (const bfs_draft_element *e = elements; e < elements + draft->elements.count; e++) {
    bfsens_index **list = e->corners == 2 ? &edges : &cells;
    memcpy(*list, bfs_draft_nodes_of(draft, e), (size_t)bfs_draft_kept_nodes(e) * sizeof(bfsens_index));
    *list += bfs_draft_kept_nodes(e);
    if (e->corners == 2)
      *tags++ = e->tag;
    else
      *corners++ = e->corners;
  }
  return BFSENS_OK;
}

static bfsens_status name_tags(const bfs_draft *draft, bfsens_mesh *mesh) {
  for (bfsens_index b = 0; b < mesh->boundary_count + mesh->curve_count; b++) {
    const bfsens_index tag =
        b < mesh->boundary_count ? mesh->boundaries[b].tag : mesh->curves[b - mesh->boundary_count].tag;
    const char *name = bfs_draft_name_of(draft, 1, tag);
    if (!name && tag > 0) /* Gmsh drops the sign of a group's number everywhere but in its name */
      name = bfs_draft_name_of(draft, 1, -tag);
    if (tag != 0 && name)
      BFS_TRY(bfsens_mesh_name_boundary(mesh, tag, name));
  }
  return BFSENS_OK;
}

/* A tagged curve that closes, or that runs between regions, is most likely the surface of a body that was
 * meshed too. */
static bfsens_status warn_of_body(const bfs_draft *draft, const bfsens_mesh *mesh, bool several) {
  const bfs_tagged_side *plate = NULL, *body = NULL;
  BFS_TRY(bfs_mesh_find_plate(mesh, &plate));
  BFS_TRY(bfs_mesh_find_body(mesh, NULL, &body));

  for (const bfs_curve *c = mesh->curves; c < mesh->curves + mesh->curve_count; c++) {
    const bool is_suspect = body ? c->tag == body->tag : several && !(plate && c->tag == plate->tag);
    if (c->kind != BFS_CURVE_INSIDE || !is_suspect)
      continue;
    bfs_warn(
        draft->pool->context,
        "\"%.400s\" %s, so the curve with tag %lld is no boundary: the flow passes through \"%.200s\" at "
        "(%g, %g). %s",
        draft->scanner.path,
        several ? "has several regions, and all are taken as fluid" : "has cells inside a closed curve",
        (long long)c->tag, c->name, c->place[0], c->place[1],
        several ? "If one is a solid, list the regions that are fluid."
                : "If that is a body, leave its inside out.");
    break;
  }
  return BFSENS_OK;
}

static void warn_of_line_numbers(const bfs_draft *draft, const bfsens_mesh *mesh) {
  enum { SHOWN = 8 };
  char places[SHOWN * 64] = "";
  for (bfsens_index b = 0; b < mesh->boundary_count && b < SHOWN; b++) {
    const bfs_boundary *boundary = &mesh->boundaries[b];
    const bfs_facet_point at = bfs_facet_at(mesh, boundary->facets[boundary->count / 2], 0.5);
    (void)snprintf(places + strlen(places), sizeof places - strlen(places), "%s%lld at (%.3g, %.3g)",
                   b ? ", " : "", (long long)boundary->tag, at.map.xy[0], at.map.xy[1]);
  }
  bfs_warn(draft->pool->context,
           "\"%.300s\" is Gmsh's export to Medit, whose tags are the numbers of the Lines, not of the "
           "Physical Curves "
           "(groups): %s. Check the conditions against these, or save it as .msh, or with "
           "Mesh.SaveElementTagType = 2.",
           draft->scanner.path, places);
}

bfsens_status bfs_draft_finish(bfs_draft *draft, const char *regions, bfsens_mesh **mesh) {
  bool several = false;
  int axes[2] = {0, 1};
  bfs_polygons polygons = {0};
  BFS_TRY(bfs_draft_keep_fluid(draft, regions, &several));
  BFS_TRY(index_nodes(draft));
  if (several)
    BFS_TRY(drop_copies(draft));
  BFS_TRY(survey(draft, &polygons));
  BFS_TRY(find_plane(draft, axes));
  BFS_TRY(gather(draft, axes, &polygons));

  BFS_AUTO bfsens_mesh *made = NULL;
  bfs_plan plan;
  BFS_TRY(bfs_plan_polygons(draft->pool, &polygons, &plan));
  BFS_TRY(bfs_mesh_build(draft->pool->context, &plan, &made));
  BFS_TRY(name_tags(draft, made));
  BFS_TRY(bfs_mesh_check_pieces(made)); /* with the names, for its messages */
  if (!regions && made->curve_count > 0)
    BFS_TRY(warn_of_body(draft, made, several));
  if (draft->tags_are_lines)
    warn_of_line_numbers(draft, made);
  *mesh = bfs_retain(made);
  return BFSENS_OK;
}
