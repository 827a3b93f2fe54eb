/* In each cell, the waves are sampled at the quadrature points and summed on each plane. There the weak form
 *
 *     a . (u . grad u + source) + nu grad a : grad u - p div a - q div u
 *
 * is a flux against the test function and its three derivatives, which goes back the same way. Under the map
 * x = X + m(z) d(X), with F = I + m grad d, derivatives become grad_x = F^-T grad_X and
 * d/dz = d/dz at fixed X - m' d . grad_x, and the volume is det F. */
#include "nonlinear/planes.h"

#include "core/parallel.h"
#include "fem/cell.h"

#include <math.h>

/* The cells are split into a fixed number of parts, so the sums do not depend on the threads. */
enum { CHUNKS = 4, DZ = 3, POINTS = BFS_MAX_POINTS };

/* u, v, w and p on one plane of a cell: [component][value, d/dx, d/dy, d/dz][point]. */
typedef struct local {
  double at[4][4][POINTS];
} local;

typedef struct metric {
  double inverse[2][2][POINTS], drift[2][POINTS], volume[POINTS]; /* F^-1, m' d and det F */
} metric;

typedef struct wave_samples {
  bfs_samples component[4];
} wave_samples;

typedef struct chunk {
  bfs_cell cell;
  wave_samples *flow, *direction, *source;
  bfs_samples displacement[2];
  local u, v, *fluxes;
  metric metric;
  double *result;
} chunk;

/* Each wave's factors on each plane: [for u, v, p or for w][value or d/dz]. */
typedef struct table {
  int count;
  double *factors[2][2];
} table;

struct bfs_planes {
  const bfs_forcing *forcing;
  bfs_fourier span;
  table flow, trial, test; /* by plane, by plane and by wave */
  const bfs_terms *terms;
  chunk chunks[CHUNKS];
};

static void tabulate(bfs_pool *pool, const bfs_fourier *span, bool for_test, table *t) {
  double *values = BFS_NEW(pool, double, 4 * span->count * span->planes);
  t->count = span->count;
  for (int k = 0; k < 4 && values; k++)
    t->factors[k / 2][k % 2] = values + k * span->count * span->planes;
  for (int j = 0; j < span->count && values; j++)
    for (int plane = 0; plane < span->planes; plane++) {
      const int at = for_test ? j * span->planes + plane : plane * span->count + j;
      double f[2];
      bfs_wave_at(span->waves[j], bfs_fourier_z(span, plane), f);
      bfs_scale(2, for_test ? bfs_wave_weight(span, j) : 1, f);
      t->factors[0][0][at] = f[0];
      t->factors[1][0][at] = f[1];
      t->factors[0][1][at] = -span->waves[j].beta * f[1];
      t->factors[1][1][at] = span->waves[j].beta * f[0];
    }
}

bfsens_status bfs_planes_create(bfs_pool *pool, const bfs_forcing *forcing, const bfs_fourier *flow_span,
                                const bfs_fourier *span, bfs_planes **planes) {
  bfs_planes *made = *planes = BFS_NEW(pool, bfs_planes, 1);
  BFS_ALLOCATED(pool);
  made->forcing = forcing;
  made->span = *span;
  tabulate(pool, flow_span, false, &made->flow);
  tabulate(pool, span, false, &made->trial);
  tabulate(pool, span, true, &made->test);
  for (chunk *c = made->chunks; c < made->chunks + CHUNKS; c++) {
    c->flow = BFS_NEW(pool, wave_samples, flow_span->count);
    c->direction = BFS_NEW(pool, wave_samples, span->count);
    c->source = BFS_NEW(pool, wave_samples, span->count);
    c->fluxes = BFS_NEW(pool, local, span->planes);
    c->result = BFS_NEW(pool, double, span->count * forcing->flow->space->size);
  }
  return bfs_pool_check(pool);
}

static void sample(const bfs_cell *cell, int count, const double *series, bfs_parts parts,
                   wave_samples *samples) {
  const bfsens_space *space = cell->space;
  for (int j = 0; j < count && series; j++)
    for (int c = BFS_U; c <= (parts == BFS_ALL ? BFS_P : BFS_W); c++)
      bfs_cell_sample(cell, bfs_field_of(space, c), series + j * space->size + bfs_offset(space, c),
                      c == BFS_P ? BFS_VALUES : parts, &samples[j].component[c]);
}

