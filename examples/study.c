/* A whole analysis, with the command's defaults, checks and warnings: this is
 * `bfsens optimize --wall upper --beta best --estimate-error`. Pairs of arguments, as in `re 300`, add
 * settings. */
#include <bfsens.h>
#include <stdio.h>

int main(int argc, char **argv) {
  bfsens_context *context = NULL;
  bfsens_study *study = NULL;
  int failed = bfsens_set_blas_threads(1) || bfsens_context_create(&context) ||
               bfsens_context_set_threads(context, 0) || bfsens_study_create(context, "optimize", &study) ||
               bfsens_study_set(study, "wall", "upper") || bfsens_study_set(study, "beta", "best") ||
               bfsens_study_set(study, "estimate-error", "yes");
  for (int i = 1; i + 1 < argc; i += 2)
    failed = failed || bfsens_study_set(study, argv[i], argv[i + 1]);
  failed = failed || bfsens_study_run(study);

  for (bfsens_index i = 0; i < bfsens_context_warning_count(context); i++)
    printf("warning: %s\n", bfsens_context_warning(context, i));
  if (failed)
    (void)fprintf(stderr, "%s\n", bfsens_context_message(context));
  else
    printf("beta = %.5g, mean shift = %.6g +- %.2g\n", bfsens_study_number(study, "results/0/beta"),
           bfsens_study_number(study, "results/0/mean_shift"),
           bfsens_study_number(study, "results/0/errors/mean_shift"));

  bfsens_study_free(study);
  bfsens_context_free(context);
  return failed;
}
