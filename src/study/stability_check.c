#include "study/stability_check.h"

/* Each result checks its own wavenumber. The quick check does not see the shedding of vortices. */
bfsens_status bfs_stability_check_begin(bfs_subject *s) {
  const bfs_settings *o = s->settings;
  const int usual = s->body_size > 0 ? BFSENS_STABILITY_FULL : BFSENS_STABILITY_QUICK;
  const int check = o->given[BFS_OPT_STABILITY] ? bfs_setting_choice(o, BFS_OPT_STABILITY) : usual;
  return bfsens_context_set_stability_check(
      s->context, o->given[BFS_OPT_NO_CHECKS] ? BFSENS_STABILITY_NONE : (bfsens_stability_check)check);
}

/* Later work only repeats these wavenumbers. */
bfsens_status bfs_stability_check_end(bfs_subject *s, const bfs_analysis *a) {
  (void)a;
  return bfsens_context_set_stability_check(s->context, BFSENS_STABILITY_NONE);
}
