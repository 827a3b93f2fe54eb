/* Branches: a jet that enters a wider channel bends to one wall at a pitchfork, and a wake sheds at a Hopf
 * point. Events are held against the modes of flows that are solved afresh. */
#include "flow/flow.h"
#include "support/flows.h"

#include <stdio.h>

/* The jet is straight at the first of these viscosities, and bent at the second. */
static const double calm = 0.02, lively = 0.01;

/* Moves the nodes across the channel, so that the mesh alone loses its symmetry. */
static void skew(const void *data, double xy[2]) {
  xy[0] *= (xy[0] + 4) / 20;
  xy[1] += *(const double *)data * sin(BFS_PI * xy[1] / 3) * (1 - exp(-xy[0]));
}

typedef struct jet {
  double viscosity;
  double skew, tilt; /* of the mesh, and of the inflow */
  int order;
  bool half;
} jet;

/* A parabola of width 1 enters the middle of a channel of width 3. */
static bfsens_conditions *jet_conditions(sandbox *box, jet j) {
  char u[128];
  char v[160];
  (void)snprintf(u, sizeof u, "(1 - 4*(y - 1.5)^2 + abs(1 - 4*(y - 1.5)^2))/2");
  (void)snprintf(v, sizeof v, "%g*%s", j.tilt, u);
  bfsens_conditions *conditions = channel_conditions(box, j.viscosity, 1);
  OK(bfsens_conditions_set_velocity(conditions, "left", u, v));
  if (j.half)
    OK(bfsens_conditions_set_symmetry(conditions, "top"));
  return conditions;
}

static bfsens_flow *jet_flow(sandbox *box, jet j) {
  const bfsens_mesh *even = j.half ? rectangle_mesh(box, 10, 3, 16, 1.5) : rectangle_mesh(box, 10, 6, 16, 3);
  return solved_flow(box, warped_mesh(box, even, skew, &j.skew, false), j.order ? j.order : 3,
                     jet_conditions(box, j));
}

/* Positive if the jet bends upward. */
static double bend_of(sandbox *box, const bfsens_flow *flow) {
  return probe(box, flow->space, flow->state, 3, 2.25)[0] - probe(box, flow->space, flow->state, 3, 0.75)[0];
}

static bfsens_flow *flow_at(sandbox *box, const bfsens_diagram *diagram, bfsens_index point) {
  MAKE(flow, flow, bfsens_diagram_flow, diagram, point);
  return flow;
}

static double viscosity_at(const bfsens_diagram *diagram, bfsens_index point) {
  return bfsens_diagram_value(diagram, point, BFSENS_DIAGRAM_VISCOSITY);
}

/* The least stable mode, in a flow solved from a guess. */
static double complex leading_mode(sandbox *box, const bfsens_flow *guess, double viscosity,
                                   bfsens_parity parity) {
  MAKE(conditions, conditions, bfsens_flow_conditions, guess);
  OK(bfsens_conditions_set_viscosity(conditions, viscosity));
  MAKE(flow, flow, bfsens_flow_solve, guess->space, conditions, guess);
  MAKE(operator, op, bfsens_operator_create, flow, 0, parity);
  MAKE(modes, modes, bfsens_modes_compute, op, 1);
  return bfs_complex(bfsens_modes_growth(modes, 0), bfsens_modes_frequency(modes, 0));
}

/* The diagram must have this event, and no other. */
static bfsens_index only_event(const bfsens_diagram *diagram, bfsens_bifurcation event) {
  bfsens_index found = -1;
  for (bfsens_index k = 0; k < bfsens_diagram_point_count(diagram); k++)
    if (bfsens_diagram_event(diagram, k) != BFSENS_BIFURCATION_NONE) {
      assert_int_equal(bfsens_diagram_event(diagram, k), event);
      assert_int_equal(found, -1);
      found = k;
    }
  assert_true(found >= 0);
  return found;
}

/* There are three branches. Only the straight jet beyond the pitchfork is unstable, and three flows are
 * lively: that one, and one that is bent to each side. Returns the pitchfork. */
