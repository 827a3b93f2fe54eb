/* Formulas in x and y, as users write boundary velocities and body forces. */
#ifndef BFS_CORE_FORMULA_H
#define BFS_CORE_FORMULA_H

#include "core/memory.h"

typedef struct bfs_formula bfs_formula;

/* Compiles `text` into the pool. A malformed one is BFSENS_ERROR_FORMAT, with its column in the message. */
bfsens_status bfs_formula_compile(bfs_pool *pool, const char *text, const bfs_formula **formula);

double bfs_formula_value(const bfs_formula *formula, double x, double y);

#endif
