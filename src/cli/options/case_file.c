/* The lines are parsed by inih. Its longest line is fixed when it is built, and a formula can be longer. So
 * it is handed one line at a time, cut short if need be, and a value is taken from the whole line at the
 * place where inih found it. */
#include "options/case_file.h"

#include "options/names.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <ini.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { LARGEST_FILE = 1 << 22 };

typedef struct case_reader {
  arena *memory;
  const char *path;
  bfsens_index command;
  typed_list *options;
  char *rest;         /* of the file, or NULL at its end */
  char *line;         /* the present one */
  const char *buffer; /* inih's copy of it */
  int line_number, keys;
  bool applies; /* whether the present section is for this command */
  bfsens_status status;
} case_reader;

static bfsens_status decode_utf16(arena *memory, const char *path, char **text, size_t *size) {
  size_t room = 2 * *size;
  char *decoded = NEW(memory, char, (bfsens_index)room + 1);
  char *end = decoded;
  iconv_t decoder = iconv_open("UTF-8", "UTF-16");
  bool done = false;
  if ((intptr_t)decoder != -1) {
    done = iconv(decoder, text, size, &end, &room) != (size_t)-1;
    (void)iconv_close(decoder);
  }
  if (!done)
    return FAIL(BFSENS_ERROR_FORMAT, "%s begins as UTF-16, but cannot be decoded. Save it as UTF-8.", path);
  *text = decoded;
  *size = (size_t)(end - decoded);
  return BFSENS_OK;
}

static bfsens_status read_text(arena *memory, const char *path, char **text) {
  FILE *stream = fopen(path, "rb");
  if (!stream)
    return FAIL(BFSENS_ERROR_FILE, "Cannot read '%s': %s. Check the path.", path, strerror(errno));
  *text = NEW(memory, char, LARGEST_FILE + 1);
  size_t size = fread(*text, 1, LARGEST_FILE, stream);
  const bool whole = feof(stream);
  (void)fclose(stream);
  if (whole && (strncmp(*text, "\xFF\xFE", 2) == 0 || strncmp(*text, "\xFE\xFF", 2) == 0))
    TRY(decode_utf16(memory, path, text, &size));
  if (!whole || strlen(*text) != size)
    return FAIL(BFSENS_ERROR_FORMAT,
                "%s is not a short text file. Write 'key = value' lines, and save them as UTF-8.", path);
  while (strncmp(*text, "\xEF\xBB\xBF", 3) == 0)
    *text += 3;
  return BFSENS_OK;
}

static char *trim(char *text) {
  while (isspace((unsigned char)*text))
    text++;
  for (size_t length = strlen(text); length > 0 && isspace((unsigned char)text[length - 1]); length--)
    text[length - 1] = '\0';
  return text;
}

/* Removes a comment, which starts at # or ; after a space and outside quotes. A no-break space is a space. */
static char *clean_line(char *line) {
  for (char *space = strstr(line, "\xC2\xA0"); space; space = strstr(space, "\xC2\xA0")) {
    *space = ' ';
    memmove(space + 1, space + 2, strlen(space + 2) + 1);
  }
  for (char *at = line; *at; at++) {
    const bool starts_word = at == line || isspace((unsigned char)at[-1]);
    if ((*at == '#' || *at == ';') && starts_word) {
      *at = '\0';
      break;
    }
    /* An apostrophe within a word opens nothing, and neither does a quote that is never closed. */
    if ((*at == '"' || (*at == '\'' && (starts_word || strchr("=:", at[-1])))) && strchr(at + 1, *at))
      at = strchr(at + 1, *at);
  }
  return trim(line);
}

