#include "study/mesh_check.h"

#include "study/estimate.h"

bfsens_status bfs_mesh_check_begin(bfs_subject *s, const bfs_analysis *a) {
  (void)a;
  BFS_REQUIRE(s->context, !s->settings->given[BFS_OPT_ADAPT],
              "This build cannot adapt a mesh. Remove --adapt.");
  return BFSENS_OK;
}

bfsens_status bfs_mesh_check_end(bfs_subject *s, const bfs_analysis *a) {
  return s->settings->given[BFS_OPT_ESTIMATE_ERROR] ? bfs_estimate_errors(s, a) : BFSENS_OK;
}
