/* The best control at finite amplitude, which the paper leaves open. */
#include "half_ring.h"
#include "parts.h"
#include "uniform.h"

enum { POINTS = 5, CURVE = 41, STEPS = 3 };

/* A design needs many flows of ten harmonics or more, so its mesh is coarser than the report's own. */
static const double coarsening = 0.7;

static const double step_amplitudes[POINTS] = {0.002, 0.005, 0.01, 0.015, 0.02};
static const double cylinder_amplitudes[POINTS] = {0.05, 0.1, 0.15, 0.2, 0.3};

static const figure_style PREDICTION = {.line = FIGURE_DASHED, .colour = FIGURE_BLACK};
static const figure_style LINEAR = {.marker = FIGURE_RING, .colour = FIGURE_BLUE};
static const figure_style DESIGN = {.marker = FIGURE_CIRCLE, .colour = FIGURE_RED};
static const figure_style UNIFORM = {.line = FIGURE_DOTTED, .marker = FIGURE_CIRCLE, .colour = FIGURE_GREEN};

/* NaN for an amplitude that the study did not reach. */
static double result_of(const bfsens_study *study, int index, const char *key) {
  SCRATCH(scratch);
  return bfsens_study_number(study, arena_format(&scratch, "results/%d/%s", index, key));
}

/* A curve through the origin. */
static void add_changes(panel *p, const char *name, const double *amplitudes, const double *changes,
                        figure_style style) {
  double x[POINTS + 1] = {0};
  double y[POINTS + 1] = {0};
  for (int i = 0; i < POINTS; i++) {
    x[i + 1] = amplitudes[i];
    y[i + 1] = changes[i];
  }
  panel_add_series(p, name, x, y, POINTS + 1, style);
}

/* The prediction is drawn as far as the largest true change. */
static panel *add_change_chart(figure *f, const bfsens_study *study, const double *amplitudes,
                               const char *label, const char *linear_name) {
  SCRATCH(scratch);
  double changes[2][POINTS];
  double lowest = 0;
  for (int i = 0; i < POINTS; i++) {
    changes[0][i] = result_of(study, i, "linear_design_change");
    changes[1][i] = result_of(study, i, "mean_change");
    lowest = fmin(lowest, changes[1][i]);
  }

  const double shift = result_of(study, 0, "predicted_change") / (amplitudes[0] * amplitudes[0]);
  const double reach = fmin(sqrt(lowest / shift), amplitudes[POINTS - 1]);
  const curve parabola = {paper_spread(&scratch, 0, reach, CURVE), NEW(&scratch, double, CURVE), CURVE};
  for (int i = 0; i < CURVE; i++)
    parabola.y[i] = shift * parabola.x[i] * parabola.x[i];

  panel *p = figure_add_chart(f, "The change", "amplitude $ε$", label);
  paper_add_curve(p, "Predicted", parabola, PREDICTION);
  add_changes(p, linear_name, amplitudes, changes[0], LINEAR);
  add_changes(p, "Design", amplitudes, changes[1], DESIGN);
  return p;
}

static bfsens_status add_profile(panel *p, const bfsens_study *study, const char *path, const char *name,
                                 curve profile, figure_style style) {
  TRY(bfsens_study_numbers(study, path, "", profile.y, profile.count));
  paper_add_curve(p, name, profile, style);
  return BFSENS_OK;
}

/* Along x, or on the cylinder along the angle from its front. */
static bfsens_status add_profile_chart(figure *f, const bfsens_study *study, bool by_angle, panel **chart) {
  SCRATCH(scratch);
  HANDLE(control, control);
  TRY(bfsens_study_control(study, &control));
  const bfsens_index count = bfsens_control_point_count(control);
  const curve profile = {NEW(&scratch, double, count), NEW(&scratch, double, count), count};
  double *points = NEW(&scratch, double, 3 * count);
  TRY(bfsens_control_points(control, points, 3 * count));
  for (bfsens_index i = 0; i < count; i++)
    profile.x[i] = by_angle ? atan2(fabs(points[3 * i + 1]), -points[3 * i]) * 180 / CLI_PI : points[3 * i];

  *chart = figure_add_chart(f, "The profile", by_angle ? "angle from the front, in degrees" : "$x$", "$c$");
  TRY(add_profile(*chart, study, "results/0/_linear/_profile", "$ε$ → 0", profile, PREDICTION));
  for (int i = 0; i < bfsens_study_length(study, "results"); i++)
    TRY(add_profile(*chart, study, arena_format(&scratch, "results/%d/_profile", i),
                    arena_format(&scratch, "$ε$ = %g, $β$ = %.2f", result_of(study, i, "amplitude"),
                                 result_of(study, i, "beta")),
                    profile, (figure_style){.colour = (figure_colour)(FIGURE_BLUE + i)}));
  return BFSENS_OK;
}

