#include "io/vtk/listing.h"

#include "io/vtk/arrays.h"

#include <float.h>
#include <string.h>

enum { LARGEST_LABEL = 1000000000, MOST_NAMES = 10000 };

typedef struct lister {
  const bfs_vtk_dataset *dataset;
  bfs_listing *listing;
  bfs_pool *lasting;
  const bfs_vtk_piece *piece;
  bfsens_index first_point;  /* of the piece */
  bfs_vtk_velocity velocity; /* of the piece, if it holds fluid */
} lister;

static bfsens_index label_of(const double *labels, bfsens_index cell) {
  return labels && labels[cell] >= 1 && labels[cell] <= LARGEST_LABEL ? (bfsens_index)labels[cell] : 0;
}

static bfsens_status make_room(const bfs_vtk_dataset *dataset, bfs_listing *listing) {
  bfsens_index cells = 0, edges = 0, pieces = 0;
  listing->first_name = 1;
  for (const bfs_vtk_piece *piece = dataset->first; piece; piece = piece->next, pieces++) {
    const double *labels = bfs_vtk_find_labels(piece);
    listing->point_count += piece->point_count;
    for (bfsens_index cell = 0; cell < piece->cell_count; cell++) {
      bfs_vtk_outline outline;
      bfs_vtk_outline_cell(&listing->plane, piece, cell, &outline);
      cells += outline.role == BFS_VTK_FLUID;
      edges += outline.role == BFS_VTK_BOUNDARY ? outline.count - 1 : 0;
      if (outline.role == BFS_VTK_BOUNDARY && label_of(labels, cell) >= listing->first_name)
        listing->first_name = label_of(labels, cell) + 1;
    }
  }
  listing->points = BFS_NEW(dataset->pool, bfs_plane_sample, listing->point_count);
  listing->weights = BFS_NEW(dataset->pool, double, listing->point_count);
  listing->cells = BFS_NEW(dataset->pool, bfs_listed_cell, cells);
  listing->edges = BFS_NEW(dataset->pool, bfsens_index, 2 * edges);
  listing->tags = BFS_NEW(dataset->pool, bfsens_index, edges);
  listing->names = BFS_NEW(dataset->pool, const char *, pieces);
  return bfs_pool_check(dataset->pool);
}

/* Two components are in the plane, whichever that is. */
static bfsens_status find_sample(const lister *l, bfsens_index cell, bfsens_index node,
                                 bfs_plane_sample *sample) {
  const bfs_vtk_plane *plane = &l->listing->plane;
  const bfs_vtk_array *array = l->velocity.first;
  const bfsens_index at = array->on_cells ? cell : node;
  const double *values = array->values + at * array->components;
  bfs_vtk_project(plane, l->piece->points + 3 * node, sample->xy);
  double across = 0;
  if (array->components == 3) {
    bfs_vtk_project(plane, values, sample->velocity);
    across = fabs(values[plane->across]);
  } else {
    sample->velocity[0] = values[0];
    sample->velocity[1] = l->velocity.second ? l->velocity.second->values[at] : values[1];
  }

  const double speed = hypot(sample->velocity[0], sample->velocity[1]);
  if (!(speed + across <= FLT_MAX))
    return BFS_VTK_REFUSE(l->dataset,
                          "The velocity at (%g, %g) is not finite. Give a run that has converged.",
                          sample->xy[0], sample->xy[1]);
  l->listing->fastest[0] = fmax(l->listing->fastest[0], speed);
  l->listing->fastest[1] = fmax(l->listing->fastest[1], across);
  return BFSENS_OK;
}

static bfsens_status take_nodes(const lister *l, bfsens_index cell, const bfs_vtk_outline *outline,
                                bfs_lagrange_cell *shape) {
  const bool lacks_centre = outline->corners == 4 && outline->count == 8;
  shape->nodes = BFS_NEW(l->lasting, bfs_plane_sample, outline->count + lacks_centre);
  BFS_ALLOCATED(l->lasting);
  for (bfsens_index k = 0; k < outline->count; k++)
    BFS_TRY(find_sample(l, cell, outline->nodes[k], &shape->nodes[k]));
  if (lacks_centre)
    bfs_lagrange_add_centre(shape);
  return BFSENS_OK;
}

/* A corner gets the mean of its cells' velocities, weighed by the inverse of the distance to their centres.
 * On a graded grid, that interpolates a linear field along each axis. */
