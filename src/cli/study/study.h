/* A study: one analysis, at each wavenumber of each base flow that the options ask for. */
#ifndef BFSENS_CLI_STUDY_H
#define BFSENS_CLI_STUDY_H

#include "figure/figure.h"
#include "study/job.h"
#include "study/table.h"

#include <math.h>

/* How much of a point is wanted. */
typedef enum depth {
  DEPTH_MERIT,   /* only what ranks it, for a search */
  DEPTH_FIGURES, /* every figure */
  DEPTH_FILES    /* its fields too, written to the folder */
} depth;

/* One base flow, with what the analysis builds on it. */
typedef struct study {
  job *job;
  const options *options;
  arena memory;
  bfsens_flow *flow;
  bfsens_space *space;
  bool is_step;
  double extent[4], body[4]; /* x_min, x_max, y_min and y_max: of the domain, and of the bodies in it */
  double body_size;          /* 0 if there is none */
  double viscosity;
  double re;           /* NaN unless it is the step */
  const char *caption; /* says which Re or viscosity this is */
  const char *folder;  /* NULL without --out, and on the finer spaces of an error estimate */
  record *report;      /* the flow's part of the document */
  bfsens_objective *objective;
  bfsens_control *control;
  double *vector;  /* the given control, or the optimal 2D one */
  double slope;    /* of the optimal 2D control */
  record *found;   /* the results at the best wavenumber, if the search for it has left them */
  uint64_t digest; /* of the settings, or 0 until resume_path() needs it */
  depth depth;
} study;

#define STUDY(name, its_job)                                                                                 \
  __attribute__((cleanup(study_end))) study name = {.job = (its_job), .options = &(its_job)->options}
void study_end(study *s);

/* Appends the results of one wavenumber to a list. Each has a "_merit", which is lower for a better one. */
typedef bfsens_status (*point_fn)(study *s, double beta, record *results);

/* Receives the results of point `index` of a batch. */
typedef bfsens_status (*sink_fn)(void *data, bfsens_index index, record *results);

/* What a command does with a base flow. Only `tables` and `point` must be there. */
typedef struct analysis {
  const table *tables; /* up to one without a name */
  bfsens_status (*prepare)(study *s);
  point_fn point;
  /* Computes many points at DEPTH_FIGURES, quicker than one by one. */
  bfsens_status (*batch)(study *s, const double *betas, bfsens_index count, sink_fn sink, void *data);
  /* Stands in for search_best(). */
  bfsens_status (*find_best)(study *s, double low, double high, record *tried, double *beta);
  /* Draws the results of all the points of a flow. */
  bfsens_status (*draw)(study *s, const record *results);
  const char *headline, *headline_label; /* the figure that is drawn against Re */
  bool single;                           /* --beta is not a list of points */
  bool costly;                           /* a point is never computed again for its fields */
} analysis;

/* Runs the analysis, and prints and writes its results. After a failure it prints those that were finished.
 */
bfsens_status study_run(job *j, const analysis *a);

/* How many points of one flow can be computed apart. */
bfsens_index study_point_count(const options *o, const analysis *a);

/* A new result, which says what flow and wavenumber it is for. */
record *study_add_result(const study *s, record *results, double beta);

/* The columns for what study_add_result() sets. */
#define RESULT_COLUMNS                                                                                       \
  {"re", .traits = COLUMN_IF_VARIES}, {"viscosity", .traits = COLUMN_IF_VARIES | COLUMN_WITHOUT_RE}, {       \
    "beta", .digits = 5                                                                                      \
  }

/* The flow and the wavenumber, for the title of a figure. */
const char *study_place(arena *memory, const study *s, double beta);

/* The result with the lowest merit; NULL if there is none. */
record *best_result(const record *results);

/* ---- sweep.c ---- */

/* Computes the points of one flow. Calls `progressed` with the results so far, each time that there are more.
 */
bfsens_status sweep_run(study *s, const analysis *a, record *results, bfsens_status (*progressed)(void *data),
                        void *data);

/* ---- search.c ---- */

/* The range of --beta, or the default one for this geometry. */
void search_range(const study *s, double *low, double *high);

/* Finds the wavenumber of lowest merit, and lists [beta, headline] for each that it tries. */
bfsens_status search_best(study *s, point_fn point, const char *headline, double low, double high,
                          record *tried, double *beta);

/* ---- resume.c ---- */

/* Whether the job has several flows or wavenumbers, and a folder in which to keep those that are finished. */
bool resume_applies(const study *s);

/* Where some work on this flow is kept, less an extension. The name is a digest of `work`, `number` and all
 * the settings that it depends on, the content of input files included. */
bfsens_status resume_path(study *s, const char *work, double number, const char **path);

/* A record with a list of "results". `*r` is NULL if no whole one is there. Every process must call this. */
void resume_load(const study *s, const char *path, record **r);
bfsens_status resume_save(const study *s, const char *path, record *r);

/* A record of results, with the job's warnings from the one numbered `first_warning` on, and the way to give
 * those again. */
record *resume_record(const study *s, record *results, bfsens_index first_warning);
void resume_repeat_warnings(const study *s, const record *r);

/* ---- base_flow.c ---- */

enum { STEP_ORDER = 4 };

/* The order for a user's mesh: the highest that keeps it quick. */
int default_order(const bfsens_mesh *mesh);

