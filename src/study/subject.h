/* The subject of an analysis: one base flow, with what has been built on it. */
#ifndef BFS_STUDY_SUBJECT_H
#define BFS_STUDY_SUBJECT_H

#include "study/run.h"

#include <math.h>
#include <stdint.h>

/* How much of a point is wanted. */
typedef enum bfs_depth {
  BFS_DEPTH_MERIT,   /* only what ranks it, for a search */
  BFS_DEPTH_FIGURES, /* every figure. Points at this depth may run on threads, so they leave the subject as it
                        is */
  BFS_DEPTH_FIELDS   /* its handles and fields too, which are kept, and its files if there is a folder */
} bfs_depth;

/* What the last point at BFS_DEPTH_FIELDS left for the caller. */
typedef struct bfs_kept {
  bfs_pool pool; /* holds the handles: `kept.modes = bfs_hold(&kept.pool, modes)` */
  bool filled;
  bfsens_response *response;
  bfsens_modes *modes;
  bfsens_gain *gain;
  bfsens_transient *transient;
  bfsens_diagram *diagram;
  bfsens_steady *steady;
  bfsens_simulation *simulation;
  struct bfs_kept_field *fields;
} bfs_kept;

typedef struct bfs_subject {
  bfs_run *run;
  bfsens_context *context;
  const bfs_settings *settings;
  bfs_store *store;
  bfs_pool memory;

  bfsens_mesh *mesh; /* only where there is no flow */
  bfsens_space *space;
  bfsens_flow *flow;
  bool is_step;
  double viscosity;
  double re;                 /* NaN unless it is the step */
  const char *caption;       /* says which Re or viscosity this is */
  double extent[4], body[4]; /* x_min, x_max, y_min and y_max: of the domain, and of the bodies in it */
  double body_size;          /* 0 if there is none */
  const char *folder;        /* NULL without --out, and where work is repeated for a check */
  uint64_t digest;           /* of the settings, or 0 until bfs_resume_path() needs it */

  bfsens_objective *objective;
  bfsens_control *control;
  double *vector;       /* the given control, or the optimal 2D one */
  int vector_harmonics; /* of a given control: `vector` holds one for each, in turn */
  double slope;         /* of the optimal 2D control */

  bfs_record *report;            /* the flow's part of the document */
  bfs_record *results;           /* of this flow, so far */
  bfs_record *present;           /* the details that an observer may read: the document's "_present" */
  bfs_record *found;             /* the results at the best wavenumber, if the search for it has left them */
  bfs_record *adaptation;        /* what --adapt did, or NULL */
  const bfsens_import *imported; /* held by `memory`; NULL without --import */
  bfs_record *import_report;     /* of the flow that was converged from it */
  bfsens_index smoothed_edges;   /* of a mesh that was read for this flow */
  bfs_depth depth;
  bfs_kept kept;
} bfs_subject;

/* A subject that holds nothing yet. */
bfs_subject bfs_subject_of(bfs_run *run);

/* Frees what it holds, and leaves it so. */
void bfs_subject_end(bfs_subject *s);

/* Declares a subject that ends with its block. */
#define BFS_SUBJECT(name, run)                                                                               \
  __attribute__((cleanup(bfs_subject_end))) bfs_subject name = bfs_subject_of(run)

/* Sets the viscosity, the Reynolds number and the caption. */
void bfs_subject_name(bfs_subject *s, double viscosity);

/* A new result, which says what flow and, unless that is NaN, what wavenumber it is for. */
bfs_record *bfs_subject_add_result(const bfs_subject *s, bfs_record *results, double beta);

/* The result with the lowest "_merit"; NULL if there is none. */
bfs_record *bfs_best_result(const bfs_record *results);

/* Every process computes what goes in a file, since that may take solves that they share. This says whether
 * this one should write it. */
bool bfs_subject_writes(const bfs_subject *s);
const char *bfs_subject_path(const bfs_subject *s, const char *name, const char *extension);

/* Keeps a copy of an array for bfsens_study_field(). The name is a literal. */
bfsens_status bfs_subject_keep_field(bfs_subject *s, const char *name, const double *values,
                                     bfsens_index size);

/* NULL if there is none of this name. */
const double *bfs_subject_field(const bfs_subject *s, const char *name, bfsens_index *size);

/* Gives up the kept handles, with their factors, and the kept fields. They are computed again on request. */
void bfs_subject_drop_kept(bfs_subject *s);

/* Says that `kept` is complete for this wavenumber. If there is a folder, the observer is told. */
bfsens_status bfs_subject_show_fields(bfs_subject *s, double beta);

#endif
