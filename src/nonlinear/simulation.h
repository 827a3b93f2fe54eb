/* The unsteady 3D flow under a control. */
#ifndef BFS_NONLINEAR_SIMULATION_H
#define BFS_NONLINEAR_SIMULATION_H

#include "nonlinear/corrector.h"

enum { BFS_LEVELS = 3, BFS_MAX_PROBES = 256 };

typedef struct bfs_probe {
  double position[3];
  bfsens_index cell;
  double reference[2];
} bfs_probe;

struct bfsens_simulation {
  bfs_object base;
  bfs_problem *problem; /* its waves are a varicose and a sinuous one for each wavenumber */
  bfs_coupled_solver *solver;
  double time_step;
  bfsens_index steps;
  int known;                  /* how many levels hold states of one smooth history */
  double *levels[BFS_LEVELS]; /* the present state, and those before it */
  double *next, *past;        /* workspace */
  int probe_count;
  bfs_probe probes[BFS_MAX_PROBES];
  double *record; /* four values for each probe, for each step */
  bfsens_index capacity;
};

/* Makes room in the record for this many steps in all. */
bfsens_status bfs_simulation_reserve(bfsens_simulation *simulation, bfsens_index steps);

/* Appends the present values at the probes. */
void bfs_simulation_record(bfsens_simulation *simulation);

#endif
