#include "study/stability_check.h"

#include "operator/spectrum.h"
#include "operator/warning.h"
#include "sensitivity/objective.h"

static bfsens_stability_check check_of(const bfs_settings *o) {
  if (o->given[BFS_OPT_NO_CHECKS])
    return BFSENS_STABILITY_NONE;
  return o->given[BFS_OPT_STABILITY] ? (bfsens_stability_check)bfs_setting_choice(o, BFS_OPT_STABILITY)
                                     : BFSENS_STABILITY_STANDARD;
}

/* NULL stands for no check. */
static bfsens_status report(bfs_subject *s, const bfsens_stability *stability) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index count = stability ? bfsens_stability_beta_count(stability) : 0;
  double *betas = BFS_NEW(&scratch, double, count);
  BFS_ALLOCATED(&scratch);
  if (stability)
    BFS_TRY(bfsens_stability_betas(stability, betas, count));

  const char *parity = bfsens_stability_parity(stability) == BFSENS_ODD ? "odd" : "even";
  bfs_record *entry = bfs_record_add_map(s->report, "stability");
  bfs_record_set_text(entry, "verdict", bfsens_verdict_name(bfsens_stability_verdict(stability)));
  bfs_record_set_number(entry, "growth", bfsens_stability_growth(stability));
  bfs_record_set_number(entry, "frequency", bfsens_stability_frequency(stability));
  bfs_record_set_number(entry, "beta", bfsens_stability_beta(stability));
  bfs_record_set_text(entry, "parity", isnan(bfsens_stability_growth(stability)) ? NULL : parity);
  bfs_record_set_numbers(entry, "betas", betas, count);
  return BFSENS_OK;
}

/* The quick check is made by each result, while it has its factors. The others wait for the end, when the
 * wavenumbers that count are known. */
bfsens_status bfs_stability_check_begin(bfs_subject *s) {
  const bfsens_stability_check check = check_of(s->settings);
  BFS_TRY(report(s, NULL));
  return bfsens_context_set_stability_check(s->context,
                                            check == BFSENS_STABILITY_QUICK ? check : BFSENS_STABILITY_NONE);
}

static bfsens_status warn(const bfs_subject *s, const bfsens_stability *stability) {
  BFS_SCRATCH(scratch, s->context);
  const int terms = s->objective ? s->objective->count : 0;
  bfs_intended_mode *modes = BFS_NEW(&scratch, bfs_intended_mode, terms);
  BFS_ALLOCATED(&scratch);
  int count = 0;
  for (int k = 0; k < terms; k++) {
    const bfs_functional *term = s->objective->summands[k].functional;
    if (term->mode)
      modes[count++] = (bfs_intended_mode){.beta = 0, .parity = term->parity, .value = term->mode->value};
  }
  bfs_warn_of_instability(stability, (bfs_intended_modes){.count = count, .items = modes});
  return BFSENS_OK;
}

bfsens_status bfs_stability_check_end(bfs_subject *s, const bfs_analysis *a) {
  BFS_TRY(
      bfsens_context_set_stability_check(s->context, BFSENS_STABILITY_NONE)); /* later work only repeats */
  BFS_SCRATCH(scratch, s->context);
  double *betas = BFS_NEW(&scratch, double, bfs_record_length(s->results) + 1);
  BFS_ALLOCATED(&scratch);
  bfsens_index count = 0;
  for (bfsens_index i = 0; i < bfs_record_length(s->results); i++) {
    betas[count] = bfs_record_number(bfs_record_item(s->results, i), "beta");
    count += !isnan(betas[count]);
  }
  if (count == 0)
    betas[count++] = 0;

  BFS_AUTO bfsens_stability *stability = NULL;
  BFS_TRY(bfsens_stability_compute(s->flow, betas, count, check_of(s->settings), &stability));
  BFS_TRY(report(s, stability));

  /* A search for the onset, or along a branch, only starts from this flow. */
  const bool only_starts = a == &bfs_onset_analysis || s->settings->kind == BFS_KIND_CONTINUE;
  return only_starts ? BFSENS_OK : warn(s, stability);
}
