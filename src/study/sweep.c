#include "study/sweep.h"

#include "core/parallel.h"
#include "flow/flow.h"
#include "sensitivity/objective.h"
#include "study/resume.h"
#include "study/search.h"

#include <string.h>

typedef struct sweep {
  bfs_subject *subject;
  const bfs_analysis *analysis;
  const double *betas;
  bfsens_index count;
  bfs_record **points;   /* each holds "results" and "warnings", or is NULL until it is done */
  bfs_record **computed; /* the results of each pending point, on their way from a thread */
  bfsens_index *pending; /* the points to compute */
  bfsens_index pending_count;
  bfsens_index first_result, first_warning; /* of this flow, in the document */
  bool resumable;
} sweep;

/* Without --beta, optimize seeks the best wavenumber, and the others take 0. */
static bool seeks_best(const bfs_settings *o, const bfs_analysis *a) {
  if (!o->given[BFS_OPT_BETA])
    return o->kind == BFS_KIND_OPTIMIZE && !o->given[BFS_OPT_2D];
  return !a->single && bfs_setting_choice(o, BFS_OPT_BETA) == BFS_FORM_BEST;
}

bfsens_index bfs_point_count(const bfs_settings *o, const bfs_analysis *a) {
  const bool writes_each = a->costly && o->given[BFS_OPT_VTU_3D]; /* which only one process can */
  return a->single || writes_each || seeks_best(o, a) || !o->given[BFS_OPT_BETA]
             ? 1
             : o->values[BFS_OPT_BETA]->count;
}

/* Keeps the results in the order of the wavenumbers. */
static void gather(const sweep *w) {
  const bfs_subject *s = w->subject;
  bfs_record_truncate(s->results, 0);
  for (bfsens_index i = 0; i < w->count; i++)
    bfs_record_extend(s->results, bfs_record_at(w->points[i], "results"));
  bfs_record_set(s->present, "main", bfs_best_result(s->results));

  bfs_record *all = bfs_record_at(s->run->document, "results");
  bfs_record_truncate(all, w->first_result);
  bfs_record_extend(all, s->results);
}

static bfsens_status finish_point(const sweep *w, bfsens_index i) {
  bfs_resume_repeat_warnings(w->subject, w->points[i]);
  gather(w);
  if (w->resumable) {
    const char *path = NULL;
    BFS_TRY(bfs_resume_path(w->subject, "point", w->betas[i], &path));
    BFS_TRY(bfs_resume_save(w->subject, path, w->points[i]));
  }
  return bfs_run_tell(w->subject->run, BFSENS_EVENT_POINT);
}

static bfsens_status take_from_batch(void *data, bfsens_index index, bfs_record *results) {
  const sweep *w = data;
  w->points[w->pending[index]] = bfs_resume_record(w->subject, results, w->first_warning);
  return finish_point(w, w->pending[index]);
}

static bfsens_status find_pending(sweep *w) {
  for (bfsens_index i = 0; i < w->count; i++) {
    if (w->resumable) {
      const char *path = NULL;
      BFS_TRY(bfs_resume_path(w->subject, "point", w->betas[i], &path));
      BFS_TRY(bfs_resume_load(w->subject, path, &w->points[i]));
      bfs_resume_repeat_warnings(w->subject, w->points[i]);
    }
    if (!w->points[i])
      w->pending[w->pending_count++] = i;
  }
  if (w->pending_count < w->count)
    bfs_run_note(w->subject->run, "Resuming: %lld of %lld points are already in '%s'.",
                 (long long)(w->count - w->pending_count), (long long)w->count, w->subject->folder);
  gather(w);
  return BFSENS_OK;
}

/* A point that fails keeps the results that it had finished, but is not saved as done. */
static bfsens_status compute_point(const sweep *w, bfsens_index at) {
  bfs_subject *s = w->subject;
  const bfsens_index i = w->pending[at];
  if (w->pending_count > 1)
    BFS_TRY(bfs_run_part(s->run, (double)at / (double)w->pending_count,
                         (double)(at + 1) / (double)w->pending_count, "sweep: beta = %g", w->betas[i]));

  bfs_subject_drop_kept(s);
  bfs_record *results = bfs_list_create(s->store);
  const bfsens_status status = w->analysis->point(s, w->betas[i], results);
  w->points[i] = bfs_resume_record(s, results, w->first_warning);
  gather(w);
  return status;
}

