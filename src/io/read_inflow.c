/* A table of the inflow from a CSV file. */
#include "io/table.h"

#include <bfsens/flow.h>

bfsens_status bfsens_conditions_read_table(bfsens_conditions *conditions, const char *tags,
                                           const char *path) {
  static const bfsens_coordinate coordinates[] = {[BFSENS_ALONG_X] = BFSENS_COORDINATE_X,
                                                  [BFSENS_ALONG_Y] = BFSENS_COORDINATE_Y,
                                                  [BFSENS_ALONG_ARC] = BFSENS_COORDINATE_ARC};
  BFS_NOT_NULL(NULL, conditions);
  BFS_NOT_NULL(bfs_context_of(conditions), path);
  BFS_SCRATCH(scratch, bfs_context_of(conditions));
  bfs_table table;
  BFS_TRY(bfs_table_read_inflow(&scratch, path, &table));
  return bfsens_conditions_set_table(conditions, tags, coordinates[table.abscissa], table.positions,
                                     table.rows, table.values, table.components * table.rows);
}
