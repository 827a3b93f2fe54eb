/** @file
 * Studies: whole analyses, with the defaults and the checks of the command, and their results as data.
 *
 *     bfsens_study_create(context, "optimize", &study);
 *     bfsens_study_set(study, "wall", "upper");
 *     bfsens_study_set_number(study, "beta", 0.6);
 *     bfsens_study_run(study);
 *     bfsens_study_number(study, "results/0/mean_shift");
 *
 * A study has the name of a command, its settings are that command's options, and its results are the
 * document that the command prints with `--json`. A **path** leads into that document by keys and indices
 * between slashes; the empty path is the whole. A key that begins with an underscore holds a **detail**: what
 * a figure needs beyond the results, such as the profile of a control. docs/studies.md lists them.
 */
#ifndef BFSENS_STUDY_H
#define BFSENS_STUDY_H

#include "branch.h"
#include "nonlinear.h"
#include "optimize.h"
#include "transient.h"

#ifdef __cplusplus
extern "C" {
#endif

/** One analysis of one flow or of a list of flows: its settings and, once it has run, its results. */
typedef struct bfsens_study bfsens_study;

/** What an observer is told while a study runs. The detail `_present` describes the flow at hand. */
typedef enum bfsens_event {
  BFSENS_EVENT_NOTE = 0,     /**< The detail `_note` holds a remark that is no warning. */
  BFSENS_EVENT_FLOW = 1,     /**< A base flow is ready, with its objective and its control. */
  BFSENS_EVENT_SEARCH = 2,   /**< The best wavenumber has been found. */
  BFSENS_EVENT_POINT = 3,    /**< The results of one more wavenumber are in the document. */
  BFSENS_EVENT_CONTROL = 4,  /**< With the setting `out`: the field "shown" is a control vector to draw. */
  BFSENS_EVENT_FIELDS = 5,   /**< With the setting `out`: the handles of the main result are at hand. */
  BFSENS_EVENT_RESULTS = 6,  /**< No more results will come for this flow. */
  BFSENS_EVENT_TIME_STEP = 7 /**< A simulation has taken a step. */
} bfsens_event;

/** The texts that describe a kind of study or a setting. One that does not apply is empty. */
typedef enum bfsens_about {
  BFSENS_ABOUT_NAME = 0,     /**< As on the command line, without dashes. */
  BFSENS_ABOUT_ARGUMENT = 1, /**< What follows the name, such as "FILE". */
  BFSENS_ABOUT_HELP = 2,     /**< What it does. */
  BFSENS_ABOUT_SUMMARY = 3,  /**< Of a kind: a few words. */
  BFSENS_ABOUT_EXAMPLE = 4,  /**< Of a kind: a command line. */
  BFSENS_ABOUT_DEFAULT = 5,  /**< Of a setting: its default, if that is the same for every flow. */
  BFSENS_ABOUT_CHOICES = 6,  /**< Of a setting: the words that its value may begin with, between spaces. */
  BFSENS_ABOUT_HEADING = 7   /**< Of a setting: the title of the group that it begins. */
} bfsens_about;

/** What may be true of a setting. */
typedef enum bfsens_trait {
  BFSENS_TRAIT_SWITCH = 0,      /**< It takes "yes" or "no". With an argument, it takes that too. */
  BFSENS_TRAIT_REPEATS = 1,     /**< Each value is added to those before. */
  BFSENS_TRAIT_LIST = 2,        /**< One value may hold several items, between commas. */
  BFSENS_TRAIT_FILE = 3,        /**< It names a file. */
  BFSENS_TRAIT_FOLDER = 4,      /**< It names a folder. */
  BFSENS_TRAIT_PRESENTATION = 5 /**< It only steers how the command reads or prints. A study ignores it. */
} bfsens_trait;

/** Told of a ::bfsens_event, on the thread that runs the study. It may read the study, but not change it.
 * Returns 0 to go on, or the ::bfsens_status with which the run should end. */
typedef int (*bfsens_observer_fn)(void *data, bfsens_event event);

/** Copies the values of the process @p root to all the others, which call it together. Returns 0 on success.
 */
typedef int (*bfsens_share_fn)(void *data, int root, double *values, bfsens_index length);

/** Creates a study without settings. @p kind is the name of a command, such as "optimize". */
BFSENS_API bfsens_status bfsens_study_create(bfsens_context *context, const char *kind, bfsens_study **study);

/** Gives up a study. */
BFSENS_API void bfsens_study_free(bfsens_study *study);

/** Gives a setting as it is typed after the option `--NAME`; a switch takes "yes" or "no". It replaces an
 * earlier value, unless the setting repeats. NULL returns to the default. A number may be a formula.
 *
 * The setting `case` reads a case file, whose values hold where you give none. Give it last, so that those
 * which you replace are never read. */
BFSENS_API bfsens_status bfsens_study_set(bfsens_study *study, const char *name, const char *text);

/** As bfsens_study_set(), with a number. */
BFSENS_API bfsens_status bfsens_study_set_number(bfsens_study *study, const char *name, double value);

/** As bfsens_study_set(), with a list of numbers. */
BFSENS_API bfsens_status bfsens_study_set_numbers(bfsens_study *study, const char *name, const double *values,
                                                  bfsens_index values_length);

/** Gives a mesh in place of the file of the setting `mesh`. */
BFSENS_API bfsens_status bfsens_study_set_mesh(bfsens_study *study, const bfsens_mesh *mesh);

/** Gives a flow in place of the file of the setting `load`. It is used as it is, unless settings change it.
 */
BFSENS_API bfsens_status bfsens_study_set_flow(bfsens_study *study, const bfsens_flow *flow);

/** Gives an objective in place of the setting `objective`, and its flow as bfsens_study_set_flow() does. */
BFSENS_API bfsens_status bfsens_study_set_objective(bfsens_study *study, const bfsens_objective *objective);

/** Gives a control, as it is now, in place of `wall` and the settings that shape it. It too brings its flow.
 */
BFSENS_API bfsens_status bfsens_study_set_control(bfsens_study *study, const bfsens_control *control);

/** Gives a control vector in place of the file of the setting `profile`. */
BFSENS_API bfsens_status bfsens_study_set_vector(bfsens_study *study, const double *vector,
                                                 bfsens_index vector_length);

/** 1 if the setting was given, and for a switch is on; otherwise 0. */
BFSENS_API int bfsens_study_is_set(const bfsens_study *study, const char *name);

/** The text of a setting, or of its default; empty if it has neither. Of one that repeats, the first. */
BFSENS_API const char *bfsens_study_setting(const bfsens_study *study, const char *name);

/** One of the numbers that a setting, or its default, was read as; NaN past the last. */
BFSENS_API double bfsens_study_setting_number(const bfsens_study *study, const char *name,
                                              bfsens_index index);

/** Sets the observer; NULL removes it. */
BFSENS_API bfsens_status bfsens_study_set_observer(bfsens_study *study, bfsens_observer_fn observer,
                                                   void *data);

/** How many wavenumbers of one flow different processes could compute, with the present settings. */
BFSENS_API bfsens_index bfsens_study_point_count(const bfsens_study *study);

/** Says that @p size processes run this study together, of which only rank 0 writes files. With @p spread,
 * they take different wavenumbers. Without, all make the same calls, so they can share a distributed solver.
 */
BFSENS_API bfsens_status bfsens_study_set_group(bfsens_study *study, int rank, int size, int spread,
                                                bfsens_share_fn share, void *data);

/** Checks that the settings go together and that their files can be written, and creates the folder of the
 * setting `out`. A run begins with this. */
BFSENS_API bfsens_status bfsens_study_check(bfsens_study *study);

/** Runs the study, and replaces its document. Each warning goes to the log as it comes, and at the end the
 * context holds those of this run. After a failure, the document keeps the results that were finished. */
BFSENS_API bfsens_status bfsens_study_run(bfsens_study *study);

/** The number at a path, 1 or 0 for true or false, and NaN for anything else. */
BFSENS_API double bfsens_study_number(const bfsens_study *study, const char *path);

/** The text at a path, and empty for anything else. It is valid until the next run. */
BFSENS_API const char *bfsens_study_text(const bfsens_study *study, const char *path);

/** The number of items in the list or the map at a path, and 0 for anything else. */
BFSENS_API bfsens_index bfsens_study_length(const bfsens_study *study, const char *path);

/** Copies the number at @p item, a path that may be empty, from each item of the list at @p path. So
 * "results" and "mean_shift" give a column. Where an item has no such number, it gives NaN. */
BFSENS_API bfsens_status bfsens_study_numbers(const bfsens_study *study, const char *path, const char *item,
                                              double *values, bfsens_index values_length);

/** What is at a path, as JSON on one line, with or without the @p details in it. The text is valid until the
 * next call of this function, and is empty if memory ran out. */
BFSENS_API const char *bfsens_study_json(bfsens_study *study, const char *path, int details);

/** Gives a handle to the mesh. This and the calls below are about the last flow of a run; during one, about
 * the flow at hand. They return ::BFSENS_ERROR_NOT_FOUND if the study has no such thing. */
BFSENS_API bfsens_status bfsens_study_mesh(const bfsens_study *study, bfsens_mesh **mesh);

/** Gives a handle to the base flow. */
BFSENS_API bfsens_status bfsens_study_flow(const bfsens_study *study, bfsens_flow **flow);

/** Gives a handle to the objective. */
BFSENS_API bfsens_status bfsens_study_objective(const bfsens_study *study, bfsens_objective **objective);

/** Gives a copy of the control. */
BFSENS_API bfsens_status bfsens_study_control(const bfsens_study *study, bfsens_control **control);

/** Gives the response of the main result, which is the best of the flow's results. Since fields are too large
 * to keep for each wavenumber, this and the calls below may compute that result once more. */
BFSENS_API bfsens_status bfsens_study_response(bfsens_study *study, bfsens_response **response);

/** Gives the modes of the main result. */
BFSENS_API bfsens_status bfsens_study_modes(bfsens_study *study, bfsens_modes **modes);

/** Gives the gain of the main result. */
BFSENS_API bfsens_status bfsens_study_gain(bfsens_study *study, bfsens_gain **gain);

/** Gives the transient of the main result. */
BFSENS_API bfsens_status bfsens_study_transient(bfsens_study *study, bfsens_transient **transient);

/** Gives the diagram of a continuation, whose points are the study's results. */
BFSENS_API bfsens_status bfsens_study_diagram(bfsens_study *study, bfsens_diagram **diagram);

/** Gives the steady 3D flow of the last wavenumber, at the amplitude where the study left it. */
BFSENS_API bfsens_status bfsens_study_steady(bfsens_study *study, bfsens_steady **steady);

/** Gives the simulation. */
BFSENS_API bfsens_status bfsens_study_simulation(bfsens_study *study, bfsens_simulation **simulation);

/** Finds the length of a named array of the main result, such as "control", its control vector. */
BFSENS_API bfsens_status bfsens_study_field_size(bfsens_study *study, const char *name, bfsens_index *size);

/** Copies such an array. */
BFSENS_API bfsens_status bfsens_study_field(bfsens_study *study, const char *name, double *values,
                                            bfsens_index values_length);

/** Writes what a control vector applies, as a CSV file that bfsens_control_read() takes. It may hold a
 * vector for each of up to 32 spanwise harmonics. */
BFSENS_API bfsens_status bfsens_control_write(const bfsens_control *control, const double *vector,
                                              bfsens_index vector_length, const char *path);

/** The number of kinds of study. */
BFSENS_API bfsens_index bfsens_kind_count(void);

/** The index of the kind of this name, whatever its case, or -1. With @p nearest, a misspelt name will do. */
BFSENS_API bfsens_index bfsens_kind_find(const char *name, int nearest);

/** A text about a kind. */
BFSENS_API const char *bfsens_kind_text(bfsens_index kind, bfsens_about about);

/** 1 if this kind takes this setting, otherwise 0. */
BFSENS_API int bfsens_kind_takes(bfsens_index kind, bfsens_index setting);

/** The number of settings, which are in the order of the command's help. Indices may change with a release.
 */
BFSENS_API bfsens_index bfsens_setting_count(void);

/** As bfsens_kind_find(), for a setting. */
BFSENS_API bfsens_index bfsens_setting_find(const char *name, int nearest);

/** A text about a setting. */
BFSENS_API const char *bfsens_setting_text(bfsens_index setting, bfsens_about about);

/** 1 if a setting has this trait, otherwise 0. */
BFSENS_API int bfsens_setting_has(bfsens_index setting, bfsens_trait trait);

#ifdef __cplusplus
}
#endif

#endif
