/* The loop over base flows, the error estimate, and the document that holds it all. */
#include "study/study.h"

#include "progress.h"

#include <string.h>

typedef struct campaign {
  job *job;
  const analysis *analysis;
  record *flows;   /* a report for each */
  record *results; /* of the flows that are finished */
  record *running; /* those of the present flow */
  record *leaders; /* the best result of each flow */
} campaign;

void study_end(study *s) {
  bfsens_control_free(s->control);
  bfsens_objective_free(s->objective);
  bfsens_space_free(s->space);
  bfsens_flow_free(s->flow);
  json_object_put(s->report);
  json_object_put(s->found);
  arena_release(&s->memory);
  *s = (study){.job = s->job, .options = s->options};
}

record *study_add_result(const study *s, record *results, double beta) {
  record *result = list_add(results, record_new());
  record_number(result, "re", s->re);
  record_number(result, "viscosity", s->viscosity);
  if (!isnan(beta))
    record_number(result, "beta", beta);
  return result;
}

const char *study_place(arena *memory, const study *s, double beta) {
  return arena_format(memory, "%s, $β$ = %.4g", s->caption, beta);
}

record *best_result(const record *results) {
  record *best = list_at(results, 0);
  for (bfsens_index i = 1; i < list_length(results); i++)
    if (record_value(list_at(results, i), "_merit") < record_value(best, "_merit") ||
        isnan(record_value(best, "_merit")))
      best = list_at(results, i);
  return best;
}

static bfsens_status write_tables(const table *tables, const record *results, const job *j) {
  for (const table *t = tables; t->name && j->speaks && j->options.given[OPT_OUT]; t++)
    TRY(table_write(t, results, option_text(&j->options, OPT_OUT)));
  return BFSENS_OK;
}

static record *all_results(const campaign *c) {
  record *all = list_new();
  list_extend(all, c->results);
  list_extend(all, c->running);
  return all;
}

static bfsens_status write_results(void *data) {
  const campaign *c = data;
  if (!c->job->options.given[OPT_OUT])
    return BFSENS_OK;
  RECORD(all) = all_results(c);
  return write_tables(c->analysis->tables, all, c->job);
}

static bfsens_status prepare(study *s, const analysis *a) {
  TRY(flow_report(s));
  return a->prepare ? a->prepare(s) : BFSENS_OK;
}

/* Solves again on the next order, at the wavenumbers of `results`. */
static bfsens_status repeat_finer(study *finer, const study *s, const analysis *a, const record *results,
                                  record *again) {
  TRY(base_flow_refine(finer, s));
  TRY(prepare(finer, a));
  finer->depth = DEPTH_FIGURES;
  while (list_length(again) < list_length(results)) {
    const bfsens_index done = list_length(again);
    TRY(a->point(finer, record_value(list_at(results, done), "beta"), again));
    if (list_length(again) == done)
      break;
  }
  return BFSENS_OK;
}

static bfsens_status estimate(const table *tables, record *result, const record *finer,
                              const record *finest) {
  for (const table *t = tables; t->name; t++)
    TRY(table_estimate_errors(t, result, finer, finest));
  return BFSENS_OK;
}

/* The terms of a sum are only marked, since the sum has its own estimate. */
static void warn_unless_converging(const study *s, const record *result) {
  SCRATCH(scratch);
  const record *doubtful = record_at(result, "not_converging");
  const char *keys = NULL;
  for (bfsens_index i = 0; i < list_length(doubtful); i++) {
    const char *key = json_object_get_string(list_at(doubtful, i));
    if (strncmp(key, "term_I", strlen("term_I")) != 0)
      keys = keys ? arena_format(&scratch, "%s, %s", keys, key) : key;
  }
  if (!keys)
    return;
  const double beta = record_value(result, "beta");
  const bool may_taper = s->options->given[OPT_WALL] && !s->options->given[OPT_TAPER];
  job_warn(
      s->job,
      "These figures%s are not converging with the order, so their errors are rough: %s. Refine the mesh%s.",
      isnan(beta) ? "" : arena_format(&scratch, " at beta = %g", beta), keys,
      may_taper ? ", or keep the control off corners with --taper" : "");
}

static bfsens_status estimate_errors(study *s, const analysis *a, record *results) {
  job *j = s->job;
  STUDY(finer, j);
  STUDY(finest, j);
  RECORD(finer_results) = list_new();
  RECORD(finest_results) = list_new();
  j->muted = true;
  bfsens_status status = repeat_finer(&finer, s, a, results, finer_results);
  if (status == BFSENS_OK)
    status = repeat_finer(&finest, &finer, a, results, finest_results);
  j->muted = false;
  if (status != BFSENS_OK)
    return FAIL(status, "On a finer space, for the error estimate: %s", failure_message(j->context));
  TRY(estimate(flow_tables, s->report, finer.report, finest.report));
  for (bfsens_index i = 0; i < list_length(results); i++) {
    record *result = list_at(results, i);
    TRY(estimate(a->tables, result, list_at(finer_results, i), list_at(finest_results, i)));
    warn_unless_converging(s, s->options->command == COMMAND_FLOW ? s->report : result);
  }
  return BFSENS_OK;
}

