#include "io/vtk/plane.h"

#include "fem/element.h"

#include <float.h>
#include <math.h>

/* Coordinates in single precision, or in text of six digits, are right to this share of the largest. */
static const double PRECISION = 2e-6;

/* Corners this close, as a share of their cell's size, are one: the cell has collapsed, or is seen edge on.
 */
static const double COLLAPSED = 1e-6;

typedef struct cell_kind {
  int dimension; /* -1 if it cannot be read */
  int corners;   /* 0 in 3D */
  int order;
} cell_kind;

static cell_kind lagrange_kind(int corners, bfsens_index count) {
  for (int order = 1; order <= BFS_MAX_ORDER; order++)
    if (count == (corners == 3 ? (order + 1) * (order + 2) / 2 : (order + 1) * (order + 1)))
      return (cell_kind){.dimension = 2, .corners = corners, .order = order};
  return (cell_kind){.dimension = -1};
}

static cell_kind kind_of(const bfs_vtk_piece *piece, bfsens_index cell) {
  static const struct {
    bfs_vtk_cell type;
    int count;
    cell_kind kind;
  } fixed[] = {{BFS_VTK_LINE, 2, {1, 2, 1}},
               {BFS_VTK_QUADRATIC_EDGE, 3, {1, 2, 2}},
               {BFS_VTK_CUBIC_LINE, 4, {1, 2, 3}},
               {BFS_VTK_TRIANGLE, 3, {2, 3, 1}},
               {BFS_VTK_QUADRATIC_TRIANGLE, 6, {2, 3, 2}},
               {BFS_VTK_BIQUADRATIC_TRIANGLE, 7, {2, 3, 2}},
               {BFS_VTK_PIXEL, 4, {2, 4, 1}},
               {BFS_VTK_QUAD, 4, {2, 4, 1}},
               {BFS_VTK_QUADRATIC_QUAD, 8, {2, 4, 2}},
               {BFS_VTK_BIQUADRATIC_QUAD, 9, {2, 4, 2}},
               {BFS_VTK_WEDGE, 6, {3, 0, 1}},
               {BFS_VTK_VOXEL, 8, {3, 0, 1}},
               {BFS_VTK_HEXAHEDRON, 8, {3, 0, 1}}};
  const bfs_vtk_cell type = piece->types[cell];
  const bfsens_index count = piece->starts[cell + 1] - piece->starts[cell];
  for (size_t i = 0; i < sizeof fixed / sizeof *fixed; i++)
    if (fixed[i].type == type && fixed[i].count == count)
      return fixed[i].kind;

  if (type <= BFS_VTK_POLY_VERTEX)
    return (cell_kind){.dimension = 0};
  if ((type == BFS_VTK_POLY_LINE || type == BFS_VTK_LAGRANGE_CURVE) && count >= 2)
    return (cell_kind){.dimension = 1, .corners = 2, .order = type == BFS_VTK_POLY_LINE ? 1 : 2};
  if (type == BFS_VTK_POLYHEDRON || type == BFS_VTK_PENTAGONAL_PRISM || type == BFS_VTK_HEXAGONAL_PRISM)
    return (cell_kind){.dimension = 3, .order = 1};
  if (type == BFS_VTK_POLYGON && count >= 3 && count <= BFS_MAX_CORNERS)
    return (cell_kind){.dimension = 2, .corners = (int)count, .order = 1};
  if (type == BFS_VTK_LAGRANGE_TRIANGLE || type == BFS_VTK_LAGRANGE_QUAD)
    return lagrange_kind(type == BFS_VTK_LAGRANGE_QUAD ? 4 : 3, count);
  return (cell_kind){.dimension = -1};
}

static bfsens_status find_dimension(const bfs_vtk_dataset *dataset, int *dimension) {
  *dimension = 0;
  for (const bfs_vtk_piece *piece = dataset->first; piece; piece = piece->next) {
    for (bfsens_index i = 0; i < 3 * piece->point_count; i++)
      if (!(fabs(piece->points[i]) <= FLT_MAX))
        return BFS_VTK_REFUSE(dataset, "Point %lld has the coordinate %g. Save the file again.",
                              (long long)i / 3, piece->points[i]);
    for (bfsens_index cell = 0; cell < piece->cell_count; cell++) {
      const cell_kind kind = kind_of(piece, cell);
      if (kind.dimension < 0)
        return BFS_VTK_REFUSE(
            dataset,
            "Cell %lld is of VTK's type %d with %lld nodes, which cannot be read. Give triangles "
            "and quadrilaterals up to order %d, polygons, or one layer of prisms or hexahedra. "
            "In ParaView, a Slice makes those.",
            (long long)cell, piece->types[cell], (long long)(piece->starts[cell + 1] - piece->starts[cell]),
            BFS_MAX_ORDER);
      *dimension = kind.dimension > *dimension ? kind.dimension : *dimension;
    }
  }
  return *dimension >= 2
             ? BFSENS_OK
             : BFS_VTK_REFUSE(dataset, "It has no cells with an area. Give the file of the fluid.");
}

