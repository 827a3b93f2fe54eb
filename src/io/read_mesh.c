/* Recognises a mesh file by its content. */
#include "core/locale.h"
#include "io/draft.h"

#include <string.h>

typedef void (*reader)(bfs_draft *draft);

static reader recognise(bfs_scanner ahead) {
  ahead.comments = true;
  const bfs_span word = bfs_scan_word(&ahead);
  bfsens_index number = 0;
  if (word.length > 0 && *word.start == '$')
    return bfs_read_gmsh;
  if (bfs_span_is(word, "MeshVersionFormatted") || bfs_span_is(word, "Dimension"))
    return bfs_read_medit;
  return bfs_parse_integer(word, &number) ? bfs_read_freefem : NULL;
}

static const char *describe_stranger(bfs_span content) {
  static const struct {
    const char *start;
    size_t length;
    const char *description;
  } known[] = {{"\x1f\x8b", 2, "is compressed, so unpack it first"},
               {"PK\3\4", 4, "is an archive, so unpack it first"},
               {"\1\0\0\0", 4, "seems to be binary Medit, so save it as text"},
               {"version https://git-lfs", 23, "is a Git LFS pointer, so fetch the mesh with git lfs pull"},
               {"//", 2, "seems to be a script, so run the mesher on it first"},
               {"(", 1, "seems to be a Fluent mesh"}};
  for (size_t i = 0; i < sizeof known / sizeof *known; i++)
    if (content.length >= known[i].length && memcmp(content.start, known[i].start, known[i].length) == 0)
      return known[i].description;
  return bfs_trim(content).length == 0 ? "is empty" : "is not a mesh in a known format";
}

/* The text is freed on return, before the mesh takes its own memory. */
static bfsens_status read_draft(bfs_draft *draft, const char *path) {
  bfsens_context *context = draft->pool->context;
  BFS_SCRATCH(scratch, context);
  bfs_span content;
  BFS_TRY(bfs_text_read(&scratch, path, &content));
  draft->scanner = bfs_scanner_open(context, path, content);
  const reader read = recognise(draft->scanner);
  if (!read)
    return BFS_FAIL(context, BFSENS_ERROR_FORMAT,
                    "\"%.500s\" %s. Give a mesh from Gmsh (2.2 or 4.1), FreeFem++ or Medit.", path,
                    describe_stranger(content));
  read(draft);
  return draft->scanner.status;
}

bfsens_status bfsens_mesh_read(bfsens_context *context, const char *path, const char *regions,
                               bfsens_mesh **mesh) {
  BFS_OUTPUT(context, mesh);
  BFS_NOT_NULL(NULL, context);
  BFS_NOT_NULL(context, path);
  BFS_C_LOCALE;
  BFS_SCRATCH(scratch, context);
  bfs_draft draft = {.pool = &scratch};
  BFS_TRY(read_draft(&draft, path));
  return bfs_name_file(context, path, bfs_draft_finish(&draft, regions && *regions ? regions : NULL, mesh));
}
