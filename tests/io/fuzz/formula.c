/* Formulas in x and y. */
#include "core/formula.h"
#include "io/fuzz/fuzz.h"

#include <string.h>

bfsens_status fuzz_prepare(bfs_pool *pool) {
  (void)pool;
  fuzz_seed_text("24*y*(0.5 - y)");
  fuzz_seed_text("-x^-2 + max(sin(pi*x), 1e-3)/hypot(x, y)**.5");
  fuzz_seed_text("1+1*min(0,1+1*pow(2,1+1*atan2(y,sign(-(+(x))))))");
  return BFSENS_OK;
}

bfsens_status fuzz_parse(bfs_pool *pool, bfs_span input) {
  char *text = BFS_NEW(pool, char, (bfsens_index)input.length + 1);
  BFS_ALLOCATED(pool);
  memcpy(text, input.start, input.length);
  const bfs_formula *formula = NULL;
  BFS_TRY(bfs_formula_compile(pool, text, &formula));
  (void)bfs_formula_value(formula, 0.3, -2);
  return BFSENS_OK;
}
