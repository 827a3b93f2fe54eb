/* Meshes as users make them, from tests/cases, and the meshes that we write. */
#include "mesh/mesh.h"
#include "support/flows.h"

#include <stdio.h>
#include <stdlib.h>

static bfsens_status read_case(sandbox *box, const char *name, bfsens_mesh **mesh) {
  char path[1024];
  (void)snprintf(path, sizeof path, "%s/%s", getenv("BFSENS_CASES"), name);
  return bfsens_mesh_read(box->context, path, NULL, mesh);
}

static bfsens_mesh *smooth_case(sandbox *box, const char *name) {
  MAKE(mesh, mesh, read_case, box, name);
  MAKE(mesh, smooth, bfsens_mesh_smooth, mesh, BFSENS_CORNER_ANGLE, NULL, NULL);
  return smooth;
}

static bfsens_flow *channel_flow(sandbox *box, const bfsens_mesh *mesh, int order, double viscosity,
                                 const char *walls) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, viscosity);
  OK(bfsens_conditions_set_parabolic(conditions, "inlet", 1));
  OK(bfsens_conditions_set_outflow(conditions, "outlet"));
  OK(bfsens_conditions_set_wall(conditions, walls));
  return solved_flow(box, mesh, order, conditions);
}

static double reattachment(sandbox *box, const bfsens_flow *flow) {
  MAKE(objective, objective, bfsens_objective_create_reattachment, flow, "lower");
  return bfsens_objective_value(objective);
}

TEST(the_step_is_the_same_in_another_plane_in_quadrilaterals_and_in_cubic_triangles) {
  static const char *const names[] = {"step_xz.msh", "step_quads.msh", "step_cubic.msh"};
  for (size_t i = 0; i < COUNT_OF(names); i++)
    CLOSE(reattachment(box, channel_flow(box, smooth_case(box, names[i]), 3, 0.01, "upper,step,lower")),
          3.6447, 3e-3);
  assert_int_equal(bfsens_context_warning_count(box->context), 0);
}

TEST(mistakes_are_named_with_their_place) {
  REFUSES(mesh, FORMAT, "Two pieces of the mesh overlap at (0.", read_case, box, "overlap.msh");
  REFUSES(mesh, FORMAT, "92 triangles in [-3, 0] x [1, 2], with \"inlet\", and one of 650", read_case, box,
          "unfused.msh");
  MAKE(mesh, channel, read_case, box, "channel_medit.mesh");
  WARNED("not of the Physical Curves (groups): 1 at (0.625, 0)");
  MAKE(mesh, step, read_case, box, "step_medit.mesh");
  WARNED("6 at (-3, ");
}

/* The values are those of a meshed wedge, in the limit of no thickness. */
TEST(a_fence_is_a_wall_with_two_sides) {
  MAKE(mesh, mesh, read_case, box, "fence.msh");
  MAKE(mesh, cut, bfsens_mesh_cut, mesh, "plate");
  const bfsens_flow *flow = channel_flow(box, cut, 3, 0.02, "upper,lower,plate");
  double force[2];
  OK(bfsens_flow_force(flow, "plate", force, 2));
  CLOSE(force[0], 2.0454, 2e-3);
  CLOSE(reattachment(box, flow), 4.566, 2e-3);
  assert_int_equal(bfsens_context_warning_count(box->context), 0);

  channel_flow(box, mesh, 2, 1, "upper,lower");
  WARNED("\"plate\" ends inside the fluid");
}

/* The change of the drag under a uniform swelling, at second order; the polygon gives +1.98 and 7.06. */
TEST(a_polygon_gives_the_wall_term_of_its_cylinder) {
  CLOSE(bfsens_mesh_value(smooth_case(box, "rounded_step.msh"), BFSENS_MESH_AREA), 44.25 - BFS_PI / 16,
        1e-10);
  const bfsens_flow *flow =
      channel_flow(box, smooth_case(box, "polygon_cylinder.msh"), 4, 1.0 / 30, "walls,cylinder");
  MAKE(objective, drag, bfsens_objective_create_force, flow, "cylinder", 1, 0);
  const bfsens_control *control = control_on(box, flow, BFSENS_DEFORMATION, "cylinder", -1, 1);
  const double *uniform = gaussian_vector(box, control, (gaussian){.width = INFINITY, .height = {1}});
  const double expected[] = {2.943, -0.121};
  for (int beta = 0; beta < 2; beta++) {
    bfsens_response *response = response_to(box, tensor_at(box, drag, control, beta), uniform);
    NEAR(figure(box, response, BFSENS_MEAN_SHIFT) + figure(box, response, BFSENS_TERM_WALL), expected[beta],
         0.003);
  }
  NOT_WARNED("polygon");
}

TEST(the_bump_reattaches_as_its_smooth_wall_does) {
  CLOSE(reattachment(box, channel_flow(box, smooth_case(box, "polygon_bump.msh"), 4, 0.008, "upper,lower")),
        2.7365, 2e-4);
  MAKE(mesh, polygon, read_case, box, "polygon_bump.msh");
  NOT_WARNED("polygon");
  channel_flow(box, polygon, 2, 1, "upper,lower");
  WARNED("\"lower\" is a polygon");
}

