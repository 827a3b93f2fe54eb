#include "nonlinear/wave_groups.h"

#include "core/parallel.h"
#include "flow/solver.h"
#include "linalg/blas.h"
#include "linalg/fronts.h"
#include "nonlinear/coupling.h"

#include <math.h>

enum { FAMILIES = 4 };

/* The peak of memory is reckoned for this many threads however many there are, so that the choice of groups,
 * and with it every digit, does not depend on them. */
enum { NOMINAL_THREADS = 2 };

typedef struct group {
  bfs_wave_group waves;
  const bfs_tree *tree;
  const bfs_fronts *fronts;
} group;

struct bfs_wave_groups {
  int stages;
  bool is_complex;
  group (*items)[FAMILIES]; /* by stage; a family may have no waves there */
};

/* About a steady flow, waves of different families are not coupled. */
static int family_of(const bfs_planes *planes, int wave) {
  const bfs_wave *w = &planes->span.waves[wave];
  return (w->sinuous ? 1 : 0) + 2 * (int)(lround(2 * w->beta / planes->forcing->beta) % 2);
}

int bfs_family_size(const bfs_planes *planes) {
  int sizes[FAMILIES] = {0};
  int largest = 0;
  for (int j = 0; j < planes->span.count; j++)
    if (++sizes[family_of(planes, j)] > largest)
      largest++;
  return largest;
}

/* The unknowns of the waves, one wave after another. A free level of the pressure is pinned. */
static bfsens_status join_layouts(bfs_pool *pool, const bfs_planes *planes, const bfs_wave_group *waves,
                                  bfs_layout *joined) {
  const bfsens_index n = planes->prisms.space->size;
  *joined = (bfs_layout){.size = waves->count * n,
                         .index = BFS_NEW(pool, bfsens_index, waves->count * n),
                         .weight = BFS_NEW(pool, double, waves->count *n)};
  BFS_ALLOCATED(pool);

  for (int k = 0; k < waves->count; k++) {
    const bfs_harmonic harmonic = bfs_wave_harmonic(planes->span.waves[waves->waves[k]], 0);
    const bfs_unknowns *own = NULL;
    BFS_TRY(bfs_domain_unknowns(planes->domain, bfs_harmonic_components(harmonic), harmonic.parity,
                                bfs_planes_level_is_free(planes, waves->waves[k]), &own));
    for (bfsens_index i = 0; i < n; i++)
      joined->index[k * n + i] = own->layout.index[i] < 0 ? -1 : joined->count + own->layout.index[i];
    bfs_copy(n, own->layout.weight, joined->weight + k * n);
    joined->count += own->layout.count;
  }
  return BFSENS_OK;
}

static bfsens_status plant_tree(bfs_pool *pool, const bfs_planes *planes, group *g) {
  bfs_cells *cells = BFS_NEW(pool, bfs_cells, 1);
  bfs_layout *layout = BFS_NEW(pool, bfs_layout, 1);
  BFS_ALLOCATED(pool);
  BFS_TRY(bfs_coupling_cells(pool, planes->prisms.space, g->waves.count, cells));
  BFS_TRY(join_layouts(pool, planes, &g->waves, layout));
  return bfs_tree_create(pool, cells, layout, &g->tree);
}

bfsens_status bfs_wave_cost_of(const bfs_planes *planes, bfs_wave_cost *cost) {
  BFS_SCRATCH(scratch, bfs_context_of(planes->forcing));
  group last = {.waves = {.count = 1, .waves = {planes->span.count - 1}}};
  BFS_TRY(plant_tree(&scratch, planes, &last));
  *cost = (bfs_wave_cost){.flops = bfs_tree_flops(last.tree),
                          .bytes = bfs_tree_factor_bytes(last.tree, false, BFS_SINGLE),
                          .peak_bytes = bfs_tree_peak_bytes(last.tree, false, BFS_SINGLE, NOMINAL_THREADS)};
  return BFSENS_OK;
}

