/* Memory for a study's many small pieces: texts and records. Threads may share it.
 *
 * A store never forgets a failure, and what is built on it goes on harmlessly after one. So nothing is
 * checked piece by piece: bfs_store_check() is called before anything that was built leaves the library. */
#ifndef BFS_STUDY_STORE_H
#define BFS_STUDY_STORE_H

#include "core/memory.h"

#define BFS_COUNT_OF(array) ((bfsens_index)(sizeof(array) / sizeof((array)[0])))

typedef struct bfs_store {
  bfs_pool pool;
  pthread_mutex_t lock;
  atomic_bool failed;
  char nothing[1]; /* the text that stands in for one that could not be made */
} bfs_store;

void bfs_store_begin(bfs_store *store, bfsens_context *context);

/* Frees everything. The store can then be used again. */
void bfs_store_release(bfs_store *store);

/* `count` zeroed values, or NULL. */
void *bfs_store_allocate(bfs_store *store, bfsens_index count, size_t size);

/* Makes room for item `count` of an array that only this function has grown. Returns the array, or NULL. */
void *bfs_store_grow(bfs_store *store, void *items, bfsens_index count, size_t size);

/* As sprintf in the C locale. Never NULL. */
char *bfs_format(bfs_store *store, const char *format, ...) BFS_PRINTF(2) __attribute__((returns_nonnull));

/* BFSENS_ERROR_MEMORY if any allocation has failed, and otherwise `status`. */
bfsens_status bfs_store_check(const bfs_store *store, bfsens_status status);

#endif
