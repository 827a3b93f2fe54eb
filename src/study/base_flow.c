#include "study/base_flow.h"

#include "study/branch_choice.h"
#include "study/conditions.h"
#include "study/geometry.h"
#include "study/import.h"
#include "study/mesh_source.h"
#include "study/resume.h"

#include <string.h>

/* A saved flow is the step if its area and its inflow are right to round-off and to the solver's tolerance.
 */
static const double area_tolerance = 1e-9, inflow_tolerance = 1e-6;

static double viscosity_at(const bfs_settings *o, bfsens_index index) {
  const double value = bfs_settings_flows(o)->numbers[index];
  return o->given[BFS_OPT_VISCOSITY] ? value : 1 / value;
}

bfsens_status bfs_base_flow_state(bfs_pool *memory, const bfs_subject *s, double **state) {
  const bfsens_index size = bfsens_space_size(s->space);
  *state = BFS_NEW(memory, double, size);
  BFS_ALLOCATED(memory);

  return bfsens_flow_state(s->flow, *state, size);
}

/* A saved flow is the built-in step if it has its boundaries, its area and its inflow. */
static bfsens_status recognise_step(bfs_subject *saved, double shape[3]) {
  static const char *const names[] = {"inlet", "outlet", "upper", "upstream", "step", "lower"};
  BFS_SCRATCH(scratch, saved->context);
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_TRY(bfsens_space_mesh(saved->space, &mesh));
  for (int b = 0; b < BFS_COUNT_OF(names); b++)
    if (bfsens_mesh_boundary_count(mesh) != BFS_COUNT_OF(names) ||
        strcmp(bfsens_mesh_boundary_name(mesh, b), names[b]) != 0 ||
        bfsens_flow_is_wall(saved->flow, b) != (b >= 2))
      return BFSENS_OK;
  BFS_TRY(bfs_geometry_measure(saved));
  const double *box = saved->extent;
  double *state = NULL;
  BFS_TRY(bfs_base_flow_state(&scratch, saved, &state));
  const double quarter[] = {box[0], 1 + (box[3] - 1) / 4}; /* where the parabola is 3/4 */
  double inflow[4];
  BFS_TRY(bfsens_space_probe(saved->space, state, bfsens_space_size(saved->space), quarter, 2, inflow, 4));
  const double area = box[1] * box[3] - box[0] * (box[3] - 1);
  saved->is_step = box[2] == 0 &&
                   fabs(bfsens_mesh_value(mesh, BFSENS_MESH_AREA) / area - 1) < area_tolerance &&
                   fabs(inflow[0] - 0.75) < inflow_tolerance;
  shape[0] = box[3] / (box[3] - 1);
  shape[1] = -box[0];
  shape[2] = box[1];
  return BFSENS_OK;
}

/* Each flow of a list has a folder of its own, and is named in its warnings. */
static bfsens_status begin_flow(bfs_subject *s, double viscosity) {
  bfs_subject_name(s, viscosity);
  s->folder = bfs_setting_file(s->settings, BFS_OPT_OUT);
  if (bfs_settings_flows(s->settings)->count == 1)
    return BFSENS_OK;

  s->run->warning_prefix = bfs_format(s->store, "At %s: ", s->caption);
  if (s->folder)
    s->folder = bfs_format(s->store, "%s/%s_%.12g", s->folder, s->is_step ? "re" : "viscosity",
                           s->is_step ? s->re : viscosity);
  BFS_TRY(bfs_store_check(s->store, BFSENS_OK));
  return bfs_subject_writes(s) ? s->run->files->prepare_folder(s->context, s->folder) : BFSENS_OK;
}

static bfsens_status solve(bfs_subject *s, const bfsens_conditions *conditions, const bfsens_flow *guess) {
  BFS_TRY(s->imported && !guess ? bfs_import_solve(s, conditions)
                                : bfsens_flow_solve(s->space, conditions, guess, &s->flow));
  return s->settings->given[BFS_OPT_BRANCH] ? bfs_choose_branch(s) : BFSENS_OK;
}

/* A sweep keeps its base flow, so that a later run need not solve it again. One that cannot be loaded is
 * solved. */
static bfsens_status solve_or_resume(bfs_subject *s, const bfsens_conditions *conditions,
                                     const bfsens_flow *guess) {
  if (!bfs_resume_applies(s))
    return solve(s, conditions, guess);
  const char *path = NULL;
  bfs_record *saved = NULL;
  BFS_TRY(bfs_resume_path(s, "flow", 0, &path));
  BFS_TRY(bfs_resume_load(s, path, &saved));
  const char *file = bfs_format(s->store, "%s.flow", path);
  if (saved && s->run->files->load_flow(s->context, file, &s->flow) == BFSENS_OK) {
    bfs_resume_repeat_warnings(s, saved);
    bfsens_space_free(s->space);
    return bfsens_flow_space(s->flow, &s->space);
  }

  const bfsens_index first_warning = bfs_record_length(s->run->warnings);
  BFS_TRY(solve(s, conditions, guess));
  if (bfs_subject_writes(s))
    BFS_TRY(s->run->files->save_flow(s->flow, file));
  bfs_record *results = bfs_list_create(s->store);
  bfs_subject_add_result(s, results, NAN);
  return bfs_resume_save(s, path, bfs_resume_record(s, results, first_warning));
}

