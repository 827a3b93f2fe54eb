/* Each term of the linearised weak form is a coefficient c times one part of a test function and one of a
 * trial function. Between test wave i at node a and trial wave j at node b, it gives
 *
 *     sum over the points q of  phi_a(q) psi_b(q)  (sum over the planes z of  c(q, z) f_i(z) g_j(z)),
 *
 * which is two matrix products: (pairs of nodes by points) (points by planes) (planes by pairs of waves).
 * Parts are taken in the reference triangle, so that the outer two matrices are the same for every cell. */
#include "nonlinear/coupling.h"

#include "flow/slip.h"
#include "linalg/product.h"

enum { PARTS = 3, PART_PAIRS = PARTS * PARTS };

typedef struct coupling {
  bfs_linearization linear;
  int waves, wave_pairs;
  int nodes[2], wave_width; /* of the velocity and of the pressure; the values of one wave in a cell */
  double *node_pairs[2][2][PART_PAIRS]; /* [test is p][trial is p][test part + PARTS * trial part] */
  double *wave_products[2][2][2][2];    /* [test is w][its d/dz][trial is w][its d/dz] */
  bfsens_index *slip_facets;            /* three for each cell: one more than the facet, or 0 */
} coupling;

/* The terms between one component of the test function and one of the trial function, in one cell. */
typedef struct block {
  const coupling *coupling;
  bfs_prism prism;
  bfs_sampled flow;
  int test, trial;
  double *coefficient; /* of one term, at the samples */
  double *sums;        /* over the planes, for each pair of parts: points by pairs of waves */
  bool is_used[PART_PAIRS];
  double *entries; /* pairs of nodes by pairs of waves */
} block;

bfsens_status bfs_coupling_cells(bfs_pool *pool, const bfsens_space *space, int waves, bfs_cells *cells) {
  const int width = waves * (3 * space->velocity.element.count + space->pressure.element.count);
  bfsens_index *values = BFS_NEW(pool, bfsens_index, space->mesh->cell_count * width);
  bool *is_constraint = BFS_NEW(pool, bool, width);
  BFS_ALLOCATED(pool);
  *cells = (bfs_cells){
      .count = space->mesh->cell_count, .width = width, .values = values, .is_constraint = is_constraint};

  for (bfsens_index cell = 0; cell < cells->count; cell++) {
    int place = 0;
    for (int k = 0; k < 4 * waves; k++) {
      const bfs_field *field = bfs_field_of(space, k % 4);
      for (int i = 0; i < field->element.count; i++, place++) {
        values[cell * width + place] =
            k / 4 * space->size + bfs_offset(space, k % 4) + bfs_cell_nodes(field, cell)[i];
        is_constraint[place] = k % 4 == BFS_P;
      }
    }
  }
  return BFSENS_OK;
}

static bfsens_status tabulate_nodes(bfs_pool *pool, coupling *c, int test, int trial, int parts) {
  const bfs_prisms *prisms = &c->linear.planes->prisms;
  const double *rows = prisms->basis.by_point[test][parts % PARTS];
  const double *columns = prisms->basis.by_point[trial][parts / PARTS];
  const int points = prisms->space->point_count;
  double *at = c->node_pairs[test][trial][parts] =
      BFS_NEW(pool, double, c->nodes[test] * c->nodes[trial] * points);
  BFS_ALLOCATED(pool);

  for (int q = 0; q < points; q++)
    for (int b = 0; b < c->nodes[trial]; b++)
      for (int a = 0; a < c->nodes[test]; a++)
        *at++ = rows[a + c->nodes[test] * q] * columns[b + c->nodes[trial] * q];
  return BFSENS_OK;
}

/* The four bits of `kind` are the indices of `wave_products`. */
static bfsens_status tabulate_waves(bfs_pool *pool, coupling *c, const bfs_wave_group *group, int kind) {
  const bfs_planes *planes = c->linear.planes;
  const double *rows = planes->test.factors[kind / 8][kind / 4 % 2];
  const double *columns = planes->trial.factors[kind / 2 % 2][kind % 2];
  double *at = c->wave_products[kind / 8][kind / 4 % 2][kind / 2 % 2][kind % 2] =
      BFS_NEW(pool, double, planes->span.planes * c->wave_pairs);
  BFS_ALLOCATED(pool);

  for (int pair = 0; pair < c->wave_pairs; pair++)
    for (int plane = 0; plane < planes->span.planes; plane++)
      *at++ = rows[group->waves[pair % c->waves] + planes->span.count * plane] *
              columns[group->waves[pair / c->waves] + planes->span.count * plane];
  return BFSENS_OK;
}

/* Adds the term whose coefficient is in the block, and clears that. A spanwise derivative falls on the wave,
 * and leaves the value of the basis function. */
