/* A maximal independent set of the vertices stays. Each of the others is merged into a neighbour, and edges
 * are flipped until the mesh is Delaunay, which removes the large angles that merging makes (Guillard,
 * Node-nested multi-grid method with Delaunay coarsening, 1993). */
#include "mesh/coarsen.h"

#include "mesh/plan.h"

/* A merge must leave no angle with a smaller sine, so that no cell is all but flat. */
static const double LEAST_SINE = 1e-4;

/* A flip needs the sine of the two angles' sum to be this far below 0, or round-off would flip it back. */
static const double FLIP_MARGIN = 1e-6;

/* A boundary that turns by less, in radians, is straight but for round-off. */
static const double NO_TURN = 1e-9;

/* A few passes of flips remove the worst angles; the mesh need not be quite Delaunay. */
enum { MOST_FLIP_PASSES = 20 };

typedef enum fate { UNDECIDED, STAYS, GOES } fate;

/* Corner 3 c + k is vertex k of cell c. Those of a vertex form a list. */
typedef struct patchwork {
  const bfsens_mesh *mesh;
  bfsens_index *vertex, *next; /* of each corner; the vertices of a cell that has gone are -1 */
  bfsens_index *first;         /* corner of each vertex */
  bfsens_index *leaving;       /* the facet that starts at each vertex, or -1 */
  bfs_facet *facets;           /* `from` is -1 for one that has gone */
  fate *fates;
} patchwork;

static bfsens_index before(bfsens_index corner) {
  return bfs_next_side(bfs_next_side(corner));
}

/* Gives a corner to another vertex, or to none. */
static void move_corner(patchwork *p, bfsens_index corner, bfsens_index vertex) {
  if (p->vertex[corner] >= 0) {
    bfsens_index *link = &p->first[p->vertex[corner]];
    while (*link != corner)
      link = &p->next[*link];
    *link = p->next[corner];
  }
  p->vertex[corner] = vertex;
  if (vertex >= 0) {
    p->next[corner] = p->first[vertex];
    p->first[vertex] = corner;
  }
}

/* The corner at `from` whose side runs to `to`, or -1. */
static bfsens_index find_side(const patchwork *p, bfsens_index from, bfsens_index to) {
  bfsens_index corner = p->first[from];
  while (corner >= 0 && p->vertex[bfs_next_side(corner)] != to)
    corner = p->next[corner];
  return corner;
}

/* The cosine and the sine of the angle at a, from b round to c. */
static void angle_at(const patchwork *p, bfsens_index a, bfsens_index b, bfsens_index c, double angle[2]) {
  const double *xy = p->mesh->xy;
  const double u[2] = {xy[2 * b] - xy[2 * a], xy[2 * b + 1] - xy[2 * a + 1]};
  const double v[2] = {xy[2 * c] - xy[2 * a], xy[2 * c + 1] - xy[2 * a + 1]};
  const double lengths = sqrt((u[0] * u[0] + u[1] * u[1]) * (v[0] * v[0] + v[1] * v[1]));
  angle[0] = (u[0] * v[0] + u[1] * v[1]) / lengths;
  angle[1] = (u[0] * v[1] - u[1] * v[0]) / lengths;
}

/* The smallest sine in the cells that merging v into w would leave: negative if one would fold over. */
static double merit(const patchwork *p, bfsens_index v, bfsens_index w) {
  double least = 1;
  for (bfsens_index corner = p->first[v]; corner >= 0; corner = p->next[corner]) {
    const bfsens_index cell[3] = {w, p->vertex[bfs_next_side(corner)], p->vertex[before(corner)]};
    for (int k = 0; k < 3 && cell[1] != w && cell[2] != w; k++) {
      double angle[2];
      angle_at(p, cell[k], cell[(k + 1) % 3], cell[(k + 2) % 3], angle);
      least = fmin(least, angle[1]);
    }
  }
  return least;
}

/* The best neighbour to merge into, or -1. A vertex on the boundary can only slide along it. */
static bfsens_index choose_heir(const patchwork *p, bfsens_index v) {
  const bfs_facet *facet = p->leaving[v] < 0 ? NULL : &p->facets[p->leaving[v]];
  bfsens_index heir = -1;
  double best = LEAST_SINE;
  for (bfsens_index corner = p->first[v]; corner >= 0; corner = p->next[corner])
    for (int k = 0; k < (facet ? 2 : 1); k++) {
      const bfsens_index w = p->vertex[k ? before(corner) : bfs_next_side(corner)];
      const bool allowed = !facet || w == facet->to || w == p->facets[facet->previous].from;
      const double value = allowed ? merit(p, v, w) : 0;
      if (value > best) {
        best = value;
        heir = w;
      }
    }
  return heir;
}

