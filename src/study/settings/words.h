/* Lists of words between spaces, and the word that a user probably meant. */
#ifndef BFS_STUDY_SETTINGS_WORDS_H
#define BFS_STUDY_SETTINGS_WORDS_H

#include "study/store.h"

/* The word after this one, or the end of the list. */
const char *bfs_word_next(const char *word);

/* Ignores case, and gives -1 for a word that is not there. */
int bfs_word_index(const char *words, const char *word);

/* As "a, b or c". */
const char *bfs_word_list(bfs_store *store, const char *words);

/* How unlike the first of these words is to what was typed, or BFS_UNLIKE if it cannot have been meant. */
enum { BFS_UNLIKE = 100 };
int bfs_word_distance(const char *word, const char *typed);

/* " Did you mean 'WORD'?" for the nearest of the words, or "" if none is near. */
const char *bfs_word_suggestion(bfs_store *store, const char *words, const char *typed);

/* Removes the spaces at both ends, in place. */
char *bfs_word_trim(char *text);

#endif
