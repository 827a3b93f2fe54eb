#include "study/settings/words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 40 };

const char *bfs_word_next(const char *word) {
  word += strcspn(word, " ");
  return word + strspn(word, " ");
}

int bfs_word_index(const char *words, const char *word) {
  const size_t length = strlen(word);
  for (int index = 0; *words; words = bfs_word_next(words), index++)
    if (strcspn(words, " ") == length && strncasecmp(words, word, length) == 0)
      return index;
  return -1;
}

const char *bfs_word_list(bfs_store *store, const char *words) {
  const char *list = "";
  for (const char *word = words; *word; word = bfs_word_next(word))
    list = bfs_format(store, "%s%s%.*s", list, word == words ? "" : (*bfs_word_next(word) ? ", " : " or "),
                      (int)strcspn(word, " "), word);
  return list;
}

static int least(int a, int b) {
  return a < b ? a : b;
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
  int d[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
  for (int i = 0; i <= a_length; i++)
    for (int j = 0; j <= b_length; j++) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      const int change = tolower((unsigned char)a[i - 1]) != b[j - 1];
      d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + change);
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
    }
  return d[a_length][b_length];
}

int bfs_word_distance(const char *word, const char *typed) {
  const int typed_length = (int)strnlen(typed, LONGEST_WORD);
  const int length = least((int)strcspn(word, " "), LONGEST_WORD);
  const int distance = edit_distance(typed, typed_length, word, length);
  if (distance <= 1 + typed_length / 4)
    return distance;

  /* An abbreviation or a longer form, such as visc or reynolds, comes second. */
  const int shared = least(length, typed_length);
  return shared >= 2 && strncasecmp(typed, word, (size_t)shared) == 0 ? BFS_UNLIKE - shared : BFS_UNLIKE;
}

const char *bfs_word_suggestion(bfs_store *store, const char *words, const char *typed) {
  const char *best = words;
  for (const char *word = words; *word; word = bfs_word_next(word))
    if (bfs_word_distance(word, typed) < bfs_word_distance(best, typed))
      best = word;
  return bfs_word_distance(best, typed) < BFS_UNLIKE
             ? bfs_format(store, " Did you mean '%.*s'?", (int)strcspn(best, " "), best)
             : "";
}

char *bfs_word_trim(char *text) {
  while (isspace((unsigned char)*text))
    text++;
  for (size_t length = strlen(text); length > 0 && isspace((unsigned char)text[length - 1]); length--)
    text[length - 1] = '\0';
  return text;
}
