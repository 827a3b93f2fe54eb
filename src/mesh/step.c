/* The backward-facing step.
 *
 * A tensor grid is graded toward the walls and the shear layer, and stays fine along x as far as the bubbles
 * reach at Re = 750. Grading that grid down to the singular corner would draw needles through the whole
 * channel, so the cells round the corner are cut out, and replaced by rings that shrink geometrically. */
#include "mesh/mesh.h"

#include <math.h>

enum { INLET = 1, OUTLET, UPPER, UPSTREAM, STEP, LOWER };

/* At density 1: the size of the cells beside the corner, before the rings, and of those in the last ring.
 * With them, order 4 resolves the flow and its adjoint at Re = 100 to 750. */
static const double NEAR_CELL = 0.12;
static const double CORNER_CELL = 0.001;

/* A number of cells that is whole but for this round-off is not rounded up. */
static const double WHOLE = 1e-6;

typedef struct step {
  double inlet_height, inlet_length, density;
  double near; /* the cell size beside the corner, at density 1 */
  double *x, *y;
  bfsens_index columns, rows, corner_column, corner_row;
  bfsens_index patch; /* the rings replace this many cells each way from the corner */
  double *xy;
  bfsens_index *triangles, *edges, *tags;
  bfsens_index node_count, triangle_count, edge_count;
} step;

/* Cell sizes at density 1, against the distance d from the corner. Each is the least of a few lines
 * size = a + b d, which start from a size a at a wall or at the corner, and grow by the share b from cell to
 * cell. */
typedef double (*size_fn)(const step *s, double distance);

/* The adjoint is singular where the inlet meets a wall, so cells shrink toward the inlet too. */
static double size_upstream(const step *s, double d) {
  return fmin(s->near + 0.45 * d, 2 * s->near + 0.45 * (s->inlet_length - d));
}

static double size_downstream(const step *s, double d) {
  const double scale = fmax(1, sqrt(s->inlet_height));
  return fmin(s->near + 0.2 * d,
              0.42 * scale + 0.03 * fmax(d - 13 * scale, 0) + 0.09 * fmax(d - 23 * scale, 0));
}

/* Term II holds the derivative of the shear on the lower wall, which needs thinner cells than the upper one.
 */
static double size_below(const step *s, double d) {
  return fmin(s->near + 0.4 * d, 0.09 + 0.4 * (1 - d));
}

static double size_above(const step *s, double d) {
  return fmin(s->near + 0.4 * d, 0.13 * fmin(s->inlet_height, 1.5) + 0.4 * (s->inlet_height - d));
}

/* Spaces points over `length` by a size function, and returns the number of cells. With `points`, also stores
 * origin + direction * distance at points[direction * i]. */
static double spread(const step *s, size_fn size, double length, double *points, double origin,
                     int direction) {
  enum { SAMPLES = 4000 };
  double running[SAMPLES + 1] = {0};
  for (int i = 0; i < SAMPLES; i++) { /* samples are squared, to crowd them at the corner */
    const double t = (i + 0.5) / SAMPLES;
    running[i + 1] = running[i] + 2 * t * length / SAMPLES / size(s, length * t * t);
  }

  const double cells = fmax(ceil(running[SAMPLES] * s->density - WHOLE), (double)s->patch + 1);
  int at = 0;
  for (bfsens_index i = 0; points && i <= (bfsens_index)cells; i++) {
    const double target = running[SAMPLES] * (double)i / cells;
    while (at < SAMPLES - 1 && running[at + 1] < target)
      at++;
    const double t = (at + (target - running[at]) / (running[at + 1] - running[at])) / SAMPLES;
    points[direction * i] = origin + direction * length * (i == (bfsens_index)cells ? 1 : t * t);
  }
  return cells;
}

static bfsens_index grid_node(const step *s, bfsens_index column, bfsens_index row) {
  return column * (s->rows + 1) + row;
}

static void add_triangle(step *s, bfsens_index a, bfsens_index b, bfsens_index c) {
  bfsens_index *nodes = s->triangles + 3 * s->triangle_count++;
  nodes[0] = a;
  nodes[1] = b;
  nodes[2] = c;
}

/* Splits the quadrilateral a, b, c, d along a-c, or else along b-d. */
static void add_quadrilateral(step *s, bfsens_index a, bfsens_index b, bfsens_index c, bfsens_index d,
                              bool along_ac) {
  add_triangle(s, a, b, along_ac ? c : d);
  add_triangle(s, along_ac ? a : b, c, d);
}

