#include "group.h"

#include <stdio.h>
#include <stdlib.h>

bfsens_status bfs_meet(bfsens_mpi *mpi, bfs_errand errand, bfsens_index detail, bfsens_status status,
                       const char *message) {
  if (mpi->parted != BFSENS_OK)
    return mpi->parted;
  int64_t least[] = {status == BFSENS_OK ? mpi->size : mpi->rank, errand, -(int64_t)errand, detail, ~detail};
  MPI_Allreduce(MPI_IN_PLACE, least, 5, MPI_INT64_T, MPI_MIN, mpi->communicator);
  const bool same_errand = least[1] == -least[2];
  int shared = BFSENS_OK;
  if (least[0] < mpi->size) {
    shared = (int)status;
    (void)snprintf(mpi->message, sizeof mpi->message, "On process %d of %d: %s", mpi->rank, mpi->size,
                   status == BFSENS_OK ? "" : message);
    MPI_Bcast(&shared, 1, MPI_INT, (int)least[0], mpi->communicator);
    MPI_Bcast(mpi->message, sizeof mpi->message, MPI_CHAR, (int)least[0], mpi->communicator);
  } else if (!same_errand || least[3] != ~least[4]) {
    shared = BFSENS_ERROR_ARGUMENT;
    (void)snprintf(mpi->message, sizeof mpi->message,
                   "The processes have made different calls. Give all of them the same input, and the same "
                   "build on the same kind of processor.");
  }
  if (!same_errand || errand == BFS_FACTOR || errand == BFS_SOLVE)
    mpi->parted = (bfsens_status)shared;
  return (bfsens_status)shared;
}

void bfs_broadcast(const bfsens_mpi *mpi, int root, double *values, bfsens_index count) {
  const int piece = 1 << 27;
  for (bfsens_index at = 0; at < count; at += piece)
    MPI_Bcast(values + at, count - at < piece ? (int)(count - at) : piece, MPI_DOUBLE, root,
              mpi->communicator);
}

bfsens_status bfsens_mpi_create(bfsens_context *context, MPI_Comm communicator, bfsens_mpi **mpi) {
  int started = 0;
  int ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  if (mpi)
    *mpi = NULL;
  if (!started || ended || communicator == MPI_COMM_NULL)
    return BFSENS_ERROR_ARGUMENT;
  bfsens_mpi *made = context && mpi ? calloc(1, sizeof *made) : NULL;
  int status = made ? BFSENS_OK : (context && mpi ? BFSENS_ERROR_MEMORY : BFSENS_ERROR_ARGUMENT);
  MPI_Allreduce(MPI_IN_PLACE, &status, 1, MPI_INT, MPI_MAX, communicator);
  if (!made || status != BFSENS_OK) {
    free(made);
    return (bfsens_status)status;
  }
  made->context = context;
  MPI_Comm_dup(communicator, &made->communicator);
  MPI_Comm_rank(communicator, &made->rank);
  MPI_Comm_size(communicator, &made->size);
  *mpi = made;
  return BFSENS_OK;
}

void bfsens_mpi_free(bfsens_mpi *mpi) {
  if (!mpi)
    return;
  (void)bfs_meet(mpi, BFS_FREE, 0, BFSENS_OK, NULL);
  if (mpi->end_solver)
    mpi->end_solver(mpi);
  MPI_Comm_free(&mpi->communicator);
  free(mpi);
}

const char *bfsens_mpi_message(const bfsens_mpi *mpi) {
  return mpi ? mpi->message
             : "There is no group. Make one after MPI_Init(), from a context and a communicator.";
}

bfsens_status bfsens_mpi_agree(bfsens_mpi *mpi, bfsens_status status) {
  if (!mpi)
    return BFSENS_ERROR_ARGUMENT;
  const char *message = bfsens_context_message(mpi->context);
  return bfs_meet(mpi, BFS_AGREE, 0, status, *message ? message : bfsens_status_name(status));
}
