#include "mesh/mesh.h"
#include "support/mesh_writer.h"
#include "support/sandbox.h"

#include <locale.h>
#include <string.h>
#include <unistd.h>

static bfsens_mesh *read_path(sandbox *box, const char *path, const char *regions) {
  bfsens_mesh *mesh = NULL;
  SANDBOX_OK(box, bfsens_mesh_read(box->context, path, regions, &mesh));
  sandbox_own(box, mesh);
  return mesh;
}

static const char *sample(sandbox *box, mesh_format format, unsigned manner) {
  const bfs_span bytes = mesh_writer_run(&box->pool, format, manner);
  return sandbox_bytes(box, bytes.start, bytes.length);
}

/* `expected` has a tag and a number of edges for each boundary. */
static void assert_boundaries(const bfsens_mesh *mesh, const char *expected) {
  char found[200] = "";
  for (bfsens_index b = 0; b < mesh->boundary_count; b++)
    (void)snprintf(found + strlen(found), sizeof found - strlen(found), "%s%lld:%lld", b ? " " : "",
                   (long long)mesh->boundaries[b].tag, (long long)mesh->boundaries[b].count);
  assert_string_equal(found, expected);
}

static void assert_same(const bfsens_mesh *mesh, const bfsens_mesh *clean) {
  assert_int_equal(mesh->cell_count, clean->cell_count);
  assert_int_equal(bfsens_mesh_node_count(mesh), bfsens_mesh_node_count(clean));
  assert_memory_equal(mesh->cells, clean->cells, 3 * (size_t)clean->cell_count * sizeof(bfsens_index));
  assert_memory_equal(mesh->xy, clean->xy, 2 * (size_t)clean->vertex_count * sizeof(double));
  if (clean->bulges)
    assert_memory_equal(mesh->bulges, clean->bulges, 2 * (size_t)clean->edge_count * sizeof(double));
  assert_int_equal(mesh->boundary_count, clean->boundary_count);
  for (bfsens_index b = 0; b < clean->boundary_count; b++) {
    assert_int_equal(mesh->boundaries[b].tag, clean->boundaries[b].tag);
    assert_int_equal(mesh->boundaries[b].count, clean->boundaries[b].count);
    assert_memory_equal(mesh->boundaries[b].facets, clean->boundaries[b].facets,
                        (size_t)clean->boundaries[b].count * sizeof(bfsens_index));
  }
}

static void a_clean_file_gives_its_mesh(void **state) {
  const bfsens_mesh *mesh = read_path(*state, sample(*state, WRITE_GMSH4, WRITE_CURVED), NULL);
  assert_int_equal(mesh->cell_count, 12);
  assert_boundaries(mesh, "1:2 2:2 3:3 4:3 9:3");
  assert_string_equal(bfsens_mesh_boundary_name(mesh, 0), "Entr\xc3\xa9"
                                                          "e <gauche> & \"co\"");
  assert_string_equal(bfsens_mesh_boundary_name(mesh, 1), "2"); /* not the surface's name for that tag */
  assert_string_equal(bfsens_mesh_boundary_name(mesh, 4), "control");
  SANDBOX_NEAR(bfsens_mesh_value(mesh, BFSENS_MESH_AREA), 6, 1e-13);
  for (bfsens_index i = 0; i < 3; i++) { /* the lower side is the parabola y = 0.04 x^2 */
    const bfs_facet_point p = bfs_facet_at(mesh, mesh->boundaries[2].facets[i], 0.3);
    SANDBOX_NEAR(p.map.xy[1], 0.04 * p.map.xy[0] * p.map.xy[0], 1e-15);
  }
}

static void every_format_and_manner_gives_the_same_mesh(void **state) {
  sandbox *box = *state;
  const bfsens_mesh *straight = read_path(box, sample(box, WRITE_GMSH4, 0), NULL);
  const bfsens_mesh *curved = read_path(box, sample(box, WRITE_GMSH4, WRITE_CURVED), NULL);
  for (int trial = 0; trial < 600; trial++) {
    const mesh_format format = (mesh_format)(trial % 4);
    const unsigned manner = (unsigned)(WRITE_MANNERS * sandbox_random(box));
    assert_same(read_path(box, sample(box, format, manner), NULL),
                manner & WRITE_CURVED && format != WRITE_FREEFEM ? curved : straight);
  }
}

static void the_locale_of_the_host_has_no_effect(void **state) {
  sandbox *box = *state;
  for (mesh_format format = 0; format <= WRITE_FREEFEM; format++) {
    const char *path = sample(box, format, WRITE_CURVED);
    const bfsens_mesh *clean = read_path(box, path, NULL);
    sandbox_decimal_comma(true);
    assert_same(read_path(box, path, NULL), clean);
    assert_string_equal(localeconv()->decimal_point, ",");
    sandbox_decimal_comma(false);
  }
}

