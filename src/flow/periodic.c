/* Periodic pairs: which facets are partners, which nodes are the same point, and how walls go on across them.
 */
#include "fem/facet.h"
#include "flow/domain.h"

#include <math.h>

/* Partners may miss each other by this part of their length: more than coordinates in single precision do,
 * and far less than sides that were meshed apart. */
static const double match_tolerance = 1e-3;

/* The facets on one side of a pair. */
typedef struct side {
  const char *tags;
  bfsens_index count, *facets;
  double (*points)[3][2]; /* the start, the middle and the end of each */
  double lowest[2];       /* the corner of their bounding box */
} side;

static bfsens_status collect(bfs_pool *pool, const bfsens_mesh *mesh, const bfs_condition *condition,
                             const bfs_condition **owners, side *s) {
  bool *selected = NULL;
  BFS_TRY(bfs_mesh_select(mesh, pool, s->tags, &selected));
  s->facets = BFS_NEW(pool, bfsens_index, mesh->facet_count);
  s->points = bfs_pool_allocate(pool, mesh->facet_count, sizeof *s->points);
  BFS_ALLOCATED(pool);

  s->lowest[0] = s->lowest[1] = INFINITY;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    if (!selected[facet] || owners[facet] != condition)
      continue;
    for (int k = 0; k < 3; k++) {
      const bfs_facet_point point = bfs_facet_at(mesh, facet, 0.5 * k);
      bfs_copy(2, point.map.xy, s->points[s->count][k]);
      for (int d = 0; d < 2; d++)
        s->lowest[d] = fmin(s->lowest[d], point.map.xy[d]);
    }
    s->facets[s->count++] = facet;
  }
  return BFSENS_OK;
}

/* The facet of `to` that is the image of facet i of `from`, run backward; or -1. */
static bfsens_index find_image(const bfsens_mesh *mesh, const side *from, bfsens_index i, const side *to) {
  const double tolerance = match_tolerance * mesh->facets[from->facets[i]].length;
  for (bfsens_index j = 0; j < to->count; j++) {
    bool matches = true;
    for (int k = 0; k < 3 && matches; k++)
      for (int d = 0; d < 2; d++)
        matches &= fabs((from->points[i][k][d] - from->lowest[d]) -
                        (to->points[j][2 - k][d] - to->lowest[d])) <= tolerance;
    if (matches)
      return to->facets[j];
  }
  return -1;
}

static bfsens_status match(bfs_domain *domain, const side *from, const side *to) {
  bfsens_context *context = bfs_context_of(domain);
  BFS_REQUIRE(
      context, from->count == 0 || to->count > 0,
      "\"%.200s\" is periodic, but its other side \"%.200s\" has no edges, or a later condition holds "
      "there. Give a periodic pair no other condition.",
      from->tags, to->tags);

  for (bfsens_index i = 0; i < from->count; i++) {
    const bfsens_index image = find_image(domain->space->mesh, from, i, to);
    BFS_REQUIRE(
        context, image >= 0,
        "The periodic sides do not match: the edge of \"%.200s\" from (%g, %g) to (%g, %g), moved by "
        "(%g, %g), is no opposite edge of \"%.200s\". They have %lld and %lld edges. Give both the same "
        "nodes, in Gmsh with \"Periodic Curve\", and give each direction a pair of its own.",
        from->tags, from->points[i][0][0], from->points[i][0][1], from->points[i][2][0],
        from->points[i][2][1], to->lowest[0] - from->lowest[0], to->lowest[1] - from->lowest[1], to->tags,
        (long long)from->count, (long long)to->count);
    domain->partners[from->facets[i]] = image;
  }
  return BFSENS_OK;
}

bfsens_status bfs_domain_pair(bfs_domain *domain, const bfs_condition *condition,
                              const bfs_condition **owners) {
  BFS_SCRATCH(scratch, bfs_context_of(domain));
  side sides[2] = {{.tags = condition->tags}, {.tags = condition->other}};
  for (int k = 0; k < 2; k++)
    BFS_TRY(collect(&scratch, domain->space->mesh, condition, owners, &sides[k]));

  BFS_TRY(match(domain, &sides[0], &sides[1]));
  return match(domain, &sides[1], &sides[0]);
}

static bfsens_index least_twin(const bfsens_index *twins, bfsens_index node) {
  while (twins[node] != node)
    node = twins[node];
  return node;
}

/* A node has one twin on a side, and three at the corner of a domain that is periodic both ways. */
static void find_twins(const bfs_domain *domain, const bfs_field *field, bfsens_index *twins) {
  const bfsens_mesh *mesh = domain->space->mesh;
  const int order = field->element.order;
  for (bfsens_index node = 0; node < field->count; node++)
    twins[node] = node;

  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    for (int i = 0; i <= order && domain->partners[facet] >= 0; i++) {
      const bfsens_index a = least_twin(twins, bfs_field_facet_node(mesh, field, facet, i));
      const bfsens_index b =
          least_twin(twins, bfs_field_facet_node(mesh, field, domain->partners[facet], order - i));
      twins[a > b ? a : b] = a > b ? b : a;
    }

  for (bfsens_index node = 0; node < field->count; node++)
    twins[node] = least_twin(twins, node);
}

void bfs_domain_join(bfs_domain *domain) {
  const bfsens_space *space = domain->space;
  find_twins(domain, &space->velocity, domain->twins);
  find_twins(domain, &space->pressure, domain->pressure_twins);

  /* A boundary that runs into one side of a pair comes out of the other. */
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++)
    for (int end = 0; end < 2; end++) {
      bfsens_index other = bfs_facet_beside(space->mesh, NULL, facet, end);
      while (domain->partners[facet] < 0 && domain->partners[other] >= 0)
        other = bfs_facet_beside(space->mesh, NULL, domain->partners[other], end);
      domain->links[2 * facet + end] = other;
    }
}