static double coordinate(const bfs_vtk_piece *piece, bfsens_index node, int axis) {
  return piece->points[3 * node + axis];
}

/* The range of the cells of one dimension along an axis. */
static void find_range(const bfs_vtk_dataset *dataset, int dimension, int axis, double range[2]) {
  range[0] = INFINITY;
  range[1] = -INFINITY;
  for (const bfs_vtk_piece *piece = dataset->first; piece; piece = piece->next)
    for (bfsens_index cell = 0; cell < piece->cell_count; cell++) {
      const bool counts = kind_of(piece, cell).dimension == dimension;
      for (bfsens_index k = piece->starts[cell]; k < piece->starts[cell + 1] && counts; k++) {
        range[0] = fmin(range[0], coordinate(piece, piece->nodes[k], axis));
        range[1] = fmax(range[1], coordinate(piece, piece->nodes[k], axis));
      }
    }
}

static bool is_at(const bfs_vtk_plane *plane, const bfs_vtk_piece *piece, bfsens_index node, double level) {
  return fabs(coordinate(piece, node, plane->across) - level) <= plane->noise;
}

static int find_face_of_hexahedron(const bfs_vtk_plane *plane, const bfs_vtk_piece *piece,
                                   const bfsens_index *nodes, bfsens_index face[4]) {
  static const int faces[6][4] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                  {3, 2, 6, 7}, {0, 3, 7, 4}, {1, 2, 6, 5}};
  for (int side = 0; side < 6; side++) {
    bool spans = true;
    for (int k = 0; k < 4; k++) {
      face[k] = nodes[faces[side][k]];
      spans = spans && is_at(plane, piece, face[k], plane->low) &&
              is_at(plane, piece, nodes[faces[side ^ 1][k]], plane->high);
    }
    if (spans)
      return 4;
  }
  return 0;
}

/* Puts the corners of a convex face in turn, by their angles round its centre. */
static void sort_corners(const bfs_vtk_plane *plane, const bfs_vtk_piece *piece, int count,
                         bfsens_index *face) {
  double centre[2] = {0, 0};
  for (int k = 0; k < 2 * count; k++)
    centre[k % 2] += coordinate(piece, face[k / 2], plane->axes[k % 2]) / count;
  double angles[BFS_MAX_CORNERS];
  for (int k = 0; k < count; k++) {
    const bfsens_index node = face[k];
    const double angle = atan2(coordinate(piece, node, plane->axes[1]) - centre[1],
                               coordinate(piece, node, plane->axes[0]) - centre[0]);
    int place = k;
    for (; place > 0 && angles[place - 1] > angle; place--) {
      angles[place] = angles[place - 1];
      face[place] = face[place - 1];
    }
    angles[place] = angle;
    face[place] = node;
  }
}

/* Lists the face of a 3D cell that is on the low side of the layer, and returns its number of corners. That
 * is 0 unless the cell is a prism across the layer. */
static int find_face(const bfs_vtk_plane *plane, const bfs_vtk_piece *piece, bfsens_index cell,
                     bfsens_index face[BFS_MAX_CORNERS]) {
  const bfsens_index *first = piece->nodes + piece->starts[cell],
                     *end = piece->nodes + piece->starts[cell + 1];
  if (piece->types[cell] == BFS_VTK_HEXAHEDRON)
    return find_face_of_hexahedron(plane, piece, first, face);

  int count = 0;
  bfsens_index balance = 0; /* of the nodes on the two sides */
  for (const bfsens_index *node = first; node < end; node++) {
    const bool is_low = is_at(plane, piece, *node, plane->low);
    int k = 0;
    while (is_low && k < count && face[k] != *node)
      k++;
    if (is_low ? k == BFS_MAX_CORNERS : !is_at(plane, piece, *node, plane->high))
      return 0;
    if (is_low && k == count)
      face[count++] = *node;
    balance += is_low ? 1 : -1;
  }
  sort_corners(plane, piece, count, face);
  return count >= 3 && balance == 0 ? count : 0;
}

static bool holds_the_flow(const bfs_vtk_dataset *dataset, const bfs_vtk_plane *plane) {
  if (!plane->layered)
    return plane->high - plane->low <= plane->noise;
  bfsens_index face[BFS_MAX_CORNERS];
  for (const bfs_vtk_piece *piece = dataset->first; piece; piece = piece->next)
    for (bfsens_index cell = 0; cell < piece->cell_count; cell++)
      if (kind_of(piece, cell).dimension == 3 && find_face(plane, piece, cell, face) == 0)
        return false;
  return plane->high - plane->low > 2 * plane->noise;
}

