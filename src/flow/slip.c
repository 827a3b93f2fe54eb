#include "flow/slip.h"

#include "core/gauss.h"
#include "fem/facet.h"

#include <math.h>

/* Boundaries that turn through less than this angle in all are straight but for round-off. */
static const double straight = 1e-8;

/* The forms of all facets, on the patterns of the space's matrices of the same names. */
typedef struct bfs_slip_terms {
  bfs_sparse curvature[2][2]; /* as the mass matrix */
  bfs_sparse gradient[2], divergence[2];
} bfs_slip_terms;

/* The turn at one end of a facet, if a boundary of the same kind goes on smoothly there; otherwise 0. */
static double kink_at(const bfs_domain *domain, bfsens_index facet, int end) {
  const bfsens_mesh *mesh = domain->space->mesh;
  const bfsens_index other = bfs_facet_beside(mesh, domain->links, facet, end);
  if (domain->facet_kinds[other] != domain->facet_kinds[facet] ||
      bfs_joint_is_corner(mesh, domain->links, facet, end))
    return 0;
  return bfs_joint_turn(mesh, domain->links, facet, end);
}

/* kappa ds/dt at the parameter t. Our kappa is negative round a cylinder, where the mesh's is positive. */
static double turning_rate(const bfsens_mesh *mesh, bfsens_index facet, double t) {
  return -bfs_facet_curvature(mesh, facet, t) * bfs_facet_at(mesh, facet, t).speed;
}

/* Adds -angle (u . t) (v . t) at a point where the basis functions have these values. */
static void add_turn(bfs_slip_form *form, int order, double angle, const double tangent[2],
                     const double *values) {
  for (int c = 0; c < 2; c++)
    for (int d = 0; d < 2; d++)
      for (int i = 0; i <= order; i++)
        for (int j = 0; j <= order; j++)
          form->curvature[c][d][i][j] -= angle * tangent[c] * tangent[d] * values[i] * values[j];
}

/* A kink is curvature at one point, of which each of its two facets takes half. A wall that ends on a mirror
 * has one with its own image. */
static void add_kink(bfs_slip_form *form, const bfs_domain *domain, bfsens_index facet, int end) {
  const bfsens_mesh *mesh = domain->space->mesh;
  const int order = domain->space->velocity.element.order;
  const bfsens_index other = bfs_facet_beside(mesh, domain->links, facet, end);
  double values[BFS_MAX_ORDER + 1] = {0};
  values[end ? order : 0] = 1;

  if (domain->facet_kinds[other] == BFS_SYMMETRY && bfs_domain_is_square(domain, facet, end)) {
    const bfs_facet_point mirror = bfs_facet_at(mesh, other, !end);
    add_turn(form, order, bfs_joint_turn(mesh, domain->links, facet, end) - BFS_PI / 2, mirror.normal,
             values);
  } else {
    add_turn(form, order, kink_at(domain, facet, end) / 2,
             domain->tangents + 2 * form->nodes[end ? order : 0], values);
  }
}

/* Adds p v . n at one point of a rule, for v along the tangent of each node. A corner has no tangent. It is
 * at rest, unless an odd disturbance moves it along a slip wall, so there all of v counts. */
static void add_leak(bfs_slip_form *form, const bfs_domain *domain, bfsens_index facet, double t,
                     double weight) {
  const int order = domain->space->velocity.element.order;
  const bfs_facet_point point = bfs_facet_at(domain->space->mesh, facet, t);
  double velocity[BFS_MAX_ORDER + 1];
  double pressure[BFS_MAX_ORDER + 1];
  double slopes[BFS_MAX_ORDER + 1];
  bfs_interval_basis(order, t, velocity, slopes);
  bfs_interval_basis(order - 1, t, pressure, slopes);

  for (int i = 0; i <= order; i++) {
    const double *tangent = domain->tangents + 2 * form->nodes[i];
    const bool all =
        domain->node_kinds[form->nodes[i]] == BFS_SLIP_CORNER && domain->facet_kinds[facet] == BFS_SLIP;
    for (int c = 0; c < 2; c++) {
      const double inward = all ? point.normal[c] : tangent[c] * bfs_dot(2, tangent, point.normal);
      bfs_axpy(order, -weight * point.speed * velocity[i] * inward, pressure, form->leak[c][i]);
    }
  }
}

