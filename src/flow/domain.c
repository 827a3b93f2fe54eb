#include "flow/domain.h"

#include "fem/facet.h"
#include "mesh/curves.h"
#include "mesh/smooth.h"

#include <math.h>
#include <string.h>

/* A loss of this part of the inflow changes every speed downstream by as much, and shows in the third digit.
 */
static const double notable_loss = 1e-3;

/* A symmetry boundary that turns through more than this, about a degree, is not straight with rounded nodes.
 */
static const double notable_bend = 0.02;

static bfs_condition_kind facet_kind(const bfs_condition *condition) {
  if (condition->kind == BFS_PRESSURE)
    return BFS_OUTFLOW;
  return condition->kind == BFS_PLUG || condition->kind == BFS_TABLE ? BFS_VELOCITY : condition->kind;
}

static bfsens_status claim(const bfsens_mesh *mesh, const char *tags, const bfs_condition *condition,
                           const bfs_condition **owners) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bool *selected = NULL;
  BFS_TRY(bfs_mesh_select(mesh, &scratch, tags, &selected));
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    BFS_REQUIRE(scratch.context, !selected[facet] || owners[facet] != condition,
                "\"%.200s\" is on both sides of a periodic pair. Name two boundaries opposite each other.",
                bfs_facet_name(mesh, facet));
    if (selected[facet])
      owners[facet] = condition;
  }
  return BFSENS_OK;
}

static bfsens_status assign_facets(bfs_domain *domain, const bfsens_conditions *conditions,
                                   const bfs_condition **owners) {
  const bfsens_mesh *mesh = domain->space->mesh;
  for (const bfs_condition *condition = conditions->first; condition; condition = condition->next) {
    BFS_TRY(claim(mesh, condition->tags, condition, owners));
    if (condition->kind == BFS_PERIODIC)
      BFS_TRY(claim(mesh, condition->other, condition, owners));
  }

  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    const double *a = mesh->xy + 2 * mesh->facets[facet].from;
    const double *b = mesh->xy + 2 * mesh->facets[facet].to;
    const bfs_condition *owner = owners[facet];
    BFS_REQUIRE(bfs_context_of(domain), owner,
                "The boundary edge from (%g, %g) to (%g, %g) has no condition. Give one for \"%.200s\".",
                a[0], a[1], b[0], b[1], bfs_facet_name(mesh, facet));
    domain->facet_kinds[facet] = facet_kind(owner);
    domain->solid[facet] = owner->kind == BFS_WALL || owner->kind == BFS_SLIP;
    domain->pressures[facet] = owner->kind == BFS_PRESSURE ? owner->value : 0;
    domain->partners[facet] = -1;
  }

  for (const bfs_condition *condition = conditions->first; condition; condition = condition->next)
    if (condition->kind == BFS_PERIODIC)
      BFS_TRY(bfs_domain_pair(domain, condition, owners));
  return BFSENS_OK;
}

static bfsens_status choose_mirrors(bfs_domain *domain, const char *tags) {
  const bfsens_mesh *mesh = domain->space->mesh;
  bfs_pool *pool = &domain->base.pool;
  if (tags)
    BFS_TRY(bfs_mesh_select(mesh, pool, tags, &domain->mirrors));
  else
    domain->mirrors = BFS_NEW(pool, bool, mesh->facet_count);
  BFS_ALLOCATED(pool);

  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    const bool is_symmetry = domain->facet_kinds[facet] == BFS_SYMMETRY;
    BFS_REQUIRE(pool->context, is_symmetry || !domain->mirrors[facet],
                "Disturbances cannot be odd about \"%.200s\", which is no symmetry boundary. Name only those "
                "with the condition \"symmetry\".",
                bfs_facet_name(mesh, facet));
    domain->mirrors[facet] |= is_symmetry && !tags;
  }
  return BFSENS_OK;
}

