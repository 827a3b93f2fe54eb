#include "study/mesh_source.h"

/* The step's order, and the most triangles on which a user's mesh gets order 4, and order 3. */
enum { STEP_ORDER = 4, MOST_QUARTIC = 2500, MOST_CUBIC = 10000 };

/* The step's shape: its options in the order of bfsens_mesh_create_step(). */
static const bfs_option_id shape_options[] = {BFS_OPT_EXPANSION_RATIO, BFS_OPT_INLET_LENGTH,
                                              BFS_OPT_OUTLET_LENGTH};

int bfs_default_order(const bfsens_mesh *mesh) {
  const bfsens_index triangles = bfsens_mesh_triangle_count(mesh);
  return triangles <= MOST_QUARTIC ? 4 : (triangles <= MOST_CUBIC ? 3 : 2);
}

bfsens_status bfs_source_mesh(const bfs_subject *s, bfsens_mesh **mesh) {
  const bfs_settings *o = s->settings;
  BFS_REQUIRE(s->context, !o->given[BFS_OPT_REFINE] && !o->given[BFS_OPT_CORNER_ANGLE],
              "This build cannot refine or smooth your own mesh. Do so in its generator, or raise --order.");
  *mesh = bfs_retain(bfs_setting_handle(o, BFS_OPT_MESH));
  return *mesh ? BFSENS_OK
               : s->run->files->read_mesh(s->context, bfs_setting_file(o, BFS_OPT_MESH),
                                          bfs_setting_text(o, BFS_OPT_REGION), mesh);
}

bool bfs_source_reshapes_step(const bfs_settings *o) {
  return o->given[BFS_OPT_EXPANSION_RATIO] || o->given[BFS_OPT_INLET_LENGTH] ||
         o->given[BFS_OPT_OUTLET_LENGTH] || (o->given[BFS_OPT_REFINE] && !o->given[BFS_OPT_MESH]) ||
         o->given[BFS_OPT_CORNER_CELL];
}

bfsens_status bfs_source_space(bfs_subject *s, const bfs_subject *saved, const double shape[3]) {
  const bfs_settings *o = s->settings;
  bfsens_context *context = s->context;
  BFS_AUTO bfsens_mesh *mesh = NULL;
  int order = saved->flow ? bfsens_space_order(saved->space) : STEP_ORDER;
  if (o->given[BFS_OPT_MESH]) {
    BFS_TRY(bfs_source_mesh(s, &mesh));
    order = bfs_default_order(mesh);
  } else if (!saved->flow || bfs_source_reshapes_step(o)) {
    double chosen[3];
    for (int i = 0; i < 3; i++)
      chosen[i] =
          saved->flow && !o->given[shape_options[i]] ? shape[i] : bfs_setting_number(o, shape_options[i]);
    BFS_TRY(bfsens_mesh_create_step(
        context, chosen[0], chosen[1], chosen[2], bfs_setting_number(o, BFS_OPT_REFINE),
        o->given[BFS_OPT_CORNER_CELL] ? bfs_setting_number(o, BFS_OPT_CORNER_CELL) : 0, &mesh));
  } else if (bfs_setting_integer(o, BFS_OPT_ORDER, order) == order) {
    return bfsens_flow_space(saved->flow, &s->space);
  } else {
    BFS_TRY(bfsens_space_mesh(saved->space, &mesh));
  }
  return bfsens_space_create(mesh, bfs_setting_integer(o, BFS_OPT_ORDER, order), &s->space);
}
