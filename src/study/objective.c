#include "study/objective.h"

#include "sensitivity/objective.h"
#include "study/probes.h"

double bfs_shift_part(const bfs_settings *o, int part) {
  const bfs_option_value *shift = o->values[BFS_OPT_SHIFT];
  return shift && part < shift->count ? shift->numbers[part] : 0;
}

bfsens_parity bfs_modes_parity(const bfs_settings *o) {
  return o->given[BFS_OPT_ANTISYMMETRIC] ? BFSENS_ODD : BFSENS_EVEN;
}

bfsens_status bfs_modes_require(const bfsens_modes *modes, int mode) {
  return bfsens_modes_count(modes) >= mode
             ? BFSENS_OK
             : BFS_FAIL(bfs_context_of(modes), BFSENS_ERROR_CONVERGENCE,
                        "Mode %d did not converge. Give a --shift near its eigenvalue.", mode);
}

bfsens_status bfs_subject_find_modes(const bfs_subject *s, double beta, bfsens_index count,
                                     bfsens_modes **modes) {
  const bfs_settings *o = s->settings;
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_TRY(bfsens_operator_create(s->flow, beta, bfs_modes_parity(o), &op));
  return o->given[BFS_OPT_SHIFT]
             ? bfsens_modes_compute_near(op, count, bfs_shift_part(o, 0), bfs_shift_part(o, 1), modes)
             : bfsens_modes_compute(op, count, modes);
}

/* The modes are found once, for all the terms that need them. */
static bfsens_status make_eigenvalue(const bfs_subject *s, int kind, bfsens_modes **modes,
                                     bfsens_objective **objective) {
  const int mode = bfs_setting_integer(s->settings, BFS_OPT_MODE, 1);
  if (!*modes)
    BFS_TRY(bfs_subject_find_modes(s, 0, mode, modes));
  BFS_TRY(bfs_modes_require(*modes, mode));
  return bfsens_objective_create_eigenvalue(
      *modes, mode - 1, kind == BFS_OBJECTIVE_GROWTH ? BFSENS_GROWTH : BFSENS_FREQUENCY, objective);
}

static bfsens_status make_term(const bfs_subject *s, const bfs_option_value *term, bfsens_modes **modes,
                               bfsens_objective **objective) {
  const double *numbers = term->numbers;
  const double near = isnan(numbers[BFS_OBJECTIVE_NEAR]) ? bfs_setting_number(s->settings, BFS_OPT_NEAR)
                                                         : numbers[BFS_OBJECTIVE_NEAR];
  const char *walls =
      !term->tags && s->is_step && term->choice == BFS_OBJECTIVE_REATTACHMENT ? "lower" : term->tags;
  bfsens_index first = 0;
  bfsens_index second = 0;
  switch (term->choice) {
  case BFS_OBJECTIVE_REATTACHMENT:
  case BFS_OBJECTIVE_SEPARATION:
    if (term->choice == BFS_OBJECTIVE_REATTACHMENT && isnan(near))
      return bfsens_objective_create_reattachment(s->flow, walls, objective);
    BFS_TRY(bfsens_flow_find_zero(
        s->flow, term->choice == BFS_OBJECTIVE_SEPARATION ? BFSENS_SEPARATION : BFSENS_REATTACHMENT, walls,
        near, &first));
    return bfsens_objective_create_zero(s->flow, first, 1, objective);
  case BFS_OBJECTIVE_LENGTH:
    BFS_TRY(bfsens_flow_find_zero(s->flow, BFSENS_SEPARATION, walls, near, &first));
    BFS_TRY(bfsens_flow_find_zero(
        s->flow, BFSENS_REATTACHMENT, walls,
        isnan(numbers[BFS_OBJECTIVE_SECOND_NEAR]) ? near : numbers[BFS_OBJECTIVE_SECOND_NEAR], &second));
    return bfsens_objective_create_length(s->flow, first, second, objective);
  case BFS_OBJECTIVE_BUBBLE:
    return bfsens_objective_create_bubble(s->flow, numbers[BFS_OBJECTIVE_HEIGHT], near, objective);
  case BFS_OBJECTIVE_DRAG:
  case BFS_OBJECTIVE_LIFT:
    return bfsens_objective_create_force(s->flow, walls, term->choice == BFS_OBJECTIVE_DRAG,
                                         term->choice == BFS_OBJECTIVE_LIFT, objective);
  default:
    return make_eigenvalue(s, term->choice, modes, objective);
  }
}

static bfsens_status make_sum(bfs_subject *s, const bfs_option_value *terms) {
  BFS_AUTO bfsens_modes *modes = NULL;
  BFS_TRY(make_term(s, terms, &modes, &s->objective));
  double weight = terms->numbers[BFS_OBJECTIVE_WEIGHT]; /* of the sum so far */
  for (const bfs_option_value *term = terms->next; term || weight != 1; term = term ? term->next : NULL) {
    BFS_AUTO bfsens_objective *added = NULL;
    BFS_AUTO bfsens_objective *so_far = NULL;
    so_far = s->objective;
    s->objective = NULL;
    if (term)
      BFS_TRY(make_term(s, term, &modes, &added));
    BFS_TRY(bfsens_objective_create_sum(so_far, weight, term ? added : so_far,
                                        term ? term->numbers[BFS_OBJECTIVE_WEIGHT] : 0, &s->objective));
    weight = 1;
  }
  return BFSENS_OK;
}

bfsens_status bfs_subject_prepare_objective(bfs_subject *s) {
  BFS_SCRATCH(scratch, s->context);
  double plain[BFS_OBJECTIVE_NUMBERS] = {1, NAN, NAN, NAN};
  const bfs_option_value usual = {.text = s->is_step ? "reattachment:lower" : "reattachment",
                                  .choice = BFS_OBJECTIVE_REATTACHMENT,
                                  .numbers = plain};
  const bfs_option_value *terms =
      s->settings->given[BFS_OPT_OBJECTIVE] ? s->settings->values[BFS_OPT_OBJECTIVE] : &usual;
  const bfsens_objective *given = terms->handle;
  if (given && given->flow == s->flow)
    s->objective = bfs_retain(given);
  else
    BFS_TRY(given ? bfsens_objective_carry(given, s->flow, &s->objective) : make_sum(s, terms));

  const char *name = terms->text;
  for (const bfs_option_value *term = terms->next; term; term = term->next)
    name = bfs_format(s->store, "%s + %s", name, term->text);
  bfs_record *report = bfs_record_add_map(s->report, "objective");
  bfs_record_set_text(report, "name", name);
  bfs_record_set_number(report, "value", bfsens_objective_value(s->objective));
  if (s->settings->given[BFS_OPT_PROBE]) {
    double *adjoint = BFS_NEW(&scratch, double, bfsens_space_size(s->space));
    BFS_ALLOCATED(&scratch);

    BFS_TRY(bfsens_objective_map(s->objective, BFSENS_MAP_ADJOINT, adjoint, bfsens_space_size(s->space)));
    BFS_TRY(bfs_probe_state(s, report, adjoint));
  }
  return BFSENS_OK;
}
