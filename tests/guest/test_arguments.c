/* Every call, with each of its arguments spoiled in turn: NULL, a wrong length, NaN, an index or a constant
 * out of range, or a handle from another mesh. It must refuse them all, and take the arguments as they are.
 */
#include "study/small.h"
#include "support/job.h"
#include "support/objectives.h"

#include <string.h>

/* The wrappers below count the ways in which they can spoil a call, and the one numbered `target` does. */
static struct {
  sandbox *box;
  int target, count;
  bool has_context; /* false if the handle that would get the message may be the one that is missing */
  void *output;
  bool has_output;
} trial;

static bool spoils(void) {
  return ++trial.count == trial.target;
}

static void *pointer(void *good) {
  return spoils() ? NULL : good;
}

static void *handle(void *good, void *foreign) {
  void *chosen = foreign && spoils() ? foreign : pointer(good);
  trial.has_context &= chosen == good;
  return chosen;
}

static bfsens_index among(bfsens_index good, int count, const bfsens_index *bad) {
  for (int k = 0; k < count; k++)
    good = spoils() ? bad[k] : good;
  return good;
}

static void *output(void) {
  trial.output = &trial;
  trial.has_output = !spoils();
  return trial.has_output ? &trial.output : NULL;
}

static double *ramp(bfsens_index n) {
  double *values = zeros(trial.box, n);
  for (bfsens_index i = 0; i < n; i++)
    values[i] = (double)(i + 1) / (double)n;
  return values;
}

#define H(good) handle(good, NULL)
#define OF_ONE_FLOW(member) handle(j.member, other.member)
#define OUT output()
#define TEXT(good) (spoils() ? NULL : (good))
#define CALLBACK(good) TEXT(good)
#define RESULT pointer(zeros(box, 1))
#define NUMBER(good) (spoils() ? NAN : (good))
#define INDEX(good) among(good, 2, (const bfsens_index[]){-1, 1000000000})
#define ENUM(type, good) (bfsens_##type) INDEX(good)
#define LENGTH(n) among(n, 4, (const bfsens_index[]){(n)-1, (n) + 1, -(n), INT64_MAX})
#define ARRAY(n) pointer(ramp(n)), LENGTH(n)
#define ANY_ARRAY(n)                                                                                         \
  pointer(ramp(n)), among(n, 1, (const bfsens_index[]){-1}) /* its length says how much there is */

static void start(sandbox *box, int target) {
  memset(&trial, 0, sizeof trial);
  trial.box = box;
  trial.target = target;
  trial.has_context = true;
  bfs_set_message(box->context, "none");
}

static void judge(bfsens_status status, int line) {
  const char *message = bfsens_context_message(trial.box->context);
  if (trial.target == 0 ? status == BFSENS_OK
                        : status == BFSENS_ERROR_ARGUMENT && !(trial.has_output && trial.output) &&
                              (!trial.has_context || strcmp(message, "none") != 0)) {
    if (trial.has_output && trial.output)
      sandbox_own(trial.box, trial.output);
    return;
  }
  print_error("Spoiled in way %d, the call gave \"%s\": %s\n", trial.target, bfsens_status_name(status),
              message);
  _fail(__FILE__, line);
}

