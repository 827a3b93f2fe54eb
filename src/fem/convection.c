/* The convection form. The Newton residual, the second-order forcing, the tensor's term I and the
 * sensitivity of an eigenvalue are all derivatives of it. */
#include "fem/assemble.h"
#include "fem/cell.h"

void bfs_add_convection(const bfsens_space *space, double factor, bfs_convection form, double *load) {
  const bfs_field *field = &space->velocity;
  const int carried_count = form.planar ? 2 : 3;
  const int carrier_count = form.spanwise != 0 ? 3 : 2;
  /* Component d of the carrier meets this part of what is carried, with this factor. */
  const bfs_part part[3] = {BFS_DX, BFS_DY, BFS_VALUE};
  const double scale[3] = {factor, factor, factor * form.spanwise};
  const bfs_parts parts = form.spanwise != 0 ? BFS_ALL : BFS_SLOPES;
  bfs_cell cell = {0};
  bfs_samples test[3] = {0};
  bfs_samples carrier[3] = {0};
  bfs_samples carried[3] = {0};
  bfs_samples *missing = !form.test ? test : (!form.carrier ? carrier : carried);

  for (bfsens_index index = 0; index < space->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, space, index);
    for (int c = 0; c < 3; c++) {
      if (form.test && c < carried_count)
        bfs_cell_sample(&cell, field, form.test + bfs_offset(space, c), BFS_VALUES, &test[c]);
      if (form.carrier && c < carrier_count)
        bfs_cell_sample(&cell, field, form.carrier + bfs_offset(space, c), BFS_VALUES, &carrier[c]);
      if (form.carried && c < carried_count)
        bfs_cell_sample(&cell, field, form.carried + bfs_offset(space, c), parts, &carried[c]);
      for (int k = 0; k < (missing == carried ? 3 : 1); k++)
        bfs_clear(cell.count, missing[c].part[k]);
    }
    for (int c = 0; c < carried_count; c++)
      for (int d = 0; d < carrier_count; d++) {
        double *three[3] = {test[c].part[BFS_VALUE], carrier[d].part[BFS_VALUE], carried[c].part[part[d]]};
        const int out = !form.test ? 0 : (!form.carrier ? 1 : 2);
        const double *a = three[(out + 1) % 3];
        const double *b = three[(out + 2) % 3];
        for (int q = 0; q < cell.count; q++)
          three[out][q] += scale[d] * a[q] * b[q];
      }
    for (int c = 0; c < (missing == carrier ? carrier_count : carried_count); c++)
      bfs_cell_integrate(&cell, field, &missing[c], missing == carried ? parts : BFS_VALUES,
                         load + bfs_offset(space, c));
  }
}

double bfs_spanwise_convection(const bfsens_space *space, const double *test, const double *carrier,
                               const double *carried) {
  const bfs_field *field = &space->velocity;
  bfs_cell cell;
  bfs_samples factors[3];
  double sum = 0;
  for (bfsens_index index = 0; index < space->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, space, index);
    bfs_cell_sample(&cell, field, carrier + bfs_offset(space, BFS_W), BFS_VALUES, &factors[0]);
    for (int c = BFS_U; c <= BFS_V; c++) {
      bfs_cell_sample(&cell, field, test + bfs_offset(space, c), BFS_VALUES, &factors[1]);
      bfs_cell_sample(&cell, field, carried + bfs_offset(space, c), BFS_VALUES, &factors[2]);
      for (int q = 0; q < cell.count; q++)
        sum += cell.weight[q] * factors[0].part[BFS_VALUE][q] * factors[1].part[BFS_VALUE][q] *
               factors[2].part[BFS_VALUE][q];
    }
  }
  return sum;
}
