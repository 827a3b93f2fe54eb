#include "support/mesh_writer.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 5, NODES = 7 * ROWS, ENTITIES = 7, CURVES = 5 };

/* A node is `ROWS * i + j`, at x = i / 2. Each entity repeats a first element at two strides. */
static const struct entity {
  int dimension, tag, second_group, first, counts[2], strides[2];
} entities[ENTITIES] = {{1, 1, 0, 0, {2, 1}, {2, 0}},  {1, 2, 0, 30, {2, 1}, {2, 0}},
                        {1, 3, 9, 0, {3, 1}, {10, 0}}, {1, 4, 0, 4, {3, 1}, {10, 0}},
                        {1, 5, 0, 20, {2, 1}, {2, 0}}, {2, 1, 8, 0, {2, 2}, {2, 10}},
                        {2, 2, 0, 20, {2, 1}, {2, 0}}};

typedef struct writer {
  FILE *out;
  unsigned manner;
  bool binary; /* now */
} writer;

static void line(writer *w, const char *format, ...) BFS_PRINTF(2);
static void line(writer *w, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vfprintf(w->out, format, arguments);
  va_end(arguments);
  (void)fputs(w->manner & WRITE_CRLF && !(w->manner & WRITE_BINARY) ? " \t\r\n" : "\n", w->out);
}

static void end_record(writer *w) {
  if (!w->binary)
    line(w, "%s", "");
}

static void integer(writer *w, int64_t value, int bytes) {
  if (!w->binary)
    (void)fprintf(w->out, "%lld ", (long long)value);
  for (int i = 0; i < bytes && w->binary; i++)
    (void)fputc((int)((uint64_t)value >> 8 * (w->manner & WRITE_BIG_ENDIAN ? bytes - 1 - i : i) & 255),
                w->out);
}

/* One record, whose `form` has an i for each int and an s for each size_t. */
static void record(writer *w, const char *form, const int *values) {
  for (; *form; form++)
    integer(w, *values++, *form == 'i' || w->manner & WRITE_SHORT_SIZES ? 4 : 8);
}
#define RECORD(w, form, ...) record(w, form, (const int[]){__VA_ARGS__})

static void real(writer *w, double value) {
  int64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  if (w->binary)
    integer(w, bits, 8);
  else
    (void)fprintf(w->out, "%.17g ", value);
}

static int number(const writer *w, int node) {
  return w->manner & WRITE_GAPS ? 1000 + 7 * node * node : node + 1;
}

static int node_in_turn(const writer *w, int i) {
  return w->manner & WRITE_BACKWARDS ? NODES - 1 - i : i;
}

static void coordinates(writer *w, int node, int count) {
  const int column = node / ROWS;
  const double values[] = {0.5 * column, 0.5 * (node % ROWS) + 0.01 * column * column,
                           w->manner & WRITE_RAISED ? 2.5 : 0, 0.25, 0.75};
  for (int d = 0; d < count; d++)
    real(w, values[d]);
}

static int element_count(const struct entity *e) {
  return e->counts[0] * e->counts[1] * e->dimension;
}

static int gmsh_type(const writer *w, const struct entity *e) {
  return e->dimension + (w->manner & WRITE_CURVED ? 7 : 0);
}

static void element_nodes(writer *w, const struct entity *e, int element, const char *form) {
  static const int triangles[2][6] = {{0, 10, 12, 5, 11, 6}, {0, 12, 2, 6, 7, 1}};
  static const int clockwise[6] = {0, 2, 1, 5, 4, 3};
  const int edge[6] = {0, e->strides[0], e->strides[0] / 2};
  const int cell = element / e->dimension;
  const int origin = e->first + cell % e->counts[0] * e->strides[0] + cell / e->counts[0] * e->strides[1];
  const int width = w->manner & WRITE_CURVED ? 3 * e->dimension : e->dimension + 1;
  for (int k = 0; k < width && k < 6; k++) {
    const int corner = w->manner & WRITE_MIXED && element % 3 ? clockwise[k] : k;
    RECORD(w, form, number(w, origin + (e->dimension == 1 ? edge[k] : triangles[element % 2][corner])));
  }
}

static void begin_data(writer *w) {
  w->binary = w->manner & WRITE_BINARY;
}

static void end_section(writer *w, const char *name) {
  line(w, "%s$End%s", w->binary ? "\n" : "", name);
  w->binary = false;
}

static void gmsh_head(writer *w, const char *version) {
  if (w->manner & WRITE_EXTRAS)
    line(w, "\xef\xbb\xbf$Comments\nThe $Nodes follow, not $EndCommentsYet.\n$EndComments");
  line(w, "$MeshFormat\n%s %d %d", version, w->manner & WRITE_BINARY, w->manner & WRITE_SHORT_SIZES ? 4 : 8);
  begin_data(w);
  if (w->binary)
    integer(w, 1, 4);
  end_section(w, "MeshFormat");
  line(w, "$PhysicalNames\n5\n0 1 \"a point\"\n2 1 \"fluid\"\n2 2 \"solid\"");
  line(w, "1 1 \"Entr\xc3\xa9"
          "e <gauche> & \"co\"\"\n1 9 \"control\"");
  end_section(w, "PhysicalNames");
}

