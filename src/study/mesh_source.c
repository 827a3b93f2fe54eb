#include "study/mesh_source.h"

#include "mesh/mesh.h"

#include "study/places.h"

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
  if (!o->given[BFS_OPT_MESH])
    return s->run->files->import_mesh(s->imported, mesh);
  *mesh = bfs_retain(bfs_setting_handle(o, BFS_OPT_MESH));
  return *mesh ? BFSENS_OK
               : s->run->files->read_mesh(s->context, bfs_setting_file(o, BFS_OPT_MESH),
                                          bfs_setting_text(o, BFS_OPT_REGION), mesh);
}

/* The vertices of a polygon tell its curve while the curvature changes along an edge by less than this over
 * the edge's length. Near this value, the effect of deforming a bump is 2 % off on the recovered wall. */
static const double resolved_curvature = 0.2;

/* That error stays whatever the order or the refinement, so no comparison of them sees it. */
static void warn_of_few_vertices(const bfsens_mesh *mesh) {
  bfsens_index worst = 0;
  double largest = 0;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    const double change = fabs(bfs_facet_curvature(mesh, facet, 1) - bfs_facet_curvature(mesh, facet, 0)) *
                          mesh->facets[facet].length;
    worst = change > largest ? facet : worst;
    largest = fmax(largest, change);
  }
  if (largest <= resolved_curvature)
    return;

  const bfs_cell_map middle = bfs_facet_at(mesh, worst, 0.5).map;
  bfs_warn(
      bfs_context_of(mesh),
      "The mesh has too few nodes on \"%.200s\" near (%.3g, %.3g) to tell the shape of that wall. mesh_error "
      "leaves this out, and "
      "--adapt cannot mend it. Make the mesh again, with shorter edges there or with six-node triangles.",
      bfs_facet_name(mesh, worst), middle.xy[0], middle.xy[1]);
}

/* Puts `next` in the place of a mesh. */
static void replace(bfsens_mesh **mesh, bfsens_mesh *next) {
  bfsens_mesh_free(*mesh);
  *mesh = next;
}

bfsens_status bfs_source_shape_walls(bfs_subject *s, bfsens_mesh **mesh) {
  const bfs_settings *o = s->settings;
  bfsens_mesh *next = NULL;
  for (const bfs_option_value *c = o->values[BFS_OPT_BC]; c; c = c->next)
    if (c->choice == BFS_BC_WALL || c->choice == BFS_BC_NOSLIP || c->choice == BFS_BC_SLIP ||
        c->choice == BFS_BC_VELOCITY) {
      BFS_TRY(bfsens_mesh_cut(*mesh, c->tags, &next));
      replace(mesh, next);
    }

  const bool is_polygon = bfsens_mesh_value(*mesh, BFSENS_MESH_CURVED_CELLS) == 0;
  BFS_TRY(bfsens_mesh_smooth(*mesh, bfs_setting_number(o, BFS_OPT_CORNER_ANGLE), NULL, &s->smoothed_edges,
                             &next));
  replace(mesh, next);
  if (is_polygon && !o->given[BFS_OPT_NO_CHECKS])
    warn_of_few_vertices(*mesh);
  if (s->smoothed_edges > 0)
    bfs_run_note(s->run,
                 "%lld boundary edges were bent onto the smooth wall through their nodes. --corner-angle 0 "
                 "keeps them as they are.",
                 (long long)s->smoothed_edges);
  return BFSENS_OK;
}

/* The order is that of the mesh as given, so that --refine changes nothing but the cells. */
static bfsens_status prepare_own_mesh(bfs_subject *s, bfsens_mesh **mesh, int *order) {
  const double density = bfs_setting_number(s->settings, BFS_OPT_REFINE);
  BFS_REQUIRE(s->context, density >= 1,
              "--refine is %g, but your own mesh can only be made finer. Give 1 or more, or lower --order.",
              density);
  BFS_TRY(bfs_source_mesh(s, mesh));
  *order = bfs_default_order(*mesh);
  BFS_TRY(bfs_places_tag(s, mesh));
  BFS_TRY(bfs_source_shape_walls(s, mesh));
  if (density == 1)
    return BFSENS_OK;

  bfsens_mesh *finer = NULL;
  BFS_TRY(bfsens_mesh_refine_uniformly(*mesh, density, &finer));
  replace(mesh, finer);
  return BFSENS_OK;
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
  if (o->given[BFS_OPT_MESH] || s->imported) {
    BFS_TRY(prepare_own_mesh(s, &mesh, &order));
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
