#include "sensitivity/actuation.h"

#include "linalg/dense.h"

#include <math.h>

/* The Gram matrix of a basis is dense, and its eigenvalues take about a minute at this size. */
enum { MAX_SHAPES = 4000 };

/* With the shapes scaled to unit norm, a smaller eigenvalue of their Gram matrix leaves under five digits. */
static const double least_independence = 1e-11;

/* A later peak must be higher by this share, so that of two mirrored ones round-off never picks the second.
 */
static const double higher_peak = 1e-6;

/* Points whose spacing changes by more than this factor lie across a corner or a gap. */
static const double uneven_spacing = 5;

/* The response to a control decays over 1 / beta. A cell of size h and order k resolves that while beta h / k
 * is under this. */
static const double resolved_decay = 1.5;

static bfsens_index value_count(const bfs_actuation *actuation) {
  return actuation->components * actuation->point_count;
}

void bfs_actuation_expand(const bfs_actuation *actuation, const double *vector, double *values) {
  const bfsens_index n = value_count(actuation);
  if (!actuation->settings.shapes) {
    bfs_copy(n, vector, values);
    return;
  }
  bfs_clear(n, values);
  for (bfsens_index k = 0; k < actuation->size; k++)
    bfs_axpy(n, vector[k], actuation->settings.shapes + k * n, values);
}

void bfs_actuation_reduce(const bfs_actuation *actuation, const double *values, double *vector) {
  const bfsens_index n = value_count(actuation);
  for (bfsens_index k = 0; k < actuation->size; k++)
    vector[k] =
        actuation->settings.shapes ? bfs_dot(n, actuation->settings.shapes + k * n, values) : values[k];
}

static void apply_to_components(const bfs_sparse *matrix, bfsens_index length, const double *x, double *y) {
  bfs_clear(length, y);
  for (bfsens_index at = 0; at < length; at += matrix->rows)
    bfs_sparse_apply(matrix, true, 1, x + at, y + at);
}

bfsens_status bfs_actuation_gram(bfs_pool *pool, const bfs_actuation *actuation, const bfs_sparse *matrix,
                                 bfs_sparse *gram) {
  const bfsens_index n = value_count(actuation);
  const bfsens_index m = actuation->size;
  double *weighted = BFS_NEW(pool, double, n);
  *gram = (bfs_sparse){.rows = m,
                       .columns = m,
                       .starts = BFS_NEW(pool, bfsens_index, m + 1),
                       .indices = BFS_NEW(pool, bfsens_index, m * m),
                       .values = BFS_NEW(pool, double, m *m)};
  BFS_ALLOCATED(pool);

  for (bfsens_index j = 0; j < m; j++) {
    apply_to_components(matrix, n, actuation->settings.shapes + j * n, weighted);
    bfs_actuation_reduce(actuation, weighted, gram->values + j * m);
    gram->starts[j + 1] = (j + 1) * m;
    for (bfsens_index i = 0; i < m; i++)
      gram->indices[j * m + i] = i;
  }
  return BFSENS_OK;
}

static bfsens_status check_independent(bfsens_context *context, const bfs_sparse *gram) {
  const bfsens_index m = gram->rows;
  BFS_SCRATCH(scratch, context);
  double *scaled = BFS_NEW(&scratch, double, m *m);
  double *spectrum = BFS_NEW(&scratch, double, m);
  BFS_ALLOCATED(&scratch);

  for (bfsens_index k = 0; k < m; k++) {
    spectrum[k] = sqrt(gram->values[k * (m + 1)]);
    BFS_REQUIRE(context, isnormal(spectrum[k]), "Shape %lld of the basis has a norm of %g. Leave it out.",
                (long long)k, spectrum[k]);
  }

  for (bfsens_index k = 0; k < m * m; k++)
    scaled[k] = gram->values[k] / spectrum[k / m] / spectrum[k % m];
  BFS_TRY(bfs_dense_symmetric(context, (int)m, scaled, spectrum));
  BFS_REQUIRE(context, spectrum[0] > least_independence,
              "The shapes of the basis are linearly dependent. Leave out those that the others make up.");
  return BFSENS_OK;
}

static bfsens_status take_basis(bfs_actuation *actuation) {
  bfs_pool *pool = &actuation->base.pool;
  bfs_control_settings *settings = &actuation->settings;
  const bfsens_index n = value_count(actuation);
  actuation->size = settings->shapes_length / n;
  BFS_REQUIRE(pool->context, settings->shapes_length % n == 0 && actuation->size <= MAX_SHAPES,
              "The basis has %lld values. Give %lld for each shape, and at most %d shapes.",
              (long long)settings->shapes_length, (long long)n, MAX_SHAPES);
  BFS_TRY(bfs_check_finite(pool->context, "shapes", settings->shapes, settings->shapes_length));

  settings->shapes = BFS_COPY(pool, double, settings->shapes, settings->shapes_length);
  BFS_ALLOCATED(pool);
  BFS_TRY(bfs_actuation_gram(pool, actuation, &actuation->norm, &actuation->gram));
  return check_independent(pool->context, &actuation->gram);
}

