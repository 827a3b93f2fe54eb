/* The user's own objective, from callbacks. */
#include "sensitivity/objective.h"

#include <math.h>

typedef struct custom {
  bfs_functional functional;
  bfsens_value_fn value;
  bfsens_state_fn gradient, hessian;
  void *data;
} custom;

static bfsens_status check(const bfs_functional *self, const char *name, int code, bfsens_index n,
                           const double *output) {
  if (code != 0 || !isfinite(bfs_largest(n, output)))
    return BFS_FAIL(bfs_context_of(self), BFSENS_ERROR_CALLBACK,
                    "The %s callback of your objective %s. Have it return 0, with finite values.", name,
                    code != 0 ? "failed" : "gave a value that is not finite");
  return BFSENS_OK;
}

static bfsens_status call_value(const bfs_functional *self, const double *state, double *value) {
  const custom *c = (const custom *)self;
  BFS_REQUIRE(bfs_context_of(self), c->value,
              "Your objective has no value callback, which this needs. Create it with one.");
  return check(self, "value", c->value(c->data, state, self->flow->space->size, value), 1, value);
}

static bfsens_status add_gradient(const bfs_functional *self, const double *state, double weight,
                                  double *load) {
  const custom *c = (const custom *)self;
  const bfsens_index n = self->flow->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(self));
  double *gradient = BFS_NEW(&scratch, double, n);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(check(self, "gradient", c->gradient(c->data, state, gradient, n), n, gradient));
  bfs_axpy(n, weight, gradient, load);
  return BFSENS_OK;
}

/* II = <q1 . H q1> / 2, with H the user's Hessian. u, v and p go with the cosine and w with the sine, so
 * their squares differ in the sign of cos(2 beta z). */
static bfsens_status add_form(const bfs_functional *self, const void *prepared, double weight,
                              bfs_expansion *expansion) {
  (void)prepared;
  const custom *c = (const custom *)self;
  const bfsens_space *space = self->flow->space;
  const bfsens_index n = space->size;
  if (!c->hessian)
    return BFSENS_OK;

  BFS_SCRATCH(scratch, bfs_context_of(self));
  double *product = BFS_NEW(&scratch, double, n);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(check(self, "hessian", c->hessian(c->data, expansion->q1, product, n), n, product));

  const bfsens_index w = bfs_offset(space, BFS_W);
  const double factor = weight * expansion->span_mean / 2;
  const double term_II = factor * bfs_dot(n, expansion->q1, product);
  expansion->terms[BFSENS_TERM_II] += term_II;
  expansion->harmonic +=
      term_II - 2 * factor * bfs_dot(space->velocity.count, expansion->q1 + w, product + w);
  bfs_axpy(n, 2 * factor, product, expansion->q1_gradient);
  return BFSENS_OK;
}

bfsens_status bfsens_objective_create_custom(const bfsens_flow *flow, bfsens_value_fn value,
                                             bfsens_state_fn gradient, bfsens_state_fn hessian, void *data,
                                             bfsens_objective **objective) {
  static const bfs_functional_kind kind = {
      .value = call_value, .add_gradient = add_gradient, .form = add_form};
  BFS_OUTPUT(bfs_context_of(flow), objective);
  BFS_NOT_NULL(NULL, flow);
  BFS_NOT_NULL(bfs_context_of(flow), gradient);

  BFS_NEW_OBJECT(custom, made, bfs_context_of(flow));
  bfs_functional *self = &made->functional;
  BFS_TRY(bfs_functional_start(self, &kind, flow));
  made->value = value;
  made->gradient = gradient;
  made->hessian = hessian;
  made->data = data;
  self->calls_back = true;

  self->value = NAN;
  if (value)
    BFS_TRY(call_value(self, flow->state, &self->value));
  BFS_TRY(add_gradient(self, flow->state, 1, self->gradient));
  return bfs_objective_create(1, &(bfs_summand){.weight = 1, .functional = self}, NULL, objective);
}
