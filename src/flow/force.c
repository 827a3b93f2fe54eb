/* Forces and torques, from the residual of the equations. Each is the work of the fluid's stress on a rigid
 * motion v of the boundary. With n the normal into the fluid, that is
 *
 *     F = <nu du/dn - p n, v> + nu <(grad u)^T n, v>.
 *
 * The first part is -R(v), for a test function that equals v on the boundary. The second is 0 on a wall at
 * rest.
 */
#include "core/gauss.h"
#include "flow/flow.h"
#include "flow/slip.h"

#include <math.h>

/* v = translation + rotation e_z x (x - centre). */
typedef struct motion {
  double translation[2], rotation, centre[2];
} motion;

/* How much of each part of F is to be integrated along a facet itself. */
typedef struct shares {
  double natural, transposed;
} shares;

/* Adds those to `direct`. Since div u = 0, (grad u)^T n = t (n . du/ds) - n (t . du/ds), which needs only the
 * velocity on the boundary. */
static void integrate_stress(const bfsens_flow *flow, bfsens_index facet, shares share,
                             bfs_force_functional *functional) {
  const bfsens_space *space = flow->space;
  const bfsens_index cell = space->mesh->facets[facet].cell;
  const bfs_gauss *rule = bfs_gauss_rule(space->velocity.element.order + 1);
  for (int q = 0; q < rule->count; q++) {
    const bfs_facet_point point = bfs_facet_at(space->mesh, facet, rule->point[q]);
    const double *n = point.normal;
    const double *t = point.tangent;
    double basis[3][BFS_MAX_NODES];
    double pressure[3][BFS_MAX_NODES];
    bfs_field_basis(&space->velocity, &point.map, point.reference, basis);
    bfs_field_basis(&space->pressure, &point.map, point.reference, pressure);

    double v[2]; /* times the length that the point stands for */
    for (int c = BFS_U; c <= BFS_V; c++)
      v[c] = rule->weight[q] * point.speed *
             bfs_field_combine(&space->velocity, cell, basis[BFS_VALUE],
                               functional->test + bfs_offset(space, c));

    /* Where the fluid slides, t . du/dn is known: 0 for symmetry, and the curvature times u . t for slip. The
     * error of the elements' own shear would put a spike into the adjoint. */
    const double along = bfs_domain_slides(flow->domain, facet) && share.natural != 0 ? bfs_dot(2, v, t) : 0;
    const double curvature = flow->domain->facet_kinds[facet] == BFS_SLIP
                                 ? bfs_facet_curvature(space->mesh, facet, rule->point[q])
                                 : 0;
    bfs_axpy(2, -along, t, v);
    for (int c = BFS_U; c <= BFS_V; c++)
      bfs_field_spread(&space->velocity, cell, basis[BFS_VALUE],
                       share.natural * flow->viscosity * curvature * along * t[c],
                       functional->direct + bfs_offset(space, c));

    for (int c = BFS_U; c <= BFS_V; c++)
      for (int d = 0; d < 2; d++) {
        const double natural = v[c] * n[d];
        const double transposed = (bfs_dot(2, v, t) * n[c] - bfs_dot(2, v, n) * t[c]) * t[d];
        bfs_field_spread(&space->velocity, cell, basis[BFS_DX + d],
                         flow->viscosity * (share.natural * natural + share.transposed * transposed),
                         functional->direct + bfs_offset(space, c));
      }
    bfs_field_spread(&space->pressure, cell, pressure[BFS_VALUE], -share.natural * bfs_dot(2, v, n),
                     functional->direct + bfs_offset(space, BFS_P));
  }
}

/* Gives the test function the motion's values on the selected facets, and with `periodic`, at their twins. */
static void set_test(const bfs_domain *domain, const bool *selected, const motion *m, bool periodic,
                     double *test) {
  const bfsens_space *space = domain->space;
  double *u = test + bfs_offset(space, BFS_U);
  double *v = test + bfs_offset(space, BFS_V);
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++)
    for (int i = 0; i <= space->velocity.element.order && selected[facet]; i++) {
      const bfsens_index node = bfs_facet_node(space, facet, i);
      const bfsens_index at = periodic ? domain->twins[node] : node;
      u[at] = m->translation[0] - m->rotation * (space->velocity.xy[2 * node + 1] - m->centre[1]);
      v[at] = m->translation[1] + m->rotation * (space->velocity.xy[2 * node] - m->centre[0]);
    }

  for (bfsens_index node = 0; node < space->velocity.count && periodic; node++) {
    u[node] = u[domain->twins[node]];
    v[node] = v[domain->twins[node]];
  }
}

