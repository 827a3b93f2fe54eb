#include "study/branch_choice.h"

bfsens_status bfs_choose_branch(bfs_subject *s) {
  return BFS_FAIL(s->context, BFSENS_ERROR_ARGUMENT, "This build cannot switch branches. Remove --branch.");
}
