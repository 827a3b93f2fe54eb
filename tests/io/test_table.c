#include "io/table.h"
#include "support/sandbox.h"

#include <string.h>

static bfs_table read_path(sandbox *box, const char *path, int components) {
  bfs_table table = {0};
  SANDBOX_OK(box, bfs_table_read(&box->pool, path, components, &table));
  return table;
}

static void assert_clean(bfs_table table) {
  assert_int_equal(table.abscissa, BFSENS_ALONG_X);
  assert_int_equal(table.rows, 3);
  assert_memory_equal(table.positions, ((double[]){-1, 0.5, 2}), 3 * sizeof(double));
  assert_memory_equal(table.values, ((double[]){0, 1.25, -0.003}), 3 * sizeof(double));
}

static void ordinary_variants_give_the_clean_table(void **state) {
  static const char *const variants[] = {
      "x,value\n-1,0\n0.5,1.25\n2,-0.003\n",
      "x;value\n-1;0\n0,5;1,25\n2;-3,0E-03\n",
      "x\tvalue\n-1\t0\n0,5\t1,250\n2\t-0,003\n",
      "\xef\xbb\xbfX, Value \r\n-1, 0\r\n.5, +1.25\r\n2., -3e-3",
      "x,value\r-1,0\r0.5,1.25\r2,-0.003\r\x1a",
      "The value along x\n2024, run 3\n\nx,value\n\n-1,0\n,\n0.5,1.25\n2,-0.003\n\n",
      "x,value\n-1,0\n0.5,1.25\n# a remark, 2\n#1,7\n#####\n2,-0.003\n",
      "sep=;\nx;value;;\n2;-0.003;;\n0.5;1.25;;\n-1;0;;\n;;;\n",
      "\"x\",\"value\"\n\"-1\",\"0\"\n\"0,5\",\"1,25\"\n\"2\",\"-0,003\"\n",
      "# x value\n  -1   0\n 0.5 1.25\n 2 -3D-3\n",
      ",value,note,y,x\n0,0,\"a, b\",2,\342\210\2221\n1,1.25,,2,0.5\n2,-0.003,it's,2,2\n",
      "\tx\tvalue\n\t-1\t0\n\t0.5\t1.25\n\t2\t-0.003\n"};
  for (size_t i = 0; i < 2 * COUNT_OF(variants); i++) {
    sandbox_decimal_comma(i % 2);
    assert_clean(read_path(*state, sandbox_text(*state, variants[i / 2]), 1));
  }
}

static void wide_encodings_are_decoded(void **state) {
  static const char text[] = "x\tvalue\r\n-1\t0\r\n0.5\t1.25\r\n2\t-0.003\r\n";
  for (size_t trial = 0; trial < 6; trial++) {
    const size_t width = trial < 4 ? 2 : 4;
    const bool big_endian = trial % 2;
    unsigned char bytes[4 * sizeof text] = {0};
    for (size_t i = 0; i < sizeof text; i++)
      bytes[width * i + (big_endian ? width - 1 : 0)] = i == 0 ? 0xff : (unsigned char)text[i - 1];
    bytes[big_endian ? width - 2 : 1] = 0xfe;
    const size_t start = trial < 2 ? width : 0; /* without the mark */
    assert_clean(read_path(*state, sandbox_bytes(*state, bytes + start, width * sizeof text - start), 1));
  }
}

static void components_and_jumps_keep_their_places(void **state) {
  const bfs_table table = read_path(
      *state, sandbox_text(*state, "x,s,spanwise,normal,tangential\n0,2,9,3,6\n0,1,8,2,5\n0,1,7,1,4\n"), 3);
  assert_int_equal(table.abscissa, BFSENS_ALONG_ARC);
  assert_memory_equal(table.positions, ((double[]){1, 1, 2}), 3 * sizeof(double));
  assert_memory_equal(table.values, ((double[]){1, 2, 3, 4, 5, 6, 7, 8, 9}), 9 * sizeof(double));
  assert_int_equal(read_path(*state, sandbox_text(*state, "y,value\n0,1\n1,1"), 1).abscissa, BFSENS_ALONG_Y);
}

static void what_is_unclear_is_refused_with_its_line(void **state) {
  static const char *const cases[][2] = {
      {"\n", "is empty"},
      {"0,1\n1,2\n", "line 1: found \"0,1\", but no header"},
      {"Title\nx (mm),value\n0,1\n1,2\n", "line 2: found \"x (mm),value\""},
      {"x,value,value\n0,1,2\n1,2,3\n", "line 1: the header has \"value\" twice"},
      {"x,value\n", "two positions"},
      {"x,value\n1,2\n1,3\n", "two positions"},
      {"x,value\n0,1\n0,5,1,25\n", "line 3: the row has 4 fields"},
      {"x,value\n0,1\n1,\n2,3\n", "line 3: there is no value"},
      {"x,value\r\n0,1\r\n\r\n1,#N/A\r\n", "line 4: the value \"#N/A\" is not"},
      {"x,value\n#DIV/0!,1\n1,2\n2,3\n", "line 2: the x \"#DIV/0!\" is not"},
      {"x;value\n0;1\n#NV;#NV\n2;3\n", "line 3: the x \"#NV\" is not"},
      {"x,value\n0,1\n1,inf\n", "line 3"},
      {"x,value\n0,1\n1,1e999\n", "line 3"},
      {"x,value\n0,1\n1,2\nTotal,3\n", "line 4: the x \"Total\""},
      {"x;value\n0,5;1\n1;1.234,5\n", "line 3: the value \"1.234,5\""},
      {"x;value\n0,5;1\n1;1.234\n", "line 3: \"1.234\" has a point"},
      {"x,value\n0,1\n1,\"1,234\"\n2,0\n", "line 3: the comma here could mark"},
      {"x,value\n0,1\n2,1\n1,1\n", "line 4: x turns back, from 2 to 1"},
      {"x,value\n2,1\n1,1\n1,2\n3,1\n", "line 5: x turns back"},
      {"x,y,value\n0,0,1\n0,1,1\n0,2,1\n", "line 4: x is 0 for the third time"}};
  sandbox *box = *state;
  bfs_table table;
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    SANDBOX_FAILS(box, bfs_table_read(&box->pool, sandbox_text(box, cases[i][0]), 1, &table),
                  BFSENS_ERROR_FORMAT, cases[i][1]);
  SANDBOX_FAILS(box, bfs_table_read(&box->pool, sandbox_text(box, "x,value\n0,1\n1,1\n"), 3, &table),
                BFSENS_ERROR_FORMAT, "x,normal,tangential,spanwise");
  SANDBOX_FAILS(box, bfs_table_read(&box->pool, sandbox_bytes(box, "PK\3\4\0", 5), 1, &table),
                BFSENS_ERROR_FORMAT, "workbook");
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(ordinary_variants_give_the_clean_table),
                                     SANDBOX_TEST(wide_encodings_are_decoded),
                                     SANDBOX_TEST(components_and_jumps_keep_their_places),
                                     SANDBOX_TEST(what_is_unclear_is_refused_with_its_line)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
