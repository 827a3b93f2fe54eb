#include "files.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bfsens_status cannot_write(const char *path, int cause) {
  return FAIL(BFSENS_ERROR_FILE,
              "Cannot write '%s': %s. Choose a place that you can write to, and that has room.", path,
              strerror(cause));
}

bfsens_status file_open(output_file *file, const char *path) {
  file->path = arena_format(&file->memory, "%s", path);
  file->temporary = arena_format(&file->memory, "%s.%ld.tmp", path, (long)getpid());
  (void)unlink(file->temporary); /* left by a killed process that had the same id */
  file->stream = fopen(file->temporary, "wbx");
  return file->stream ? BFSENS_OK : cannot_write(path, errno);
}

bfsens_status file_commit(output_file *file) {
  bool written = fflush(file->stream) == 0 && !ferror(file->stream) && fsync(fileno(file->stream)) == 0;
  int cause = errno;
  const bool closed = fclose(file->stream) == 0;
  file->stream = NULL;
  if (written && (!closed || rename(file->temporary, file->path) != 0)) {
    written = false;
    cause = errno;
  }
  if (!written)
    (void)unlink(file->temporary);
  const bfsens_status status = written ? BFSENS_OK : cannot_write(file->path, cause ? cause : EIO);
  file_discard(file);
  return status;
}

void file_discard(output_file *file) {
  if (file->stream) {
    (void)fclose(file->stream);
    (void)unlink(file->temporary);
  }
  arena_release(&file->memory);
  *file = (output_file){0};
}

bfsens_status file_write(const char *path, const void *bytes, size_t size) {
  OUTPUT_FILE(file);
  TRY(file_open(&file, path));
  (void)fwrite(bytes, 1, size, file.stream);
  return file_commit(&file);
}

void put(FILE *stream, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vfprintf(stream, format, arguments);
  va_end(arguments);
}

const char *number_text(char text[NUMBER_SIZE], double value) {
  for (int digits = 15; digits <= 17; digits++) {
    (void)snprintf(text, NUMBER_SIZE, "%.*g", digits, value);
    if (strtod(text, NULL) == value)
      break;
  }
  return text;
}

void csv_text(FILE *stream, const char *text) {
  const bool is_formula = *text && strchr("=+-@\t\r", *text);
  const char *quote = is_formula || strpbrk(text, "\",;\t\r\n") ? "\"" : "";
  put(stream, "%s%s", quote, is_formula ? "'" : "");
  for (; *text; text++)
    put(stream, "%s%c", *text == '"' ? "\"" : "", *text);
  put(stream, "%s", quote);
}

void csv_number(FILE *stream, double value) {
  char text[NUMBER_SIZE];
  if (!isnan(value))
    put(stream, "%s", number_text(text, value));
}

bfsens_status csv_write(const char *path, const csv_column *columns, bfsens_index column_count,
                        bfsens_index row_count) {
  OUTPUT_FILE(file);
  TRY(file_open(&file, path));
  for (bfsens_index row = -1; row < row_count; row++)
    for (bfsens_index i = 0; i < column_count; i++) {
      if (row < 0)
        csv_text(file.stream, columns[i].name);
      else
        csv_number(file.stream, columns[i].values[row * (columns[i].stride ? columns[i].stride : 1)]);
      put(file.stream, i + 1 < column_count ? "," : "\n");
    }
  return file_commit(&file);
}
