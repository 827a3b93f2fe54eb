#include "show/table.h"

#include "files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct cell {
  record *value;
  const char *key; /* its whole path, under which its error is kept */
  double error;
  bool converging;
} cell;

typedef struct grid {
  const table *table;
  cell **rows;
  bfsens_index row_count, column_count;
} grid;

char *printable(arena *memory, const char *text) {
  char *copy = arena_format(memory, "%s", text);
  for (unsigned char *at = (unsigned char *)copy; *at; at++)
    if (*at < ' ' || *at == 0x7F)
      *at = '?';
    else if (*at == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0)
      at[0] = at[1] = '?';
  return copy;
}

static void add_row(arena *memory, grid *g, const record *result, record *member, const char *key,
                    record *label) {
  g->rows = arena_grow(memory, g->rows, g->row_count, sizeof(cell *));
  cell *row = g->rows[g->row_count++] = NEW(memory, cell, g->column_count);
  for (bfsens_index i = 0; i < g->column_count; i++) {
    const column *c = &g->table->columns[i];
    const char *path = c->path ? c->path : c->name;
    if (*path != '*' && path[strlen(path) - 1] == '*')
      path = arena_format(memory, "%.*s%s", (int)strlen(path) - 1, path, key);
    row[i].key = *path == '*' ? arena_format(memory, "%s/%s%s", g->table->rows, key, path + 1) : path;
    if (*path == '*')
      row[i].value = path[1] ? record_at(member, path + 2) : member;
    else
      row[i].value = *path == '#' ? label : record_at(result, path);
    row[i].error = record_value(json_object_object_get(record_at(result, "errors"), row[i].key), "");
    row[i].converging = !list_has_text(record_at(result, "not_converging"), row[i].key);
  }
}

static bool repeats_row(const grid *g) {
  bool same = g->row_count > 1;
  for (bfsens_index i = 0; i < g->column_count && same; i++)
    same = json_object_equal(g->rows[g->row_count - 1][i].value, g->rows[g->row_count - 2][i].value);
  return same;
}

/* The list `labels` keeps alive what "#" stands for. */
static void add_result(arena *memory, grid *g, const record *result, record *labels) {
  record *members = g->table->rows ? record_at(result, g->table->rows) : NULL;
  if (!g->table->rows && (!g->table->needs || record_at(result, g->table->needs)))
    add_row(memory, g, result, NULL, NULL, NULL);
  if (g->table->needs && repeats_row(g))
    g->row_count--;
  for (bfsens_index i = 0; i < list_length(members); i++)
    add_row(memory, g, result, list_at(members, i), arena_format(memory, "%lld", (long long)i),
            list_add(labels, number_new((double)i + 1)));
  if (!json_object_is_type(members, json_type_object))
    return;
  json_object_iter member;
  json_object_object_foreachC(members, member)
      add_row(memory, g, result, member.val, member.key, list_add(labels, text_new(member.key)));
}

static grid make_grid(arena *memory, const table *t, const record *results, record *labels) {
  grid g = {.table = t};
  while (t->columns[g.column_count].name)
    g.column_count++;
  for (bfsens_index i = 0; i < list_length(results); i++)
    add_result(memory, &g, list_at(results, i), labels);
  return g;
}

static bool is_text(const record *value) {
  return json_object_is_type(value, json_type_string) || json_object_is_type(value, json_type_boolean);
}

static bool has_errors(const grid *g, bfsens_index i) {
  for (bfsens_index row = 0; row < g->row_count; row++)
    if (!isnan(g->rows[row][i].error) || !g->rows[row][i].converging)
      return true;
  return false;
}

static bool is_shown(const grid *g, bfsens_index i, bool on_terminal) {
  bool filled = g->row_count > 0 && g->table->columns[i].traits & COLUMN_ALWAYS;
  bool nonzero = false;
  bool varies = false;
  for (bfsens_index row = 0; row < g->row_count; row++) {
    const double value = record_value(g->rows[row][i].value, "");
    filled |= g->rows[row][i].value != NULL;
    nonzero |= fabs(value) > 0;
    varies |= value != record_value(g->rows[0][i].value, "");
  }
  const unsigned traits = on_terminal ? g->table->columns[i].traits : 0;
  if (filled && traits & COLUMN_WITHOUT_RE && g->rows[0][i - 1].value)
    return false;
  return filled && !(traits & COLUMN_CSV_ONLY) && (nonzero || !(traits & COLUMN_IF_NONZERO)) &&
         (varies || !(traits & COLUMN_IF_VARIES));
}

