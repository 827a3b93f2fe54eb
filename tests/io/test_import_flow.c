/* From a rough field to a base flow, and the viscosity that the field fits. */
#include "support/flows.h"

#include <bfsens/exchange.h>
#include <stdlib.h>
#include <string.h>

/* A flow as a finite-volume code would give it: times `scale`, at the centres of the triangles of a finer
 * mesh. */
static bfsens_import *rough_copy(sandbox *box, const bfsens_flow *flow, double scale) {
  const bfsens_space *space = space_of(box, flow);
  const double *state = state_of(box, flow);
  BFS_AUTO bfsens_mesh *coarse = NULL;
  BFS_AUTO bfsens_mesh *mesh = NULL;
  SANDBOX_OK(box, bfsens_space_mesh(space, &coarse));
  SANDBOX_OK(box, bfsens_mesh_refine_uniformly(coarse, 6, &mesh));
  const long long nodes = bfsens_mesh_node_count(mesh), cells = bfsens_mesh_triangle_count(mesh);
  const int width = bfsens_mesh_nodes_per_triangle(mesh);
  double *xy = BFS_NEW(&box->pool, double, 2 * nodes);
  bfsens_index *triangles = BFS_NEW(&box->pool, bfsens_index, width * cells);
  SANDBOX_OK(box, bfsens_mesh_nodes(mesh, xy, 2 * nodes));
  SANDBOX_OK(box, bfsens_mesh_triangles(mesh, triangles, width * cells));

  FILE *file = fopen(sandbox_path(box, "rough.vtk"), "w");
  assert_non_null(file);
  (void)fprintf(file, "# vtk DataFile Version 2.0\nrough\nASCII\nDATASET POLYDATA\nPOINTS %lld float\n",
                nodes);
  for (bfsens_index i = 0; i < nodes; i++)
    (void)fprintf(file, "%g %g 0\n", xy[2 * i], xy[2 * i + 1]);
  (void)fprintf(file, "POLYGONS %lld %lld\n", cells, 4 * cells);
  for (const bfsens_index *t = triangles; t < triangles + width * cells; t += width)
    (void)fprintf(file, "3 %lld %lld %lld\n", (long long)t[0], (long long)t[1], (long long)t[2]);
  (void)fprintf(file, "CELL_DATA %lld\nVECTORS U float\n", cells);
  for (const bfsens_index *t = triangles; t < triangles + width * cells; t += width) {
    const double *u = probe(box, space, state, (xy[2 * t[0]] + xy[2 * t[1]] + xy[2 * t[2]]) / 3,
                            (xy[2 * t[0] + 1] + xy[2 * t[1] + 1] + xy[2 * t[2] + 1]) / 3);
    (void)fprintf(file, "%g %g 0\n", scale * u[0], scale * u[1]);
  }
  assert_int_equal(fclose(file), 0);

  bfsens_import *imported = NULL;
  SANDBOX_OK(box, bfsens_import_read(box->context, sandbox_path(box, "rough.vtk"), NULL, &imported));
  sandbox_own(box, imported);
  bfsens_context_clear_warnings(box->context);
  return imported;
}

static bfsens_conditions *conditions_at(sandbox *box, const bfsens_flow *flow, double viscosity) {
  bfsens_conditions *conditions = NULL;
  SANDBOX_OK(box, bfsens_flow_conditions(flow, &conditions));
  sandbox_own(box, conditions);
  SANDBOX_OK(box, bfsens_conditions_set_viscosity(conditions, viscosity));
  return conditions;
}

/* What follows these words in a warning; NULL if none has them. */
static const char *warned(const sandbox *box, const char *words) {
  for (bfsens_index i = 0; i < bfsens_context_warning_count(box->context); i++) {
    const char *found = strstr(bfsens_context_warning(box->context, i), words);
    if (found)
      return found + strlen(words);
  }
  return NULL;
}

/* The viscosity that a warning names, or NaN. It clears the warnings. */
static double named_viscosity(const sandbox *box) {
  const char *number = warned(box, "fits a viscosity of ");
  const double viscosity = number ? strtod(number, NULL) : NAN;
  bfsens_context_clear_warnings(box->context);
  return viscosity;
}

