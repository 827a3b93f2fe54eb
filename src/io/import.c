#include "io/import.h"

#include "io/vtk/files.h"
#include "io/vtk/weld.h"

#include <string.h>

/* A side is straight if its nodes leave its chord by no more than the noise of the coordinates, and by less
 * than this share of its length. */
static const double MOST_NOISE = 1e-3;

/* A 2D code's velocity across its plane is round-off. More than this share of the largest is a 3D flow. */
static const double MOST_ACROSS = 1e-3;

/* Stores the `order - 1` inner points of a side. */
static void trace_side(const bfs_listing *listing, const bfs_listed_cell *cell, int side, int order,
                       double *xy) {
  const double *from = listing->points[cell->corners[side]].xy;
  const double *to = listing->points[cell->corners[(side + 1) % cell->shape.corners]].xy;
  double on_side[2 * BFS_BEND_DEGREE];
  double farthest = 0;
  for (int i = 0; i < order - 1; i++) {
    const double t = (i + 1.0) / order;
    for (int d = 0; d < 2; d++)
      xy[2 * i + d] = from[d] + t * (to[d] - from[d]);
    if (cell->shape.nodes) {
      memcpy(on_side + 2 * i, bfs_lagrange_on_side(&cell->shape, side, t).xy, 2 * sizeof(double));
      farthest = fmax(farthest, bfs_distance(on_side + 2 * i, xy + 2 * i));
    }
  }
  if (farthest > fmin(listing->plane.noise, MOST_NOISE * bfs_distance(from, to)))
    memcpy(xy, on_side, (size_t)(2 * (order - 1)) * sizeof(double));
}

/* The nodes of the polygons are the points of the listing, and then the inner points of each side. */
static bfsens_status make_polygons(bfs_pool *pool, const bfs_listing *listing, bfs_polygons *polygons) {
  int order = 1;
  bfsens_index sides = 0;
  for (const bfs_listed_cell *cell = listing->cells; cell < listing->cells + listing->cell_count; cell++) {
    order = cell->shape.order > order ? cell->shape.order : order;
    sides += cell->shape.corners;
  }
  order = order < BFS_BEND_DEGREE ? order : BFS_BEND_DEGREE;
  double *xy = BFS_NEW(pool, double, 2 * (listing->point_count + sides * (order - 1)));
  bfsens_index *nodes = BFS_NEW(pool, bfsens_index, sides * order);
  int *corners = BFS_NEW(pool, int, listing->cell_count);
  BFS_ALLOCATED(pool);
  *polygons = (bfs_polygons){.node_count = listing->point_count,
                             .count = listing->cell_count,
                             .edge_count = listing->edge_count,
                             .order = order,
                             .xy = xy,
                             .corners = corners,
                             .nodes = nodes,
                             .edges = listing->edges,
                             .tags = listing->tags};

  for (bfsens_index i = 0; i < listing->point_count; i++)
    memcpy(xy + 2 * i, listing->points[i].xy, 2 * sizeof(double));
  for (const bfs_listed_cell *cell = listing->cells; cell < listing->cells + listing->cell_count; cell++) {
    *corners++ = cell->shape.corners;
    for (int k = 0; k < cell->shape.corners; k++)
      *nodes++ = cell->corners[k];
    for (int k = 0; k < cell->shape.corners; k++) {
      trace_side(listing, cell, k, order, xy + 2 * polygons->node_count);
      for (int i = 1; i < order; i++)
        *nodes++ = polygons->node_count++;
    }
  }
  return BFSENS_OK;
}

static bfsens_status make_mesh(bfsens_import *imported, const bfs_listing *listing) {
  BFS_SCRATCH(scratch, bfs_context_of(imported));
  bfs_polygons polygons;
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_TRY(make_polygons(&scratch, listing, &polygons));
  BFS_TRY(bfs_mesh_from_polygons(scratch.context, &polygons, &mesh));
  for (int i = 0; i < listing->name_count; i++)
    if (bfs_tag_name(mesh, listing->first_name + i))
      BFS_TRY(bfsens_mesh_name_boundary(mesh, listing->first_name + i, listing->names[i]));
  imported->mesh = bfs_hold(&imported->base.pool, mesh);
  return bfs_pool_check(&imported->base.pool);
}

/* The mesh keeps the order of the cells, and of the points that are their corners. */
static bfsens_status take_velocities(bfsens_import *imported, const bfs_listing *listing) {
  bfs_pool *pool = &imported->base.pool;
  BFS_SCRATCH(scratch, pool->context);
  bool *is_corner = BFS_NEW(&scratch, bool, listing->point_count);
  BFS_ALLOCATED(&scratch);
  imported->velocities = BFS_NEW(pool, double, 2 * imported->mesh->vertex_count);
  imported->origins = BFS_NEW(pool, bfs_lagrange_cell, imported->mesh->cell_count);
  BFS_ALLOCATED(pool);

  bfs_lagrange_cell *origin = imported->origins;
  for (const bfs_listed_cell *cell = listing->cells; cell < listing->cells + listing->cell_count; cell++)
    for (int k = 0; k < cell->shape.corners; k++) {
      is_corner[cell->corners[k]] = true;
      if (k >= 2)
        *origin++ = cell->shape;
    }
  for (bfsens_index i = 0, vertex = 0; i < listing->point_count; i++)
    if (is_corner[i])
      memcpy(imported->velocities + 2 * vertex++, listing->points[i].velocity, 2 * sizeof(double));
  return BFSENS_OK;
}

