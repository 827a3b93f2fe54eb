/* The mesh check and --adapt, on steps that are small enough to converge many times over. */
#include "mesh/mesh.h"
#include "small.h"
#include "support/objectives.h"

#define SHAPE "re=100 inlet-length=2 outlet-length=12 "
#define STEP SHAPE "stability=none "
#define COARSE STEP "order=2 refine=0.25 "
#define FINE SHAPE "order=5 refine=0.5 no-checks=yes "

static bfsens_study *run_with(sandbox *box, const char *kind, const char *mesh, const char *settings) {
  bfsens_study *study = study_of(box, kind, mesh);
  OK(set_all(study, settings));
  OK(bfsens_study_run(study));
  return study;
}

static double error_of(const bfsens_study *study, const bfsens_study *converged, const char *path) {
  return fabs(bfsens_study_number(study, path) / bfsens_study_number(converged, path) - 1);
}

static const struct {
  const char *kind, *settings, *path;
} figures[] = {
    {"flow", "", "flow/reattachment"},
    {"flow", "objective=drag:step", "flow/objective/value"},
    {"optimize", "wall=upper beta=1", "results/0/mean_shift"},
    {"optimize", "wall=upper 2d=yes", "results/0/first_order"},
    {"gain", "wall=upper beta=1 omega=0.3", "results/0/gain"},
    {"modes", "beta=1 shift=0 count=1", "results/0/eigenvalues/0/0"},
};

TEST(each_kind_of_figure_is_estimated_safely_and_adapts_to_its_limit) {
  for (size_t k = 0; k < COUNT_OF(figures); k++) {
    const bfsens_study *converged = run_with(box, figures[k].kind, FINE, figures[k].settings);
    const bfsens_study *coarse = run_with(box, figures[k].kind, COARSE, figures[k].settings);
    const double estimate = bfsens_study_number(coarse, "flow/mesh_error");
    BELOW(error_of(coarse, converged, figures[k].path), 3 * estimate);
    assert_true(bfsens_study_number(coarse, "results/0/mesh_error") == estimate);
    check_warned(box, "--adapt", estimate > 0.02, HERE);

    const bfsens_study *adapted =
        run_with(box, figures[k].kind, STEP "order=3 refine=0.25 adapt=0.003", figures[k].settings);
    NOT_WARNED("mesh");
    BELOW(bfsens_study_number(adapted, "flow/mesh_error"), 0.003);
    BELOW(error_of(adapted, converged, figures[k].path), 0.003);
    assert_true(bfsens_study_number(adapted, "flow/adaptation/converged") == 1);
  }
}

TEST(only_the_main_result_of_a_list_is_checked_and_no_checks_skips_it) {
  const bfsens_study *study = run_of(box, "optimize", COARSE "wall=upper beta=8,1");
  WARNED("Refine the mesh near (");
  assert_true(isnan(bfsens_study_number(study, "results/0/mesh_error")));
  BELOW(0.02, bfsens_study_number(study, "results/1/mesh_error"));

  study = run_of(box, "optimize", SMALL_STEP "wall=upper beta=1 no-checks=yes");
  NOT_WARNED("mesh");
  assert_true(isnan(bfsens_study_number(study, "flow/mesh_error")));
}

TEST(without_an_order_above_the_one_below_gives_a_safe_estimate) {
  const bfsens_study *converged = run_of(box, "flow", FINE);
  const char *settings[] = {"order=6 refine=0.2", "order=4 refine=0.25 memory=0.001"};
  for (size_t k = 0; k < COUNT_OF(settings); k++) {
    const bfsens_study *study = run_with(box, "flow", STEP, settings[k]);
    BELOW(error_of(study, converged, "flow/reattachment"), bfsens_study_number(study, "flow/mesh_error"));
  }
}

