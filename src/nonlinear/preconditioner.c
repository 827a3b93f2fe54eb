#include "nonlinear/preconditioner.h"

#include <math.h>

/* What other work is worth in operations of a large factorisation, as measured on one core: a byte of factors
 * that is made, one that is read in a solve, and an operation in the small products of a cell. */
static const double per_byte_made = 60;
static const double per_byte_read = 5;
static const double per_small_operation = 5;

static void release_blocks(void *resource) {
  bfs_release(((bfs_preconditioner *)resource)->blocks);
}

bfsens_status bfs_preconditioner_create(const bfs_linearization *linear, int width,
                                        bfs_preconditioner **preconditioner) {
  BFS_NEW_OBJECT(bfs_preconditioner, made, bfs_context_of(linear->planes->forcing));
  BFS_TRY(bfs_pool_own(&made->base.pool, made, release_blocks));
  made->width = width;
  made->shift = linear->shift;
  if (width > 1) {
    const bfsens_status status = bfs_wave_groups_create(&made->base.pool, linear, width, &made->groups);
    BFS_TRY(status == BFSENS_ERROR_SINGULAR ? BFSENS_ERROR_CONVERGENCE : status);
    made->grouped = linear->planes->span.count;
  }
  BFS_TRY(bfs_preconditioner_cover(made, linear));
  *preconditioner = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_preconditioner_cover(bfs_preconditioner *preconditioner, const bfs_linearization *linear) {
  const bfs_fourier *span = &linear->planes->span;
  bfs_blocks *known = preconditioner->blocks;
  if (span->count == (known ? known->span.count : preconditioner->grouped))
    return BFSENS_OK;

  /* The first wave of a flow is its mean. */
  BFS_AUTO bfs_jacobian *jacobian = known ? bfs_retain(known->jacobian) : NULL;
  if (!jacobian)
    BFS_TRY(bfs_jacobian_create(linear->planes->domain, linear->planes->viscosity, linear->flow, &jacobian));
  BFS_TRY(bfs_blocks_create(jacobian, span, preconditioner->grouped, preconditioner->shift, known,
                            &preconditioner->blocks));
  bfs_release(known);
  return BFSENS_OK;
}

static bfsens_status solve_blocks(const bfs_preconditioner *preconditioner, const bfs_linearization *linear,
                                  const double *load, double *x) {
  const bfsens_index size = linear->planes->size;
  const bfsens_index first = preconditioner->grouped * linear->planes->prisms.space->size;
  for (bfsens_index at = first; at < bfs_linearization_length(linear); at += size)
    bfs_copy(size - first, load + at, x + at);
  return bfs_blocks_solve(preconditioner->blocks, linear->is_complex, linear->transpose, x);
}

bfsens_status bfs_preconditioner_apply(const bfs_preconditioner *preconditioner,
                                       const bfs_linearization *linear, const double *load, double *x) {
  const bfsens_index length = bfs_linearization_length(linear);
  const int grouped = preconditioner->groups ? bfs_wave_groups_stages(preconditioner->groups) : 0;
  const int stages = grouped + (preconditioner->blocks ? 1 : 0);
  BFS_SCRATCH(scratch, bfs_context_of(preconditioner));
  double *rest = BFS_RESERVE(&scratch, double, stages > 1 ? length : 1);
  BFS_ALLOCATED(&scratch);

  bfs_clear(length, x);
  for (int stage = 0; stage < stages; stage++) {
    if (stage > 0) {
      BFS_TRY(bfs_linearization_apply(linear, x, rest));
      for (bfsens_index i = 0; i < length; i++)
        rest[i] = load[i] - rest[i];
    }
    if (stage < grouped)
      BFS_TRY(bfs_wave_groups_solve(preconditioner->groups, stage, linear, stage ? rest : load, x));
    else
      BFS_TRY(solve_blocks(preconditioner, linear, stage ? rest : load, x));
  }
  return BFSENS_OK;
}

/* Each of 13 parts of a flow, a direction and a flux goes between the nodes, the points and the planes. */
static double price_of_product(const bfs_linearization *linear) {
  const bfs_planes *planes = linear->planes;
  const bfsens_space *space = planes->prisms.space;
  const double waves = planes->flow.count + (linear->is_complex ? 4.0 : 2.0) * planes->span.count;
  return per_small_operation * 2 * 13 * waves * (space->velocity.element.count + planes->span.planes) *
         space->point_count * (double)space->mesh->cell_count;
}

bfs_price bfs_preconditioner_price(const bfs_linearization *linear, bfs_wave_cost wave, int width) {
  const double parts = cimag(linear->shift) != 0 ? 2 : 1;
  const double precision = width == 1 ? 2 : 1; /* blocks are in double precision */
  const int size = bfs_family_size(linear->planes);
  const double families = (double)linear->planes->span.count / size;
  const int last = size % width;
  const int whole = size / width;

  const double bytes = parts * precision * families * wave.bytes * (whole * pow(width, 2) + pow(last, 2));
  const double flops =
      parts * parts * precision * families * wave.flops * (whole * pow(width, 3) + pow(last, 3));
  const int products = width == 1 ? 1 : whole + (last > 0);
  return (bfs_price){.factors = flops + per_byte_made * bytes,
                     .step = products * price_of_product(linear) + per_byte_read * bytes,
                     .bytes = bytes + parts * precision * (wave.peak_bytes - wave.bytes) * pow(width, 2)};
}