static void gmsh2(writer *w) {
  const char *nodes = w->manner & WRITE_PARAMETRIC ? "ParametricNodes" : "Nodes";
  gmsh_head(w, "2.2");
  line(w, "$%s\n%d", nodes, NODES);
  begin_data(w);
  for (int i = 0; i < NODES; i++, end_record(w)) {
    RECORD(w, "i", number(w, node_in_turn(w, i)));
    coordinates(w, node_in_turn(w, i), 3);
    if (w->manner & WRITE_PARAMETRIC) {
      RECORD(w, "ii", i % 3, 1);
      coordinates(w, 0, i % 3);
    }
  }
  end_section(w, nodes);
  line(w, "$Elements\n35");
  begin_data(w);
  for (const struct entity *e = entities; e < entities + ENTITIES; e++)
    for (int group = e->tag; group; group = group == e->tag ? e->second_group : 0) {
      if (w->binary)
        RECORD(w, "iii", gmsh_type(w, e), element_count(e), 2);
      for (int i = 0; i < element_count(e); i++, end_record(w)) {
        RECORD(w, w->binary ? "i" : "iii", i + 1, gmsh_type(w, e), 2);
        RECORD(w, "ii", group, 77);
        element_nodes(w, e, i, "i");
      }
    }
  end_section(w, "Elements");
}

static void gmsh4(writer *w) {
  gmsh_head(w, "4.1");
  line(w, "$Entities");
  begin_data(w);
  RECORD(w, "ssssi", 1, CURVES, ENTITIES - CURVES, 0, 1);
  coordinates(w, 0, 3);
  RECORD(w, "si", 1, 1);
  for (const struct entity *e = entities; e < entities + ENTITIES; e++, end_record(w)) {
    RECORD(w, "i", 50 - e->tag);
    coordinates(w, 0, 3);
    coordinates(w, NODES - 1, 3);
    RECORD(w, e->second_group ? "sii" : "si", e->second_group ? 2 : 1, e->tag, -e->second_group);
    RECORD(w, "sii", 2, 1, -1);
  }
  end_section(w, "Entities");
  line(w, "$Nodes");
  begin_data(w);
  RECORD(w, "ssssiiis", 1, NODES, 1, number(w, NODES - 1), 2, 49, (w->manner & WRITE_PARAMETRIC) != 0, NODES);
  for (int i = 0; i < NODES; i++, end_record(w))
    RECORD(w, "s", number(w, node_in_turn(w, i)));
  for (int i = 0; i < NODES; i++, end_record(w))
    coordinates(w, node_in_turn(w, i), w->manner & WRITE_PARAMETRIC ? 5 : 3);
  end_section(w, "Nodes");
  line(w, "$Elements");
  begin_data(w);
  RECORD(w, "ssssiiisss", ENTITIES + 1, 25, 1, 25, 0, 1, 15, 1, 1, number(w, 0));
  for (const struct entity *e = entities; e < entities + ENTITIES; e++) {
    RECORD(w, "iiis", e->dimension, 50 - e->tag, gmsh_type(w, e), element_count(e));
    for (int i = 0; i < element_count(e); i++, end_record(w)) {
      RECORD(w, "s", i + 2);
      element_nodes(w, e, i, "s");
    }
  }
  end_section(w, "Elements");
}

static void labelled_nodes(writer *w, int dimension) {
  for (int node = 0; node < NODES; node++) {
    coordinates(w, node, dimension);
    line(w, "%d", node % 3);
  }
}

static void labelled_elements(writer *w, int dimension) {
  for (const struct entity *e = entities; e < entities + ENTITIES; e++)
    for (int group = e->tag; group && e->dimension == dimension;
         group = group == e->tag ? e->second_group : 0)
      for (int i = 0; i < element_count(e); i++) {
        element_nodes(w, e, i, "i");
        line(w, "%d", group);
      }
}

static void medit(writer *w) {
  const char *degree = w->manner & WRITE_CURVED ? "P2" : "";
  if (w->manner & WRITE_EXTRAS)
    line(w, "# 3 Triangles");
  line(w, "MeshVersionFormatted 2\nDimension\n%d", w->manner & WRITE_RAISED ? 3 : 2);
  if (w->manner & WRITE_EXTRAS)
    line(w, "Identifier\n\"Made with Edges\"\nCorners 2\n1\n5\nTetrahedra 0");
  line(w, "Vertices\n%d", NODES);
  labelled_nodes(w, w->manner & WRITE_RAISED ? 3 : 2);
  line(w, "Edges%s 15", degree);
  labelled_elements(w, 1);
  line(w, "Triangles%s\n20", degree);
  labelled_elements(w, 2);
  line(w, "End");
}

static void freefem(writer *w) {
  line(w, "%s%d 20 15", w->manner & WRITE_EXTRAS ? "\xef\xbb\xbf" : "", NODES);
  labelled_nodes(w, 2);
  labelled_elements(w, 2);
  labelled_elements(w, 1);
}

bfs_span mesh_writer_run(bfs_pool *pool, mesh_format format, unsigned manner) {
  static void (*const writers[])(writer *) = {gmsh2, gmsh4, medit, freefem};
  static const unsigned unknown[] = {WRITE_SHORT_SIZES, 0, WRITE_CURVED - 1, 2 * WRITE_CURVED - 1};
  char *text = NULL;
  size_t length = 0;
  writer w = {open_memstream(&text, &length), manner & ~unknown[format], false};
  if (!w.out)
    return (bfs_span){"", 0};
  writers[format](&w);
  (void)fclose(w.out);
  length -= manner & WRITE_EXTRAS ? 1 : 0; /* no final newline */
  const bfs_span span = {BFS_COPY(pool, char, text, (bfsens_index)length), length};
  free(text);
  return span;
}
