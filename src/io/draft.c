/* Filling a draft. */
#include "io/draft.h"

#include <string.h>

static bool reserve(bfs_draft *draft, bfs_list *list, bfsens_index more, size_t size) {
  if (!bfs_draft_ok(draft) || list->count + more <= list->capacity)
    return bfs_draft_ok(draft);
  const bfsens_index capacity = list->count + (more > list->count ? more : list->count);
  void *items = bfs_pool_allocate(draft->pool, capacity, size);
  draft->scanner.status = bfs_pool_check(draft->pool);
  if (!items)
    return false;
  if (list->count > 0)
    memcpy(items, list->items, (size_t)list->count * size);
  *list = (bfs_list){items, list->count, capacity};
  return true;
}

void bfs_draft_append(bfs_draft *draft, bfs_list *list, const void *item, size_t size) {
  if (reserve(draft, list, 1, size))
    memcpy((char *)list->items + (size_t)list->count++ * size, item, size);
}

static bfsens_index expect(bfs_draft *draft, bfs_list *list, bfsens_index count, const char *items,
                           bfsens_index limit, size_t size) {
  if (count > limit)
    bfs_scan_fail(
        &draft->scanner,
        "the file announces %lld %s, which is past the limit of %d triangles. Use a coarser mesh, or "
        "correct the count.",
        (long long)count, items, BFSENS_MAX_TRIANGLES);
  count = bfs_scan_bound(&draft->scanner, count, items, 2);
  return reserve(draft, list, count, size) ? count : 0;
}

/* A mesh of six-node triangles has about two nodes for each. */
bfsens_index bfs_draft_expect_nodes(bfs_draft *draft, bfsens_index count) {
  return expect(draft, &draft->nodes, count, "nodes", 3LL * BFSENS_MAX_TRIANGLES, sizeof(bfs_draft_node));
}

bfsens_index bfs_draft_expect_elements(bfs_draft *draft, bfsens_index count) {
  return expect(draft, &draft->elements, count, "elements", BFSENS_MAX_TRIANGLES, sizeof(bfs_draft_element));
}

void bfs_draft_scan_node(bfs_draft *draft, bfsens_index number, int coordinates) {
  bfs_draft_node node = {.number = number};
  for (int d = 0; d < coordinates; d++)
    node.xyz[d] = bfs_scan_real(&draft->scanner);
  bfs_draft_append(draft, &draft->nodes, &node, sizeof node);
}

void bfs_draft_scan_element(bfs_draft *draft, bfs_draft_element *element, int bytes) {
  element->first = draft->element_nodes.count;
  for (int k = 0; k < element->width; k++) {
    const bfsens_index node = bfs_scan_integer(&draft->scanner, bytes);
    if (k < bfs_draft_kept_nodes(element))
      bfs_draft_append(draft, &draft->element_nodes, &node, sizeof node);
  }
}

void bfs_draft_add_element(bfs_draft *draft, bfs_draft_element element, bfsens_index tag) {
  element.tag = tag;
  if (element.corners > 2 || (element.corners == 2 && tag != 0))
    bfs_draft_append(draft, &draft->elements, &element, sizeof element);
}

void bfs_draft_refuse_3d(bfs_draft *draft, const char *evidence) {
  bfs_scan_fail(&draft->scanner,
                "this is a 3D mesh: it has %s. Give a 2D mesh in the x-y plane; the span needs none.",
                evidence);
}

const char *bfs_draft_name_of(const bfs_draft *draft, bfsens_index dimension, bfsens_index tag) {
  const bfs_draft_name *names = draft->names.items;
  for (bfsens_index i = 0; i < draft->names.count; i++)
    if (names[i].dimension == dimension && names[i].tag == tag)
      return names[i].text;
  return NULL;
}
