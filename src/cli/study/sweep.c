/* The points of one flow: taken from an earlier run, shared among processes, and saved as they come. */
#include "study/study.h"

#include "progress.h"

typedef struct sweep {
  study *study;
  const analysis *analysis;
  const double *betas;
  bfsens_index count;
  record **points;       /* each holds "results" and "warnings", or is NULL until it is done */
  bfsens_index *pending; /* the points to compute */
  bfsens_index pending_count;
  bfsens_index first_warning; /* of this flow */
  bool resumable;
  record *results;
  bfsens_status (*progressed)(void *data);
  void *data;
} sweep;

/* Without --beta, optimize seeks the best wavenumber, and the others take 0. */
static bool seeks_best(const options *o, const analysis *a) {
  if (!o->given[OPT_BETA])
    return o->command == COMMAND_OPTIMIZE && !o->given[OPT_2D];
  return !a->single && option_choice(o, OPT_BETA) == BETA_BEST;
}

bfsens_index study_point_count(const options *o, const analysis *a) {
  const bool writes_each = a->costly && o->given[OPT_VTU_3D]; /* which only one process can */
  return a->single || writes_each || seeks_best(o, a) || !o->given[OPT_BETA] ? 1 : o->values[OPT_BETA]->count;
}

/* Keeps the results in the order of the wavenumbers. */
static void gather(const sweep *w) {
  list_truncate(w->results, 0);
  for (bfsens_index i = 0; i < w->count; i++)
    list_extend(w->results, record_at(w->points[i], "results"));
}

/* The library gives each warning once, so a point carries all those of its flow so far. */
static record *new_point(const sweep *w, record *results) {
  record *point = record_new();
  record_set(point, "results", json_object_get(results));
  const record *warnings = w->study->job->warnings;
  for (bfsens_index i = w->first_warning; i < list_length(warnings); i++)
    list_add(record_list(point, "warnings"), json_object_get(list_at(warnings, i)));
  return point;
}

static void repeat_warnings(const sweep *w, const record *point) {
  const record *warnings = record_at(point, "warnings");
  for (bfsens_index i = 0; i < list_length(warnings); i++)
    if (list_at(warnings, i))
      job_keep_warning(w->study->job, json_object_get_string(list_at(warnings, i)));
}

static bfsens_status finish_point(const sweep *w, bfsens_index i) {
  repeat_warnings(w, w->points[i]);
  gather(w);
  if (w->resumable) {
    const char *path = NULL;
    TRY(resume_path(w->study, w->betas[i], &path));
    TRY(resume_save(w->study, path, w->points[i]));
  }
  return w->progressed(w->data);
}

static bfsens_status take_from_batch(void *data, bfsens_index index, record *results) {
  const sweep *w = data;
  w->points[w->pending[index]] = new_point(w, results);
  return finish_point(w, w->pending[index]);
}

static bfsens_status find_pending(sweep *w) {
  for (bfsens_index i = 0; i < w->count; i++) {
    if (w->resumable) {
      const char *path = NULL;
      TRY(resume_path(w->study, w->betas[i], &path));
      resume_load(w->study, path, &w->points[i]);
      repeat_warnings(w, w->points[i]);
    }
    if (!w->points[i])
      w->pending[w->pending_count++] = i;
  }
  if (w->pending_count < w->count)
    job_note(w->study->job, "Resuming: %lld of %lld points are already in '%s'.",
             (long long)(w->count - w->pending_count), (long long)w->count, w->study->folder);
  gather(w);
  return BFSENS_OK;
}

/* A point that fails keeps the results that it had finished, but is not saved as done. */
static bfsens_status compute_point(const sweep *w, bfsens_index at) {
  SCRATCH(scratch);
  const bfsens_index i = w->pending[at];
  TRY(progress_check());
  if (w->pending_count > 1)
    progress_part(arena_format(&scratch, "beta = %g", w->betas[i]), (double)at / (double)w->pending_count,
                  (double)(at + 1) / (double)w->pending_count);
  RECORD(results) = list_new();
  const bfsens_status status = w->analysis->point(w->study, w->betas[i], results);
  w->points[i] = new_point(w, results);
  gather(w);
  return status;
}

