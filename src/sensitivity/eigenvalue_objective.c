/* An eigenvalue of a 2D mode m, with the adjoint b (Boujo, Fani and Gallaire 2019). Write
 * C(a, u, v) = c(a, u, v) + c(a, v, u) for the convection form c. A 2D change dU of the flow moves the
 * eigenvalue by -C(b, dU, m). A wavy change q1 gives the mode a wavy part m1, which acts back on it:
 *
 *     (lambda M + A(beta)) m1 = -C(., q1, m),     term II = -C(b, q1, m1) / 2.
 *
 * On a deformed wall, the mode has the same conditions of first and second order as the flow. */
#include "fem/assemble.h"
#include "sensitivity/objective.h"
#include "sensitivity/same_mode.h"
#include "sensitivity/weak_shear.h"

#include <math.h>

/* Within these distances of another eigenvalue, as shares of its scale, the expansion divides by little more
 * than the error of the eigenvalues: at the control's wavenumber, and among the 2D modes. */
static const double resonant = 1e-4, repeated = 1e-5;

/* The adjoint is scaled so that the objective is the real part of each expression. */
typedef struct eigenvalue {
  bfs_functional functional;
  bfs_mode mode;
  double *reaction; /* complex: the derivative with respect to the mode's wall values */
} eigenvalue;

typedef struct coupling {
  const bfs_solver *solver;
  bfs_system system;
  bfs_wall_derivatives mode_on_wall[2];
} coupling;

/* The sign with which the real or imaginary parts of two vectors enter the real part of their product. */
static double sign_of(int part) {
  return part ? -1 : 1;
}

/* Adds a multiple of C(test, ., known) to a load. With `planar`, the test has no w. */
static void add_pair(const bfsens_space *space, double factor, const double *test, const double *known,
                     double spanwise, bool planar, double *load) {
  bfs_add_convection(space, factor,
                     (bfs_convection){.test = test, .carried = known, .spanwise = spanwise, .planar = true},
                     load);
  bfs_add_convection(space, factor,
                     (bfs_convection){.test = test, .carrier = known, .spanwise = spanwise, .planar = planar},
                     load);
}

static bfsens_status prepare(const bfs_functional *self, bfs_harmonic harmonic,
                             const bfs_actuation *actuation, bfs_pool *pool, void **prepared) {
  const eigenvalue *e = (const eigenvalue *)self;
  BFS_REQUIRE(
      pool->context, harmonic.beta > 0,
      "An eigenvalue has no tensor for a 2D control, which moves it at first order. Use the first-order "
      "sensitivity, or a positive wavenumber.");

  harmonic.parity = harmonic.parity == self->parity ? BFSENS_EVEN : BFSENS_ODD;
  harmonic.shift = e->mode.value;
  BFS_AUTO bfs_solver *solver = NULL;
  double distance = 0;
  BFS_TRY(bfs_solver_create(self->flow->jacobian, harmonic, &solver));
  BFS_TRY(bfs_distance_to_spectrum(solver, NULL, &distance));
  if (!(distance > resonant * bfs_eigenvalue_scale(self->flow, e->mode.value)))
    return BFS_FAIL(
        pool->context, BFSENS_ERROR_SINGULAR,
        "At beta = %g another mode lies only %.2g from the eigenvalue, so the two resonate and the "
        "expansion fails. Choose another wavenumber; this always happens as beta tends to 0.",
        harmonic.beta, distance);

  coupling *c = *prepared = BFS_NEW(pool, coupling, 1);
  bfs_hold(pool, solver);
  BFS_ALLOCATED(pool);
  c->solver = solver;
  c->system = solver->system;
  c->system.is_complex = true;
  for (int part = 0; part < 2 && bfs_is_deformation(actuation); part++) {
    BFS_TRY(bfs_wall_derivatives_create(pool, actuation->wall, e->mode.state + part * c->system.size, NULL,
                                        &c->mode_on_wall[part]));
    c->mode_on_wall[part].is_odd = self->parity == BFSENS_ODD;
  }
  return BFSENS_OK;
}

/* m1 = -(lambda M + A(beta))^-1 C(., q1, m). `work` is a complex state of zeros. So is `residual`, which
 * takes that of this equation on a deformed wall. */
static bfsens_status respond(const eigenvalue *e, const coupling *c, const bfs_expansion *expansion,
                             double *m1, double *work, double *residual) {
  const bfsens_space *space = e->functional.flow->space;
  const bfsens_index n = space->size;
  for (int part = 0; part < 2; part++) {
    const double *mode = e->mode.state + part * n;
    bfs_add_convection(space, -1, (bfs_convection){.carrier = expansion->q1, .carried = mode, .planar = true},
                       work + part * n);
    bfs_add_convection(space, -1, (bfs_convection){.carrier = mode, .carried = expansion->q1},
                       work + part * n);
    if (expansion->eta)
      BFS_TRY(bfs_deform_first(&c->mode_on_wall[part], expansion->eta, m1 + part * n));
  }

  bfs_axpy(2 * n, -1, work, residual);
  bfs_system_apply(&c->system, false, -1, m1, work);
  BFS_TRY(bfs_solver_solve_complex(c->solver, false, work));
  bfs_axpy(2 * n, 1, work, m1);
  if (expansion->eta)
    bfs_system_apply(&c->system, false, 1, m1, residual);
  return BFSENS_OK;
}

