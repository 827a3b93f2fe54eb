/* Bloch eigenvalues and time stepping, against the modes, the steady flow and each other. */
#include "nonlinear/simulation.h"
#include "nonlinear/snapshot.h"
#include "nonlinear/threshold.h"
#include "support/flows.h"

static const double beta = 2;

static bfsens_steady *steady_of(sandbox *box, const bfsens_flow *flow, bfsens_actuator actuator) {
  MAKE(objective, drag, bfsens_objective_create_force, flow, "bottom", 1, 0);
  bfsens_control *control = control_on(box, flow, actuator, "bottom", -INFINITY, INFINITY);
  MAKE(steady, steady, bfsens_steady_create, tensor_at(box, drag, control, beta),
       gaussian_vector(box, control, (gaussian){0.5, 0.2, {1}}), bfsens_control_size(control));
  OK(bfsens_steady_set_harmonics(steady, 2));
  return steady;
}

static double complex mode_near(sandbox *box, const bfsens_flow *flow, double wavenumber,
                                double complex shift) {
  MAKE(operator, op, bfsens_operator_create, flow, wavenumber, BFSENS_EVEN);
  MAKE(modes, modes, bfsens_modes_compute_near, op, 1, creal(shift), cimag(shift));
  return bfs_complex(bfsens_modes_growth(modes, 0), bfsens_modes_frequency(modes, 0));
}

static double complex bloch_near(sandbox *box, bfsens_steady *steady, bfsens_family family,
                                 double complex shift) {
  double value[2];
  OK(bfsens_steady_eigenvalues(steady, family, BFSENS_EVEN, creal(shift), cimag(shift), value, 2));
  return bfs_complex(value[0], value[1]);
}

TEST(without_control_the_bloch_eigenvalues_are_the_modes) {
  bfsens_flow *flow = cavity_flow(box, 2, 0.02);
  bfsens_steady *steady = steady_of(box, flow, BFSENS_NORMAL);
  for (int family = 0; family < 4; family++)
    for (int k = family == BFSENS_FUNDAMENTAL_SINUOUS; k < 3; k++) {
      const double wavenumber = beta * (k + (family >= BFSENS_SUBHARMONIC_VARICOSE ? 0.5 : 0));
      const double complex mode = mode_near(box, flow, wavenumber, k == 1 ? bfs_complex(-1, 2) : 0);
      BELOW(cabs(bloch_near(box, steady, (bfsens_family)family, mode + 1e-3) - mode), 1e-7);
    }
}

/* The control drives no subharmonic, so the energy in waves 2 and 3 is all disturbance. In this short channel
 * the least stable mode is far ahead of the next. */
TEST(a_disturbance_decays_at_the_rate_of_the_bloch_eigenvalue) {
  bfsens_flow *flow = solved_flow(box, rectangle_mesh(box, 4, 2, 1, 1), 2, channel_conditions(box, 0.2, 1));
  bfsens_steady *steady = steady_of(box, flow, BFSENS_NORMAL);
  OK(bfsens_steady_solve(steady, 1));
  MAKE(simulation, simulation, bfsens_simulation_create, steady, 1, 2, 2, 0.02);
  double energy[2][2];
  OK(bfsens_simulation_perturb(simulation, 1e-2, 1));
  for (int i = 0; i < 2; i++) {
    OK(bfsens_simulation_advance(simulation, i ? 10 : 100));
    for (int k = 0; k < 2; k++)
      energy[i][k] = bfs_problem_energy(simulation->problem, simulation->levels[0], 2 + k);
  }
  const double uncontrolled = creal(mode_near(box, flow, beta / 2, 0));
  for (int k = 0; k < 2; k++) {
    const double growth =
        creal(bloch_near(box, steady, k ? BFSENS_SUBHARMONIC_SINUOUS : BFSENS_SUBHARMONIC_VARICOSE, 0));
    CLOSE(log(energy[1][k] / energy[0][k]) / (2 * 10 * 0.02), growth, 5e-3);
    BELOW(1.5e-2, fabs(growth / uncontrolled - 1));
  }
}

TEST(a_simulation_settles_on_the_steady_flow) {
  bfsens_flow *flow = cavity_flow(box, 2, 0.05);
  const bfsens_index n = size_of(box, flow);
  for (int deformed = 0; deformed < 2; deformed++) {
    bfsens_steady *steady = steady_of(box, flow, deformed ? BFSENS_DEFORMATION : BFSENS_NORMAL);
    MAKE(simulation, simulation, bfsens_simulation_create, steady, 0.05, 1, 2, 0.5);
    OK(bfsens_simulation_add_probe(simulation, 0.4, 0.6, 0.3));
    OK(bfsens_simulation_perturb(simulation, 0.01, 7));
    OK(bfsens_simulation_advance(simulation, 40));
    OK(bfsens_steady_solve(steady, 0.05));
    double *planes[2] = {zeros(box, n), zeros(box, n)};
    double *history = zeros(box, 160);
    double changes[3];
    OK(bfsens_simulation_plane(simulation, 0.3, planes[0], n));
    OK(bfsens_steady_plane(steady, 0.3, planes[1], n));
    ALL_CLOSE(n, planes[0], planes[1], 1e-6);
    OK(bfsens_simulation_history(simulation, 0, history, 160));
    ALL_CLOSE(4, history + 156, probe(box, space_of(box, flow), planes[0], 0.4, 0.6), 1e-12);
    OK(bfsens_simulation_change(simulation, &changes[0]));
    OK(bfsens_steady_change(steady, &changes[1], &changes[2]));
    CLOSE(changes[0], changes[1], 1e-3);
  }
}

