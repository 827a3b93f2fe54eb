/* What the mesh check needs to know of a continuation. */
#ifndef BFS_STUDY_ANALYSES_CONTINUE_H
#define BFS_STUDY_ANALYSES_CONTINUE_H

#include "linalg/vector.h"
#include "study/subject.h"

/* A flow just past the event at which a branch turns unstable, and the mode that grows there. */
typedef struct bfs_first_instability {
  bfsens_flow *flow; /* for the caller to free; NULL if the diagram has no such event */
  bfsens_parity parity;
  double complex eigenvalue;
  double slope; /* |d growth / d log viscosity| */
} bfs_first_instability;

/* Gives the first of the subject's diagram, if it has one. */
bfsens_status bfs_continuation_threshold(const bfs_subject *s, bfs_first_instability *threshold);

#endif
