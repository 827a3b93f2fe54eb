/* The optimal controls: the extreme eigenvectors of T c = mu N c. */
#include "optimize/optimum.h"
#include "linalg/lanczos.h"

#include <math.h>

enum { MAX_OPTIMA = 1000 };

/* A control of unit norm has c^2 h = 1 if it is flat on one cell of length h, and 0 elsewhere. Above this
 * value it is narrower than the cell. On a wall of fewer cells than the second, a narrow control is what was
 * asked for. */
static const double spike = 1.5;
enum { FEWEST_CELLS_FOR_A_SPIKE = 8 };

struct bfsens_optimum {
  bfs_object base;
  bfsens_tensor *tensor;
  bfs_extremes extremes;
};

static bfsens_status apply(void *data, const double *x, double *y) {
  return bfs_tensor_apply(data, x, y);
}

static bfsens_status apply_norm(void *data, const double *x, double *y) {
  bfs_actuation_apply_norm(((const bfsens_tensor *)data)->actuation, x, y);
  return BFSENS_OK;
}

static bfsens_status solve_norm(void *data, const double *x, double *y) {
  const bfs_actuation *actuation = ((const bfsens_tensor *)data)->actuation;
  bfs_copy(actuation->size, x, y);
  return bfs_actuation_solve_norm(actuation, y);
}

/* Rounds away from the kernel, to three digits, for a window that will do. */
static double round_outward(double x, double span, int way) {
  const double unit = pow(10, floor(log10(span)) - 2);
  return way * unit * ceil(way * x / unit);
}

bfsens_status bfs_check_optimization(const bfsens_objective *objective, const bfs_actuation *actuation,
                                     bfsens_goal goal, bfsens_index count) {
  bfsens_context *context = bfs_context_of(objective);
  const bfsens_index most = actuation->size < MAX_OPTIMA ? actuation->size : MAX_OPTIMA;
  BFS_REQUIRE(context, (unsigned)goal <= BFSENS_MAXIMIZE, "There is no goal %d. Give a bfsens_goal.",
              (int)goal);
  BFS_REQUIRE(context, count >= 1 && count <= most, "%lld optima were asked for. Ask for 1 to %lld.",
              (long long)count, (long long)most);

  if (actuation->settings.shapes)
    return BFSENS_OK;
  const bfs_kernel *kernel = bfs_objective_overlap(objective, actuation->cells);
  if (kernel) {
    double range[2];
    bfs_kernel_extent(kernel, range);
    return BFS_FAIL(
        context, BFSENS_ERROR_ARGUMENT,
        "The control covers the point at x = %.4g where the objective is measured, so it has no finite "
        "optimum. Give it a window that ends by x = %.6g or starts from x = %.6g, or a basis of shapes.",
        bfs_kernel_point(kernel).xy[0], round_outward(range[0], range[1] - range[0], -1),
        round_outward(range[1], range[1] - range[0], 1));
  }

  double corner[2];
  if (actuation->wall && bfs_wall_reaches_corner(actuation->wall, corner))
    bfs_warn(context,
             "The control reaches the sharp corner at (%g, %g), where the optimum is singular, so the result "
             "depends on the mesh there. Add a taper for one that converges.",
             corner[0], corner[1]);
  return BFSENS_OK;
}

/* Some objectives, such as the drag of the wall that blows, gain most from an ever narrower control. */
static void warn_of_spike(const bfs_actuation *actuation, const double *vector) {
  const bfs_wall *wall = actuation->wall;
  double corner[2];
  if (!wall || wall->segment_count < FEWEST_CELLS_FOR_A_SPIKE || actuation->settings.shapes ||
      bfs_wall_reaches_corner(wall, corner))
    return;

  for (bfsens_index k = 0; k < wall->segment_count * (wall->order + 1); k++) {
    const bfs_segment *segment = &wall->segments[k / (wall->order + 1)];
    const bfsens_index point = wall->segment_points[k];
    double square = 0; /* of a control of unit norm, so its inverse is the width of the peak */
    for (int c = 0; c < actuation->components; c++)
      square += pow(vector[c * wall->point_count + point], 2);
    if (square * (segment->end - segment->start) > spike) {
      bfs_warn(bfs_context_of(actuation),
               "The optimal control is a spike within one cell, at (%.4g, %.4g), so the result depends on "
               "the mesh. Smooth the control, or give it a basis.",
               actuation->points[3 * point], actuation->points[3 * point + 1]);
      return;
    }
  }
}

