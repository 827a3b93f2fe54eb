#include "io/export/design.h"

#include "core/gauss.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

/* A control may jump at the edge of its window. The first point outside is this share of its facet away, so
 * that another code's interpolation keeps the jump. */
static const double JUMP = 1e-2;

/* Shares of a facet that are this close are equal. */
static const double ROUND_OFF = 1e-6;

enum { PARTS_OF_A_CURVE = 4 };

/* The part of a facet that a segment of the control covers, in shares of its length. */
typedef struct stretch {
  bfsens_index segment;
  double from, to;
  int parts;
  struct stretch *next; /* along the facet */
} stretch;

typedef struct sampler {
  const bfs_export *design;
  const bfs_wall *wall;
  const bfsens_mesh *mesh;
  stretch **stretches; /* the first of each facet */
  bfs_export_point *next;
  double *next_waves;
} sampler;

/* Each segment gets `order` intervals for each part of its quadrature, which follows the taper and the
 * filter. */
static bfsens_status find_stretches(bfs_pool *pool, sampler *s, bfsens_index *point_count) {
  const bfs_wall *wall = s->wall;
  stretch *all = BFS_NEW(pool, stretch, wall->segment_count);
  s->stretches = BFS_NEW(pool, stretch *, s->mesh->facet_count);
  BFS_ALLOCATED(pool);
  for (bfsens_index k = 0; k < wall->sample_count; k++)
    all[wall->samples[k].segment].parts++;

  *point_count = 0;
  for (bfsens_index i = 0; i < wall->segment_count; i++) {
    const bfs_segment *segment = &wall->segments[i];
    const bfs_piece *piece = &segment->trace->pieces[segment->piece];
    const double start = (segment->start - piece->start) / (piece->end - piece->start);
    const double end = (segment->end - piece->start) / (piece->end - piece->start);
    all[i] = (stretch){.segment = i,
                       .from = segment->trace->backward ? 1 - end : start,
                       .to = segment->trace->backward ? 1 - start : end,
                       .parts = (wall->order > PARTS_OF_A_CURVE ? wall->order : PARTS_OF_A_CURVE) *
                                all[i].parts / bfs_gauss_rule(2 * wall->order)->count};
    stretch **link = &s->stretches[piece->facet];
    while (*link && (*link)->from < all[i].from)
      link = &(*link)->next;
    all[i].next = *link;
    *link = &all[i];
    *point_count += all[i].parts + 1;
  }
  return BFSENS_OK;
}

static bfs_export_point *add_point(sampler *s, bfsens_index facet, double share) {
  const bfsens_flow *flow = s->wall->flow;
  const bool is_end = share < ROUND_OFF || share > 1 - ROUND_OFF;
  const double t =
      is_end ? round(share) : bfs_facet_parameter(s->mesh, facet, share * s->mesh->facets[facet].length);
  const bfs_facet_point on = bfs_facet_at(s->mesh, facet, t);
  bfs_export_point *point = s->next++;
  *point = (bfs_export_point){
      .facet = facet,
      .normal = {on.normal[0], on.normal[1]},
      .repeats = t == 0,
      .at_corner = t == 0 && bfs_facet_ends_at_corner(s->mesh, s->mesh->facets[facet].previous)};
  bfs_side_point(s->mesh, bfs_facet_side(s->mesh, facet), t, point->xy);

  double values[4] = {0};
  if (flow->domain->facet_kinds[facet] != BFS_WALL)
    bfs_space_evaluate(flow->space, flow->state, s->mesh->facets[facet].cell, on.reference, values);
  bfs_copy(2, values, point->base);
  return point;
}

/* c = factor (c_normal n + c_tangential t + c_spanwise e_z), at the share `along` of a segment. */
static void add_waves(sampler *s, bfsens_index index, double along, bfs_export_point *point) {
  const bfs_actuation *actuation = s->design->actuation;
  const bfs_wall *wall = s->wall;
  const bfs_segment *segment = &wall->segments[index];
  const double factor =
      bfs_wall_factor(wall, segment, segment->start + along * (segment->end - segment->start), point->xy[0]);
  const double sense = segment->trace->backward ? -1 : 1;
  const double directions[3][3] = {
      [BFSENS_NORMAL] = {point->normal[0], point->normal[1]},
      [BFSENS_TANGENTIAL] = {sense * point->normal[1], -sense * point->normal[0]},
      [BFSENS_SPANWISE] = {0, 0, 1}};
  const int only = bfs_is_deformation(actuation) ? BFSENS_NORMAL : (int)actuation->settings.actuator;
  double basis[BFS_MAX_ORDER + 1];
  double slopes[BFS_MAX_ORDER + 1];
  bfs_interval_basis(wall->order, along, basis, slopes);

  point->waves = s->next_waves;
  const double *values = s->design->values;
  for (int k = 0; k < s->design->harmonics; k++, s->next_waves += 3)
    for (int c = 0; c < actuation->components; c++, values += actuation->point_count)
      for (int i = 0; i <= wall->order; i++)
        bfs_axpy(3, factor * basis[i] * values[wall->segment_points[index * (wall->order + 1) + i]],
                 directions[actuation->components == 3 ? c : only], s->next_waves);
}

