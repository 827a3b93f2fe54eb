#include "show/show.h"

#include "commands/view.h"
#include "show/control_plot.h"
#include "show/flow_figure.h"
#include "show/maps.h"

#include <string.h>

static const view *const views[] = {
    &flow_view,      /* flow.c */
    &optimize_view,  /* response.c */
    &evaluate_view,  /* response.c */
    &modes_view,     /* modes.c */
    &onset_view,     /* onset.c */
    &gain_view,      /* gain.c */
    &transient_view, /* transient.c */
    &continue_view,  /* continue.c */
    &validate_view,  /* validate.c */
    &design_view,    /* design.c */
    &simulate_view,  /* simulate.c */
    &mesh_view,      /* mesh.c */
};

/* An analysis without a view of its own has only its document to show. */
static const view *view_of(const job *j) {
  static const table no_tables[1];
  static const view plain = {.name = "", .tables = no_tables};
  for (int i = 0; i < COUNT_OF(views); i++)
    if (strcmp(views[i]->name, bfsens_study_text(j->study, "_analysis")) == 0)
      return views[i];
  return &plain;
}

static bfsens_status write_tables(const table *tables, const record *results, const job *j) {
  for (const table *t = tables; t->name && j->speaks && job_folder(j); t++)
    TRY(table_write(t, results, job_folder(j)));
  return BFSENS_OK;
}

static bfsens_status draw_search(const scene *s, const view *v) {
  SCRATCH(scratch);
  const record *tried = record_at(s->present, "tried");
  FIGURE(f);
  const char *title = arena_format(&scratch, "Search for the best wavenumber at %s", s->caption);
  panel *p = figure_add_chart(f, title, "$β$", v->search_label ? v->search_label : v->figure_label);
  draw_results(p, "tried", tried, "0", "1", (figure_style){.line = FIGURE_NO_LINE, .marker = FIGURE_RING});
  RECORD(best) = results_where(tried, "0", record_value(s->present, "beta"));
  draw_results(p, "best", best, "0", "1", (figure_style){.line = FIGURE_NO_LINE, .marker = FIGURE_CIRCLE});
  return scene_write_figure(s, f, "search");
}

/* The error against the unknowns in each cycle of --adapt, and the mesh that it ended with. */
static bfsens_status draw_adaptation(const scene *s) {
  SCRATCH(scratch);
  const record *adaptation = record_at(s->present, "flow/adaptation");
  const record *cycles = record_at(adaptation, "cycles");
  if (!cycles)
    return BFSENS_OK;

  FIGURE(f);
  panel *p = figure_add_chart(f, arena_format(&scratch, "Refinement at %s", s->caption), "unknowns",
                              "estimated relative error");
  panel_set_log(p, FIGURE_X);
  panel_set_log(p, FIGURE_Y);
  draw_results(p, "cycles", cycles, "unknowns", "error", (figure_style){.marker = FIGURE_CIRCLE});
  draw_level(p, "tolerance", record_value(cycles, "0/unknowns"), record_value(s->present, "flow/unknowns"),
             record_value(adaptation, "tolerance"),
             (figure_style){.line = FIGURE_DASHED, .colour = FIGURE_GREY});

  HANDLE(mesh, mesh);
  TRY(bfsens_space_mesh(s->space, &mesh));
  figure_add_mesh(f, "The final mesh", mesh);
  return scene_write_figure(s, f, "refinement");
}

static bfsens_status draw(job *j, bfsens_event event) {
  const view *v = view_of(j);
  SCENE(s);
  TRY(scene_begin(&s, j));
  switch (event) {
  case BFSENS_EVENT_FLOW:
    TRY(flow_write(&s));
    TRY(draw_adaptation(&s));
    return s.objective ? objective_write_maps(&s, s.objective, "adjoint", objective_name(&s)) : BFSENS_OK;
  case BFSENS_EVENT_SEARCH:
    return draw_search(&s, v);
  case BFSENS_EVENT_CONTROL:
    return control_draw_shown(&s);
  case BFSENS_EVENT_FIELDS:
    return v->draw_fields ? v->draw_fields(&s, record_value(s.present, "beta")) : BFSENS_OK;
  case BFSENS_EVENT_RESULTS:
    return v->draw_results && j->speaks ? v->draw_results(&s, record_at(s.present, "results")) : BFSENS_OK;
  default:
    return BFSENS_OK;
  }
}