static void merge(patchwork *p, bfsens_index v, bfsens_index w) {
  while (p->first[v] >= 0) {
    const bfsens_index corner = p->first[v];
    const bool vanishes = p->vertex[bfs_next_side(corner)] == w || p->vertex[before(corner)] == w;
    move_corner(p, corner, vanishes ? -1 : w);
    if (vanishes) {
      move_corner(p, bfs_next_side(corner), -1);
      move_corner(p, before(corner), -1);
    }
  }
  if (p->leaving[v] >= 0) {
    bfs_facet *facet = &p->facets[p->leaving[v]];
    p->facets[facet->previous].to = facet->to;
    p->facets[facet->previous].next = facet->next;
    p->facets[facet->next].previous = facet->previous;
    facet->from = -1;
  }
}

/* Flips the side that starts at a corner, if the two angles that face it exceed half a turn together. */
static bool flip(patchwork *p, bfsens_index corner) {
  const bfsens_index a = p->vertex[corner];
  const bfsens_index b = p->vertex[bfs_next_side(corner)];
  const bfsens_index twin = a < b ? find_side(p, b, a) : -1;
  if (twin < 0)
    return false;
  const bfsens_index c = p->vertex[before(corner)];
  const bfsens_index d = p->vertex[before(twin)];
  double at_c[2];
  double at_d[2];
  angle_at(p, c, a, b, at_c);
  angle_at(p, d, b, a, at_d);
  if (!(at_c[1] * at_d[0] + at_c[0] * at_d[1] < -FLIP_MARGIN))
    return false;
  move_corner(p, bfs_next_side(corner), d);
  move_corner(p, bfs_next_side(twin), c);
  return true;
}

static void make_delaunay(patchwork *p) {
  bool flipped = true;
  for (int pass = 0; pass < MOST_FLIP_PASSES && flipped; pass++) {
    flipped = false;
    for (bfsens_index corner = 0; corner < 3 * p->mesh->cell_count; corner++)
      flipped |= flip(p, corner);
  }
}

static void keep(patchwork *p, bfsens_index v) {
  p->fates[v] = STAYS;
  for (bfsens_index corner = p->first[v]; corner >= 0; corner = p->next[corner])
    for (bfsens_index other = bfs_next_side(corner); other != corner; other = bfs_next_side(other))
      if (p->fates[p->vertex[other]] == UNDECIDED)
        p->fates[p->vertex[other]] = GOES;
}

/* Keeps every vertex at which the boundary bends, touches itself or changes its tags. */
static void keep_outline(patchwork *p, bfsens_index *boundary_of) {
  const bfsens_mesh *mesh = p->mesh;
  for (bfsens_index f = 0; f < mesh->facet_count; f++) {
    const bfs_facet *facet = &mesh->facets[f];
    if (p->leaving[facet->from] != f)
      keep(p, facet->from);
    if (fabs(bfs_facet_turn(mesh, f)) > NO_TURN || bfs_cell_is_curved(mesh, facet->cell) ||
        bfs_cell_is_curved(mesh, mesh->facets[facet->next].cell))
      keep(p, facet->to);
  }
  for (bfsens_index b = 1; b <= mesh->boundary_count; b++) {
    const bfs_boundary *boundary = &mesh->boundaries[b - 1];
    for (bfsens_index i = 0; i < boundary->count; i++)
      boundary_of[boundary->facets[i]] = b;
    for (bfsens_index i = 0; i < boundary->count; i++) {
      const bfs_facet *facet = &mesh->facets[boundary->facets[i]];
      if (boundary_of[facet->previous] != b)
        keep(p, facet->from);
      if (boundary_of[facet->next] != b)
        keep(p, facet->to);
    }
  }
}

