/* As it loads, OpenBLAS starts a thread for each processor, and each maps 128 MB. The command never uses
 * them. Worse, under a limit on memory they try again for ever, and the command cannot end.
 *
 * OpenBLAS reads its environment before main() could change it. But it never starts more threads than the
 * process has processors, so the process keeps to one of them while its libraries load. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): CPU_SET_S */
#include <sched.h>
#include <stdbool.h>

#if defined(__linux__) && defined(__GLIBC__)
/* A set holds 1,024 processors, and Linux allows 8,192. */
enum { SETS = 8 };

static cpu_set_t allowed[SETS];
static bool narrowed;

static void keep_to_one_processor(void) {
  static cpu_set_t one[SETS];
  if (sched_getaffinity(0, sizeof allowed, allowed) != 0)
    return;

  const int current = sched_getcpu();
  if (current < 0)
    return;
  CPU_SET_S((size_t)current, sizeof one, one);
  narrowed = sched_setaffinity(0, sizeof one, one) == 0;
}

/* The loader calls this before the constructors of the libraries... */
__attribute__((section(".preinit_array"), used)) static void (*const before)(void) = keep_to_one_processor;

/* ...and this after them. */
__attribute__((constructor)) static void use_all_processors(void) {
  if (narrowed)
    (void)sched_setaffinity(0, sizeof allowed, allowed);
}
#endif