static bfsens_index check_pitchfork(sandbox *box, const bfsens_diagram *diagram) {
  const bfsens_index count = bfsens_diagram_point_count(diagram);
  const bfsens_index pitchfork = only_event(diagram, BFSENS_BIFURCATION_PITCHFORK);
  assert_int_equal(bfsens_diagram_branch(diagram, count - 1), 2);
  NEAR(bfsens_diagram_value(diagram, pitchfork, BFSENS_DIAGRAM_GROWTH), 0, 1e-8);

  int ends[3] = {0, 0, 0};
  for (bfsens_index k = 0; k < count; k++) {
    const bool begins = k > 0 && bfsens_diagram_branch(diagram, k) != bfsens_diagram_branch(diagram, k - 1);
    assert_int_equal(bfsens_diagram_previous(diagram, k), begins ? pitchfork : k - 1);
    const double bend = bend_of(box, flow_at(box, diagram, k));
    const int side = (bend > 0.04) - (bend < -0.04);
    if (k != pitchfork)
      assert_int_equal(bfsens_diagram_is_stable(diagram, k),
                       side != 0 || viscosity_at(diagram, k) > viscosity_at(diagram, pitchfork));
    ends[1 + side] += viscosity_at(diagram, k) == lively;
  }
  assert_true(ends[0] == 1 && ends[1] == 1 && ends[2] == 1);
  return pitchfork;
}

TEST(a_pitchfork_is_located_and_both_its_sides_are_followed) {
  const bfsens_flow *start = jet_flow(box, (jet){.viscosity = calm});
  MAKE(diagram, diagram, bfsens_diagram_compute, start, lively);
  NOT_WARNED("diagram");
  const bfsens_index pitchfork = check_pitchfork(box, diagram);
  const double critical = viscosity_at(diagram, pitchfork);
  BELOW(bfsens_diagram_value(diagram, pitchfork, BFSENS_DIAGRAM_GAP), 1e-4);
  BELOW(creal(leading_mode(box, start, critical * 1.0001, BFSENS_EVEN)), 0);
  BELOW(0, creal(leading_mode(box, start, critical * 0.9999, BFSENS_EVEN)));

  /* Half the channel sees the pitchfork as an odd mode. */
  MAKE(diagram, half, bfsens_diagram_compute, jet_flow(box, (jet){.viscosity = calm, .half = true}), lively);
  CLOSE(viscosity_at(half, only_event(half, BFSENS_BIFURCATION_PITCHFORK)), critical, 0.02);
  WARNED("Use the whole domain");
}

TEST(an_imperfect_pitchfork_is_the_same_from_each_of_its_branches) {
  const bfsens_flow *straight = jet_flow(box, (jet){.viscosity = lively, .skew = 0.05});
  MAKE(flow, bent, bfsens_flow_switch_branch, straight, BFSENS_BRANCH_MIRROR);
  MAKE(diagram, first, bfsens_diagram_compute, jet_flow(box, (jet){.viscosity = calm, .skew = 0.05}), lively);
  const bfsens_index pitchfork = check_pitchfork(box, first);
  BELOW(5e-3, bfsens_diagram_value(first, pitchfork, BFSENS_DIAGRAM_GAP));

  const bfsens_flow *starts[2] = {straight, bent};
  for (size_t k = 0; k < 2; k++) {
    MAKE(diagram, again, bfsens_diagram_compute, starts[k], calm);
    CLOSE(viscosity_at(again, check_pitchfork(box, again)), viscosity_at(first, pitchfork), 1e-3);
  }
  NOT_WARNED("diagram");
}