static void add_edge(step *s, bfsens_index a, bfsens_index b, bfsens_index tag) {
  s->edges[2 * s->edge_count] = a;
  s->edges[2 * s->edge_count + 1] = b;
  s->tags[s->edge_count++] = tag;
}

static void add_cell(step *s, bfsens_index i, bfsens_index j) {
  const bfsens_index sw = grid_node(s, i, j);
  const bfsens_index se = grid_node(s, i + 1, j);
  const bfsens_index ne = grid_node(s, i + 1, j + 1);
  const bfsens_index nw = grid_node(s, i, j + 1);
  const bool in_inlet = i < s->corner_column;
  /* Diagonals run into the corners of the domain, so that no triangle has two sides on the boundary. */
  const bool rising = s->y[j] + s->y[j + 1] < 2 + s->inlet_height;
  add_quadrilateral(s, sw, se, ne, nw, rising != (i == s->columns - 1));

  if (i == 0)
    add_edge(s, nw, sw, INLET);
  if (i == s->columns - 1)
    add_edge(s, se, ne, OUTLET);
  if (j == s->rows - 1)
    add_edge(s, ne, nw, UPPER);
  if (in_inlet && j == s->corner_row)
    add_edge(s, sw, se, UPSTREAM);
  if (i == s->corner_column && j < s->corner_row)
    add_edge(s, nw, sw, STEP);
  if (j == 0)
    add_edge(s, sw, se, LOWER);
}

static void add_grid(step *s) {
  for (bfsens_index i = 0; i <= s->columns; i++)
    for (bfsens_index j = 0; j <= s->rows; j++) {
      s->xy[2 * s->node_count] = s->x[i];
      s->xy[2 * s->node_count++ + 1] = s->y[j];
      const bfsens_index di = i - s->corner_column;
      const bfsens_index dj = j - s->corner_row;
      const bool in_patch = di >= -s->patch && di < s->patch && dj >= -s->patch && dj < s->patch;
      if (i < s->columns && j < s->rows && (di >= 0 || dj >= 0) && !in_patch)
        add_cell(s, i, j);
    }
}

/* Node k of the patch's rim, which runs from the step's face round to the upstream wall. */
static bfsens_index rim_node(const step *s, bfsens_index k) {
  const bfsens_index m = s->patch;
  const bfsens_index di = k <= m ? k : (k <= 3 * m ? m : (k <= 5 * m ? 4 * m - k : -m));
  const bfsens_index dj = k <= m ? -m : (k <= 3 * m ? k - 2 * m : (k <= 5 * m ? m : 6 * m - k));
  return grid_node(s, s->corner_column + di, s->corner_row + dj);
}

static void add_rings(step *s, bfsens_index rings, double shrink) {
  const bfsens_index last = 6 * s->patch;
  const bfsens_index corner = grid_node(s, s->corner_column, s->corner_row);
  for (bfsens_index ring = 0; ring <= rings; ring++) {
    const double scale = pow(shrink, (double)ring + 1);
    bfsens_index outer_before = 0;
    for (bfsens_index k = 0; k <= last; k++) {
      const bfsens_index rim = rim_node(s, k);
      const bfsens_index outer = ring == 0 ? rim : s->node_count - last - 1;
      const bfsens_index inner = s->node_count++;
      s->xy[2 * inner] = scale * s->xy[2 * rim];
      s->xy[2 * inner + 1] = 1 + scale * (s->xy[2 * rim + 1] - 1);
      if (k == 0 || k == last)
        add_edge(s, outer, ring < rings ? inner : corner, k == 0 ? STEP : UPSTREAM);
      if (k > 0 && ring < rings)
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): 0 < k <= 6 patch */
        add_quadrilateral(s, outer_before, outer, inner, inner - 1, (k - 1) / s->patch % 2 == 0);
      if (k > 0 && ring == rings)
        add_triangle(s, outer_before, outer, corner);
      outer_before = outer;
    }
  }
}

