/* Writes one small mesh in every format and manner that we read.
 *
 * It is the sheared rectangle [0, 3] x [0, 2] in twelve triangles. The curves are 1 on the left, 2 on the
 * right, 3 below, 4 above, and 5 inside at x = 2. That parts region 1, on its left, from region 2. Where the
 * format allows, curve 3 is also in group 9, and region 1 in group 8. */
#ifndef TESTS_MESH_WRITER_H
#define TESTS_MESH_WRITER_H

#include "io/file.h"

typedef enum mesh_format { WRITE_GMSH2, WRITE_GMSH4, WRITE_MEDIT, WRITE_FREEFEM } mesh_format;

/* These hold for Gmsh alone. */
enum {
  WRITE_BINARY = 1,
  WRITE_BIG_ENDIAN = 2,
  WRITE_GAPS = 4,
  WRITE_BACKWARDS = 8,
  WRITE_PARAMETRIC = 16,
  WRITE_SHORT_SIZES = 32
};

/* These hold for all; FreeFem++ has neither six nodes nor a z. */
enum {
  WRITE_CURVED = 64,
  WRITE_MIXED = 128,
  WRITE_RAISED = 256,
  WRITE_CRLF = 512,
  WRITE_EXTRAS = 1024,
  WRITE_MANNERS = 2048
};

bfs_span mesh_writer_run(bfs_pool *pool, mesh_format format, unsigned manner);

#endif
