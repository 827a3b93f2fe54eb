/* The study `design`: the best control in the nonlinear flow, by rising amplitude. */
#include "nonlinear/frame.h"
#include "study/analyses/bloch.h"
#include "study/analyses/design_check.h"
#include "study/analyses/design_resume.h"
#include "study/analyses/optimize.h"
#include "study/analyses/steady_report.h"
#include "study/control.h"
#include "study/control_output.h"
#include "study/export.h"
#include "study/search.h"

/* A profile is read as straight lines between its rows. With one row for each point of the control, that
 * loses about 0.2 % of the change on a coarse mesh, which may be more than the design has gained. */
enum { ROWS_BETWEEN_POINTS = 8 };

/* A stage, while its design climbs. */
typedef struct watch {
  const bfs_design_stage *stage;
  double from, to; /* its part of the whole job */
  bfsens_status status;
  const char *message; /* of that status, since the design only says that it was stopped */
} watch;

/* The gradient falls about geometrically, by this many decades in all. */
static const double decades_to_fall = 2;

/* A range of wavenumbers may begin at 0, which a design cannot reach: it falls by this factor at most. */
static const double widest_fall = 1e3;

static bfsens_status report_progress(const watch *w, double share, const char *work) {
  const double at = w->from + share * (w->to - w->from);
  return bfs_run_part(w->stage->subject->run, at, at, "design: amplitude %g, %s", w->stage->amplitude, work);
}

static int watch_iteration(void *data, bfsens_index iteration) {
  watch *w = data;
  const bfs_subject *s = w->stage->subject;
  const double share = -log10(bfsens_design_gradient_norm(w->stage->design)) / decades_to_fall;
  w->status = bfs_design_save_iterate(w->stage);
  if (w->status == BFSENS_OK)
    w->status =
        report_progress(w, fmin(fmax(share, 0), 1) / 2,
                        bfs_format(s->store, "iteration %d", (int)iteration + w->stage->earlier_iterations));
  if (w->status != BFSENS_OK)
    w->message = bfs_format(s->store, "%s", bfs_message(s->context));
  return w->status != BFSENS_OK;
}

static bfsens_status climb(watch *w) {
  const bfs_design_stage *stage = w->stage;
  BFS_TRY(report_progress(w, 0, "first flow"));
  BFS_TRY(bfsens_design_set_callback(stage->design, watch_iteration, w));
  const bfsens_status status = bfsens_design_climb(stage->design, stage->amplitude);
  if (w->status != BFSENS_OK)
    return BFS_FAIL(stage->subject->context, w->status, "%s", w->message);
  BFS_TRY(status);
  return bfs_design_save_iterate(stage);
}

static void add_figures(const bfs_design_stage *stage, bfs_record *result) {
  const bfsens_design *design = stage->design;
  const double change = bfsens_design_change(design);
  const double linear = bfsens_design_linear_change(design);
  const double merit = bfs_control_goal(stage->subject->settings) == BFSENS_MAXIMIZE ? -change : change;
  bfs_record_set_number(result, "amplitude", stage->amplitude);
  bfs_record_set_number(result, "mean_change", change);
  bfs_record_set_number(result, "linear_design_change", linear);
  bfs_record_set_number(result, "linear_design_beta", stage->first_beta);
  bfs_record_set_number(result, "improvement", fabs((change - linear) / linear));
  bfs_record_set_number(result, "predicted_change", bfsens_design_predicted_change(design));
  bfs_record_set_integer(result, "iterations", stage->earlier_iterations + bfsens_design_iterations(design));
  bfs_record_set_number(result, "gradient_norm", bfsens_design_gradient_norm(design));
  bfs_record_set(result, "stable", NULL);
  bfs_record_set_number(result, "_merit", merit);
}

/* Also "_vector", from which the files are written, and "_profiles", what a wall applies in each harmonic. */
static bfsens_status add_control(const bfs_design_stage *stage, bfs_record *result) {
  const bfs_subject *s = stage->subject;
  const bfsens_index size = bfsens_control_size(s->control);
  const bfsens_index length = bfsens_design_size(stage->design);
  BFS_SCRATCH(scratch, s->context);
  double *vector = NULL;
  BFS_TRY(bfs_design_vector(&scratch, stage->design, &vector));

  bfs_record_set_numbers(result, "_vector", vector, length);
  if (s->control->actuation->settings.shapes)
    bfs_record_set_numbers(result, "coefficients", vector, length);
  for (bfsens_index at = 0; at < length; at += size) {
    double norm = 0;
    BFS_TRY(bfs_series_norm(s->control->actuation, size, vector + at, &norm));
    bfs_record_set_number(bfs_record_list(result, "harmonic_norms"), NULL, norm);
    BFS_TRY(bfs_control_keep(s, bfs_record_add_map(bfs_record_list(result, "_profiles"), NULL), vector + at));
  }
  BFS_TRY(bfs_control_keep(s, result, vector));
  bfs_record_set(result, "_linear", stage->linear);
  return bfs_export_design(s, vector, (int)(length / size), bfsens_design_beta(stage->design),
                           stage->amplitude);
}