/* The body force at the nodes, and the load <P n, v> of the given pressures, with n the outward normal. */
static bfsens_status give_loads(bfs_domain *domain, const bfs_source *force) {
  const bfsens_space *space = domain->space;
  bfs_pool *pool = &domain->base.pool;
  const double pressure = bfs_largest(space->mesh->facet_count, domain->pressures);
  domain->force = force ? BFS_NEW(pool, double, space->size) : NULL;
  domain->load = pressure > 0 ? BFS_NEW(pool, double, space->size) : NULL;
  BFS_ALLOCATED(pool);
  if (force)
    BFS_TRY(bfs_source_sample(force, space, domain->force));
  domain->drive = fmax(pressure / domain->length, force ? bfs_largest(space->size, domain->force) : 0);

  for (bfsens_index facet = 0; facet < space->mesh->facet_count && domain->load; facet++) {
    double inward[BFS_MAX_ORDER + 1][2];
    bfs_facet_normal_weights(space, facet, inward);
    for (int i = 0; i <= space->velocity.element.order; i++)
      for (int d = 0; d < 2; d++)
        domain->load[bfs_offset(space, d) + bfs_facet_node(space, facet, i)] -=
            domain->pressures[facet] * inward[i][d];
  }
  return BFSENS_OK;
}

static bfsens_status allocate(bfs_domain *domain, const bfsens_space *space) {
  bfs_pool *pool = &domain->base.pool;
  const bfsens_index facets = space->mesh->facet_count;
  const bfsens_index nodes = space->velocity.count;
  domain->space = bfs_hold(pool, space);
  domain->facet_kinds = BFS_NEW(pool, bfs_condition_kind, facets);
  domain->solid = BFS_NEW(pool, bool, facets);
  domain->pressures = BFS_NEW(pool, double, facets);
  domain->partners = BFS_NEW(pool, bfsens_index, facets);
  domain->links = BFS_NEW(pool, bfsens_index, 2 * facets);
  domain->node_kinds = BFS_NEW(pool, bfs_node_kind, nodes);
  domain->twins = BFS_NEW(pool, bfsens_index, nodes);
  domain->pressure_twins = BFS_NEW(pool, bfsens_index, space->pressure.count);
  domain->tangents = BFS_NEW(pool, double, 2 * nodes);
  domain->given = BFS_NEW(pool, double, space->size);
  return bfs_pool_check(pool);
}

/* Derives the rest from the kinds of the facets. */
static bfsens_status complete(bfs_domain *domain) {
  const bfsens_mesh *mesh = domain->space->mesh;
  double perimeter = 0;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    domain->has_outflow |= domain->facet_kinds[facet] == BFS_OUTFLOW;
    perimeter += mesh->facets[facet].length;
  }
  domain->length = 2 * bfsens_mesh_value(mesh, BFSENS_MESH_AREA) / perimeter;

  bfs_domain_mark_nodes(domain);
  BFS_TRY(bfs_domain_mark_mirrors(domain));
  BFS_TRY(bfs_domain_assemble_slip(domain));
  return bfs_domain_order(domain);
}

