#include "io/write_control.h"

#include "io/file.h"
#include "io/table.h"
#include "io/wall_rows.h"
#include "nonlinear/span.h"
#include "sensitivity/actuation.h"
#include "study/json.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* A wall is a loop if its last point is no farther than this from its first, in units of its last step. */
static const double loop_gap = 1.2;

/* An x below this share of the mesh's size is round-off, and is written as 0. */
static const double coordinate_round_off = 1e-14;

static void put_text(bfs_output *output, const char *text) {
  bfs_output_write(output, text, strlen(text));
}

static void put_number(bfs_output *output, double value, const char *separator) {
  char text[BFS_NUMBER_SIZE];
  put_text(output, separator);
  put_text(output, isnan(value) ? "" : bfs_number_text(text, value));
}

/* Of a loop, the arc length at which it is back at its first point; otherwise 0. */
static double closing_arc(bfs_wall_rows rows, double round_off) {
  if (rows.count <= 4)
    return 0;
  const double *last = rows.points + 3 * (rows.count - 1);
  const double gap = hypot(last[0] - rows.points[0], last[1] - rows.points[1]);
  return gap > round_off && gap < loop_gap * (last[2] - last[-1]) ? last[2] + gap : 0;
}

/* The abscissa is x if that rises all along the wall. Otherwise it is the arc length, and x and y follow the
 * values. A loop ends with its first point again. */
static bfsens_status write_rows(const bfs_actuation *wall, bfs_wall_rows rows, const char *const *suffixes,
                                const char *path) {
  static const char *const names[] = {",normal", ",tangential", ",spanwise"};
  const bfsens_index points = rows.count;
  const bfsens_index columns = rows.columns;
  const double round_off = coordinate_round_off * wall->flow->space->mesh->size;
  bool by_x = true;
  for (bfsens_index i = 1; i < points; i++)
    by_x &= rows.points[3 * i] > rows.points[3 * i - 3];
  const double closing = by_x ? 0 : closing_arc(rows, round_off);

  BFS_SCRATCH(scratch, bfs_context_of(wall));
  bfs_output *output = NULL;
  BFS_TRY(bfs_output_open(&scratch, path, &output));
  put_text(output, by_x ? "x" : "s");
  for (bfsens_index k = 0; k < columns; k++) {
    put_text(output, wall->components == 1 ? ",value" : names[k % 3]);
    put_text(output, suffixes[k / wall->components]);
  }
  put_text(output, by_x ? "\n" : ",wall_x,wall_y\n");

  for (bfsens_index row = 0; row < points + (closing > 0); row++) {
    const bfsens_index i = row < points ? row : 0;
    const double *point = rows.points + 3 * i;
    const double x = fabs(point[0]) < round_off ? 0 : point[0];
    put_number(output, by_x ? x : (row < points ? point[2] : closing), "");
    for (bfsens_index k = 0; k < columns; k++)
      put_number(output, rows.values[k * points + i], ",");
    for (int k = 0; k < 2 && !by_x; k++)
      put_number(output, point[k], ",");
    put_text(output, "\n");
  }
  return bfs_output_commit(output);
}

static bfs_wall_rows rows_at_points(const bfs_actuation *wall, const double *profiles, bfsens_index count) {
  return (bfs_wall_rows){.count = wall->point_count,
                         .columns = count * wall->components,
                         .points = wall->points,
                         .values = profiles};
}

bfsens_status bfs_write_profiles(const bfsens_control *control, const double *profiles,
                                 const char *const *suffixes, bfsens_index count, const char *path) {
  return write_rows(control->actuation, rows_at_points(control->actuation, profiles, count), suffixes, path);
}

/* The values just outside a window are written too, since they shape the force inside it. */
static bfsens_status write_force(const bfs_actuation *force, const double *values,
                                 const char *const *suffixes, int harmonics, const char *path) {
  static const char *const names[] = {",force_x", ",force_y", ",force_z"};
  BFS_SCRATCH(scratch, bfs_context_of(force));
  bfs_output *output = NULL;
  BFS_TRY(bfs_output_open(&scratch, path, &output));

  put_text(output, "x,y");
  for (int k = 0; k < 3 * harmonics; k++) {
    put_text(output, names[k % 3]);
    put_text(output, suffixes[k / 3]);
  }
  put_text(output, "\n");

  for (bfsens_index i = 0; i < force->point_count; i++) {
    put_number(output, force->points[3 * i], "");
    put_number(output, force->points[3 * i + 1], ",");
    for (int k = 0; k < 3 * harmonics; k++)
      put_number(output, values[k * force->point_count + i], ",");
    put_text(output, "\n");
  }
  return bfs_output_commit(output);
}

