/* The search for the least stable modes, against spectra that are known whole. */
#include "operator/search.h"
#include "support/dense.h"
#include "support/flows.h"

#include <bfsens/stability.h>

enum { BLOCKS = 400 };

/* A real matrix L with the blocks [growth -frequency; frequency growth] on its diagonal. Each block drives
 * the one before it through `coupling`, which leaves the eigenvalues alone and makes L far from normal. */
typedef struct chain {
  double complex values[BLOCKS], shift;
  double coupling;
  bool refuses; /* every pair, as if its residual were poor */
} chain;

static bfsens_status set_shift(void *data, double complex shift) {
  ((chain *)data)->shift = shift;
  return BFSENS_OK;
}

/* y = (shift - L)^-1 x */
static bfsens_status invert(void *data, const double *x, double *y) {
  const chain *c = data;
  const bool is_complex = cimag(c->shift) != 0;
  double complex last[2] = {0, 0};
  for (int k = BLOCKS - 1; k >= 0; k--) {
    double complex load[2];
    for (int i = 0; i < 2; i++)
      load[i] = bfs_complex(x[2 * k + i], is_complex ? x[2 * (BLOCKS + k) + i] : 0) + c->coupling * last[i];
    const double complex d = c->shift - creal(c->values[k]);
    const double f = cimag(c->values[k]);
    last[0] = (d * load[0] - f * load[1]) / (d * d + f * f);
    last[1] = (f * load[0] + d * load[1]) / (d * d + f * f);
    for (int i = 0; i < 2; i++) {
      y[2 * k + i] = creal(last[i]);
      if (is_complex)
        y[2 * (BLOCKS + k) + i] = cimag(last[i]);
    }
  }
  return BFSENS_OK;
}

static bfsens_status judge(void *data, double complex value, const double *vector, bool *genuine) {
  (void)value, (void)vector;
  *genuine = !((const chain *)data)->refuses;
  return BFSENS_OK;
}

/* A crowd of damped modes, with frequencies up to 10. */
static chain *crowd(sandbox *box, uint64_t seed) {
  chain *c = BFS_NEW(&box->pool, chain, 1);
  double random[2 * BLOCKS];
  bfs_random(2 * BLOCKS, seed, random);
  for (int k = 0; k < BLOCKS; k++) {
    const double frequency = 10 * random[2 * k] * random[2 * k];
    c->values[k] = bfs_complex(-0.01 - 0.05 * frequency - (1 + random[2 * k + 1]), frequency);
  }
  c->coupling = 0.3;
  return c;
}

static bfs_findings findings_of(sandbox *box, chain *c, int count) {
  const bfs_mode_pencil pencil = {.size = 2 * BLOCKS,
                                  .data = c,
                                  .factor = set_shift,
                                  .apply = invert,
                                  .accept = judge,
                                  .bounds = {.shear = 2, .strain = 5, .frequency = 10, .slowest = 0.01}};
  bfs_findings findings;
  OK(bfs_search(&box->pool, &pencil, (bfs_search_goal){.count = count}, &findings));
  return findings;
}

TEST(a_growing_mode_is_found_wherever_it_hides) {
  for (uint64_t seed = 1; seed <= 24; seed++) {
    chain *c = crowd(box, seed);
    if (seed <= 3) {
      const bfs_findings none = findings_of(box, c, 0);
      assert_true(none.complete && none.count == 0);
    }
    double random[3];
    bfs_random(3, 100 + seed, random);
    const double complex hidden = bfs_complex(4 * pow(1e-3, 1 + random[0]), 9.9 * pow(0.03, 1 + random[1]));
    c->values[(int)(BLOCKS * fabs(random[2]))] = hidden;
    const bfs_findings findings = findings_of(box, c, 0);
    assert_true(findings.complete);
    assert_int_equal(findings.count, 1);
    NEAR(cabs(findings.values[0] - hidden), 0, 1e-7);
  }
}

TEST(a_repeated_mode_is_found_as_often_as_it_is_there) {
  chain *c = crowd(box, 1);
  c->coupling = 0;
  c->values[7] = c->values[70] = c->values[300] = bfs_complex(0.1, 3);
  const bfs_findings findings = findings_of(box, c, 0);
  assert_int_equal(findings.count, 3);
  NEAR(cabs(findings.values[2] - c->values[7]), 0, 1e-8);
}

TEST(a_mode_that_does_not_converge_leaves_its_place_uncleared) {
  chain *c = crowd(box, 2);
  c->values[5] = bfs_complex(0.2, 4);
  c->refuses = true;
  const bfs_findings findings = findings_of(box, c, 0);
  assert_false(findings.complete);
  assert_int_equal(findings.count, 0);
  NEAR(findings.uncleared.growth[0], 0.2, 1e-3);
  NEAR(findings.uncleared.frequency[0], 4, 1e-3);
  NEAR(findings.uncleared.frequency[1], 4, 1e-3);
}