static bfsens_status load(bfs_subject *saved, double shape[3]) {
  const bfs_settings *o = saved->settings;
  saved->flow = bfs_retain(bfs_setting_handle(o, BFS_OPT_LOAD));
  if (!saved->flow)
    BFS_TRY(saved->run->files->load_flow(saved->context, bfs_setting_file(o, BFS_OPT_LOAD), &saved->flow));
  BFS_TRY(bfsens_flow_space(saved->flow, &saved->space));
  BFS_TRY(recognise_step(saved, shape));
  BFS_REQUIRE(saved->context, saved->is_step || !(o->given[BFS_OPT_RE] || bfs_source_reshapes_step(o)),
              "'%s' does not hold the built-in step, so --re, --refine and the step's lengths do not apply. "
              "Use --viscosity, --order or --mesh.",
              bfs_setting_text(o, BFS_OPT_LOAD));
  return BFSENS_OK;
}

static bfsens_status solve_first(bfs_subject *s) {
  const bfs_settings *o = s->settings;
  if (o->given[BFS_OPT_IMPORT])
    BFS_TRY(bfs_import_begin(s));
  BFS_SUBJECT(saved, s->run);
  double shape[3] = {0};
  if (o->given[BFS_OPT_LOAD])
    BFS_TRY(load(&saved, shape));
  s->is_step =
      (!saved.flow || saved.is_step) && !o->given[BFS_OPT_MESH] && !s->imported && !o->given[BFS_OPT_BC];
  BFS_REQUIRE(s->context, s->is_step || !o->given[BFS_OPT_RE],
              "With --bc, this is no longer the built-in step. Give --viscosity instead of --re.");

  BFS_TRY(bfs_source_space(s, &saved, shape));
  BFS_REQUIRE(s->context, !o->given[BFS_OPT_ESTIMATE_ERROR] || bfsens_space_order(s->space) <= 4,
              "The error estimate needs two orders above %d, and the highest is 6. Give --order 4 or less.",
              bfsens_space_order(s->space));
  const bool keeps_viscosity = saved.flow && !o->given[BFS_OPT_RE] && !o->given[BFS_OPT_VISCOSITY];
  BFS_TRY(begin_flow(s, keeps_viscosity ? bfsens_flow_viscosity(saved.flow) : viscosity_at(o, 0)));

  if (saved.flow && s->space == saved.space && s->viscosity == bfsens_flow_viscosity(saved.flow) &&
      !o->given[BFS_OPT_BC] && !o->given[BFS_OPT_BODY_FORCE]) {
    const char *mirrors = o->given[BFS_OPT_ANTISYMMETRIC] ? o->values[BFS_OPT_ANTISYMMETRIC]->tags : NULL;
    if (mirrors || (o->given[BFS_OPT_ANTISYMMETRIC] && bfs_setting_file(o, BFS_OPT_LOAD)))
      BFS_TRY(bfsens_flow_with_mirrors(saved.flow, mirrors, &s->flow));
    else
      s->flow = bfs_retain(saved.flow);
    return o->given[BFS_OPT_BRANCH] ? bfs_choose_branch(s) : BFSENS_OK;
  }
  BFS_AUTO bfsens_conditions *conditions = NULL;
  BFS_TRY(bfs_subject_conditions(s, saved.flow, &conditions));
  return s->imported ? solve(s, conditions, NULL) : solve_or_resume(s, conditions, saved.flow);
}

static bfsens_status solve_next(bfs_subject *s, double viscosity, const bfs_subject *previous) {
  BFS_AUTO bfsens_conditions *conditions = NULL;
  s->is_step = previous->is_step;
  s->imported = previous->imported ? bfs_hold(&s->memory, previous->imported) : NULL;
  BFS_ALLOCATED(&s->memory);
  BFS_TRY(bfsens_flow_space(previous->flow, &s->space));
  BFS_TRY(bfsens_flow_conditions(previous->flow, &conditions));
  BFS_TRY(bfsens_conditions_set_viscosity(conditions, viscosity));
  BFS_TRY(begin_flow(s, viscosity));
  return solve_or_resume(s, conditions, previous->flow);
}

bfsens_status bfs_base_flow_solve(bfs_subject *s, bfsens_index index, const bfs_subject *previous) {
  BFS_TRY(previous ? solve_next(s, viscosity_at(s->settings, index), previous) : solve_first(s));
  return bfs_geometry_measure(s);
}
