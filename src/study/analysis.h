/* An analysis: what a kind of study does with a base flow. Each has a file in study/analyses, and a line here
 * and in the table of study.c. */
#ifndef BFS_STUDY_ANALYSIS_H
#define BFS_STUDY_ANALYSIS_H

#include "study/subject.h"

/* Appends the results of one wavenumber to a list. Each has a "_merit", which is lower for a better one. */
typedef bfsens_status (*bfs_point_fn)(bfs_subject *s, double beta, bfs_record *results);

/* Receives the results of point `index` of a batch. */
typedef bfsens_status (*bfs_sink_fn)(void *data, bfsens_index index, bfs_record *results);

/* Figures of a result that have a discretisation error. */
typedef struct bfs_figures {
  const char *rows;  /* NULL, or the path of a list or a map, each of whose members has these figures */
  const char *paths; /* between spaces; "." stands for the member itself. NULL ends a list of these */
} bfs_figures;

/* Only `name`, and `point` or `whole`, must be there. */
typedef struct bfs_analysis {
  const char *name; /* the document's "_analysis", by which the command chooses its tables */
  bfsens_status (*prepare)(bfs_subject *s);
  bfs_point_fn point;
  /* Computes many points at BFS_DEPTH_FIGURES, quicker than one by one. */
  bfsens_status (*batch)(bfs_subject *s, const double *betas, bfsens_index count, bfs_sink_fn sink,
                         void *data);
  /* Stands in for bfs_search_best(). */
  bfsens_status (*find_best)(bfs_subject *s, double low, double high, bfs_record *tried, double *beta);
  /* Writes files about all the results of a flow. It is called only if this process writes. */
  bfsens_status (*write)(const bfs_subject *s);
  /* Stands in for all the rest, in a study that solves no flow. */
  bfsens_status (*whole)(bfs_subject *s);

  const char *figure;           /* the path of the main figure in a result */
  const bfs_figures *estimated; /* those that --estimate-error covers */
  int factorizations; /* how many real ones a point holds at once, or 0 if points must not run on threads */
  bool single;        /* --beta is not a list of points */
  bool costly;        /* a point is never computed again for its fields */
} bfs_analysis;

extern const bfs_analysis bfs_flow_analysis;
extern const bfs_analysis bfs_optimize_analysis;
extern const bfs_analysis bfs_evaluate_analysis;
extern const bfs_analysis bfs_modes_analysis;
extern const bfs_analysis bfs_onset_analysis;
extern const bfs_analysis bfs_gain_analysis;
extern const bfs_analysis bfs_transient_analysis;
extern const bfs_analysis bfs_continue_analysis;
extern const bfs_analysis bfs_validate_analysis;
extern const bfs_analysis bfs_design_analysis;
extern const bfs_analysis bfs_simulate_analysis;
extern const bfs_analysis bfs_mesh_analysis;

#endif