/* Welding closes the slit of a plate that has no thickness. Unless the file names it, all that is left of it
 * is an edge inside the fluid whose ends are at rest. */
static bfsens_status warn_of_hidden_wall(const bfsens_import *imported, const char *path) {
  const bfsens_mesh *mesh = imported->mesh;
  BFS_SCRATCH(scratch, bfs_context_of(imported));
  bool *is_wall = BFS_NEW(&scratch, bool, mesh->vertex_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index vertex = 0; vertex < mesh->vertex_count; vertex++)
    is_wall[vertex] = imported->velocities[2 * vertex] == 0 && imported->velocities[2 * vertex + 1] == 0;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    is_wall[mesh->facets[facet].from] = false;

  for (bfsens_index side = 0; side < 3 * mesh->cell_count && mesh->curve_count == 0; side++)
    if (is_wall[mesh->cells[side]] && is_wall[mesh->cells[bfs_next_side(side)]]) {
      const double *place = mesh->xy + 2 * mesh->cells[side];
      bfs_warn(scratch.context,
               "\"%.400s\" is at rest at (%g, %g), inside the fluid. If a thin plate or a solid is there, "
               "the file "
               "does not mark it: carry the flow onto a domain that has this wall.",
               path, place[0], place[1]);
      break;
    }
  return BFSENS_OK;
}

static bfsens_status take_dataset(bfsens_import *imported, const bfs_vtk_dataset *dataset, const char *path) {
  bfsens_context *context = bfs_context_of(imported);
  bfs_listing listing;
  BFS_TRY(bfs_vtk_list(dataset, &imported->base.pool, &listing));
  BFS_TRY(bfs_listing_weld(context, &listing));
  BFS_TRY(make_mesh(imported, &listing));
  BFS_TRY(take_velocities(imported, &listing));

  if (listing.fastest[1] > MOST_ACROSS * listing.fastest[0])
    bfs_warn(context,
             "\"%.400s\" has a velocity of up to %.3g along %c, across its plane, against %.3g in it. That "
             "part is "
             "dropped, since a base flow is 2D.",
             path, listing.fastest[1], "xyz"[listing.plane.across], listing.fastest[0]);
  return listing.fastest[0] > 0 ? warn_of_hidden_wall(imported, path) : BFSENS_OK;
}

bfsens_status bfsens_import_read(bfsens_context *context, const char *path, const char *velocity_name,
                                 bfsens_import **imported) {
  BFS_OUTPUT(context, imported);
  BFS_NOT_NULL(NULL, context);
  BFS_NOT_NULL(context, path);
  BFS_NEW_OBJECT(bfsens_import, made, context);
  BFS_SCRATCH(scratch, context);
  bfs_vtk_dataset dataset = {.pool = &scratch,
                             .velocity_name = velocity_name && *velocity_name ? velocity_name : NULL};
  BFS_TRY(bfs_vtk_read(&dataset, path));
  BFS_TRY(bfs_name_file(context, path, take_dataset(made, &dataset, path)));
  *imported = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_import_free(bfsens_import *imported) {
  bfs_release(imported);
}

bfsens_status bfsens_import_mesh(const bfsens_import *imported, bfsens_mesh **mesh) {
  BFS_OUTPUT(bfs_context_of(imported), mesh);
  BFS_NOT_NULL(NULL, imported);
  *mesh = bfs_retain(imported->mesh);
  return BFSENS_OK;
}

double bfs_import_sample(const bfsens_import *imported, const double xy[2], double velocity[2]) {
  const bfsens_mesh *mesh = imported->mesh;
  bfsens_index cell = 0;
  double reference[2];
  bfs_mesh_locate(mesh, xy, &cell, reference);
  const bfs_cell_map nearest = bfs_cell_map_at(mesh, cell, reference);

  const double weights[3] = {1 - reference[0] - reference[1], reference[0], reference[1]};
  double size = 0;
  velocity[0] = velocity[1] = 0;
  for (int k = 0; k < 3; k++) {
    size = fmax(size, bfs_side_chord(mesh, 3 * cell + k));
    for (int d = 0; d < 2; d++)
      velocity[d] += weights[k] * imported->velocities[2 * mesh->cells[3 * cell + k] + d];
  }
  if (imported->origins[cell].nodes)
    memcpy(velocity, bfs_lagrange_at(&imported->origins[cell], nearest.xy).velocity, 2 * sizeof(double));
  return bfs_distance(xy, nearest.xy) / size;
}

bfsens_status bfsens_import_velocity(const bfsens_import *imported, const double *xy, bfsens_index xy_length,
                                     double *velocity, bfsens_index velocity_length) {
  BFS_NOT_NULL(NULL, imported);
  bfsens_context *context = bfs_context_of(imported);
  const bfsens_index count = xy_length > 0 ? xy_length / 2 : 0;
  BFS_FINITE_ARRAY(context, xy, 2 * count);
  BFS_ARRAY(context, velocity, 2 * count);
  for (bfsens_index i = 0; i < count; i++)
    bfs_import_sample(imported, xy + 2 * i, velocity + 2 * i);
  return BFSENS_OK;
}
