/* A Lyapunov-Schmidt reduction to two coordinates: the amplitude x of the mode, and the relative change m of
 * the viscosity. A force psi along the mode holds the flow at any (x, m):
 *
 *     R(q; nu (1 + m)) = psi f,     f . (q - q0) = x,     f = M mode.
 *
 * The steady flows are the contour psi(x, m) = 0. Two branches cross where that contour runs through a saddle
 * of psi, and a mesh without the symmetry of the flow only lifts the saddle off 0. So Newton's method seeks
 * grad psi = 0 (Moore 1980). The contours through the saddle give the tangents, and its height gives the gap.
 */
#include "flow/crossing.h"

#include "flow/newton.h"

#include <math.h>

enum { AMPLITUDE, VISCOSITY, MOST_ITERATIONS = 8 };

/* Of Newton's last step. Convergence is quadratic, and J must not become singular to round-off. */
static const double crossing_tolerance = 1e-5;

/* Newton's first estimate of the way to a crossing may be too long by this factor. */
static const double overshoot = 2;

/* psi to second order round the present place. In directions, the place of p holds m. */
typedef struct reduction {
  const bfs_path *path;
  double *place;
  double *force;         /* f */
  double *correction;    /* what takes the place to R = psi f */
  double *directions[2]; /* dq/dx and dq/dm */
  double *weights;       /* w, with which psi = w . R to first order */
  double *work[2];
  double psi, gradient[2], hessian[2][2];
} reduction;

bfs_crossing bfs_crossing_new(bfs_pool *pool, const bfs_path *path) {
  const bfsens_index length = path->size + 1;
  return (bfs_crossing){.place = BFS_NEW(pool, double, length),
                        .tangents = {BFS_NEW(pool, double, length), BFS_NEW(pool, double, length)}};
}

/* With z = J^-1 f, the change that answers a load b at a fixed x is  -J^-1 b + psi_b z,  where
 * psi_b = f . J^-1 b / f . z. */
static bfsens_status answer(const reduction *r, const bfs_solver *factors, double *load, double *psi) {
  const bfsens_index n = r->path->size;
  BFS_TRY(bfs_solver_solve(factors, false, load, load));
  const double amplitude = bfs_dot(n, r->force, load);
  bfs_scale(n, -1, load);
  bfs_axpy(n, amplitude, r->directions[AMPLITUDE], load);
  *psi = amplitude * r->gradient[AMPLITUDE];
  return BFSENS_OK;
}

static bfsens_status find_first_order(reduction *r, const bfs_solver *factors) {
  const bfs_path *path = r->path;
  const bfsens_index n = path->size;
  BFS_TRY(bfs_solver_solve(factors, false, r->force, r->directions[AMPLITUDE]));
  BFS_TRY(bfs_solver_solve(factors, true, r->force, r->weights));
  r->gradient[AMPLITUDE] = 1 / bfs_dot(n, r->force, r->directions[AMPLITUDE]);
  bfs_scale(n, r->gradient[AMPLITUDE], r->directions[AMPLITUDE]);
  bfs_scale(n, r->gradient[AMPLITUDE], r->weights);

  bfs_path_slope(path, r->place, r->work[0], r->directions[VISCOSITY]);
  r->directions[VISCOSITY][n] = 1;
  BFS_TRY(answer(r, factors, r->directions[VISCOSITY], &r->gradient[VISCOSITY]));

  bfs_residual(path->domain, bfs_path_viscosity(path, r->place), r->place, r->correction);
  return answer(r, factors, r->correction, &r->psi);
}

/* w . R at the place plus up to two directions. */
static double weighed_residual(const reduction *r, const double *a, const double *b) {
  const bfsens_index n = r->path->size;
  double *moved = r->work[0];
  bfs_copy(n, r->place, moved);
  moved[n] = 1;
  if (a)
    bfs_axpy(n + 1, 1, a, moved);
  if (b)
    bfs_axpy(n + 1, 1, b, moved);
  bfs_residual(r->path->domain, bfs_path_viscosity(r->path, r->place) * moved[n], moved, r->work[1]);
  return bfs_dot(n, r->weights, r->work[1]);
}

/* psi_ab = w . R''(a, b). R is quadratic in (q, m), so R''(a, b) = R(+a+b) - R(+a) - R(+b) + R exactly. The
 * gradient also gets the change that the correction makes to it. */
static void find_second_order(reduction *r) {
  const double *ways[3] = {r->directions[AMPLITUDE], r->directions[VISCOSITY], r->correction};
  const double here = weighed_residual(r, NULL, NULL);
  double along[3];
  for (int i = 0; i < 3; i++)
    along[i] = weighed_residual(r, ways[i], NULL);

  for (int i = 0; i < 2; i++)
    for (int j = i; j < 3; j++) {
      const double second = weighed_residual(r, ways[i], ways[j]) - along[i] - along[j] + here;
      if (j < 2)
        r->hessian[i][j] = r->hessian[j][i] = second;
      else
        r->gradient[i] += second;
    }
}

static double determinant_of(const reduction *r) {
  return r->hessian[0][0] * r->hessian[1][1] - r->hessian[0][1] * r->hessian[0][1];
}

static void combine(const reduction *r, const double coordinates[2], double *direction) {
  bfs_clear(r->path->size + 1, direction);
  for (int i = 0; i < 2; i++)
    bfs_axpy(r->path->size + 1, coordinates[i], r->directions[i], direction);
}

