/* VTK's files. The input has a folder to itself and one block, which is all that a list of files can reach.
 */
#include "io/fuzz/fuzz.h"

#include <bfsens/exchange.h>
#include <glob.h>
#include <limits.h>
#include <math.h>
#include <sys/stat.h>

static char input_path[PATH_MAX];

static void put(const char *name, bfs_span content) {
  (void)snprintf(input_path, sizeof input_path, "%s/%s", fuzz_scratch_path(), name);
  FILE *file = fopen(input_path, "wb");
  FUZZ_REQUIRE(file && fwrite(content.start, 1, content.length, file) == content.length && fclose(file) == 0);
}

bfsens_status fuzz_prepare(bfs_pool *pool) {
  glob_t samples;
  (void)mkdir(fuzz_scratch_path(), 0777);
  FUZZ_REQUIRE(glob("tests/cases/vtk/*", 0, NULL, &samples) == 0); /* NOLINT(concurrency-mt-unsafe) */
  for (size_t i = 0; i < samples.gl_pathc; i++) {
    bfs_span content;
    FUZZ_REQUIRE(bfs_file_read(pool, samples.gl_pathv[i], &content) == BFSENS_OK);
    put("block", content);
    fuzz_seed(content);
  }
  globfree(&samples);

  fuzz_seed_text("<VTKFile type='vtkMultiBlockDataSet'><vtkMultiBlockDataSet><Block name='b'>"
                 "<DataSet timestep='1' name='a' file='block'/></Block></vtkMultiBlockDataSet></VTKFile>");
  fuzz_seed_text(
      "<VTKFile type='PolyData'><PolyData><Piece NumberOfPoints='5' NumberOfPolys='1'><Points>"
      "<DataArray>0 0 0 1 0 0 2 1 0 1 2 0 0 1 0</DataArray></Points><Polys>"
      "<DataArray Name='connectivity'>0 1 2 3 4</DataArray><DataArray Name='offsets'>5</DataArray></Polys>"
      "<CellData><DataArray Name='U' NumberOfComponents='2'>1 2</DataArray></CellData>"
      "</Piece></PolyData></VTKFile>");
  fuzz_seed_text(
      "# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nFIELD f 1\ns 1 1 string\na\n"
      "POINTS 9 float\n0 0 0 2 0 0 2 2 0 0 2 0 1 0.1 0 2 1 0 1 2 0 0 1 0 1 1 0\n"
      "CELLS 2 14\n9 0 1 2 3 4 5 6 7 8\n3 0 1 4\nCELL_TYPES 2\n28 21\n"
      "CELL_DATA 2\nSCALARS Label int\n0 3\nVECTORS U%20a float\n1 2 0 0 0 0\n");
  fuzz_seed_text("# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\n"
                 "POINTS 6 float\n0 0 0 1 0 0 0 1 0 0 0 1 1 0 1 0 1 1\n"
                 "CELLS 1 10\n9 2 3 0 1 2 3 3 4 5\nCELL_TYPES 1\n42\nCELL_DATA 1\nVECTORS U float\n1 2 0\n");
  return BFSENS_OK;
}

bfsens_status fuzz_parse(bfs_pool *pool, bfs_span input) {
  put("input", input);
  BFS_AUTO bfsens_import *imported = NULL;
  double velocity[4];
  BFS_TRY(bfsens_import_read(pool->context, input_path, NULL, &imported));
  BFS_TRY(bfsens_import_velocity(imported, (double[]){0.3, 0.6, 5, -1}, 4, velocity, 4));
  FUZZ_REQUIRE(isfinite(velocity[0] + velocity[1] + velocity[2] + velocity[3]));
  return BFSENS_OK;
}
