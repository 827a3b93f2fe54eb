/* Sampling is two matrix products: (points by nodes) (nodes by waves) (waves by planes). */
#include "nonlinear/prism.h"

#include "linalg/product.h"

enum { SAMPLED_ARRAYS = 13, PRISM_ARRAYS = 9 };

bfsens_status bfs_wave_table_create(bfs_pool *pool, const bfs_fourier *span, bool weighed,
                                    bfs_wave_table *table) {
  table->count = span->count;
  for (int k = 0; k < 4; k++)
    table->factors[k / 2][k % 2] = BFS_NEW(pool, double, span->count * span->planes);
  BFS_ALLOCATED(pool);

  for (int plane = 0; plane < span->planes; plane++)
    for (int j = 0; j < span->count; j++) {
      const int at = j + span->count * plane;
      double f[2];
      bfs_wave_at(span->waves[j], bfs_fourier_z(span, plane), f);
      bfs_scale(2, weighed ? bfs_wave_weight(span, j) : 1, f);
      table->factors[0][0][at] = f[0];
      table->factors[1][0][at] = f[1];
      table->factors[0][1][at] = -span->waves[j].beta * f[1];
      table->factors[1][1][at] = span->waves[j].beta * f[0];
    }
  return BFSENS_OK;
}

bfsens_status bfs_basis_table_create(bfs_pool *pool, const bfsens_space *space, bfs_basis_table *table) {
  const int points = space->point_count;
  for (int k = 0; k < 6; k++) {
    const bfs_field *field = k / 3 ? &space->pressure : &space->velocity;
    const int nodes = field->element.count;
    double *by_node = table->by_node[k / 3][k % 3] = BFS_NEW(pool, double, points *nodes);
    double *by_point = table->by_point[k / 3][k % 3] = BFS_NEW(pool, double, points *nodes);
    BFS_ALLOCATED(pool);

    for (int i = 0; i < nodes; i++)
      for (int q = 0; q < points; q++)
        by_node[q + points * i] = by_point[i + nodes * q] = field->by_node[k % 3][i][q];
  }
  return BFSENS_OK;
}

bfsens_index bfs_prism_room(const bfs_prisms *common, int sampled_count) {
  const bfsens_index points = common->space->point_count;
  return (PRISM_ARRAYS + SAMPLED_ARRAYS * sampled_count) * points * common->planes +
         (BFS_MAX_NODES + points) * common->most_waves;
}

static double *take(double **room, int count) {
  *room += count;
  return *room - count;
}

double *bfs_prism_open(bfs_prism *prism, const bfs_prisms *common, double *room, int sampled_count,
                       bfs_sampled *sampled) {
  const int count = common->space->point_count * common->planes;
  prism->common = common;
  prism->count = count;
  prism->volume = take(&room, count);
  for (int r = 0; r < 2; r++) {
    prism->reference[r] = take(&room, count);
    for (int e = 0; e < 3; e++)
      prism->metric[e][r] = take(&room, count);
  }
  prism->nodal = take(&room, BFS_MAX_NODES * common->most_waves);
  prism->by_wave = take(&room, common->space->point_count * common->most_waves);

  for (int k = 0; k < sampled_count; k++)
    for (int i = 0; i < SAMPLED_ARRAYS; i++)
      sampled[k].at[i / 4][i % 4] = take(&room, count);
  return room;
}

void bfs_sampled_clear(const bfs_prism *prism, const bfs_sampled *samples) {
  bfs_clear(SAMPLED_ARRAYS * prism->count, samples->at[0][0]);
}

BFS_VECTORIZED static void add_product(int count, double factor, const double *x, const double *y,
                                       double *restrict sum) {
  for (int i = 0; i < count; i++)
    sum[i] += factor * x[i] * y[i];
}

BFS_VECTORIZED static void add_multiple(int count, double factor, const double *x, double *restrict sum) {
  for (int i = 0; i < count; i++)
    sum[i] += factor * x[i];
}

BFS_VECTORIZED static void multiply(int count, const double *factors, double *restrict x) {
  for (int i = 0; i < count; i++)
    x[i] *= factors[i];
}

