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

/* The columns of a front's rim, [C; E], which become [C; S] and wait for the parent. */
typedef struct passed_on {
  bfs_pool pool;
  char *columns;
} passed_on;

typedef struct factoring {
  const bfs_fronts *fronts;
  const bfs_cell_matrices *matrices;
  const bfs_front_stage *stage;
  passed_on *passed; /* by each front */
} factoring;

/* A front while it is made. */
typedef struct open_front {
  const bfs_fronts *fronts;
  bfs_patch patch;
  bfs_front_factors factors;
  char *inner_columns, *rim_columns; /* [D; B] and [C; E] */
} open_front;

/* What one job works in. */
typedef struct workspace {
  double *cell_matrix, *weights;
  int32_t *from, *to;
  void *for_filling;
  char *inner_columns;
  int *pivots;
} workspace;

static char *entry_at(const open_front *front, int row, int column) {
  const bool is_inner = column < front->patch.inner;
  const size_t height = (size_t)front->patch.inner + (size_t)front->patch.rim;
  const size_t place = (size_t)(is_inner ? column : column - front->patch.inner) * height + (size_t)row;
  return (is_inner ? front->inner_columns : front->rim_columns) + place * front->fronts->arithmetic->size;
}

static void add_cell(const factoring *f, const open_front *front, bfsens_index cell, const workspace *w) {
  const bfs_tree *tree = f->fronts->tree;
  const bfsens_index width = tree->cells.width;
  bfs_clear((f->matrices->is_complex ? 2 : 1) * width * width, w->cell_matrix);
  f->matrices->fill(f->matrices->data, cell, w->for_filling, w->cell_matrix);

  bfs_selection free_places = {.from = w->from, .to = w->to, .weights = w->weights};
  for (int i = 0; i < width; i++) {
    const bfsens_index place = cell * width + i;
    if (tree->in_front[place] < 0)
      continue;
    w->from[free_places.count] = i;
    w->to[free_places.count] = tree->in_front[place];
    w->weights[free_places.count++] = tree->layout->weight[tree->cells.values[place]];
  }

  for (int j = 0; j < free_places.count; j++)
    f->fronts->arithmetic->add_selected(&free_places, w->weights[j], w->cell_matrix + w->from[j] * width,
                                        width * width, entry_at(front, 0, w->to[j]));
}

static void add_child(const open_front *front, const bfs_front *child, const passed_on *passed) {
  const open_front below = {.fronts = front->fronts, .patch = child->patch, .rim_columns = passed->columns};
  const int inner = child->patch.inner;
  for (int j = 0; j < child->patch.rim; j++)
    front->fronts->arithmetic->scatter(child->patch.rim, entry_at(&below, inner, inner + j), child->in_parent,
                                       entry_at(front, 0, child->in_parent[j]));
}

/* Keeps D^-1 and B. The columns that they came from then serve as a workspace. */
static bool invert_inside(const open_front *front, int *pivots) {
  const bfs_arithmetic *arithmetic = front->fronts->arithmetic;
  const size_t inner_bytes = (size_t)front->patch.inner * arithmetic->size;
  const size_t rim_bytes = (size_t)front->patch.rim * arithmetic->size;
  for (int j = 0; j < front->patch.inner; j++) {
    const char *column = entry_at(front, 0, j);
    memcpy(front->factors.inverse.numbers + (size_t)j * inner_bytes, column, inner_bytes);
    memcpy(front->factors.b.numbers + (size_t)j * rim_bytes, column + inner_bytes, rim_bytes);
  }
  return arithmetic->invert(front->patch.inner, front->factors.inverse.numbers, pivots, front->inner_columns);
}

static int panel_count(bfs_patch patch) {
  return (patch.rim + PANEL - 1) / PANEL;
}

/* X = D^-1 C and S = E - B X, on one panel of columns. */
static void condense_panel(const open_front *front, int panel) {
  const bfs_arithmetic *arithmetic = front->fronts->arithmetic;
  const int inner = front->patch.inner;
  const int rim = front->patch.rim;
  const int first = (int)((bfsens_index)rim * panel / panel_count(front->patch));
  const int columns = (int)((bfsens_index)rim * (panel + 1) / panel_count(front->patch)) - first;

  const bfs_block_view c = {
      .numbers = entry_at(front, 0, inner + first), .rows = inner, .columns = columns, .stride = inner + rim};
  const bfs_block_view e = {.numbers = entry_at(front, inner, inner + first),
                            .rows = rim,
                            .columns = columns,
                            .stride = inner + rim};
  bfs_block_view x = front->factors.x;
  x.numbers += (size_t)first * (size_t)inner * arithmetic->size;
  x.columns = columns;

  arithmetic->multiply(1, front->factors.inverse, c, 0, x);
  arithmetic->multiply(-1, front->factors.b, x, 1, e);
}

static bfsens_status run_panel(void *data, bfsens_index panel) {
  const open_front *front = data;
  BFS_SCRATCH(scratch, front->fronts->context);
  BFS_TRY(bfs_blas_reserve(&scratch));
  condense_panel(front, (int)panel);
  return BFSENS_OK;
}

