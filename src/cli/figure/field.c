/* Panels made of triangles: fields, grids and meshes. */
#include "figure.h"
#include "model.h"

#include <string.h>

static bool allocate_triangles(panel *p, bfsens_index nodes, bfsens_index triangles) {
  if (!p)
    return false;
  p->xy = NEW(&p->owner->memory, double, 2 * nodes);
  p->triangles = NEW(&p->owner->memory, bfsens_index, p->nodes_per_triangle * triangles);
  p->node_count = nodes;
  p->triangle_count = triangles;
  return true;
}

static panel *set_values(panel *p, const double *values, const char *label, figure_scale scale) {
  p->values = NEW(&p->owner->memory, double, p->node_count);
  memcpy(p->values, values, (size_t)p->node_count * sizeof *values);
  p->colour_label = figure_copy_text(p->owner, label ? label : "");
  p->scale = scale;
  return p;
}

panel *figure_add_field(figure *f, const char *title, const bfsens_space *space, const double *values,
                        const char *label, figure_scale scale) {
  HANDLE(mesh, mesh);
  figure_check(f, bfsens_space_mesh(space, &mesh));
  const int order = bfsens_space_order(space);
  const bfsens_index triangles = bfsens_mesh_triangle_count(mesh) * order * order;
  panel *p = figure_add_panel(f, PANEL_FIELD, title, "$x$", "$y$");
  if (!allocate_triangles(p, bfsens_space_node_count(space), triangles) ||
      !figure_check(f, bfsens_space_nodes(space, p->xy, 2 * p->node_count)) ||
      !figure_check(f, bfsens_space_linear_cells(space, p->triangles, 3 * triangles)))
    return NULL;
  panel_trace_outline(p);
  return set_values(p, values, label, scale);
}

panel *figure_add_grid(figure *f, const char *title, const char *x_label, const double *x,
                       bfsens_index x_count, const char *y_label, const double *y, bfsens_index y_count,
                       const double *values, const char *label, figure_scale scale) {
  if (x_count < 2 || y_count < 2)
    figure_check(f, FAIL(BFSENS_ERROR_ARGUMENT, "A grid to draw needs at least two points each way."));
  panel *p = figure_add_panel(f, PANEL_GRID, title, x_label, y_label);
  if (!allocate_triangles(p, x_count * y_count, 2 * (x_count - 1) * (y_count - 1)))
    return NULL;
  bfsens_index *cell = p->triangles;
  for (bfsens_index j = 0; j < y_count; j++)
    for (bfsens_index i = 0; i < x_count; i++) {
      const bfsens_index node = j * x_count + i;
      p->xy[2 * node] = x[i];
      p->xy[2 * node + 1] = y[j];
      if (i + 1 == x_count || j + 1 == y_count)
        continue;
      const bfsens_index pair[] = {node, node + 1,           node + x_count + 1,
                                   node, node + x_count + 1, node + x_count};
      memcpy(cell, pair, sizeof pair);
      cell += 6;
    }
  return set_values(p, values, label, scale);
}

panel *figure_add_mesh(figure *f, const char *title, bfsens_mesh *mesh) {
  panel *p = figure_add_panel(f, PANEL_MESH, title, "$x$", "$y$");
  if (p && bfsens_mesh_nodes_per_triangle(mesh) == 6)
    p->nodes_per_triangle = 6;
  if (!allocate_triangles(p, bfsens_mesh_node_count(mesh), bfsens_mesh_triangle_count(mesh)) ||
      !figure_check(f, bfsens_mesh_nodes(mesh, p->xy, 2 * p->node_count)) ||
      !figure_check(f, bfsens_mesh_triangles(mesh, p->triangles, p->nodes_per_triangle * p->triangle_count)))
    return NULL;
  panel_trace_boundaries(p, mesh);
  return p;
}

void panel_add_contour(panel *p, const double *values, double level) {
  if (p && p->values)
    panel_trace_level(p, values, level, NULL, ROLE_CONTOUR);
}

void panel_focus(panel *p, const double *values) {
  if (!p || !p->values)
    return;
  double peak = 0;
  for (bfsens_index i = 0; i < p->node_count; i++)
    peak = fmax(peak, fabs(values[i]));
  interval whole[2] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
  interval active[2] = {whole[0], whole[1]};
  for (bfsens_index i = 0; i < 2 * p->node_count; i++) {
    whole[i % 2] = interval_include(whole[i % 2], p->xy[i]);
    if (fabs(values[i / 2]) >= 0.05 * peak)
      active[i % 2] = interval_include(active[i % 2], p->xy[i]);
  }
  const double margin = 0.15 * fmax(active[0].high - active[0].low, active[1].high - active[1].low);
  for (int axis = 0; axis < 2 && margin > 0; axis++)
    p->ranges[axis] = (interval){fmax(whole[axis].low, active[axis].low - margin),
                                 fmin(whole[axis].high, active[axis].high + margin)};
}