static void regions_choose_the_fluid(void **state) {
  sandbox *box = *state;
  for (mesh_format format = 0; format <= WRITE_FREEFEM; format++) {
    const char *path = sample(box, format, 0);
    bfsens_context_clear_warnings(box->context);
    const bfsens_mesh *left = read_path(box, path, format <= WRITE_GMSH4 ? "Fluid" : "1");
    SANDBOX_NEAR(bfsens_mesh_value(left, BFSENS_MESH_AREA), 4, 1e-13);
    assert_boundaries(left, "1:2 3:2 4:2 5:2 9:2");
    assert_boundaries(read_path(box, path, "2"), "2:2 3:1 4:1 5:2 9:1");
    assert_same(read_path(box, path, "1, 8"), left);
    const bfsens_mesh *both = read_path(box, path, "2,1");
    assert_int_equal(bfsens_context_warning_count(box->context), 0);
    assert_same(read_path(box, path, NULL), both);
    assert_non_null(strstr(bfsens_context_warning(box->context, 0), "tag 5 is no boundary"));
    assert_same(read_path(box, path, ""), both);
    bfsens_mesh *mesh = NULL;
    SANDBOX_FAILS(box, bfsens_mesh_read(box->context, path, "1,air", &mesh), BFSENS_ERROR_ARGUMENT,
                  format <= WRITE_GMSH4
                      ? "\"air\". Use the number or the name of one of: 1 (fluid), 8, 2 (solid)"
                      : "1, 8, 2");
  }
}

static void no_truncated_file_passes_for_a_whole_one(void **state) {
  sandbox *box = *state;
  for (int trial = 0; trial < 6; trial++) {
    const mesh_format format = (mesh_format)(trial % 4);
    const bfs_span bytes = mesh_writer_run(&box->pool, format, trial < 4 ? 0 : WRITE_BINARY);
    /* Medit's End is optional, and a final newline is so everywhere. */
    const size_t whole = bytes.length - (format == WRITE_MEDIT ? 5 : 1);
    for (size_t length = 0; length < whole; length++) {
      bfsens_mesh *mesh = NULL;
      SANDBOX_FAILS(box, bfsens_mesh_read(box->context, sandbox_bytes(box, bytes.start, length), NULL, &mesh),
                    BFSENS_ERROR_FORMAT, length > 30 && format != WRITE_MEDIT ? "truncated" : "input");
    }
  }
}

#define GMSH "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
#define NODES "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n"
#define ELEMENTS(count, lines) "$Elements\n" #count "\n" lines "\n$EndElements\n"
#define TRIANGLE ELEMENTS(1, "1 2 0 1 2 3")

