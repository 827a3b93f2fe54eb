/* From the options to a base flow: the built-in step, the user's mesh, or a saved flow. */
#include "study/study.h"

#include <stdlib.h>
#include <string.h>

/* The step's shape: its options in the order of bfsens_mesh_create_step(). */
static const option_id shape_options[] = {OPT_EXPANSION_RATIO, OPT_INLET_LENGTH, OPT_OUTLET_LENGTH};

static const option_value *viscosity_list(const options *o) {
  return o->values[o->given[OPT_VISCOSITY] ? OPT_VISCOSITY : OPT_RE];
}

bfsens_index base_flow_count(const options *o) {
  return viscosity_list(o)->count;
}

static double viscosity_at(const options *o, bfsens_index index) {
  const double value = viscosity_list(o)->numbers[index];
  return o->given[OPT_VISCOSITY] ? value : 1 / value;
}

bfsens_status base_flow_state(arena *memory, const study *s, double **state) {
  const bfsens_index size = bfsens_space_size(s->space);
  *state = NEW(memory, double, size);
  return bfsens_flow_state(s->flow, *state, size);
}

int default_order(const bfsens_mesh *mesh) {
  const bfsens_index triangles = bfsens_mesh_triangle_count(mesh);
  return triangles <= 2500 ? 4 : (triangles <= 10000 ? 3 : 2);
}

/* A saved flow is the built-in step if it has its boundaries, its area and its inflow. */
static bfsens_status recognise_step(study *saved, double shape[3]) {
  static const char *const names[] = {"inlet", "outlet", "upper", "upstream", "step", "lower"};
  SCRATCH(scratch);
  HANDLE(mesh, mesh);
  TRY(bfsens_space_mesh(saved->space, &mesh));
  for (int b = 0; b < COUNT_OF(names); b++)
    if (bfsens_mesh_boundary_count(mesh) != COUNT_OF(names) ||
        strcmp(bfsens_mesh_boundary_name(mesh, b), names[b]) != 0 ||
        bfsens_flow_is_wall(saved->flow, b) != (b >= 2))
      return BFSENS_OK;
  TRY(geometry_measure(saved));
  const double *box = saved->extent;
  double *state = NULL;
  TRY(base_flow_state(&scratch, saved, &state));
  const double quarter[] = {box[0], 1 + (box[3] - 1) / 4}; /* where the parabola is 3/4 */
  double inflow[4];
  TRY(bfsens_space_probe(saved->space, state, bfsens_space_size(saved->space), quarter, 2, inflow, 4));
  const double area = box[1] * box[3] - box[0] * (box[3] - 1);
  saved->is_step = box[2] == 0 && fabs(bfsens_mesh_value(mesh, BFSENS_MESH_AREA) / area - 1) < 1e-9 &&
                   fabs(inflow[0] - 0.75) < 1e-6;
  shape[0] = box[3] / (box[3] - 1);
  shape[1] = -box[0];
  shape[2] = box[1];
  return BFSENS_OK;
}

static bool reshapes_step(const options *o) {
  return o->given[OPT_EXPANSION_RATIO] || o->given[OPT_INLET_LENGTH] || o->given[OPT_OUTLET_LENGTH] ||
         o->given[OPT_REFINE] || o->given[OPT_CORNER_CELL];
}

/* `shape` is that of the saved step, if there is one. */
static bfsens_status make_space(study *s, const study *saved, const double shape[3]) {
  const options *o = s->options;
  bfsens_context *context = s->job->context;
  HANDLE(mesh, mesh);
  int order = saved->flow ? bfsens_space_order(saved->space) : STEP_ORDER;
  if (o->given[OPT_MESH]) {
    TRY(bfsens_mesh_read(context, option_text(o, OPT_MESH), option_text(o, OPT_REGION), &mesh));
    order = default_order(mesh);
  } else if (!saved->flow || reshapes_step(o)) {
    double chosen[3];
    for (int i = 0; i < 3; i++)
      chosen[i] = saved->flow && !o->given[shape_options[i]] ? shape[i] : option_number(o, shape_options[i]);
    TRY(bfsens_mesh_create_step(context, chosen[0], chosen[1], chosen[2], option_number(o, OPT_REFINE),
                                o->given[OPT_CORNER_CELL] ? option_number(o, OPT_CORNER_CELL) : 0, &mesh));
  } else if (option_integer(o, OPT_ORDER, order) == order) {
    return bfsens_flow_space(saved->flow, &s->space);
  } else {
    TRY(bfsens_space_mesh(saved->space, &mesh));
  }
  return bfsens_space_create(mesh, option_integer(o, OPT_ORDER, order), &s->space);
}

