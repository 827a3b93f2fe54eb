/* libbfsens_mpi against the serial library. Every process checks, on a communicator that is not the world's.
 */
#include <bfsens_mpi.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { POINTS = 3, MOST_VALUES = 400 };

static const double betas[POINTS] = {0.5, 1, 2};
static MPI_Comm communicator;
static int rank;

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == BFSENS_OK)

static void check(bool holds, const char *text, int line) {
  if (!holds) {
    (void)fprintf(stderr, "Process %d, line %d: %s\n", rank, line, text);
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
}

typedef struct study {
  bfsens_context *context;
  bfsens_mpi *mpi;
  bfsens_flow *flow;
  bfsens_sweep *sweep;
  bfsens_index size;
} study;

static study begin(void) {
  study s = {0};
  OK(bfsens_context_create(&s.context));
  OK(bfsens_mpi_create(s.context, communicator, &s.mpi));
  return s;
}

static void end(study *s) {
  bfsens_sweep_free(s->sweep);
  bfsens_flow_free(s->flow);
  bfsens_context_free(s->context);
  bfsens_mpi_free(s->mpi);
}

static bfsens_status solve_flow(study *s) {
  bfsens_mesh *mesh = NULL;
  bfsens_space *space = NULL;
  bfsens_conditions *conditions = NULL;
  OK(bfsens_mesh_create_step(s->context, 2, 1, 8, 0.4, 0.05, &mesh));
  OK(bfsens_space_create(mesh, 3, &space));
  OK(bfsens_conditions_create_step(s->context, 50, &conditions));
  const bfsens_status status = bfsens_flow_solve(space, conditions, NULL, &s->flow);
  bfsens_conditions_free(conditions);
  bfsens_space_free(space);
  bfsens_mesh_free(mesh);
  return status;
}

static void prepare_sweep(study *s) {
  bfsens_objective *objective = NULL;
  bfsens_control *control = NULL;
  OK(solve_flow(s));
  OK(bfsens_objective_create_reattachment(s->flow, "lower", &objective));
  OK(bfsens_control_create(s->flow, BFSENS_NORMAL, "upper", &control));
  OK(bfsens_sweep_create(objective, control, BFSENS_EVEN, BFSENS_MINIMIZE, 1, &s->sweep));
  s->size = bfsens_control_size(control);
  CHECK(s->size <= MOST_VALUES);
  bfsens_control_free(control);
  bfsens_objective_free(objective);
}

static double shift(const study *s, bfsens_index point) {
  return bfsens_sweep_value(s->sweep, point, 0, BFSENS_MEAN_SHIFT);
}

static bool says(const study *s, const char *words) {
  return strstr(bfsens_mpi_message(s->mpi), words) != NULL;
}

static void a_spread_sweep_has_the_serial_digits(const study *serial) {
  study s = begin();
  double values[MOST_VALUES];
  double expected[MOST_VALUES];
  prepare_sweep(&s);
  OK(bfsens_mpi_sweep_run(s.mpi, s.sweep, betas, POINTS));
  CHECK(bfsens_sweep_count(s.sweep) == 2 - rank);
  OK(bfsens_mpi_sweep_values(s.mpi, s.sweep, 0, BFSENS_MEAN_SHIFT, values, POINTS));
  for (int k = 0; k < POINTS; k++)
    CHECK(values[k] == shift(serial, k));
  for (int k = 0; k < POINTS; k++) {
    OK(bfsens_mpi_sweep_control(s.mpi, s.sweep, k, 0, values, s.size));
    OK(bfsens_sweep_control(serial->sweep, k, 0, expected, s.size));
    for (bfsens_index i = 0; i < s.size; i++)
      CHECK(values[i] == expected[i]);
  }
  CHECK(bfsens_mpi_sweep_values(s.mpi, s.sweep, 0, BFSENS_GAIN, values, POINTS + 1) && says(&s, "not fit"));
  CHECK(bfsens_mpi_sweep_control(s.mpi, s.sweep, POINTS, 0, values, s.size) && says(&s, "no such point"));
  CHECK(bfsens_mpi_sweep_control(s.mpi, s.sweep, 1, 0, values, s.size - 1) && says(&s, "process 1"));
  CHECK(bfsens_mpi_sweep_run(s.mpi, s.sweep, betas, POINTS) && says(&s, "already has points"));
  end(&s);
}

static void a_failed_point_reaches_every_process(void) {
  study s = begin();
  prepare_sweep(&s);
  CHECK(bfsens_mpi_sweep_run(s.mpi, s.sweep, (double[]){1, -1}, 2) == BFSENS_ERROR_ARGUMENT);
  CHECK(says(&s, "process 1 of 2") && says(&s, "wavenumber is -1"));
  OK(bfsens_mpi_agree(s.mpi, BFSENS_OK));
  end(&s);
}

static void mumps_gives_the_serial_results(const study *serial) {
  study s = begin();
  OK(bfsens_mpi_distribute(s.mpi));
  prepare_sweep(&s);
  CHECK(bfsens_mpi_sweep_run(s.mpi, s.sweep, betas, POINTS) && says(&s, "together"));
  OK(bfsens_mpi_agree(s.mpi, bfsens_sweep_run(s.sweep, betas, POINTS)));
  for (int k = 0; k < POINTS; k++)
    CHECK(fabs(shift(&s, k) / shift(serial, k) - 1) < 1e-8);
  end(&s);
}

static int cancel_after_some_solves(void *context, const char *stage, double fraction) {
  (void)stage, (void)fraction;
  return bfsens_context_statistic(context, BFSENS_STATISTIC_SOLVES) > 3;
}

static void leaving_a_distributed_solve_ends_it_everywhere(void) {
  study s = begin();
  OK(bfsens_mpi_distribute(s.mpi));
  if (rank == 1)
    OK(bfsens_context_set_progress(s.context, cancel_after_some_solves, s.context));
  const bfsens_status status = solve_flow(&s);
  CHECK(status == (rank == 1 ? BFSENS_ERROR_CANCELLED : BFSENS_ERROR_CALLBACK));
  CHECK(bfsens_mpi_agree(s.mpi, status) == BFSENS_ERROR_CANCELLED);
  CHECK(says(&s, "process 1 of 2") && says(&s, "base flow"));
  end(&s);
}

static void different_calls_are_noticed(void) {
  study s = begin();
  OK(bfsens_mpi_distribute(s.mpi));
  CHECK(bfsens_mpi_agree(s.mpi, rank == 0 ? solve_flow(&s) : BFSENS_OK) && says(&s, "different calls"));
  end(&s);
}

int main(int argc, char **argv) {
  bfsens_mpi *none = NULL;
  CHECK(bfsens_mpi_create(NULL, MPI_COMM_WORLD, &none) == BFSENS_ERROR_ARGUMENT);
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_split(MPI_COMM_WORLD, 0, -rank, &communicator);
  MPI_Comm_rank(communicator, &rank);
  study serial = begin();
  CHECK(bfsens_mpi_create(rank ? NULL : serial.context, communicator, &none) == BFSENS_ERROR_ARGUMENT);
  prepare_sweep(&serial);
  OK(bfsens_sweep_run(serial.sweep, betas, POINTS));
  a_spread_sweep_has_the_serial_digits(&serial);
  a_failed_point_reaches_every_process();
  mumps_gives_the_serial_results(&serial);
  leaving_a_distributed_solve_ends_it_everywhere();
  different_calls_are_noticed();
  end(&serial);
  MPI_Comm_free(&communicator);
  MPI_Finalize();
  return 0;
}
