/* Factors of J + shift M in which neighbouring waves of a family are coupled, in groups. With one group for
 * each family and a steady flow, they are the whole matrix in single precision. */
#ifndef BFS_NONLINEAR_WAVE_GROUPS_H
#define BFS_NONLINEAR_WAVE_GROUPS_H

#include "nonlinear/planes.h"

typedef struct bfs_wave_groups bfs_wave_groups;

/* What one wave by itself costs in single precision. A group of g waves takes g^3 times the operations, and
 * g^2 times the memory. */
typedef struct bfs_wave_cost {
  double flops, bytes, peak_bytes;
} bfs_wave_cost;

bfsens_status bfs_wave_cost_of(const bfs_planes *planes, bfs_wave_cost *cost);

/* The number of waves in the largest family of a span. */
int bfs_family_size(const bfs_planes *planes);

/* Splits each family into groups of `width` waves, and factors them. */
bfsens_status bfs_wave_groups_create(bfs_pool *pool, const bfs_linearization *linear, int width,
                                     const bfs_wave_groups **groups);

/* Stage s is the s-th group of every family. */
int bfs_wave_groups_stages(const bfs_wave_groups *groups);

/* Sets the waves of one stage in x, from those of a load. Both are vectors of the linearisation, whose span
 * may have grown since the factors were made. */
bfsens_status bfs_wave_groups_solve(const bfs_wave_groups *groups, int stage, const bfs_linearization *linear,
                                    const double *load, double *x);

#endif