BFS_VECTORIZED static void combine(int count, const double *a, const double *x, const double *b,
                                   const double *y, double *restrict result) {
  for (int i = 0; i < count; i++)
    result[i] = a[i] * x[i] + b[i] * y[i];
}

void bfs_prism_add_product(const bfs_prism *prism, double factor, const double *x, const double *y,
                           double *sum) {
  add_product(prism->count, factor, x, y, sum);
}

void bfs_prism_add(const bfs_prism *prism, double factor, const double *x, double *sum) {
  add_multiple(prism->count, factor, x, sum);
}

/* From the prism's nodal values to its values for each wave at the points, and from those to the planes. */
static void at_points(const bfs_prism *prism, const bfs_wave_table *waves, int component, bfs_part part) {
  const bfs_product product = {.rows = prism->cell.count,
                               .inner = bfs_field_of(prism->cell.space, component)->element.count,
                               .columns = waves->count,
                               .left = prism->common->basis.by_node[component == BFS_P][part],
                               .right = prism->nodal};
  bfs_matrix_product(product, prism->by_wave);
}

static void on_planes(const bfs_prism *prism, const bfs_wave_table *waves, int component, bool along_z,
                      double *samples) {
  const bfs_product product = {.rows = prism->cell.count,
                               .inner = waves->count,
                               .columns = prism->common->planes,
                               .left = prism->by_wave,
                               .right = waves->factors[component == BFS_W][along_z]};
  bfs_matrix_product(product, samples);
}

static void sample_component(const bfs_prism *prism, const bfs_wave_table *waves, const double *series,
                             int component, bool with_slopes, double *const at[4]) {
  const bfsens_space *space = prism->cell.space;
  const bfs_field *field = bfs_field_of(space, component);
  const bfsens_index *nodes = bfs_cell_nodes(field, prism->cell.index);
  for (int j = 0; j < waves->count; j++)
    for (int i = 0; i < field->element.count; i++)
      prism->nodal[i + field->element.count * j] =
          series[j * space->size + bfs_offset(space, component) + nodes[i]];

  at_points(prism, waves, component, BFS_VALUE);
  on_planes(prism, waves, component, false, at[BFS_VALUE]);
  if (!with_slopes)
    return;

  on_planes(prism, waves, component, true, at[BFS_DZ]);
  for (int r = 0; r < 2; r++) {
    at_points(prism, waves, component, r ? BFS_DY : BFS_DX);
    on_planes(prism, waves, component, false, prism->reference[r]);
  }

  for (int e = 0; e < 2; e++)
    combine(prism->count, prism->metric[e][0], prism->reference[0], prism->metric[e][1], prism->reference[1],
            at[BFS_DX + e]);
  for (int r = 0; r < 2 && prism->common->displacement; r++)
    add_product(prism->count, 1, prism->metric[2][r], prism->reference[r], at[BFS_DZ]);
}

void bfs_prism_sample(const bfs_prism *prism, const bfs_wave_table *waves, const double *series,
                      bfs_parts parts, const bfs_sampled *samples) {
  for (int c = BFS_U; c <= (parts == BFS_ALL ? BFS_P : BFS_W); c++)
    sample_component(prism, waves, series, c, parts == BFS_ALL && c != BFS_P, samples->at[c]);
}

/* Turns the metric of the cell at rest into that of the mapped one. `d` holds D at unit amplitude. */
static void move_metric(const bfs_prism *prism, double amplitude, const bfs_sampled *d) {
  for (int i = 0; i < prism->count; i++) {
    const double f[2][2] = {{1 + amplitude * d->at[0][BFS_DX][i], amplitude * d->at[0][BFS_DY][i]},
                            {amplitude * d->at[1][BFS_DX][i], 1 + amplitude * d->at[1][BFS_DY][i]}};
    const double determinant = f[0][0] * f[1][1] - f[0][1] * f[1][0];
    const double inverse = 1 / determinant;
    prism->volume[i] *= determinant;

    for (int r = 0; r < 2; r++) {
      const double x = inverse * (f[1][1] * prism->metric[0][r][i] - f[1][0] * prism->metric[1][r][i]);
      const double y = inverse * (f[0][0] * prism->metric[1][r][i] - f[0][1] * prism->metric[0][r][i]);
      prism->metric[0][r][i] = x;
      prism->metric[1][r][i] = y;
      prism->metric[2][r][i] = -amplitude * (d->at[0][BFS_DZ][i] * x + d->at[1][BFS_DZ][i] * y);
    }
  }
}

