/* Distributed MUMPS, as the solver of a context. */
#ifndef BFS_MPI_MUMPS_H
#define BFS_MPI_MUMPS_H

#include "group.h"

/* Destroys all factors. It is collective. */
void bfs_mumps_end(bfsens_mpi *mpi);

#endif
