#include "study/analyses/optimize.h"

#include "sensitivity/actuation.h"
#include "study/analyses/response.h"
#include "study/control.h"
#include "study/control_output.h"
#include "study/search.h"

static bfsens_index optimum_count(const bfs_settings *o) {
  return o->kind == BFS_KIND_OPTIMIZE ? bfs_setting_integer(o, BFS_OPT_COUNT, 1) : 1;
}

/* The 2D control of unit norm that moves the objective most is along its sensitivity. */
static bfsens_status find_2d_optimum(bfs_subject *s) {
  const bfsens_index size = bfsens_control_size(s->control);
  s->vector = BFS_NEW(&s->memory, double, size);
  BFS_ALLOCATED(&s->memory);

  BFS_TRY(bfsens_control_sensitivity(s->control, s->objective, s->vector, size, &s->slope));
  if (!(s->slope > 0))
    return BFS_FAIL(
        s->context, BFSENS_ERROR_SINGULAR,
        "When it is uniform in z, this control has no first-order effect on the objective, so there "
        "is no optimal 2D one. Choose another --actuator, or remove --2d.");
  s->slope *= bfs_control_goal(s->settings) == BFSENS_MAXIMIZE ? 1 : -1;
  for (bfsens_index i = 0; i < size; i++)
    s->vector[i] /= s->slope;
  return BFSENS_OK;
}

static bfsens_status prepare(bfs_subject *s) {
  BFS_TRY(bfs_subject_prepare_tensor(s));
  return s->settings->given[BFS_OPT_2D] ? find_2d_optimum(s) : BFSENS_OK;
}

/* What an optimum has beyond the figures of its response. */
static bfsens_status describe(const bfs_subject *s, bfs_record *result, bfsens_index rank, double residual,
                              const double *vector) {
  const bfs_settings *o = s->settings;
  bfs_record_set_integer(result, "rank", rank + 1);
  bfs_record_set_number(result, "residual", residual);
  if (s->control->actuation->settings.shapes_length > 0)
    bfs_record_set_numbers(result, "coefficients", vector, bfsens_control_size(s->control));
  if (o->given[BFS_OPT_2D] && bfs_record_number(result, "beta") > 0) {
    const double gained = -bfs_record_number(result, "_merit");
    bfs_record_set_number(result, "slope_2d", s->slope);
    bfs_record_set_number(result, "crossover_amplitude", gained > 0 ? fabs(s->slope) / gained : NAN);
  }
  return rank == 0 ? bfs_control_keep(s, result, vector) : BFSENS_OK;
}

static bfsens_status point_2d(bfs_subject *s, bfs_record *results) {
  BFS_AUTO bfsens_tensor *tensor = NULL;
  BFS_AUTO bfsens_response *response = NULL;
  BFS_TRY(bfs_subject_tensor(s, 0, &tensor));
  BFS_TRY(bfsens_tensor_evaluate(tensor, s->vector, bfsens_control_size(s->control), &response));
  bfs_record *result = NULL;
  BFS_TRY(bfs_result_from_response(s, results, 0, response, &result));
  BFS_TRY(describe(s, result, 0, NAN, s->vector));
  if (s->depth != BFS_DEPTH_FIELDS)
    return BFSENS_OK;
  BFS_TRY(bfs_response_keep(s, response, s->vector, "Optimal 2D control"));
  return bfs_control_write_tensor(s, tensor);
}

static bfsens_status add_optimum(bfs_subject *s, const bfsens_optimum *optimum, bfsens_index rank,
                                 double beta, bfs_record *results) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index size = bfsens_control_size(s->control);
  double *vector = BFS_NEW(&scratch, double, size);
  BFS_ALLOCATED(&scratch);

  BFS_AUTO bfsens_response *response = NULL;
  BFS_TRY(bfsens_optimum_control(optimum, rank, vector, size));
  BFS_TRY(bfsens_optimum_response(optimum, rank, &response));
  bfs_record *result = NULL;
  BFS_TRY(bfs_result_from_response(s, results, beta, response, &result));
  BFS_TRY(describe(s, result, rank, bfsens_optimum_residual(optimum, rank), vector));
  if (s->depth != BFS_DEPTH_FIELDS)
    return BFSENS_OK;
  if (rank == 0)
    return bfs_response_keep(s, response, vector, "Optimal control");
  return bfs_control_show(s, vector, bfs_format(s->store, "control_rank_%d", (int)rank + 1),
                          bfs_format(s->store, "Control of rank %d", (int)rank + 1), beta);
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  const bfs_settings *o = s->settings;
  if (beta == 0)
    return point_2d(s, results);
  if (s->found && !bfs_wants_second_harmonic(s) && !o->given[BFS_OPT_PROBE] && !s->folder) {
    bfs_record_extend(results, s->found);
    return BFSENS_OK;
  }

  BFS_AUTO bfsens_tensor *tensor = NULL;
  BFS_AUTO bfsens_optimum *optimum = NULL;
  BFS_TRY(bfs_subject_tensor(s, beta, &tensor));
  BFS_TRY(bfsens_optimum_compute(tensor, bfs_control_goal(o), optimum_count(o), &optimum));
  for (bfsens_index rank = 0; rank < bfsens_optimum_count(optimum); rank++)
    BFS_TRY(add_optimum(s, optimum, rank, beta, results));
  if (s->depth != BFS_DEPTH_FIELDS)
    return BFSENS_OK;
  if (o->given[BFS_OPT_2D])
    BFS_TRY(bfs_control_show(s, s->vector, "control_2d", "Optimal 2D control", NAN));
  return bfs_control_write_tensor(s, tensor);
}

