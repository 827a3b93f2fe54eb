/* Pools and counted objects.
 *
 * Everything is allocated from a pool, and freed with it. A pool remembers a failure, so a function allocates
 * all that it needs and checks once. A scratch pool ends with its block, so an early return leaks nothing. */
#ifndef BFS_CORE_MEMORY_H
#define BFS_CORE_MEMORY_H

#include "core/context.h"

typedef struct bfs_pool {
  bfsens_context *context;
  struct bfs_block *newest;
  bool failed;
} bfs_pool;

#define BFS_SCRATCH(name, context)                                                                           \
  __attribute__((cleanup(bfs_pool_release))) bfs_pool name = {context, NULL, false}

/* `count` zeroed values, or NULL with the failure noted in the pool. */
#define BFS_NEW(pool, type, count) ((type *)bfs_pool_allocate(pool, count, sizeof(type)))
#define BFS_COPY(pool, type, source, count) ((type *)bfs_pool_copy(pool, source, count, sizeof(type)))

/* As BFS_NEW, for a large array that is written before it is read: its values are not set. */
#define BFS_RESERVE(pool, type, count) ((type *)bfs_pool_reserve(pool, count, sizeof(type)))

/* Returns from the enclosing function if an allocation failed since the last such check. */
#define BFS_ALLOCATED(pool) BFS_TRY(bfs_pool_check(pool))

void *bfs_pool_allocate(bfs_pool *pool, bfsens_index count, size_t size);
void *bfs_pool_reserve(bfs_pool *pool, bfsens_index count, size_t size);
void *bfs_pool_copy(bfs_pool *pool, const void *source, bfsens_index count, size_t size);
char *bfs_pool_string(bfs_pool *pool, const char *text);
bfsens_status bfs_pool_check(bfs_pool *pool);

/* Has the pool call `release(resource)` when it ends, or at once if this fails. */
bfsens_status bfs_pool_own(bfs_pool *pool, void *resource, void (*release)(void *));

/* Frees everything, newest first. The pool can then be used again. */
void bfs_pool_release(bfs_pool *pool);

/* The first member of every handle. */
typedef struct bfs_object {
  bfs_pool pool;
  atomic_long references;
} bfs_object;

/* Declares a handle that is given up at the end of its block. Initialise it, to NULL if need be. */
#define BFS_AUTO __attribute__((cleanup(bfs_release_at)))

/* Declares `name`, a new zeroed object that dies with the block unless it is passed on by bfs_retain(). */
#define BFS_NEW_OBJECT(type, name, context)                                                                  \
  BFS_AUTO type *name = bfs_object_create(context, sizeof(type)); /* NOLINT(bugprone-macro-parentheses) */   \
  if (!(name))                                                                                               \
  return BFSENS_ERROR_MEMORY

void *bfs_object_create(bfsens_context *context, size_t size);
void *bfs_retain(const void *object);
void bfs_release(void *object);
void bfs_release_at(void *variable);

/* Keeps `object` alive as long as the pool, and returns it. A failure is noted in the pool. */
void *bfs_hold(bfs_pool *pool, const void *object);

/* The context of any handle; NULL for NULL. */
static inline bfsens_context *bfs_context_of(const void *object) {
  return object ? ((const bfs_object *)object)->pool.context : NULL;
}

#endif
