/* Runs the parts of the study in turn. */
#include "progress.h"
#include "study.h"

#include <stdarg.h>
#include <stdio.h>

typedef struct part {
  const char *heading;
  bfsens_status (*run)(study *s);
  double cost; /* its rough share of the time */
} part;

/* The last is the nonlinear one. */
static const part PARTS[] = {{"The main result", study_summary, 1},
                             {"Base flow and adjoint", study_base_flow, 1},
                             {"Stability and amplification", study_stability, 19},
                             {"Optimal controls", study_controls, 22},
                             {"2D against 3D control", study_comparison, 1},
                             {"Reynolds number", study_reynolds, 56},
                             {"Finite amplitude", study_amplitudes, 200}};
static const double PREPARATION_COST = 3;

static void add_entry(study *s, entry item) {
  s->entries = arena_grow(&s->memory, s->entries, s->entry_count, sizeof item);
  s->entries[s->entry_count++] = item;
}

bfsens_status study_publish(study *s, const figure *f, const char *name, const char *title,
                            const char *caption, ...) {
  char text[2048];
  va_list arguments;
  va_start(arguments, caption);
  (void)vsnprintf(text, sizeof text, caption, arguments);
  va_end(arguments);
  TRY(figure_write(f, s->options->folder, name));
  add_entry(s, (entry){ENTRY_FIGURE, arena_format(&s->memory, "%s", text), name, title});
  return progress_check();
}

static bfsens_status begin_stage(study *s, const char *stage, double share) {
  s->stage = stage;
  s->from = s->to;
  s->to += share;
  return study_progress(s, 0, 1);
}

static bfsens_status prepare(study *s) {
  TRY(step_solve(&s->setup, 500, NULL, &s->base));
  s->size = bfsens_space_size(s->base.space);
  s->node_count = bfsens_space_node_count(s->base.space);
  s->state = NEW(&s->memory, double, s->size);
  TRY(bfsens_flow_state(s->base.flow, s->state, s->size));
  step_setup denser = s->setup;
  denser.density = s->fine_density = fmax(s->setup.density, fmin(2 * s->setup.density, 2));
  TRY(step_solve(&denser, 500, s->base.flow, &s->fine));
  TRY(step_optimize(&s->base, &STEP_UPPER_BLOWING, NULL, 0.6, &s->upper));
  TRY(step_optimize(&s->base, &STEP_UPSTREAM_BLOWING, NULL, 1, &s->upstream));
  return step_optimize(&s->base, &STEP_DEFORMATION, NULL, 1.1, &s->deformation);
}

/* A part whose computation fails is marked in the report, and the others go on. */
static bfsens_status run_parts(study *s, reproduce_table *table) {
  const bfsens_index count = COUNT_OF(PARTS) - (s->options->nonlinear ? 0 : 1);
  double total = PREPARATION_COST;
  for (bfsens_index i = 0; i < count; i++)
    total += PARTS[i].cost;
  TRY(begin_stage(s, "Base flow", PREPARATION_COST / total));
  TRY(prepare(s));
  bfsens_status outcome = BFSENS_OK;
  const char *first_failure = NULL;
  for (const part *p = PARTS; p < PARTS + count; p++) {
    TRY(begin_stage(s, p->heading, p->cost / total));
    add_entry(s, (entry){.kind = ENTRY_HEADING, .text = p->heading});
    const bfsens_status status = p->run(s);
    if (status == BFSENS_OK)
      continue;
    if (!study_can_go_on(status))
      return status;
    add_entry(s, (entry){.kind = ENTRY_FAILURE,
                         .text = arena_format(&s->memory, "%s", failure_message(s->setup.context))});
    if (outcome == BFSENS_OK) {
      outcome = status;
      first_failure = s->entries[s->entry_count - 1].text;
    }
  }
  study_fill_table(s, table);
  TRY(study_write_report(s, table));
  return outcome == BFSENS_OK
             ? outcome
             : FAIL(outcome, "The report is written, but it is not complete. %s", first_failure);
}

bfsens_status reproduce_run(bfsens_context *context, const reproduce_options *options,
                            reproduce_table *table) {
  study s = {.options = options,
             .setup = {.context = context, .order = options->order, .density = options->density}};
  for (int i = 0; i < NUMBER_COUNT; i++)
    s.numbers[i] = NAN;
  for (int i = 0; i < BETA_COUNT; i++)
    s.deformation_shifts[0][i] = s.deformation_shifts[1][i] = NAN;
  table->count = 0;
  const bfsens_status status = run_parts(&s, table);
  progress_part(NULL, 0, 1);
  step_optimum_free(&s.upper);
  step_optimum_free(&s.upstream);
  step_optimum_free(&s.deformation);
  step_case_free(&s.base);
  step_case_free(&s.fine);
  arena_release(&s.memory);
  return status;
}
