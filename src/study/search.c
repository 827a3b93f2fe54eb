/* A scan that is even in log(beta), then parabolas through the best point and its two neighbours. Optimal
 * controls have a quicker search in optimize/best.c, which knows their derivative. */
#include "study/search.h"

#include "study/geometry.h"

enum { SCAN_POINTS = 9, MOST_POINTS = 20 };

/* The default range, over the geometry's length: wavelengths from about 60 lengths down to 2. */
static const double usual_low = 0.1, usual_high = 3;

/* The figure is flat at its best, so this share of beta is near enough. */
static const double beta_tolerance = 0.01;

/* A step that closes a bracket stays this far inside the tolerance, so that round-off cannot reopen it. */
static const double closing_share = 0.8;

void bfs_search_range(const bfs_subject *s, double *low, double *high) {
  const bfs_option_value *beta = s->settings->values[BFS_OPT_BETA];
  *low = usual_low / bfs_geometry_length(s);
  *high = usual_high / bfs_geometry_length(s);
  for (bfsens_index i = 0; beta && i < beta->count; i++) {
    *low = i == 0 ? beta->numbers[0] : fmin(*low, beta->numbers[i]);
    *high = i == 0 ? beta->numbers[0] : fmax(*high, beta->numbers[i]);
  }
}

typedef struct search {
  bfs_subject *subject;
  bfs_point_fn point;
  const char *figure;
  bfs_record *tried;
  double betas[MOST_POINTS], merits[MOST_POINTS]; /* by rising beta */
  int count, best;
} search;

static bfsens_status try_point(search *h, double beta) {
  bfs_subject *s = h->subject;
  BFS_TRY(bfs_run_part(s->run, h->count / (double)MOST_POINTS, (h->count + 1) / (double)MOST_POINTS,
                       "best wavenumber"));
  bfs_record *results = bfs_list_create(s->store);
  BFS_TRY(h->point(h->subject, beta, results));
  const bfs_record *best = bfs_best_result(results);
  bfs_record_set_numbers(h->tried, NULL, (const double[]){beta, bfs_record_number(best, h->figure)}, 2);
  int at = h->count++;
  for (; at > 0 && h->betas[at - 1] > beta; at--) {
    h->betas[at] = h->betas[at - 1];
    h->merits[at] = h->merits[at - 1];
  }
  h->betas[at] = beta;
  h->merits[at] = fmin(bfs_record_number(best, "_merit"), INFINITY); /* NaN counts as the worst */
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
  const double tolerance =
      beta_tolerance * fmax(h->betas[i], h->betas[h->count - 1] * usual_low / usual_high);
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
    step = closing_share * (right > left ? tolerance : -tolerance);
  return h->betas[i] + step;
}

bfsens_status bfs_search_best(bfs_subject *s, bfs_point_fn point, const char *figure, double low, double high,
                              bfs_record *tried, double *beta) {
  search h = {.subject = s, .point = point, .figure = figure, .tried = tried};
  s->depth = BFS_DEPTH_MERIT;
  const double offset = low > 0 ? 0 : high / (usual_high / usual_low); /* so that a range may begin at 0 */
  for (int i = 0; i < SCAN_POINTS; i++) {
    const double inner =
        (low + offset) * pow((high + offset) / (low + offset), i / (SCAN_POINTS - 1.0)) - offset;
    BFS_TRY(try_point(&h, i == 0 ? low : (i + 1 == SCAN_POINTS ? high : inner)));
  }
  while (h.count < MOST_POINTS && !isnan(next_trial(&h)))
    BFS_TRY(try_point(&h, next_trial(&h)));
  bfs_run_end_parts(s->run);

  *beta = h.betas[h.best];
  if (*beta == high || (*beta == low && low > 0))
    bfs_warn(s->context,
             "The best wavenumber, %g, is an end of the range %g to %g. Widen it with --beta best:LOW:HIGH.",
             *beta, low, high);
  return BFSENS_OK;
}