static bfsens_status factor(bfs_pool *pool, const bfs_linearization *linear, group *g) {
  BFS_SCRATCH(scratch, pool->context);
  bfs_cell_matrices matrices;
  BFS_TRY(bfs_blas_reserve(&scratch));
  BFS_TRY(bfs_coupling_matrices(&scratch, linear, &g->waves, &matrices));
  BFS_TRY(plant_tree(pool, linear->planes, g));
  return bfs_fronts_create(pool, g->tree, &matrices, BFS_SINGLE, &g->fronts);
}

bfsens_status bfs_wave_groups_create(bfs_pool *pool, const bfs_linearization *linear, int width,
                                     const bfs_wave_groups **groups) {
  const bfs_planes *planes = linear->planes;
  const int stages = (bfs_family_size(planes) + width - 1) / width;
  bfs_wave_groups *made = BFS_NEW(pool, bfs_wave_groups, 1);
  group(*items)[FAMILIES] = bfs_pool_allocate(pool, stages, sizeof *items);
  BFS_ALLOCATED(pool);
  *made = (bfs_wave_groups){.stages = stages, .is_complex = cimag(linear->shift) != 0, .items = items};

  int ranks[FAMILIES] = {0};
  for (int j = 0; j < planes->span.count; j++) {
    const int family = family_of(planes, j);
    bfs_wave_group *waves = &items[ranks[family]++ / width][family].waves;
    waves->waves[waves->count++] = j;
  }

  for (int k = 0; k < stages * FAMILIES; k++)
    if (items[k / FAMILIES][k % FAMILIES].waves.count > 0)
      BFS_TRY(factor(pool, linear, &items[k / FAMILIES][k % FAMILIES]));
  *groups = made;
  return BFSENS_OK;
}

int bfs_wave_groups_stages(const bfs_wave_groups *groups) {
  return groups->stages;
}

typedef struct stage_solve {
  const bfs_wave_groups *groups;
  const group *families;
  const bfs_linearization *linear;
  const double *load;
  double *x;
} stage_solve;

static bfsens_status solve_family(void *data, bfsens_index family) {
  const stage_solve *s = data;
  const group *g = &s->families[family];
  const bfs_planes *planes = s->linear->planes;
  const bfsens_space *space = planes->prisms.space;
  const bfsens_index n = space->size;
  const int parts = s->linear->is_complex ? 2 : 1;
  const int count = g->waves.count;
  if (count == 0)
    return BFSENS_OK;

  BFS_SCRATCH(scratch, bfs_context_of(space));
  double *own = BFS_RESERVE(&scratch, double, parts *count *n);
  BFS_ALLOCATED(&scratch);
  for (int k = 0; k < parts * count; k++)
    bfs_copy(n, s->load + k / count * planes->size + g->waves.waves[k % count] * n, own + k * n);
  BFS_TRY(bfs_fronts_solve(g->fronts, s->linear->transpose, s->groups->is_complex ? 1 : parts, own));

  for (int k = 0; k < parts * count; k++) {
    if (bfs_planes_level_is_free(planes, g->waves.waves[k % count]))
      bfs_remove_mean_pressure(space, own + k * n);
    bfs_copy(n, own + k * n, s->x + k / count * planes->size + g->waves.waves[k % count] * n);
  }
  return BFSENS_OK;
}

bfsens_status bfs_wave_groups_solve(const bfs_wave_groups *groups, int stage, const bfs_linearization *linear,
                                    const double *load, double *x) {
  stage_solve s = {.groups = groups, .families = groups->items[stage], .linear = linear, .load = load};
  s.x = x;
  if (bfs_family_size(linear->planes) == linear->planes->span.count) /* then the threads go to its solve */
    return solve_family(&s, family_of(linear->planes, 0));
  return bfs_parallel(bfs_context_of(linear->planes->forcing),
                      &(bfs_loop){.count = FAMILIES, .task = solve_family, .data = &s});
}
