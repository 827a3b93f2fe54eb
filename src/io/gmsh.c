/* Gmsh's .msh: sections from $Name to $EndName, whose headings are text even in a binary file. */
#include "io/gmsh.h"

#include <string.h>

bfs_draft_element bfs_gmsh_element(bfs_gmsh *file, bfsens_index type) {
  /* By type: the corners, the order and the nodes. Most orders come with and without nodes inside. */
  static const int flat[][3] = {
      [15] = {1, 1, 1},  [1] = {2, 1, 2},   [8] = {2, 2, 3},   [26] = {2, 3, 4},  [27] = {2, 4, 5},
      [28] = {2, 5, 6},  [2] = {3, 1, 3},   [9] = {3, 2, 6},   [20] = {3, 3, 9},  [21] = {3, 3, 10},
      [22] = {3, 4, 12}, [23] = {3, 4, 15}, [24] = {3, 5, 15}, [25] = {3, 5, 21}, [3] = {4, 1, 4},
      [16] = {4, 2, 8},  [10] = {4, 2, 9},  [39] = {4, 3, 12}, [36] = {4, 3, 16}, [40] = {4, 4, 16},
      [37] = {4, 4, 25}, [41] = {4, 5, 20}, [38] = {4, 5, 36}};
  const bool is_listed = type > 0 && type < (bfsens_index)(sizeof flat / sizeof *flat);
  if (is_listed && flat[type][0] > 0)
    return (bfs_draft_element){.corners = flat[type][0], .order = flat[type][1], .width = flat[type][2]};

  if (is_listed)
    bfs_draft_refuse_3d(file->draft, type == 4 || type == 11 || type > 19 ? "tetrahedra"
                                                                          : "hexahedra, prisms or pyramids");
  else
    bfs_scan_fail(
        file->scanner,
        "elements of type %lld are volumes, of an order above 5, or unknown. Save a 2D mesh with gmsh -2 "
        "-order 2; the order of the flow is chosen apart from that.",
        (long long)type);
  return (bfs_draft_element){0};
}

static void read_format(bfs_gmsh *file) {
  bfs_scanner *s = file->scanner;
  const double version = bfs_scan_real(s);
  file->binary = bfs_scan_integer(s, 0) != 0;
  const bfsens_index size = bfs_scan_integer(s, 0);
  file->version = version >= 2 && version < 3 ? 2 : 4;
  file->size_bytes = size == 4 ? 4 : 8;
  if (file->version == 4 && version != 4.1)
    bfs_scan_fail(s, "version %g of Gmsh's format is not read. Save the mesh with -format msh41 or msh22.",
                  version);
  if (!file->binary)
    return;
  if (size != 8 && (size != 4 || file->version == 2))
    bfs_scan_fail(s, "binary numbers of %lld bytes are not read. Save the mesh as text.", (long long)size);
  bfs_scan_line(s);
  const uint64_t one = bfs_scan_bits(s, 4);
  s->big_endian = one == 1U << 24;
  if (one != 1 && !s->big_endian)
    bfs_scan_fail(s, "the mark of the byte order is damaged. Copy the file again, in binary mode.");
}

static void read_names(bfs_gmsh *file) {
  bfs_scanner *s = file->scanner;
  const bfsens_index count = bfs_scan_bound(s, bfs_scan_integer(s, 0), "names", 3);
  for (bfsens_index i = 0; i < count && bfs_draft_ok(file->draft); i++) {
    bfs_draft_name name = {.dimension = bfs_scan_integer(s, 0)};
    name.tag = bfs_scan_integer(s, 0);
    bfs_span text = bfs_scan_line(s);
    if (text.length >= 2 && text.start[0] == '"' && text.start[text.length - 1] == '"')
      text = bfs_trim((bfs_span){text.start + 1, text.length - 2});
    if (text.length == 0)
      continue;
    name.text = bfs_printable_copy(file->draft->pool, text);
    s->status = bfs_pool_check(file->draft->pool);
    bfs_draft_append(file->draft, &file->draft->names, &name, sizeof name);
  }
}

