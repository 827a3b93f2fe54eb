/* Checkpoints: the snapshot of a simulation, in the envelope of our files. */
#include "io/archive.h"
#include "nonlinear/snapshot.h"

bfsens_status bfsens_simulation_save(const bfsens_simulation *simulation, const char *path) {
  BFS_NOT_NULL(NULL, simulation);
  BFS_NOT_NULL(bfs_context_of(simulation), path);
  BFS_SCRATCH(scratch, bfs_context_of(simulation));
  double *values = NULL;
  bfsens_index count = 0;
  BFS_TRY(bfs_simulation_snapshot(simulation, &scratch, &values, &count));
  bfs_packer packer;
  BFS_TRY(bfs_pack_begin(&scratch, path, BFS_ARCHIVE_CHECKPOINT, &packer));
  bfs_pack_array(&packer, values, count);
  return bfs_pack_end(&packer);
}

bfsens_status bfsens_simulation_restore(bfsens_simulation *simulation, const char *path) {
  BFS_NOT_NULL(NULL, simulation);
  bfsens_context *context = bfs_context_of(simulation);
  BFS_NOT_NULL(context, path);
  BFS_SCRATCH(scratch, context);
  bfs_scanner s;
  double *values = NULL;
  bfsens_index count = 0;
  BFS_TRY(bfs_unpack_begin(&scratch, path, BFS_ARCHIVE_CHECKPOINT, &s));
  BFS_TRY(bfs_unpack_reals(&scratch, &s, &values, &count));
  BFS_TRY(bfs_unpack_check(&s, s.at == s.end, "end"));
  return bfs_name_file(context, path, bfs_simulation_resume(simulation, values, count));
}
