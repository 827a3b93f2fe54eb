#include "io/vtk/weld.h"

#include <stdlib.h>
#include <string.h>

/* Points coincide if they are closer than this share of the shortest side of any cell. */
static const double COINCIDENT = 1e-2;

/* Points are sorted along a direction that no grid follows, so that few have nearly the same key. */
static const double SWEEP[2] = {0.8191520442889918, 0.5735764363510460};

typedef struct keyed {
  double key;
  bfsens_index index;
} keyed;

static int compare_keyed(const void *first, const void *second) {
  const keyed *a = first;
  const keyed *b = second;
  return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                          : (a->index > b->index) - (a->index < b->index);
}

static double shortest_side(const bfs_listing *listing) {
  double shortest = INFINITY;
  for (const bfs_listed_cell *cell = listing->cells; cell < listing->cells + listing->cell_count; cell++)
    for (int k = 0; k < cell->shape.corners; k++)
      shortest =
          fmin(shortest, bfs_distance(listing->points[cell->corners[k]].xy,
                                      listing->points[cell->corners[(k + 1) % cell->shape.corners]].xy));
  return shortest;
}

/* Gives each point the one that stands for all at its place. `order` is room for the sort. */
static void find_leaders(const bfs_listing *listing, keyed *order, bfsens_index *leaders) {
  const bfs_plane_sample *points = listing->points;
  const double reach = COINCIDENT * shortest_side(listing);
  for (bfsens_index i = 0; i < listing->point_count; i++)
    order[i] = (keyed){.key = SWEEP[0] * points[i].xy[0] + SWEEP[1] * points[i].xy[1], .index = i};
  qsort(order, (size_t)listing->point_count, sizeof *order, compare_keyed);

  bfsens_index kept = 0; /* the leaders so far move to the front of the order */
  for (bfsens_index i = 0; i < listing->point_count; i++) {
    const keyed point = order[i];
    bfsens_index leader = point.index;
    for (bfsens_index k = kept - 1; k >= 0 && leader == point.index && point.key - order[k].key <= reach; k--)
      if (bfs_distance(points[order[k].index].xy, points[point.index].xy) <= reach)
        leader = order[k].index;
    leaders[point.index] = leader;
    if (leader == point.index)
      order[kept++] = point;
  }
}

static void pool_velocities(bfs_listing *listing, const bfsens_index *leaders) {
  for (bfsens_index i = 0; i < listing->point_count; i++) {
    if (leaders[i] == i)
      continue;
    listing->weights[leaders[i]] += listing->weights[i];
    for (int d = 0; d < 2; d++)
      listing->points[leaders[i]].velocity[d] += listing->points[i].velocity[d];
  }
  for (bfsens_index i = 0; i < listing->point_count; i++)
    for (int d = 0; d < 2 && leaders[i] == i && listing->weights[i] > 0; d++)
      listing->points[i].velocity[d] /= listing->weights[i];
}

/* A cell is known by its lowest corner and the two beside that, which no other cell of a mesh has. */
typedef struct signature {
  bfsens_index corners[3], cell;
} signature;

static signature signature_of(const bfs_listing *listing, bfsens_index index) {
  const bfsens_index *corners = listing->cells[index].corners;
  const int count = listing->cells[index].shape.corners;
  int lowest = 0;
  for (int k = 1; k < count; k++)
    lowest = corners[k] < corners[lowest] ? k : lowest;
  const bfsens_index a = corners[(lowest + 1) % count], b = corners[(lowest + count - 1) % count];
  return (signature){.corners = {corners[lowest], a < b ? a : b, a < b ? b : a}, .cell = index};
}

static int compare_signatures(const void *first, const void *second) {
  const signature *a = first;
  const signature *b = second;
  const int order = memcmp(a->corners, b->corners, sizeof a->corners);
  return order != 0 ? order : (a->cell > b->cell) - (a->cell < b->cell);
}

static void drop_copies(bfs_listing *listing, signature *signatures) {
  for (bfsens_index c = 0; c < listing->cell_count; c++)
    signatures[c] = signature_of(listing, c);
  qsort(signatures, (size_t)listing->cell_count, sizeof *signatures, compare_signatures);
  for (const signature *s = signatures + 1; s < signatures + listing->cell_count; s++)
    if (memcmp(s->corners, s[-1].corners, sizeof s->corners) == 0)
      listing->cells[s->cell].corners = NULL;

  bfsens_index kept = 0;
  for (bfsens_index c = 0; c < listing->cell_count; c++)
    if (listing->cells[c].corners)
      listing->cells[kept++] = listing->cells[c];
  listing->cell_count = kept;
}

bfsens_status bfs_listing_weld(bfsens_context *context, bfs_listing *listing) {
  BFS_SCRATCH(scratch, context);
  keyed *order = BFS_NEW(&scratch, keyed, listing->point_count);
  bfsens_index *leaders = BFS_NEW(&scratch, bfsens_index, listing->point_count);
  signature *signatures = BFS_NEW(&scratch, signature, listing->cell_count);
  BFS_ALLOCATED(&scratch);

  find_leaders(listing, order, leaders);
  pool_velocities(listing, leaders);
  for (bfs_listed_cell *cell = listing->cells; cell < listing->cells + listing->cell_count; cell++)
    for (int k = 0; k < cell->shape.corners; k++)
      cell->corners[k] = leaders[cell->corners[k]];
  for (bfsens_index k = 0; k < 2 * listing->edge_count; k++)
    listing->edges[k] = leaders[listing->edges[k]];
  drop_copies(listing, signatures);
  return BFSENS_OK;
}
