/* bfsens-mpi: the bfsens command on all the processes of mpirun. */
#include "cli.h"
#include "heap.h"

#include <bfsens_mpi.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* How long a process that has failed waits for the others to fail likewise, before it ends them. */
static const double patience = 3;

typedef struct launch {
  cli_host host;
  bool together; /* factor each matrix on all processes, however many points there are */
  bfsens_mpi *group;
  MPI_Comm ending;
  bool ended;
  int statuses[2]; /* the worst exit status of any process, and that of the one that speaks */
} launch;

static bfsens_status set_up(void *data, bfsens_context *context, bfsens_index points, bool *spread) {
  launch *l = data;
  *spread = l->host.size > 1 && points >= l->host.size && !l->together;
  if (*spread || (l->host.size == 1 && !l->together))
    return BFSENS_OK;
  const bfsens_status status = bfsens_mpi_create(context, MPI_COMM_WORLD, &l->group);
  return status == BFSENS_OK ? bfsens_mpi_distribute(l->group) : status;
}

static void share(void *data, int root, double *values, bfsens_index count) {
  (void)data;
  const int piece = 1 << 27;
  for (bfsens_index at = 0; at < count; at += piece)
    MPI_Bcast(values + at, count - at < piece ? (int)(count - at) : piece, MPI_DOUBLE, root, MPI_COMM_WORLD);
}

/* Waits for all the processes to end. One that has failed gives up after a while, and returns false. */
static bool end_together(launch *l, int status) {
  MPI_Request request = MPI_REQUEST_NULL;
  l->ended = true;
  l->statuses[0] = status;
  l->statuses[1] = l->host.speaks ? status : 0;
  MPI_Iallreduce(MPI_IN_PLACE, l->statuses, 2, MPI_INT, MPI_MAX, l->ending, &request);
  const double deadline = MPI_Wtime() + patience;
  int done = 0;
  while (MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done &&
         (status == 0 || MPI_Wtime() < deadline))
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
  return done; /* NOLINT(clang-analyzer-optin.mpi.MPI-Checker): MPI_Test() has completed it, or MPI_Abort()
                  will */
}

static void fail(void *data, int exit_status, const char *message) {
  launch *l = data;
  const bool all_ended = end_together(l, exit_status);
  if (!l->host.speaks && !(all_ended && l->statuses[1] != 0))
    (void)fprintf(stderr, "bfsens: error on process %d of %d: %s\n", l->host.rank, l->host.size, message);
  else if (l->host.speaks && l->group && *bfsens_mpi_message(l->group))
    (void)fprintf(stderr, "bfsens: error: %s\n", bfsens_mpi_message(l->group));
  if (!all_ended)
    MPI_Abort(MPI_COMM_WORLD, exit_status);
}

int main(int argc, char **argv) {
  heap_prepare();
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  launch l = {.host = {.data = &l, .set_up = set_up, .share = share, .fail = fail},
              .together = argc > 1 && strcmp(argv[1], "--factor-together") == 0};
  MPI_Comm_rank(MPI_COMM_WORLD, &l.host.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &l.host.size);
  MPI_Comm_dup(MPI_COMM_WORLD, &l.ending);
  l.host.speaks = l.host.rank == 0;
  const int status = cli_main(argc - l.together, argv + l.together, &l.host);
  if (!l.ended && !end_together(&l, status))
    MPI_Abort(MPI_COMM_WORLD, status);
  bfsens_mpi_free(l.group);
  MPI_Comm_free(&l.ending);
  MPI_Finalize();
  return l.statuses[0];
}
