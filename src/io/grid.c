/* libxml2 writes the markup, and escapes the names. We encode the data, since its base64 has line breaks that
 * VTK cannot read, and we write the file, since it takes a path for a URI and can miss a full disk. */
#include "io/grid.h"

#include "io/file.h"

#include <libxml/parser.h>
#include <libxml/xmlwriter.h>
#include <string.h>

enum { CHUNK = 3 * 1024 };

typedef struct document {
  xmlTextWriterPtr writer;
  bool failed;
  unsigned char waiting[CHUNK]; /* bytes not yet encoded */
  size_t waiting_count;
} document;

static void check(document *d, int result) {
  d->failed = d->failed || result < 0;
}

static void begin(document *d, const char *element) {
  check(d, xmlTextWriterStartElement(d->writer, (const xmlChar *)element));
}

static void end(document *d) {
  check(d, xmlTextWriterEndElement(d->writer));
}

static void attribute(document *d, const char *name, const char *value) {
  check(d, xmlTextWriterWriteAttribute(d->writer, (const xmlChar *)name, (const xmlChar *)value));
}

static void count_attribute(document *d, const char *name, bfsens_index value) {
  check(d, xmlTextWriterWriteFormatAttribute(d->writer, (const xmlChar *)name, "%lld", (long long)value));
}

static void encode_waiting(document *d) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
  xmlChar text[CHUNK / 3 * 4];
  int length = 0;
  for (size_t i = 0; i < d->waiting_count; i += 3) {
    const size_t left = d->waiting_count - i;
    uint32_t bits = 0;
    for (size_t k = 0; k < 3; k++)
      bits = bits << 8 | (k < left ? d->waiting[i + k] : 0U);
    for (size_t k = 0; k < 4; k++)
      text[length++] = (xmlChar)digits[k <= left ? bits >> (18 - 6 * k) & 63 : 64];
  }
  check(d, xmlTextWriterWriteRawLen(d->writer, text, length));
  d->waiting_count = 0;
}

static void put(document *d, const void *bytes, size_t length) {
  for (size_t done = 0, step = 0; done < length; done += step) {
    if (d->waiting_count == CHUNK)
      encode_waiting(d);
    step = length - done < CHUNK - d->waiting_count ? length - done : CHUNK - d->waiting_count;
    memcpy(d->waiting + d->waiting_count, (const char *)bytes + done, step);
    d->waiting_count += step;
  }
}

/* The data that follows is headed by its size in bytes. */
static void begin_array(document *d, const char *name, const char *type, size_t size, int components,
                        bfsens_index tuples) {
  begin(d, "DataArray");
  attribute(d, "Name", name);
  attribute(d, "type", type);
  if (components > 1)
    count_attribute(d, "NumberOfComponents", components);
  count_attribute(d, "NumberOfTuples", tuples);
  attribute(d, "format", "binary");
  put(d, &(uint64_t){size * (uint64_t)(components * tuples)}, sizeof(uint64_t));
}

static void end_array(document *d) {
  encode_waiting(d);
  end(d);
}

static void write_reals(document *d, const char *name, const double *values, int components,
                        bfsens_index tuples) {
  begin_array(d, name, "Float64", sizeof *values, components, tuples);
  put(d, values, (size_t)(components * tuples) * sizeof *values);
  end_array(d);
}

static void write_cells(document *d, const bfs_grid *grid) {
  const bfsens_index length = grid->cell_width * grid->cell_count;
  begin(d, "Cells");
  begin_array(d, "connectivity", "Int64", sizeof length, 1, length);
  put(d, grid->cells, (size_t)length * sizeof length);
  end_array(d);
  begin_array(d, "offsets", "Int64", sizeof length, 1, grid->cell_count);
  for (bfsens_index offset = grid->cell_width; offset <= length; offset += grid->cell_width)
    put(d, &offset, sizeof offset);
  end_array(d);
  begin_array(d, "types", "UInt8", 1, 1, grid->cell_count);
  for (bfsens_index cell = 0; cell < grid->cell_count; cell++)
    put(d, &(uint8_t){(uint8_t)grid->cell_type}, 1);
  end_array(d);
  end(d);
}

static void write_document(document *d, const bfs_grid *grid) {
  check(d, xmlTextWriterSetIndent(d->writer, 1));
  check(d, xmlTextWriterStartDocument(d->writer, NULL, NULL, NULL));
  begin(d, "VTKFile");
  attribute(d, "type", "UnstructuredGrid");
  attribute(d, "version", "1.0");
  attribute(d, "byte_order", __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian");
  attribute(d, "header_type", "UInt64");
  begin(d, "UnstructuredGrid");
  if (grid->time) {
    begin(d, "FieldData");
    write_reals(d, "TimeValue", grid->time, 1, 1);
    end(d);
  }
  begin(d, "Piece");
  count_attribute(d, "NumberOfPoints", grid->point_count);
  count_attribute(d, "NumberOfCells", grid->cell_count);
  begin(d, "Points");
  write_reals(d, "points", grid->points, 3, grid->point_count);
  end(d);
  write_cells(d, grid);
  begin(d, "PointData");
  for (const bfs_point_array *array = grid->arrays; array; array = array->next)
    write_reals(d, array->name, array->values, array->components, grid->point_count);
  check(d, xmlTextWriterEndDocument(d->writer));
}

/* The output keeps a failure for us. Told of it, libxml2 would print. */
static int deliver(void *output, const char *bytes, int length) {
  bfs_output_write(output, bytes, (size_t)length);
  return length;
}

bfsens_status bfs_grid_write(bfsens_context *context, const bfs_grid *grid, const char *path) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, xmlInitParser);
  BFS_SCRATCH(scratch, context);
  bfs_output *output = NULL;
  BFS_TRY(bfs_output_open(&scratch, path, &output));
  xmlOutputBufferPtr buffer = xmlOutputBufferCreateIO(deliver, NULL, output, NULL);
  document d = {.writer = buffer ? xmlNewTextWriter(buffer) : NULL};
  if (d.writer) {
    write_document(&d, grid);
    xmlFreeTextWriter(d.writer);
  } else if (buffer) {
    xmlOutputBufferClose(buffer);
  }
  if (!d.writer || d.failed)
    return BFS_FAIL(context, BFSENS_ERROR_MEMORY, "Out of memory while writing \"%.500s\". Free some first.",
                    path);
  return bfs_output_commit(output);
}