static void add_term(block *b, int test_part, int trial_part) {
  const int points = b->prism.cell.count;
  bool is_zero = true;
  for (int i = 0; i < b->prism.count; i++) {
    is_zero &= b->coefficient[i] == 0;
    b->coefficient[i] *= b->prism.volume[i];
  }
  if (is_zero)
    return;

  const int parts = test_part % BFS_DZ + PARTS * (trial_part % BFS_DZ);
  const bfs_product product = {.rows = points,
                               .inner = b->prism.common->planes,
                               .columns = b->coupling->wave_pairs,
                               .left = b->coefficient,
                               .right = b->coupling->wave_products[b->test == BFS_W][test_part == BFS_DZ]
                                                                  [b->trial == BFS_W][trial_part == BFS_DZ],
                               .adds = b->is_used[parts]};
  bfs_matrix_product(product, b->sums + parts * points * b->coupling->wave_pairs);
  b->is_used[parts] = true;
  bfs_clear(b->prism.count, b->coefficient);
}

static void add_constant(const block *b, double value) {
  for (int i = 0; i < b->prism.count; i++)
    b->coefficient[i] += value;
}

/* nu grad a . grad v + a (u . grad v), for one component. Parts 1 and 2 are d/dr and d/ds. */
static void add_convection_and_diffusion(block *b) {
  const bfs_prism *prism = &b->prism;
  const double viscosity = b->coupling->linear.planes->viscosity;
  for (int r = 0; r < 2; r++) {
    for (int s = 0; s < 2; s++) {
      for (int e = 0; e < 3; e++)
        bfs_prism_add_product(prism, viscosity, prism->metric[e][r], prism->metric[e][s], b->coefficient);
      add_term(b, 1 + r, 1 + s);
    }
    bfs_prism_add(prism, viscosity, prism->metric[2][r], b->coefficient);
    add_term(b, 1 + r, BFS_DZ);
    bfs_prism_add(prism, viscosity, prism->metric[2][r], b->coefficient);
    add_term(b, BFS_DZ, 1 + r);

    for (int e = 0; e < 3; e++)
      bfs_prism_add_product(prism, 1, b->flow.at[e][BFS_VALUE], prism->metric[e][r], b->coefficient);
    add_term(b, BFS_VALUE, 1 + r);
  }

  add_constant(b, viscosity);
  add_term(b, BFS_DZ, BFS_DZ);
  bfs_prism_add(prism, 1, b->flow.at[BFS_W][BFS_VALUE], b->coefficient);
  add_term(b, BFS_VALUE, BFS_DZ);
}

/* -p div a, or -q div v. */
static void add_divergence(block *b) {
  const bool of_test = b->trial == BFS_P;
  const int component = of_test ? b->test : b->trial;
  for (int part = 1; part <= BFS_DZ; part++) {
    if (part < BFS_DZ)
      bfs_prism_add(&b->prism, -1, b->prism.metric[component][part - 1], b->coefficient);
    else
      add_constant(b, component == BFS_W ? -1 : 0);
    add_term(b, of_test ? part : BFS_VALUE, of_test ? BFS_VALUE : part);
  }
}

static int place_of(const coupling *c, int wave, int component) {
  return wave * c->wave_width + component * c->nodes[0];
}

/* Sums the terms over the points, adds them to the cell's matrix, and empties the block. */
static void flush(block *b, double *matrix) {
  const coupling *c = b->coupling;
  const int rows = c->nodes[b->test == BFS_P];
  const int columns = c->nodes[b->trial == BFS_P];
  const int points = b->prism.cell.count;
  bool any = false;
  for (int parts = 0; parts < PART_PAIRS; parts++) {
    if (!b->is_used[parts])
      continue;
    bfs_matrix_product((bfs_product){.rows = rows * columns,
                                     .inner = points,
                                     .columns = c->wave_pairs,
                                     .left = c->node_pairs[b->test == BFS_P][b->trial == BFS_P][parts],
                                     .right = b->sums + parts * points * c->wave_pairs,
                                     .adds = any},
                       b->entries);
    any = true;
    b->is_used[parts] = false;
  }

  const bfsens_index width = c->waves * c->wave_width;
  const double *entry = b->entries;
  for (int pair = 0; pair < c->wave_pairs && any; pair++)
    for (int column = 0; column < columns; column++, entry += rows) {
      double *to = matrix + place_of(c, pair % c->waves, b->test) +
                   width * (place_of(c, pair / c->waves, b->trial) + column);
      for (int row = 0; row < rows; row++)
        to[row] += entry[row];
    }
}

static void fill_block(block *b, double *matrix) {
  const coupling *c = b->coupling;
  const bfsens_index width = c->waves * c->wave_width;
  if (b->test == BFS_P || b->trial == BFS_P) {
    add_divergence(b);
    flush(b, matrix);
    return;
  }

  bfs_prism_add(&b->prism, 1, b->flow.at[b->test][BFS_DX + b->trial], b->coefficient); /* a . (v . grad u) */
  add_constant(b, b->test == b->trial ? creal(c->linear.shift) : 0);
  add_term(b, BFS_VALUE, BFS_VALUE);
  if (b->test == b->trial)
    add_convection_and_diffusion(b);
  flush(b, matrix);

  if (b->test == b->trial && cimag(c->linear.shift) != 0) {
    add_constant(b, cimag(c->linear.shift));
    add_term(b, BFS_VALUE, BFS_VALUE);
    flush(b, matrix + width * width);
  }
}

