/* From --objective to an objective, and its first-order maps. */
#include "study/study.h"

double shift_part(const options *o, int part) {
  const option_value *shift = o->values[OPT_SHIFT];
  return shift && part < shift->count ? shift->numbers[part] : 0;
}

bfsens_parity modes_parity(const options *o) {
  return o->given[OPT_ANTISYMMETRIC] ? BFSENS_ODD : BFSENS_EVEN;
}

bfsens_status modes_require(const bfsens_modes *modes, int mode) {
  return bfsens_modes_count(modes) >= mode
             ? BFSENS_OK
             : FAIL(BFSENS_ERROR_CONVERGENCE, "Mode %d did not converge. Give a --shift near its eigenvalue.",
                    mode);
}

bfsens_status modes_find(const study *s, double beta, bfsens_index count, bfsens_modes **modes) {
  const options *o = s->options;
  HANDLE(operator, op);
  TRY(bfsens_operator_create(s->flow, beta, modes_parity(o), &op));
  return o->given[OPT_SHIFT] ? bfsens_modes_compute_near(op, count, shift_part(o, 0), shift_part(o, 1), modes)
                             : bfsens_modes_compute(op, count, modes);
}

/* The modes are found once, for all the terms that need them. */
static bfsens_status make_eigenvalue(const study *s, int kind, bfsens_modes **modes,
                                     bfsens_objective **objective) {
  const int mode = option_integer(s->options, OPT_MODE, 1);
  if (!*modes)
    TRY(modes_find(s, 0, mode, modes));
  TRY(modes_require(*modes, mode));
  return bfsens_objective_create_eigenvalue(
      *modes, mode - 1, kind == OBJECTIVE_GROWTH ? BFSENS_GROWTH : BFSENS_FREQUENCY, objective);
}

static bfsens_status make_term(const study *s, const option_value *term, bfsens_modes **modes,
                               bfsens_objective **objective) {
  const double *numbers = term->numbers;
  const double near = isnan(numbers[TERM_NEAR]) ? option_number(s->options, OPT_NEAR) : numbers[TERM_NEAR];
  const char *walls =
      !term->tags && s->is_step && term->choice == OBJECTIVE_REATTACHMENT ? "lower" : term->tags;
  bfsens_index first = 0;
  bfsens_index second = 0;
  switch (term->choice) {
  case OBJECTIVE_REATTACHMENT:
  case OBJECTIVE_SEPARATION:
    TRY(bfsens_flow_find_zero(s->flow,
                              term->choice == OBJECTIVE_SEPARATION ? BFSENS_SEPARATION : BFSENS_REATTACHMENT,
                              walls, near, &first));
    return bfsens_objective_create_zero(s->flow, first, 1, objective);
  case OBJECTIVE_LENGTH:
    TRY(bfsens_flow_find_zero(s->flow, BFSENS_SEPARATION, walls, near, &first));
    TRY(bfsens_flow_find_zero(s->flow, BFSENS_REATTACHMENT, walls,
                              isnan(numbers[TERM_SECOND_NEAR]) ? near : numbers[TERM_SECOND_NEAR], &second));
    return bfsens_objective_create_length(s->flow, first, second, objective);
  case OBJECTIVE_BUBBLE:
    return bfsens_objective_create_bubble(s->flow, numbers[TERM_HEIGHT], near, objective);
  case OBJECTIVE_DRAG:
  case OBJECTIVE_LIFT:
    return bfsens_objective_create_force(s->flow, walls, term->choice == OBJECTIVE_DRAG,
                                         term->choice == OBJECTIVE_LIFT, objective);
  default:
    return make_eigenvalue(s, term->choice, modes, objective);
  }
}

static bfsens_status make_sum(study *s, const option_value *terms) {
  HANDLE(modes, modes);
  TRY(make_term(s, terms, &modes, &s->objective));
  double weight = terms->numbers[TERM_WEIGHT]; /* of the sum so far */
  for (const option_value *term = terms->next; term || weight != 1; term = term ? term->next : NULL) {
    HANDLE(objective, added);
    HANDLE(objective, so_far);
    so_far = s->objective;
    s->objective = NULL;
    if (term)
      TRY(make_term(s, term, &modes, &added));
    TRY(bfsens_objective_create_sum(so_far, weight, term ? added : so_far,
                                    term ? term->numbers[TERM_WEIGHT] : 0, &s->objective));
    weight = 1;
  }
  return BFSENS_OK;
}

