/* Solving with the factors of fronts.h. With y the values of a front's inner unknowns, and r those of its
 * rim:
 *
 *                      up the tree                     down the tree
 *     for A:           y = D^-1 y,   r -= B y          y -= X r
 *     its transpose:   r -= X^T y                      y = D^-T (y - B^T r)
 *
 * The time goes into reading the factors, so each front serves all the vectors while it is in the cache. */
#include "linalg/fronts.h"

#include "core/parallel.h"
#include "linalg/blas.h"

#include <string.h>

/* Fewer entries than this, about a fifth of a millisecond, do not pay for starting threads. */
enum { ENTRIES_FOR_THREADS = 500000 };

typedef struct substitution {
  const bfs_fronts *fronts;
  bool transpose, is_going_up;
  int count;
  char *vectors;
  const bfs_front_stage *stage;
} substitution;

static char *value_at(const substitution *s, int vector, bfsens_index place) {
  return s->vectors + (size_t)(vector * s->fronts->tree->vector_length + place) * s->fronts->arithmetic->size;
}

static void go_up(const substitution *s, const bfs_front *front, int vector, char *rim) {
  const bfs_arithmetic *arithmetic = s->fronts->arithmetic;
  const bfs_front_factors factors = bfs_factors_of(s->fronts, front);
  const bfs_patch patch = front->patch;
  char *y = value_at(s, vector, front->first);
  if (!s->transpose)
    arithmetic->solve(false, patch.inner, 1, factors.d, factors.pivots, y);
  if (patch.rim == 0)
    return;

  memset(rim, 0, (size_t)patch.rim * arithmetic->size);
  if (s->transpose)
    arithmetic->subtract_image(true, patch.inner, patch.rim, factors.x, y, rim);
  else
    arithmetic->subtract_image(false, patch.rim, patch.inner, factors.b, y, rim);
  arithmetic->scatter(patch.rim, rim, front->in_vector, 0, value_at(s, vector, 0));
}

static void go_down(const substitution *s, const bfs_front *front, int vector, char *rim) {
  const bfs_arithmetic *arithmetic = s->fronts->arithmetic;
  const bfs_front_factors factors = bfs_factors_of(s->fronts, front);
  const bfs_patch patch = front->patch;
  char *y = value_at(s, vector, front->first);
  arithmetic->gather(patch.rim, value_at(s, vector, 0), front->in_vector, rim);
  if (patch.rim > 0 && s->transpose)
    arithmetic->subtract_image(true, patch.rim, patch.inner, factors.b, rim, y);
  else if (patch.rim > 0)
    arithmetic->subtract_image(false, patch.inner, patch.rim, factors.x, rim, y);

  if (s->transpose)
    arithmetic->solve(true, patch.inner, 1, factors.d, factors.pivots, y);
}

static bfsens_status run_job(void *data, bfsens_index index) {
  const substitution *s = data;
  const bfs_tree *tree = s->fronts->tree;
  BFS_SCRATCH(scratch, s->fronts->context);
  BFS_TRY(bfs_blas_reserve(&scratch));
  char *rim = bfs_pool_reserve(&scratch, tree->widest_rim, s->fronts->arithmetic->size);
  BFS_ALLOCATED(&scratch);

  const bfs_front_job *job = &s->stage->jobs[index];
  for (bfsens_index k = 0; k < job->end - job->begin; k++) {
    const bfs_front *front = &tree->fronts[s->is_going_up ? job->begin + k : job->end - 1 - k];
    for (int vector = 0; vector < s->count && front->patch.inner > 0; vector++)
      (s->is_going_up ? go_up : go_down)(s, front, vector, rim);
  }
  return BFSENS_OK;
}

/* On the way up, adds the jobs' copies of their rims to the originals. On the way down, fills the copies. */
static void exchange_copies(const substitution *s) {
  const bfs_arithmetic *arithmetic = s->fronts->arithmetic;
  for (const bfs_front_job *job = s->stage->jobs; job < s->stage->jobs + s->stage->job_count; job++) {
    const bfs_front *last = &s->fronts->tree->fronts[job->end - 1];
    for (int vector = 0; vector < s->count && last->patch.rim > 0; vector++) {
      char *copies = value_at(s, vector, last->in_vector[0]);
      if (s->is_going_up)
        arithmetic->scatter(last->patch.rim, copies, job->originals, 0, value_at(s, vector, 0));
      else
        arithmetic->gather(last->patch.rim, value_at(s, vector, 0), job->originals, copies);
    }
  }
}

static bfsens_status run_stage(substitution *s, int stage) {
  s->stage = &s->fronts->tree->stages[stage];
  if (!s->is_going_up)
    exchange_copies(s);
  BFS_TRY(
      bfs_parallel(s->fronts->context, &(bfs_loop){.count = s->stage->job_count,
                                                   .task = run_job,
                                                   .data = s,
                                                   .max_threads = s->stage->entries < ENTRIES_FOR_THREADS}));
  if (s->is_going_up)
    exchange_copies(s);
  return BFSENS_OK;
}

/* P^T times a whole vector, in the order of the fronts. */
static void take_load(const substitution *s, int vector, const double *load) {
  const bfs_tree *tree = s->fronts->tree;
  const bfs_layout *layout = tree->layout;
  for (bfsens_index i = 0; i < layout->size; i++)
    if (layout->index[i] >= 0)
      s->fronts->arithmetic->add_number(
          layout->weight[i] * load[i], s->fronts->is_complex ? layout->weight[i] * load[layout->size + i] : 0,
          value_at(s, vector, tree->in_vector[layout->index[i]]));
}

/* P times the unknowns. */
static void give_solution(const substitution *s, int vector, double *x) {
  const bfs_tree *tree = s->fronts->tree;
  const bfs_layout *layout = tree->layout;
  for (bfsens_index i = 0; i < layout->size; i++) {
    const bfsens_index unknown = layout->index[i];
    const double complex value =
        unknown < 0 ? 0
                    : layout->weight[i] *
                          s->fronts->arithmetic->number(value_at(s, vector, tree->in_vector[unknown]));
    x[i] = creal(value);
    if (s->fronts->is_complex)
      x[layout->size + i] = cimag(value);
  }
}

bfsens_status bfs_fronts_solve(const bfs_fronts *fronts, bool transpose, int count, double *x) {
  const bfs_tree *tree = fronts->tree;
  const bfsens_index length = (fronts->is_complex ? 2 : 1) * tree->layout->size;
  BFS_SCRATCH(scratch, fronts->context);
  substitution s = {.fronts = fronts,
                    .transpose = transpose,
                    .is_going_up = true,
                    .count = count,
                    .vectors =
                        bfs_pool_allocate(&scratch, count * tree->vector_length, fronts->arithmetic->size)};
  BFS_ALLOCATED(&scratch);
  for (int vector = 0; vector < count; vector++)
    take_load(&s, vector, x + vector * length);

  for (int stage = 0; stage < tree->stage_count; stage++)
    BFS_TRY(run_stage(&s, stage));
  s.is_going_up = false;
  for (int stage = tree->stage_count - 1; stage >= 0; stage--)
    BFS_TRY(run_stage(&s, stage));

  for (int vector = 0; vector < count; vector++)
    give_solution(&s, vector, x + vector * length);
  return BFSENS_OK;
}
