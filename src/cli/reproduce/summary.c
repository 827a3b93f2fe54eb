/* The main result in one picture, and the parts of the reattachment line. */
#include "parts.h"

#include <string.h>

enum { PLANES = 97 };
static const double X_MIN = -2, X_MAX = 19;

/* The lower wall from above, over two wavelengths. */
static bfsens_status add_lower_wall(paper *s, figure *f, bfsens_response *response, double amplitude,
                                    double x_min) {
  SCRATCH(scratch);
  const double *z = paper_spread(&scratch, 0, 4 * CLI_PI / bfsens_response_beta(response), PLANES);
  double *state = NEW(&scratch, double, s->size);
  double *map = NULL;
  curve shear = {0};
  for (int j = 0; j < PLANES; j++) {
    TRY(bfsens_response_plane(response, amplitude, z[j], state, s->size));
    TRY(paper_lower_shear(s, &scratch, state, &shear));
    map = map ? map : NEW(&scratch, double, PLANES *shear.count);
    memcpy(map + j * shear.count, shear.y, (size_t)shear.count * sizeof *map);
  }
  double line[PLANES];
  TRY(bfsens_response_line(response, amplitude, z, PLANES, line, PLANES));
  panel *p =
      figure_add_grid(f, arena_format(&scratch, "The lower wall, as predicted for $ε$ = %g", amplitude),
                      "$x$", shear.x, shear.count, "$z$", z, PLANES, map, "Wall shear", FIGURE_DIVERGING);
  panel_set_range(p, FIGURE_X, x_min, X_MAX);
  panel_set_height(p, 96);
  panel_add_series(p, "Reattachment line", line, z, PLANES, (figure_style){.colour = FIGURE_BLACK});
  panel_add_series(p, "Without control", (const double[]){s->base.reattachment, s->base.reattachment},
                   (const double[]){0, z[PLANES - 1]}, 2,
                   (figure_style){.line = FIGURE_DOTTED, .colour = FIGURE_BLACK});
  return BFSENS_OK;
}

static bfsens_status draw_summary(paper *s) {
  const double amplitude = 0.002;
  SCRATCH(scratch);
  FIGURE(f);
  panel *p = figure_add_field(f, "The flow over the step at Re = 500", s->base.space, s->state, "$U$",
                              FIGURE_DIVERGING);
  panel_add_streamlines(p, s->base.space, s->state, 6);
  panel_set_range(p, FIGURE_X, X_MIN, X_MAX);
  curve profile;
  TRY(paper_profile(&scratch, s->upper.control, s->upper.vector, &profile));
  p = paper_add_wall(f, "The optimal blowing (red) and suction (blue) on the upper wall", profile,
                     bfsens_response_beta(s->upper.response), 2);
  panel_set_range(p, FIGURE_X, X_MIN, X_MAX);
  panel_set_height(p, 96);
  TRY(add_lower_wall(s, f, s->upper.response, amplitude, X_MIN));
  return paper_publish(s, f, "summary", "Wavy blowing shortens the bubble",
                       "The blowing that does it best at <i>β</i> = 0.6, as in the paper's figure 1a, and "
                       "the lower wall as predicted to second order. Both walls are seen from above. At "
                       "<i>ε</i> = %g, the mean reattachment point moves from %.2f to %.2f.",
                       amplitude, s->base.reattachment,
                       s->base.reattachment + amplitude * amplitude * s->upper.shift);
}

static bfsens_status draw_line(paper *s) {
  const double amplitude = 0.001;
  SCRATCH(scratch);
  bfsens_response *response = s->upstream.response;
  const double beta = bfsens_response_beta(response);
  const double *z = paper_spread(&scratch, 0, 2 * CLI_PI / beta, PLANES);
  double first = 0;
  double lines[2][PLANES];
  TRY(bfsens_response_value(response, BFSENS_FIRST_ORDER, &first));
  TRY(bfsens_response_line(response, amplitude, z, PLANES, lines[1], PLANES));
  for (int j = 0; j < PLANES; j++)
    lines[0][j] = s->base.reattachment + amplitude * first * cos(beta * z[j]);
  const double ends[] = {0, z[PLANES - 1]};
  const double flat = s->base.reattachment;
  const double mean = flat + amplitude * amplitude * s->upstream.shift;
  FIGURE(f);
  TRY(add_lower_wall(s, f, response, amplitude, 0));
  panel *p = figure_add_chart(f, "The line, order by order", "$z$", "$x_{r}$");
  panel_set_height(p, 140);
  panel_add_series(p, "Without control", ends, (const double[]){flat, flat}, 2,
                   (figure_style){.line = FIGURE_DOTTED, .colour = FIGURE_BLACK});
  panel_add_series(p, "To first order", z, lines[0], PLANES, (figure_style){.colour = FIGURE_BLUE});
  panel_add_series(p, "To second order", z, lines[1], PLANES, (figure_style){.colour = FIGURE_RED});
  panel_add_series(p, "Its mean", ends, (const double[]){mean, mean}, 2,
                   (figure_style){.line = FIGURE_DASHED, .colour = FIGURE_RED});
  return paper_publish(
      s, f, "reattachment_line", "The reattachment line",
      "Optimal blowing on the upstream wall, at <i>β</i> = %g and <i>ε</i> = %g. The first order "
      "averages out; the second moves the mean from %.3f to %.3f. The paper's figure 3.",
      beta, amplitude, flat, mean);
}

bfsens_status paper_summary(paper *s) {
  TRY(draw_summary(s));
  return draw_line(s);
}
