/* The study `flow`. Every study reports its base flow, so this one only sums that up. */
#include "study/analysis.h"
#include "study/objective.h"

static bfsens_status prepare(bfs_subject *s) {
  return s->settings->given[BFS_OPT_OBJECTIVE] ? bfs_subject_prepare_objective(s) : BFSENS_OK;
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  (void)beta;
  bfs_record *result = bfs_subject_add_result(s, results, NAN);
  const double reattachment = bfs_record_number(s->report, "reattachment");
  bfs_record_set_number(result, "reattachment", reattachment);
  if (s->objective)
    bfs_record_set_number(result, "objective", bfsens_objective_value(s->objective));
  bfs_record_set_number(result, "_headline",
                        s->objective ? bfsens_objective_value(s->objective) : reattachment);
  return BFSENS_OK;
}

const bfs_analysis bfs_flow_analysis = {.name = "flow",
                                        .prepare = prepare,
                                        .point = point,
                                        .figure = "_headline",
                                        .estimated =
                                            (const bfs_figures[]){{.paths = "reattachment objective"}, {0}},
                                        .single = true};