/* Solves flow `index` of the list of Re or viscosities, from the one before, which is NULL for the first. */
bfsens_status base_flow_solve(study *s, bfsens_index index, const study *previous);
bfsens_index base_flow_count(const options *o);

/* The same flow with elements of the next order. */
bfsens_status base_flow_refine(study *s, const study *coarser);

/* The state of the base flow. */
bfsens_status base_flow_state(arena *memory, const study *s, double **state);

/* ---- geometry.c ---- */

/* x_min, x_max, y_min and y_max of each boundary in turn. */
bfsens_status boundary_boxes(arena *memory, const bfsens_mesh *mesh, double **boxes);

/* Finds the study's extent and body. */
bfsens_status geometry_measure(study *s);

/* The step's height, the size of a body, or else half the width of the domain. */
double geometry_length(const study *s);

/* A coordinate, less the round-off that keeps it from 0. */
double geometry_coordinate(const study *s, double value);

/* Narrows a field's view to the body and its near wake, if the domain is far larger. */
void geometry_view_body(const study *s, panel *p);

/* ---- flow_report.c ---- */

extern const table flow_tables[];

bfsens_status flow_report(study *s);
void flow_report_print(record *report, bool in_full);

/* A tag that selects this boundary alone. */
const char *boundary_tag(arena *memory, const bfsens_mesh *mesh, bfsens_index boundary);

/* Tags for every wall of the flow; NULL if it has none. */
bfsens_status flow_walls(arena *memory, const study *s, const char **tags);

/* ---- flow_figure.c ---- */

bfsens_status flow_write(const study *s);

/* ---- objective.c ---- */

/* Makes the objective, and adds it to the report. */
bfsens_status objective_prepare(study *s);

/* As it was typed. */
const char *objective_name(const study *s);

/* Writes its first-order maps, if there is an objective and a folder. */
bfsens_status objective_write(const study *s);

/* Writes the maps NAME.vtu, NAME.png and NAME_blowing.csv of any objective, which `title` names. */
bfsens_status objective_write_maps(const study *s, const bfsens_objective *objective, const char *name,
                                   const char *title);

/* The modes that --shift and --antisymmetric ask for. */
bfsens_status modes_find(const study *s, double beta, bfsens_index count, bfsens_modes **modes);

bfsens_parity modes_parity(const options *o);

/* Fails unless this mode, counted from 1, has converged. */
bfsens_status modes_require(const bfsens_modes *modes, int mode);

/* RE and IM of --shift, or 0. */
double shift_part(const options *o, int part);

/* ---- control.c ---- */

/* Makes the control, and reads the profile if there is one. */
bfsens_status control_prepare(study *s);

/* Such as "normal velocity of upper". */
const char *control_name(arena *memory, const study *s);

/* The objective and the control. */
bfsens_status tensor_prepare(study *s);

/* The tensor at a wavenumber, or at 0 that of a 2D control. */
bfsens_status tensor_create(const study *s, double beta, bfsens_tensor **tensor);
bfsens_parity control_parity(const options *o);
bfsens_goal control_goal(const options *o);

/* ---- control_files.c ---- */

/* Writes a wall control as NAME.csv, which --profile reads, or a force as NAME.vtu, and draws it as
 * NAME_plot. */
bfsens_status control_write(const study *s, const double *vector, const char *name, const char *title);

/* Keeps a wall control in a result, if there is a folder. control_write_kept() writes those of a list as
 * controls.csv, and draws them. */
bfsens_status control_keep(const study *s, record *result, const double *vector);
bfsens_status control_write_kept(const study *s, const record *results);

/* Writes the tensor and the norm as dense matrices, and the points that their rows stand for. */
bfsens_status tensor_write(const study *s, bfsens_tensor *tensor);

/* ---- fields.c ---- */

/* Every process computes what goes in a file, since that may take solves that they share. These write it if
 * this process should. Names have no extension. */
bool study_writes(const study *s);
const char *study_path(arena *memory, const study *s, const char *name, const char *extension);
bfsens_status study_write_figure(const study *s, const figure *f, const char *name);
bfsens_status study_write_vtu(const study *s, const bfsens_vtu *vtu, const char *name);
bfsens_status study_write_csv(const study *s, const char *name, const csv_column *columns,
                              bfsens_index column_count, bfsens_index row_count);

/* Part 0 (real) or 1 (imaginary) of `count` complex numbers. */
double *complex_part(arena *memory, const double *values, bfsens_index count, int part);

/* Adds NAME_real and NAME_imag. */
bfsens_status vtu_add_complex(const study *s, bfsens_vtu *vtu, const char *name, const double *state);

/* Adds to `r` a list "probes", with the values of a state at each --probe. */
bfsens_status probe_state(const study *s, record *r, const double *state);
bfsens_status probe_complex_state(const study *s, record *r, const double *state);
extern const column probe_columns[];

/* Draws one velocity component of a state, with the bubbles of the base flow. */
bfsens_status draw_component(const study *s, figure *f, const char *title, const double *state, int component,
                             const char *label);

/* Draws a positive value for each node, likewise. */
bfsens_status draw_magnitude(const study *s, figure *f, const char *title, const double *values,
                             const char *label);

/* Draws one figure of the results against another. */
void draw_results(panel *p, const char *name, const record *results, const char *x, const char *y,
                  figure_style style);

/* Draws a level line. */
void draw_level(panel *p, const char *name, double from, double to, double level, figure_style style);

/* Another reference to those results whose figure at `path` has this value. */
record *results_where(const record *results, const char *path, double value);

#endif
