/* Where the paper's three optimal controls make the flow unstable. */
#include "families.h"
#include "flank.h"
#include "parts.h"

enum { CONTROLS = 3, AMPLITUDES = 2 };

/* A search costs as the cube of the harmonics. Growth rates need fewer of them than the tail of the flow asks
 * for. */
enum { HARMONICS = 6 };

static const char *describe_onset(arena *memory, const bfsens_study *study, int family, double *amplitude) {
  const char *name = bfsens_family_name((bfsens_family)family);
  const char *onset = arena_format(memory, "results/%d/onsets/%d", AMPLITUDES - 1, family);
  *amplitude = bfsens_study_number(study, arena_format(memory, "%s/amplitude", onset));
  if (isnan(*amplitude))
    return arena_format(memory, "%s %s", name,
                        bfsens_study_text(study, arena_format(memory, "%s/verdict", onset)));
  return arena_format(memory, "%s from <i>ε</i> = %.3g at <i>ω</i> = %.2f", name, *amplitude,
                      bfsens_study_number(study, arena_format(memory, "%s/frequency", onset)));
}

/* A panel of each family's largest growth rate against the amplitude. It adds a sentence to the caption. */
static bfsens_status add_control(paper *s, figure *f, const char *title, const step_case *step,
                                 const char *settings, const char **caption) {
  SCRATCH(scratch);
  HANDLE(study, study);
  double amplitudes[AMPLITUDES + 1];
  TRY(step_run(step, "validate", &study, "%s harmonics=%d bloch=all count=1 onset=yes departure=0" UNCHECKED,
               settings, HARMONICS));
  TRY(bfsens_study_numbers(study, "results", "amplitude", amplitudes, AMPLITUDES));

  panel *p = figure_add_chart(f, title, "$ε$", "Growth rate");
  add_neutral_line(p, 0, amplitudes[AMPLITUDES - 1]);
  *caption = arena_format(&s->memory, "%s %s:", *caption, title);
  for (int family = 0; family < FAMILIES; family++) {
    double growths[AMPLITUDES + 1] = {0};
    TRY(bfsens_study_numbers(study, "results", arena_format(&scratch, "bloch/%d/growth", family), growths,
                             AMPLITUDES));
    *caption = arena_format(&s->memory, "%s %s%s", *caption,
                            describe_onset(&scratch, study, family, &amplitudes[AMPLITUDES]),
                            family + 1 < FAMILIES ? ";" : ".");
    add_family(p, family, amplitudes, growths, AMPLITUDES + 1);
  }
  return BFSENS_OK;
}

bfsens_status paper_onsets(paper *s) {
  SCRATCH(scratch);
  FIGURE(f);
  STEP_CASE(step);
  STEP_CASE(flank);
  const char *caption =
      "The least stable Bloch mode of each family, at any frequency, and on the dotted line the "
      "amplitude at which it is neutral. The paper leaves this open.";
  TRY(step_solve(&(step_case){.context = s->base.context},
                 arena_format(&scratch, "order=%d refine=%.17g outlet-length=%g" UNCHECKED, flank_order(s),
                              SHORT_DENSITY * s->density, SHORT_OUTLET),
                 &step));
  TRY(flank_solve(s, flank_order(s), &flank));

  TRY(paper_progress(s, 0, CONTROLS));
  TRY(add_control(s, f, "Blowing on the upper wall", &step,
                  PAPER_UPPER_BLOWING " beta=0.6 amplitude=0.006,0.012", &caption));
  TRY(paper_progress(s, 1, CONTROLS));
  TRY(add_control(s, f, "Tapered blowing upstream", &step,
                  PAPER_TAPERED_BLOWING " beta=1 amplitude=0.004,0.01", &caption));
  TRY(paper_progress(s, 2, CONTROLS));
  TRY(add_control(s, f, "Deformation", &flank, FLANK_DEFORMATION " beta=1.1 amplitude=0.009,0.013",
                  &caption));
  return paper_publish(s, f, "nonlinear_onset", "Where the controlled flows turn unstable", "%s", caption);
}
