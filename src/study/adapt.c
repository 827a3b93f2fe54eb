/* A cycle finds the accuracy of the answer, maps its error, refines, and puts the question to the finer mesh.
 * That mesh may also have another best wavenumber or least stable mode. So the cycles come in rounds, each of
 * which runs the study anew for its question, and the last of which finds that unchanged. */
#include "study/adapt.h"

#include "study/error_map.h"
#include "study/geometry.h"
#include "study/question.h"
#include "study/repeat.h"
#include "study/sweep.h"

/* The share of the error whose cells are refined in one cycle. The bold one saves cycles. The careful one
 * saves cells, and is taken once the error is within a few times the tolerance. */
static const double bold_share = 0.85, careful_share = 0.65, nearly_there = 4;

/* Three orders can agree by chance, and over many cycles some do. So the error is taken to be at least this
 * share of what the last refinement changed. */
static const double left_of_change = 0.2;

/* A figure has no limit within reach if its error has not halved in so many cycles. At a re-entrant corner,
 * the slowest case with a limit, it halves in three. */
enum { PATIENCE = 7 };

/* Cells below this share of the domain leave too few digits in their coordinates. */
static const double least_cell = 1e-8;

/* A mesh can be too coarse to have an answer at all. It is then refined for the flow itself, so many times.
 */
enum { MAX_BLIND_CYCLES = 4 };

/* With a larger error the main result itself is in doubt, so a round ends after one cycle. */
static const double doubtful_error = 0.1;

/* Two results that are as good as each other could take turns for ever. The mesh check then judges the last.
 */
enum { MAX_CONVERGED_ROUNDS = 3, MAX_CYCLES = 60 };

typedef struct adaptation {
  bfs_subject *subject;
  const bfs_analysis *analysis;
  double tolerance;
  bfsens_flow *flow; /* counted: on the latest mesh, at the subject's viscosity */
  bfs_record *cycles;
  int blind_cycles, stalled_cycles, converged_rounds;
  double error_to_halve;
  double last_change;   /* the largest relative change of a figure in the last refinement */
  const char *obstacle; /* why it has stopped short, as a warning */
} adaptation;

static void end_adaptation(adaptation *w) {
  bfs_release(w->flow);
}

static const bfs_record *last_cycle(const bfs_subject *s) {
  const bfs_record *cycles = bfs_record_at(s->adaptation, "cycles");
  return bfs_record_item(cycles, bfs_record_length(cycles) - 1);
}

bool bfs_adaptation_covers(const bfs_subject *s, const bfs_answer *answer, bfs_mesh_error *accuracy) {
  const bfs_record *last = last_cycle(s);
  const double distance = fabs(answer->figures[0].value - bfs_record_number(last, "value"));
  if (bfs_record_number(last, "unknowns") != (double)answer->flow->space->size ||
      !(distance <= bfs_setting_number(s->settings, BFS_OPT_ADAPT) * bfs_record_number(last, "_scale")))
    return false;

  accuracy->error = bfs_record_number(last, "error");
  accuracy->figure = (int)bfs_record_number(last, "_figure");
  return true;
}

static void record_cycle(const adaptation *w, const bfs_answer *answer, const bfs_mesh_error *accuracy) {
  const bfsens_space *space = answer->flow->space;
  bfs_record *cycle = bfs_record_add_map(w->cycles, NULL);
  bfs_record_set_integer(cycle, "cycle", bfs_record_length(w->cycles) - 1);
  bfs_record_set_integer(cycle, "triangles", space->mesh->cell_count);
  bfs_record_set_integer(cycle, "unknowns", space->size);
  bfs_record_set_number(cycle, "value", answer->figures[0].value);
  bfs_record_set_number(cycle, "error", accuracy->error);
  bfs_record_set_number(cycle, "_scale",
                        fmax(accuracy->finest->figures[0].scale, fabs(answer->figures[0].value)));
  bfs_record_set_integer(cycle, "_figure", accuracy->figure);
}