/* Moves by d = -H^-1 grad psi to the saddle of the quadratic, and returns the length of the move. */
static double move_to_saddle(reduction *r) {
  const bfsens_index n = r->path->size;
  const double *g = r->gradient;
  const double d[2] = {(r->hessian[0][1] * g[1] - r->hessian[1][1] * g[0]) / determinant_of(r),
                       (r->hessian[0][1] * g[0] - r->hessian[0][0] * g[1]) / determinant_of(r)};
  double *move = r->work[0];
  combine(r, d, move);
  bfs_axpy(n, 1, r->correction, move);
  bfs_axpy(n + 1, 1, move, r->place);
  r->psi += (g[0] * d[0] + g[1] * d[1]) / 2;
  return bfs_path_length(r->path, move);
}

/* The tangents solve t^T H t = 0. At the place + a t0 + b t1, psi has risen by a b t0^T H t1, so the branches
 * are a hyperbola, which passes at a distance of about sqrt(2 a b). */
static void describe(const reduction *r, bfs_crossing *crossing) {
  const bfsens_index n = r->path->size;
  const double mixed = r->hessian[0][1];
  const double root = -mixed - copysign(sqrt(-determinant_of(r)), mixed);
  double t[2][2] = {{r->hessian[1][1], root}, {root, r->hessian[0][0]}};

  for (int k = 0; k < 2; k++) {
    combine(r, t[k], crossing->tangents[k]);
    const double length = bfs_path_length(r->path, crossing->tangents[k]);
    bfs_scale(n + 1, 1 / length, crossing->tangents[k]);
    bfs_scale(2, 1 / length, t[k]);
  }
  if (fabs(t[1][VISCOSITY]) > fabs(t[0][VISCOSITY])) {
    double *faster = crossing->tangents[1];
    crossing->tangents[1] = crossing->tangents[0];
    crossing->tangents[0] = faster;
  }

  double twist = 0;
  for (int i = 0; i < 2; i++)
    twist += t[0][i] * bfs_dot(2, r->hessian[i], t[1]);
  crossing->gap = sqrt(2 * fabs(r->psi / twist));
}

static bfsens_status seek_saddle(reduction *r, const double *start, const bfs_solver *factors, double reach,
                                 bool *found) {
  for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    BFS_AUTO bfs_solver *solver = NULL;
    if (iteration > 0)
      BFS_TRY(bfs_path_factor(r->path, r->place, &solver));
    BFS_TRY(find_first_order(r, solver ? solver : factors));
    find_second_order(r);

    const double move = move_to_saddle(r);
    const double distance = bfs_path_chord(r->path, start, r->place, r->work[0]);
    if (!(distance < overshoot * reach))
      return BFSENS_OK;
    if (move < crossing_tolerance) {
      *found = distance < reach && determinant_of(r) < 0;
      return BFSENS_OK;
    }
  }
  return BFSENS_OK;
}

bfsens_status bfs_crossing_find(const bfs_path *path, const double *place, const bfs_solver *factors,
                                const double *mode, double reach, bfs_crossing *crossing, bool *found) {
  const bfsens_index n = path->size;
  BFS_SCRATCH(scratch, bfs_context_of(factors));
  reduction r = {.path = path, .place = crossing->place};
  double **vectors[] = {&r.force,   &r.correction, &r.directions[0], &r.directions[1],
                        &r.weights, &r.work[0],    &r.work[1]};
  for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
    *vectors[k] = BFS_NEW(&scratch, double, n + 1);
  BFS_ALLOCATED(&scratch);
  *found = false;

  /* Scale f so that x = 1 is a change of length 1, which keeps the differences of R well above round-off. */
  bfs_copy(n, mode, r.work[0]);
  const double scale = bfs_path_length(path, r.work[0]) / bfs_space_energy(path->domain->space, mode);
  if (!isnormal(scale))
    return BFSENS_OK;
  bfs_space_add_mass(path->domain->space, scale, mode, r.force);

  bfs_copy(n + 1, place, r.place);
  const bfsens_status status = seek_saddle(&r, place, factors, reach, found);
  if (*found)
    describe(&r, crossing);
  return bfs_went_astray(status) ? BFSENS_OK : status;
}

/* The integral of (y u - x v) g. The weight g is nearly 1. Its slight slope decides for states whose symmetry
 * leaves them no angular momentum. */
int bfs_crossing_side(const bfsens_space *space, const double *state) {
  static const double slope[2] = {0.031, 0.017};
  const bfs_sparse *mass = &space->mass;
  const double *xy = space->velocity.xy;
  const double *v = state + bfs_offset(space, BFS_V);

  double corner[2] = {INFINITY, INFINITY};
  for (bfsens_index i = 0; i < 2 * space->mesh->vertex_count; i++)
    corner[i % 2] = fmin(corner[i % 2], space->mesh->xy[i]);

  double moment = 0;
  for (bfsens_index j = 0; j < mass->columns; j++) {
    const double x = (xy[2 * j] - corner[0]) / space->mesh->size;
    const double y = (xy[2 * j + 1] - corner[1]) / space->mesh->size;
    const double weight = exp(slope[0] * x + slope[1] * y);
    for (bfsens_index k = mass->starts[j]; k < mass->starts[j + 1]; k++)
      moment += mass->values[k] * weight * (y * state[mass->indices[k]] - x * v[mass->indices[k]]);
  }
  return moment < 0 ? -1 : 1;
}