/* Reads a section of numbers, which may be binary. Returns false for any other. */
static bool read_data(bfs_gmsh *file, bfs_span name) {
  const bool nodes = bfs_span_is(name, "Nodes");
  const bool elements = bfs_span_is(name, "Elements");
  const bool parametric = file->version == 2 && bfs_span_is(name, "ParametricNodes");
  const bool partitioned = bfs_span_is(name, "PartitionedEntities");
  const bool entities = file->version == 4 && (partitioned || bfs_span_is(name, "Entities"));
  if (!nodes && !elements && !parametric && !entities)
    return false;
  file->has_elements = file->has_elements || elements;
  if (file->version == 0)
    bfs_scan_fail(file->scanner, "$MeshFormat is missing before this section. Save the mesh again.");
  else if (entities)
    bfs_gmsh4_entities(file, partitioned);
  else if (file->version == 4)
    (nodes ? bfs_gmsh4_nodes : bfs_gmsh4_elements)(file);
  else if (elements)
    bfs_gmsh2_elements(file);
  else
    bfs_gmsh2_nodes(file, parametric);
  return true;
}

static bool ends(bfs_span word, bfs_span name) {
  return word.length == name.length + 4 && memcmp(word.start, "$End", 4) == 0 &&
         memcmp(word.start + 4, name.start, name.length) == 0;
}

/* The end mark may follow binary data with no blank between. */
static bfs_span skip_section(bfs_scanner *s, bfs_span name) {
  for (; s->at < s->end; s->at++) {
    const size_t left = (size_t)(s->end - s->at);
    const size_t length = name.length + 4;
    if (*s->at == '$' && left >= length && ends((bfs_span){s->at, length}, name) &&
        (left == length || bfs_is_blank(s->at[length])))
      break;
  }
  return bfs_scan_word(s);
}

static void read_section(bfs_gmsh *file, bfs_span name) {
  bfs_scanner *s = file->scanner;
  bool known = true;
  bfs_scan_line(s);
  if (bfs_span_is(name, "MeshFormat"))
    read_format(file);
  else if (bfs_span_is(name, "PhysicalNames"))
    read_names(file);
  else if (file->version == 0 && bfs_span_is(name, "NOD"))
    bfs_scan_fail(s, "version 1 of Gmsh's format is not read. Save the mesh with -format msh41 or msh22.");
  else
    known = read_data(file, name);
  const bfs_span last = known ? bfs_scan_word(s) : skip_section(s, name);
  if (!ends(last, name))
    bfs_scan_fail(s, "$End%.*s is missing, so %s.", BFS_QUOTE(name),
                  s->at == s->end ? "the file is truncated. Copy or save it again"
                                  : "the section holds more than its count says. Correct that count");
  s->binary = false;
}

/* In version 2, SaveAll keeps the names of the groups, but takes every element out of them. */
static void warn_of_lost_groups(const bfs_gmsh *file) {
  const bfs_draft *draft = file->draft;
  const bfs_draft_element *elements = draft->elements.items;
  for (bfsens_index e = 0; e < draft->elements.count; e++)
    if (elements[e].tag != 0)
      return;
  if (draft->names.count > 0 && draft->elements.count > 0)
    bfs_warn(draft->pool->context,
             "\"%.400s\" names physical groups, but puts no element in them, so its boundary is untagged. "
             "Gmsh does this with SaveAll in version 2.2: save it without SaveAll, or as version 4.1.",
             file->scanner->path);
}

/* Gmsh writes the elements of the groups n and -n under the one number n. */
static void refuse_mirrored_groups(bfs_draft *draft) {
  const bfs_draft_name *names = draft->names.items;
  for (bfsens_index i = 0; i < draft->names.count; i++)
    if (names[i].tag < 0 && names[i].tag != INT64_MIN &&
        bfs_draft_name_of(draft, names[i].dimension, -names[i].tag))
      bfs_scan_fail(&draft->scanner,
                    "the groups %lld and %lld cannot be told apart, since Gmsh drops the sign. Give them "
                    "positive numbers.",
                    (long long)names[i].tag, -(long long)names[i].tag);
}

void bfs_read_gmsh(bfs_draft *draft) {
  bfs_gmsh file = {.draft = draft, .scanner = &draft->scanner};
  while (bfs_draft_ok(draft) && file.scanner->at < file.scanner->end) {
    const bfs_span word = bfs_scan_word(file.scanner);
    if (word.length > 1 && *word.start == '$')
      read_section(&file, (bfs_span){word.start + 1, word.length - 1});
    else
      bfs_scan_line(file.scanner); /* Gmsh, too, passes over what stands between sections */
  }
  if (!file.has_elements)
    bfs_scan_fail(file.scanner,
                  "the file ends without $Elements, so it is truncated, or the geometry was saved "
                  "before it was meshed. Save it again, with gmsh -2.");
  refuse_mirrored_groups(draft);
  draft->groups_choose = file.version == 4;
  if (bfs_draft_ok(draft))
    warn_of_lost_groups(&file);
}
