/* A Taylor-Hood space: two scalar fields, one quadrature rule, and the matrices that depend on no flow. */
#ifndef BFS_FEM_SPACE_H
#define BFS_FEM_SPACE_H

#include "fem/element.h"
#include "linalg/entries.h"
#include "mesh/mesh.h"

#include <bfsens/space.h>

enum { BFS_MAX_POINTS = 112 };

/* The components of a state. */
enum { BFS_U, BFS_V, BFS_W, BFS_P };

/* Continuous piecewise polynomials. Nodes are numbered as they first appear in the cells. */
typedef struct bfs_field {
  bfs_element element;
  bfsens_index count;
  bfsens_index *cells;  /* the nodes of each cell */
  bfsens_index *entity; /* what each node lies on: the vertices, the edges and the cells, counted through */
  double *xy;
  /* The basis and its reference derivatives at the quadrature points, laid out for either loop. */
  double by_node[3][BFS_MAX_NODES][BFS_MAX_POINTS], by_point[3][BFS_MAX_POINTS][BFS_MAX_NODES];
} bfs_field;

struct bfsens_space {
  bfs_object base;
  const bfsens_mesh *mesh;
  bfs_field velocity, pressure;
  bfsens_index size;
  int point_count; /* a multiple of 4, filled up with points of no weight */
  double points[BFS_MAX_POINTS][2], weights[BFS_MAX_POINTS];
  bfs_sparse mass, stiffness;
  bfs_sparse divergence[3]; /* pressure functions against d/dx, d/dy and the value of velocity functions */
  bfs_sparse gradient[3];   /* their transposes */
  bfs_entries *entries;     /* which cell holds each entry of these matrices */
  double *pressure_weights; /* the integral of each pressure function */
};

/* Where a component starts in a state. */
static inline bfsens_index bfs_offset(const bfsens_space *space, int component) {
  return component * space->velocity.count;
}

static inline const bfs_field *bfs_field_of(const bfsens_space *space, int component) {
  return component == BFS_P ? &space->pressure : &space->velocity;
}

static inline const bfsens_index *bfs_cell_nodes(const bfs_field *field, bfsens_index cell) {
  return field->cells + cell * field->element.count;
}

/* Velocity node i, from 0 to the order, along a facet. */
bfsens_index bfs_facet_node(const bfsens_space *space, bfsens_index facet, int i);

/* The basis functions at a point of a cell, with their derivatives along x and y. */
void bfs_field_basis(const bfs_field *field, const bfs_cell_map *map, const double reference[2],
                     double basis[3][BFS_MAX_NODES]);

/* The sum of nodal values with a weight for each node of a cell, and the transpose of that. */
double bfs_field_combine(const bfs_field *field, bfsens_index cell, const double *weights,
                         const double *nodal);
void bfs_field_spread(const bfs_field *field, bfsens_index cell, const double *weights, double amount,
                      double *nodal);

/* u, v, w and p at a point of a cell. */
void bfs_space_evaluate(const bfsens_space *space, const double *state, bfsens_index cell,
                        const double reference[2], double values[4]);

void bfs_space_interpolate(const bfsens_space *space, const double *state, const bfsens_space *target,
                           double *result);

/* Adds `factor` times M times a state to a load. */
void bfs_space_add_mass(const bfsens_space *space, double factor, const double *state, double *load);

/* Adds a harmonic to the state of one plane: u, v and p times `even`, and w times `odd`. */
void bfs_add_wave(const bfsens_space *space, double even, double odd, const double *harmonic, double *state);

/* A state whose components are each three random waves of about this length, and at most 1. */
void bfs_space_random_waves(const bfsens_space *space, double length, uint64_t seed, double *state);

/* The integral of the squared velocity. */
double bfs_space_energy(const bfsens_space *space, const double *state);

/* About the square root of the area that each node stands for, which weighs nodal values like the integral.
 */
void bfs_space_node_scales(const bfsens_space *space, double *scales);

#endif
