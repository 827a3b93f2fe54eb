/* The paper's step and its controls, built from the library's single calls. */
#ifndef BFSENS_TESTS_VALIDATION_STEP_H
#define BFSENS_TESTS_VALIDATION_STEP_H

#include "support.h"

/* A member that is 0 takes the default. */
typedef struct step_setup {
  bfsens_context *context;
  int order;
  double density, inlet_length, outlet_length, corner_cell;
} step_setup;

/* A base flow with its lower reattachment point as the objective. */
typedef struct step_case {
  bfsens_space *space;
  bfsens_flow *flow;
  bfsens_objective *objective;
  double reattachment;
} step_case;

/* Declares an empty case that is freed at the end of its block. */
#define STEP_CASE(name) __attribute__((cleanup(step_case_free))) step_case name = {0}

typedef struct step_control {
  const char *walls;
  bfsens_actuator actuator;
  double taper;
  bool filtered; /* by the paper's filter at the corner */
  double x_max;  /* 0 for no limit */
} step_control;

extern const step_control STEP_UPPER_BLOWING, STEP_UPSTREAM_BLOWING, STEP_TAPERED_BLOWING, STEP_DEFORMATION,
    STEP_ALL_WALLS;

/* The best control at one wavenumber, and what it takes to go on from it. */
typedef struct step_optimum {
  bfsens_control *control;
  bfsens_tensor *tensor;
  bfsens_response *response;
  double *vector;
  bfsens_index size;
  double shift; /* X2mean */
  arena memory;
} step_optimum;

#define STEP_OPTIMUM(name) __attribute__((cleanup(step_optimum_free))) step_optimum name = {0}

bfsens_status step_mesh(const step_setup *setup, bfsens_mesh **mesh);

/* Fills a case, or replaces what it holds. `guess` may be NULL, or the case's own flow. */
bfsens_status step_solve(const step_setup *setup, double reynolds, const bfsens_flow *guess,
                         step_case *result);

/* As step_solve(), on a mesh with the step's boundaries. */
bfsens_status step_solve_on(const step_setup *setup, bfsens_mesh *mesh, double reynolds,
                            const bfsens_flow *guess, step_case *result);

void step_case_free(step_case *step);

/* The x at which the bubble on the upper wall starts and ends. */
bfsens_status step_upper_bubble(const step_case *step, double ends[2]);

bfsens_status step_control_create(const step_case *step, const step_control *kind, bfsens_control **control);

/* Minimises the mean reattachment length with the factors of `op`, or if that is NULL, at `beta`. */
bfsens_status step_optimize(const step_case *step, const step_control *kind, bfsens_operator *op, double beta,
                            step_optimum *optimum);

void step_optimum_free(step_optimum *optimum);

/* An empty sweep that minimises the mean reattachment length. */
bfsens_status step_sweep_create(const step_case *step, const step_control *kind, bfsens_sweep **sweep);

/* The largest steady gain of a control. `gain` may be NULL. */
bfsens_status step_gain(const step_case *step, const step_control *kind, bfsens_operator *op, double *value,
                        bfsens_gain **gain);

#endif