/* The figures at the last amplitude that was reached, and the resolution. */
static const char *describe(paper *s, const bfsens_study *study) {
  const int last = (int)bfsens_study_length(study, "results") - 1;
  return arena_format(
      &s->memory,
      "At <i>ε</i> = %g the design gives %.4g at <i>β</i> = %.2f, and the small-amplitude optimum %.4g at "
      "<i>β</i> = %.2f. These are steady flows on %.0f triangles of order 3, with up to %.0f harmonics; "
      "their stability and their resolution are not checked here. The gradient of that design has fallen to "
      "%.2g of its first.%s",
      result_of(study, last, "amplitude"), result_of(study, last, "mean_change"),
      result_of(study, last, "beta"), result_of(study, last, "linear_design_change"),
      result_of(study, last, "linear_design_beta"), bfsens_study_number(study, "flow/triangles"),
      result_of(study, last, "harmonics"), result_of(study, last, "gradient_norm"),
      last + 1 < POINTS ? " No steady flow was found at the higher amplitudes." : "");
}

/* A failure keeps the amplitudes that were reached, if there are any. */
static bfsens_status run_designs(const step_case *flow, const char *control, const double *amplitudes,
                                 bfsens_study **study) {
  SCRATCH(scratch);
  const bfsens_status status = step_run(flow, "design", study, "%s amplitude=%s" UNCHECKED, control,
                                        list_text(&scratch, amplitudes, POINTS));
  return paper_can_go_on(status) && bfsens_study_length(*study, "results") > 0 ? BFSENS_OK : status;
}

static bfsens_status draw_wall(paper *s, const step_case *step, blowing_wall wall, const char *control,
                               const double view[2]) {
  HANDLE(study, study);
  double uniform[POINTS];
  TRY(run_designs(step, arena_format(&s->memory, "%s beta=best", control), step_amplitudes, &study));
  TRY(uniform_design(step, wall, step_amplitudes, POINTS, uniform));

  FIGURE(f);
  panel *p = add_change_chart(f, study, step_amplitudes, "change of the mean $x_{r}$", "The paper's control");
  add_changes(p, "Best 2D control", step_amplitudes, uniform, UNIFORM);
  TRY(add_profile_chart(f, study, false, &p));
  panel_set_range(p, FIGURE_X, view[0], view[1]);
  return paper_publish(s, f, arena_format(&s->memory, "design_%s", wall.tag),
                       arena_format(&s->memory, "The best blowing on the %s wall", wall.tag),
                       "%s The 2D control has the same norm along the wall, and a net flux.",
                       describe(s, study));
}

static bfsens_status solve_cylinder(const paper *s, step_case *cylinder) {
  static const char *const settings[][2] = {
      {"order", "3"},      {"viscosity", "0.025"}, {"bc", "1=wall"},        {"bc", "2=velocity:1,0"},
      {"bc", "3=outflow"}, {"bc", "4=symmetry"},   {"objective", "drag:1"}, {"no-checks", "yes"}};
  HANDLE(mesh, mesh);
  HANDLE(study, study);
  TRY(half_ring_create(cylinder->context, s->density, &mesh));
  TRY(bfsens_study_create(cylinder->context, "flow", &study));
  TRY(bfsens_study_set_mesh(study, mesh));
  for (int i = 0; i < COUNT_OF(settings); i++)
    TRY(bfsens_study_set(study, settings[i][0], settings[i][1]));

  TRY(bfsens_study_run(study));
  TRY(bfsens_study_flow(study, &cylinder->flow));
  return bfsens_study_objective(study, &cylinder->objective);
}

static bfsens_status draw_cylinder(paper *s) {
  STEP_CASE(cylinder);
  HANDLE(study, study);
  cylinder.context = s->base.context;
  TRY(solve_cylinder(s, &cylinder));
  TRY(run_designs(&cylinder, "wall=1 actuator=deformation smoothing=0.3 beta=1", cylinder_amplitudes,
                  &study));

  FIGURE(f);
  panel *p =
      add_change_chart(f, study, cylinder_amplitudes, "change of the mean drag", "Small-amplitude optimum");
  TRY(add_profile_chart(f, study, true, &p));
  return paper_publish(s, f, "design_cylinder", "The best wavy shape against the drag of a cylinder",
                       "Half of a cylinder at Re = 40, whose drag without control is %.4g. The norm is H1, "
                       "with a length of 0.3. %s",
                       bfsens_objective_value(cylinder.objective), describe(s, study));
}

bfsens_status paper_designs(paper *s) {
  SCRATCH(scratch);
  STEP_CASE(step);
  TRY(paper_progress(s, 0, STEPS));
  TRY(step_solve(
      &(step_case){.context = s->base.context},
      arena_format(&scratch, "order=3 refine=%g outlet-length=30" UNCHECKED, coarsening * s->density),
      &step));
  TRY(draw_wall(s, &step, (blowing_wall){.tag = "upper", .inward = -1}, PAPER_UPPER_BLOWING,
                (const double[]){-5, 20}));

  TRY(paper_progress(s, 1, STEPS));
  TRY(draw_wall(s, &step, (blowing_wall){.tag = "upstream", .taper = 0.1, .inward = 1}, PAPER_TAPERED_BLOWING,
                (const double[]){NAN, NAN}));

  TRY(paper_progress(s, 2, STEPS));
  return draw_cylinder(s);
}
