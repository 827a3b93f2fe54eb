#include "study/checks.h"

#include "study/mesh_check.h"
#include "study/resume.h"
#include "study/stability_check.h"

static bfsens_status check(bfs_subject *s, const bfs_analysis *a) {
  BFS_TRY(bfs_stability_check_end(s, a));
  return bfs_mesh_check_end(s, a);
}

/* Details are left out, since they are large and no check changes them. */
static void copy_figures(const bfs_record *from, bfs_record *to) {
  for (bfsens_index i = 0; i < bfs_record_length(from); i++) {
    const char *key = bfs_record_key(from, i);
    if (key && *key != '_')
      bfs_record_set(to, key, bfs_record_item(from, i));
  }
}

/* The checks also depend on these settings, to which a point is indifferent. */
static const char *name_of_work(const bfs_subject *s) {
  const bfs_settings *o = s->settings;
  return bfs_format(s->store, "checks at %s about %s",
                    o->given[BFS_OPT_BETA] ? bfs_setting_text(o, BFS_OPT_BETA) : "",
                    bfs_setting_text(o, BFS_OPT_TORQUE_ABOUT));
}

bfsens_status bfs_run_checks(bfs_subject *s, const bfs_analysis *a) {
  if (!bfs_resume_applies(s) || a->single)
    return check(s, a);
  const char *path = NULL;
  bfs_record *saved = NULL;
  BFS_TRY(bfs_resume_path(s, name_of_work(s), s->settings->given[BFS_OPT_NO_CHECKS], &path));
  BFS_TRY(bfs_resume_load(s, path, &saved));

  const bfsens_index count = bfs_record_length(s->results);
  if (saved && bfs_record_length(bfs_record_at(saved, "results")) == count) {
    copy_figures(bfs_record_at(saved, "flow"), s->report);
    for (bfsens_index i = 0; i < count; i++)
      copy_figures(bfs_record_item(bfs_record_at(saved, "results"), i), bfs_record_item(s->results, i));
    bfs_resume_repeat_warnings(s, saved);
    return BFSENS_OK;
  }

  const bfsens_index first_warning = bfs_record_length(s->run->warnings);
  BFS_TRY(check(s, a));
  bfs_record *results = bfs_list_create(s->store);
  for (bfsens_index i = 0; i < count; i++)
    copy_figures(bfs_record_item(s->results, i), bfs_record_add_map(results, NULL));
  bfs_record *found = bfs_resume_record(s, results, first_warning);
  copy_figures(s->report, bfs_record_add_map(found, "flow"));
  return bfs_resume_save(s, path, found);
}
