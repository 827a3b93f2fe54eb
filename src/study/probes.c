#include "study/probes.h"

static bfsens_status probe_part(const bfs_subject *s, bfs_record *r, const double *state,
                                const char *suffix) {
  bfsens_index index = 0;
  for (const bfs_option_value *probe = s->settings->values[BFS_OPT_PROBE]; probe;
       probe = probe->next, index++) {
    double values[4];
    BFS_TRY(bfsens_space_probe(s->space, state, bfsens_space_size(s->space), probe->numbers, 2, values, 4));
    BFS_REQUIRE(s->context, !isnan(values[0]),
                "%s %s: This point is outside the mesh. Move it into the fluid.", probe->origin, probe->text);
    bfs_record *list = bfs_record_list(r, "probes");
    bfs_record *point =
        index < bfs_record_length(list) ? bfs_record_item(list, index) : bfs_record_add_map(list, NULL);
    bfs_record_set_number(point, "x", probe->numbers[0]);
    bfs_record_set_number(point, "y", probe->numbers[1]);
    for (int k = 0; k < 4; k++)
      bfs_record_set_number(point, bfs_format(s->store, "%c%s", "uvwp"[k], suffix), values[k]);
  }
  return BFSENS_OK;
}

bfsens_status bfs_probe_state(const bfs_subject *s, bfs_record *r, const double *state) {
  return probe_part(s, r, state, "");
}

bfsens_status bfs_probe_complex_state(const bfs_subject *s, bfs_record *r, const double *state) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index size = bfsens_space_size(s->space);
  double *values = BFS_NEW(&scratch, double, size);
  BFS_ALLOCATED(&scratch);

  for (int part = 0; part < 2; part++) {
    for (bfsens_index i = 0; i < size; i++)
      values[i] = state[2 * i + part];
    BFS_TRY(probe_part(s, r, values, part ? "_imag" : ""));
  }
  return BFSENS_OK;
}
