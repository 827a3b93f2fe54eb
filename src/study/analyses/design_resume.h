/* The study `design`: what it keeps in the folder, so that it can go on after an interruption. Each amplitude
 * has its last iterate, and its result once that is checked. Without a folder these do nothing. */
#ifndef BFS_STUDY_ANALYSES_DESIGN_RESUME_H
#define BFS_STUDY_ANALYSES_DESIGN_RESUME_H

#include "study/subject.h"

#include <bfsens/design.h>

/* The work on one amplitude. */
typedef struct bfs_design_stage {
  bfs_subject *subject;
  bfsens_design *design;
  double first_beta;  /* that of the small-amplitude optimum */
  bfs_record *linear; /* holds the "_profile" of that optimum */
  double amplitude;
  int earlier_iterations; /* of runs that were interrupted */
} bfs_design_stage;

/* The present control, in new memory. */
bfsens_status bfs_design_vector(bfs_pool *pool, const bfsens_design *design, double **vector);

bfsens_status bfs_design_save_iterate(const bfs_design_stage *stage);

/* Makes the saved iterate, if there is one, the start of the next climb. */
bfsens_status bfs_design_load_iterate(bfs_design_stage *stage, bool *found);

/* The warnings from the one numbered `first_warning` on go with it. */
bfsens_status bfs_design_save_result(const bfs_design_stage *stage, bfs_record *result,
                                     bfsens_index first_warning);

/* Appends the saved result, if there is one, and repeats its warnings. */
bfsens_status bfs_design_load_result(const bfs_design_stage *stage, bfs_record *results, bool *found);

#endif
