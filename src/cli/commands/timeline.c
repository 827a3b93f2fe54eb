/* What a simulation keeps as it goes: its history, its checkpoint and its snapshots.
 *
 * A checkpoint is two files. The history is written before the flow, so wherever a run is killed, the history
 * on disk reaches at least as far as the flow on disk. */
#include "commands/commands.h"

#include <unistd.h>

static const char *flow_path(arena *memory, const timeline *t) {
  return arena_format(memory, "%s.checkpoint", t->path);
}

bfsens_status timeline_find_checkpoint(timeline *t) {
  SCRATCH(scratch);
  if (!t->study->folder)
    return BFSENS_OK;
  TRY(resume_path(t->study, "simulation", t->beta, &t->path));
  RECORD(saved) = NULL;
  resume_load(t->study, t->path, &saved);
  if (access(flow_path(&scratch, t), F_OK) == 0)
    list_extend(t->history, record_at(saved, "results"));
  return BFSENS_OK;
}

bfsens_status timeline_restore(timeline *t) {
  SCRATCH(scratch);
  const job *j = t->study->job;
  if (list_length(t->history) == 0)
    return BFSENS_OK;
  const char *path = flow_path(&scratch, t);
  const bfsens_status status = bfsens_simulation_restore(t->simulation, path);
  if (status != BFSENS_OK)
    return FAIL(status, "%s To start afresh, delete '%s'.", failure_message(j->context), path);
  const bfsens_index steps = bfsens_simulation_step_count(t->simulation);
  list_truncate(t->history, steps);
  while (list_length(t->history) < steps) /* only if the two files are of different runs */
    list_add(t->history, record_new());
  job_note(j, "Resuming from the checkpoint at t = %g.", bfsens_simulation_time(t->simulation));
  return BFSENS_OK;
}

bfsens_status timeline_save(const timeline *t) {
  SCRATCH(scratch);
  if (!study_writes(t->study))
    return BFSENS_OK;
  RECORD(saved) = record_new();
  record_set(saved, "results", json_object_get(t->history));
  TRY(resume_save(t->study, t->path, saved));
  return bfsens_simulation_save(t->simulation, flow_path(&scratch, t));
}

/* An unsteady line of zeros may fold for a while, which leaves a gap in the record and does not end the run.
 */
bfsens_status timeline_measure(const timeline *t, record *entry) {
  SCRATCH(scratch);
  double change = NAN;
  const bfsens_status status = options_have_eigenvalue(t->study->options)
                                   ? BFSENS_OK
                                   : bfsens_simulation_change(t->simulation, &change);
  if (status == BFSENS_ERROR_SINGULAR || status == BFSENS_ERROR_NOT_FOUND ||
      status == BFSENS_ERROR_CONVERGENCE)
    job_warn(t->study->job, "At times the objective cannot be followed across the span, as when a line of "
                            "zeros folds. Its mean change is then left out.");
  else
    TRY(status);
  record_number(entry, "mean_change", status == BFSENS_OK ? change : NAN);
  double *energy = NEW(&scratch, double, t->wavenumbers);
  TRY(bfsens_simulation_energy(t->simulation, energy, t->wavenumbers));
  record_set(entry, "energy", numbers_new(energy, t->wavenumbers));
  return BFSENS_OK;
}

