#include "study/branch_choice.h"

/* In a list of flows, each starts from the one before and so is on its side already. There `mirror` only says
 * which way to leave an unstable flow, and which side of a first flow that has two. */
static bfsens_status mirror_in_list(const bfs_subject *s, bfsens_flow **chosen) {
  const bool is_first = bfs_record_length(bfs_record_at(s->run->document, "flows")) == 0;
  BFS_AUTO bfsens_flow *stable = NULL;
  BFS_TRY(bfsens_flow_switch_branch(s->flow, BFSENS_BRANCH_STABLE, &stable));
  const bool is_kept = stable == s->flow;

  if (!is_kept || is_first) {
    const bfsens_status status = bfsens_flow_switch_branch(s->flow, BFSENS_BRANCH_MIRROR, chosen);
    if (!is_kept || status != BFSENS_ERROR_NOT_FOUND)
      return status;
  }
  *chosen = bfs_retain(stable);
  return BFSENS_OK;
}

bfsens_status bfs_choose_branch(bfs_subject *s) {
  const bfsens_branch branch = (bfsens_branch)bfs_setting_choice(s->settings, BFS_OPT_BRANCH);
  bfsens_flow *chosen = NULL;
  BFS_TRY(branch == BFSENS_BRANCH_MIRROR && bfs_settings_flows(s->settings)->count > 1
              ? mirror_in_list(s, &chosen)
              : bfsens_flow_switch_branch(s->flow, branch, &chosen));
  bfsens_flow_free(s->flow);
  s->flow = chosen;
  return BFSENS_OK;
}
