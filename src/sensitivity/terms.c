/* Terms I, II and III of the mean shift, and the wall term (docs/method.md; Yim, Shukla, Gallaire and Boujo
 * 2019). With the shear t = t0 + eps t1 + eps^2 t2, a zero xr moves at second order by
 *
 *     xr2  =  -t2 / t0'   +   t1 t1' / t0'^2   -   t0'' t1^2 / (2 t0'^3).
 *                 I                 II                     III
 *
 * Each function adds the spanwise mean <> of its terms, and their gradient, which the tensor T applies. */
#include "sensitivity/terms.h"

#include "fem/assemble.h"
#include "sensitivity/weak_shear.h"

/* Term I. The mean of q2 solves A(0) q2_mean = f_mean, so the adjoint base flow U+ gives its effect without a
 * solve. With (u, v, w) the amplitudes of q1:
 *
 *     I = -<t2> / t0' = (U+, f_mean),     f_mean = -1/2 (u d/dx + v d/dy - beta w) (u, v). */
void bfs_add_term_I(const double *adjoint, double beta, bfs_expansion *expansion) {
  const bfsens_space *space = expansion->space;
  const double *q1 = expansion->q1;
  double *gradient = expansion->q1_gradient;

  /* q1 appears twice, as the carrier and as what is carried. The gradient with respect to either, times q1,
   * is the term itself. */
  const double from_other_terms = bfs_dot(space->size, gradient, q1);
  bfs_add_convection(space, -expansion->span_mean,
                     (bfs_convection){.test = adjoint, .carried = q1, .spanwise = -beta, .planar = true},
                     gradient);
  expansion->terms[BFSENS_TERM_I] += bfs_dot(space->size, gradient, q1) - from_other_terms;

  bfs_add_convection(space, -expansion->span_mean,
                     (bfs_convection){.test = adjoint, .carrier = q1, .spanwise = -beta, .planar = true},
                     gradient);
}

/* Terms II and III, with t1 the shear of q1 at the zero:
 *
 *     II = <t1 t1'> / t0'^2,     III = -t0'' <t1^2> / (2 t0'^3). */
void bfs_add_terms_II_and_III(const bfs_zero_gauge *zero, double weight, bfs_expansion *expansion) {
  const bfsens_index n = bfs_offset(expansion->space, BFS_W); /* the shear involves u and v alone */
  const bfs_signal t0 = zero->t0;
  const double t1 = bfs_dot(n, zero->value, expansion->q1);
  const double t1_slope = bfs_dot(n, zero->slope, expansion->q1);

  const double mean = weight * zero->direction * expansion->span_mean;
  const double factor_II = mean / (t0.slope * t0.slope);
  const double factor_III = -mean * t0.curvature / (2 * t0.slope * t0.slope * t0.slope);
  const double term_II = factor_II * t1 * t1_slope;
  const double term_III = factor_III * t1 * t1;

  expansion->terms[BFSENS_TERM_II] += term_II;
  expansion->terms[BFSENS_TERM_III] += term_III;
  expansion->harmonic += term_II + term_III; /* cos^2(beta z) = 1/2 + cos(2 beta z) / 2 */

  bfs_axpy(n, factor_II * t1_slope + 2 * factor_III * t1, zero->value, expansion->q1_gradient);
  bfs_axpy(n, factor_II * t1, zero->slope, expansion->q1_gradient);
}

/* The wall term. No slip on a wall displaced by eta gives q2 a velocity on the wall at rest, which the
 * adjoint stress weighs. With u the velocity along the wall, and s the arc length:
 *
 *     wall term = integral of (adjoint stress) . <q2> ds,
 *
 *     <q2> = -<eta du1/dn + eta^2 d2u0/dn2 / 2>     along the wall,
 *     <q2> = -d/ds <eta^2 du0/dn / 2>               across it: the flux in the sliver between the two walls.
 */
bfsens_status bfs_add_wall_term(bfs_wall_term of, bfs_expansion *expansion) {
  const bfs_wall *wall = of.q0->wall;
  BFS_SCRATCH(scratch, bfs_context_of(wall->flow));
  bfs_wall_value *stress = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count); /* times ds */
  double *du1_dn_gradient = BFS_NEW(&scratch, double, wall->sample_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_deform_pull(of.q0, of.reaction, stress));

  double term = 0;
  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    const double eta = expansion->eta[k];
    const double along = -expansion->span_mean * stress[k].component[BFSENS_TANGENTIAL];
    const double across = expansion->span_mean * stress[k].flux;
    const double times_eta = along * of.du1_dn[k];
    const double times_half_eta_squared = along * of.q0->d2u_dn2[k] + across * of.q0->du_dn[k];
    term += eta * (times_eta + eta * times_half_eta_squared / 2);
    if (!expansion->with_wall_term)
      continue;

    expansion->eta_gradient[k] += of.weight * (times_eta + eta * times_half_eta_squared);
    du1_dn_gradient[k] = along * eta;
  }

  expansion->terms[BFSENS_TERM_WALL] += of.weight * term;
  if (expansion->with_wall_term)
    BFS_TRY(bfs_weak_shear_transpose(wall, du1_dn_gradient, of.q1_gradient, of.residual_gradient));
  return BFSENS_OK;
}