bfsens_status bfs_write_harmonics(const bfsens_control *control, const double *vector, int harmonics,
                                  int parts, const char *path) {
  BFS_SCRATCH(scratch, bfs_context_of(control));
  const bfs_actuation *actuation = control->actuation;
  const bfsens_index size = actuation->size;
  const bfsens_index length = actuation->components * actuation->point_count;
  double *profiles = BFS_NEW(&scratch, double, harmonics *length);
  BFS_ALLOCATED(&scratch);
  for (int k = 0; k < harmonics; k++)
    BFS_TRY(bfsens_control_profile(control, vector + k * size, size, profiles + k * length, length));

  char texts[BFS_MAX_HARMONICS][sizeof BFS_HARMONIC_SUFFIX + BFS_NUMBER_SIZE];
  const char *suffixes[BFS_MAX_HARMONICS];
  for (int k = 0; k < BFS_MAX_HARMONICS; k++) {
    (void)snprintf(texts[k], sizeof texts[k], BFS_HARMONIC_SUFFIX "%d", k + 1);
    suffixes[k] = k > 0 ? texts[k] : "";
  }

  if (!actuation->wall)
    return write_force(actuation, actuation->settings.shapes_length > 0 ? profiles : vector, suffixes,
                       harmonics, path);
  bfs_wall_rows rows = rows_at_points(actuation, profiles, harmonics);
  if (parts > 1)
    BFS_TRY(bfs_wall_rows_refine(&scratch, actuation->wall, parts, &rows));
  return write_rows(actuation, rows, suffixes, path);
}

bfsens_status bfsens_control_write(const bfsens_control *control, const double *vector,
                                   bfsens_index vector_length, const char *path) {
  BFS_NOT_NULL(NULL, control);
  BFS_NOT_NULL(bfs_context_of(control), path);
  const bfsens_index size = bfsens_control_size(control);
  const int harmonics = (int)fmin(fmax(floor((double)vector_length / (double)size), 1), BFS_MAX_HARMONICS);
  BFS_ARRAY(bfs_context_of(control), vector, harmonics * size);
  return bfs_write_harmonics(control, vector, harmonics, 1, path);
}

static bfsens_status write_matrix(bfsens_context *context, const char *folder, const char *name,
                                  const char *header, const double *matrix, bfsens_index rows,
                                  bfsens_index columns) {
  char path[PATH_MAX + 1];
  (void)snprintf(path, sizeof path, "%s/%s.csv", folder, name);
  BFS_SCRATCH(scratch, context);
  bfs_output *output = NULL;
  BFS_TRY(bfs_output_open(&scratch, path, &output));

  put_text(output, header);
  for (bfsens_index i = 0; i < rows * columns; i++)
    put_number(output, matrix[i], i == 0 ? "" : (i % columns ? "," : "\n"));
  put_text(output, "\n");
  return bfs_output_commit(output);
}

bfsens_status bfs_write_tensor(const bfsens_control *control, const double *tensor, const char *folder) {
  bfsens_context *context = bfs_context_of(control);
  BFS_SCRATCH(scratch, context);
  const bfsens_index size = bfsens_control_size(control);
  double *norm = BFS_NEW(&scratch, double, size *size);
  double *unit = BFS_NEW(&scratch, double, size);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index i = 0; i < size; i++) {
    unit[i] = 1;
    BFS_TRY(bfsens_control_apply_norm(control, unit, size, norm + i * size, size));
    unit[i] = 0;
  }

  BFS_TRY(write_matrix(context, folder, "tensor", "", tensor, size, size));
  BFS_TRY(write_matrix(context, folder, "norm", "", norm, size, size));
  return write_matrix(context, folder, "tensor_points", "x,y,s\n", control->actuation->points,
                      control->actuation->point_count, 3);
}
