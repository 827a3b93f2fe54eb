/* Control vectors from functions and tables: the nearest in L2, so that a slot keeps its flux whether or not
 * its edges lie on nodes. */
#include "core/gauss.h"
#include "sensitivity/actuation.h"

#include <math.h>

typedef struct shape {
  const bfs_actuation *actuation;
  bfsens_profile_fn function;
  void *data;
} shape;

static bfsens_status evaluate(const shape *p, const double xy[2], double s, double values[3]) {
  bfsens_context *context = bfs_context_of(p->actuation);
  bfs_clear(3, values);
  if (p->function(p->data, xy[0], xy[1], s, values) != 0 || !isfinite(bfs_largest(3, values)))
    return BFS_FAIL(context, BFSENS_ERROR_CALLBACK,
                    "Your profile failed at (%g, %g). Have it return 0, with finite values.", xy[0], xy[1]);
  return BFSENS_OK;
}

/* The profile may have jumps anywhere, so the rule is a fine composite one. */
static bfsens_status integrate_segment(const shape *p, bfsens_index index, double *load) {
  enum { PARTS = 32 };
  const bfs_wall *wall = p->actuation->wall;
  const bfs_segment *segment = &wall->segments[index];
  const bfsens_index *points = wall->segment_points + index * (wall->order + 1);
  const bfs_gauss *rule = bfs_gauss_rule(wall->order + 1);
  const double length = segment->end - segment->start;

  for (int part = 0; part < PARTS; part++)
    for (int q = 0; q < rule->count; q++) {
      const double along = (part + rule->point[q]) / PARTS;
      const double s = segment->start + along * length;
      const bfs_trace_point point = bfs_trace_at(segment->trace, segment->piece, s);
      double values[3];
      double basis[BFS_MAX_ORDER + 1];
      double slopes[BFS_MAX_ORDER + 1];
      BFS_TRY(evaluate(p, point.xy, segment->offset + s, values));
      bfs_interval_basis(wall->order, along, basis, slopes);
      for (int c = 0; c < p->actuation->components; c++)
        for (int i = 0; i <= wall->order; i++)
          load[c * wall->point_count + points[i]] += rule->weight[q] * length / PARTS * basis[i] * values[c];
    }
  return BFSENS_OK;
}

/* A force takes its values at the nodes. */
static bfsens_status sample_points(const shape *p, double *nodal) {
  const bfsens_index n = p->actuation->point_count;
  for (bfsens_index i = 0; i < n; i++) {
    double values[3];
    BFS_TRY(evaluate(p, p->actuation->points + 3 * i, 0, values));
    for (int c = 0; c < 3; c++)
      nodal[c * n + i] = values[c];
  }
  return BFSENS_OK;
}

/* c = M^-1 (the integral of the profile times each basis function), with M the mass matrix of the control. */
static bfsens_status project(const shape *p, double *vector) {
  const bfs_actuation *actuation = p->actuation;
  const bfsens_index n = actuation->point_count;
  const bool has_basis = actuation->settings.shapes != NULL;
  if (!actuation->wall && !has_basis)
    return sample_points(p, vector);

  BFS_SCRATCH(scratch, bfs_context_of(actuation));
  double *load = BFS_NEW(&scratch, double, 6 * n);
  BFS_ALLOCATED(&scratch);
  if (actuation->wall) {
    for (bfsens_index i = 0; i < actuation->wall->segment_count; i++)
      BFS_TRY(integrate_segment(p, i, load));
  } else {
    BFS_TRY(sample_points(p, load + 3 * n));
    for (int c = 0; c < 3; c++)
      bfs_sparse_apply(&actuation->mass, true, 1, load + (3 + c) * n, load + c * n);
  }

  bfs_sparse mass = actuation->mass;
  const bfs_cholesky *factors = NULL;
  if (has_basis)
    BFS_TRY(bfs_actuation_gram(&scratch, actuation, &actuation->mass, &mass));
  BFS_TRY(bfs_cholesky_create(&scratch, &mass, &factors));
  bfs_actuation_reduce(actuation, load, vector);
  return bfs_cholesky_solve(factors, has_basis ? 1 : actuation->components, vector);
}

