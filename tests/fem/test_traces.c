/* Walls and lines, the kernel that measures along them, and the zeros that it finds. */
#include "fem/zeros.h"
#include "support/flows.h"

static bfs_traces walls_of(sandbox *box, const bfsens_space *space, const char *tags) {
  bool *selected = NULL;
  bfs_traces traces;
  OK(bfs_mesh_select(space->mesh, &box->pool, tags, &selected));
  OK(bfs_wall_traces(&box->pool, space, selected, &traces));
  return traces;
}

/* The shear on y = 0 is (x - 1)(x - 2.5)(x + 1). */
static void cubic_shear(const void *data, double x, double y, double values[4]) {
  (void)data;
  values[0] = y * (x - 1) * (x - 2.5) * (x + 1);
}

/* On the unit circle, the counter-clockwise shear is sin(2 (angle - *data)). */
static void wavy_shear(const void *data, double x, double y, double values[4]) {
  const double radius = hypot(x, y);
  const double speed = (radius - 1) * sin(2 * (atan2(y, x) - *(const double *)data));
  values[0] = -speed * y / radius;
  values[1] = speed * x / radius;
}

TEST(walls_split_at_corners_and_run_as_documented) {
  const bfsens_mesh *mesh = warped_mesh(box, step_mesh(box), place, &(placement){.scale = 1}, true);
  MAKE(space, space, bfsens_space_create, mesh, 2);
  const bfs_traces traces = walls_of(box, space, "lower,step,upper,upstream");
  /* Start, direction, normal and length. */
  const double expected[4][7] = {
      {-1, 1, 1, 0, 0, 1, 1}, {-1, 2, 1, 0, 0, -1, 9}, {0, 0, 0, 1, 1, 0, 1}, {0, 0, 1, 0, 0, 1, 8}};
  assert_int_equal(traces.count, 4);
  for (int i = 0; i < 4; i++) {
    const bfs_trace_point p = bfs_trace_at(&traces.items[i], 0, 0);
    const double found[7] = {p.xy[0],
                             p.xy[1],
                             p.tangent[0],
                             p.tangent[1],
                             p.normal[0],
                             p.normal[1],
                             bfs_trace_length(&traces.items[i])};
    ALL_CLOSE(7, found, expected[i], 1e-13);
  }
}

TEST(a_line_is_cut_by_a_body) {
  MAKE(space, space, bfsens_space_create, ring_mesh(box, 32, 3, 1, 2, false), 2);
  for (int k = 0; k < 2; k++) { /* along edges, and across cells */
    const double y = 0.6 * k;
    bfs_traces lines;
    OK(bfs_line_traces(&box->pool, space, y, &lines));
    assert_int_equal(lines.count, 2);
    NEAR(lines.items[0].pieces[0].start, -sqrt(4 - y * y), 2e-5);
    NEAR(lines.items[1].pieces[0].start, sqrt(1 - y * y), 2e-5);
    NEAR(bfs_trace_length(&lines.items[0]), bfs_trace_length(&lines.items[1]), 1e-12);
  }
}

TEST(the_kernel_gives_two_exact_derivatives_at_any_width) {
  MAKE(space, space, bfsens_space_create, rectangle_mesh(box, 8, 2, 4, 1), 4);
  const double *state = sampled(box, space, cubic_shear, NULL);
  const bfs_traces bottom = walls_of(box, space, "bottom");
  for (int trial = 0; trial < 20; trial++) {
    const double x = 1.5 + sandbox_random(box);
    const double exact[3] = {(x - 1) * (x - 2.5) * (x + 1), 3 * x * x - 5 * x - 1, 6 * x - 5};
    const bfs_signal t =
        bfs_kernel_measure(&(bfs_kernel){bottom.items, x, 0.1 + 1.4 * sandbox_random(box)}, state);
    const double signal[3] = {t.value, t.slope, t.curvature};
    ALL_CLOSE(3, signal, exact, 1e-10);
  }
}

