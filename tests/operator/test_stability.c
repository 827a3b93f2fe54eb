/* Verdicts on stability, their warnings, and the search for the onset. */
#include "operator/mirrors.h"
#include "operator/screen.h"
#include "operator/warning.h"
#include "support/flows.h"

static bfsens_stability *verdict_on(sandbox *box, const bfsens_flow *flow, double beta,
                                    bfsens_stability_check check) {
  MAKE(stability, stability, bfsens_stability_compute, flow, &beta, 1, check);
  return stability;
}

static double factorizations(const sandbox *box) {
  return bfsens_context_statistic(box->context, BFSENS_STATISTIC_FACTORIZATIONS);
}

/* At Re = 75, Taylor vortices grow at wavenumbers from about 2.2 to 4.4. */
TEST(each_check_sees_what_it_promises_and_claims_no_more) {
  const bfsens_flow *flow = couette_flow(box, 1.0 / 75);
  const struct {
    double beta;
    bfsens_stability_check check;
    const char *verdict;
  } cases[] = {{3, BFSENS_STABILITY_NONE, "unchecked"},    {3, BFSENS_STABILITY_QUICK, "unstable"},
               {1.5, BFSENS_STABILITY_QUICK, "unknown"},   {1.5, BFSENS_STABILITY_STANDARD, "unstable"},
               {0.5, BFSENS_STABILITY_STANDARD, "stable"}, {0.5, BFSENS_STABILITY_FULL, "unstable"}};
  for (size_t k = 0; k < COUNT_OF(cases); k++) {
    const bfsens_stability *stability = verdict_on(box, flow, cases[k].beta, cases[k].check);
    assert_string_equal(bfsens_verdict_name(bfsens_stability_verdict(stability)), cases[k].verdict);
    OK(bfsens_context_clear_warnings(box->context));
    OK(bfsens_stability_warn(stability, NULL, 0));
    assert_int_equal(bfsens_context_warning_count(box->context),
                     bfsens_stability_verdict(stability) == BFSENS_VERDICT_UNSTABLE);
  }
}

TEST(a_band_narrower_than_the_steps_of_the_scan_is_found) {
  double viscosity = 0, beta = 0, frequency = 0;
  OK(bfsens_flow_search_onset(couette_flow(box, 1.0 / 20), 0, INFINITY, BFSENS_EVEN, NULL, 0, &viscosity,
                              &beta, &frequency));
  CLOSE(1 / viscosity, 68.19, 0.02);
  CLOSE(beta, 3.16, 0.02);
  NOT_WARNED("");
  for (int side = -1; side <= 1; side += 2)
    assert_int_equal(bfsens_stability_verdict(verdict_on(
                         box, couette_flow(box, viscosity * (1 + 0.002 * side)), 0, BFSENS_STABILITY_FULL)),
                     side < 0 ? BFSENS_VERDICT_UNSTABLE : BFSENS_VERDICT_STABLE);
}

TEST(an_onset_at_the_edge_of_its_range_gets_its_warning) {
  double viscosity = 0, beta = 0, frequency = 0;
  OK(bfsens_flow_find_onset(couette_flow(box, 1.0 / 100), 0, 2, BFSENS_EVEN, &viscosity, &beta, &frequency));
  NEAR(beta, 2, 0);
  BELOW(70, 1 / viscosity);
  WARNED("beta = 2, the edge of the range");
}

TEST(a_shift_leads_to_the_same_onset_as_the_search) {
  const bfsens_flow *flow = cylinder_flow(box, 2, 25, true);
  double searched[3], shifted[3];
  OK(bfsens_flow_find_onset(flow, 0, 1, BFSENS_ODD, searched, searched + 1, searched + 2));
  OK(bfsens_flow_search_onset(cylinder_flow(box, 2, 45, true), 0, 1, BFSENS_ODD, (const double[]){0, 0.75}, 2,
                              shifted, shifted + 1, shifted + 2));
  NEAR(searched[1], 0, 0);
  NEAR(shifted[1], 0, 0);
  CLOSE(shifted[0], searched[0], 1e-4);
  CLOSE(shifted[2], searched[2], 1e-4);
}

/* On this coarse mesh, an even mode grows too, but long after the shedding. */
TEST(an_onset_behind_that_of_the_other_parity_gets_its_warning) {
  double viscosity = 0, beta = 0, frequency = 0;
  OK(bfsens_flow_find_onset(cylinder_flow(box, 2, 60, true), 0, 0, BFSENS_EVEN, &viscosity, &beta,
                            &frequency));
  BELOW(60, 1 / viscosity);
  WARNED("already unstable at this onset, to an antisymmetric mode");
}

