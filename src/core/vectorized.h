/* Vector instructions in a build that runs on any processor. */
#ifndef BFS_CORE_VECTORIZED_H
#define BFS_CORE_VECTORIZED_H

#include <stdlib.h> /* for __GLIBC__ */

/* Compiles a function a second time for AVX2, to be chosen when the library is loaded. That choice is made
 * before a sanitizer has started. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) &&     \
    !defined(__SANITIZE_ADDRESS__)
#define BFS_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define BFS_VECTORIZED
#endif

/* The attributes of a type that fills one such register, and may lie anywhere in an array of its parts. */
enum { BFS_VECTOR_BYTES = 32 };
#define BFS_LANES(type) __attribute__((vector_size(BFS_VECTOR_BYTES), aligned(sizeof(type)), may_alias))

#endif
