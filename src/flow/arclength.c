/* Keller's method (1977). A step goes along the tangent, and Newton's method comes back to the path at right
 * angles to it. That system is regular at a fold, where J = dR/dq is not:
 *
 *     J dq + R_p dp = R,     <normal, (dq, dp)> = 0.
 *
 * With a = J^-1 R and the tangent t = (-J^-1 R_p, 1), its solution is (a, 0) - t <normal, a> / <normal, t>.
 */
#include "flow/arclength.h"

#include "flow/newton.h"

#include <math.h>

enum {
  MOST_FACTORIZATIONS = 5, /* of one correction: a shorter step is cheaper than more */
  MOST_TRIALS = 25         /* of one zero: bisection alone would need 20 */
};

/* Factors are kept while each Newton step is at most this part of the last. */
static const double worth_keeping = 0.3;

/* Steps this short that no longer shrink are round-off, which a nearly singular J magnifies. */
static const double round_off = 1e-7;

/* A step that turns further than this may have landed on another path. Steps aim at half of it. */
static const double greatest_turn = 0.7; /* radians */
static const double greatest_growth = 2; /* from one step to the next */

/* Of the arclength to a zero: in a diagram, the relative error of a critical viscosity. */
static const double zero_tolerance = 1e-6;

static double shear_product(const bfsens_space *space, const double *a, const double *b) {
  const bfs_sparse *stiffness = &space->stiffness;
  const bfsens_index v = bfs_offset(space, BFS_V);
  double sum = 0;
  for (bfsens_index j = 0; j < stiffness->columns; j++)
    for (bfsens_index k = stiffness->starts[j]; k < stiffness->starts[j + 1]; k++) {
      const bfsens_index i = stiffness->indices[k];
      sum += stiffness->values[k] * (a[i] * b[j] + a[v + i] * b[v + j]);
    }
  return sum;
}

bfs_path bfs_path_through(const bfs_domain *domain, double viscosity, const double *state) {
  /* A uniform stream has no shear, and a fluid at rest no speed either. */
  const double speed =
      fmax(bfs_largest(2 * domain->space->velocity.count, state), viscosity / domain->length);
  return (bfs_path){.domain = domain,
                    .size = domain->space->size,
                    .viscosity = viscosity,
                    .scale = fmax(shear_product(domain->space, state, state), speed * speed),
                    .tolerance = bfs_context_of(domain)->newton_tolerance};
}

bfs_path_point bfs_path_new_point(bfs_pool *pool, bfsens_index size) {
  return (bfs_path_point){.place = BFS_NEW(pool, double, size + 1),
                          .tangent = BFS_NEW(pool, double, size + 1)};
}

void bfs_path_copy_point(const bfs_path *path, const bfs_path_point *from, bfs_path_point *to) {
  bfs_copy(path->size + 1, from->place, to->place);
  bfs_copy(path->size + 1, from->tangent, to->tangent);
  to->residual = from->residual;
}

double bfs_path_viscosity(const bfs_path *path, const double *place) {
  return path->load ? path->viscosity : path->viscosity * exp(place[path->size]);
}

double bfs_path_dot(const bfs_path *path, const double *a, const double *b) {
  const double of_parameter = path->load ? 0 : a[path->size] * b[path->size];
  return shear_product(path->domain->space, a, b) / path->scale + of_parameter;
}

double bfs_path_length(const bfs_path *path, const double *a) {
  return sqrt(fabs(bfs_path_dot(path, a, a)));
}

double bfs_path_chord(const bfs_path *path, const double *a, const double *b, double *chord) {
  bfs_copy(path->size + 1, b, chord);
  bfs_axpy(path->size + 1, -1, a, chord);
  return bfs_path_length(path, chord);
}

bfsens_status bfs_path_factor(const bfs_path *path, const double *place, bfs_solver **solver) {
  BFS_AUTO bfs_jacobian *jacobian = NULL;
  BFS_TRY(bfs_jacobian_create(path->domain, bfs_path_viscosity(path, place), place, &jacobian));
  return bfs_solver_create(jacobian, (bfs_harmonic){0}, solver);
}

