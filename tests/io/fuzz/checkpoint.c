/* Checkpoints, with a checksum that always fits. */
#include "io/fuzz/fuzz.h"
#include "support/half_channel.h"

static bfsens_simulation *simulation;

bfsens_status fuzz_prepare(bfs_pool *pool) {
  BFS_TRY(half_channel_simulation(pool->context, 0.05, &simulation));
  for (int step = 0; step < 2; step++) {
    BFS_TRY(bfsens_simulation_save(simulation, fuzz_scratch_path()));
    BFS_TRY(fuzz_seed_archive(pool, fuzz_scratch_path()));
    BFS_TRY(bfsens_simulation_advance(simulation, 2));
  }
  return BFSENS_OK;
}

bfsens_status fuzz_parse(bfs_pool *pool, bfs_span input) {
  BFS_TRY(bfsens_simulation_restore(simulation, fuzz_file(input, true)));
  const bfsens_index length = 4 * bfsens_simulation_step_count(simulation);
  double *history = BFS_NEW(pool, double, length);
  BFS_ALLOCATED(pool);
  FUZZ_REQUIRE(bfsens_simulation_history(simulation, 0, history, length) == BFSENS_OK);
  return BFSENS_OK;
}
