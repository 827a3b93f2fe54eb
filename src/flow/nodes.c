/* The ways in which each node of the boundary can move. What holds for a node holds for its twins, so all is
 * gathered at the least of them, and then copied. */
#include "flow/domain.h"

#include <math.h>

/* A wall that meets a mirror within this of a right angle goes on smoothly in its image: it is half the turn
 * that makes a corner. */
static const double square_enough = 20 * BFS_PI / 180;

static bfsens_index node_of(const bfs_domain *domain, bfsens_index facet, int i) {
  return domain->twins[bfs_facet_node(domain->space, facet, i)];
}

static void mark_node(bfs_domain *domain, bfsens_index node, bfs_node_kind kind) {
  if (kind > domain->node_kinds[node])
    domain->node_kinds[node] = kind;
}

/* A slip node moves along the boundary's own tangent. At a vertex that is the mean of two, weighed by the
 * facets' lengths, so that what leaves through one comes in through the other. */
static void mark_sliding(bfs_domain *domain, bfsens_index facet) {
  const bfsens_mesh *mesh = domain->space->mesh;
  const int order = domain->space->velocity.element.order;
  for (int i = 0; i <= order; i++) {
    const bfs_facet_point point = bfs_facet_at(mesh, facet, (double)i / order);
    bfs_axpy(2, point.speed, point.tangent, domain->tangents + 2 * node_of(domain, facet, i));
    mark_node(domain, node_of(domain, facet, i), BFS_SLIP_NODE);
  }

  if (bfs_domain_slides(domain, bfs_facet_beside(mesh, domain->links, facet, 1)) &&
      bfs_joint_is_corner(mesh, domain->links, facet, 1))
    mark_node(domain, node_of(domain, facet, order), BFS_SLIP_CORNER);
}

void bfs_domain_mark_nodes(bfs_domain *domain) {
  const bfsens_space *space = domain->space;
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++) {
    if (bfs_domain_slides(domain, facet))
      mark_sliding(domain, facet);
    for (int i = 0; i <= space->velocity.element.order && domain->facet_kinds[facet] >= BFS_PARABOLIC; i++)
      mark_node(domain, node_of(domain, facet, i), BFS_GIVEN_NODE);
  }

  for (bfsens_index node = 0; node < space->velocity.count; node++) {
    double *tangent = domain->tangents + 2 * node;
    domain->node_kinds[node] = domain->node_kinds[domain->twins[node]];
    if (domain->twins[node] != node)
      bfs_copy(2, domain->tangents + 2 * domain->twins[node], tangent);
    else
      bfs_scale(2, domain->node_kinds[node] == BFS_SLIP_NODE ? 1 / bfs_norm(2, tangent) : 0, tangent);
  }
}

bool bfs_domain_is_square(const bfs_domain *domain, bfsens_index facet, int end) {
  return fabs(bfs_joint_turn(domain->space->mesh, domain->links, facet, end) - BFS_PI / 2) < square_enough;
}

/* An odd disturbance crosses a mirror at right angles. Where the mirror ends on a boundary that stays even,
 * it must run along that boundary too, which it can only if the two are square to each other. */
static void mark_mirror(bfs_domain *domain, bfsens_index facet) {
  const bfsens_mesh *mesh = domain->space->mesh;
  const int order = domain->space->velocity.element.order;
  for (int i = 0; i <= order; i++) {
    const bfsens_index node = node_of(domain, facet, i);
    domain->on_mirror[node] = true;
    domain->odd_ways[2 * node] = -domain->tangents[2 * node + 1];
    domain->odd_ways[2 * node + 1] = domain->tangents[2 * node];
  }

  for (int end = 0; end < 2; end++) {
    const bfsens_index other = bfs_facet_beside(mesh, domain->links, facet, end);
    if (!bfs_domain_slides(domain, other) || domain->mirrors[other])
      continue;
    const bool is_square = bfs_domain_is_square(domain, facet, end);
    const bfs_facet_point point = bfs_facet_at(mesh, facet, end);
    for (int d = 0; d < 2; d++)
      domain->odd_ways[2 * node_of(domain, facet, end * order) + d] = is_square ? point.normal[d] : 0;
  }
}

bfsens_status bfs_domain_mark_mirrors(bfs_domain *domain) {
  bfs_pool *pool = &domain->base.pool;
  domain->on_mirror = BFS_NEW(pool, bool, domain->space->velocity.count);
  domain->odd_ways = BFS_NEW(pool, double, 2 * domain->space->velocity.count);
  BFS_ALLOCATED(pool);

  domain->has_symmetry = false;
  for (bfsens_index facet = 0; facet < domain->space->mesh->facet_count; facet++)
    if (domain->mirrors[facet]) {
      mark_mirror(domain, facet);
      domain->has_symmetry = true;
    }

  for (bfsens_index node = 0; node < domain->space->velocity.count; node++)
    if (domain->twins[node] != node) {
      domain->on_mirror[node] = domain->on_mirror[domain->twins[node]];
      bfs_copy(2, domain->odd_ways + 2 * domain->twins[node], domain->odd_ways + 2 * node);
    }
  return BFSENS_OK;
}
