/* Linear systems of the 3D flow, by flexible GMRES. The solver keeps its preconditioner from one system to
 * the next, and renews or widens it when that pays. */
#ifndef BFS_NONLINEAR_COUPLED_SOLVER_H
#define BFS_NONLINEAR_COUPLED_SOLVER_H

#include "nonlinear/preconditioner.h"

/* What the preconditioner has cost. All are doubles, for checkpoints. */
typedef struct bfs_ledger {
  double width;  /* of its groups */
  double pace;   /* the steps for each decade of the residual, when it was new */
  double stale;  /* the work since then that new factors would have saved */
  double narrow; /* the work at this width that the whole coupled matrix would have saved */
} bfs_ledger;

typedef struct bfs_solver_plan {
  double complex shift; /* of the factors, which need only be near that of the systems */
  double foresight;     /* about how much work is to come, as a multiple of what has been done */
  int width;            /* of the groups to start with, or 0 for blocks */
  double bytes_in_use;  /* by other factors, which the memory budget must leave room for */
} bfs_solver_plan;

/* A counted object. One thread at a time may use it. */
typedef struct bfs_coupled_solver {
  bfs_object base;
  bfs_solver_plan plan;
  bfs_ledger ledger;
  bfs_wave_cost wave_cost;
  bfs_preconditioner *preconditioner; /* NULL until it is needed */
  double bytes;                       /* that it holds */
  struct bfs_anchor *anchor;          /* the flow at which it is made */
} bfs_coupled_solver;

/* The system is (J + shift M - column row^T) x = load, on the free unknowns. */
typedef struct bfs_linear_task {
  bfs_linearization linear;
  const double *column, *row; /* both NULL if there is no such term */
  double tolerance;           /* relative to the load */
  const char *stage;          /* for reports of progress */
  double fraction;
  int steps;       /* what it took */
  double residual; /* what it reached, which the caller judges */
} bfs_linear_task;

bfsens_status bfs_coupled_solver_create(bfsens_context *context, bfs_solver_plan plan,
                                        bfs_coupled_solver **solver);

/* Overwrites a load with the solution. The load's fixed rows are ignored, and fixed values come out as 0. */
bfsens_status bfs_coupled_solve(bfs_coupled_solver *solver, bfs_linear_task *task, double *x);

/* The state of a solver before some work. If that work is cancelled or runs out of memory, the solver goes
 * back to it, so that a second try has the digits of a first. Each mark is ended once, with the work's
 * status, which is returned. */
typedef struct bfs_solver_mark {
  bfs_ledger ledger;
  struct bfs_anchor *anchor;
} bfs_solver_mark;

bfs_solver_mark bfs_coupled_solver_mark(const bfs_coupled_solver *solver);
bfsens_status bfs_coupled_solver_unmark(bfs_coupled_solver *solver, bfs_solver_mark mark,
                                        bfsens_status status);

/* Frees the factors. They are made again, to the same digits, when they are next needed. */
void bfs_coupled_solver_rest(bfs_coupled_solver *solver);

/* The flow at which the factors are made, or NULL; and a solver that goes on as one did that had this ledger
 * and this flow. */
const double *bfs_coupled_solver_anchor(const bfs_coupled_solver *solver);
bfsens_status bfs_coupled_solver_restore(bfs_coupled_solver *solver, bfs_ledger ledger,
                                         const bfs_linearization *anchor);

#endif