TEST(spreading_is_the_transpose_of_measuring) {
  MAKE(space, space, bfsens_space_create, ring_mesh(box, 12, 2, 1, 2, false), 3);
  bfs_traces lines;
  OK(bfs_line_traces(&box->pool, space, 1.2, &lines));
  const bfs_kernel kernels[2] = {{walls_of(box, space, "inner").items, 0.2, 1}, {lines.items, 0.1, 1}};
  for (int k = 0; k < 2; k++) {
    const double *state = randoms(box, space->size), *amounts = randoms(box, 3);
    double *load = zeros(box, space->size);
    const bfs_signal t = bfs_kernel_measure(&kernels[k], state);
    const double signal[3] = {t.value, t.slope, t.curvature};
    bfs_kernel_spread(&kernels[k], (bfs_signal){amounts[0], amounts[1], amounts[2]}, load);
    CLOSE(bfs_dot(space->size, load, state), bfs_dot(3, amounts, signal), 1e-12);
  }
}

TEST(zeros_on_a_flat_wall_are_exact) {
  MAKE(space, space, bfsens_space_create, rectangle_mesh(box, 8, 2, 4, 1), 4);
  bfs_zero_list found;
  OK(bfs_trace_zeros(&box->pool, walls_of(box, space, "bottom").items, sampled(box, space, cubic_shear, NULL),
                     &found));
  assert_int_equal(found.count, 2);
  for (int i = 0; i < 2; i++) {
    NEAR(found.items[i].kernel.at, i ? 2.5 : 1, 1e-11);
    NEAR(found.items[i].signal.slope, i ? 5.25 : -3, 1e-9);
    NEAR(found.items[i].lobes[1], 1.5, 1e-11);
    assert_int_equal(found.items[i].rising, i);
  }
}

/* A closed wall starts at the angle pi and runs clockwise, so the first offsets put a zero on its seam. */
TEST(zeros_round_a_circle_are_found_once_wherever_the_seam_lies) {
  MAKE(space, space, bfsens_space_create, ring_mesh(box, 32, 2, 1, 1.5, false), 4);
  const bfs_trace *wall = walls_of(box, space, "inner").items;
  assert_true(wall->closed);
  const double offsets[] = {0, 1e-3, -1e-3, 0.4, 1.1};
  for (const double *offset = offsets; offset < offsets + COUNT_OF(offsets); offset++) {
    bfs_zero_list found;
    OK(bfs_trace_zeros(&box->pool, wall, sampled(box, space, wavy_shear, offset), &found));
    assert_int_equal(found.count, 4);
    for (const bfs_zero_point *zero = found.items; zero < found.items + 4; zero++) {
      const bfs_trace_point point = bfs_kernel_point(&zero->kernel);
      const double phase = 2 * (atan2(point.xy[1], point.xy[0]) - *offset);
      NEAR(sin(phase), 0, 1e-4);
      NEAR(zero->signal.slope, 2 * cos(phase), 1e-3);
      NEAR(zero->lobes[0], BFS_PI / 2, 1e-4);
      NEAR(zero->lobes[1], BFS_PI / 2, 1e-4);
    }
  }
}

TEST(noise_and_rest_have_no_zeros) {
  MAKE(space, space, bfsens_space_create, rectangle_mesh(box, 8, 2, 4, 1), 3);
  const bfs_trace *wall = walls_of(box, space, "bottom").items;
  double *state = zeros(box, space->size);
  for (int run = 0; run < 2; run++) {
    bfs_zero_list found;
    OK(bfs_trace_zeros(&box->pool, wall, state, &found));
    assert_int_equal(found.count, 0);
    bfs_axpy(space->size, 1e-14, randoms(box, space->size), state);
    state[space->velocity.count + 3] = 1;
  }
}

RUN_TESTS(SANDBOX_TEST(walls_split_at_corners_and_run_as_documented), SANDBOX_TEST(a_line_is_cut_by_a_body),
          SANDBOX_TEST(the_kernel_gives_two_exact_derivatives_at_any_width),
          SANDBOX_TEST(spreading_is_the_transpose_of_measuring), SANDBOX_TEST(zeros_on_a_flat_wall_are_exact),
          SANDBOX_TEST(zeros_round_a_circle_are_found_once_wherever_the_seam_lies),
          SANDBOX_TEST(noise_and_rest_have_no_zeros))
