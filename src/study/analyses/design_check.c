/* An optimiser exploits whatever is unresolved. So both controls are held, and their flows are solved again.
 */
#include "study/analyses/design_check.h"

#include "nonlinear/steady.h"
#include "study/control.h"

enum { DESIGN, LINEAR, CONTROLS };

/* The harmonics grow by a third, and by this many at least. */
enum { LEAST_MORE_HARMONICS = 2 };

/* A relative error above this shows in a graph. */
static const double warned_error = 0.02;

/* A gain survives if this share of it is left. One under the second share of the change is none to lose. */
static const double surviving_share = 0.5;
static const double negligible_gain = 1e-3;

typedef struct check {
  const bfs_subject *subject;
  const bfsens_design *design;
  const char *name;   /* of the finer discretisation, for a warning */
  const char *remedy; /* if it disagrees */
  double changes[CONTROLS];
} check;

/* `*flow` stays NULL for a small-amplitude optimum that has no flow. */
static bfsens_status flow_under(const bfsens_design *design, int control, bfsens_steady **flow) {
  if (control == DESIGN)
    return bfsens_design_steady(design, flow);
  return isnan(bfsens_design_linear_change(design)) ? BFSENS_OK : bfsens_design_linear_steady(design, flow);
}

static bfsens_status measure(bfsens_steady *flow, double *change) {
  double predicted = 0;
  return bfsens_steady_change(flow, change, &predicted);
}

static bfsens_status solve_with_harmonics(check *c, int harmonics) {
  for (int control = 0; control < CONTROLS; control++) {
    BFS_AUTO bfsens_steady *flow = NULL;
    BFS_TRY(flow_under(c->design, control, &flow));
    if (!flow)
      continue;
    BFS_REQUIRE(c->subject->context, harmonics > bfsens_steady_harmonics(flow), "A flow can have no more.");
    BFS_TRY(bfsens_steady_set_harmonics(flow, harmonics));
    BFS_TRY(bfsens_steady_solve(flow, bfsens_steady_amplitude(flow)));
    BFS_TRY(measure(flow, &c->changes[control]));
  }
  return BFSENS_OK;
}

/* `*rest` is a flow at amplitude 0 on the finer space, made at the first call, whose factors all share. */
static bfsens_status solve_carried(const bfs_subject *s, const bfs_subject *finer, const bfsens_steady *flow,
                                   bfsens_steady **rest, double *change) {
  const bfs_forcing *forcing = flow->forcing;
  const bfsens_index size = bfsens_control_size(finer->control);
  BFS_SCRATCH(scratch, s->context);
  double *vector = NULL;
  BFS_TRY(bfs_carry_harmonics(&scratch, s->control, forcing->vector, forcing->harmonics, finer->control,
                              &vector));

  if (!*rest) {
    BFS_AUTO bfsens_tensor *tensor = NULL;
    BFS_TRY(bfs_subject_tensor(finer, forcing->beta, &tensor));
    BFS_TRY(bfsens_steady_create(tensor, vector, size, rest));
    BFS_TRY(bfsens_steady_set_harmonics(*rest, bfsens_steady_harmonics(flow)));
  }

  BFS_AUTO bfsens_steady *carried = NULL;
  BFS_TRY(bfsens_steady_vary(*rest, forcing->beta, vector, forcing->harmonics * size, &carried));
  const bfsens_status status = bfsens_steady_solve_from(carried, flow);
  BFS_TRY(status == BFSENS_ERROR_CONVERGENCE ? bfsens_steady_solve(carried, bfsens_steady_amplitude(flow))
                                             : status);
  return measure(carried, change);
}

static bfsens_status solve_at_next_order(check *c) {
  const bfs_subject *s = c->subject;
  BFS_SUBJECT(finer, s->run);
  BFS_TRY(bfsens_flow_refine(s->flow, &finer.flow));
  BFS_TRY(bfsens_objective_carry(s->objective, finer.flow, &finer.objective));
  BFS_TRY(bfsens_control_carry(s->control, finer.flow, &finer.control));

  BFS_AUTO bfsens_steady *rest = NULL;
  for (int control = 0; control < CONTROLS; control++) {
    BFS_AUTO bfsens_steady *flow = NULL;
    BFS_TRY(flow_under(c->design, control, &flow));
    if (flow)
      BFS_TRY(solve_carried(s, &finer, flow, &rest, &c->changes[control]));
  }
  return BFSENS_OK;
}