/* II = -C(b, q1, m1) / 2. Sets `effect` to its derivative with respect to m1. */
static void weigh(const eigenvalue *e, const coupling *c, double weight, const double *m1,
                  bfs_expansion *expansion, double *effect) {
  const bfsens_space *space = e->functional.flow->space;
  const bfsens_index n = space->size;
  for (int part = 0; part < 2; part++) {
    const double signed_weight = weight * sign_of(part);
    double *load = effect + part * n;
    add_pair(space, -0.5, e->mode.adjoint + part * n, expansion->q1, -c->solver->harmonic.beta, true, load);
    expansion->terms[BFSENS_TERM_II] += signed_weight * bfs_dot(n, load, m1 + part * n);
  }
}

/* The wall term of the mode. Adds its derivative with respect to m1 to `effect`, and replaces the residual of
 * m1 by the derivative with respect to that. */
static bfsens_status weigh_on_wall(const eigenvalue *e, const coupling *c, double weight, const double *m1,
                                   bfs_expansion *expansion, double *effect, double *residual) {
  const bfs_wall *wall = c->mode_on_wall[0].wall;
  const bfsens_index n = expansion->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(e));
  double *du1_dn = BFS_NEW(&scratch, double, wall->sample_count);
  BFS_ALLOCATED(&scratch);

  for (int part = 0; part < 2; part++) {
    const bfsens_index at = part * n;
    BFS_TRY(bfs_weak_shear(wall, m1 + at, residual + at, du1_dn));
    bfs_clear(n, residual + at);
    BFS_TRY(bfs_add_wall_term((bfs_wall_term){.q0 = &c->mode_on_wall[part],
                                              .du1_dn = du1_dn,
                                              .reaction = e->reaction + at,
                                              .weight = weight * sign_of(part),
                                              .q1_gradient = effect + at,
                                              .residual_gradient = residual + at},
                              expansion));
  }
  bfs_system_apply(&c->system, true, 1, residual, effect);
  return BFSENS_OK;
}

static bfsens_status add_form(const bfs_functional *self, const void *prepared, double weight,
                              bfs_expansion *expansion) {
  const eigenvalue *e = (const eigenvalue *)self;
  const coupling *c = prepared;
  const bfsens_space *space = self->flow->space;
  const bfsens_index n = space->size;
  const double beta = c->solver->harmonic.beta;
  BFS_SCRATCH(scratch, bfs_context_of(self));
  double *m1 = BFS_NEW(&scratch, double, 2 * n);
  double *effect = BFS_NEW(&scratch, double, 2 * n);
  double *m1_adjoint = BFS_NEW(&scratch, double, 2 * n);
  double *on_wall = BFS_NEW(&scratch, double, 2 * n); /* the residual of m1, and then what weighs it */
  double *work = BFS_NEW(&scratch, double, n);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(respond(e, c, expansion, m1, m1_adjoint, on_wall));
  weigh(e, c, weight, m1, expansion, effect);
  if (expansion->eta)
    BFS_TRY(weigh_on_wall(e, c, weight, m1, expansion, effect, on_wall));

  /* q1 enters term II directly, and through m1, whose adjoint is `m1_adjoint`. */
  bfs_copy(2 * n, effect, m1_adjoint);
  BFS_TRY(bfs_solver_solve_complex(c->solver, true, m1_adjoint));
  if (expansion->eta) {
    bfs_system_apply(&c->system, true, -1, m1_adjoint, effect);
    bfs_axpy(2 * n, -1, on_wall, m1_adjoint);
  }
  for (int part = 0; part < 2; part++) {
    const bfsens_index at = part * n;
    const double signed_weight = weight * sign_of(part);
    add_pair(space, -signed_weight / 2, e->mode.adjoint + at, m1 + at, -beta, true, expansion->q1_gradient);
    add_pair(space, -signed_weight, m1_adjoint + at, e->mode.state + at, 0, false, expansion->q1_gradient);
    if (expansion->eta)
      BFS_TRY(bfs_deform_first_transpose(&c->mode_on_wall[part], signed_weight, effect + at,
                                         expansion->eta_gradient));

    /* So does beta. */
    bfs_clear(n, work);
    bfs_add_beta_derivative(self->flow, beta, -1, m1_adjoint + at, work);
    expansion->beta_slope +=
        signed_weight * (bfs_dot(n, work, m1 + at) +
                         (bfs_spanwise_convection(space, e->mode.adjoint + at, expansion->q1, m1 + at) +
                          bfs_spanwise_convection(space, e->mode.adjoint + at, m1 + at, expansion->q1)) /
                             2);
  }
  return BFSENS_OK;
}