static bfsens_status add_result(watch *w, bfs_record *results) {
  const bfs_design_stage *stage = w->stage;
  const bfs_subject *s = stage->subject;
  const bfsens_index first_warning = bfs_record_length(s->run->warnings);
  BFS_TRY(climb(w));

  BFS_AUTO bfsens_steady *steady = NULL;
  BFS_TRY(bfsens_design_steady(stage->design, &steady));
  bfs_record *result = bfs_subject_add_result(s, results, bfsens_design_beta(stage->design));
  add_figures(stage, result);
  BFS_TRY(add_control(stage, result));
  BFS_TRY(bfs_report_steady(s, steady, result));

  BFS_TRY(report_progress(w, 0.5, "checks"));
  if (!s->settings->given[BFS_OPT_NO_CHECKS] && s->depth == BFS_DEPTH_FIELDS)
    BFS_TRY(bfs_check_design(s, stage->design, result));
  return bfs_design_save_result(stage, result, first_warning);
}

/* The last amplitude is always solved, since the caller may ask for its flow. */
static bfsens_status add_amplitude(bfs_design_stage *stage, bfsens_index done, bfsens_index count,
                                   bfs_record *results) {
  const bfs_subject *s = stage->subject;
  bool has_iterate = false;
  bool has_result = false;
  BFS_TRY(bfs_design_load_iterate(stage, &has_iterate));
  if (has_iterate)
    bfs_run_note(s->run, "Resuming: the design at amplitude %g is in '%s', after %d iterations.",
                 stage->amplitude, s->folder, stage->earlier_iterations);
  if (has_iterate && done + 1 < count)
    BFS_TRY(bfs_design_load_result(stage, results, &has_result));

  watch w = {.stage = stage, .from = (double)done / (double)count, .to = (double)(done + 1) / (double)count};
  return has_result ? BFSENS_OK : add_result(&w, results);
}

/* The least of the given amplitudes above this one; infinite if there is none. */
static double amplitude_after(const bfs_option_value *given, double amplitude) {
  double next = INFINITY;
  for (bfsens_index i = 0; i < given->count; i++)
    next = given->numbers[i] > amplitude ? fmin(next, given->numbers[i]) : next;
  return next;
}

static bfsens_status add_amplitudes(bfs_subject *s, bfsens_design *design, bfs_record *results) {
  const bfs_option_value *given = s->settings->values[BFS_OPT_AMPLITUDE];
  bfsens_index count = 0;
  double next = amplitude_after(given, 0);
  for (; isfinite(next); count++)
    next = amplitude_after(given, next);

  bfs_design_stage stage = {.subject = s,
                            .design = design,
                            .first_beta = bfsens_design_beta(design),
                            .linear = bfs_map_create(s->store)};
  BFS_SCRATCH(scratch, s->context);
  double *optimum = NULL;
  BFS_TRY(bfs_design_vector(&scratch, design, &optimum));
  BFS_TRY(bfs_control_keep(s, stage.linear, optimum));

  for (bfsens_index done = 0; done < count; done++) {
    stage.amplitude = amplitude_after(given, stage.amplitude);
    stage.earlier_iterations = 0;
    BFS_TRY(add_amplitude(&stage, done, count, results));
  }
  return BFSENS_OK;
}

static bfsens_status create_design(const bfs_subject *s, double beta, bfsens_design **design) {
  const bfs_settings *o = s->settings;
  BFS_AUTO bfsens_tensor *tensor = NULL;
  BFS_TRY(bfs_subject_tensor(s, beta, &tensor));
  BFS_TRY(bfsens_design_create(tensor, bfs_control_goal(o), design));
  BFS_TRY(bfsens_design_set_harmonics(*design, bfs_setting_integer(o, BFS_OPT_HARMONICS, 0)));
  BFS_TRY(bfsens_design_set_control_harmonics(*design, bfs_setting_integer(o, BFS_OPT_CONTROL_HARMONICS, 1)));

  if (bfs_setting_choice(o, BFS_OPT_BETA) == BFS_FORM_BEST) {
    double low = 0;
    double high = 0;
    bfs_search_range(s, &low, &high);
    BFS_TRY(
        bfsens_design_set_beta_range(*design, fmin(fmax(low, beta / widest_fall), beta), fmax(high, beta)));
  }
  return s->vector ? bfsens_design_set_start(*design, beta, s->vector,
                                             s->vector_harmonics * bfsens_control_size(s->control))
                   : BFSENS_OK;
}

static bfsens_status keep_design(bfs_subject *s, const bfsens_design *design) {
  const bfsens_index length = bfsens_design_size(design);
  BFS_SCRATCH(scratch, s->context);
  double *vector = NULL;
  BFS_TRY(bfs_design_vector(&scratch, design, &vector));

  BFS_AUTO bfsens_steady *steady = NULL;
  BFS_TRY(bfsens_design_steady(design, &steady));
  s->kept.steady = bfs_hold(&s->kept.pool, steady);
  BFS_TRY(bfs_subject_keep_field(s, "control", vector, length));
  if (s->control->actuation->wall) /* its profiles are drawn from the results */
    return BFSENS_OK;
  return bfs_control_show(s, vector, "control", "First harmonic of the design", bfsens_design_beta(design));
}