static void check_same(const bfsens_mesh *copy, const bfsens_mesh *mesh, double tolerance) {
  assert_int_equal(copy->cell_count, mesh->cell_count);
  assert_int_equal(copy->boundary_count, mesh->boundary_count);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++) {
    const double at[2] = {0.2, 0.7};
    NEAR(bfs_distance(bfs_cell_map_at(copy, cell, at).xy, bfs_cell_map_at(mesh, cell, at).xy), 0, tolerance);
  }
  for (bfsens_index b = 0; b < mesh->boundary_count; b++) {
    assert_string_equal(copy->boundaries[b].name, mesh->boundaries[b].name);
    assert_int_equal(copy->boundaries[b].count, mesh->boundaries[b].count);
  }
}

TEST(written_meshes_and_saved_flows_keep_their_curves) {
  MAKE(mesh, fence, read_case, box, "fence.msh");
  MAKE(mesh, cut, bfsens_mesh_cut, fence, "plate");
  const bfsens_mesh *meshes[4] = {fence, cut, dent_mesh(box, 8, 2), smooth_case(box, "polygon_bump.msh")};
  const char *path = sandbox_path(box, "copy");
  for (size_t i = 0; i < 4; i++) {
    sandbox_decimal_comma(true);
    OK(bfsens_mesh_write(meshes[i], path));
    sandbox_decimal_comma(false);
    MAKE(mesh, copy, bfsens_mesh_read, box->context, path, NULL);
    check_same(copy, meshes[i], 1e-13);
    assert_int_equal(copy->curve_count, meshes[i]->curve_count);
  }
  assert_int_equal(bfsens_context_warning_count(box->context), 0);
  FAILS(bfsens_mesh_write(cut, NULL), ARGUMENT, "path");
  FAILS(bfsens_mesh_write(cut, sandbox_path(box, "absent/copy")), FILE, "absent");

  OK(bfsens_flow_save(channel_flow(box, meshes[3], 2, 1, "upper,lower"), path));
  MAKE(flow, loaded, bfsens_flow_load, box->context, path);
  MAKE(mesh, saved, bfsens_space_mesh, space_of(box, loaded));
  check_same(saved, meshes[3], 0);
}

TEST(negative_tags_are_kept) {
  const char *text = "4 2 4\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n1 2 3 -1\n1 3 4 -1\n1 2 -1\n2 3 1\n3 4 -1\n4 1 -2\n";
  MAKE(mesh, mesh, bfsens_mesh_read, box->context, sandbox_text(box, text), "-1");
  OK(bfsens_mesh_name_boundary(mesh, -2, "inlet"));
  OK(bfsens_mesh_name_boundary(mesh, 1, "outlet"));
  MAKE(mesh, finer, bfsens_mesh_refine_uniformly, mesh, 3);
  const char *path = sandbox_path(box, "copy");
  OK(bfsens_flow_save(channel_flow(box, finer, 2, 1, "-1"), path));
  MAKE(flow, loaded, bfsens_flow_load, box->context, path);
  NEAR(probe(box, space_of(box, loaded), state_of(box, loaded), 0.9, 0.5)[0], 1, 1e-10);

  OK(bfsens_mesh_write(finer, path));
  MAKE(mesh, copy, bfsens_mesh_read, box->context, path, NULL);
  channel_flow(box, copy, 2, 1, "-1");

  text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 -4 \"floor\"\n$EndPhysicalNames\n"
         "$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 1 1 0\n$EndNodes\n$Elements\n2\n1 1 1 4 1 2\n2 2 0 1 2 "
         "3\n$EndElements\n";
  MAKE(mesh, named, bfsens_mesh_read, box->context, sandbox_text(box, text), NULL);
  assert_string_equal(bfsens_mesh_boundary_name(named, 1), "floor");
}

/* One cell between y = x^2 / 10 and that plus 1. */
TEST(a_curved_quadrilateral_keeps_its_sides) {
  const char *path =
      sandbox_text(box, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n8\n1 0 0 0\n2 1 0.1 0\n3 1 1.1 0\n"
                        "4 0 1 0\n5 0.5 0.025 0\n6 1 0.6 0\n7 0.5 1.025 0\n8 0 0.5 0\n$EndNodes\n"
                        "$Elements\n1\n1 16 0 1 2 3 4 5 6 7 8\n$EndElements\n");
  MAKE(mesh, mesh, bfsens_mesh_read, box->context, path, NULL);
  for (bfsens_index cell = 0; cell < 2; cell++) /* the map is a shear, also inside */
    CLOSE(bfs_cell_map_at(mesh, cell, (double[]){0.2, 0.7}).determinant, 1, 1e-14);
}

RUN_TESTS(SANDBOX_TEST(the_step_is_the_same_in_another_plane_in_quadrilaterals_and_in_cubic_triangles),
          SANDBOX_TEST(mistakes_are_named_with_their_place), SANDBOX_TEST(a_fence_is_a_wall_with_two_sides),
          SANDBOX_TEST(a_polygon_gives_the_wall_term_of_its_cylinder),
          SANDBOX_TEST(the_bump_reattaches_as_its_smooth_wall_does),
          SANDBOX_TEST(written_meshes_and_saved_flows_keep_their_curves),
          SANDBOX_TEST(negative_tags_are_kept), SANDBOX_TEST(a_curved_quadrilateral_keeps_its_sides))
