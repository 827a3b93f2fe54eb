/* Each process gives MUMPS its own columns, in the library's order of elimination, and gets every solution.
 *
 * Destroying factors is collective, but a process that has failed lets go of its own while the others still
 * work. So they are only marked then, and wait for the next factorisation, which can reuse their analysis. */
#include "group.h"

#include <dmumps_c.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zmumps_c.h>

enum { START = -1, END = -2, ANALYSE = 1, FACTOR = 2, SOLVE = 3 };

typedef struct bfs_factors {
  struct bfs_factors *older;
  bool is_complex, in_use, analysed;
  MUMPS_INT *rows, *columns, *order; /* from 1 */
  union {
    DMUMPS_STRUC_C real;
    ZMUMPS_STRUC_C pairs;
  };
} bfs_factors;

#define FIELD(f, name) (*((f)->is_complex ? &(f)->pairs.name : &(f)->real.name))
#define ICNTL(f, number) FIELD(f, icntl)[(number)-1]

/* A process's part of a matrix, as bfsens_factor_fn has it. */
typedef struct share {
  bfsens_index size, first, columns;
  const bfsens_index *starts, *rows;
  bool is_complex;
} share;

/* Gives the error code, which is the same on all processes. */
static int call(bfs_factors *f, int job) {
  FIELD(f, job) = job;
  if (f->is_complex)
    zmumps_c(&f->pairs);
  else
    dmumps_c(&f->real);
  return FIELD(f, infog)[0];
}

static bfsens_status explain(bfsens_mpi *mpi, const bfs_factors *f, int code) {
  if (code >= 0)
    return BFSENS_OK;
  if (code == -6 || code == -10)
    return BFSENS_ERROR_SINGULAR;
  if (code == -5 || code == -7 || code == -13)
    return BFSENS_ERROR_MEMORY;
  (void)snprintf(mpi->message, sizeof mpi->message,
                 "MUMPS failed with INFOG(1) = %d and INFOG(2) = %d. See its manual, or use one process.",
                 code, (int)FIELD(f, infog)[1]);
  return mpi->parted = BFSENS_ERROR_CALLBACK;
}

static void discard(bfs_factors *f) {
  if (f) {
    free(f->rows);
    free(f->columns);
    free(f->order);
  }
  free(f);
}

static void destroy_idle(bfsens_mpi *mpi, bool all) {
  for (bfs_factors **link = &mpi->factors; *link;) {
    bfs_factors *f = *link;
    if (f->in_use && !all) {
      link = &f->older;
      continue;
    }
    *link = f->older;
    call(f, END);
    discard(f);
  }
}

static void destroy_all(bfsens_mpi *mpi) {
  destroy_idle(mpi, true);
}

static bool has_pattern(const bfs_factors *f, const share *s) {
  if (!f->analysed || f->is_complex != s->is_complex || FIELD(f, n) != s->size ||
      FIELD(f, nnz_loc) != s->starts[s->columns])
    return false;
  for (bfsens_index j = 0; j < s->columns; j++)
    for (bfsens_index k = s->starts[j]; k < s->starts[j + 1]; k++)
      if (f->rows[k] != s->rows[k] + 1 || f->columns[k] != s->first + j + 1)
        return false;
  return true;
}

/* Claims idle factors that all processes find to have this pattern, if there are any. */
static bfs_factors *reuse(const bfsens_mpi *mpi, const share *s) {
  for (bfs_factors *f = mpi->factors; f; f = f->older) {
    int fits = !f->in_use && has_pattern(f, s);
    MPI_Allreduce(MPI_IN_PLACE, &fits, 1, MPI_INT, MPI_MIN, mpi->communicator);
    if (fits) {
      f->in_use = true;
      return f;
    }
  }
  return NULL;
}

/* Gives NULL if memory runs out. */
static bfs_factors *copy_pattern(const share *s) {
  const size_t entries = (size_t)s->starts[s->columns] + 1;
  bfs_factors *f = calloc(1, sizeof *f);
  if (!f)
    return NULL;
  f->is_complex = s->is_complex;
  f->rows = calloc(entries, sizeof *f->rows);
  f->columns = calloc(entries, sizeof *f->columns);
  f->order = calloc((size_t)s->size + 1, sizeof *f->order);
  if (!f->rows || !f->columns || !f->order) {
    discard(f);
    return NULL;
  }
  for (bfsens_index j = 0; j < s->columns; j++)
    for (bfsens_index k = s->starts[j]; k < s->starts[j + 1]; k++) {
      f->rows[k] = (MUMPS_INT)(s->rows[k] + 1);
      f->columns[k] = (MUMPS_INT)(s->first + j + 1);
    }
  for (bfsens_index i = 0; i < s->size; i++)
    f->order[i] = (MUMPS_INT)(i + 1);
  return f;
}

