/* The kernel is (1 - r^2)^POWER times the even polynomial that makes it exact on polynomials of degree below
 * ORDER. That polynomial is the Christoffel-Darboux sum of the Gegenbauer polynomials of this weight. */
#include "fem/kernel.h"

#include "core/gauss.h"

#include <math.h>

enum { POWER = 4, ORDER = 8 };

/* Newton's method has centred a kernel when its step is this share of the width, which is near round-off. It
 * needs four or five steps from within the lobe of a simple zero. */
static const double centred = 1e-11;
enum { MAX_CENTRING_STEPS = 30 };

/* One of the monic polynomials p_n at r, and at 0. */
typedef struct polynomial {
  bfs_signal at_r;
  double at_zero;
} polynomial;

/* p_(n+1) = r p_n - b p_(n-1) */
static polynomial recur(double r, double b, const polynomial *newer, const polynomial *older) {
  const bfs_signal p = newer->at_r;
  return (polynomial){.at_r = {.value = r * p.value - b * older->at_r.value,
                               .slope = p.value + r * p.slope - b * older->at_r.slope,
                               .curvature = 2 * p.slope + r * p.curvature - b * older->at_r.curvature},
                      .at_zero = -b * older->at_zero};
}

static void add_signal(double factor, bfs_signal term, bfs_signal *sum) {
  sum->value += factor * term.value;
  sum->slope += factor * term.slope;
  sum->curvature += factor * term.curvature;
}

/* K(r) = w(r) sum over n < ORDER of p_n(0) p_n(r) / |p_n|^2,     w = (1 - r^2)^POWER,     -1 <= r <= 1. */
static bfs_signal shape(double r) {
  double norm = 2; /* the integral of w, and then |p_n|^2 */
  for (int m = 1; m <= POWER; m++)
    norm *= 2.0 * m / (2 * m + 1);

  polynomial older = {0};
  polynomial newer = {.at_r.value = 1, .at_zero = 1};
  bfs_signal sum = {0};
  for (int n = 0; n < ORDER; n++) {
    const double b = n * (n + 2.0 * POWER) / ((2.0 * n + 2 * POWER + 1) * (2 * n + 2 * POWER - 1));
    norm *= n > 0 ? b : 1;
    add_signal(newer.at_zero / norm, newer.at_r, &sum);
    const polynomial next = recur(r, b, &newer, &older);
    older = newer;
    newer = next;
  }

  const double u = 1 - r * r;
  const double common = pow(u, POWER - 2);
  const bfs_signal w = {.value = common * u * u,
                        .slope = -2 * POWER * r * common * u,
                        .curvature = 2 * POWER * common * (2 * (POWER - 1) * r * r - u)};
  return (bfs_signal){.value = w.value * sum.value,
                      .slope = w.slope * sum.value + w.value * sum.slope,
                      .curvature =
                          w.curvature * sum.value + 2 * w.slope * sum.slope + w.value * sum.curvature};
}

double bfs_kernel_room(const bfs_trace *trace, double at) {
  return trace->closed ? bfs_trace_length(trace) / 2
                       : fmin(at - trace->pieces[0].start, trace->pieces[trace->count - 1].end - at);
}

/* The distance that spans this many cells from a point, one way. */
static double span(const bfs_trace *trace, double at, int way, double cells) {
  bfsens_index i = bfs_trace_find(trace, at);
  double distance = 0;
  for (double ahead = way > 0 ? trace->pieces[i].end - at : at - trace->pieces[i].start;;) {
    const double size = trace->pieces[i].size;
    i = trace->closed ? (i + way + trace->count) % trace->count : i + way;
    if (ahead >= cells * size || i < 0 || i == trace->count)
      return distance + cells * size;
    distance += ahead;
    cells -= ahead / size;
    ahead = trace->pieces[i].end - trace->pieces[i].start;
  }
}

/* The kernel must be wide enough to be blind to the error of the elements, which repeats from cell to cell,
 * and which falls quickly with their order. */
