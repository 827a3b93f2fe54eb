/* Boundaries that are chosen by position, for meshes whose files have no tags. */
#include "core/locale.h"
#include "mesh/plan.h"

#include <bfsens/exchange.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A bound is typed with about six digits, and files hold seven. So an edge may overstep it by this share of
 * the bound and of the domain, but never by more than a part of its own length. */
static const double SLACK = 1e-5, SLACK_OF_EDGE = 0.1;

typedef struct place {
  double low[2], high[2];
} place;

static bool is_place(const char *word) {
  return (word[0] == 'x' || word[0] == 'y') && word[1] == ':';
}

/* An empty bound keeps its value. */
static bool parse_bound(const char *text, double *bound) {
  char *end = NULL;
  const double value = strtod(text, &end);
  *bound = *text ? value : *bound;
  return *end == '\0' && !isnan(value);
}

/* One of x:A, x:A:B, x:A: and x::B, or the same with y. The text is lost. */
static bool parse_range(char *text, place *box) {
  if (!is_place(text) || !text[2])
    return false;
  const int d = text[0] - 'x';
  char *colon = strchr(text + 2, ':');
  if (colon)
    *colon = '\0';
  return parse_bound(text + 2, &box->low[d]) && parse_bound(colon ? colon + 1 : text + 2, &box->high[d]);
}

static bfsens_status parse_place(bfs_pool *pool, const char *word, place *box) {
  BFS_C_LOCALE;
  char *first = bfs_pool_string(pool, word);
  BFS_ALLOCATED(pool);
  char *slash = strchr(first, '/');
  if (slash)
    *slash = '\0';
  *box = (place){.low = {-INFINITY, -INFINITY}, .high = {INFINITY, INFINITY}};
  BFS_REQUIRE(pool->context,
              parse_range(first, box) && (!slash || (slash[1] != *first && parse_range(slash + 1, box))),
              "\"%.200s\" is no place. Write x:0 for a line, y:1:2 for a range, or x:0/y:1:2 for both.",
              word);
  return BFSENS_OK;
}

static bool holds(const bfsens_mesh *mesh, const place *box, bfsens_index facet) {
  for (int i = 0; i <= 2; i++) {
    double xy[2];
    bfs_side_point(mesh, bfs_facet_side(mesh, facet), i / 2.0, xy);
    for (int d = 0; d < 2; d++) {
      const double slack =
          fmin(SLACK * (fabs(xy[d]) + mesh->size), SLACK_OF_EDGE * mesh->facets[facet].length);
      if (xy[d] < box->low[d] - slack || xy[d] > box->high[d] + slack)
        return false;
    }
  }
  return true;
}

static bfsens_status find_untagged(const bfsens_mesh *mesh, bfs_pool *pool, bool **untagged) {
  *untagged = BFS_NEW(pool, bool, mesh->facet_count);
  BFS_ALLOCATED(pool);
  for (bfsens_index i = 0; i < mesh->boundaries[0].count && mesh->boundaries[0].tag == 0; i++)
    (*untagged)[mesh->boundaries[0].facets[i]] = true;
  return BFSENS_OK;
}

/* 0 or 1 if that coordinate is constant along a facet, otherwise 2. */
static int bearing(const bfsens_mesh *mesh, bfsens_index facet) {
  const double *from = mesh->xy + 2 * mesh->facets[facet].from;
  const double *to = mesh->xy + 2 * mesh->facets[facet].to;
  const double slack = SLACK * mesh->facets[facet].length;
  return fabs(to[0] - from[0]) <= slack ? 0 : (fabs(to[1] - from[1]) <= slack ? 1 : 2);
}

/* Appends the place of the stretch of one bearing through a facet, and takes that stretch out of `left`. */
static void describe_stretch(const bfsens_mesh *mesh, bfsens_index start, bool *left, char *text,
                             size_t room) {
  const int constant = bearing(mesh, start);
  place box = {.low = {INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY}};
  for (int forth = 0; forth < 2; forth++)
    for (bfsens_index facet = forth ? mesh->facets[start].next : start;
         left[facet] && bearing(mesh, facet) == constant;
         facet = forth ? mesh->facets[facet].next : mesh->facets[facet].previous) {
      left[facet] = false;
      for (int i = 0; i <= 2; i++) {
        double xy[2];
        bfs_side_point(mesh, bfs_facet_side(mesh, facet), i / 2.0, xy);
        bfs_extend_box(box.low, box.high, xy);
      }
    }

  char ranges[2][64];
  for (int d = 0; d < 2; d++)
    if (d == constant)
      (void)snprintf(ranges[d], sizeof ranges[d], "%.7g", box.low[d]);
    else
      (void)snprintf(ranges[d], sizeof ranges[d], "%.7g:%.7g", box.low[d], box.high[d]);
  const size_t used = strlen(text);
  if (used + sizeof ranges + 16 < room)
    (void)snprintf(text + used, room - used, "%sx:%s/y:%s", used ? ", " : "", ranges[0], ranges[1]);
  else if (text[used - 1] != '.')
    (void)snprintf(text + used, room - used, ", ...");
}

