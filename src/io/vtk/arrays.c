#include "io/vtk/arrays.h"

#include <string.h>
#include <strings.h>

/* Each list is in order of preference. */
static const char *const velocity_names[] = {"U", "velocity", "flow_velocity", "base_velocity", "vel", NULL};
static const char *const label_names[] = {"Label", "gmsh:physical", "medit:ref", "CellEntityIds", NULL};

static bool is_vector(const bfs_vtk_array *array) {
  return array->components == 2 || array->components == 3;
}

static bool is_label(const bfs_vtk_array *array, const char *name) {
  return array->on_cells && array->components == 1 && strcasecmp(array->name, name) == 0;
}

static bool has_name(const bfs_vtk_array *array, bfs_span name) {
  return strlen(array->name) == name.length && memcmp(array->name, name.start, name.length) == 0;
}

/* The two names in "ux,uy". Without a comma, the second is empty. */
static void split_pair(const char *text, bfs_span names[2]) {
  const size_t length = strcspn(text, ",");
  const char *rest = text + length + (text[length] == ',');
  names[0] = bfs_trim((bfs_span){text, length});
  names[1] = bfs_trim((bfs_span){rest, strlen(rest)});
}

bool bfs_vtk_wants(const bfs_vtk_dataset *dataset, const bfs_vtk_array *array) {
  for (const char *const *name = label_names; *name; name++)
    if (is_label(array, *name))
      return true;
  if (!dataset->velocity_name)
    return is_vector(array);

  bfs_span pair[2];
  split_pair(dataset->velocity_name, pair);
  return is_vector(array) ? strcmp(array->name, dataset->velocity_name) == 0
                          : array->components == 1 && (has_name(array, pair[0]) || has_name(array, pair[1]));
}

const double *bfs_vtk_find_labels(const bfs_vtk_piece *piece) {
  for (const char *const *name = label_names; *name; name++)
    for (const bfs_vtk_array *array = piece->arrays; array; array = array->next)
      if (is_label(array, *name))
        return array->values;
  return NULL;
}

/* The vector of this name, or with NULL, the vector if all have one name. Values on points go first, since a
 * finite-volume code has put its boundary values into them. */
static const bfs_vtk_array *find_vector(const bfs_vtk_piece *piece, const char *name) {
  const bfs_vtk_array *found = NULL;
  for (const bfs_vtk_array *array = piece->arrays; array; array = array->next) {
    if (!array->values || !is_vector(array) || (name && strcasecmp(array->name, name) != 0))
      continue;
    if (found && strcmp(found->name, array->name) != 0)
      return NULL;
    if (!found || found->on_cells)
      found = array;
  }
  return found;
}

static bfs_vtk_velocity find_pair(const bfs_vtk_piece *piece, const char *text) {
  bfs_span names[2];
  split_pair(text, names);
  for (int on_cells = 0; on_cells < 2; on_cells++) {
    const bfs_vtk_array *found[2] = {NULL, NULL};
    for (const bfs_vtk_array *array = piece->arrays; array; array = array->next)
      for (int k = 0; k < 2; k++)
        if (array->values && array->components == 1 && array->on_cells == on_cells &&
            has_name(array, names[k]))
          found[k] = array;
    if (found[0] && found[1])
      return (bfs_vtk_velocity){.first = found[0], .second = found[1]};
  }
  return (bfs_vtk_velocity){0};
}

static bfsens_status refuse(const bfs_vtk_dataset *dataset, const bfs_vtk_piece *piece) {
  char list[BFS_MESSAGE_SIZE / 3] = "none";
  size_t used = 0;
  for (const bfs_vtk_array *array = piece->arrays; array; array = array->next) {
    const bfs_span name = {array->name, strlen(array->name)};
    char item[BFS_MESSAGE_SIZE / 4];
    const int length =
        snprintf(item, sizeof item, "%s\"%.*s\" (%lld on %s)", used ? ", " : "", BFS_QUOTE(name),
                 (long long)array->components, array->on_cells ? "cells" : "points");
    if (used + (size_t)length < sizeof list)
      used += (size_t)snprintf(list + used, sizeof list - used, "%s", item);
  }
  const char *remedy = "Name a vector as the velocity, or two scalars as in \"ux,uy\"";
  if (dataset->velocity_name)
    return BFS_VTK_REFUSE(dataset,
                          "There is no velocity \"%.100s\". %s. The arrays, with their components: %s.",
                          dataset->velocity_name, remedy, list);
  return BFS_VTK_REFUSE(
      dataset, "No array is clearly the velocity. %s. The arrays, with their components: %s.", remedy, list);
}

bfsens_status bfs_vtk_find_velocity(const bfs_vtk_dataset *dataset, const bfs_vtk_piece *piece,
                                    bfs_vtk_velocity *velocity) {
  *velocity = (bfs_vtk_velocity){.first = find_vector(piece, dataset->velocity_name)};
  if (!velocity->first && dataset->velocity_name)
    *velocity = find_pair(piece, dataset->velocity_name);
  for (const char *const *name = velocity_names; *name && !velocity->first && !dataset->velocity_name; name++)
    velocity->first = find_vector(piece, *name);
  return velocity->first ? BFSENS_OK : refuse(dataset, piece);
}
