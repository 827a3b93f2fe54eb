#include "io/vtk/xml.h"

#include "io/vtk/arrays.h"
#include "io/vtk/encoding.h"

#include <libxml/parser.h>
#include <limits.h>
#include <math.h>
#include <string.h>

static bfs_span span_of(const char *text) {
  return bfs_trim((bfs_span){text, strlen(text)});
}

bool bfs_xml_is(const xmlNode *node, const char *name) {
  return node->type == XML_ELEMENT_NODE && strcmp((const char *)node->name, name) == 0;
}

const char *bfs_xml_attribute(const xmlNode *node, const char *name) {
  for (const xmlAttr *a = node ? node->properties : NULL; a; a = a->next)
    if (strcmp((const char *)a->name, name) == 0 && a->children && a->children->content)
      return (const char *)a->children->content;
  return "";
}

static bfs_span attribute(const xmlNode *node, const char *name) {
  return span_of(bfs_xml_attribute(node, name));
}

/* The first such element in `parent`, which may be NULL; with a `title`, the first of that Name. */
static const xmlNode *child(const xmlNode *parent, const char *name, const char *title) {
  for (const xmlNode *node = parent ? parent->children : NULL; node; node = node->next)
    if (bfs_xml_is(node, name) && (!title || bfs_span_is(attribute(node, "Name"), title)))
      return node;
  return NULL;
}

/* Raw appended data are no XML. Cuts them off, and closes the elements that are then open. */
static bfsens_status cut_appended(bfs_pool *pool, bfs_span *markup, bfs_span *appended) {
  static const char closing[] = "</AppendedData></VTKFile>";
  const char *element = strstr(markup->start, "<AppendedData");
  const char *end = element ? strchr(element, '>') : NULL;
  const char *mark = end ? strchr(end, '_') : NULL;
  if (!mark)
    return BFSENS_OK;
  const size_t length = (size_t)(mark - markup->start);
  char *text = BFS_NEW(pool, char, (bfsens_index)(length + sizeof closing));
  BFS_ALLOCATED(pool);
  memcpy(text, markup->start, length);
  memcpy(text + length, closing, sizeof closing);
  *appended = (bfs_span){mark + 1, markup->length - length - 1};
  *markup = (bfs_span){text, length + strlen(closing)};
  return BFSENS_OK;
}

static void stop_at_doctype(void *parser, const xmlChar *name, const xmlChar *public_id, const xmlChar *url) {
  (void)name, (void)public_id, (void)url;
  xmlStopParser(parser);
}

static void free_parser(void *parser) {
  xmlFreeParserCtxt(parser);
}

static void free_tree(void *tree) {
  xmlFreeDoc(tree);
}

static bfsens_status parse_markup(bfs_pool *pool, bfs_span markup, const xmlNode **root) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, xmlInitParser);
  BFS_SCRATCH(scratch, pool->context);
  if (markup.length > INT_MAX)
    return BFS_FAIL(pool->context, BFSENS_ERROR_FORMAT, "Its XML is over 2 GB. Save it with appended data.");
  xmlParserCtxt *parser = xmlNewParserCtxt();
  if (!parser)
    return BFS_FAIL(pool->context, BFSENS_ERROR_MEMORY, "There is no memory for an XML parser. Free some.");
  BFS_TRY(bfs_pool_own(&scratch, parser, free_parser));

  parser->sax->internalSubset = stop_at_doctype;
  xmlDoc *tree = xmlCtxtReadMemory(parser, markup.start, (int)markup.length, NULL, "UTF-8",
                                   XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                                       XML_PARSE_HUGE | XML_PARSE_NOCDATA | XML_PARSE_IGNORE_ENC);
  if (tree)
    BFS_TRY(bfs_pool_own(pool, tree, free_tree));
  if (parser->errNo == XML_ERR_NO_MEMORY)
    return BFS_FAIL(pool->context, BFSENS_ERROR_MEMORY, "There is no memory for its XML. Free some.");
  if (parser->errNo == XML_ERR_USER_STOP)
    return BFS_FAIL(pool->context, BFSENS_ERROR_FORMAT,
                    "It has a DOCTYPE, which VTK never writes. Remove that.");
  const xmlError *error = xmlCtxtGetLastError(parser);
  *root = tree ? xmlDocGetRootElement(tree) : NULL;
  if (!*root)
    return BFS_FAIL(pool->context, BFSENS_ERROR_FORMAT,
                    "Its XML is broken or cut short at line %d (%.*s). Copy or save it again.",
                    error ? error->line : 1,
                    BFS_QUOTE(span_of(error && error->message ? error->message : "")));
  return BFSENS_OK;
}

