#include "linalg/tree.h"

#include <math.h>
#include <stdlib.h>

/* A subtree is one job if it has at most this share of the work: fine enough to keep a dozen threads busy,
 * and coarse enough to leave few fronts above the jobs. It is fixed, so that no sum depends on the threads.
 */
static const double share_of_job = 1.0 / 24;

/* A front of more operations has a stage to itself, and its columns are shared among the threads. */
static const double flops_of_large_front = 2e9;

/* A patch's subtree, in fronts. */
typedef struct extent {
  bfsens_index size, largest_child; /* that child is -1 for a leaf */
  bfsens_index free_end;            /* of the part of its range that no child has taken yet */
} extent;

static void measure_extents(const bfs_patches *patches, extent *extents) {
  for (bfsens_index p = 0; p < patches->count; p++)
    extents[p] = (extent){.size = 1, .largest_child = -1};

  for (bfsens_index p = 0; p < patches->count; p++) {
    if (patches->items[p].parent < 0)
      continue;
    extent *parent = &extents[patches->items[p].parent];
    parent->size += extents[p].size;
    if (parent->largest_child < 0 || extents[p].size > extents[parent->largest_child].size)
      parent->largest_child = p;
  }
}

/* Places the fronts so that each subtree is consecutive, and gives the front of each patch. The largest child
 * comes right before its parent, so that a chain of them is consecutive too. */
static void place_fronts(bfs_tree *tree, const bfs_patches *patches, extent *extents,
                         bfsens_index *front_of) {
  measure_extents(patches, extents);
  extent forest = {.largest_child = -1, .free_end = patches->count};
  for (bfsens_index p = patches->count - 1; p >= 0; p--) {
    bfs_patch patch = patches->items[p];
    extent *parent = patch.parent < 0 ? &forest : &extents[patch.parent];
    if (p == parent->largest_child) {
      front_of[p] = front_of[patch.parent] - 1;
    } else {
      front_of[p] = parent->free_end - 1;
      parent->free_end -= extents[p].size;
    }
    extents[p].free_end =
        front_of[p] - (extents[p].largest_child < 0 ? 0 : extents[extents[p].largest_child].size);

    patch.parent = patch.parent < 0 ? -1 : front_of[patch.parent];
    bfs_front *front = &tree->fronts[front_of[p]];
    *front = (bfs_front){.patch = patch, .first_cell = -1, .first_child = -1, .next_sibling = -1};
    if (patch.parent >= 0) {
      front->next_sibling = tree->fronts[patch.parent].first_child;
      tree->fronts[patch.parent].first_child = front_of[p];
    }
  }

  for (bfsens_index cell = tree->cells.count - 1; cell >= 0; cell--) {
    bfs_front *front = &tree->fronts[front_of[patches->of_cell[cell]]];
    tree->next_cell[cell] = front->first_cell;
    front->first_cell = cell;
  }
}

static bfsens_status allocate_fronts(bfs_pool *pool, bfs_tree *tree) {
  bfsens_index rims = 0;
  for (bfsens_index f = 0; f < tree->front_count; f++)
    rims += tree->fronts[f].patch.rim;
  int32_t *maps = BFS_NEW(pool, int32_t, 2 * rims);
  BFS_ALLOCATED(pool);

  for (bfs_front *front = tree->fronts; front < tree->fronts + tree->front_count; front++) {
    front->first = tree->vector_length;
    front->lower = tree->entries;
    front->in_vector = maps;
    front->in_parent = maps + rims;
    maps += front->patch.rim;
    tree->vector_length += front->patch.inner;
    tree->entries += front->patch.inner * ((bfsens_index)front->patch.inner + front->patch.rim);
    if (front->patch.inner + front->patch.rim > tree->widest)
      tree->widest = front->patch.inner + front->patch.rim;
  }

  for (bfs_front *front = tree->fronts; front < tree->fronts + tree->front_count; front++) {
    front->upper = tree->entries;
    tree->entries += (bfsens_index)front->patch.inner * front->patch.rim;
  }
  return BFSENS_OK;
}

/* How far a front's rows have been filled. */
typedef struct cursor {
  int32_t rows, latest; /* `latest` is the vector's place of the last of them, counted from 1 */
} cursor;

/* The row of an unknown in a front. If it is new there, it joins the rim of the front, and of each ancestor
 * below the one that eliminates it. Unknowns come in the order of elimination, so the rims are sorted. */
static int32_t enter_row(const bfs_tree *tree, cursor *cursors, bfsens_index f, int32_t in_vector) {
  int32_t row = 0;
  for (int32_t *below = &row;; f = tree->fronts[f].patch.parent) {
    const bfs_front *front = &tree->fronts[f];
    if (in_vector < front->first + front->patch.inner) {
      *below = (int32_t)(in_vector - front->first);
      return row;
    }

    cursor *c = &cursors[f];
    const bool is_known = c->latest == in_vector + 1;
    c->rows += !is_known;
    c->latest = in_vector + 1;
    *below = front->patch.inner + c->rows - 1;
    if (is_known)
      return row;
    below = &front->in_parent[c->rows - 1];
  }
}

