/* Reading other programs' flows. The files of tests/cases/vtk hold the flow of write_foreign.py, as VTK 9.1,
 * meshio and FreeFem++ wrote it. */
#include "support/flows.h"

#include <bfsens/exchange.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define HEAD "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\n"
#define SQUARE HEAD "POINTS 4 float\n0 0 0 1 0 0 1 1 0 0 1 0\nCELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n9\n"
#define VECTORS(name) "VECTORS " name " float\n1 2 0 1 2 0 1 2 0 1 2 0\n"
#define XML(type, content) "<VTKFile type='" type "'><" type ">" content "</" type "></VTKFile>"
#define ARRAY(name, width, values)                                                                           \
  "<DataArray Name='" name "' NumberOfComponents='" width "'>" values "</DataArray>"
#define PIECE(counts, points, list, nodes, ends, rest)                                                       \
  XML("PolyData", "<Piece " counts "><Points>" ARRAY("", "3", points) "</Points><" list ">" ARRAY(           \
                      "connectivity", "1", nodes) ARRAY("offsets", "1", ends) "</" list ">" rest "</Piece>")
#define UNIT_SQUARE(points)                                                                                  \
  PIECE("NumberOfPoints='4' NumberOfPolys='1'", points, "Polys", "0 1 2 3", "4",                             \
        "<CellData>" ARRAY("U", "2", "1 2") "</CellData>")

static bfsens_status read_path(sandbox *box, const char *path, const char *name, bfsens_import **imported) {
  const bfsens_status status = bfsens_import_read(box->context, path, name, imported);
  if (*imported)
    sandbox_own(box, *imported);
  return status;
}

static bfsens_import *imported_from(sandbox *box, const char *path, const char *name) {
  bfsens_import *imported = NULL;
  SANDBOX_OK(box, read_path(box, path, name, &imported));
  return imported;
}

static void expect_refusal(sandbox *box, const char *text, const char *words) {
  bfsens_import *imported = NULL;
  SANDBOX_FAILS(box, read_path(box, sandbox_text(box, text), NULL, &imported), BFSENS_ERROR_FORMAT, words);
  assert_null(imported);
}

static bfsens_mesh *mesh_in(sandbox *box, const bfsens_import *imported) {
  bfsens_mesh *mesh = NULL;
  SANDBOX_OK(box, bfsens_import_mesh(imported, &mesh));
  sandbox_own(box, mesh);
  return mesh;
}

static void expect_velocity(sandbox *box, const bfsens_import *imported, double x, double y, double u,
                            double v, double tolerance) {
  double velocity[2];
  SANDBOX_OK(box, bfsens_import_velocity(imported, (double[]){x, y}, 2, velocity, 2));
  SANDBOX_NEAR(velocity[0], u, tolerance);
  SANDBOX_NEAR(velocity[1], v, tolerance);
}

