/* A control vector from a CSV file. */
#include "io/file.h"
#include "io/table.h"

bfsens_status bfsens_control_read(const bfsens_control *control, const char *path, double *vector,
                                  bfsens_index vector_length) {
  BFS_NOT_NULL(NULL, control);
  bfsens_context *context = bfs_context_of(control);
  BFS_NOT_NULL(context, path);
  BFS_ARRAY(context, vector, bfsens_control_size(control));
  BFS_SCRATCH(scratch, context);
  const int components = bfsens_control_component_count(control);
  bfs_table table;
  BFS_TRY(bfs_table_read(&scratch, path, components, &table));
  return bfs_name_file(context, path,
                       bfsens_control_interpolate(control, table.abscissa, table.positions, table.rows,
                                                  table.values, components * table.rows, vector,
                                                  vector_length));
}
