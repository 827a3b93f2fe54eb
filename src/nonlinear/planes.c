/* In each cell, the waves are summed on each plane at the quadrature points. There the weak form
 *
 *     G = a . (u . grad u + source) + nu grad a : grad u - p div a - q div u
 *
 * is a flux against the test function (a, q) and its three derivatives, which goes back the same way. */
#include "nonlinear/planes.h"

#include "core/parallel.h"
#include "flow/slip.h"
#include "flow/solver.h"
#include "linalg/blas.h"

/* The cells are split into a fixed number of parts, so the sums do not depend on the threads. */
enum { CHUNKS = 4 };

/* The samples that one cell works with. */
enum { FLOW, DIRECTION, IMAGINARY, FLUX, SECOND_FLUX, SAMPLED };

/* One pass over the cells. Each part of them adds to a result of its own. */
typedef struct pass {
  void (*visit)(const struct pass *self, const bfs_prism *prism, const bfs_sampled *s, double *result);
  bfs_linearization linear;
  const double *source, *direction;
  bfsens_index length;
  double *result;
} pass;

bfsens_status bfs_planes_create(bfs_pool *pool, const bfs_forcing *forcing, const bfs_domain *domain,
                                const bfs_fourier *flow_span, const bfs_fourier *span,
                                const bfs_planes **planes) {
  const bfsens_space *space = domain->space;
  bfs_planes *made = BFS_NEW(pool, bfs_planes, 1);
  double *workspace = BFS_RESERVE(pool, double, (CHUNKS - 1) * 2 * span->count * space->size);
  BFS_ALLOCATED(pool);
  made->forcing = forcing;
  made->domain = domain;
  made->viscosity = forcing->flow->viscosity;
  made->span = *span;
  made->size = span->count * space->size;
  made->workspace = workspace;
  for (int j = 0; j < span->count; j++)
    BFS_TRY(bfs_harmonic_layout(domain, bfs_wave_harmonic(span->waves[j], 0), &made->layouts[j]));

  const bfs_fourier control_span = bfs_forcing_control_span(forcing, span);
  made->prisms = (bfs_prisms){.space = space,
                              .planes = span->planes,
                              .most_waves = span->count > flow_span->count ? span->count : flow_span->count};
  BFS_TRY(bfs_forcing_displacement_on(pool, forcing, space, &made->prisms.displacement));
  BFS_TRY(bfs_basis_table_create(pool, space, &made->prisms.basis));
  BFS_TRY(bfs_wave_table_create(pool, &control_span, false, &made->prisms.displacement_waves));
  BFS_TRY(bfs_wave_table_create(pool, flow_span, false, &made->flow));
  BFS_TRY(bfs_wave_table_create(pool, span, false, &made->trial));
  BFS_TRY(bfs_wave_table_create(pool, span, true, &made->test));
  *planes = made;
  return BFSENS_OK;
}

bool bfs_planes_level_is_free(const bfs_planes *planes, int wave) {
  const bfs_wave *w = &planes->span.waves[wave];
  return w->beta == 0 && !w->sinuous && bfs_domain_is_closed(planes->domain, w->parity);
}

void bfs_planes_constrain(const bfs_planes *planes, double *load) {
  const bfsens_space *space = planes->prisms.space;
  for (int j = 0; j < planes->span.count; j++) {
    bfs_layout_project(planes->layouts[j], load + j * space->size);
    if (bfs_planes_level_is_free(planes, j))
      bfs_remove_net_source(space, load + j * space->size);
  }
}

/* nu grad a : grad u - p div a - q div u, which is its own transpose. */
static void add_stokes(const pass *p, const bfs_prism *prism, const bfs_sampled *u, const bfs_sampled *flux) {
  const double viscosity = p->linear.planes->viscosity;
  for (int c = BFS_U; c <= BFS_W; c++) {
    for (int part = BFS_DX; part <= BFS_DZ; part++)
      bfs_prism_add(prism, viscosity, u->at[c][part], flux->at[c][part]);
    bfs_prism_add(prism, -1, u->at[BFS_P][BFS_VALUE], flux->at[c][BFS_DX + c]);
    bfs_prism_add(prism, -1, u->at[c][BFS_DX + c], flux->at[BFS_P][BFS_VALUE]);
  }
}

