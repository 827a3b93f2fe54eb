#include "study/mesh_check.h"

#include "study/accuracy.h"
#include "study/adapt.h"
#include "study/error_map.h"
#include "study/estimate.h"
#include "study/geometry.h"
#include "study/question.h"

/* The relative error above which a study warns: about where a difference shows in a graph. */
static const double warned_error = 0.02;

/* The tolerance that a warning suggests for --adapt. */
static const double suggested_tolerance = 0.005;

/* What the check has found out. */
typedef struct finding {
  const char *name; /* of the figure */
  bfs_mesh_error accuracy;
  bool is_adapted; /* the error is that of the last cycle of --adapt, which has said all there is to say */
  double place[2]; /* NaN unless the error is worth a warning, and was located */
} finding;

static double allowed_error(const bfs_settings *o) {
  return o->given[BFS_OPT_ADAPT] ? bfs_setting_number(o, BFS_OPT_ADAPT) : warned_error;
}

static bfsens_status examine(const bfs_subject *s, const bfs_analysis *a, const bfs_record *result,
                             finding *f) {
  BFS_INQUIRY(inquiry);
  BFS_SCRATCH(scratch, s->context);
  BFS_TRY(bfs_inquiry_begin(&inquiry, s, a, result));
  f->is_adapted = bfs_adaptation_covers(s, inquiry.answer, &f->accuracy);
  if (!f->is_adapted)
    BFS_TRY(bfs_find_mesh_error(&scratch, &inquiry.question, inquiry.answer, &f->accuracy));
  f->name = inquiry.question.names[f->accuracy.figure];
  if (f->is_adapted || f->accuracy.error <= allowed_error(s->settings))
    return BFSENS_OK;

  const bfsens_mesh *mesh = s->flow->space->mesh;
  double *errors = BFS_NEW(&scratch, double, mesh->cell_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_locate_error(&inquiry.question, &f->accuracy, errors));
  return bfs_find_worst_place(mesh, errors, f->place);
}

static void warn(const bfs_subject *s, const finding *f) {
  const bfs_mesh_error *accuracy = &f->accuracy;
  const char *place =
      isnan(f->place[0]) ? ""
                         : bfs_format(s->store, " near (%.3g, %.3g)", bfs_geometry_coordinate(s, f->place[0]),
                                      bfs_geometry_coordinate(s, f->place[1]));
  const char *option = s->settings->given[BFS_OPT_ADAPT]
                           ? ""
                           : bfs_format(s->store, ", or let --adapt %g do it", suggested_tolerance);

  if (isnan(accuracy->error))
    bfs_warn(s->context, "The mesh check could not tell the error of %s. %s%s", f->name, accuracy->obstacle,
             accuracy->may_be_coarse
                 ? bfs_format(s->store, " The mesh may be too coarse: refine it%s%s.", place, option)
                 : "");
  else if (accuracy->growing)
    bfs_warn(s->context,
             "On this mesh %s does not converge with the order: it changes by %s at order %d, and by "
             "less at the order below. "
             "Its error may be %s or more. Refine the mesh%s%s.",
             f->name, bfs_percent(s->store, accuracy->change), accuracy->other_order,
             bfs_percent(s->store, accuracy->error), place, option);
  else
    bfs_warn(s->context,
             "The mesh leaves an error of about %s in %s, which changes by %s at order %d. Refine "
             "the mesh%s%s.",
             bfs_percent(s->store, accuracy->error), f->name, bfs_percent(s->store, accuracy->change),
             accuracy->other_order, place, option);
}

static bfsens_status check(bfs_subject *s, const bfs_analysis *a, bfs_record *result) {
  finding f = {
      .name = "the main figure", .accuracy = {.error = NAN, .may_be_coarse = true}, .place = {NAN, NAN}};
  if (s->kept.response && !a->costly) /* its factors make room for those of the order above */
    bfs_subject_drop_kept(s);
  bfs_run_mute(s->run, true);
  const bfsens_status status = examine(s, a, result, &f);
  if (status != BFSENS_OK && isnan(f.accuracy.error) && !*f.accuracy.obstacle)
    bfs_note_obstacle(s->context, bfsens_space_order(s->space), &f.accuracy);
  bfs_run_mute(s->run, false);
  if (status == BFSENS_ERROR_CANCELLED)
    return status;

  bfs_record_set_number(result, "mesh_error", f.accuracy.error);
  bfs_record_set_number(s->report, "mesh_error", f.accuracy.error);
  bfs_record_set_text(s->report, "mesh_error_of", f.name);
  if (!f.is_adapted && !(f.accuracy.error <= allowed_error(s->settings)))
    warn(s, &f);
  return BFSENS_OK;
}

static bfsens_status check_and_estimate(bfs_subject *s, const bfs_analysis *a) {
  const bfs_settings *o = s->settings;
  bfs_record *result = bfs_best_result(s->results);
  if (result && (!o->given[BFS_OPT_NO_CHECKS] || o->given[BFS_OPT_ADAPT]))
    BFS_TRY(check(s, a, result));
  return o->given[BFS_OPT_ESTIMATE_ERROR] ? bfs_estimate_errors(s, a) : BFSENS_OK;
}

/* The stability of a flow is judged once, on its own mesh and at its own order. */
static bfsens_status without_stability_checks(bfsens_status (*work)(bfs_subject *, const bfs_analysis *),
                                              bfs_subject *s, const bfs_analysis *a) {
  const bfsens_stability_check before = s->context->stability_check;
  s->context->stability_check = BFSENS_STABILITY_NONE;
  const bfsens_status status = work(s, a);
  s->context->stability_check = before;
  return status;
}

bfsens_status bfs_mesh_check_begin(bfs_subject *s, const bfs_analysis *a) {
  return s->settings->given[BFS_OPT_ADAPT] ? without_stability_checks(bfs_adapt, s, a) : BFSENS_OK;
}

bfsens_status bfs_mesh_check_end(bfs_subject *s, const bfs_analysis *a) {
  return without_stability_checks(check_and_estimate, s, a);
}