/* ---- Flows ---- */

static void compare_with_dense(sandbox *box, const bfsens_flow *flow, double beta, bfsens_parity parity,
                               int count) {
  MAKE(operator, op, bfsens_operator_create, flow, beta, parity);
  const bfsens_index n = bfsens_operator_unknown_count(op);
  double complex *exact = NULL;
  dense_modes(box, n, dense_export(box, op, BFSENS_MATRIX_OPERATOR, n),
              dense_export(box, op, BFSENS_MATRIX_MASS, n), &exact);

  MAKE(modes, modes, bfsens_modes_compute, op, count);
  int is_left = 1;
  double patch[4];
  OK(bfsens_modes_uncleared(modes, &is_left, patch, 4));
  assert_false(is_left);
  assert_int_equal(bfsens_modes_count(modes), count);
  for (int k = 0; k < count; k++) {
    NEAR(bfsens_modes_growth(modes, k), creal(exact[k]), 1e-6 * cabs(exact[k]));
    NEAR(fabs(bfsens_modes_frequency(modes, k)), fabs(cimag(exact[k])), 1e-6 * cabs(exact[k]));
  }
}

/* Even runs take a wavenumber below 2, or 0; odd ones take one from 5 to 45. */
static double seeded_beta(int run, double random) {
  return run % 2 ? 15 * pow(3, random) : (run % 4 ? 1 + random : 0);
}

TEST(the_least_stable_modes_of_cavities_wakes_and_channels_are_the_dense_ones) {
  enum { RUNS = 8 };
  for (int run = 0; run < RUNS; run++) {
    double random[3];
    bfs_random(3, (uint64_t)run + 1, random);
    const double beta = seeded_beta(run, random[0]);
    const int count = 5 + (int)(4 * random[1]);
    const double scale = pow(2.5, random[2]);

    compare_with_dense(box, cavity_flow(box, 3, 0.004 * scale), beta, BFSENS_EVEN, count);
    compare_with_dense(
        box,
        solved_flow(box, ring_mesh(box, 12, 4, 0.5, 6, true), 2, cylinder_conditions(box, 25 * scale, true)),
        beta, run % 3 ? BFSENS_EVEN : BFSENS_ODD, count);
    compare_with_dense(box,
                       solved_flow(box, dent_mesh(box, 10, 2), 2, channel_conditions(box, 0.01 * scale, 1)),
                       beta, BFSENS_EVEN, count);
  }
}

/* Between slip walls with open ends, a uniform stream neither grows nor decays. */
TEST(an_eigenvalue_at_zero_is_found) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 1);
  OK(bfsens_conditions_set_symmetry(conditions, "bottom,top"));
  OK(bfsens_conditions_set_outflow(conditions, "left,right"));
  const bfsens_flow *flow = solved_flow(box, rectangle_mesh(box, 4, 2, 4, 1), 5, conditions);
  MAKE(operator, op, bfsens_operator_create, flow, 0, BFSENS_EVEN);
  MAKE(modes, modes, bfsens_modes_compute, op, 3);
  NEAR(bfsens_modes_growth(modes, 0), 0, 1e-9);
  CLOSE(bfsens_modes_growth(modes, 1), -BFS_PI * BFS_PI, 1e-5);
  NOT_WARNED("");
}

/* At a large wavenumber, the modes crowd together far from 0, just left of -nu beta^2. */
TEST(a_distant_cluster_converges) {
  const bfsens_flow *flow = step_flow(box, 2, 50);
  for (int beta = 10; beta <= 1000; beta *= 10) {
    MAKE(operator, op, bfsens_operator_create, flow, beta, BFSENS_EVEN);
    MAKE(modes, modes, bfsens_modes_compute, op, 5);
    assert_int_equal(bfsens_modes_count(modes), 5);
    NEAR(bfsens_modes_growth(modes, 0), -beta * beta / 50.0, 0.5);
  }
  NOT_WARNED("modes");
}

RUN_TESTS(SANDBOX_TEST(a_growing_mode_is_found_wherever_it_hides),
          SANDBOX_TEST(a_repeated_mode_is_found_as_often_as_it_is_there),
          SANDBOX_TEST(a_mode_that_does_not_converge_leaves_its_place_uncleared),
          SANDBOX_TEST(the_least_stable_modes_of_cavities_wakes_and_channels_are_the_dense_ones),
          SANDBOX_TEST(an_eigenvalue_at_zero_is_found), SANDBOX_TEST(a_distant_cluster_converges))