/* In each round, process k takes the k-th of the next points, and then tells the others. */
static bfsens_status compute_in_rounds(const sweep *w) {
  const job *j = w->study->job;
  const int size = j->spread ? j->host->size : 1;
  const int rank = j->spread ? j->host->rank : 0;
  for (bfsens_index first = 0; first < w->pending_count; first += size) {
    if (first + rank < w->pending_count)
      TRY(compute_point(w, first + rank));
    for (int root = 0; root < size && first + root < w->pending_count; root++) {
      if (j->spread)
        job_share(j, root, &w->points[w->pending[first + root]]);
      TRY(finish_point(w, w->pending[first + root]));
    }
  }
  progress_part(NULL, 0, 1);
  return BFSENS_OK;
}

static bfsens_status compute_points(sweep *w) {
  study *s = w->study;
  const analysis *a = w->analysis;
  const bool with_files = s->folder && (w->count == 1 || a->costly);
  TRY(find_pending(w));
  s->depth = with_files ? DEPTH_FILES : DEPTH_FIGURES;
  SCRATCH(scratch);
  double *betas = NEW(&scratch, double, w->pending_count);
  bool batched = w->pending_count > 1 && !s->job->spread && !s->options->given[OPT_PROBE];
  for (bfsens_index i = 0; i < w->pending_count; i++) {
    betas[i] = w->betas[w->pending[i]];
    batched &= betas[i] > 0;
  }
  TRY(batched && a->batch ? a->batch(s, betas, w->pending_count, take_from_batch, w) : compute_in_rounds(w));
  if (!s->folder || a->costly || (with_files && w->pending_count == 1) || (s->job->spread && !s->job->speaks))
    return BFSENS_OK;
  /* Fields are too large to keep for every point, so the best is computed again for its own. */
  s->depth = DEPTH_FILES;
  RECORD(again) = list_new();
  return a->point(s, record_value(best_result(w->results), "beta"), again);
}

static bfsens_status draw_search(const study *s, const analysis *a, const record *tried, double beta) {
  SCRATCH(scratch);
  FIGURE(f);
  const char *title = arena_format(&scratch, "Search for the best wavenumber at %s", s->caption);
  panel *p = figure_add_chart(f, title, "$β$", a->costly ? "predicted mean shift" : a->headline_label);
  draw_results(p, "tried", tried, "0", "1", (figure_style){.line = FIGURE_NO_LINE, .marker = FIGURE_RING});
  RECORD(best) = results_where(tried, "0", beta);
  draw_results(p, "best", best, "0", "1", (figure_style){.line = FIGURE_NO_LINE, .marker = FIGURE_CIRCLE});
  return study_write_figure(s, f, "search");
}

static bfsens_status find_best(study *s, const analysis *a, record *tried, double *beta) {
  double low = 0;
  double high = 0;
  TRY(search_range(s, &low, &high));
  TRY(a->find_best ? a->find_best(s, low, high, tried, beta)
                   : search_best(s, a->point, a->headline, low, high, tried, beta));
  return study_writes(s) ? draw_search(s, a, tried, *beta) : BFSENS_OK;
}

bfsens_status sweep_run(study *s, const analysis *a, record *results, bfsens_status (*progressed)(void *data),
                        void *data) {
  SCRATCH(scratch);
  const options *o = s->options;
  double only = 0;
  sweep w = {s, a, &only, 1, .results = results, .progressed = progressed, .data = data};
  RECORD(tried) = list_new();
  if (seeks_best(o, a)) {
    TRY(find_best(s, a, tried, &only));
  } else if (o->given[OPT_BETA] && !a->single) {
    w.betas = o->values[OPT_BETA]->numbers;
    w.count = o->values[OPT_BETA]->count;
  }
  w.resumable = s->folder && !a->single && (w.count > 1 || (a->costly && base_flow_count(o) > 1));
  w.first_warning = list_length(s->job->warnings);
  w.points = NEW(&scratch, record *, w.count);
  w.pending = NEW(&scratch, bfsens_index, w.count);
  const bfsens_status status = compute_points(&w);
  if (list_length(tried) > 0 && list_length(results) > 0)
    record_set(list_at(results, 0), "tried", json_object_get(tried));
  for (bfsens_index i = 0; i < w.count; i++)
    json_object_put(w.points[i]);
  return status;
}
