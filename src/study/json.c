#include "study/json.h"

#include "core/locale.h"
#include "core/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Far deeper than any record of ours, and shallow enough for any stack. */
enum { DEEPEST = 32 };

const char *bfs_number_text(char text[BFS_NUMBER_SIZE], double value) {
  BFS_C_LOCALE;
  for (int digits = 15; digits <= 17; digits++) {
    (void)snprintf(text, BFS_NUMBER_SIZE, "%.*g", digits, value);
    if (strtod(text, NULL) == value)
      break;
  }
  return text;
}

/* Without a buffer, it only counts. */
typedef struct writer {
  char *buffer;
  size_t length;
  bool details;
} writer;

static void put_bytes(writer *w, const char *bytes, size_t length) {
  if (w->buffer)
    memcpy(w->buffer + w->length, bytes, length);
  w->length += length;
}

static void put(writer *w, const char *text) {
  put_bytes(w, text, strlen(text));
}

/* A byte that is not UTF-8 is read as Latin-1. */
static void put_string(writer *w, const char *text) {
  put(w, "\"");
  for (const char *end = text + strlen(text); text < end;) {
    const size_t length = bfs_character_length(text, (size_t)(end - text));
    char escape[8];
    if (length == 0)
      (void)snprintf(escape, sizeof escape, "\\u%04x", (unsigned char)*text);
    put(w, length == 0 ? escape : (*text == '"' || *text == '\\' ? "\\" : ""));
    put_bytes(w, text, length);
    text += length > 0 ? length : 1;
  }
  put(w, "\"");
}

static void put_record(writer *w, const bfs_record *r, bool has_details) {
  char number[BFS_NUMBER_SIZE];
  if (!r || r->kind == BFS_RECORD_FLAG) {
    put(w, !r ? "null" : (r->number != 0 ? "true" : "false"));
  } else if (r->kind == BFS_RECORD_NUMBER) {
    put(w, bfs_number_text(number, r->number));
  } else if (r->kind == BFS_RECORD_TEXT) {
    put_string(w, r->text);
  } else {
    const char *separator = "";
    put(w, r->kind == BFS_RECORD_MAP ? "{" : "[");
    for (bfsens_index i = 0; i < r->length; i++) {
      const char *key = bfs_record_key(r, i);
      const bfs_record *item = bfs_record_item(r, i);
      if (key && *key == '_' && has_details && !w->details)
        continue;
      put(w, separator);
      if (key) {
        put_string(w, key);
        put(w, ":");
      }
      put_record(w, item, !key || (item && item->kind == BFS_RECORD_LIST));
      separator = ",";
    }
    put(w, r->kind == BFS_RECORD_MAP ? "}" : "]");
  }
}

bfsens_status bfs_json_write(bfs_pool *pool, const bfs_record *r, bool details, const char **text) {
  writer counter = {.details = details};
  put_record(&counter, r, true);
  writer w = {.buffer = BFS_NEW(pool, char, (bfsens_index)counter.length + 1), .details = details};
  BFS_ALLOCATED(pool);

  put_record(&w, r, true);
  *text = w.buffer;
  return BFSENS_OK;
}

typedef struct reader {
  bfs_store *store;
  const char *at;
} reader;

static bool accept(reader *r, const char *token) {
  r->at += strspn(r->at, " \t\r\n");
  const bool found = strncmp(r->at, token, strlen(token)) == 0;
  r->at += found ? strlen(token) : 0;
  return found;
}

/* Reads what follows a backslash. Our files escape nothing beyond Latin-1. */
static char *read_escape(reader *r, char *end) {
  static const char letters[] = "\"\\/bfnrt";
  const char *letter = *r->at ? strchr(letters, *r->at) : NULL;
  if (letter) {
    *end++ = "\"\\/\b\f\n\r\t"[letter - letters];
    r->at++;
    return end;
  }
  if (strncmp(r->at, "u00", 3) != 0 || strspn(r->at + 3, "0123456789abcdefABCDEF") < 2)
    return NULL;

  const long code = strtol((const char[]){r->at[3], r->at[4], '\0'}, NULL, 16);
  r->at += 5;
  if (code >= 0x80)
    *end++ = (char)(0xC0 | code >> 6);
  *end++ = (char)(code >= 0x80 ? 0x80 | (code & 0x3F) : code);
  return end;
}

/* Reads what follows the opening quote. */
static const char *read_string(reader *r) {
  const char *close = r->at;
  while (*close && *close != '"')
    close += *close == '\\' && close[1] ? 2 : 1;
  char *text = *close ? bfs_store_allocate(r->store, close - r->at + 1, 1) : NULL;

  char *end = text;
  while (end && r->at < close)
    if (*r->at++ == '\\')
      end = read_escape(r, end);
    else
      *end++ = r->at[-1];
  return end && accept(r, "\"") ? text : NULL;
}

static bool read_value(reader *r, bfs_record *parent, const char *key, int depth);

static bool read_items(reader *r, bfs_record *parent, const char *close, int depth) {
  if (!parent || depth > DEEPEST)
    return false;
  if (accept(r, close))
    return true;
  do {
    const char *key = parent->kind == BFS_RECORD_MAP && accept(r, "\"") ? read_string(r) : NULL;
    if ((parent->kind == BFS_RECORD_MAP && !(key && accept(r, ":"))) ||
        !read_value(r, parent, key, depth + 1))
      return false;
  } while (accept(r, ","));
  return accept(r, close);
}

static bool read_value(reader *r, bfs_record *parent, const char *key, int depth) {
  if (accept(r, "{"))
    return read_items(r, bfs_record_add_map(parent, key), "}", depth);
  if (accept(r, "["))
    return read_items(r, bfs_record_set(parent, key, bfs_list_create(r->store)), "]", depth);
  if (accept(r, "\"")) {
    const char *text = read_string(r);
    bfs_record_set_text(parent, key, text);
    return text != NULL;
  }

  const bool is_true = accept(r, "true");
  if (is_true || accept(r, "false")) {
    bfs_record_set_flag(parent, key, is_true);
  } else if (accept(r, "null")) {
    bfs_record_set(parent, key, NULL);
  } else {
    char *end = NULL;
    bfs_record_set_number(parent, key, strtod(r->at, &end));
    if (end == r->at)
      return false;
    r->at = end;
  }
  return true;
}

bfs_record *bfs_json_read(bfs_store *store, const char *text) {
  BFS_C_LOCALE;
  reader r = {.store = store, .at = text};
  bfs_record *holder = bfs_list_create(store);
  const bool whole = read_value(&r, holder, NULL, 0) && accept(&r, "") && !*r.at;
  bfs_record *value = bfs_record_item(holder, 0);
  return whole && value && value->kind <= BFS_RECORD_LIST ? value : NULL;
}