static double smallest_cell(const bfsens_mesh *mesh) {
  double least = INFINITY;
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    least =
        fmin(least, sqrt(fabs(bfs_cell_map_at(mesh, cell, (const double[]){1.0 / 3, 1.0 / 3}).determinant)));
  return least;
}

static bool has_stalled(adaptation *w, const bfsens_mesh *mesh, double error) {
  w->stalled_cycles++;
  if (error <= w->error_to_halve / 2) {
    w->error_to_halve = error;
    w->stalled_cycles = 0;
  }
  return w->stalled_cycles >= PATIENCE || bfs_record_length(w->cycles) >= MAX_CYCLES ||
         smallest_cell(mesh) < least_cell * mesh->size;
}

/* Quadratic elements leave an error in t0'' that does not shrink with the cells, since the kernel shrinks
 * too. */
static const char *tell_of_stall(const bfs_subject *s, const bfs_answer *answer, const char *name,
                                 double error, const double place[2]) {
  const bool needs_order = answer->control && bfsens_space_order(answer->flow->space) == 2;
  return bfs_format(s->store,
                    "--adapt has stopped with an error of %s, since %s seems to have no limit: it keeps "
                    "changing as the mesh is refined near (%.3g, %.3g). "
                    "%s for a singularity there, such as a jump in a given velocity, or a control that needs "
                    "--taper or --smoothing.",
                    bfs_percent(s->store, error), name, bfs_geometry_coordinate(s, place[0]),
                    bfs_geometry_coordinate(s, place[1]),
                    needs_order ? "Give --order 3 or more, and look" : "Look");
}

/* Gives the next mesh, or else sets the obstacle. */
static bfsens_status refine(adaptation *w, const bfs_inquiry *inquiry, const bfs_mesh_error *accuracy,
                            bfsens_mesh **finer) {
  const bfs_subject *s = w->subject;
  const bfsens_space *space = inquiry->answer->flow->space;
  const char *name = inquiry->question.names[accuracy->figure];
  if (isnan(accuracy->error) && (!accuracy->may_be_coarse || w->blind_cycles++ == MAX_BLIND_CYCLES)) {
    w->obstacle =
        bfs_format(s->store, "--adapt has stopped, since it could not tell the mesh's error in %s. %s", name,
                   accuracy->obstacle);
    return BFSENS_OK;
  }

  BFS_SCRATCH(scratch, s->context);
  double *errors = BFS_NEW(&scratch, double, space->mesh->cell_count);
  BFS_ALLOCATED(&scratch);
  double place[2];
  BFS_TRY(bfs_locate_error(&inquiry->question, accuracy, errors));
  BFS_TRY(bfs_find_worst_place(space->mesh, errors, place));
  if (!isnan(accuracy->error) && has_stalled(w, space->mesh, accuracy->error)) {
    w->obstacle = tell_of_stall(s, inquiry->answer, name, accuracy->error, place);
    return BFSENS_OK;
  }

  BFS_AUTO bfsens_mesh *mesh = NULL;
  bool fits = false;
  const double share = accuracy->error < nearly_there * w->tolerance ? careful_share : bold_share;
  BFS_TRY(bfs_refine_by_errors(inquiry->answer->flow, errors, share, &mesh));
  BFS_TRY(bfs_check_fits(inquiry->answer, mesh->cell_count, &fits));
  if (fits)
    *finer = bfs_retain(mesh);
  else
    w->obstacle =
        bfs_format(s->store,
                   "--adapt has stopped with an error of about %s in %s, since a finer mesh "
                   "than this one of %lld triangles would not fit in memory. "
                   "Raise --memory or the tolerance.",
                   bfs_percent(s->store, accuracy->error), name, (long long)space->mesh->cell_count);
  return BFSENS_OK;
}