TEST(a_snapshot_resumes_to_the_same_digits) {
  bfsens_steady *steady = steady_of(box, cavity_flow(box, 2, 0.02), BFSENS_NORMAL);
  MAKE(simulation, first, bfsens_simulation_create, steady, 0.1, 1, 2, 0.2);
  MAKE(simulation, second, bfsens_simulation_create, steady, 0.1, 1, 2, 0.2);
  MAKE(simulation, other, bfsens_simulation_create, steady, 0.1, 1, 2, 0.3);
  OK(bfsens_simulation_add_probe(first, 0.5, 0.5, 1));
  OK(bfsens_simulation_add_probe(second, 0.5, 0.5, 1));
  OK(bfsens_simulation_advance(first, 4));
  BFS_SCRATCH(scratch, box->context);
  double *values = NULL;
  bfsens_index count = 0;
  OK(bfs_simulation_snapshot(first, &scratch, &values, &count));
  FAILS(bfs_simulation_resume(other, values, count), ARGUMENT, "another time step");
  FAILS(bfs_simulation_resume(second, values, count - 1), FORMAT, "damaged");
  OK(bfs_simulation_resume(second, values, count));
  OK(bfsens_simulation_advance(first, 4));
  OK(bfsens_simulation_advance(second, 4));
  double histories[2][32];
  OK(bfsens_simulation_history(first, 0, histories[0], 32));
  OK(bfsens_simulation_history(second, 0, histories[1], 32));
  assert_memory_equal(histories[0], histories[1], sizeof histories[0]);
}

static bfsens_steady *wake_under(sandbox *box, const bfsens_flow *flow, bfsens_goal goal, double *value) {
  MAKE(operator, planar, bfsens_operator_create, flow, 0, BFSENS_ODD);
  MAKE(modes, modes, bfsens_modes_compute_near, planar, 1, 0, 0.78);
  MAKE(objective, growth, bfsens_objective_create_eigenvalue, modes, 0, BFSENS_GROWTH);
  MAKE(control, control, bfsens_control_create, flow, BFSENS_NORMAL, "inner");
  bfsens_tensor *tensor = tensor_at(box, growth, control, 1);
  MAKE(optimum, optimum, bfsens_optimum_compute, tensor, goal, 1);
  double *vector = zeros(box, bfsens_control_size(control));
  OK(bfsens_optimum_control(optimum, 0, vector, bfsens_control_size(control)));
  MAKE(steady, steady, bfsens_steady_create, tensor, vector, bfsens_control_size(control));
  OK(bfsens_steady_set_harmonics(steady, 1));
  value[0] = bfsens_modes_growth(modes, 0);
  value[1] = bfsens_modes_frequency(modes, 0);
  value[2] = bfsens_optimum_value(optimum, 0);
  return steady;
}

TEST(the_onset_is_where_the_followed_eigenvalue_is_neutral) {
  double base[3];
  bfsens_steady *steady = wake_under(box, cylinder_flow(box, 2, 40, true), BFSENS_MAXIMIZE, base);
  const double predicted = sqrt(-base[0] / base[2]);
  double amplitude = 0;
  double frequency = 0;
  double changes[2];
  OK(bfsens_steady_find_onset(steady, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_ODD, base[1], 3 * predicted,
                              &amplitude, &frequency));
  OK(bfsens_steady_solve(steady, amplitude));
  OK(bfsens_steady_change(steady, &changes[0], &changes[1]));
  CLOSE(changes[0], -base[0], 1e-2);
  CLOSE(frequency, base[1], 0.1);

  /* The same from above, with no frequency given. */
  double value[2];
  bfsens_verdict verdict = BFSENS_VERDICT_UNCHECKED;
  OK(bfsens_steady_solve(steady, 1.3 * amplitude));
  OK(bfsens_steady_search(steady, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_ODD, &verdict, value, 2));
  bfs_threshold threshold = {.amplitude = 1.3 * amplitude, .value = bfs_complex(value[0], value[1])};
  OK(bfs_steady_threshold(steady, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_ODD, 0, &threshold, &verdict));
  CLOSE(threshold.amplitude, amplitude, 5e-3);
  assert_int_equal(verdict, BFSENS_VERDICT_STABLE);
}

