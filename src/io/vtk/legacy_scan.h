/* The words, counts and runs of values in a legacy file. */
#ifndef BFS_IO_VTK_LEGACY_SCAN_H
#define BFS_IO_VTK_LEGACY_SCAN_H

#include "io/scanner.h"
#include "io/vtk/dataset.h"

typedef struct bfs_legacy_reader {
  bfs_vtk_dataset *dataset;
  bfs_vtk_piece *piece;
  bfs_scanner scanner;
  const char *path;
  bool binary;
  enum { BFS_OF_DATASET, BFS_OF_POINTS, BFS_OF_CELLS } section; /* what the arrays that follow belong to */
  bfs_vtk_cell_list untyped;                                    /* cells that wait for their types */
  unsigned lists_read;                                          /* a bit for each kind of list of cells */
} bfs_legacy_reader;

#define BFS_LEGACY_REFUSE(r, ...) (bfs_scan_fail(&(r)->scanner, __VA_ARGS__), BFSENS_ERROR_FORMAT)

bfsens_status bfs_legacy_name_file(const bfs_legacy_reader *r, bfsens_status status);

bfsens_index bfs_legacy_count(bfs_legacy_reader *r);

/* Takes the next word if it is this one. */
bool bfs_legacy_accept(bfs_legacy_reader *r, const char *word);

/* Reads the values that follow a heading, or passes over them if `values` is NULL. */
bfsens_status bfs_legacy_values(bfs_legacy_reader *r, bfs_span type, bfsens_index tuples,
                                bfsens_index components, double **values);

/* Names of components and cached ranges may follow any array, up to an empty line. */
void bfs_legacy_skip_metadata(bfs_legacy_reader *r, bfsens_index components);

#endif
