/* Tagged boundaries: building them, naming them, and selecting them by a list of tags. */
#include "mesh/mesh.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct tagged {
  bfsens_index tag, facet;
} tagged;

static int compare_tagged(const void *first, const void *second) {
  const tagged *a = first;
  const tagged *b = second;
  return a->tag != b->tag ? (a->tag > b->tag) - (a->tag < b->tag)
                          : (a->facet > b->facet) - (a->facet < b->facet);
}

/* Turns sorted pairs, of which some may be repeats, into boundaries. */
static bfsens_status group(bfsens_mesh *mesh, const tagged *pairs, bfsens_index count) {
  bfs_pool *pool = &mesh->base.pool;
  bfsens_index tags = 0;
  for (bfsens_index i = 0; i < count; i++)
    tags += i == 0 || pairs[i].tag != pairs[i - 1].tag;
  mesh->boundaries = BFS_NEW(pool, bfs_boundary, tags);
  bfsens_index *facets = BFS_NEW(pool, bfsens_index, count);
  BFS_ALLOCATED(pool);
  for (bfsens_index i = 0; i < count; i++) {
    if (i == 0 || pairs[i].tag != pairs[i - 1].tag) {
      char digits[24];
      (void)snprintf(digits, sizeof digits, "%lld", (long long)pairs[i].tag);
      mesh->boundaries[mesh->boundary_count++] = (bfs_boundary){
          pairs[i].tag, 0, facets + i, pairs[i].tag ? bfs_pool_string(pool, digits) : "untagged"};
    } else if (pairs[i].facet == pairs[i - 1].facet) {
      continue;
    }
    bfs_boundary *boundary = &mesh->boundaries[mesh->boundary_count - 1];
    boundary->facets[boundary->count++] = pairs[i].facet;
  }
  return bfs_pool_check(pool);
}

bfsens_status bfs_mesh_tag(bfsens_mesh *mesh, const bfsens_index *vertex_of, const bfsens_index *edges,
                           const bfsens_index *tags, bfsens_index count) {
  bfsens_context *context = bfs_context_of(mesh);
  BFS_SCRATCH(scratch, context);
  bfsens_index *latest =
      BFS_NEW(&scratch, bfsens_index, mesh->vertex_count); /* lists by start vertex, from 1 */
  bfsens_index *earlier = BFS_NEW(&scratch, bfsens_index, mesh->facet_count);
  bool *has_tag = BFS_NEW(&scratch, bool, mesh->facet_count);
  tagged *pairs = BFS_NEW(&scratch, tagged, count + mesh->facet_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    earlier[facet] = latest[mesh->facets[facet].from];
    latest[mesh->facets[facet].from] = facet + 1;
  }
  bfsens_index used = 0;
  for (bfsens_index end = 0; end < 2 * count; end++) {
    const bfsens_index tag = tags[end / 2];
    BFS_REQUIRE(context, tag > 0, "Edge %lld has the tag %lld. Give a positive tag, or leave the edge out.",
                (long long)end / 2, (long long)tag);
    const bfsens_index from = vertex_of[edges[end]];
    for (bfsens_index facet = from < 0 ? -1 : latest[from] - 1; facet >= 0; facet = earlier[facet] - 1)
      if (mesh->facets[facet].to == vertex_of[edges[end ^ 1]]) {
        pairs[used++] = (tagged){tag, facet};
        has_tag[facet] = true;
      }
  }
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    if (!has_tag[facet])
      pairs[used++] = (tagged){0, facet};
  qsort(pairs, (size_t)used, sizeof *pairs, compare_tagged);
  return group(mesh, pairs, used);
}

/* Marks the boundaries that a word names. A name goes before a number, and that before a name in other case.
 */
static bool mark(const bfsens_mesh *mesh, const char *word, bool *selected) {
  char *rest = NULL;
  const long long number = strtoll(word, &rest, 10);
  bool found = false;
  for (int pass = 0; pass < 3 && !found; pass++)
    for (bfsens_index b = 0; b < mesh->boundary_count; b++) {
      const bfs_boundary *boundary = &mesh->boundaries[b];
      const bool matches[] = {strcmp(boundary->name, word) == 0,
                              rest != word && !*rest && number == boundary->tag,
                              strcasecmp(boundary->name, word) == 0};
      for (bfsens_index i = 0; i < boundary->count && matches[pass]; i++)
        found = selected[boundary->facets[i]] = true;
    }
  return found;
}