/* The wake's odd mode lies far from 0, where a shift finds only damped ones. */
TEST(the_search_finds_an_oscillating_mode_without_a_shift) {
  double base[3];
  bfsens_steady *steady = wake_under(box, cylinder_flow(box, 2, 60, true), BFSENS_MINIMIZE, base);
  double values[4];
  bfsens_verdict verdict = BFSENS_VERDICT_UNCHECKED;
  bfsens_family family = BFSENS_SUBHARMONIC_SINUOUS;
  OK(bfsens_steady_solve(steady, 1e-5));
  OK(bfsens_steady_search(steady, BFSENS_SUBHARMONIC_VARICOSE, BFSENS_EVEN, &verdict, NULL, 0));
  assert_int_equal(verdict, BFSENS_VERDICT_STABLE);
  NOT_WARNED("controlled flow");

  OK(bfsens_steady_search(steady, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_ODD, &verdict, values, 4));
  assert_int_equal(verdict, BFSENS_VERDICT_UNSTABLE);
  ALL_CLOSE(4, values, ((const double[]){base[0], base[1], base[0], -base[1]}), 1e-5);
  WARNED("controlled flow is unstable");

  OK(bfsens_steady_stability(steady, &verdict, &family, &values[0], &values[1]));
  assert_int_equal(verdict, BFSENS_VERDICT_UNSTABLE);
  assert_string_equal(bfsens_family_name(family), "fundamental-varicose");
  ALL_CLOSE(2, values, base, 1e-5);
  FAILS(bfsens_steady_stability(steady, NULL, &family, values, values), ARGUMENT, "NULL");
  FAILS(bfsens_steady_search(steady, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_ODD, &verdict, values, 3), ARGUMENT,
        "must hold");
}

/* At order 4 the cavity has a screen, whose eigenvalues are right to a few digits only. */
TEST(screened_eigenvalues_are_converged_at_the_true_order) {
  bfsens_steady *steady = steady_of(box, cavity_flow(box, 4, 0.05), BFSENS_NORMAL);
  double value[2];
  bfsens_verdict verdict = BFSENS_VERDICT_UNCHECKED;
  OK(bfsens_steady_solve(steady, 0.1));
  OK(bfsens_steady_search(steady, BFSENS_SUBHARMONIC_SINUOUS, BFSENS_EVEN, &verdict, value, 2));
  assert_int_equal(verdict, BFSENS_VERDICT_STABLE);
  CLOSE(value[0], creal(bloch_near(box, steady, BFSENS_SUBHARMONIC_SINUOUS, 0)), 1e-6);
}

TEST(a_heavy_tail_is_reported) {
  bfsens_steady *steady = steady_of(box, cavity_flow(box, 2, 0.02), BFSENS_NORMAL);
  MAKE(simulation, noise, bfsens_simulation_create, steady, 0, 1, 1, 0.2);
  MAKE(simulation, enough, bfsens_simulation_create, steady, 0.3, 2, 3, 0.2);
  MAKE(simulation, short_of_one, bfsens_simulation_create, steady, 0.3, 2, 1, 0.2);
  OK(bfsens_simulation_perturb(noise, 1e-6, 1));
  OK(bfsens_simulation_advance(noise, 2));
  OK(bfsens_simulation_advance(enough, 2));
  BELOW(bfsens_simulation_tail(enough), 1e-2);
  NOT_WARNED("more harmonics");
  OK(bfsens_simulation_advance(short_of_one, 2));
  BELOW(0.5, bfsens_simulation_tail(short_of_one));
  WARNED("harmonic 1 holds");
}

TEST(a_probe_in_a_wake_finds_the_frequency_of_its_mode) {
  bfsens_flow *flow = cylinder_flow(box, 2, 50, false);
  double base[3];
  MAKE(simulation, simulation, bfsens_simulation_create, wake_under(box, flow, BFSENS_MINIMIZE, base), 0, 1,
       1, 0.3);
  double omega = NAN;
  OK(bfsens_simulation_add_probe(simulation, 3, 0.2, 0));
  OK(bfsens_simulation_advance(simulation, 20));
  OK(bfsens_simulation_frequency(simulation, 0, &omega));
  NEAR(omega, 0, 0);
  OK(bfsens_simulation_perturb(simulation, 1e-4, 3));
  OK(bfsens_simulation_advance(simulation, 180));
  OK(bfsens_simulation_frequency(simulation, 0, &omega));
  CLOSE(omega, base[1], 0.03);
}

RUN_TESTS(SANDBOX_TEST(without_control_the_bloch_eigenvalues_are_the_modes),
          SANDBOX_TEST(a_disturbance_decays_at_the_rate_of_the_bloch_eigenvalue),
          SANDBOX_TEST(a_simulation_settles_on_the_steady_flow),
          SANDBOX_TEST(a_snapshot_resumes_to_the_same_digits),
          SANDBOX_TEST(the_onset_is_where_the_followed_eigenvalue_is_neutral),
          SANDBOX_TEST(the_search_finds_an_oscillating_mode_without_a_shift),
          SANDBOX_TEST(screened_eigenvalues_are_converged_at_the_true_order),
          SANDBOX_TEST(a_heavy_tail_is_reported),
          SANDBOX_TEST(a_probe_in_a_wake_finds_the_frequency_of_its_mode))
