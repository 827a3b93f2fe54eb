/* The size of a domain and of a body in it, from which come default ranges and views. */
#ifndef BFS_STUDY_GEOMETRY_H
#define BFS_STUDY_GEOMETRY_H

#include "study/subject.h"

/* x_min, x_max, y_min and y_max of each boundary in turn. */
bfsens_status bfs_boundary_boxes(bfs_pool *memory, const bfsens_mesh *mesh, double **boxes);

/* Finds the subject's extent and body. */
bfsens_status bfs_geometry_measure(bfs_subject *s);

/* The step's height, the size of a body, or else half the width of the domain. */
double bfs_geometry_length(const bfs_subject *s);

/* A coordinate, less the round-off that keeps it from 0. */
double bfs_geometry_coordinate(const bfs_subject *s, double value);

#endif
