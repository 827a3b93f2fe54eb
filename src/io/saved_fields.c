/* The fields of a saved flow: the values at the nodes of each triangle in turn. */
#include "fem/space.h"
#include "io/saved_flow.h"

#include <math.h>

/* Value i of a field in the file is entry `offset + nodes[i]` of a state. */
typedef struct layout {
  const bfsens_index *nodes;
  bfsens_index count, offset;
} layout;

static layout layout_of(const bfsens_space *space, bfs_saved_field field) {
  const int component = field == BFS_SAVED_P ? BFS_P : (int)field;
  const bfs_field *nodes = bfs_field_of(space, component);
  return (layout){nodes->cells, nodes->element.count * space->mesh->cell_count, bfs_offset(space, component)};
}

void bfs_pack_fields(bfs_packer *packer, const bfsens_space *space, const double *state,
                     bfs_saved_field last) {
  for (bfs_saved_field field = BFS_SAVED_U; field <= last; field++) {
    const layout l = layout_of(space, field);
    bfs_pack_integer(packer, l.count);
    for (bfsens_index i = 0; i < l.count; i++)
      bfs_pack_real(packer, state[l.offset + l.nodes[i]]);
  }
}

static bfsens_status unpack_field(bfs_scanner *s, layout l, double *state) {
  BFS_TRY(bfs_unpack_check(s, bfs_unpack_count(s, 1) == l.count, "length of a field"));
  for (bfsens_index i = 0; i < l.count; i++)
    state[l.offset + l.nodes[i]] = NAN;
  for (bfsens_index i = 0; i < l.count; i++) {
    double *entry = &state[l.offset + l.nodes[i]];
    const double value = bfs_scan_real(s);
    BFS_TRY(bfs_unpack_check(s, isnan(*entry) || *entry == value, "value at a node that triangles share"));
    *entry = value;
  }
  return BFSENS_OK;
}

bfsens_status bfs_unpack_fields(bfs_pool *pool, bfs_scanner *s, const bfsens_space *space,
                                bfs_saved_field last, double **state) {
  *state = BFS_NEW(pool, double, bfsens_space_size(space));
  BFS_ALLOCATED(pool);
  for (bfs_saved_field field = BFS_SAVED_U; field <= last; field++)
    BFS_TRY(unpack_field(s, layout_of(space, field), *state));
  return BFSENS_OK;
}
