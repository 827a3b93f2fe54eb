#include "study/import.h"

bfsens_status bfs_import_begin(bfs_subject *s) {
  const bfs_settings *o = s->settings;
  BFS_AUTO bfsens_import *imported = NULL;
  BFS_TRY(s->run->files->read_import(s->context, bfs_setting_file(o, BFS_OPT_IMPORT),
                                     bfs_setting_text(o, BFS_OPT_VELOCITY_NAME), &imported));
  s->imported = bfs_hold(&s->memory, imported);
  return bfs_pool_check(&s->memory);
}

bfsens_status bfs_import_solve(bfs_subject *s, const bfsens_conditions *conditions) {
  double residual = 0;
  double change = 0;
  BFS_TRY(s->run->files->import_flow(s->imported, s->space, conditions, 1, &residual, &change, &s->flow));
  s->import_report = bfs_map_create(s->store);
  bfs_record_set_number(s->import_report, "residual", residual);
  bfs_record_set_number(s->import_report, "relative_change", change);
  return BFSENS_OK;
}