bool bfs_slip_form_of(const bfs_domain *domain, bfsens_index facet, bfs_slip_form *form) {
  if (!domain->slip || !bfs_domain_slides(domain, facet))
    return false;
  const bfsens_space *space = domain->space;
  const int order = space->velocity.element.order;
  const bool is_slip = domain->facet_kinds[facet] == BFS_SLIP;
  *form = (bfs_slip_form){0};
  for (int i = 0; i <= order; i++)
    form->nodes[i] = bfs_facet_node(space, facet, i);
  for (int m = 0; m < order; m++)
    form->pressure_nodes[m] = bfs_field_facet_node(space->mesh, &space->pressure, facet, m);

  const bfs_gauss *rule = bfs_gauss_rule(order + 2);
  double values[BFS_MAX_ORDER + 1];
  double slopes[BFS_MAX_ORDER + 1];
  for (int q = 0; q < rule->count; q++) {
    const bfs_facet_point point = bfs_facet_at(space->mesh, facet, rule->point[q]);
    bfs_interval_basis(order, rule->point[q], values, slopes);
    add_leak(form, domain, facet, rule->point[q], rule->weight[q]);
    if (is_slip)
      add_turn(form, order, rule->weight[q] * turning_rate(space->mesh, facet, rule->point[q]), point.tangent,
               values);
  }

  for (int end = 0; end < 2 && is_slip; end++)
    add_kink(form, domain, facet, end);
  return true;
}

static void add_entry(bfs_sparse *matrix, bfsens_index row, bfsens_index column, double value) {
  matrix->values[bfs_sparse_find(matrix, row, column)] += value;
}

static void add_form(bfs_slip_terms *terms, int order, const bfs_slip_form *form) {
  for (int c = 0; c < 2; c++)
    for (int i = 0; i <= order; i++) {
      for (int d = 0; d < 2; d++)
        for (int j = 0; j <= order; j++)
          add_entry(&terms->curvature[c][d], form->nodes[i], form->nodes[j], form->curvature[c][d][i][j]);
      for (int m = 0; m < order; m++) {
        add_entry(&terms->gradient[c], form->nodes[i], form->pressure_nodes[m], form->leak[c][i][m]);
        add_entry(&terms->divergence[c], form->pressure_nodes[m], form->nodes[i], form->leak[c][i][m]);
      }
    }
}

/* The angle through which the boundaries of one kind turn, both ways, with their most curved facet. */
static bfs_doubt measure_bend(const bfs_domain *domain, bfs_condition_kind kind) {
  const bfsens_mesh *mesh = domain->space->mesh;
  bfs_doubt bend = {0};
  double most = 0;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    if (domain->facet_kinds[facet] != kind)
      continue;
    const double angle = (fabs(turning_rate(mesh, facet, 0.25)) + fabs(turning_rate(mesh, facet, 0.75))) / 2 +
                         fabs(kink_at(domain, facet, 1));
    bend.size += angle;
    bend.facet = angle > most ? facet : bend.facet;
    most = fmax(most, angle);
  }
  return bend;
}

bfsens_status bfs_domain_assemble_slip(bfs_domain *domain) {
  const bfsens_space *space = domain->space;
  domain->bent_symmetry = measure_bend(domain, BFS_SYMMETRY);
  if (domain->bent_symmetry.size + measure_bend(domain, BFS_SLIP).size < straight)
    return BFSENS_OK;

  bfs_pool *pool = &domain->base.pool;
  bfs_slip_terms *terms = BFS_NEW(pool, bfs_slip_terms, 1);
  BFS_ALLOCATED(pool);
  for (int c = 0; c < 2; c++) {
    terms->curvature[c][0] = bfs_sparse_like(pool, &space->mass);
    terms->curvature[c][1] = bfs_sparse_like(pool, &space->mass);
    terms->gradient[c] = bfs_sparse_like(pool, &space->gradient[c]);
    terms->divergence[c] = bfs_sparse_like(pool, &space->divergence[c]);
  }
  BFS_ALLOCATED(pool);

  domain->slip = terms;
  bfs_slip_form form;
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++)
    if (bfs_slip_form_of(domain, facet, &form))
      add_form(terms, space->velocity.element.order, &form);
  return BFSENS_OK;
}

void bfs_system_add_slip(bfs_system *system, const bfs_domain *domain, double viscosity) {
  const bfsens_index p = bfs_offset(domain->space, BFS_P);
  for (int c = 0; c < 2 && domain->slip; c++) {
    const bfsens_index u = bfs_offset(domain->space, c);
    for (int d = 0; d < 2; d++)
      bfs_system_add(system, u, bfs_offset(domain->space, d), viscosity, &domain->slip->curvature[c][d]);
    bfs_system_add(system, u, p, 1, &domain->slip->gradient[c]);
    bfs_system_add(system, p, u, 1, &domain->slip->divergence[c]);
  }
}

void bfs_add_slip_terms(const bfs_domain *domain, double viscosity, const double *state, double *residual) {
  bfs_system system = {.size = domain->space->size};
  bfs_system_add_slip(&system, domain, viscosity);
  bfs_system_apply(&system, false, 1, state, residual);
}
