/* bfsens modes --onset: the threshold of instability. */
#include "commands/commands.h"

static const table tables[] = {
    {.name = "results",
     .title = "Onset of instability",
     .columns = (const column[]){{"critical_re", .traits = COLUMN_ESTIMATED},
                                 {"critical_viscosity", .traits = COLUMN_ESTIMATED},
                                 {"beta", NULL, 4, COLUMN_ESTIMATED},
                                 {"frequency", .traits = COLUMN_ESTIMATED},
                                 {0}}},
    {0}};

static bfsens_status point(study *s, double beta, record *results) {
  const options *o = s->options;
  double low = 0;
  double high = 0;
  search_range(s, &low, &high);
  if (!o->given[OPT_BETA] && s->body_size > 0) /* a wake turns unstable in 2D first */
    low = 0;
  double viscosity = 0;
  double frequency = 0;
  TRY(bfsens_flow_find_onset(s->flow, low, high, modes_parity(o), &viscosity, &beta, &frequency));
  record *result = study_add_result(s, results, beta);
  record_number(result, "critical_re", s->is_step ? 1 / viscosity : NAN);
  record_number(result, "critical_viscosity", viscosity);
  record_number(result, "frequency", frequency);
  list_add(record_list(result, "eigenvalues"), numbers_new((const double[]){0, frequency}, 2));
  return BFSENS_OK;
}

const analysis onset_analysis = {.tables = tables, .point = point, .single = true};
