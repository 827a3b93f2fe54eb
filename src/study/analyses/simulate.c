/* The study `simulate`: the unsteady 3D flow under a control. */
#include "study/analyses/optimize.h"
#include "study/analyses/scales.h"
#include "study/analyses/timeline.h"
#include "study/base_flow.h"
#include "study/control.h"
#include "study/control_output.h"
#include "study/probes.h"

/* A short run still takes so many steps. */
enum { LEAST_STEPS = 4 };

static const double most_steps = 1e7;

/* How far round-off may bring a whole number of steps above itself. */
static const double step_round_off = 1e-6;

/* Where the first-order response rides on the fastest base flow, which is never on a wall. */
static bfsens_status liveliest_point(const bfs_subject *s, bfsens_response *response, double point[3]) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index nodes = bfsens_space_node_count(s->space);
  double *base = NULL;
  double *first = BFS_NEW(&scratch, double, bfsens_space_size(s->space));
  double *xy = BFS_NEW(&scratch, double, 2 * nodes);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfs_base_flow_state(&scratch, s, &base));
  BFS_TRY(bfsens_response_field(response, BFSENS_Q1, first, bfsens_space_size(s->space)));
  BFS_TRY(bfsens_space_nodes(s->space, xy, 2 * nodes));
  double largest = -1;
  for (bfsens_index i = 0; i < nodes; i++) {
    const double product = hypot(base[i], base[nodes + i]) * hypot(first[i], first[nodes + i]);
    if (product > largest) {
      largest = product;
      point[0] = xy[2 * i];
      point[1] = xy[2 * i + 1];
    }
  }
  point[2] = BFS_PI / 4 / bfsens_response_beta(response); /* on no plane of symmetry */
  return BFSENS_OK;
}

static bfsens_status add_probe(bfs_timeline *t, const double point[3], bfs_record *probes) {
  bfs_record *probe = bfs_record_add_map(probes, NULL);
  for (int k = 0; k < 3; k++)
    bfs_record_set_number(probe, (const char[]){"xyz"[k], '\0'}, point[k]);
  t->probes++;
  return bfsens_simulation_add_probe(t->simulation, point[0], point[1], point[2]);
}

static bfsens_status add_probes(bfs_timeline *t, bfsens_response *response, bfs_record *probes) {
  for (const bfs_option_value *p = t->subject->settings->values[BFS_OPT_PROBE]; p; p = p->next)
    BFS_TRY(add_probe(t, (const double[]){p->numbers[0], p->numbers[1], p->count > 2 ? p->numbers[2] : 0},
                      probes));
  if (t->probes > 0)
    return BFSENS_OK;
  double point[3] = {0};
  BFS_TRY(liveliest_point(t->subject, response, point));
  return add_probe(t, point, probes);
}

static void choose_time_step(bfs_timeline *t) {
  const bfs_settings *o = t->subject->settings;
  if (o->given[BFS_OPT_TIME_STEP])
    t->time_step = bfs_setting_number(o, BFS_OPT_TIME_STEP);
  else if (t->time_step == 0)
    t->time_step = fmin(bfs_usual_time_step(t->subject), bfs_setting_number(o, BFS_OPT_TIME) / LEAST_STEPS);
}

/* Unless they are given, the harmonics are those that the steady flow needs. If it cannot be found, they are
 * those that it needed last, and the run itself will warn if it needs more. */
static bfsens_status start(bfs_timeline *t, bfsens_steady *steady) {
  const bfs_settings *o = t->subject->settings;
  const bool starts_steady =
      bfs_setting_choice(o, BFS_OPT_START) == BFS_START_STEADY && bfs_record_length(t->history) == 0;
  t->harmonics = bfs_setting_integer(o, BFS_OPT_HARMONICS, t->harmonics);
  BFS_TRY(bfsens_steady_set_harmonics(steady, t->harmonics));
  if (!starts_steady && t->harmonics > 0)
    return BFSENS_OK;

  const bfsens_status status = bfsens_steady_solve(steady, bfs_setting_number(o, BFS_OPT_AMPLITUDE));
  if (starts_steady || status != BFSENS_ERROR_CONVERGENCE)
    BFS_TRY(status);
  t->harmonics = bfsens_steady_harmonics(steady);
  return starts_steady ? BFSENS_OK : bfsens_steady_solve(steady, 0);
}

