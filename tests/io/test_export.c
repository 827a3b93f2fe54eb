/* Designs for 3D codes: what the files say is what the control applies, and a surface is closed. */
#include "support/flows.h"

#include <bfsens/exchange.h>
#include <stdlib.h>
#include <string.h>

static const double beta = 2, span = BFS_PI, amplitude = 0.05;

static int parabola(void *data, double x, double y, double s, double *values) {
  (void)y, (void)s;
  for (int c = 0; c < *(int *)data; c++)
    values[c] = (c + 1) * (1 + x * x);
  return 0;
}

/* (1 + x^2) times 1, 2 and 3 for the components, and with a second harmonic of -1/2 times that. */
static double *two_harmonics(sandbox *box, const bfsens_control *control) {
  const bfsens_index size = bfsens_control_size(control);
  int components = bfsens_control_component_count(control);
  double *vectors = BFS_NEW(&box->pool, double, 2 * size);
  SANDBOX_OK(box, bfsens_control_project(control, parabola, &components, vectors, size));
  for (bfsens_index i = 0; i < size; i++)
    vectors[size + i] = -vectors[i] / 2;
  return vectors;
}

static const char *exported(sandbox *box, const bfsens_control *control, const double *vectors, int harmonics,
                            bfsens_export_format format) {
  const char *path = sandbox_path(box, format == BFSENS_EXPORT_OPENFOAM ? "boundaryData" : "design");
  sandbox_decimal_comma(true);
  SANDBOX_OK(box, bfsens_control_export(control, vectors, harmonics * bfsens_control_size(control), beta,
                                        amplitude, format, path));
  sandbox_decimal_comma(false);
  return format == BFSENS_EXPORT_OPENFOAM ? path : sandbox_read(box, path).start;
}

/* Takes the next numbers off a text. False at its end. */
static bool take(const char **text, int count, double *values) {
  for (int i = 0; i < count; i++) {
    char *end = NULL;
    *text += strspn(*text, ",() \n");
    values[i] = strtod(*text, &end);
    if (end == *text)
      return false;
    *text = end;
  }
  return true;
}

/* On the top of the channel, the normal is -y and the wall runs toward x. */
static void expect_blowing(const double xyz[3], const double velocity[3]) {
  const double x = xyz[0], phase = beta * xyz[2];
  const double size = x > 0.3 - 1e-9 && x < 1.5 + 1e-9 ? amplitude * (1 + x * x) : 0;
  const double even = size * (cos(phase) - cos(2 * phase) / 2),
               odd = size * (sin(phase) - sin(2 * phase) / 2);
  SANDBOX_NEAR(xyz[1], 1, 0);
  SANDBOX_NEAR(velocity[0], 2 * even, 1e-8);
  SANDBOX_NEAR(velocity[1], -even, 1e-8);
  SANDBOX_NEAR(velocity[2], 3 * odd, 1e-8);
}

static void blowing_is_written_in_cartesian_components(void **state) {
  sandbox *box = *state;
  const bfsens_control *control = control_on(box, poiseuille_flow(box, 1), BFSENS_VELOCITY, "top", 0.3, 1.5);
  const double *vectors = two_harmonics(box, control);
  const char *text = exported(box, control, vectors, 2, BFSENS_EXPORT_CSV);
  assert_memory_equal(text, "x,y,z,nx,ny,nz,u,v,w\n", 21);
  text += 21;
  double row[9], last[3] = {0}, reach[2] = {INFINITY, -INFINITY};
  int rows = 0;
  for (; take(&text, 9, row); rows++) {
    expect_blowing(row, row + 6);
    assert_true(row[3] == 0 && row[4] == -1 && row[5] == 0 && (row[0] != last[0] || row[2] != last[2]));
    reach[0] = fmin(reach[0], row[0]);
    reach[1] = fmax(reach[1], row[0]);
    memcpy(last, row, sizeof last);
  }
  assert_true(reach[0] == 0 && reach[1] == 2);
  SANDBOX_NEAR(last[2], span, 1e-9);

  exported(box, control, vectors, 2, BFSENS_EXPORT_OPENFOAM);
  const char *points = sandbox_read(box, sandbox_path(box, "boundaryData/top/points")).start;
  const char *values = sandbox_read(box, sandbox_path(box, "boundaryData/top/0/U")).start;
  assert_true(take(&points, 1, row) && take(&values, 1, row + 1) && row[0] == rows && row[1] == rows);
  for (; take(&points, 3, row) && take(&values, 3, row + 3); rows--)
    expect_blowing(row, row + 3);
  assert_true(rows == 0);
  static const char *const written[] = {"boundaryData/top/0/U", "boundaryData/top/0",
                                        "boundaryData/top/points", "boundaryData/top", "boundaryData"};
  for (size_t i = 0; i < COUNT_OF(written); i++)
    assert_int_equal(remove(sandbox_path(box, written[i])), 0);
}

