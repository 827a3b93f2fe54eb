/* The base flow and its adjoint. */
#include "parts.h"

static const double X_MAX = 25;

static bfsens_status draw_flow(paper *s) {
  double bubble[2];
  for (int end = 0; end < 2; end++) {
    bfsens_index zero = 0;
    TRY(bfsens_flow_find_zero(s->base.flow, end ? BFSENS_REATTACHMENT : BFSENS_SEPARATION, "upper", NAN,
                              &zero));
    bubble[end] = bfsens_flow_zero_value(s->base.flow, zero, BFSENS_ZERO_X);
  }
  s->numbers[NUMBER_UPPER_SEPARATION] = bubble[0];
  s->numbers[NUMBER_UPPER_REATTACHMENT] = bubble[1];
  FIGURE(f);
  panel *p = figure_add_field(f, "Streamwise velocity", s->base.space, s->state, "$U$", FIGURE_DIVERGING);
  panel_set_range(p, FIGURE_X, NAN, X_MAX);
  panel_add_streamlines(p, s->base.space, s->state, 8);
  panel_add_series(p, "Zeros of the wall shear", (const double[]){s->base.reattachment, bubble[0], bubble[1]},
                   (const double[]){0, 2, 2}, 3, (figure_style){FIGURE_NO_LINE, FIGURE_RING, FIGURE_BLACK});
  paper_add_field(s, f, "Vertical velocity", s->state + s->node_count, "$V$", X_MAX);
  return paper_publish(
      s, f, "base_flow", "Base flow",
      "Dashed streamlines bound the bubbles: the lower one ends at <i>x</i> = %.3f, and the upper one "
      "runs from %.3f to %.3f. The vertical scale is stretched, and the domain goes on to <i>x</i> = 50.",
      s->base.reattachment, bubble[0], bubble[1]);
}

static bfsens_status draw_adjoint(paper *s) {
  SCRATCH(scratch);
  FIGURE(f);
  const bfsens_space *space = s->fine.space;
  const bfsens_index size = bfsens_space_size(space);
  double *state = NEW(&scratch, double, size);
  double *adjoint = NEW(&scratch, double, size);
  TRY(bfsens_flow_state(s->fine.flow, state, size));
  TRY(bfsens_objective_map(s->fine.objective, BFSENS_MAP_ADJOINT, adjoint, size));
  for (int k = 0; k < 2; k++) {
    panel *p = figure_add_field(f, k ? "Vertical component" : "Streamwise component", space,
                                adjoint + k * bfsens_space_node_count(space), k ? "$V^{†}$" : "$U^{†}$",
                                FIGURE_DIVERGING);
    panel_set_range(p, FIGURE_X, NAN, X_MAX);
    panel_add_streamlines(p, space, state, 0);
  }
  return paper_publish(
      s, f, "adjoint", "Adjoint base flow",
      "It is the sensitivity of the lower reattachment point to a steady 2D force: a force along "
      "<i>x</i> shortens the bubble where (a) is blue. It is singular at that point, and its thin layer at "
      "the inlet leaves faint ripples in (b). The paper's figure 2.");
}

bfsens_status paper_base_flow(paper *s) {
  s->numbers[NUMBER_REATTACHMENT] = s->base.reattachment;
  TRY(draw_flow(s));
  return draw_adjoint(s);
}
