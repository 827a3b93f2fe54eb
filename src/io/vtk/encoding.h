/* The values of a DataArray in VTK's XML files: as text, or as bytes after a header that gives their length.
 * The bytes may be compressed in blocks, and may be spelt in base64. */
#ifndef BFS_IO_VTK_ENCODING_H
#define BFS_IO_VTK_ENCODING_H

#include "io/vtk/dataset.h"

typedef struct bfs_vtk_encoding {
  enum { BFS_VTK_TEXT, BFS_VTK_BASE64, BFS_VTK_RAW } spelling;
  bfs_vtk_number number, header;
  bool big_endian, compressed;
} bfs_vtk_encoding;

/* Reads exactly `count` values from the start of `data`. */
bfsens_status bfs_vtk_decode(const bfs_vtk_dataset *dataset, const bfs_vtk_encoding *encoding, bfs_span data,
                             bfsens_index count, double *values);

#endif