/* R is linear in the viscosity, so its slope along the logarithm is R(q; nu) - R(q; 0). */
void bfs_path_slope(const bfs_path *path, const double *place, double *work, double *slope) {
  if (path->load) {
    bfs_copy(path->size, path->load, slope);
    bfs_scale(path->size, -1, slope);
    return;
  }
  bfs_residual(path->domain, bfs_path_viscosity(path, place), place, slope);
  bfs_residual(path->domain, 0, place, work);
  bfs_axpy(path->size, -1, work, slope);
}

typedef struct corrector {
  const bfs_path *path;
  const double *normal;
  bfs_path_point *point;
  bfs_solver *solver;
  double *step;
} corrector;

static double along_normal(const corrector *c, const double *direction) {
  return c->normal ? bfs_path_dot(c->path, c->normal, direction) : direction[c->path->size];
}

/* Renews the factors and the tangent. */
static bfsens_status linearize(corrector *c) {
  const bfsens_index n = c->path->size;
  double *tangent = c->point->tangent;
  bfs_release(c->solver);
  c->solver = NULL;
  BFS_TRY(bfs_path_factor(c->path, c->point->place, &c->solver));

  bfs_path_slope(c->path, c->point->place, c->step, tangent);
  BFS_TRY(bfs_solver_solve(c->solver, false, tangent, tangent));
  tangent[n] = -1;
  bfs_scale(n + 1, copysign(1 / bfs_path_length(c->path, tangent), along_normal(c, tangent)), tangent);
  return BFSENS_OK;
}

static bfsens_status find_step(corrector *c, double *length) {
  const bfs_path *path = c->path;
  const bfsens_index n = path->size;
  const double *place = c->point->place;
  bfs_residual(path->domain, bfs_path_viscosity(path, place), place, c->step);
  if (path->load)
    bfs_axpy(n, -place[n], path->load, c->step);
  BFS_TRY(bfs_solver_solve(c->solver, false, c->step, c->step));
  c->step[n] = 0;

  bfs_axpy(n + 1, -along_normal(c, c->step) / along_normal(c, c->point->tangent), c->point->tangent, c->step);
  *length = bfs_path_length(path, c->step);
  return BFSENS_OK;
}

static bfsens_status iterate(corrector *c) {
  bfs_path_point *point = c->point;
  double last_full_step = 1; /* Newton's method has no chance from further away */
  int factorizations = 0;
  do {
    BFS_TRY(bfs_progress(bfs_context_of(c->path->domain), "continuation", 0));
    double length = INFINITY;
    if (factorizations > 0)
      BFS_TRY(find_step(c, &length));

    if (factorizations == 0 || !(length < worth_keeping * point->residual)) {
      if (length < round_off)
        break;
      if (factorizations++ == MOST_FACTORIZATIONS)
        return BFSENS_ERROR_CONVERGENCE;
      BFS_TRY(linearize(c));
      BFS_TRY(find_step(c, &length));
      if (!(length < last_full_step))
        return BFSENS_ERROR_CONVERGENCE;
      last_full_step = length;
    }
    bfs_axpy(c->path->size + 1, -1, c->step, point->place);
    point->residual = length;
  } while (point->residual > c->path->tolerance);
  return linearize(c);
}

bfsens_status bfs_path_correct(const bfs_path *path, const double *normal, bfs_path_point *point) {
  BFS_SCRATCH(scratch, bfs_context_of(path->domain));
  corrector c = {.path = path, .normal = normal, .point = point};
  c.step = BFS_NEW(&scratch, double, path->size + 1);
  BFS_ALLOCATED(&scratch);
  const bfsens_status status = iterate(&c);
  bfs_release(c.solver);
  if (!bfs_went_astray(status))
    return status;
  return BFS_FAIL(
      scratch.context, BFSENS_ERROR_CONVERGENCE,
      "Newton's method loses the branch near a viscosity of %.6g. Refine the mesh, or stay at higher "
      "viscosities.",
      bfs_path_viscosity(path, point->place));
}

/* The angle by which a step turns: that between its tangents, or twice that between the first and the chord,
 * which is the same on a circle. */
static double turn_of(const bfs_path *path, const bfs_path_point *from, const bfs_path_point *to,
                      double length, double *chord) {
  const double of_tangents = acos(fmin(bfs_path_dot(path, from->tangent, to->tangent), 1));
  const double of_chord = acos(fmin(length / bfs_path_chord(path, from->place, to->place, chord), 1));
  return fmax(of_tangents, 2 * of_chord);
}

