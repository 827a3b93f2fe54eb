/* The study `continue`: a bifurcation diagram, with an objective at each of its points. */
#include "study/analyses/continue.h"

#include "operator/diagram.h"
#include "operator/mirrors.h"
#include "study/analysis.h"
#include "study/objective.h"

/* What stands in for --objective: the first of these that every point has, and that tells the branches apart.
 */
typedef enum measure { REATTACHMENT, DRAG, ENERGY, MOMENTUM, MEASURES } measure;

/* Branches are told apart if a measure differs by this part of its range between the ends of any two. */
static const double least_distinction = 0.05;

/* A measure whose range is a smaller part of its size is a constant, such as the rear point of a cylinder. */
static const double least_range = 1e-3;

/* A measure that changes by this part of its range in one step has jumped, as from one bubble to another. */
static const double largest_step = 0.6;

/* Of the growth rate a step beyond an event: a mode that grows slower at the event is the neutral one. */
static const double neutral_share = 0.01;

/* Bubbles whose lengths differ by less than this part are mirror images, but for the mesh. */
static const double like_bubbles = 0.05;

/* A flow may lack the point or the mode that the objective is about. */
static bfsens_status prepare_if_there(bfs_subject *s) {
  const bfsens_status status = bfs_subject_prepare_objective(s);
  const bool is_absent = status == BFSENS_ERROR_NOT_FOUND || status == BFSENS_ERROR_SINGULAR ||
                         status == BFSENS_ERROR_CONVERGENCE;
  if (!is_absent)
    return status;
  bfsens_objective_free(s->objective);
  s->objective = NULL;
  return BFSENS_OK;
}

static bfsens_status prepare(bfs_subject *s) {
  return s->settings->given[BFS_OPT_OBJECTIVE] ? prepare_if_there(s) : BFSENS_OK;
}

static bfsens_status take_objective(const bfs_subject *s, const bfsens_flow *flow, bfs_record *result) {
  BFS_SUBJECT(other, s->run);
  other.is_step = s->is_step;
  other.flow = bfs_retain(flow);
  BFS_TRY(bfsens_flow_space(flow, &other.space));

  bfs_run_mute(s->run, true);
  const bfsens_status status = prepare_if_there(&other);
  bfs_run_mute(s->run, false);
  bfs_record_set_number(result, "objective", bfsens_objective_value(other.objective));
  return status;
}

/* The wall of the first flow's longest bubble, or NULL. Of two like bubbles it takes the lower. */
static const char *main_wall(const bfs_subject *s) {
  bfsens_index longest = 0;
  if (s->is_step)
    return "lower";
  if (bfsens_flow_find_zero(s->flow, BFSENS_REATTACHMENT, NULL, NAN, &longest) != BFSENS_OK)
    return NULL;

  const bfs_wall_zero *zeros = s->flow->zeros;
  const bfs_wall_zero *lowest = &zeros[longest];
  for (const bfs_wall_zero *zero = zeros; zero < zeros + s->flow->zero_count; zero++)
    if (zero->reversed > (1 - like_bubbles) * zeros[longest].reversed && zero->xy[1] < lowest->xy[1])
      lowest = zero;
  return lowest->wall;
}

/* The wall with the greatest drag in the first flow, if the domain holds a body; otherwise NULL. */
static const char *main_body(const bfs_subject *s) {
  const bfs_record *forces = s->body_size > 0 ? bfs_record_at(s->report, "forces") : NULL;
  const char *body = NULL;
  double greatest = 0;
  for (bfsens_index i = 0; i < bfs_record_length(forces); i++) {
    const double drag = fabs(bfs_record_number(bfs_record_item(forces, i), "0"));
    if (drag > greatest) {
      greatest = drag;
      body = bfs_record_key(forces, i);
    }
  }
  return body;
}

/* The kinetic energy is the integral of |u|^2 / 2, and the angular momentum that of x v - y u about the
 * middle of the domain. The reattachment point is that nearest to `near`, so that it stays with one bubble.
 */