/* Whether the control reaches this end of a facet from the next one, along a smooth wall. */
static bool is_reached(const sampler *s, bfsens_index facet, int end) {
  const bfsens_index other = end ? s->mesh->facets[facet].next : s->mesh->facets[facet].previous;
  bool reached = false;
  for (const stretch *part = s->stretches[other]; part; part = part->next)
    reached |= end ? part->from < ROUND_OFF : part->to > 1 - ROUND_OFF;
  return reached && !bfs_facet_ends_at_corner(s->mesh, end ? facet : other);
}

static void add_idle(sampler *s, bfsens_index facet, double from, double to) {
  if (to - from < 2 * ROUND_OFF)
    return;
  const bool at_edge[2] = {from > 0 || is_reached(s, facet, 0), to < 1 || is_reached(s, facet, 1)};
  const double first = from + (at_edge[0] ? JUMP * (to - from) : 0);
  const double last = to - (at_edge[1] ? JUMP * (to - from) : 0);
  for (int i = 0; i <= PARTS_OF_A_CURVE; i++)
    add_point(s, facet, first + (last - first) * i / PARTS_OF_A_CURVE)->at_edge =
        i % PARTS_OF_A_CURVE == 0 && at_edge[i > 0];
}

static void add_facet(sampler *s, bfsens_index facet) {
  double done = 0;
  for (const stretch *part = s->stretches[facet]; part; part = part->next) {
    add_idle(s, facet, done, part->from);
    for (int i = 0; i <= part->parts; i++) {
      const double along = (double)i / part->parts;
      add_waves(s, part->segment, s->wall->segments[part->segment].trace->backward ? 1 - along : along,
                add_point(s, facet, part->from + along * (part->to - part->from)));
    }
    done = part->to;
  }
  add_idle(s, facet, done, 1);
}

static void name_facets(const bfsens_mesh *mesh, bfs_export_points *points) {
  for (int must_be_chosen = 1; must_be_chosen >= 0; must_be_chosen--)
    for (const bfs_boundary *b = mesh->boundaries; b < mesh->boundaries + mesh->boundary_count; b++) {
      bool is_chosen = true;
      for (bfsens_index i = 0; i < b->count; i++)
        is_chosen = is_chosen && points->selected[b->facets[i]];
      for (bfsens_index i = 0; i < b->count && (is_chosen || !must_be_chosen); i++)
        if (!points->names[b->facets[i]])
          points->names[b->facets[i]] = b->name;
    }
}

bfsens_status bfs_export_sample(bfs_pool *pool, const bfs_export *design, bfs_export_points *points) {
  const bfs_wall *wall = design->actuation->wall;
  const bfsens_mesh *mesh = wall->flow->space->mesh;
  sampler s = {.design = design, .wall = wall, .mesh = mesh};
  bfsens_index controlled = 0;
  BFS_TRY(find_stretches(pool, &s, &controlled));
  BFS_TRY(bfs_mesh_select(mesh, pool, wall->settings.walls, &points->selected));
  const bfsens_index idle = (PARTS_OF_A_CURVE + 1) * (mesh->facet_count + wall->segment_count);
  points->items = s.next = BFS_NEW(pool, bfs_export_point, controlled + idle);
  points->starts = BFS_NEW(pool, bfsens_index, mesh->facet_count + 1);
  points->names = BFS_NEW(pool, const char *, mesh->facet_count);
  s.next_waves = BFS_NEW(pool, double, 3 * controlled * design->harmonics);
  BFS_ALLOCATED(pool);

  name_facets(mesh, points);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    add_facet(&s, facet);
    points->starts[facet + 1] = s.next - points->items;
  }

  /* The facet before may have stopped short of the edge of the control. */
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    if (points->items[points->starts[mesh->facets[facet].previous + 1] - 1].at_edge)
      points->items[points->starts[facet]].repeats = false;
  return BFSENS_OK;
}

/* (x, y) = sum of (x_k, y_k) cos(k beta z),     z = sum of z_k sin(k beta z) */
void bfs_export_sum(const bfs_export *design, const double *waves, int plane, double vector[3]) {
  bfs_clear(3, vector);
  for (int k = 1; waves && k <= design->harmonics; k++, waves += 3) {
    const double phase =
        design->is_uniform ? 0 : 2 * BFS_PI * (k * plane % design->intervals) / design->intervals;
    vector[0] += waves[0] * cos(phase);
    vector[1] += waves[1] * cos(phase);
    vector[2] += waves[2] * sin(phase);
  }
}

const char *bfs_export_name(bfs_pool *pool, const char *name) {
  char *copy = bfs_pool_string(pool, name);
  for (char *c = copy; c && *c; c++) {
    const bool is_letter = ((*c | ' ') >= 'a' && (*c | ' ') <= 'z') || (unsigned char)*c > 127;
    if (!is_letter && !strchr(c == copy ? "0123456789_" : "0123456789_-+.@", *c))
      *c = '_';
  }
  return copy;
}

void bfs_export_print(bfs_output *output, const char *format, ...) {
  char line[BFS_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  bfs_output_write(output, line, strlen(line));
}
