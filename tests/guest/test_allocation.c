/* Each allocation of a whole study fails in turn: ours, and those of UMFPACK, CHOLMOD and AMD. Allocations
 * with the same call stack, as in a loop, count as one. make/guest.mk routes malloc(), calloc() and free()
 * through here. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): dladdr() */
#include "support/check.h"
#include "support/job.h"

#include <SuiteSparse_config.h>
#include <dlfcn.h>
#include <execinfo.h>
#include <stdlib.h>
#include <string.h>

enum { FRAMES = 40, THEIR_FRAMES = 12, SLOTS = 1 << 16 };

static struct {
  bool armed, failed, ours;
  long live;
  uint64_t seen[SLOTS];
} heap;

static bool is_new_stack(void *const *frames, int depth) {
  uint64_t hash = 1;
  for (int k = 0; k < depth; k++)
    hash = (hash ^ (uintptr_t)frames[k]) * 0x9e3779b97f4a7c15U;
  uint64_t slot = hash >> 48;
  while (heap.seen[slot] && heap.seen[slot] != hash)
    slot = (slot + 1) % SLOTS;
  const bool is_new = !heap.seen[slot];
  heap.seen[slot] = hash;
  return is_new;
}

/* UMFPACK 5.7 loses a workspace of CHOLMOD if the analysis that it asks of that fails, which we cannot mend.
 */
static bool is_in_leaky_analysis(void *const *frames, int depth) {
  Dl_info info;
  for (int k = 0; k < depth; k++)
    if (dladdr(frames[k], &info) && info.dli_sname && strcmp(info.dli_sname, "umf_l_cholmod") == 0)
      return true;
  return false;
}

static bool must_fail(bool ours) {
  void *frames[FRAMES];
  const int depth = heap.armed && !heap.failed ? backtrace(frames, ours ? FRAMES : THEIR_FRAMES) : 0;
  if (depth == 0 || !is_new_stack(frames, depth) || is_in_leaky_analysis(frames, depth))
    return false;
  heap.ours = ours;
  return heap.failed = true;
}

static void *counted(void *memory) {
  heap.live += memory != NULL;
  return memory;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void __real_free(void *memory);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void __wrap_free(void *memory);

void *__wrap_malloc(size_t size) {
  return must_fail(true) ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
  return must_fail(true) ? NULL : counted(__real_calloc(count, size));
}

void __wrap_free(void *memory) {
  heap.live -= memory != NULL;
  __real_free(memory);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void *their_malloc(size_t size) {
  return must_fail(false) ? NULL : counted(__real_malloc(size));
}

static void *their_calloc(size_t count, size_t size) {
  return must_fail(false) ? NULL : counted(__real_calloc(count, size));
}

static void *their_realloc(void *memory, size_t size) {
  return must_fail(false) ? NULL : realloc(memory, size);
}

/* SuiteSparse gets over some failures, by asking for less. Returns the number of failures. */
static int starve(job *j, int stage) {
  for (int failures = 0;; failures++) {

    bfs_set_message(j->context, "none");
    heap.armed = true;
    heap.failed = false;
    const bfsens_status status = job_stage(j, stage);
    heap.armed = false;
    if (status == BFSENS_OK && !heap.failed)
      return failures;
    if (status == BFSENS_OK && !heap.ours) {
      job_free_handle(j, stage + 1); /* so that the stage can make it again */
    } else if (!heap.failed || status != BFSENS_ERROR_MEMORY ||
               !strstr(bfsens_context_message(j->context), "Out of memory")) {
      fail_msg("Failure %d of %s gave \"%s\": %s", failures, job_stage_name(stage),
               bfsens_status_name(status), bfsens_context_message(j->context));
    }
  }
}

static void route_their_allocations(void) {
#if SUITESPARSE_MAIN_VERSION >= 7
  SuiteSparse_config_malloc_func_set(their_malloc);
  SuiteSparse_config_calloc_func_set(their_calloc);
  SuiteSparse_config_realloc_func_set(their_realloc);
  SuiteSparse_config_free_func_set(__wrap_free);
#else
  SuiteSparse_config.malloc_func = their_malloc;
  SuiteSparse_config.calloc_func = their_calloc;
  SuiteSparse_config.realloc_func = their_realloc;
  SuiteSparse_config.free_func = __wrap_free;
#endif
}

TEST(each_failure_gives_an_error_and_leaks_or_spoils_nothing) {
  route_their_allocations();
  const long before = heap.live;
  job fed = {0}, starved = {0};
  heap.armed = true;
  assert_int_equal(bfsens_context_create(&starved.context), BFSENS_ERROR_MEMORY);
  heap.armed = false;
  OK(bfsens_context_create(&fed.context));
  OK(bfsens_context_create(&starved.context));
  OK(job_run(&fed, 0, JOB_STAGES));
  for (int stage = 0; stage < JOB_STAGES; stage++) {
    BELOW(0, starve(&starved, stage));
    CLOSE(starved.figures[stage], fed.figures[stage], 1e-6);
  }
  job_free(&fed);
  job_free(&starved);
  assert_int_equal(heap.live, before);
}

RUN_TESTS(SANDBOX_TEST(each_failure_gives_an_error_and_leaks_or_spoils_nothing))
