/* The handle of a study. */
#ifndef BFS_STUDY_STUDY_H
#define BFS_STUDY_STUDY_H

#include "study/analysis.h"

struct bfsens_study {
  bfs_object base;
  bfs_store store; /* of the settings */
  bfs_settings settings;
  bfs_run run;
  const bfs_analysis *analysis; /* of the last run, or NULL if the settings have changed since */
  bfs_subject subject;          /* of the flow at hand, or of the last */
  bfs_pool json;                /* the last text of bfsens_study_json() */
};

bfsens_status bfs_study_create(bfsens_context *context, const char *kind, const bfs_files *files,
                               bfsens_study **made);

/* Refuses NULL, and a change to a study from one of its own callbacks. */
#define BFS_IDLE(handle)                                                                                     \
  do {                                                                                                       \
    BFS_NOT_NULL(NULL, handle);                                                                              \
    BFS_REQUIRE(bfs_context_of(handle), !(handle)->run.active,                                               \
                "%s: The study is running. Wait for the run to end.", __func__);                             \
  } while (0)

#endif
