/* One cell on all the planes of a span: from a series to samples at its quadrature points, and back.
 *
 * Under the map x = X + D(X, z), with F = I + grad D, derivatives become grad_x = F^-T grad_X and
 * d/dz = d/dz at fixed X - dD/dz . grad_x, and the volume is det F. */
#ifndef BFS_NONLINEAR_PRISM_H
#define BFS_NONLINEAR_PRISM_H

#include "fem/cell.h"
#include "nonlinear/span.h"

/* What is taken of a function, after those of bfs_part. */
enum { BFS_DZ = 3 };

/* Each wave's factor on each plane: [for u, v, p or for w][value or d/dz][wave + count * plane]. */
typedef struct bfs_wave_table {
  int count;
  double *factors[2][2];
} bfs_wave_table;

/* The bases at the quadrature points: [velocity or pressure][value, d/dr or d/ds], where r and s are the
 * coordinates of the reference triangle. */
typedef struct bfs_basis_table {
  double *by_node[2][3], *by_point[2][3]; /* [point + points * node], and the transpose */
} bfs_basis_table;

/* u, v, w and p, or the fluxes that weigh them: [component][value, d/dx, d/dy, d/dz][sample]. The pressure
 * has a value only. */
typedef struct bfs_sampled {
  double *at[4][4];
} bfs_sampled;

/* What all cells have in common. */
typedef struct bfs_prisms {
  const bfsens_space *space;
  int planes, most_waves;
  bfs_basis_table basis;
  const double *displacement; /* the series of D at unit amplitude, or NULL */
  bfs_wave_table displacement_waves;
} bfs_prisms;

/* Samples are numbered point + points * plane. */
typedef struct bfs_prism {
  const bfs_prisms *common;
  bfs_cell cell;
  int count;
  double *volume;                         /* with the weight of the quadrature in it */
  double *metric[3][2];                   /* d/dx, d/dy and d/dz each take these multiples of d/dr and d/ds */
  double *nodal, *by_wave, *reference[2]; /* workspace */
} bfs_prism;

/* With `weighed`, the factors turn a sum over the planes into the coefficients of a series. */
bfsens_status bfs_wave_table_create(bfs_pool *pool, const bfs_fourier *span, bool weighed,
                                    bfs_wave_table *table);

bfsens_status bfs_basis_table_create(bfs_pool *pool, const bfsens_space *space, bfs_basis_table *table);

/* The doubles that a prism takes, with so many bfs_sampled. */
bfsens_index bfs_prism_room(const bfs_prisms *common, int sampled_count);

/* Lays them out in that much room, and returns what follows it. */
double *bfs_prism_open(bfs_prism *prism, const bfs_prisms *common, double *room, int sampled_count,
                       bfs_sampled *sampled);

/* Finds the metric of a cell. It overwrites `work`. */
void bfs_prism_enter(bfs_prism *prism, bfsens_index cell, double amplitude, const bfs_sampled *work);

/* With BFS_VALUES, only the values of the velocity are taken. */
void bfs_prism_sample(const bfs_prism *prism, const bfs_wave_table *waves, const double *series,
                      bfs_parts parts, const bfs_sampled *samples);

/* The transpose of that with all parts, under the integral: adds to each row of a series the integral of the
 * flux times the same parts of its basis function. It overwrites the flux. */
void bfs_prism_integrate(const bfs_prism *prism, const bfs_wave_table *waves, const bfs_sampled *flux,
                         double *series);

void bfs_sampled_clear(const bfs_prism *prism, const bfs_sampled *samples);

/* sum += factor x y, and sum += factor x, at every sample. */
void bfs_prism_add_product(const bfs_prism *prism, double factor, const double *x, const double *y,
                           double *sum);
void bfs_prism_add(const bfs_prism *prism, double factor, const double *x, double *sum);

#endif