/* a . (carrier . grad carried) */
static void add_transport(const bfs_prism *prism, const bfs_sampled *carrier, const bfs_sampled *carried,
                          const bfs_sampled *flux) {
  for (int c = BFS_U; c <= BFS_W; c++)
    for (int e = BFS_U; e <= BFS_W; e++)
      bfs_prism_add_product(prism, 1, carrier->at[e][BFS_VALUE], carried->at[c][BFS_DX + e],
                            flux->at[c][BFS_VALUE]);
}

/* a . (u . grad v + v . grad u), as a flux against v. */
static void add_transposed_transport(const bfs_prism *prism, const bfs_sampled *u, const bfs_sampled *a,
                                     const bfs_sampled *flux) {
  for (int c = BFS_U; c <= BFS_W; c++)
    for (int e = BFS_U; e <= BFS_W; e++) {
      bfs_prism_add_product(prism, 1, a->at[c][BFS_VALUE], u->at[e][BFS_VALUE], flux->at[c][BFS_DX + e]);
      bfs_prism_add_product(prism, 1, a->at[c][BFS_VALUE], u->at[c][BFS_DX + e], flux->at[e][BFS_VALUE]);
    }
}

static void add_velocity(const bfs_prism *prism, double factor, const bfs_sampled *u,
                         const bfs_sampled *flux) {
  for (int c = BFS_U; c <= BFS_W && factor != 0; c++)
    bfs_prism_add(prism, factor, u->at[c][BFS_VALUE], flux->at[c][BFS_VALUE]);
}

static void find_flux(const pass *p, const bfs_prism *prism, const bfs_sampled *s) {
  bfs_sampled_clear(prism, &s[FLUX]);
  bfs_prism_sample(prism, &p->linear.planes->trial, p->source, BFS_VALUES, &s[FLUX]);
  add_stokes(p, prism, &s[FLOW], &s[FLUX]);
  add_transport(prism, &s[FLOW], &s[FLOW], &s[FLUX]);
}

static void visit_residual(const pass *p, const bfs_prism *prism, const bfs_sampled *s, double *result) {
  find_flux(p, prism, s);
  bfs_prism_integrate(prism, &p->linear.planes->test, &s[FLUX], result);
}

static void add_jacobian(const pass *p, const bfs_prism *prism, const bfs_sampled *u, const bfs_sampled *v,
                         const bfs_sampled *flux) {
  add_stokes(p, prism, v, flux);
  if (p->linear.transpose) {
    add_transposed_transport(prism, u, v, flux);
  } else {
    add_transport(prism, u, v, flux);
    add_transport(prism, v, u, flux);
  }
}

static void visit_linear(const pass *p, const bfs_prism *prism, const bfs_sampled *s, double *result) {
  const bfs_linearization *linear = &p->linear;
  const bfs_planes *planes = linear->planes;
  const int parts = linear->is_complex ? 2 : 1;
  for (int part = 0; part < parts; part++)
    bfs_prism_sample(prism, linear->transpose ? &planes->test : &planes->trial,
                     p->direction + part * planes->size, linear->flow ? BFS_ALL : BFS_VALUES,
                     &s[DIRECTION + part]);

  for (int part = 0; part < parts; part++) {
    bfs_sampled_clear(prism, &s[FLUX]);
    if (linear->flow)
      add_jacobian(p, prism, &s[FLOW], &s[DIRECTION + part], &s[FLUX]);
    add_velocity(prism, creal(linear->shift), &s[DIRECTION + part], &s[FLUX]);
    add_velocity(prism, (part ? 1 : -1) * cimag(linear->shift), &s[IMAGINARY - part], &s[FLUX]);
    bfs_prism_integrate(prism, linear->transpose ? &planes->trial : &planes->test, &s[FLUX],
                        result + part * planes->size);
  }
}

/* Moving the points by d, with all nodal values held, changes the integral of G by that of S : grad d, where
 *
 *     S_ie = G delta_ie - sum over the velocities f of u and a, of  df/dx_i  dG/d(df/dx_e). */