/* In each round, process k takes the k-th of the next points, and then tells the others. */
static bfsens_status compute_in_rounds(const sweep *w) {
  bfs_run *run = w->subject->run;
  const int size = run->group.spread ? run->group.size : 1;
  const int rank = run->group.spread ? run->group.rank : 0;
  for (bfsens_index first = 0; first < w->pending_count; first += size) {
    if (first + rank < w->pending_count)
      BFS_TRY(compute_point(w, first + rank));
    for (int root = 0; root < size && first + root < w->pending_count; root++) {
      if (run->group.spread)
        BFS_TRY(bfs_run_share(run, root, &w->points[w->pending[first + root]]));
      BFS_TRY(finish_point(w, w->pending[first + root]));
    }
  }
  bfs_run_end_parts(run);
  return BFSENS_OK;
}

static bfsens_status compute_task(void *data, bfsens_index at) {
  const sweep *w = data;
  w->computed[at] = bfs_list_create(w->subject->store);
  return w->analysis->point(w->subject, w->betas[w->pending[at]], w->computed[at]);
}

static bfsens_status take_from_task(void *data, bfsens_index at) {
  return take_from_batch(data, at, ((const sweep *)data)->computed[at]);
}

/* No point starts from another's result, so the digits do not depend on the threads. */
static bfsens_status compute_on_threads(sweep *w) {
  const bfs_subject *s = w->subject;
  double bytes = 0;
  BFS_TRY(bfs_solver_bytes(s->flow->jacobian, (bfs_harmonic){.beta = 1}, &bytes));
  const bool calls_back = s->objective && s->objective->calls_back;
  const bfs_loop loop = {
      .count = w->pending_count,
      .task = compute_task,
      .data = w,
      .stage = "sweep",
      .max_threads =
          calls_back ? 1 : bfs_threads_within_budget(s->context, w->analysis->factorizations * bytes),
      .finished = take_from_task};
  return bfs_parallel(s->context, &loop);
}

static bfsens_status compute_pending(sweep *w) {
  bfs_subject *s = w->subject;
  if (w->pending_count <= 1 || s->run->group.spread || s->depth == BFS_DEPTH_FIELDS)
    return compute_in_rounds(w);

  BFS_SCRATCH(scratch, s->context);
  double *betas = BFS_NEW(&scratch, double, w->pending_count);
  BFS_ALLOCATED(&scratch);

  bool batched = !s->settings->given[BFS_OPT_PROBE];
  for (bfsens_index i = 0; i < w->pending_count; i++) {
    betas[i] = w->betas[w->pending[i]];
    batched &= betas[i] > 0;
  }
  if (batched && w->analysis->batch)
    return w->analysis->batch(s, betas, w->pending_count, take_from_batch, w);
  return w->analysis->factorizations > 0 ? compute_on_threads(w) : compute_in_rounds(w);
}

/* Fields are too large to keep for every point, so the best is computed again for its own, unless it was the
 * only one. */
static bfsens_status write_best_fields(const sweep *w, const bfs_record *written) {
  bfs_subject *s = w->subject;
  const double beta = bfs_record_number(bfs_best_result(s->results), "beta");
  const char *path = NULL;
  if (w->resumable)
    BFS_TRY(
        bfs_resume_path(s, s->settings->given[BFS_OPT_TENSOR] ? "fields and tensor" : "fields", beta, &path));
  const char *last = bfs_record_text(written, "results/0/fields");
  const bool are_there =
      (path && last && strcmp(last, strrchr(path, '/')) == 0) || (w->count == 1 && w->pending_count == 1);

  s->depth = BFS_DEPTH_FIELDS;
  bfs_record *again = bfs_list_create(s->store);
  if (!are_there)
    BFS_TRY(w->analysis->point(s, beta, again));
  if (!path)
    return BFSENS_OK;
  bfs_record *mark = bfs_map_create(s->store);
  bfs_record_set_text(bfs_record_add_map(bfs_record_list(mark, "results"), NULL), "fields",
                      strrchr(path, '/'));
  return bfs_resume_save(s, bfs_format(s->store, "%s/resume/fields", s->folder), mark);
}

