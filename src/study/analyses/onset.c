/* The study `modes` with --onset: the threshold of instability. */
#include "study/analysis.h"
#include "study/objective.h"
#include "study/search.h"

#include <bfsens/stability.h>

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  const bfs_settings *o = s->settings;
  double low = 0;
  double high = INFINITY;
  if (o->given[BFS_OPT_BETA])
    bfs_search_range(s, &low, &high);
  const double shift[] = {bfs_shift_part(o, 0), bfs_shift_part(o, 1)};

  double viscosity = 0;
  double frequency = 0;
  BFS_TRY(bfsens_flow_search_onset(s->flow, low, high, bfs_modes_parity(o), shift,
                                   o->given[BFS_OPT_SHIFT] ? 2 : 0, &viscosity, &beta, &frequency));
  bfs_record *result = bfs_subject_add_result(s, results, beta);
  bfs_record_set_number(result, "critical_re", s->is_step ? 1 / viscosity : NAN);
  bfs_record_set_number(result, "critical_viscosity", viscosity);
  bfs_record_set_number(result, "frequency", frequency);
  bfs_record_set_numbers(bfs_record_list(result, "eigenvalues"), NULL, (const double[]){0, frequency}, 2);
  return BFSENS_OK;
}

const bfs_analysis bfs_onset_analysis = {
    .name = "onset",
    .point = point,
    .figure = "critical_viscosity",
    .estimated = (const bfs_figures[]){{.paths = "critical_re critical_viscosity beta frequency"}, {0}},
    .single = true};
