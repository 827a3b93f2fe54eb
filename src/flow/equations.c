#include "flow/equations.h"

#include "fem/assemble.h"
#include "flow/slip.h"

/* Against a test state (v, q), with n the outward normal, P the given pressure and f the body force:
 *
 *     R = nu (grad u, grad v) + (u . grad u, v) - (p, div v) - (q, div u) - (f, v) + <P n, v> + slip terms.
 */
void bfs_residual(const bfs_domain *domain, double viscosity, const double *state, double *residual) {
  const bfsens_space *space = domain->space;
  const bfsens_index p = bfs_offset(space, BFS_P);
  bfs_clear(space->size, residual);
  for (int d = 0; d < 2; d++) {
    const bfsens_index u = bfs_offset(space, d);
    bfs_sparse_apply(&space->stiffness, true, viscosity, state + u, residual + u);
    bfs_sparse_apply(&space->divergence[d], true, -1, state + p, residual + u);
    bfs_sparse_apply(&space->gradient[d], true, -1, state + u, residual + p);
  }

  bfs_add_convection(space, 1, (bfs_convection){.carrier = state, .carried = state, .planar = true},
                     residual);
  if (domain->force)
    bfs_space_add_mass(space, -1, domain->force, residual);

  if (domain->load)
    bfs_axpy(space->size, 1, domain->load, residual);
  bfs_add_slip_terms(domain, viscosity, state, residual);
}

bfsens_status bfs_jacobian_create(const bfs_domain *domain, double viscosity, const double *state,
                                  bfs_jacobian **jacobian) {
  const bfsens_space *space = domain->space;
  BFS_NEW_OBJECT(bfs_jacobian, made, bfs_context_of(domain));
  bfs_pool *pool = &made->base.pool;
  made->domain = bfs_hold(pool, domain);
  made->viscosity = viscosity;

  /* transport = nu (grad u, grad v) + (U . grad u, v),     gradient[i][j] = (u dU_i/dx_j, v). */
  made->transport = bfs_sparse_like(pool, &space->mass);
  bfs_integrand integrands[6];
  int count = 0;
  for (int i = 0; i < 2; i++) {
    const double *component = state + bfs_offset(space, i);
    integrands[count++] =
        (bfs_integrand){.matrix = &made->transport, .coefficient = component, .trial = i ? BFS_DY : BFS_DX};
    for (int j = 0; j < 2; j++) {
      made->gradient[i][j] = bfs_sparse_like(pool, &space->mass);
      integrands[count++] = (bfs_integrand){
          .matrix = &made->gradient[i][j], .coefficient = component, .of_coefficient = j ? BFS_DY : BFS_DX};
    }
  }
  BFS_ALLOCATED(pool);

  bfs_axpy(space->mass.starts[space->mass.columns], viscosity, space->stiffness.values,
           made->transport.values);
  BFS_TRY(bfs_assemble(space, &space->velocity, count, integrands));
  *jacobian = bfs_retain(made);
  return BFSENS_OK;
}

/* For (u, v, p) cos(beta z) and w sin(beta z), with T = transport + (nu beta^2 + shift) M:
 *
 *     momentum in x and y:   T u_i + u_j dU_i/dx_j + dp/dx_i
 *     momentum in z:         T w - beta p
 *     continuity:            -(du/dx + dv/dy + beta w). */
bfs_system bfs_harmonic_system(const bfs_jacobian *jacobian, bfs_harmonic harmonic) {
  const bfsens_space *space = jacobian->domain->space;
  const bfs_components components = bfs_harmonic_components(harmonic);
  const bfsens_index p = bfs_offset(space, BFS_P);
  const double beta = harmonic.beta;

  bfs_system system = {.size = space->size};
  for (int i = components == BFS_SPANWISE_ONLY ? BFS_W : BFS_U;
       i <= (components == BFS_PLANAR ? BFS_V : BFS_W); i++) {
    const bfsens_index u = bfs_offset(space, i);
    bfs_system_add(&system, u, u, 1, &jacobian->transport);
    bfs_system_add(&system, u, u, jacobian->viscosity * beta * beta + harmonic.shift, &space->mass);
    for (int j = 0; j < 2 && i != BFS_W; j++)
      bfs_system_add(&system, u, bfs_offset(space, j), 1, &jacobian->gradient[i][j]);
    if (components != BFS_SPANWISE_ONLY) {
      bfs_system_add(&system, u, p, i == BFS_W ? -beta : -1, &space->gradient[i]);
      bfs_system_add(&system, p, u, i == BFS_W ? -beta : -1, &space->divergence[i]);
    }
  }

  if (components != BFS_SPANWISE_ONLY)
    bfs_system_add_slip(&system, jacobian->domain, jacobian->viscosity);
  return system;
}

bfsens_status bfs_harmonic_layout(const bfs_domain *domain, bfs_harmonic harmonic,
                                  const bfs_layout **layout) {
  const bfs_unknowns *unknowns = NULL;
  BFS_TRY(bfs_domain_unknowns(domain, bfs_harmonic_components(harmonic), harmonic.parity, false, &unknowns));
  *layout = &unknowns->layout;
  return BFSENS_OK;
}
