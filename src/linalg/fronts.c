/* Making the factors. Each front adds its cells and its children in a fixed order, and is cut into fixed
 * panels, so the digits do not depend on the threads. */
#include "linalg/fronts.h"

#include "core/parallel.h"
#include "linalg/blas.h"

#include <math.h>
#include <string.h>

/* The columns of a rim that one thread takes at a time: enough that packing B for each panel costs little. */
enum { PANEL = 384 };

/* Fewer operations than this, about a third of a millisecond, do not pay for starting threads. */
static const double flops_for_threads = 1e7;

typedef struct factoring {
  const bfs_fronts *fronts;
  const bfs_cell_matrices *matrices;
  const bfs_front_stage *stage;
  char **complements; /* of each front, until its parent has taken it */
  bfs_pool *pools;    /* which hold them */
} factoring;

/* The four blocks of a front. */
typedef struct blocks {
  const bfs_arithmetic *arithmetic;
  bfs_patch patch;
  bfs_front_factors factors;
  char *complement;
} blocks;

/* What a job needs to add cells. */
typedef struct cell_workspace {
  double *matrix, *weights;
  int32_t *from, *to;
  void *for_filling;
} cell_workspace;

/* The rows of the inner unknowns in one column of a front, and those of the rim. */
static void find_column(const blocks *front, int column, char **inner_rows, char **rim_rows) {
  const bool is_inner = column < front->patch.inner;
  const size_t at = (size_t)(is_inner ? column : column - front->patch.inner) * front->arithmetic->size;
  *inner_rows = (is_inner ? front->factors.d : front->factors.x) + at * (size_t)front->patch.inner;
  *rim_rows = (is_inner ? front->factors.b : front->complement) + at * (size_t)front->patch.rim;
}

/* Lists the places of a cell that fall on the rows from `low` to before `high`, from place `at` of the lists.
 */
static bfs_selection select_rows(const bfs_tree *tree, bfsens_index cell, int low, int high,
                                 const cell_workspace *w, int at) {
  bfs_selection rows = {.from = w->from + at, .to = w->to + at, .weights = w->weights + at};
  for (int i = 0; i < tree->cells.width; i++) {
    const bfsens_index place = cell * tree->cells.width + i;
    if (tree->in_front[place] < low || tree->in_front[place] >= high)
      continue;
    w->from[at + rows.count] = i;
    w->to[at + rows.count] = tree->in_front[place];
    w->weights[at + rows.count++] = tree->layout->weight[tree->cells.values[place]];
  }
  return rows;
}

static void add_cell(const factoring *f, const blocks *front, bfsens_index cell, const cell_workspace *w) {
  const bfs_tree *tree = f->fronts->tree;
  const bfsens_index width = tree->cells.width;
  bfs_clear((f->matrices->is_complex ? 2 : 1) * width * width, w->matrix);
  f->matrices->fill(f->matrices->data, cell, w->for_filling, w->matrix);

  const int inner = front->patch.inner;
  const bfs_selection inside = select_rows(tree, cell, 0, inner, w, 0);
  const bfs_selection on_rim = select_rows(tree, cell, inner, inner + front->patch.rim, w, inside.count);
  for (int j = 0; j < inside.count + on_rim.count; j++) {
    char *inner_rows = NULL;
    char *rim_rows = NULL;
    const double *column = w->matrix + w->from[j] * width;
    find_column(front, w->to[j], &inner_rows, &rim_rows);
    front->arithmetic->add_selected(&inside, w->weights[j], column, width * width, 0, inner_rows);
    front->arithmetic->add_selected(&on_rim, w->weights[j], column, width * width, inner, rim_rows);
  }
}

/* A child's rim is in the order of elimination, so it begins with the parent's inner unknowns. */
static void add_child(const blocks *front, const bfs_front *child, const char *complement) {
  const bfs_arithmetic *arithmetic = front->arithmetic;
  const int rim = child->patch.rim;
  int inside = 0;
  while (inside < rim && child->in_parent[inside] < front->patch.inner)
    inside++;

  for (int j = 0; j < rim; j++, complement += (size_t)rim * arithmetic->size) {
    char *inner_rows = NULL;
    char *rim_rows = NULL;
    find_column(front, child->in_parent[j], &inner_rows, &rim_rows);
    arithmetic->scatter(inside, complement, child->in_parent, 0, inner_rows);
    arithmetic->scatter(rim - inside, complement + (size_t)inside * arithmetic->size,
                        child->in_parent + inside, front->patch.inner, rim_rows);
  }
}

static int panel_count(bfs_patch patch) {
  return (patch.rim + PANEL - 1) / PANEL;
}

/* X = D^-1 C and S = E - B X, on one panel of columns. */
static void condense_panel(const blocks *front, int panel) {
  const bfs_patch patch = front->patch;
  const int first = (int)((bfsens_index)patch.rim * panel / panel_count(patch));
  const int end = (int)((bfsens_index)patch.rim * (panel + 1) / panel_count(patch));
  char *x = NULL;
  char *complement = NULL;
  find_column(front, patch.inner + first, &x, &complement);

  front->arithmetic->solve(false, patch.inner, end - first, front->factors.d, front->factors.pivots, x);
  front->arithmetic->subtract_product(patch.rim, end - first, patch.inner, front->factors.b, x, complement);
}

typedef struct panels {
  bfsens_context *context;
  const blocks *front;
} panels;

static bfsens_status run_panel(void *data, bfsens_index panel) {
  const panels *p = data;
  BFS_SCRATCH(scratch, p->context);
  BFS_TRY(bfs_blas_reserve(&scratch));
  condense_panel(p->front, (int)panel);
  return BFSENS_OK;
}

