/* A table of the inflow from a CSV file. */
#include "io/table.h"

#include <bfsens/flow.h>

bfsens_status bfsens_conditions_read_table(bfsens_conditions *conditions, const char *tags,
                                           const char *path) {
  BFS_NOT_NULL(NULL, conditions);
  BFS_NOT_NULL(bfs_context_of(conditions), path);
  BFS_SCRATCH(scratch, bfs_context_of(conditions));
  bfs_table table;
  BFS_TRY(bfs_table_read_inflow(&scratch, path, &table));
  return bfsens_conditions_set_table(conditions, tags, table.abscissa, table.positions, table.rows,
                                     table.values, table.components * table.rows);
}
