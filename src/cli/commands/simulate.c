/* bfsens simulate: the unsteady 3D flow under a control, and its history. */
#include "commands/view.h"

static const table tables[] = {
    {.name = "results",
     .title = "At the end: the change of the mean objective, and the dominant frequency at the first probe "
              "(0: none)",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"amplitude", .traits = 0},
                                 {"time", .traits = 0},
                                 {"steps", .digits = 9},
                                 {"mean_change", .traits = 0},
                                 {"predicted_change", .traits = 0},
                                 {"frequency", .digits = 4},
                                 {"harmonics", .traits = 0},
                                 {"tail", .digits = 1},
                                 {0}}},
    {.name = "energy",
     .title = "Energy of the change to the flow, by spanwise wavenumber",
     .rows = "energy",
     .columns =
         (const column[]){{"wavenumber", "wavenumbers/*", .digits = 5}, {"energy", "*", .digits = 4}, {0}}},
    {.name = "probes", .title = "The flow at the probes", .rows = "probes", .columns = probe_columns},
    {0}};

typedef struct timeline {
  const scene *scene;
  const bfsens_simulation *simulation;
  const record *history; /* after each step: "mean_change" and "energy" */
  double beta;
  int probes, wavenumbers;
} timeline;

/* The columns are the time, the mean change, the energy of each wavenumber, and u, v, w and p of each probe.
 */
static bfsens_status gather_columns(arena *memory, const timeline *t, csv_column *columns) {
  const scene *s = t->scene;
  const bfsens_index steps = list_length(t->history);
  double *times = NEW(memory, double, steps);
  for (bfsens_index i = 0; i < steps; i++)
    times[i] = (double)(i + 1) * bfsens_simulation_time_step(t->simulation);
  *columns++ = (csv_column){"time", times, 1};
  *columns++ = (csv_column){"mean_change", list_values(memory, t->history, "mean_change"), 1};
  for (int k = 0; k < t->wavenumbers; k++)
    *columns++ =
        (csv_column){arena_format(memory, "energy_%g", k * t->beta / setting_number(s->job, "wavelengths")),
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
  const scene *s = t->scene;
  const bfsens_index steps = list_length(t->history);
  const double *times = columns[0].values;
  FIGURE(f);
  const char *title = arena_format(&scratch, "Simulation at %s, $ε$ = %g", scene_place(&scratch, s, t->beta),
                                   setting_number(s->job, "amplitude"));
  panel *p = figure_add_chart(f, title, "$t$", "$v$");
  for (int probe = 0; probe < t->probes; probe++)
    panel_add_series(p, arena_format(&scratch, "probe %d", probe + 1), times,
                     columns[2 + t->wavenumbers + 4 * probe + 1].values, steps, (figure_style){0});
  if (!s->has_eigenvalue) {
    p = figure_add_chart(f, arena_format(&scratch, "Change of %s", objective_name(s)), "$t$", "mean change");
    panel_add_series(p, NULL, times, columns[1].values, steps, (figure_style){0});
  }
  p = figure_add_chart(f, "Energy of the change to the flow, by wavenumber", "$t$", "energy");
  panel_set_log(p, FIGURE_Y);
  for (int k = 0; k < t->wavenumbers; k++)
    panel_add_series(p, arena_format(&scratch, "%.4g", k * t->beta / setting_number(s->job, "wavelengths")),
                     times, columns[2 + k].values, steps, (figure_style){0});
  return scene_write_figure(s, f, "simulation");
}

static bfsens_status draw_history(const scene *s, double beta) {
  SCRATCH(scratch);
  HANDLE(simulation, simulation);
  TRY(bfsens_study_simulation(s->study, &simulation));
  const record *history = record_at(s->present, "history");
  const timeline t = {.scene = s,
                      .simulation = simulation,
                      .history = history,
                      .beta = beta,
                      .probes = (int)record_value(s->present, "probes"),
                      .wavenumbers =
                          (int)list_length(record_at(list_at(history, list_length(history) - 1), "energy"))};

  const bfsens_index count = 2 + t.wavenumbers + 4 * t.probes;
  csv_column *columns = NEW(&scratch, csv_column, count);
  TRY(gather_columns(&scratch, &t, columns));
  TRY(scene_write_csv(s, "history", columns, count, list_length(history)));
  return draw(&t, columns);
}

const view simulate_view = {.name = "simulate",
                            .tables = tables,
                            .draw_fields = draw_history,
                            .figure_label = "mean change",
                            .search_label = "predicted mean shift"};