TEST(a_tilted_jet_has_a_separate_branch_that_folds) {
  const bfsens_flow *start = jet_flow(box, (jet){.viscosity = calm, .tilt = 0.005});
  MAKE(diagram, smooth, bfsens_diagram_compute, start, lively);
  const bfsens_index last = bfsens_diagram_point_count(smooth) - 1;
  for (bfsens_index k = 0; k <= last; k++)
    assert_true(bfsens_diagram_is_stable(smooth, k) == 1 && bfsens_diagram_branch(smooth, k) == 0);
  NOT_WARNED("diagram");

  MAKE(flow, other, bfsens_flow_switch_branch, flow_at(box, smooth, last), BFSENS_BRANCH_MIRROR);
  BELOW(bend_of(box, other) * bend_of(box, flow_at(box, smooth, last)), 0);
  MAKE(diagram, folded, bfsens_diagram_compute, other, calm);
  WARNED("No branch of the diagram reaches");
  const bfsens_index fold = only_event(folded, BFSENS_BIFURCATION_FOLD);
  NEAR(bfsens_diagram_value(folded, fold, BFSENS_DIAGRAM_GROWTH), 0, 1e-6);
  for (bfsens_index k = 0; k < bfsens_diagram_point_count(folded); k++) {
    assert_true(viscosity_at(folded, k) <= viscosity_at(folded, fold));
    assert_int_equal(bfsens_diagram_is_stable(folded, k), k < fold);
  }
}

TEST(a_first_guess_that_fails_is_reported) {
  const bfsens_flow *flow = jet_flow(box, (jet){.viscosity = calm});
  const bfsens_index n = 2 * flow->space->velocity.count;
  double *noise = randoms(box, n);
  bfs_scale(n, 30, noise);
  MAKE(flow, guess, bfsens_flow_adopt, flow->space, flow->conditions, noise, n, 0);
  MAKE(flow, same, bfsens_flow_solve, flow->space, flow->conditions, flow);
  NOT_WARNED("first guess");
  MAKE(flow, afresh, bfsens_flow_solve, flow->space, flow->conditions, guess);
  WARNED("did not converge from the first guess");
  ALL_CLOSE(flow->space->size, afresh->state, flow->state, 1e-8);
}

TEST(a_hopf_point_is_located_from_either_side) {
  double critical[2];
  for (int down = 0; down < 2; down++) {
    const bfsens_flow *start = cylinder_flow(box, 3, down ? 52 : 40, true);
    MAKE(diagram, diagram, bfsens_diagram_compute, start, down ? 1.0 / 40 : 1.0 / 52);
    const bfsens_index hopf = only_event(diagram, BFSENS_BIFURCATION_HOPF);
    critical[down] = viscosity_at(diagram, hopf);
    const double complex mode = leading_mode(box, start, critical[down], BFSENS_ODD);
    NEAR(creal(mode), 0, 1e-6);
    CLOSE(bfsens_diagram_value(diagram, hopf, BFSENS_DIAGRAM_FREQUENCY), cimag(mode), 1e-6);
    assert_int_equal(bfsens_diagram_is_stable(diagram, hopf - 1), !down);
    assert_int_equal(bfsens_diagram_is_stable(diagram, hopf + 1), down);
  }
  CLOSE(critical[0], critical[1], 1e-5);
  NOT_WARNED("diagram");
}

TEST(the_sides_of_a_switch_do_not_depend_on_the_mesh) {
  const jet jets[] = {{lively, .skew = 0}, {lively, .skew = 0.1}, {lively, .skew = -0.1, .order = 4}};
  for (size_t k = 0; k < COUNT_OF(jets); k++) {
    const bfsens_flow *straight = jet_flow(box, jets[k]);
    NEAR(bend_of(box, straight), 0, 0.04);
    MAKE(flow, stable, bfsens_flow_switch_branch, straight, BFSENS_BRANCH_STABLE);
    MAKE(flow, mirror, bfsens_flow_switch_branch, straight, BFSENS_BRANCH_MIRROR);
    BELOW(0.3, bend_of(box, stable));
    CLOSE(bend_of(box, mirror), -bend_of(box, stable), k ? 0.05 : 1e-8);
    BELOW(bfsens_flow_residual(stable), 1e-9);
    BELOW(creal(leading_mode(box, stable, lively, BFSENS_EVEN)), 0);

    MAKE(flow, kept, bfsens_flow_switch_branch, mirror, BFSENS_BRANCH_STABLE);
    assert_ptr_equal(kept, mirror);
    MAKE(flow, back, bfsens_flow_switch_branch, mirror, BFSENS_BRANCH_MIRROR);
    ALL_CLOSE(stable->space->size, back->state, stable->state, 1e-8);
  }
  NOT_WARNED("unstable");
}