TEST(a_check_that_cannot_tell_says_so) {
  const bfsens_study *study = run_of(box, "flow", COARSE "memory=0.0001");
  WARNED("The mesh check could not tell");
  WARNED("--memory");
  assert_true(isnan(bfsens_study_number(study, "flow/mesh_error")));

  bfsens_study *own = study_of(box, "flow", "stability=none");
  OK(bfsens_study_set_objective(own, energy_objective(box, poiseuille_flow(box, 0.1))));
  OK(bfsens_study_run(own));
  WARNED("Your own objective");
}

TEST(handles_are_checked_and_adapted_as_settings_are) {
  const bfsens_flow *flow = dent_flow(box, 3);
  const bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "top", 1, 3);
  const double *vector = gaussian_vector(box, control, (gaussian){.centre = 2, .width = 0.6, .height = {1}});
  double shifts[2];
  double errors[2];
  for (int adapted = 0; adapted < 2; adapted++) {
    bfsens_study *study =
        study_of(box, "evaluate", adapted ? "beta=2 stability=none adapt=0.003" : "beta=2 stability=none");
    OK(bfsens_study_set_objective(study, reattachment_of(box, flow)));
    OK(bfsens_study_set_control(study, control));
    OK(bfsens_study_set_vector(study, vector, bfsens_control_size(control)));
    OK(bfsens_study_run(study));
    shifts[adapted] = bfsens_study_number(study, "results/0/mean_shift");
    errors[adapted] = bfsens_study_number(study, "flow/mesh_error");
  }
  BELOW(errors[1], 0.003);
  CLOSE(shifts[0], shifts[1], 3 * errors[0]);
}

TEST(a_lift_that_vanishes_by_symmetry_gives_no_warning) {
  bfsens_study *study = study_of(box, "flow", "objective=lift:inner stability=none");
  OK(bfsens_study_set_flow(study, cylinder_flow(box, 3, 10, false)));
  OK(bfsens_study_run(study));
  NEAR(bfsens_study_number(study, "flow/objective/value"), 0, 1e-9);
  BELOW(bfsens_study_number(study, "flow/mesh_error"), 1e-6);
}

/* The drag of a lid whose velocity jumps at its ends grows as the logarithm of the cells there. */
TEST(adaptation_stops_where_there_is_no_limit_or_no_memory) {
  bfsens_study *study = study_of(box, "flow",
                                 "viscosity=0.1 order=2 bc=top=velocity:1,0 bc=left,right,bottom=wall "
                                 "objective=drag:top adapt=0.001 stability=none");
  OK(bfsens_study_set_mesh(study, rectangle_mesh(box, 4, 4, 1, 1)));
  OK(bfsens_study_run(study));
  WARNED("seems to have no limit");
  WARNED("refined near (");
  assert_true(bfsens_study_number(study, "flow/adaptation/converged") == 0);

  study = run_of(box, "flow", COARSE "adapt=1e-6 memory=0.03");
  WARNED("would not fit in memory");
  BELOW(1, (double)bfsens_study_length(study, "flow/adaptation/cycles"));
}

TEST(the_adapted_mesh_is_written_and_gives_the_same_figure) {
  bfsens_study *study = study_of(box, "flow", COARSE "adapt=0.01");
  OK(bfsens_study_set(study, "out", box->folder));
  OK(bfsens_study_run(study));

  bfsens_study *again = study_of(box, "flow",
                                 "viscosity=0.01 order=2 bc=inlet=parabolic:1 bc=outlet=outflow "
                                 "bc=upper,upstream,step,lower=wall no-checks=yes");
  OK(bfsens_study_set(again, "mesh", bfsens_study_text(study, "flow/adaptation/mesh")));
  OK(bfsens_study_run(again));
  BELOW(error_of(again, study, "flow/reattachment"), 1e-7);
  BELOW(bfsens_study_number(study, "flow/adaptation/cycles/0/unknowns"),
        bfsens_study_number(again, "flow/unknowns") - 1);
}

static bfsens_study *on_polygon(sandbox *box, const char *settings) {
  bfsens_study *study =
      study_of(box, "flow",
               "mesh=tests/cases/polygon_cylinder.msh viscosity=0.1 order=2 bc=inlet=parabolic:1 "
               "bc=outlet=outflow bc=walls,cylinder=wall no-checks=yes");
  OK(set_all(study, settings));
  return study;
}

