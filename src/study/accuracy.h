/* The discretisation error of an answer, from the answers of the orders above and below it. */
#ifndef BFS_STUDY_ACCURACY_H
#define BFS_STUDY_ACCURACY_H

#include "study/answer.h"
#include "study/store.h"

typedef struct bfs_mesh_error {
  double error;       /* the largest relative error among the figures; NaN if it could not be told */
  int figure;         /* which has it */
  int other_order;    /* that it was compared with */
  double change;      /* the relative size of the figure's change to that order */
  bool growing;       /* the change to the order above exceeds that from the order below */
  bool may_be_coarse; /* where it could not be told: a finer mesh might help */
  char obstacle[BFS_MESSAGE_SIZE]; /* why it could not be told */

  bfs_answer *finest; /* that of the order above, or else the answer itself */
} bfs_mesh_error;

/* Fails only if it is cancelled, or has no memory to hold `finest` in the pool. */
bfsens_status bfs_find_mesh_error(bfs_pool *pool, const bfs_question *question, bfs_answer *answer,
                                  bfs_mesh_error *accuracy);

/* Adds to the error of each cell. Where the accuracy could not be told, that is the error of the flow itself.
 */
bfsens_status bfs_locate_error(const bfs_question *question, const bfs_mesh_error *accuracy, double *errors);

/* The same flow on another mesh or at another order, started from this one. */
bfsens_status bfs_flow_again(const bfsens_flow *flow, const bfsens_mesh *mesh, int order,
                             bfsens_flow **other);

/* Whether the memory budget has room to find the accuracy of such an answer on a mesh of so many cells. */
bfsens_status bfs_check_fits(const bfs_answer *answer, bfsens_index cells, bool *fits);

/* Such as "3.2 %". */
const char *bfs_percent(bfs_store *store, double share);

/* Takes the context's message as the obstacle. */
void bfs_note_obstacle(const bfsens_context *context, int order, bfs_mesh_error *accuracy);

#endif