double bfs_kernel_width(const bfs_trace *trace, double at) {
  static const double cells[BFS_MAX_ORDER + 1] = {[2] = 6, [3] = 4, [4] = 3, [5] = 3, [6] = 3};
  const double count = cells[trace->space->velocity.element.order];
  return (span(trace, at, 1, count) + span(trace, at, -1, count)) / 2;
}

/* The part of a piece that a kernel centred at `at` covers. */
static bool overlap(const bfs_kernel *kernel, const bfs_piece *piece, double at, double range[2]) {
  range[0] = fmax(piece->start, at - kernel->width);
  range[1] = fmin(piece->end, at + kernel->width);
  return range[1] > range[0];
}

/* On a closed trace, the kernel also acts from one turn before and after. */
static double image(const bfs_kernel *kernel, int turn) {
  const bfs_trace *trace = kernel->trace;
  return turn == 0 || trace->closed ? bfs_trace_wrap(trace, kernel->at) + turn * bfs_trace_length(trace)
                                    : INFINITY;
}

bool bfs_kernel_covers(const bfs_kernel *kernel, bfsens_index piece) {
  double range[2];
  for (int turn = -1; turn <= 1; turn++)
    if (overlap(kernel, &kernel->trace->pieces[piece], image(kernel, turn), range))
      return true;
  return false;
}

bfs_trace_point bfs_kernel_point(const bfs_kernel *kernel) {
  const double s = bfs_trace_wrap(kernel->trace, kernel->at);
  return bfs_trace_at(kernel->trace, bfs_trace_find(kernel->trace, s), s);
}

/* The n-th derivative of the signal is the integral of K^(n)((at - s) / width) t(s) ds / width^(n + 1).
 * Measures a state into `amounts`, or spreads `amounts` into a load. */
static void convolve(const bfs_kernel *kernel, const double *state, bfs_signal *amounts, double *load) {
  const bfs_trace *trace = kernel->trace;
  const bfs_field *field = &trace->space->velocity;
  const bfs_gauss *rule = bfs_gauss_rule(POWER + (ORDER + field->element.order) / 2);
  const double width = kernel->width;

  for (int turn = -1; turn <= 1; turn++)
    for (bfsens_index piece = 0; piece < trace->count; piece++) {
      const double at = image(kernel, turn);
      double range[2];
      for (int q = 0; q < rule->count && overlap(kernel, &trace->pieces[piece], at, range); q++) {
        const double s = range[0] + rule->point[q] * (range[1] - range[0]);
        const double weight = rule->weight[q] * (range[1] - range[0]) / width;
        const bfs_trace_point point = bfs_trace_at(trace, piece, s);
        bfs_signal k = shape((at - s) / width);
        k.slope /= width;
        k.curvature /= width * width;

        if (state) {
          add_signal(weight * bfs_trace_signal(trace, &point, state), k, amounts);
          continue;
        }
        const double amount =
            k.value * amounts->value + k.slope * amounts->slope + k.curvature * amounts->curvature;
        for (int d = 0; d < 2; d++)
          bfs_field_spread(field, point.cell, point.signal, weight * amount * point.tangent[d],
                           load + d * field->count);
      }
    }
}

bfs_signal bfs_kernel_measure(const bfs_kernel *kernel, const double *state) {
  bfs_signal signal = {0};
  convolve(kernel, state, &signal, NULL);
  return signal;
}

void bfs_kernel_spread(const bfs_kernel *kernel, bfs_signal amounts, double *load) {
  convolve(kernel, NULL, &amounts, load);
}

bool bfs_kernel_centre(bfs_kernel *kernel, const double *state, double low, double high, bfs_signal *signal) {
  bfs_kernel moved = *kernel;
  for (int step = 0; step < MAX_CENTRING_STEPS && moved.at >= low && moved.at <= high; step++) {
    *signal = bfs_kernel_measure(&moved, state);
    const double change = signal->value / signal->slope;
    moved.at -= change;
    if (fabs(change) < centred * moved.width) {
      *kernel = moved;
      return true;
    }
  }
  return false;
}
