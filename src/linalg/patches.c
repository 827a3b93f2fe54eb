/* The unknowns are taken in the layout's order of elimination. Each merges the patches that share it, and the
 * merged patch eliminates every unknown that is then inside it. A good order of the nodes, by minimum degree
 * or by dissection, thus gives a good tree of patches. A child that is not worth a matrix of its own is
 * absorbed by its parent. */
#include "linalg/patches.h"

/* The cost of a patch, in nanoseconds. Only the ratios matter, and little: they decide which are absorbed. */
static const double cost_of_flop = 0.03;
static const double cost_of_passed_entry = 1; /* of the Schur complement, which is added to the parent */
static const double cost_of_kept_entry = 8;   /* of the factors, which each of some twenty solves reads */
static const double cost_of_calls = 3000;

/* A pressure takes its pivot from the velocities inside its patch. Where these are few, as in a lone cell in
 * a corner, the patch's matrix can be singular, so its pressures wait for the parent. */
enum { VELOCITIES_FOR_A_PRESSURE = 2 };

/* A patch while it may still be merged or absorbed. */
typedef struct draft {
  bfs_patch patch;
  bfsens_index rim_list;  /* a place for each unknown of the rim, linked by `next_in_rim` */
  bfsens_index merged_in; /* a shortcut toward the largest patch that holds this one; itself at first */
  bfsens_index velocities, pressures; /* that it and its descendants eliminate */
  bool is_absorbed;
} draft;

typedef struct merger {
  const bfs_cells *cells;
  const bfs_layout *layout;
  bfs_patches *patches;
  draft *drafts;
  bfsens_index draft_count;
  bfsens_index *next_in_rim;
  bfsens_index *holders; /* of each unknown: how many patches, or places at first, have it in their rim */
  bfsens_index *seen_by; /* of each unknown: the latest draft that listed it, counted from 1 */
  bfsens_index *children;
} merger;

double bfs_patch_flops(bfs_patch patch) {
  const double inner = patch.inner;
  const double rim = patch.rim;
  return 2 * inner * (inner * inner / 3 + inner * rim + rim * rim);
}

double bfs_patch_cost(bfs_patch patch) {
  return cost_of_flop * bfs_patch_flops(patch) + cost_of_passed_entry * patch.rim * patch.rim +
         cost_of_kept_entry * (double)bfs_patch_entries(patch) + cost_of_calls;
}

static bfsens_index unknown_at(const merger *m, bfsens_index place) {
  return m->layout->index[m->cells->values[place]];
}

static bool is_pressure(const merger *m, bfsens_index place) {
  return m->cells->is_constraint[place % m->cells->width];
}

/* Adds the unknown at a place to the rim of a draft, unless it is there. */
static void add_to_rim(const merger *m, bfsens_index index, bfsens_index place) {
  const bfsens_index unknown = unknown_at(m, place);
  if (m->seen_by[unknown] == index + 1) {
    m->holders[unknown]--;
    return;
  }

  draft *d = &m->drafts[index];
  m->seen_by[unknown] = index + 1;
  m->next_in_rim[place] = d->rim_list;
  d->rim_list = place;
  d->patch.rim++;
}

/* Takes from the rim the unknowns that no other patch holds. */
static void eliminate_inside(const merger *m, bfsens_index index, bool is_root) {
  draft *d = &m->drafts[index];
  bfsens_index pressures = d->pressures;
  for (bfsens_index place = d->rim_list; place >= 0; place = m->next_in_rim[place])
    if (m->holders[unknown_at(m, place)] == 1)
      ++*(is_pressure(m, place) ? &pressures : &d->velocities);

  const bool pressures_wait = !is_root && d->velocities <= VELOCITIES_FOR_A_PRESSURE * pressures;
  if (!pressures_wait)
    d->pressures = pressures;

  for (bfsens_index *link = &d->rim_list; *link >= 0;) {
    const bfsens_index unknown = unknown_at(m, *link);
    if (m->holders[unknown] > 1 || (pressures_wait && is_pressure(m, *link))) {
      link = &m->next_in_rim[*link];
      continue;
    }
    m->patches->of_unknown[unknown] = index;
    d->patch.inner++;
    d->patch.rim--;
    *link = m->next_in_rim[*link];
  }
}

static bfsens_index start_draft(merger *m) {
  const bfsens_index index = m->draft_count++;
  m->drafts[index] = (draft){.patch.parent = -1, .rim_list = -1, .merged_in = index};
  return index;
}

static void make_leaves(merger *m) {
  const bfsens_index places = m->cells->count * m->cells->width;
  for (bfsens_index unknown = 0; unknown < m->layout->count; unknown++)
    m->patches->latest_place[unknown] = -1;
  for (bfsens_index place = 0; place < places; place++) {
    const bfsens_index unknown = unknown_at(m, place);
    if (unknown < 0)
      continue;
    m->patches->earlier_place[place] = m->patches->latest_place[unknown];
    m->patches->latest_place[unknown] = place;
    m->holders[unknown]++;
  }

  for (bfsens_index cell = 0; cell < m->cells->count; cell++) {
    start_draft(m);
    for (bfsens_index place = cell * m->cells->width; place < (cell + 1) * m->cells->width; place++)
      if (unknown_at(m, place) >= 0)
        add_to_rim(m, cell, place);
    eliminate_inside(m, cell, false);
  }
}