/* A section only groups keys, unless it is [only COMMAND ...]. */
static bfsens_status enter_section(case_reader *r) {
  char *title = trim(arena_format(r->memory, "%.*s", (int)strcspn(r->line + 1, "]"), r->line + 1));
  r->applies = strncasecmp(title, "only", 4) != 0 || !isspace((unsigned char)title[4]);
  if (r->applies)
    return BFSENS_OK;

  char *rest = NULL;
  for (const char *word = strtok_r(title + 4, " \t,", &rest); word; word = strtok_r(NULL, " \t,", &rest)) {
    const bfsens_index command = bfsens_kind_find(word, false);
    REQUIRE(command >= 0, "%s, line %d: There is no command '%s'.%s", r->path, r->line_number, word,
            suggestion(r->memory, "", command_name(bfsens_kind_find(word, true))));
    r->applies |= command == r->command;
  }
  return BFSENS_OK;
}

static char *next_line(char *buffer, int size, void *data) {
  case_reader *r = data;
  if (!r->rest || r->status != BFSENS_OK)
    return NULL;
  char *line = r->rest;
  char *end = line + strcspn(line, "\r\n");
  r->rest = *end ? end + 1 + (end[0] == '\r' && end[1] == '\n') : NULL;
  *end = '\0';
  r->line = clean_line(line);
  r->line_number++;
  r->buffer = buffer;
  while (r->line[0] == '[' && strchr(r->line, ']') &&
         r->status == BFSENS_OK) { /* a key may follow on its line */
    r->status = enter_section(r);
    r->line = trim(strchr(r->line, ']') + 1);
  }
  (void)snprintf(buffer, (size_t)size - 2, "%s", r->line);
  return buffer;
}

static char *unquote(char *text) {
  const size_t length = strlen(text);
  if (length < 2 || !strchr("\"'", text[0]) || strchr(text + 1, text[0]) != text + length - 1)
    return text;
  text[length - 1] = '\0';
  return text + 1;
}

static bfsens_status set_option(case_reader *r, const char *key, const char *text) {
  char *name = arena_format(r->memory, "%s", key + strspn(key, "-"));
  for (char *at = strpbrk(name, "_ "); at; at = strpbrk(at, "_ "))
    *at = '-';
  const char *origin = arena_format(r->memory, "%s, line %d: %s", r->path, r->line_number, key);
  const bfsens_index option = bfsens_setting_find(name, false);
  REQUIRE(option >= 0, "%s is not an option.%s The keys are the options of 'bfsens %s --help'.", origin,
          suggestion(r->memory, "", option_name(bfsens_setting_find(name, true))), command_name(r->command));
  REQUIRE(strcasecmp(name, "case") != 0 && strcasecmp(name, "help") != 0 && strcasecmp(name, "version") != 0,
          "%s is for the command line only. Remove it.", origin);
  if (!r->applies)
    return BFSENS_OK;

  REQUIRE(bfsens_kind_takes(r->command, option),
          "%s has no meaning for '%s'. Remove it, or put it under [only %s].", origin,
          command_name(r->command), command_list(r->memory, option, " ", " "));
  return typed_add(r->options, option, text, origin);
}

static int take_pair(void *data, const char *section, const char *key, const char *value) {
  (void)section;
  case_reader *r = data;
  r->keys++;
  r->status = set_option(r, key, unquote(trim(r->line + (value - r->buffer))));
  return 1;
}

bfsens_status case_file_read(const char *path, bfsens_index command, typed_list *options) {
  arena *memory = options->memory;
  case_reader r = {.memory = memory, .path = path, .command = command, .options = options, .applies = true};
  TRY(read_text(memory, path, &r.rest));
  const int bad_line = ini_parse_stream(next_line, &r, take_pair, &r);
  if (bad_line != 0)
    return FAIL(BFSENS_ERROR_FORMAT,
                "%s, line %d: This is neither 'key = value' nor a [section]. Write a switch as 'key = yes', "
                "and start a comment with #.",
                path, bad_line);
  if (r.status == BFSENS_OK && r.keys == 0)
    return FAIL(BFSENS_ERROR_FORMAT, "%s sets no option. Write 'key = value' lines in it, or remove --case.",
                path);
  return r.status;
}
