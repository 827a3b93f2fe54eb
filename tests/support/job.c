#include "support/job.h"

#include "linalg/vector.h"

#include <math.h>

enum { LONGEST = 4096 }; /* of any array below */

/* Passes on a handle that has been set up in full. */
#define KEEP(place, handle) ((place) = bfs_retain(handle))

static bfsens_status make_mesh(job *j, double *figure) {
  BFS_TRY(bfsens_mesh_create_step(j->context, 2, 0.3, 3, 0.4, 1, &j->mesh));
  *figure = bfsens_mesh_value(j->mesh, BFSENS_MESH_SMALLEST_ANGLE);
  return BFSENS_OK;
}

static bfsens_status make_space(job *j, double *figure) {
  BFS_TRY(bfsens_space_create(j->mesh, 2, &j->space));
  *figure = (double)bfsens_space_size(j->space);
  return BFSENS_OK;
}

static bfsens_status make_conditions(job *j, double *figure) {
  BFS_AUTO bfsens_conditions *made = NULL;
  BFS_TRY(bfsens_conditions_create_step(j->context, 25, &made));
  BFS_TRY(bfsens_conditions_set_velocity(made, "inlet", "4.5*(y - 1)*(2 - y)", "0"));
  BFS_TRY(bfsens_conditions_set_force(made, "1.5e-2*y", "0"));
  KEEP(j->conditions, made);
  *figure = 1;
  return BFSENS_OK;
}

static bfsens_status make_flow(job *j, double *figure) {
  BFS_TRY(bfsens_flow_solve(j->space, j->conditions, NULL, &j->flow));
  *figure = bfsens_flow_zero_value(j->flow, 0, BFSENS_ZERO_X);
  return BFSENS_OK;
}

static bfsens_status make_objective(job *j, double *figure) {
  BFS_AUTO bfsens_objective *reattachment = NULL;
  BFS_AUTO bfsens_objective *drag = NULL;
  BFS_TRY(bfsens_objective_create_reattachment(j->flow, "lower", &reattachment));
  BFS_TRY(bfsens_objective_create_force(j->flow, "upper", 1, 0, &drag));
  BFS_TRY(bfsens_objective_create_sum(reattachment, 1, drag, 0.1, &j->objective));
  *figure = bfsens_objective_value(j->objective);
  return BFSENS_OK;
}

static bfsens_status make_control(job *j, double *figure) {
  BFS_AUTO bfsens_control *made = NULL;
  BFS_TRY(bfsens_control_create(j->flow, BFSENS_NORMAL, "upper", &made));
  BFS_TRY(bfsens_control_set_window(made, 0, 2, 0, 3));
  BFS_TRY(bfsens_control_set_taper(made, 0.2));
  *figure = (double)bfsens_control_size(KEEP(j->control, made));
  return BFSENS_OK;
}

static bfsens_status make_operator(job *j, double *figure) {
  *figure = 2;
  return bfsens_operator_create(j->flow, *figure, BFSENS_EVEN, &j->op);
}

static bfsens_status make_tensor(job *j, double *figure) {
  BFS_TRY(bfsens_tensor_create(j->op, j->objective, j->control, &j->tensor));
  *figure = (double)bfsens_tensor_size(j->tensor);
  return BFSENS_OK;
}

static bfsens_status make_optimum(job *j, double *figure) {
  BFS_TRY(bfsens_optimum_compute(j->tensor, BFSENS_MINIMIZE, 1, &j->optimum));
  *figure = bfsens_optimum_value(j->optimum, 0);
  return BFSENS_OK;
}

static bfsens_status make_modes(job *j, double *figure) {
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_TRY(bfsens_operator_create(j->flow, 0, BFSENS_EVEN, &op));
  BFS_TRY(bfsens_modes_compute_near(op, 1, -0.5, 0.1, &j->modes));
  *figure = bfsens_modes_growth(j->modes, 0);
  return BFSENS_OK;
}

static bfsens_status make_steady(job *j, double *figure) {
  const bfsens_index m = bfsens_tensor_size(j->tensor);
  double vector[LONGEST];
  BFS_TRY(bfsens_optimum_control(j->optimum, 0, vector, m));
  *figure = vector[m / 2];
  return bfsens_steady_create(j->tensor, vector, m, &j->steady);
}

static bfsens_status other_flows(job *j, double *figure) {
  BFS_AUTO bfsens_flow *finer = NULL;
  BFS_AUTO bfsens_flow *adopted = NULL;
  double state[LONGEST];
  BFS_TRY(bfsens_flow_state(j->flow, state, bfsens_space_size(j->space)));
  bfs_scale(bfsens_space_node_count(j->space), 1.01, state);
  BFS_TRY(
      bfsens_flow_adopt(j->space, j->conditions, state, 2 * bfsens_space_node_count(j->space), 0, &adopted));
  BFS_TRY(bfsens_flow_refine(adopted, &finer));
  BFS_TRY(bfsens_flow_force(finer, "step", state, 2));
  *figure = state[0];
  return BFSENS_OK;
}