static bfsens_status set_condition(bfsens_conditions *conditions, const option_value *c) {
  switch (c->choice) {
  case CONDITION_WALL:
    return bfsens_conditions_set_wall(conditions, c->tags);
  case CONDITION_OUTFLOW:
    return bfsens_conditions_set_outflow(conditions, c->tags);
  case CONDITION_SYMMETRY:
    return bfsens_conditions_set_symmetry(conditions, c->tags);
  case CONDITION_PARABOLIC:
    return bfsens_conditions_set_parabolic(conditions, c->tags, c->numbers[0]);
  default:
    return bfsens_conditions_set_velocity(conditions, c->tags, c->formulas[0], c->formulas[1]);
  }
}

/* Saved conditions hold under the new ones, unless those come with a mesh of their own. */
static bfsens_status make_conditions(const study *s, const bfsens_flow *saved, double viscosity,
                                     bfsens_conditions **conditions) {
  const options *o = s->options;
  if (saved && !(o->given[OPT_MESH] && o->given[OPT_BC]))
    TRY(bfsens_flow_conditions(saved, conditions));
  else if (o->given[OPT_MESH])
    TRY(bfsens_conditions_create(s->job->context, viscosity, conditions));
  else
    TRY(bfsens_conditions_create_step(s->job->context, option_number(o, OPT_RE), conditions));
  TRY(bfsens_conditions_set_viscosity(*conditions, viscosity));
  for (const option_value *condition = o->values[OPT_BC]; condition; condition = condition->next)
    TRY(set_condition(*conditions, condition));
  const option_value *force = o->values[OPT_BODY_FORCE];
  return force ? bfsens_conditions_set_force(*conditions, force->formulas[0], force->formulas[1]) : BFSENS_OK;
}

static void name_flow(study *s, double viscosity) {
  s->viscosity = viscosity;
  /* Rounded, since 1 / (1 / 49) is not 49. */
  s->re = s->is_step ? strtod(arena_format(&s->memory, "%.14g", 1 / viscosity), NULL) : NAN;
  s->caption =
      arena_format(&s->memory, s->is_step ? "Re = %g" : "viscosity %g", s->is_step ? s->re : viscosity);
}

/* Each flow of a list has a folder of its own, and is named in its warnings. */
static bfsens_status begin_flow(study *s, double viscosity) {
  name_flow(s, viscosity);
  s->folder = option_text(s->options, OPT_OUT);
  if (base_flow_count(s->options) == 1)
    return BFSENS_OK;
  s->job->warning_prefix = arena_format(&s->job->options.memory, "At %s: ", s->caption);
  if (s->folder)
    s->folder = arena_format(&s->memory, "%s/%s_%.12g", s->folder, s->is_step ? "re" : "viscosity",
                             s->is_step ? s->re : viscosity);
  return study_writes(s) ? folder_prepare(s->folder) : BFSENS_OK;
}

/* A sweep keeps its base flow, so that a later run need not solve it again. One that cannot be loaded is
 * solved. */
static bfsens_status solve_or_resume(study *s, const bfsens_conditions *conditions,
                                     const bfsens_flow *guess) {
  if (!resume_applies(s))
    return bfsens_flow_solve(s->space, conditions, guess, &s->flow);
  const char *path = NULL;
  RECORD(saved) = NULL;
  TRY(resume_path(s, "flow", 0, &path));
  resume_load(s, path, &saved);
  const char *file = arena_format(&s->memory, "%s.flow", path);
  if (saved && bfsens_flow_load(s->job->context, file, &s->flow) == BFSENS_OK) {
    resume_repeat_warnings(s, saved);
    bfsens_space_free(s->space);
    return bfsens_flow_space(s->flow, &s->space);
  }
  const bfsens_index first_warning = list_length(s->job->warnings);
  TRY(bfsens_flow_solve(s->space, conditions, guess, &s->flow));
  if (study_writes(s))
    TRY(bfsens_flow_save(s->flow, file));
  RECORD(results) = list_new();
  study_add_result(s, results, NAN);
  RECORD(mark) = resume_record(s, results, first_warning);
  return resume_save(s, path, mark);
}

