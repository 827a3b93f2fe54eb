/* A study whose allocations fail, one at a time. make/study.mk routes calloc() through here. */
#include "small.h"

#include <stdlib.h>

/* Records and texts are this small, and nearly all else is larger. */
enum { SMALL = 128, TRIALS = 120 };

static long calls, fatal_call;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
  return count * size <= SMALL && ++calls == fatal_call ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static bfsens_status attempt(sandbox *box, const bfsens_flow *flow, long fatal, char *document, size_t size) {
  calls = 0;
  fatal_call = fatal;
  BFS_AUTO bfsens_study *study = NULL;
  BFS_TRY(bfsens_study_create(box->context, "optimize", &study));
  BFS_TRY(bfsens_study_set_flow(study, flow));
  BFS_TRY(set_all(study, "no-checks=yes wall=upper slots=1:2,2:4 beta=1/2,1 probe=2,1 threads=1"));
  BFS_TRY(bfsens_study_run(study));
  fatal_call = 0;
  (void)snprintf(document, size, "%s", bfsens_study_json(study, "", false));
  return BFSENS_OK;
}

TEST(a_failed_allocation_is_an_error_and_never_a_wrong_document) {
  static char fed[1 << 14];
  static char starved[sizeof fed];
  MAKE(flow, flow, bfsens_study_flow, run_of(box, "flow", SMALL_STEP "no-checks=yes"));
  OK(attempt(box, flow, 0, fed, sizeof fed));
  OK(attempt(box, flow, 0, fed, sizeof fed)); /* now that the flow has made all that it keeps */

  const double total = (double)calls;
  int failures = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    const bfsens_status status = attempt(
        box, flow, 1 + (long)((trial + sandbox_random(box)) * total / TRIALS), starved, sizeof starved);
    fatal_call = 0;
    if (status == BFSENS_OK)
      assert_string_equal(starved, fed);
    else
      FAILS(status, MEMORY, "Out of memory");
    failures += status != BFSENS_OK;
  }
  BELOW(TRIALS / 2.0, failures);
}

RUN_TESTS(SANDBOX_TEST(a_failed_allocation_is_an_error_and_never_a_wrong_document))
