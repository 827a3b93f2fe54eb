/* What is known of the stability of a flow, kept with the flow so that nothing is examined twice. */
#ifndef BFS_OPERATOR_RECORD_H
#define BFS_OPERATOR_RECORD_H

#include "operator/search.h"

enum { BFS_MODES_NOTED = 6 };

/* How the modes of one wavenumber and parity were looked for. */
typedef enum bfs_look {
  BFS_GLANCE,        /* only those near 0 */
  BFS_SEARCH,        /* all that could be unstable */
  BFS_SEARCH_MIRRORS /* the same, with only the true mirrors odd (mirrors.h) */
} bfs_look;

typedef struct bfs_examination {
  double beta;
  bfsens_parity parity;
  bfs_look look;
  bool complete;
  bfs_uncleared uncleared;
  int unstable_count;
  double complex unstable[BFS_MODES_NOTED]; /* the fastest first */
  double complex leader; /* the least stable mode that was seen, perhaps roughly; NaN if none was */
  double complex exact;  /* the same at the flow's own order; NaN until that is needed */
} bfs_examination;

/* Whether two wavenumbers differ by round-off at most, as 2 * 0.3 and 0.6 may. */
bool bfs_same_beta(double first, double second);

/* Completes an examination, of which the wavenumber, the parity and the look are given, if it is known. */
bool bfs_record_recall(const bfsens_flow *flow, bfs_examination *examination);

/* Keeps an examination, in place of an earlier one like it. Both may be called from any thread. */
bfsens_status bfs_record_keep(const bfsens_flow *flow, const bfs_examination *examination);

#endif