/* The record resume/fields says which point the folder's fields are of. It is away while they may change. */
static bfsens_status compute_points(sweep *w) {
  bfs_subject *s = w->subject;
  bfs_record *written = NULL;
  if (s->folder)
    BFS_TRY(bfs_resume_load(s, bfs_format(s->store, "%s/resume/fields", s->folder), &written));
  if (bfs_subject_writes(s))
    (void)s->run->files->remove(bfs_subject_path(s, "resume/fields", "json"));

  BFS_TRY(find_pending(w));
  s->depth = w->count == 1 || w->analysis->costly ? BFS_DEPTH_FIELDS : BFS_DEPTH_FIGURES;
  BFS_TRY(compute_pending(w));
  if (!s->folder || w->analysis->costly || (s->run->group.spread && s->run->group.rank != 0))
    return BFSENS_OK;
  return write_best_fields(w, written);
}

static bfsens_status find_best(bfs_subject *s, const bfs_analysis *a, bfs_record *tried, double *beta) {
  double low = 0;
  double high = 0;
  bfs_search_range(s, &low, &high);
  const char *path = NULL;
  bfs_record *saved = NULL;
  if (bfs_resume_applies(s)) {
    BFS_TRY(bfs_resume_path(s, bfs_format(s->store, "search from %a", low), high, &path));
    BFS_TRY(bfs_resume_load(s, path, &saved));
  }

  *beta = bfs_record_number(saved, "results/0/beta");
  if (!isnan(*beta)) {
    bfs_record_extend(tried, bfs_record_at(saved, "results/0/tried"));
    bfs_resume_repeat_warnings(s, saved);
  } else {
    const bfsens_index first_warning = bfs_record_length(s->run->warnings);
    BFS_TRY(a->find_best ? a->find_best(s, low, high, tried, beta)
                         : bfs_search_best(s, a->point, a->figure, low, high, tried, beta));
    bfs_record *found = bfs_list_create(s->store);
    bfs_record *result = bfs_record_add_map(found, NULL);
    bfs_record_set_number(result, "beta", *beta);
    bfs_record_set(result, "tried", tried);
    if (path)
      BFS_TRY(bfs_resume_save(s, path, bfs_resume_record(s, found, first_warning)));
  }

  bfs_record_set(s->present, "tried", tried);
  bfs_record_set_number(s->present, "beta", *beta);
  return bfs_run_tell(s->run, BFSENS_EVENT_SEARCH);
}

bfsens_status bfs_compute_points(bfs_subject *s, const bfs_analysis *a) {
  BFS_SCRATCH(scratch, s->context);
  const bfs_settings *o = s->settings;
  double only = 0;
  sweep w = {.subject = s,
             .analysis = a,
             .betas = &only,
             .count = 1,
             .first_result = bfs_record_length(bfs_record_at(s->run->document, "results")),
             .first_warning = bfs_record_length(s->run->warnings),
             .resumable = bfs_resume_applies(s) && !a->single};
  if (o->given[BFS_OPT_BETA] && !a->single && !seeks_best(o, a)) {
    w.betas = o->values[BFS_OPT_BETA]->numbers;
    w.count = o->values[BFS_OPT_BETA]->count;
  }
  w.points = BFS_NEW(&scratch, bfs_record *, w.count);
  w.computed = BFS_NEW(&scratch, bfs_record *, w.count);
  w.pending = BFS_NEW(&scratch, bfsens_index, w.count);
  BFS_ALLOCATED(&scratch);

  bfs_record *tried = bfs_list_create(s->store);
  bfsens_status status = seeks_best(o, a) ? find_best(s, a, tried, &only) : BFSENS_OK;
  if (status == BFSENS_OK)
    status = compute_points(&w);
  if (bfs_record_length(tried) > 0)
    bfs_record_set(bfs_record_item(s->results, 0), "tried", tried);

  /* Threads give their warnings in any order. */
  if (w.count > 1 || bfs_record_length(tried) > 0)
    bfs_record_sort_texts(s->run->warnings, w.first_warning);
  return status;
}
