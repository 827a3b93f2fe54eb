/* Choosing the groups to condense. They are the small subtrees of the elimination tree, which couple to their
 * ancestors only, so the order of elimination stays as it is. */
#include "linalg/condense.h"

enum { FEWEST_INNER = 8 };

/* `next` is a workspace. */
static bool is_symmetric(const bfs_sparse *a, bfsens_index *next) {
  for (bfsens_index j = 0; j < a->columns; j++)
    next[j] = a->starts[j];
  for (bfsens_index j = 0; j < a->columns; j++)
    for (const bfsens_index *i = a->indices + a->starts[j]; i < a->indices + a->starts[j + 1]; i++)
      if (next[*i] == a->starts[*i + 1] || a->indices[next[*i]++] != j)
        return false;
  return true;
}

/* Liu's algorithm. A root is its own parent, and `ancestor` is a workspace. */
static void find_parents(const bfs_sparse *a, bfsens_index *parent, bfsens_index *ancestor) {
  for (bfsens_index j = 0; j < a->columns; j++) {
    parent[j] = ancestor[j] = j;
    for (bfsens_index k = a->starts[j]; k < a->starts[j + 1]; k++)
      for (bfsens_index i = a->indices[k]; i < j;) {
        const bfsens_index above = ancestor[i];
        ancestor[i] = j;
        if (above == i)
          parent[i] = j;
        i = above == i ? j : above;
      }
  }
}

/* Sets the places, and the number of kept unknowns. `sizes` is a workspace. */
static void choose_subtrees(bfs_condensation *plan, const bfsens_index *parent, bfsens_index *sizes) {
  for (bfsens_index j = 0; j < plan->size; j++)
    sizes[j] = 1;
  for (bfsens_index j = 0; j < plan->size; j++)
    sizes[parent[j]] += parent[j] != j ? sizes[j] : 0;
  for (bfsens_index j = plan->size - 1; j >= 0; j--)
    if (plan->place[parent[j]] < 0)
      plan->place[j] = plan->place[parent[j]];
    else if (sizes[j] >= FEWEST_INNER && sizes[j] <= BFS_MOST_INNER && parent[j] != j)
      plan->place[j] = -++plan->group_count;
  for (bfsens_index j = 0; j < plan->size; j++)
    if (plan->place[j] == 0)
      plan->place[j] = plan->schur.columns++;
  plan->schur.rows = plan->schur.columns;
}

/* Counts the members of each group, and lists them if they have a place. `latest` is a workspace. */
static void list_members(bfs_condensation *plan, const bfs_sparse *a, bfsens_index *latest) {
  for (bfsens_index g = 0; g < plan->group_count; g++) {
    plan->groups[g].inner = plan->groups[g].rim = 0;
    latest[g] = -1;
  }
  for (bfsens_index j = 0; j < plan->size; j++) {
    bfs_group *group = plan->place[j] < 0 ? &plan->groups[-1 - plan->place[j]] : NULL;
    if (group && group->members)
      group->members[group->inner] = j;
    if (group)
      group->inner++;
  }
  for (bfsens_index j = 0; j < plan->size; j++)
    for (bfsens_index k = a->starts[j]; k < a->starts[j + 1] && plan->place[j] >= 0; k++) {
      const bfsens_index g = -1 - plan->place[a->indices[k]];
      if (g < 0 || latest[g] == j)
        continue;
      bfs_group *group = &plan->groups[g];
      if (group->members)
        group->members[group->inner + group->rim] = j;
      group->rim++;
      latest[g] = j;
    }
}

