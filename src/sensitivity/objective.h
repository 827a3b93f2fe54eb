/* An objective is a weighted sum of functionals, each of the form J(q) = j(q) - test . R(q), with R the
 * residual of the equations. Only a force has a test function. A new kind of objective supplies the gradient
 * of j and a bfs_functional_kind; the adjoint, the tensor and the optimiser need nothing else. */
#ifndef BFS_SENSITIVITY_OBJECTIVE_H
#define BFS_SENSITIVITY_OBJECTIVE_H

#include "sensitivity/actuation.h"
#include "sensitivity/terms.h"

#include <bfsens/sensitivity.h>

typedef struct bfs_functional bfs_functional;

/* Any of these may be NULL. */
typedef struct bfs_functional_kind {
  /* j on one plane. */
  bfsens_status (*value)(const bfs_functional *self, const double *state, double *value);
  /* Adds `weight` times the gradient of j on one plane to a load. NULL if j is linear, so that `gradient`
   * holds everywhere. */
  bfsens_status (*add_gradient)(const bfs_functional *self, const double *state, double weight, double *load);
  /* Makes whatever the form needs at one wavenumber. */
  bfsens_status (*prepare)(const bfs_functional *self, bfs_harmonic harmonic, const bfs_actuation *actuation,
                           bfs_pool *pool, void **prepared);
  /* Adds `weight` times terms II and III: the spanwise mean of the part of j that is quadratic in q1. */
  bfsens_status (*form)(const bfs_functional *self, const void *prepared, double weight,
                        bfs_expansion *expansion);
  /* Adds `weight` times the first-order effect of a 2D deformation, other than through the base flow. */
  bfsens_status (*shape_gradient)(const bfs_functional *self, const bfs_wall *wall, double weight,
                                  double *shape_load);
  /* Makes the same functional on another flow of the same geometry. */
  bfsens_status (*carry)(const bfs_functional *self, const bfsens_flow *flow, bfs_functional **carried);
} bfs_functional_kind;

/* A counted object. It is the first member of each kind's own structure. */
struct bfs_functional {
  bfs_object base;
  const bfs_functional_kind *kind;
  const bfsens_flow *flow;
  double value;
  double scale;                /* what an error of the value is compared with */
  double *gradient, *test;     /* states; the test may be NULL */
  const bfs_kernel *kernel;    /* through which it measures at a point, or NULL */
  int direction;               /* 1 if it grows the way that the trace of that kernel runs, else -1 */
  const struct bfs_mode *mode; /* of an eigenvalue, which belongs to the whole span and not to a plane */
  bfsens_parity parity;        /* of that mode */
  double complex projection;   /* the objective is the real part of this times the eigenvalue */
  bool calls_back;             /* so it stays on the caller's thread */
};

typedef struct bfs_summand {
  double weight;
  const bfs_functional *functional;
  bool is_end; /* of a length, to which it adds its arc length rather than its x */
} bfs_summand;

struct bfsens_objective {
  bfs_object base;
  const bfsens_flow *flow;
  int count;
  bfs_summand *summands;
  double value;
  double *gradient, *test; /* summed */
  double *plane_gradient;  /* without the eigenvalues */
  double *adjoint;         /* its wall values are the test function */
  double *reaction;        /* the derivative of J with respect to given velocities */
  bool calls_back;
};

/* Sets the common members of a new functional, with a gradient of zeros. */
bfsens_status bfs_functional_start(bfs_functional *functional, const bfs_functional_kind *kind,
                                   const bfsens_flow *flow);

/* Solves for the adjoint, unless that is given. */
bfsens_status bfs_objective_create(int count, const bfs_summand *summands, const double *adjoint,
                                   bfsens_objective **objective);

/* The change of j from the base flow to a state on one plane, with eigenvalues left out. */
bfsens_status bfs_objective_change(const bfsens_objective *objective, const double *state, double *change);

/* What the error of a zero's position is compared with: the length of its bubble, since x has no natural
 * origin. */
double bfs_zero_scale(const bfsens_flow *flow, bfsens_index index);

/* How much a functional differs from the same one on another flow. For a zero that is an arc length. */
double bfs_functional_change(const bfs_functional *from, const bfs_functional *to);

/* The same for an objective and the one that bfsens_objective_carry() made of it. */
double bfs_objective_difference(const bfsens_objective *from, const bfsens_objective *to);

/* What the error of an objective is compared with. */
double bfs_objective_scale(const bfsens_objective *objective);

/* The first kernel that reaches into one of these cells, or NULL. */
const bfs_kernel *bfs_objective_overlap(const bfsens_objective *objective, const bool *cells);

/* The range of x of the cells that a kernel reaches into. */
void bfs_kernel_extent(const bfs_kernel *kernel, double range[2]);

#endif
