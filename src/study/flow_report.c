#include "study/flow_report.h"

#include "study/base_flow.h"
#include "study/geometry.h"
#include "study/probes.h"

const bfs_figures bfs_flow_figures[] = {{.paths = "reattachment objective/value"},
                                        {.rows = "shear_zeros", .paths = "x slope curvature"},
                                        {.rows = "forces", .paths = "0 1"},
                                        {.rows = "torques", .paths = "."},
                                        {.rows = "probes", .paths = BFS_PROBE_FIGURES},
                                        {.rows = "objective/probes", .paths = BFS_PROBE_FIGURES},
                                        {0}};

static bfsens_status report_zeros(const bfs_subject *s) {
  static const char *const keys[] = {"x", "y", "slope", "curvature"};
  bfsens_index found = 0;
  const bfsens_status status =
      bfsens_flow_find_zero(s->flow, BFSENS_REATTACHMENT, s->is_step ? "lower" : NULL, NAN, &found);
  if (status != BFSENS_ERROR_NOT_FOUND || (s->is_step && s->settings->kind == BFS_KIND_FLOW))
    BFS_TRY(status);
  bfs_record_set_number(s->report, "reattachment",
                        status == BFSENS_OK ? bfsens_flow_zero_value(s->flow, found, BFSENS_ZERO_X) : NAN);
  bfs_record *zeros = bfs_record_list(s->report, "shear_zeros");
  for (bfsens_index i = 0; i < bfsens_flow_zero_count(s->flow); i++) {
    bfs_record *zero = bfs_record_add_map(zeros, NULL);
    bfs_record_set_text(zero, "wall", bfsens_flow_zero_wall(s->flow, i));
    bfs_record_set_text(
        zero, "kind", bfsens_flow_zero_kind(s->flow, i) == BFSENS_SEPARATION ? "separation" : "reattachment");
    for (int k = 0; k < BFS_COUNT_OF(keys); k++) {
      const double value = bfsens_flow_zero_value(s->flow, i, (bfsens_zero_quantity)k);
      bfs_record_set_number(zero, keys[k], k <= BFSENS_ZERO_Y ? bfs_geometry_coordinate(s, value) : value);
    }
  }
  return BFSENS_OK;
}

static bfsens_status report_forces(const bfs_subject *s, const bfsens_mesh *mesh) {
  bfs_record *forces = bfs_record_add_map(s->report, "forces");
  bfs_record *torques = bfs_record_add_map(s->report, "torques");
  const double *pivot = s->settings->values[BFS_OPT_TORQUE_ABOUT]->numbers;
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    if (!bfsens_flow_is_solid(s->flow, b))
      continue;
    double force[2];
    double torque = 0;
    const char *name = bfsens_mesh_boundary_name(mesh, b);
    const long long number = bfsens_mesh_boundary_tag(mesh, b); /* a name could hold a comma */
    const char *tag = number == 0 ? "untagged" : bfs_format(s->store, "%lld", number);
    BFS_TRY(bfsens_flow_force(s->flow, tag, force, 2));
    BFS_TRY(bfsens_flow_torque(s->flow, tag, pivot[0], pivot[1], &torque));

    const char *key = bfs_record_member(forces, name) ? bfs_format(s->store, "%s (%s)", name, tag) : name;
    bfs_record_set_numbers(forces, key, force, 2);
    bfs_record_set_number(torques, key, torque);
  }
  return BFSENS_OK;
}

bfsens_status bfs_flow_report(bfs_subject *s) {
  BFS_SCRATCH(scratch, s->context);
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_TRY(bfsens_space_mesh(s->space, &mesh));
  s->report = bfs_map_create(s->store);
  bfs_record_set_number(s->report, "re", s->re);
  bfs_record_set_text(s->report, "re_definition",
                      s->is_step ? "peak inflow speed times step height over viscosity"
                                 : "none is implied: the units are the mesh's, and the density is 1");
  bfs_record_set_number(s->report, "viscosity", bfsens_flow_viscosity(s->flow));
  bfs_record_set_integer(s->report, "triangles", bfsens_mesh_triangle_count(mesh));
  bfs_record_set_integer(s->report, "order", bfsens_space_order(s->space));
  bfs_record_set_integer(s->report, "unknowns", bfsens_space_size(s->space));
  bfs_record_set_number(s->report, "residual", bfsens_flow_residual(s->flow));
  bfs_record_set(s->report, "mesh_error", NULL);
  if (s->import_report)
    bfs_record_set(s->report, "imported", s->import_report);
  if (s->smoothed_edges > 0)
    bfs_record_set_integer(s->report, "smoothed_edges", s->smoothed_edges);
  if (s->adaptation)
    bfs_record_set(s->report, "adaptation", s->adaptation);
  BFS_TRY(report_zeros(s));
  BFS_TRY(report_forces(s, mesh));
  if (!s->settings->given[BFS_OPT_PROBE])
    return BFSENS_OK;
  double *state = NULL;
  BFS_TRY(bfs_base_flow_state(&scratch, s, &state));
  return bfs_probe_state(s, s->report, state);
}