static bfsens_status take_measures(const bfs_subject *s, const bfsens_flow *flow, double near,
                                   bfs_record *result) {
  const bfsens_space *space = flow->space;
  BFS_SCRATCH(scratch, s->context);
  double *weighted = BFS_NEW(&scratch, double, space->size);
  BFS_ALLOCATED(&scratch);
  bfs_space_add_mass(space, 1, flow->state, weighted);

  double values[MEASURES] = {
      [REATTACHMENT] = NAN, [ENERGY] = bfs_dot(space->size, flow->state, weighted) / 2};
  for (bfsens_index i = 0; i < space->velocity.count; i++) {
    const double x = space->velocity.xy[2 * i] - (s->extent[0] + s->extent[1]) / 2;
    const double y = space->velocity.xy[2 * i + 1] - (s->extent[2] + s->extent[3]) / 2;
    values[MOMENTUM] += x * weighted[bfs_offset(space, BFS_V) + i] - y * weighted[i];
  }

  double force[2] = {NAN, NAN};
  if (main_body(s))
    BFS_TRY(bfsens_flow_force(flow, main_body(s), force, 2));
  values[DRAG] = force[0];

  const char *wall = main_wall(s);
  bfsens_index zero = 0;
  if (wall && bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, wall, near, &zero) == BFSENS_OK)
    values[REATTACHMENT] = bfsens_flow_zero_value(flow, zero, BFSENS_ZERO_X);
  bfs_record_set_numbers(result, "_measures", values, MEASURES);
  return BFSENS_OK;
}

static double measure_at(const bfs_record *results, bfsens_index point, measure m) {
  return bfs_record_number(bfs_record_item(bfs_record_at(bfs_record_item(results, point), "_measures"), m),
                           "");
}

static bool ends_branch(const bfsens_diagram *diagram, bfsens_index point) {
  return bfsens_diagram_branch(diagram, point + 1) != bfsens_diagram_branch(diagram, point);
}

static bool tells_branches_apart(const bfsens_diagram *diagram, const bfs_record *results, measure m) {
  const bfsens_index count = bfs_record_length(results);
  double low = INFINITY;
  double high = -INFINITY;
  for (bfsens_index i = 0; i < count; i++) {
    if (isnan(measure_at(results, i, m)))
      return false;
    low = fmin(low, measure_at(results, i, m));
    high = fmax(high, measure_at(results, i, m));
  }

  bool apart = high - low > least_range * fmax(fabs(low), fabs(high));
  for (bfsens_index i = 1; i < count; i++)
    apart &= fabs(measure_at(results, i, m) - measure_at(results, bfsens_diagram_previous(diagram, i), m)) <
             largest_step * (high - low);

  for (bfsens_index i = 0; i < count; i++)
    for (bfsens_index j = -1; j < i && ends_branch(diagram, i); j++) {
      const bfsens_index other = j < 0 ? 0 : j; /* the start is an end too */
      if ((j < 0 || ends_branch(diagram, j)) &&
          bfsens_diagram_value(diagram, i, BFSENS_DIAGRAM_VISCOSITY) ==
              bfsens_diagram_value(diagram, other, BFSENS_DIAGRAM_VISCOSITY))
        apart &= fabs(measure_at(results, i, m) - measure_at(results, other, m)) >
                 least_distinction * (high - low);
    }
  return apart;
}

static const char *name_of(const bfs_subject *s, measure m) {
  if (m == REATTACHMENT)
    return bfs_format(s->store, "reattachment:%s", main_wall(s));
  if (m == DRAG)
    return bfs_format(s->store, "drag:%s", main_body(s));
  return m == ENERGY ? "kinetic energy" : "angular momentum";
}

static void choose_objective(const bfs_subject *s, const bfsens_diagram *diagram, const bfs_record *results) {
  measure m = REATTACHMENT;
  while (m < MEASURES && !tells_branches_apart(diagram, results, m))
    m++;
  if (m == MEASURES)
    m = ENERGY;

  for (bfsens_index i = 0; i < bfs_record_length(results); i++)
    bfs_record_set_number(bfs_record_item(results, i), "objective", measure_at(results, i, m));
  bfs_record_set_text(s->report, "measure", name_of(s, m));
  bfs_run_note(s->run, "The objective is %s. Choose another with --objective.",
               bfs_record_text(s->report, "measure"));
}

