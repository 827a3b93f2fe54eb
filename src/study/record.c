#include "study/record.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct bfs_record_entry {
  const char *key;
  bfs_record *value;
} entry;

static bfs_record *create(bfs_store *store, bfs_record_kind kind) {
  bfs_record *r = bfs_store_allocate(store, 1, sizeof *r);
  if (r)
    *r = (bfs_record){.kind = kind, .store = store};
  return r;
}

bfs_record *bfs_map_create(bfs_store *store) {
  return create(store, BFS_RECORD_MAP);
}

bfs_record *bfs_list_create(bfs_store *store) {
  return create(store, BFS_RECORD_LIST);
}

static entry *find(const bfs_record *map, const char *key, size_t length) {
  for (bfsens_index i = 0; map && map->kind == BFS_RECORD_MAP && i < map->length; i++)
    if (strncmp(map->entries[i].key, key, length) == 0 && !map->entries[i].key[length])
      return &map->entries[i];
  return NULL;
}

static bool enlarge(bfs_record *r) {
  entry *entries = bfs_store_grow(r->store, r->entries, r->capacity, sizeof(entry));
  if (!entries)
    return false;
  r->entries = entries;
  r->capacity = r->capacity > 0 ? 2 * r->capacity : 1;
  return true;
}

bfs_record *bfs_record_set(bfs_record *r, const char *key, bfs_record *value) {
  if (!r || r->kind != (key ? BFS_RECORD_MAP : BFS_RECORD_LIST))
    return value;
  entry *place = key ? find(r, key, strlen(key)) : NULL;
  if (!place) {
    if (r->length == r->capacity && !enlarge(r))
      return value;
    place = &r->entries[r->length++];
    place->key = key ? bfs_format(r->store, "%s", key) : NULL;
  }
  return place->value = value;
}

static bfs_record *add(bfs_record *r, const char *key, bfs_record_kind kind) {
  return r ? bfs_record_set(r, key, create(r->store, kind)) : NULL;
}

bfs_record *bfs_record_add_map(bfs_record *r, const char *key) {
  return add(r, key, BFS_RECORD_MAP);
}

void bfs_record_set_number(bfs_record *r, const char *key, double value) {
  bfs_record *number = isfinite(value) ? add(r, key, BFS_RECORD_NUMBER) : bfs_record_set(r, key, NULL);
  if (number)
    number->number = value == 0 ? 0 : value; /* never -0 */
}

void bfs_record_set_integer(bfs_record *r, const char *key, bfsens_index value) {
  bfs_record_set_number(r, key, (double)value);
}

void bfs_record_set_flag(bfs_record *r, const char *key, bool value) {
  bfs_record *flag = add(r, key, BFS_RECORD_FLAG);
  if (flag)
    flag->number = value;
}

void bfs_record_set_text(bfs_record *r, const char *key, const char *text) {
  bfs_record *made = text ? add(r, key, BFS_RECORD_TEXT) : bfs_record_set(r, key, NULL);
  if (made)
    made->text = bfs_format(made->store, "%s", text);
}

void bfs_record_set_numbers(bfs_record *r, const char *key, const double *values, bfsens_index count) {
  bfs_record *list = add(r, key, BFS_RECORD_LIST);
  for (bfsens_index i = 0; i < count; i++)
    bfs_record_set_number(list, NULL, values[i]);
}

bfs_record *bfs_record_list(bfs_record *r, const char *key) {
  bfs_record *list = bfs_record_member(r, key);
  return list ? list : add(r, key, BFS_RECORD_LIST);
}

void bfs_record_extend(bfs_record *list, const bfs_record *items) {
  for (bfsens_index i = 0; i < bfs_record_length(items); i++)
    bfs_record_set(list, NULL, bfs_record_item(items, i));
}

void bfs_record_truncate(bfs_record *list, bfsens_index length) {
  if (bfs_record_length(list) > length)
    list->length = length;
}

static int compare_texts(const void *first, const void *second) {
  const char *a = bfs_record_text(((const entry *)first)->value, "");
  const char *b = bfs_record_text(((const entry *)second)->value, "");
  return strcmp(a ? a : "", b ? b : "");
}

void bfs_record_sort_texts(bfs_record *list, bfsens_index first) {
  if (bfs_record_length(list) > first)
    qsort(list->entries + first, (size_t)(list->length - first), sizeof(entry), compare_texts);
}

bfsens_index bfs_record_length(const bfs_record *r) {
  return r ? r->length : 0;
}

bfs_record *bfs_record_item(const bfs_record *r, bfsens_index index) {
  return index >= 0 && index < bfs_record_length(r) ? r->entries[index].value : NULL;
}

const char *bfs_record_key(const bfs_record *r, bfsens_index index) {
  return index >= 0 && index < bfs_record_length(r) ? r->entries[index].key : NULL;
}

bfs_record *bfs_record_member(const bfs_record *r, const char *key) {
  const entry *place = find(r, key, strlen(key));
  return place ? place->value : NULL;
}

bool bfs_record_has_text(const bfs_record *list, const char *text) {
  for (bfsens_index i = 0; i < bfs_record_length(list); i++) {
    const char *item = bfs_record_text(bfs_record_item(list, i), "");
    if (item && strcmp(item, text) == 0)
      return true;
  }
  return false;
}

/* A key may itself hold slashes, as those of "errors" do, so each longer start of the path is tried in turn.
 */
bfs_record *bfs_record_at(const bfs_record *r, const char *path) {
  size_t length = strcspn(path, "/");
  bfs_record *child = NULL;
  if (r && r->kind == BFS_RECORD_LIST) {
    if (length > 0 && strspn(path, "0123456789") == length)
      child = bfs_record_item(r, strtoll(path, NULL, 10));
  } else {
    while (!find(r, path, length) && path[length])
      length += 1 + strcspn(path + length + 1, "/");
    const entry *place = find(r, path, length);
    child = place ? place->value : NULL;
  }
  return child && path[length] ? bfs_record_at(child, path + length + 1) : child;
}

double bfs_record_number(const bfs_record *r, const char *path) {
  const bfs_record *value = *path ? bfs_record_at(r, path) : r;
  return value && (value->kind == BFS_RECORD_NUMBER || value->kind == BFS_RECORD_FLAG) ? value->number : NAN;
}

const char *bfs_record_text(const bfs_record *r, const char *path) {
  const bfs_record *value = *path ? bfs_record_at(r, path) : r;
  return value && value->kind == BFS_RECORD_TEXT ? value->text : NULL;
}
