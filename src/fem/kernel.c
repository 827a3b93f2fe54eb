/* The kernel is (1 - r^2)^POWER times the even polynomial that makes it exact on polynomials of degree below
 * ORDER. That polynomial is the Christoffel-Darboux sum of the Gegenbauer polynomials of this weight. */
#include "fem/kernel.h"

#include "core/gauss.h"

#include <math.h>

enum { POWER = 4, ORDER = 8 };

/* The kernel and its first two derivatives at r, from -1 to 1. */
static void shape(double r, double k[3]) {
  double norm = 2; /* of the weight, and then of each monic polynomial */
  for (int m = 1; m <= POWER; m++)
    norm *= 2.0 * m / (2 * m + 1);
  double older[4] = {0, 0, 0, 0}; /* a polynomial, its two derivatives, and its value at 0 */
  double newer[4] = {1, 0, 0, 1};
  double sum[3] = {0, 0, 0};
  for (int n = 0; n < ORDER; n++) {
    const double b = n * (n + 2.0 * POWER) / ((2.0 * n + 2 * POWER + 1) * (2 * n + 2 * POWER - 1));
    norm *= n > 0 ? b : 1;
    bfs_axpy(3, newer[3] / norm, newer, sum);
    const double next[4] = {r * newer[0] - b * older[0], newer[0] + r * newer[1] - b * older[1],
                            2 * newer[1] + r * newer[2] - b * older[2], -b * older[3]};
    bfs_copy(4, newer, older);
    bfs_copy(4, next, newer);
  }
  const double u = 1 - r * r;
  const double common = pow(u, POWER - 2);
  const double w[3] = {common * u * u, -2 * POWER * r * common * u,
                       2 * POWER * common * (2 * (POWER - 1) * r * r - u)};
  k[0] = w[0] * sum[0];
  k[1] = w[1] * sum[0] + w[0] * sum[1];
  k[2] = w[2] * sum[0] + 2 * w[1] * sum[1] + w[0] * sum[2];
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

/* Measures a state into `amounts`, or spreads `amounts` into a load. */
static void convolve(const bfs_kernel *kernel, const double *state, double amounts[3], double *load) {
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
        double k[3];
        shape((at - s) / width, k);
        k[1] /= width;
        k[2] /= width * width;
        if (state)
          bfs_axpy(3, weight * bfs_trace_signal(trace, &point, state), k, amounts);
        for (int d = 0; d < 2 && load; d++)
          bfs_field_spread(field, point.cell, point.signal,
                           weight * bfs_dot(3, k, amounts) * point.tangent[d], load + d * field->count);
      }
    }
}

void bfs_kernel_measure(const bfs_kernel *kernel, const double *state, double signal[3]) {
  bfs_clear(3, signal);
  convolve(kernel, state, signal, NULL);
}

void bfs_kernel_spread(const bfs_kernel *kernel, const double amounts[3], double *load) {
  convolve(kernel, NULL, (double[]){amounts[0], amounts[1], amounts[2]}, load);
}

bool bfs_kernel_centre(bfs_kernel *kernel, const double *state, double low, double high, double signal[3]) {
  bfs_kernel moved = *kernel;
  for (int step = 0; step < 30 && moved.at >= low && moved.at <= high; step++) {
    bfs_kernel_measure(&moved, state, signal);
    const double change = signal[0] / signal[1];
    moved.at -= change;
    if (fabs(change) < 1e-11 * moved.width) {
      *kernel = moved;
      return true;
    }
  }
  return false;
}
