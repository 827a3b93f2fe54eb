/* The wavenumbers share the flow, its matrices, the adjoint and the tree of the factorisation. Each is a task
 * of its own, but for chains beta, 2 beta, 4 beta, in which the factors for one point's second harmonic serve
 * the next point too. None starts from another's result, so its digits depend neither on the threads nor on
 * the list. */
#include "optimize/sweep.h"

#include "core/parallel.h"

#include <math.h>

bfsens_status bfsens_sweep_create(const bfsens_objective *objective, const bfsens_control *control,
                                  bfsens_parity parity, bfsens_goal goal, bfsens_index count,
                                  bfsens_sweep **sweep) {
  bfsens_context *context = bfs_context_of(objective);
  BFS_OUTPUT(context, sweep);
  BFS_NOT_NULL(bfs_context_of(control), objective);
  BFS_TRY(bfs_control_check(control, objective->flow));
  BFS_TRY(bfs_check_parity(context, parity));
  BFS_TRY(bfs_check_optimization(objective, control->actuation, goal, count));
  BFS_NEW_OBJECT(bfsens_sweep, made, context);
  BFS_AUTO bfsens_control *copy = NULL;
  BFS_TRY(bfs_control_wrap(control->actuation, &copy));
  made->objective = bfs_hold(&made->base.pool, objective);
  made->control = bfs_hold(&made->base.pool, copy);
  BFS_ALLOCATED(&made->base.pool);
  made->parity = parity;
  made->goal = goal;
  made->ranks = count;
  *sweep = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_sweep_free(bfsens_sweep *sweep) {
  bfs_release(sweep);
}

bfsens_status bfsens_sweep_set_second_harmonic(bfsens_sweep *sweep, int enabled) {
  BFS_NOT_NULL(NULL, sweep);
  sweep->second_harmonic = enabled != 0;
  return BFSENS_OK;
}

bfsens_status bfsens_sweep_set_callback(bfsens_sweep *sweep, bfsens_point_fn callback, void *data) {
  BFS_NOT_NULL(NULL, sweep);
  sweep->callback = callback;
  sweep->callback_data = data;
  return BFSENS_OK;
}

typedef struct batch {
  bfsens_sweep *sweep;
  bfs_sweep_entry *entries;
  bool second_harmonic;
  bfsens_index count, published;
  bfsens_index *doubled; /* of each point: the next of its chain, or -1 */
  bfsens_index *task_of; /* of each point */
  bfsens_index *heads;   /* of each task: its first point */
} batch;

/* Lists the tasks in the order of their first points, and gives their number. Only a later point can follow.
 */
static bfsens_index link_chains(const batch *b, const double *betas) {
  bfsens_index tasks = 0;
  for (bfsens_index i = 0; i < b->count; i++) {
    bfsens_index half = b->second_harmonic ? 0 : i;
    while (half < i && !(2 * betas[half] == betas[i] && b->doubled[half] < 0))
      half++;

    b->doubled[i] = -1;
    b->task_of[i] = half < i ? b->task_of[half] : tasks;
    if (half < i)
      b->doubled[half] = i;
    else
      b->heads[tasks++] = i;
  }
  return tasks;
}

static bfsens_status keep_figures(const batch *b, const bfsens_optimum *optimum, bfsens_index rank,
                                  bfs_sweep_entry *entry) {
  BFS_AUTO bfsens_response *response = NULL;
  BFS_TRY(bfsens_optimum_response(optimum, rank, &response));
  BFS_TRY(bfsens_optimum_control(optimum, rank, entry->vector, b->sweep->control->actuation->size));
  entry->optimum = bfsens_optimum_value(optimum, rank);
  entry->residual = bfsens_optimum_residual(optimum, rank);

  entry->values[BFSENS_SECOND_HARMONIC] = NAN;
  for (int quantity = 0; quantity <= BFSENS_BETA_SLOPE; quantity++)
    if (quantity != BFSENS_SECOND_HARMONIC || b->second_harmonic)
      BFS_TRY(bfsens_response_value(response, (bfsens_quantity)quantity, &entry->values[quantity]));
  return BFSENS_OK;
}

/* `factors` holds those at twice the wavenumber of the point before, or NULL, and then those of this point.
 */
static bfsens_status compute_point(const batch *b, bfsens_index point, bfs_solver **factors) {
  const bfsens_sweep *sweep = b->sweep;
  bfs_sweep_entry *entries = b->entries + point * sweep->ranks;
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_TRY(bfsens_operator_create(sweep->objective->flow, entries->beta, sweep->parity, &op));
  if (*factors && (*factors)->harmonic.parity == sweep->parity) /* the square of an odd control is even */
    op->solver = bfs_hold(&op->base.pool, *factors);
  bfs_release(*factors);
  *factors = NULL;
  BFS_ALLOCATED(&op->base.pool);

  BFS_AUTO bfsens_tensor *tensor = NULL;
  BFS_AUTO bfsens_optimum *optimum = NULL;
  BFS_TRY(bfsens_tensor_create(op, sweep->objective, sweep->control, &tensor));
  tensor->keeps_doubled = true;
  BFS_TRY(bfsens_optimum_compute(tensor, sweep->goal, sweep->ranks, &optimum));
  for (bfsens_index rank = 0; rank < sweep->ranks; rank++)
    BFS_TRY(keep_figures(b, optimum, rank, entries + rank));

  *factors = bfs_retain(tensor->doubled);
  return BFSENS_OK;
}

static bfsens_status compute_chain(void *data, bfsens_index task) {
  const batch *b = data;
  BFS_AUTO bfs_solver *factors = NULL;
  for (bfsens_index point = b->heads[task]; point >= 0; point = b->doubled[point])
    BFS_TRY(compute_point(b, point, &factors));
  return BFSENS_OK;
}

/* All the tasks up to this one are finished. */
static bfsens_status publish_points(void *data, bfsens_index task) {
  batch *b = data;
  bfsens_sweep *sweep = b->sweep;
  for (; b->published < b->count && b->task_of[b->published] <= task; b->published++) {
    sweep->count++;
    if (sweep->callback && sweep->callback(sweep->callback_data, sweep->count - 1) != 0)
      return BFS_FAIL(bfs_context_of(sweep), BFSENS_ERROR_CANCELLED, "Cancelled during: sweep.");
  }
  return BFSENS_OK;
}

/* Makes room for more points after those that are finished. */
static bfsens_status reserve(bfsens_sweep *sweep, const double *betas, bfsens_index count) {
  bfs_pool *pool = &sweep->base.pool;
  const bfsens_index m = sweep->control->actuation->size;
  const bfsens_index used = sweep->count * sweep->ranks;
  const bfsens_index more = count * sweep->ranks;
  if (used + more > sweep->capacity) {
    bfs_sweep_entry *entries = BFS_NEW(pool, bfs_sweep_entry, 2 * used + more);
    BFS_ALLOCATED(pool);
    for (bfsens_index k = 0; k < used; k++)
      entries[k] = sweep->entries[k];
    sweep->entries = entries;
    sweep->capacity = 2 * used + more;
  }
  double *vectors = BFS_NEW(pool, double, more *m);
  BFS_ALLOCATED(pool);
  for (bfsens_index k = 0; k < more; k++)
    sweep->entries[used + k] = (bfs_sweep_entry){.beta = betas[k / sweep->ranks], .vector = vectors + k * m};
  return BFSENS_OK;
}

static bfsens_status count_threads(const bfsens_sweep *sweep, int *threads) {
  const bfsens_objective *objective = sweep->objective;
  double bytes = 0;
  BFS_TRY(bfs_solver_bytes(objective->flow->jacobian, (bfs_harmonic){.beta = 1, .parity = sweep->parity},
                           &bytes));

  /* An eigenvalue needs complex factors too, which are twice as large. */
  int factorizations = sweep->second_harmonic ? 2 : 1;
  for (int k = 0; k < objective->count; k++)
    factorizations += objective->summands[k].functional->mode ? 2 : 0;
  *threads =
      objective->calls_back ? 1 : bfs_threads_within_budget(bfs_context_of(sweep), factorizations * bytes);
  return BFSENS_OK;
}

bfsens_status bfsens_sweep_run(bfsens_sweep *sweep, const double *betas, bfsens_index betas_length) {
  BFS_NOT_NULL(NULL, sweep);
  bfsens_context *context = bfs_context_of(sweep);
  BFS_REQUIRE(context, !sweep->running,
              "The sweep was run from its own callback. Wait for the first run to end.");
  BFS_ARRAY(context, betas, betas_length > 0 ? betas_length : 0);
  for (bfsens_index i = 0; i < betas_length; i++) {
    BFS_TRY(bfs_check_beta(context, betas[i]));
    BFS_TRY(bfs_check_wavy(context, betas[i]));
  }
  if (betas_length == 0)
    return BFSENS_OK;
  BFS_TRY(reserve(sweep, betas, betas_length));

  BFS_SCRATCH(scratch, context);
  batch b = {.sweep = sweep,
             .entries = sweep->entries + sweep->count * sweep->ranks,
             .second_harmonic = sweep->second_harmonic,
             .count = betas_length,
             .doubled = BFS_NEW(&scratch, bfsens_index, betas_length),
             .task_of = BFS_NEW(&scratch, bfsens_index, betas_length),
             .heads = BFS_NEW(&scratch, bfsens_index, betas_length)};
  BFS_ALLOCATED(&scratch);

  bfs_loop loop = {.count = link_chains(&b, betas),
                   .task = compute_chain,
                   .data = &b,
                   .stage = "sweep",
                   .finished = publish_points};
  BFS_TRY(count_threads(sweep, &loop.max_threads));
  sweep->running = true;
  const bfsens_status status = bfs_parallel(context, &loop);
  sweep->running = false;
  return status;
}

static const bfs_sweep_entry *entry_at(const bfsens_sweep *sweep, bfsens_index point, bfsens_index rank) {
  const bool exists = sweep && point >= 0 && point < sweep->count && rank >= 0 && rank < sweep->ranks;
  return exists ? &sweep->entries[point * sweep->ranks + rank] : NULL;
}

bfsens_index bfsens_sweep_count(const bfsens_sweep *sweep) {
  return sweep ? sweep->count : -1;
}

double bfsens_sweep_beta(const bfsens_sweep *sweep, bfsens_index point) {
  const bfs_sweep_entry *entry = entry_at(sweep, point, 0);
  return entry ? entry->beta : NAN;
}

double bfsens_sweep_value(const bfsens_sweep *sweep, bfsens_index point, bfsens_index rank,
                          bfsens_quantity quantity) {
  const bfs_sweep_entry *entry = entry_at(sweep, point, rank);
  return entry && (unsigned)quantity <= BFSENS_BETA_SLOPE ? entry->values[quantity] : NAN;
}

double bfsens_sweep_residual(const bfsens_sweep *sweep, bfsens_index point, bfsens_index rank) {
  const bfs_sweep_entry *entry = entry_at(sweep, point, rank);
  return entry ? entry->residual : NAN;
}

bfsens_status bfsens_sweep_control(const bfsens_sweep *sweep, bfsens_index point, bfsens_index rank,
                                   double *vector, bfsens_index vector_length) {
  BFS_NOT_NULL(NULL, sweep);
  const bfs_sweep_entry *entry = entry_at(sweep, point, rank);
  BFS_REQUIRE(
      bfs_context_of(sweep), entry,
      "There is no rank %lld at point %lld: the sweep has %lld ranks and %lld points. Count both from 0.",
      (long long)rank, (long long)point, (long long)sweep->ranks, (long long)sweep->count);
  BFS_ARRAY(bfs_context_of(sweep), vector, sweep->control->actuation->size);
  bfs_copy(vector_length, entry->vector, vector);
  return BFSENS_OK;
}
