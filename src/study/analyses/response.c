#include "study/analyses/response.h"

#include "core/locale.h"
#include "sensitivity/actuation.h"
#include "study/base_flow.h"
#include "study/control.h"
#include "study/control_output.h"
#include "study/export.h"
#include "study/geometry.h"
#include "study/probes.h"

#include <stdlib.h>

/* Without --amplitude, the files show a response of about this share of the base flow: visible, and still
 * linear. */
static const double modest_share = 0.03;

const bfs_figures bfs_response_figures[] = {
    {.paths = "mean_shift term_I term_II term_III term_wall first_order second_harmonic gain slope_2d "
              "crossover_amplitude"},
    {.rows = "coefficients", .paths = "."},
    {.rows = "probes", .paths = BFS_PROBE_FIGURES},
    {0}};

bool bfs_wants_second_harmonic(const bfs_subject *s) {
  const bfs_option_value *wish = s->settings->values[BFS_OPT_SECOND_HARMONIC];
  return s->depth != BFS_DEPTH_MERIT && (!wish || wish->choice || s->settings->given[BFS_OPT_OUT]);
}

bfs_record *bfs_result_from_figures(const bfs_subject *s, bfs_record *results, double beta,
                                    const double figures[BFS_FIGURE_COUNT]) {
  static const char *const keys[BFS_FIGURE_COUNT] = {
      "mean_shift",      "term_I", "term_II", "term_III", "term_wall", "first_order",
      "second_harmonic", "gain",   "norm",    "peak_x",   "peak_y"};
  const bfs_settings *o = s->settings;
  bfs_record *result = bfs_subject_add_result(s, results, beta);
  for (int k = 0; k < BFS_FIGURE_COUNT; k++)
    if (k != BFSENS_CONTROL_NORM || o->given[BFS_OPT_PROFILE]) /* that of an optimum is 1 */
      bfs_record_set_number(result, keys[k],
                            k >= BFSENS_PEAK_X ? bfs_geometry_coordinate(s, figures[k]) : figures[k]);
  const bool with_wall = o->given[BFS_OPT_PROFILE] ||
                         s->control->actuation->settings.smoothing > 0; /* as the optimiser counts it */
  const double shift = figures[BFSENS_MEAN_SHIFT] + (with_wall ? figures[BFSENS_TERM_WALL] : 0);
  bfs_record_set_number(result, "_merit",
                        beta == 0 ? NAN : (bfs_control_goal(o) == BFSENS_MAXIMIZE ? -shift : shift));
  bfs_record_set_number(result, "_headline", figures[beta == 0 ? BFSENS_FIRST_ORDER : BFSENS_MEAN_SHIFT]);
  return result;
}

static bfsens_status read_field(bfs_pool *memory, const bfs_subject *s, bfsens_response *response,
                                bfsens_field field, double **state) {
  *state = BFS_NEW(memory, double, bfsens_space_size(s->space));
  BFS_ALLOCATED(memory);

  return bfsens_response_field(response, field, *state, bfsens_space_size(s->space));
}

bfsens_status bfs_result_from_response(const bfs_subject *s, bfs_record *results, double beta,
                                       bfsens_response *response, bfs_record **result) {
  BFS_SCRATCH(scratch, s->context);
  double figures[BFS_FIGURE_COUNT];
  for (int k = 0; k < BFS_FIGURE_COUNT; k++) {
    figures[k] = NAN;
    if (k != BFSENS_SECOND_HARMONIC || (beta > 0 && bfs_wants_second_harmonic(s)))
      BFS_TRY(bfsens_response_value(response, (bfsens_quantity)k, &figures[k]));
  }
  *result = bfs_result_from_figures(s, results, beta, figures);
  if (!s->settings->given[BFS_OPT_PROBE])
    return BFSENS_OK;
  double *first_order = NULL;
  BFS_TRY(read_field(&scratch, s, response, BFSENS_Q1, &first_order));
  return bfs_probe_state(s, *result, first_order);
}

static double largest_velocity(const bfs_subject *s, const double *state) {
  double largest = 0;
  for (bfsens_index i = 0; i < 3 * bfsens_space_node_count(s->space); i++)
    largest = fmax(largest, fabs(state[i]));
  return largest;
}

/* That of --amplitude, or a round and modest one. */
static bfsens_status choose_amplitude(const bfs_subject *s, bfsens_response *response, double *amplitude) {
  BFS_C_LOCALE;
  BFS_SCRATCH(scratch, s->context);
  double *first_order = NULL;
  BFS_TRY(read_field(&scratch, s, response, BFSENS_Q1, &first_order));
  double *base = NULL;
  BFS_TRY(bfs_base_flow_state(&scratch, s, &base));
  const double modest = modest_share * largest_velocity(s, base) / largest_velocity(s, first_order);
  *amplitude = s->settings->given[BFS_OPT_AMPLITUDE]
                   ? bfs_setting_number(s->settings, BFS_OPT_AMPLITUDE)
                   : (isfinite(modest) ? strtod(bfs_format(s->store, "%.0e", modest), NULL) : 1);
  return BFSENS_OK;
}

bfsens_status bfs_response_keep(bfs_subject *s, bfsens_response *response, const double *vector,
                                const char *title) {
  const bfs_settings *o = s->settings;
  const double beta = bfsens_response_beta(response);
  double amplitude = 0;
  BFS_TRY(choose_amplitude(s, response, &amplitude));
  bfs_record_set_number(s->present, "amplitude", amplitude);
  s->kept.response = bfs_hold(&s->kept.pool, response);
  BFS_TRY(bfs_subject_keep_field(s, "control", vector, bfsens_control_size(s->control)));

  BFS_TRY(bfs_control_show(s, vector, "control", title, beta));
  BFS_TRY(bfs_export_amplitudes(s, vector, beta));
  BFS_TRY(bfs_subject_show_fields(s, beta));
  if (beta == 0 || !o->given[BFS_OPT_VTU_3D] || !bfs_subject_writes(s))
    return BFSENS_OK;
  return s->run->files->write_response(response, amplitude, bfs_setting_integer(o, BFS_OPT_LAYERS, 0),
                                       bfs_subject_path(s, "field_3d", "vtu"));
}

bfsens_status bfs_evaluate_point(bfs_subject *s, double beta, bfs_record *results) {
  BFS_AUTO bfsens_tensor *tensor = NULL;
  BFS_AUTO bfsens_response *response = NULL;
  BFS_TRY(bfs_subject_tensor(s, beta, &tensor));
  BFS_TRY(bfsens_tensor_evaluate(tensor, s->vector, bfsens_control_size(s->control), &response));
  bfs_record *result = NULL;
  BFS_TRY(bfs_result_from_response(s, results, beta, response, &result));
  return s->depth == BFS_DEPTH_FIELDS ? bfs_response_keep(s, response, s->vector, "Given control")
                                      : BFSENS_OK;
}
