/* One cell at its quadrature points: from nodal values to samples, and from samples to a load. */
#ifndef BFS_FEM_CELL_H
#define BFS_FEM_CELL_H

#include "core/vectorized.h"
#include "fem/space.h"

typedef struct bfs_cell {
  const bfsens_space *space;
  bfsens_index index;
  int count;
  double weight[BFS_MAX_POINTS];        /* with the area in it */
  double inverse[2][2][BFS_MAX_POINTS]; /* as in bfs_cell_map */
} bfs_cell;

/* A function at the points, by bfs_part. */
typedef struct bfs_samples {
  double part[3][BFS_MAX_POINTS];
} bfs_samples;

/* Which parts of the samples are meant. */
typedef enum bfs_parts { BFS_VALUES = 1, BFS_SLOPES = 2, BFS_ALL = 3 } bfs_parts;

/* result[j] = sum over i of x[i] table[i * stride + j], for j up to `count` rounded up to a multiple of 4. */
void bfs_contract(int terms, const double *x, const double *table, int stride, int count, double *result);

void bfs_cell_enter(bfs_cell *cell, const bfsens_space *space, bfsens_index index);

void bfs_cell_sample(const bfs_cell *cell, const bfs_field *field, const double *nodal, bfs_parts parts,
                     bfs_samples *samples);

/* Adds to each node's load the integral of the flux times the same parts of its basis function. */
void bfs_cell_integrate(const bfs_cell *cell, const bfs_field *field, const bfs_samples *flux,
                        bfs_parts parts, double *load);

#endif
