/* Version 4.1 of Gmsh's format. Nodes and elements come in blocks, one for each point, curve or surface of
 * the geometry, and it is these entities that carry the physical groups. */
#include "io/gmsh.h"

#include <stdlib.h>

enum { MAX_GROUPS = 64 };

typedef struct entity {
  bfsens_index dimension, tag, group_count, *groups;
} entity;

static bfsens_index scan_size(bfs_gmsh *file) {
  return bfs_scan_integer(file->scanner, file->size_bytes);
}

static bfsens_index scan_count(bfs_gmsh *file, const char *items) {
  return bfs_scan_bound(file->scanner, scan_size(file), items, 1);
}

static void skip_tags(bfs_gmsh *file, bfsens_index count) {
  for (bfsens_index i = 0; i < count; i++)
    bfs_scan_integer(file->scanner, 4);
}

/* The box of an unbounded entity may be infinite, so it is not read as numbers. */
static void skip_reals(bfs_scanner *s, bfsens_index count) {
  for (bfsens_index i = 0; i < count; i++)
    if (s->binary)
      bfs_scan_bytes(s, 8);
    else
      bfs_scan_word(s);
}

static int compare_entities(const void *first, const void *second) {
  const entity *a = first;
  const entity *b = second;
  return a->dimension != b->dimension ? (a->dimension > b->dimension) - (a->dimension < b->dimension)
                                      : (a->tag > b->tag) - (a->tag < b->tag);
}

static void read_entity(bfs_gmsh *file, int dimension, bool partitioned) {
  bfs_scanner *s = file->scanner;
  entity item = {.dimension = dimension, .tag = bfs_scan_integer(s, 4)};
  bool is_cut = false; /* a cut between partitions inherits groups of another dimension */
  if (partitioned) {
    is_cut = bfs_scan_integer(s, 4) != dimension;
    bfs_scan_integer(s, 4);
    skip_tags(file, scan_count(file, "partitions"));
  }
  skip_reals(s, dimension == 0 ? 3 : 6);
  item.group_count = scan_count(file, "physical groups");
  if (item.group_count > MAX_GROUPS)
    bfs_scan_fail(s, "entity %lld is in %lld physical groups, past the limit of %d. Use fewer.",
                  (long long)item.tag, (long long)item.group_count, MAX_GROUPS);
  if (item.group_count > 0 && bfs_draft_ok(file->draft)) {
    item.groups = BFS_NEW(file->draft->pool, bfsens_index, item.group_count);
    s->status = bfs_pool_check(file->draft->pool);
    for (bfsens_index g = 0; g < item.group_count && item.groups; g++)
      item.groups[g] = llabs(bfs_scan_integer(s, 4)); /* the sign is an orientation */
    if (!is_cut)
      bfs_draft_append(file->draft, &file->entities, &item, sizeof item);
  }
  if (dimension > 0)
    skip_tags(file, scan_count(file, "bounding entities"));
}

void bfs_gmsh4_entities(bfs_gmsh *file, bool partitioned) {
  file->scanner->binary = file->binary;
  if (partitioned) {
    scan_size(file);
    skip_tags(file, 2 * scan_count(file, "ghost entities"));
  }
  bfsens_index counts[4];
  for (int dimension = 0; dimension < 4; dimension++)
    counts[dimension] = scan_count(file, "entities");
  for (int dimension = 0; dimension < 4; dimension++)
    for (bfsens_index i = 0; i < counts[dimension] && bfs_draft_ok(file->draft); i++)
      read_entity(file, dimension, partitioned);
  if (file->entities.count > 0)
    qsort(file->entities.items, (size_t)file->entities.count, sizeof(entity), compare_entities);
}

/* A block lists the numbers of all its nodes, and then all their coordinates. */
static bfsens_index read_node_block(bfs_gmsh *file) {
  bfs_scanner *s = file->scanner;
  bfs_draft *draft = file->draft;
  const bfsens_index dimension = bfs_scan_integer(s, 4);
  bfs_scan_integer(s, 4);
  const bool parametric = bfs_scan_integer(s, 4) != 0 && dimension <= 3;
  const bfsens_index count = bfs_draft_expect_nodes(draft, scan_size(file));
  const bfsens_index first = draft->nodes.count;
  for (bfsens_index i = 0; i < count && bfs_draft_ok(draft); i++)
    bfs_draft_append(draft, &draft->nodes, &(bfs_draft_node){.number = scan_size(file)},
                     sizeof(bfs_draft_node));
  bfs_draft_node *nodes = draft->nodes.items;
  for (bfsens_index i = first; i < draft->nodes.count && bfs_draft_ok(draft); i++) {
    for (int d = 0; d < 3; d++)
      nodes[i].xyz[d] = bfs_scan_real(s);
    skip_reals(s, parametric ? dimension : 0);
  }
  return count;
}

static bfsens_index read_element_block(bfs_gmsh *file) {
  bfs_scanner *s = file->scanner;
  entity key = {.dimension = bfs_scan_integer(s, 4)};
  key.tag = bfs_scan_integer(s, 4);
  const entity *owner =
      file->entities.count == 0
          ? NULL
          : bsearch(&key, file->entities.items, (size_t)file->entities.count, sizeof key, compare_entities);
  bfs_draft_element element = bfs_gmsh_element(file, bfs_scan_integer(s, 4));
  const bfsens_index count = bfs_draft_expect_elements(file->draft, scan_size(file));
  for (bfsens_index i = 0; i < count && bfs_draft_ok(file->draft); i++) {
    scan_size(file);
    bfs_draft_scan_element(file->draft, &element, file->size_bytes);
    for (bfsens_index g = 0; g < (owner ? owner->group_count : 1); g++)
      bfs_draft_add_element(file->draft, element, owner ? owner->groups[g] : 0);
  }
  return count;
}

/* Both sections open with the number of blocks, the number of items, and the range of the items' numbers. */
static void read_blocks(bfs_gmsh *file, bfsens_index (*expect)(bfs_draft *, bfsens_index),
                        bfsens_index (*read_block)(bfs_gmsh *)) {
  file->scanner->binary = file->binary;
  const bfsens_index blocks = scan_count(file, "blocks");
  const bfsens_index announced = expect(file->draft, scan_size(file));
  scan_size(file);
  scan_size(file);
  bfsens_index found = 0;
  for (bfsens_index b = 0; b < blocks && bfs_draft_ok(file->draft); b++)
    found += read_block(file);
  if (found != announced)
    bfs_scan_fail(file->scanner, "the section announces %lld items, but holds %lld. Save the mesh again.",
                  (long long)announced, (long long)found);
}

void bfs_gmsh4_nodes(bfs_gmsh *file) {
  read_blocks(file, bfs_draft_expect_nodes, read_node_block);
}

void bfs_gmsh4_elements(bfs_gmsh *file) {
  read_blocks(file, bfs_draft_expect_elements, read_element_block);
}
