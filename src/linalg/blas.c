/* OpenBLAS maps a large buffer for each thread that is in it at once, and keeps it for the next. If the
 * system refuses one, it tries again for ever. So the buffers are asked for here, after a trial that can
 * fail. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): MAP_ANONYMOUS   \
                         */
#include "linalg/blas.h"

#include "core/parallel.h"

#include <cblas.h>
#include <sys/mman.h>

/* OpenBLAS exports these, but has them in no header. */
__attribute__((weak)) void *blas_memory_alloc(int position);
__attribute__((weak)) void blas_memory_free(void *buffer);

/* These are there if OpenBLAS is its OpenMP build. */
__attribute__((weak)) int omp_get_max_threads(void);
__attribute__((weak)) void omp_set_num_threads(int threads);

enum { BUFFER_BYTES = 129 << 20, MOST_BUFFERS = 16 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int users, buffers; /* the threads that may be in the BLAS, and the buffers that it is known to have */
static _Thread_local int reservations;

static bool has_room(int count) {
  const size_t bytes = (size_t)count * BUFFER_BYTES;
  void *trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

/* Holding as many buffers as there are users makes OpenBLAS map those that it lacks. Meanwhile, each other
 * user may find none free and map one more, so there must be room for those too. */
static bool cover_users(void) {
  if (users <= buffers || users > MOST_BUFFERS || !blas_memory_alloc || !blas_memory_free)
    return true;
  if (!has_room((users - buffers) + (users - 1)))
    return false;

  void *held[MOST_BUFFERS];
  const int count = users;
  for (int k = 0; k < count; k++)
    held[k] = blas_memory_alloc(0);
  for (int k = 0; k < count; k++)
    blas_memory_free(held[k]);
  buffers = count;
  return true;
}

static void leave(void *unused) {
  (void)unused;
  pthread_mutex_lock(&lock);
  users -= --reservations == 0;
  pthread_mutex_unlock(&lock);
}

static void restore_openmp(void *threads) {
  omp_set_num_threads(*(const int *)threads);
}

/* In the OpenMP build, the number of threads belongs to each calling thread, and a new thread starts with one
 * for each core. So each of our workers would start a whole team. */
static bfsens_status keep_to_this_thread(bfs_pool *pool) {
  if (!omp_get_max_threads || !omp_set_num_threads || openblas_get_parallel() != OPENBLAS_OPENMP ||
      !bfs_current_worker(pool->context))
    return BFSENS_OK;

  int *threads = BFS_NEW(pool, int, 1);
  BFS_ALLOCATED(pool);
  *threads = omp_get_max_threads();
  omp_set_num_threads(1);
  return bfs_pool_own(pool, threads, restore_openmp);
}

bfsens_status bfs_blas_reserve(bfs_pool *pool) {
  BFS_TRY(keep_to_this_thread(pool));

  pthread_mutex_lock(&lock);
  users += reservations++ == 0;
  const bool covered = cover_users();
  pthread_mutex_unlock(&lock);
  BFS_TRY(bfs_pool_own(pool, NULL, leave));
  if (!covered)
    return BFS_FAIL(pool->context, BFSENS_ERROR_MEMORY,
                    "Out of memory for OpenBLAS, which maps 128 MB for each thread. Raise the limit on "
                    "memory, or use fewer threads.");
  return BFSENS_OK;
}

bfsens_status bfsens_set_blas_threads(int threads) {
  if (threads < 1)
    return BFSENS_ERROR_ARGUMENT;
  openblas_set_num_threads(threads);
  return BFSENS_OK;
}
