#include "harness.h"

#include "files.h"

#include <ftw.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static arena memory;
static record *documents;
static char *home;

const char *text_of(const char *format, ...) {
  char text[4096];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  return arena_format(&memory, "%s", text);
}

int harness_begin(void **state) {
  (void)state;
  const char *meshes = getenv("BFSENS_MESHES");
  const char *temporary = getenv("TMPDIR");
  documents = list_new();
  char *folder = arena_format(&memory, "%s/bfsens-XXXXXX", temporary ? temporary : "/tmp");
  if (!meshes || !getenv("BFSENS_COMMAND") || !(home = mkdtemp(folder)) || chdir(home) != 0 ||
      symlink(meshes, "meshes") != 0)
    return -1;
  return run("flow " COARSE "--save step.flow").status;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
  (void)status, (void)kind, (void)place;
  return remove(path);
}

int harness_end(void **state) {
  (void)state;
  const int status = home ? nftw(home, remove_entry, 8, FTW_DEPTH | FTW_PHYS) : 0;
  json_object_put(documents);
  arena_release(&memory);
  return status;
}

const char *read_file(const char *path) {
  struct stat status;
  FILE *stream = stat(path, &status) == 0 ? fopen(path, "rb") : NULL;
  if (!stream)
    return NULL;
  char *text = NEW(&memory, char, status.st_size + 1);
  text[fread(text, 1, (size_t)status.st_size, stream)] = '\0';
  (void)fclose(stream);
  return text;
}

void write_file(const char *path, const char *text) {
  assert_int_equal(file_write(path, text, strlen(text)), BFSENS_OK);
}

pid_t start(const char *arguments, int error_descriptor) {
  write_file("stderr", "");
  const char *line =
      text_of("exec \"$BFSENS_COMMAND\" >stdout %s %s", error_descriptor < 0 ? "2>stderr" : "", arguments);
  const pid_t process = fork();
  assert_true(process >= 0);
  if (process == 0) {
    (void)signal(SIGINT, SIG_DFL); /* as at a terminal, even if the tests run in the background */
    if (error_descriptor >= 0)
      (void)dup2(error_descriptor, STDERR_FILENO);
    (void)execl("/bin/sh", "sh", "-c", line, (char *)NULL);
    _exit(127);
  }
  return process;
}

static const char *read_stream(const char *path) {
  const char *text = read_file(path);
  return text ? text : "";
}

outcome finish(pid_t process) {
  int status = 0;
  assert_int_equal(waitpid(process, &status, 0), process);
  return (outcome){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_stream("stdout"),
                   read_stream("stderr")};
}

outcome run(const char *arguments) {
  return finish(start(arguments, -1));
}

const char *run_text(const char *arguments) {
  const outcome o = run(arguments);
  if (o.status != 0)
    fail_msg("bfsens %s\nended with %d: %s", arguments, o.status, o.err);
  return o.out;
}

const record *parse(const char *text) {
  assert_non_null(text);
  json_tokener *tokener = json_tokener_new();
  json_tokener_set_flags(tokener, JSON_TOKENER_STRICT | JSON_TOKENER_VALIDATE_UTF8);
  const record *document = list_add(documents, json_tokener_parse_ex(tokener, text, -1));
  json_tokener_free(tokener);
  if (!document)
    fail_msg("This is not one JSON document:\n%s", text);
  return document;
}

const record *run_json(const char *arguments) {
  return parse(run_text(text_of("%s --json", arguments)));
}

void expect_refusal(int status, const char *arguments, const char *words) {
  const outcome o = run(arguments);
  const char *error = strstr(o.err, "bfsens: error: ");
  if (o.status != status || *o.out || !error || !strstr(error, words))
    fail_msg("bfsens %s\nshould end with %d and '%s', but ended with %d:\n%s%s", arguments, status, words,
             o.status, o.out, o.err);
}

void expect_files(const char *folder, const char *names) {
  for (const char *name = names; *name; name += strspn(name, " ")) {
    const int length = (int)strcspn(name, " ");
    const char *path = text_of("%s/%.*s", folder, length, name);
    struct stat status;
    if (stat(path, &status) != 0 || status.st_size == 0)
      fail_msg("%s was not written.", path);
    name += length;
  }
}

int count_of(const char *text, const char *part) {
  int count = 0;
  for (const char *at = text ? strstr(text, part) : NULL; at; at = strstr(at + 1, part))
    count++;
  return count;
}

double csv_value(const char *text, int row, int column) {
  for (; text && row > 0; row--)
    text = strchr(text, '\n') ? strchr(text, '\n') + 1 : NULL;
  for (; text && column > 0; column--)
    text = text[strcspn(text, ",\n")] == ',' ? strchr(text, ',') + 1 : NULL;
  char *end = NULL;
  const double value = text && *text != '\n' ? strtod(text, &end) : NAN;
  return end != text ? value : NAN;
}

double first(const record *document, const char *key) {
  return record_value(record_at(document, "results/0"), key);
}

void check_close(double value, double expected, double tolerance, const char *what, const char *file,
                 int line) {
  if (fabs(value - expected) <= tolerance * fabs(expected))
    return;
  print_error("%s is %.12g, not %.12g to within %g of it\n", what, value, expected, tolerance);
  _fail(file, line);
}

void check_holds(const char *text, const char *part, const char *file, int line) {
  if (text && strstr(text, part))
    return;
  print_error("'%s' is not in:\n%.900s\n", part, text ? text : "(nothing)");
  _fail(file, line);
}
