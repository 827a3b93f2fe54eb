/* A Galerkin solution makes an error of a(e, e+) in a figure, where a is the bilinear form of the equations,
 * and e and e+ are the errors of the field and of its adjoint (Becker and Rannacher 2001). Here those errors
 * are the details that interpolation at one order less loses. The true errors would not do, since the flow
 * carries them away from the cells that cause them. */
#include "fem/detail.h"

#include "fem/cell.h"
#include "linalg/vector.h"

#include <math.h>

static void field_detail(const bfsens_mesh *mesh, const bfs_field *field, const double *nodal,
                         double *detail) {
  const bfs_element *element = &field->element;
  const bfs_element lower = bfs_element_of(element->order - 1);
  double down[BFS_MAX_NODES][3][BFS_MAX_NODES];
  double up[BFS_MAX_NODES][3][BFS_MAX_NODES];
  double reference[2];
  for (int i = 0; i < lower.count; i++) {
    bfs_element_node(&lower, i, reference);
    bfs_element_basis(element, reference, down[i]);
  }
  for (int i = 0; i < element->count; i++) {
    bfs_element_node(element, i, reference);
    bfs_element_basis(&lower, reference, up[i]);
  }

  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++) {
    const bfsens_index *nodes = bfs_cell_nodes(field, cell);
    double coarse[BFS_MAX_NODES];
    for (int i = 0; i < lower.count; i++)
      coarse[i] = bfs_field_combine(field, cell, down[i][BFS_VALUE], nodal);
    for (int i = 0; i < element->count; i++)
      detail[nodes[i]] = nodal[nodes[i]] - bfs_dot(lower.count, up[i][BFS_VALUE], coarse);
  }
}

void bfs_state_detail(const bfsens_space *space, const double *state, double *detail) {
  bfs_clear(space->size, detail);
  for (int c = BFS_U; c <= BFS_P; c++)
    if (bfs_field_of(space, c)->element.order > 1)
      field_detail(space->mesh, bfs_field_of(space, c), state + bfs_offset(space, c),
                   detail + bfs_offset(space, c));
}

/* The squared magnitudes of a state at the points of a cell. */
typedef struct squares {
  double velocity[BFS_MAX_POINTS], gradient[BFS_MAX_POINTS], pressure[BFS_MAX_POINTS];
} squares;

static void find_squares(const bfs_cell *cell, const double *state, int parts, squares *sum) {
  const bfsens_space *space = cell->space;
  *sum = (squares){0};
  for (int part = 0; part < parts; part++)
    for (int c = BFS_U; c <= BFS_P; c++) {
      bfs_samples at;
      bfs_cell_sample(cell, bfs_field_of(space, c), state + part * space->size + bfs_offset(space, c),
                      c == BFS_P ? BFS_VALUES : BFS_ALL, &at);
      double *of_value = c == BFS_P ? sum->pressure : sum->velocity;
      for (int q = 0; q < cell->count; q++)
        of_value[q] += at.part[BFS_VALUE][q] * at.part[BFS_VALUE][q];
      for (int q = 0; q < cell->count && c != BFS_P; q++)
        sum->gradient[q] += at.part[BFS_DX][q] * at.part[BFS_DX][q] + at.part[BFS_DY][q] * at.part[BFS_DY][q];
    }
}

/* With (u, p) the detail of the field and (u+, p+) that of its adjoint, a cell's error is the integral of
 *
 *     nu |grad u| |grad u+|  +  |U| |grad u| |u+|  +  |p| |grad u+|  +  |grad u| |p+|. */
bfsens_status bfs_add_dual_errors(const bfsens_space *space, double viscosity, const double *flow,
                                  bfs_dual_pair pair, double *errors) {
  const int parts = pair.is_complex ? 2 : 1;
  BFS_SCRATCH(scratch, bfs_context_of(space));
  double *field = BFS_NEW(&scratch, double, parts * space->size);
  double *adjoint = BFS_NEW(&scratch, double, parts * space->size);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index at = 0; at < parts * space->size; at += space->size) {
    bfs_state_detail(space, pair.field + at, field + at);
    bfs_state_detail(space, pair.adjoint + at, adjoint + at);
  }

  bfs_cell cell;
  squares base;
  squares direct;
  squares dual;
  for (bfsens_index index = 0; index < space->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, space, index);
    find_squares(&cell, flow, 1, &base);
    find_squares(&cell, field, parts, &direct);
    find_squares(&cell, adjoint, parts, &dual);
    for (int q = 0; q < cell.count; q++) {
      const double viscous = viscosity * sqrt(direct.gradient[q] * dual.gradient[q]);
      const double convective = sqrt(base.velocity[q] * direct.gradient[q] * dual.velocity[q]);
      const double pressure =
          sqrt(direct.pressure[q] * dual.gradient[q]) + sqrt(direct.gradient[q] * dual.pressure[q]);
      errors[index] += fabs(pair.weight) * cell.weight[q] * (viscous + convective + pressure);
    }
  }
  return BFSENS_OK;
}
