/* The best wavenumber for any figure: a scan that is even in log(beta), then parabolas through the best point
 * and its two neighbours. Optimal controls have a quicker search in the library, which knows their
 * derivative. */
#include "study/study.h"

#include "progress.h"

enum { SCAN_POINTS = 9, MOST_POINTS = 20 };

void search_range(const study *s, double *low, double *high) {
  const option_value *beta = s->options->values[OPT_BETA];
  *low = 0.1 / geometry_length(s);
  *high = 3 / geometry_length(s);
  for (bfsens_index i = 0; beta && i < beta->count; i++) {
    *low = i == 0 ? beta->numbers[0] : fmin(*low, beta->numbers[i]);
    *high = i == 0 ? beta->numbers[0] : fmax(*high, beta->numbers[i]);
  }
}

typedef struct search {
  study *study;
  point_fn point;
  const char *headline;
  record *tried;
  double betas[MOST_POINTS], merits[MOST_POINTS]; /* by rising beta */
  int count, best;
} search;

static bfsens_status try_point(search *h, double beta) {
  progress_part("best wavenumber", h->count / (double)MOST_POINTS, (h->count + 1) / (double)MOST_POINTS);
  RECORD(results) = list_new();
  TRY(h->point(h->study, beta, results));
  const record *best = best_result(results);
  list_add(h->tried, numbers_new((const double[]){beta, record_value(best, h->headline)}, 2));
  int at = h->count++;
  for (; at > 0 && h->betas[at - 1] > beta; at--) {
    h->betas[at] = h->betas[at - 1];
    h->merits[at] = h->merits[at - 1];
  }
  h->betas[at] = beta;
  h->merits[at] = fmin(record_value(best, "_merit"), INFINITY); /* NaN counts as the worst */
  h->best = 0;
  for (int i = 1; i < h->count; i++)
    h->best = h->merits[i] < h->merits[h->best] ? i : h->best;
  return BFSENS_OK;
}

/* NaN once both neighbours of the best point are within 1 % of it. */
static double next_trial(const search *h) {
  const int i = h->best;
  const double left = i > 0 ? h->betas[i] - h->betas[i - 1] : 0;
  const double right = i + 1 < h->count ? h->betas[i + 1] - h->betas[i] : 0;
  const double tolerance = 0.01 * fmax(h->betas[i], h->betas[h->count - 1] / 30);
  if (fmax(left, right) <= tolerance)
    return NAN;
  double step = 0;
  if (left > 0 && right > 0) {
    const double rise_left = h->merits[i - 1] - h->merits[i];
    const double rise_right = h->merits[i + 1] - h->merits[i];
    step = (rise_left * right * right - rise_right * left * left) /
           (2 * (rise_left * right + rise_right * left));
  }
  if (!(fabs(step) > tolerance / 2)) /* then close the bracket on its wider side */
    step = 0.8 * (right > left ? tolerance : -tolerance);
  return h->betas[i] + step;
}

bfsens_status search_best(study *s, point_fn point, const char *headline, double low, double high,
                          record *tried, double *beta) {
  search h = {.study = s, .point = point, .headline = headline, .tried = tried};
  s->depth = DEPTH_MERIT;
  const double offset = low > 0 ? 0 : high / 30; /* so that a range may begin at 0 */
  for (int i = 0; i < SCAN_POINTS; i++) {
    const double inner =
        (low + offset) * pow((high + offset) / (low + offset), i / (SCAN_POINTS - 1.0)) - offset;
    TRY(try_point(&h, i == 0 ? low : (i + 1 == SCAN_POINTS ? high : inner)));
  }
  while (h.count < MOST_POINTS && !isnan(next_trial(&h)))
    TRY(try_point(&h, next_trial(&h)));
  progress_part(NULL, 0, 1);
  *beta = h.betas[h.best];
  if (*beta == high || (*beta == low && low > 0))
    job_warn(s->job,
             "The best wavenumber, %g, is an end of the range %g to %g. Widen it with --beta best:LOW:HIGH.",
             *beta, low, high);
  return BFSENS_OK;
}