static bfsens_status create_sweep(const bfs_subject *s, bfsens_sweep **sweep) {
  const bfs_settings *o = s->settings;
  return bfsens_sweep_create(s->objective, s->control, bfs_control_parity(o), bfs_control_goal(o),
                             optimum_count(o), sweep);
}

static bfsens_status read_sweep(const bfs_subject *s, const bfsens_sweep *sweep, bfsens_index at,
                                bfs_record *results) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index size = bfsens_control_size(s->control);
  double *vector = BFS_NEW(&scratch, double, size);
  BFS_ALLOCATED(&scratch);

  for (bfsens_index rank = 0; rank < optimum_count(s->settings); rank++) {
    double figures[BFS_FIGURE_COUNT];
    for (int k = 0; k < BFS_FIGURE_COUNT; k++)
      figures[k] = bfsens_sweep_value(sweep, at, rank, (bfsens_quantity)k);
    BFS_TRY(bfsens_sweep_control(sweep, at, rank, vector, size));
    bfs_record *result = bfs_result_from_figures(s, results, bfsens_sweep_beta(sweep, at), figures);
    BFS_TRY(describe(s, result, rank, bfsens_sweep_residual(sweep, at, rank), vector));
  }
  return BFSENS_OK;
}

typedef struct relay {
  const bfs_subject *subject;
  const bfsens_sweep *sweep;
  bfs_sink_fn sink;
  void *data;
  bfsens_status status;
  const char *message; /* of that status, since the sweep only says that it was cancelled */
} relay;

static int relay_point(void *data, bfsens_index at) {
  relay *r = data;
  const bfs_subject *s = r->subject;
  bfs_record *results = bfs_list_create(s->store);
  r->status = read_sweep(r->subject, r->sweep, at, results);
  if (r->status == BFSENS_OK)
    r->status = r->sink(r->data, at, results);
  if (r->status != BFSENS_OK)
    r->message = bfs_format(s->store, "%s", bfs_message(s->context));
  return r->status != BFSENS_OK;
}

static bfsens_status batch(bfs_subject *s, const double *betas, bfsens_index count, bfs_sink_fn sink,
                           void *data) {
  BFS_AUTO bfsens_sweep *sweep = NULL;
  BFS_TRY(create_sweep(s, &sweep));
  relay r = {.subject = s, .sweep = sweep, .sink = sink, .data = data};
  BFS_TRY(bfsens_sweep_set_second_harmonic(sweep, bfs_wants_second_harmonic(s)));
  BFS_TRY(bfsens_sweep_set_callback(sweep, relay_point, &r));
  const bfsens_status status = bfsens_sweep_run(sweep, betas, count);
  return r.status != BFSENS_OK ? BFS_FAIL(s->context, r.status, "%s", r.message) : status;
}

bfsens_status bfs_control_find_best(bfs_subject *s, double low, double high, bfs_record *tried,
                                    double *beta) {
  if (s->settings->given[BFS_OPT_PROFILE])
    return bfs_search_best(s, bfs_evaluate_point, "mean_shift", low, high, tried, beta);
  BFS_AUTO bfsens_sweep *sweep = NULL;
  BFS_TRY(create_sweep(s, &sweep));
  bfsens_index best = 0;
  BFS_TRY(bfsens_sweep_find_best(sweep, low, high, &best));
  for (bfsens_index i = 0; i < bfsens_sweep_count(sweep); i++)
    bfs_record_set_numbers(
        tried, NULL,
        (const double[]){bfsens_sweep_beta(sweep, i), bfsens_sweep_value(sweep, i, 0, BFSENS_MEAN_SHIFT)}, 2);
  *beta = bfsens_sweep_beta(sweep, best);
  s->found = bfs_list_create(s->store);
  return read_sweep(s, sweep, best, s->found);
}

/* The main result has its own file. */
static bfsens_status write_controls(const bfs_subject *s) {
  bfsens_index count = 0;
  for (bfsens_index i = 0; i < bfs_record_length(s->results); i++)
    count += bfs_record_number(bfs_record_item(s->results, i), "beta") > 0 &&
             bfs_record_number(bfs_record_item(s->results, i), "rank") == 1;
  return count > 1 ? bfs_control_write_kept(s) : BFSENS_OK;
}

const bfs_analysis bfs_optimize_analysis = {.name = "optimize",
                                            .prepare = prepare,
                                            .point = point,
                                            .batch = batch,
                                            .find_best = bfs_control_find_best,
                                            .write = write_controls,
                                            .figure = "_headline",
                                            .estimated = bfs_response_figures,
                                            .factorizations = 2};