/* Moves the flow, and the answer if there is one, onto a finer mesh. `guess` is the most accurate flow so
 * far. */
static bfsens_status move(adaptation *w, const bfsens_mesh *mesh, const bfsens_flow *guess,
                          bfs_inquiry *inquiry) {
  const int order = bfsens_space_order(w->flow->space);
  BFS_AUTO bfsens_flow *flow = NULL;
  BFS_AUTO bfsens_flow *own = NULL;
  BFS_TRY(bfs_flow_again(guess, mesh, order, &flow));
  if (guess->viscosity != w->flow->viscosity)
    BFS_TRY(bfs_flow_again(w->flow, mesh, order, &own));
  bfs_release(w->flow);
  w->flow = bfs_retain(own ? own : flow);
  if (!inquiry)
    return BFSENS_OK;

  BFS_AUTO bfs_answer *answer = NULL;
  BFS_TRY(bfs_answer_again(&inquiry->question, inquiry->answer, flow, &answer));
  w->last_change = 0;
  for (int k = 0; k < answer->figure_count; k++) {
    double change = 0;
    BFS_TRY(bfs_answer_change(&inquiry->question, inquiry->answer, answer, k, &change));
    w->last_change = fmax(w->last_change, fabs(change) / answer->figures[k].scale);
  }

  bfs_release(inquiry->answer);
  inquiry->answer = bfs_retain(answer);
  return BFSENS_OK;
}

static bfsens_status run_cycle(adaptation *w, bfs_inquiry *inquiry, bool *done) {
  BFS_SCRATCH(scratch, w->subject->context);
  const double progress = fmin((double)bfs_record_length(w->cycles) / MAX_CYCLES, 1);
  BFS_TRY(bfs_run_part(w->subject->run, progress, progress, "adapting: cycle %lld",
                       (long long)bfs_record_length(w->cycles)));
  bfs_mesh_error accuracy;
  BFS_TRY(bfs_find_mesh_error(&scratch, &inquiry->question, inquiry->answer, &accuracy));
  if (accuracy.error < left_of_change * w->last_change)
    accuracy.error = left_of_change * w->last_change;
  record_cycle(w, inquiry->answer, &accuracy);

  BFS_AUTO bfsens_mesh *finer = NULL;
  if (!(accuracy.error <= w->tolerance))
    BFS_TRY(refine(w, inquiry, &accuracy, &finer));
  *done = !finer;
  if (*done)
    return BFSENS_OK;

  BFS_AUTO bfsens_flow *guess = bfs_retain(accuracy.finest->flow);
  bfs_pool_release(&scratch); /* the factors of the order above */
  return move(w, finer, guess, inquiry);
}

/* Runs the study on the latest mesh, for its main result. One at finite amplitude runs its prediction. */
static bfsens_status pose(const adaptation *w, bfs_subject *trial, bfs_inquiry *inquiry) {
  const bfs_subject *s = w->subject;
  const bfs_analysis *a = w->analysis;
  if (bfs_asks_for_prediction(s->settings))
    a = s->settings->given[BFS_OPT_PROFILE] ? &bfs_evaluate_analysis : &bfs_optimize_analysis;
  BFS_TRY(bfs_repeat_prepare(trial, s, a, w->flow));

  bfs_record *all = bfs_record_at(s->run->document, "results");
  const bfsens_index before = bfs_record_length(all);
  const bfsens_status status = bfs_compute_points(trial, a);
  bfs_record_truncate(all, before);
  BFS_TRY(status);

  BFS_TRY(bfs_inquiry_begin(inquiry, trial, a, bfs_best_result(trial->results)));
  bfs_subject_drop_kept(trial);
  return BFSENS_OK;
}

