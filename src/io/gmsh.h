/* What the readers of Gmsh's versions 2 and 4.1 share. */
#ifndef BFS_IO_GMSH_H
#define BFS_IO_GMSH_H

#include "io/draft.h"

typedef struct bfs_gmsh {
  bfs_draft *draft;
  bfs_scanner *scanner;
  int version; /* 2 or 4; 0 before $MeshFormat */
  bool binary, has_elements;
  int size_bytes;    /* of a binary count in version 4 */
  bfs_list entities; /* of version 4, with their groups */
} bfs_gmsh;

/* An element of one of Gmsh's types, without its nodes. Fails for the types that we cannot use. */
bfs_draft_element bfs_gmsh_element(bfs_gmsh *file, bfsens_index type);

/* Each reads the body of one section. */
void bfs_gmsh2_nodes(bfs_gmsh *file, bool parametric);
void bfs_gmsh2_elements(bfs_gmsh *file);
void bfs_gmsh4_entities(bfs_gmsh *file, bool partitioned);
void bfs_gmsh4_nodes(bfs_gmsh *file);
void bfs_gmsh4_elements(bfs_gmsh *file);

#endif
