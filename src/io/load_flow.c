/* Loading a saved flow. Everything passes through the checks that a caller's own input would. */
#include "flow/restore.h"
#include "io/saved_flow.h"

typedef struct loader {
  bfs_pool *pool;
  bfs_scanner *s;
  const bfsens_space *space;
  const bfs_source *flow; /* its own velocity, which stands in for a callback's */
  bfsens_conditions *conditions;
} loader;

/* Gives the code of a source, and its two formulas if it has them. */
static bfsens_status unpack_source(const loader *l, bfsens_index least, bfsens_index *code,
                                   const char *text[2]) {
  *code = bfs_unpack_integer(l->s);
  for (int c = 0; c < 2 && *code == BFS_SAVED_FORMULAS; c++)
    BFS_TRY(bfs_unpack_text(l->pool, l->s, &text[c]));
  return bfs_unpack_check(l->s, *code >= least && *code <= BFS_SAVED_NODAL, "code of a vector field");
}

static bfsens_status unpack_velocity(const loader *l, const char *tags) {
  const char *text[2] = {NULL, NULL};
  bfsens_index code = BFS_SAVED_NONE;
  BFS_TRY(unpack_source(l, BFS_SAVED_FORMULAS, &code, text));
  if (code == BFS_SAVED_FORMULAS)
    return bfsens_conditions_set_velocity(l->conditions, tags, text[0], text[1]);
  return bfs_conditions_add(l->conditions,
                            &(bfs_condition){.kind = BFS_VELOCITY, .tags = tags, .velocity = l->flow});
}

static bfsens_status unpack_table(const loader *l, const char *tags) {
  const bfsens_index coordinate = bfs_unpack_integer(l->s);
  double *positions = NULL;
  double *values = NULL;
  bfsens_index rows = 0;
  bfsens_index count = 0;
  BFS_TRY(bfs_unpack_check(l->s, coordinate >= 0 && coordinate <= BFSENS_ALONG_ARC, "coordinate of a table"));
  BFS_TRY(bfs_unpack_reals(l->pool, l->s, &positions, &rows));
  BFS_TRY(bfs_unpack_reals(l->pool, l->s, &values, &count));
  return bfsens_conditions_set_table(l->conditions, tags, (bfsens_abscissa)coordinate, positions, rows,
                                     values, count);
}

static bfsens_status unpack_condition(const loader *l) {
  const bfsens_index kind = bfs_unpack_integer(l->s);
  const char *tags = NULL;
  const char *other = NULL;
  BFS_TRY(bfs_unpack_text(l->pool, l->s, &tags));
  const bool has_value = kind == BFS_SAVED_PARABOLIC || kind == BFS_SAVED_PLUG || kind == BFS_SAVED_PRESSURE;
  const double value = has_value ? bfs_scan_real(l->s) : 0;
  BFS_TRY(l->s->status);

  switch (kind) {
  case BFS_SAVED_WALL:
    return bfsens_conditions_set_wall(l->conditions, tags);
  case BFS_SAVED_OUTFLOW:
    return bfsens_conditions_set_outflow(l->conditions, tags);
  case BFS_SAVED_SYMMETRY:
    return bfsens_conditions_set_symmetry(l->conditions, tags);
  case BFS_SAVED_PARABOLIC:
    return bfsens_conditions_set_parabolic(l->conditions, tags, value);
  case BFS_SAVED_VELOCITY:
    return unpack_velocity(l, tags);
  case BFS_SAVED_SLIP:
    return bfsens_conditions_set_slip(l->conditions, tags);
  case BFS_SAVED_PLUG:
    return bfsens_conditions_set_plug(l->conditions, tags, value);
  case BFS_SAVED_TABLE:
    return unpack_table(l, tags);
  case BFS_SAVED_PRESSURE:
    return bfsens_conditions_set_pressure(l->conditions, tags, value);
  case BFS_SAVED_PERIODIC:
    BFS_TRY(bfs_unpack_text(l->pool, l->s, &other));
    return bfsens_conditions_set_periodic(l->conditions, tags, other);
  case BFS_SAVED_MIRRORS:
    return bfsens_conditions_set_mirrors(l->conditions, tags);
  default:
    return bfs_unpack_check(l->s, false, "kind of a condition");
  }
}

static bfsens_status unpack_force(const loader *l) {
  const char *text[2] = {NULL, NULL};
  bfsens_index code = BFS_SAVED_NONE;
  BFS_TRY(unpack_source(l, BFS_SAVED_NONE, &code, text));
  if (code != BFS_SAVED_NODAL)
    return code == BFS_SAVED_NONE ? BFSENS_OK : bfsens_conditions_set_force(l->conditions, text[0], text[1]);
  double *values = NULL;
  BFS_AUTO bfs_source *force = NULL;
  BFS_TRY(bfs_unpack_fields(l->pool, l->s, l->space, BFS_SAVED_V, &values));
  BFS_TRY(bfs_source_from_state(l->space, values, &force));
  return bfs_conditions_set_force(l->conditions, force);
}

static bfsens_status unpack_conditions(bfs_scanner *s, const bfsens_space *space, const double *state,
                                       bfsens_conditions **conditions) {
  BFS_SCRATCH(scratch, s->context);
  BFS_AUTO bfs_source *velocity = NULL;
  BFS_TRY(bfs_source_from_state(space, state, &velocity));
  const double viscosity = bfs_scan_real(s);
  const bfsens_index count = bfs_unpack_count(s, 2);
  BFS_TRY(s->status);
  BFS_TRY(bfsens_conditions_create(s->context, viscosity, conditions));
  const loader l = {&scratch, s, space, velocity, *conditions};
  for (bfsens_index i = 0; i < count; i++)
    BFS_TRY(unpack_condition(&l));
  return unpack_force(&l);
}

static bfsens_status unpack_flow(bfs_pool *pool, bfs_scanner *s, bfsens_flow **flow) {
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_AUTO bfsens_space *space = NULL;
  BFS_AUTO bfsens_conditions *conditions = NULL;
  double *state = NULL;
  BFS_TRY(bfs_unpack_mesh(s, &mesh));
  const bfsens_index order = bfs_unpack_integer(s);
  BFS_TRY(bfs_unpack_check(s, order == (int)order, "order"));
  BFS_TRY(bfsens_space_create(mesh, (int)order, &space));
  BFS_TRY(bfs_unpack_fields(pool, s, space, BFS_SAVED_P, &state));
  const double residual = bfs_scan_real(s);
  BFS_TRY(bfs_unpack_check(s, residual >= 0, "residual"));
  BFS_TRY(unpack_conditions(s, space, state, &conditions));
  BFS_TRY(bfs_unpack_check(s, s->at == s->end, "end"));
  return bfs_flow_restore(space, conditions, state, residual, flow);
}

bfsens_status bfsens_flow_load(bfsens_context *context, const char *path, bfsens_flow **flow) {
  BFS_OUTPUT(context, flow);
  BFS_NOT_NULL(NULL, context);
  BFS_NOT_NULL(context, path);
  BFS_SCRATCH(scratch, context);
  bfs_scanner s;
  BFS_TRY(bfs_unpack_begin(&scratch, path, BFS_ARCHIVE_FLOW, &s));
  const bfsens_status status = unpack_flow(&scratch, &s, flow);
  if (s.status != BFSENS_OK) /* its message names the file already */
    return status;
  /* What a call refuses as an argument is here the file's fault. */
  return bfs_name_file(context, path, status == BFSENS_ERROR_ARGUMENT ? BFSENS_ERROR_FORMAT : status);
}