static void a_force_is_written_at_its_points(void **state) {
  sandbox *box = *state;
  const bfsens_control *control = control_on(box, poiseuille_flow(box, 1), BFSENS_FORCE, NULL, -1, 3);
  const char *text = strchr(exported(box, control, two_harmonics(box, control), 1, BFSENS_EXPORT_CSV), '\n');
  double row[6];
  bfsens_index rows = 0;
  for (; take(&text, 6, row); rows++) {
    SANDBOX_NEAR(row[4], 2 * amplitude * (1 + row[0] * row[0]) * cos(beta * row[2]), 1e-8);
    SANDBOX_NEAR(row[5], 3 * amplitude * (1 + row[0] * row[0]) * sin(beta * row[2]), 1e-8);
  }
  assert_int_equal(rows, 49 * bfsens_control_point_count(control));
}

typedef struct edge {
  double ends[2][3];
} edge;

static int compare_edges(const void *first, const void *second) {
  const double *a = first, *b = second;
  for (int i = 0; i < 6; i++)
    if (a[i] != b[i])
      return a[i] < b[i] ? -1 : 1;
  return 0;
}

typedef struct solid {
  double volume, first_section; /* the area at z = 0 */
} solid;

/* Checks that each edge is passed once each way, and that each normal is that of its facet. */
static solid closed_solid(sandbox *box, const char *text) {
  edge *edges = BFS_NEW(&box->pool, edge, (bfsens_index)strlen(text) / 20);
  size_t count = 0;
  solid found = {0};
  for (const char *at = text; (at = strstr(at, "facet normal")); count += 3) {
    double n[3] = {0}, p[3][3] = {{0}}, product[3];
    at += strlen("facet normal");
    assert_true(take(&at, 3, n));
    for (int k = 0; k < 3; k++) {
      at = strchr(at, 'x') + 1; /* of "vertex" */
      assert_true(take(&at, 3, p[k]));
    }
    for (size_t k = 0; k < 3; k++) {
      const size_t i = (k + 1) % 3, j = (k + 2) % 3;
      memcpy(edges[count + k].ends[0], p[k], sizeof p[k]);
      memcpy(edges[count + k].ends[1], p[i], sizeof p[i]);
      product[k] = (p[1][i] - p[0][i]) * (p[2][j] - p[0][j]) - (p[1][j] - p[0][j]) * (p[2][i] - p[0][i]);
      found.volume += p[0][k] * product[k] / 6;
    }
    SANDBOX_NEAR((n[0] * product[0] + n[1] * product[1] + n[2] * product[2]) /
                     hypot(product[0], hypot(product[1], product[2])),
                 1, 1e-5);
    found.first_section += p[0][2] + p[1][2] + p[2][2] == 0 ? fabs(product[2]) / 2 : 0;
  }

  qsort(edges, count, sizeof *edges, compare_edges);
  for (size_t e = 0; e < count; e++) {
    edge back;
    memcpy(back.ends[0], edges[e].ends[1], sizeof back.ends[0]);
    memcpy(back.ends[1], edges[e].ends[0], sizeof back.ends[1]);
    assert_true(e == 0 || compare_edges(&edges[e - 1], &edges[e]) != 0);
    assert_non_null(bsearch(&back, edges, count, sizeof *edges, compare_edges));
  }
  return found;
}

static void a_deformed_channel_is_a_closed_volume_of_fluid(void **state) {
  sandbox *box = *state;
  const bfsens_control *control =
      control_on(box, step_flow(box, 2, 50), BFSENS_DEFORMATION, "upstream", -0.6, 0);
  const char *text = exported(box, control, two_harmonics(box, control), 2, BFSENS_EXPORT_STL);
  const solid fluid = closed_solid(box, text);
  SANDBOX_NEAR(fluid.volume, 17 * span, 1e-8);
  SANDBOX_NEAR(fluid.first_section, 17 - amplitude / 2 * (0.6 + pow(0.6, 3) / 3),
               2e-4); /* the jump is a ramp */
  assert_non_null(strstr(text, "solid upstream\n"));
  assert_non_null(strstr(text, "solid inlet\n"));
}

