/* A mesh as a file lists it: nodes under any numbers, and elements with the tags of their groups. Each
 * format's reader fills a draft, and what all formats share happens once, in bfs_draft_finish(). */
#ifndef BFS_IO_DRAFT_H
#define BFS_IO_DRAFT_H

#include "io/scanner.h"

typedef struct bfs_draft_node {
  bfsens_index number;
  double xyz[3];
  bfsens_index label; /* in Medit's format */
} bfs_draft_node;

/* An edge, a triangle or a quadrilateral. One that is in several groups is listed once for each. */
typedef struct bfs_draft_element {
  int corners, order;
  int width;          /* how many nodes the file lists, with those inside, which are not kept */
  bfsens_index tag;   /* 0 for none */
  bfsens_index first; /* in the draft's element_nodes: the corners, then for a cell those along each side */
} bfs_draft_element;

typedef struct bfs_draft_name {
  bfsens_index dimension, tag;
  const char *text;
} bfs_draft_name;

/* An array that grows in a pool. */
typedef struct bfs_list {
  void *items;
  bfsens_index count, capacity;
} bfs_list;

typedef struct bfs_draft {
  bfs_pool *pool;
  bfs_scanner scanner; /* its status also records a failed allocation */
  bfs_list nodes, elements, element_nodes, names;
  bool tags_are_lines; /* whether the tags are the numbers of Gmsh's lines, rather than of its groups */
  bool groups_choose;  /* whether surfaces outside every group are left out, if there are others */
} bfs_draft;

/* The readers. Each leaves its outcome in the scanner. */
void bfs_read_gmsh(bfs_draft *draft);
void bfs_read_freefem(bfs_draft *draft);
void bfs_read_medit(bfs_draft *draft);

static inline bool bfs_draft_ok(const bfs_draft *draft) {
  return draft->scanner.status == BFSENS_OK;
}

/* How many nodes of an element are kept, and their list. */
static inline int bfs_draft_kept_nodes(const bfs_draft_element *element) {
  return element->corners > 2 ? element->corners * element->order : element->corners;
}

static inline bfsens_index *bfs_draft_nodes_of(const bfs_draft *draft, const bfs_draft_element *element) {
  return (bfsens_index *)draft->element_nodes.items + element->first;
}

/* Appends a copy of an item of `size` bytes. */
void bfs_draft_append(bfs_draft *draft, bfs_list *list, const void *item, size_t size);

/* Check a count that the file announces against the limit and the file's size, make room, and return it. */
bfsens_index bfs_draft_expect_nodes(bfs_draft *draft, bfsens_index count);
bfsens_index bfs_draft_expect_elements(bfs_draft *draft, bfsens_index count);

/* Scans the 2 or 3 coordinates of a node. */
void bfs_draft_scan_node(bfs_draft *draft, bfsens_index number, int coordinates);

/* Scans the nodes of an element whose width is set; each takes `bytes` if binary. */
void bfs_draft_scan_element(bfs_draft *draft, bfs_draft_element *element, int bytes);

/* Adds an element under a tag. Points, which have one corner, are dropped. */
void bfs_draft_add_element(bfs_draft *draft, bfs_draft_element element, bfsens_index tag);

void bfs_draft_refuse_3d(bfs_draft *draft, const char *evidence);

/* The name of a group, or NULL. */
const char *bfs_draft_name_of(const bfs_draft *draft, bfsens_index dimension, bfsens_index tag);

/* Drops the cells that are not in `regions`, which may be NULL. Tells whether several regions remain. */
bfsens_status bfs_draft_keep_fluid(bfs_draft *draft, const char *regions, bool *several);

/* Makes the mesh. Its messages do not name the file. */
bfsens_status bfs_draft_finish(bfs_draft *draft, const char *regions, bfsens_mesh **mesh);

#endif