/* What was finished before a failure is drawn too. */
static bfsens_status sweep_and_draw(campaign *c, study *s) {
  SCRATCH(scratch);
  const analysis *a = c->analysis;
  const bfsens_status status = sweep_run(s, a, c->running, write_results, c);
  const char *message = arena_format(&scratch, "%s", failure_message(c->job->context));
  const bfsens_status drawn =
      a->draw && study_writes(s) && list_length(c->running) > 0 ? a->draw(s, c->running) : BFSENS_OK;
  return status == BFSENS_OK ? drawn : FAIL(status, "%s", message);
}

static bfsens_status run_flow(campaign *c, study *s) {
  const options *o = s->options;
  const analysis *a = c->analysis;
  if (o->given[OPT_SAVE] && c->job->speaks)
    TRY(bfsens_flow_save(s->flow, option_text(o, OPT_SAVE)));
  TRY(prepare(s, a));
  list_add(c->flows, json_object_get(s->report));
  TRY(flow_write(s));
  TRY(objective_write(s));
  TRY(sweep_and_draw(c, s));
  if (o->given[OPT_ESTIMATE_ERROR])
    TRY(estimate_errors(s, a, c->running));
  list_add(c->leaders, json_object_get(best_result(c->running)));
  list_extend(c->results, c->running);
  json_object_put(c->running);
  c->running = list_new();
  return BFSENS_OK;
}

static bfsens_status draw_against_re(const campaign *c, const study *last) {
  const bool is_step = last->is_step;
  const analysis *a = c->analysis;
  const options *o = &c->job->options;
  if (list_length(c->leaders) < 2 || !a->headline || !o->given[OPT_OUT] || !c->job->speaks)
    return BFSENS_OK;
  FIGURE(f);
  const char *label =
      a->headline_label ? a->headline_label : (last->objective ? objective_name(last) : "reattachment");
  if (o->given[OPT_2D] && record_value(c->leaders, "0/beta") == 0)
    label = "first-order change";
  panel *p =
      figure_add_chart(f, NULL, is_step ? "$Re$ (peak inflow speed, step height)" : "viscosity", label);
  draw_results(p, NULL, c->leaders, is_step ? "re" : "viscosity", a->headline,
               (figure_style){.marker = FIGURE_CIRCLE});
  return figure_write(f, option_text(o, OPT_OUT), is_step ? "against_re" : "against_viscosity");
}

static bfsens_status run_flows(campaign *c) {
  STUDY(previous, c->job);
  for (bfsens_index i = 0; i < base_flow_count(&c->job->options); i++) {
    STUDY(s, c->job);
    c->job->warning_prefix = NULL;
    TRY(bfsens_context_clear_warnings(c->job->context));
    TRY(base_flow_solve(&s, i, i > 0 ? &previous : NULL));
    study_end(&previous);
    TRY(run_flow(c, &s));
    const study finished = s;
    s = previous;
    previous = finished;
  }
  return draw_against_re(c, &previous);
}

static record *without_private_keys(const record *results) {
  record *list = list_new();
  for (bfsens_index i = 0; i < list_length(results); i++) {
    record *copy = list_add(list, record_new());
    json_object_iter member;
    json_object_object_foreachC(list_at(results, i), member) {
      if (member.key[0] != '_')
        record_set(copy, member.key, json_object_get(member.val));
    }
  }
  return list;
}

static void print_tables(const campaign *c, const record *results) {
  const bool is_flow = c->job->options.command == COMMAND_FLOW;
  for (bfsens_index i = 0; i < list_length(c->flows); i++) {
    put(stdout, "%s", i > 0 ? "\n" : "");
    flow_report_print(list_at(c->flows, i), is_flow);
  }
  for (const table *t = c->analysis->tables; t->name && (!is_flow || list_length(c->flows) > 1); t++)
    table_print(stdout, t, results);
}

static bfsens_status publish(const campaign *c, const record *results, const char *failure) {
  const job *j = c->job;
  RECORD(document) = record_new();
  record_set(document, "flow", json_object_get(list_at(c->flows, 0)));
  if (base_flow_count(&j->options) > 1)
    record_set(document, "flows", json_object_get(c->flows));
  record_set(document, "results", without_private_keys(results));
  if (failure)
    record_text(document, "failure", failure);
  if (job_prints_tables(j))
    print_tables(c, results);
  TRY(job_publish(j, document));
  TRY(write_tables(flow_tables, c->flows, j));
  return write_tables(c->analysis->tables, results, j);
}

bfsens_status study_run(job *j, const analysis *a) {
  SCRATCH(scratch);
  campaign c = {j, a, list_new(), list_new(), list_new(), list_new()};
  bfsens_status status = run_flows(&c);
  progress_part(NULL, 0, 1);
  RECORD(results) = all_results(&c);
  const char *failure =
      status == BFSENS_OK ? NULL : arena_format(&scratch, "%s", failure_message(j->context));
  if (status == BFSENS_ERROR_CANCELLED)
    failure = j->has_saved ? "Interrupted. The same command goes on from what was saved." : "Interrupted.";
  if (list_length(results) > 0) {
    const bfsens_status published = publish(&c, results, failure);
    status = failure ? status : published;
  }
  json_object_put(c.flows);
  json_object_put(c.results);
  json_object_put(c.running);
  json_object_put(c.leaders);
  return failure ? FAIL(status, "%s", failure) : status;
}
