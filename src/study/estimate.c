#include "study/estimate.h"

#include "study/flow_report.h"
#include "study/repeat.h"
#include "study/settings/words.h"

#include <string.h>

enum { LEVELS = 3 };

/* How unlike two members of a list or a map are: infinitely if their texts differ. */
static double distance(const bfs_record *a, const bfs_record *b) {
  if (!a || !b)
    return 0;
  if (a->kind != b->kind || a->kind == BFS_RECORD_TEXT)
    return a->kind == b->kind && strcmp(a->text, b->text) == 0 ? 0 : INFINITY;
  if (a->kind == BFS_RECORD_NUMBER)
    return a->number == b->number ? 0 : fabs(a->number - b->number) / (fabs(a->number) + fabs(b->number));
  double sum = 0;
  for (bfsens_index i = 0; i < bfs_record_length(a); i++)
    sum += distance(bfs_record_item(a, i), bfs_record_item(b, i));
  return sum;
}

/* The member of `finer` that stands for one of `rows`, or NULL. A finer space may resolve more zeros, for
 * one. */
static const bfs_record *matching_row(const bfs_record *rows, bfsens_index row, const bfs_record *finer) {
  const bfs_record *own = bfs_record_item(rows, row);
  if (bfs_record_key(rows, row))
    return bfs_record_member(finer, bfs_record_key(rows, row));
  if (bfs_record_length(finer) == bfs_record_length(rows) &&
      isfinite(distance(own, bfs_record_item(finer, row))))
    return bfs_record_item(finer, row);

  const bfs_record *nearest = NULL;
  double least = INFINITY;
  for (bfsens_index i = 0; i < bfs_record_length(finer); i++)
    if (distance(own, bfs_record_item(finer, i)) < least) {
      nearest = bfs_record_item(finer, i);
      least = distance(own, nearest);
    }
  return nearest;
}

/* `place` is the path of the row in the result, and ends in a slash unless it is empty. */
static bfsens_status estimate_row(const bfs_subject *s, bfs_record *result,
                                  const bfs_record *const rows[LEVELS], const char *place,
                                  const char *paths) {
  for (const char *word = paths; *word; word = bfs_word_next(word)) {
    const char *path = *word == '.' ? "" : bfs_format(s->store, "%.*s", (int)strcspn(word, " "), word);
    double values[LEVELS];
    for (int level = 0; level < LEVELS; level++)
      values[level] = bfs_record_number(rows[level], path);
    if (isnan(values[0]))
      continue;

    double error = NAN;
    int converging = 0;
    if (!isnan(values[1]) && !isnan(values[2]))
      BFS_TRY(bfsens_estimate_error(values[0], values[1], values[2], &error, &converging));
    const char *key = bfs_format(s->store, "%.*s%s", (int)strlen(place) - !*path, place, path);
    bfs_record_set_number(bfs_record_at(result, "errors"), key, error);
    if (!converging && !bfs_record_has_text(bfs_record_at(result, "not_converging"), key))
      bfs_record_set_text(bfs_record_at(result, "not_converging"), NULL, key);
  }
  return BFSENS_OK;
}

static bfsens_status estimate(const bfs_subject *s, const bfs_figures *figures, bfs_record *result,
                              const bfs_record *finer, const bfs_record *finest) {
  bfs_record_add_map(result, "errors");
  bfs_record_set(result, "not_converging", bfs_list_create(s->store));
  for (const bfs_figures *f = figures; f && f->paths; f++) {
    if (!f->rows)
      BFS_TRY(estimate_row(s, result, (const bfs_record *[]){result, finer, finest}, "", f->paths));
    const bfs_record *members = f->rows ? bfs_record_at(result, f->rows) : NULL;
    for (bfsens_index i = 0; i < bfs_record_length(members); i++) {
      const bfs_record *const rows[] = {bfs_record_item(members, i),
                                        matching_row(members, i, bfs_record_at(finer, f->rows)),
                                        matching_row(members, i, bfs_record_at(finest, f->rows))};
      const char *key = bfs_record_key(members, i);
      BFS_TRY(estimate_row(s, result, rows,
                           key ? bfs_format(s->store, "%s/%s/", f->rows, key)
                               : bfs_format(s->store, "%s/%lld/", f->rows, (long long)i),
                           f->paths));
    }
  }
  return BFSENS_OK;
}

/* The terms of a sum are only marked, since the sum has its own estimate. */
static void warn_unless_converging(const bfs_subject *s, const bfs_record *result) {
  const bfs_record *doubtful = bfs_record_at(result, "not_converging");
  const char *keys = NULL;
  for (bfsens_index i = 0; i < bfs_record_length(doubtful); i++) {
    const char *key = bfs_record_text(bfs_record_item(doubtful, i), "");
    if (key && strncmp(key, "term_I", strlen("term_I")) != 0)
      keys = keys ? bfs_format(s->store, "%s, %s", keys, key) : key;
  }
  if (!keys)
    return;
  const double beta = bfs_record_number(result, "beta");
  const bool may_taper = s->settings->given[BFS_OPT_WALL] && !s->settings->given[BFS_OPT_TAPER];

  bfs_warn(
      s->context,
      "These figures%s are not converging with the order, so their errors are rough: %s. Refine the mesh%s.",
      isnan(beta) ? "" : bfs_format(s->store, " at beta = %g", beta), keys,
      may_taper ? ", or keep the control off corners with --taper" : "");
}

static bfsens_status repeat_finer(bfs_subject *finer, const bfs_subject *coarser, const bfs_analysis *a,
                                  const bfs_record *results) {
  BFS_AUTO bfsens_flow *flow = NULL;
  BFS_TRY(bfsens_flow_refine(coarser->flow, &flow));
  BFS_TRY(bfs_repeat_prepare(finer, coarser, a, flow));
  return bfs_repeat_points(finer, a, results);
}

bfsens_status bfs_estimate_errors(bfs_subject *s, const bfs_analysis *a) {
  BFS_SUBJECT(finer, s->run);
  BFS_SUBJECT(finest, s->run);
  if (!a->costly)
    bfs_subject_drop_kept(s);
  bfs_run_mute(s->run, true);
  bfsens_status status = repeat_finer(&finer, s, a, s->results);
  if (status == BFSENS_OK)
    status = repeat_finer(&finest, &finer, a, s->results);
  bfs_run_mute(s->run, false);
  if (status != BFSENS_OK)
    return BFS_FAIL(s->context, status, "On a finer space, for the error estimate: %s",
                    bfs_message(s->context));

  BFS_TRY(estimate(s, bfs_flow_figures, s->report, finer.report, finest.report));
  for (bfsens_index i = 0; i < bfs_record_length(s->results); i++) {
    bfs_record *result = bfs_record_item(s->results, i);
    BFS_TRY(estimate(s, a->estimated, result, bfs_record_item(finer.results, i),
                     bfs_record_item(finest.results, i)));
    warn_unless_converging(s, s->settings->kind == BFS_KIND_FLOW ? s->report : result);
  }
  return BFSENS_OK;
}
