#include "show/record.h"

#include "files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static record *checked(record *r) {
  if (!r)
    out_of_memory();
  return r;
}

void record_free_at(record **r) {
  json_object_put(*r);
}

record *record_new(void) {
  return checked(json_object_new_object());
}

record *list_new(void) {
  return checked(json_object_new_array());
}

record *number_new(double value) {
  value = value == 0 ? 0 : value; /* never -0 */
  char text[NUMBER_SIZE];
  return isfinite(value) ? checked(json_object_new_double_s(value, number_text(text, value))) : NULL;
}

record *numbers_new(const double *values, bfsens_index count) {
  record *list = list_new();
  for (bfsens_index i = 0; i < count; i++)
    list_add(list, number_new(values[i]));
  return list;
}

/* The length of the UTF-8 character that starts here, or 0 if there is none (RFC 3629, section 4). */
static int character_length(const unsigned char *at) {
  if (at[0] < 0x80)
    return 1;
  const int length = at[0] < 0xC2 || at[0] > 0xF4 ? 0 : 2 + (at[0] >= 0xE0) + (at[0] >= 0xF0);
  const unsigned low = at[0] == 0xE0 ? 0xA0 : (at[0] == 0xF0 ? 0x90 : 0x80);
  const unsigned high = at[0] == 0xED ? 0x9F : (at[0] == 0xF4 ? 0x8F : 0xBF);
  for (int i = 1; i < length; i++)
    if (at[i] < (i == 1 ? low : 0x80) || at[i] > (i == 1 ? high : 0xBF))
      return 0;
  return length;
}

static const char *as_utf8(arena *memory, const char *text) {
  unsigned char *valid = NEW(memory, unsigned char, 2 * (bfsens_index)strlen(text) + 1);
  unsigned char *end = valid;
  for (const unsigned char *at = (const unsigned char *)text; *at;) {
    int length = character_length(at);
    if (length == 0) {
      *end++ = (unsigned char)(0xC0 | *at >> 6);
      *end++ = (unsigned char)(0x80 | (*at++ & 0x3F));
    }
    for (; length > 0; length--)
      *end++ = *at++;
  }
  return (const char *)valid;
}

record *text_new(const char *text) {
  SCRATCH(scratch);
  return checked(json_object_new_string(as_utf8(&scratch, text)));
}

record *record_set(record *r, const char *key, record *value) {
  SCRATCH(scratch);
  if (json_object_object_add(r, as_utf8(&scratch, key), value) != 0)
    out_of_memory();
  return value;
}

record *list_add(record *list, record *value) {
  if (json_object_array_add(list, value) != 0)
    out_of_memory();
  return value;
}

void record_number(record *r, const char *key, double value) {
  record_set(r, key, number_new(value));
}

void record_text(record *r, const char *key, const char *text) {
  record_set(r, key, text_new(text));
}

record *record_list(record *r, const char *key) {
  record *list = json_object_object_get(r, key);
  return list ? list : record_set(r, key, list_new());
}

bfsens_index list_length(const record *list) {
  return json_object_is_type(list, json_type_array) ? (bfsens_index)json_object_array_length(list) : 0;
}

record *list_at(const record *list, bfsens_index index) {
  return index >= 0 && index < list_length(list) ? json_object_array_get_idx(list, (size_t)index) : NULL;
}

bool list_has_text(const record *list, const char *text) {
  for (bfsens_index i = 0; i < list_length(list); i++)
    if (strcmp(json_object_get_string(list_at(list, i)), text) == 0)
      return true;
  return false;
}

record *record_at(const record *r, const char *path) {
  SCRATCH(scratch);
  const size_t length = strcspn(path, "/");
  const char *key = arena_format(&scratch, "%.*s", (int)length, path);
  record *child = json_object_is_type(r, json_type_array) ? list_at(r, strtol(key, NULL, 10))
                                                          : json_object_object_get(r, key);
  return path[length] ? record_at(child, path + length + 1) : child;
}

double record_value(const record *r, const char *path) {
  const record *value = *path ? record_at(r, path) : r;
  const bool is_number =
      json_object_is_type(value, json_type_double) || json_object_is_type(value, json_type_int);
  return is_number ? json_object_get_double(value) : NAN;
}

const char *record_string(const record *r, const char *path) {
  return json_object_get_string(record_at(r, path));
}

double *list_values(arena *memory, const record *list, const char *path) {
  double *values = NEW(memory, double, list_length(list));
  for (bfsens_index i = 0; i < list_length(list); i++)
    values[i] = record_value(list_at(list, i), path);
  return values;
}

const char *record_json(record *r, bool pretty) {
  const int layout = pretty ? JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED : JSON_C_TO_STRING_PLAIN;
  const char *text = json_object_to_json_string_ext(r, layout | JSON_C_TO_STRING_NOSLASHESCAPE);
  if (!text)
    out_of_memory();
  return text;
}
