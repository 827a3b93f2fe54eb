/* CSV as people and spreadsheets save it. The header is the first line that names our columns, and the
 * separator is the one under which it does. Whatever could be read in two ways is refused. */
#include "io/table.h"

#include "core/locale.h"
#include "io/scanner.h"

#include <string.h>

enum {
  S,
  X,
  Y,
  VALUE,
  NORMAL,
  TANGENTIAL,
  SPANWISE,
  U,
  V,
  FORCE_X,
  FORCE_Y,
  FORCE_Z,
  FX,
  FY,
  FZ,
  COLUMN_KINDS
};

/* A row has a position, and up to four more numbers: the y and the three components of a force. */
enum { ROW_SIZE = 5, MOST_SETS = 14 };

enum { HARMONIC_DIGITS = 2 };

static const char *const column_names[] = {"s",          "x",        "y",  "value", "normal",
                                           "tangential", "spanwise", "u",  "v",     "force_x",
                                           "force_y",    "force_z",  "fx", "fy",    "fz"};

/* A set of columns that a table may have beside its positions. */
typedef struct column_set {
  int count, kinds[ROW_SIZE - 1];
} column_set;

/* What a file is read as. */
typedef struct table_form {
  int set_count;
  column_set sets[MOST_SETS]; /* the first that the header has is taken */
  bool is_planar;             /* each set begins with y, and the rows are in any order */
  bool prefers_y;             /* to x, if there are both */
  const char *example;        /* of a header */
} table_form;

typedef struct reader {
  bfs_scanner scanner;
  char separator; /* ' ' stands for any run of blanks */
  const table_form *form;
  int harmonic; /* whose columns are sought, counted from 0 */
  int highest;  /* the same count for the highest that the header names */
  column_set set;
  int abscissa;
  bool has_x_and_y;
  bfsens_index width, columns[ROW_SIZE]; /* of the abscissa, and of each component */
  char decimal_mark;                     /* the one in use, or 0 */
  bfs_scanner doubt; /* at a number such as 1,250, unless another has shown the comma to be decimal */
  bool certain;
} reader;

/* Takes one field off the front of a line, without its quotes. After the last, the line's start is NULL. */
static bfs_span take_field(bfs_span *line, char separator) {
  if (separator == ' ')
    *line = bfs_trim(*line);
  bfs_span field = {line->start, 0};
  for (bool quoted = false; field.length < line->length; field.length++) {
    const char c = field.start[field.length];
    quoted ^= c == '"';
    if (!quoted && (separator == ' ' ? bfs_is_blank(c) : c == separator))
      break;
  }
  *line = field.length < line->length
              ? (bfs_span){field.start + field.length + 1, line->length - field.length - 1}
              : (bfs_span){NULL, 0};
  field = bfs_trim(field);
  const bool quoted = field.length >= 2 && (*field.start == '"' || *field.start == '\'') &&
                      field.start[field.length - 1] == *field.start;
  return quoted ? bfs_trim((bfs_span){field.start + 1, field.length - 2}) : field;
}

/* Unlike bfs_scan_line(), this keeps tabs at the ends, which may stand for empty fields. */
static bfs_span take_line(bfs_scanner *s) {
  bfs_span rest = {s->at, (size_t)(s->end - s->at)};
  const bfs_span line = bfs_take_line(&rest);
  s->at = rest.start;
  return line;
}

static bool starts_number(char c) {
  return c && strchr("0123456789+-.", c);
}

/* `found` gives the column of each kind, from 1. */
static bool choose_columns(reader *r, const bfsens_index found[COLUMN_KINDS]) {
  r->has_x_and_y = found[X] && found[Y];
  r->abscissa = found[X] && !(found[Y] && r->form->prefers_y) ? X : Y;
  r->abscissa = r->form->is_planar ? X : (found[S] ? S : r->abscissa);
  r->columns[0] = found[r->abscissa] - 1;

  for (const column_set *set = r->form->sets; set < r->form->sets + r->form->set_count; set++) {
    bool complete = r->columns[0] >= 0;
    for (int c = 0; c < set->count; c++) {
      r->columns[1 + c] = found[set->kinds[c]] - 1;
      complete &= r->columns[1 + c] >= 0;
    }
    r->set = *set;
    if (complete)
      return true;
  }
  return false;
}

