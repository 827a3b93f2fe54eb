/* bfsens validate --bloch: the stability of the controlled flow. */
#include "commands/commands.h"

enum { FAMILY_COUNT = 4, USUAL_COUNT = 2 };

static const char *const family_names[FAMILY_COUNT] = {"fundamental-varicose", "fundamental-sinuous",
                                                       "subharmonic-varicose", "subharmonic-sinuous"};

/* The choices of --bloch are each family, each pair of them, and all. */
static bool is_chosen(const options *o, int family) {
  const int choice = option_choice(o, OPT_BLOCH);
  return choice == family || choice == FAMILY_COUNT + family / 2 || choice == FAMILY_COUNT + 2;
}

/* Each result also keeps "_leaders": the least stable eigenvalue of each family, or null. */
bfsens_status bloch_eigenvalues(const study *s, bfsens_steady *steady, record *result) {
  SCRATCH(scratch);
  const options *o = s->options;
  const int count = option_integer(o, OPT_COUNT, USUAL_COUNT);
  double *eigenvalues = NEW(&scratch, double, 2 * count);
  for (int family = 0; family < FAMILY_COUNT; family++) {
    if (is_chosen(o, family))
      TRY(bfsens_steady_eigenvalues(steady, (bfsens_family)family, modes_parity(o), shift_part(o, 0),
                                    shift_part(o, 1), eigenvalues, 2 * count));
    list_add(record_list(result, "_leaders"), is_chosen(o, family) ? numbers_new(eigenvalues, 2) : NULL);
    for (int i = 0; i < count && is_chosen(o, family); i++) {
      record *entry = list_add(record_list(result, "bloch"), record_new());
      record_text(entry, "family", family_names[family]);
      record_number(entry, "growth", eigenvalues[2 * i]);
      record_number(entry, "frequency", eigenvalues[2 * i + 1]);
    }
  }
  return BFSENS_OK;
}

/* The onset lies between the first amplitude that is unstable and the one before it. */
static bfsens_status find_onset(const study *s, bfsens_steady *steady, int family, const record *results,
                                double onset[2]) {
  SCRATCH(scratch);
  const char *path = arena_format(&scratch, "_leaders/%d", family);
  for (bfsens_index i = 0; i < list_length(results); i++) {
    const record *leader = record_at(list_at(results, i), path);
    if (!(record_value(leader, "0") > 0))
      continue;
    TRY(bfsens_steady_solve(steady, i > 0 ? record_value(list_at(results, i - 1), "amplitude") : 0));
    const bfsens_status status = bfsens_steady_find_onset(
        steady, (bfsens_family)family, modes_parity(s->options), record_value(leader, "1"),
        record_value(list_at(results, i), "amplitude"), &onset[0], &onset[1]);
    if (status != BFSENS_ERROR_NOT_FOUND || i > 0)
      return status;
    job_warn(s->job, "The %s family is unstable without control, so its onset is given as 0.",
             family_names[family]);
    onset[0] = 0;
    break;
  }
  return BFSENS_OK;
}

bfsens_status bloch_onsets(const study *s, bfsens_steady *steady, const record *results) {
  for (int family = 0; family < FAMILY_COUNT; family++) {
    if (!is_chosen(s->options, family))
      continue;
    double onset[2] = {NAN, NAN};
    TRY(find_onset(s, steady, family, results, onset));
    record *entry = list_add(record_list(list_at(results, list_length(results) - 1), "onsets"), record_new());
    record_text(entry, "family", family_names[family]);
    record_number(entry, "amplitude", onset[0]);
    record_number(entry, "frequency", onset[1]);
  }
  return BFSENS_OK;
}

void bloch_draw(const study *s, figure *f, const record *results) {
  SCRATCH(scratch);
  panel *p = figure_add_chart(f, "Stability of the controlled flow", "amplitude $ε$", "growth rate");
  for (int family = 0; family < FAMILY_COUNT; family++)
    if (is_chosen(s->options, family))
      draw_results(p, family_names[family], results, "amplitude",
                   arena_format(&scratch, "_leaders/%d/0", family),
                   (figure_style){.marker = family % 2 ? FIGURE_RING : FIGURE_CIRCLE});
}
