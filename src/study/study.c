/* A study from its creation to the end of a run. */
#include "study/study.h"

#include "study/campaign.h"
#include "study/settings/rules.h"
#include "study/sweep.h"

static const bfs_analysis *const analyses[BFS_KIND_COUNT] = {
    [BFS_KIND_FLOW] = &bfs_flow_analysis,           [BFS_KIND_OPTIMIZE] = &bfs_optimize_analysis,
    [BFS_KIND_EVALUATE] = &bfs_evaluate_analysis,   [BFS_KIND_MODES] = &bfs_modes_analysis,
    [BFS_KIND_GAIN] = &bfs_gain_analysis,           [BFS_KIND_VALIDATE] = &bfs_validate_analysis,
    [BFS_KIND_SIMULATE] = &bfs_simulate_analysis,   [BFS_KIND_MESH] = &bfs_mesh_analysis,
    [BFS_KIND_TRANSIENT] = &bfs_transient_analysis, [BFS_KIND_CONTINUE] = &bfs_continue_analysis,
    [BFS_KIND_DESIGN] = &bfs_design_analysis,
};

static const bfs_analysis *analysis_for(const bfs_settings *o) {
  return o->kind == BFS_KIND_MODES && o->given[BFS_OPT_ONSET] ? &bfs_onset_analysis : analyses[o->kind];
}

static void end_study(void *data) {
  bfsens_study *study = data;
  bfs_subject_end(&study->subject);
  bfs_pool_release(&study->json);
  bfs_store_release(&study->run.store);
  bfs_store_release(&study->store);
}

bfsens_status bfs_study_create(bfsens_context *context, const char *kind, const bfs_files *files,
                               bfsens_study **made) {
  const bfsens_index id = bfsens_kind_find(kind, false);
  const bfsens_index near = bfsens_kind_find(kind, true);
  BFS_REQUIRE(context, id >= 0, "There is no study '%.80s'. Give the name of a command, such as '%s'.", kind,
              bfs_kinds[near >= 0 ? near : BFS_KIND_OPTIMIZE].name);

  BFS_NEW_OBJECT(bfsens_study, study, context);
  study->settings = (bfs_settings){.context = context, .store = &study->store, .kind = (bfs_kind_id)id};
  study->run =
      (bfs_run){.context = context, .settings = &study->settings, .files = files, .group = {.size = 1}};
  study->subject = bfs_subject_of(&study->run);
  study->json.context = context;
  bfs_store_begin(&study->store, context);
  bfs_store_begin(&study->run.store, context);
  BFS_TRY(bfs_pool_own(&study->base.pool, study, end_study));

  for (bfs_option_id option = 0; option < BFS_OPTION_COUNT; option++)
    BFS_TRY(bfs_settings_reset(&study->settings, option));
  *made = bfs_retain(study);
  return BFSENS_OK;
}

void bfsens_study_free(bfsens_study *study) {
  bfs_release(study);
}

bfsens_status bfsens_study_set_observer(bfsens_study *study, bfsens_observer_fn observer, void *data) {
  BFS_IDLE(study);
  study->run.observer = observer;
  study->run.observer_data = data;
  return BFSENS_OK;
}

bfsens_index bfsens_study_point_count(const bfsens_study *study) {
  if (!study)
    return -1;
  const bfs_analysis *a = analysis_for(&study->settings);
  return a ? bfs_point_count(&study->settings, a) : 1;
}

bfsens_status bfsens_study_set_group(bfsens_study *study, int rank, int size, int spread,
                                     bfsens_share_fn share, void *data) {
  BFS_IDLE(study);
  bfsens_context *context = bfs_context_of(study);
  BFS_REQUIRE(context, rank >= 0 && rank < size, "There is no rank %d among %d processes. Count them from 0.",
              rank, size);
  BFS_REQUIRE(context, share || size == 1,
              "Several processes need a callback to share their results. Pass one.");
  study->run.group =
      (bfs_group){.rank = rank, .size = size, .spread = spread && size > 1, .share = share, .data = data};
  return BFSENS_OK;
}

/* How the first doubtful value was read, such as "--beta 0,6: It is read as ...", or NULL. */
static const char *doubtful_reading(bfsens_study *study) {
  for (int id = 0; id < BFS_OPTION_COUNT; id++) {
    const bfs_option_value *value = study->settings.values[id];
    if (value && value->reading)
      return bfs_format(&study->store, "%s %s: %s", value->origin, value->text, value->reading);
  }
  return NULL;
}

bfsens_status bfsens_study_check(bfsens_study *study) {
  BFS_IDLE(study);
  const bfs_settings *o = &study->settings;
  const bfs_run *run = &study->run;
  const char *reading = doubtful_reading(study);
  const bfsens_status status = bfs_store_check(&study->store, bfs_rules_check(o));
  if (status != BFSENS_OK)
    return reading ? BFS_FAIL(run->context, status, "%s %s", bfs_message(run->context), reading) : status;

  if (run->group.rank == 0 && o->given[BFS_OPT_OUT])
    BFS_TRY(run->files->prepare_folder(run->context, bfs_setting_file(o, BFS_OPT_OUT)));
  if (run->group.rank == 0 && o->given[BFS_OPT_SAVE])
    BFS_TRY(run->files->check_writable(run->context, bfs_setting_file(o, BFS_OPT_SAVE)));
  return BFSENS_OK;
}

static void forget_last_run(bfsens_study *study) {
  bfs_run *run = &study->run;
  bfs_subject_end(&study->subject);
  bfs_store_release(&run->store);
  run->document = bfs_map_create(&run->store);
  run->warnings = bfs_list_create(&run->store);
  run->warning_prefix = NULL;
  run->has_saved = false;
  run->original_control = NULL;
  study->analysis = NULL;
}

bfsens_status bfsens_study_run(bfsens_study *study) {
  BFS_IDLE(study);
  BFS_AUTO bfsens_study *held = bfs_retain(study); /* a callback may free it */
  bfs_run *run = &held->run;
  forget_last_run(study);
  BFS_TRY(bfsens_study_check(study));
  const bfs_analysis *a = study->analysis = analysis_for(&study->settings);
  BFS_REQUIRE(run->context, a, "The library cannot run '%s' by itself. Use the command.",
              bfs_kinds[study->settings.kind].name);

  bfs_record_set_text(run->document, "_analysis", a->name);
  (void)bfsens_context_clear_warnings(run->context);
  bfs_run_enter(run);
  const char *reading = doubtful_reading(study);
  if (reading)
    bfs_run_note(run, "%s", reading);
  bfsens_status status = a->whole ? a->whole(&study->subject) : bfs_campaign_run(&study->subject, a);
  bfs_run_leave(run);

  if (status == BFSENS_ERROR_CANCELLED)
    bfs_set_message(run->context, "Interrupted.%s",
                    run->has_saved ? " The same command goes on from what was saved." : "");
  bfs_record_set(run->document, "warnings", run->warnings);
  if (status != BFSENS_OK)
    bfs_record_set_text(run->document, "failure", bfs_message(run->context));
  return bfs_store_check(&run->store, status);
}
