/* By default glibc maps each large block afresh, so every factorisation pays a page fault for each 4 kB that
 * it touches. Here all threads share one heap that is never trimmed, on huge pages where the system grants
 * them. Only its address range is reserved, so this is not done where addresses are rationed. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for madvise */
#include "heap.h"

#include <stdlib.h>

#if defined(__GLIBC__) && defined(__LP64__)
#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static bool is_limited(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

static bool overcommits(void) {
  FILE *setting = fopen("/proc/sys/vm/overcommit_memory", "r");
  if (!setting)
    return false;
  const int mode = fgetc(setting);
  (void)fclose(setting);
  return mode == '0' || mode == '1';
}

void heap_prepare(void) {
  if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA) || !overcommits() || mallopt(M_MMAP_MAX, 0) != 1)
    return;
  mallopt(M_TRIM_THRESHOLD, -1);
  mallopt(M_ARENA_MAX, 1);
  const size_t page = (size_t)sysconf(_SC_PAGESIZE);
  const size_t bytes = (size_t)sysconf(_SC_PHYS_PAGES) / 2 * page;
  char *block = malloc(bytes);
  if (block)
    madvise(block + page - (uintptr_t)block % page, bytes - page, MADV_HUGEPAGE);
  free(block);
}
#else
void heap_prepare(void) {}
#endif