bfsens_status bfs_path_step(const bfs_path *path, const bfs_path_point *from, double shortest, double *length,
                            bfs_path_point *to) {
  BFS_SCRATCH(scratch, bfs_context_of(path->domain));
  double *chord = BFS_NEW(&scratch, double, path->size + 1);
  BFS_ALLOCATED(&scratch);
  do {
    bfs_copy(path->size + 1, from->place, to->place);
    bfs_axpy(path->size + 1, *length, from->tangent, to->place);
    const bfsens_status status = bfs_path_correct(path, from->tangent, to);
    if (status != BFSENS_ERROR_CONVERGENCE)
      BFS_TRY(status);

    const double turn = status == BFSENS_OK ? turn_of(path, from, to, *length, chord) : INFINITY;
    if (turn < greatest_turn) {
      *length *= fmin(greatest_turn / (2 * turn), greatest_growth);
      return BFSENS_OK;
    }
    *length /= 2;
  } while (*length >= shortest);
  return BFS_FAIL(
      scratch.context, BFSENS_ERROR_CONVERGENCE,
      "The branch cannot be followed beyond a viscosity of %.6g. Refine the mesh, or stay at higher "
      "viscosities.",
      bfs_path_viscosity(path, from->place));
}

/* The secant method in s, kept within a bracket by bisection. Each trial starts from the one before. */
bfsens_status bfs_path_find_zero(const bfs_path *path, const bfs_path_point *from, const bfs_path_point *to,
                                 bfs_path_test test, bfs_path_point *zero, double *s) {
  BFS_SCRATCH(scratch, bfs_context_of(path->domain));
  double *chord = BFS_NEW(&scratch, double, path->size + 1);
  BFS_ALLOCATED(&scratch);
  const double length = bfs_path_chord(path, from->place, to->place, chord);
  bfs_copy(path->size + 1, from->place, zero->place);

  double bracket[2] = {0, 1};
  bool bracketed = !isnan(test.last);
  double value = test.first;
  double next = bracketed ? test.first / (test.first - test.last) : 0.5;
  *s = 0;
  for (int trial = 0; trial < MOST_TRIALS; trial++) {
    const double move = next - *s;
    const double before = value;
    *s = next;
    bfs_axpy(path->size + 1, move, chord, zero->place);
    BFS_TRY(bfs_path_correct(path, chord, zero));
    BFS_TRY(test.evaluate(test.data, *s, zero, &value));

    const bool crossed = value * test.first <= 0;
    if (!crossed && *s == 1)
      return BFS_FAIL(scratch.context, BFSENS_ERROR_NOT_FOUND,
                      "Nothing changes sign between these two flows.");
    bracket[crossed] = *s;
    bracketed |= crossed;
    next = value == 0 ? *s : *s + move * value / (before - value);
    if (fmin(fabs(next - *s), bracketed ? bracket[1] - bracket[0] : 1) * length < zero_tolerance)
      return BFSENS_OK;
    if (!(next > bracket[0] && next < bracket[1]))
      next = bracketed ? (bracket[0] + bracket[1]) / 2 : 1;
  }
  return BFS_FAIL(scratch.context, BFSENS_ERROR_CONVERGENCE,
                  "A point near a viscosity of %.6g cannot be located. Refine the mesh.",
                  bfs_path_viscosity(path, zero->place));
}

typedef struct parameter_goal {
  bfsens_index place;
  double p;
} parameter_goal;

static bfsens_status parameter_excess(void *data, double s, const bfs_path_point *point, double *value) {
  const parameter_goal *goal = data;
  (void)s;
  *value = point->place[goal->place] - goal->p;
  return BFSENS_OK;
}

bfsens_status bfs_path_find_parameter(const bfs_path *path, const bfs_path_point *from,
                                      const bfs_path_point *to, double p, bfs_path_point *found) {
  const bfsens_index n = path->size;
  parameter_goal goal = {.place = n, .p = p};
  const bfs_path_test test = {
      .evaluate = parameter_excess, .data = &goal, .first = from->place[n] - p, .last = to->place[n] - p};
  double s = 0;
  BFS_TRY(bfs_path_find_zero(path, from, to, test, found, &s));

  const double way = copysign(1, found->tangent[n]);
  found->place[n] = p;
  BFS_TRY(bfs_path_correct(path, NULL, found));
  found->place[n] = p; /* but for round-off, it has not moved */
  bfs_scale(n + 1, way, found->tangent);
  return BFSENS_OK;
}