bfsens_status bfs_vtk_parse(bfs_pool *pool, bfs_span content, bfs_vtk_document *document) {
  *document = (bfs_vtk_document){.appended = {"", 0}};
  const size_t blanks = strspn(content.start, " \t\r\n");
  bfs_span markup = {content.start + blanks, content.length - blanks};
  const bool is_xml = *markup.start == '<';
  if (is_xml) {
    BFS_TRY(cut_appended(pool, &markup, &document->appended));
    BFS_TRY(parse_markup(pool, markup, &document->root));
    document->body = child(document->root, bfs_xml_attribute(document->root, "type"), NULL);
  }
  if (!is_xml || !bfs_xml_is(document->root, "VTKFile") || !document->body)
    return BFS_FAIL(pool->context, BFSENS_ERROR_FORMAT,
                    "This is none of VTK's files. Give a .vtu, .vtm or .vtk file, as foamToVTK, ParaView and "
                    "meshio write them.");
  return BFSENS_OK;
}

typedef struct reader {
  bfs_vtk_dataset *dataset;
  const bfs_vtk_document *document;
} reader;

/* A count in an attribute, or `fallback` if there is none. */
static bfsens_status read_count(const reader *r, const xmlNode *node, const char *name, bfsens_index fallback,
                                bfsens_index *count) {
  const bfs_span text = attribute(node, name);
  *count = fallback;
  if (text.length > 0 && !(bfs_parse_integer(text, count) && *count >= 0))
    return BFS_VTK_REFUSE(r->dataset, "%s is \"%.*s\". Give a whole number.", name, BFS_QUOTE(text));
  return BFSENS_OK;
}

/* The text in an element, which comments and other elements may interrupt. */
static bfsens_status gather_text(bfs_pool *pool, const xmlNode *element, bfs_span *text) {
  size_t length = 0;
  for (const xmlNode *node = element->children; node; node = node->next)
    length += node->type == XML_TEXT_NODE ? strlen((const char *)node->content) : 0;
  char *at = BFS_NEW(pool, char, (bfsens_index)length + 1);
  BFS_ALLOCATED(pool);
  *text = (bfs_span){at, length};
  for (const xmlNode *node = element->children; node; node = node->next)
    at = node->type == XML_TEXT_NODE ? stpcpy(at, (const char *)node->content) : at;
  return BFSENS_OK;
}

static bfsens_status decode_array(const reader *r, const xmlNode *array, bfsens_index count, double *values) {
  const xmlNode *root = r->document->root;
  const bfs_span compressor = attribute(root, "compressor");
  const bfs_span format = attribute(array, "format");
  bfs_vtk_encoding encoding = {
      .spelling =
          bfs_span_is(format, "binary") || bfs_span_is(format, "appended") ? BFS_VTK_BASE64 : BFS_VTK_TEXT,
      .header = {.kind = BFS_VTK_UNSIGNED,
                 .bytes = bfs_span_is(attribute(root, "header_type"), "uint64") ? 8 : 4},
      .big_endian = bfs_span_is(attribute(root, "byte_order"), "bigendian"),
      .compressed = compressor.length > 0};
  if (encoding.spelling != BFS_VTK_TEXT && !bfs_vtk_find_number(attribute(array, "type"), &encoding.number))
    return BFS_VTK_REFUSE(r->dataset, "\"%.*s\" is no type of number. Save the file again.",
                          BFS_QUOTE(attribute(array, "type")));
  if (encoding.spelling != BFS_VTK_TEXT && encoding.compressed &&
      !bfs_span_is(compressor, "vtkzlibdatacompressor"))
    return BFS_VTK_REFUSE(r->dataset,
                          "it was packed by %.*s. Save the file with zlib, or without compression.",
                          BFS_QUOTE(compressor));

  BFS_SCRATCH(scratch, r->dataset->pool->context);
  bfs_span data = r->document->appended;
  if (bfs_span_is(format, "appended")) {
    bfsens_index offset = 0;
    BFS_TRY(read_count(r, array, "offset", 0, &offset));
    const size_t skipped = (size_t)offset < data.length ? (size_t)offset : data.length;
    data = (bfs_span){data.start + skipped, data.length - skipped};
    if (bfs_span_is(attribute(child(root, "AppendedData", NULL), "encoding"), "raw"))
      encoding.spelling = BFS_VTK_RAW;
  } else {
    BFS_TRY(gather_text(&scratch, array, &data));
  }
  return bfs_vtk_decode(r->dataset, &encoding, data, count, values);
}

