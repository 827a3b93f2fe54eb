/* Local and uniform refinement. */
#include "mesh/mesh.h"
#include "support/flows.h"

static double length_of(const bfsens_mesh *mesh, bfsens_index boundary) {
  double length = 0;
  for (bfsens_index i = 0; i < mesh->boundaries[boundary].count; i++)
    length += mesh->facets[mesh->boundaries[boundary].facets[i]].length;
  return length;
}

/* A hanging node would add an untagged boundary. */
static void check_same_domain(const bfsens_mesh *finer, const bfsens_mesh *mesh) {
  CLOSE(bfsens_mesh_value(finer, BFSENS_MESH_AREA), bfsens_mesh_value(mesh, BFSENS_MESH_AREA), 1e-10);
  assert_int_equal(finer->boundary_count, mesh->boundary_count);
  for (bfsens_index b = 0; b < mesh->boundary_count; b++) {
    assert_string_equal(finer->boundaries[b].name, mesh->boundaries[b].name);
    CLOSE(length_of(finer, b), length_of(mesh, b), 1e-8);
  }
}

/* Marks the cell at a point, and a few at random. */
static bfsens_index *marks_near(sandbox *box, const bfsens_mesh *mesh, double x, double y) {
  bfsens_index *marks = indices(box, mesh->cell_count), cell = 0;
  double reference[2];
  for (int i = 0; i < 12; i++)
    marks[(bfsens_index)(sandbox_random(box) * (double)mesh->cell_count)] = 1 + i % 2;
  bfs_mesh_locate(mesh, (double[]){x, y}, &cell, reference);
  marks[cell] = sandbox_random(box) < 0.5 ? BFSENS_MARK_BISECT : BFSENS_MARK_QUARTER;
  return marks;
}

TEST(twenty_cycles_keep_the_domain_and_half_the_smallest_angle) {
  const bfsens_mesh *starts[] = {step_mesh(box), ring_mesh(box, 16, 6, 1, 8, false), dent_mesh(box, 16, 3)};
  for (int i = 0; i < 3; i++) {
    const bfsens_mesh *mesh = starts[i];
    for (int cycle = 0; cycle < 20; cycle++) {
      MAKE(mesh, finer, bfsens_mesh_refine, mesh, marks_near(box, mesh, 0, 1), mesh->cell_count, NULL, 0);
      ALL_CLOSE(2 * mesh->vertex_count, finer->xy, mesh->xy, 0);
      mesh = finer;
    }
    check_same_domain(mesh, starts[i]);
    BELOW(bfsens_mesh_value(starts[i], BFSENS_MESH_SMALLEST_ANGLE) / 2,
          bfsens_mesh_value(mesh, BFSENS_MESH_SMALLEST_ANGLE));
    BELOW(bfsens_mesh_value(mesh, BFSENS_MESH_SHORTEST_EDGE), 1e-3);
  }
}

TEST(a_density_multiplies_the_cells_by_its_square) {
  const bfsens_mesh *ring = ring_mesh(box, 16, 6, 1, 8, true);
  for (int density = 1; density <= 5; density++) {
    MAKE(mesh, finer, bfsens_mesh_refine_uniformly, ring, density);
    assert_int_equal(finer->cell_count, ring->cell_count * density * density);
    check_same_domain(finer, ring);
  }
  MAKE(mesh, bisected, bfsens_mesh_refine_uniformly, ring, 1.5);
  check_same_domain(bisected, ring);
  NEAR(sqrt((double)bisected->cell_count / (double)ring->cell_count), 1.6, 0.2);
}

/* The edges of `right`, each with the one of `left` at the same height. */
static bfsens_index *pair_sides(sandbox *box, const bfsens_mesh *mesh) {
  const bfs_boundary *right = &mesh->boundaries[1], *left = &mesh->boundaries[3];
  bfsens_index *pairs = indices(box, 4 * right->count), used = 0;
  assert_int_equal(left->count, right->count);
  for (bfsens_index i = 0; i < right->count; i++)
    for (bfsens_index j = 0; j < left->count; j++) {
      const bfs_facet *a = &mesh->facets[right->facets[i]], *b = &mesh->facets[left->facets[j]];
      const bfsens_index ends[4] = {a->from, a->to, b->from, b->to};
      for (int k = 0; k < 4 && mesh->xy[2 * a->from + 1] == mesh->xy[2 * b->to + 1]; k++)
        pairs[used++] = ends[k];
    }
  assert_int_equal(used, 4 * right->count);
  return pairs;
}

TEST(paired_edges_split_together) {
  const bfsens_mesh *mesh = rectangle_mesh(box, 6, 4, 2, 1);
  for (int cycle = 0; cycle < 10; cycle++) {
    MAKE(mesh, finer, bfsens_mesh_refine, mesh, marks_near(box, mesh, 0, 0.3), mesh->cell_count,
         pair_sides(box, mesh), 4 * mesh->boundaries[1].count);
    mesh = finer;
  }
  BELOW(8, (double)mesh->boundaries[1].count);
  MAKE(mesh, bisected, bfsens_mesh_refine_uniformly, mesh, 1.4);
  pair_sides(box, bisected);
}

TEST(bad_arguments_are_refused) {
  const bfsens_mesh *mesh = rectangle_mesh(box, 2, 2, 1, 1);
  bfsens_index *marks = indices(box, 8);
  REFUSES(mesh, ARGUMENT, "must hold 8", bfsens_mesh_refine, mesh, marks, 7, NULL, 0);
  REFUSES(mesh, ARGUMENT, "pairs must hold", bfsens_mesh_refine, mesh, marks, 8, marks, 3);
  REFUSES(mesh, ARGUMENT, "not the ends", bfsens_mesh_refine, mesh, marks, 8, marks, 4);
  marks[3] = 3;
  REFUSES(mesh, ARGUMENT, "has the mark 3", bfsens_mesh_refine, mesh, marks, 8, NULL, 0);
  REFUSES(mesh, ARGUMENT, "only be made finer", bfsens_mesh_refine_uniformly, mesh, 0.5);
  REFUSES(mesh, ARGUMENT, "only be made finer", bfsens_mesh_refine_uniformly, mesh, NAN);
  REFUSES(mesh, ARGUMENT, "past the limit", bfsens_mesh_refine_uniformly, mesh, 1e6);
}

RUN_TESTS(SANDBOX_TEST(twenty_cycles_keep_the_domain_and_half_the_smallest_angle),
          SANDBOX_TEST(a_density_multiplies_the_cells_by_its_square),
          SANDBOX_TEST(paired_edges_split_together), SANDBOX_TEST(bad_arguments_are_refused))
