/* A mirror line runs through the centroid of the domain, along a principal axis of its area. Where every axis
 * is one, as in a square, the lines at multiples of 45 degrees are tried. */
#include "flow/reflection.h"

#include <math.h>

/* Of a facet's length: how far a polygon may be from the curve that it stands for. */
static const double boundary_tolerance = 0.1;

/* Of the norm of the velocity: above the error of a coarse mesh, and far below a broken symmetry. */
static const double flow_tolerance = 0.02;

static const double same_line = 0.01; /* radians */

/* v - 2 n (n . v) */
static void reflect_vector(const bfs_reflection *r, double v[2]) {
  const double across = r->normal[0] * v[0] + r->normal[1] * v[1];
  v[0] -= 2 * across * r->normal[0];
  v[1] -= 2 * across * r->normal[1];
}

/* Finds the point of the mesh that is nearest to the image of a point, and returns its distance from that. */
static double locate_image(const bfs_reflection *r, const bfsens_mesh *mesh, const double xy[2],
                           bfsens_index *cell, double reference[2]) {
  double image[2] = {xy[0] - r->point[0], xy[1] - r->point[1]};
  reflect_vector(r, image);
  bfs_axpy(2, 1, r->point, image);
  if (bfs_mesh_locate(mesh, image, cell, reference))
    return 0;
  const bfs_cell_map nearest = bfs_cell_map_at(mesh, *cell, reference);
  return hypot(nearest.xy[0] - image[0], nearest.xy[1] - image[1]);
}

static bool maps_boundary(const bfs_reflection *r, const bfsens_mesh *mesh) {
  for (const bfs_facet *facet = mesh->facets; facet < mesh->facets + mesh->facet_count; facet++) {
    bfsens_index cell = 0;
    double reference[2];
    if (locate_image(r, mesh, mesh->xy + 2 * facet->from, &cell, reference) >
        boundary_tolerance * facet->length)
      return false;
  }
  return true;
}

bool bfs_reflection_odd_part(const bfs_reflection *reflection, const bfsens_space *space, const double *state,
                             double *odd) {
  for (bfsens_index node = 0; node < space->velocity.count; node++) {
    bfsens_index cell = 0;
    double reference[2];
    double image[4];
    locate_image(reflection, space->mesh, space->velocity.xy + 2 * node, &cell, reference);
    bfs_space_evaluate(space, state, cell, reference, image);
    reflect_vector(reflection, image);
    for (int c = BFS_U; c <= BFS_V; c++)
      odd[bfs_offset(space, c) + node] = (state[bfs_offset(space, c) + node] - image[c]) / 2;
  }
  return bfs_space_energy(space, odd) < flow_tolerance * flow_tolerance * bfs_space_energy(space, state);
}

/* Finds the centroid, and returns the angle of a principal axis: tan 2 a = 2 Ixy / (Ixx - Iyy). The pressure
 * nodes and their weights serve as a quadrature rule. */
static double find_axes(const bfsens_space *space, double centroid[2]) {
  const double *weights = space->pressure_weights;
  const double *xy = space->pressure.xy;
  double area = 0;
  centroid[0] = centroid[1] = 0;
  for (bfsens_index i = 0; i < space->pressure.count; i++) {
    area += weights[i];
    bfs_axpy(2, weights[i], xy + 2 * i, centroid);
  }
  bfs_scale(2, 1 / area, centroid);

  double complex moment = 0; /* Ixx - Iyy + 2 i Ixy */
  for (bfsens_index i = 0; i < space->pressure.count; i++) {
    const double complex z = bfs_complex(xy[2 * i] - centroid[0], xy[2 * i + 1] - centroid[1]);
    moment += weights[i] * z * z;
  }
  return carg(moment) / 2;
}

int bfs_reflections_of(const bfsens_space *space, bfs_reflection reflections[BFS_MOST_REFLECTIONS]) {
  double centroid[2];
  const double principal = find_axes(space, centroid);
  const double angles[BFS_MOST_REFLECTIONS] = {0,           BFS_PI / 2, BFS_PI / 4,
                                               -BFS_PI / 4, principal,  principal + BFS_PI / 2};

  int count = 0;
  for (int k = 0; k < BFS_MOST_REFLECTIONS; k++) {
    const bfs_reflection line = {.point = {centroid[0], centroid[1]},
                                 .normal = {-sin(angles[k]), cos(angles[k])}};
    bool is_new = true;
    for (int j = 0; j < count; j++)
      is_new &= fabs(bfs_dot(2, line.normal, reflections[j].normal)) < cos(same_line);
    if (is_new && maps_boundary(&line, space->mesh))
      reflections[count++] = line;
  }
  return count;
}