TEST(a_wavenumber_is_examined_once_and_alike_on_any_threads) {
  double growths[2];
  for (int run = 0; run < 2; run++) {
    const bfsens_flow *flow = step_flow(box, 3, 50);
    OK(bfsens_context_set_threads(box->context, 1 + 2 * run));
    MAKE(stability, stability, bfsens_stability_compute, flow, (const double[]){0.1 + 0.2, 0.6}, 2,
         BFSENS_STABILITY_STANDARD);
    double betas[4];
    OK(bfsens_stability_betas(stability, betas, 4));
    ALL_CLOSE(4, betas, ((const double[]){0, 0.3, 0.6, 1.2}), 1e-15);
    growths[run] = bfsens_stability_growth(stability);

    const double before = factorizations(box);
    MAKE(stability, again, bfsens_stability_compute, flow, betas + 1, 2, BFSENS_STABILITY_STANDARD);
    NEAR(factorizations(box), before, 0);
    NEAR(bfsens_stability_growth(again), growths[run], 0);

    MAKE(operator, op, bfsens_operator_create, flow, bfsens_stability_beta(stability), BFSENS_EVEN);
    MAKE(modes, modes, bfsens_modes_compute, op, 1);
    CLOSE(growths[run], bfsens_modes_growth(modes, 0), 1e-6);
  }
  NEAR(growths[0], growths[1], 0);
}

TEST(shedding_is_seen_on_a_half_domain_and_excused_as_an_objective) {
  const bfsens_flow *flow = cylinder_flow(box, 3, 55, true);
  const bfsens_stability *stability = verdict_on(box, flow, 0.1, BFSENS_STABILITY_STANDARD);
  assert_int_equal(bfsens_stability_parity(stability), BFSENS_ODD);
  NEAR(bfsens_stability_beta(stability), 0, 0);

  MAKE(operator, op, bfsens_operator_create, flow, 0, BFSENS_ODD);
  MAKE(modes, modes, bfsens_modes_compute, op, 3);
  assert_int_equal(bfsens_modes_unstable_count(modes), 2);
  CLOSE(bfsens_stability_growth(stability), bfsens_modes_growth(modes, 0), 1e-6);
  CLOSE(bfsens_stability_frequency(stability), bfsens_modes_frequency(modes, 0), 1e-6);
  OK(bfsens_stability_warn(stability, modes, 1));
  NOT_WARNED("unstable");
  OK(bfsens_stability_warn(stability, modes, 2));
  WARNED("unstable at beta = 0, where an antisymmetric mode");
}

TEST(a_search_that_did_not_finish_is_never_called_stable) {
  const bfsens_flow *flow = poiseuille_flow(box, 1);
  OK(bfs_record_keep(flow, &(bfs_examination){.beta = 2,
                                              .look = BFS_SEARCH,
                                              .uncleared = {.growth = {0, 1}, .frequency = {3, 4}},
                                              .leader = NAN,
                                              .exact = NAN}));
  const bfsens_stability *stability = verdict_on(box, flow, 1, BFSENS_STABILITY_STANDARD);
  assert_int_equal(bfsens_stability_verdict(stability), BFSENS_VERDICT_UNKNOWN);
  OK(bfsens_stability_warn(stability, NULL, 0));
  WARNED("may be unstable at beta = 2: the search for modes did not clear the frequencies from 3 to 4");
}

/* A box of fluid at rest, open but for these boundaries, with its true mirrors. */
static const bfsens_flow *mirrored_box(sandbox *box, const char *walls, const char *symmetry) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 1);
  OK(bfsens_conditions_set_outflow(conditions, "1,2,3,4"));
  OK(bfsens_conditions_set_symmetry(conditions, symmetry));
  if (walls)
    OK(bfsens_conditions_set_wall(conditions, walls));
  bfsens_flow *mirrored = NULL;
  OK(bfs_flow_with_true_mirrors(solved_flow(box, rectangle_mesh(box, 4, 2, 2, 1), 2, conditions), &mirrored));
  sandbox_own(box, mirrored);
  return mirrored;
}

static int mirror_facets(const bfsens_flow *flow) {
  int count = 0;
  for (bfsens_index facet = 0; facet < flow->space->mesh->facet_count; facet++)
    count += flow->domain->mirrors[facet];
  return count;
}

TEST(a_mirror_that_a_wall_touches_excludes_the_others) {
  assert_int_equal(mirror_facets(mirrored_box(box, NULL, "bottom,top")), 8);
  assert_int_equal(mirror_facets(mirrored_box(box, "top", "bottom,left")), 2);
}

