#include "axis.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Larger values are not drawn, so that differences and margins stay finite. */
static const double LARGEST = 1e250;

static double warp(bool logarithmic, double value) {
  const double warped = logarithmic ? log10(value) : value;
  return fabs(value) <= LARGEST && fabs(warped) <= (logarithmic ? log10(LARGEST) : LARGEST) ? warped : NAN;
}

interval axis_widen(interval range) {
  if (!(range.low <= range.high))
    return (interval){0, 1};
  const double size = fmax(fabs(range.low), fabs(range.high));
  if (range.high - range.low > fmax(1e-6 * size, 1 / LARGEST))
    return range;
  const double half = size > 1 / LARGEST ? 0.05 * size : 1;
  return (interval){range.low - half, range.high + half};
}

/* The warped extent of the nodes, or of a chart's points. Along y, only points in view count. */
static interval extent(const panel *p, figure_axis which) {
  interval range = {INFINITY, -INFINITY};
  for (bfsens_index i = 0; i < p->node_count; i++)
    range = interval_include(range, warp(false, p->xy[2 * i + which]));
  for (const series *s = p->first; s && p->kind == PANEL_CHART; s = s->next)
    for (const double *point = s->xy; point < s->xy + 2 * s->count; point += 2) {
      const bool hidden = point[0] < p->ranges[FIGURE_X].low || point[0] > p->ranges[FIGURE_X].high;
      if (which == FIGURE_X || (!hidden && isfinite(warp(p->logarithmic[FIGURE_X], point[0]))))
        range = interval_include(range, warp(p->logarithmic[which], point[which]));
    }
  return range;
}

axis axis_of_panel(const panel *p, figure_axis which) {
  const bool logarithmic = p->logarithmic[which];
  const interval data = axis_widen(extent(p, which));
  const double margin =
      p->kind == PANEL_CHART ? (which == FIGURE_X ? 0.03 : 0.06) * (data.high - data.low) : 0;
  const double low = warp(logarithmic, p->ranges[which].low);
  const double high = warp(logarithmic, p->ranges[which].high);
  interval range = {isnan(low) ? data.low - margin : low, isnan(high) ? data.high + margin : high};
  range = axis_widen((interval){fmin(range.low, range.high), fmax(range.low, range.high)});
  if (logarithmic)
    range = (interval){pow(10, range.low), pow(10, range.high)};
  return (axis){range, logarithmic, 0, 1};
}

/* Panels that each fill a row share their x axis if it has the same label. */
static bool are_stacked(const panel *a, const panel *b) {
  const bool alone = !a->continues_row && !(a->next && a->next->continues_row) && !b->continues_row &&
                     !(b->next && b->next->continues_row);
  return a == b || (alone && strcmp(a->labels[FIGURE_X], b->labels[FIGURE_X]) == 0 &&
                    a->logarithmic[FIGURE_X] == b->logarithmic[FIGURE_X]);
}

bool panel_shows_domain(const panel *p) {
  return p->kind == PANEL_FIELD || p->kind == PANEL_MESH;
}

const panel *panel_leader(const panel *p) {
  for (const panel *other = p->owner->first; other; other = other->next)
    if (panel_shows_domain(other) && are_stacked(p, other))
      return other;
  return p;
}

axis axis_shared(const panel *p, figure_axis which) {
  axis shared = axis_of_panel(p, which);
  for (const panel *other = p->owner->first; other; other = other->next)
    if (are_stacked(p, other) && panel_shows_domain(other) == panel_shows_domain(p)) {
      const interval range = axis_of_panel(other, which).range;
      shared.range = interval_include(interval_include(shared.range, range.low), range.high);
    }
  return shared;
}

double axis_place(const axis *a, double value) {
  const double low = a->logarithmic ? log10(a->range.low) : a->range.low;
  const double high = a->logarithmic ? log10(a->range.high) : a->range.high;
  return a->start + (a->end - a->start) * ((warp(a->logarithmic, value) - low) / (high - low));
}

/* Writes a multiple of `step`, with as many digits as the step needs. `size` is the largest on its axis. */
static void write_label(tick *t, double step, double size) {
  const char *sign = t->value < 0 ? "−" : "";
  const int last = (int)floor(log10(step) + 1e-9);
  const int first = (int)floor(log10(size) + 1e-9);
  if (t->value == 0)
    (void)snprintf(t->label, sizeof t->label, "0");
  else if (first < 5 && first >= -4)
    (void)snprintf(t->label, sizeof t->label, "%s%.*f", sign, last < 0 ? -last : 0, fabs(t->value));
  else {
    const int power = (int)floor(log10(fabs(t->value)) + 1e-9);
    (void)snprintf(t->label, sizeof t->label, "$%s%.7g×10^{%s%d}$", sign, fabs(t->value) / pow(10, power),
                   power < 0 ? "−" : "", abs(power));
  }
}

/* The least of 1, 2 and 5 times a power of ten that is at least this large. */
static double round_step(double least) {
  const double decade = pow(10, floor(log10(least)));
  const double ratio = least / decade * (1 - 1e-9);
  return decade * (ratio <= 1 ? 1 : (ratio <= 2 ? 2 : (ratio <= 5 ? 5 : 10)));
}

static int count_multiples(interval range, double step) {
  return (int)(floor(range.high / step + 1e-6) - ceil(range.low / step - 1e-6)) + 1;
}

static int linear_ticks(const axis *a, double spacing, tick *ticks) {
  const double intervals = fmin(fmax(fabs(a->end - a->start) / spacing, 2.5), 20);
  double step = round_step((a->range.high - a->range.low) / intervals);
  if (count_multiples(a->range, step) < 2) /* one tick gives no scale */
    step = round_step(step / 3);
  const double first = ceil(a->range.low / step - 1e-6);
  const int count = count_multiples(a->range, step);
  for (int i = 0; i < count; i++) {
    ticks[i].value = (first + i) * step;
    write_label(&ticks[i], step, fmax(fabs(a->range.low), fabs(a->range.high)));
  }
  return count;
}

static int logarithmic_ticks(const axis *a, double spacing, tick *ticks) {
  const double low = log10(a->range.low);
  const double high = log10(a->range.high);
  const double decade = fabs(a->end - a->start) / (high - low); /* its length on the page */
  const int stride = (int)ceil(0.7 * spacing / decade);
  const bool short_range = high - low < 2 && 0.3 * decade > 0.6 * spacing;
  int count = 0;
  for (int power = (int)floor(low); power <= (int)high + 1; power++)
    for (int digit = 1; digit <= (stride == 1 && high - low < 10 ? 9 : 1) && power % stride == 0; digit++) {
      const double value = digit * pow(10, power);
      if (value < a->range.low * (1 - 1e-9) || value > a->range.high * (1 + 1e-9) || count == AXIS_MAX_TICKS)
        continue;
      tick *t = &ticks[count++];
      *t = (tick){.value = value};
      if (short_range && (digit <= 2 || digit == 5))
        write_label(t, value, value);
      else if (digit == 1)
        (void)snprintf(t->label, sizeof t->label, "$10^{%s%d}$", power < 0 ? "−" : "", abs(power));
    }
  return count;
}

int axis_ticks(const axis *a, double spacing, tick *ticks) {
  const bool spans_decade = a->logarithmic && a->range.high > 10 * a->range.low;
  return spans_decade ? logarithmic_ticks(a, spacing, ticks) : linear_ticks(a, spacing, ticks);
}