TEST(a_users_mesh_is_smoothed_and_refined_as_asked) {
  bfsens_study *smooth = on_polygon(box, "");
  OK(bfsens_study_run(smooth));
  assert_true(bfsens_study_number(smooth, "flow/smoothed_edges") == 48);
  NOT_WARNED("polygon");

  bfsens_study *kept = on_polygon(box, "corner-angle=0 refine=2");
  OK(bfsens_study_run(kept));
  assert_true(isnan(bfsens_study_number(kept, "flow/smoothed_edges")));
  assert_true(bfsens_study_number(kept, "flow/triangles") ==
              4 * bfsens_study_number(smooth, "flow/triangles"));
  WARNED("polygon");

  FAILS(bfsens_study_run(on_polygon(box, "refine=0.5")), ARGUMENT, "only be made finer");
}

static void onto_bump(const void *data, double xy[2]) {
  (void)data;
  xy[1] += 0.3 * (1 - xy[1] / 2) * exp(-(xy[0] - 4) * (xy[0] - 4));
}

static bfsens_mesh *polygon_of(sandbox *box, const bfsens_mesh *curved) {
  bfsens_index *edges = indices(box, 2 * curved->facet_count);
  bfsens_index *tags = indices(box, curved->facet_count);
  for (const bfs_boundary *b = curved->boundaries; b < curved->boundaries + curved->boundary_count; b++)
    for (const bfsens_index *facet = b->facets; facet < b->facets + b->count; facet++) {
      edges[2 * *facet] = curved->facets[*facet].from;
      edges[2 * *facet + 1] = curved->facets[*facet].to;
      tags[*facet] = b->tag;
    }
  MAKE(mesh, mesh, bfsens_mesh_create, box->context, curved->xy, 2 * curved->vertex_count, curved->cells,
       3 * curved->cell_count, 3, edges, 2 * curved->facet_count, tags, curved->facet_count);
  return mesh;
}

TEST(a_wall_with_too_few_nodes_to_tell_its_shape_is_named) {
  for (int columns = 14; columns <= 42; columns += 28) {
    bfsens_study *study = study_of(box, "mesh", "corner-angle=35");
    OK(bfsens_study_set_mesh(study, polygon_of(box, warped_mesh(box, rectangle_mesh(box, columns, 2, 8, 2),
                                                                onto_bump, NULL, false))));
    OK(bfsens_study_run(study));
    check_warned(box, "too few nodes", columns == 14, HERE);
  }
}

TEST(changes_that_grow_with_the_order_are_not_convergence) {
  double error = 0;
  int converging = 1;
  for (int sign = -1; sign <= 1; sign += 2) {
    OK(bfsens_estimate_error(1, 1.001, 1.001 + sign * 0.003, &error, &converging));
    assert_false(converging);
  }
  OK(bfsens_estimate_error(1, 1.003, 1.001, &error, &converging));
  assert_true(converging);
}

RUN_TESTS(SANDBOX_TEST(each_kind_of_figure_is_estimated_safely_and_adapts_to_its_limit),
          SANDBOX_TEST(only_the_main_result_of_a_list_is_checked_and_no_checks_skips_it),
          SANDBOX_TEST(without_an_order_above_the_one_below_gives_a_safe_estimate),
          SANDBOX_TEST(a_check_that_cannot_tell_says_so),
          SANDBOX_TEST(handles_are_checked_and_adapted_as_settings_are),
          SANDBOX_TEST(a_lift_that_vanishes_by_symmetry_gives_no_warning),
          SANDBOX_TEST(adaptation_stops_where_there_is_no_limit_or_no_memory),
          SANDBOX_TEST(the_adapted_mesh_is_written_and_gives_the_same_figure),
          SANDBOX_TEST(a_users_mesh_is_smoothed_and_refined_as_asked),
          SANDBOX_TEST(a_wall_with_too_few_nodes_to_tell_its_shape_is_named),
          SANDBOX_TEST(changes_that_grow_with_the_order_are_not_convergence))
