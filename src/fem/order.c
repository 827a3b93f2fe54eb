/* Minimum degree makes the least fill on small meshes and in narrow channels, and nested dissection on large
 * ones, where both are tried. Minimum degree alone would sweep a channel from one end, which leaves nothing
 * for a second thread, so the mesh is always cut once. The dissection cuts the cells by straight lines, since
 * METIS reseeds rand() and changes signal handlers. */
#include "fem/order.h"

#include <math.h>
#include <stdlib.h>

/* In cells. On the step, dissection wins from about the first on. Cutting parts smaller than the second
 * changes the work by under 1 %. */
enum { LEAST_TO_DISSECT = 4000, SMALLEST_PART = 32 };

typedef struct keyed_cell {
  double key;
  bfsens_index cell;
} keyed_cell;

typedef struct dissection {
  const bfsens_space *space;
  keyed_cell *cells;
  bfsens_index *last;   /* for each vertex: the last place in `cells` that has it */
  bfsens_index *change; /* for each place: how many more vertices a cut after it meets than one before it */
  bfsens_index *stage;  /* for each node: those of lower stages are eliminated first */
  bfsens_index stages;
  bfsens_index largest_part; /* a part of more cells is cut */
} dissection;

static int compare_keys(const void *first, const void *second) {
  const keyed_cell *a = first;
  const keyed_cell *b = second;
  return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : (a->cell > b->cell) - (a->cell < b->cell);
}

static void sort_along(const dissection *d, keyed_cell *cells, bfsens_index count, int axis) {
  const bfsens_mesh *mesh = d->space->mesh;
  for (keyed_cell *c = cells; c < cells + count; c++) {
    const bfsens_index *v = mesh->cells + 3 * c->cell;
    c->key = mesh->xy[2 * v[0] + axis] + mesh->xy[2 * v[1] + axis] + mesh->xy[2 * v[2] + axis];
  }
  qsort(cells, (size_t)count, sizeof *cells, compare_keys);
}

/* Finds the cut of sorted cells that meets the fewest vertices for its balance, and gives that cost. */
static double find_cut(const dissection *d, const keyed_cell *cells, bfsens_index count, bfsens_index *cut) {
  const bfsens_index *vertices = d->space->mesh->cells;
  for (bfsens_index i = 0; i < 3 * count; i++)
    d->last[vertices[3 * cells[i / 3].cell + i % 3]] = i / 3;
  for (bfsens_index i = 0; i < count; i++)
    d->change[i] = 0;
  for (bfsens_index i = 0; i < 3 * count; i++) {
    bfsens_index *last = &d->last[vertices[3 * cells[i / 3].cell + i % 3]];
    if (*last >= 0) {
      d->change[i / 3]++;
      d->change[*last]--;
      *last = -1;
    }
  }
  double best = INFINITY;
  bfsens_index met = 0;
  for (bfsens_index i = 1; i <= 3 * count / 4; i++) {
    met += d->change[i - 1];
    const double cost = (double)met / ((double)i * (double)(count - i));
    if (i >= count / 4 && cost < best) {
      best = cost;
      *cut = i;
    }
  }
  return best;
}

/* Stages are counted from the last to be eliminated, so a cut has its number before the parts beside it. */
static void dissect(dissection *d, keyed_cell *cells, bfsens_index count) { /* NOLINT(misc-no-recursion) */
  const bfs_field *field = &d->space->velocity;
  const bfsens_index stage = ++d->stages;
  bfsens_index cuts[2] = {0, 0};
  double costs[2] = {0, 0};
  for (int axis = 0; axis < 2 && count > d->largest_part; axis++) {
    sort_along(d, cells, count, axis);
    costs[axis] = find_cut(d, cells, count, &cuts[axis]);
  }
  if (costs[0] < costs[1])
    sort_along(d, cells, count, 0);
  const bfsens_index cut = cuts[costs[0] >= costs[1]];
  for (bfsens_index i = 0; i < count; i++)
    for (int k = 0; k < field->element.count; k++) {
      bfsens_index *own = &d->stage[bfs_cell_nodes(field, cells[i].cell)[k]];
      if (*own <= 0 && i < cut)
        *own = -stage; /* seen before the cut */
      else if (*own <= 0 && (*own == -stage || cut == 0))
        *own = stage;
    }
  if (cut > 0) {
    dissect(d, cells, cut);
    dissect(d, cells + cut, count - cut);
  }
}

/* Minimum degree within parts of at most so many cells, with each cut after the parts beside it. */
static bfsens_status order_in_parts(const bfsens_space *space, bfsens_index largest_part, bfsens_index *order,
                                    double *work) {
  BFS_SCRATCH(scratch, bfs_context_of(space));
  const bfsens_index cells = space->mesh->cell_count;
  dissection d = {.space = space,
                  .cells = BFS_NEW(&scratch, keyed_cell, cells),
                  .last = BFS_NEW(&scratch, bfsens_index, space->mesh->vertex_count),
                  .change = BFS_NEW(&scratch, bfsens_index, cells),
                  .stage = BFS_NEW(&scratch, bfsens_index, space->velocity.count),
                  .largest_part = largest_part > SMALLEST_PART ? largest_part : SMALLEST_PART};
  BFS_ALLOCATED(&scratch);

  for (bfsens_index cell = 0; cell < cells; cell++)
    d.cells[cell].cell = cell;
  dissect(&d, d.cells, cells);

  for (bfsens_index node = 0; node < space->velocity.count; node++)
    d.stage[node] = d.stages - d.stage[node];
  return bfs_sparse_order(scratch.context, &space->mass, d.stage, order, work);
}

bfsens_status bfs_space_order_nodes(const bfsens_space *space, bfsens_index *order) {
  const bfsens_index cells = space->mesh->cell_count;
  double work_of_halves = 0;
  BFS_TRY(order_in_parts(space, cells - 1, order, &work_of_halves));
  if (cells < LEAST_TO_DISSECT)
    return BFSENS_OK;

  BFS_SCRATCH(scratch, bfs_context_of(space));
  bfsens_index *dissected = BFS_NEW(&scratch, bfsens_index, space->velocity.count);
  BFS_ALLOCATED(&scratch);
  double work_of_dissection = 0;
  BFS_TRY(order_in_parts(space, SMALLEST_PART, dissected, &work_of_dissection));

  for (bfsens_index i = 0; i < space->velocity.count && work_of_dissection < work_of_halves; i++)
    order[i] = dissected[i];
  return BFSENS_OK;
}
