/* What the files of the option parser share. */
#ifndef BFSENS_CLI_OPTIONS_PARTS_H
#define BFSENS_CLI_OPTIONS_PARTS_H

#include "options/options.h"

/* Words between spaces. word_index() ignores case, and gives -1 for a word that is not there. */
int word_index(const char *words, const char *word);
char *word_list(arena *memory, const char *words);

/* " Did you mean 'PREFIXWORD'?" for the nearest of the words, or "" if none is near. */
const char *word_suggestion(arena *memory, const char *words, const char *typed, const char *prefix);

/* The names of all options, and of the commands that have a bit in `commands`, as such words. */
char *option_names(arena *memory);
char *command_names(arena *memory, unsigned commands);

/* Removes the spaces at both ends, in place. */
char *trim(char *text);

/* Reads `value->text` by the option's syntax. */
bfsens_status value_parse(arena *memory, const option_spec *spec, option_value *value);

/* Parses a value and appends it to an option's list. */
bfsens_status option_append(arena *memory, option_value **list, option_id id, const char *text,
                            const char *origin);

/* Fills `values` with what a case file sets for this command. */
bfsens_status case_file_read(arena *memory, const char *path, command_id command,
                             option_value *values[OPTION_COUNT]);

/* Refuses options that clash, that lack one that they need, or that would have no effect. */
bfsens_status options_check(const options *o);

void write_man_page(FILE *stream);
void write_bash_completion(FILE *stream);

/* What the help and the man page say of an option, with its default. */
const char *option_description(arena *memory, option_id id);

#endif
