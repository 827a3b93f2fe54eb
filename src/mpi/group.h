/* The processes, and how they keep in step. */
#ifndef BFS_MPI_GROUP_H
#define BFS_MPI_GROUP_H

#include <bfsens_mpi.h>
#include <stdbool.h>

struct bfsens_mpi {
  bfsens_context *context;
  MPI_Comm communicator;
  int rank, size;
  bool distributed;
  bfsens_status parted; /* why the processes are out of step; BFSENS_OK while they are not */
  struct bfs_factors *factors;
  void (*end_solver)(bfsens_mpi *mpi); /* destroys those, collectively; NULL until there is a solver */
  char message[1200];
};

typedef enum bfs_errand {
  BFS_AGREE,
  BFS_FACTOR,
  BFS_SOLVE,
  BFS_SWEEP,
  BFS_VALUES,
  BFS_CONTROL,
  BFS_FREE
} bfs_errand;

/* Comes before all other communication, so that no process waits for one that has gone another way. Gives the
 * first failure of any process, whose `message` is kept. All must name the same errand and `detail`. */
bfsens_status bfs_meet(bfsens_mpi *mpi, bfs_errand errand, bfsens_index detail, bfsens_status status,
                       const char *message);

/* MPI counts in ints, so long arrays go in pieces. */
void bfs_broadcast(const bfsens_mpi *mpi, int root, double *values, bfsens_index count);

#endif
