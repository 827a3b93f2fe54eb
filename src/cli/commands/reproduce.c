#include "commands/reproduce.h"

#include "reproduce/reproduce.h"
#include "show/table.h"

static const table comparison = {.name = "results",
                                 .title = "Our figures beside the paper's",
                                 .columns = (const column[]){{"key", .traits = COLUMN_CSV_ONLY},
                                                             {"quantity", .traits = 0},
                                                             {"ours", .digits = 5},
                                                             {"paper", .digits = 5},
                                                             {0}}};

bfsens_status reproduce_command(job *j) {
  TRY(bfsens_study_check(j->study));
  REQUIRE(!j->host || j->host->size == 1,
          "The report is made by one process. Run 'bfsens reproduce', which uses threads.");
  const reproduce_options settings = {.folder = job_folder(j),
                                      .order = is_set(j, "order") ? (int)setting_number(j, "order") : 4,
                                      .density = setting_number(j, "refine"),
                                      .nonlinear = is_set(j, "nonlinear")};
  reproduce_table rows = {0};
  TRY(reproduce_run(j->context, &settings, &rows));
  RECORD(document) = record_new();
  record *results = record_list(document, "results");
  for (const reproduce_row *row = rows.rows; row < rows.rows + rows.count; row++) {
    record *result = list_add(results, record_new());
    record_text(result, "key", row->key);
    record_text(result, "quantity", row->quantity);
    record_number(result, "ours", row->ours);
    record_number(result, "paper", row->paper);
  }
  if (job_prints_tables(j))
    table_print(stdout, &comparison, results);
  TRY(table_write(&comparison, results, settings.folder));
  return job_publish(j, document);
}
