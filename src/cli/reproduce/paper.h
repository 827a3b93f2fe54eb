/* What the parts of the report share. */
#ifndef BFSENS_CLI_REPRODUCE_PAPER_H
#define BFSENS_CLI_REPRODUCE_PAPER_H

#include "figure/figure.h"
#include "show/record.h"
#include "studies.h"

#include <math.h>

/* The paper's numbers. Those from NUMBER_FIRST_NONLINEAR on need the nonlinear part. */
typedef enum number {
  NUMBER_REATTACHMENT,
  NUMBER_UPPER_SEPARATION,
  NUMBER_UPPER_REATTACHMENT,
  NUMBER_LARGEST_GAIN,
  NUMBER_BEST_UPPER,
  NUMBER_BEST_UPSTREAM,
  NUMBER_BEST_DEFORMATION,
  NUMBER_UPPER_PEAK,
  NUMBER_UPSTREAM_SHIFT,
  NUMBER_DEFORMATION_SHIFT,
  NUMBER_REATTACHMENT_700,
  NUMBER_UPSTREAM_SHIFT_700,
  NUMBER_ONSET_REYNOLDS,
  NUMBER_ONSET_BETA,
  NUMBER_FIRST_NONLINEAR,
  NUMBER_BLOWING_CHANGE = NUMBER_FIRST_NONLINEAR,
  NUMBER_DEFORMED_REATTACHMENT,
  NUMBER_DEFORMATION_ERROR,
  NUMBER_DEFORMED_FREQUENCY,
  NUMBER_COUNT
} number;

/* One item of the report: a heading, a figure with its caption, or a failure. */
typedef struct entry {
  enum { ENTRY_HEADING, ENTRY_FIGURE, ENTRY_FAILURE } kind;
  const char *text;         /* HTML for a caption, and otherwise plain */
  const char *name, *title; /* of a figure */
} entry;

enum { BETA_COUNT = 26 };
extern const double PAPER_BETAS[BETA_COUNT];

typedef struct paper {
  const char *folder; /* exists already */
  double density;
  bool nonlinear; /* with the parts at finite amplitude */
  arena memory;
  step_case base; /* at Re = 500 */
  double *state;  /* of that flow */
  bfsens_index size, node_count;

  /* The same flow on a denser mesh, for the adjoint and the profiles, which show ripples from cell to cell
   * long after the numbers have converged. */
  step_case fine;
  double fine_density;

  /* The optimal controls at their best wavenumbers. */
  step_optimum upper, upstream, deformation;

  /* The mean shift of the optimal deformation at each wavenumber, without and with the wall term. */
  double deformation_shifts[2][BETA_COUNT];

  double numbers[NUMBER_COUNT];
  entry *entries;
  bfsens_index entry_count;

  const char *stage; /* of the progress bar, with its share of the whole */
  double from, to;
} paper;

/* Says that this of `count` equal steps of the present part begins. Fails once the user has asked to stop. */
bfsens_status paper_progress(const paper *s, bfsens_index step, bfsens_index count);

/* Whether a failure concerns one computation only. */
static inline bool paper_can_go_on(bfsens_status status) {
  return status == BFSENS_ERROR_CONVERGENCE || status == BFSENS_ERROR_SINGULAR ||
         status == BFSENS_ERROR_NOT_FOUND;
}

void paper_add_entry(paper *s, entry item);

/* Writes a figure's files, and adds it to the report. The caption is HTML, formatted as by printf. */
bfsens_status paper_publish(paper *s, const figure *f, const char *name, const char *title,
                            const char *caption, ...) CLI_PRINTF(5);

/* Adds a panel of one value for each node, with the base flow's bubbles dashed, as far as `x_max`. */
panel *paper_add_field(const paper *s, figure *f, const char *title, const double *values, const char *label,
                       double x_max);

/* A wall control as it is applied, or the shear along a wall. */
typedef struct curve {
  double *x, *y;
  bfsens_index count;
} curve;

bfsens_status paper_profile(arena *memory, const bfsens_control *control, const double *vector,
                            curve *profile);
bfsens_status paper_lower_shear(const paper *s, arena *memory, const double *state, curve *shear);
void paper_add_curve(panel *p, const char *name, curve line, figure_style style);

/* Adds a panel of the wall from above, under the control `profile` times cos(beta z). */
panel *paper_add_wall(figure *f, const char *title, curve profile, double beta, int wavelengths);

/* `count` equally spaced values. */
double *paper_spread(arena *memory, double first, double last, bfsens_index count);

/* Runs a study at each of PAPER_BETAS, without checks. */
bfsens_status paper_sweep(const step_case *step, const char *kind, const char *settings,
                          bfsens_study **study);

/* One figure of each result of such a study. */
bfsens_status paper_column(const bfsens_study *study, const char *figure_path, double values[BETA_COUNT]);

/* Where charts cut off a control that is unbounded at the corner. */
#define PAPER_CORNER_CUT 4.0

/* The paper's notation, for figures and for captions. */
#define LABEL_SHIFT "$x_{r2}^{2D}$"
#define LABEL_SHORTENING "$−x_{r2}^{2D}$"
#define HTML_SHIFT "<i>x</i><sub><i>r</i>2</sub><sup>2D</sup>"

#endif
