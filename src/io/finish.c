/* From a draft to a mesh: the checks and repairs that every format shares. */
#include "io/draft.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define REFUSE(draft, ...) BFS_FAIL((draft)->pool->context, BFSENS_ERROR_FORMAT, __VA_ARGS__)

/* The arguments of bfsens_mesh_create(). */
typedef struct arrays {
  double *xy;
  bfsens_index *triangles, *edges, *tags;
  bfsens_index triangle_count, edge_count;
  int width;
} arrays;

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
  bfs_draft_element *elements = draft->elements.items;
  for (bfsens_index e = 0; e < draft->elements.count; e++)
    for (int k = 0; k < elements[e].width && k < 6; k++)
      BFS_TRY(find_node(draft, &elements[e].nodes[k]));
  return BFSENS_OK;
}

static const double *place(const bfs_draft *draft, const bfs_draft_element *element, int k) {
  return ((const bfs_draft_node *)draft->nodes.items)[element->nodes[k]].xyz;
}

/* A constant z may vary by round-off, even that of single precision. */
static bfsens_status check_level(const bfs_draft *draft, const bfs_draft_element *triangle) {
  for (int k = 1; k < 3; k++) {
    const double *a = place(draft, triangle, 0);
    const double *b = place(draft, triangle, k);
    if (a[2] != b[2] && fabs(b[2] - a[2]) > 1e-6 * (hypot(b[0] - a[0], b[1] - a[1]) + fabs(a[2])))
      return REFUSE(draft,
                    "This is a 3D mesh: z changes along the edge from (%g, %g, %g) to (%g, %g, %g). Draw the "
                    "domain in the x-y plane, at one value of z.",
                    a[0], a[1], a[2], b[0], b[1], b[2]);
  }
  return BFSENS_OK;
}

static bfsens_status survey(const bfs_draft *draft, arrays *out) {
  const bfs_draft_element *elements = draft->elements.items;
  for (const bfs_draft_element *e = elements; e < elements + draft->elements.count; e++) {
    const double *at = place(draft, e, 0);
    if (e->corners == 4)
      return REFUSE(
          draft,
          "The mesh has quadrilaterals, the first at (%g, %g). Mesh the fluid with triangles only; in "
          "Gmsh, remove Recombine, and Quads from a boundary layer.",
          at[0], at[1]);
    out->edge_count += e->corners == 2;
    if (e->corners != 3)
      continue;
    if (out->triangle_count++ > 0 && e->width != out->width)
      return REFUSE(draft, "Triangles of three and of six nodes are mixed, as at (%g, %g). Use one order.",
                    at[0], at[1]);
    out->width = e->width;
    BFS_TRY(check_level(draft, e));
  }
  return BFSENS_OK;
}

static bool same_vertices(const bfsens_index *a, const bfsens_index *b) {
  for (int k = 0; k < 3; k++)
    if (a[k] != b[0] && a[k] != b[1] && a[k] != b[2])
      return false;
  return true;
}

/* A triangle in two regions is listed twice. Its copies are found through lists by lowest vertex. */
static bfsens_status drop_copies(bfs_draft *draft) {
  BFS_SCRATCH(scratch, draft->pool->context);
  bfsens_index *latest = BFS_NEW(&scratch, bfsens_index, draft->nodes.count); /* from 1 */
  bfsens_index *earlier = BFS_NEW(&scratch, bfsens_index, draft->elements.count);
  BFS_ALLOCATED(&scratch);
  bfs_draft_element *elements = draft->elements.items;
  bfsens_index kept = 0;
  for (bfsens_index e = 0; e < draft->elements.count; e++) {
    const bfsens_index *nodes = elements[e].nodes;
    if (elements[e].corners == 3) {
      bfsens_index lowest = nodes[0] < nodes[1] ? nodes[0] : nodes[1];
      lowest = lowest < nodes[2] ? lowest : nodes[2];
      bfsens_index other = latest[lowest] - 1;
      while (other >= 0 && !same_vertices(elements[other].nodes, nodes))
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

static bfsens_status gather(const bfs_draft *draft, arrays *out) {
  out->xy = BFS_NEW(draft->pool, double, 2 * draft->nodes.count);
  out->triangles = BFS_NEW(draft->pool, bfsens_index, out->width * out->triangle_count);
  out->edges = BFS_NEW(draft->pool, bfsens_index, 2 * out->edge_count);
  out->tags = BFS_NEW(draft->pool, bfsens_index, out->edge_count);
  BFS_ALLOCATED(draft->pool);
  const bfs_draft_node *nodes = draft->nodes.items;
  for (bfsens_index i = 0; i < draft->nodes.count; i++)
    memcpy(out->xy + 2 * i, nodes[i].xyz, 2 * sizeof(double));
  const bfs_draft_element *elements = draft->elements.items;
  for (bfsens_index e = 0, edge = 0; e < draft->elements.count; e++)
    if (elements[e].corners == 3) {
      memcpy(out->triangles + out->width * (e - edge), elements[e].nodes,
             (size_t)out->width * sizeof(bfsens_index));
    } else {
      memcpy(out->edges + 2 * edge, elements[e].nodes, 2 * sizeof(bfsens_index));
      out->tags[edge++] = elements[e].tag;
    }
  return BFSENS_OK;
}

static bfsens_status name_boundaries(const bfs_draft *draft, bfsens_mesh *mesh) {
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    const bfsens_index tag = bfsens_mesh_boundary_tag(mesh, b);
    const char *name = bfs_draft_name_of(draft, 1, tag);
    if (tag > 0 && name)
      BFS_TRY(bfsens_mesh_name_boundary(mesh, tag, name));
  }
  return BFSENS_OK;
}

/* A tagged curve between two regions is most likely the surface of a body that was meshed too. */
static void warn_of_body(const bfs_draft *draft, const arrays *in, const bfsens_mesh *mesh) {
  const bfsens_index count = bfsens_mesh_boundary_count(mesh);
  for (bfsens_index edge = 0; edge < in->edge_count; edge++) {
    bfsens_index b = 0;
    while (b < count && bfsens_mesh_boundary_tag(mesh, b) != in->tags[edge])
      b++;
    if (b < count)
      continue;
    bfs_warn(draft->pool->context,
             "\"%.400s\" has several regions, and all are taken as fluid, so the curve with tag %lld is no "
             "boundary. If one is a solid, list the regions that are fluid.",
             draft->scanner.path, (long long)in->tags[edge]);
    return;
  }
}

bfsens_status bfs_draft_finish(bfs_draft *draft, const char *regions, bfsens_mesh **mesh) {
  bool several = false;
  arrays in = {0};
  BFS_TRY(bfs_draft_keep_fluid(draft, regions, &several));
  BFS_TRY(index_nodes(draft));
  if (several)
    BFS_TRY(drop_copies(draft));
  BFS_TRY(survey(draft, &in));
  BFS_TRY(gather(draft, &in));
  BFS_AUTO bfsens_mesh *made = NULL;
  BFS_TRY(bfsens_mesh_create(draft->pool->context, in.xy, 2 * draft->nodes.count, in.triangles,
                             in.width * in.triangle_count, in.width, in.edges, 2 * in.edge_count, in.tags,
                             in.edge_count, &made));
  BFS_TRY(name_boundaries(draft, made));
  if (several && !regions)
    warn_of_body(draft, &in, made);
  *mesh = bfs_retain(made);
  return BFSENS_OK;
}