static void visit_shape(const pass *p, const bfs_prism *prism, const bfs_sampled *s, double *result) {
  const bfs_sampled *u = &s[FLOW];
  const bfs_sampled *a = &s[DIRECTION];
  const bfs_sampled *against_a = &s[FLUX];
  const bfs_sampled *against_u = &s[SECOND_FLUX];
  const bfs_sampled *stress = &s[IMAGINARY];
  find_flux(p, prism, s);
  bfs_prism_sample(prism, &p->linear.planes->test, p->direction, BFS_ALL, a);
  bfs_sampled_clear(prism, against_u);
  add_jacobian(p, prism, u, a, against_u);

  bfs_sampled_clear(prism, stress);
  for (int i = BFS_U; i <= BFS_V; i++) {
    for (int c = BFS_U; c <= BFS_P; c++)
      for (int part = BFS_VALUE; part <= (c == BFS_P ? BFS_VALUE : BFS_DZ); part++)
        bfs_prism_add_product(prism, 1, against_a->at[c][part], a->at[c][part], stress->at[i][BFS_DX + i]);
    for (int c = BFS_U; c <= BFS_W; c++)
      for (int e = BFS_DX; e <= BFS_DZ; e++) {
        bfs_prism_add_product(prism, -1, against_a->at[c][e], a->at[c][BFS_DX + i], stress->at[i][e]);
        bfs_prism_add_product(prism, -1, against_u->at[c][e], u->at[c][BFS_DX + i], stress->at[i][e]);
      }
  }
  bfs_prism_integrate(prism, &prism->common->displacement_waves, stress, result);
}

static double *result_of(const pass *p, bfsens_index chunk) {
  return chunk == 0 ? p->result : p->linear.planes->workspace + (chunk - 1) * p->length;
}

static bfsens_status run_chunk(void *data, bfsens_index chunk) {
  const pass *p = data;
  const bfs_planes *planes = p->linear.planes;
  BFS_SCRATCH(scratch, bfs_context_of(planes->forcing));
  double *room = BFS_RESERVE(&scratch, double, bfs_prism_room(&planes->prisms, SAMPLED));
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_blas_reserve(&scratch));
  bfs_prism prism;
  bfs_sampled samples[SAMPLED];
  bfs_prism_open(&prism, &planes->prisms, room, SAMPLED, samples);

  const bfsens_index cells = planes->prisms.space->mesh->cell_count;
  bfs_clear(p->length, result_of(p, chunk));
  for (bfsens_index cell = cells * chunk / CHUNKS; cell < cells * (chunk + 1) / CHUNKS; cell++) {
    bfs_prism_enter(&prism, cell, p->linear.amplitude, &samples[FLOW]);
    if (p->linear.flow)
      bfs_prism_sample(&prism, &planes->flow, p->linear.flow, BFS_ALL, &samples[FLOW]);
    p->visit(p, &prism, samples, result_of(p, chunk));
  }
  return BFSENS_OK;
}

static bfsens_status run(pass p, double *result) {
  p.result = result;
  BFS_TRY(bfs_parallel(bfs_context_of(p.linear.planes->forcing),
                       &(bfs_loop){.count = CHUNKS, .task = run_chunk, .data = &p}));
  for (int chunk = 1; chunk < CHUNKS; chunk++)
    bfs_axpy(p.length, 1, result_of(&p, chunk), result);
  return BFSENS_OK;
}

/* These terms are symmetric, and the same for every wave. */
static void add_slip(const bfs_planes *planes, bfsens_index length, const double *series, double *result) {
  for (bfsens_index at = 0; at < length; at += planes->domain->space->size)
    bfs_add_slip_terms(planes->domain, planes->viscosity, series + at, result + at);
}

bfsens_status bfs_planes_residual(const bfs_planes *planes, bfs_terms terms, double *result) {
  const bfs_domain *domain = planes->domain;
  const pass p = {.visit = visit_residual,
                  .linear = {.planes = planes, .amplitude = terms.amplitude, .flow = terms.flow},
                  .source = terms.source,
                  .length = planes->size};
  BFS_TRY(run(p, result));

  add_slip(planes, p.length, terms.flow, result);
  if (domain->load)
    bfs_axpy(domain->space->size, 1, domain->load, result);
  return BFSENS_OK;
}

bfsens_status bfs_linearization_apply(const bfs_linearization *linear, const double *x, double *y) {
  const pass p = {
      .visit = visit_linear, .linear = *linear, .direction = x, .length = bfs_linearization_length(linear)};
  BFS_TRY(run(p, y));
  if (linear->flow)
    add_slip(linear->planes, p.length, x, y);
  return BFSENS_OK;
}

bfsens_status bfs_planes_shape_gradient(const bfs_planes *planes, bfs_terms terms, const double *adjoint,
                                        double *gradient) {
  return run(
      (pass){
          .visit = visit_shape,
          .linear = {.planes = planes, .amplitude = terms.amplitude, .flow = terms.flow, .transpose = true},
          .source = terms.source,
          .direction = adjoint,
          .length = planes->forcing->harmonics * planes->prisms.space->size},
      gradient);
}