const char *error_text(arena *memory, double error, bool converging) {
  return arena_format(memory, "+-%g%s", strtod(arena_format(memory, "%.2g", error), NULL),
                      converging ? "" : "?");
}

/* Line 0 is the heading; each row then has a line of values and one of errors. */
static const char *cell_text(arena *memory, const grid *g, bfsens_index line, bfsens_index i) {
  const column *c = &g->table->columns[i];
  if (line == 0)
    return c->name;
  const cell *at = &g->rows[(line - 1) / 2][i];
  if (line % 2 == 0 && isnan(at->error))
    return at->converging ? "" : "?";
  if (line % 2 == 0)
    return error_text(memory, at->error, at->converging);
  if (!at->value || is_text(at->value))
    return at->value ? printable(memory, json_object_get_string(at->value)) : "-";
  return arena_format(memory, "%.*g", c->digits ? c->digits : 6, record_value(at->value, ""));
}

static int width_of(const char *text) {
  int width = 0;
  for (; *text; text++)
    width += (*text & 0xC0) != 0x80;
  return width;
}

void table_print(FILE *stream, const table *t, const record *results) {
  SCRATCH(scratch);
  RECORD(labels) = list_new();
  const grid g = make_grid(&scratch, t, results, labels);
  const bfsens_index line_count = g.row_count > 0 ? 1 + 2 * g.row_count : 0;
  const char **lines = NEW(&scratch, const char *, line_count);
  const char **texts = NEW(&scratch, const char *, line_count);
  for (bfsens_index i = 0; i < g.column_count; i++) {
    if (!is_shown(&g, i, true))
      continue;
    int width = 0;
    for (bfsens_index line = 0; line < line_count; line++) {
      texts[line] = cell_text(&scratch, &g, line, i);
      width = width > width_of(texts[line]) ? width : width_of(texts[line]);
    }
    for (bfsens_index line = 0; line < line_count; line++) {
      const int spare = width - width_of(texts[line]);
      const int before = is_text(g.rows[0][i].value) ? 0 : spare;
      lines[line] = arena_format(&scratch, "%s  %*s%s%*s", lines[line] ? lines[line] : "", before, "",
                                 texts[line], spare - before, "");
    }
  }
  if (line_count > 0 && lines[0])
    put(stream, "\n%s\n", t->title);
  for (bfsens_index line = 0; line < line_count && lines[line]; line++) {
    size_t length = strlen(lines[line]);
    while (length > 0 && lines[line][length - 1] == ' ')
      length--;
    if (length > 0)
      put(stream, "%.*s\n", (int)length, lines[line]);
  }
}

static void put_csv_cell(FILE *stream, const cell *at, bool with_error) {
  if (is_text(at->value))
    csv_text(stream, json_object_get_string(at->value));
  else
    csv_number(stream, record_value(at->value, ""));
  if (!with_error)
    return;
  put(stream, ",");
  csv_number(stream, at->error);
  put(stream, ",%d", at->converging);
}

bfsens_status table_write(const table *t, const record *results, const char *folder) {
  SCRATCH(scratch);
  RECORD(labels) = list_new();
  const grid g = make_grid(&scratch, t, results, labels);
  if (g.row_count == 0)
    return BFSENS_OK;
  bool *shown = NEW(&scratch, bool, g.column_count);
  bool *with_error = NEW(&scratch, bool, g.column_count);
  for (bfsens_index i = 0; i < g.column_count; i++) {
    shown[i] = is_shown(&g, i, false);
    with_error[i] = has_errors(&g, i);
  }
  OUTPUT_FILE(file);
  TRY(file_open(&file, arena_format(&scratch, "%s/%s.csv", folder, t->name)));
  for (bfsens_index row = -1; row < g.row_count; row++) {
    const char *separator = "";
    for (bfsens_index i = 0; i < g.column_count; i++) {
      if (!shown[i])
        continue;
      const char *name = t->columns[i].name;
      put(file.stream, "%s%s", separator, row < 0 ? name : "");
      if (row >= 0)
        put_csv_cell(file.stream, &g.rows[row][i], with_error[i]);
      else if (with_error[i])
        put(file.stream, ",%s_error,%s_converging", name, name);
      separator = ",";
    }
    put(file.stream, "\n");
  }
  return file_commit(&file);
}
