/* The studies from which the report is made. */
#ifndef BFSENS_CLI_REPRODUCE_STUDIES_H
#define BFSENS_CLI_REPRODUCE_STUDIES_H

#include "support.h"

/* The paper's controls, as settings. On the step, a deformation of `upstream` gets the paper's filter. */
#define PAPER_UPPER_BLOWING "wall=upper"
#define PAPER_UPSTREAM_BLOWING "wall=upstream"
#define PAPER_TAPERED_BLOWING "wall=upstream taper=0.1"
#define PAPER_DEFORMATION "wall=upstream actuator=deformation"

/* For a study whose flow another has checked. */
#define UNCHECKED " no-checks=yes"

/* A base flow with its lower reattachment point as the objective. */
typedef struct step_case {
  bfsens_context *context;
  bfsens_space *space;
  bfsens_flow *flow;
  bfsens_objective *objective;
  double reattachment;
} step_case;

/* Declares an empty case that is freed at the end of its block. */
#define STEP_CASE(name) __attribute__((cleanup(step_case_free))) step_case name = {0}
void step_case_free(step_case *step);

/* Runs a study of this kind on a case, which may hold only its context. The settings are words NAME=VALUE
 * between spaces, formatted as by printf. The caller frees the study, which after a failure holds the
 * finished results. */
bfsens_status step_run(const step_case *step, const char *kind, bfsens_study **made, const char *settings,
                       ...) CLI_PRINTF(4);

/* Fills a case with the flow that these settings make of another, which may be the same case. */
bfsens_status step_solve(const step_case *from, const char *settings, step_case *result);

/* The numbers between commas, for a setting. */
const char *list_text(arena *memory, const double *values, bfsens_index count);

/* The best control at one wavenumber, which for 0 is the 2D one. */
typedef struct step_optimum {
  bfsens_control *control;
  bfsens_response *response;
  double *vector;
  double shift; /* X2mean */
  arena memory;
} step_optimum;

#define STEP_OPTIMUM(name) __attribute__((cleanup(step_optimum_free))) step_optimum name = {0}
void step_optimum_free(step_optimum *optimum);

/* Minimises the mean reattachment length with the control of these settings. */
bfsens_status step_optimize(const step_case *step, const char *settings, double beta, step_optimum *optimum);

#endif
