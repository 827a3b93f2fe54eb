#include "study/campaign.h"

#include "study/base_flow.h"
#include "study/checks.h"
#include "study/flow_report.h"
#include "study/mesh_check.h"
#include "study/stability_check.h"
#include "study/sweep.h"

static void enter_flow(bfs_subject *s) {
  bfs_record *document = s->run->document;
  if (!bfs_record_at(document, "flow"))
    bfs_record_set(document, "flow", s->report);
  bfs_record_set(bfs_record_at(document, "flows"), NULL, s->report);

  s->present = bfs_record_add_map(document, "_present");
  bfs_record_set_text(s->present, "caption", s->caption);
  bfs_record_set_text(s->present, "folder", s->folder);
  bfs_record_set_flag(s->present, "has_eigenvalue", bfs_settings_have_eigenvalue(s->settings));
  bfs_record_set_numbers(s->present, "extent", s->extent, 4);
  bfs_record_set_numbers(s->present, "body", s->body, 4);
  bfs_record_set_number(s->present, "body_size", s->body_size);
  bfs_record_set(s->present, "flow", s->report);
  s->results = bfs_record_list(s->present, "results");
}

/* What was finished before a failure is written and shown too. */
static bfsens_status compute_and_show(bfs_subject *s, const bfs_analysis *a) {
  const bfsens_status status = bfs_compute_points(s, a);
  if (bfs_record_length(s->results) == 0)
    return status;

  const char *message = bfs_format(s->store, "%s", status == BFSENS_OK ? "" : bfs_message(s->context));
  bfsens_status shown = a->write && bfs_subject_writes(s) ? a->write(s) : BFSENS_OK;
  if (shown == BFSENS_OK)
    shown = bfs_run_tell(s->run, BFSENS_EVENT_RESULTS);
  return status == BFSENS_OK ? shown : BFS_FAIL(s->context, status, "%s", message);
}

static bfsens_status run_flow(bfs_subject *s, const bfs_analysis *a) {
  const bfs_settings *o = s->settings;
  BFS_TRY(bfs_mesh_check_begin(s, a));
  if (o->given[BFS_OPT_SAVE] && s->run->group.rank == 0)
    BFS_TRY(s->run->files->save_flow(s->flow, bfs_setting_file(o, BFS_OPT_SAVE)));

  BFS_TRY(bfs_flow_report(s));
  BFS_TRY(bfs_stability_check_begin(s));
  if (a->prepare)
    BFS_TRY(a->prepare(s));
  enter_flow(s);
  BFS_TRY(bfs_run_tell(s->run, BFSENS_EVENT_FLOW));

  BFS_TRY(compute_and_show(s, a));
  BFS_TRY(bfs_run_checks(s, a));
  bfs_record_set(bfs_record_list(s->run->document, "_main"), NULL, bfs_best_result(s->results));
  return BFSENS_OK;
}

bfsens_status bfs_campaign_run(bfs_subject *s, const bfs_analysis *a) {
  bfs_run *run = s->run;
  const bfsens_index count = bfs_settings_flows(s->settings)->count;
  bfs_record_set(run->document, "flow", NULL);
  if (count > 1)
    bfs_record_list(run->document, "flows");
  bfs_record_list(run->document, "results");
  bfs_record_set(run->document, "warnings", run->warnings);
  bfs_record_set_text(run->document, "_figure", a->figure);

  for (bfsens_index i = 0; i < count; i++) {
    bfs_subject_drop_kept(s);
    bfs_subject previous = *s;
    *s = bfs_subject_of(run);
    run->warning_prefix = NULL;
    (void)bfsens_context_clear_warnings(s->context);
    const bfsens_status status = bfs_base_flow_solve(s, i, i > 0 ? &previous : NULL);
    bfs_subject_end(&previous);
    BFS_TRY(status);
    BFS_TRY(run_flow(s, a));
  }
  return BFSENS_OK;
}
