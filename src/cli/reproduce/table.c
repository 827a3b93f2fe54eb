/* The numbers that the paper prints. They stand beside ours, and enter no computation. */
#include "table.h"

typedef struct published {
  const char *key, *quantity;
  double value;
  const char *remark;
} published;

static const char ROUNDED[] = "The paper gives one decimal.";
static const char CORNER[] = "The control is unbounded at the corner, so this depends on the mesh there.";
static const char QUOTED[] = "The paper quotes this from earlier work.";

static const published PAPER[NUMBER_COUNT] = {
    [NUMBER_REATTACHMENT] = {"reattachment", "Lower reattachment", 10.87, ""},
    [NUMBER_UPPER_SEPARATION] = {"upper_separation", "Upper separation", 8.7, ""},
    [NUMBER_UPPER_REATTACHMENT] = {"upper_reattachment", "Upper reattachment", 17.5, ""},
    [NUMBER_LARGEST_GAIN] = {"gain", "Optimal steady gain at beta = 0.1", 326, ""},
    [NUMBER_BEST_UPPER] = {"best_beta_upper", "Best beta, upper blowing", 0.6, ROUNDED},
    [NUMBER_BEST_UPSTREAM] = {"best_beta_upstream", "Best beta, upstream blowing", 1, ROUNDED},
    [NUMBER_BEST_DEFORMATION] = {"best_beta_deformation", "Best beta, deformation", 1.1, ROUNDED},
    [NUMBER_UPPER_PEAK] = {"peak_x_upper", "Peak of the upper blowing, x", 6,
                           "The paper says \"near x = 6\"."},
    [NUMBER_UPSTREAM_SHIFT] = {"mean_shift_upstream", "Mean shift, upstream blowing, beta = 1", -59500,
                               CORNER},
    [NUMBER_DEFORMATION_SHIFT] = {"mean_shift_deformation", "Mean shift, deformation, beta = 1.1", -3700,
                                  "Both are without the wall term."},
    [NUMBER_REATTACHMENT_700] = {"reattachment_re700", "Lower reattachment at Re = 700", 12.68, ""},
    [NUMBER_UPSTREAM_SHIFT_700] = {"mean_shift_upstream_re700", "Mean shift, upstream blowing, Re = 700",
                                   -1.35e7, "So near the instability, small errors are much amplified."},
    [NUMBER_ONSET_REYNOLDS] = {"onset_re", "3D instability, Re", 714, QUOTED},
    [NUMBER_ONSET_BETA] = {"onset_beta", "3D instability, beta", 0.9, QUOTED},
    [NUMBER_BLOWING_CHANGE] = {"nonlinear_change_upstream", "Change in %, upstream blowing of 0.001", -0.55,
                               "The paper's figure equals its prediction. Ours is the steady 3D flow."},
    [NUMBER_DEFORMED_REATTACHMENT] = {"nonlinear_reattachment_deformation",
                                      "Mean reattachment, deformation of 0.0075", 10.7, ROUNDED},
    [NUMBER_DEFORMATION_ERROR] = {"prediction_error_deformation",
                                  "Error of the prediction in %, deformation of 0.005", 0.2,
                                  "At beta = 1.1, of the mean reattachment, without the wall term."},
    [NUMBER_DEFORMED_FREQUENCY] = {"frequency_deformation", "Frequency, deformation of 0.015", 0.55,
                                   "Ours is that of the fundamental varicose Bloch mode."}};

void paper_table(const paper *s, record *rows) {
  for (int i = 0; i < (s->nonlinear ? NUMBER_COUNT : NUMBER_FIRST_NONLINEAR); i++) {
    record *row = list_add(rows, record_new());
    record_text(row, "key", PAPER[i].key);
    record_text(row, "quantity", PAPER[i].quantity);
    record_number(row, "ours", s->numbers[i]);
    record_number(row, "paper", PAPER[i].value);
  }
}

const char *paper_remark(number row) {
  return PAPER[row].remark;
}
