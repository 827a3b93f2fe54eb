/* The harness. The first argument is the folder of the corpus, which gets the seeds.
 *
 * Beyond what the sanitizers find, every seed must be accepted, and a refusal must blame the input with a
 * message that is safe to print. */
#include "io/fuzz/fuzz.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static bfs_pool lasting;
static const char *corpus;

void fuzz_require(bool condition, const char *text) {
  if (condition)
    return;
  (void)fprintf(stderr, "Not true: %s\nMessage: %s\n", text, bfsens_context_message(lasting.context));
  abort();
}

const char *fuzz_file(bfs_span content, bool seal) {
  static FILE *file;
  static char path[32];
  file = file ? file : tmpfile();
  FUZZ_REQUIRE(file != NULL);
  const uint32_t checksum = seal ? bfs_crc32(0, content.start, content.length) : 0;
  rewind(file);
  (void)fwrite(content.start, 1, content.length, file);
  for (int i = 0; i < 8 && seal; i++)
    (void)fputc(i < 4 ? (int)(checksum >> 8 * i & 255) : 0, file);
  FUZZ_REQUIRE(fflush(file) == 0 && ftruncate(fileno(file), ftell(file)) == 0);
  (void)snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
  return path;
}

const char *fuzz_scratch_path(void) {
  static char path[PATH_MAX];
  (void)snprintf(path, sizeof path, "%s.scratch", corpus);
  return path;
}

void fuzz_seed(bfs_span input) {
  static int count;
  BFS_SCRATCH(scratch, lasting.context);
  FUZZ_REQUIRE(fuzz_parse(&scratch, input) == BFSENS_OK);
  char path[PATH_MAX];
  (void)snprintf(path, sizeof path, "%s/seed-%d", corpus, count++);
  FILE *file = fopen(path, "wb");
  FUZZ_REQUIRE(file && fwrite(input.start, 1, input.length, file) == input.length && fclose(file) == 0);
}

void fuzz_seed_text(const char *text) {
  fuzz_seed((bfs_span){text, strlen(text)});
}

bfsens_status fuzz_seed_archive(bfs_pool *pool, const char *path) {
  bfs_span content;
  BFS_TRY(bfs_file_read(pool, path, &content));
  fuzz_seed((bfs_span){content.start, content.length - 8});
  return BFSENS_OK;
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
  FUZZ_REQUIRE(*count > 1 && bfsens_context_create(&lasting.context) == BFSENS_OK);
  corpus = (*arguments)[1];
  FUZZ_REQUIRE(fuzz_prepare(&lasting) == BFSENS_OK);
  (*arguments)[1] =
      (*arguments)[0]; /* what follows says whether to search the corpus, or to replay a finding */
  ++*arguments;
  --*count;
  return 0;
}

static bool is_printable(const char *text) {
  return *text && bfs_printable_length((bfs_span){text, strlen(text)}) == strlen(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
  bfsens_context *context = lasting.context;
  BFS_SCRATCH(scratch, context);
  context->message[0] = '\0';
  const bfsens_status status = fuzz_parse(&scratch, (bfs_span){(const char *)bytes, length});
  FUZZ_REQUIRE(status == BFSENS_OK || status == BFSENS_ERROR_FORMAT || status == BFSENS_ERROR_ARGUMENT);
  FUZZ_REQUIRE(status == BFSENS_OK || is_printable(context->message));
  for (bfsens_index i = 0; i < bfsens_context_warning_count(context); i++)
    FUZZ_REQUIRE(is_printable(bfsens_context_warning(context, i)));
  bfsens_context_clear_warnings(context);
  return 0;
}
