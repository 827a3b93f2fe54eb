/* Elements, quadrature and interpolation are exact on the polynomials that they should hold. */
#include "fem/assemble.h"
#include "support/flows.h"

static void polynomials(const void *data, double x, double y, double values[4]) {
  const int k = *(const int *)data;
  values[0] = pow(x, k);
  values[1] = pow(0.5 * x - y, k);
  values[2] = x * pow(y, k - 1);
  values[3] = pow(x + y - 1, k - 1);
}

static void linear(const void *data, double x, double y, double values[4]) {
  (void)data;
  bfs_copy(4, (const double[]){1 + x, y - 2 * x, 3 * y, 7}, values);
}

static bfsens_mesh *shuffled_rectangle(sandbox *box) {
  return warped_mesh(box, rectangle_mesh(box, 3, 2, 2, 1), place, &(placement){.scale = 1}, true);
}

static void check_probe(sandbox *box, const bfsens_space *space, const double *state, field_fn field,
                        const void *data, double x, double y) {
  double exact[4];
  field(data, x, y, exact);
  const double *values = probe(box, space, state, x, y);
  for (int c = 0; c < 4; c++)
    NEAR(values[c], exact[c], 1e-11);
}

TEST(each_order_holds_its_polynomials) {
  const bfsens_mesh *mesh = shuffled_rectangle(box);
  for (int k = 2; k <= 6; k++) {
    MAKE(space, space, bfsens_space_create, mesh, k);
    assert_int_equal(bfsens_space_order(space), k);
    assert_int_equal(bfsens_space_node_count(space), (3 * k + 1) * (2 * k + 1));
    assert_int_equal(bfsens_space_pressure_count(space), (3 * k - 2) * (2 * k - 1));
    const double *state = sampled(box, space, polynomials, &k);
    for (int trial = 0; trial < 30; trial++)
      check_probe(box, space, state, polynomials, &k, 2 * sandbox_random(box), sandbox_random(box));
    check_probe(box, space, state, polynomials, &k, 2, 1);
    for (int c = 0; c < 4; c++)
      assert_true(isnan(probe(box, space, state, 2.01, 0.5)[c]));
  }
}

TEST(curved_cells_hold_linear_fields_and_follow_the_circle) {
  const bfsens_mesh *mesh = ring_mesh(box, 16, 2, 1, 2, false);
  for (int k = 2; k <= 6; k++) {
    MAKE(space, space, bfsens_space_create, mesh, k);
    double *state = sampled(box, space, linear, NULL);
    for (int trial = 0; trial < 30; trial++) { /* some lie outside the chords */
      const double radius = trial % 2 ? 1.995 : 1.01 + 0.98 * sandbox_random(box);
      const double angle = 7 * sandbox_random(box);
      check_probe(box, space, state, linear, NULL, radius * cos(angle), radius * sin(angle));
    }
    assert_true(isnan(probe(box, space, state, 0.99 * cos(0.2), 0.99 * sin(0.2))[0]));
    /* The integral of (1 + x)^2 + (y - 2x)^2 + 9 y^2; on the polygon it would be 5 % less. */
    CLOSE(inner_product(box, space, state, state), 3 * BFS_PI + 15 * 15 * BFS_PI / 4, 2e-4);
  }
}

/* With x^k in all three places, the convection form is the integral of k x^(3k - 1). */
TEST(the_rule_is_exact_for_mass_and_convection) {
  const bfsens_mesh *mesh = shuffled_rectangle(box);
  for (int k = 2; k <= 6; k++) {
    MAKE(space, space, bfsens_space_create, mesh, k);
    double *state = sampled(box, space, polynomials, &k);
    double *load = zeros(box, space->size);
    bfs_clear(2 * space->velocity.count, state + space->velocity.count);
    CLOSE(inner_product(box, space, state, state), pow(2, 2 * k + 1) / (2 * k + 1), 1e-13);
    bfs_add_convection(space, 1, (bfs_convection){.carrier = state, .carried = state, .planar = true}, load);
    CLOSE(bfs_dot(space->size, load, state), pow(2, 3 * k) / 3, 1e-13);
  }
}

