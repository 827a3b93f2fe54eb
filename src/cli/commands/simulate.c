/* bfsens simulate: the unsteady 3D flow under a control. */
#include "commands/commands.h"

#include "progress.h"

enum { USUAL_HARMONICS = 4 };

static const table tables[] = {
    {.name = "results",
     .title = "At the end: the change of the mean objective, and the dominant frequency at the first probe "
              "(0: none)",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"amplitude", .traits = 0},
                                 {"time", .traits = 0},
                                 {"steps", .digits = 9},
                                 {"mean_change", .traits = COLUMN_ESTIMATED},
                                 {"predicted_change", .traits = COLUMN_ESTIMATED},
                                 {"frequency", NULL, 4, COLUMN_ESTIMATED},
                                 {0}}},
    {.name = "energy",
     .title = "Energy of the change to the flow, by spanwise wavenumber",
     .rows = "energy",
     .columns =
         (const column[]){{"wavenumber", "wavenumbers/*", .digits = 5}, {"energy", "*", .digits = 4}, {0}}},
    {.name = "probes", .title = "The flow at the probes", .rows = "probes", .columns = probe_columns},
    {0}};

/* Where the first-order response rides on the fastest base flow, which is never on a wall. */
static bfsens_status liveliest_point(const study *s, bfsens_response *response, double point[3]) {
  SCRATCH(scratch);
  const bfsens_index nodes = bfsens_space_node_count(s->space);
  double *base = NULL;
  double *first = NEW(&scratch, double, bfsens_space_size(s->space));
  double *xy = NEW(&scratch, double, 2 * nodes);
  TRY(base_flow_state(&scratch, s, &base));
  TRY(bfsens_response_field(response, BFSENS_Q1, first, bfsens_space_size(s->space)));
  TRY(bfsens_space_nodes(s->space, xy, 2 * nodes));
  double largest = -1;
  for (bfsens_index i = 0; i < nodes; i++) {
    const double product = hypot(base[i], base[nodes + i]) * hypot(first[i], first[nodes + i]);
    if (product > largest) {
      largest = product;
      point[0] = xy[2 * i];
      point[1] = xy[2 * i + 1];
    }
  }
  point[2] = CLI_PI / 4 / bfsens_response_beta(response); /* on no plane of symmetry */
  return BFSENS_OK;
}

static bfsens_status add_probe(timeline *t, const double point[3], record *probes) {
  record *probe = list_add(probes, record_new());
  for (int k = 0; k < 3; k++)
    record_number(probe, (const char[]){"xyz"[k], '\0'}, point[k]);
  t->probes++;
  return bfsens_simulation_add_probe(t->simulation, point[0], point[1], point[2]);
}

static bfsens_status add_probes(timeline *t, bfsens_response *response, record *probes) {
  for (const option_value *p = t->study->options->values[OPT_PROBE]; p; p = p->next)
    TRY(add_probe(t, (const double[]){p->numbers[0], p->numbers[1], p->count > 2 ? p->numbers[2] : 0},
                  probes));
  if (t->probes > 0)
    return BFSENS_OK;
  double point[3] = {0};
  TRY(liveliest_point(t->study, response, point));
  return add_probe(t, point, probes);
}

/* A run that has a checkpoint needs no starting flow of its own. */
static bfsens_status create(timeline *t, bfsens_tensor *tensor, const double *vector) {
  const options *o = t->study->options;
  const double amplitude = option_number(o, OPT_AMPLITUDE);
  const int harmonics = option_integer(o, OPT_HARMONICS, USUAL_HARMONICS);
  const int wavelengths = option_integer(o, OPT_WAVELENGTHS, 1);
  HANDLE(steady, steady);
  TRY(bfsens_steady_create(tensor, vector, bfsens_tensor_size(tensor), &steady));
  TRY(bfsens_steady_set_harmonics(steady, harmonics));
  if (option_choice(o, OPT_START) == START_STEADY && list_length(t->history) == 0)
    TRY(bfsens_steady_solve(steady, amplitude));
  TRY(bfsens_simulation_create(steady, amplitude, wavelengths, harmonics, option_number(o, OPT_TIME_STEP),
                               &t->simulation));
  t->wavenumbers = harmonics * wavelengths + 1;
  const double size = option_number(o, OPT_PERTURB);
  return size > 0 ? bfsens_simulation_perturb(t->simulation, size, option_integer(o, OPT_SEED, 0))
                  : BFSENS_OK;
}