static int analyse(bfsens_mpi *mpi, bfs_factors *f, const share *s) {
  FIELD(f, comm_fortran) = MPI_Comm_c2f(mpi->communicator);
  FIELD(f, par) = 1; /* the first process works too */
  const int code = call(f, START);
  f->older = mpi->factors;
  mpi->factors = f;
  ICNTL(f, 1) = ICNTL(f, 2) = ICNTL(f, 3) = ICNTL(f, 4) = 0; /* print nothing */
  ICNTL(f, 7) = 1;                                           /* the order is given */
  ICNTL(f, 18) = 3;                                          /* the matrix is distributed */
  FIELD(f, cntl)[0] = 1e-5;                                  /* delayed pivots would undo the order */
  FIELD(f, n) = (MUMPS_INT)s->size;
  FIELD(f, nnz_loc) = s->starts[s->columns];
  FIELD(f, irn_loc) = f->rows;
  FIELD(f, jcn_loc) = f->columns;
  FIELD(f, perm_in) = f->order;
  return code < 0 ? code : call(f, ANALYSE);
}

static bool lacks_workspace(int code) {
  return code == -8 || code == -9 || code == -14 || code == -15 || code == -17 || code == -20;
}

static int factor_values(bfs_factors *f, const double *values) {
  /* MUMPS only reads them, and only during this job. */
  if (f->is_complex)
    memcpy(&f->pairs.a_loc, &values, sizeof values);
  else
    memcpy(&f->real.a_loc, &values, sizeof values);
  int code = call(f, FACTOR);
  for (int attempt = 0; attempt < 8 && lacks_workspace(code); attempt++) {
    ICNTL(f, 14) = 2 * ICNTL(f, 14) + 20; /* the per cent by which its estimate is raised */
    code = call(f, FACTOR);
  }
  return code;
}

static int factor(void *data, bfsens_index size, bfsens_index first, bfsens_index columns,
                  const bfsens_index *starts, const bfsens_index *rows, const double *values, int is_complex,
                  void **factors) {
  bfsens_mpi *mpi = data;
  const share s = {size, first, columns, starts, rows, is_complex != 0};
  if (bfs_meet(mpi, BFS_FACTOR, 2 * size + s.is_complex, size < INT_MAX ? BFSENS_OK : BFSENS_ERROR_ARGUMENT,
               "MUMPS takes at most 2^31 unknowns. Use a coarser mesh.") != BFSENS_OK)
    return BFSENS_ERROR_CALLBACK;
  bfs_factors *f = reuse(mpi, &s);
  destroy_idle(mpi, false);
  int code = 0;
  if (!f) {
    f = copy_pattern(&s);
    const bfsens_status status = bfs_meet(mpi, BFS_FACTOR, 0, f ? BFSENS_OK : BFSENS_ERROR_MEMORY,
                                          "Out of memory for its part of the matrix. Use more machines.");
    if (!f || status != BFSENS_OK) {
      discard(f);
      return BFSENS_ERROR_MEMORY;
    }
    code = analyse(mpi, f, &s);
    f->analysed = code >= 0;
  }
  if (code >= 0)
    code = factor_values(f, values);
  f->in_use = code >= 0;
  *factors = f;
  return (int)explain(mpi, f, code);
}

static int solve(void *data, void *factors, int transpose, double *x) {
  bfsens_mpi *mpi = data;
  bfs_factors *f = factors;
  const bfsens_index length = (f->is_complex ? 2 : 1) * (bfsens_index)FIELD(f, n);
  if (bfs_meet(mpi, BFS_SOLVE, 2 * length + (transpose != 0), BFSENS_OK, NULL) != BFSENS_OK)
    return BFSENS_ERROR_CALLBACK;
  ICNTL(f, 9) = !transpose;
  if (f->is_complex)
    f->pairs.rhs = (ZMUMPS_COMPLEX *)x;
  else
    f->real.rhs = x;
  const int code = call(f, SOLVE);
  bfs_broadcast(mpi, 0, x, length);
  return (int)explain(mpi, f, code);
}

static void release(void *data, void *factors) {
  (void)data;
  ((bfs_factors *)factors)->in_use = false;
}

bfsens_status bfsens_mpi_distribute(bfsens_mpi *mpi) {
  if (!mpi)
    return BFSENS_ERROR_ARGUMENT;
  const bfsens_status status =
      bfsens_context_set_solver(mpi->context, factor, solve, release, mpi, mpi->rank, mpi->size);
  mpi->distributed |= status == BFSENS_OK;
  mpi->end_solver = destroy_all;
  return bfsens_mpi_agree(mpi, status);
}
