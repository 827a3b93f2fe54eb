/* The coarser mesh on which continuation runs. */
#include "mesh/coarsen.h"
#include "support/flows.h"

static double length_of(const bfsens_mesh *mesh, bfsens_index boundary) {
  double length = 0;
  for (bfsens_index i = 0; i < mesh->boundaries[boundary].count; i++)
    length += mesh->facets[mesh->boundaries[boundary].facets[i]].length;
  return length;
}

static bfsens_mesh *coarsened(sandbox *box, const bfsens_mesh *mesh, double most_left) {
  MAKE(mesh, coarse, bfs_mesh_coarsen, mesh);
  BELOW((double)coarse->cell_count, most_left * (double)mesh->cell_count);
  CLOSE(bfsens_mesh_value(coarse, BFSENS_MESH_AREA), bfsens_mesh_value(mesh, BFSENS_MESH_AREA), 1e-12);
  assert_int_equal(coarse->boundary_count, mesh->boundary_count);
  for (bfsens_index b = 0; b < mesh->boundary_count; b++) {
    assert_string_equal(coarse->boundaries[b].name, mesh->boundaries[b].name);
    CLOSE(length_of(coarse, b), length_of(mesh, b), 1e-12);
  }
  return coarse;
}

TEST(the_step_keeps_its_outline_however_it_is_placed) {
  MAKE(mesh, step, bfsens_mesh_create_step, box->context, 2, 5, 50, 2, 0);
  coarsened(box, coarsened(box, step, 0.33), 0.45);
  coarsened(box, warped_mesh(box, step, place, &(placement){1e-3, 0.7, 0.01, 0}, true), 0.33);
}

TEST(curved_walls_stay_as_they_are) {
  coarsened(box, ring_mesh(box, 32, 24, 0.5, 10, false), 0.4);
  coarsened(box, ring_mesh(box, 32, 24, 0.5, 10, true), 0.4);
}

RUN_TESTS(SANDBOX_TEST(the_step_keeps_its_outline_however_it_is_placed),
          SANDBOX_TEST(curved_walls_stay_as_they_are))