TEST(the_three_derivatives_of_the_convection_form_agree) {
  for (int k = 2; k <= 6; k++) {
    MAKE(space, space, bfsens_space_create, ring_mesh(box, 12, 1, 1, 2, true), k);
    const bfsens_index n = space->size;
    const double *a = randoms(box, n), *b = randoms(box, n), *c = randoms(box, n);
    double values[2][3];
    for (int run = 0; run < 4; run++) {
      const double spanwise = run % 2 ? 0.7 : 0;
      const bool planar = run >= 2;
      const bfs_convection forms[3] = {
          {NULL, b, c, spanwise, planar}, {a, NULL, c, spanwise, planar}, {a, b, NULL, spanwise, planar}};
      double *value = values[run % 2];
      for (int i = 0; i < 3; i++) {
        double *load = zeros(box, n);
        bfs_add_convection(space, 1, forms[i], load);
        value[i] = bfs_dot(n, load, (const double *[]){a, b, c}[i]);
        NEAR(value[i], value[0], 1e-11);
      }
    }
    NEAR(values[1][0] - values[0][0], 0.7 * bfs_spanwise_convection(space, a, b, c), 1e-11);
  }
}

TEST(interpolation_is_exact_between_orders_and_meshes) {
  const int degree = 3;
  const bfsens_mesh *mesh = shuffled_rectangle(box);
  MAKE(space, source, bfsens_space_create, mesh, degree);
  const double *state = sampled(box, source, polynomials, &degree);
  for (int run = 0; run < 4; run++) {
    MAKE(space, target, bfsens_space_create, run % 2 ? mesh : rectangle_mesh(box, 5, 3, 2, 1),
         run < 2 ? 2 : 5);
    double *result = zeros(box, target->size);
    OK(bfsens_space_interpolate(source, state, source->size, target, result, target->size));
    ALL_CLOSE(target->size, result, sampled(box, target, polynomials, &degree), 1e-12);
  }
  const bfsens_index nodes = source->velocity.count;
  double *pressure = zeros(box, nodes);
  OK(bfsens_space_nodal_pressure(source, state, source->size, pressure, nodes));
  for (bfsens_index i = 0; i < nodes; i++)
    NEAR(pressure[i], pow(source->velocity.xy[2 * i] + source->velocity.xy[2 * i + 1] - 1, 2), 1e-13);
}

TEST(a_node_outside_takes_the_nearest_value) {
  MAKE(space, source, bfsens_space_create, rectangle_mesh(box, 4, 2, 2, 1), 2);
  MAKE(space, target, bfsens_space_create, rectangle_mesh(box, 4, 2, 2.01, 1), 2);
  double *result = zeros(box, target->size);
  OK(bfsens_space_interpolate(source, sampled(box, source, linear, NULL), source->size, target, result,
                              target->size));
  ALL_CLOSE(target->size, result, sampled(box, target, linear, NULL), 0.04 / 7);
}

TEST(linear_cells_tile_the_mesh) {
  for (int k = 2; k <= 6; k++) {
    MAKE(space, space, bfsens_space_create, shuffled_rectangle(box), k);
    const bfsens_index count = 12 * k * k;
    bfsens_index *cells = indices(box, 3 * count);
    bfsens_index *uses = indices(box, space->velocity.count);
    OK(bfsens_space_linear_cells(space, cells, 3 * count));
    for (const bfsens_index *v = cells; v < cells + 3 * count; v += 3) {
      const double *xy = space->velocity.xy, *a = xy + 2 * v[0], *b = xy + 2 * v[1], *c = xy + 2 * v[2];
      CLOSE((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]), 4 / (double)count, 1e-12);
      for (int i = 0; i < 3; i++)
        uses[v[i]]++;
    }
    for (bfsens_index i = 0; i < space->velocity.count; i++)
      assert_in_range(uses[i], 2, 8);
  }
}

TEST(an_order_out_of_range_is_refused) {
  REFUSES(space, ARGUMENT, "from 2 to 6", bfsens_space_create, shuffled_rectangle(box), 1);
  REFUSES(space, ARGUMENT, "order is 7", bfsens_space_create, shuffled_rectangle(box), 7);
}

RUN_TESTS(SANDBOX_TEST(each_order_holds_its_polynomials),
          SANDBOX_TEST(curved_cells_hold_linear_fields_and_follow_the_circle),
          SANDBOX_TEST(the_rule_is_exact_for_mass_and_convection),
          SANDBOX_TEST(the_three_derivatives_of_the_convection_form_agree),
          SANDBOX_TEST(interpolation_is_exact_between_orders_and_meshes),
          SANDBOX_TEST(a_node_outside_takes_the_nearest_value), SANDBOX_TEST(linear_cells_tile_the_mesh),
          SANDBOX_TEST(an_order_out_of_range_is_refused))
