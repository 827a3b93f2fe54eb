/* States at points, on other spaces, and under the integral. */
#include "fem/space.h"

#include "core/parallel.h"

#include <math.h>

void bfs_field_basis(const bfs_field *field, const bfs_cell_map *map, const double reference[2],
                     double basis[3][BFS_MAX_NODES]) {
  bfs_element_basis(&field->element, reference, basis);
  for (int i = 0; i < field->element.count; i++) {
    const double along[2] = {basis[1][i], basis[2][i]};
    for (int d = 0; d < 2; d++)
      basis[BFS_DX + d][i] = along[0] * map->inverse[0][d] + along[1] * map->inverse[1][d];
  }
}

double bfs_field_combine(const bfs_field *field, bfsens_index cell, const double *weights,
                         const double *nodal) {
  const bfsens_index *nodes = bfs_cell_nodes(field, cell);
  double sum = 0;
  for (int i = 0; i < field->element.count; i++)
    sum += weights[i] * nodal[nodes[i]];
  return sum;
}

void bfs_field_spread(const bfs_field *field, bfsens_index cell, const double *weights, double amount,
                      double *nodal) {
  const bfsens_index *nodes = bfs_cell_nodes(field, cell);
  for (int i = 0; i < field->element.count; i++)
    nodal[nodes[i]] += amount * weights[i];
}

void bfs_space_evaluate(const bfsens_space *space, const double *state, bfsens_index cell,
                        const double reference[2], double values[4]) {
  double basis[3][BFS_MAX_NODES];
  for (int c = BFS_U; c <= BFS_P; c++) {
    if (c == BFS_U || c == BFS_P)
      bfs_element_basis(&bfs_field_of(space, c)->element, reference, basis);
    values[c] =
        bfs_field_combine(bfs_field_of(space, c), cell, basis[BFS_VALUE], state + bfs_offset(space, c));
  }
}

/* Evaluates a field at the nodes of another on the same mesh. */
static void resample(const bfsens_mesh *mesh, const bfs_field *from, const double *nodal, const bfs_field *to,
                     double *result) {
  for (int i = 0; i < to->element.count; i++) {
    double reference[2];
    double basis[3][BFS_MAX_NODES];
    bfs_element_node(&to->element, i, reference);
    bfs_element_basis(&from->element, reference, basis);
    for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
      result[bfs_cell_nodes(to, cell)[i]] = bfs_field_combine(from, cell, basis[BFS_VALUE], nodal);
  }
}

/* The velocity or the pressure of a state, on its way to another mesh. */
typedef struct transfer {
  const bfsens_space *space, *target;
  const double *state;
  double *result;
  int first, last; /* components */
} transfer;

/* About a millisecond of searching. */
enum { NODES_FOR_THREADS = 1000 };

static void transfer_nodes(void *data, bfsens_index begin, bfsens_index end) {
  const transfer *t = data;
  const bfs_field *field = bfs_field_of(t->target, t->first);
  for (bfsens_index node = begin; node < end; node++) {
    bfsens_index cell = 0;
    double reference[2];
    double values[4];
    bfs_mesh_locate(t->space->mesh, field->xy + 2 * node, &cell, reference);
    bfs_space_evaluate(t->space, t->state, cell, reference, values);
    for (int c = t->first; c <= t->last; c++)
      t->result[bfs_offset(t->target, c) + node] = values[c];
  }
}

void bfs_space_interpolate(const bfsens_space *space, const double *state, const bfsens_space *target,
                           double *result) {
  if (space == target) {
    bfs_copy(space->size, state, result);
    return;
  }

  if (space->mesh == target->mesh) {
    for (int c = BFS_U; c <= BFS_P; c++)
      resample(space->mesh, bfs_field_of(space, c), state + bfs_offset(space, c), bfs_field_of(target, c),
               result + bfs_offset(target, c));
    return;
  }

  for (int first = BFS_U; first <= BFS_P; first += BFS_P) {
    transfer t = {.space = space,
                  .target = target,
                  .state = state,
                  .first = first,
                  .last = first == BFS_P ? BFS_P : BFS_W};
    t.result = result;
    bfs_parallel_ranges(bfs_context_of(target), (bfs_range_loop){.count = bfs_field_of(target, first)->count,
                                                                 .least_for_threads = NODES_FOR_THREADS,
                                                                 .task = transfer_nodes,
                                                                 .data = &t});
  }
}

void bfs_space_add_mass(const bfsens_space *space, double factor, const double *state, double *load) {
  for (int c = BFS_U; c <= BFS_W; c++)
    bfs_sparse_apply(&space->mass, true, factor, state + bfs_offset(space, c), load + bfs_offset(space, c));
}