static bfs_record *add_point(const bfs_subject *s, const bfsens_diagram *diagram, bfsens_index point,
                             bfs_record *results) {
  static const char *const events[] = {NULL, "fold", "pitchfork", "hopf"};
  BFS_SUBJECT(named, s->run);
  named.is_step = s->is_step;
  bfs_subject_name(&named, bfsens_diagram_value(diagram, point, BFSENS_DIAGRAM_VISCOSITY));
  const int stable = bfsens_diagram_is_stable(diagram, point);

  bfs_record *result = bfs_subject_add_result(&named, results, NAN);
  bfs_record_set_integer(result, "branch", bfsens_diagram_branch(diagram, point));
  bfs_record_set(result, "objective", NULL);
  bfs_record_set_number(result, "growth", bfsens_diagram_value(diagram, point, BFSENS_DIAGRAM_GROWTH));
  bfs_record_set_number(result, "frequency", bfsens_diagram_value(diagram, point, BFSENS_DIAGRAM_FREQUENCY));
  if (stable < 0)
    bfs_record_set(result, "stable", NULL);
  else
    bfs_record_set_flag(result, "stable", stable == 1);
  bfs_record_set_text(result, "event", events[bfsens_diagram_event(diagram, point)]);

  /* The main result is the first event, or else the first flow. */
  bfs_record_set_number(result, "_merit", bfsens_diagram_event(diagram, point) == BFSENS_BIFURCATION_NONE);
  bfs_record_set_integer(result, "_previous", bfsens_diagram_previous(diagram, point));
  return result;
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  (void)beta;
  const double to = bfs_setting_number(s->settings, BFS_OPT_TO);
  const bool is_given = s->settings->given[BFS_OPT_OBJECTIVE];
  BFS_AUTO bfsens_diagram *diagram = NULL;
  BFS_TRY(bfsens_diagram_compute(s->flow, s->is_step ? 1 / to : to, &diagram));

  for (bfsens_index i = 0; i < bfsens_diagram_point_count(diagram); i++) {
    BFS_AUTO bfsens_flow *flow = NULL;
    BFS_TRY(bfsens_diagram_flow(diagram, i, &flow));
    bfs_record *result = add_point(s, diagram, i, results);
    const double near = measure_at(results, bfsens_diagram_previous(diagram, i), REATTACHMENT);
    BFS_TRY(is_given ? take_objective(s, flow, result) : take_measures(s, flow, near, result));
  }
  if (!is_given)
    choose_objective(s, diagram, results);

  if (s->depth != BFS_DEPTH_FIELDS)
    return BFSENS_OK;
  s->kept.diagram = bfs_hold(&s->kept.pool, diagram);
  return bfs_subject_show_fields(s, 0);
}

/* Whether the least stable mode is neutral at one point, and grows at the other, which is no event. */
static bool turns_unstable(const bfs_diagram_point *event, const bfs_diagram_point *beyond) {
  return event->event != BFSENS_BIFURCATION_NONE && beyond->event == BFSENS_BIFURCATION_NONE &&
         fabs(event->values[BFSENS_DIAGRAM_GROWTH]) < neutral_share * beyond->values[BFSENS_DIAGRAM_GROWTH];
}

bfsens_status bfs_continuation_threshold(const bfs_subject *s, bfs_first_instability *threshold) {
  const bfsens_diagram *diagram = s->kept.diagram;
  *threshold = (bfs_first_instability){0};
  for (bfsens_index i = 1; i < bfsens_diagram_point_count(diagram); i++) {
    const bfs_diagram_point *later = &diagram->points[i];
    const bfs_diagram_point *earlier = &diagram->points[later->previous];
    if (!turns_unstable(earlier, later) && !turns_unstable(later, earlier))
      continue;

    const bfs_diagram_point *beyond = later->event == BFSENS_BIFURCATION_NONE ? later : earlier;
    const double growth = beyond->values[BFSENS_DIAGRAM_GROWTH];
    threshold->parity = beyond->parity;
    threshold->eigenvalue = bfs_complex(growth, beyond->values[BFSENS_DIAGRAM_FREQUENCY]);
    threshold->slope =
        growth /
        fabs(log(later->values[BFSENS_DIAGRAM_VISCOSITY] / earlier->values[BFSENS_DIAGRAM_VISCOSITY]));

    BFS_AUTO bfsens_flow *flow = NULL;
    BFS_TRY(bfsens_diagram_flow(diagram, beyond - diagram->points, &flow));
    if (beyond->parity == BFSENS_ODD)
      return bfs_flow_with_true_mirrors(flow, &threshold->flow);
    threshold->flow = bfs_retain(flow);
    break;
  }
  return BFSENS_OK;
}

const bfs_analysis bfs_continue_analysis = {.name = "continue",
                                            .prepare = prepare,
                                            .point = point,
                                            .figure = "objective",

                                            .single = true};