static bfsens_status map_rows(bfs_pool *scratch, bfs_tree *tree, const bfs_patches *patches,
                              const bfsens_index *front_of) {
  const bfsens_index count = tree->layout->count;
  int32_t *numbered = BFS_NEW(scratch, int32_t, tree->front_count);
  bfsens_index *unknown_at = BFS_NEW(scratch, bfsens_index, count);
  cursor *cursors = BFS_NEW(scratch, cursor, tree->front_count);
  BFS_ALLOCATED(scratch);

  for (bfsens_index unknown = 0; unknown < count; unknown++) {
    const bfsens_index f = front_of[patches->of_unknown[unknown]];
    tree->in_vector[unknown] = (int32_t)tree->fronts[f].first + numbered[f]++;
    unknown_at[tree->in_vector[unknown]] = unknown;
  }

  for (bfsens_index place = 0; place < tree->cells.count * tree->cells.width; place++)
    tree->in_front[place] = -1;
  for (int32_t i = 0; i < count; i++)
    for (bfsens_index at = patches->latest_place[unknown_at[i]]; at >= 0; at = patches->earlier_place[at])
      tree->in_front[at] = enter_row(tree, cursors, front_of[patches->of_cell[at / tree->cells.width]], i);
  return BFSENS_OK;
}

/* By stage, and the longest first, so that the threads end together. */
static int compare_jobs(const void *first, const void *second) {
  const bfs_front_job *a = first;
  const bfs_front_job *b = second;
  if (a->stage != b->stage)
    return a->stage - b->stage;
  if (a->cost != b->cost)
    return a->cost < b->cost ? 1 : -1;
  return a->begin < b->begin ? -1 : 1;
}

/* Sets `subtrees[f]` to the job that would be all of the subtree of front f. Gives the cost of the tree. */
static double measure_subtrees(const bfs_tree *tree, bfs_front_job *subtrees) {
  double total = 0;
  for (bfsens_index f = 0; f < tree->front_count; f++) {
    const bfs_front *front = &tree->fronts[f];
    bfs_front_job *job = &subtrees[f];
    *job = (bfs_front_job){.begin = f, .end = f + 1, .cost = bfs_patch_cost(front->patch)};
    total += job->cost;
    for (bfsens_index child = front->first_child; child >= 0; child = tree->fronts[child].next_sibling) {
      job->begin -= subtrees[child].end - subtrees[child].begin;
      job->cost += subtrees[child].cost;
    }
  }
  return total;
}

static bool is_large_front(const bfs_tree *tree, const bfs_front_job *job) {
  return job->end - job->begin == 1 && bfs_patch_flops(tree->fronts[job->begin].patch) > flops_of_large_front;
}

/* Adds a front above the subtrees to the jobs. If it needs only the last job and earlier stages, it prolongs
 * that job: along a channel, the tree is a few long chains. Gives the stage. */
static int add_upper_front(const bfs_tree *tree, bfsens_index f, const bfs_front_job *subtrees,
                           bfs_front_job *jobs, bfsens_index *count) {
  const bfs_front *front = &tree->fronts[f];
  bfs_front_job own = {.begin = f, .end = f + 1, .cost = bfs_patch_cost(front->patch)};
  for (bfsens_index child = front->first_child; child >= 0; child = tree->fronts[child].next_sibling)
    if (child != f - 1 && subtrees[child].stage >= own.stage)
      own.stage = subtrees[child].stage + 1;

  if (front->first_child >= 0) {
    bfs_front_job *last = &jobs[*count - 1];
    if (last->stage >= own.stage && last->stage > 0 && !is_large_front(tree, last) &&
        !is_large_front(tree, &own)) {
      last->end++;
      last->cost += own.cost;
      return last->stage;
    }
    own.stage = last->stage >= own.stage ? last->stage + 1 : own.stage;
  }
  jobs[(*count)++] = own;
  return own.stage;
}

/* Lists the jobs in the order of their fronts, and gives their number. `subtrees` is a workspace. */
static bfsens_index list_jobs(const bfs_tree *tree, bfs_front_job *subtrees, bfs_front_job *jobs) {
  const double largest = share_of_job * measure_subtrees(tree, subtrees);
  bfsens_index count = 0;
  for (bfsens_index f = 0; f < tree->front_count; f++) {
    const bfsens_index parent = tree->fronts[f].patch.parent;
    if (subtrees[f].cost > largest)
      subtrees[f].stage = add_upper_front(tree, f, subtrees, jobs, &count);
    else if (parent < 0 || subtrees[parent].cost > largest)
      jobs[count++] = subtrees[f];
  }
  return count;
}

