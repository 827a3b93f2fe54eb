/* The step's reference values: each group computes some, and prints them as rows of a Markdown table. */
#ifndef BFSENS_TESTS_VALIDATION_H
#define BFSENS_TESTS_VALIDATION_H

#include "step.h"

#include <math.h>

typedef struct validation {
  step_setup defaults;
  step_case base; /* at Re = 500 */
  bool quick;     /* groups may use coarser meshes, and leave rows out */
  int passes, failures;
} validation;

/* How far a value may be from its reference. */
typedef struct tolerance {
  enum { RELATIVE, ABSOLUTE, FACTOR, AT_LEAST, UNCHECKED } kind;
  double size;
} tolerance;

#define PERCENT(size) ((tolerance){RELATIVE, size})
#define INFORMATION ((tolerance){UNCHECKED, 0}) /* docs/validation.md says why such a row is no test */
#define WITHIN(size) ((tolerance){ABSOLUTE, size})

/* Prints a row, and counts it. The remaining arguments name the quantity, as for printf. */
void check(validation *v, double ours, double reference, tolerance allowed, const char *format, ...)
    CLI_PRINTF(5);

/* The same for one figure of a response. */
bfsens_status check_response(validation *v, bfsens_response *response, bfsens_quantity quantity,
                             double reference, tolerance allowed, const char *name);

bfsens_status validate_flow(validation *v);
bfsens_status validate_reynolds(validation *v);
bfsens_status validate_modes(validation *v);
bfsens_status validate_onset(validation *v);
bfsens_status validate_controls(validation *v);
bfsens_status validate_sweeps(validation *v);
bfsens_status validate_corner(validation *v);
bfsens_status validate_bump(validation *v);
bfsens_status validate_moved_mesh(validation *v);
bfsens_status validate_wall_term(validation *v);
bfsens_status validate_refinement(validation *v);
bfsens_status validate_nonlinear(validation *v);
bfsens_status validate_unsteady(validation *v);

#endif