static bfsens_status add_shape_gradient(const bfs_functional *self, const bfs_wall *wall, double weight,
                                        double *shape_load) {
  const eigenvalue *e = (const eigenvalue *)self;
  BFS_SCRATCH(scratch, bfs_context_of(self));
  for (int part = 0; part < 2; part++) {
    const bfsens_index at = part * self->flow->space->size;
    bfs_wall_derivatives q0;
    BFS_TRY(bfs_wall_derivatives_create(&scratch, wall, e->mode.state + at, NULL, &q0));
    q0.is_odd = self->parity == BFSENS_ODD;
    BFS_TRY(bfs_deform_first_transpose(&q0, weight * sign_of(part), e->reaction + at, shape_load));
  }
  return BFSENS_OK;
}

static bfsens_status check_mode(bfsens_modes *modes, bfsens_index mode, bfsens_eigenvalue_part part) {
  bfsens_context *context = bfs_context_of(modes);
  BFS_TRY(bfs_modes_check(modes, mode));
  const bfs_mode *chosen = &modes->items[mode];
  BFS_REQUIRE(context, modes->harmonic.beta == 0,
              "The mode has the wavenumber %g. Give a 2D one, from beta = 0.", modes->harmonic.beta);
  BFS_REQUIRE(context, (unsigned)part <= BFSENS_FREQUENCY,
              "There is no part %d. Give a bfsens_eigenvalue_part.", (int)part);
  BFS_REQUIRE(context, part == BFSENS_GROWTH || cimag(chosen->value) != 0,
              "The mode is steady, and stays so under a small control. Choose its growth rate, or an "
              "oscillating mode.");

  BFS_TRY(bfs_modes_find_adjoint(modes, mode));
  if (!(chosen->gap > repeated * bfs_eigenvalue_scale(modes->flow, chosen->value)))
    return BFS_FAIL(
        context, BFSENS_ERROR_SINGULAR,
        "The eigenvalue (%.5g, %.5g) is repeated, so it has no derivative. Break the symmetry, or mesh "
        "half of the domain.",
        creal(chosen->value), cimag(chosen->value));
  return BFSENS_OK;
}

static bfsens_status carry(const bfs_functional *self, const bfsens_flow *flow, bfs_functional **carried);

static bfsens_status create(bfsens_modes *modes, bfsens_index mode, bfsens_eigenvalue_part part,
                            bfs_functional **functional) {
  static const bfs_functional_kind kind = {
      .prepare = prepare, .form = add_form, .shape_gradient = add_shape_gradient, .carry = carry};
  BFS_TRY(check_mode(modes, mode, part));

  const bfsens_flow *flow = modes->flow;
  const bfsens_index n = flow->space->size;
  BFS_NEW_OBJECT(eigenvalue, made, bfs_context_of(modes));
  bfs_functional *self = &made->functional;
  BFS_TRY(bfs_functional_start(self, &kind, flow));
  made->mode = modes->items[mode];
  made->mode.state = BFS_COPY(&self->base.pool, double, made->mode.state, 2 * n);
  made->mode.adjoint = BFS_COPY(&self->base.pool, double, made->mode.adjoint, 2 * n);
  made->reaction = BFS_NEW(&self->base.pool, double, 2 * n);
  BFS_ALLOCATED(&self->base.pool);

  self->mode = &made->mode;
  self->parity = modes->harmonic.parity;
  self->projection = part == BFSENS_GROWTH ? 1 : bfs_complex(0, -1);
  self->value = creal(self->projection * made->mode.value);
  self->scale = fmax(fabs(self->value), bfs_least_growth_scale(flow, made->mode.value));
  bfs_complex_scale(n, self->projection, made->mode.adjoint);

  /* The derivatives of lambda: -(lambda M + A)^T b for the mode's wall values, and -C(b, ., m) for the flow.
   */
  bfs_system system = bfs_harmonic_system(flow->jacobian, (bfs_harmonic){.shift = made->mode.value});
  system.is_complex = true;
  bfs_system_apply(&system, true, -1, made->mode.adjoint, made->reaction);
  for (int k = 0; k < 2; k++)
    add_pair(flow->space, -sign_of(k), made->mode.adjoint + k * n, made->mode.state + k * n, 0, true,
             self->gradient);
  *functional = bfs_retain(made);
  return BFSENS_OK;
}

static bfsens_status carry(const bfs_functional *self, const bfsens_flow *flow, bfs_functional **carried) {
  BFS_AUTO bfsens_modes *modes = NULL;
  bfsens_index mode = 0;
  BFS_TRY(bfs_find_same_mode(self->flow->space, self->mode, (bfs_harmonic){.parity = self->parity}, flow,
                             &modes, &mode));
  return create(modes, mode, self->projection == 1 ? BFSENS_GROWTH : BFSENS_FREQUENCY, carried);
}

bfsens_status bfsens_objective_create_eigenvalue(bfsens_modes *modes, bfsens_index mode,
                                                 bfsens_eigenvalue_part part, bfsens_objective **objective) {
  BFS_OUTPUT(bfs_context_of(modes), objective);
  BFS_AUTO bfs_functional *functional = NULL;
  BFS_TRY(create(modes, mode, part, &functional));
  return bfs_objective_create(1, &(bfs_summand){.weight = 1, .functional = functional}, NULL, objective);
}
