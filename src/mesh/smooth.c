/* Bending the edges of a mesh onto the smooth wall through its nodes, without folding a cell. */
#include "mesh/smooth.h"

#include "mesh/plan.h"
#include "mesh/spline.h"

/* An edge that would move by less than this share of its length is left as it is. */
static const double NEGLIGIBLE = 1e-7;

/* Shares of a cell's soundness. Below the first, its inner sides bend with the wall, as they must in a thin
 * layer of cells. Below the second even then, it is too near to folding, and keeps its old shape. */
static const double SQUEEZED = 0.5;
static const double CRUSHED = 0.05;

/* A smaller kink, in radians, is not worth a warning: a circle would have more than 6,000 edges. */
static const double NOTABLE_KINK = 1e-3;

/* So many blunt corners in a row that turn the same way are a curve, drawn as lines of several edges each. */
enum { KINKS_OF_A_CURVE = 6 };

typedef enum side_state { AS_GIVEN, BENT, RESTORED } side_state;

typedef struct bending {
  const bfsens_mesh *mesh;
  bfs_bend *bends;     /* of each side */
  side_state *states;  /* of each side */
  bfsens_index *twins; /* of each side, or -1 on the boundary */
} bending;

/* Sets a side, and the same edge in the cell across it. */
static void set_side(bending *b, bfsens_index side, bfs_bend bend, side_state state) {
  b->bends[side] = bend;
  b->states[side] = state;
  if (b->twins[side] >= 0) {
    b->bends[b->twins[side]] = bfs_bend_reversed(bend);
    b->states[b->twins[side]] = state;
  }
}

static double change_of(const bending *b, bfsens_index side) {
  const bfs_bend given = bfs_side_bend(b->mesh, side);
  return bfs_bend_difference(&b->bends[side], &given);
}

/* The side of a cell that has moved most, or -1 if none has. */
static bfsens_index most_bent_side(const bending *b, bfsens_index cell) {
  bfsens_index most = -1;
  for (bfsens_index side = 3 * cell; side < 3 * cell + 3; side++)
    if (b->states[side] == BENT && (most < 0 || change_of(b, side) > change_of(b, most)))
      most = side;
  return most;
}

static double soundness_left(const bending *b, bfsens_index cell) {
  bfs_shape shape = bfs_cell_shape(b->mesh, cell);
  double place[2];
  const double given = bfs_shape_soundness(&shape, place);
  for (int k = 0; k < 3; k++)
    shape.sides[k] = b->bends[3 * cell + k];
  return bfs_shape_soundness(&shape, place) / given;
}

/* The bend of a side whose every point moves as does its projection on the chord of `leader`. */
static bfs_bend following(const bending *b, bfsens_index side, bfsens_index leader) {
  const bfsens_mesh *mesh = b->mesh;
  const double *from = mesh->xy + 2 * mesh->cells[leader];
  const double *to = mesh->xy + 2 * mesh->cells[bfs_next_side(leader)];
  const double chord[2] = {to[0] - from[0], to[1] - from[1]};
  const bfs_bend given = bfs_side_bend(mesh, leader);

  double points[2 * (BFS_BEND_DEGREE + 1)];
  for (int k = 0; k <= BFS_BEND_DEGREE; k++) {
    double *xy = points + 2 * k, before[2], after[2];
    bfs_side_point(mesh, side, (double)k / BFS_BEND_DEGREE, xy);
    const double t = ((xy[0] - from[0]) * chord[0] + (xy[1] - from[1]) * chord[1]) /
                     (chord[0] * chord[0] + chord[1] * chord[1]);
    bfs_bend_offset(&given, t, before);
    bfs_bend_offset(&b->bends[leader], t, after);
    for (int d = 0; d < 2; d++)
      xy[d] += after[d] - before[d];
  }
  return bfs_bend_through(points, BFS_BEND_DEGREE + 1);
}

/* Hands a wall's bend on from cell to cell, until one is thick enough to take it up. */
static bfsens_status relieve_cells(bending *b) {
  const bfsens_mesh *mesh = b->mesh;
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bfsens_index *queue = BFS_NEW(&scratch, bfsens_index, mesh->edge_count); /* an edge bends only once */
  BFS_ALLOCATED(&scratch);
  bfsens_index count = 0;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    if (b->states[bfs_facet_side(mesh, facet)] == BENT)
      queue[count++] = mesh->facets[facet].cell;

  for (bfsens_index i = 0; i < count; i++) {
    const bfsens_index cell = queue[i], leader = most_bent_side(b, cell);
    if (soundness_left(b, cell) >= SQUEEZED)
      continue;
    for (bfsens_index side = 3 * cell; side < 3 * cell + 3; side++)
      if (b->states[side] == AS_GIVEN && b->twins[side] >= 0) {
        set_side(b, side, following(b, side, leader), BENT);
        queue[count++] = b->twins[side] / 3;
      }
  }
  return BFSENS_OK;
}

