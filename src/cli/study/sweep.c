/* The points of one flow: taken from an earlier run, shared among processes, and saved as they come. */
#include "study/study.h"

#include "progress.h"

#include <string.h>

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

static bfsens_status finish_point(const sweep *w, bfsens_index i) {
  resume_repeat_warnings(w->study, w->points[i]);
  gather(w);
  if (w->resumable) {
    const char *path = NULL;
    TRY(resume_path(w->study, "point", w->betas[i], &path));
    TRY(resume_save(w->study, path, w->points[i]));
  }
  return w->progressed(w->data);
}

static bfsens_status take_from_batch(void *data, bfsens_index index, record *results) {
  const sweep *w = data;
  w->points[w->pending[index]] = resume_record(w->study, results, w->first_warning);
  return finish_point(w, w->pending[index]);
}

static bfsens_status find_pending(sweep *w) {
  for (bfsens_index i = 0; i < w->count; i++) {
    if (w->resumable) {
      const char *path = NULL;
      TRY(resume_path(w->study, "point", w->betas[i], &path));
      resume_load(w->study, path, &w->points[i]);
      resume_repeat_warnings(w->study, w->points[i]);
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
  w->points[i] = resume_record(w->study, results, w->first_warning);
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

static bfsens_status compute_pending(sweep *w) {
  SCRATCH(scratch);
  study *s = w->study;
  double *betas = NEW(&scratch, double, w->pending_count);
  bool batched = w->pending_count > 1 && !s->job->spread && !s->options->given[OPT_PROBE];
  for (bfsens_index i = 0; i < w->pending_count; i++) {
    betas[i] = w->betas[w->pending[i]];
    batched &= betas[i] > 0;
  }
  return batched && w->analysis->batch ? w->analysis->batch(s, betas, w->pending_count, take_from_batch, w)
                                       : compute_in_rounds(w);
}

/* Fields are too large to keep for every point, so the best is computed again for its own, unless it was the
 * only one. */
static bfsens_status write_best_fields(const sweep *w, const record *written) {
  study *s = w->study;
  const double beta = record_value(best_result(w->results), "beta");
  const char *path = NULL;
  if (w->resumable)
    TRY(resume_path(s, s->options->given[OPT_TENSOR] ? "fields and tensor" : "fields", beta, &path));
  const char *last = json_object_get_string(record_at(written, "results/0/fields"));
  const bool are_there =
      (path && last && strcmp(last, strrchr(path, '/')) == 0) || (w->count == 1 && w->pending_count == 1);
  s->depth = DEPTH_FILES;
  RECORD(again) = list_new();
  if (!are_there)
    TRY(w->analysis->point(s, beta, again));
  if (!path)
    return BFSENS_OK;
  RECORD(mark) = record_new();
  record_text(list_add(record_list(mark, "results"), record_new()), "fields", strrchr(path, '/'));
  return resume_save(s, arena_format(&s->memory, "%s/resume/fields", s->folder), mark);
}

/* The record resume/fields says which point the folder's fields are of. It is away while they may change. */
static bfsens_status compute_points(sweep *w) {
  SCRATCH(scratch);
  study *s = w->study;
  RECORD(written) = NULL;
  if (s->folder)
    resume_load(s, arena_format(&scratch, "%s/resume/fields", s->folder), &written);
  if (study_writes(s))
    (void)remove(arena_format(&scratch, "%s/resume/fields.json", s->folder));
  TRY(find_pending(w));
  s->depth = s->folder && (w->count == 1 || w->analysis->costly) ? DEPTH_FILES : DEPTH_FIGURES;
  TRY(compute_pending(w));
  if (!s->folder || w->analysis->costly || (s->job->spread && !s->job->speaks))
    return BFSENS_OK;
  return write_best_fields(w, written);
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
  SCRATCH(scratch);
  double low = 0;
  double high = 0;
  search_range(s, &low, &high);
  const char *path = NULL;
  RECORD(saved) = NULL;
  if (resume_applies(s)) {
    TRY(resume_path(s, arena_format(&scratch, "search from %a", low), high, &path));
    resume_load(s, path, &saved);
  }
  *beta = record_value(saved, "results/0/beta");
  if (!isnan(*beta)) {
    list_extend(tried, record_at(saved, "results/0/tried"));
  } else {
    TRY(a->find_best ? a->find_best(s, low, high, tried, beta)
                     : search_best(s, a->point, a->headline, low, high, tried, beta));
    RECORD(found) = record_new();
    record *result = list_add(record_list(found, "results"), record_new());
    record_number(result, "beta", *beta);
    record_set(result, "tried", json_object_get(tried));
    if (path)
      TRY(resume_save(s, path, found));
  }
  return study_writes(s) ? draw_search(s, a, tried, *beta) : BFSENS_OK;
}

bfsens_status sweep_run(study *s, const analysis *a, record *results, bfsens_status (*progressed)(void *data),
                        void *data) {
  SCRATCH(scratch);
  const options *o = s->options;
  double only = 0;
  sweep w = {s, a, &only, 1, .results = results, .progressed = progressed, .data = data};
  w.first_warning = list_length(s->job->warnings);
  RECORD(tried) = list_new();
  if (seeks_best(o, a)) {
    TRY(find_best(s, a, tried, &only));
  } else if (o->given[OPT_BETA] && !a->single) {
    w.betas = o->values[OPT_BETA]->numbers;
    w.count = o->values[OPT_BETA]->count;
  }
  w.resumable = resume_applies(s) && !a->single;
  w.points = NEW(&scratch, record *, w.count);
  w.pending = NEW(&scratch, bfsens_index, w.count);
  const bfsens_status status = compute_points(&w);
  if (list_length(tried) > 0 && list_length(results) > 0)
    record_set(list_at(results, 0), "tried", json_object_get(tried));
  for (bfsens_index i = 0; i < w.count; i++)
    json_object_put(w.points[i]);
  return status;
}
