/* By default glibc maps each large block afresh, so every factorisation pays a page fault for each 4 kB that
 * it touches. Here all threads share one heap that is never trimmed, on huge pages where the system grants
 * them. Only its address range is reserved, and blocks that do not fit in it are mapped as usual. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for madvise */
#include "heap.h"

#include <stdlib.h>

#if defined(__GLIBC__) && defined(__LP64__)
#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static int is_limited(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

void heap_prepare(void) {
  const size_t page = (size_t)sysconf(_SC_PAGESIZE);
  const size_t share = (size_t)sysconf(_SC_PHYS_PAGES) / 4 * page;
  const size_t bytes = share < 2UL << 30 ? share : 2UL << 30;
  if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA) || mallopt(M_TRIM_THRESHOLD, -1) != 1)
    return;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_MAX, 0);
  char *block = malloc(bytes);
  if (block)
    madvise(block + page - (uintptr_t)block % page, bytes - page, MADV_HUGEPAGE);
  free(block);
  mallopt(M_MMAP_MAX, 65536); /* the default */
}
#else
void heap_prepare(void) {}
#endif