static const bfsens_space *screen_of(sandbox *box, const bfsens_flow *flow) {
  bfs_jacobian *screen = NULL;
  OK(bfs_screen_create(flow, 2, &screen));
  sandbox_own(box, screen);
  return screen->domain->space;
}

/* Every order has Poiseuille's parabola exactly, but not the thin layers of its modes. */
TEST(the_screen_is_as_fine_as_the_modes_need) {
  const bfsens_mesh *mesh = rectangle_mesh(box, 16, 4, 2, 1);
  assert_int_equal(
      bfsens_space_order(screen_of(box, solved_flow(box, mesh, 4, channel_conditions(box, 0.02, 1)))), 2);
  assert_int_equal(
      bfsens_space_order(screen_of(box, solved_flow(box, mesh, 4, channel_conditions(box, 5e-4, 1)))), 4);

  const bfsens_flow *large =
      solved_flow(box, rectangle_mesh(box, 72, 36, 2, 1), 2, channel_conditions(box, 0.02, 1));
  BELOW((double)screen_of(box, large)->mesh->cell_count, 72 * 36);
  assert_int_equal(bfsens_stability_verdict(verdict_on(box, large, 0, BFSENS_STABILITY_STANDARD)),
                   BFSENS_VERDICT_STABLE);
}

TEST(bad_requests_are_refused) {
  const bfsens_flow *flow = poiseuille_flow(box, 1);
  const bfsens_stability_check usual = BFSENS_STABILITY_STANDARD;
  REFUSES(stability, ARGUMENT, "wavenumber is -1", bfsens_stability_compute, flow, &(double){-1}, 1, usual);
  REFUSES(stability, ARGUMENT, "betas must hold", bfsens_stability_compute, flow, NULL, 1, usual);
  REFUSES(stability, ARGUMENT, "betas must hold", bfsens_stability_compute, flow, &(double){1}, -1, usual);
  REFUSES(stability, ARGUMENT, "no stability check 4", bfsens_stability_compute, flow, NULL, 0,
          (bfsens_stability_check)4);
  REFUSES(stability, ARGUMENT, "", bfsens_stability_compute, NULL, NULL, 0, usual);

  MAKE(stability, stability, bfsens_stability_compute, flow, NULL, 0, usual);
  MAKE(operator, op, bfsens_operator_create, flow, 1, BFSENS_EVEN);
  MAKE(modes, modes, bfsens_modes_compute, op, 1);
  double found[4];
  int is_left = 0;
  FAILS(bfsens_stability_betas(stability, found, 2), ARGUMENT, "must hold 1 values");
  FAILS(bfsens_stability_warn(stability, modes, 1), ARGUMENT, "no mode 1");
  FAILS(bfsens_stability_warn(NULL, NULL, 0), ARGUMENT, "");
  FAILS(bfsens_modes_uncleared(modes, &is_left, found, 3), ARGUMENT, "must hold 4 values");
  FAILS(bfsens_modes_uncleared(modes, NULL, found, 4), ARGUMENT, "is_left is NULL");
  FAILS(bfsens_flow_search_onset(flow, 0, 1, BFSENS_EVEN, found, 1, found, found + 1, found + 2), ARGUMENT,
        "shift must hold 2");
  FAILS(bfsens_flow_search_onset(flow, NAN, 1, BFSENS_EVEN, NULL, 0, found, found + 1, found + 2), ARGUMENT,
        "wavenumbers run from");
  assert_true(isnan(bfsens_stability_growth(NULL)) && bfsens_stability_beta_count(NULL) == -1);
  assert_int_equal(bfsens_modes_unstable_count(NULL), -1);
}

RUN_TESTS(SANDBOX_TEST(each_check_sees_what_it_promises_and_claims_no_more),
          SANDBOX_TEST(a_band_narrower_than_the_steps_of_the_scan_is_found),
          SANDBOX_TEST(an_onset_at_the_edge_of_its_range_gets_its_warning),
          SANDBOX_TEST(a_shift_leads_to_the_same_onset_as_the_search),
          SANDBOX_TEST(an_onset_behind_that_of_the_other_parity_gets_its_warning),
          SANDBOX_TEST(a_wavenumber_is_examined_once_and_alike_on_any_threads),
          SANDBOX_TEST(shedding_is_seen_on_a_half_domain_and_excused_as_an_objective),
          SANDBOX_TEST(a_search_that_did_not_finish_is_never_called_stable),
          SANDBOX_TEST(a_mirror_that_a_wall_touches_excludes_the_others),
          SANDBOX_TEST(the_screen_is_as_fine_as_the_modes_need), SANDBOX_TEST(bad_requests_are_refused))
