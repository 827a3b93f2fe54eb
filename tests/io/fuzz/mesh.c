/* Gmsh 2.2 and 4.1, FreeFem++ and Medit. */
#include "mesh/mesh.h"
#include "io/fuzz/fuzz.h"
#include "support/mesh_writer.h"

bfsens_status fuzz_prepare(bfs_pool *pool) {
  static const unsigned manners[] = {0, WRITE_CURVED | WRITE_EXTRAS | WRITE_PARAMETRIC | WRITE_CRLF,
                                     WRITE_BINARY | WRITE_RAISED | WRITE_GAPS,
                                     WRITE_BINARY | WRITE_BIG_ENDIAN | WRITE_SHORT_SIZES | WRITE_CURVED};
  for (int i = 0; i < 16; i++)
    fuzz_seed(mesh_writer_run(pool, (mesh_format)(i % 4), manners[i / 4]));
  return BFSENS_OK;
}

bfsens_status fuzz_parse(bfs_pool *pool, bfs_span input) {
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_TRY(bfsens_mesh_read(pool->context, fuzz_file(input, false), input.length % 4 ? NULL : "1", &mesh));
  FUZZ_REQUIRE(bfsens_mesh_value(mesh, BFSENS_MESH_AREA) > 0);
  FUZZ_REQUIRE(2 * mesh->edge_count == 3 * mesh->cell_count + mesh->facet_count);
  for (bfsens_index f = 0; f < mesh->facet_count; f++)
    FUZZ_REQUIRE(mesh->facets[mesh->facets[f].next].previous == f);
  bfsens_index cell = 0;
  double reference[2];
  (void)bfs_mesh_locate(mesh, (double[]){1, 1}, &cell, reference);
  FUZZ_REQUIRE(cell >= 0 && cell < mesh->cell_count);
  return BFSENS_OK;
}