static bfsens_status closed_domain(job *j, double *figure) {
  BFS_AUTO bfsens_conditions *conditions = NULL;
  BFS_AUTO bfsens_flow *flow = NULL;
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_AUTO bfsens_control *force = NULL;
  BFS_AUTO bfsens_gain *gain = NULL;
  BFS_TRY(bfsens_flow_conditions(j->flow, &conditions));
  BFS_TRY(bfsens_conditions_set_symmetry(conditions, "inlet,outlet"));
  BFS_TRY(bfsens_flow_solve(j->space, conditions, NULL, &flow));
  BFS_TRY(bfsens_operator_create(flow, 1, BFSENS_EVEN, &op));
  BFS_TRY(bfsens_control_create(flow, BFSENS_FORCE, NULL, &force));
  BFS_TRY(bfsens_gain_compute(op, force, 0.1, &gain));
  *figure = bfsens_gain_value(gain);
  return BFSENS_OK;
}

static bfsens_status second_order(job *j, double *figure) {
  BFS_AUTO bfsens_response *response = NULL;
  double state[LONGEST];
  BFS_TRY(bfsens_optimum_response(j->optimum, 0, &response));
  BFS_TRY(bfsens_response_plane(response, 0.1, 0.2, state, bfsens_space_size(j->space)));
  BFS_TRY(bfsens_response_value(response, BFSENS_BETA_SLOPE, figure));
  *figure += bfs_norm(bfsens_space_size(j->space), state);
  return BFSENS_OK;
}

static bfsens_status first_order(job *j, double *figure) {
  BFS_AUTO bfsens_tensor *planar = NULL;
  BFS_AUTO bfsens_objective *bubble = NULL;
  const bfsens_index m = bfsens_control_size(j->control);
  double values[LONGEST], orders[2];
  BFS_TRY(bfsens_objective_create_bubble(j->flow, 0.2, NAN, &bubble));
  BFS_TRY(bfsens_objective_taylor_test(j->objective, orders, orders + 1));
  BFS_TRY(bfsens_objective_map(bubble, BFSENS_MAP_BASE_FLOW, values, bfsens_space_size(j->space)));
  BFS_TRY(bfsens_control_sensitivity(j->control, bubble, values, m, figure));
  BFS_TRY(bfsens_tensor_create_2d(bubble, j->control, &planar));
  BFS_TRY(bfsens_tensor_matrix(planar, values, m * m));
  *figure += bfs_norm(m * m, values);
  return BFSENS_OK;
}

static bfsens_status wavy_wall(const job *j, const bfsens_objective *objective, bfsens_steady **steady) {
  BFS_AUTO bfsens_control *control = NULL;
  BFS_AUTO bfsens_tensor *tensor = NULL;
  double shape[LONGEST];
  BFS_TRY(bfsens_control_create(j->flow, BFSENS_DEFORMATION, "upper", &control));
  BFS_TRY(bfsens_control_interpolate(control, BFSENS_ALONG_X, (const double[]){0, 1, 2}, 3,
                                     (const double[]){0, 1, 0}, 3, shape, bfsens_control_size(control)));
  BFS_TRY(bfsens_control_set_basis(control, shape, bfsens_control_size(control)));
  BFS_TRY(bfsens_tensor_create(j->op, objective, control, &tensor));
  BFS_TRY(bfsens_steady_create(tensor, (const double[]){1}, 1, steady));
  return bfsens_steady_set_harmonics(*steady, 1);
}

static bfsens_status growth_under_a_wavy_wall(job *j, double *figure) {
  BFS_AUTO bfsens_objective *growth = NULL;
  BFS_AUTO bfsens_steady *steady = NULL;
  double predicted = 0;
  BFS_TRY(bfsens_objective_create_eigenvalue(j->modes, 0, BFSENS_GROWTH, &growth));
  BFS_TRY(wavy_wall(j, growth, &steady));
  BFS_TRY(bfsens_steady_solve(steady, 1e-3));
  return bfsens_steady_change(steady, figure, &predicted);
}

static bfsens_status search_modes(job *j, double *figure) {
  BFS_AUTO bfsens_modes *modes = NULL;
  BFS_TRY(bfsens_modes_compute(j->op, 1, &modes));
  *figure = bfsens_modes_growth(modes, 0);
  return BFSENS_OK;
}

