/* What a study needs of files. The layer `io`, which stands above this one, supplies it (io/study_files.c),
 * so that no code here knows a format. */
#ifndef BFS_STUDY_FILES_H
#define BFS_STUDY_FILES_H

#include "study/settings/options.h"
#include "study/store.h"

#include <bfsens/exchange.h>
#include <bfsens/study.h>

/* One `key = value` of a case file. */
typedef struct bfs_case_entry {
  bfs_option_id id;
  const char *text;
  const char *origin;             /* such as "step.ini, line 3: re" */
  struct bfs_option_value *value; /* once the study has read the text */
  struct bfs_case_entry *next;
} bfs_case_entry;

typedef struct bfs_files {
  /* Any file. */
  bfsens_status (*check_readable)(bfsens_context *context, const char *path);
  bfsens_status (*check_writable)(bfsens_context *context, const char *path);
  bfsens_status (*prepare_folder)(bfsens_context *context, const char *path); /* with its parents */
  bool (*is_ordinary)(const char *path); /* it is there, and unlike a pipe can be read again */
  bfsens_status (*read)(bfs_pool *pool, const char *path, const char **bytes,
                        size_t *length); /* ends in a zero */
  bfsens_status (*write)(bfsens_context *context, const char *path, const char *text);
  int (*remove)(const char *path);

  /* What a case file sets for this kind of study, in its order. */
  bfsens_status (*read_case)(bfs_store *store, const char *path, bfs_kind_id kind, bfs_case_entry **entries);

  /* Meshes and flows. */
  bfsens_status (*read_mesh)(bfsens_context *context, const char *path, const char *regions,
                             bfsens_mesh **mesh);
  bfsens_status (*read_inflow)(bfsens_conditions *conditions, const char *tags, const char *path);
  bfsens_status (*write_mesh)(const bfsens_mesh *mesh, const char *path);
  bfsens_status (*load_flow)(bfsens_context *context, const char *path, bfsens_flow **flow);
  bfsens_status (*save_flow)(const bfsens_flow *flow, const char *path);

  /* Controls. Each of the `count` profiles has a value for each component at each point, and each a suffix
   * for the names of its columns. The tensor goes into three files of a folder. */
  bfsens_status (*read_control)(const bfsens_control *control, const char *path, double *vector,
                                bfsens_index length);
  bfsens_status (*read_harmonics)(bfs_pool *pool, const bfsens_control *control, const char *path,
                                  double **vectors, int *harmonics);
  bfsens_status (*write_control)(const bfsens_control *control, const double *vector, bfsens_index length,
                                 const char *path);
  bfsens_status (*write_harmonics)(const bfsens_control *control, const double *vectors, int harmonics,
                                   int parts, const char *path); /* rows between two points of a wall */
  bfsens_status (*write_profiles)(const bfsens_control *control, const double *profiles,
                                  const char *const *suffixes, bfsens_index count, const char *path);
  bfsens_status (*write_tensor)(const bfsens_control *control, const double *tensor, const char *folder);

  /* Other programs' flows and files. */
  bfsens_status (*read_import)(bfsens_context *context, const char *path, const char *velocity_name,
                               bfsens_import **imported);
  bfsens_status (*import_mesh)(const bfsens_import *imported, bfsens_mesh **mesh);
  bfsens_status (*import_velocity)(const bfsens_import *imported, const double *xy, bfsens_index xy_length,
                                   double *velocity, bfsens_index velocity_length);
  bfsens_status (*import_flow)(const bfsens_import *imported, const bfsens_space *space,
                               const bfsens_conditions *conditions, int converge, double *residual,
                               double *relative_change, bfsens_flow **flow);
  bfsens_status (*export_control)(const bfsens_control *control, const double *vectors, bfsens_index length,
                                  double beta, double amplitude, bfsens_export_format format,
                                  const char *path);

  /* 3D flows. */
  bfsens_status (*write_response)(bfsens_response *response, double amplitude, int layers, const char *path);
  bfsens_status (*write_steady)(const bfsens_steady *steady, int layers, const char *path);
  bfsens_status (*write_simulation)(const bfsens_simulation *simulation, int layers, const char *path);
  bfsens_status (*write_series)(bfsens_context *context, const char *stem, bfsens_index count,
                                double interval, const char *path); /* lists STEM_00000.vtu and so on */
  bfsens_status (*save_simulation)(const bfsens_simulation *simulation, const char *path);
  bfsens_status (*restore_simulation)(bfsens_simulation *simulation, const char *path);
} bfs_files;

#endif