static bfsens_status lay_out_grid(step *s, bfs_pool *pool, double outlet_length) {
  const double before = spread(s, size_upstream, s->inlet_length, NULL, 0, 0);
  const double after = spread(s, size_downstream, outlet_length, NULL, 0, 0);
  const double below = spread(s, size_below, 1, NULL, 0, 0);
  const double above = spread(s, size_above, s->inlet_height, NULL, 0, 0);
  const double triangles = 2 * (before + after) * (below + above);
  BFS_REQUIRE(pool->context, triangles <= BFSENS_MAX_TRIANGLES,
              "This step would have %.3g triangles, past the limit of %d. Lower the density.", triangles,
              BFSENS_MAX_TRIANGLES);

  s->corner_column = (bfsens_index)before;
  s->corner_row = (bfsens_index)below;
  s->columns = (bfsens_index)(before + after);
  s->rows = (bfsens_index)(below + above);
  s->x = BFS_NEW(pool, double, s->columns + 1);
  s->y = BFS_NEW(pool, double, s->rows + 1);
  BFS_ALLOCATED(pool);

  spread(s, size_upstream, s->inlet_length, s->x + s->corner_column, 0, -1);
  spread(s, size_downstream, outlet_length, s->x + s->corner_column, 0, 1);
  spread(s, size_below, 1, s->y + s->corner_row, 1, -1);
  spread(s, size_above, s->inlet_height, s->y + s->corner_row, 1, 1);
  return BFSENS_OK;
}

bfsens_status bfsens_mesh_create_step(bfsens_context *context, double expansion_ratio, double inlet_length,
                                      double outlet_length, double density, double corner_cell,
                                      bfsens_mesh **mesh) {
  BFS_OUTPUT(context, mesh);
  BFS_NOT_NULL(NULL, context);
  BFS_REQUIRE(context, expansion_ratio >= 1.01 && expansion_ratio <= 100,
              "The expansion ratio is %g. Give one from 1.01 to 100; the paper's is 2.", expansion_ratio);
  BFS_REQUIRE(context, inlet_length >= 0.01 && inlet_length <= 1e4,
              "The inlet length is %g. Give one from 0.01 to 10000; the paper's is 5.", inlet_length);
  BFS_REQUIRE(context, outlet_length >= 0.01 && outlet_length <= 1e4,
              "The outlet length is %g. Give one from 0.01 to 10000; the paper's is 50.", outlet_length);
  BFS_REQUIRE(context, density >= 0.05 && density <= 1e3,
              "The mesh density is %g. Give one from 0.05 to 1000; the default is 1.", density);
  BFS_REQUIRE(context, corner_cell == 0 || (corner_cell >= 1e-9 && corner_cell <= 1),
              "The corner cell is %g. Give a size from 1e-9 to 1, or 0 for the default.", corner_cell);

  BFS_SCRATCH(scratch, context);
  step s = {.inlet_height = 1 / (expansion_ratio - 1),
            .inlet_length = inlet_length,
            .density = density,
            .patch = (bfsens_index)fmax(1, round(density))};
  s.near = NEAR_CELL * fmin(1, fmin(s.inlet_height, 3 * fmin(inlet_length, outlet_length)));
  BFS_TRY(lay_out_grid(&s, &scratch, outlet_length));

  /* Each ring is as deep as its cells are wide, or less. */
  const double reach = -s.x[s.corner_column - s.patch];
  const double span = log(reach / (corner_cell > 0 ? corner_cell : CORNER_CELL / (density * density)));
  const bfsens_index rings = (bfsens_index)fmax(0, ceil(span * fmin(density, (double)s.patch) / log(2)));
  const bfsens_index nodes = (s.columns + 1) * (s.rows + 1) + (rings + 1) * (6 * s.patch + 1);
  const bfsens_index edges = 2 * (s.columns + s.rows + rings + 1);
  s.xy = BFS_NEW(&scratch, double, 2 * nodes);
  s.triangles = BFS_NEW(&scratch, bfsens_index, 6 * nodes);
  s.edges = BFS_NEW(&scratch, bfsens_index, 2 * edges);
  s.tags = BFS_NEW(&scratch, bfsens_index, edges);
  BFS_ALLOCATED(&scratch);

  add_grid(&s);
  add_rings(&s, rings, rings > 0 ? exp(-span / (double)rings) : 1);

  BFS_AUTO bfsens_mesh *made = NULL;
  BFS_TRY(bfsens_mesh_create(context, s.xy, 2 * s.node_count, s.triangles, 3 * s.triangle_count, 3, s.edges,
                             2 * s.edge_count, s.tags, s.edge_count, &made));
  static const char *const names[] = {"inlet", "outlet", "upper", "upstream", "step", "lower"};
  for (int tag = INLET; tag <= LOWER; tag++)
    BFS_TRY(bfsens_mesh_name_boundary(made, tag, names[tag - INLET]));
  *mesh = bfs_retain(made);
  return BFSENS_OK;
}
