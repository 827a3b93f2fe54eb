/* bfsens optimize: the optimal controls at each wavenumber, and the optimal 2D one. */
#include "commands/commands.h"

static bfsens_index optimum_count(const options *o) {
  return o->command == COMMAND_OPTIMIZE ? option_integer(o, OPT_COUNT, 1) : 1;
}

/* The 2D control of unit norm that moves the objective most is along its sensitivity. */
static bfsens_status find_2d_optimum(study *s) {
  const bfsens_index size = bfsens_control_size(s->control);
  s->vector = NEW(&s->memory, double, size);
  TRY(bfsens_control_sensitivity(s->control, s->objective, s->vector, size, &s->slope));
  if (!(s->slope > 0))
    return FAIL(BFSENS_ERROR_SINGULAR,
                "When it is uniform in z, this control has no first-order effect on the objective, so there "
                "is no optimal 2D one. Choose another --actuator, or remove --2d.");
  s->slope *= control_goal(s->options) == BFSENS_MAXIMIZE ? 1 : -1;
  for (bfsens_index i = 0; i < size; i++)
    s->vector[i] /= s->slope;
  return BFSENS_OK;
}

static bfsens_status prepare(study *s) {
  TRY(tensor_prepare(s));
  return s->options->given[OPT_2D] ? find_2d_optimum(s) : BFSENS_OK;
}

/* What an optimum has beyond the figures of its response. */
static bfsens_status describe(const study *s, record *result, bfsens_index rank, double residual,
                              const double *vector) {
  const options *o = s->options;
  record_integer(result, "rank", rank + 1);
  record_number(result, "residual", residual);
  if (o->given[OPT_BASIS] || o->given[OPT_SLOTS])
    record_set(result, "coefficients", numbers_new(vector, bfsens_control_size(s->control)));
  if (o->given[OPT_2D] && record_value(result, "beta") > 0) {
    const double gained = -record_value(result, "_merit");
    record_number(result, "slope_2d", s->slope);
    record_number(result, "crossover_amplitude", gained > 0 ? fabs(s->slope) / gained : NAN);
  }
  return rank == 0 ? control_keep(s, result, vector) : BFSENS_OK;
}

static bfsens_status point_2d(study *s, record *results) {
  HANDLE(tensor, tensor);
  HANDLE(response, response);
  TRY(tensor_create(s, 0, &tensor));
  TRY(bfsens_tensor_evaluate(tensor, s->vector, bfsens_control_size(s->control), &response));
  record *result = NULL;
  TRY(result_from_response(s, results, 0, response, &result));
  TRY(describe(s, result, 0, NAN, s->vector));
  if (s->depth != DEPTH_FILES)
    return BFSENS_OK;
  TRY(response_write(s, response, 0, s->vector, "Optimal 2D control"));
  return s->options->given[OPT_TENSOR] ? tensor_write(s, tensor) : BFSENS_OK;
}

static bfsens_status add_optimum(const study *s, const bfsens_optimum *optimum, bfsens_index rank,
                                 double beta, record *results) {
  SCRATCH(scratch);
  const bfsens_index size = bfsens_control_size(s->control);
  double *vector = NEW(&scratch, double, size);
  HANDLE(response, response);
  TRY(bfsens_optimum_control(optimum, rank, vector, size));
  TRY(bfsens_optimum_response(optimum, rank, &response));
  record *result = NULL;
  TRY(result_from_response(s, results, beta, response, &result));
  TRY(describe(s, result, rank, bfsens_optimum_residual(optimum, rank), vector));
  if (s->depth != DEPTH_FILES)
    return BFSENS_OK;
  if (rank == 0)
    return response_write(s, response, beta, vector, "Optimal control");
  return control_write(
      s, vector, arena_format(&scratch, "control_rank_%d", (int)rank + 1),
      arena_format(&scratch, "Control of rank %d at %s", (int)rank + 1, study_place(&scratch, s, beta)));
}

