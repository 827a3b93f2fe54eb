/* bfsens continue: the branches of steady flows, with their stability and their events. */
#include "commands/view.h"

#include <string.h>

static const table tables[] = {{.name = "results",
                                .title = "Branches of steady flows, with their least stable 2D mode",
                                .columns = (const column[]){{"branch", .traits = 0},
                                                            {"re", .traits = 0},
                                                            {"viscosity", .traits = COLUMN_WITHOUT_RE},
                                                            {"objective", .traits = 0},
                                                            {"growth", .digits = 4},
                                                            {"frequency", .digits = 5},
                                                            {"stable", .traits = COLUMN_ALWAYS},
                                                            {"event", .traits = COLUMN_ALWAYS},
                                                            {0}}},
                               {0}};

typedef enum stretch { STABLE, UNSTABLE, UNKNOWN, STRETCHES } stretch;

/* An event is neutral, so the stretch beside it is as its other end. */
static stretch stretch_between(const record *from, const record *to) {
  const record *stable = record_at(record_at(to, "event") ? from : to, "stable");
  if (!stable)
    return UNKNOWN;
  return json_object_get_boolean(stable) ? STABLE : UNSTABLE;
}

/* The points of all stretches of one kind, with a null between two that do not join. */
static record *points_of(const record *results, stretch kind) {
  record *points = list_new();
  for (bfsens_index i = 1; i < list_length(results); i++) {
    record *to = list_at(results, i);
    record *from = list_at(results, (bfsens_index)record_value(to, "_previous"));
    if (stretch_between(from, to) != kind)
      continue;
    const bool is_first = list_length(points) == 0;
    if (is_first || list_at(points, list_length(points) - 1) != from) {
      if (!is_first)
        list_add(points, NULL);
      list_add(points, json_object_get(from));
    }
    list_add(points, json_object_get(to));
  }
  return points;
}

static record *events_named(const record *results, const char *name) {
  record *events = list_new();
  for (bfsens_index i = 0; i < list_length(results); i++) {
    const char *event = record_string(list_at(results, i), "event");
    if (event && strcmp(event, name) == 0)
      list_add(events, json_object_get(list_at(results, i)));
  }
  return events;
}

static void draw_branches(panel *p, const record *results, const char *x, const char *y, bool with_legend) {
  static const struct {
    const char *key, *name;
    figure_style style;
  } series[] = {{NULL, "stable", {.line = FIGURE_SOLID, .colour = FIGURE_BLUE}},
                {NULL, "unstable", {.line = FIGURE_DASHED, .colour = FIGURE_RED}},
                {NULL, "not known", {.line = FIGURE_DOTTED, .colour = FIGURE_GREY}},
                {"fold", "fold", {FIGURE_NO_LINE, FIGURE_TRIANGLE, FIGURE_BLACK}},
                {"pitchfork", "pitchfork", {FIGURE_NO_LINE, FIGURE_SQUARE, FIGURE_BLACK}},
                {"hopf", "Hopf point", {FIGURE_NO_LINE, FIGURE_CIRCLE, FIGURE_BLACK}}};
  for (int k = 0; k < COUNT_OF(series); k++) {
    RECORD(points) = k < STRETCHES ? points_of(results, (stretch)k) : events_named(results, series[k].key);
    if (list_length(points) > 0)
      draw_results(p, with_legend ? series[k].name : NULL, points, x, y, series[k].style);
  }
}

static bfsens_status draw(const scene *s, const record *results) {
  const char *x = s->is_step ? "re" : "viscosity";
  const char *x_label = s->is_step ? "$Re$ (peak inflow speed, step height)" : "viscosity";
  const char *objective = record_string(s->present, s->objective ? "flow/objective/name" : "flow/measure");
  FIGURE(f);
  draw_branches(figure_add_chart(f, "Branches of steady flows", x_label, objective ? objective : "objective"),
                results, x, "objective", true);
  draw_branches(figure_add_chart(f, "Their least stable 2D mode", x_label, "growth rate"), results, x,
                "growth", false);
  return scene_write_figure(s, f, "diagram");
}

const view continue_view = {.name = "continue", .tables = tables, .draw_results = draw};