/* The harmonic, counted from 0, of which a field names this kind of column; negative if it names another. */
static int harmonic_named(bfs_span field, int kind) {
  const size_t stem = strlen(column_names[kind]);
  const size_t length = stem + strlen(BFS_HARMONIC_SUFFIX);
  if (bfs_span_is(field, column_names[kind]))
    return 0;
  if (kind < VALUE || field.length <= length || field.length > length + HARMONIC_DIGITS ||
      !bfs_span_is((bfs_span){field.start, stem}, column_names[kind]) ||
      !bfs_span_is((bfs_span){field.start + stem, length - stem}, BFS_HARMONIC_SUFFIX))
    return -1;

  int number = 0;
  for (const char *digit = field.start + length; digit < field.start + field.length; digit++) {
    if (*digit < '0' || *digit > '9')
      return -1;
    number = 10 * number + (*digit - '0');
  }
  return number - 1;
}

static bool try_header(reader *r, bfs_span line, char separator) {
  bfsens_index found[COLUMN_KINDS] = {0}; /* from 1 */
  const char *repeated = NULL;
  r->width = 0;
  r->highest = 0;
  for (bfsens_index column = 1; line.start; column++) {
    const bfs_span field = take_field(&line, separator);
    r->width = field.length > 0 ? column : r->width;
    for (int kind = 0; kind < COLUMN_KINDS; kind++) {
      const int harmonic = harmonic_named(field, kind);
      r->highest = harmonic > r->highest ? harmonic : r->highest;
      if (harmonic == (kind < VALUE ? 0 : r->harmonic)) {
        repeated = found[kind] ? column_names[kind] : repeated;
        found[kind] = column;
      }
    }
  }
  r->separator = separator;
  if (!choose_columns(r, found))
    return false;
  if (repeated)
    bfs_scan_fail(&r->scanner, "the header has \"%s\" twice. Keep one such column.", repeated);
  return true;
}

static bool is_header(reader *r, bfs_span line) {
  if (line.length > 0 && (*line.start == '#' || *line.start == '%')) /* as NumPy and Octave write it */
    line = (bfs_span){line.start + 1, line.length - 1};
  for (const char *separator = ",;\t| "; *separator; separator++)
    if (try_header(r, line, *separator))
      return true;
  return false;
}

static bool could_be_thousands(const char *number) {
  number += strspn(number, "+-");
  const size_t before = strspn(number, "0123456789");
  return *number != '0' && before >= 1 && before <= 3 && strspn(number + before + 1, "0123456789") == 3 &&
         !number[before + 4];
}

static void note_mark(reader *r, bfs_span field, char mark, bool ambiguous) {
  if (r->decimal_mark && r->decimal_mark != mark)
    bfs_scan_fail(
        &r->scanner,
        "\"%.*s\" has a %s, but earlier numbers have a %s. Use one decimal mark, and no separator of "
        "thousands.",
        BFS_QUOTE(field), mark == ',' ? "comma" : "point", mark == ',' ? "point" : "comma");
  r->decimal_mark = mark;
  r->certain = r->certain || !ambiguous;
  if (!r->doubt.at)
    r->doubt = r->scanner;
}

static double read_number(reader *r, bfs_span field, const char *column) {
  char text[400] = "";
  size_t length = 0;
  for (size_t i = 0; i < field.length && length + 1 < sizeof text; i++) {
    const bool minus = field.length - i >= 3 && memcmp(field.start + i, "\xe2\x88\x92", 3) == 0; /* U+2212 */
    text[length++] = (char)(minus ? '-' : field.start[i]);
    i += minus ? 2 : 0;
  }
  char *mark = strpbrk(text, ".,");
  const char kind = (char)(mark ? *mark : '\0');
  if (mark)
    *mark = '.';
  double value = 0;
  if (field.length == 0)
    bfs_scan_fail(&r->scanner, "there is no %s. Fill it in, with the header's separator, or remove the row.",
                  column);
  else if (length + 1 == sizeof text || !bfs_parse_real((bfs_span){text, length}, &value))
    bfs_scan_fail(
        &r->scanner,
        "the %s \"%.*s\" is not a finite number. Write it like -1.5e-3, with no unit or separator of "
        "thousands, or remove the row.",
        column, BFS_QUOTE(field));
  else if (mark)
    note_mark(r, field, kind, kind == ',' && r->separator != ';' && could_be_thousands(text));
  return value;
}

