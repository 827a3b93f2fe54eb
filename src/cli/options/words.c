/* Lists of words, and the one that a user probably meant. */
#include "options/parts.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 40 };

static const char *next_word(const char *word) {
  word += strcspn(word, " ");
  return word + strspn(word, " ");
}

int word_index(const char *words, const char *word) {
  const size_t length = strlen(word);
  for (int index = 0; *words; words = next_word(words), index++)
    if (strcspn(words, " ") == length && strncasecmp(words, word, length) == 0)
      return index;
  return -1;
}

char *word_list(arena *memory, const char *words) {
  char *list = arena_format(memory, "%s", "");
  for (const char *word = words; *word; word = next_word(word))
    list = arena_format(memory, "%s%s%.*s", list, word == words ? "" : (*next_word(word) ? ", " : " or "),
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

const char *word_suggestion(arena *memory, const char *words, const char *typed, const char *prefix) {
  const int typed_length = (int)strnlen(typed, LONGEST_WORD);
  const int tolerated = 1 + typed_length / 4;
  const char *best = NULL;
  int best_distance = 2 * LONGEST_WORD;
  for (const char *word = words; *word; word = next_word(word)) {
    const int length = least((int)strcspn(word, " "), LONGEST_WORD);
    int distance = edit_distance(typed, typed_length, word, length);
    const int shared = least(length, typed_length);
    if (distance > tolerated) { /* an abbreviation or a longer form, such as visc or reynolds, comes second */
      if (shared < 2 || strncasecmp(typed, word, (size_t)shared) != 0)
        continue;
      distance = 2 * LONGEST_WORD - shared;
    }
    if (distance < best_distance) {
      best = word;
      best_distance = distance;
    }
  }
  return best ? arena_format(memory, " Did you mean '%s%.*s'?", prefix, (int)strcspn(best, " "), best) : "";
}

char *option_names(arena *memory) {
  char *names = arena_format(memory, "%s", option_specs[0].name);
  for (int id = 1; id < OPTION_COUNT; id++)
    names = arena_format(memory, "%s %s", names, option_specs[id].name);
  return names;
}

char *command_names(arena *memory, unsigned commands) {
  char *names = arena_format(memory, "%s", "");
  for (int id = 0; id < COMMAND_COUNT; id++)
    if (commands >> id & 1)
      names = arena_format(memory, "%s%s%s", names, *names ? " " : "", command_specs[id].name);
  return names;
}

char *trim(char *text) {
  while (isspace((unsigned char)*text))
    text++;
  for (size_t length = strlen(text); length > 0 && isspace((unsigned char)text[length - 1]); length--)
    text[length - 1] = '\0';
  return text;
}