static bfsens_status factor_front(const factoring *f, bfsens_index index, const cell_workspace *w) {
  const bfs_fronts *fronts = f->fronts;
  const bfs_tree *tree = fronts->tree;
  const bfs_front *front = &tree->fronts[index];
  const bfs_patch patch = front->patch;
  const size_t size = fronts->arithmetic->size;
  if (patch.inner + patch.rim == 0) /* a cell whose values are all given */
    return BFSENS_OK;

  f->complements[index] = bfs_pool_allocate(&f->pools[index], (bfsens_index)patch.rim * patch.rim, size);
  BFS_ALLOCATED(&f->pools[index]);
  const blocks b = {.arithmetic = fronts->arithmetic,
                    .patch = patch,
                    .factors = bfs_factors_of(fronts, front),
                    .complement = f->complements[index]};
  memset(b.factors.d, 0, (size_t)bfs_patch_entries(patch) * size);

  for (bfsens_index cell = front->first_cell; cell >= 0; cell = tree->next_cell[cell])
    add_cell(f, &b, cell, w);
  for (bfsens_index child = front->first_child; child >= 0; child = tree->fronts[child].next_sibling) {
    add_child(&b, &tree->fronts[child], f->complements[child]);
    bfs_pool_release(&f->pools[child]);
  }

  if (!fronts->arithmetic->factor(patch.inner, b.factors.d, b.factors.pivots))
    return BFSENS_ERROR_SINGULAR;
  if (panel_count(patch) > 1 && bfs_may_use_threads(fronts->context))
    return bfs_parallel(
        fronts->context,
        &(bfs_loop){.count = panel_count(patch), .task = run_panel, .data = &(panels){fronts->context, &b}});
  for (int panel = 0; panel < panel_count(patch); panel++)
    condense_panel(&b, panel);
  return BFSENS_OK;
}

static bfsens_status run_job(void *data, bfsens_index index) {
  const factoring *f = data;
  const bfsens_index width = f->fronts->tree->cells.width;
  BFS_SCRATCH(scratch, f->fronts->context);
  BFS_TRY(bfs_blas_reserve(&scratch));
  const cell_workspace w = {.matrix = BFS_RESERVE(&scratch, double, 2 * width * width),
                            .weights = BFS_NEW(&scratch, double, width),
                            .from = BFS_NEW(&scratch, int32_t, width),
                            .to = BFS_NEW(&scratch, int32_t, width),
                            .for_filling =
                                BFS_NEW(&scratch, char, (bfsens_index)f->matrices->workspace_bytes)};
  BFS_ALLOCATED(&scratch);

  const bfs_front_job *job = &f->stage->jobs[index];
  for (bfsens_index front = job->begin; front < job->end; front++)
    BFS_TRY(factor_front(f, front, &w));
  return BFSENS_OK;
}

static bfsens_status run_stages(factoring *f) {
  const bfs_tree *tree = f->fronts->tree;
  for (f->stage = tree->stages; f->stage < tree->stages + tree->stage_count; f->stage++)
    BFS_TRY(
        bfs_parallel(f->fronts->context, &(bfs_loop){.count = f->stage->job_count,
                                                     .task = run_job,
                                                     .data = f,
                                                     .max_threads = f->stage->flops < flops_for_threads}));
  return BFSENS_OK;
}

bfsens_status bfs_fronts_create(bfs_pool *pool, const bfs_tree *tree, const bfs_cell_matrices *matrices,
                                bfs_precision precision, const bfs_fronts **fronts) {
  const bfs_arithmetic *arithmetic = bfs_arithmetic_of(matrices->is_complex, precision);
  BFS_SCRATCH(scratch, pool->context);
  bfs_fronts *made = BFS_NEW(pool, bfs_fronts, 1);
  BFS_ALLOCATED(pool);
  *made = (bfs_fronts){.context = pool->context,
                       .tree = tree,
                       .arithmetic = arithmetic,
                       .is_complex = matrices->is_complex,
                       .entries = bfs_pool_reserve(pool, tree->entries, arithmetic->size),
                       .pivots = BFS_NEW(pool, int, tree->layout->count)};
  factoring f = {.fronts = made,
                 .matrices = matrices,
                 .complements = BFS_NEW(&scratch, char *, tree->front_count),
                 .pools = BFS_NEW(&scratch, bfs_pool, tree->front_count)};
  BFS_ALLOCATED(pool);
  BFS_ALLOCATED(&scratch);

  for (bfsens_index front = 0; front < tree->front_count; front++)
    f.pools[front].context = pool->context;
  const bfsens_status status = run_stages(&f);
  for (bfsens_index front = 0; front < tree->front_count; front++)
    bfs_pool_release(&f.pools[front]);

  *fronts = status == BFSENS_OK ? made : NULL;
  return status;
}

double bfs_tree_factor_bytes(const bfs_tree *tree, bool is_complex, bfs_precision precision) {
  return (double)tree->entries * (double)bfs_arithmetic_of(is_complex, precision)->size;
}

/* Beside the factors, the jobs of the first stage all leave a complement, and each thread works on those of a
 * front and its two children. */
double bfs_tree_peak_bytes(const bfs_tree *tree, bool is_complex, bfs_precision precision, int threads) {
  double waiting = 0;
  for (bfsens_index j = 0; tree->stage_count > 0 && j < tree->stages[0].job_count; j++)
    waiting += pow(tree->fronts[tree->stages[0].jobs[j].end - 1].patch.rim, 2);

  const double in_work = 3 * threads * pow(tree->widest_rim, 2);
  return ((double)tree->entries + fmax(waiting, in_work)) *
         (double)bfs_arithmetic_of(is_complex, precision)->size;
}
