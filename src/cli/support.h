/* What every part of the command shares: how a failure travels, and who frees what. */
#ifndef BFSENS_CLI_SUPPORT_H
#define BFSENS_CLI_SUPPORT_H

#include <bfsens.h>
#include <stdbool.h>
#include <stddef.h>

#define CLI_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))
#define CLI_PI 3.14159265358979323846
#define COUNT_OF(array) ((bfsens_index)(sizeof(array) / sizeof((array)[0])))

/* Returns from the enclosing function if `call`, to the library or to the command, fails. */
#define TRY(call)                                                                                            \
  do {                                                                                                       \
    const bfsens_status try_status = (call);                                                                 \
    if (try_status != BFSENS_OK)                                                                             \
      return try_status;                                                                                     \
  } while (0)

/* Records a failure of the command's own, with its cause and remedy, and yields `status`. */
#define FAIL(status, ...) (failure_set(__VA_ARGS__), (status))

/* Refuses bad usage or input. */
#define REQUIRE(condition, ...)                                                                              \
  do {                                                                                                       \
    if (!(condition))                                                                                        \
      return FAIL(BFSENS_ERROR_ARGUMENT, __VA_ARGS__);                                                       \
  } while (0)

/* The arguments may quote the previous message. */
void failure_set(const char *format, ...) CLI_PRINTF(1);
void failure_clear(void);

/* The command's own message if it has one, and otherwise that of the context, which may be NULL. */
const char *failure_message(const bfsens_context *context);

/* Ends the process with a message and the status 1. */
_Noreturn void out_of_memory(void);

/* Memory that is freed all at once. Allocation cannot fail: it calls out_of_memory(). */
typedef struct arena {
  struct arena_block *newest;
} arena;

/* Declares an arena that ends with its block. */
#define SCRATCH(name) __attribute__((cleanup(arena_release))) arena name = {NULL}

/* `count` zeroed values. */
#define NEW(memory, type, count) ((type *)arena_allocate(memory, count, sizeof(type)))

void *arena_allocate(arena *memory, bfsens_index count, size_t size) __attribute__((returns_nonnull));
char *arena_format(arena *memory, const char *format, ...) CLI_PRINTF(2) __attribute__((returns_nonnull));
void arena_release(arena *memory);

/* Makes room for item `count` of an array that only this function has grown, and returns the array. */
void *arena_grow(arena *memory, void *items, bfsens_index count, size_t size)
    __attribute__((returns_nonnull));

/* In rising order. None may be NaN. */
void sort_numbers(double *values, bfsens_index count);

/* Declares a handle that is freed at the end of its block: HANDLE(flow, base) is `bfsens_flow *base = NULL`.
 */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a declaration */
#define HANDLE(type, name) __attribute__((cleanup(free_##type##_at))) bfsens_##type *name = NULL

#define DEFINE_HANDLE(type)                                                                                  \
  __attribute__((unused)) static inline void free_##type##_at(bfsens_##type **handle) {                      \
    bfsens_##type##_free(*handle);                                                                           \
  }
DEFINE_HANDLE(context)
DEFINE_HANDLE(mesh)
DEFINE_HANDLE(space)
DEFINE_HANDLE(conditions)
DEFINE_HANDLE(flow)
DEFINE_HANDLE(operator)
DEFINE_HANDLE(modes)
DEFINE_HANDLE(objective)
DEFINE_HANDLE(control)
DEFINE_HANDLE(tensor)
DEFINE_HANDLE(response)
DEFINE_HANDLE(optimum)
DEFINE_HANDLE(gain)
DEFINE_HANDLE(transient)
DEFINE_HANDLE(sweep)
DEFINE_HANDLE(steady)
DEFINE_HANDLE(simulation)
DEFINE_HANDLE(study)
DEFINE_HANDLE(vtu)
#undef DEFINE_HANDLE

#endif
