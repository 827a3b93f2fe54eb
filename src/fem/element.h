/* Lagrange elements with equally spaced nodes on the reference triangle (0,0), (1,0), (0,1). */
#ifndef BFS_FEM_ELEMENT_H
#define BFS_FEM_ELEMENT_H

enum { BFS_MAX_ORDER = 6, BFS_MAX_NODES = 28 };

/* What is taken of a function. */
typedef enum bfs_part { BFS_VALUE, BFS_DX, BFS_DY } bfs_part;

typedef struct bfs_element {
  int order, count;
  int lattice[BFS_MAX_NODES][3]; /* barycentric coordinates times the order, in the order of VTK */
} bfs_element;

bfs_element bfs_element_of(int order);
void bfs_element_node(const bfs_element *element, int node, double reference[2]);

/* Node i, from 0 to the order, along a side. */
int bfs_element_side_node(const bfs_element *element, int side, int i);

/* The basis functions at a point, and their derivatives along the two reference coordinates. */
void bfs_element_basis(const bfs_element *element, const double reference[2], double basis[3][BFS_MAX_NODES]);

/* The same on the interval [0, 1], with its nodes in ascending order. */
void bfs_interval_basis(int order, double t, double values[BFS_MAX_ORDER + 1],
                        double slopes[BFS_MAX_ORDER + 1]);

#endif
