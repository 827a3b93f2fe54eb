/* Saved flows, with a checksum that always fits. */
#include "io/fuzz/fuzz.h"
#include "support/half_channel.h"

bfsens_status fuzz_prepare(bfs_pool *pool) {
  for (int callbacks = 0; callbacks < 2; callbacks++) {
    BFS_AUTO bfsens_flow *flow = NULL;
    BFS_TRY(half_channel_flow(pool->context, 2, callbacks, &flow));
    BFS_TRY(bfsens_flow_save(flow, fuzz_scratch_path()));
    BFS_TRY(fuzz_seed_archive(pool, fuzz_scratch_path()));
  }
  return BFSENS_OK;
}

bfsens_status fuzz_parse(bfs_pool *pool, bfs_span input) {
  BFS_AUTO bfsens_flow *flow = NULL;
  BFS_TRY(bfsens_flow_load(pool->context, fuzz_file(input, true), &flow));
  FUZZ_REQUIRE(bfsens_flow_viscosity(flow) > 0 && bfsens_flow_zero_count(flow) >= 0);
  return BFSENS_OK;
}
