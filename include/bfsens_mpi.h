/** @file
 * Several processes: sweeps that are spread over them, and one matrix factored by all. In libbfsens_mpi.
 *
 * Every function here but bfsens_mpi_message() is collective: each process of the communicator calls it, with
 * the same arguments. The host initialises and finalises MPI.
 */
#ifndef BFSENS_MPI_H
#define BFSENS_MPI_H

#include <bfsens.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The processes that work together, each with a context of its own. */
typedef struct bfsens_mpi bfsens_mpi;

/** Joins the processes of a communicator, of which it keeps a duplicate. */
BFSENS_API bfsens_status bfsens_mpi_create(bfsens_context *context, MPI_Comm communicator, bfsens_mpi **mpi);

/** Ends the group. After bfsens_mpi_distribute(), free the context and all its handles first. */
BFSENS_API void bfsens_mpi_free(bfsens_mpi *mpi);

/** The cause and the remedy of the latest failure of a function here, with the process that it was on. */
BFSENS_API const char *bfsens_mpi_message(const bfsens_mpi *mpi);

/** Takes this process's status, and gives all of them that of the first which has failed.
 *
 * Call it after your calls to the library, and at once when one fails. Processes that wait for this one in a
 * distributed solve then leave it with ::BFSENS_ERROR_CALLBACK, and learn the cause from their own call to
 * this function. A group that was parted in this way can only be freed. */
BFSENS_API bfsens_status bfsens_mpi_agree(bfsens_mpi *mpi, bfsens_status status);

/** Has the context factor and solve with distributed MUMPS, before any flow is made on it. From then on, all
 * processes must make the same calls on their contexts, and all get the results. */
BFSENS_API bfsens_status bfsens_mpi_distribute(bfsens_mpi *mpi);

/** Runs an empty sweep, of which process `k % size` computes point k, on its own threads. The sweep of each
 * process then holds its own points only. Not after bfsens_mpi_distribute(). */
BFSENS_API bfsens_status bfsens_mpi_sweep_run(bfsens_mpi *mpi, bfsens_sweep *sweep, const double *betas,
                                              bfsens_index betas_length);

/** Gives every process one figure of each point of such a sweep, as bfsens_sweep_value() does. */
BFSENS_API bfsens_status bfsens_mpi_sweep_values(bfsens_mpi *mpi, const bfsens_sweep *sweep,
                                                 bfsens_index rank, bfsens_quantity quantity, double *values,
                                                 bfsens_index values_length);

/** Gives every process one control vector of such a sweep, as bfsens_sweep_control() does. */
BFSENS_API bfsens_status bfsens_mpi_sweep_control(bfsens_mpi *mpi, const bfsens_sweep *sweep,
                                                  bfsens_index point, bfsens_index rank, double *vector,
                                                  bfsens_index vector_length);

#ifdef __cplusplus
}
#endif

#endif