/* A spreadsheet's error in the first column, such as #N/A or #DIV/0!, starts like a comment. It is one word
 * without small letters, and a number follows it; unlike a row that was commented out, it is no number. */
static bool is_comment(bfs_span line, char separator) {
  if (*line.start != '#')
    return *line.start == '%';
  const bfs_span first = take_field(&line, separator);
  const bfs_span second = line.start ? take_field(&line, separator) : (bfs_span){"", 0};
  for (size_t i = 0; i < first.length; i++)
    if (bfs_is_blank(first.start[i]) || (first.start[i] >= 'a' && first.start[i] <= 'z'))
      return true;
  return first.length < 2 || starts_number(first.start[1]) || second.length == 0 ||
         !(starts_number(*second.start) || *second.start == '#');
}

/* Returns false for a line without data. */
static bool read_row(reader *r, bfs_span line, double row[ROW_SIZE]) {
  const bfs_span text = bfs_trim(line);
  if (text.length == 0 || is_comment(text, r->separator) || bfs_span_is(text, "\x1a"))
    return false;
  bfs_span fields[ROW_SIZE] = {{"", 0}, {"", 0}, {"", 0}, {"", 0}, {"", 0}};
  bfsens_index width = 0;
  for (bfsens_index column = 0; line.start; column++) {
    const bfs_span field = take_field(&line, r->separator);
    width = field.length > 0 ? column + 1 : width;
    for (int c = 0; c <= r->set.count; c++)
      fields[c] = column == r->columns[c] ? field : fields[c];
  }
  if (width > r->width)
    bfs_scan_fail(&r->scanner, "the row has %lld fields, but the header has %lld. %s", (long long)width,
                  (long long)r->width,
                  r->separator == ',' ? "With decimal commas, separate the fields by semicolons."
                                      : "Name every column, with one word each.");
  for (int c = 0; c <= r->set.count && width > 0; c++)
    row[c] = read_number(r, fields[c], column_names[c == 0 ? r->abscissa : r->set.kinds[c - 1]]);
  return width > 0;
}

static bool is_data(reader trial, bfs_span line) {
  double row[ROW_SIZE];
  trial.scanner.context = NULL;
  trial.scanner.start = trial.scanner.at; /* so that a failure counts no lines */
  return read_row(&trial, line, row) && trial.scanner.status == BFSENS_OK;
}

/* A title such as "The value along x" names our columns too, but a better line follows it. So of the lines
 * that fit, the header is the last before a row of data. */
static void read_header(reader *r) {
  reader ahead = *r;
  bfs_span quoted = {"", 0};
  bfs_scanner at_quoted = r->scanner;
  bool found = false;
  while (ahead.scanner.at < ahead.scanner.end) {
    const bfs_span line = take_line(&ahead.scanner);
    const bfs_span text = bfs_trim(line);
    const bool numeric = text.length > 0 && starts_number(text.start[*text.start == '"']);
    if (is_header(&ahead, line)) {
      *r = ahead;
      found = true;
    } else if (found && is_data(*r, line)) {
      return;
    } else if (text.length > 0 && (!numeric || quoted.length == 0)) {
      quoted = text;
      at_quoted = ahead.scanner;
    }
  }
  if (found)
    return;
  r->scanner = at_quoted;
  if (r->harmonic > 0)
    bfs_scan_fail(&r->scanner, "harmonic %d lacks its columns. Add them, with zeros if need be.",
                  r->harmonic + 1);
  bfs_scan_fail(&r->scanner, "found \"%.*s\", but no header. Above the numbers, put a line such as \"%s\"%s.",
                BFS_QUOTE(quoted), r->form->example,
                r->form->is_planar ? ""
                                   : (*r->form->example == 'y' ? ", with s in place of y for arc length"
                                                               : ", with s in place of x for arc length"));
}

