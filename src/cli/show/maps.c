#include "show/maps.h"

#include "show/fields.h"

/* Tags for every wall of the flow; NULL if it has none. */
static bfsens_status flow_walls(arena *memory, const scene *s, const char **tags) {
  HANDLE(mesh, mesh);
  TRY(bfsens_space_mesh(s->space, &mesh));
  *tags = NULL;
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++)
    if (bfsens_flow_is_wall(s->flow, b))
      *tags =
          arena_format(memory, "%s%s%s", *tags ? *tags : "", *tags ? "," : "", boundary_tag(memory, mesh, b));
  return BFSENS_OK;
}

/* The sensitivity to 2D blowing, along every wall. */
static bfsens_status write_blowing_map(const scene *s, const bfsens_objective *objective, const char *name) {
  SCRATCH(scratch);
  const char *walls = NULL;
  TRY(flow_walls(&scratch, s, &walls));
  if (!walls)
    return BFSENS_OK;
  HANDLE(control, control);
  TRY(bfsens_control_create(s->flow, BFSENS_VELOCITY, walls, &control));
  const bfsens_index count = bfsens_control_point_count(control);
  double *points = NEW(&scratch, double, 3 * count);
  double *map = NEW(&scratch, double, 3 * count);
  double slope = 0;
  TRY(bfsens_control_points(control, points, 3 * count));
  s->job->muted = true; /* its warning is about the slope, which is not used */
  const bfsens_status status = bfsens_control_sensitivity(control, objective, map, 3 * count, &slope);
  s->job->muted = false;
  TRY(status);
  const csv_column columns[] = {{"x", points, 3},
                                {"y", points + 1, 3},
                                {"s", points + 2, 3},
                                {"normal", map, 1},
                                {"tangential", map + count, 1}};
  return scene_write_csv(s, arena_format(&scratch, "%s_blowing", name), columns, COUNT_OF(columns), count);
}

bfsens_status objective_write_maps(const scene *s, const bfsens_objective *objective, const char *name,
                                   const char *title) {
  SCRATCH(scratch);
  const bfsens_index size = bfsens_space_size(s->space);
  double *adjoint = NEW(&scratch, double, size);
  double *gradient = NEW(&scratch, double, size);
  TRY(bfsens_objective_map(objective, BFSENS_MAP_ADJOINT, adjoint, size));
  TRY(bfsens_objective_map(objective, BFSENS_MAP_BASE_FLOW, gradient, size));
  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  TRY(bfsens_vtu_add_state(vtu, "adjoint", adjoint, size));
  TRY(bfsens_vtu_add_state(vtu, "base_flow_sensitivity", gradient, size));
  TRY(scene_write_vtu(s, vtu, name));
  FIGURE(f);
  for (int k = 0; k < 2; k++)
    TRY(draw_component(s, f,
                       arena_format(&scratch, "Sensitivity of %s to a 2D force along %s, at %s", title,
                                    k ? "y" : "x", s->caption),
                       adjoint, k, k ? "$V^{†}$" : "$U^{†}$"));
  TRY(scene_write_figure(s, f, name));
  return write_blowing_map(s, objective, name);
}
