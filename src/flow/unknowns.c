/* Numbering the free unknowns. The nodes are ordered once, each node's unknowns stay together, and a pressure
 * follows the velocities of its vertex, edge or cell, which give it a pivot. That makes several times less
 * work than an ordering of the matrix itself. */
#include "flow/domain.h"

#include "fem/order.h"

#include <math.h>

/* A unit vector whose smaller component is under this lies along an axis. */
static const double along_an_axis = 1e-12;

typedef struct bfs_numbering {
  bfs_pool pool;
  pthread_mutex_t lock;
  const bfsens_index *sequence; /* a velocity node, or -1 less a pressure node */
  const bfs_unknowns *made[3][2][2];
} bfs_numbering;

static void release_numbering(void *resource) {
  bfs_pool_release(&((bfs_numbering *)resource)->pool);
}

static bfsens_status start_numbering(bfs_domain *domain, const bfsens_index *sequence) {
  bfs_pool *pool = &domain->base.pool;
  domain->numbering = BFS_NEW(pool, bfs_numbering, 1);
  BFS_ALLOCATED(pool);
  *domain->numbering =
      (bfs_numbering){.pool.context = pool->context, .lock = PTHREAD_MUTEX_INITIALIZER, .sequence = sequence};
  return bfs_pool_own(pool, domain->numbering, release_numbering);
}

bfsens_status bfs_domain_share_order(bfs_domain *domain, const bfs_domain *original) {
  return start_numbering(domain, original->numbering->sequence);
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
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);
  BFS_TRY(start_numbering(domain, sequence));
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

/* Adds an unknown that drives one value. */
static void add_unknown(bfs_layout *layout, bfsens_index value) {
  layout->index[value] = layout->count++;
  layout->weight[value] = 1;
}

/* Adds the velocity of a node along a unit vector; nothing if that is 0. */
static void add_way(bfs_layout *layout, const bfsens_space *space, bfsens_index node, const double way[2]) {
  const bfsens_index values[2] = {node, bfs_offset(space, BFS_V) + node};
  if (way[0] == 0 && way[1] == 0)
    return;
  if (fabs(way[0] * way[1]) < along_an_axis) {
    add_unknown(layout, values[fabs(way[0]) > fabs(way[1]) ? 0 : 1]);
    return;
  }

  for (int d = 0; d < 2; d++) {
    layout->index[values[d]] = layout->count;
    layout->weight[values[d]] = way[d];
  }
  layout->count++;
}

static void add_node(bfs_layout *layout, const bfs_domain *domain, bfsens_index node,
                     bfs_components components, bfsens_parity parity) {
  const bfsens_space *space = domain->space;
  const bfs_node_kind kind = domain->node_kinds[node];
  const bool is_odd = parity == BFSENS_ODD && domain->on_mirror[node];
  if (kind == BFS_GIVEN_NODE)
    return;

  if (components != BFS_SPANWISE_ONLY && kind == BFS_FREE_NODE) {
    add_unknown(layout, node);
    add_unknown(layout, bfs_offset(space, BFS_V) + node);
  } else if (components != BFS_SPANWISE_ONLY) {
    add_way(layout, space, node, (is_odd ? domain->odd_ways : domain->tangents) + 2 * node);
  }
  if (components != BFS_PLANAR && !is_odd)
    add_unknown(layout, bfs_offset(space, BFS_W) + node);
}

/* Lets the unknowns of one component drive the twins of their nodes too. With m twins, each weight is divided
 * by sqrt(m), which keeps the columns of P orthonormal. */
static void share_unknowns(bfs_layout *layout, bfsens_index offset, bfsens_index count,
                           const bfsens_index *twins, const bfsens_index *multiplicity) {
  bfsens_index *index = layout->index + offset;
  double *weight = layout->weight + offset;
  for (bfsens_index node = 0; node < count; node++) {
    index[node] = index[twins[node]];
    weight[node] =
        twins[node] == node ? weight[node] / sqrt((double)multiplicity[node]) : weight[twins[node]];
  }
}

/* An unknown that twins share takes the last of their places in the sequence. */
static bfsens_status fill_layout(const bfs_domain *domain, bfs_components components, bfsens_parity parity,
                                 bool pinned, bfs_layout *layout) {
  const bfsens_space *space = domain->space;
  const bfsens_index nodes = space->velocity.count;
  const bfsens_index *twins[2] = {domain->twins, domain->pressure_twins};
  BFS_SCRATCH(scratch, bfs_context_of(domain));
  bfsens_index *all[2] = {BFS_NEW(&scratch, bfsens_index, nodes), BFS_NEW(&scratch, bfsens_index, nodes)};
  bfsens_index *met[2] = {BFS_NEW(&scratch, bfsens_index, nodes), BFS_NEW(&scratch, bfsens_index, nodes)};
  BFS_ALLOCATED(&scratch);
  for (bfsens_index node = 0; node < nodes; node++)
    all[0][twins[0][node]]++;
  for (bfsens_index node = 0; node < space->pressure.count; node++)
    all[1][twins[1][node]]++;

  for (bfsens_index i = 0; i < space->size; i++)
    layout->index[i] = -1;
  for (bfsens_index i = 0; i < nodes + space->pressure.count; i++) {
    const bfsens_index entry = domain->numbering->sequence[i];
    const bool is_pressure = entry < 0;
    const bfsens_index node = twins[is_pressure][is_pressure ? -1 - entry : entry];
    if (++met[is_pressure][node] < all[is_pressure][node])
      continue;
    if (!is_pressure)
      add_node(layout, domain, node, components, parity);
    else if (components != BFS_SPANWISE_ONLY && !(pinned && node == 0))
      add_unknown(layout, bfs_offset(space, BFS_P) + node);
  }

  for (int c = BFS_U; c <= BFS_P; c++)
    share_unknowns(layout, bfs_offset(space, c), bfs_field_of(space, c)->count, twins[c == BFS_P],
                   all[c == BFS_P]);
  return BFSENS_OK;
}

static bfsens_status number(const bfs_domain *domain, bfs_components components, bfsens_parity parity,
                            bool pinned, const bfs_unknowns **unknowns) {
  const bfsens_space *space = domain->space;
  bfs_pool *pool = &domain->numbering->pool;
  bfs_layout layout = {.size = space->size,
                       .index = BFS_NEW(pool, bfsens_index, space->size),
                       .weight = BFS_NEW(pool, double, space->size)};
  bfs_unknowns *made = BFS_NEW(pool, bfs_unknowns, 1);
  BFS_ALLOCATED(pool);
  BFS_TRY(fill_layout(domain, components, parity, pinned, &layout));
  BFS_TRY(bfs_layout_finish(pool, &layout));
  made->layout = layout;
  BFS_TRY(bfs_symbolic_create(pool, &made->layout, space->entries, &made->symbolic));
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