/* A run that has a checkpoint needs no starting flow of its own. */
static bfsens_status create(bfs_timeline *t, bfsens_tensor *tensor, const double *vector) {
  const bfs_settings *o = t->subject->settings;
  const double amplitude = bfs_setting_number(o, BFS_OPT_AMPLITUDE);
  const int wavelengths = bfs_setting_integer(o, BFS_OPT_WAVELENGTHS, 1);
  BFS_AUTO bfsens_steady *steady = NULL;
  BFS_TRY(bfsens_steady_create(tensor, vector, bfsens_tensor_size(tensor), &steady));
  choose_time_step(t);
  BFS_TRY(start(t, steady));
  BFS_TRY(
      bfsens_simulation_create(steady, amplitude, wavelengths, t->harmonics, t->time_step, &t->simulation));

  t->wavenumbers = t->harmonics * wavelengths + 1;
  const double size = bfs_setting_number(o, BFS_OPT_PERTURB);
  return size > 0 ? bfsens_simulation_perturb(t->simulation, size, bfs_setting_integer(o, BFS_OPT_SEED, 0))
                  : BFSENS_OK;
}

static bfsens_status take_step(const bfs_timeline *t, bfsens_index total) {
  const double done = (double)bfsens_simulation_step_count(t->simulation);
  BFS_TRY(bfs_run_part(t->subject->run, done / (double)total, (done + 1) / (double)total,
                       "simulation: t = %g", bfsens_simulation_time(t->simulation)));
  BFS_TRY(bfsens_simulation_advance(t->simulation, 1));
  BFS_TRY(bfs_run_tell(t->subject->run, BFSENS_EVENT_TIME_STEP));
  if (!t->subject->folder)
    return BFSENS_OK;
  BFS_TRY(bfs_timeline_measure(t, bfs_record_add_map(t->history, NULL)));
  return bfs_timeline_snapshot(t);
}

static bfsens_status take_steps(const bfs_timeline *t) {
  const bfs_settings *o = t->subject->settings;
  const double end = o->given[BFS_OPT_TIME] ? bfs_setting_number(o, BFS_OPT_TIME)
                                            : bfs_usual_duration(t->subject, t->time_step);
  BFS_REQUIRE(t->subject->context, end / t->time_step <= most_steps,
              "--time %g is %.3g steps of %g. Choose them to make 1 to 10,000,000 steps.", end,
              end / t->time_step, t->time_step);
  const bfsens_index total = (bfsens_index)ceil(end / t->time_step - step_round_off);
  if (!o->given[BFS_OPT_TIME] || !o->given[BFS_OPT_TIME_STEP] || !o->given[BFS_OPT_HARMONICS])
    bfs_run_note(t->subject->run, "Simulating to t = %g in steps of %g, with %d harmonics.", end,
                 t->time_step, t->harmonics);

  double saved_at = bfs_seconds();
  BFS_TRY(bfs_timeline_snapshot(t));
  while (bfsens_simulation_step_count(t->simulation) < total) {
    BFS_TRY(take_step(t, total));
    if (bfs_seconds() - saved_at >= bfs_setting_number(o, BFS_OPT_CHECKPOINT_INTERVAL)) {
      BFS_TRY(bfs_timeline_save(t));
      saved_at = bfs_seconds();
    }
  }
  return BFSENS_OK;
}

static bfsens_status read_probes(const bfs_timeline *t, const bfs_record *probes) {
  BFS_SCRATCH(scratch, t->subject->context);
  const bfsens_index length = 4 * bfsens_simulation_step_count(t->simulation);
  double *history = BFS_NEW(&scratch, double, length);
  BFS_ALLOCATED(&scratch);

  for (int i = 0; i < t->probes; i++) {
    double omega = 0;
    BFS_TRY(bfsens_simulation_history(t->simulation, i, history, length));
    BFS_TRY(bfsens_simulation_frequency(t->simulation, i, &omega));
    for (int k = 0; k < 4; k++)
      bfs_record_set_number(bfs_record_item(probes, i), (const char[]){"uvwp"[k], '\0'},
                            history[length - 4 + k]);
    bfs_record_set_number(bfs_record_item(probes, i), "frequency", omega);
    bfs_check_time_step(t->subject, t->time_step, omega);
  }
  return BFSENS_OK;
}

