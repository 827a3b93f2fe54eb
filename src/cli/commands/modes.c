/* bfsens modes: the least stable global modes, with the wavemaker and the first-order maps of one of them. */
#include "commands/view.h"
#include "show/maps.h"

static const table tables[] = {
    {.name = "results",
     .title = "Eigenvalues, least stable first. A mode goes as exp((growth + i frequency) t)",
     .rows = "eigenvalues",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"mode", "#", .traits = 0},
                                 {"growth", "*/0", .digits = 7},
                                 {"frequency", "*/1", .digits = 7},
                                 {"residual", "residuals/*", .digits = 1},
                                 {0}}},
    {.name = "probes", .title = "The mode at the probes", .rows = "probes", .columns = probe_columns},
    {0}};

static bfsens_status read_mode(arena *memory, const scene *s, bfsens_modes *modes, bfsens_index mode,
                               bfsens_side side, double **state) {
  const bfsens_index length = 2 * bfsens_space_size(s->space);
  *state = NEW(memory, double, length);
  return bfsens_modes_state(modes, mode, side, *state, length);
}

/* A repeated eigenvalue has no such maps, which is no reason to withhold the modes. */
static bfsens_status write_maps(const scene *s, bfsens_modes *modes, bfsens_index mode) {
  static const char *const names[][2] = {{"growth_sensitivity", "the growth rate"},
                                         {"frequency_sensitivity", "the frequency"}};
  for (int part = 0; part < (bfsens_modes_frequency(modes, mode) != 0 ? 2 : 1); part++) {
    HANDLE(objective, objective);
    const bfsens_status status =
        bfsens_objective_create_eigenvalue(modes, mode, (bfsens_eigenvalue_part)part, &objective);
    if (status == BFSENS_ERROR_SINGULAR) {
      SCRATCH(scratch);
      job_warn(s->job, arena_format(&scratch, "No sensitivity maps were written. %s",
                                    bfsens_context_message(s->job->context)));
      return BFSENS_OK;
    }
    TRY(status);
    TRY(objective_write_maps(s, objective, names[part][0], names[part][1]));
  }
  return BFSENS_OK;
}

static bfsens_status draw_fields(const scene *s, double beta) {
  HANDLE(modes, modes);
  TRY(bfsens_study_modes(s->study, &modes));
  const bfsens_index mode = (bfsens_index)setting_number(s->job, "mode") - 1;

  SCRATCH(scratch);
  const bfsens_index size = bfsens_space_size(s->space);
  const bfsens_index nodes = bfsens_space_node_count(s->space);
  double *direct = NULL;
  double *adjoint = NULL;
  double *wavemaker = NEW(&scratch, double, nodes);
  TRY(read_mode(&scratch, s, modes, mode, BFSENS_DIRECT, &direct));
  TRY(read_mode(&scratch, s, modes, mode, BFSENS_ADJOINT, &adjoint));
  TRY(bfsens_modes_wavemaker(modes, mode, wavemaker, nodes));
  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  TRY(vtu_add_complex(s, vtu, "direct", direct));
  TRY(vtu_add_complex(s, vtu, "adjoint", adjoint));
  TRY(bfsens_vtu_add_scalar(vtu, "wavemaker", wavemaker, nodes));
  TRY(scene_write_vtu(s, vtu, "mode"));
  FIGURE(f);
  const char *title = arena_format(&scratch, "Mode %d at %s: $λ$ = %.4g %+.4gi (real part)", (int)mode + 1,
                                   scene_place(&scratch, s, beta), bfsens_modes_growth(modes, mode),
                                   bfsens_modes_frequency(modes, mode));
  const double *real = complex_part(&scratch, direct, size, 0);
  TRY(draw_component(s, f, title, real, 0, "$u$"));
  TRY(draw_component(s, f, NULL, real, beta > 0 ? 2 : 1, beta > 0 ? "$w$" : "$v$"));
  TRY(draw_component(s, f, "Its adjoint (real part)", complex_part(&scratch, adjoint, size, 0), 0,
                     "$u^{†}$"));
  TRY(draw_magnitude(s, f, "Wavemaker", wavemaker, "$|u| |u^{†}|$"));
  TRY(scene_write_figure(s, f, "mode"));
  return beta == 0 ? write_maps(s, modes, mode) : BFSENS_OK;
}

/* Every eigenvalue, as [beta, growth, frequency], among the steady ones or the oscillating ones. */
static record *eigenvalues_of(const record *results, bool oscillating) {
  record *all = list_new();
  for (bfsens_index i = 0; i < list_length(results); i++) {
    const record *eigenvalues = record_at(list_at(results, i), "eigenvalues");
    for (bfsens_index k = 0; k < list_length(eigenvalues); k++) {
      const double row[] = {record_value(list_at(results, i), "beta"),
                            record_value(list_at(eigenvalues, k), "0"),
                            record_value(list_at(eigenvalues, k), "1")};
      if ((fabs(row[2]) > 1e-8 * fabs(row[1])) == oscillating)
        list_add(all, numbers_new(row, 3));
    }
  }
  return all;
}

static bfsens_status draw(const scene *s, const record *results) {
  SCRATCH(scratch);
  const bool one = list_length(results) == 1;
  FIGURE(f);
  const char *title =
      arena_format(&scratch, "Eigenvalues at %s",
                   one ? scene_place(&scratch, s, record_value(results, "0/beta")) : s->caption);
  panel *p = figure_add_chart(f, title, one ? "frequency" : "$β$", "growth rate");
  panel_set_range(p, FIGURE_Y, NAN,
                  record_value(record_at(s->present, "main"), "eigenvalues/0/0") < 0 ? 0 : NAN);
  if (!one)
    draw_results(p, "least stable", results, "beta", "eigenvalues/0/0",
                 (figure_style){.colour = FIGURE_GREY});
  for (int oscillating = 0; oscillating < 2; oscillating++) {
    RECORD(eigenvalues) = eigenvalues_of(results, oscillating);
    if (list_length(eigenvalues) > 0)
      draw_results(p, oscillating ? "oscillating" : "steady", eigenvalues, one ? "2" : "0", "1",
                   (figure_style){FIGURE_NO_LINE, oscillating ? FIGURE_RING : FIGURE_CIRCLE,
                                  oscillating ? FIGURE_RED : FIGURE_BLUE});
  }
  return scene_write_figure(s, f, "spectrum");
}

const view modes_view = {.name = "modes",
                         .tables = tables,
                         .draw_fields = draw_fields,
                         .draw_results = draw,
                         .figure_label = "largest growth rate"};
