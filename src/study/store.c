#include "study/store.h"

#include "core/locale.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void bfs_store_begin(bfs_store *store, bfsens_context *context) {
  *store = (bfs_store){.pool = {.context = context}, .lock = PTHREAD_MUTEX_INITIALIZER};
}

void bfs_store_release(bfs_store *store) {
  bfs_pool_release(&store->pool);
  store->failed = false;
}

void *bfs_store_allocate(bfs_store *store, bfsens_index count, size_t size) {
  pthread_mutex_lock(&store->lock);
  void *memory = bfs_pool_allocate(&store->pool, count, size);
  pthread_mutex_unlock(&store->lock);
  if (!memory)
    store->failed = true;
  return memory;
}

/* The capacity is the next power of two, so it need not be stored. */
void *bfs_store_grow(bfs_store *store, void *items, bfsens_index count, size_t size) {
  if (items && (count & (count - 1)) != 0)
    return items;
  void *larger = bfs_store_allocate(store, count > 0 ? 2 * count : 1, size);
  if (larger && items)
    memcpy(larger, items, (size_t)count * size);
  return larger;
}

char *bfs_format(bfs_store *store, const char *format, ...) {
  BFS_C_LOCALE;
  va_list arguments;
  va_start(arguments, format);
  const int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  char *text = bfs_store_allocate(store, (bfsens_index)length + 1, 1);
  if (!text)
    return store->nothing;

  va_start(arguments, format);
  (void)vsnprintf(text, (size_t)length + 1, format, arguments);
  va_end(arguments);
  return text;
}

bfsens_status bfs_store_check(const bfs_store *store, bfsens_status status) {
  if (store->failed)
    return BFS_FAIL(store->pool.context, BFSENS_ERROR_MEMORY,
                    "Out of memory. Use a coarser mesh, a lower order or fewer threads.");
  return status;
}
