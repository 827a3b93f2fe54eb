/* Numbering the free unknowns. The nodes are ordered once, each node's unknowns stay together, and a pressure
 * follows the velocities of its vertex, edge or cell, which give it a pivot. That makes several times less
 * work than an ordering of the matrix itself. */
#include "flow/domain.h"

#include "fem/order.h"

#include <math.h>

typedef struct bfs_numbering {
  bfs_pool pool;
  pthread_mutex_t lock;
  bfsens_index *sequence; /* a velocity node, or -1 less a pressure node */
  const bfs_unknowns *made[3][2][2];
} bfs_numbering;

static void release_numbering(void *resource) {
  bfs_pool_release(&((bfs_numbering *)resource)->pool);
}

bfsens_status bfs_domain_order(bfs_domain *domain) {
  const bfsens_space *space = domain->space;
  const bfs_field *velocity = &space->velocity;
  const bfs_field *pressure = &space->pressure;
  const bfsens_index entities = space->mesh->vertex_count + space->mesh->edge_count + space->mesh->cell_count;
  bfs_pool *pool = &domain->base.pool;
  BFS_SCRATCH(scratch, pool->context);
  bfsens_index *order = BFS_NEW(&scratch, bfsens_index, velocity->count);
  bfsens_index *waiting = BFS_NEW(&scratch, bfsens_index, entities);
  bfsens_index *pressure_end = BFS_NEW(&scratch, bfsens_index, entities);
  bfsens_index *sequence = BFS_NEW(pool, bfsens_index, velocity->count + pressure->count);
  domain->numbering = BFS_NEW(pool, bfs_numbering, 1);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);
  *domain->numbering =
      (bfs_numbering){.pool.context = pool->context, .lock = PTHREAD_MUTEX_INITIALIZER, .sequence = sequence};
  BFS_TRY(bfs_pool_own(pool, domain->numbering, release_numbering));
  BFS_TRY(bfs_space_order_nodes(space, order));

  for (bfsens_index node = 0; node < velocity->count; node++)
    waiting[velocity->entity[node]]++;
  for (bfsens_index node = 0; node < pressure->count; node++)
    pressure_end[pressure->entity[node]] = node + 1; /* the nodes of an entity are consecutive */
  bfsens_index delayed = 0; /* pressures wait at the front of `order`, in places that have been read */
  for (bfsens_index i = 0; i < velocity->count; i++) {
    const bfsens_index at = *sequence++ = order[i];
    const bfsens_index entity = velocity->entity[at];
    if (--waiting[entity] > 0)
      continue;
    order[delayed++] = entity;
    /* A given velocity is no pivot, so its pressure waits for the next free one. */
    while (delayed > 0 && (domain->node_kinds[at] != BFS_GIVEN_NODE || i == velocity->count - 1)) {
      const bfsens_index ready = order[--delayed];
      for (bfsens_index node = pressure_end[ready] - 1; node >= 0 && pressure->entity[node] == ready; node--)
        *sequence++ = -1 - node;
    }
  }
  return BFSENS_OK;
}

/* Adds an unknown that drives `first`, and `second` too if that has a weight. */
static void add_unknown(bfs_layout *layout, bfsens_index first, double first_weight, bfsens_index second,
                        double second_weight) {
  bfsens_index *values = layout->values + 2 * layout->count;
  values[0] = first;
  values[1] = second_weight != 0 ? second : -1;
  for (int k = 0; k < 2 && values[k] >= 0; k++) {
    layout->index[values[k]] = layout->count;
    layout->weight[values[k]] = k ? second_weight : first_weight;
  }
  layout->count++;
}

static void add_node(bfs_layout *layout, const bfs_domain *domain, bfsens_index node,
                     bfs_components components, bfsens_parity parity) {
  const bfs_node_kind kind = domain->node_kinds[node];
  const bfsens_index v = bfs_offset(domain->space, BFS_V) + node;
  if (components != BFS_SPANWISE_ONLY && kind == BFS_FREE_NODE) {
    add_unknown(layout, node, 1, -1, 0);
    add_unknown(layout, v, 1, -1, 0);
  } else if (components != BFS_SPANWISE_ONLY && kind == BFS_SLIP_NODE) {
    const double *normal = domain->normals + 2 * node;
    const double way[2] = {parity == BFSENS_ODD ? normal[0] : normal[1],
                           parity == BFSENS_ODD ? normal[1] : -normal[0]};
    if (fabs(way[0] * way[1]) < 1e-12)
      add_unknown(layout, fabs(way[0]) > fabs(way[1]) ? node : v, 1, -1, 0);
    else
      add_unknown(layout, node, way[0], v, way[1]);
  }
  if (components != BFS_PLANAR &&
      (kind == BFS_FREE_NODE || (kind != BFS_GIVEN_NODE && parity == BFSENS_EVEN)))
    add_unknown(layout, bfs_offset(domain->space, BFS_W) + node, 1, -1, 0);
}

static bfsens_status number(const bfs_domain *domain, bfs_components components, bfsens_parity parity,
                            bool pinned, const bfs_unknowns **unknowns) {
  const bfsens_space *space = domain->space;
  bfs_pool *pool = &domain->numbering->pool;
  bfs_layout layout = {space->size, 0, BFS_NEW(pool, bfsens_index, space->size),
                       BFS_NEW(pool, double, space->size), BFS_NEW(pool, bfsens_index, 2 * space->size)};
  bfs_unknowns *made = BFS_NEW(pool, bfs_unknowns, 1);
  BFS_ALLOCATED(pool);
  for (bfsens_index i = 0; i < space->size; i++)
    layout.index[i] = -1;
  for (bfsens_index i = 0; i < space->velocity.count + space->pressure.count; i++) {
    const bfsens_index node = domain->numbering->sequence[i];
    if (node >= 0)
      add_node(&layout, domain, node, components, parity);
    else if (components != BFS_SPANWISE_ONLY && !(pinned && node == -1))
      add_unknown(&layout, bfs_offset(space, BFS_P) - 1 - node, 1, -1, 0);
  }
  made->layout = layout;
  BFS_TRY(bfs_analysis_create(pool, &made->layout, space->entries, &made->analysis));
  *unknowns = made;
  return BFSENS_OK;
}

bfsens_status bfs_domain_unknowns(const bfs_domain *domain, bfs_components components, bfsens_parity parity,
                                  bool pinned, const bfs_unknowns **unknowns) {
  bfs_numbering *numbering = domain->numbering;
  const bfs_unknowns **made =
      &numbering->made[components][domain->has_symmetry ? parity : BFSENS_EVEN][pinned];
  pthread_mutex_lock(&numbering->lock);
  const bfsens_status status = *made ? BFSENS_OK : number(domain, components, parity, pinned, made);
  *unknowns = *made;
  pthread_mutex_unlock(&numbering->lock);
  return status;
}
