/* One of VTK's XML files: its tree, and the pieces in it. */
#ifndef BFS_IO_VTK_XML_H
#define BFS_IO_VTK_XML_H

#include "io/vtk/dataset.h"

#include <libxml/tree.h>

typedef struct bfs_vtk_document {
  const xmlNode *root; /* the element VTKFile */
  const xmlNode *body; /* the one in it that its type names */
  bfs_span appended;   /* what follows the underscore in AppendedData */
} bfs_vtk_document;

/* The tree lives as long as the pool. A document type is refused, so there are no entities to load or expand.
 */
bfsens_status bfs_vtk_parse(bfs_pool *pool, bfs_span content, bfs_vtk_document *document);

/* Adds the pieces of an unstructured grid or of polygonal data, under the name of their block. */
bfsens_status bfs_vtk_read_pieces(bfs_vtk_dataset *dataset, const bfs_vtk_document *document,
                                  const char *name);

bool bfs_xml_is(const xmlNode *node, const char *name);

/* Empty if the element has no such attribute. */
const char *bfs_xml_attribute(const xmlNode *node, const char *name);

#endif
