/* Version 2 of Gmsh's format. Each element carries its physical group; a section's count is always text. */
#include "io/gmsh.h"

#include <stdlib.h>

static void start_data(bfs_gmsh *file) {
  bfs_scan_line(file->scanner);
  file->scanner->binary = file->binary;
}

void bfs_gmsh2_nodes(bfs_gmsh *file, bool parametric) {
  bfs_scanner *s = file->scanner;
  const bfsens_index count = bfs_draft_expect_nodes(file->draft, bfs_scan_integer(s, 0));
  start_data(file);
  for (bfsens_index i = 0; i < count && bfs_draft_ok(file->draft); i++) {
    bfs_draft_scan_node(file->draft, bfs_scan_integer(s, 4), 3);
    if (!parametric)
      continue;
    const bfsens_index dimension = bfs_scan_integer(s, 4);
    bfs_scan_integer(s, 4); /* the entity */
    for (int d = 0; d < dimension && dimension < 3; d++)
      bfs_scan_real(s);
  }
}

/* The first tag is the physical group; the others are the entity and the partitions. */
static void read_element(bfs_gmsh *file, bfs_draft_element element, bfsens_index tag_count) {
  bfsens_index group = 0;
  for (bfsens_index t = 0; t < tag_count && bfs_draft_ok(file->draft); t++) {
    const bfsens_index tag = bfs_scan_integer(file->scanner, 4);
    group = t == 0 ? llabs(tag) : group;
  }
  bfs_draft_scan_element(file->draft, &element, 4);
  bfs_draft_add_element(file->draft, element, group);
}

/* A line of text is: number, type, tag count, tags, nodes. Binary elements come in runs, headed by their
 * type, their count and their tag count. */
void bfs_gmsh2_elements(bfs_gmsh *file) {
  bfs_scanner *s = file->scanner;
  bfsens_index left = bfs_draft_expect_elements(file->draft, bfs_scan_integer(s, 0));
  start_data(file);
  while (left > 0 && bfs_draft_ok(file->draft)) {
    if (!file->binary)
      bfs_scan_integer(s, 0);
    const bfs_draft_element element = bfs_gmsh_element(file, bfs_scan_integer(s, 4));
    const bfsens_index run = file->binary ? bfs_scan_integer(s, 4) : 1;
    const bfsens_index tag_count = bfs_scan_bound(s, bfs_scan_integer(s, 4), "tags", 1);
    if (run < 0 || run > left)
      bfs_scan_fail(s, "a run of %lld elements does not fit the count of the section. Save the mesh again.",
                    (long long)run);
    for (bfsens_index i = 0; i < run && bfs_draft_ok(file->draft); i++) {
      if (file->binary)
        bfs_scan_integer(s, 4);
      read_element(file, element, tag_count);
    }
    left -= run;
  }
}
