#include "linalg/arithmetic.h"

#include "core/vectorized.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

/* How far ahead of a solve its factors are fetched: a few times what the memory delivers within its latency.
 */
enum { BYTES_AHEAD = 16384 };

#define JOIN_NOW(a, b, c, d) a##b##c##d
#define JOIN(a, b, c, d) JOIN_NOW(a, b, c, d)
#define NAME(x) JOIN(x, _, PREFIX, )
#define GEMM JOIN(cblas_, PREFIX, gemm, )
#define LAPACK(x) JOIN(LAPACKE_, PREFIX, x, _work)

#define PARTS 1
#define SCALAR(x) (x)

#define NUMBER double
#define REAL double
#define PREFIX d
#include "linalg/arithmetic.inc"

#define NUMBER float
#define REAL float
#define PREFIX s
#include "linalg/arithmetic.inc"

#undef PARTS
#undef SCALAR
#define PARTS 2
#define SCALAR(x) (&(x))

#define NUMBER double complex
#define REAL double
#define PREFIX z
#include "linalg/arithmetic.inc"

#define NUMBER float complex
#define REAL float
#define PREFIX c
#include "linalg/arithmetic.inc"

const bfs_arithmetic *bfs_arithmetic_of(bool is_complex, bfs_precision precision) {
  if (precision == BFS_SINGLE)
    return is_complex ? &arithmetic_c : &arithmetic_s;
  return is_complex ? &arithmetic_z : &arithmetic_d;
}