/* The tables are written after each point, so a run that is killed leaves them. */
static int observe(void *data, bfsens_event event) {
  job *j = data;
  if (event == BFSENS_EVENT_NOTE)
    job_note(j, "%s", bfsens_study_text(j->study, "_note"));
  if (event == BFSENS_EVENT_NOTE || event == BFSENS_EVENT_TIME_STEP || !job_folder(j))
    return BFSENS_OK;
  if (event != BFSENS_EVENT_POINT)
    return (int)draw(j, event);
  RECORD(results) = job_read(j, "results", false);
  return (int)write_tables(view_of(j)->tables, results, j);
}

/* The main result of each flow of a list. */
static bfsens_status draw_against_re(const job *j, const view *v) {
  if (bfsens_study_length(j->study, "_main") < 2 || !job_folder(j) || !j->speaks)
    return BFSENS_OK;
  SCRATCH(scratch);
  RECORD(leaders) = job_read(j, "_main", true);
  const bool is_step = record_at(leaders, "0/re") != NULL;
  const char *objective = objective_in_words(&scratch, bfsens_study_text(j->study, "flow/objective/name"));
  const char *label = v->figure_label ? v->figure_label : (*objective ? objective : "reattachment");
  if (is_set(j, "2d") && record_value(leaders, "0/beta") == 0)
    label = "first-order change";

  FIGURE(f);
  panel *p =
      figure_add_chart(f, NULL, is_step ? "$Re$ (peak inflow speed, step height)" : "viscosity", label);
  draw_results(p, NULL, leaders, is_step ? "re" : "viscosity", bfsens_study_text(j->study, "_figure"),
               (figure_style){.marker = FIGURE_CIRCLE});
  return figure_write(f, job_folder(j), is_step ? "against_re" : "against_viscosity");
}

static void print_tables(const view *v, const record *flows, const record *results) {
  const bool is_flow = v == &flow_view;
  for (bfsens_index i = 0; i < list_length(flows); i++) {
    put(stdout, "%s", i > 0 ? "\n" : "");
    flow_report_print(list_at(flows, i), is_flow);
  }
  for (const table *t = v->tables; t->name && (!is_flow || list_length(flows) > 1); t++)
    table_print(stdout, t, results);
}

static bfsens_status publish(const job *j, const view *v, record *document) {
  const record *results = record_at(document, "results");
  RECORD(flows) = json_object_get(record_at(document, "flows"));
  if (!flows)
    list_add(flows = list_new(), json_object_get(record_at(document, "flow")));
  if (job_prints_tables(j))
    print_tables(v, flows, results);

  TRY(job_publish(j, document));
  TRY(write_tables(flow_tables, flows, j));
  return write_tables(v->tables, results, j);
}

bfsens_status show_study(job *j) {
  SCRATCH(scratch);
  TRY(bfsens_study_set_observer(j->study, observe, j));
  bfsens_status status = bfsens_study_run(j->study);
  const view *v = view_of(j);
  RECORD(document) = job_read(j, "", false);
  if (status == BFSENS_OK && v->whole)
    return v->whole(j, document);

  if (status == BFSENS_OK)
    status = draw_against_re(j, v);
  if (status == BFSENS_OK)
    return publish(j, v, document);

  const char *failure = arena_format(&scratch, "%s", failure_message(j->context));
  if (list_length(record_at(document, "results")) > 0) {
    record_text(document, "failure", failure);
    (void)publish(j, v, document);
  }
  return FAIL(status, "%s", failure);
}
