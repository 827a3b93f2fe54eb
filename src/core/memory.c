#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct bfs_block {
  struct bfs_block *older;
  void *resource;
  void (*release)(void *);
  max_align_t payload[];
} bfs_block;

static void *allocate(bfsens_context *context, size_t header, bfsens_index count, size_t size,
                      bool is_cleared) {
  const bool fits = count >= 0 && (size_t)count <= (PTRDIFF_MAX - header) / size;
  const size_t bytes = header + (size_t)count * size;
  void *memory = !fits ? NULL : (is_cleared ? calloc(1, bytes) : malloc(bytes));
  if (!memory)
    bfs_set_message(
        context,
        "Out of memory, asking for %.3g MB more. Use a coarser mesh, a lower order or fewer threads.",
        1e-6 * (double)count * (double)size);
  return memory;
}

static bfs_block *push_block(bfs_pool *pool, bfsens_index count, size_t size, bool is_cleared) {
  bfs_block *block = allocate(pool->context, sizeof *block, count, size, is_cleared);
  if (!block) {
    pool->failed = true;
    return NULL;
  }
  *block = (bfs_block){.older = pool->newest};
  pool->newest = block;
  return block;
}

void *bfs_pool_allocate(bfs_pool *pool, bfsens_index count, size_t size) {
  bfs_block *block = push_block(pool, count, size, true);
  return block ? block->payload : NULL;
}

void *bfs_pool_reserve(bfs_pool *pool, bfsens_index count, size_t size) {
  bfs_block *block = push_block(pool, count, size, false);
  return block ? block->payload : NULL;
}

void *bfs_pool_copy(bfs_pool *pool, const void *source, bfsens_index count, size_t size) {
  void *copy = bfs_pool_reserve(pool, count, size);
  if (copy && count > 0)
    memcpy(copy, source, (size_t)count * size);
  return copy;
}

char *bfs_pool_string(bfs_pool *pool, const char *text) {
  return BFS_COPY(pool, char, text, (bfsens_index)strlen(text) + 1);
}

bfsens_status bfs_pool_check(bfs_pool *pool) {
  const bool failed = pool->failed;
  pool->failed = false;
  return failed ? BFSENS_ERROR_MEMORY : BFSENS_OK;
}

static bool push_resource(bfs_pool *pool, void *resource, void (*release)(void *)) {
  bfs_block *block = push_block(pool, 0, 1, false);
  if (!block) {
    release(resource);
    return false;
  }
  block->resource = resource;
  block->release = release;
  return true;
}

bfsens_status bfs_pool_own(bfs_pool *pool, void *resource, void (*release)(void *)) {
  return push_resource(pool, resource, release) ? BFSENS_OK : bfs_pool_check(pool);
}

void bfs_pool_release(bfs_pool *pool) {
  while (pool->newest) {
    bfs_block *block = pool->newest;
    pool->newest = block->older;
    if (block->release)
      block->release(block->resource);
    free(block);
  }
  pool->failed = false;
}

void *bfs_object_create(bfsens_context *context, size_t size) {
  bfs_object *object = allocate(context, 0, 1, size, true);
  if (object) {
    object->pool.context = context;
    atomic_init(&object->references, 1);
    atomic_fetch_add(&context->references, 1);
  }
  return object;
}

void *bfs_retain(const void *object) {
  /* The count is no part of an object's value, so a const handle may be retained. */
  const union {
    const void *given;
    bfs_object *counted;
  } handle = {object};
  if (object)
    atomic_fetch_add(&handle.counted->references, 1);
  return handle.counted;
}

void bfs_release(void *object) {
  bfs_object *base = object;
  if (!base || atomic_fetch_sub(&base->references, 1) != 1)
    return;
  bfs_pool_release(&base->pool);
  bfsens_context_free(base->pool.context);
  free(base);
}

void bfs_release_at(void *variable) {
  void *object = NULL;
  memcpy(&object, variable, sizeof object);
  bfs_release(object);
}

void *bfs_hold(bfs_pool *pool, const void *object) {
  void *held = bfs_retain(object);
  return push_resource(pool, held, bfs_release) ? held : NULL;
}
