/* Saving a flow. No callback is called: what one gave is already in the flow. */
#include "flow/restore.h"
#include "io/saved_flow.h"
#include "mesh/mesh.h"

static void pack_source(bfs_packer *packer, const bfs_source *source) {
  bfs_pack_integer(packer,
                   !source ? BFS_SAVED_NONE : (source->text[0] ? BFS_SAVED_FORMULAS : BFS_SAVED_NODAL));
  for (int c = 0; c < 2 && source && source->text[0]; c++)
    bfs_pack_text(packer, source->text[c]);
}

/* A boundary can be renamed after the flow was made, and a file with the old name would never load. */
static bfsens_status check_tags(const bfsens_mesh *mesh, const char *tags) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bool *selected = NULL;
  const bfsens_status status = bfs_mesh_select(mesh, &scratch, tags, &selected);
  BFS_REQUIRE(
      scratch.context, status != BFSENS_ERROR_ARGUMENT,
      "The flow has a condition on \"%.200s\", but a boundary was renamed since. Give it its old name "
      "before saving.",
      tags);
  return status;
}

static int code_of(const bfs_condition *condition) {
  static const int codes[] = {[BFS_WALL] = BFS_SAVED_WALL,         [BFS_OUTFLOW] = BFS_SAVED_OUTFLOW,
                              [BFS_SYMMETRY] = BFS_SAVED_SYMMETRY, [BFS_PARABOLIC] = BFS_SAVED_PARABOLIC,
                              [BFS_VELOCITY] = BFS_SAVED_VELOCITY, [BFS_SLIP] = BFS_SAVED_SLIP,
                              [BFS_PLUG] = BFS_SAVED_PLUG,         [BFS_TABLE] = BFS_SAVED_TABLE,
                              [BFS_PRESSURE] = BFS_SAVED_PRESSURE, [BFS_PERIODIC] = BFS_SAVED_PERIODIC};
  return codes[condition->kind];
}

/* The oldest version that can hold them, so that as many releases as possible read the file. */
static int version_for(const bfsens_mesh *mesh, const bfsens_conditions *conditions) {
  if (mesh->bends || mesh->boundaries[0].tag < 0)
    return 2;
  for (const bfs_condition *c = conditions->first; c; c = c->next)
    if (code_of(c) >= BFS_SAVED_SLIP)
      return 2;
  return conditions->mirrors ? 2 : 1;
}

static bfsens_status pack_tags(bfs_packer *packer, const bfsens_mesh *mesh, const char *tags) {
  bfs_pack_text(packer, tags);
  return check_tags(mesh, tags);
}

static bfsens_status pack_condition(bfs_packer *packer, const bfsens_mesh *mesh, const bfs_condition *c) {
  bfs_pack_integer(packer, code_of(c));
  BFS_TRY(pack_tags(packer, mesh, c->tags));
  if (c->kind == BFS_PARABOLIC || c->kind == BFS_PLUG || c->kind == BFS_PRESSURE)
    bfs_pack_real(packer, c->value);
  if (c->kind == BFS_VELOCITY)
    pack_source(packer, c->velocity);
  if (c->kind == BFS_TABLE) {
    bfs_pack_integer(packer, c->table.coordinate);
    bfs_pack_array(packer, c->table.positions, c->table.rows);
    bfs_pack_array(packer, c->table.values, c->table.rows * c->table.components);
  }
  return c->kind == BFS_PERIODIC ? pack_tags(packer, mesh, c->other) : BFSENS_OK;
}

static bfsens_status pack_conditions(bfs_packer *packer, const bfsens_mesh *mesh,
                                     const bfsens_conditions *conditions) {
  bfsens_index count = conditions->mirrors ? 1 : 0;
  for (const bfs_condition *c = conditions->first; c; c = c->next)
    count++;
  bfs_pack_real(packer, conditions->viscosity);
  bfs_pack_integer(packer, count);

  for (const bfs_condition *c = conditions->first; c; c = c->next)
    BFS_TRY(pack_condition(packer, mesh, c));
  if (!conditions->mirrors)
    return BFSENS_OK;
  bfs_pack_integer(packer, BFS_SAVED_MIRRORS);
  return pack_tags(packer, mesh, conditions->mirrors);
}

bfsens_status bfsens_flow_save(const bfsens_flow *flow, const char *path) {
  BFS_NOT_NULL(NULL, flow);
  BFS_NOT_NULL(bfs_context_of(flow), path);
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  BFS_AUTO bfsens_space *space = NULL;
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_AUTO bfsens_conditions *conditions = NULL;
  BFS_TRY(bfsens_flow_space(flow, &space));
  BFS_TRY(bfsens_space_mesh(space, &mesh));
  BFS_TRY(bfsens_flow_conditions(flow, &conditions));
  double *state = BFS_NEW(&scratch, double, bfsens_space_size(space));
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfsens_flow_state(flow, state, bfsens_space_size(space)));

  bfs_packer packer;
  BFS_TRY(bfs_pack_begin_version(&scratch, path, BFS_ARCHIVE_FLOW, version_for(mesh, conditions), &packer));
  BFS_TRY(bfs_pack_mesh(&packer, mesh));
  bfs_pack_integer(&packer, bfsens_space_order(space));
  bfs_pack_fields(&packer, space, state, BFS_SAVED_P);
  bfs_pack_real(&packer, bfsens_flow_residual(flow));
  BFS_TRY(pack_conditions(&packer, mesh, conditions));
  pack_source(&packer, conditions->force);
  if (conditions->force && !conditions->force->text[0])
    bfs_pack_fields(&packer, space, bfs_flow_body_force(flow), BFS_SAVED_V);
  return bfs_pack_end(&packer);
}