static void thin_out(patchwork *p) {
  const bfsens_mesh *mesh = p->mesh;
  for (bfsens_index f = 0; f < mesh->facet_count; f++)
    if (p->fates[mesh->facets[f].from] == UNDECIDED)
      keep(p, mesh->facets[f].from);
  for (bfsens_index v = 0; v < mesh->vertex_count; v++)
    if (p->fates[v] == UNDECIDED)
      keep(p, v);
  for (int pass = 0; pass < 4; pass++) { /* a part at a time, so that the cells stay in shape */
    for (bfsens_index v = 0; v < mesh->vertex_count; v++) {
      const bfsens_index heir = p->fates[v] == GOES && v % 3 <= pass ? choose_heir(p, v) : -1;
      if (heir >= 0)
        merge(p, v, heir);
    }
    make_delaunay(p);
  }
}

/* Lists the cells that are left. Only sides on the boundary stay curved. */
static bfsens_index list_cells(const patchwork *p, bfsens_index *cells, bfs_bend *bends) {
  const bfsens_mesh *mesh = p->mesh;
  bfsens_index side = 0;
  for (bfsens_index corner = 0; corner < 3 * mesh->cell_count; corner++) {
    const bfsens_index from = p->vertex[corner];
    if (from < 0)
      continue;
    const bfsens_index facet = p->leaving[from];
    if (facet >= 0 && p->facets[facet].to == p->vertex[bfs_next_side(corner)])
      bends[side] = bfs_side_bend(mesh, bfs_facet_side(mesh, facet));
    cells[side++] = from;
  }
  return side / 3;
}

static bfsens_index list_edges(const patchwork *p, bfsens_index *edges, bfsens_index *tags) {
  bfsens_index count = 0;
  for (const bfs_boundary *b = p->mesh->boundaries; b < p->mesh->boundaries + p->mesh->boundary_count; b++)
    for (bfsens_index i = 0; i < b->count && b->tag != 0; i++) {
      const bfs_facet *facet = &p->facets[b->facets[i]];
      if (facet->from < 0)
        continue;
      edges[2 * count] = facet->from;
      edges[2 * count + 1] = facet->to;
      tags[count++] = b->tag;
    }
  return count;
}

static bfsens_status build(const patchwork *p, bfs_pool *scratch, bfsens_mesh **coarse) {
  const bfsens_mesh *mesh = p->mesh;
  bfsens_index *cells = BFS_NEW(scratch, bfsens_index, 3 * mesh->cell_count);
  bfs_bend *bends = BFS_NEW(scratch, bfs_bend, 3 * mesh->cell_count);
  bfsens_index *edges = BFS_NEW(scratch, bfsens_index, 2 * mesh->tagged_count);
  bfsens_index *tags = BFS_NEW(scratch, bfsens_index, mesh->tagged_count);
  BFS_ALLOCATED(scratch);

  const bfs_plan plan = {.node_count = mesh->vertex_count,
                         .cell_count = list_cells(p, cells, bends),
                         .edge_count = list_edges(p, edges, tags),
                         .xy = mesh->xy,
                         .cells = cells,
                         .bends = bends,
                         .edges = edges,
                         .tags = tags,
                         .source = mesh};
  return bfs_mesh_build(scratch->context, &plan, coarse);
}

bfsens_status bfs_mesh_coarsen(const bfsens_mesh *mesh, bfsens_mesh **coarse) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  const bfsens_index corners = 3 * mesh->cell_count;
  patchwork p = {.mesh = mesh,
                 .vertex = BFS_NEW(&scratch, bfsens_index, corners),
                 .next = BFS_NEW(&scratch, bfsens_index, corners),
                 .first = BFS_NEW(&scratch, bfsens_index, mesh->vertex_count),
                 .leaving = BFS_NEW(&scratch, bfsens_index, mesh->vertex_count),
                 .facets = BFS_COPY(&scratch, bfs_facet, mesh->facets, mesh->facet_count),
                 .fates = BFS_NEW(&scratch, fate, mesh->vertex_count)};
  bfsens_index *boundary_of = BFS_NEW(&scratch, bfsens_index, mesh->facet_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index v = 0; v < mesh->vertex_count; v++)
    p.first[v] = p.leaving[v] = -1;
  for (bfsens_index corner = 0; corner < corners; corner++) {
    p.vertex[corner] = -1;
    move_corner(&p, corner, mesh->cells[corner]);
  }
  for (bfsens_index f = 0; f < mesh->facet_count; f++)
    p.leaving[mesh->facets[f].from] = f;

  keep_outline(&p, boundary_of);
  thin_out(&p);
  return build(&p, &scratch, coarse);
}
