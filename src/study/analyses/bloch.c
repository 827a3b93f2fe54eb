#include "study/analyses/bloch.h"

#include "nonlinear/threshold.h"
#include "study/objective.h"

enum { FAMILY_COUNT = 4, USUAL_COUNT = 2 };

/* The choices of --bloch are each family, each pair of them, and all. */
static bool is_chosen(const bfs_settings *o, int family) {
  const int choice = bfs_setting_choice(o, BFS_OPT_BLOCH);
  return choice == family || choice == FAMILY_COUNT + family / 2 || choice == FAMILY_COUNT + 2;
}

/* An onset rests on verdicts, so it always searches. Otherwise a shift, or less checking, asks for the quick
 * way: the eigenvalues that are nearest to one point. */
static bool searches(const bfs_settings *o) {
  const int check =
      o->given[BFS_OPT_STABILITY] ? bfs_setting_choice(o, BFS_OPT_STABILITY) : BFSENS_STABILITY_STANDARD;
  const bool is_quick =
      o->given[BFS_OPT_NO_CHECKS] || check == BFSENS_STABILITY_NONE || check == BFSENS_STABILITY_QUICK;
  return o->given[BFS_OPT_ONSET] || !(o->given[BFS_OPT_SHIFT] || is_quick);
}

/* "_leaders" gets the least stable eigenvalue of each family, and "_verdicts" the verdict on it. */
static bfsens_status add_family(const bfs_subject *s, bfsens_steady *steady, bfsens_family family,
                                bfs_record *result) {
  BFS_SCRATCH(scratch, s->context);
  const bfs_settings *o = s->settings;
  const int count = bfs_setting_integer(o, BFS_OPT_COUNT, USUAL_COUNT);
  const bool at_shift = o->given[BFS_OPT_SHIFT] || !searches(o);
  double *eigenvalues = BFS_NEW(&scratch, double, 2 * count);
  BFS_ALLOCATED(&scratch);

  bfsens_verdict verdict = BFSENS_VERDICT_UNCHECKED;
  if (searches(o))
    BFS_TRY(bfsens_steady_search(steady, family, bfs_modes_parity(o), &verdict, eigenvalues, 2 * count));
  double leader[2] = {eigenvalues[0], eigenvalues[1]};
  if (at_shift)
    BFS_TRY(bfsens_steady_eigenvalues(steady, family, bfs_modes_parity(o), bfs_shift_part(o, 0),
                                      bfs_shift_part(o, 1), eigenvalues, 2 * count));
  if (!searches(o)) {
    bfs_copy(2, eigenvalues, leader);
    verdict = leader[0] > 0 ? BFSENS_VERDICT_UNSTABLE : BFSENS_VERDICT_UNCHECKED;
  }

  bfs_record_set_numbers(bfs_record_list(result, "_leaders"), NULL, leader, 2);
  bfs_record_set_integer(bfs_record_list(result, "_verdicts"), NULL, verdict);
  for (int i = 0; i < count; i++) {
    bfs_record *entry = bfs_record_add_map(bfs_record_list(result, "bloch"), NULL);
    bfs_record_set_text(entry, "family", bfsens_family_name(family));
    bfs_record_set_number(entry, "growth", eigenvalues[2 * i]);
    bfs_record_set_number(entry, "frequency", eigenvalues[2 * i + 1]);
    bfs_record_set_text(entry, "verdict", bfsens_verdict_name(verdict));
  }
  return BFSENS_OK;
}

bfsens_status bfs_report_bloch_eigenvalues(const bfs_subject *s, bfsens_steady *steady, bfs_record *result) {
  for (int family = 0; family < FAMILY_COUNT; family++) {
    if (is_chosen(s->settings, family)) {
      BFS_TRY(add_family(s, steady, (bfsens_family)family, result));
    } else {
      bfs_record_set(bfs_record_list(result, "_leaders"), NULL, NULL);
      bfs_record_set(bfs_record_list(result, "_verdicts"), NULL, NULL);
    }
  }
  return BFSENS_OK;
}

/* The onset lies between the first amplitude that is unstable and the last one before it that is stable.
 * `below` is the verdict on the amplitudes under the onset, or on all of them if there is none. */
static bfsens_status find_onset(const bfs_subject *s, bfsens_steady *steady, bfsens_family family,
                                const bfs_record *results, bfs_threshold *onset, bfsens_verdict *below) {
  double least = 0;
  *below = BFSENS_VERDICT_STABLE;
  for (bfsens_index i = 0; i < bfs_record_length(results); i++) {
    const bfs_record *result = bfs_record_item(results, i);
    const bfs_record *leader = bfs_record_item(bfs_record_at(result, "_leaders"), family);
    const double verdict = bfs_record_number(bfs_record_item(bfs_record_at(result, "_verdicts"), family), "");
    const double amplitude = bfs_record_number(result, "amplitude");
    if (verdict == BFSENS_VERDICT_UNSTABLE) {
      *onset = (bfs_threshold){
          .amplitude = amplitude,
          .value = bfs_complex(bfs_record_number(leader, "0"), bfs_record_number(leader, "1"))};
      return bfs_steady_threshold(steady, family, bfs_modes_parity(s->settings), least, onset, below);
    }

    if (verdict == BFSENS_VERDICT_STABLE)
      least = amplitude;
    else
      *below = BFSENS_VERDICT_UNKNOWN;
  }
  return BFSENS_OK;
}

bfsens_status bfs_report_bloch_onsets(const bfs_subject *s, bfsens_steady *steady,
                                      const bfs_record *results) {
  bfs_record *last = bfs_record_item(results, bfs_record_length(results) - 1);
  for (int k = 0; k < FAMILY_COUNT; k++) {
    const bfsens_family family = (bfsens_family)k;
    if (!is_chosen(s->settings, k))
      continue;
    bfs_threshold onset = {.amplitude = NAN, .value = bfs_complex(NAN, NAN)};
    bfsens_verdict below = BFSENS_VERDICT_UNKNOWN;
    BFS_TRY(find_onset(s, steady, family, results, &onset, &below));
    if (onset.amplitude == 0)
      bfs_warn(s->context, "The %s family is unstable without control, so its onset is given as 0.",
               bfsens_family_name(family));
    else if (below != BFSENS_VERDICT_STABLE && !isnan(onset.amplitude))
      bfs_warn(
          s->context,
          "The %s family may be unstable below an amplitude of %.3g too: the search there did not finish.",
          bfsens_family_name(family), onset.amplitude);

    bfs_record *entry = bfs_record_add_map(bfs_record_list(last, "onsets"), NULL);
    bfs_record_set_text(entry, "family", bfsens_family_name(family));
    bfs_record_set_number(entry, "amplitude", onset.amplitude);
    bfs_record_set_number(entry, "frequency", cimag(onset.value));
    bfs_record_set_text(entry, "verdict",
                        bfsens_verdict_name(isnan(onset.amplitude) ? below : BFSENS_VERDICT_UNSTABLE));
  }
  return BFSENS_OK;
}
