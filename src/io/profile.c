/* A control vector from a CSV file. */
#include "io/file.h"
#include "io/scatter.h"
#include "io/table.h"
#include "sensitivity/actuation.h"

static bfsens_status read_force(const bfs_actuation *force, const char *path, double *vector) {
  bfsens_context *context = bfs_context_of(force);
  BFS_REQUIRE(context, force->settings.shapes_length == 0,
              "A force with a basis takes its coefficients, not a file. Remove the basis.");
  BFS_SCRATCH(scratch, context);
  bfs_table table;
  bfs_scatter scatter;
  BFS_TRY(bfs_table_read_force(&scratch, path, &table));
  BFS_TRY(bfs_scatter_create(&scratch, table.positions, table.values, table.values + table.rows, table.rows,
                             3, &scatter));

  bool acts = false;
  for (bfsens_index i = 0; i < force->point_count; i++) {
    bfs_scatter_values(&scatter, force->points + 3 * i, vector + i, force->point_count);
    for (int k = 0; k < 3; k++)
      acts |= vector[k * force->point_count + i] != 0;
  }
  BFS_REQUIRE(context, acts,
              "\"%.400s\" gives no force at any node of the control. Its points span x = %g to %g and y = %g "
              "to %g: let them cover an area of the window that the mesh resolves.",
              path, scatter.box[0], scatter.box[1], scatter.box[2], scatter.box[3]);
  return BFSENS_OK;
}

bfsens_status bfsens_control_read(const bfsens_control *control, const char *path, double *vector,
                                  bfsens_index vector_length) {
  BFS_NOT_NULL(NULL, control);
  bfsens_context *context = bfs_context_of(control);
  BFS_NOT_NULL(context, path);
  BFS_ARRAY(context, vector, bfsens_control_size(control));
  if (!control->actuation->wall)
    return read_force(control->actuation, path, vector);

  BFS_SCRATCH(scratch, context);
  const int components = bfsens_control_component_count(control);
  bfs_table table;
  BFS_TRY(bfs_table_read(&scratch, path, components, &table));
  return bfs_name_file(context, path,
                       bfsens_control_interpolate(control, table.abscissa, table.positions, table.rows,
                                                  table.values, components * table.rows, vector,
                                                  vector_length));
}