bfsens_status bfs_actuation_create(const bfsens_flow *flow, const bfs_control_settings *settings,
                                   bfs_actuation **actuation) {
  BFS_NEW_OBJECT(bfs_actuation, made, bfs_context_of(flow));
  bfs_pool *pool = &made->base.pool;
  made->flow = bfs_hold(pool, flow);
  made->settings = *settings;
  made->settings.walls = bfs_pool_string(pool, settings->walls);
  made->cells = BFS_NEW(pool, bool, flow->space->mesh->cell_count);
  BFS_ALLOCATED(pool);

  BFS_TRY(settings->actuator == BFSENS_FORCE ? bfs_force_actuation(made) : bfs_wall_actuation(made));
  made->size = value_count(made);
  if (settings->shapes)
    BFS_TRY(take_basis(made));
  BFS_TRY(bfs_cholesky_create(pool, settings->shapes ? &made->gram : &made->norm, &made->norm_factors));
  *actuation = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_drive_create(bfs_pool *pool, const bfs_actuation *actuation, bfs_drive *drive) {
  const bfsens_index n = actuation->flow->space->size;
  *drive = (bfs_drive){
      .lift = BFS_NEW(pool, double, n),
      .load = BFS_NEW(pool, double, n),
      .shape = bfs_is_deformation(actuation) ? BFS_NEW(pool, double, actuation->wall->sample_count) : NULL};
  return bfs_pool_check(pool);
}

bfsens_status bfs_actuation_drive(const bfs_actuation *actuation, const double *vector, bfs_drive *drive) {
  BFS_SCRATCH(scratch, bfs_context_of(actuation));
  double *values = BFS_NEW(&scratch, double, value_count(actuation));
  BFS_ALLOCATED(&scratch);
  bfs_actuation_expand(actuation, vector, values);
  return actuation->kind->drive(actuation, values, drive);
}

bfsens_status bfs_actuation_transpose(const bfs_actuation *actuation, const bfs_drive *weights,
                                      double *vector) {
  BFS_SCRATCH(scratch, bfs_context_of(actuation));
  double *values = BFS_NEW(&scratch, double, value_count(actuation));
  BFS_ALLOCATED(&scratch);
  BFS_TRY(actuation->kind->transpose(actuation, weights, values));
  bfs_actuation_reduce(actuation, values, vector);
  return BFSENS_OK;
}

void bfs_actuation_apply_norm(const bfs_actuation *actuation, const double *vector, double *result) {
  apply_to_components(actuation->settings.shapes ? &actuation->gram : &actuation->norm, actuation->size,
                      vector, result);
}

bfsens_status bfs_actuation_solve_norm(const bfs_actuation *actuation, double *vector) {
  return bfs_cholesky_solve(actuation->norm_factors, actuation->settings.shapes ? 1 : actuation->components,
                            vector);
}

/* Moves from a point of a wall to the top of the parabola through it and its neighbours. */
static void refine_peak(const bfs_actuation *actuation, const double *heights, bfsens_index i, double xy[2]) {
  if (!actuation->wall || i == 0 || i == actuation->point_count - 1)
    return;
  const double *p = actuation->points + 3 * i;
  const double before = p[2] - p[-1];
  const double after = p[5] - p[2];
  const double rise = (heights[i] - heights[i - 1]) / before;
  const double fall = (heights[i] - heights[i + 1]) / after;
  const double shift = (rise * after - fall * before) / (2 * (rise + fall));

  const bool evenly_spaced = before < uneven_spacing * after && after < uneven_spacing * before;
  for (int d = 0; d < 2 && evenly_spaced && isfinite(shift); d++)
    xy[d] += shift * (shift > 0 ? (p[3 + d] - p[d]) / after : (p[d] - p[d - 3]) / before);
}

bfsens_status bfs_actuation_peak(const bfs_actuation *actuation, const double *vector, double xy[2],
                                 double *value) {
  const bfsens_index n = actuation->point_count;
  BFS_SCRATCH(scratch, bfs_context_of(actuation));
  double *values = BFS_NEW(&scratch, double, value_count(actuation));
  double *heights = BFS_NEW(&scratch, double, n);
  BFS_ALLOCATED(&scratch);
  bfs_actuation_expand(actuation, vector, values);

  bfsens_index peak = 0;
  for (bfsens_index i = 0; i < n; i++) {
    for (int c = 0; c < actuation->components; c++)
      heights[i] = hypot(heights[i], actuation->factors[i] * values[c * n + i]);
    if (heights[i] > (1 + higher_peak) * heights[peak]) /* of two mirrored peaks, the first */
      peak = i;
  }

  *value = 0;
  for (int c = 0; c < actuation->components; c++)
    if (fabs(values[c * n + peak]) > fabs(*value))
      *value = values[c * n + peak];
  bfs_copy(2, actuation->points + 3 * peak, xy);
  refine_peak(actuation, heights, peak, xy);
  return BFSENS_OK;
}

void bfs_actuation_check_resolution(const bfs_actuation *actuation, double beta) {
  const bfsens_space *space = actuation->flow->space;
  double logarithms = 0; /* of 1 / h, for its geometric mean */
  double count = 0;
  for (bfsens_index cell = 0; cell < space->mesh->cell_count; cell++) {
    const bfs_cell_map map = bfs_cell_map_at(space->mesh, cell, (const double[]){1.0 / 3, 1.0 / 3});
    logarithms +=
        actuation->cells[cell] ? log(hypot(bfs_norm(2, map.inverse[0]), bfs_norm(2, map.inverse[1]))) : 0;
    count += actuation->cells[cell];
  }

  const double limit = resolved_decay * space->velocity.element.order * exp(logarithms / count);
  if (beta > limit)
    bfs_warn(
        bfs_context_of(actuation),
        "The cells round the control resolve wavenumbers up to about %.2g, so results beyond that are not "
        "accurate. Refine the mesh.",
        limit);
}
