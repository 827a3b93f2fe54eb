#include "io/vtk/files.h"

#include "core/locale.h"
#include "io/vtk/legacy.h"
#include "io/vtk/xml.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

/* Blocks within blocks and files within files, counted together. Writers use four or five levels. */
enum { DEEPEST = 32 };

/* Each file is read once, however often it is listed, so the work stays in proportion to the input. */
typedef struct visit {
  dev_t device;
  ino_t inode;
  struct visit *next;
} visit;

typedef struct walk {
  bfs_vtk_dataset *dataset;
  visit **visits;
  const char *path;  /* of the file at hand */
  const char *block; /* the name of the block at hand, or NULL */
  int depth;
} walk;

static bfsens_status read_file(walk w);

/* Whether a reference stays within the folder of the file that makes it. */
static bool stays_within(const char *reference) {
  for (const char *dots = strstr(reference, ".."); dots; dots = strstr(dots + 1, ".."))
    if ((dots == reference || dots[-1] == '/') && (dots[2] == '/' || dots[2] == '\0'))
      return false;
  return *reference != '/' && !strstr(reference, "://");
}

static bfsens_status follow(walk w, const char *reference) { /* NOLINT(misc-no-recursion) */
  bfs_pool *pool = w.dataset->pool;
  const bfs_span quoted = {reference, strlen(reference)};
  if (!stays_within(reference) || bfs_printable_length(quoted) < quoted.length)
    return BFS_VTK_REFUSE(
        w.dataset,
        "\"%.300s\" lists \"%.*s\", which is no path within its folder. Put that file there, and "
        "list it by a relative path.",
        w.path, BFS_QUOTE(quoted));

  const char *slash = strrchr(w.path, '/');
  const size_t folder = slash ? (size_t)(slash + 1 - w.path) : 0;
  char *path = BFS_NEW(pool, char, (bfsens_index)(folder + quoted.length + 1));
  visit *latest = BFS_NEW(pool, visit, 1);
  BFS_ALLOCATED(pool);
  memcpy(path, w.path, folder);
  memcpy(path + folder, reference, quoted.length + 1);
  struct stat facts;
  if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode))
    return BFS_VTK_REFUSE(
        w.dataset,
        "\"%.300s\" lists \"%.*s\", but there is no such file beside it. Copy it together with "
        "its folder.",
        w.path, BFS_QUOTE(quoted));

  for (const visit *earlier = *w.visits; earlier; earlier = earlier->next)
    if (earlier->device == facts.st_dev && earlier->inode == facts.st_ino)
      return BFSENS_OK;
  *latest = (visit){.device = facts.st_dev, .inode = facts.st_ino, .next = *w.visits};
  *w.visits = latest;
  w.path = path;
  return read_file(w);
}

static double time_of(const xmlNode *node) {
  const char *text = node->type == XML_ELEMENT_NODE ? bfs_xml_attribute(node, "timestep") : "";
  double time = 0;
  return bfs_parse_real(bfs_trim((bfs_span){text, strlen(text)}), &time) ? time : -INFINITY;
}

/* Reads what an element lists; of a series in time, only the last. */
static bfsens_status read_list(walk w, const xmlNode *list) { /* NOLINT(misc-no-recursion) */
  if (++w.depth > DEEPEST)
    return BFS_VTK_REFUSE(w.dataset, "\"%.400s\" nests its blocks over %d deep. Merge them.", w.path,
                          DEEPEST);
  double latest = -INFINITY;
  for (const xmlNode *node = list->children; node; node = node->next)
    latest = fmax(latest, time_of(node));

  for (const xmlNode *node = list->children; node; node = node->next) {
    if (!(bfs_xml_is(node, "DataSet") || bfs_xml_is(node, "Block") || bfs_xml_is(node, "Piece")) ||
        time_of(node) < latest)
      continue;
    const char *name = bfs_xml_attribute(node, "name");
    const char *file = bfs_xml_attribute(node, bfs_xml_is(node, "Piece") ? "Source" : "file");
    walk inner = w;
    inner.block = *name ? name : w.block;
    BFS_TRY(*file ? follow(inner, file) : read_list(inner, node));
  }
  return BFSENS_OK;
}

static bfsens_status read_file(walk w) { /* NOLINT(misc-no-recursion) */
  static const char *const lists[] = {"vtkMultiBlockDataSet", "PUnstructuredGrid", "PPolyData", "Collection"};
  BFS_SCRATCH(scratch, w.dataset->pool->context);
  bfs_span content;
  BFS_TRY(bfs_vtk_load(w.dataset, &scratch, w.path, &content));
  if (bfs_vtk_is_legacy(content))
    return bfs_vtk_read_legacy(w.dataset, w.path, content);

  bfs_vtk_document document;
  BFS_TRY(bfs_name_file(scratch.context, w.path, bfs_vtk_parse(&scratch, content, &document)));
  for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
    if (bfs_xml_is(document.body, lists[i]))
      return read_list(w, document.body);
  return bfs_name_file(scratch.context, w.path, bfs_vtk_read_pieces(w.dataset, &document, w.block));
}

bfsens_status bfs_vtk_read(bfs_vtk_dataset *dataset, const char *path) {
  BFS_C_LOCALE;
  visit *visits = NULL;
  return read_file((walk){.dataset = dataset, .visits = &visits, .path = path});
}