static bfsens_status factor_front(const factoring *f, bfsens_index index, const workspace *w) {
  const bfs_fronts *fronts = f->fronts;
  const bfs_tree *tree = fronts->tree;
  const bfs_front *front = &tree->fronts[index];
  const bfs_patch patch = front->patch;
  const bfsens_index height = (bfsens_index)patch.inner + patch.rim;
  if (height == 0) /* a cell whose values are all given */
    return BFSENS_OK;

  passed_on *passed = &f->passed[index];
  passed->columns = bfs_pool_allocate(&passed->pool, height * patch.rim, fronts->arithmetic->size);
  BFS_ALLOCATED(&passed->pool);
  memset(w->inner_columns, 0, (size_t)(height * patch.inner) * fronts->arithmetic->size);
  open_front open = {.fronts = fronts,
                     .patch = patch,
                     .factors = bfs_factors_of(fronts, front),
                     .inner_columns = w->inner_columns,
                     .rim_columns = passed->columns};

  for (bfsens_index cell = front->first_cell; cell >= 0; cell = tree->next_cell[cell])
    add_cell(f, &open, cell, w);
  for (bfsens_index child = front->first_child; child >= 0; child = tree->fronts[child].next_sibling) {
    add_child(&open, &tree->fronts[child], &f->passed[child]);
    bfs_pool_release(&f->passed[child].pool);
  }

  if (!invert_inside(&open, w->pivots))
    return BFSENS_ERROR_SINGULAR;
  if (panel_count(patch) > 1 && bfs_may_use_threads(fronts->context))
    return bfs_parallel(fronts->context,
                        &(bfs_loop){.count = panel_count(patch), .task = run_panel, .data = &open});
  for (int panel = 0; panel < panel_count(patch); panel++)
    condense_panel(&open, panel);
  return BFSENS_OK;
}

static bfsens_status create_workspace(bfs_pool *pool, const factoring *f, const bfs_front_job *job,
                                      workspace *w) {
  const bfs_tree *tree = f->fronts->tree;
  const bfsens_index width = tree->cells.width;
  bfsens_index most_inner = 0;
  bfsens_index most_entries = 0;
  for (const bfs_front *front = tree->fronts + job->begin; front < tree->fronts + job->end; front++) {
    const bfsens_index inner = front->patch.inner;
    const bfsens_index entries = inner * (inner + front->patch.rim + BFS_INVERSION_COLUMNS);
    most_inner = inner > most_inner ? inner : most_inner;
    most_entries = entries > most_entries ? entries : most_entries;
  }

  *w = (workspace){.cell_matrix = BFS_RESERVE(pool, double, 2 * width * width),
                   .weights = BFS_NEW(pool, double, width),
                   .from = BFS_NEW(pool, int32_t, width),
                   .to = BFS_NEW(pool, int32_t, width),
                   .for_filling = BFS_NEW(pool, char, (bfsens_index)f->matrices->workspace_bytes),
                   .inner_columns = bfs_pool_reserve(pool, most_entries, f->fronts->arithmetic->size),
                   .pivots = BFS_NEW(pool, int, most_inner)};
  BFS_ALLOCATED(pool);
  return bfs_blas_reserve(pool);
}

static bfsens_status run_job(void *data, bfsens_index index) {
  const factoring *f = data;
  const bfs_front_job *job = &f->stage->jobs[index];
  BFS_SCRATCH(scratch, f->fronts->context);
  workspace w;
  BFS_TRY(create_workspace(&scratch, f, job, &w));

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
  const bfsens_index overrun = (bfsens_index)BFS_OVERRUN * (tree->widest + 1);
  bfs_fronts *made = BFS_NEW(pool, bfs_fronts, 1);
  BFS_ALLOCATED(pool);
  *made = (bfs_fronts){.context = pool->context,
                       .tree = tree,
                       .arithmetic = arithmetic,
                       .is_complex = matrices->is_complex,
                       .entries = bfs_pool_reserve(pool, tree->entries + overrun, arithmetic->size)};
  factoring f = {
      .fronts = made, .matrices = matrices, .passed = BFS_NEW(&scratch, passed_on, tree->front_count)};
  BFS_ALLOCATED(pool);
  BFS_ALLOCATED(&scratch);
  memset(made->entries + (size_t)tree->entries * arithmetic->size, 0, (size_t)overrun * arithmetic->size);

  for (bfsens_index front = 0; front < tree->front_count; front++)
    f.passed[front].pool.context = pool->context;
  const bfsens_status status = run_stages(&f);
  for (bfsens_index front = 0; front < tree->front_count; front++)
    bfs_pool_release(&f.passed[front].pool);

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

  const double in_work = 2 * threads * pow(tree->widest, 2);
  return ((double)tree->entries + fmax(waiting, in_work)) *
         (double)bfs_arithmetic_of(is_complex, precision)->size;
}