static void judge(const check *c) {
  const bfs_subject *s = c->subject;
  const double amplitude = bfsens_design_amplitude(c->design);
  const double change = bfsens_design_change(c->design);
  const double gain = change - bfsens_design_linear_change(c->design);
  const double finer_gain = c->changes[DESIGN] - c->changes[LINEAR];
  const double error = fabs(c->changes[DESIGN] / change - 1);

  if (fabs(gain) > negligible_gain * fabs(change) && finer_gain / gain < surviving_share)
    bfs_warn(s->context,
             "At an amplitude of %g the design's gain over the small-amplitude optimum does not survive %s: "
             "the difference goes from %.3g to %.3g. %s",
             amplitude, c->name, gain, finer_gain, c->remedy);
  else if (error > warned_error)
    bfs_warn(s->context,
             "At an amplitude of %g the design's mean change moves by %.3g %% with %s, to %.5g. %s",
             amplitude, 100 * error, c->name, c->changes[DESIGN], c->remedy);
}

/* A check that cannot be made is no reason to lose the design. */
static bfsens_status conclude(const check *c, bfsens_status status, bfs_record *entry) {
  const bfs_subject *s = c->subject;
  if (status == BFSENS_ERROR_CANCELLED)
    return status;
  bfs_record_set_number(entry, "mean_change", c->changes[DESIGN]);
  bfs_record_set_number(entry, "linear_design_change", c->changes[LINEAR]);

  if (status != BFSENS_OK)
    bfs_warn(s->context, "At an amplitude of %g the design could not be checked with %s. %s",
             bfsens_design_amplitude(c->design), c->name,
             bfs_format(s->store, "%s", bfs_message(s->context)));
  judge(c);
  return BFSENS_OK;
}

static bfsens_status check_harmonics(const bfs_subject *s, const bfsens_design *design, bfs_record *result) {
  const double present = bfs_record_number(result, "harmonics");
  const int harmonics =
      (int)fmin(present + fmax(floor(present / 3), LEAST_MORE_HARMONICS), BFS_MAX_HARMONICS);
  check c = {.subject = s,
             .design = design,
             .name = bfs_format(s->store, "%d harmonics", harmonics),
             .remedy = "Design again with more --harmonics.",
             .changes = {NAN, NAN}};
  bfs_record *entry = bfs_record_add_map(result, "more_harmonics");
  bfs_record_set_integer(entry, "harmonics", harmonics);

  bfs_run_mute(s->run, true);
  const bfsens_status status = solve_with_harmonics(&c, harmonics);
  bfs_run_mute(s->run, false);
  return conclude(&c, status, entry);
}

static bfsens_status check_order(const bfs_subject *s, const bfsens_design *design, bfs_record *result) {
  const int order = bfsens_space_order(s->space) + 1;
  check c = {.subject = s,
             .design = design,
             .name = bfs_format(s->store, "order %d on the same mesh", order),
             .remedy = "Refine the mesh, or smooth the control.",
             .changes = {NAN, NAN}};
  bfs_record *entry = bfs_record_add_map(result, "next_order");
  bfs_record_set_integer(entry, "order", order);

  bfs_run_mute(s->run, true);
  const bfsens_status status = solve_at_next_order(&c);
  bfs_run_mute(s->run, false);
  return conclude(&c, status, entry);
}

/* "stable" stays null unless the search could tell. */
static bfsens_status check_stability(const bfsens_design *design, bfs_record *result) {
  BFS_AUTO bfsens_steady *flow = NULL;
  bfsens_verdict verdict = BFSENS_VERDICT_UNKNOWN;
  bfsens_family family = BFSENS_FUNDAMENTAL_VARICOSE;
  double growth = NAN;
  double frequency = NAN;
  BFS_TRY(bfsens_design_steady(design, &flow));
  BFS_TRY(bfsens_steady_stability(flow, &verdict, &family, &growth, &frequency));

  if (verdict == BFSENS_VERDICT_STABLE || verdict == BFSENS_VERDICT_UNSTABLE)
    bfs_record_set_flag(result, "stable", verdict == BFSENS_VERDICT_STABLE);
  bfs_record *entry = bfs_record_add_map(result, "stability");
  bfs_record_set_text(entry, "verdict", bfsens_verdict_name(verdict));
  bfs_record_set_text(entry, "family", isnan(growth) ? NULL : bfsens_family_name(family));
  bfs_record_set_number(entry, "growth", growth);
  bfs_record_set_number(entry, "frequency", frequency);
  return BFSENS_OK;
}

bfsens_status bfs_check_design(const bfs_subject *s, const bfsens_design *design, bfs_record *result) {
  const bfs_settings *o = s->settings;
  BFS_TRY(check_harmonics(s, design, result));
  BFS_TRY(check_order(s, design, result));
  if (o->given[BFS_OPT_STABILITY] && bfs_setting_choice(o, BFS_OPT_STABILITY) == BFSENS_STABILITY_NONE)
    return BFSENS_OK;
  return check_stability(design, result);
}