static void a_rough_field_converges_to_the_flow(void **state) {
  sandbox *box = *state;
  const bfsens_flow *exact = step_flow(box, 3, 100);
  const bfsens_import *imported = rough_copy(box, exact, 1);
  const bfsens_conditions *conditions = conditions_at(box, exact, 0.01);
  BFS_AUTO bfsens_flow *flow = NULL;
  BFS_AUTO bfsens_flow *raw = NULL;
  double residual = 0, change = 0, none = 1;
  SANDBOX_OK(box,
             bfsens_import_flow(imported, space_of(box, exact), conditions, 1, &residual, &change, &flow));
  assert_null(warned(box, "imported"));
  const double *found = state_of(box, flow), *expected = state_of(box, exact);
  for (bfsens_index i = 0; i < size_of(box, flow); i++)
    SANDBOX_NEAR(found[i], expected[i], 1e-8);

  SANDBOX_OK(box, bfsens_import_flow(imported, space_of(box, exact), conditions, 0, NULL, &none, &raw));
  assert_true(none == 0 && residual > 0.01 && residual == bfsens_flow_residual(raw));
  double *difference = state_of(box, raw);
  for (bfsens_index i = 0; i < size_of(box, flow); i++)
    difference[i] -= found[i];
  const bfsens_space *space = space_of(box, flow);
  SANDBOX_NEAR(change * change * inner_product(box, space, found, found),
               inner_product(box, space, difference, difference), 1e-12);
}

static void a_wrong_viscosity_is_named(void **state) {
  static const double wrong[] = {1, 0.1, 0.02, 0.005};
  sandbox *box = *state;
  const bfsens_flow *exact = step_flow(box, 3, 100);
  const bfsens_import *imported = rough_copy(box, exact, 1);
  for (size_t i = 0; i < COUNT_OF(wrong); i++) {
    const bfsens_conditions *conditions = conditions_at(box, exact, wrong[i]);
    BFS_AUTO bfsens_flow *flow = NULL;
    BFS_AUTO bfsens_flow *adopted = NULL;
    SANDBOX_OK(box, bfsens_import_flow(imported, space_of(box, exact), conditions, 1, NULL, NULL, &flow));
    SANDBOX_NEAR(named_viscosity(box), 0.01, 0.001);
    SANDBOX_OK(box, bfsens_flow_adopt(space_of(box, exact), conditions, state_of(box, exact),
                                      2 * bfsens_space_node_count(space_of(box, exact)), i == 2, &adopted));
    SANDBOX_NEAR(named_viscosity(box), 0.01, 1e-5);
  }
}

static void a_flow_that_fits_every_viscosity_names_none(void **state) {
  sandbox *box = *state;
  const bfsens_flow *flows[] = {poiseuille_flow(box, 0.01), step_flow(box, 3, 0.1), couette_flow(box, 0.05)};
  for (size_t i = 0; i < 3; i++) {
    BFS_AUTO bfsens_flow *flow = NULL;
    SANDBOX_OK(box, bfsens_import_flow(rough_copy(box, flows[i], 1), space_of(box, flows[i]),
                                       conditions_at(box, flows[i], bfsens_flow_viscosity(flows[i])), 1, NULL,
                                       NULL, &flow));
    assert_null(warned(box, "imported"));
  }
}

static void another_flow_or_domain_is_told(void **state) {
  sandbox *box = *state;
  const bfsens_flow *exact = step_flow(box, 3, 100);
  const bfsens_conditions *conditions = conditions_at(box, exact, 0.01);
  BFS_AUTO bfsens_flow *flow = NULL;
  bfsens_flow *none = NULL;
  SANDBOX_OK(box, bfsens_import_flow(rough_copy(box, exact, -10), space_of(box, exact), conditions, 1, NULL,
                                     NULL, &flow));
  assert_non_null(warned(box, "solved from rest"));
  assert_non_null(warned(box, "not the flow that the file shows"));
  SANDBOX_NEAR(bfsens_flow_zero_value(flow, 0, BFSENS_ZERO_X),
               bfsens_flow_zero_value(exact, 0, BFSENS_ZERO_X), 1e-7);
  SANDBOX_FAILS(box,
                bfsens_import_flow(rough_copy(box, cavity_flow(box, 2, 1), 1), space_of(box, exact),
                                   conditions, 1, NULL, NULL, &none),
                BFSENS_ERROR_ARGUMENT, "same units");
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(a_rough_field_converges_to_the_flow),
                                     SANDBOX_TEST(a_wrong_viscosity_is_named),
                                     SANDBOX_TEST(a_flow_that_fits_every_viscosity_names_none),
                                     SANDBOX_TEST(another_flow_or_domain_is_told)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