bfsens_status bfsens_optimum_compute(bfsens_tensor *tensor, bfsens_goal goal, bfsens_index count,
                                     bfsens_optimum **optimum) {
  bfsens_context *context = bfs_context_of(tensor);
  BFS_OUTPUT(context, optimum);
  BFS_NOT_NULL(NULL, tensor);
  const bfs_actuation *actuation = tensor->actuation;
  BFS_TRY(bfs_check_wavy(context, tensor->op->harmonic.beta));
  BFS_TRY(bfs_check_optimization(tensor->objective, actuation, goal, count));

  BFS_NEW_OBJECT(bfsens_optimum, made, context);
  made->tensor = bfs_hold(&made->base.pool, tensor);
  BFS_ALLOCATED(&made->base.pool);

  const bfs_pencil pencil = {.size = actuation->size,
                             .apply = apply,
                             .apply_norm = apply_norm,
                             .solve_norm = solve_norm,
                             .data = tensor,
                             .tolerance = bfs_context_of(tensor)->optimum_tolerance,
                             .stage = "optimum"};
  BFS_TRY(bfs_lanczos(&made->base.pool, &pencil, goal == BFSENS_MAXIMIZE, (int)count, &made->extremes));

  /* The sign of a control is free, and is chosen to make its peak positive. */
  for (bfsens_index rank = 0; rank < count; rank++) {
    double *vector = made->extremes.vectors + rank * actuation->size;
    double xy[2];
    double peak = 0;
    BFS_TRY(bfs_actuation_peak(actuation, vector, xy, &peak));
    bfs_scale(actuation->size, copysign(1, peak), vector);
  }

  warn_of_spike(actuation, made->extremes.vectors);
  bfs_log(context, BFSENS_LOG_INFO, "Optimum at beta = %g: %.6g, after %d steps.", tensor->op->harmonic.beta,
          made->extremes.values[0], made->extremes.iterations);
  *optimum = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_optimum_free(bfsens_optimum *optimum) {
  bfs_release(optimum);
}

bfsens_index bfsens_optimum_count(const bfsens_optimum *optimum) {
  return optimum ? optimum->extremes.count : -1;
}

bfsens_index bfsens_optimum_iterations(const bfsens_optimum *optimum) {
  return optimum ? optimum->extremes.iterations : -1;
}

static bool has_rank(const bfsens_optimum *optimum, bfsens_index rank) {
  return optimum && rank >= 0 && rank < optimum->extremes.count;
}

static bfsens_status check_rank(const bfsens_optimum *optimum, bfsens_index rank) {
  BFS_NOT_NULL(NULL, optimum);
  BFS_REQUIRE(bfs_context_of(optimum), has_rank(optimum, rank),
              "There is no rank %lld. Give one from 0 to %d.", (long long)rank, optimum->extremes.count - 1);
  return BFSENS_OK;
}

double bfsens_optimum_value(const bfsens_optimum *optimum, bfsens_index rank) {
  return has_rank(optimum, rank) ? optimum->extremes.values[rank] : NAN;
}

double bfsens_optimum_residual(const bfsens_optimum *optimum, bfsens_index rank) {
  return has_rank(optimum, rank) ? optimum->extremes.residuals[rank] : NAN;
}

bfsens_status bfsens_optimum_control(const bfsens_optimum *optimum, bfsens_index rank, double *vector,
                                     bfsens_index vector_length) {
  BFS_TRY(check_rank(optimum, rank));
  BFS_ARRAY(bfs_context_of(optimum), vector, optimum->tensor->actuation->size);
  bfs_copy(vector_length, optimum->extremes.vectors + rank * vector_length, vector);
  return BFSENS_OK;
}

bfsens_status bfsens_optimum_response(const bfsens_optimum *optimum, bfsens_index rank,
                                      bfsens_response **response) {
  BFS_OUTPUT(bfs_context_of(optimum), response);
  BFS_TRY(check_rank(optimum, rank));
  const bfsens_index m = optimum->tensor->actuation->size;
  return bfsens_tensor_evaluate(optimum->tensor, optimum->extremes.vectors + rank * m, m, response);
}
