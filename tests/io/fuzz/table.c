/* Profiles in CSV. */
#include "io/table.h"
#include "io/fuzz/fuzz.h"

#include <math.h>

bfsens_status fuzz_prepare(bfs_pool *pool) {
  (void)pool;
  fuzz_seed_text("x,value\n-1,0\n0.5,1.25\n0.5,2\n2,-3e-3\n");
  fuzz_seed_text("\xef\xbb\xbfTitle\r\n\"S\";Value;note\r\n2;0,5;\"a;b\"\r\n;;\r\n\xe2\x88\x92"
                 "1;1,250;\r\n");
  fuzz_seed_text("# y normal tangential spanwise\n 0 1 2 3\n 1 4 5 6D1");
  fuzz_seed((bfs_span){"\xff\xfex\0\t\0v\0a\0l\0u\0e\0\n\0"
                       "0\0\t\0"
                       "1\0\n\0"
                       "1\0\t\0"
                       "2\0",
                       32});
  return BFSENS_OK;
}

bfsens_status fuzz_parse(bfs_pool *pool, bfs_span input) {
  const char *path = fuzz_file(input, false);
  bfs_table table;
  const int components = bfs_table_read(pool, path, 1, &table) == BFSENS_OK ? 1 : 3;
  if (components == 3)
    BFS_TRY(bfs_table_read(pool, path, 3, &table));
  FUZZ_REQUIRE(table.rows >= 2);
  for (bfsens_index i = 1; i < table.rows; i++)
    FUZZ_REQUIRE(table.positions[i - 1] <= table.positions[i]);
  for (bfsens_index i = 0; i < components * table.rows; i++)
    FUZZ_REQUIRE(isfinite(table.values[i]));
  return BFSENS_OK;
}