static bfsens_index largest_holder(const merger *m, bfsens_index index) {
  while (m->drafts[index].merged_in != index)
    index = m->drafts[index].merged_in = m->drafts[m->drafts[index].merged_in].merged_in;
  return index;
}

static void absorb_if_cheaper(draft *parent, draft *child) {
  const bfs_patch both = {.inner = parent->patch.inner + child->patch.inner, .rim = parent->patch.rim};
  child->is_absorbed = child->patch.inner == 0 ||
                       bfs_patch_cost(both) < bfs_patch_cost(parent->patch) + bfs_patch_cost(child->patch);
  if (child->is_absorbed)
    parent->patch.inner = both.inner;
}

/* Merges all the patches that share an unknown. */
static void merge_round(merger *m, bfsens_index unknown) {
  const bfsens_index index = start_draft(m);
  draft *parent = &m->drafts[index];
  bfsens_index child_count = 0;
  for (bfsens_index at = m->patches->latest_place[unknown]; at >= 0; at = m->patches->earlier_place[at]) {
    const bfsens_index holder = largest_holder(m, at / m->cells->width);
    if (holder == index)
      continue;

    draft *child = &m->drafts[holder];
    m->children[child_count++] = holder;
    child->merged_in = child->patch.parent = index;
    parent->velocities += child->velocities;
    parent->pressures += child->pressures;
    for (bfsens_index place = child->rim_list, next = 0; place >= 0; place = next) {
      next = m->next_in_rim[place];
      add_to_rim(m, index, place);
    }
  }

  eliminate_inside(m, index, false);
  for (bfsens_index k = 0; k < child_count; k++)
    absorb_if_cheaper(parent, &m->drafts[m->children[k]]);
}

/* Keeps the drafts that were not absorbed, and points cells, unknowns and children at them. */
static void keep_drafts(const merger *m) {
  bfs_patches *patches = m->patches;
  bfsens_index *kept_as = m->children;
  for (bfsens_index index = 0; index < m->draft_count; index++)
    if (!m->drafts[index].is_absorbed)
      kept_as[index] = patches->count++;

  for (bfsens_index index = m->draft_count - 1; index >= 0; index--) {
    bfs_patch patch = m->drafts[index].patch;
    patch.parent = patch.parent < 0 ? -1 : kept_as[patch.parent];
    if (m->drafts[index].is_absorbed)
      kept_as[index] = patch.parent;
    else
      patches->items[kept_as[index]] = patch;
  }

  for (bfsens_index cell = 0; cell < m->cells->count; cell++)
    patches->of_cell[cell] = kept_as[cell];
  for (bfsens_index unknown = 0; unknown < m->layout->count; unknown++)
    patches->of_unknown[unknown] = kept_as[patches->of_unknown[unknown]];
}

bfsens_status bfs_patches_create(bfs_pool *pool, const bfs_cells *cells, const bfs_layout *layout,
                                 bfs_patches *patches) {
  const bfsens_index most_drafts = 2 * cells->count; /* each merger leaves fewer patches */
  const bfsens_index places = cells->count * cells->width;
  BFS_SCRATCH(scratch, pool->context);
  *patches = (bfs_patches){.items = BFS_NEW(pool, bfs_patch, most_drafts),
                           .of_cell = BFS_NEW(pool, bfsens_index, cells->count),
                           .of_unknown = BFS_NEW(pool, bfsens_index, layout->count),
                           .latest_place = BFS_NEW(pool, bfsens_index, layout->count),
                           .earlier_place = BFS_NEW(pool, bfsens_index, places)};
  merger m = {.cells = cells,
              .layout = layout,
              .patches = patches,
              .drafts = BFS_NEW(&scratch, draft, most_drafts),
              .next_in_rim = BFS_NEW(&scratch, bfsens_index, places),
              .holders = BFS_NEW(&scratch, bfsens_index, layout->count),
              .seen_by = BFS_NEW(&scratch, bfsens_index, layout->count),
              .children = BFS_NEW(&scratch, bfsens_index, most_drafts)};
  BFS_ALLOCATED(pool);
  BFS_ALLOCATED(&scratch);

  make_leaves(&m);
  for (bfsens_index unknown = 0; unknown < layout->count; unknown++) {
    if (m.holders[unknown] == 0)
      return BFSENS_ERROR_SINGULAR;
    if (m.holders[unknown] > 1)
      merge_round(&m, unknown);
  }

  for (bfsens_index index = 0; index < m.draft_count; index++)
    if (m.drafts[index].patch.parent < 0)
      eliminate_inside(&m, index, true);
  keep_drafts(&m);
  return BFSENS_OK;
}