static void put(sandbox *box, const char *name, const char *text) {
  FILE *file = fopen(sandbox_path(box, name), "w");
  assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void every_writer_gives_the_same_flow(void **state) {
  static const struct {
    const char *name;
    int quadratic, boundaries;
  } files[] = {{"triangle6-raw-zlib-64-big.vtu", 1, 1},
               {"quad16-base64-zlib-32-little.vtu", 1, 1},
               {"quad8-inline-plain-64-big.vtu", 1, 1},
               {"triangle21-inline-zlib-32-little.vtu", 1, 1},
               {"voxel-raw-plain-32-little.vtu", 0, 1},
               {"wedge-binary-51.vtk", 0, 1},
               {"hexahedron-binary-42.vtk", 0, 1},
               {"pixel-ascii-51.vtk", 0, 1},
               {"meshio-binary.vtu", 0, 2},
               {"meshio-binary.vtk", 0, 2},
               {"freefem.vtk", 0, 4},
               {"freefem.vtu", 0, 4}};
  sandbox *box = *state;
  sandbox_decimal_comma(true);
  for (size_t i = 0; i < COUNT_OF(files); i++) {
    char path[1024];
    (void)snprintf(path, sizeof path, "%s/vtk/%s", getenv("BFSENS_CASES"), files[i].name);
    const bfsens_import *imported = imported_from(box, path, NULL);
    const bfsens_mesh *mesh = mesh_in(box, imported);
    assert_int_equal(bfsens_mesh_node_count(mesh), 6);
    assert_int_equal(bfsens_mesh_boundary_count(mesh), files[i].boundaries);
    SANDBOX_NEAR(bfsens_mesh_value(mesh, BFSENS_MESH_AREA), 2, 1e-14);
    for (int k = 0; k < 20; k++) {
      const double x = 2 * sandbox_random(box), y = sandbox_random(box), q = files[i].quadratic;
      expect_velocity(box, imported, x, y, 1 + x - 2 * y + q * x * y, 3 * x + y - q * x * x, 3e-6);
    }
  }
  sandbox_decimal_comma(false);
  assert_int_equal(bfsens_context_warning_count(box->context), 0);
}

static void our_own_curved_cells_come_back(void **state) {
  sandbox *box = *state;
  for (int order = 2; order <= 6; order++) {
    BFS_AUTO bfsens_space *space = NULL;
    BFS_AUTO bfsens_vtu *vtu = NULL;
    const bfsens_mesh *mesh = ring_mesh(box, 8, 2, 1, 2, false);
    SANDBOX_OK(box, bfsens_space_create(mesh, order, &space));
    const bfsens_index size = bfsens_space_size(space);
    double *values = BFS_NEW(&box->pool, double, size);
    for (bfsens_index i = 0; i < size; i++)
      values[i] = i / bfsens_space_node_count(space) == 2 ? 0 : sandbox_random(box);
    SANDBOX_OK(box, bfsens_vtu_create(space, &vtu));
    SANDBOX_OK(box, bfsens_vtu_add_state(vtu, "q", values, size));
    SANDBOX_OK(box, bfsens_vtu_write(vtu, sandbox_path(box, "own.vtu")));

    const bfsens_import *imported = imported_from(box, sandbox_path(box, "own.vtu"), NULL);
    SANDBOX_NEAR(bfsens_mesh_value(mesh_in(box, imported), BFSENS_MESH_AREA),
                 bfsens_mesh_value(mesh, BFSENS_MESH_AREA), 1e-12);
    for (int k = 0; k < 20; k++) {
      const double angle = 7 * sandbox_random(box), radius = 1.05 + 0.9 * sandbox_random(box);
      const double *expected = probe(box, space, values, radius * cos(angle), radius * sin(angle));
      expect_velocity(box, imported, radius * cos(angle), radius * sin(angle), expected[0], expected[1],
                      1e-9);
    }
  }
}

static void blocks_are_joined_and_name_the_boundaries(void **state) {
  sandbox *box = *state;
  put(box, "a.vtp", UNIT_SQUARE("0 0 0 1 0 0 1 1 0 0 1 0"));
  put(box, "ghost.vtp", UNIT_SQUARE("1 1 0 1 0 0 0 0 0 0 1 0"));
  put(box, "b.vtp", UNIT_SQUARE("1.0000001 0 0 2 0 0 2 1 0 1 1 0"));
  put(box, "floor.vtp",
      PIECE("NumberOfPoints='3' NumberOfLines='1'", "0 0 0 1 0 0 2 0 0", "Lines", "0 1 2", "3", ""));
  put(box, "all.vtm",
      XML("vtkMultiBlockDataSet",
          "<Piece name='fluid'><DataSet file='a.vtp'/><DataSet file='ghost.vtp'/><DataSet "
          "file='b.vtp'/></Piece>"
          "<Block name='the floor'><DataSet/><DataSet file='floor.vtp'/></Block><DataSet file='all.vtm'/>"));
  put(box, "series.pvd",
      XML("Collection", "<DataSet timestep='10' file='all.vtm'/><DataSet timestep='9' file='missing.vtu'/>"));
  const bfsens_import *imported = imported_from(box, sandbox_path(box, "series.pvd"), NULL);
  const bfsens_mesh *mesh = mesh_in(box, imported);
  assert_int_equal(bfsens_mesh_triangle_count(mesh), 4);
  assert_int_equal(bfsens_mesh_node_count(mesh), 6);
  assert_string_equal(bfsens_mesh_boundary_name(mesh, 1), "the floor");
  assert_int_equal(bfsens_mesh_boundary_edge_count(mesh, 1), 2);
  expect_velocity(box, imported, 9, 9, 1, 2, 1e-14);
}

/* A square with a fifth corner on one side, as beside refined cells. */
static void a_polyhedron_gives_its_face(void **state) {
  sandbox *box = *state;
  const char *text =
      HEAD "POINTS 10 float\n0 0 0 1 0 0 1 .5 0 1 1 0 0 1 0 0 0 1 1 0 1 1 .5 1 1 1 1 0 1 1\n"
           "CELLS 1 39\n38 7 4 3 4 9 8 4 0 1 6 5 4 1 2 7 6 4 2 3 8 7 4 4 0 5 9 5 4 3 2 1 0 5 5 6 7 8 9\n"
           "CELL_TYPES 1\n42\nCELL_DATA 1\nVECTORS U float\n1 2 0\n";
  const bfsens_mesh *mesh = mesh_in(box, imported_from(box, sandbox_text(box, text), NULL));
  assert_int_equal(bfsens_mesh_triangle_count(mesh), 3);
  SANDBOX_NEAR(bfsens_mesh_value(mesh, BFSENS_MESH_AREA), 1, 1e-15);
}

static void a_wall_that_welding_hides_is_told(void **state) {
  sandbox *box = *state;
  const char *text = HEAD "POINTS 6 float\n0 0 0 3 0 0 3 2 0 0 2 0 1 1 0 2 1 0\n"
                          "CELLS 4 18\n4 0 1 5 4 4 4 5 2 3 3 0 4 3 3 1 2 5\nCELL_TYPES 4\n9 9 5 5\n"
                          "POINT_DATA 6\nVECTORS U float\n1 0 0 1 0 0 1 0 0 1 0 0 0 0 0 0 0 0\n";
  imported_from(box, sandbox_text(box, text), NULL);
  assert_non_null(strstr(bfsens_context_warning(box->context, 0), "thin plate"));
}

static void the_velocity_is_chosen_or_asked_for(void **state) {
  static const char several[] = SQUARE "POINT_DATA 4\n" VECTORS(
      "my%20flow") "VECTORS b float\n0 0 0 0 0 0 0 0 0 0 0 0\n"
                   "SCALARS ux double\nLOOKUP_TABLE default\n3 3 3 3\nSCALARS uy int 1\n4 4 4 4\n";
  sandbox *box = *state;
  bfsens_import *imported = NULL;
  expect_refusal(box, several, "\"my flow\" (3 on points)");
  expect_velocity(box, imported_from(box, sandbox_text(box, several), "my flow"), 0.5, 0.2, 1, 2, 1e-14);
  expect_velocity(box, imported_from(box, sandbox_text(box, several), "ux, uy"), 0.5, 0.2, 3, 4, 1e-14);
  SANDBOX_FAILS(box, read_path(box, sandbox_text(box, several), "ux", &imported), BFSENS_ERROR_FORMAT,
                "no velocity \"ux\"");
  imported_from(box, sandbox_text(box, SQUARE "POINT_DATA 4\n" VECTORS("vorticity") VECTORS("Velocity")),
                NULL);
}

static void what_is_not_a_2d_flow_is_told(void **state) {
  sandbox *box = *state;
  expect_refusal(box, UNIT_SQUARE("0 0 0 1 0 0 1 1 1 0 1 1"), "no 2D flow");
  expect_refusal(box,
                 HEAD "POINTS 4 float\n0 0 0 1 0 0 0 1 0 0 0 1\nCELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n",
                 "type 10");
  imported_from(box, sandbox_text(box, SQUARE "CELL_DATA 1\nVECTORS U float\n1 0 0.5\n"), NULL);
  assert_non_null(strstr(bfsens_context_warning(box->context, 0), "0.5 along z"));
}

static void damaged_and_hostile_files_are_refused(void **state) {
  sandbox *box = *state;
  expect_refusal(box, "", "none of VTK's files");
  expect_refusal(box, SQUARE "POINT_DATA 4\nVECTORS U float\n1 2 0 1 2 0 1 2", "truncated");
  expect_refusal(box, HEAD "POINTS 99999999999 float\n0 0 0", "does not fit");
  expect_refusal(box, HEAD "POINTS 1 float\n0 0 0\nCELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5\n", "uses point 1");
  expect_refusal(box, "<VTKFile type='PolyData'><PolyData>", "line 1");
  expect_refusal(box, PIECE("NumberOfPoints='1000000000000'", "0 0 0", "Polys", "", "", ""), "cannot hold");
  expect_refusal(box, UNIT_SQUARE("0 0 0 1 0 0 1 1 0 0 nan 0"), "\"nan\"");
  put(box, "points", "0 0 0 1 0 0 1 1 0 0 1 0");
  expect_refusal(box, "<!DOCTYPE VTKFile [<!ENTITY e SYSTEM 'points'>]>" UNIT_SQUARE("&e;"), "DOCTYPE");
  expect_refusal(box, XML("vtkMultiBlockDataSet", "<DataSet file='/a.vtu'/>"), "within its folder");
  expect_refusal(box, XML("vtkMultiBlockDataSet", "<DataSet file='a/../../a.vtu'/>"), "within its folder");
  expect_refusal(box, XML("vtkMultiBlockDataSet", "<DataSet file='a..vtu'/>"), "no such file");
}

static void nothing_is_inflated_past_its_announced_size(void **state) {
  static const char head[] =
      "<VTKFile type='PolyData' compressor='vtkZLibDataCompressor'><PolyData>"
      "<Piece NumberOfPoints='1'><Points><DataArray type='Float32' format='appended'/></Points>"
      "</Piece></PolyData><AppendedData encoding='raw'>_";
  enum { BOMB = 1 << 20, ROOM = 4096 };
  sandbox *box = *state;
  unsigned char file[ROOM] = {0};
  unsigned char *header = file + strlen(head);
  uLongf size = ROOM / 2;
  memcpy(file, head, sizeof head);
  assert_int_equal(compress(header + 16, &size, BFS_NEW(&box->pool, unsigned char, BOMB), BOMB), Z_OK);
  memcpy(header, (unsigned char[]){1, 0, 0, 0, 12, 0, 0, 0, 0, 0, 0, 0, size & 255, size >> 8 & 255}, 14);
  bfsens_import *imported = NULL;
  SANDBOX_FAILS(box, read_path(box, sandbox_bytes(box, file, ROOM), NULL, &imported), BFSENS_ERROR_FORMAT,
                "damaged");
  memcpy(header + 4, (unsigned char[]){0, 0, BOMB >> 16}, 3);
  SANDBOX_FAILS(box, read_path(box, sandbox_bytes(box, file, ROOM), NULL, &imported), BFSENS_ERROR_FORMAT,
                "1048576 bytes where");
}

static void places_become_boundaries(void **state) {
  sandbox *box = *state;
  const bfsens_mesh *bare =
      mesh_in(box, imported_from(box, sandbox_text(box, SQUARE "POINT_DATA 4\n" VECTORS("U")), NULL));
  BFS_AUTO bfsens_mesh *some = NULL;
  BFS_AUTO bfsens_mesh *all = NULL;
  bfsens_mesh *none = NULL;
  SANDBOX_OK(box, bfsens_mesh_tag_places(bare, "x:0, inlet,y:0.9:/x::2,x:0", &some));
  assert_int_equal(bfsens_mesh_boundary_count(some), 3);
  assert_string_equal(bfsens_mesh_boundary_name(some, 2), "y:0.9:/x::2");
  SANDBOX_FAILS(box, bfsens_mesh_require_tags(some), BFSENS_ERROR_ARGUMENT, "x:0:1/y:0");
  SANDBOX_FAILS(box, bfsens_mesh_require_tags(some), BFSENS_ERROR_ARGUMENT, "x:1/y:0:1");

  SANDBOX_OK(box, bfsens_mesh_tag_places(some, "untagged,y:0", &all));
  SANDBOX_OK(box, bfsens_mesh_require_tags(all));
  assert_string_equal(bfsens_mesh_boundary_name(all, 2), "untagged");
  assert_int_equal(bfsens_mesh_boundary_edge_count(all, 2), 2);
  assert_int_equal(bfsens_mesh_boundary_edge_count(all, 3), 1);

  SANDBOX_FAILS(box, bfsens_mesh_tag_places(bare, "x:0.5", &none), BFSENS_ERROR_ARGUMENT, "x:0/y:0:1");
  SANDBOX_FAILS(box, bfsens_mesh_tag_places(bare, "x:left", &none), BFSENS_ERROR_ARGUMENT, "no place");
  SANDBOX_FAILS(box, bfsens_mesh_tag_places(bare, NULL, &none), BFSENS_ERROR_ARGUMENT, "NULL");
}

static void bad_arguments_are_refused(void **state) {
  sandbox *box = *state;
  const bfsens_import *good =
      imported_from(box, sandbox_text(box, SQUARE "POINT_DATA 4\n" VECTORS("U")), NULL);
  bfsens_import *imported = NULL;
  bfsens_mesh *mesh = NULL;
  bfsens_flow *flow = NULL;
  double velocity[2];
  SANDBOX_FAILS(box, read_path(box, NULL, NULL, &imported), BFSENS_ERROR_ARGUMENT, "path");
  SANDBOX_FAILS(box, read_path(box, sandbox_path(box, "none"), NULL, &imported), BFSENS_ERROR_FILE, "none");
  SANDBOX_FAILS(box, bfsens_import_velocity(good, (double[]){0, NAN}, 2, velocity, 2), BFSENS_ERROR_ARGUMENT,
                "xy");
  SANDBOX_FAILS(box, bfsens_import_velocity(good, (double[]){0, 0}, 2, velocity, 1), BFSENS_ERROR_ARGUMENT,
                "2 values");
  SANDBOX_FAILS(box, bfsens_import_flow(good, NULL, NULL, 1, NULL, NULL, &flow), BFSENS_ERROR_ARGUMENT,
                "space");
  assert_int_equal(bfsens_import_mesh(NULL, &mesh), BFSENS_ERROR_ARGUMENT);
  assert_int_equal(bfsens_mesh_require_tags(NULL), BFSENS_ERROR_ARGUMENT);
  bfsens_import_free(NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(every_writer_gives_the_same_flow),
                                     SANDBOX_TEST(our_own_curved_cells_come_back),
                                     SANDBOX_TEST(blocks_are_joined_and_name_the_boundaries),
                                     SANDBOX_TEST(a_polyhedron_gives_its_face),
                                     SANDBOX_TEST(a_wall_that_welding_hides_is_told),
                                     SANDBOX_TEST(the_velocity_is_chosen_or_asked_for),
                                     SANDBOX_TEST(what_is_not_a_2d_flow_is_told),
                                     SANDBOX_TEST(damaged_and_hostile_files_are_refused),
                                     SANDBOX_TEST(nothing_is_inflated_past_its_announced_size),
                                     SANDBOX_TEST(places_become_boundaries),
                                     SANDBOX_TEST(bad_arguments_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