static bfsens_status refuse_name(const bfsens_mesh *mesh, const char *word) {
  char names[BFS_MESSAGE_SIZE / 2] = "";
  size_t used = 0;
  for (bfsens_index b = 0; b < mesh->boundary_count && used < sizeof names; b++)
    used +=
        (size_t)snprintf(names + used, sizeof names - used, "%s%s", b ? ", " : "", mesh->boundaries[b].name);
  return BFS_FAIL(bfs_context_of(mesh), BFSENS_ERROR_ARGUMENT,
                  "The mesh has no boundary \"%.200s\". Use one of: %s.", word, names);
}

bfsens_status bfs_mesh_select(const bfsens_mesh *mesh, bfs_pool *pool, const char *tags, bool **selected) {
  BFS_NOT_NULL(pool->context, tags);
  *selected = BFS_NEW(pool, bool, mesh->facet_count);
  char *word = bfs_pool_string(pool, tags);
  BFS_ALLOCATED(pool);
  if (mark(mesh, word, *selected)) /* a name may itself hold a comma */
    return BFSENS_OK;
  for (bool more = true; more;) {
    word += strspn(word, " \t");
    char *end = word + strcspn(word, ",");
    char *next = end + 1;
    more = *end != '\0';
    while (end > word && (end[-1] == ' ' || end[-1] == '\t'))
      end--;
    *end = '\0';
    /* "untagged" is a catch-all, so it is no mistake where every edge has a tag. */
    if (!mark(mesh, word, *selected) && strcmp(word, "untagged") != 0)
      return refuse_name(mesh, word);
    word = next;
  }
  return BFSENS_OK;
}

const char *bfs_facet_name(const bfsens_mesh *mesh, bfsens_index facet) {
  for (bfsens_index b = 0; b < mesh->boundary_count; b++)
    for (bfsens_index i = 0; i < mesh->boundaries[b].count; i++)
      if (mesh->boundaries[b].facets[i] == facet)
        return mesh->boundaries[b].name;
  return "";
}

bfsens_status bfsens_mesh_name_boundary(bfsens_mesh *mesh, bfsens_index tag, const char *name) {
  BFS_NOT_NULL(NULL, mesh);
  bfsens_context *context = bfs_context_of(mesh);
  BFS_REQUIRE(context, name && *name, "The name for tag %lld is empty. Give some text.", (long long)tag);
  for (bfsens_index b = 0; b < mesh->boundary_count && tag > 0; b++)
    if (mesh->boundaries[b].tag == tag) {
      const char *copy = bfs_pool_string(&mesh->base.pool, name);
      BFS_ALLOCATED(&mesh->base.pool);
      mesh->boundaries[b].name = copy;
      return BFSENS_OK;
    }
  return BFS_FAIL(context, BFSENS_ERROR_ARGUMENT,
                  "No boundary edge has the tag %lld. Name a tag that the mesh has.", (long long)tag);
}

static const bfs_boundary *boundary_at(const bfsens_mesh *mesh, bfsens_index boundary) {
  static const bfs_boundary none = {-1, -1, NULL, ""};
  return mesh && boundary >= 0 && boundary < mesh->boundary_count ? &mesh->boundaries[boundary] : &none;
}

bfsens_index bfsens_mesh_boundary_count(const bfsens_mesh *mesh) {
  return mesh ? mesh->boundary_count : -1;
}

bfsens_index bfsens_mesh_boundary_tag(const bfsens_mesh *mesh, bfsens_index boundary) {
  return boundary_at(mesh, boundary)->tag;
}

const char *bfsens_mesh_boundary_name(const bfsens_mesh *mesh, bfsens_index boundary) {
  return boundary_at(mesh, boundary)->name;
}

bfsens_index bfsens_mesh_boundary_edge_count(const bfsens_mesh *mesh, bfsens_index boundary) {
  return boundary_at(mesh, boundary)->count;
}

bfsens_status bfsens_mesh_boundary_edges(const bfsens_mesh *mesh, bfsens_index boundary, bfsens_index *edges,
                                         bfsens_index edges_length) {
  BFS_NOT_NULL(NULL, mesh);
  const bfs_boundary *chosen = boundary_at(mesh, boundary);
  BFS_REQUIRE(bfs_context_of(mesh), chosen->count > 0, "There is no boundary %lld. Give one from 0 to %lld.",
              (long long)boundary, (long long)mesh->boundary_count - 1);
  BFS_ARRAY(bfs_context_of(mesh), edges, 2 * chosen->count);
  for (bfsens_index i = 0; i < chosen->count; i++) {
    edges[2 * i] = mesh->facets[chosen->facets[i]].from;
    edges[2 * i + 1] = mesh->facets[chosen->facets[i]].to;
  }
  return BFSENS_OK;
}