/* Checks the newest of `count` rows against those before it. */
static void check_order(reader *r, double (*rows)[ROW_SIZE], bfsens_index count) {
  if (count < 3 || r->form->is_planar)
    return;
  const char *name = column_names[r->abscissa];
  const double now = rows[count - 1][0];
  const double before = rows[count - 2][0];
  if ((now < before && before > rows[0][0]) || (now > before && before < rows[0][0]))
    bfs_scan_fail(
        &r->scanner,
        "%s turns back, from %g to %g. Sort the rows, or on a wall that turns back, give the arc length "
        "s.",
        name, before, now);
  else if (now == before && now == rows[count - 3][0])
    bfs_scan_fail(
        &r->scanner,
        "%s is %g for the third time. Give it twice for a jump; if it is constant along the wall, list "
        "only y or s.",
        name, now);
}

static void check_whole(reader *r, double (*rows)[ROW_SIZE], bfsens_index count) {
  if (count < 2 || (rows[0][0] == rows[count - 1][0] && !r->form->is_planar))
    bfs_scan_fail(&r->scanner,
                  "the profile ends before it has two positions. Give a row at each end at least.");
  if (r->doubt.at && !r->certain && r->scanner.status == BFSENS_OK) {
    r->scanner = r->doubt;
    bfs_scan_fail(&r->scanner, "the comma here could mark decimals or thousands. Write decimal points, or "
                               "separate the fields by semicolons.");
  }
}

/* Where the values of a column go, since a velocity or a force may lack some components. */
static int component_of(int kind, int column) {
  return kind >= FORCE_X ? 1 + (kind - FORCE_X) % 3 : (kind >= U ? kind - U : column);
}

/* Fills the table, and leaves in the reader which columns it took. */
static bfsens_status read_rows(bfs_pool *pool, reader *r, bfs_table *table) {
  BFS_C_LOCALE;
  BFS_SCRATCH(scratch, pool->context);
  read_header(r);

  bfsens_index lines = 0;
  for (bfs_scanner ahead = r->scanner; ahead.at < ahead.end; take_line(&ahead))
    lines++;
  double(*rows)[ROW_SIZE] = bfs_pool_allocate(&scratch, lines, sizeof *rows);
  BFS_ALLOCATED(&scratch);
  bfsens_index count = 0;
  while (r->scanner.at < r->scanner.end)
    if (read_row(r, take_line(&r->scanner), rows[count]))
      check_order(r, rows, ++count);
  check_whole(r, rows, count);
  BFS_TRY(r->scanner.status);

  static const bfsens_abscissa abscissae[] = {
      [S] = BFSENS_ALONG_ARC, [X] = BFSENS_ALONG_X, [Y] = BFSENS_ALONG_Y};
  const int components = r->form->is_planar ? ROW_SIZE - 1 : (r->set.kinds[0] >= U ? 2 : r->set.count);
  *table = (bfs_table){.abscissa = abscissae[r->abscissa],
                       .rows = count,
                       .components = components,
                       .harmonics = 1,
                       .positions = BFS_NEW(pool, double, count),
                       .values = BFS_NEW(pool, double, count *components)};
  BFS_ALLOCATED(pool);
  for (bfsens_index i = 0; i < count; i++) {
    const double *row = rows[rows[0][0] < rows[count - 1][0] ? i : count - 1 - i];
    table->positions[i] = row[0];
    for (int c = 0; c < r->set.count; c++)
      table->values[component_of(r->set.kinds[c], c) * count + i] = row[1 + c];
  }
  return BFSENS_OK;
}

