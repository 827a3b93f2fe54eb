/* What a curved boundary along which the fluid slides adds to the weak form. With t its tangent, n its
 * outward normal and kappa = t . dn/ds its curvature, and against a test state (v, q), that is
 *
 *     -nu <kappa u . t, v . t>  +  <p, v . n> + <q, u . n>.
 *
 * The viscous form nu (grad u, grad v) leaves t . du/dn = 0 on the boundary, which is what symmetry asks. A
 * wall without tangential stress has t . du/dn = kappa u . t instead, so the first term is for slip only.
 *
 * The other two are 0 for exact fields. But a velocity that is tangential at the nodes leaks a little between
 * them, and without these terms the pressure would push it along the wall. They see only the part of u and v
 * that is tangential at the nodes, so the rest of the residual still holds the force on the boundary.
 *
 * The terms are linear and symmetric, leave out w, and are the same at every wavenumber. */
#ifndef BFS_FLOW_SLIP_H
#define BFS_FLOW_SLIP_H

#include "flow/domain.h"

/* The terms of one facet, for components c and d, its velocity nodes i and j, and its pressure node m. */
typedef struct bfs_slip_form {
  bfsens_index nodes[BFS_MAX_ORDER + 1], pressure_nodes[BFS_MAX_ORDER];
  double curvature[2][2][BFS_MAX_ORDER + 1][BFS_MAX_ORDER + 1]; /* [c][d][i][j], without the viscosity */
  double leak[2][BFS_MAX_ORDER + 1][BFS_MAX_ORDER];             /* [c][i][m] */
} bfs_slip_form;

/* False if the facet has none. */
bool bfs_slip_form_of(const bfs_domain *domain, bfsens_index facet, bfs_slip_form *form);

/* Adds the terms of all facets to a system, or their product with a state to a residual. */
void bfs_system_add_slip(bfs_system *system, const bfs_domain *domain, double viscosity);
void bfs_add_slip_terms(const bfs_domain *domain, double viscosity, const double *state, double *residual);

#endif