static void sum_on_plane(const table *t, int plane, const wave_samples *samples, bfs_parts parts, int points,
                         local *sum) {
  for (int c = BFS_U; c <= (parts == BFS_ALL ? BFS_P : BFS_W); c++)
    for (int part = BFS_VALUE; part <= (parts == BFS_ALL && c != BFS_P ? DZ : BFS_VALUE); part++)
      bfs_contract(t->count, t->factors[c == BFS_W][part == DZ] + plane * t->count,
                   samples->component[c].part[part % DZ], sizeof *samples / sizeof(double), points,
                   sum->at[c][part]);
}

static void find_metric(const bfs_samples d[2], double size, double slope, int points, metric *m) {
  for (int q = 0; q < points; q++) {
    const double f[2][2] = {{1 + size * d[0].part[BFS_DX][q], size * d[0].part[BFS_DY][q]},
                            {size * d[1].part[BFS_DX][q], 1 + size * d[1].part[BFS_DY][q]}};
    const double volume = m->volume[q] = f[0][0] * f[1][1] - f[0][1] * f[1][0];
    m->inverse[0][0][q] = f[1][1] / volume;
    m->inverse[0][1][q] = -f[0][1] / volume;
    m->inverse[1][0][q] = -f[1][0] / volume;
    m->inverse[1][1][q] = f[0][0] / volume;
    m->drift[0][q] = slope * d[0].part[BFS_VALUE][q];
    m->drift[1][q] = slope * d[1].part[BFS_VALUE][q];
  }
}

BFS_VECTORIZED static void map_derivatives(const metric *restrict m, int points, local *restrict u) {
  for (int c = BFS_U; c <= BFS_W; c++)
    for (int q = 0; q < points; q++) {
      const double x = m->inverse[0][0][q] * u->at[c][BFS_DX][q] + m->inverse[1][0][q] * u->at[c][BFS_DY][q];
      const double y = m->inverse[0][1][q] * u->at[c][BFS_DX][q] + m->inverse[1][1][q] * u->at[c][BFS_DY][q];
      u->at[c][BFS_DX][q] = x;
      u->at[c][BFS_DY][q] = y;
      u->at[c][DZ][q] -= m->drift[0][q] * x + m->drift[1][q] * y;
    }
}

/* The transpose of that, times the volume. */
BFS_VECTORIZED static void map_flux(const metric *restrict m, int points, local *restrict flux) {
  for (int c = BFS_U; c <= BFS_P; c++)
    for (int q = 0; q < points; q++) {
      const double z = m->volume[q] * flux->at[c][DZ][q];
      const double x = m->volume[q] * flux->at[c][BFS_DX][q] - m->drift[0][q] * z;
      const double y = m->volume[q] * flux->at[c][BFS_DY][q] - m->drift[1][q] * z;
      flux->at[c][BFS_VALUE][q] *= m->volume[q];
      flux->at[c][BFS_DX][q] = m->inverse[0][0][q] * x + m->inverse[0][1][q] * y;
      flux->at[c][BFS_DY][q] = m->inverse[1][0][q] * x + m->inverse[1][1][q] * y;
      flux->at[c][DZ][q] = z;
    }
}

BFS_VECTORIZED static void add_stokes(double viscosity, const local *restrict u, int points,
                                      local *restrict flux) {
  for (int c = BFS_U; c <= BFS_W; c++) {
    for (int part = BFS_DX; part <= DZ; part++)
      for (int q = 0; q < points; q++)
        flux->at[c][part][q] += viscosity * u->at[c][part][q];
    for (int q = 0; q < points; q++)
      flux->at[c][BFS_DX + c][q] -= u->at[BFS_P][BFS_VALUE][q];
    for (int q = 0; q < points; q++)
      flux->at[BFS_P][BFS_VALUE][q] -= u->at[c][BFS_DX + c][q];
  }
}

BFS_VECTORIZED static void add_transport(const local *carrier, const local *carried, int points,
                                         local *restrict flux) {
  for (int c = BFS_U; c <= BFS_W; c++)
    for (int q = 0; q < points; q++)
      flux->at[c][BFS_VALUE][q] += carrier->at[BFS_U][BFS_VALUE][q] * carried->at[c][BFS_DX][q] +
                                   carrier->at[BFS_V][BFS_VALUE][q] * carried->at[c][BFS_DY][q] +
                                   carrier->at[BFS_W][BFS_VALUE][q] * carried->at[c][DZ][q];
}