bfsens_status bfsens_control_project(const bfsens_control *control, bfsens_profile_fn profile, void *data,
                                     double *vector, bfsens_index vector_length) {
  BFS_NOT_NULL(NULL, control);
  BFS_NOT_NULL(bfs_context_of(control), profile);
  BFS_AUTO bfs_actuation *actuation =
      bfs_retain(control->actuation); /* the callback may change the control */
  BFS_ARRAY(bfs_context_of(control), vector, actuation->size);
  return project(&(shape){.actuation = actuation, .function = profile, .data = data}, vector);
}

typedef struct table {
  bfsens_abscissa abscissa;
  const double *positions, *values;
  bfsens_index rows;
  int components;
  double seen[2]; /* the range of the abscissa on the control */
} table;

static int look_up(void *data, double x, double y, double s, double *values) {
  table *t = data;
  const double at = (const double[]){x, y, s}[t->abscissa];
  t->seen[0] = fmin(t->seen[0], at);
  t->seen[1] = fmax(t->seen[1], at);
  if (at < t->positions[0] || at >= t->positions[t->rows - 1])
    return 0;

  bfsens_index row = 0;
  for (bfsens_index span = t->rows; span > 1; span -= span / 2)
    row += t->positions[row + span / 2] <= at ? span / 2 : 0;
  const double along = (at - t->positions[row]) / (t->positions[row + 1] - t->positions[row]);
  for (int c = 0; c < t->components; c++)
    values[c] = (1 - along) * t->values[c * t->rows + row] + along * t->values[c * t->rows + row + 1];
  return 0;
}

bfsens_status bfsens_control_interpolate(const bfsens_control *control, bfsens_abscissa abscissa,
                                         const double *positions, bfsens_index positions_length,
                                         const double *values, bfsens_index values_length, double *vector,
                                         bfsens_index vector_length) {
  BFS_NOT_NULL(NULL, control);
  bfsens_context *context = bfs_context_of(control);
  const bfs_actuation *actuation = control->actuation;
  const bfsens_index rows = positions_length;
  BFS_REQUIRE(context, actuation->wall, "A table cannot describe a force. Use bfsens_control_project().");
  BFS_REQUIRE(context, (unsigned)abscissa <= BFSENS_ALONG_ARC,
              "There is no abscissa %d. Give a bfsens_abscissa.", (int)abscissa);
  BFS_REQUIRE(context, rows >= 2 && rows <= values_length,
              "The profile has %lld rows and %lld values. Give at least two rows, with their values.",
              (long long)rows, (long long)values_length);
  BFS_FINITE_ARRAY(context, values, actuation->components * rows);
  BFS_FINITE_ARRAY(context, positions, rows);
  BFS_ARRAY(context, vector, actuation->size);
  for (bfsens_index row = 1; row < rows; row++)
    BFS_REQUIRE(context, positions[row] >= positions[row - 1],
                "Position %lld of the profile, %g, is below the one before. Sort them.", (long long)row,
                positions[row]);

  table t = {.abscissa = abscissa,
             .positions = positions,
             .values = values,
             .rows = rows,
             .components = actuation->components,
             .seen = {INFINITY, -INFINITY}};
  BFS_TRY(project(&(shape){.actuation = actuation, .function = look_up, .data = &t}, vector));
  BFS_REQUIRE(
      context, t.seen[0] < positions[rows - 1] && t.seen[1] >= positions[0],
      "The profile runs from %c = %g to %g, but the control from %.4g to %.4g. Give one that lies on the "
      "control's walls.",
      "xys"[abscissa], positions[0], positions[rows - 1], t.seen[0], t.seen[1]);
  return BFSENS_OK;
}