static bfsens_status solve_first(study *s) {
  const options *o = s->options;
  STUDY(saved, s->job);
  double shape[3] = {0};
  if (o->given[OPT_LOAD]) {
    TRY(bfsens_flow_load(s->job->context, option_text(o, OPT_LOAD), &saved.flow));
    TRY(bfsens_flow_space(saved.flow, &saved.space));
    TRY(recognise_step(&saved, shape));
    REQUIRE(saved.is_step || !(o->given[OPT_RE] || reshapes_step(o)),
            "'%s' does not hold the built-in step, so --re, --refine and the step's lengths do not apply. "
            "Use --viscosity, --order or --mesh.",
            option_text(o, OPT_LOAD));
  }
  s->is_step = (!saved.flow || saved.is_step) && !o->given[OPT_MESH] && !o->given[OPT_BC];
  REQUIRE(s->is_step || !o->given[OPT_RE],
          "With --bc, this is no longer the built-in step. Give --viscosity instead of --re.");
  TRY(make_space(s, &saved, shape));
  REQUIRE(!o->given[OPT_ESTIMATE_ERROR] || bfsens_space_order(s->space) <= 4,
          "The error estimate needs two orders above %d, and the highest is 6. Give --order 4 or less.",
          bfsens_space_order(s->space));
  const bool keeps_viscosity = saved.flow && !o->given[OPT_RE] && !o->given[OPT_VISCOSITY];
  const double viscosity = keeps_viscosity ? bfsens_flow_viscosity(saved.flow) : viscosity_at(o, 0);
  TRY(begin_flow(s, viscosity));
  if (saved.flow && s->space == saved.space && viscosity == bfsens_flow_viscosity(saved.flow) &&
      !o->given[OPT_BC] && !o->given[OPT_BODY_FORCE]) {
    s->flow = saved.flow;
    saved.flow = NULL;
    return BFSENS_OK;
  }
  HANDLE(conditions, conditions);
  TRY(make_conditions(s, saved.flow, viscosity, &conditions));
  return solve_or_resume(s, conditions, saved.flow);
}

static bfsens_status solve_next(study *s, double viscosity, const study *previous) {
  HANDLE(conditions, conditions);
  s->is_step = previous->is_step;
  TRY(bfsens_flow_space(previous->flow, &s->space));
  TRY(bfsens_flow_conditions(previous->flow, &conditions));
  TRY(bfsens_conditions_set_viscosity(conditions, viscosity));
  TRY(begin_flow(s, viscosity));
  return solve_or_resume(s, conditions, previous->flow);
}

bfsens_status base_flow_solve(study *s, bfsens_index index, const study *previous) {
  const options *o = s->options;
  TRY(previous ? solve_next(s, viscosity_at(o, index), previous) : solve_first(s));
  TRY(geometry_measure(s));
  /* The quick check does not see the shedding of vortices. */
  const int usual = s->body_size > 0 ? BFSENS_STABILITY_FULL : BFSENS_STABILITY_QUICK;
  return bfsens_context_set_stability_check(
      s->job->context,
      (bfsens_stability_check)(o->given[OPT_STABILITY] ? option_choice(o, OPT_STABILITY) : usual));
}

bfsens_status base_flow_refine(study *s, const study *coarser) {
  s->is_step = coarser->is_step;
  TRY(bfsens_flow_refine(coarser->flow, &s->flow));
  TRY(bfsens_flow_space(s->flow, &s->space));
  name_flow(s, coarser->viscosity);
  TRY(geometry_measure(s));
  return bfsens_context_set_stability_check(s->job->context, BFSENS_STABILITY_NONE); /* it has been checked */
}
