/* Points are dealt out in turn, so point k is point k / size of the sweep on process k % size. */
#include "group.h"

#include <limits.h>
#include <stdlib.h>

/* How many of `count` points fall to this process. */
static bfsens_index share_of(const bfsens_mpi *mpi, bfsens_index count) {
  return (count + mpi->size - 1 - mpi->rank) / mpi->size;
}

static const char *objection(const bfsens_mpi *mpi, const bfsens_sweep *sweep, const double *betas,
                             bfsens_index count) {
  if (mpi->distributed)
    return "The processes factor each matrix together, so they cannot take different points. Call "
           "bfsens_sweep_run() on all of them.";
  if (bfsens_sweep_count(sweep) != 0)
    return "The sweep is missing or already has points. Give a new one.";
  return count < 0 || count > INT_MAX || (count > 0 && !betas)
             ? "The wavenumbers are missing. Give an array and its length."
             : NULL;
}

bfsens_status bfsens_mpi_sweep_run(bfsens_mpi *mpi, bfsens_sweep *sweep, const double *betas,
                                   bfsens_index betas_length) {
  if (!mpi)
    return BFSENS_ERROR_ARGUMENT;
  const char *problem = objection(mpi, sweep, betas, betas_length);
  bfsens_status status =
      bfs_meet(mpi, BFS_SWEEP, betas_length, problem ? BFSENS_ERROR_ARGUMENT : BFSENS_OK, problem);
  if (status != BFSENS_OK || problem)
    return status;
  const bfsens_index count = share_of(mpi, betas_length);
  double *own = calloc((size_t)count + 1, sizeof *own);
  if (!own)
    return bfs_meet(mpi, BFS_AGREE, 0, BFSENS_ERROR_MEMORY, "Out of memory. Give fewer wavenumbers.");
  for (bfsens_index i = 0; i < count; i++)
    own[i] = betas[i * mpi->size + mpi->rank];
  status = bfsens_sweep_run(sweep, own, count);
  free(own);
  return bfsens_mpi_agree(mpi, status);
}

bfsens_status bfsens_mpi_sweep_values(bfsens_mpi *mpi, const bfsens_sweep *sweep, bfsens_index rank,
                                      bfsens_quantity quantity, double *values, bfsens_index values_length) {
  if (!mpi)
    return BFSENS_ERROR_ARGUMENT;
  const bool fits = values && values_length >= 0 && values_length <= INT_MAX &&
                    share_of(mpi, values_length) == bfsens_sweep_count(sweep);
  const bfsens_status status = bfs_meet(
      mpi, BFS_VALUES, values_length, fits ? BFSENS_OK : BFSENS_ERROR_ARGUMENT,
      "The array does not fit the sweep. Give one value for each wavenumber of bfsens_mpi_sweep_run().");
  if (status != BFSENS_OK || !fits)
    return status;
  for (bfsens_index k = 0; k < values_length; k++)
    values[k] = k % mpi->size == mpi->rank ? bfsens_sweep_value(sweep, k / mpi->size, rank, quantity) : 0;
  MPI_Allreduce(MPI_IN_PLACE, values, (int)values_length, MPI_DOUBLE, MPI_SUM, mpi->communicator);
  return BFSENS_OK;
}

bfsens_status bfsens_mpi_sweep_control(bfsens_mpi *mpi, const bfsens_sweep *sweep, bfsens_index point,
                                       bfsens_index rank, double *vector, bfsens_index vector_length) {
  if (!mpi)
    return BFSENS_ERROR_ARGUMENT;
  const int owner = point < 0 ? 0 : (int)(point % mpi->size);
  const bool owns = owner == mpi->rank;
  const bool fits = vector && point >= 0 && (!owns || point / mpi->size < bfsens_sweep_count(sweep));
  bfsens_status status =
      bfs_meet(mpi, BFS_CONTROL, point, fits ? BFSENS_OK : BFSENS_ERROR_ARGUMENT,
               "The vector is missing, or the sweep has no such point. Count points from 0.");
  if (status != BFSENS_OK)
    return status;
  if (owns)
    status = bfsens_sweep_control(sweep, point / mpi->size, rank, vector, vector_length);
  status = bfs_meet(mpi, BFS_CONTROL, vector_length, status, bfsens_context_message(mpi->context));
  if (status == BFSENS_OK)
    bfs_broadcast(mpi, owner, vector, vector_length);
  return status;
}