static bfsens_status take_step(const timeline *t, bfsens_index total) {
  SCRATCH(scratch);
  const double done = (double)bfsens_simulation_step_count(t->simulation);
  TRY(progress_check());
  progress_part(arena_format(&scratch, "t = %g", bfsens_simulation_time(t->simulation)), done / (double)total,
                (done + 1) / (double)total);
  TRY(bfsens_simulation_advance(t->simulation, 1));
  if (!t->study->folder)
    return BFSENS_OK;
  TRY(timeline_measure(t, list_add(t->history, record_new())));
  return timeline_snapshot(t);
}

static bfsens_status take_steps(const timeline *t) {
  const options *o = t->study->options;
  const bfsens_index total =
      (bfsens_index)ceil(option_number(o, OPT_TIME) / option_number(o, OPT_TIME_STEP) - 1e-6);
  double saved_at = clock_seconds();
  TRY(timeline_snapshot(t));
  while (bfsens_simulation_step_count(t->simulation) < total) {
    TRY(take_step(t, total));
    if (clock_seconds() - saved_at >= option_number(o, OPT_CHECKPOINT_INTERVAL)) {
      TRY(timeline_save(t));
      saved_at = clock_seconds();
    }
  }
  return BFSENS_OK;
}

static bfsens_status read_probes(const timeline *t, const record *probes) {
  SCRATCH(scratch);
  const bfsens_index length = 4 * bfsens_simulation_step_count(t->simulation);
  double *history = NEW(&scratch, double, length);
  for (int i = 0; i < t->probes; i++) {
    double omega = 0;
    TRY(bfsens_simulation_history(t->simulation, i, history, length));
    TRY(bfsens_simulation_frequency(t->simulation, i, &omega));
    for (int k = 0; k < 4; k++)
      record_number(list_at(probes, i), (const char[]){"uvwp"[k], '\0'}, history[length - 4 + k]);
    record_number(list_at(probes, i), "frequency", omega);
  }
  return BFSENS_OK;
}

static bfsens_status add_result(const timeline *t, bfsens_response *response, record *probes,
                                record *results) {
  const options *o = t->study->options;
  const double amplitude = option_number(o, OPT_AMPLITUDE);
  double shift = 0;
  double wall = 0;
  TRY(bfsens_response_value(response, BFSENS_MEAN_SHIFT, &shift));
  TRY(bfsens_response_value(response, BFSENS_TERM_WALL, &wall));
  TRY(read_probes(t, probes));
  record *result = study_add_result(t->study, results, t->beta);
  record_number(result, "amplitude", amplitude);
  record_number(result, "time", bfsens_simulation_time(t->simulation));
  record_integer(result, "steps", bfsens_simulation_step_count(t->simulation));
  record_number(result, "predicted_change", amplitude * amplitude * (shift + wall));
  record_number(result, "frequency", record_value(probes, "0/frequency"));
  record_set(result, "probes", json_object_get(probes));
  for (int k = 0; k < t->wavenumbers; k++)
    list_add(record_list(result, "wavenumbers"), number_new(k * t->beta / option_number(o, OPT_WAVELENGTHS)));
  return timeline_measure(t, result);
}

static bfsens_status run(timeline *t, bfsens_tensor *tensor, const double *vector, record *results) {
  SCRATCH(scratch);
  const study *s = t->study;
  HANDLE(response, response);
  RECORD(probes) = list_new();
  TRY(bfsens_tensor_evaluate(tensor, vector, bfsens_tensor_size(tensor), &response));
  TRY(timeline_find_checkpoint(t));
  TRY(create(t, tensor, vector));
  TRY(add_probes(t, response, probes));
  TRY(timeline_restore(t));
  if (s->folder)
    TRY(control_write(s, vector, "control",
                      arena_format(&scratch, "Control at %s", study_place(&scratch, s, t->beta))));
  const bfsens_status status = take_steps(t);
  const char *message = arena_format(&scratch, "%s", failure_message(s->job->context));
  progress_part(NULL, 0, 1);
  if (bfsens_simulation_step_count(t->simulation) > 0) { /* the steps before a failure are kept */
    TRY(timeline_save(t));
    TRY(add_result(t, response, probes, results));
    TRY(timeline_write(t));
  }
  return status == BFSENS_OK ? status : FAIL(status, "%s", message);
}

static bfsens_status point(study *s, double beta, record *results) {
  SCRATCH(scratch);
  HANDLE(tensor, tensor);
  const double *vector = NULL;
  TRY(control_choose(&scratch, s, beta, &tensor, &vector));
  RECORD(history) = list_new();
  timeline t = {.study = s, .beta = beta, .history = history};
  const bfsens_status status = run(&t, tensor, vector, results);
  bfsens_simulation_free(t.simulation);
  return status;
}

const analysis simulate_analysis = {.tables = tables,
                                    .prepare = tensor_prepare,
                                    .point = point,
                                    .find_best = control_find_best,
                                    .costly = true};