static void restore_crushed_cells(bending *b) {
  for (bool again = true; again;) {
    again = false;
    for (bfsens_index cell = 0; cell < b->mesh->cell_count; cell++) {
      const bfsens_index side = most_bent_side(b, cell);
      if (side >= 0 && !(soundness_left(b, cell) >= CRUSHED)) {
        set_side(b, side, bfs_side_bend(b->mesh, side), RESTORED);
        again = true;
      }
    }
  }
}

/* Bends the facets alone, of the boundaries in `tags` or of all. */
static bfsens_status start_bending(bfs_pool *pool, const bfsens_mesh *mesh, double corner_angle,
                                   const char *tags, bending *b) {
  const bfsens_index sides = 3 * mesh->cell_count;
  *b = (bending){.mesh = mesh,
                 .bends = BFS_NEW(pool, bfs_bend, sides),
                 .states = BFS_NEW(pool, side_state, sides),
                 .twins = BFS_NEW(pool, bfsens_index, sides)};
  BFS_ALLOCATED(pool);
  BFS_TRY(bfs_mesh_find_twins(mesh, b->twins));
  for (bfsens_index side = 0; side < sides; side++)
    b->bends[side] = bfs_side_bend(mesh, side);

  bool *selected = NULL;
  bfs_bend *fitted = NULL;
  if (tags)
    BFS_TRY(bfs_mesh_select(mesh, pool, tags, &selected));
  BFS_TRY(bfs_fit_walls(pool, mesh, corner_angle, &fitted));
  for (bfsens_index facet = 0; facet < mesh->facet_count && corner_angle > 0; facet++) {
    const bfsens_index side = bfs_facet_side(mesh, facet);
    if ((!selected || selected[facet]) &&
        bfs_bend_difference(&fitted[facet], &b->bends[side]) > NEGLIGIBLE * bfs_side_chord(mesh, side))
      set_side(b, side, fitted[facet], BENT);
  }
  return BFSENS_OK;
}

/* The inner side of a cell whose other two lie on the wall and leave it too flat, or -1. */
static bfsens_index base_of_ear(const bending *b, bfsens_index cell) {
  for (bfsens_index side = 3 * cell; side < 3 * cell + 3; side++) {
    const bfsens_index next = bfs_next_side(side);
    if (b->twins[side] >= 0 && b->twins[next] < 0 && b->twins[bfs_next_side(next)] < 0)
      return most_bent_side(b, cell) >= 0 && soundness_left(b, cell) < SQUEEZED ? side : -1;
  }
  return -1;
}

/* A cell with two sides on a smooth wall would have an angle of 180 degrees. Its third side is flipped to end
 * at that angle. `flipped` stays NULL if there is no such cell. */
static bfsens_status flip_ears(const bending *b, bfsens_mesh **flipped) {
  const bfsens_mesh *mesh = b->mesh;
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bfs_plan plan;
  BFS_TRY(bfs_plan_of(mesh, &scratch, &plan));
  bfsens_index *cells = BFS_COPY(&scratch, bfsens_index, plan.cells, 3 * mesh->cell_count);
  bfs_bend *bends = BFS_COPY(&scratch, bfs_bend, plan.bends, 3 * mesh->cell_count);
  bool *is_fixed = BFS_NEW(&scratch, bool, mesh->edge_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index i = 0; i < mesh->tagged_count; i++)
    is_fixed[mesh->cell_edges[mesh->tagged[i].side]] = true;

  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++) {
    const bfsens_index side = base_of_ear(b, cell);
    if (side < 0 || is_fixed[mesh->cell_edges[side]])
      continue;
    const bfsens_index twin = b->twins[side];
    const bfsens_index tip = cells[bfs_next_side(bfs_next_side(side))];
    const bfsens_index apex = cells[bfs_next_side(bfs_next_side(twin))];
    if (!(bfs_twice_area(mesh->xy + 2 * cells[side], mesh->xy + 2 * apex, mesh->xy + 2 * tip) > 0 &&
          bfs_twice_area(mesh->xy + 2 * cells[twin], mesh->xy + 2 * tip, mesh->xy + 2 * apex) > 0))
      continue;

    cells[bfs_next_side(side)] = apex;
    cells[bfs_next_side(twin)] = tip;
    bends[side] = bends[bfs_next_side(twin)];
    bends[twin] = bends[bfs_next_side(side)];
    bends[bfs_next_side(side)] = bends[bfs_next_side(twin)] = (bfs_bend){0};
    for (int k = 0; k < 3; k++)
      is_fixed[mesh->cell_edges[twin - twin % 3 + k]] = true;
    plan.cells = cells;
    plan.bends = bends;
  }
  return plan.cells == cells ? bfs_mesh_build(scratch.context, &plan, flipped) : BFSENS_OK;
}

