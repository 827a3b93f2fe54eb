/* The optimal 2D blowing, which acts at first order, against the 3D one, which acts at second. */
#include "parts.h"

typedef struct wall {
  const char *name, *file, *title;
  const char *settings;
  int paper_figure;
  const step_optimum *wavy;
  double slope; /* the shortening for each unit of the 2D amplitude */
} wall;

static const figure_style FLAT = {.line = FIGURE_DASHED, .colour = FIGURE_BLUE};
static const figure_style WAVY = {.colour = FIGURE_RED};

static bfsens_status add_shear(const paper *s, panel *p, const char *name, const double *state,
                               double shortening, figure_style style) {
  SCRATCH(scratch);
  curve shear;
  TRY(paper_lower_shear(s, &scratch, state, &shear));
  for (bfsens_index i = 0; i < shear.count; i++)
    shear.y[i] /= shortening;
  paper_add_curve(p, name, shear, style);
  return BFSENS_OK;
}

static bfsens_status draw_wall(paper *s, wall *w) {
  SCRATCH(scratch);
  STEP_OPTIMUM(uniform);
  double *flat = NEW(&scratch, double, s->size);
  double *mean = NEW(&scratch, double, s->size);
  curve profiles[2];
  TRY(step_optimize(&s->base, w->settings, 0, &uniform));
  TRY(bfsens_response_value(uniform.response, BFSENS_FIRST_ORDER, &w->slope));
  w->slope = -w->slope;
  TRY(bfsens_response_field(uniform.response, BFSENS_Q1, flat, s->size));
  TRY(bfsens_response_field(w->wavy->response, BFSENS_Q2_MEAN, mean, s->size));
  TRY(paper_profile(&scratch, uniform.control, uniform.vector, &profiles[0]));
  TRY(paper_profile(&scratch, w->wavy->control, w->wavy->vector, &profiles[1]));
  const char *name = arena_format(&scratch, "3D, $β$ = %g", bfsens_response_beta(w->wavy->response));

  FIGURE(f);
  panel *p = figure_add_chart(f, "Optimal blowing", "$x$", "$c$");
  paper_add_curve(p, "2D", profiles[0], FLAT);
  paper_add_curve(p, name, profiles[1], WAVY);
  if (w->wavy == &s->upper)
    panel_set_range(p, FIGURE_X, -5, 25);
  else
    panel_set_range(p, FIGURE_Y, -1, PAPER_CORNER_CUT);
  figure_continue_row(f);
  p = figure_add_chart(f, "Mean shear on the lower wall", "$x$", "Change per unit shortening");
  TRY(add_shear(s, p, "2D", flat, w->slope, FLAT));
  TRY(add_shear(s, p, name, mean, -w->wavy->shift, WAVY));
  panel_set_range(p, FIGURE_X, 0, 25);
  paper_add_field(s, f, "Change of the flow under the 2D control, per $ε$", flat, "$δU$", 25);
  paper_add_field(s, f, "Change of the mean flow under the 3D control, per $ε^{2}$", mean, "$U_{2}^{2D}$",
                  25);
  return paper_publish(
      s, f, w->file, w->title,
      "The 2D control shortens the bubble by %.1f <i>ε</i>, and the 3D one by %.0f "
      "<i>ε</i><sup>2</sup>. In (b), each change of shear is divided by that coefficient. The "
      "paper's figure %d.",
      w->slope, -w->wavy->shift, w->paper_figure);
}

static double crossover(const wall *w) {
  return w->slope / -w->wavy->shift;
}

static void add_crossover(figure *f, const wall *w) {
  const double at = crossover(w);
  const double eps[] = {at / 30, 3 * at};
  const double shift = -w->wavy->shift;
  panel *p = figure_add_chart(f, w->name, "$ε$", "Shortening of the bubble");
  panel_set_log(p, FIGURE_X);
  panel_set_log(p, FIGURE_Y);
  panel_add_series(p, "2D", eps, (const double[]){w->slope * eps[0], w->slope * eps[1]}, 2, FLAT);
  panel_add_series(p, "3D", eps, (const double[]){shift * eps[0] * eps[0], shift * eps[1] * eps[1]}, 2, WAVY);
  panel_add_series(p, "Equal", &at, (const double[]){w->slope * at}, 1,
                   (figure_style){FIGURE_NO_LINE, FIGURE_RING, FIGURE_BLACK});
}

bfsens_status paper_comparison(paper *s) {
  wall walls[] = {{"Upstream wall", "comparison_upstream", "2D and 3D blowing on the upstream wall",
                   PAPER_UPSTREAM_BLOWING UNCHECKED, 13, &s->upstream, NAN},
                  {"Upper wall", "comparison_upper", "2D and 3D blowing on the upper wall",
                   PAPER_UPPER_BLOWING UNCHECKED, 14, &s->upper, NAN}};
  FIGURE(f);
  for (bfsens_index i = 0; i < COUNT_OF(walls); i++) {
    TRY(draw_wall(s, &walls[i]));
    add_crossover(f, &walls[i]);
    figure_continue_row(f);
  }
  return paper_publish(
      s, f, "crossover", "Where the 3D control overtakes the 2D one",
      "To leading order, above <i>ε</i> = %.2g on the upstream wall and %.2g on the upper one. Both "
      "lines are predictions for small amplitudes, and may not hold that far. The paper's figure 15.",
      crossover(&walls[0]), crossover(&walls[1]));
}