static bfsens_status add_cell(const lister *l, bfsens_index cell, const bfs_vtk_outline *outline) {
  bfs_listing *listing = l->listing;
  bfs_listed_cell *made = &listing->cells[listing->cell_count++];
  made->shape = (bfs_lagrange_cell){.corners = outline->corners, .order = outline->order};
  made->corners = BFS_NEW(l->dataset->pool, bfsens_index, outline->corners);
  BFS_ALLOCATED(l->dataset->pool);
  double centre[2] = {0, 0};
  for (int k = 0; k < outline->corners; k++) {
    made->corners[k] = l->first_point + outline->nodes[k];
    for (int d = 0; d < 2; d++)
      centre[d] += listing->points[made->corners[k]].xy[d] / outline->corners;
  }

  for (int k = 0; k < outline->corners; k++) {
    bfs_plane_sample sample;
    BFS_TRY(find_sample(l, cell, outline->nodes[k], &sample));
    const double weight = 1 / fmax(bfs_distance(sample.xy, centre), FLT_MIN);
    listing->weights[made->corners[k]] += weight;
    for (int d = 0; d < 2; d++)
      listing->points[made->corners[k]].velocity[d] += weight * sample.velocity[d];
  }
  return outline->order > 1 ? take_nodes(l, cell, outline, &made->shape) : BFSENS_OK;
}

static bfsens_index tag_of_name(bfs_listing *listing, const char *name) {
  int index = 0;
  while (index < listing->name_count && strcmp(listing->names[index], name) != 0)
    index++;
  if (index == MOST_NAMES)
    return 0;
  if (index == listing->name_count)
    listing->names[listing->name_count++] = name;
  return listing->first_name + index;
}

/* A named block without fluid is one boundary. Elsewhere the labels tell the boundaries apart. */
static void add_edges(const lister *l) {
  bfs_listing *listing = l->listing;
  const double *labels = bfs_vtk_find_labels(l->piece);
  const bool is_named = l->piece->name && !l->velocity.first;
  bfsens_index tag = 0;
  for (bfsens_index cell = 0; cell < l->piece->cell_count; cell++) {
    bfs_vtk_outline outline;
    bfs_vtk_outline_cell(&listing->plane, l->piece, cell, &outline);
    if (outline.role != BFS_VTK_BOUNDARY)
      continue;
    if (!is_named || tag == 0)
      tag = is_named ? tag_of_name(listing, l->piece->name) : label_of(labels, cell);
    for (bfsens_index k = 1; k < outline.count && tag != 0; k++) {
      listing->edges[2 * listing->edge_count] = l->first_point + outline.nodes[k - 1];
      listing->edges[2 * listing->edge_count + 1] = l->first_point + outline.nodes[k];
      listing->tags[listing->edge_count++] = tag;
    }
  }
}

static bfsens_status add_piece(lister *l) {
  const bfs_vtk_piece *piece = l->piece;
  for (bfsens_index i = 0; i < piece->point_count; i++)
    bfs_vtk_project(&l->listing->plane, piece->points + 3 * i, l->listing->points[l->first_point + i].xy);

  l->velocity = (bfs_vtk_velocity){0};
  for (bfsens_index cell = 0; cell < piece->cell_count; cell++) {
    bfs_vtk_outline outline;
    bfs_vtk_outline_cell(&l->listing->plane, piece, cell, &outline);
    if (outline.role != BFS_VTK_FLUID)
      continue;
    if (!l->velocity.first)
      BFS_TRY(bfs_vtk_find_velocity(l->dataset, piece, &l->velocity));
    BFS_TRY(add_cell(l, cell, &outline));
  }
  add_edges(l);
  l->first_point += piece->point_count;
  return BFSENS_OK;
}

bfsens_status bfs_vtk_list(const bfs_vtk_dataset *dataset, bfs_pool *lasting, bfs_listing *listing) {
  *listing = (bfs_listing){0};
  BFS_TRY(bfs_vtk_find_plane(dataset, &listing->plane));
  BFS_TRY(make_room(dataset, listing));
  lister l = {.dataset = dataset, .listing = listing, .lasting = lasting};
  for (l.piece = dataset->first; l.piece; l.piece = l.piece->next)
    BFS_TRY(add_piece(&l));
  return listing->cell_count > 0
             ? BFSENS_OK
             : BFS_VTK_REFUSE(dataset, "All its cells are flat. Give the file of the fluid.");
}