static double *uniform(sandbox *box, const bfsens_control *control) {
  double *vector = BFS_NEW(&box->pool, double, bfsens_control_size(control));
  for (bfsens_index i = 0; i < bfsens_control_size(control); i++)
    vector[i] = 1;
  return vector;
}

static bfsens_flow *ring_at_rest(sandbox *box) {
  BFS_AUTO bfsens_conditions *conditions = NULL;
  SANDBOX_OK(box, bfsens_conditions_create(box->context, 1, &conditions));
  SANDBOX_OK(box, bfsens_conditions_set_wall(conditions, "inner,front,back"));
  return solved_flow(box, ring_mesh(box, 32, 2, 1, 2, false), 2, conditions);
}

/* A radius of r + a cos(beta z) has the mean area pi (r^2 + a^2 / 2). */
static void a_body_is_a_solid_or_a_hole(void **state) {
  sandbox *box = *state;
  const bfsens_flow *flow = ring_at_rest(box);
  const double polygon = 64 * sin(BFS_PI / 64); /* pi, for 128 sides */
  const bfsens_control *inner = control_on(box, flow, BFSENS_DEFORMATION, "inner", -9, 9);
  const solid body = closed_solid(box, exported(box, inner, uniform(box, inner), 1, BFSENS_EXPORT_STL));
  SANDBOX_NEAR(body.volume, polygon * (1 + amplitude * amplitude / 2) * span, 3e-4);
  SANDBOX_NEAR(body.first_section, polygon * pow(1 + amplitude, 2), 1e-4);

  const bfsens_control *both = control_on(box, flow, BFSENS_DEFORMATION, "inner,front,back", -9, 9);
  const solid fluid = closed_solid(box, exported(box, both, uniform(box, both), 1, BFSENS_EXPORT_STL));
  SANDBOX_NEAR(fluid.volume, 3 * polygon * span, 3e-4);
  SANDBOX_NEAR(fluid.first_section, polygon * (pow(2 - amplitude, 2) - pow(1 + amplitude, 2)), 1e-4);
  SANDBOX_FAILS(box,
                bfsens_control_export(both, uniform(box, both), bfsens_control_size(both), beta, 0.6,
                                      BFSENS_EXPORT_STL, sandbox_path(box, "none")),
                BFSENS_ERROR_ARGUMENT, "Lower the amplitude");
}

static void what_does_not_suit_is_refused(void **state) {
  sandbox *box = *state;
  const bfsens_flow *flow = poiseuille_flow(box, 1);
  const bfsens_control *blowing = control_on(box, flow, BFSENS_NORMAL, "top", 0, 2);
  const bfsens_control *shape = control_on(box, flow, BFSENS_DEFORMATION, "top", 0, 2);
  const double *vector = two_harmonics(box, blowing);
  const bfsens_index size = bfsens_control_size(blowing);
  const char *path = sandbox_path(box, "none");
  const struct {
    const bfsens_control *control;
    bfsens_index length;
    double beta, amplitude;
    int format;
    const char *words;
  } calls[] = {{blowing, size, 1, 1, BFSENS_EXPORT_STL, "openfoam or csv"},
               {shape, size, 1, 1, BFSENS_EXPORT_OPENFOAM, "stl or csv"},
               {shape, size, 1, 0.5, BFSENS_EXPORT_STL, "crosses"},
               {blowing, size, 1, 1, 3, "no format 3"},
               {blowing, size + 1, 1, 1, BFSENS_EXPORT_CSV, "vectors"},
               {blowing, 2 * size, 0, 1, BFSENS_EXPORT_CSV, "harmonics"},
               {blowing, size, -1, 1, BFSENS_EXPORT_CSV, "wavenumber"},
               {blowing, size, 1, NAN, BFSENS_EXPORT_CSV, "amplitude"}};
  for (size_t i = 0; i < COUNT_OF(calls); i++)
    SANDBOX_FAILS(box,
                  bfsens_control_export(calls[i].control, vector, calls[i].length, calls[i].beta,
                                        calls[i].amplitude, (bfsens_export_format)calls[i].format, path),
                  BFSENS_ERROR_ARGUMENT, calls[i].words);
  assert_int_equal(sandbox_file_count(box), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(blowing_is_written_in_cartesian_components),
                                     SANDBOX_TEST(a_force_is_written_at_its_points),
                                     SANDBOX_TEST(a_deformed_channel_is_a_closed_volume_of_fluid),
                                     SANDBOX_TEST(a_body_is_a_solid_or_a_hole),
                                     SANDBOX_TEST(what_does_not_suit_is_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
