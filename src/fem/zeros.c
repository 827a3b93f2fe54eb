/* A sample counts only if it is well above the jumps of the signal at the ends of its cell, which measure the
 * error. That leaves out the ripples round a singular corner, and the endless eddies in a concave one. */
#include "fem/zeros.h"

#include "core/gauss.h"

#include <math.h>

/* A sample must exceed the jumps round it by this factor. */
static const double clear_of_jumps = 2;

/* Below these a signal is the round-off of Newton's method: u on a line as a share of the largest speed, and
 * the shear on a wall as a share of that speed over the cell's size. */
static const double least_speed = 1e-6, least_shear = 1e-9;

/* The distance to the end of a trace is shared between the kernel's width and its move onto the zero. */
static const double room_for_width = 0.8, room_for_move = 0.2;

enum { BISECTIONS = 40 }; /* which leave 1e-12 of a cell */

static double signal_at(const bfs_trace *trace, const double *state, bfsens_index piece, double s) {
  const bfs_trace_point point = bfs_trace_at(trace, piece, s);
  return bfs_trace_signal(trace, &point, state);
}

/* The jump between a piece and the next. */
static double jump_after(const bfs_trace *trace, const double *state, bfsens_index piece) {
  const bfsens_index before = (piece + trace->count) % trace->count;
  const bfsens_index after = (piece + 1) % trace->count;
  if (after == 0 && !trace->closed)
    return 0;
  return fabs(signal_at(trace, state, before, trace->pieces[before].end) -
              signal_at(trace, state, after, trace->pieces[after].start));
}

static bool ends_at_corner(const bfs_trace *trace, bfsens_index piece) {
  const bfsens_mesh *mesh = trace->space->mesh;
  const bfsens_index facet = trace->pieces[piece].facet;
  return facet >= 0 && trace->count > 2 &&
         (bfs_joint_is_corner(mesh, trace->links, facet, 0) ||
          bfs_joint_is_corner(mesh, trace->links, facet, 1));
}

/* Bisects between two samples of opposite sign. */
static double bisect(const bfs_trace *trace, const double *state, double low, double high, bool rising) {
  for (int step = 0; step < BISECTIONS; step++) {
    const double middle = (low + high) / 2;
    const double s = bfs_trace_wrap(trace, middle);
    if ((signal_at(trace, state, bfs_trace_find(trace, s), s) > 0) == rising)
      high = middle;
    else
      low = middle;
  }
  return low;
}

static void add_zero(bfs_zero_list *zeros, const bfs_trace *trace, const double *state, double low,
                     double high, bool rising) {
  zeros->items[zeros->count++] = (bfs_zero_point){
      .kernel = {.trace = trace, .at = bisect(trace, state, low, high, rising)}, .rising = rising};
}

static void scan(const bfs_trace *trace, const double *state, const bfs_gauss *rule, bfs_zero_list *zeros) {
  const double speed = bfs_largest(2 * trace->space->velocity.count, state);
  double first = 0;
  double latest = 0;
  int sign = 0;

  for (bfsens_index i = 0; i < trace->count; i++) {
    const bfs_piece *piece = &trace->pieces[i];
    const double noise = clear_of_jumps * fmax(jump_after(trace, state, i - 1), jump_after(trace, state, i)) +
                         speed * (piece->facet < 0 ? least_speed : least_shear / piece->size);
    for (int q = 0; q < rule->count && !ends_at_corner(trace, i); q++) {
      const double s = piece->start + rule->point[q] * (piece->end - piece->start);
      const double value = signal_at(trace, state, i, s);
      if (!(fabs(value) > noise))
        continue;

      if (sign * value < 0)
        add_zero(zeros, trace, state, latest, s, value > 0);
      sign = value > 0 ? 1 : -1;
      latest = s;
      if (zeros->first_sign == 0) {
        zeros->first_sign = sign;
        first = s;
      }
    }
  }

  if (trace->closed && sign != zeros->first_sign)
    add_zero(zeros, trace, state, latest, first + bfs_trace_length(trace), sign < 0);
}

static void measure_lobes(const bfs_trace *trace, bfs_zero_list *zeros) {
  bfs_zero_point *z = zeros->items;
  const bfsens_index last = zeros->count - 1;
  for (bfsens_index i = 0; i < last; i++)
    z[i].lobes[1] = z[i + 1].lobes[0] = z[i + 1].kernel.at - z[i].kernel.at;

  z[0].lobes[0] = z[0].kernel.at - trace->pieces[0].start;
  z[last].lobes[1] = trace->pieces[trace->count - 1].end - z[last].kernel.at;
  if (trace->closed)
    z[0].lobes[0] = z[last].lobes[1] += z[0].lobes[0];
}

/* The kernel stays clear of the ends, and of the neighbouring zeros unless they are nearly one. */
static void centre(bfs_zero_point *zero, const double *state) {
  bfs_kernel *kernel = &zero->kernel;
  const double at = kernel->at;
  const double suited = bfs_kernel_width(kernel->trace, bfs_trace_wrap(kernel->trace, at));
  const double clear = fmax(fmin(zero->lobes[0], zero->lobes[1]), suited / 2);
  const double room = bfs_kernel_room(kernel->trace, at);
  kernel->width = fmin(fmin(suited, clear), room_for_width * room);

  const bool found = bfs_kernel_centre(kernel, state, at - fmin(zero->lobes[0] / 2, room_for_move * room),
                                       at + fmin(zero->lobes[1] / 2, room_for_move * room), &zero->signal);
  if (!found || (zero->signal.slope > 0) != zero->rising)
    zero->signal = (bfs_signal){.value = NAN, .slope = NAN, .curvature = NAN};
}

bfsens_status bfs_trace_zeros(bfs_pool *pool, const bfs_trace *trace, const double *state,
                              bfs_zero_list *zeros) {
  const bfs_gauss *rule = bfs_gauss_rule(2 * trace->space->velocity.element.order);
  *zeros = (bfs_zero_list){.items = BFS_NEW(pool, bfs_zero_point, trace->count * rule->count)};
  BFS_ALLOCATED(pool);

  scan(trace, state, rule, zeros);
  if (zeros->count == 0)
    return BFSENS_OK;

  measure_lobes(trace, zeros);
  for (bfsens_index i = 0; i < zeros->count; i++)
    centre(&zeros->items[i], state);
  measure_lobes(trace, zeros);
  return BFSENS_OK;
}
