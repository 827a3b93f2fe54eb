/* Which surfaces of a draft are fluid. */
#include "io/draft.h"

#include <stdlib.h>
#include <string.h>

enum { LISTED = 12 };

static bool has_region(const bfs_draft *draft, bfsens_index tag) {
  const bfs_draft_element *elements = draft->elements.items;
  for (bfsens_index e = 0; e < draft->elements.count; e++)
    if (elements[e].corners > 2 && elements[e].tag == tag)
      return true;
  return false;
}

static bool is_among(bfsens_index tag, const bfsens_index *tags, bfsens_index count) {
  for (bfsens_index i = 0; i < count; i++)
    if (tags[i] == tag)
      return true;
  return false;
}

/* The first few regions, and how many those are. */
static int list_regions(const bfs_draft *draft, bfsens_index tags[LISTED]) {
  const bfs_draft_element *elements = draft->elements.items;
  int count = 0;
  for (bfsens_index e = 0; e < draft->elements.count && count < LISTED; e++)
    if (elements[e].corners > 2 && !is_among(elements[e].tag, tags, count))
      tags[count++] = elements[e].tag;
  return count;
}

static bfsens_status refuse_region(const bfs_draft *draft, bfs_span word) {
  bfsens_index tags[LISTED];
  const int count = list_regions(draft, tags);
  char choices[LISTED * 96] = "";
  for (int i = 0; i < count; i++) {
    const char *name = bfs_draft_name_of(draft, 2, tags[i]);
    const bfs_span shown = {name ? name : "", name ? strlen(name) : 0};
    const size_t used = strlen(choices);
    (void)snprintf(choices + used, sizeof choices - used, "%s%lld%s%.*s%s", i ? ", " : "", (long long)tags[i],
                   name ? " (" : "", BFS_QUOTE(shown), name ? ")" : "");
  }
  return BFS_FAIL(draft->pool->context, BFSENS_ERROR_ARGUMENT,
                  "The mesh has no region \"%.*s\". Use the number or the name of one of: %s%s.",
                  BFS_QUOTE(word), choices, count == LISTED ? ", and so on" : "");
}

/* Adds the regions that a word names. As for boundaries, a name goes before a number, and that before a name
 * in other case. */
static bool choose(bfs_draft *draft, bfs_span word, bfs_list *chosen) {
  const bfs_draft_name *names = draft->names.items;
  const bfsens_index before = chosen->count;
  for (int exact = 1; exact >= 0 && chosen->count == before; exact--) {
    for (bfsens_index i = 0; i < draft->names.count; i++)
      if (names[i].dimension == 2 && bfs_span_is(word, names[i].text) &&
          (!exact || memcmp(word.start, names[i].text, word.length) == 0) && has_region(draft, names[i].tag))
        bfs_draft_append(draft, chosen, &names[i].tag, sizeof names[i].tag);
    bfsens_index number = 0;
    if (chosen->count == before && bfs_parse_integer(word, &number) && has_region(draft, number))
      bfs_draft_append(draft, chosen, &number, sizeof number);
  }
  return chosen->count > before || !bfs_draft_ok(draft);
}

static bfsens_status choose_all(bfs_draft *draft, const char *regions, bfs_list *chosen) {
  if (choose(draft, (bfs_span){regions, strlen(regions)}, chosen)) /* a name may itself hold a comma */
    return draft->scanner.status;
  for (bool more = true; more;) {
    const size_t length = strcspn(regions, ",");
    const bfs_span word = bfs_trim((bfs_span){regions, length});
    if (!choose(draft, word, chosen))
      return refuse_region(draft, word);
    more = regions[length] != '\0';
    regions += length + 1;
  }
  return draft->scanner.status;
}

/* Keeps the edges, and the cells whose tags are among these, or else those whose tags are not. */
static void filter(bfs_draft *draft, const bfsens_index *tags, bfsens_index count, bool among) {
  bfs_draft_element *elements = draft->elements.items;
  bfsens_index kept = 0;
  for (bfsens_index e = 0; e < draft->elements.count; e++)
    if (elements[e].corners == 2 || is_among(elements[e].tag, tags, count) == among)
      elements[kept++] = elements[e];
  draft->elements.count = kept;
}

bfsens_status bfs_draft_keep_fluid(bfs_draft *draft, const char *regions, bool *several) {
  bfsens_index tags[LISTED];
  const int count = list_regions(draft, tags);
  if (count == 0)
    return BFS_FAIL(
        draft->pool->context, BFSENS_ERROR_FORMAT,
        "The file has no triangles. Mesh the surface; in Gmsh, also put it in a Physical Surface, "
        "since only physical groups are saved.");
  if (regions) {
    bfs_list chosen = {0};
    BFS_TRY(choose_all(draft, regions, &chosen));
    filter(draft, chosen.items, chosen.count, true);
  } else if (draft->groups_choose && count > 1 && has_region(draft, 0)) {
    filter(draft, &(bfsens_index){0}, 1, false);
    bfs_warn(draft->pool->context,
             "\"%.400s\": the surfaces that are in no physical group are left out, as they would be without "
             "Gmsh's SaveAll. To keep them, list the regions, with 0 among them.",
             draft->scanner.path);
  }
  *several = list_regions(draft, tags) > 1;
  return BFSENS_OK;
}
