#include "show/flow_figure.h"

#include "show/fields.h"

enum { SAMPLES = 1500 };

/* The shear along one wall. A jump from one stretch to the next leaves a gap. */
typedef struct curve {
  const char *name;
  double x[SAMPLES], y[SAMPLES], arc[SAMPLES], shear[SAMPLES];
  int upright; /* how many of its steps are along y alone */

} curve;

static bfsens_status sample_wall(const scene *s, const char *tag, const double *state, curve *c) {
  double samples[3 * SAMPLES];
  TRY(bfsens_flow_wall_shear(s->flow, tag, state, bfsens_space_size(s->space), samples, 3 * SAMPLES));
  double steps[SAMPLES] = {0};
  double spacing = 0;
  for (int i = 1; i < SAMPLES; i++) {
    steps[i] = hypot(samples[3 * i] - samples[3 * i - 3], samples[3 * i + 1] - samples[3 * i - 2]);
    spacing += steps[i] / SAMPLES;
    c->upright += fabs(samples[3 * i] - samples[3 * i - 3]) <= 1e-9 * steps[i];
  }
  for (int i = 0; i < SAMPLES; i++) {
    const bool jumps = steps[i] > 5 * spacing;
    c->x[i] = samples[3 * i];
    c->y[i] = samples[3 * i + 1];
    c->arc[i] = i > 0 ? c->arc[i - 1] + (jumps ? spacing : steps[i]) : 0;
    c->shear[i] = jumps ? NAN : samples[3 * i + 2];
  }
  return BFSENS_OK;
}

/* x will not do as the coordinate of a body, or of a wall that turns back or is upright in good part. */
static bool needs_arc(const scene *s, const curve *c) {
  bool in_body = s->body_size > 0;
  int steps[2] = {0, 0}; /* toward smaller x, and toward larger */
  for (int i = 1; i < SAMPLES; i++) {
    in_body &= c->y[i] >= s->body[2] - s->body_size / 2 && c->y[i] <= s->body[3] + s->body_size / 2 &&
               fabs(2 * c->x[i] - s->body[0] - s->body[1]) <= 2 * s->body_size;
    steps[c->x[i] > c->x[i - 1]] += !isnan(c->shear[i]);
  }
  return in_body || c->upright > SAMPLES / 5 || (steps[0] - c->upright > SAMPLES / 100 && steps[1] > 0);
}

/* The shear is unbounded at a corner, so an end of the axis leaves out what is far beyond 98 % of a wall. */
static void limit_range(panel *p, const curve *curves, int count) {
  double bulk[2] = {0, 0};
  double all[2] = {0, 0};
  for (const curve *c = curves; c < curves + count; c++) {
    double sorted[SAMPLES];
    for (int i = 0; i < SAMPLES; i++)
      sorted[i] = isnan(c->shear[i]) ? 0 : c->shear[i];
    sort_numbers(sorted, SAMPLES);
    bulk[0] = fmin(bulk[0], sorted[SAMPLES / 50]);
    bulk[1] = fmax(bulk[1], sorted[SAMPLES - 1 - SAMPLES / 50]);
    all[0] = fmin(all[0], sorted[0]);
    all[1] = fmax(all[1], sorted[SAMPLES - 1]);
  }
  const double margin = (bulk[1] - bulk[0]) / 3;
  panel_set_range(p, FIGURE_Y, all[0] < bulk[0] - margin ? bulk[0] - margin : NAN,
                  all[1] > bulk[1] + margin ? bulk[1] + margin : NAN);
}

/* One chart has the walls that run along x, under the field, and one the others. A wall that is all upright
 * is left out. */
static bfsens_status draw_wall_shear(const scene *s, figure *f, const double *state) {
  SCRATCH(scratch);
  HANDLE(mesh, mesh);
  TRY(bfsens_space_mesh(s->space, &mesh));
  curve *curves[2] = {NULL, NULL};
  int counts[2] = {0, 0};
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    if (!bfsens_flow_is_wall(s->flow, b))
      continue;
    curve c = {.name = bfsens_mesh_boundary_name(mesh, b)};
    TRY(sample_wall(s, boundary_tag(&scratch, mesh, b), state, &c));
    if (c.upright >= SAMPLES - 2)
      continue;
    const bool by_arc = needs_arc(s, &c);
    curves[by_arc] = arena_grow(&scratch, curves[by_arc], counts[by_arc], sizeof c);
    curves[by_arc][counts[by_arc]++] = c;
  }

  for (int by_arc = 0; by_arc < 2; by_arc++) {
    panel *p = counts[by_arc] > 0 ? figure_add_chart(f, "Wall shear",
                                                     by_arc ? "arc length $s$ along the wall" : "$x$", "$t$")
                                  : NULL;
    for (int i = 0; i < counts[by_arc]; i++) {
      const curve *c = &curves[by_arc][i];
      panel_add_series(p, c->name, by_arc ? c->arc : c->x, c->shear, SAMPLES, (figure_style){0});
    }
    limit_range(p, curves[by_arc], counts[by_arc]);
  }
  return BFSENS_OK;
}

bfsens_status flow_write(const scene *s) {
  if (!scene_writes(s))
    return BFSENS_OK;
  SCRATCH(scratch);
  double *state = NULL;
  TRY(base_flow_state(&scratch, s, &state));
  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  TRY(bfsens_vtu_add_state(vtu, "base", state, bfsens_space_size(s->space)));
  TRY(scene_write_vtu(s, vtu, "base_flow"));
  FIGURE(f);
  const char *title = arena_format(&scratch, "Base flow at %s%s", s->caption,
                                   s->is_step ? " (peak inflow speed, step height)" : "");
  panel *p = figure_add_field(f, title, s->space, state, "$U$", FIGURE_DIVERGING);
  view_body(s, p);
  panel_add_streamlines(p, s->space, state,
                        s->body_size > 0 ? (int)fmin(3 * (s->extent[3] - s->extent[2]) / s->body_size, 200)
                                         : 12);
  TRY(draw_wall_shear(s, f, state));
  return scene_write_figure(s, f, "base_flow");
}