/* The sound call comes last, since it may change a handle. */
#define TRY(function, ...)                                                                                   \
  for (int target = 1; target >= 0; target = target == 0 ? -1 : (target + 1) % (trial.count + 1))            \
  start(box, target), judge(bfsens_##function(__VA_ARGS__), __LINE__)

/* The job's handles, on the sandbox's context; and some of another mesh and context. */
static job j, other;

static void open_jobs(sandbox *box) {
  j = (job){.context = box->context};
  other = (job){0};
  OK(job_run(&j, 0, JOB_HANDLES - 1));
  other.flow = poiseuille_flow(box, 1);
  other.objective = drag_on(box, other.flow, "top");
  other.control = control_on(box, other.flow, BFSENS_NORMAL, "top", 0, 2);
  OK(bfsens_operator_create(other.flow, 1, BFSENS_EVEN, &other.op));
  OK(bfsens_context_create(&other.context));
  OK(bfsens_conditions_create_step(other.context, 10, &other.conditions));
  bfsens_context_free(other.context);
  void *const made[] = {j.mesh,   j.space,   j.conditions, j.flow,   j.objective, j.control,       j.op,
                        j.tensor, j.optimum, j.modes,      j.steady, other.op,    other.conditions};
  for (size_t k = 0; k < COUNT_OF(made); k++)
    sandbox_own(box, made[k]);
}

static int at_rest(void *data, double x, double y, double *value) {
  (void)data, (void)x, (void)y;
  value[0] = value[1] = 0;
  return 0;
}

static int uniform(void *data, double x, double y, double s, double *values) {
  (void)data, (void)x, (void)y, (void)s;
  values[0] = 1;
  return 0;
}

TEST(contexts_meshes_and_spaces) {
  open_jobs(box);
  const bfsens_index nodes = bfsens_space_node_count(j.space), n = bfsens_space_size(j.space);
  const bfsens_index cells = bfsens_mesh_triangle_count(j.mesh);
  TRY(context_set_log, H(j.context), NULL, NULL);
  TRY(context_set_progress, H(j.context), NULL, NULL);
  TRY(context_set_threads, H(j.context), spoils() ? -1 : 1);
  TRY(context_set_memory_budget, H(j.context), NUMBER(1e9));
  TRY(context_set_stability_check, H(j.context), ENUM(stability_check, 1));
  TRY(context_clear_warnings, H(j.context));
  TRY(context_set_newton_tolerance, H(j.context), NUMBER(1e-10));
  TRY(context_set_optimum_tolerance, H(j.context), NUMBER(1e-6));
  assert_int_equal(bfsens_context_create(NULL), BFSENS_ERROR_ARGUMENT);
  assert_int_equal(bfsens_set_blas_threads(0), BFSENS_ERROR_ARGUMENT);
  TRY(mesh_create, H(j.context), pointer((double[]){0, 0, 1, 0, 0, 1}),
      among(6, 3, (const bfsens_index[]){4, 5, -6}), pointer((bfsens_index[]){0, 1, 2}), LENGTH(3),
      (int)INDEX(3), pointer((bfsens_index[]){0, 1}), LENGTH(2), pointer((bfsens_index[]){1}), LENGTH(1),
      OUT);
  TRY(mesh_create_step, H(j.context), NUMBER(2), NUMBER(1), NUMBER(1), NUMBER(0.1), NUMBER(1), OUT);
  TRY(mesh_name_boundary, H(j.mesh), INDEX(1), TEXT("inlet"));
  TRY(mesh_nodes, H(j.mesh), ARRAY(2 * bfsens_mesh_node_count(j.mesh)));
  TRY(mesh_triangles, H(j.mesh), ARRAY(3 * cells));
  TRY(mesh_boundary_edges, H(j.mesh), INDEX(0), ARRAY(2 * bfsens_mesh_boundary_edge_count(j.mesh, 0)));
  TRY(mesh_cut, H(j.mesh), TEXT("upper"), OUT);
  TRY(mesh_smooth, H(j.mesh), NUMBER(BFSENS_CORNER_ANGLE), NULL, NULL, OUT);
  TRY(mesh_refine, H(j.mesh), pointer(indices(box, cells)), LENGTH(cells), NULL, 0, OUT);
  TRY(mesh_refine_uniformly, H(j.mesh), NUMBER(2), OUT);
  TRY(mesh_tag_places, H(j.mesh), TEXT("x:0"), OUT);
  TRY(mesh_require_tags, H(j.mesh));
  TRY(space_create, H(j.mesh), (int)INDEX(2), OUT);
  TRY(space_mesh, H(j.space), OUT);
  TRY(space_nodes, H(j.space), ARRAY(2 * nodes));
  TRY(space_pressure_nodes, H(j.space), ARRAY(2 * bfsens_space_pressure_count(j.space)));
  TRY(space_cells, H(j.space), ARRAY(6 * cells));
  TRY(space_linear_cells, H(j.space), ARRAY(12 * cells));
  TRY(space_nodal_pressure, H(j.space), ARRAY(n), ARRAY(nodes));
  TRY(space_probe, H(j.space), ARRAY(n), ARRAY(2), ARRAY(4));
  TRY(space_interpolate, H(j.space), ARRAY(n), H(j.space), ARRAY(n));
  TRY(space_apply_mass, H(j.space), ARRAY(n), ARRAY(n));
}

TEST(conditions_and_flows) {
  open_jobs(box);
  const bfsens_index n = bfsens_space_size(j.space);
  MAKE(conditions, conditions, bfsens_conditions_create, j.context, 1);
  TRY(conditions_create, H(j.context), NUMBER(1), OUT);
  TRY(conditions_create_step, H(j.context), NUMBER(1), OUT);
  TRY(conditions_set_viscosity, H(conditions), NUMBER(1));
  TRY(conditions_set_wall, H(conditions), TEXT("1"));
  TRY(conditions_set_outflow, H(conditions), TEXT("1"));
  TRY(conditions_set_symmetry, H(conditions), TEXT("1"));
  TRY(conditions_set_parabolic, H(conditions), TEXT("1"), NUMBER(1));
  TRY(conditions_set_velocity, H(conditions), TEXT("1"), TEXT("x"), TEXT("y"));
  TRY(conditions_set_velocity_callback, H(conditions), TEXT("1"), CALLBACK(at_rest), NULL);
  TRY(conditions_set_pressure, H(conditions), TEXT("1"), NUMBER(1));
  TRY(conditions_set_slip, H(conditions), TEXT("1"));
  TRY(conditions_set_plug, H(conditions), TEXT("1"), NUMBER(1));
  TRY(conditions_set_periodic, H(conditions), TEXT("1"), TEXT("2"));
  TRY(conditions_set_mirrors, H(conditions), NULL);
  TRY(conditions_set_table, H(conditions), TEXT("1"), ENUM(abscissa, 0), ARRAY(3), ARRAY(3));
  TRY(conditions_read_table, H(conditions), TEXT("1"), TEXT(sandbox_text(box, "y,u\n0,1\n1,1\n")));
  TRY(conditions_set_force, H(conditions), TEXT("x"), TEXT("y"));
  TRY(conditions_set_force_callback, H(conditions), CALLBACK(at_rest), NULL);
  TRY(flow_solve, H(j.space), OF_ONE_FLOW(conditions), NULL, OUT);
  REFUSES(flow, ARGUMENT, "", bfsens_flow_solve_step, NULL, 100);
  TRY(flow_adopt, H(j.space), OF_ONE_FLOW(conditions), ARRAY(2 * bfsens_space_node_count(j.space)), 0, OUT);
  TRY(flow_adopt_callback, H(j.space), OF_ONE_FLOW(conditions), CALLBACK(at_rest), NULL, 0, OUT);
  TRY(flow_refine, H(j.flow), OUT);
  TRY(flow_space, H(j.flow), OUT);
  TRY(flow_conditions, H(j.flow), OUT);
  TRY(flow_state, H(j.flow), ARRAY(n));
  TRY(flow_force, H(j.flow), TEXT("step"), ARRAY(2));
  TRY(flow_torque, H(j.flow), TEXT("step"), NUMBER(0), NUMBER(0), RESULT);
  TRY(flow_with_mirrors, H(j.flow), NULL, OUT);
  TRY(flow_find_zero, H(j.flow), ENUM(zero_kind, 1), NULL, 0, RESULT);
  TRY(flow_wall_shear, H(j.flow), TEXT("lower"), ARRAY(n), ARRAY(6));
  bfsens_flow *couette = couette_flow(box, 1.0 / 68);
  TRY(flow_find_onset, H(couette), NUMBER(3), NUMBER(3), ENUM(parity, 0), RESULT, RESULT, RESULT);
  TRY(flow_search_onset, H(couette), NUMBER(3), NUMBER(3), ENUM(parity, 0), pointer(zeros(box, 2)), LENGTH(2),
      RESULT, RESULT, RESULT);
}

TEST(operators_modes_and_objectives) {
  open_jobs(box);
  const bfsens_index n = bfsens_space_size(j.space), unknowns = bfsens_operator_unknown_count(j.op);
  const bfsens_index entries = bfsens_operator_entry_count(j.op, BFSENS_MATRIX_MASS);
  bfsens_flow *dent = dent_flow(box, 2);
  TRY(operator_create, H(j.flow), NUMBER(1), ENUM(parity, 0), OUT);
  TRY(operator_apply, H(j.op), ENUM(side, 0), ARRAY(n), ARRAY(n));
  TRY(operator_solve, H(j.op), ENUM(side, 0), ARRAY(n), ARRAY(n));
  TRY(operator_matrix, H(j.op), ENUM(matrix, 1), ARRAY(unknowns + 1), ARRAY(entries), ARRAY(entries));
  TRY(modes_compute, H(j.op), INDEX(1), OUT);
  TRY(modes_compute_near, H(j.op), INDEX(1), NUMBER(0), NUMBER(0), OUT);
  TRY(modes_state, H(j.modes), INDEX(0), ENUM(side, 1), ARRAY(2 * n));
  TRY(modes_wavemaker, H(j.modes), INDEX(0), ARRAY(bfsens_space_node_count(j.space)));
  TRY(objective_create_reattachment, H(j.flow), NULL, OUT);
  TRY(objective_create_zero, H(j.flow), INDEX(0), NUMBER(1), OUT);
  TRY(objective_create_length, H(dent), INDEX(0), INDEX(1), OUT);
  TRY(objective_create_bubble, H(j.flow), NUMBER(0.2), NAN, OUT);
  TRY(objective_create_force, H(j.flow), TEXT("step"), NUMBER(1), NUMBER(0), OUT);
  TRY(objective_create_eigenvalue, H(j.modes), INDEX(0), ENUM(eigenvalue_part, 0), OUT);
  TRY(objective_create_custom, H(j.flow), NULL, CALLBACK(energy_gradient), NULL, energy_of(box, j.flow), OUT);
  TRY(objective_create_sum, OF_ONE_FLOW(objective), NUMBER(1), OF_ONE_FLOW(objective), NUMBER(1), OUT);
  TRY(objective_carry, H(j.objective), H(j.flow), OUT);
  TRY(objective_map, H(j.objective), ENUM(map, 2), ARRAY(n));
  TRY(objective_taylor_test, H(j.objective), RESULT, RESULT);
}

TEST(verdicts_branches_and_transients) {
  open_jobs(box);
  const bfsens_index n = bfsens_space_size(j.space);
  MAKE(modes, modes, bfsens_modes_compute, j.op, 1);
  MAKE(stability, stability, bfsens_stability_compute, j.flow, NULL, 0, BFSENS_STABILITY_STANDARD);
  MAKE(diagram, diagram, bfsens_diagram_compute, j.flow, 1.05 * bfsens_flow_viscosity(j.flow));
  MAKE(transient, transient, bfsens_transient_compute, j.op, 0.5);
  TRY(modes_uncleared, H(modes), RESULT, ARRAY(4));
  TRY(stability_compute, H(j.flow), ANY_ARRAY(1), ENUM(stability_check, 1), OUT);
  TRY(stability_warn, H(stability), j.modes, INDEX(0));
  TRY(stability_betas, H(stability), ARRAY(bfsens_stability_beta_count(stability)));
  TRY(flow_switch_branch, H(j.flow), ENUM(branch, BFSENS_BRANCH_STABLE), OUT);
  TRY(diagram_compute, H(j.flow), NUMBER(1.05 * bfsens_flow_viscosity(j.flow)), OUT);
  TRY(diagram_flow, H(diagram), INDEX(0), OUT);
  TRY(transient_compute, H(j.op), NUMBER(0.5), OUT);
  TRY(transient_compute_best, H(j.op), OUT);
  TRY(transient_disturbance, H(transient), ARRAY(n));
  TRY(transient_outcome, H(transient), ARRAY(n));
  TRY(transient_points, H(transient), ENUM(transient_curve, BFSENS_TRANSIENT_HISTORY),
      ARRAY(2 * bfsens_transient_point_count(transient, BFSENS_TRANSIENT_HISTORY)));
}

TEST(controls_tensors_and_responses) {
  open_jobs(box);
  const bfsens_index n = bfsens_space_size(j.space), m = bfsens_control_size(j.control);
  MAKE(response, response, bfsens_optimum_response, j.optimum, 0);
  TRY(control_create, H(j.flow), ENUM(actuator, 0), TEXT("upper"), OUT);
  TRY(control_set_window, H(j.control), NUMBER(0), NUMBER(2), NUMBER(0), NUMBER(3));
  TRY(control_set_taper, H(j.control), NUMBER(1));
  TRY(control_set_filter, H(j.control), NUMBER(1), NUMBER(1));
  TRY(control_set_smoothing, H(j.control), NUMBER(1));
  TRY(control_points, H(j.control), ARRAY(3 * m));
  TRY(control_profile, H(j.control), ARRAY(m), ARRAY(m));
  TRY(control_apply_norm, H(j.control), ARRAY(m), ARRAY(m));
  TRY(control_solve_norm, H(j.control), ARRAY(m), ARRAY(m));
  TRY(control_project, H(j.control), CALLBACK(uniform), NULL, ARRAY(m));
  TRY(control_interpolate, H(j.control), ENUM(abscissa, 0), ARRAY(3), ARRAY(3), ARRAY(m));
  TRY(control_sensitivity, OF_ONE_FLOW(control), OF_ONE_FLOW(objective), ARRAY(m), RESULT);
  TRY(control_carry, H(j.control), H(j.flow), OUT);
  TRY(control_carry_vector, H(j.control), ARRAY(m), H(j.control), ARRAY(m));
  TRY(tensor_create, OF_ONE_FLOW(op), OF_ONE_FLOW(objective), OF_ONE_FLOW(control), OUT);
  TRY(tensor_create_2d, OF_ONE_FLOW(objective), OF_ONE_FLOW(control), OUT);
  TRY(control_set_basis, H(j.control), ARRAY(m));
  TRY(tensor_control, H(j.tensor), OUT);
  TRY(tensor_apply, H(j.tensor), ARRAY(m), ARRAY(m));
  TRY(tensor_matrix, H(j.tensor), ARRAY(m * m));
  TRY(tensor_evaluate, H(j.tensor), ARRAY(m), OUT);
  TRY(response_space, H(response), OUT);
  TRY(response_value, H(response), ENUM(quantity, 0), RESULT);
  TRY(response_field, H(response), ENUM(field, 0), ARRAY(n));
  TRY(response_line, H(response), NUMBER(1), ARRAY(2), ARRAY(2));
  TRY(response_plane, H(response), NUMBER(1), NUMBER(1), ARRAY(n));
}

TEST(optima_gains_and_sweeps) {
  open_jobs(box);
  const bfsens_index m = bfsens_control_size(j.control);
  MAKE(gain, gain, bfsens_gain_compute, j.op, j.control, 0);
  MAKE(sweep, sweep, bfsens_sweep_create, j.objective, j.control, BFSENS_EVEN, BFSENS_MINIMIZE, 1);
  TRY(optimum_compute, H(j.tensor), ENUM(goal, 0), INDEX(1), OUT);
  TRY(optimum_control, H(j.optimum), INDEX(0), ARRAY(m));
  TRY(optimum_response, H(j.optimum), INDEX(0), OUT);
  TRY(gain_compute, OF_ONE_FLOW(op), OF_ONE_FLOW(control), NUMBER(0), OUT);
  TRY(gain_forcing, H(gain), ARRAY(2 * m));
  TRY(gain_response, H(gain), ARRAY(2 * bfsens_space_size(j.space)));
  TRY(sweep_create, OF_ONE_FLOW(objective), OF_ONE_FLOW(control), ENUM(parity, 0), ENUM(goal, 0), INDEX(1),
      OUT);
  TRY(sweep_set_second_harmonic, H(sweep), 0);
  TRY(sweep_set_callback, H(sweep), NULL, NULL);
  TRY(sweep_run, H(sweep), ANY_ARRAY(1));
  TRY(sweep_find_best, H(sweep), NUMBER(1), NUMBER(2), RESULT);
  TRY(sweep_control, H(sweep), INDEX(0), INDEX(0), ARRAY(m));
}

TEST(steady_flows_and_simulations) {
  open_jobs(box);
  const bfsens_index n = bfsens_space_size(j.space), nodes = bfsens_space_node_count(j.space);
  const bfsens_index m = bfsens_tensor_size(j.tensor);
  MAKE(simulation, simulation, bfsens_simulation_create, j.steady, 0.01, 1, 1, 0.1);
  TRY(steady_create, H(j.tensor), ARRAY(m), OUT);
  TRY(steady_set_harmonics, H(j.steady), (int)INDEX(2));
  TRY(steady_solve, H(j.steady), NUMBER(0.01));
  TRY(steady_space, H(j.steady), OUT);
  TRY(steady_change, H(j.steady), RESULT, RESULT);
  TRY(steady_line, H(j.steady), ARRAY(2), ARRAY(2));
  TRY(steady_plane, H(j.steady), NUMBER(0), ARRAY(n));
  TRY(steady_nodes, H(j.steady), NUMBER(0), ARRAY(2 * nodes));
  TRY(steady_eigenvalues, H(j.steady), ENUM(family, 0), ENUM(parity, 0), NUMBER(-0.4), NUMBER(0), ARRAY(2));
  TRY(steady_search, H(j.steady), ENUM(family, 0), ENUM(parity, 0), RESULT, NULL, 0);
  TRY(steady_stability, H(j.steady), RESULT, RESULT, RESULT, RESULT);
  TRY(steady_gradient, H(j.steady), RESULT, NULL, ARRAY(m));
  TRY(steady_vary, H(j.steady), NUMBER(2), ARRAY(m), OUT);
  MAKE(steady, second, bfsens_steady_create, j.tensor, ramp(m), m);
  TRY(steady_solve_from, H(second), H(j.steady));
  TRY(steady_find_departure, H(j.steady), NUMBER(0.01), NUMBER(1), RESULT);
  /* This flow has no onset, so only the nine spoiled calls are made. */
  for (int target = 1; target <= 9; target++) {
    start(box, target);
    judge(bfsens_steady_find_onset(H(j.steady), ENUM(family, 0), ENUM(parity, 0), NUMBER(0), NUMBER(1),
                                   RESULT, RESULT),
          __LINE__);
  }
  TRY(simulation_create, H(j.steady), NUMBER(0.01), (int)INDEX(1), (int)INDEX(1), NUMBER(0.1), OUT);
  TRY(simulation_perturb, H(simulation), NUMBER(1e-3), -1);
  TRY(simulation_add_probe, H(simulation), NUMBER(1), NUMBER(1), NUMBER(0));
  TRY(simulation_advance, H(simulation), spoils() ? -1 : 2);
  TRY(simulation_space, H(simulation), OUT);
  TRY(simulation_history, H(simulation), INDEX(0), ARRAY(8));
  TRY(simulation_frequency, H(simulation), INDEX(0), RESULT);
  TRY(simulation_energy, H(simulation), ARRAY(2));
  TRY(simulation_change, H(simulation), RESULT);
  TRY(simulation_plane, H(simulation), NUMBER(0), ARRAY(n));
  TRY(simulation_nodes, H(simulation), NUMBER(0), ARRAY(2 * nodes));
}

TEST(designs) {
  open_jobs(box);
  const bfsens_index m = bfsens_tensor_size(j.tensor);
  MAKE(design, design, bfsens_design_create, j.tensor, BFSENS_MINIMIZE);
  TRY(design_create, H(j.tensor), ENUM(goal, 0), OUT);
  TRY(design_set_control_harmonics, H(design), (int)INDEX(1));
  TRY(design_set_harmonics, H(design), (int)INDEX(2));
  TRY(design_set_tolerance, H(design), NUMBER(0.5));
  TRY(design_set_max_iterations, H(design), spoils() ? -1 : 1);
  TRY(design_set_callback, H(design), NULL, NULL);
  TRY(design_climb, H(design), NUMBER(0.01));
  TRY(design_control, H(design), ARRAY(m));
  TRY(design_steady, H(design), OUT);
  TRY(design_linear_steady, H(design), OUT);
  TRY(design_set_beta_range, H(design), NUMBER(1), NUMBER(3));
  TRY(design_set_start, H(design), NUMBER(2), ARRAY(m));
}

/* A study of the job's flow that has run. */
static bfsens_study *finished(sandbox *box, const char *kind, const char *settings) {
  bfsens_study *study = study_of(box, kind, settings);
  OK(bfsens_study_set(study, "no-checks", "yes"));
  OK(bfsens_study_set_flow(study, j.flow));
  OK(bfsens_study_run(study));
  return study;
}

static int share_nothing(void *data, int root, double *values, bfsens_index length) {
  (void)data, (void)root, (void)values, (void)length;
  return 0;
}

TEST(studies) {
  open_jobs(box);
  bfsens_study *fresh = study_of(box, "evaluate", "");
  TRY(study_create, H(j.context), TEXT("flow"), OUT);
  TRY(study_set, H(fresh), TEXT("beta"), "1");
  TRY(study_set_number, H(fresh), TEXT("beta"), NUMBER(1));
  TRY(study_set_numbers, H(fresh), TEXT("beta"), ANY_ARRAY(2));
  TRY(study_set_mesh, H(fresh), H(j.mesh));
  TRY(study_set_flow, H(fresh), H(j.flow));
  TRY(study_set_objective, H(fresh), H(j.objective));
  TRY(study_set_control, H(fresh), H(j.control));
  TRY(study_set_vector, H(fresh), ANY_ARRAY(2));
  TRY(study_set_observer, H(fresh), NULL, NULL);
  TRY(study_set_group, H(fresh), (int)INDEX(0), spoils() ? 0 : 2, 1, CALLBACK(share_nothing), NULL);

  bfsens_study *done = finished(box, "optimize", "wall=upper beta=2");
  bfsens_index size = 0;
  TRY(study_check, H(done));
  TRY(study_run, H(done));
  TRY(study_numbers, H(done), TEXT("results"), "beta", ARRAY(1));
  TRY(study_field_size, H(done), TEXT("control"), pointer(&size));
  TRY(study_field, H(done), TEXT("control"), ARRAY(size));
  TRY(study_mesh, H(done), OUT);
  TRY(study_flow, H(done), OUT);
  TRY(study_objective, H(done), OUT);
  TRY(study_control, H(done), OUT);
  TRY(study_response, H(done), OUT);

  done = finished(box, "modes", "beta=2 count=1 shift=0");
  TRY(study_modes, H(done), OUT);
  done = finished(box, "gain", "wall=upper beta=2");
  TRY(study_gain, H(done), OUT);
  done = finished(box, "transient", "beta=2 time=0.5");
  TRY(study_transient, H(done), OUT);
  done = run_of(box, "continue", SMALL_STEP "to=52 no-checks=yes");
  TRY(study_diagram, H(done), OUT);
  done = finished(box, "validate", "wall=upper beta=2 amplitude=0.001 harmonics=2");
  TRY(study_steady, H(done), OUT);
  done = finished(box, "simulate", "wall=upper beta=2 amplitude=0.001 harmonics=2 time=0.1");
  TRY(study_simulation, H(done), OUT);
}

TEST(files) {
  open_jobs(box);
  const char *path = sandbox_path(box, "file");
  MAKE(response, response, bfsens_optimum_response, j.optimum, 0);
  MAKE(simulation, simulation, bfsens_simulation_create, j.steady, 0.01, 1, 1, 0.1);
  MAKE(vtu, vtu, bfsens_vtu_create, j.space);
  TRY(mesh_read, H(j.context), TEXT(sandbox_text(box, "3 1 0\n0 0 0\n1 0 0\n0 1 0\n1 2 3 0\n")), NULL, OUT);
  TRY(mesh_write, H(j.mesh), TEXT(path));
  TRY(flow_save, H(j.flow), TEXT(path));
  TRY(flow_load, H(j.context), TEXT(path), OUT);
  TRY(control_read, H(j.control), TEXT(sandbox_text(box, "x,value\n0,1\n1,1\n")),
      ARRAY(bfsens_control_size(j.control)));
  TRY(control_write, H(j.control), ARRAY(bfsens_control_size(j.control)), TEXT(path));
  TRY(control_export, H(j.control), ARRAY(bfsens_control_size(j.control)), NUMBER(1), NUMBER(0.1),
      ENUM(export_format, BFSENS_EXPORT_CSV), TEXT(path));
  TRY(simulation_save, H(simulation), TEXT(path));
  TRY(simulation_restore, H(simulation), TEXT(path));
  TRY(vtu_create, H(j.space), OUT);
  TRY(vtu_add_state, H(vtu), TEXT("a"), ARRAY(bfsens_space_size(j.space)));
  TRY(vtu_add_scalar, H(vtu), TEXT("b"), ARRAY(bfsens_space_node_count(j.space)));
  TRY(vtu_write, H(vtu), TEXT(path));
  TRY(response_write_vtu, H(response), NUMBER(0.1), (int)INDEX(4), TEXT(path));
  TRY(steady_write_vtu, H(j.steady), (int)INDEX(4), TEXT(path));
  TRY(simulation_write_vtu, H(simulation), (int)INDEX(4), TEXT(path));
}

TEST(imports) {
  open_jobs(box);
  const char *path = sandbox_path(box, "flow.vtu");
  MAKE(vtu, vtu, bfsens_vtu_create, j.space);
  OK(bfsens_vtu_add_state(vtu, "q", state_of(box, j.flow), bfsens_space_size(j.space)));
  OK(bfsens_vtu_write(vtu, path));

  MAKE(import, imported, bfsens_import_read, j.context, path, NULL);
  TRY(import_read, H(j.context), TEXT(path), NULL, OUT);
  TRY(import_mesh, H(imported), OUT);
  TRY(import_velocity, H(imported), ARRAY(2), ARRAY(2));
  TRY(import_flow, H(imported), H(j.space), OF_ONE_FLOW(conditions), 1, NULL, NULL, OUT);
}

TEST(getters_answer_null_and_indices_out_of_range) {
  open_jobs(box);
  MAKE(sweep, sweep, bfsens_sweep_create, j.objective, j.control, BFSENS_EVEN, BFSENS_MINIMIZE, 1);
  OK(bfsens_sweep_run(sweep, (const double[]){1}, 1));
  const job none = {0};
  for (int k = 0; k < 3; k++) {
    const job *h = k ? &j : &none;
    const bfsens_sweep *s = k ? sweep : NULL;
    const int i = (const int[]){0, -1, 1000}[k];
    const bfsens_index counts[] = {bfsens_mesh_boundary_tag(h->mesh, i),
                                   bfsens_mesh_boundary_edge_count(h->mesh, i),
                                   bfsens_flow_is_wall(h->flow, i),
                                   bfsens_flow_zero_kind(h->flow, i),
                                   bfsens_operator_entry_count(h->op, (bfsens_matrix)i),
                                   bfsens_context_warning_count(NULL),
                                   bfsens_mesh_node_count(NULL),
                                   bfsens_mesh_triangle_count(NULL),
                                   bfsens_mesh_nodes_per_triangle(NULL),
                                   bfsens_mesh_boundary_count(NULL),
                                   bfsens_space_order(NULL),
                                   bfsens_space_node_count(NULL),
                                   bfsens_space_pressure_count(NULL),
                                   bfsens_space_size(NULL),
                                   bfsens_flow_zero_count(NULL),
                                   bfsens_operator_unknown_count(NULL),
                                   bfsens_modes_count(NULL),
                                   bfsens_control_size(NULL),
                                   bfsens_control_component_count(NULL),
                                   bfsens_control_point_count(NULL),
                                   bfsens_tensor_size(NULL),
                                   bfsens_optimum_count(NULL),
                                   bfsens_optimum_iterations(NULL),
                                   bfsens_sweep_count(NULL),
                                   bfsens_steady_harmonics(NULL),
                                   bfsens_simulation_step_count(NULL),
                                   bfsens_flow_is_solid(h->flow, i),
                                   bfsens_diagram_point_count(NULL),
                                   bfsens_diagram_branch(NULL, 0),
                                   bfsens_diagram_previous(NULL, 0),
                                   bfsens_diagram_event(NULL, 0),
                                   bfsens_diagram_is_stable(NULL, 0),
                                   bfsens_design_iterations(NULL),
                                   bfsens_design_failed_trials(NULL),
                                   bfsens_design_size(NULL),
                                   bfsens_steady_fold_count(NULL),
                                   bfsens_steady_control_harmonics(NULL),
                                   bfsens_stability_beta_count(NULL),
                                   bfsens_modes_unstable_count(NULL),
                                   bfsens_transient_point_count(NULL, BFSENS_TRANSIENT_HISTORY),
                                   bfsens_kind_find(NULL, 1),
                                   bfsens_setting_find(NULL, 1)};
    const double numbers[] = {bfsens_context_statistic(h->context, (bfsens_statistic)i),
                              bfsens_mesh_value(h->mesh, (bfsens_mesh_measure)i),
                              bfsens_flow_zero_value(h->flow, i, BFSENS_ZERO_X),
                              bfsens_flow_zero_value(h->flow, 0, (bfsens_zero_quantity)i),
                              bfsens_modes_growth(h->modes, i),
                              bfsens_modes_frequency(h->modes, i),
                              bfsens_modes_residual(h->modes, i),
                              bfsens_optimum_value(h->optimum, i),
                              bfsens_optimum_residual(h->optimum, i),
                              bfsens_sweep_beta(s, i),
                              bfsens_sweep_residual(s, i, 0),
                              bfsens_sweep_value(s, 0, i, BFSENS_GAIN),
                              bfsens_sweep_value(s, 0, 0, (bfsens_quantity)i),
                              bfsens_flow_viscosity(NULL),
                              bfsens_flow_residual(NULL),
                              bfsens_operator_beta(NULL),
                              bfsens_objective_value(NULL),
                              bfsens_response_beta(NULL),
                              bfsens_gain_value(NULL),
                              bfsens_steady_beta(NULL),
                              bfsens_steady_amplitude(NULL),
                              bfsens_steady_tail(NULL),
                              bfsens_simulation_span(NULL),
                              bfsens_simulation_time(NULL),
                              bfsens_simulation_time_step(NULL),
                              bfsens_simulation_tail(NULL),
                              bfsens_steady_fold(h->steady, i),
                              bfsens_steady_linear_amplitude(NULL),
                              bfsens_steady_largest_amplitude(NULL),
                              bfsens_diagram_value(NULL, 0, (bfsens_diagram_quantity)0),
                              bfsens_design_amplitude(NULL),
                              bfsens_design_beta(NULL),
                              bfsens_design_change(NULL),
                              bfsens_design_linear_change(NULL),
                              bfsens_design_predicted_change(NULL),
                              bfsens_design_gradient_norm(NULL),
                              bfsens_stability_growth(NULL),
                              bfsens_stability_frequency(NULL),
                              bfsens_stability_beta(NULL),
                              bfsens_transient_time(NULL),
                              bfsens_transient_energy_growth(NULL),
                              bfsens_transient_time_step_error(NULL),
                              bfsens_study_number(NULL, "results"),
                              bfsens_study_setting_number(NULL, "beta", 0)};
    const char *texts[] = {bfsens_context_warning(h->context, i),
                           bfsens_mesh_boundary_name(h->mesh, i),
                           bfsens_flow_zero_wall(h->flow, i),
                           bfsens_context_message(NULL),
                           bfsens_study_text(NULL, "flow"),
                           bfsens_study_setting(NULL, "beta"),
                           bfsens_study_json(NULL, "", 0),
                           bfsens_kind_text(k ? i : -1, BFSENS_ABOUT_NAME),
                           bfsens_setting_text(k ? i : -1, BFSENS_ABOUT_NAME)};
    for (size_t at = 0; at < COUNT_OF(counts); at++)
      assert_int_equal(counts[at], -1);
    for (size_t at = 0; at < COUNT_OF(numbers); at++)
      assert_true(isnan(numbers[at]) != 0);
    for (size_t at = 0; at < COUNT_OF(texts); at++)
      assert_string_equal(texts[at], "");
  }
  assert_string_equal(bfsens_status_name((bfsens_status)-1), "unknown status");
}

RUN_TESTS(SANDBOX_TEST(contexts_meshes_and_spaces), SANDBOX_TEST(conditions_and_flows),
          SANDBOX_TEST(operators_modes_and_objectives), SANDBOX_TEST(controls_tensors_and_responses),
          SANDBOX_TEST(optima_gains_and_sweeps), SANDBOX_TEST(steady_flows_and_simulations),
          SANDBOX_TEST(verdicts_branches_and_transients), SANDBOX_TEST(designs), SANDBOX_TEST(studies),
          SANDBOX_TEST(files), SANDBOX_TEST(imports),
          SANDBOX_TEST(getters_answer_null_and_indices_out_of_range))
