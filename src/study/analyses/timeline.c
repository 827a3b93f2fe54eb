/* A checkpoint is two files. The history is written before the flow, so wherever a run is killed, the history
 * on disk reaches at least as far as the flow on disk. */
#include "study/analyses/timeline.h"

#include "study/resume.h"

/* A history that does not record its time step and harmonics had these, unless they were given. */
static const double first_version_step = 0.25;
enum { FIRST_VERSION_HARMONICS = 4, MOST_HARMONICS = 32 };

static const char *flow_path(const bfs_timeline *t) {
  return bfs_format(t->subject->store, "%s.checkpoint", t->path);
}

bfsens_status bfs_timeline_find_checkpoint(bfs_timeline *t) {
  if (!bfs_resume_is_possible(t->subject))
    return BFSENS_OK;
  bfs_record *saved = NULL;
  BFS_TRY(bfs_resume_path(t->subject, "simulation", t->beta, &t->path));
  BFS_TRY(bfs_resume_load(t->subject, t->path, &saved));
  if (!saved || !t->subject->run->files->is_ordinary(flow_path(t)))
    return BFSENS_OK;

  const double step = bfs_record_number(saved, "time_step");
  const double harmonics = bfs_record_number(saved, "harmonics");
  bfs_record_extend(t->history, bfs_record_at(saved, "results"));
  t->time_step = step > 0 ? step : first_version_step;
  t->harmonics = harmonics >= 1 && harmonics <= MOST_HARMONICS ? (int)harmonics : FIRST_VERSION_HARMONICS;
  return BFSENS_OK;
}

bfsens_status bfs_timeline_restore(bfs_timeline *t) {
  const bfs_subject *s = t->subject;
  if (bfs_record_length(t->history) == 0)
    return BFSENS_OK;
  const char *path = flow_path(t);
  const bfsens_status status = s->run->files->restore_simulation(t->simulation, path);
  if (status != BFSENS_OK)
    return BFS_FAIL(t->subject->context, status, "%s To start afresh, delete '%s'.", bfs_message(s->context),
                    path);
  const bfsens_index steps = bfsens_simulation_step_count(t->simulation);
  bfs_record_truncate(t->history, steps);
  while (bfs_record_length(t->history) < steps) /* only if the two files are of different runs */
    bfs_record_add_map(t->history, NULL);
  bfs_run_note(s->run, "Resuming from the checkpoint at t = %g.", bfsens_simulation_time(t->simulation));
  return BFSENS_OK;
}

bfsens_status bfs_timeline_save(const bfs_timeline *t) {
  if (!t->path || !bfs_subject_writes(t->subject))
    return BFSENS_OK;
  bfs_record *saved = bfs_map_create(t->subject->store);
  bfs_record_set(saved, "results", t->history);
  bfs_record_set_number(saved, "time_step", t->time_step);
  bfs_record_set_integer(saved, "harmonics", t->harmonics);
  BFS_TRY(bfs_resume_save(t->subject, t->path, saved));
  return t->subject->run->files->save_simulation(t->simulation, flow_path(t));
}

/* An unsteady line of zeros may fold for a while, which leaves a gap in the record and does not end the run.
 */
bfsens_status bfs_timeline_measure(const bfs_timeline *t, bfs_record *entry) {
  BFS_SCRATCH(scratch, t->subject->context);
  double change = NAN;
  const bfsens_status status = bfs_settings_have_eigenvalue(t->subject->settings)
                                   ? BFSENS_OK
                                   : bfsens_simulation_change(t->simulation, &change);
  if (status == BFSENS_ERROR_SINGULAR || status == BFSENS_ERROR_NOT_FOUND ||
      status == BFSENS_ERROR_CONVERGENCE)
    bfs_warn(t->subject->context,
             "At times the objective cannot be followed across the span, as when a line of "
             "zeros folds. Its mean change is then left out.");
  else
    BFS_TRY(status);
  bfs_record_set_number(entry, "mean_change", status == BFSENS_OK ? change : NAN);
  double *energy = BFS_NEW(&scratch, double, t->wavenumbers);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfsens_simulation_energy(t->simulation, energy, t->wavenumbers));
  bfs_record_set_numbers(entry, "energy", energy, t->wavenumbers);
  return BFSENS_OK;
}

bfsens_status bfs_timeline_snapshot(const bfs_timeline *t) {
  const bfs_subject *s = t->subject;
  const bfs_settings *o = s->settings;
  if (!o->given[BFS_OPT_SNAPSHOT_INTERVAL] || !bfs_subject_writes(s))
    return BFSENS_OK;
  const double step = t->time_step;
  const long long every =
      llround(fmin(fmax(bfs_setting_number(o, BFS_OPT_SNAPSHOT_INTERVAL) / step, 1), 1e9));
  const long long now = bfsens_simulation_step_count(t->simulation);
  if (now % every != 0)
    return BFSENS_OK;

  BFS_TRY(s->run->files->write_simulation(
      t->simulation, bfs_setting_integer(o, BFS_OPT_LAYERS, 0),
      bfs_subject_path(s, bfs_format(t->subject->store, "snapshot_%05lld", now / every), "vtu")));
  return s->run->files->write_series(s->context, "snapshot", now / every + 1, (double)every * step,
                                     bfs_subject_path(s, "snapshots", "pvd"));
}

bfsens_status bfs_timeline_show(const bfs_timeline *t) {
  bfs_subject *s = t->subject;
  s->kept.simulation = bfs_hold(&s->kept.pool, t->simulation);
  bfs_record_set(s->present, "history", t->history);
  bfs_record_set_integer(s->present, "probes", t->probes);
  BFS_TRY(bfs_subject_show_fields(s, t->beta));
  if (!s->settings->given[BFS_OPT_VTU_3D] || !bfs_subject_writes(s))
    return BFSENS_OK;
  return s->run->files->write_simulation(t->simulation, bfs_setting_integer(s->settings, BFS_OPT_LAYERS, 0),
                                         bfs_subject_path(s, "field_3d", "vtu"));
}