static bool reaches(const bfsens_space *space, const double *test, bfsens_index facet) {
  for (int end = 0; end < 2; end++) {
    const bfsens_index node = bfs_facet_node(space, facet, end * space->velocity.element.order);
    if (test[node] != 0 || test[bfs_offset(space, BFS_V) + node] != 0)
      return true;
  }
  return false;
}

static bfsens_status work_functional(const bfsens_flow *flow, bfs_pool *pool, const char *tags,
                                     const motion *m, bfs_force_functional *functional) {
  const bfsens_space *space = flow->space;
  const bfs_domain *domain = flow->domain;
  bool *selected = NULL;
  BFS_TRY(bfs_mesh_select(space->mesh, pool, tags, &selected));
  *functional = (bfs_force_functional){.test = BFS_NEW(pool, double, space->size),
                                       .direct = BFS_NEW(pool, double, space->size)};
  BFS_ALLOCATED(pool);

  /* On a periodic test function, the stresses on the two sides of a pair cancel. A rotation is not periodic.
   */
  bool periodic = m->rotation == 0;
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++)
    periodic &= !selected[facet] || domain->partners[facet] < 0;
  set_test(domain, selected, m, periodic, functional->test);

  /* The slip terms are in R, but are no part of F. They are symmetric. */
  bfs_add_slip_terms(domain, flow->viscosity, functional->test, functional->direct);

  /* The test function reaches onto the neighbours of the selected facets, whose stress is taken back out. R
   * holds none of the stress on an open boundary, which is 0 unless it has a pressure. */
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++) {
    const bfs_condition_kind kind = domain->facet_kinds[facet];
    const bool in_residual = kind != BFS_OUTFLOW && !(kind == BFS_PERIODIC && periodic);
    if (selected[facet] && kind != BFS_WALL)
      integrate_stress(flow, facet, (shares){.natural = domain->pressures[facet] != 0, .transposed = 1},
                       functional);
    else if (!selected[facet] && in_residual && reaches(space, functional->test, facet))
      integrate_stress(flow, facet, (shares){.natural = -1}, functional);
  }
  return BFSENS_OK;
}

bfsens_status bfs_flow_force_functional(const bfsens_flow *flow, bfs_pool *pool, const char *tags,
                                        const double direction[2], bfs_force_functional *functional) {
  return work_functional(flow, pool, tags, &(motion){.translation = {direction[0], direction[1]}},
                         functional);
}

static bfsens_status work_on(const bfsens_flow *flow, const char *tags, const motion *m, double *work) {
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  bfs_force_functional f;
  BFS_TRY(work_functional(flow, &scratch, tags, m, &f));
  *work =
      bfs_dot(flow->space->size, f.direct, flow->state) - bfs_dot(flow->space->size, f.test, flow->reaction);
  return BFSENS_OK;
}

bfsens_status bfsens_flow_force(const bfsens_flow *flow, const char *tags, double *force,
                                bfsens_index force_length) {
  BFS_NOT_NULL(NULL, flow);
  BFS_ARRAY(bfs_context_of(flow), force, 2);
  BFS_TRY(work_on(flow, tags, &(motion){.translation = {1, 0}}, &force[0]));
  return work_on(flow, tags, &(motion){.translation = {0, 1}}, &force[1]);
}

bfsens_status bfsens_flow_torque(const bfsens_flow *flow, const char *tags, double x, double y,
                                 double *torque) {
  BFS_NOT_NULL(NULL, flow);
  BFS_NOT_NULL(bfs_context_of(flow), torque);
  BFS_REQUIRE(bfs_context_of(flow), isfinite(x) && isfinite(y),
              "The centre of the torque is (%g, %g). Give a finite point.", x, y);
  return work_on(flow, tags, &(motion){.rotation = 1, .centre = {x, y}}, torque);
}
