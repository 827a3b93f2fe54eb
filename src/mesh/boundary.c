/* Tagged boundaries: naming them, and selecting them by a list of tags. */
#include "mesh/mesh.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool bfs_tag_set_has(const bfs_tag_set *set, bfsens_index tag) {
  for (bfsens_index i = 0; i < set->count; i++)
    if (set->tags[i] == tag)
      return true;
  return false;
}

/* Adds the tags that a word names. A name goes before a number, and that before a name in other case. */
static bool mark(const bfsens_mesh *mesh, const char *word, bfs_tag_set *set) {
  char *rest = NULL;
  const long long number = strtoll(word, &rest, 10);
  bool found = false;
  for (int pass = 0; pass < 3 && !found; pass++)
    for (bfsens_index b = 0; b < mesh->boundary_count + mesh->curve_count; b++) {
      const bfsens_index c = b - mesh->boundary_count;
      const bfsens_index tag = c < 0 ? mesh->boundaries[b].tag : mesh->curves[c].tag;
      const char *name = c < 0 ? mesh->boundaries[b].name : mesh->curves[c].name;
      const bool matches[] = {strcmp(name, word) == 0, rest != word && !*rest && number == tag,
                              strcasecmp(name, word) == 0};
      found |= matches[pass];
      if (matches[pass] && !bfs_tag_set_has(set, tag))
        set->tags[set->count++] = tag;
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

bfsens_status bfs_mesh_find_tags(const bfsens_mesh *mesh, bfs_pool *pool, const char *list,
                                 bfs_tag_set *set) {
  BFS_REQUIRE(pool->context, list,
              "The list of tags is NULL. Pass names or numbers, with commas between them.");
  *set = (bfs_tag_set){.tags = BFS_NEW(pool, bfsens_index, mesh->boundary_count + mesh->curve_count)};
  char *word = bfs_pool_string(pool, list);
  BFS_ALLOCATED(pool);
  if (mark(mesh, word, set)) /* a name may itself hold a comma */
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
    if (!mark(mesh, word, set) && strcmp(word, "untagged") != 0)
      return refuse_name(mesh, word);
    word = next;
  }
  return BFSENS_OK;
}

/* Another tag may have the same name, and serves as well. */
static bool names_a_boundary(const bfsens_mesh *mesh, const char *name) {
  for (bfsens_index b = 0; b < mesh->boundary_count; b++)
    if (strcmp(mesh->boundaries[b].name, name) == 0)
      return true;
  return false;
}

static bfsens_status check_curve(const bfsens_mesh *mesh, const bfs_curve *curve) {
  static const char *const explanations[] = {
      [BFS_CURVE_INSIDE] =
          "has fluid on both sides. For a thin plate, give it a wall condition in a study, or call "
          "bfsens_mesh_cut(); for a solid that is meshed too, list the regions that are fluid",
      [BFS_CURVE_LOOSE] =
          "crosses the cells, not their edges. In Gmsh, cut a body out of the surface, or embed a "
          "thin plate with Curve{...} In Surface{...}",
      [BFS_CURVE_OUTSIDE] =
          "lies outside the fluid. Check the number of the curve, and which regions are fluid"};
  BFS_REQUIRE(bfs_context_of(mesh), names_a_boundary(mesh, curve->name),
              "The mesh has no boundary \"%.200s\": that curve, at (%g, %g), %s.", curve->name,
              curve->place[0], curve->place[1], explanations[curve->kind]);
  if (curve->kind != BFS_CURVE_OUTSIDE)
    bfs_warn(bfs_context_of(mesh), "A part of \"%.200s\" is no boundary, and is ignored: at (%g, %g) it %s.",
             curve->name, curve->place[0], curve->place[1], explanations[curve->kind]);
  return BFSENS_OK;
}

bfsens_status bfs_mesh_select(const bfsens_mesh *mesh, bfs_pool *pool, const char *tags, bool **selected) {
  BFS_NOT_NULL(pool->context, tags);
  *selected = BFS_NEW(pool, bool, mesh->facet_count);
  BFS_ALLOCATED(pool);
  bfs_tag_set named;
  BFS_TRY(bfs_mesh_find_tags(mesh, pool, tags, &named));

  for (const bfs_boundary *b = mesh->boundaries; b < mesh->boundaries + mesh->boundary_count; b++)
    if (bfs_tag_set_has(&named, b->tag))
      for (bfsens_index i = 0; i < b->count; i++)
        (*selected)[b->facets[i]] = true;
  for (bfsens_index c = 0; c < mesh->curve_count; c++)
    if (bfs_tag_set_has(&named, mesh->curves[c].tag))
      BFS_TRY(check_curve(mesh, &mesh->curves[c]));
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