bfsens_status bfs_domain_create(const bfsens_space *space, const bfsens_conditions *conditions,
                                bfs_domain **domain) {
  BFS_NEW_OBJECT(bfs_domain, made, bfs_context_of(space));
  BFS_TRY(allocate(made, space));
  BFS_SCRATCH(scratch, bfs_context_of(space));
  const bfs_condition **owners = BFS_NEW(&scratch, const bfs_condition *, space->mesh->facet_count);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(assign_facets(made, conditions, owners));
  BFS_TRY(choose_mirrors(made, conditions->mirrors));
  bfs_domain_join(made);
  BFS_TRY(bfs_domain_give_velocities(made, conditions, owners));
  BFS_TRY(complete(made));
  BFS_TRY(give_loads(made, conditions->force));
  *domain = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_domain_copy_kinds(const bfs_domain *domain, const bfsens_space *space, bfs_domain **copy) {
  BFS_NEW_OBJECT(bfs_domain, made, bfs_context_of(space));
  made->mirrors = BFS_COPY(&made->base.pool, bool, domain->mirrors, space->mesh->facet_count);
  BFS_TRY(allocate(made, space));
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++) {
    made->facet_kinds[facet] = domain->facet_kinds[facet];
    made->solid[facet] = domain->solid[facet];
    made->partners[facet] = domain->partners[facet];
  }

  bfs_domain_join(made);
  BFS_TRY(complete(made));
  *copy = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_share_members(void *object, const void *original, size_t size) {
  bfs_pool *pool = &((bfs_object *)object)->pool;
  memcpy((char *)object + sizeof(bfs_object), (const char *)original + sizeof(bfs_object),
         size - sizeof(bfs_object));
  bfs_hold(pool, original);
  return bfs_pool_check(pool);
}

bfsens_status bfs_domain_with_mirrors(const bfs_domain *domain, const char *mirrors, bfs_domain **copy) {
  BFS_NEW_OBJECT(bfs_domain, made, bfs_context_of(domain));
  BFS_TRY(bfs_share_members(made, domain, sizeof *made));
  BFS_TRY(choose_mirrors(made, mirrors));
  BFS_TRY(bfs_domain_mark_mirrors(made));
  BFS_TRY(bfs_domain_share_order(made, domain));
  *copy = bfs_retain(made);
  return BFSENS_OK;
}

/* Whether the domain is periodic, and any uniform velocity along it could be added to a solution. */
static bool drifts(const bfs_domain *domain) {
  bool is_periodic = false;
  bool is_held = domain->slip != NULL;
  for (bfsens_index node = 0; node < domain->space->velocity.count; node++) {
    is_periodic |= domain->twins[node] != node;
    is_held |= domain->node_kinds[node] >= BFS_SLIP_CORNER;
  }
  return is_periodic && !is_held;
}

bfsens_status bfs_domain_check_balance(const bfs_domain *domain) {
  BFS_REQUIRE(
      bfs_context_of(domain), domain->has_outflow || domain->net_inflow == 0,
      "The domain is closed, but has a net inflow of %g. Make one boundary an outflow, or balance the "
      "given velocities.",
      domain->net_inflow);
  BFS_REQUIRE(bfs_context_of(domain), !drifts(domain),
              "Nothing holds the fluid back in this periodic domain, so its mean velocity is not determined. "
              "Make one boundary a wall, or give its velocity.");
  return BFSENS_OK;
}

bfsens_status bfs_domain_warn(const bfs_domain *domain) {
  const bfsens_mesh *mesh = domain->space->mesh;
  if (domain->lost_flux.size > notable_loss) {
    const bfs_facet_point at = bfs_facet_at(mesh, domain->lost_flux.facet, 0.5);
    bfs_warn(
        bfs_context_of(domain),
        "The velocity given on \"%.200s\" loses %.2g %% of its flux at its corners, as near (%.4g, %.4g), "
        "where a wall or another condition holds the shared node. Use \"plug\" or \"table\", which keep "
        "the flux, or a profile that agrees with its neighbours.",
        bfs_facet_name(mesh, domain->lost_flux.facet), 100 * domain->lost_flux.size, at.map.xy[0],
        at.map.xy[1]);
  }

  if (domain->bent_symmetry.size > notable_bend) {
    const bfs_facet_point at = bfs_facet_at(mesh, domain->bent_symmetry.facet, 0.5);
    bfs_warn(
        bfs_context_of(domain),
        "The symmetry boundary \"%.200s\" is curved, as near (%.4g, %.4g). There it is neither a mirror nor "
        "free of stress. For a wall without friction, use \"slip\".",
        bfs_facet_name(mesh, domain->bent_symmetry.facet), at.map.xy[0], at.map.xy[1]);
  }

  BFS_TRY(bfs_mesh_warn_of_polygon(mesh, domain->solid));
  return bfs_mesh_warn_of_plate(mesh);
}