static bfsens_status point(study *s, double beta, record *results) {
  SCRATCH(scratch);
  const options *o = s->options;
  if (beta == 0)
    return point_2d(s, results);
  if (s->found && !wants_second_harmonic(s) && !o->given[OPT_PROBE]) {
    list_extend(results, s->found);
    return BFSENS_OK;
  }
  HANDLE(tensor, tensor);
  HANDLE(optimum, optimum);
  TRY(tensor_create(s, beta, &tensor));
  TRY(bfsens_optimum_compute(tensor, control_goal(o), optimum_count(o), &optimum));
  for (bfsens_index rank = 0; rank < bfsens_optimum_count(optimum); rank++)
    TRY(add_optimum(s, optimum, rank, beta, results));
  if (s->depth != DEPTH_FILES)
    return BFSENS_OK;
  if (o->given[OPT_2D])
    TRY(control_write(s, s->vector, "control_2d",
                      arena_format(&scratch, "Optimal 2D control at %s", s->caption)));
  return o->given[OPT_TENSOR] ? tensor_write(s, tensor) : BFSENS_OK;
}

static bfsens_status create_sweep(const study *s, bfsens_sweep **sweep) {
  const options *o = s->options;
  return bfsens_sweep_create(s->objective, s->control, control_parity(o), control_goal(o), optimum_count(o),
                             sweep);
}

static bfsens_status read_sweep(const study *s, const bfsens_sweep *sweep, bfsens_index at, record *results) {
  SCRATCH(scratch);
  const bfsens_index size = bfsens_control_size(s->control);
  double *vector = NEW(&scratch, double, size);
  for (bfsens_index rank = 0; rank < optimum_count(s->options); rank++) {
    double figures[FIGURE_COUNT];
    for (int k = 0; k < FIGURE_COUNT; k++)
      figures[k] = bfsens_sweep_value(sweep, at, rank, (bfsens_quantity)k);
    TRY(bfsens_sweep_control(sweep, at, rank, vector, size));
    record *result = result_from_figures(s, results, bfsens_sweep_beta(sweep, at), figures);
    TRY(describe(s, result, rank, bfsens_sweep_residual(sweep, at, rank), vector));
  }
  return BFSENS_OK;
}

typedef struct relay {
  const study *study;
  const bfsens_sweep *sweep;
  sink_fn sink;
  void *data;
  bfsens_status status;
} relay;

static int relay_point(void *data, bfsens_index at) {
  relay *r = data;
  RECORD(results) = list_new();
  r->status = read_sweep(r->study, r->sweep, at, results);
  if (r->status == BFSENS_OK)
    r->status = r->sink(r->data, at, results);
  return r->status != BFSENS_OK;
}

static bfsens_status batch(study *s, const double *betas, bfsens_index count, sink_fn sink, void *data) {
  HANDLE(sweep, sweep);
  TRY(create_sweep(s, &sweep));
  relay r = {s, sweep, sink, data, BFSENS_OK};
  TRY(bfsens_sweep_set_second_harmonic(sweep, wants_second_harmonic(s)));
  TRY(bfsens_sweep_set_callback(sweep, relay_point, &r));
  const bfsens_status status = bfsens_sweep_run(sweep, betas, count);
  return r.status != BFSENS_OK ? r.status : status;
}

bfsens_status control_find_best(study *s, double low, double high, record *tried, double *beta) {
  if (s->options->given[OPT_PROFILE])
    return search_best(s, evaluate_point, "mean_shift", low, high, tried, beta);
  HANDLE(sweep, sweep);
  TRY(create_sweep(s, &sweep));
  bfsens_index best = 0;
  TRY(bfsens_sweep_find_best(sweep, low, high, &best));
  for (bfsens_index i = 0; i < bfsens_sweep_count(sweep); i++)
    list_add(tried, numbers_new((const double[]){bfsens_sweep_beta(sweep, i),
                                                 bfsens_sweep_value(sweep, i, 0, BFSENS_MEAN_SHIFT)},
                                2));
  *beta = bfsens_sweep_beta(sweep, best);
  s->found = list_new();
  return read_sweep(s, sweep, best, s->found);
}

bfsens_status control_choose(arena *memory, const study *s, double beta, bfsens_tensor **tensor,
                             const double **vector) {
  TRY(tensor_create(s, beta, tensor));
  *vector = s->vector;
  if (s->vector)
    return BFSENS_OK;
  HANDLE(optimum, optimum);
  TRY(bfsens_optimum_compute(*tensor, control_goal(s->options), 1, &optimum));
  double *best = NEW(memory, double, bfsens_control_size(s->control));
  *vector = best;
  return bfsens_optimum_control(optimum, 0, best, bfsens_control_size(s->control));
}

const analysis optimize_analysis = {.tables = response_tables,
                                    .prepare = prepare,
                                    .point = point,
                                    .batch = batch,
                                    .find_best = control_find_best,
                                    .draw = response_draw_sweep,
                                    .headline = "_headline",
                                    .headline_label = "mean shift"};