/* Lists the places of the facets in `left`, which is lost. */
static void describe(const bfsens_mesh *mesh, bool *left, char *text, size_t room) {
  BFS_C_LOCALE;
  *text = '\0';
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    if (left[facet])
      describe_stretch(mesh, facet, left, text, room);
}

bfsens_status bfsens_mesh_require_tags(const bfsens_mesh *mesh) {
  BFS_NOT_NULL(NULL, mesh);
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bool *untagged = NULL;
  char places[2 * BFS_MESSAGE_SIZE / 3];
  BFS_TRY(find_untagged(mesh, &scratch, &untagged));
  describe(mesh, untagged, places, sizeof places);
  BFS_REQUIRE(
      scratch.context, !*places,
      "These stretches of the boundary have no tag, and so no condition: %s. Use such places as tags, or a "
      "whole line such as x:0. The tag \"untagged\" stands for all that is left.",
      places);
  return BFSENS_OK;
}

static bfsens_status select_place(const bfsens_mesh *mesh, bfs_pool *pool, const char *word,
                                  bool **selected) {
  place box;
  BFS_TRY(parse_place(pool, word, &box));
  *selected = BFS_NEW(pool, bool, mesh->facet_count);
  BFS_ALLOCATED(pool);
  bool found = false;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    found |= (*selected)[facet] = holds(mesh, &box, facet);
  if (found)
    return BFSENS_OK;

  char places[2 * BFS_MESSAGE_SIZE / 3];
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    (*selected)[facet] = true;
  describe(mesh, *selected, places, sizeof places);
  return BFS_FAIL(pool->context, BFSENS_ERROR_ARGUMENT,
                  "No boundary edge lies within \"%.100s\". Choose among the stretches of the boundary: %s.",
                  word, places);
}

/* The same mesh, with one more boundary. */
static bfsens_status add_boundary(const bfsens_mesh *mesh, const bool *selected, const char *name,
                                  bfsens_mesh **tagged) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bfs_plan plan;
  BFS_TRY(bfs_plan_of(mesh, &scratch, &plan));
  bfsens_index *edges = BFS_NEW(&scratch, bfsens_index, 2 * (plan.edge_count + mesh->facet_count));
  bfsens_index *tags = BFS_NEW(&scratch, bfsens_index, plan.edge_count + mesh->facet_count);
  BFS_ALLOCATED(&scratch);
  memcpy(edges, plan.edges, (size_t)(2 * plan.edge_count) * sizeof *edges);
  memcpy(tags, plan.tags, (size_t)plan.edge_count * sizeof *tags);
  plan.edges = edges;
  plan.tags = tags;

  bfsens_index tag = 1;
  while (bfs_tag_name(mesh, tag))
    tag++;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    if (selected[facet]) {
      edges[2 * plan.edge_count] = mesh->facets[facet].from;
      edges[2 * plan.edge_count + 1] = mesh->facets[facet].to;
      tags[plan.edge_count++] = tag;
    }
  BFS_TRY(bfs_mesh_build(scratch.context, &plan, tagged));
  return bfsens_mesh_name_boundary(*tagged, tag, name);
}

/* Gives NULL if the word calls for no new boundary. */
static bfsens_status tag_word(const bfsens_mesh *mesh, const char *word, bfsens_mesh **tagged) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  for (const bfs_boundary *b = mesh->boundaries; b < mesh->boundaries + mesh->boundary_count; b++)
    if (b->tag != 0 && strcmp(b->name, word) == 0)
      return BFSENS_OK;
  bool *selected = NULL;
  if (is_place(word))
    BFS_TRY(select_place(mesh, &scratch, word, &selected));
  else if (strcmp(word, "untagged") == 0 && mesh->boundaries[0].tag == 0)
    BFS_TRY(find_untagged(mesh, &scratch, &selected));
  return selected ? add_boundary(mesh, selected, word, tagged) : BFSENS_OK;
}

bfsens_status bfsens_mesh_tag_places(const bfsens_mesh *mesh, const char *tags, bfsens_mesh **tagged) {
  BFS_OUTPUT(bfs_context_of(mesh), tagged);
  BFS_NOT_NULL(NULL, mesh);
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  BFS_NOT_NULL(scratch.context, tags);
  char *list = bfs_pool_string(&scratch, tags);
  BFS_ALLOCATED(&scratch);

  BFS_AUTO bfsens_mesh *latest = bfs_retain(mesh);
  char *rest = NULL;
  for (const char *word = strtok_r(list, ", \t", &rest); word; word = strtok_r(NULL, ", \t", &rest)) {
    BFS_AUTO bfsens_mesh *next = NULL;
    BFS_TRY(tag_word(latest, word, &next));
    if (next) {
      bfs_release(latest);
      latest = bfs_retain(next);
    }
  }
  *tagged = bfs_retain(latest);
  return BFSENS_OK;
}