bfsens_status objective_prepare(study *s) {
  SCRATCH(scratch);
  double plain[TERM_NUMBERS] = {1, NAN, NAN, NAN};
  const option_value usual = {.text = s->is_step ? "reattachment:lower" : "reattachment",
                              .choice = OBJECTIVE_REATTACHMENT,
                              .numbers = plain};
  const option_value *terms = s->options->given[OPT_OBJECTIVE] ? s->options->values[OPT_OBJECTIVE] : &usual;
  TRY(make_sum(s, terms));
  const char *name = terms->text;
  for (const option_value *term = terms->next; term; term = term->next)
    name = arena_format(&scratch, "%s + %s", name, term->text);
  record *report = record_set(s->report, "objective", record_new());
  record_text(report, "name", name);
  record_number(report, "value", bfsens_objective_value(s->objective));
  if (s->options->given[OPT_PROBE]) {
    double *adjoint = NEW(&scratch, double, bfsens_space_size(s->space));
    TRY(bfsens_objective_map(s->objective, BFSENS_MAP_ADJOINT, adjoint, bfsens_space_size(s->space)));
    TRY(probe_state(s, report, adjoint));
  }
  return BFSENS_OK;
}

/* The sensitivity to 2D blowing, along every wall. */
static bfsens_status write_blowing_map(const study *s, const bfsens_objective *objective, const char *name) {
  SCRATCH(scratch);
  const char *walls = NULL;
  TRY(flow_walls(&scratch, s, &walls));
  if (!walls)
    return BFSENS_OK;
  HANDLE(control, control);
  TRY(bfsens_control_create(s->flow, BFSENS_VELOCITY, walls, &control));
  const bfsens_index count = bfsens_control_point_count(control);
  double *points = NEW(&scratch, double, 3 * count);
  double *map = NEW(&scratch, double, 3 * count);
  double slope = 0;
  TRY(bfsens_control_points(control, points, 3 * count));
  s->job->muted = true; /* its warning is about the slope, which is not used */
  const bfsens_status status = bfsens_control_sensitivity(control, objective, map, 3 * count, &slope);
  s->job->muted = false;
  TRY(status);
  const csv_column columns[] = {{"x", points, 3},
                                {"y", points + 1, 3},
                                {"s", points + 2, 3},
                                {"normal", map, 1},
                                {"tangential", map + count, 1}};
  return study_write_csv(s, arena_format(&scratch, "%s_blowing", name), columns, COUNT_OF(columns), count);
}

bfsens_status objective_write_maps(const study *s, const bfsens_objective *objective, const char *name,
                                   const char *title) {
  SCRATCH(scratch);
  const bfsens_index size = bfsens_space_size(s->space);
  double *adjoint = NEW(&scratch, double, size);
  double *gradient = NEW(&scratch, double, size);
  TRY(bfsens_objective_map(objective, BFSENS_MAP_ADJOINT, adjoint, size));
  TRY(bfsens_objective_map(objective, BFSENS_MAP_BASE_FLOW, gradient, size));
  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  TRY(bfsens_vtu_add_state(vtu, "adjoint", adjoint, size));
  TRY(bfsens_vtu_add_state(vtu, "base_flow_sensitivity", gradient, size));
  TRY(study_write_vtu(s, vtu, name));
  FIGURE(f);
  for (int k = 0; k < 2; k++)
    TRY(draw_component(s, f,
                       arena_format(&scratch, "Sensitivity of %s to a 2D force along %s, at %s", title,
                                    k ? "y" : "x", s->caption),
                       adjoint, k, k ? "$V^{†}$" : "$U^{†}$"));
  TRY(study_write_figure(s, f, name));
  return write_blowing_map(s, objective, name);
}

const char *objective_name(const study *s) {
  return json_object_get_string(record_at(s->report, "objective/name"));
}

bfsens_status objective_write(const study *s) {
  return s->objective && s->folder ? objective_write_maps(s, s->objective, "adjoint", objective_name(s))
                                   : BFSENS_OK;
}