static void find_flux(const bfs_planes *planes, chunk *c, int plane) {
  const bfs_forcing *forcing = planes->forcing;
  const bfs_terms *terms = planes->terms;
  const int points = c->cell.count;
  const double phase = forcing->beta * bfs_fourier_z(&planes->span, plane);
  local *flux = &c->fluxes[plane];
  for (int k = 0; k < 16; k++)
    bfs_clear(points, flux->at[k / 4][k % 4]);
  if (forcing->displacement)
    find_metric(c->displacement, terms->amplitude * cos(phase),
                -terms->amplitude * forcing->beta * sin(phase), points, &c->metric);
  if (terms->source)
    sum_on_plane(&planes->trial, plane, c->source, BFS_VALUES, points, flux);
  if (terms->flow) {
    local *acted_on = terms->direction ? &c->v : &c->u;
    sum_on_plane(&planes->flow, plane, c->flow, BFS_ALL, points, &c->u);
    if (terms->direction)
      sum_on_plane(&planes->trial, plane, c->direction, BFS_ALL, points, &c->v);
    if (forcing->displacement)
      map_derivatives(&c->metric, points, &c->u);
    if (forcing->displacement && terms->direction)
      map_derivatives(&c->metric, points, &c->v);
    add_stokes(forcing->flow->viscosity, acted_on, points, flux);
    add_transport(&c->u, acted_on, points, flux);
    if (terms->direction)
      add_transport(&c->v, &c->u, points, flux);
  }
  if (forcing->displacement)
    map_flux(&c->metric, points, flux);
}

static void integrate_wave(const bfs_planes *planes, chunk *c, int wave) {
  const bfsens_space *space = c->cell.space;
  const int count = planes->span.planes;
  for (int component = BFS_U; component <= BFS_P; component++) {
    double along_z[POINTS];
    bfs_samples flux;
    for (int part = BFS_VALUE; part <= (component == BFS_P ? BFS_VALUE : DZ); part++)
      bfs_contract(count, planes->test.factors[component == BFS_W][part == DZ] + wave * count,
                   c->fluxes->at[component][part], sizeof(local) / sizeof(double), c->cell.count,
                   part == DZ ? along_z : flux.part[part]);
    if (component != BFS_P)
      bfs_axpy(c->cell.count, 1, along_z, flux.part[BFS_VALUE]);
    bfs_cell_integrate(&c->cell, bfs_field_of(space, component), &flux,
                       component == BFS_P ? BFS_VALUES : BFS_ALL,
                       c->result + wave * space->size + bfs_offset(space, component));
  }
}

static bfsens_status run_chunk(void *data, bfsens_index index) {
  bfs_planes *planes = data;
  chunk *c = &planes->chunks[index];
  const bfs_terms *terms = planes->terms;
  const bfsens_space *space = planes->forcing->flow->space;
  const bfsens_index cells = space->mesh->cell_count;
  bfs_clear(planes->span.count * space->size, c->result);
  for (bfsens_index cell = cells * index / CHUNKS; cell < cells * (index + 1) / CHUNKS; cell++) {
    bfs_cell_enter(&c->cell, space, cell);
    sample(&c->cell, planes->flow.count, terms->flow, BFS_ALL, c->flow);
    sample(&c->cell, planes->span.count, terms->direction, BFS_ALL, c->direction);
    sample(&c->cell, planes->span.count, terms->source, BFS_VALUES, c->source);
    for (int d = 0; d < 2 && planes->forcing->displacement; d++)
      bfs_cell_sample(&c->cell, &space->velocity, planes->forcing->displacement + bfs_offset(space, d),
                      BFS_ALL, &c->displacement[d]);
    for (int plane = 0; plane < planes->span.planes; plane++)
      find_flux(planes, c, plane);
    for (int wave = 0; wave < planes->span.count; wave++)
      integrate_wave(planes, c, wave);
  }
  return BFSENS_OK;
}

bfsens_status bfs_planes_apply(bfs_planes *planes, const bfs_terms *terms, double *result) {
  const bfsens_index n = planes->span.count * planes->forcing->flow->space->size;
  planes->terms = terms;
  BFS_TRY(bfs_parallel(bfs_context_of(planes->forcing), &(bfs_loop){CHUNKS, run_chunk, .data = planes}));
  bfs_copy(n, planes->chunks[0].result, result);
  for (int k = 1; k < CHUNKS; k++)
    bfs_axpy(n, 1, planes->chunks[k].result, result);
  return BFSENS_OK;
}
