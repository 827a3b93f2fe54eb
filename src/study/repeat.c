#include "study/repeat.h"

#include "study/flow_report.h"
#include "study/geometry.h"

bfsens_status bfs_repeat_prepare(bfs_subject *other, const bfs_subject *s, const bfs_analysis *a,
                                 const bfsens_flow *flow) {
  other->is_step = s->is_step;
  other->flow = bfs_retain(flow);
  other->results = bfs_list_create(s->store);
  other->depth = BFS_DEPTH_FIGURES;
  bfs_subject_name(other, s->viscosity);
  BFS_TRY(bfsens_flow_space(flow, &other->space));
  BFS_TRY(bfs_geometry_measure(other));
  BFS_TRY(bfs_flow_report(other));
  return a->prepare ? a->prepare(other) : BFSENS_OK;
}

bfsens_status bfs_repeat_points(bfs_subject *other, const bfs_analysis *a, const bfs_record *results) {
  for (bfsens_index done = 0; done < bfs_record_length(results); done = bfs_record_length(other->results)) {
    BFS_TRY(a->point(other, bfs_record_number(bfs_record_item(results, done), "beta"), other->results));
    if (bfs_record_length(other->results) == done)
      break;
  }
  return BFSENS_OK;
}