static int node_in_cell(const bfs_field *field, bfsens_index cell, bfsens_index node) {
  int i = 0;
  while (bfs_cell_nodes(field, cell)[i] != node)
    i++;
  return i;
}

/* The terms of a curved facet along which the fluid slides, for one wave against itself. */
static void add_slip(const coupling *c, bfsens_index cell, const bfs_slip_form *form, int wave,
                     double *matrix) {
  const double viscosity = c->linear.planes->viscosity;
  const bfsens_space *space = c->linear.planes->domain->space;
  const bfsens_index width = c->waves * c->wave_width;
  const int nodes = space->velocity.element.order + 1;
  for (int i = 0; i < 2 * nodes; i++) {
    const int row =
        place_of(c, wave, i / nodes) + node_in_cell(&space->velocity, cell, form->nodes[i % nodes]);
    for (int j = 0; j < 2 * nodes; j++) {
      const int column =
          place_of(c, wave, j / nodes) + node_in_cell(&space->velocity, cell, form->nodes[j % nodes]);
      matrix[row + width * column] += viscosity * form->curvature[i / nodes][j / nodes][i % nodes][j % nodes];
    }
    for (int m = 0; m < nodes - 1; m++) {
      const int column =
          place_of(c, wave, BFS_P) + node_in_cell(&space->pressure, cell, form->pressure_nodes[m]);
      matrix[row + width * column] += form->leak[i / nodes][i % nodes][m];
      matrix[column + width * row] += form->leak[i / nodes][i % nodes][m];
    }
  }
}

static bfsens_status list_slip_facets(bfs_pool *pool, coupling *c) {
  const bfs_domain *domain = c->linear.planes->domain;
  const bfsens_mesh *mesh = domain->space->mesh;
  c->slip_facets = BFS_NEW(pool, bfsens_index, 3 * mesh->cell_count);
  BFS_ALLOCATED(pool);
  bfs_slip_form form;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    if (bfs_slip_form_of(domain, facet, &form))
      c->slip_facets[3 * mesh->facets[facet].cell + mesh->facets[facet].side] = facet + 1;
  return BFSENS_OK;
}

static void fill(const void *data, bfsens_index cell, void *workspace, double *matrix) {
  const coupling *c = data;
  const bfs_planes *planes = c->linear.planes;
  block b = {.coupling = c};
  b.coefficient = bfs_prism_open(&b.prism, &planes->prisms, workspace, 1, &b.flow);
  b.sums = b.coefficient + b.prism.count;
  b.entries = b.sums + PART_PAIRS * planes->prisms.space->point_count * c->wave_pairs;
  bfs_clear(b.prism.count, b.coefficient);

  bfs_prism_enter(&b.prism, cell, c->linear.amplitude, &b.flow);
  bfs_prism_sample(&b.prism, &planes->flow, c->linear.flow, BFS_ALL, &b.flow);
  for (b.test = BFS_U; b.test <= BFS_P; b.test++)
    for (b.trial = BFS_U; b.trial <= (b.test == BFS_P ? BFS_W : BFS_P); b.trial++)
      fill_block(&b, matrix);

  bfs_slip_form form;
  for (const bfsens_index *facet = c->slip_facets + 3 * cell; facet < c->slip_facets + 3 * cell + 3; facet++)
    if (*facet > 0 && bfs_slip_form_of(planes->domain, *facet - 1, &form))
      for (int wave = 0; wave < c->waves; wave++)
        add_slip(c, cell, &form, wave, matrix);
}

bfsens_status bfs_coupling_matrices(bfs_pool *pool, const bfs_linearization *linear,
                                    const bfs_wave_group *group, bfs_cell_matrices *matrices) {
  const bfs_prisms *prisms = &linear->planes->prisms;
  const bfsens_space *space = prisms->space;
  coupling *c = BFS_NEW(pool, coupling, 1);
  BFS_ALLOCATED(pool);
  *c = (coupling){.linear = *linear,
                  .waves = group->count,
                  .wave_pairs = group->count * group->count,
                  .nodes = {space->velocity.element.count, space->pressure.element.count}};
  c->wave_width = 3 * c->nodes[0] + c->nodes[1];

  for (int k = 0; k < 3 * PART_PAIRS; k++) /* all but the pressure against itself */
    BFS_TRY(tabulate_nodes(pool, c, k % 3 / 2, k % 3 % 2, k / 3));
  for (int kind = 0; kind < 16; kind++)
    BFS_TRY(tabulate_waves(pool, c, group, kind));
  BFS_TRY(list_slip_facets(pool, c));

  const bfsens_index doubles = bfs_prism_room(prisms, 1) + space->point_count * prisms->planes +
                               (PART_PAIRS * space->point_count + c->nodes[0] * c->nodes[0]) * c->wave_pairs;
  *matrices = (bfs_cell_matrices){.fill = fill,
                                  .data = c,
                                  .workspace_bytes = (size_t)doubles * sizeof(double),
                                  .is_complex = cimag(linear->shift) != 0};
  return BFSENS_OK;
}