/* Gives each rim its places in a solve's vector, from the root down. */
static bfsens_status map_vector(bfs_pool *pool, bfs_tree *tree, bfs_front_job *jobs, bfsens_index job_count) {
  bfsens_index copies = 0;
  for (bfsens_index j = 0; j < job_count; j++)
    copies += tree->fronts[jobs[j].end - 1].patch.rim;
  int32_t *originals = BFS_NEW(pool, int32_t, copies);
  BFS_ALLOCATED(pool);

  for (bfsens_index j = job_count - 1; j >= 0; j--) {
    jobs[j].originals = originals;
    for (bfsens_index f = jobs[j].end - 1; f >= jobs[j].begin; f--) {
      const bfs_front *front = &tree->fronts[f];
      for (int k = 0; k < front->patch.rim; k++) {
        const bfs_front *parent = &tree->fronts[front->patch.parent];
        const int32_t row = front->in_parent[k];
        front->in_vector[k] = row < parent->patch.inner ? (int32_t)parent->first + row
                                                        : parent->in_vector[row - parent->patch.inner];
        if (f == jobs[j].end - 1) {
          *originals++ = front->in_vector[k];
          front->in_vector[k] = (int32_t)tree->vector_length++;
        }
      }
    }
  }
  return BFSENS_OK;
}

static bfsens_status schedule(bfs_pool *pool, bfs_pool *scratch, bfs_tree *tree) {
  bfs_front_job *workspace = BFS_NEW(scratch, bfs_front_job, 2 * tree->front_count);
  BFS_ALLOCATED(scratch);
  const bfsens_index count = list_jobs(tree, workspace + tree->front_count, workspace);
  bfs_front_job *jobs = BFS_COPY(pool, bfs_front_job, workspace, count);
  tree->stages = BFS_NEW(pool, bfs_front_stage, count);
  BFS_ALLOCATED(pool);

  BFS_TRY(map_vector(pool, tree, jobs, count));
  qsort(jobs, (size_t)count, sizeof *jobs, compare_jobs);

  for (const bfs_front_job *job = jobs; job < jobs + count; job++) {
    if (job == jobs || job->stage != job[-1].stage || is_large_front(tree, job) ||
        is_large_front(tree, job - 1))
      tree->stages[tree->stage_count++].jobs = job;
    bfs_front_stage *stage = &tree->stages[tree->stage_count - 1];
    stage->job_count++;
    for (bfsens_index f = job->begin; f < job->end; f++) {
      stage->entries += bfs_patch_entries(tree->fronts[f].patch);
      stage->flops += bfs_patch_flops(tree->fronts[f].patch);
    }
  }
  return BFSENS_OK;
}

bfsens_status bfs_tree_create(bfs_pool *pool, const bfs_cells *cells, const bfs_layout *layout,
                              const bfs_tree **tree) {
  if (layout->count > INT32_MAX / 4) /* which leaves room for the copies */
    return BFS_FAIL(pool->context, BFSENS_ERROR_MEMORY,
                    "%lld unknowns are too many to factor. Use a coarser mesh or a lower order.",
                    (long long)layout->count);
  BFS_SCRATCH(scratch, pool->context);
  bfs_patches patches;
  BFS_TRY(bfs_patches_create(&scratch, cells, layout, &patches));

  bfs_tree *made = BFS_NEW(pool, bfs_tree, 1);
  extent *extents = BFS_NEW(&scratch, extent, patches.count);
  bfsens_index *front_of = BFS_NEW(&scratch, bfsens_index, patches.count);
  BFS_ALLOCATED(pool);
  BFS_ALLOCATED(&scratch);
  *made = (bfs_tree){.cells = *cells,
                     .layout = layout,
                     .front_count = patches.count,
                     .fronts = BFS_NEW(pool, bfs_front, patches.count),
                     .next_cell = BFS_NEW(pool, bfsens_index, cells->count),
                     .in_front = BFS_NEW(pool, int32_t, cells->count * cells->width),
                     .in_vector = BFS_NEW(pool, int32_t, layout->count)};
  BFS_ALLOCATED(pool);

  place_fronts(made, &patches, extents, front_of);
  BFS_TRY(allocate_fronts(pool, made));
  BFS_TRY(map_rows(&scratch, made, &patches, front_of));
  BFS_TRY(schedule(pool, &scratch, made));
  *tree = made;
  return BFSENS_OK;
}

double bfs_tree_flops(const bfs_tree *tree) {
  double flops = 0;
  for (int s = 0; s < tree->stage_count; s++)
    flops += tree->stages[s].flops;
  return flops;
}