static void refusals_name_the_cause_and_the_place(void **state) {
  static const char *const cases[][2] = {
      {" \n", "is empty"},
      {"<html>", "not a mesh in a known format"},
      {"\x1f\x8b\x08", "compressed"},
      {"1 2\n3 4\n", "line 1: this is not a mesh"},
      {"$MeshFormat\n4 0 8\n$EndMeshFormat\n", "line 2: version 4 of"},
      {"$NOD\n1\n", "version 1 of"},
      {NODES, "$MeshFormat is missing"},
      {GMSH NODES ELEMENTS(2, "1 2 0 1 2 3\n2 3 0 2 3 4 1"), "two triangles overlap"},
      {GMSH NODES ELEMENTS(2, "1 2 0 1 2 3\n2 4 0 1 2 3 4"), "line 14: this is a 3D mesh"},
      {GMSH NODES ELEMENTS(1, "1 42 0 1 2 3 1 2 3 1 2 3 4"), "type 42"},
      {GMSH NODES ELEMENTS(2, "1 2 0 1 2 3\n2 9 0 1 3 4 1 1 1"), "three and of six"},
      {GMSH NODES ELEMENTS(1, "1 1 2 1 1 1 2"), "Physical Surface"},
      {GMSH NODES ELEMENTS(1, "1 2 0 1 2 17"), "node 17"},
      {GMSH NODES ELEMENTS(1, "1 2 0 1 2 2"), "(0, 0), (1, 0), (1, 0) is flat"},
      {GMSH NODES ELEMENTS(2, "1 2 0 1 2 3\n2 2 0 1 2 4"), "folded"},
      {GMSH NODES ELEMENTS(1, "1 2 0 1 2 3\n2 2 0 1 3 4"), "line 14: $EndElements is missing"},
      {GMSH NODES ELEMENTS(2, "1 2 0 1 2 3"), "line 14: found \"$EndElements\""},
      {GMSH NODES ELEMENTS(90000000, "1 2 0 1 2 3"), "cannot hold"},
      {GMSH NODES ELEMENTS(-1, "1 2 0 1 2 3"), "-1 elements"},
      {GMSH NODES ELEMENTS(100000001, "1 2 0 1 2 3"), "limit of 100000000 triangles"},
      {GMSH "$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 1 1 0.5\n$EndNodes\n" TRIANGLE,
       "z changes along the edge from (0, 0, 0) to (1, 1, 0.5)"},
      {GMSH "$Nodes\n3\n1 0 0 0\n2 1 0 0\n2 1 1 0\n$EndNodes\n" TRIANGLE, "Node 2 is defined twice"},
      {GMSH "$Nodes\n3\n1 0 0 0\n2 0,5 0 0\n3 1 1 0\n$EndNodes\n" TRIANGLE, "line 7: \"0,5\" holds a comma"},
      {GMSH "$Nodes\n3\n1 0 0 0\n2 nan 0 0\n3 1 1 0\n$EndNodes\n" TRIANGLE, "line 7: found \"nan\""},
      {"4 1 0\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 1\n1 2 3 4 0\n", "line 2: this is a 3D mesh"},
      {"4 1 0\n0 0 1\n1 0 1\n0 1 1\n1 2 3 0\n1 2 1\n", "line 5: \"0\" is left over"},
      {"3 1 0\n0 0 1\n1 0 1\n0 1 1\n1 2 3 0\n1 2 1\n", "line 6: the data goes on"},
      {"3 1 0\n0 0 1\n1 0 1\n0 1 1\n0 1 2 0\n", "node 0"},
      {"MeshVersionFormatted 1\nDimension 3\nTetrahedra\n1\n1 2 3 4 0\n", "3D mesh: it has Tetrahedra"},
      {"MeshVersionFormatted 1\nVertices 1\n0 0 0\n", "Dimension 2"},
      {"Dimension 2\nVertices 1\n0 0 0\n1 1 0\n", "line 4: found \"1\" where a keyword"}};
  sandbox *box = *state;
  bfsens_mesh *mesh = NULL;
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    SANDBOX_FAILS(box, bfsens_mesh_read(box->context, sandbox_text(box, cases[i][0]), NULL, &mesh),
                  BFSENS_ERROR_FORMAT, cases[i][1]);
  SANDBOX_FAILS(box, bfsens_mesh_read(box->context, box->folder, NULL, &mesh), BFSENS_ERROR_FILE, "a folder");
  SANDBOX_FAILS(box, bfsens_mesh_read(box->context, sandbox_path(box, "absent"), NULL, &mesh),
                BFSENS_ERROR_FILE, "No such file");
  SANDBOX_FAILS(box, bfsens_mesh_read(box->context, NULL, NULL, &mesh), BFSENS_ERROR_ARGUMENT, "path");
}

static void a_solid_may_have_quadrilaterals(void **state) {
  const char *path = sandbox_text(*state, GMSH NODES ELEMENTS(2, "1 2 1 5 1 2 3\n2 3 1 6 1 2 3 4"));
  assert_int_equal(read_path(*state, path, "5")->cell_count, 1);
}

static void names_become_printable_utf8(void **state) {
  const char *path = sandbox_text(
      *state, GMSH "$PhysicalNames\n1\n1 3 \"Entr\xe9"
                   "e\x1b[2J\"\n$EndPhysicalNames\n" NODES ELEMENTS(2, "1 1 1 3 1 2\n2 2 0 1 2 3"));
  assert_string_equal(bfsens_mesh_boundary_name(read_path(*state, path, NULL), 1), "Entr\xc3\xa9"
                                                                                   "e [2J");
}

static void a_mesh_may_come_through_a_pipe(void **state) {
  static const char text[] = GMSH NODES TRIANGLE;
  int ends[2];
  assert_int_equal(pipe(ends), 0);
  assert_int_equal(write(ends[1], text, strlen(text)), strlen(text));
  close(ends[1]);
  char path[32];
  (void)snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
  assert_int_equal(read_path(*state, path, NULL)->cell_count, 1);
  close(ends[0]);
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(a_clean_file_gives_its_mesh),
                                     SANDBOX_TEST(every_format_and_manner_gives_the_same_mesh),
                                     SANDBOX_TEST(the_locale_of_the_host_has_no_effect),
                                     SANDBOX_TEST(regions_choose_the_fluid),
                                     SANDBOX_TEST(no_truncated_file_passes_for_a_whole_one),
                                     SANDBOX_TEST(refusals_name_the_cause_and_the_place),
                                     SANDBOX_TEST(a_solid_may_have_quadrilaterals),
                                     SANDBOX_TEST(names_become_printable_utf8),
                                     SANDBOX_TEST(a_mesh_may_come_through_a_pipe)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
