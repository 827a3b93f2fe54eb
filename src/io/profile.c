#include "io/profile.h"

#include "io/file.h"
#include "io/scatter.h"
#include "io/table.h"
#include "sensitivity/actuation.h"

static bfsens_status sample_force(const bfs_actuation *force, const bfs_table *table, const char *path,
                                  double *vectors) {
  BFS_SCRATCH(scratch, bfs_context_of(force));
  bfs_scatter scatter = {0};
  for (int k = 0; k < table->harmonics; k++) {
    const double *y = table->values + k * table->components * table->rows;
    BFS_TRY(bfs_scatter_create(&scratch, table->positions, y, y + table->rows, table->rows, 3, &scatter));
    for (bfsens_index i = 0; i < force->point_count; i++)
      bfs_scatter_values(&scatter, force->points + 3 * i, vectors + k * force->size + i, force->point_count);
  }

  BFS_REQUIRE(scratch.context, bfs_largest(table->harmonics * force->size, vectors) != 0,
              "\"%.400s\" gives no force at any node of the control. Its points span x = %g to %g and y = %g "
              "to %g: let them cover an area of the window that the mesh resolves.",
              path, scatter.box[0], scatter.box[1], scatter.box[2], scatter.box[3]);
  return BFSENS_OK;
}

static bfsens_status project_on_wall(const bfsens_control *control, const bfs_table *table, double *vectors) {
  const bfsens_index length = table->components * table->rows;
  const bfsens_index size = bfsens_control_size(control);
  for (int k = 0; k < table->harmonics; k++)
    BFS_TRY(bfsens_control_interpolate(control, table->abscissa, table->positions, table->rows,
                                       table->values + k * length, length, vectors + k * size, size));
  return BFSENS_OK;
}

bfsens_status bfs_read_harmonics(bfs_pool *pool, const bfsens_control *control, const char *path,
                                 double **vectors, int *harmonics) {
  const bfs_actuation *actuation = control->actuation;
  BFS_REQUIRE(pool->context, actuation->wall || actuation->settings.shapes_length == 0,
              "A force with a basis takes its coefficients, not a file. Remove the basis.");
  BFS_SCRATCH(scratch, pool->context);
  bfs_table table;
  BFS_TRY(actuation->wall ? bfs_table_read(&scratch, path, actuation->components, &table)
                          : bfs_table_read_force(&scratch, path, &table));

  *harmonics = table.harmonics;
  *vectors = BFS_NEW(pool, double, table.harmonics * actuation->size);
  BFS_ALLOCATED(pool);
  return actuation->wall ? bfs_name_file(pool->context, path, project_on_wall(control, &table, *vectors))
                         : sample_force(actuation, &table, path, *vectors);
}

bfsens_status bfsens_control_read(const bfsens_control *control, const char *path, double *vector,
                                  bfsens_index vector_length) {
  BFS_NOT_NULL(NULL, control);
  BFS_SCRATCH(scratch, bfs_context_of(control));
  BFS_NOT_NULL(scratch.context, path);
  const bfsens_index size = bfsens_control_size(control);
  BFS_ARRAY(scratch.context, vector, vector_length > size ? vector_length / size * size : size);

  double *vectors = NULL;
  int harmonics = 0;
  BFS_TRY(bfs_read_harmonics(&scratch, control, path, &vectors, &harmonics));
  BFS_REQUIRE(scratch.context, harmonics * size <= vector_length,
              "\"%.400s\" holds %d spanwise harmonics, but there is room for %lld. Remove the columns of the "
              "others, or make room.",
              path, harmonics, (long long)(vector_length / size));
  bfs_clear(vector_length, vector);
  bfs_copy(harmonics * size, vectors, vector);
  return BFSENS_OK;
}
