#include "io/export/tables.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

typedef struct point_list {
  const bfs_export_point **items;
  bfsens_index count;
} point_list;

/* The points of the control's walls, or of the one with this name, in their order round the boundary. A
 * corner comes twice, with the normal of each side. */
static bfsens_status list_points(bfs_pool *pool, const bfsens_mesh *mesh, const bfs_export_points *points,
                                 const char *name, point_list *list) {
  bool *chosen = BFS_COPY(pool, bool, points->selected, mesh->facet_count);
  bool *listed = BFS_NEW(pool, bool, mesh->facet_count);
  *list = (point_list){.items = BFS_NEW(pool, const bfs_export_point *, points->starts[mesh->facet_count])};
  BFS_ALLOCATED(pool);
  for (bfsens_index facet = 0; facet < mesh->facet_count && name; facet++)
    chosen[facet] = chosen[facet] && points->names[facet] == name;

  for (int is_loop = 0; is_loop < 2; is_loop++)
    for (bfsens_index first = 0; first < mesh->facet_count; first++)
      for (bfsens_index facet = first;
           chosen[facet] && !listed[facet] && (is_loop || !chosen[mesh->facets[first].previous]);
           facet = mesh->facets[facet].next) {
        listed[facet] = true;
        const bfs_export_point *point = points->items + points->starts[facet];
        point += point->repeats && !point->at_corner && chosen[mesh->facets[facet].previous];
        for (; point < points->items + points->starts[facet + 1]; point++)
          list->items[list->count++] = point;
      }
  return BFSENS_OK;
}

static void find_vector(const bfs_export *design, const bfs_export_point *point, int plane,
                        double vector[3]) {
  bfs_export_sum(design, point->waves, plane, vector);
  bfs_axpy(2, 1, point->base, vector);
}

static bfsens_status print_wall(bfs_pool *pool, const bfs_export *design, bfs_output *output) {
  bfs_export_points points;
  point_list list;
  BFS_TRY(bfs_export_sample(pool, design, &points));
  BFS_TRY(list_points(pool, design->actuation->flow->space->mesh, &points, NULL, &list));
  bfs_export_print(output, "x,y,z,nx,ny,nz,%s\n",
                   bfs_is_deformation(design->actuation) ? "dx,dy,dz" : "u,v,w");
  for (int plane = 0; plane <= design->intervals; plane++)
    for (bfsens_index i = 0; i < list.count; i++) {
      const bfs_export_point *p = list.items[i];
      double v[3];
      find_vector(design, p, plane, v);
      bfs_export_print(output, "%.10g,%.10g,%.10g,%.9g,%.9g,0,%.9g,%.9g,%.9g\n", p->xy[0], p->xy[1],
                       bfs_export_z(design, plane), p->normal[0] + 0, p->normal[1] + 0, v[0], v[1], v[2]);
    }
  return BFSENS_OK;
}

static bfsens_status print_force(bfs_pool *pool, const bfs_export *design, bfs_output *output) {
  const bfs_actuation *actuation = design->actuation;
  double *waves = BFS_NEW(pool, double, 3 * design->harmonics);
  BFS_ALLOCATED(pool);
  bfs_export_print(output, "x,y,z,fx,fy,fz\n");
  for (int plane = 0; plane <= design->intervals; plane++)
    for (bfsens_index i = 0; i < actuation->point_count; i++) {
      for (int k = 0; k < 3 * design->harmonics; k++)
        waves[k] = actuation->factors[i] * design->values[k * actuation->point_count + i];
      double f[3];
      bfs_export_sum(design, waves, plane, f);
      bfs_export_print(output, "%.10g,%.10g,%.10g,%.9g,%.9g,%.9g\n", actuation->points[3 * i],
                       actuation->points[3 * i + 1], bfs_export_z(design, plane), f[0], f[1], f[2]);
    }
  return BFSENS_OK;
}

bfsens_status bfs_export_csv(const bfs_export *design, const char *path) {
  BFS_SCRATCH(scratch, bfs_context_of(design->actuation));
  bfs_output *output = NULL;
  BFS_TRY(bfs_output_open(&scratch, path, &output));
  BFS_TRY(design->actuation->wall ? print_wall(&scratch, design, output)
                                  : print_force(&scratch, design, output));
  return bfs_output_commit(output);
}

/* Creates a folder unless it is there, and gives the path of an entry in it. */
static bfsens_status enter(bfs_pool *pool, const char *folder, const char *entry, const char **path) {
  if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
    char reason[128] = "unknown error";
    (void)strerror_r(errno, reason, sizeof reason);
    return BFS_FAIL(pool->context, BFSENS_ERROR_FILE,
                    "Cannot create the folder \"%.500s\": %s. Check the path and its permissions.", folder,
                    reason);
  }
  const size_t size = strlen(folder) + strlen(entry) + 2;
  char *joined = BFS_NEW(pool, char, (bfsens_index)size);
  BFS_ALLOCATED(pool);
  (void)snprintf(joined, size, "%s/%s", folder, entry);
  *path = joined;
  return BFSENS_OK;
}

/* The points, or their velocities, as a list that the condition timeVaryingMappedFixedValue reads. */
static bfsens_status write_list(const bfs_export *design, const point_list *list, bool of_velocities,
                                const char *path) {
  BFS_SCRATCH(scratch, bfs_context_of(design->actuation));
  bfs_output *output = NULL;
  BFS_TRY(bfs_output_open(&scratch, path, &output));
  bfs_export_print(output, "%lld\n(\n", (long long)list->count * (design->intervals + 1));
  for (int plane = 0; plane <= design->intervals; plane++)
    for (bfsens_index i = 0; i < list->count; i++) {
      double v[3] = {list->items[i]->xy[0], list->items[i]->xy[1], bfs_export_z(design, plane)};
      if (of_velocities)
        find_vector(design, list->items[i], plane, v);
      bfs_export_print(output, "(%.10g %.10g %.10g)\n", v[0], v[1], v[2]);
    }
  bfs_export_print(output, ")\n");
  return bfs_output_commit(output);
}

static bfsens_status write_patch(const bfs_export *design, const bfs_export_points *points, const char *name,
                                 const char *folder) {
  BFS_SCRATCH(scratch, bfs_context_of(design->actuation));
  point_list list;
  BFS_TRY(list_points(&scratch, design->actuation->flow->space->mesh, points, name, &list));
  if (list.count == 0)
    return BFSENS_OK;

  const char *patch = bfs_export_name(&scratch, name);
  const char *path = NULL;
  BFS_ALLOCATED(&scratch);
  BFS_TRY(enter(&scratch, folder, patch, &patch));
  BFS_TRY(enter(&scratch, patch, "points", &path));
  BFS_TRY(write_list(design, &list, false, path));
  BFS_TRY(enter(&scratch, patch, "0", &path));
  BFS_TRY(enter(&scratch, path, "U", &path));
  return write_list(design, &list, true, path);
}

bfsens_status bfs_export_openfoam(const bfs_export *design, const char *folder) {
  const bfsens_mesh *mesh = design->actuation->flow->space->mesh;
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bfs_export_points points;
  BFS_TRY(bfs_export_sample(&scratch, design, &points));
  for (bfsens_index b = 0; b < mesh->boundary_count; b++)
    BFS_TRY(write_patch(design, &points, mesh->boundaries[b].name, folder));
  return BFSENS_OK;
}