bfsens_status timeline_snapshot(const timeline *t) {
  SCRATCH(scratch);
  const study *s = t->study;
  const options *o = s->options;
  if (!o->given[OPT_SNAPSHOT_INTERVAL] || !study_writes(s))
    return BFSENS_OK;
  const double step = option_number(o, OPT_TIME_STEP);
  const long long every = llround(fmin(fmax(option_number(o, OPT_SNAPSHOT_INTERVAL) / step, 1), 1e9));
  const long long now = bfsens_simulation_step_count(t->simulation);
  if (now % every != 0)
    return BFSENS_OK;
  TRY(bfsens_simulation_write_vtu(
      t->simulation, option_integer(o, OPT_LAYERS, 0),
      study_path(&scratch, s, arena_format(&scratch, "snapshot_%05lld", now / every), "vtu")));
  OUTPUT_FILE(file);
  TRY(file_open(&file, study_path(&scratch, s, "snapshots", "pvd")));
  put(file.stream,
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n");
  for (long long at = 0; at <= now; at += every)
    put(file.stream, "    <DataSet timestep=\"%.12g\" file=\"snapshot_%05lld.vtu\"/>\n", (double)at * step,
        at / every);
  put(file.stream, "  </Collection>\n</VTKFile>\n");
  return file_commit(&file);
}

/* The columns are the time, the mean change, the energy of each wavenumber, and u, v, w and p of each probe.
 */
static bfsens_status gather_columns(arena *memory, const timeline *t, csv_column *columns) {
  const options *o = t->study->options;
  const bfsens_index steps = list_length(t->history);
  double *times = NEW(memory, double, steps);
  for (bfsens_index i = 0; i < steps; i++)
    times[i] = (double)(i + 1) * option_number(o, OPT_TIME_STEP);
  *columns++ = (csv_column){"time", times, 1};
  *columns++ = (csv_column){"mean_change", list_values(memory, t->history, "mean_change"), 1};
  for (int k = 0; k < t->wavenumbers; k++)
    *columns++ =
        (csv_column){arena_format(memory, "energy_%g", k * t->beta / option_number(o, OPT_WAVELENGTHS)),
                     list_values(memory, t->history, arena_format(memory, "energy/%d", k)), 1};
  double *history = NEW(memory, double, 4 * steps);
  for (int probe = 0; probe < t->probes; probe++) {
    TRY(bfsens_simulation_history(t->simulation, probe, history, 4 * steps));
    for (int k = 0; k < 4; k++) {
      double *values = NEW(memory, double, steps);
      for (bfsens_index i = 0; i < steps; i++)
        values[i] = history[4 * i + k];
      *columns++ = (csv_column){arena_format(memory, "%c_%d", "uvwp"[k], probe + 1), values, 1};
    }
  }
  return BFSENS_OK;
}

static bfsens_status draw(const timeline *t, const csv_column *columns) {
  SCRATCH(scratch);
  const study *s = t->study;
  const bfsens_index steps = list_length(t->history);
  const double *times = columns[0].values;
  FIGURE(f);
  const char *title = arena_format(&scratch, "Simulation at %s, $ε$ = %g", study_place(&scratch, s, t->beta),
                                   option_number(s->options, OPT_AMPLITUDE));
  panel *p = figure_add_chart(f, title, "$t$", "$v$");
  for (int probe = 0; probe < t->probes; probe++)
    panel_add_series(p, arena_format(&scratch, "probe %d", probe + 1), times,
                     columns[2 + t->wavenumbers + 4 * probe + 1].values, steps, (figure_style){0});
  if (!options_have_eigenvalue(s->options)) {
    p = figure_add_chart(f, arena_format(&scratch, "Change of %s", objective_name(s)), "$t$", "mean change");
    panel_add_series(p, NULL, times, columns[1].values, steps, (figure_style){0});
  }
  p = figure_add_chart(f, "Energy of the change to the flow, by wavenumber", "$t$", "energy");
  panel_set_log(p, FIGURE_Y);
  for (int k = 0; k < t->wavenumbers; k++)
    panel_add_series(p,
                     arena_format(&scratch, "%.4g", k * t->beta / option_number(s->options, OPT_WAVELENGTHS)),
                     times, columns[2 + k].values, steps, (figure_style){0});
  return study_write_figure(s, f, "simulation");
}

bfsens_status timeline_write(const timeline *t) {
  SCRATCH(scratch);
  const study *s = t->study;
  if (!study_writes(s))
    return BFSENS_OK;
  const bfsens_index count = 2 + t->wavenumbers + 4 * t->probes;
  csv_column *columns = NEW(&scratch, csv_column, count);
  TRY(gather_columns(&scratch, t, columns));
  TRY(study_write_csv(s, "history", columns, count, list_length(t->history)));
  TRY(draw(t, columns));
  if (!s->options->given[OPT_VTU_3D])
    return BFSENS_OK;
  return bfsens_simulation_write_vtu(t->simulation, option_integer(s->options, OPT_LAYERS, 0),
                                     study_path(&scratch, s, "field_3d", "vtu"));
}
