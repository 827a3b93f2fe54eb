/* The guards of VTU output. check_vtu.py reads the files themselves, with VTK and meshio. */
#include "support/half_channel.h"
#include "support/sandbox.h"

#include <math.h>
#include <string.h>

typedef struct gathering {
  bfsens_vtu *vtu;
  double *values;
  bfsens_index nodes, size;
} gathering;

static gathering start(sandbox *box) {
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_AUTO bfsens_space *space = NULL;
  SANDBOX_OK(box, half_channel_mesh(box->context, &mesh));
  SANDBOX_OK(box, bfsens_space_create(mesh, 4, &space));
  gathering g = {.nodes = bfsens_space_node_count(space), .size = bfsens_space_size(space)};
  g.values = BFS_NEW(&box->pool, double, g.size);
  SANDBOX_OK(box, bfsens_vtu_create(space, &g.vtu));
  sandbox_own(box, g.vtu);
  return g;
}

static const char *written(sandbox *box, const bfsens_vtu *vtu, const char *name) {
  SANDBOX_OK(box, bfsens_vtu_write(vtu, sandbox_path(box, name)));
  return sandbox_read(box, sandbox_path(box, name)).start;
}

static void names_stay_text_and_paths_stay_paths(void **state) {
  sandbox *box = *state;
  const gathering g = start(box);
  SANDBOX_OK(box, bfsens_vtu_add_scalar(g.vtu, "a\"/><b c=\"&", g.values, g.nodes));
  const char *text = written(box, g.vtu, "100%20 #1?.vtu");
  assert_non_null(strstr(text, "Name=\"a&quot;/&gt;&lt;b c=&quot;&amp;\""));
  sandbox_decimal_comma(true);
  assert_string_equal(written(box, g.vtu, "comma.vtu"), text);
}

static void a_refused_array_leaves_no_trace(void **state) {
  sandbox *box = *state;
  const gathering g = start(box);
  SANDBOX_OK(box, bfsens_vtu_add_scalar(g.vtu, "q_pressure", g.values, g.nodes));
  const char *before = written(box, g.vtu, "file");
  static const char *const names[][2] = {
      {"q", "already has"}, {"", "empty"}, {NULL, "empty"}, {"a\x01", "control"}, {"\xe9t\xe9", "UTF-8"}};
  for (size_t i = 0; i < COUNT_OF(names); i++)
    SANDBOX_FAILS(box, bfsens_vtu_add_state(g.vtu, names[i][0], g.values, g.size), BFSENS_ERROR_ARGUMENT,
                  names[i][1]);
  SANDBOX_FAILS(box, bfsens_vtu_add_state(g.vtu, "r", g.values, g.nodes), BFSENS_ERROR_ARGUMENT, "must hold");
  g.values[3] = NAN;
  SANDBOX_FAILS(box, bfsens_vtu_add_scalar(g.vtu, "r", g.values, g.nodes), BFSENS_ERROR_ARGUMENT, "values");
  assert_string_equal(written(box, g.vtu, "file"), before);
}

static void a_full_disk_leaves_the_old_file_whole(void **state) {
  sandbox *box = *state;
  const gathering g = start(box);
  const size_t length = strlen(written(box, g.vtu, "input"));
  const char *path = sandbox_text(box, "old");
  for (int late = 0; late < 2; late++) {
    sandbox_limit_files(late ? length - 1 : 10);
    const bfsens_status status = bfsens_vtu_write(g.vtu, path);
    sandbox_limit_files(0);
    SANDBOX_FAILS(box, status, BFSENS_ERROR_FILE, "Make room");
    assert_string_equal(sandbox_read(box, path).start, "old");
    assert_int_equal(sandbox_file_count(box), 1);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(names_stay_text_and_paths_stay_paths),
                                     SANDBOX_TEST(a_refused_array_leaves_no_trace),
                                     SANDBOX_TEST(a_full_disk_leaves_the_old_file_whole)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