void bfs_prism_enter(bfs_prism *prism, bfsens_index cell, double amplitude, const bfs_sampled *work) {
  const bfs_prisms *common = prism->common;
  bfs_cell_enter(&prism->cell, common->space, cell);
  const int points = prism->cell.count;
  for (int at = 0; at < prism->count; at += points) {
    bfs_copy(points, prism->cell.weight, prism->volume + at);
    for (int k = 0; k < 4; k++)
      bfs_copy(points, prism->cell.inverse[k / 2][k % 2], prism->metric[k % 2][k / 2] + at);
  }
  for (int r = 0; r < 2; r++)
    bfs_clear(prism->count, prism->metric[2][r]);
  if (!common->displacement)
    return;

  for (int c = BFS_U; c <= BFS_V; c++)
    sample_component(prism, &common->displacement_waves, common->displacement, c, true, work->at[c]);
  move_metric(prism, amplitude, work);
}

/* The transposes of on_planes() and at_points(). */
static void from_planes(const bfs_prism *prism, const bfs_wave_table *waves, int component, bool along_z,
                        const double *flux) {
  const bfs_product product = {.rows = prism->cell.count,
                               .inner = prism->common->planes,
                               .columns = waves->count,
                               .left = flux,
                               .right = waves->factors[component == BFS_W][along_z],
                               .transposed_right = true,
                               .adds = along_z};
  bfs_matrix_product(product, prism->by_wave);
}

static void from_points(const bfs_prism *prism, const bfs_wave_table *waves, int component, bfs_part part) {
  const bfs_product product = {.rows = bfs_field_of(prism->cell.space, component)->element.count,
                               .inner = prism->cell.count,
                               .columns = waves->count,
                               .left = prism->common->basis.by_point[component == BFS_P][part],
                               .right = prism->by_wave,
                               .adds = part != BFS_VALUE};
  bfs_matrix_product(product, prism->nodal);
}

static void integrate_component(const bfs_prism *prism, const bfs_wave_table *waves, int component,
                                double *const flux[4]) {
  const bool with_slopes = component != BFS_P;
  for (int part = BFS_VALUE; part <= (with_slopes ? BFS_DZ : BFS_VALUE); part++)
    multiply(prism->count, prism->volume, flux[part]);

  from_planes(prism, waves, component, false, flux[BFS_VALUE]);
  if (with_slopes)
    from_planes(prism, waves, component, true, flux[BFS_DZ]);
  from_points(prism, waves, component, BFS_VALUE);

  for (int r = 0; r < 2 && with_slopes; r++) {
    double *along = prism->reference[r];
    combine(prism->count, prism->metric[0][r], flux[BFS_DX], prism->metric[1][r], flux[BFS_DY], along);
    if (prism->common->displacement)
      add_product(prism->count, 1, prism->metric[2][r], flux[BFS_DZ], along);
    from_planes(prism, waves, component, false, along);
    from_points(prism, waves, component, r ? BFS_DY : BFS_DX);
  }
}

void bfs_prism_integrate(const bfs_prism *prism, const bfs_wave_table *waves, const bfs_sampled *flux,
                         double *series) {
  const bfsens_space *space = prism->cell.space;
  for (int c = BFS_U; c <= BFS_P; c++) {
    const bfs_field *field = bfs_field_of(space, c);
    const bfsens_index *nodes = bfs_cell_nodes(field, prism->cell.index);
    integrate_component(prism, waves, c, flux->at[c]);
    for (int j = 0; j < waves->count; j++)
      for (int i = 0; i < field->element.count; i++)
        series[j * space->size + bfs_offset(space, c) + nodes[i]] +=
            prism->nodal[i + field->element.count * j];
  }
}