TEST(a_switch_that_cannot_help_says_why) {
  REFUSES(flow, NOT_FOUND, "No mirror branch", bfsens_flow_switch_branch,
          jet_flow(box, (jet){.viscosity = calm}), BFSENS_BRANCH_MIRROR);
  NOT_WARNED("unstable");
  MAKE(flow, half, bfsens_flow_switch_branch, jet_flow(box, (jet){lively, .half = true}),
       BFSENS_BRANCH_STABLE);
  WARNED("its steady mode is odd");
  MAKE(flow, wake, bfsens_flow_switch_branch, cylinder_flow(box, 3, 52, true), BFSENS_BRANCH_STABLE);
  WARNED("its mode oscillates");
}

TEST(newtons_tolerance_can_be_set) {
  OK(bfsens_context_set_newton_tolerance(box->context, 1e-4));
  BELOW(1e-9, bfsens_flow_residual(jet_flow(box, (jet){.viscosity = calm})));
  OK(bfsens_context_set_newton_tolerance(box->context, 1e-13));
  BELOW(bfsens_flow_residual(jet_flow(box, (jet){.viscosity = calm})), 1e-13);
  FAILS(bfsens_context_set_newton_tolerance(box->context, 0), ARGUMENT, "tolerance");
}

TEST(bad_arguments_are_refused) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  const double bad[] = {0, -1, NAN, INFINITY, 0.1};
  for (size_t k = 0; k < COUNT_OF(bad); k++)
    REFUSES(diagram, ARGUMENT, "final viscosity", bfsens_diagram_compute, flow, bad[k]);
  REFUSES(diagram, ARGUMENT, "", bfsens_diagram_compute, NULL, 1);
  REFUSES(flow, ARGUMENT, "", bfsens_flow_switch_branch, NULL, BFSENS_BRANCH_STABLE);
  REFUSES(flow, ARGUMENT, "The branch is 2", bfsens_flow_switch_branch, flow, (bfsens_branch)2);

  MAKE(diagram, diagram, bfsens_diagram_compute, flow, 0.2);
  const bfsens_index count = bfsens_diagram_point_count(diagram);
  NEAR(viscosity_at(diagram, count - 1), 0.2, 0);
  REFUSES(flow, ARGUMENT, "There is no point", bfsens_diagram_flow, diagram, count);
  REFUSES(flow, ARGUMENT, "", bfsens_diagram_flow, NULL, 0);
  assert_true(isnan(viscosity_at(diagram, -1)) &&
              isnan(bfsens_diagram_value(diagram, 0, (bfsens_diagram_quantity)4)));
  assert_true(bfsens_diagram_branch(diagram, count) == -1 && bfsens_diagram_previous(diagram, count) == -1 &&
              bfsens_diagram_event(NULL, 0) == -1 && bfsens_diagram_is_stable(NULL, 0) == -1 &&
              bfsens_diagram_point_count(NULL) == -1);
}

RUN_TESTS(SANDBOX_TEST(a_pitchfork_is_located_and_both_its_sides_are_followed),
          SANDBOX_TEST(an_imperfect_pitchfork_is_the_same_from_each_of_its_branches),
          SANDBOX_TEST(a_tilted_jet_has_a_separate_branch_that_folds),
          SANDBOX_TEST(a_first_guess_that_fails_is_reported),
          SANDBOX_TEST(a_hopf_point_is_located_from_either_side),
          SANDBOX_TEST(the_sides_of_a_switch_do_not_depend_on_the_mesh),
          SANDBOX_TEST(a_switch_that_cannot_help_says_why), SANDBOX_TEST(newtons_tolerance_can_be_set),
          SANDBOX_TEST(bad_arguments_are_refused))