void bfs_add_wave(const bfsens_space *space, double even, double odd, const double *harmonic, double *state) {
  for (int c = BFS_U; c <= BFS_P; c++)
    bfs_axpy(bfs_field_of(space, c)->count, c == BFS_W ? odd : even, harmonic + bfs_offset(space, c),
             state + bfs_offset(space, c));
}

void bfs_space_random_waves(const bfsens_space *space, double length, uint64_t seed, double *state) {
  bfs_clear(space->size, state);
  for (int c = BFS_U; c <= BFS_P; c++) {
    const bfs_field *field = bfs_field_of(space, c);
    double waves[9];
    bfs_random(9, 4 * seed + (uint64_t)c + 1, waves);
    for (bfsens_index node = 0; node < field->count; node++)
      for (const double *wave = waves; wave < waves + 9; wave += 3)
        state[bfs_offset(space, c) + node] +=
            sin(3 * (wave[2] + bfs_dot(2, wave, field->xy + 2 * node) / length)) / 3;
  }
}

double bfs_space_energy(const bfsens_space *space, const double *state) {
  const bfs_sparse *m = &space->mass;
  double sum = 0;
  for (const double *u = state; u < state + bfs_offset(space, BFS_P); u += m->rows)
    for (bfsens_index j = 0; j < m->columns; j++)
      for (bfsens_index k = m->starts[j]; k < m->starts[j + 1]; k++)
        sum += u[j] * m->values[k] * u[m->indices[k]];
  return sum;
}

void bfs_space_node_scales(const bfsens_space *space, double *scales) {
  for (bfsens_index i = 0; i < space->velocity.count; i++)
    scales[i] = sqrt(space->mass.values[bfs_sparse_find(&space->mass, i, i)]);
}

bfsens_status bfsens_space_nodal_pressure(const bfsens_space *space, const double *state,
                                          bfsens_index state_length, double *pressure,
                                          bfsens_index pressure_length) {
  BFS_NOT_NULL(NULL, space);
  BFS_ARRAY(bfs_context_of(space), state, space->size);
  BFS_ARRAY(bfs_context_of(space), pressure, space->velocity.count);
  resample(space->mesh, &space->pressure, state + bfs_offset(space, BFS_P), &space->velocity, pressure);
  return BFSENS_OK;
}

bfsens_status bfsens_space_probe(const bfsens_space *space, const double *state, bfsens_index state_length,
                                 const double *xy, bfsens_index xy_length, double *values,
                                 bfsens_index values_length) {
  BFS_NOT_NULL(NULL, space);
  bfsens_context *context = bfs_context_of(space);
  const bfsens_index count = xy_length > 0 ? xy_length / 2 : 0;
  BFS_ARRAY(context, state, space->size);
  BFS_FINITE_ARRAY(context, xy, 2 * count);
  BFS_ARRAY(context, values, 4 * count);

  for (bfsens_index i = 0; i < count; i++) {
    bfsens_index cell = 0;
    double reference[2];
    if (bfs_mesh_locate(space->mesh, xy + 2 * i, &cell, reference))
      bfs_space_evaluate(space, state, cell, reference, values + 4 * i);
    else
      bfs_copy(4, (const double[]){NAN, NAN, NAN, NAN}, values + 4 * i);
  }
  return BFSENS_OK;
}

bfsens_status bfsens_space_interpolate(const bfsens_space *space, const double *state,
                                       bfsens_index state_length, const bfsens_space *target, double *result,
                                       bfsens_index result_length) {
  BFS_NOT_NULL(NULL, space);
  bfsens_context *context = bfs_context_of(space);
  BFS_NOT_NULL(context, target);
  BFS_ARRAY(context, state, space->size);
  BFS_ARRAY(context, result, target->size);
  bfs_space_interpolate(space, state, target, result);
  return BFSENS_OK;
}

bfsens_status bfsens_space_apply_mass(const bfsens_space *space, const double *state,
                                      bfsens_index state_length, double *result, bfsens_index result_length) {
  BFS_NOT_NULL(NULL, space);
  bfsens_context *context = bfs_context_of(space);
  BFS_ARRAY(context, state, space->size);
  BFS_ARRAY(context, result, space->size);
  BFS_SCRATCH(scratch, context);
  const double *copy = BFS_COPY(&scratch, double, state, space->size); /* the two may be one array */
  BFS_ALLOCATED(&scratch);
  bfs_clear(space->size, result);
  bfs_space_add_mass(space, 1, copy, result);
  return BFSENS_OK;
}