static bfsens_status add_result(const bfs_timeline *t, bfsens_response *response, bfs_record *probes,
                                bfs_record *results) {
  const bfs_settings *o = t->subject->settings;
  const double amplitude = bfs_setting_number(o, BFS_OPT_AMPLITUDE);
  double shift = 0;
  double wall = 0;
  BFS_TRY(bfsens_response_value(response, BFSENS_MEAN_SHIFT, &shift));
  BFS_TRY(bfsens_response_value(response, BFSENS_TERM_WALL, &wall));
  BFS_TRY(read_probes(t, probes));
  bfs_record *result = bfs_subject_add_result(t->subject, results, t->beta);
  bfs_record_set_number(result, "amplitude", amplitude);
  bfs_record_set_number(result, "time", bfsens_simulation_time(t->simulation));
  bfs_record_set_integer(result, "steps", bfsens_simulation_step_count(t->simulation));
  bfs_record_set_number(result, "predicted_change", amplitude * amplitude * (shift + wall));
  bfs_record_set_number(result, "frequency", bfs_record_number(probes, "0/frequency"));
  bfs_record_set_number(result, "time_step", t->time_step);
  bfs_record_set_integer(result, "harmonics", t->harmonics);
  bfs_record_set_number(result, "tail", bfsens_simulation_tail(t->simulation));
  bfs_record_set(result, "probes", probes);
  for (int k = 0; k < t->wavenumbers; k++)
    bfs_record_set_number(bfs_record_list(result, "wavenumbers"), NULL,
                          k * t->beta / bfs_setting_number(o, BFS_OPT_WAVELENGTHS));
  return bfs_timeline_measure(t, result);
}

static bfsens_status run(bfs_timeline *t, bfsens_tensor *tensor, const double *vector, bfs_record *results) {
  bfs_subject *s = t->subject;
  BFS_AUTO bfsens_response *response = NULL;
  bfs_record *probes = bfs_list_create(s->store);
  BFS_TRY(bfsens_tensor_evaluate(tensor, vector, bfsens_tensor_size(tensor), &response));
  BFS_TRY(bfs_timeline_find_checkpoint(t));
  BFS_TRY(create(t, tensor, vector));
  BFS_TRY(add_probes(t, response, probes));
  BFS_TRY(bfs_timeline_restore(t));
  BFS_TRY(bfs_subject_keep_field(s, "control", vector, bfsens_tensor_size(tensor)));
  BFS_TRY(bfs_control_show(s, vector, "control", "Control", t->beta));

  const bfsens_status status = take_steps(t);
  const char *message = bfs_format(s->store, "%s", bfs_message(s->context));
  bfs_run_end_parts(s->run);
  if (bfsens_simulation_step_count(t->simulation) > 0) { /* the steps before a failure are kept */
    BFS_TRY(bfs_timeline_save(t));
    BFS_TRY(add_result(t, response, probes, results));
    BFS_TRY(bfs_timeline_show(t));
  }
  return status == BFSENS_OK ? status : BFS_FAIL(s->context, status, "%s", message);
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  BFS_SCRATCH(scratch, s->context);
  BFS_AUTO bfsens_tensor *tensor = NULL;
  const double *vector = NULL;
  BFS_TRY(bfs_control_choose(&scratch, s, beta, &tensor, &vector));
  bfs_record *history = bfs_list_create(s->store);
  bfs_timeline t = {.subject = s, .beta = beta, .history = history};
  const bfsens_status status = run(&t, tensor, vector, results);
  bfsens_simulation_free(t.simulation);
  return status;
}

const bfs_analysis bfs_simulate_analysis = {
    .name = "simulate",
    .prepare = bfs_subject_prepare_tensor,
    .point = point,
    .find_best = bfs_control_find_best,
    .figure = "mean_change",
    .estimated = (const bfs_figures[]){{.paths = "mean_change predicted_change frequency"},
                                       {.rows = "probes", .paths = BFS_PROBE_FIGURES},
                                       {0}},
    .costly = true};