static bfsens_status read_values(const reader *r, const xmlNode *array, const char *name, bfsens_index tuples,
                                 bfsens_index components, double **values) {
  bfsens_context *context = r->dataset->pool->context;
  if (!array)
    return BFS_VTK_REFUSE(r->dataset, "A piece lacks its array of %s. Save the file again.", name);
  BFS_TRY(bfs_vtk_reserve(r->dataset, tuples, components, values));
  const bfsens_status status = decode_array(r, array, tuples * components, *values);
  return status == BFSENS_OK ? status
                             : BFS_FAIL(context, status, "The array \"%.*s\", line %ld: %s",
                                        BFS_QUOTE(span_of(name)), xmlGetLineNo(array), bfs_message(context));
}

static bfsens_status read_cells(const reader *r, const xmlNode *list, bfs_vtk_cell_list cells) {
  double *ends = NULL;
  double *nodes = NULL;
  double *types = NULL;
  BFS_TRY(read_values(r, child(list, "DataArray", "offsets"), "offsets", cells.count, 1, &ends));
  cells.node_count = (bfsens_index)fmin(fmax(ends[cells.count - 1], 0), (double)r->dataset->allowance + 1);
  BFS_TRY(
      read_values(r, child(list, "DataArray", "connectivity"), "connectivity", cells.node_count, 1, &nodes));
  if (!cells.type)
    BFS_TRY(read_values(r, child(list, "DataArray", "types"), "types", cells.count, 1, &types));
  cells.ends = ends;
  cells.nodes = nodes;
  cells.types = types;
  return bfs_vtk_add_cells(r->dataset, &cells);
}

static bfsens_status read_arrays(const reader *r, const xmlNode *section, bool on_cells,
                                 bfsens_index tuples) {
  for (const xmlNode *node = section ? section->children : NULL; node; node = node->next) {
    if (!bfs_xml_is(node, "DataArray"))
      continue;
    bfsens_index components = 0;
    bfs_vtk_array *array = NULL;
    BFS_TRY(read_count(r, node, "NumberOfComponents", 1, &components));
    BFS_TRY(bfs_vtk_add_array(r->dataset, attribute(node, "Name"), on_cells, components, &array));
    if (bfs_vtk_wants(r->dataset, array) && !bfs_span_is(attribute(node, "type"), "string"))
      BFS_TRY(read_values(r, node, array->name, tuples, components, &array->values));
  }
  return BFSENS_OK;
}

static bfsens_status read_piece(const reader *r, const xmlNode *node, const char *name) {
  static const struct {
    const char *element, *count;
    bfs_vtk_cell type;
  } lists[] = {{.element = "Cells", .count = "NumberOfCells"},
               {"Verts", "NumberOfVerts", BFS_VTK_POLY_VERTEX},
               {"Lines", "NumberOfLines", BFS_VTK_POLY_LINE},
               {"Polys", "NumberOfPolys", BFS_VTK_POLYGON},
               {"Strips", "NumberOfStrips", BFS_VTK_TRIANGLE_STRIP}};
  bfs_vtk_piece *piece = NULL;
  BFS_TRY(bfs_vtk_add_piece(r->dataset, name, &piece));
  BFS_TRY(read_count(r, node, "NumberOfPoints", 0, &piece->point_count));
  if (piece->point_count == 0)
    return BFSENS_OK;
  BFS_TRY(read_values(r, child(child(node, "Points", NULL), "DataArray", NULL), "points", piece->point_count,
                      3, &piece->points));

  for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
    bfs_vtk_cell_list cells = {.type = lists[i].type};
    BFS_TRY(read_count(r, node, lists[i].count, 0, &cells.count));
    if (cells.count > 0)
      BFS_TRY(read_cells(r, child(node, lists[i].element, NULL), cells));
  }
  BFS_TRY(read_arrays(r, child(node, "PointData", NULL), false, piece->point_count));
  return read_arrays(r, child(node, "CellData", NULL), true, piece->cell_count);
}

bfsens_status bfs_vtk_read_pieces(bfs_vtk_dataset *dataset, const bfs_vtk_document *document,
                                  const char *name) {
  const reader r = {.dataset = dataset, .document = document};
  if (!bfs_xml_is(document->body, "UnstructuredGrid") && !bfs_xml_is(document->body, "PolyData"))
    return BFS_VTK_REFUSE(
        dataset,
        "A %.*s cannot be read. Save it as an unstructured grid; in ParaView, apply Clean to "
        "Grid.",
        BFS_QUOTE(attribute(document->root, "type")));
  for (const xmlNode *node = document->body->children; node; node = node->next)
    if (bfs_xml_is(node, "Piece"))
      BFS_TRY(read_piece(&r, node, name));
  return BFSENS_OK;
}
