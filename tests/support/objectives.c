#include "support/objectives.h"

#include "fem/space.h"

int energy_value(void *data, const double *state, bfsens_index length, double *value) {
  (void)length;
  *value = pow(bfs_space_energy(((const energy *)data)->space, state), 2);
  return 0;
}

int energy_gradient(void *data, const double *input, double *output, bfsens_index length) {
  (void)length;
  const energy *e = data;
  bfs_space_add_mass(e->space, 4 * e->errors[0] * bfs_space_energy(e->space, input), input, output);
  return 0;
}

int energy_hessian(void *data, const double *input, double *output, bfsens_index length) {
  const energy *e = data;
  bfs_space_add_mass(e->space, 1, e->base, output);
  bfs_scale(length, 8 * bfs_dot(length, output, input), output);
  bfs_space_add_mass(e->space, 4 * bfs_space_energy(e->space, e->base), input, output);
  bfs_scale(length, e->errors[1], output);
  return 0;
}

energy *energy_of(sandbox *box, const bfsens_flow *flow) {
  const energy made = {space_of(box, flow), state_of(box, flow), {1, 1}};
  return BFS_COPY(&box->pool, energy, &made, 1);
}

bfsens_objective *energy_objective(sandbox *box, const bfsens_flow *flow) {
  MAKE(objective, objective, bfsens_objective_create_custom, flow, energy_value, energy_gradient,
       energy_hessian, energy_of(box, flow));
  return objective;
}

bfsens_objective *mode_objective(sandbox *box, const bfsens_flow *flow, bfsens_parity parity, double omega,
                                 bfsens_eigenvalue_part part) {
  MAKE(operator, op, bfsens_operator_create, flow, 0, parity);
  MAKE(modes, modes, bfsens_modes_compute_near, op, 1, 0, omega);
  MAKE(objective, objective, bfsens_objective_create_eigenvalue, modes, 0, part);
  return objective;
}

bfsens_objective *reattachment_of(sandbox *box, const bfsens_flow *flow) {
  MAKE(objective, objective, bfsens_objective_create_reattachment, flow, NULL);
  return objective;
}

bfsens_objective *drag_on(sandbox *box, const bfsens_flow *flow, const char *walls) {
  MAKE(objective, objective, bfsens_objective_create_force, flow, walls, 1, 0);
  return objective;
}
