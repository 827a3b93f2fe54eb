/* Tagged boundaries: naming them, and selecting them by a list of tags. */
#include "mesh/mesh.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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
  BFS_REQUIRE(context, tag != 0 && bfs_tag_name(mesh, tag),
              "No boundary edge has the tag %lld. Name a tag that the mesh has.", (long long)tag);
  const char *copy = bfs_pool_string(&mesh->base.pool, name);
  BFS_ALLOCATED(&mesh->base.pool);

  for (bfsens_index b = 0; b < mesh->boundary_count; b++)
    if (mesh->boundaries[b].tag == tag)
      mesh->boundaries[b].name = copy;
  for (bfsens_index c = 0; c < mesh->curve_count; c++)
    if (mesh->curves[c].tag == tag)
      mesh->curves[c].name = copy;
  return BFSENS_OK;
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
