#include "study/analyses/bloch.h"

#include "study/objective.h"

enum { FAMILY_COUNT = 4, USUAL_COUNT = 2 };

static const char *const family_names[FAMILY_COUNT] = {"fundamental-varicose", "fundamental-sinuous",
                                                       "subharmonic-varicose", "subharmonic-sinuous"};

/* The choices of --bloch are each family, each pair of them, and all. */
static bool is_chosen(const bfs_settings *o, int family) {
  const int choice = bfs_setting_choice(o, BFS_OPT_BLOCH);
  return choice == family || choice == FAMILY_COUNT + family / 2 || choice == FAMILY_COUNT + 2;
}

/* Each result also keeps "_leaders": the least stable eigenvalue of each family, or null. */
bfsens_status bfs_report_bloch_eigenvalues(const bfs_subject *s, bfsens_steady *steady, bfs_record *result) {
  BFS_SCRATCH(scratch, s->context);
  const bfs_settings *o = s->settings;
  const int count = bfs_setting_integer(o, BFS_OPT_COUNT, USUAL_COUNT);
  double *eigenvalues = BFS_NEW(&scratch, double, 2 * count);
  BFS_ALLOCATED(&scratch);

  for (int family = 0; family < FAMILY_COUNT; family++) {
    if (is_chosen(o, family))
      BFS_TRY(bfsens_steady_eigenvalues(steady, (bfsens_family)family, bfs_modes_parity(o),
                                        bfs_shift_part(o, 0), bfs_shift_part(o, 1), eigenvalues, 2 * count));
    if (is_chosen(o, family))
      bfs_record_set_numbers(bfs_record_list(result, "_leaders"), NULL, eigenvalues, 2);
    else
      bfs_record_set(bfs_record_list(result, "_leaders"), NULL, NULL);
    for (int i = 0; i < count && is_chosen(o, family); i++) {
      bfs_record *entry = bfs_record_add_map(bfs_record_list(result, "bloch"), NULL);
      bfs_record_set_text(entry, "family", family_names[family]);
      bfs_record_set_number(entry, "growth", eigenvalues[2 * i]);
      bfs_record_set_number(entry, "frequency", eigenvalues[2 * i + 1]);
    }
  }
  return BFSENS_OK;
}

/* The onset lies between the first amplitude that is unstable and the one before it. */
static bfsens_status find_onset(const bfs_subject *s, bfsens_steady *steady, int family,
                                const bfs_record *results, double onset[2]) {
  const char *path = bfs_format(s->store, "_leaders/%d", family);
  for (bfsens_index i = 0; i < bfs_record_length(results); i++) {
    const bfs_record *leader = bfs_record_at(bfs_record_item(results, i), path);
    if (!(bfs_record_number(leader, "0") > 0))
      continue;
    BFS_TRY(bfsens_steady_solve(steady,
                                i > 0 ? bfs_record_number(bfs_record_item(results, i - 1), "amplitude") : 0));
    const bfsens_status status = bfsens_steady_find_onset(
        steady, (bfsens_family)family, bfs_modes_parity(s->settings), bfs_record_number(leader, "1"),
        bfs_record_number(bfs_record_item(results, i), "amplitude"), &onset[0], &onset[1]);
    if (status != BFSENS_ERROR_NOT_FOUND || i > 0)
      return status;
    bfs_warn(s->context, "The %s family is unstable without control, so its onset is given as 0.",
             family_names[family]);
    onset[0] = 0;
    break;
  }
  return BFSENS_OK;
}

bfsens_status bfs_report_bloch_onsets(const bfs_subject *s, bfsens_steady *steady,
                                      const bfs_record *results) {
  for (int family = 0; family < FAMILY_COUNT; family++) {
    if (!is_chosen(s->settings, family))
      continue;
    double onset[2] = {NAN, NAN};
    BFS_TRY(find_onset(s, steady, family, results, onset));
    bfs_record *entry = bfs_record_add_map(
        bfs_record_list(bfs_record_item(results, bfs_record_length(results) - 1), "onsets"), NULL);
    bfs_record_set_text(entry, "family", family_names[family]);
    bfs_record_set_number(entry, "amplitude", onset[0]);
    bfs_record_set_number(entry, "frequency", onset[1]);
  }
  return BFSENS_OK;
}