/* Tells what was done and what could not be, and returns how many facets have moved. */
static bfsens_index report(const bending *b) {
  const bfsens_mesh *mesh = b->mesh;
  bfsens_index bent = 0, refused = -1;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    const side_state state = b->states[bfs_facet_side(mesh, facet)];
    bent += state == BENT;
    refused = state == RESTORED ? facet : refused;
  }

  if (bent > 0)
    bfs_log(bfs_context_of(mesh), BFSENS_LOG_INFO,
            "Bent %lld edges onto the smooth wall through their nodes.", (long long)bent);
  if (refused >= 0) {
    const bfs_facet_point at = bfs_facet_at(mesh, refused, 0.5);
    bfs_warn(bfs_context_of(mesh),
             "The wall \"%.200s\" could not be made smooth near (%g, %g), since a cell would fold, so its "
             "shear is "
             "unreliable there. Mesh that part with shorter edges along the wall.",
             bfs_facet_name(mesh, refused), at.map.xy[0], at.map.xy[1]);
  }
  return bent;
}

bfsens_status bfsens_mesh_smooth(const bfsens_mesh *mesh, double corner_angle, const char *tags,
                                 bfsens_index *changed, bfsens_mesh **smooth) {
  bfsens_context *context = bfs_context_of(mesh);
  BFS_OUTPUT(context, smooth);
  BFS_NOT_NULL(NULL, mesh);
  BFS_REQUIRE(
      context, corner_angle >= 0 && corner_angle <= 90,
      "The corner angle is %g. Give one from 0 to 90 degrees; the default is %d, and 0 keeps every polygon.",
      corner_angle, BFSENS_CORNER_ANGLE);

  BFS_SCRATCH(scratch, context);
  BFS_AUTO bfsens_mesh *flipped = NULL;
  bending b;
  BFS_TRY(start_bending(&scratch, mesh, corner_angle, tags, &b));
  BFS_TRY(flip_ears(&b, &flipped));
  if (flipped)
    BFS_TRY(start_bending(&scratch, flipped, corner_angle, tags, &b));
  BFS_TRY(relieve_cells(&b));
  restore_crushed_cells(&b);

  bfs_plan plan;
  BFS_TRY(bfs_plan_of(b.mesh, &scratch, &plan));
  plan.bends = b.bends;
  BFS_TRY(bfs_mesh_build(context, &plan, smooth));
  const bfsens_index bent = report(&b);
  if (changed)
    *changed = bent;
  return BFSENS_OK;
}

static bool is_blunt_kink(double turn) {
  return fabs(turn) > NOTABLE_KINK && fabs(turn) < BFSENS_CORNER_ANGLE * BFS_PI / 180;
}

/* Whether the kink after a facet is the first of a row that turn the same way. */
static bool starts_row_of_kinks(const bfsens_mesh *mesh, bfsens_index start) {
  const double first = bfs_facet_turn(mesh, start);
  int kinks = 1;
  for (bfsens_index f = mesh->facets[start].next; f != start && kinks < KINKS_OF_A_CURVE;
       f = mesh->facets[f].next) {
    const double turn = bfs_facet_turn(mesh, f);
    if (bfs_cell_is_curved(mesh, mesh->facets[f].cell) ||
        (fabs(turn) > NOTABLE_KINK && !(is_blunt_kink(turn) && turn * first > 0)))
      break;
    kinks += is_blunt_kink(turn);
  }
  return kinks == KINKS_OF_A_CURVE;
}

bfsens_status bfs_mesh_warn_of_polygon(const bfsens_mesh *mesh, const bool *is_wall) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bfs_bend *fitted = NULL;
  BFS_TRY(bfs_fit_walls(&scratch, mesh, BFSENS_CORNER_ANGLE, &fitted));

  bfsens_index worst = -1;
  double largest = 0;
  bool can_be_smoothed = false;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    const bfs_bend given = bfs_side_bend(mesh, bfs_facet_side(mesh, facet));
    const double turn = bfs_facet_turn(mesh, facet);
    if (!is_wall[facet] || bfs_bend_is_curved(&given) || !is_blunt_kink(turn) || fabs(turn) <= largest)
      continue;
    if (bfs_bend_is_curved(&fitted[facet]) || starts_row_of_kinks(mesh, facet)) {
      worst = facet;
      largest = fabs(turn);
      can_be_smoothed = bfs_bend_is_curved(&fitted[facet]);
    }
  }

  if (worst >= 0)
    bfs_warn(scratch.context,
             "The wall \"%.200s\" is a polygon, which turns by %.2g degrees at (%g, %g). If it stands for a "
             "curve, "
             "its shear and the effect of deforming it can be far off. %s",
             bfs_facet_name(mesh, worst), largest * 180 / BFS_PI, mesh->xy[2 * mesh->facets[worst].to],
             mesh->xy[2 * mesh->facets[worst].to + 1],
             can_be_smoothed
                 ? "Smooth the mesh before solving, with --corner-angle or bfsens_mesh_smooth()."
                 : "Draw it as a spline or an arc, so that every node of the mesh lies on the curve.");
  return BFSENS_OK;
}
