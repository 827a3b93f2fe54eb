#include "flow/conditions.h"

#include "fem/space.h"

#include <math.h>

static bfsens_status source_from_formulas(bfsens_context *context, const char *x, const char *y,
                                          bfs_source **source) {
  BFS_REQUIRE(context, x && y, "A formula is NULL. Give one for each component, such as \"0\".");
  BFS_NEW_OBJECT(bfs_source, made, context);
  for (int d = 0; d < 2; d++) {
    made->text[d] = bfs_pool_string(&made->base.pool, d ? y : x);
    BFS_ALLOCATED(&made->base.pool);
    BFS_TRY(bfs_formula_compile(&made->base.pool, made->text[d], &made->formula[d]));
  }
  *source = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_source_from_callback(bfsens_context *context, bfsens_vector_fn callback, void *data,
                                       bfs_source **source) {
  BFS_NOT_NULL(context, callback);
  BFS_NEW_OBJECT(bfs_source, made, context);
  made->callback = callback;
  made->data = data;
  *source = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_source_from_state(const bfsens_space *space, const double *state, bfs_source **source) {
  BFS_NEW_OBJECT(bfs_source, made, bfs_context_of(space));
  made->space = bfs_hold(&made->base.pool, space);
  made->state = BFS_COPY(&made->base.pool, double, state, space->size);
  BFS_ALLOCATED(&made->base.pool);
  *source = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_source_value(const bfs_source *source, const double xy[2], double value[2]) {
  bfsens_context *context = bfs_context_of(source);
  double found[4] = {0};
  if (source->space) {
    bfsens_index cell = 0;
    double reference[2];
    bfs_mesh_locate(source->space->mesh, xy, &cell, reference);
    bfs_space_evaluate(source->space, source->state, cell, reference, found);
  } else if (!source->callback) {
    for (int d = 0; d < 2; d++)
      found[d] = bfs_formula_value(source->formula[d], xy[0], xy[1]);
  } else if (source->callback(source->data, xy[0], xy[1], found) != 0) {
    return BFS_FAIL(context, BFSENS_ERROR_CALLBACK,
                    "Your callback failed at (%g, %g). Have it return 0 wherever the mesh has a point.",
                    xy[0], xy[1]);
  }
  BFS_REQUIRE(context, isfinite(found[0]) && isfinite(found[1]),
              "A given velocity or force is (%g, %g) at the point (%g, %g). Make it finite there.", found[0],
              found[1], xy[0], xy[1]);
  bfs_copy(2, found, value);
  return BFSENS_OK;
}

bfsens_status bfs_source_sample(const bfs_source *source, const bfsens_space *space, double *state) {
  const bfs_field *field = &space->velocity;
  if (source->space == space) {
    bfs_copy(2 * field->count, source->state, state);
    return BFSENS_OK;
  }
  for (bfsens_index node = 0; node < field->count; node++) {
    double value[2];
    BFS_TRY(bfs_source_value(source, field->xy + 2 * node, value));
    state[node] = value[0];
    state[field->count + node] = value[1];
  }
  return BFSENS_OK;
}

static bfsens_status check_viscosity(bfsens_context *context, double viscosity) {
  BFS_REQUIRE(context, viscosity > 0 && isnormal(viscosity), "The viscosity is %g. Give a positive number.",
              viscosity);
  return BFSENS_OK;
}

bfsens_status bfsens_conditions_create(bfsens_context *context, double viscosity,
                                       bfsens_conditions **conditions) {
  BFS_OUTPUT(context, conditions);
  BFS_NOT_NULL(NULL, context);
  BFS_TRY(check_viscosity(context, viscosity));
  BFS_NEW_OBJECT(bfsens_conditions, made, context);
  made->viscosity = viscosity;
  *conditions = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_conditions_free(bfsens_conditions *conditions) {
  bfs_release(conditions);
}

bfsens_status bfs_conditions_add(bfsens_conditions *conditions, const bfs_condition *condition) {
  BFS_NOT_NULL(NULL, conditions);
  bfs_pool *pool = &conditions->base.pool;
  BFS_REQUIRE(pool->context, condition->tags && *condition->tags,
              "A condition has no tags. Name the boundaries on which it holds.");

  bfs_condition *copy = BFS_COPY(pool, bfs_condition, condition, 1);
  BFS_ALLOCATED(pool);
  copy->next = NULL;
  copy->tags = bfs_pool_string(pool, condition->tags);
  copy->velocity = bfs_hold(pool, condition->velocity);
  if (condition->kind == BFS_PERIODIC)
    copy->other = bfs_pool_string(pool, condition->other);
  if (condition->kind == BFS_TABLE) {
    const bfs_inflow_table *table = &condition->table;
    copy->table.positions = BFS_COPY(pool, double, table->positions, table->rows);
    copy->table.values = BFS_COPY(pool, double, table->values, table->rows * table->components);
  }
  BFS_ALLOCATED(pool);

  *(conditions->last ? &conditions->last->next : &conditions->first) = copy;
  conditions->last = copy;
  return BFSENS_OK;
}

bfsens_status bfs_conditions_set_force(bfsens_conditions *conditions, const bfs_source *force) {
  const bfs_source *held = bfs_hold(&conditions->base.pool, force);
  BFS_ALLOCATED(&conditions->base.pool);
  conditions->force = held;
  return BFSENS_OK;
}

bfsens_status bfs_conditions_copy(const bfsens_conditions *conditions, bfsens_conditions **copy) {
  BFS_NEW_OBJECT(bfsens_conditions, made, bfs_context_of(conditions));
  made->viscosity = conditions->viscosity;
  for (const bfs_condition *condition = conditions->first; condition; condition = condition->next)
    BFS_TRY(bfs_conditions_add(made, condition));
  BFS_TRY(bfs_conditions_set_force(made, conditions->force));
  BFS_TRY(bfsens_conditions_set_mirrors(made, conditions->mirrors));
  *copy = bfs_retain(made);
  return BFSENS_OK;
}

bool bfs_conditions_are_periodic(const bfsens_conditions *conditions) {
  for (const bfs_condition *condition = conditions->first; condition; condition = condition->next)
    if (condition->kind == BFS_PERIODIC)
      return true;
  return false;
}

bfsens_status bfsens_conditions_set_viscosity(bfsens_conditions *conditions, double viscosity) {
  BFS_NOT_NULL(NULL, conditions);
  BFS_TRY(check_viscosity(bfs_context_of(conditions), viscosity));
  conditions->viscosity = viscosity;
  return BFSENS_OK;
}

bfsens_status bfsens_conditions_set_wall(bfsens_conditions *conditions, const char *tags) {
  return bfs_conditions_add(conditions, &(bfs_condition){.kind = BFS_WALL, .tags = tags});
}

bfsens_status bfsens_conditions_set_outflow(bfsens_conditions *conditions, const char *tags) {
  return bfs_conditions_add(conditions, &(bfs_condition){.kind = BFS_OUTFLOW, .tags = tags});
}

bfsens_status bfsens_conditions_set_symmetry(bfsens_conditions *conditions, const char *tags) {
  return bfs_conditions_add(conditions, &(bfs_condition){.kind = BFS_SYMMETRY, .tags = tags});
}

bfsens_status bfsens_conditions_set_parabolic(bfsens_conditions *conditions, const char *tags, double peak) {
  BFS_REQUIRE(bfs_context_of(conditions), isfinite(peak), "The peak speed is %g. Give a finite one.", peak);
  return bfs_conditions_add(conditions, &(bfs_condition){.kind = BFS_PARABOLIC, .tags = tags, .value = peak});
}

bfsens_status bfsens_conditions_set_plug(bfsens_conditions *conditions, const char *tags, double speed) {
  BFS_REQUIRE(bfs_context_of(conditions), isfinite(speed), "The speed is %g. Give a finite one.", speed);
  return bfs_conditions_add(conditions, &(bfs_condition){.kind = BFS_PLUG, .tags = tags, .value = speed});
}

bfsens_status bfsens_conditions_set_pressure(bfsens_conditions *conditions, const char *tags,
                                             double pressure) {
  BFS_REQUIRE(bfs_context_of(conditions), isfinite(pressure), "The pressure is %g. Give a finite one.",
              pressure);
  return bfs_conditions_add(conditions,
                            &(bfs_condition){.kind = BFS_PRESSURE, .tags = tags, .value = pressure});
}

bfsens_status bfsens_conditions_set_slip(bfsens_conditions *conditions, const char *tags) {
  return bfs_conditions_add(conditions, &(bfs_condition){.kind = BFS_SLIP, .tags = tags});
}

bfsens_status bfsens_conditions_set_periodic(bfsens_conditions *conditions, const char *tags,
                                             const char *other) {
  BFS_REQUIRE(bfs_context_of(conditions), other && *other,
              "A periodic pair has no second side. Name the boundary opposite the first.");
  return bfs_conditions_add(conditions, &(bfs_condition){.kind = BFS_PERIODIC, .tags = tags, .other = other});
}

bfsens_status bfsens_conditions_set_mirrors(bfsens_conditions *conditions, const char *tags) {
  BFS_NOT_NULL(NULL, conditions);
  bfs_pool *pool = &conditions->base.pool;
  BFS_REQUIRE(pool->context, !tags || *tags,
              "The list of mirrors is empty. Name symmetry boundaries, or give NULL for all of them.");
  const char *copy = tags ? bfs_pool_string(pool, tags) : NULL;
  BFS_ALLOCATED(pool);
  conditions->mirrors = copy;
  return BFSENS_OK;
}

bfsens_status bfsens_conditions_set_table(bfsens_conditions *conditions, const char *tags,
                                          bfsens_abscissa coordinate, const double *positions,
                                          bfsens_index positions_length, const double *values,
                                          bfsens_index values_length) {
  BFS_NOT_NULL(NULL, conditions);
  bfsens_context *context = bfs_context_of(conditions);
  const bfsens_index rows = positions_length;
  BFS_REQUIRE(context, (unsigned)coordinate <= BFSENS_ALONG_ARC,
              "The coordinate is %d. Give a bfsens_abscissa.", (int)coordinate);
  BFS_REQUIRE(context, rows >= 2, "The table has %lld rows. Give one at each end at least.", (long long)rows);
  const int components = values_length > rows ? 2 : 1;
  BFS_FINITE_ARRAY(context, values, components * rows); /* first, since it shows a wrong number of rows */
  BFS_FINITE_ARRAY(context, positions, rows);
  for (bfsens_index row = 1; row < rows; row++)
    BFS_REQUIRE(context, positions[row] >= positions[row - 1] && positions[rows - 1] > positions[0],
                "The positions of the table do not ascend: %g follows %g. Sort the rows.", positions[row],
                positions[row - 1]);

  const bfs_inflow_table table = {.coordinate = coordinate,
                                  .rows = rows,
                                  .components = components,
                                  .positions = positions,
                                  .values = values};
  return bfs_conditions_add(conditions, &(bfs_condition){.kind = BFS_TABLE, .tags = tags, .table = table});
}

bfsens_status bfsens_conditions_set_velocity(bfsens_conditions *conditions, const char *tags, const char *u,
                                             const char *v) {
  BFS_NOT_NULL(NULL, conditions);
  BFS_AUTO bfs_source *source = NULL;
  BFS_TRY(source_from_formulas(bfs_context_of(conditions), u, v, &source));
  return bfs_conditions_add(conditions,
                            &(bfs_condition){.kind = BFS_VELOCITY, .tags = tags, .velocity = source});
}

bfsens_status bfsens_conditions_set_velocity_callback(bfsens_conditions *conditions, const char *tags,
                                                      bfsens_vector_fn velocity, void *data) {
  BFS_NOT_NULL(NULL, conditions);
  BFS_AUTO bfs_source *source = NULL;
  BFS_TRY(bfs_source_from_callback(bfs_context_of(conditions), velocity, data, &source));
  return bfs_conditions_add(conditions,
                            &(bfs_condition){.kind = BFS_VELOCITY, .tags = tags, .velocity = source});
}

bfsens_status bfsens_conditions_set_force(bfsens_conditions *conditions, const char *fx, const char *fy) {
  BFS_NOT_NULL(NULL, conditions);
  BFS_AUTO bfs_source *source = NULL;
  BFS_TRY(source_from_formulas(bfs_context_of(conditions), fx, fy, &source));
  return bfs_conditions_set_force(conditions, source);
}

bfsens_status bfsens_conditions_set_force_callback(bfsens_conditions *conditions, bfsens_vector_fn force,
                                                   void *data) {
  BFS_NOT_NULL(NULL, conditions);
  BFS_AUTO bfs_source *source = NULL;
  BFS_TRY(bfs_source_from_callback(bfs_context_of(conditions), force, data, &source));
  return bfs_conditions_set_force(conditions, source);
}
