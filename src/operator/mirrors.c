#include "operator/mirrors.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The share of the mesh's size by which a vertex may lie behind a mirror. */
static const double straightness = 1e-6;

enum { TAG_LENGTH = 22 }; /* with its comma */

typedef enum mirror_rank { NO_MIRROR, FREE_MIRROR, TOUCHED_MIRROR } mirror_rank;

/* Whether the image of the fluid in this facet would not overlap the fluid, which is on its left. */
static bool can_reflect(const bfsens_mesh *mesh, const bfs_facet *facet) {
  const double *from = mesh->xy + 2 * facet->from;
  const double *to = mesh->xy + 2 * facet->to;
  const double chord = hypot(to[0] - from[0], to[1] - from[1]);
  for (const bfs_facet *other = mesh->facets; other < mesh->facets + mesh->facet_count; other++) {
    const double *xy = mesh->xy + 2 * other->from;
    const double depth = (to[1] - from[1]) * (xy[0] - from[0]) - (to[0] - from[0]) * (xy[1] - from[1]);
    if (depth > straightness * mesh->size * chord)
      return false;
  }
  return true;
}

/* A boundary is judged by the ends of its stretches. */
static mirror_rank rank_of(const bfs_domain *domain, const bfs_boundary *boundary) {
  const bfsens_mesh *mesh = domain->space->mesh;
  const bfs_condition_kind *kinds = domain->facet_kinds;
  bool all_reflect = boundary->count > 0;
  bool is_touched = false;
  for (bfsens_index i = 0; i < boundary->count; i++) {
    const bfs_facet *facet = &mesh->facets[boundary->facets[i]];
    if (kinds[boundary->facets[i]] != BFS_SYMMETRY)
      return NO_MIRROR;
    if (i > 0 && kinds[facet->previous] == BFS_SYMMETRY && kinds[facet->next] == BFS_SYMMETRY)
      continue;
    const bool reflects = can_reflect(mesh, facet);
    all_reflect &= reflects;
    is_touched |= reflects && (kinds[facet->previous] == BFS_WALL || kinds[facet->next] == BFS_WALL);
  }
  if (is_touched)
    return TOUCHED_MIRROR;
  return all_reflect ? FREE_MIRROR : NO_MIRROR;
}

bfsens_status bfs_flow_with_true_mirrors(const bfsens_flow *flow, bfsens_flow **mirrored) {
  const bfsens_mesh *mesh = flow->space->mesh;
  *mirrored = flow->conditions->mirrors ? bfs_retain(flow) : NULL;
  if (*mirrored || !flow->domain->has_symmetry)
    return BFSENS_OK;

  BFS_SCRATCH(scratch, bfs_context_of(flow));
  char *tags = BFS_NEW(&scratch, char, TAG_LENGTH * mesh->boundary_count + 1);
  BFS_ALLOCATED(&scratch);
  mirror_rank best = FREE_MIRROR;
  int length = 0;
  for (const bfs_boundary *b = mesh->boundaries; b < mesh->boundaries + mesh->boundary_count; b++) {
    const mirror_rank rank = rank_of(flow->domain, b);
    if (rank > best) {
      best = rank;
      length = 0;
    }
    if (rank == best)
      length += snprintf(tags + length, TAG_LENGTH + 1, "%s%lld", length > 0 ? "," : "", (long long)b->tag);
  }
  if (length == 0)
    return BFSENS_OK;

  BFS_AUTO bfsens_flow *other = NULL;
  BFS_TRY(bfsens_flow_with_mirrors(flow, tags, &other));
  const size_t bytes = (size_t)mesh->facet_count * sizeof *flow->domain->mirrors;
  *mirrored = bfs_retain(memcmp(flow->domain->mirrors, other->domain->mirrors, bytes) == 0 ? flow : other);
  return BFSENS_OK;
}