/* Reads the rows again for each harmonic that the header names. */
static bfsens_status read_harmonics(bfs_pool *pool, reader start, bfs_table *table) {
  reader first = start;
  BFS_TRY(read_rows(pool, &first, table));
  const bfsens_index length = table->rows * table->components;
  double *values = BFS_NEW(pool, double, (first.highest + 1) * length);
  BFS_ALLOCATED(pool);
  memcpy(values, table->values, (size_t)length * sizeof *values);

  for (start.harmonic = 1; start.harmonic <= first.highest; start.harmonic++) {
    BFS_SCRATCH(scratch, pool->context);
    reader r = start;
    bfs_table more;
    BFS_TRY(read_rows(&scratch, &r, &more));
    if (more.rows != table->rows)
      bfs_scan_fail(&r.scanner, "the harmonics have different rows. Keep one header, above all the rows.");
    BFS_TRY(r.scanner.status);
    memcpy(values + start.harmonic * length, more.values, (size_t)length * sizeof *values);
  }
  table->values = values;
  table->harmonics = first.highest + 1;
  return BFSENS_OK;
}

static bfsens_status open_table(bfs_pool *pool, const char *path, bfs_scanner *scanner) {
  bfs_span content;
  BFS_TRY(bfs_text_read(pool, path, &content));
  if (bfs_trim(content).length == 0 || memchr(content.start, 0, content.length))
    return BFS_FAIL(pool->context, BFSENS_ERROR_FORMAT, "\"%.500s\" is %s. Save the profile as CSV.", path,
                    bfs_trim(content).length == 0 ? "empty" : "not text, and perhaps a workbook");
  *scanner = bfs_scanner_open(pool->context, path, content);
  return BFSENS_OK;
}

bfsens_status bfs_table_read(bfs_pool *pool, const char *path, int components, bfs_table *table) {
  static const table_form scalar = {.set_count = 1, .sets = {{1, {VALUE}}}, .example = "x,value"};
  static const table_form vector = {.set_count = 1,
                                    .sets = {{3, {NORMAL, TANGENTIAL, SPANWISE}}},
                                    .example = "x,normal,tangential,spanwise"};
  BFS_SCRATCH(scratch, pool->context);
  reader r = {.form = components == 1 ? &scalar : &vector};
  BFS_TRY(open_table(&scratch, path, &r.scanner));
  return read_harmonics(pool, r, table);
}

bfsens_status bfs_table_read_inflow(bfs_pool *pool, const char *path, bfs_table *table) {
  table_form form = {.set_count = 4,
                     .sets = {{2, {U, V}}, {1, {U}}, {1, {V}}, {1, {VALUE}}},
                     .prefers_y = true,
                     .example = "y,u,v"};
  BFS_SCRATCH(scratch, pool->context);
  bfs_scanner start;
  BFS_TRY(open_table(&scratch, path, &start));
  reader along_y = {.scanner = start, .form = &form};
  const bfsens_status status = read_rows(pool, &along_y, table);
  if (status != BFSENS_ERROR_FORMAT || !along_y.has_x_and_y)
    return status;

  /* Samples along a line list both coordinates, and y may be the constant one. If x fails too, the message
   * stays that of y. */
  form.prefers_y = false;
  reader along_x = {.scanner = start, .form = &form};
  along_x.scanner.context = NULL;
  return read_rows(pool, &along_x, table);
}

/* The sets are those with all three components, then with two, then with one, under either kind of name. */
bfsens_status bfs_table_read_force(bfs_pool *pool, const char *path, bfs_table *table) {
  static const int presences[] = {7, 3, 5, 6, 1, 2, 4}; /* a bit for each component */
  table_form form = {.set_count = MOST_SETS, .is_planar = true, .example = "x,y,force_x,force_y,force_z"};
  for (int i = 0; i < MOST_SETS; i++) {
    column_set *set = &form.sets[i];
    *set = (column_set){.count = 1, .kinds = {Y}};
    for (int k = 0; k < 3; k++)
      if (presences[i / 2] >> k & 1)
        set->kinds[set->count++] = (i % 2 ? FX : FORCE_X) + k;
  }

  BFS_SCRATCH(scratch, pool->context);
  reader r = {.form = &form};
  BFS_TRY(open_table(&scratch, path, &r.scanner));
  return read_harmonics(pool, r, table);
}