bfsens_status bfs_vtk_find_plane(const bfs_vtk_dataset *dataset, bfs_vtk_plane *plane) {
  int dimension = 0;
  BFS_TRY(find_dimension(dataset, &dimension));
  double ranges[3][2];
  double largest = 0;
  for (int axis = 0; axis < 3; axis++) {
    find_range(dataset, dimension, axis, ranges[axis]);
    largest = fmax(largest, fmax(fabs(ranges[axis][0]), fabs(ranges[axis][1])));
  }

  for (int across = 2; across >= 0; across--) {
    *plane = (bfs_vtk_plane){.axes = {across == 0 ? 1 : 0, across == 2 ? 1 : 2},
                             .across = across,
                             .layered = dimension == 3,
                             .low = ranges[across][0],
                             .high = ranges[across][1],
                             .noise = PRECISION * largest};
    if (holds_the_flow(dataset, plane))
      return BFSENS_OK;
  }
  return BFS_VTK_REFUSE(
      dataset,
      "This is no 2D flow: its cells are %s. Take a slice at a constant x, y or z, as ParaView's "
      "Slice does.",
      dimension == 3 ? "not one flat layer" : "not in one coordinate plane");
}

static double distance_in(const bfs_vtk_plane *plane, const bfs_vtk_piece *piece, bfsens_index a,
                          bfsens_index b) {
  return hypot(coordinate(piece, a, plane->axes[0]) - coordinate(piece, b, plane->axes[0]),
               coordinate(piece, a, plane->axes[1]) - coordinate(piece, b, plane->axes[1]));
}

/* Drops each corner of a triangle or a quadrilateral that repeats the one before it. */
static void drop_repeats(const bfs_vtk_plane *plane, const bfs_vtk_piece *piece, bfs_vtk_outline *outline) {
  const int count = outline->corners;
  double sides[4];
  double longest = 0;
  bfsens_index nodes[4];
  for (int k = 0; k < count; k++) {
    nodes[k] = outline->nodes[k];
    sides[k] = distance_in(plane, piece, nodes[k], outline->nodes[(k + 1) % count]);
    longest = fmax(longest, sides[k]);
  }
  outline->nodes = outline->room;
  outline->corners = 0;
  for (int k = 0; k < count; k++)
    if (sides[k] > COLLAPSED * longest)
      outline->room[outline->corners++] = nodes[k];
  outline->count = outline->corners;
}

/* The edge under a face that stands across the layer: from its first corner to the one farthest from it. */
static void outline_face(const bfs_vtk_plane *plane, const bfs_vtk_piece *piece, bfs_vtk_outline *outline) {
  const bfsens_index first = outline->nodes[0];
  bfsens_index farthest = first;
  double rise = 0;
  for (const bfsens_index *node = outline->nodes; node < outline->nodes + outline->corners; node++) {
    rise =
        fmax(rise, fabs(coordinate(piece, *node, plane->across) - coordinate(piece, first, plane->across)));
    if (distance_in(plane, piece, first, *node) > distance_in(plane, piece, first, farthest))
      farthest = *node;
  }
  *outline = (bfs_vtk_outline){.role = rise > 2 * plane->noise ? BFS_VTK_BOUNDARY : BFS_VTK_IGNORED,
                               .count = 2,
                               .nodes = outline->room,
                               .room = {first, farthest}};
}

void bfs_vtk_outline_cell(const bfs_vtk_plane *plane, const bfs_vtk_piece *piece, bfsens_index cell,
                          bfs_vtk_outline *outline) {
  const cell_kind kind = kind_of(piece, cell);
  *outline = (bfs_vtk_outline){.corners = kind.corners,
                               .order = kind.order,
                               .count = piece->starts[cell + 1] - piece->starts[cell],
                               .nodes = piece->nodes + piece->starts[cell]};
  if (kind.dimension == 1) {
    outline->role = BFS_VTK_BOUNDARY;
    outline->count = kind.order > 1 ? 2 : outline->count;
  }
  if (kind.dimension == 2 && plane->layered)
    outline_face(plane, piece, outline);
  if (kind.dimension != (plane->layered ? 3 : 2))
    return;

  if (plane->layered) {
    outline->count = outline->corners = find_face(plane, piece, cell, outline->room);
    outline->nodes = outline->room;
  } else if (piece->types[cell] == BFS_VTK_PIXEL) {
    for (int k = 0; k < 4; k++)
      outline->room[k] = outline->nodes[k ^ (k >> 1)];
    outline->nodes = outline->room;
  }
  if (outline->order == 1 && outline->corners <= 4)
    drop_repeats(plane, piece, outline);
  outline->role = outline->corners >= 3 ? BFS_VTK_FLUID : BFS_VTK_IGNORED;
}
