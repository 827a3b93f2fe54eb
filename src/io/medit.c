/* Medit's .mesh, as text: keywords, each with a count and that many records, which end in their label. */
#include "io/draft.h"

#include <ctype.h>
#include <string.h>

static const struct section {
  const char *keyword;
  int corners, width; /* 0 for a volume */
} sections[] = {
    {"Edges", 2, 2},          {"EdgesP2", 2, 3},     {"Triangles", 3, 3},        {"TrianglesP2", 3, 6},
    {"Quadrilaterals", 4, 4}, {"Quadrangles", 4, 4}, {"QuadrilateralsQ2", 4, 9}, {"Tetrahedra", 0, 0},
    {"TetrahedraP2", 0, 0},   {"Hexahedra", 0, 0},   {"HexahedraQ2", 0, 0},      {"Prisms", 0, 0},
    {"Pyramids", 0, 0}};

static void read_vertices(bfs_draft *draft, bfsens_index dimension) {
  bfs_scanner *s = &draft->scanner;
  if (dimension != 2 && dimension != 3)
    bfs_scan_fail(s, "the vertices have no dimension of 2 or 3. Put \"Dimension 2\" before them.");
  const bfsens_index count = bfs_draft_expect_nodes(draft, bfs_scan_integer(s, 0));
  for (bfsens_index i = 0; i < count && bfs_draft_ok(draft); i++) {
    bfs_draft_scan_node(draft, i + 1, (int)dimension);
    const bfsens_index label = bfs_scan_integer(s, 0);
    if (bfs_draft_ok(draft))
      ((bfs_draft_node *)draft->nodes.items)[draft->nodes.count - 1].label = label;
  }
}

static void read_elements(bfs_draft *draft, const struct section *section) {
  const bfsens_index count = bfs_draft_expect_elements(draft, bfs_scan_integer(&draft->scanner, 0));
  if (count > 0 && section->corners == 0)
    bfs_draft_refuse_3d(draft, section->keyword);
  for (bfsens_index i = 0; i < count && bfs_draft_ok(draft); i++) {
    bfs_draft_element element = {.corners = section->corners,
                                 .order = section->width > section->corners ? 2 : 1,
                                 .width = section->width};
    bfs_draft_scan_element(draft, &element, 0);
    bfs_draft_add_element(draft, element, bfs_scan_integer(&draft->scanner, 0));
  }
}

/* Passes the numbers and the quoted texts of a section that we have no use for. */
static void skip_section(bfs_scanner *s) {
  bfs_scanner ahead = *s;
  bfs_span word = bfs_scan_word(&ahead);
  if (word.length == 0)
    bfs_scan_fail(s, "the file ends in a keyword, so it is truncated. Copy or save it again.");
  for (; word.length > 0 && !isalpha((unsigned char)*word.start); word = bfs_scan_word(&ahead)) {
    if (*word.start == '"')
      bfs_scan_line(&ahead);
    s->at = ahead.at;
  }
}

/* Gmsh alone indents its keywords. */
static bool is_from_gmsh(const bfs_scanner *s) {
  static const char start[] = " MeshVersionFormatted";
  return (size_t)(s->end - s->at) >= strlen(start) && memcmp(s->at, start, strlen(start)) == 0;
}

/* Gmsh labels a vertex with the line that it lies on. So if the edges bear the numbers of their lines too,
 * none differs from a label that both its ends have. */
static bool edges_are_labelled_as_vertices(const bfs_draft *draft) {
  const bfs_draft_node *nodes = draft->nodes.items;
  const bfs_draft_element *elements = draft->elements.items;
  bfsens_index agree = 0, differ = 0;
  for (bfsens_index e = 0; e < draft->elements.count; e++) {
    const bfsens_index *ends = bfs_draft_nodes_of(draft, &elements[e]);
    if (elements[e].corners != 2 || ends[0] < 1 || ends[1] < 1 || ends[0] > draft->nodes.count ||
        ends[1] > draft->nodes.count || nodes[ends[0] - 1].label != nodes[ends[1] - 1].label)
      continue;
    agree += nodes[ends[0] - 1].label == elements[e].tag;
    differ += nodes[ends[0] - 1].label != elements[e].tag;
  }
  return agree > 0 && differ == 0;
}

void bfs_read_medit(bfs_draft *draft) {
  bfs_scanner *s = &draft->scanner;
  const struct section *end = sections + sizeof sections / sizeof *sections;
  bfsens_index dimension = 0;
  const bool from_gmsh = is_from_gmsh(s);
  s->comments = true;
  for (bfs_span word = bfs_scan_word(s); word.length > 0 && !bfs_span_is(word, "End") && bfs_draft_ok(draft);
       word = bfs_scan_word(s)) {
    const struct section *section = sections;
    while (section < end && !bfs_span_is(word, section->keyword))
      section++;
    if (section < end)
      read_elements(draft, section);
    else if (bfs_span_is(word, "Dimension"))
      dimension = bfs_scan_integer(s, 0);
    else if (bfs_span_is(word, "Vertices"))
      read_vertices(draft, dimension);
    else if (isalpha((unsigned char)*word.start))
      skip_section(s);
    else
      bfs_scan_fail(s, "found \"%.*s\" where a keyword should be. Check the count of the section before it.",
                    BFS_QUOTE(word));
  }
  draft->tags_are_lines = from_gmsh && bfs_draft_ok(draft) && edges_are_labelled_as_vertices(draft);
}
