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

/* `rim` is a workspace. */
static void go_up(const substitution *s, const bfs_stream *stream, const bfs_front *front, int vector,
                  char *rim) {
  const bfs_arithmetic *arithmetic = s->fronts->arithmetic;
  const bfs_front_factors factors = bfs_factors_of(s->fronts, front);
  char *y = value_at(s, vector, front->first);
  if (!s->transpose)
    arithmetic->apply(stream, 1, factors.inverse, y, 0, y);

  arithmetic->apply(stream, -1, s->transpose ? factors.x : factors.b, y, 0, rim);
  arithmetic->scatter(front->patch.rim, rim, front->in_vector, value_at(s, vector, 0));
}

static void go_down(const substitution *s, const bfs_stream *stream, const bfs_front *front, int vector,
                    char *rim) {
  const bfs_arithmetic *arithmetic = s->fronts->arithmetic;
  const bfs_front_factors factors = bfs_factors_of(s->fronts, front);
  char *y = value_at(s, vector, front->first);
  arithmetic->gather(front->patch.rim, value_at(s, vector, 0), front->in_vector, rim);
  arithmetic->apply(stream, -1, s->transpose ? factors.b : factors.x, rim, 1, y);

  if (s->transpose)
    arithmetic->apply(stream, 1, factors.inverse, y, 0, y);
}

static bfsens_status run_job(void *data, bfsens_index index) {
  const substitution *s = data;
  const bfs_tree *tree = s->fronts->tree;
  const size_t size = s->fronts->arithmetic->size;
  BFS_SCRATCH(scratch, s->fronts->context);
  char *rim = bfs_pool_reserve(&scratch, tree->widest, size);
  const bfs_stream stream = {
      .transpose = s->transpose,
      .is_backward = !s->is_going_up,
      .work = bfs_pool_reserve(&scratch, BFS_STREAM_VECTORS * (tree->widest + BFS_OVERRUN), size)};
  BFS_ALLOCATED(&scratch);

  const bfs_front_job *job = &s->stage->jobs[index];
  for (bfsens_index k = 0; k < job->end - job->begin; k++) {
    const bfs_front *front = &tree->fronts[s->is_going_up ? job->begin + k : job->end - 1 - k];
    for (int vector = 0; vector < s->count; vector++)
      (s->is_going_up ? go_up : go_down)(s, &stream, front, vector, rim);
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
        arithmetic->scatter(last->patch.rim, copies, job->originals, value_at(s, vector, 0));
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
    fronts->arithmetic->take_whole(tree->layout, tree->in_vector, x + vector * length,
                                   value_at(&s, vector, 0));

  for (int stage = 0; stage < tree->stage_count; stage++)
    BFS_TRY(run_stage(&s, stage));
  s.is_going_up = false;
  for (int stage = tree->stage_count - 1; stage >= 0; stage--)
    BFS_TRY(run_stage(&s, stage));

  for (int vector = 0; vector < count; vector++)
    fronts->arithmetic->give_whole(tree->layout, tree->in_vector, value_at(&s, vector, 0),
                                   x + vector * length);
  return BFSENS_OK;
}