static bfsens_status export_matrix(job *j, double *figure) {
  BFS_AUTO bfsens_operator *op = NULL;
  bfsens_index starts[LONGEST], rows[LONGEST];
  double values[LONGEST];
  const bfsens_index n = bfsens_operator_unknown_count(j->op); /* P has one entry for each */
  BFS_TRY(bfsens_operator_create(j->flow, 3, BFSENS_ODD, &op));
  BFS_TRY(bfsens_operator_matrix(op, BFSENS_MATRIX_UNKNOWNS, starts, n + 1, rows, n, values, n));
  BFS_TRY(bfsens_flow_state(j->flow, values, bfsens_space_size(j->space)));
  BFS_TRY(bfsens_operator_apply(op, BFSENS_DIRECT, values, bfsens_space_size(j->space), values,
                                bfsens_space_size(j->space)));
  *figure = bfs_norm(bfsens_space_size(j->space), values) + (double)rows[0];
  return BFSENS_OK;
}

static bfsens_status sweep_wavenumbers(job *j, double *figure) {
  BFS_AUTO bfsens_sweep *sweep = NULL;
  BFS_TRY(bfsens_sweep_create(j->objective, j->control, BFSENS_EVEN, BFSENS_MINIMIZE, 1, &sweep));
  BFS_TRY(bfsens_sweep_set_second_harmonic(sweep, 1));
  BFS_TRY(bfsens_sweep_run(sweep, (const double[]){1, 3}, 2));
  *figure = bfsens_sweep_value(sweep, 0, 0, BFSENS_MEAN_SHIFT) +
            bfsens_sweep_value(sweep, 1, 0, BFSENS_SECOND_HARMONIC);
  return BFSENS_OK;
}

static bfsens_status solve_steady(job *j, double *figure) {
  BFS_TRY(bfsens_steady_solve(j->steady, 0.02));
  *figure = bfsens_steady_tail(j->steady);
  return BFSENS_OK;
}

static bfsens_status measure_steady(job *j, double *figure) {
  double predicted = 0, line = 0;
  BFS_TRY(bfsens_steady_change(j->steady, figure, &predicted));
  BFS_TRY(bfsens_steady_line(j->steady, (const double[]){0.3}, 1, &line, 1));
  *figure += line;
  return BFSENS_OK;
}

static bfsens_status bloch_modes(job *j, double *figure) {
  double value[2];
  BFS_TRY(bfsens_steady_eigenvalues(j->steady, BFSENS_SUBHARMONIC_SINUOUS, BFSENS_EVEN, -0.4, 0, value, 2));
  *figure = value[0];
  return BFSENS_OK;
}

static bfsens_status simulate(job *j, double *figure) {
  BFS_AUTO bfsens_simulation *simulation = NULL;
  double omega = 0;
  BFS_TRY(bfsens_simulation_create(j->steady, 0.03, 1, 1, 0.1, &simulation));
  BFS_TRY(bfsens_simulation_add_probe(simulation, 1, 1, 0));
  BFS_TRY(bfsens_simulation_perturb(simulation, 1e-3, 7));
  BFS_TRY(bfsens_simulation_advance(simulation, 2));
  BFS_TRY(bfsens_simulation_frequency(simulation, 0, &omega));
  return bfsens_simulation_change(simulation, figure);
}

#define STAGE(function)                                                                                      \
  { #function, function }
static const struct {
  const char *name;
  bfsens_status (*run)(job *j, double *figure);
} stages[JOB_STAGES] = {
    STAGE(make_mesh),      STAGE(make_space),    STAGE(make_conditions),   STAGE(make_flow),
    STAGE(make_objective), STAGE(make_control),  STAGE(make_operator),     STAGE(make_tensor),
    STAGE(make_optimum),   STAGE(make_modes),    STAGE(make_steady),       STAGE(other_flows),
    STAGE(closed_domain),  STAGE(second_order),  STAGE(first_order),       STAGE(growth_under_a_wavy_wall),
    STAGE(search_modes),   STAGE(export_matrix), STAGE(sweep_wavenumbers), STAGE(solve_steady),
    STAGE(measure_steady), STAGE(bloch_modes),   STAGE(simulate)};

const char *job_stage_name(int stage) {
  return stages[stage].name;
}

bfsens_status job_stage(job *j, int stage) {
  return stages[stage].run(j, &j->figures[stage]);
}

bfsens_status job_run(job *j, int first, int end) {
  for (int stage = first; stage < end; stage++)
    BFS_TRY(job_stage(j, stage));
  return BFSENS_OK;
}

#define FREE(number, type, member)                                                                           \
  case number:                                                                                               \
    bfsens_##type##_free(j->member);                                                                         \
    j->member = NULL;                                                                                        \
    break

void job_free_handle(job *j, int handle) {
  switch (handle) {
    FREE(0, context, context);
    FREE(1, mesh, mesh);
    FREE(2, space, space);
    FREE(3, conditions, conditions);
    FREE(4, flow, flow);
    FREE(5, objective, objective);
    FREE(6, control, control);
    FREE(7, operator, op);
    FREE(8, tensor, tensor);
    FREE(9, optimum, optimum);
    FREE(10, modes, modes);
    FREE(11, steady, steady);
  default:
    break;
  }
}

void job_free(job *j) {
  for (int handle = 0; handle < JOB_HANDLES; handle++)
    job_free_handle(j, handle);
}
