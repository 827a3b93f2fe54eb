#include "reproduce.h"

#include "parts.h"
#include "progress.h"
#include "report.h"
#include "show/table.h"
#include "table.h"

static const table comparison = {.name = "results",
                                 .title = "Our figures beside the paper's",
                                 .columns = (const column[]){{"key", .traits = COLUMN_CSV_ONLY},
                                                             {"quantity", .traits = 0},
                                                             {"ours", .digits = 5},
                                                             {"paper", .digits = 5},
                                                             {0}}};

typedef struct part {
  const char *heading;
  bfsens_status (*run)(paper *s);
  double cost; /* its rough share of the time */
} part;

/* The nonlinear ones come last. */
enum { LINEAR_PARTS = 6 };
static const part PARTS[] = {{"The main result", paper_summary, 1},
                             {"Base flow and adjoint", paper_base_flow, 1},
                             {"Stability and amplification", paper_stability, 19},
                             {"Optimal controls", paper_controls, 22},
                             {"2D against 3D control", paper_comparison, 1},
                             {"Reynolds number", paper_reynolds, 56},
                             {"Finite amplitude", paper_amplitudes, 400},
                             {"The unsteady case", paper_unsteady, 1200},
                             {"Onset of instability", paper_onsets, 2400},
                             {"Design at finite amplitude", paper_designs, 1200}};
static const double PREPARATION_COST = 3;

static bfsens_status begin_stage(paper *s, const char *stage, double share) {
  s->stage = stage;
  s->from = s->to;
  s->to += share;
  return paper_progress(s, 0, 1);
}

/* The main result is checked as any study is, and the many others rest on that. */
static bfsens_status prepare(paper *s, const job *j) {
  const char *order =
      is_set(j, "order") ? arena_format(&s->memory, "order=%g ", setting_number(j, "order")) : "";
  TRY(step_solve(&(step_case){.context = j->context},
                 arena_format(&s->memory, "%srefine=%.17g" UNCHECKED, order, s->density), &s->base));
  s->size = bfsens_space_size(s->base.space);
  s->node_count = bfsens_space_node_count(s->base.space);
  s->state = NEW(&s->memory, double, s->size);
  TRY(bfsens_flow_state(s->base.flow, s->state, s->size));

  s->fine_density = fmax(s->density, fmin(2 * s->density, 2));
  TRY(step_solve(&s->base, arena_format(&s->memory, "refine=%.17g" UNCHECKED, s->fine_density), &s->fine));
  TRY(step_optimize(&s->base, PAPER_UPPER_BLOWING, 0.6, &s->upper));
  TRY(step_optimize(&s->base, PAPER_UPSTREAM_BLOWING UNCHECKED, 1, &s->upstream));
  return step_optimize(&s->base, PAPER_DEFORMATION UNCHECKED, 1.1, &s->deformation);
}

/* A part whose computation fails is marked in the report, and the others go on. */
static bfsens_status run_parts(paper *s, const job *j, record *rows) {
  const bfsens_index count = s->nonlinear ? COUNT_OF(PARTS) : LINEAR_PARTS;
  double total = PREPARATION_COST;
  for (bfsens_index i = 0; i < count; i++)
    total += PARTS[i].cost;
  TRY(begin_stage(s, "Base flow", PREPARATION_COST / total));
  TRY(prepare(s, j));

  bfsens_status outcome = BFSENS_OK;
  const char *first_failure = NULL;
  for (const part *p = PARTS; p < PARTS + count; p++) {
    TRY(begin_stage(s, p->heading, p->cost / total));
    paper_add_entry(s, (entry){.kind = ENTRY_HEADING, .text = p->heading});
    const bfsens_status status = p->run(s);
    if (status == BFSENS_OK)
      continue;
    if (!paper_can_go_on(status))
      return status;
    paper_add_entry(s, (entry){.kind = ENTRY_FAILURE,
                               .text = arena_format(&s->memory, "%s", failure_message(j->context))});
    if (outcome == BFSENS_OK) {
      outcome = status;
      first_failure = s->entries[s->entry_count - 1].text;
    }
  }

  paper_table(s, rows);
  TRY(paper_write_report(s, rows, j->warnings));
  return outcome == BFSENS_OK
             ? outcome
             : FAIL(outcome, "The report is written, but it is not complete. %s", first_failure);
}

static bfsens_status write_report(const job *j, record *rows) {
  paper s = {
      .folder = job_folder(j), .density = setting_number(j, "refine"), .nonlinear = is_set(j, "nonlinear")};
  for (int i = 0; i < NUMBER_COUNT; i++)
    s.numbers[i] = NAN;
  for (int i = 0; i < BETA_COUNT; i++)
    s.deformation_shifts[0][i] = s.deformation_shifts[1][i] = NAN;

  const bfsens_status status = run_parts(&s, j, rows);
  progress_part(NULL, 0, 1);

  step_optimum_free(&s.upper);
  step_optimum_free(&s.upstream);
  step_optimum_free(&s.deformation);
  step_case_free(&s.base);
  step_case_free(&s.fine);
  arena_release(&s.memory);
  return status;
}

bfsens_status reproduce_command(job *j) {
  TRY(bfsens_study_check(j->study));
  REQUIRE(!j->host || j->host->size == 1,
          "The report is made by one process. Run 'bfsens reproduce', which uses threads.");
  RECORD(document) = record_new();
  record *rows = record_list(document, "results");
  TRY(write_report(j, rows));

  if (job_prints_tables(j))
    table_print(stdout, &comparison, rows);
  TRY(table_write(&comparison, rows, job_folder(j)));
  return job_publish(j, document);
}
