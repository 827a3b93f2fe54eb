#include "io/case_file.h"

#include "io/text.h"
#include "study/settings/words.h"

#include <string.h>
#include <strings.h>

typedef struct reader {
  bfsens_context *context;
  bfs_store *store;
  const char *path;
  bfs_kind_id kind;
  int line_number, keys;
  bool applies; /* whether the present section is for this kind of study */
  bool seen[BFS_OPTION_COUNT];
  bfs_case_entry **end; /* of the list */
} reader;

/* Removes a comment, which starts at # or ; after a space and outside quotes. A no-break space is a space. */
static char *clean_line(char *line) {
  for (char *space = strstr(line, "\xC2\xA0"); space; space = strstr(space, "\xC2\xA0")) {
    *space = ' ';
    memmove(space + 1, space + 2, strlen(space + 2) + 1);
  }
  for (char *at = line; *at; at++) {
    const bool starts_word = at == line || bfs_is_blank(at[-1]);
    if ((*at == '#' || *at == ';') && starts_word) {
      *at = '\0';
      break;
    }
    /* An apostrophe within a word opens nothing, and neither does a quote that is never closed. */
    if ((*at == '"' || (*at == '\'' && (starts_word || strchr("=:", at[-1])))) && strchr(at + 1, *at))
      at = strchr(at + 1, *at);
  }
  return bfs_word_trim(line);
}

static char *unquote(char *text) {
  const size_t length = strlen(text);
  if (length < 2 || !strchr("\"'", text[0]) || strchr(text + 1, text[0]) != text + length - 1)
    return text;
  text[length - 1] = '\0';
  return text + 1;
}

static const char *suggestion(const reader *r, const char *name) {
  return *name ? bfs_format(r->store, " Did you mean '%s'?", name) : "";
}

/* A section only groups keys, unless it is [only COMMAND ...]. */
static bfsens_status enter_section(reader *r, char *title) {
  r->applies = strncasecmp(title, "only", 4) != 0 || !bfs_is_blank(title[4]);
  if (r->applies)
    return BFSENS_OK;

  char *rest = NULL;
  for (const char *word = strtok_r(title + 4, " \t,", &rest); word; word = strtok_r(NULL, " \t,", &rest)) {
    const bfsens_index kind = bfsens_kind_find(word, false);
    BFS_REQUIRE(r->context, kind >= 0, "%.400s, line %d: There is no command '%.80s'.%s", r->path,
                r->line_number, word,
                suggestion(r, bfsens_kind_text(bfsens_kind_find(word, true), BFSENS_ABOUT_NAME)));
    r->applies |= kind == r->kind;
  }
  return BFSENS_OK;
}

static const char *kinds_that_take(const reader *r, bfs_option_id id) {
  const char *names = "";
  for (bfs_kind_id kind = 0; kind < BFS_KIND_COUNT; kind++)
    if (bfs_option_applies(id, kind))
      names = bfs_format(r->store, "%s %s", names, bfs_kinds[kind].name);
  return names;
}

static bfsens_status add_entry(reader *r, const char *key, const char *text) {
  char *name = bfs_format(r->store, "%s", key + strspn(key, "-"));
  for (char *at = strpbrk(name, "_ "); at; at = strpbrk(at, "_ "))
    *at = '-';
  const char *origin = bfs_format(r->store, "%.400s, line %d: %.80s", r->path, r->line_number, key);
  const char *command = bfs_kinds[r->kind].name;
  const bfsens_index found = bfsens_setting_find(name, false);
  BFS_REQUIRE(r->context, found >= 0,
              "%s is not an option.%s The keys are the options of 'bfsens %s --help'.", origin,
              suggestion(r, bfsens_setting_text(bfsens_setting_find(name, true), BFSENS_ABOUT_NAME)),
              command);
  const bfs_option_id id = (bfs_option_id)found;
  BFS_REQUIRE(r->context, id != BFS_OPT_CASE && id != BFS_OPT_HELP && id != BFS_OPT_VERSION,
              "%s is for the command line only. Remove it.", origin);
  r->keys++;
  if (!r->applies)
    return BFSENS_OK;

  BFS_REQUIRE(r->context, bfs_option_applies(id, r->kind),
              "%s has no meaning for '%s'. Remove it, or put it under [only%s].", origin, command,
              kinds_that_take(r, id));
  BFS_REQUIRE(r->context, !r->seen[id] || bfsens_setting_has(id, BFSENS_TRAIT_REPEATS),
              "%s is given twice. Keep one%s.", origin,
              bfsens_setting_has(id, BFSENS_TRAIT_LIST) ? ", with commas between the values" : "");
  r->seen[id] = true;
  bfs_case_entry *entry = *r->end = bfs_store_allocate(r->store, 1, sizeof *entry);
  if (!entry)
    return BFSENS_ERROR_MEMORY;
  *entry = (bfs_case_entry){.id = id, .text = text, .origin = origin};
  r->end = &entry->next;
  return BFSENS_OK;
}

/* A key may follow a section on its line. */
static bfsens_status read_line(reader *r, char *line) {
  for (char *close = strchr(line, ']'); *line == '[' && close; close = strchr(line, ']')) {
    *close = '\0';
    BFS_TRY(enter_section(r, bfs_word_trim(line + 1)));
    line = bfs_word_trim(close + 1);
  }
  if (!*line)
    return BFSENS_OK;

  char *separator = strpbrk(line, "=:");
  if (!separator || *line == '[')
    return BFS_FAIL(r->context, BFSENS_ERROR_FORMAT,
                    "%.400s, line %d: This is neither 'key = value' nor a [section]. Write a switch as 'key "
                    "= yes', and start a comment with #.",
                    r->path, r->line_number);
  *separator = '\0';
  return add_entry(r, bfs_word_trim(line), unquote(bfs_word_trim(separator + 1)));
}

bfsens_status bfs_case_read(bfs_store *store, const char *path, bfs_kind_id kind, bfs_case_entry **entries) {
  static const char order_mark[] = "\xEF\xBB\xBF"; /* files that were joined have more than the first */
  reader r = {.context = store->pool.context,
              .store = store,
              .path = path,
              .kind = kind,
              .applies = true,
              .end = entries};
  BFS_SCRATCH(scratch, r.context);
  bfs_span rest;
  *entries = NULL;
  BFS_TRY(bfs_text_read(&scratch, path, &rest));
  if (memchr(rest.start, 0, rest.length))
    return BFS_FAIL(r.context, BFSENS_ERROR_FORMAT,
                    "%.400s is not a text file. Write 'key = value' lines, and save them as UTF-8.", path);

  while (rest.length > 0) {
    const bfs_span span = bfs_take_line(&rest);
    char *line = bfs_format(store, "%.*s", (int)span.length, span.start);
    while (strncmp(line, order_mark, strlen(order_mark)) == 0)
      line += strlen(order_mark);
    r.line_number++;
    BFS_TRY(read_line(&r, clean_line(line)));
  }
  if (r.keys == 0)
    return BFS_FAIL(r.context, BFSENS_ERROR_FORMAT,
                    "%.400s sets no option. Write 'key = value' lines in it, or remove --case.", path);
  return BFSENS_OK;
}
