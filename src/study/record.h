/* Results as a tree of maps, lists, numbers and texts, as in JSON.
 *
 * A record lives as long as its store, and may be in several trees. NULL is JSON's null, and every function
 * takes it: one that reads finds nothing there, and one that writes does nothing. */
#ifndef BFS_STUDY_RECORD_H
#define BFS_STUDY_RECORD_H

#include "study/store.h"

typedef enum bfs_record_kind {
  BFS_RECORD_MAP,
  BFS_RECORD_LIST,
  BFS_RECORD_NUMBER,
  BFS_RECORD_FLAG,
  BFS_RECORD_TEXT
} bfs_record_kind;

typedef struct bfs_record {
  bfs_record_kind kind;
  bfs_store *store;
  bfsens_index length, capacity; /* of a map or a list */
  union {
    struct bfs_record_entry *entries;
    double number;
    const char *text;
  };
} bfs_record;

bfs_record *bfs_map_create(bfs_store *store);
bfs_record *bfs_list_create(bfs_store *store);

/* These set a key of a map, or with a NULL key append to a list. A number that is not finite becomes null, as
 * does a NULL text. Those that return a record return the value. */
bfs_record *bfs_record_set(bfs_record *r, const char *key, bfs_record *value);
bfs_record *bfs_record_add_map(bfs_record *r, const char *key);
void bfs_record_set_number(bfs_record *r, const char *key, double value);
void bfs_record_set_integer(bfs_record *r, const char *key, bfsens_index value);
void bfs_record_set_flag(bfs_record *r, const char *key, bool value);
void bfs_record_set_text(bfs_record *r, const char *key, const char *text);
void bfs_record_set_numbers(bfs_record *r, const char *key, const double *values, bfsens_index count);

/* The list under a key, which is created if need be. */
bfs_record *bfs_record_list(bfs_record *r, const char *key);

/* Appends the items of another list. */
void bfs_record_extend(bfs_record *list, const bfs_record *items);

/* Drops the items from `length` on. */
void bfs_record_truncate(bfs_record *list, bfsens_index length);

/* Puts the texts of a list, from `first` on, in the order of the alphabet. */
void bfs_record_sort_texts(bfs_record *list, bfsens_index first);

/* The items of a list or a map. A key is NULL in a list. */
bfsens_index bfs_record_length(const bfs_record *r);
bfs_record *bfs_record_item(const bfs_record *r, bfsens_index index);
const char *bfs_record_key(const bfs_record *r, bfsens_index index);

/* The value under a key, which may hold slashes. */
bfs_record *bfs_record_member(const bfs_record *r, const char *key);
bool bfs_record_has_text(const bfs_record *list, const char *text);

/* These follow a path of keys and indices, such as "eigenvalues/0/1", and give NULL or NaN if nothing is
 * there. The last two take "" for the record itself. */
bfs_record *bfs_record_at(const bfs_record *r, const char *path);
double bfs_record_number(const bfs_record *r, const char *path);
const char *bfs_record_text(const bfs_record *r, const char *path);

#endif
