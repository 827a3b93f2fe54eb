/* FreeFem++'s .msh: three counts, then a line for each vertex, triangle and edge, which ends in its label. */
#include "io/draft.h"

/* The format has no keywords, so the ends of its lines are all that shows a wrong count. */
static void end_line(bfs_draft *draft, const char *form) {
  const bfs_span rest = bfs_scan_line(&draft->scanner);
  if (rest.length > 0 && *rest.start != '#')
    bfs_scan_fail(&draft->scanner,
                  "\"%.*s\" is left over, where a FreeFem++ mesh has a line \"%s\". Check this line and the "
                  "counts on the first.",
                  BFS_QUOTE(rest), form);
}

static void read_elements(bfs_draft *draft, bfsens_index count, int corners, const char *form) {
  for (bfsens_index i = 0; i < count && bfs_draft_ok(draft); i++) {
    bfs_draft_element element = {.corners = corners, .order = 1, .width = corners};
    bfs_draft_scan_element(draft, &element, 0);
    bfs_draft_add_element(draft, element, bfs_scan_integer(&draft->scanner, 0));
    end_line(draft, form);
  }
}

static int words_on_next_line(bfs_scanner ahead) {
  int count = bfs_scan_word(&ahead).length > 0;
  const bfs_span rest = bfs_scan_line(&ahead);
  ahead.at = rest.start;
  ahead.end = rest.start + rest.length;
  while (bfs_scan_word(&ahead).length > 0)
    count++;
  return count;
}

void bfs_read_freefem(bfs_draft *draft) {
  bfs_scanner *s = &draft->scanner;
  s->comments = true;
  if (words_on_next_line(*s) != 3) {
    bfs_scan_word(s);
    bfs_scan_fail(s, "this is not a mesh in a known format. A FreeFem++ mesh starts with three counts: of "
                     "vertices, triangles and edges.");
  }
  const bfsens_index vertices = bfs_draft_expect_nodes(draft, bfs_scan_integer(s, 0));
  const bfsens_index triangles = bfs_draft_expect_elements(draft, bfs_scan_integer(s, 0));
  const bfsens_index edges = bfs_scan_bound(s, bfs_scan_integer(s, 0), "edges", 3);
  if (words_on_next_line(*s) == 4) {
    bfs_scan_word(s);
    bfs_draft_refuse_3d(draft, "three coordinates for each vertex");
  }
  for (bfsens_index i = 0; i < vertices && bfs_draft_ok(draft); i++) {
    bfs_draft_scan_node(draft, i + 1, 2);
    bfs_scan_integer(s, 0);
    end_line(draft, "x y label");
  }
  read_elements(draft, triangles, 3, "vertex vertex vertex region");
  read_elements(draft, edges, 2, "vertex vertex label");
  bfsens_index number = 0;
  if (bfs_parse_integer(bfs_scan_word(s), &number))
    bfs_scan_fail(s,
                  "the data goes on after the %lld edges that the first line announces. Correct that count.",
                  (long long)edges);
}