static bfsens_status run_round(adaptation *w, bool *settled) {
  BFS_SUBJECT(trial, w->subject->run);
  BFS_INQUIRY(inquiry);
  bfs_mesh_error known;
  BFS_TRY(pose(w, &trial, &inquiry));
  *settled = bfs_adaptation_covers(w->subject, inquiry.answer, &known);
  bfs_record_set_text(w->subject->adaptation, "figure", bfs_inquiry_value_name(&inquiry));
  if (!*settled)
    bfs_record_set_number(w->subject->adaptation, "beta",
                          trial.control || inquiry.answer->modes ? inquiry.question.beta : NAN);

  bool done = *settled;
  while (!done) {
    BFS_TRY(run_cycle(w, &inquiry, &done));
    if (!done && !(bfs_record_number(last_cycle(w->subject), "error") < doubtful_error))
      return BFSENS_OK;
  }

  w->converged_rounds++;
  w->error_to_halve = INFINITY;
  *settled = w->flow == trial.flow;
  return BFSENS_OK;
}

static bfsens_status refine_blindly(adaptation *w) {
  BFS_SCRATCH(scratch, w->subject->context);
  BFS_AUTO bfsens_flow *guess = bfs_retain(w->flow);
  BFS_AUTO bfsens_mesh *finer = NULL;
  double *errors = BFS_NEW(&scratch, double, guess->space->mesh->cell_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_map_flow_errors(guess, errors));
  BFS_TRY(bfs_refine_by_errors(guess, errors, bold_share, &finer));
  return move(w, finer, guess, NULL);
}

static bfsens_status run_rounds(adaptation *w) {
  bool settled = false;
  while (!settled && !w->obstacle && w->converged_rounds < MAX_CONVERGED_ROUNDS) {
    const bfsens_status status = run_round(w, &settled);
    const bool is_coarse = status == BFSENS_ERROR_NOT_FOUND || status == BFSENS_ERROR_SINGULAR ||
                           status == BFSENS_ERROR_CONVERGENCE;
    BFS_TRY(is_coarse && w->blind_cycles++ < MAX_BLIND_CYCLES ? refine_blindly(w) : status);
  }
  return BFSENS_OK;
}

/* The flow is solved once more, so that its warnings are heard. */
static bfsens_status finish(const adaptation *w) {
  bfs_subject *s = w->subject;
  if (w->flow != s->flow) {
    bfsens_flow *flow = NULL;
    BFS_TRY(bfsens_flow_solve(w->flow->space, w->flow->conditions, w->flow, &flow));
    bfs_release(s->flow);
    bfs_release(s->space);
    s->flow = flow;
    s->space = bfs_retain(flow->space);
  }

  bfs_record_set_flag(s->adaptation, "converged", !w->obstacle);
  if (w->obstacle)
    bfs_warn(s->context, "%s", w->obstacle);
  if (!s->folder)
    return BFSENS_OK;
  const char *path = bfs_subject_path(s, "adapted", "msh");
  bfs_record_set_text(s->adaptation, "mesh", path);
  return bfs_subject_writes(s) ? s->run->files->write_mesh(s->space->mesh, path) : BFSENS_OK;
}

bfsens_status bfs_adapt(bfs_subject *s, const bfs_analysis *a) {
  s->adaptation = bfs_map_create(s->store);
  __attribute__((cleanup(end_adaptation)))
  adaptation w = {.subject = s,
                  .analysis = a,
                  .tolerance = bfs_setting_number(s->settings, BFS_OPT_ADAPT),
                  .flow = bfs_retain(s->flow),
                  .error_to_halve = INFINITY};
  bfs_record_set_number(s->adaptation, "tolerance", w.tolerance);
  w.cycles = bfs_record_list(s->adaptation, "cycles");
  BFS_TRY(bfs_store_check(s->store, BFSENS_OK));

  bfs_run_mute(s->run, true);
  const bfsens_status status = run_rounds(&w);
  bfs_run_end_parts(s->run);
  bfs_run_mute(s->run, false);
  BFS_TRY(status);
  return finish(&w);
}
