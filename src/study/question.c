#include "study/question.h"

#include "sensitivity/objective.h"
#include "study/analyses/continue.h"
#include "study/control.h"
#include "study/objective.h"
#include "study/repeat.h"

/* The step in viscosity over which the growth rate is differentiated at an onset. It moves the eigenvalue by
 * far more than its round-off, and by far less than the distance to the next. */
static const double viscosity_step = 0.005;

/* A boundary is a body if less than this share of its frontal area is left open. */
static const double least_closed = 0.01;

void bfs_inquiry_end(bfs_inquiry *inquiry) {
  bfs_release(inquiry->answer);
  inquiry->answer = NULL;
}

const char *bfs_inquiry_value_name(const bfs_inquiry *inquiry) {
  return inquiry->question.growth_scale > 0 ? "the growth rate at the first onset found"
                                            : inquiry->question.names[0];
}

bool bfs_asks_for_prediction(const bfs_settings *o) {
  return o->kind == BFS_KIND_VALIDATE || o->kind == BFS_KIND_SIMULATE || o->kind == BFS_KIND_DESIGN;
}

/* A cylinder, half of one or a plate, but not the wall of a channel or a cavity: it faces upstream as much as
 * downstream, and has no fluid inside it. */
static bool is_body(const bfsens_flow *flow, bfsens_index boundary) {
  const bfsens_mesh *mesh = flow->space->mesh;
  const bfs_boundary *b = &mesh->boundaries[boundary];
  double net = 0;
  double gross = 0;
  double area = 0;
  for (bfsens_index i = 0; i < b->count; i++) {
    const bfs_facet *facet = &mesh->facets[b->facets[i]];
    const double *from = mesh->xy + 2 * facet->from;
    const double *to = mesh->xy + 2 * facet->to;
    net += from[1] - to[1];
    gross += fabs(from[1] - to[1]);
    area += (from[1] - to[1]) * (from[0] + to[0]) / 2;
    for (int end = 0; end < 2; end++) {
      const bfs_condition_kind beside = flow->domain->facet_kinds[end ? facet->next : facet->previous];
      if (beside != BFS_WALL && beside != BFS_SYMMETRY)
        return false;
    }
  }
  return bfsens_flow_is_wall(flow, boundary) == 1 && b->tag != 0 && fabs(net) < least_closed * gross &&
         area > -least_closed * gross * gross;
}

static bfsens_status add_objective(bfs_inquiry *inquiry, const bfsens_objective *objective,
                                   const char *name) {
  const int k = inquiry->answer->objectives[0] ? 1 : 0;
  inquiry->answer->objectives[k] = bfs_hold(&inquiry->answer->base.pool, objective);
  inquiry->question.names[k] = name;
  return bfs_pool_check(&inquiry->answer->base.pool);
}

static bfsens_status add_largest_force(bfs_inquiry *inquiry) {
  const bfs_subject *s = inquiry->subject;
  const bfsens_mesh *mesh = s->flow->space->mesh;
  const bfs_boundary *body = NULL;
  double largest[2] = {0, 0};
  for (bfsens_index b = 0; b < mesh->boundary_count; b++) {
    double force[2] = {0, 0};
    if (is_body(s->flow, b))
      BFS_TRY(bfsens_flow_force(s->flow, bfs_format(s->store, "%lld", (long long)mesh->boundaries[b].tag),
                                force, 2));
    if (bfs_norm(2, force) > bfs_norm(2, largest)) {
      body = &mesh->boundaries[b];
      bfs_copy(2, force, largest);
    }
  }
  if (!body)
    return BFSENS_OK;

  BFS_AUTO bfsens_objective *objective = NULL;
  bfs_scale(2, 1 / bfs_norm(2, largest), largest);
  BFS_TRY(bfsens_objective_create_force(s->flow, bfs_format(s->store, "%lld", (long long)body->tag),
                                        largest[0], largest[1], &objective));
  return add_objective(inquiry, objective, bfs_format(s->store, "the force on \"%.200s\"", body->name));
}

/* The objective; without one, the reattachment point and the force on a body; without those, the velocity. */
static bfsens_status ask_about_flow(bfs_inquiry *inquiry) {
  const bfs_subject *s = inquiry->subject;
  inquiry->question.names[0] = "the velocity";
  if (s->objective)
    return add_objective(inquiry, s->objective, "the objective");

  BFS_AUTO bfsens_objective *objective = NULL;
  if (!isnan(bfs_record_number(s->report, "reattachment"))) {
    BFS_TRY(bfsens_objective_create_reattachment(s->flow, s->is_step ? "lower" : NULL, &objective));
    BFS_TRY(add_objective(inquiry, objective, "the reattachment point"));
  }
  return add_largest_force(inquiry);
}

