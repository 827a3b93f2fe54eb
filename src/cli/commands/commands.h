/* The commands. Those that solve a flow are analyses, which study_run() takes through the flows and
 * wavenumbers. */
#ifndef BFSENS_CLI_COMMANDS_H
#define BFSENS_CLI_COMMANDS_H

#include "study/study.h"

extern const analysis flow_analysis, optimize_analysis, evaluate_analysis, modes_analysis, onset_analysis,
    gain_analysis, validate_analysis, simulate_analysis;

bfsens_status mesh_command(job *j);
bfsens_status reproduce_command(job *j);

/* ---- response.c: what optimize and evaluate say of a control ---- */

extern const table response_tables[];

/* Whether the figures at the present depth include the second harmonic, which costs a factorisation. */
bool wants_second_harmonic(const study *s);

/* Adds a result, from a value for each bfsens_quantity up to BFSENS_PEAK_Y. */
enum { FIGURE_COUNT = BFSENS_PEAK_Y + 1 };
record *result_from_figures(const study *s, record *results, double beta, const double figures[FIGURE_COUNT]);
bfsens_status result_from_response(const study *s, record *results, double beta, bfsens_response *response,
                                   record **result);

/* Writes a control, its fields and their figures. `kind` begins their titles. */
bfsens_status response_write(const study *s, bfsens_response *response, double beta, const double *vector,
                             const char *kind);

/* Draws the terms and the gain against the wavenumber. */
bfsens_status response_draw_sweep(study *s, const record *results);

/* ---- evaluate.c and optimize.c ---- */

bfsens_status evaluate_point(study *s, double beta, record *results);

/* The best wavenumber for the given control if there is one, and otherwise for the optimal one. */
bfsens_status control_find_best(study *s, double low, double high, record *tried, double *beta);

/* The tensor at a wavenumber, and the given control or else the optimal one. */
bfsens_status control_choose(arena *memory, const study *s, double beta, bfsens_tensor **tensor,
                             const double **vector);

/* ---- bloch.c: the stability of the controlled flow ---- */

/* Adds to a result the eigenvalues of the families of --bloch. */
bfsens_status bloch_eigenvalues(const study *s, bfsens_steady *steady, record *result);

/* Adds to the last of the results, which are by rising amplitude, the amplitude at which each family turns
 * unstable. */
bfsens_status bloch_onsets(const study *s, bfsens_steady *steady, const record *results);

/* Adds a chart of each family's largest growth rate against the amplitude. */
void bloch_draw(const study *s, figure *f, const record *results);

/* ---- timeline.c: what a simulation keeps as it goes ---- */

typedef struct timeline {
  study *study;
  bfsens_simulation *simulation;
  double beta;
  int probes, wavenumbers;
  record *history;  /* after each step, if there is a folder: "mean_change" and "energy" */
  const char *path; /* of the checkpoint, less its extension */
} timeline;

/* Reads the history of an earlier run, if there is a checkpoint, and leaves it empty otherwise. */
bfsens_status timeline_find_checkpoint(timeline *t);
bfsens_status timeline_restore(timeline *t);
bfsens_status timeline_save(const timeline *t);

/* Sets "mean_change" and "energy" to their present values. */
bfsens_status timeline_measure(const timeline *t, record *entry);

/* Writes the 3D field if this step is one of --snapshot-interval. */
bfsens_status timeline_snapshot(const timeline *t);

/* Writes and draws the histories. */
bfsens_status timeline_write(const timeline *t);

#endif