static bfsens_status make_groups(bfs_pool *pool, bfs_condensation *plan, const bfs_sparse *a,
                                 bfsens_index *work) {
  plan->groups = BFS_NEW(pool, bfs_group, plan->group_count);
  BFS_ALLOCATED(pool);
  list_members(plan, a, work);
  bfsens_index total = 0;
  for (const bfs_group *group = plan->groups; group < plan->groups + plan->group_count; group++)
    total += group->inner + group->rim;
  bfsens_index *members = BFS_NEW(pool, bfsens_index, total);
  BFS_ALLOCATED(pool);
  for (bfs_group *group = plan->groups; group < plan->groups + plan->group_count; group++) {
    group->members = members;
    group->offset = plan->value_count;
    members += group->inner + group->rim;
    plan->value_count += group->inner * (group->inner + 2 * (bfsens_index)group->rim);
  }
  list_members(plan, a, work);
  return BFSENS_OK;
}

/* Column j of the Schur complement has its own kept rows, and the rim of each group that it touches. Each of
 * those rows is counted in `ends`, and listed as an entry of the transpose, which is the same pattern sorted.
 */
static void visit_column(bfs_condensation *plan, const bfs_sparse *a, bfsens_index j, bfsens_index *seen,
                         bfsens_index *ends) {
  for (const bfsens_index *i = a->indices + a->starts[j]; i < a->indices + a->starts[j + 1]; i++) {
    const bfs_group *group = plan->place[*i] < 0 ? &plan->groups[-1 - plan->place[*i]] : NULL;
    if (group && seen[group->members[0]] == j)
      continue;
    if (group)
      seen[group->members[0]] = j;
    const bfsens_index *rows = group ? group->members + group->inner : i;
    for (int k = 0; k < (group ? group->rim : 1); k++) {
      if (seen[rows[k]] == j)
        continue;
      seen[rows[k]] = j;
      const bfsens_index at = ends[plan->place[rows[k]]]++;
      if (plan->schur.indices)
        plan->schur.indices[at] = plan->place[j];
    }
  }
}

static void visit_columns(bfs_condensation *plan, const bfs_sparse *a, bfsens_index *seen,
                          bfsens_index *ends) {
  for (bfsens_index j = 0; j < plan->size; j++)
    seen[j] = -1;
  for (bfsens_index j = 0; j < plan->size; j++)
    if (plan->place[j] >= 0)
      visit_column(plan, a, j, seen, ends);
}

/* Leaves the Schur complement without indices if condensing would not pay. */
static bfsens_status try_plan(bfs_pool *pool, const bfs_sparse *pattern, bfs_condensation *plan) {
  const bfsens_index n = pattern->columns;
  BFS_SCRATCH(scratch, pool->context);
  bfsens_index *parent = BFS_NEW(&scratch, bfsens_index, n);
  bfsens_index *work = BFS_NEW(&scratch, bfsens_index, n);
  bfsens_index *starts = plan->schur.starts = BFS_NEW(pool, bfsens_index, n + 2);
  plan->place = BFS_NEW(pool, bfsens_index, n);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);
  if (!is_symmetric(pattern, work))
    return BFSENS_OK;
  find_parents(pattern, parent, work);
  choose_subtrees(plan, parent, work);
  BFS_TRY(make_groups(pool, plan, pattern, work));
  for (bfsens_index g = 0; g < plan->group_count; g++)
    if (plan->groups[g].rim > BFS_MOST_RIM)
      return BFSENS_OK;
  visit_columns(plan, pattern, work, starts + 2);
  for (bfsens_index j = 0; j < plan->schur.columns; j++)
    starts[j + 2] += starts[j + 1];
  /* The sparse solver's overhead goes with the entries that it is given. At low orders they would grow. */
  const bfsens_index entries = starts[plan->schur.columns + 1];
  if (entries > pattern->starts[n])
    return BFSENS_OK;
  plan->schur.indices = BFS_NEW(pool, bfsens_index, entries);
  BFS_ALLOCATED(pool);
  visit_columns(plan, pattern, work, starts + 1);
  return BFSENS_OK;
}

bfsens_status bfs_condensation_create(bfs_pool *pool, const bfs_sparse *pattern, bfs_condensation *plan) {
  bfs_condensation made = {.size = pattern->columns};
  BFS_TRY(try_plan(pool, pattern, &made));
  *plan = made.schur.indices ? made : (bfs_condensation){.size = made.size};
  return BFSENS_OK;
}