static bfsens_status take_control(bfs_answer *answer, const bfs_subject *s, bool with_vector) {
  bfs_pool *pool = &answer->base.pool;
  answer->control = bfs_hold(pool, s->control);
  answer->vector = with_vector ? BFS_COPY(pool, double, s->vector, bfsens_control_size(s->control)) : NULL;
  return bfs_pool_check(pool);
}

static bfsens_status make_control(void *data, bfs_answer *answer) {
  const bfs_subject *s = ((const bfs_inquiry *)data)->subject;
  BFS_SUBJECT(other, s->run);
  other.is_step = s->is_step;
  other.flow = bfs_retain(answer->flow);
  BFS_TRY(bfs_subject_prepare_control(&other));
  return take_control(answer, &other, other.vector != NULL);
}

static bfsens_status ask_about_control(bfs_inquiry *inquiry, const bfs_record *result) {
  const bfs_subject *s = inquiry->subject;
  const bfs_settings *o = s->settings;
  bfs_question *question = &inquiry->question;
  const bool is_given = o->given[BFS_OPT_PROFILE];
  question->parity = bfs_control_parity(o);
  question->goal = bfs_control_goal(o);
  question->make_control = make_control;
  BFS_TRY(take_control(inquiry->answer, s, is_given));

  if (o->kind == BFS_KIND_GAIN) {
    question->kind = BFS_ASK_GAIN;
    question->omega = bfs_record_number(result, "omega");
    question->names[0] = "the gain";
    return BFSENS_OK;
  }

  const char *shift = bfs_is_deformation(s->control->actuation) ? "mean_shift + term_wall" : "mean_shift";
  question->kind = is_given ? BFS_ASK_RESPONSE : (question->beta > 0 ? BFS_ASK_OPTIMUM : BFS_ASK_SLOPE);
  question->names[1] = "first_order";
  if (question->kind == BFS_ASK_SLOPE)
    return add_objective(inquiry, s->objective, "first_order");
  return add_objective(inquiry, s->objective,
                       bfs_asks_for_prediction(o) ? bfs_format(s->store, "the predicted %s", shift) : shift);
}

/* Takes the figure from the result, rather than computing it again. Its scale is left to the other orders. */
static bool recall_figure(bfs_inquiry *inquiry, const bfs_record *result) {
  const bfs_question *question = &inquiry->question;
  double value = NAN;
  if (question->kind == BFS_ASK_GAIN || question->kind == BFS_ASK_OTHER)
    value = bfs_record_number(result, inquiry->analysis->figure);
  else if (question->beta > 0 && (question->kind == BFS_ASK_OPTIMUM || question->kind == BFS_ASK_RESPONSE))
    value = bfs_record_number(result, "mean_shift") + bfs_record_number(result, "term_wall");

  inquiry->answer->figures[0] = (bfs_scaled_figure){.value = value, .scale = NAN};
  inquiry->answer->figure_count = isnan(value) ? 0 : 1;
  return !isnan(value);
}

static void ask_about_mode(bfs_inquiry *inquiry, const bfs_record *result, int mode) {
  const bfs_record *eigenvalue = bfs_record_item(bfs_record_at(result, "eigenvalues"), mode);
  bfs_question *question = &inquiry->question;
  question->kind = BFS_ASK_MODE;
  question->parity = bfs_modes_parity(inquiry->subject->settings);
  question->eigenvalue = bfs_complex(bfs_record_number(eigenvalue, "0"), bfs_record_number(eigenvalue, "1"));
  question->names[0] = "the growth rate";
  question->names[1] = "the frequency";
}

/* The modes of the main result are at hand if its fields were kept. */
static bfsens_status ask_about_listed_mode(bfs_inquiry *inquiry, const bfs_record *result) {
  const bfs_subject *s = inquiry->subject;
  const int chosen = bfs_setting_integer(s->settings, BFS_OPT_MODE, 1) - 1;
  const int mode = chosen < bfs_record_length(bfs_record_at(result, "eigenvalues")) ? chosen : 0;
  ask_about_mode(inquiry, result, mode);

  bfsens_modes *kept = s->kept.modes;
  if (kept && mode < kept->count && kept->items[mode].value == inquiry->question.eigenvalue) {
    inquiry->answer->modes = bfs_hold(&inquiry->answer->base.pool, kept);
    inquiry->answer->mode = mode;
  }
  return bfs_pool_check(&inquiry->answer->base.pool);
}

