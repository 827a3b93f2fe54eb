/* bfsens flow. Every command reports its base flow, so this one only sums that up. */
#include "commands/commands.h"

static const table tables[] = {{.name = "results",
                                .title = "Summary",
                                .columns = (const column[]){RESULT_COLUMNS,
                                                            {"reattachment", NULL, 8, COLUMN_ESTIMATED},
                                                            {"objective", NULL, 8, COLUMN_ESTIMATED},
                                                            {0}}},
                               {0}};

static bfsens_status prepare(study *s) {
  return s->options->given[OPT_OBJECTIVE] ? objective_prepare(s) : BFSENS_OK;
}

static bfsens_status point(study *s, double beta, record *results) {
  (void)beta;
  record *result = study_add_result(s, results, NAN);
  const double reattachment = record_value(s->report, "reattachment");
  record_number(result, "reattachment", reattachment);
  if (s->objective)
    record_number(result, "objective", bfsens_objective_value(s->objective));
  record_number(result, "_headline", s->objective ? bfsens_objective_value(s->objective) : reattachment);
  return BFSENS_OK;
}

const analysis flow_analysis = {
    .tables = tables, .prepare = prepare, .point = point, .headline = "_headline", .single = true};