/* As in validate, it is that of the small-amplitude optimum. It is sought only on request. */
static bfsens_status add_departure(const bfs_subject *s, double beta, bfs_record *last) {
  const double fraction = bfs_setting_number(s->settings, BFS_OPT_DEPARTURE);
  if (!(fraction > 0))
    return BFSENS_OK;
  const bfsens_index size = bfsens_control_size(s->control);
  BFS_SCRATCH(scratch, s->context);
  double *vector = BFS_NEW(&scratch, double, size);
  BFS_ALLOCATED(&scratch);

  BFS_AUTO bfsens_tensor *tensor = NULL;
  BFS_AUTO bfsens_optimum *optimum = NULL;
  BFS_AUTO bfsens_steady *steady = NULL;
  BFS_TRY(bfs_subject_tensor(s, beta, &tensor));
  BFS_TRY(bfsens_optimum_compute(tensor, bfs_control_goal(s->settings), 1, &optimum));
  BFS_TRY(bfsens_optimum_control(optimum, 0, vector, size));
  BFS_TRY(bfsens_steady_create(tensor, vector, size, &steady));
  BFS_TRY(bfsens_steady_set_harmonics(steady, bfs_setting_integer(s->settings, BFS_OPT_HARMONICS, 0)));

  double amplitude = NAN;
  const bfsens_status status =
      bfsens_steady_find_departure(steady, fraction, bfs_record_number(last, "amplitude"), &amplitude);
  if (status == BFSENS_ERROR_NOT_FOUND)
    bfs_run_note(s->run, "%s", bfs_message(s->context));
  bfs_record_set_number(last, "departure_fraction", fraction);
  bfs_record_set_number(last, "departure_amplitude", status == BFSENS_OK ? amplitude : NAN);
  return status == BFSENS_ERROR_NOT_FOUND ? BFSENS_OK : status;
}

/* The amplitudes at which the flow turns unstable, with the shape of the last design held. */
static bfsens_status add_onsets(const bfs_subject *s, const bfsens_design *design, bfs_record *last) {
  if (!s->settings->given[BFS_OPT_ONSET])
    return BFSENS_OK;
  BFS_AUTO bfsens_steady *steady = NULL;
  BFS_TRY(bfsens_design_steady(design, &steady));
  bfs_record *alone = bfs_list_create(s->store);
  bfs_record_set(alone, NULL, last);
  return bfs_report_bloch_onsets(s, steady, alone);
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  BFS_AUTO bfsens_design *design = NULL;
  BFS_TRY(create_design(s, beta, &design));
  const bfsens_status status = add_amplitudes(s, design, results);
  bfs_run_end_parts(s->run);
  BFS_TRY(status);

  bfs_record *last = bfs_record_item(results, bfs_record_length(results) - 1);
  BFS_TRY(add_departure(s, beta, last));
  BFS_TRY(add_onsets(s, design, last));
  return s->depth == BFS_DEPTH_FIELDS ? keep_design(s, design) : BFSENS_OK;
}

static bfsens_status prepare(bfs_subject *s) {
  const bfs_option_value *amplitudes = s->settings->values[BFS_OPT_AMPLITUDE];
  for (bfsens_index i = 0; i < amplitudes->count; i++)
    BFS_REQUIRE(s->context, amplitudes->numbers[i] > 0,
                "A design needs positive amplitudes. For the limit at 0, use optimize.");
  return bfs_subject_prepare_tensor(s);
}

/* control.csv holds the design at the last amplitude, and of several wavenumbers at the best. */
static bfsens_status write_control(const bfs_subject *s) {
  const bfs_record *last = bfs_record_item(s->results, 0);
  for (bfsens_index i = 1; i < bfs_record_length(s->results); i++) {
    const bfs_record *result = bfs_record_item(s->results, i);
    const double rise = bfs_record_number(result, "amplitude") - bfs_record_number(last, "amplitude");
    if (rise > 0 || (rise == 0 && bfs_record_number(result, "_merit") < bfs_record_number(last, "_merit")))
      last = result;
  }

  const bfs_record *values = bfs_record_at(last, "_vector");
  BFS_SCRATCH(scratch, s->context);
  double *vector = BFS_NEW(&scratch, double, bfs_record_length(values));
  BFS_ALLOCATED(&scratch);
  for (bfsens_index i = 0; i < bfs_record_length(values); i++)
    vector[i] = bfs_record_number(bfs_record_item(values, i), "");
  const int harmonics = (int)(bfs_record_length(values) / bfsens_control_size(s->control));
  return s->run->files->write_harmonics(s->control, vector, harmonics, ROWS_BETWEEN_POINTS,
                                        bfs_subject_path(s, "control", "csv"));
}

const bfs_analysis bfs_design_analysis = {
    .name = "design",
    .prepare = prepare,
    .point = point,
    .find_best = bfs_control_find_best,
    .write = write_control,
    .figure = "mean_change",
    .estimated = (const bfs_figures[]){{.paths = "mean_change linear_design_change predicted_change"}, {0}},
    .costly = true};