static bfsens_status answer_at_viscosity(const bfsens_flow *flow, double viscosity, bfs_answer **answer) {
  BFS_AUTO bfsens_conditions *conditions = NULL;
  BFS_AUTO bfsens_flow *other = NULL;
  BFS_TRY(bfsens_flow_conditions(flow, &conditions));
  BFS_TRY(bfsens_conditions_set_viscosity(conditions, viscosity));
  BFS_TRY(bfsens_flow_solve(flow->space, conditions, flow, &other));
  return bfs_answer_create(other, answer);
}

/* An error d sigma of the growth rate at the onset is a relative error d sigma / (nu d sigma / d nu) of the
 * critical viscosity. */
static bfsens_status ask_about_onset(bfs_inquiry *inquiry, const bfs_record *result) {
  const double viscosity = bfs_record_number(result, "critical_viscosity");
  bfs_question *question = &inquiry->question;
  ask_about_mode(inquiry, result, 0);
  question->names[0] = "the critical viscosity";
  question->growth_scale = 1;

  BFS_AUTO bfs_answer *thicker = NULL;
  bfs_inquiry_end(inquiry);
  BFS_TRY(answer_at_viscosity(inquiry->subject->flow, viscosity, &inquiry->answer));
  BFS_TRY(bfs_answer_compute(question, NULL, inquiry->answer));
  BFS_TRY(answer_at_viscosity(inquiry->answer->flow, (1 + viscosity_step) * viscosity, &thicker));
  BFS_TRY(bfs_answer_compute(question, inquiry->answer, thicker));

  bfs_scaled_figure *growth = &inquiry->answer->figures[0];
  growth->scale = question->growth_scale = fabs(thicker->figures[0].value - growth->value) / viscosity_step;
  return BFSENS_OK;
}

/* Likewise for the event at which a diagram turns unstable. Without one, the question is about its first
 * flow. */
static bfsens_status ask_about_diagram(bfs_inquiry *inquiry) {
  bfs_first_instability threshold;
  BFS_TRY(bfs_continuation_threshold(inquiry->subject, &threshold));
  BFS_AUTO bfsens_flow *flow = threshold.flow;
  if (!flow)
    return ask_about_flow(inquiry);

  bfs_question *question = &inquiry->question;
  question->kind = BFS_ASK_MODE;
  question->parity = threshold.parity;
  question->eigenvalue = threshold.eigenvalue;
  question->growth_scale = threshold.slope;
  question->names[0] = "the critical viscosity";
  question->names[1] = "the frequency";
  bfs_inquiry_end(inquiry);
  return bfs_answer_create(flow, &inquiry->answer);
}

static bfsens_status repeat_analysis(void *data, const bfsens_flow *flow, double *value) {
  const bfs_inquiry *inquiry = data;
  BFS_SUBJECT(other, inquiry->subject->run);
  BFS_TRY(bfs_repeat_prepare(&other, inquiry->subject, inquiry->analysis, flow));
  BFS_TRY(inquiry->analysis->point(&other, inquiry->question.beta, other.results));
  *value = bfs_record_number(bfs_best_result(other.results), inquiry->analysis->figure);
  return BFSENS_OK;
}

bfsens_status bfs_inquiry_begin(bfs_inquiry *inquiry, const bfs_subject *s, const bfs_analysis *a,
                                const bfs_record *result) {
  const bfs_settings *o = s->settings;
  inquiry->subject = s;
  inquiry->analysis = a;
  inquiry->question = (bfs_question){.beta = fmax(bfs_record_number(result, "beta"), 0), .data = inquiry};
  BFS_TRY(bfs_answer_create(s->flow, &inquiry->answer));

  if (a == &bfs_onset_analysis)
    return ask_about_onset(inquiry, result);
  if (o->kind == BFS_KIND_MODES) {
    BFS_TRY(ask_about_listed_mode(inquiry, result));
  } else if (s->control) {
    BFS_TRY(ask_about_control(inquiry, result));
  } else if (o->kind == BFS_KIND_CONTINUE) {
    BFS_TRY(ask_about_diagram(inquiry));
  } else if (o->kind == BFS_KIND_FLOW) {
    BFS_TRY(ask_about_flow(inquiry));
  } else {
    inquiry->question.kind = BFS_ASK_OTHER;
    inquiry->question.compute = repeat_analysis;
    inquiry->question.names[0] = a->figure;
  }
  return recall_figure(inquiry, result) ? BFSENS_OK
                                        : bfs_answer_compute(&inquiry->question, NULL, inquiry->answer);
}
