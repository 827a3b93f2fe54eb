#include "io/archive.h"

#include <string.h>

enum { WORD = 8, HEAD = 3 * WORD };

/* The high bit and the line feed show a copy that was made in text mode. */
static const char signature[WORD + 1] = "\211BFSENS\n";

static const struct {
  char code[WORD + 1];
  const char *name;
  int newest; /* of its versions */
} kinds[] = {[BFS_ARCHIVE_FLOW] = {"flow    ", "a saved flow", 2},
             [BFS_ARCHIVE_CHECKPOINT] = {"checkpnt", "a checkpoint of a simulation", 2}};

static uint32_t crc_table[256];

static void fill_crc_table(void) {
  for (uint32_t byte = 0; byte < 256; byte++) {
    crc_table[byte] = byte;
    for (int bit = 0; bit < 8; bit++)
      crc_table[byte] = crc_table[byte] >> 1 ^ (crc_table[byte] & 1 ? 0xedb88320U : 0);
  }
}

uint32_t bfs_crc32(uint32_t crc, const void *bytes, size_t length) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, fill_crc_table);
  crc = ~crc;
  for (size_t i = 0; i < length; i++)
    crc = crc >> 8 ^ crc_table[(crc ^ ((const unsigned char *)bytes)[i]) & 0xff];
  return ~crc;
}

static void pack_bytes(bfs_packer *packer, const void *bytes, size_t length) {
  packer->checksum = bfs_crc32(packer->checksum, bytes, length);
  bfs_output_write(packer->output, bytes, length);
}

static void pack_word(bfs_packer *packer, const void *word) {
  uint64_t bits = 0;
  memcpy(&bits, word, WORD);
  unsigned char bytes[WORD];
  for (int i = 0; i < WORD; i++)
    bytes[i] = (unsigned char)(bits >> 8 * i);
  pack_bytes(packer, bytes, WORD);
}

void bfs_pack_integer(bfs_packer *packer, bfsens_index value) {
  pack_word(packer, &value);
}

void bfs_pack_real(bfs_packer *packer, double value) {
  pack_word(packer, &value);
}

void bfs_pack_text(bfs_packer *packer, const char *text) {
  bfs_pack_integer(packer, (bfsens_index)strlen(text));
  pack_bytes(packer, text, strlen(text));
}

void bfs_pack_array(bfs_packer *packer, const void *values, bfsens_index count) {
  bfs_pack_integer(packer, count);
  for (bfsens_index i = 0; i < count; i++)
    pack_word(packer, (const char *)values + WORD * i);
}

bfsens_status bfs_pack_begin(bfs_pool *pool, const char *path, bfs_archive_kind kind, bfs_packer *packer) {
  return bfs_pack_begin_version(pool, path, kind, kinds[kind].newest, packer);
}

bfsens_status bfs_pack_begin_version(bfs_pool *pool, const char *path, bfs_archive_kind kind, int version,
                                     bfs_packer *packer) {
  *packer = (bfs_packer){0};
  BFS_TRY(bfs_output_open(pool, path, &packer->output));
  pack_bytes(packer, signature, WORD);
  pack_bytes(packer, kinds[kind].code, WORD);
  bfs_pack_integer(packer, version);
  return BFSENS_OK;
}

bfsens_status bfs_pack_end(bfs_packer *packer) {
  bfs_pack_integer(packer, packer->checksum);
  return bfs_output_commit(packer->output);
}

static bool is_intact(bfs_scanner s) {
  const size_t length = (size_t)(s.end - s.start);
  if (length < HEAD + WORD)
    return false;
  s.at = s.end - WORD;
  return bfs_scan_bits(&s, WORD) == bfs_crc32(0, s.start, length - WORD);
}

bfsens_status bfs_unpack_begin(bfs_pool *pool, const char *path, bfs_archive_kind kind, bfs_scanner *s) {
  bfsens_context *context = pool->context;
  bfs_span content;
  BFS_TRY(bfs_file_read(pool, path, &content));
  if (content.length < WORD || memcmp(content.start, signature, WORD) != 0)
    return BFS_FAIL(context, BFSENS_ERROR_FORMAT,
                    "\"%.500s\" is not %s, or its start is damaged. Give a file that bfsens saved.", path,
                    kinds[kind].name);
  *s = bfs_scanner_open(context, path, content);
  s->binary = true;
  if (!is_intact(*s))
    return BFS_FAIL(
        context, BFSENS_ERROR_FORMAT,
        "\"%.500s\" is damaged or truncated: its checksum is wrong. Copy it again, in binary mode, or "
        "compute it anew.",
        path);
  s->at += HEAD - WORD;
  s->end -= WORD;
  const bfsens_index version = bfs_scan_integer(s, WORD);
  if (memcmp(content.start + WORD, kinds[kind].code, WORD) != 0)
    return BFS_FAIL(context, BFSENS_ERROR_FORMAT,
                    "\"%.500s\" is a file of bfsens, but of another kind. Give %s.", path, kinds[kind].name);
  if (version > kinds[kind].newest)
    return BFS_FAIL(context, BFSENS_ERROR_FORMAT,
                    "\"%.500s\" has version %lld of the format, and bfsens " BFSENS_VERSION
                    " reads up to %d. Use a newer release.",
                    path, (long long)version, kinds[kind].newest);
  return bfs_unpack_check(s, version > 0, "version");
}

bfsens_status bfs_unpack_check(bfs_scanner *s, bool condition, const char *part) {
  if (!condition)
    bfs_scan_fail(s, "the %s does not follow the format. Save the file again.", part);
  return s->status;
}

static bfsens_index unpack_length(bfs_scanner *s, int size) {
  const bfsens_index count = bfs_scan_integer(s, WORD);
  return bfs_unpack_check(s, count >= 0 && count <= (s->end - s->at) / size, "length") == BFSENS_OK ? count
                                                                                                    : 0;
}

bfsens_index bfs_unpack_integer(bfs_scanner *s) {
  return bfs_scan_integer(s, WORD);
}

bfsens_index bfs_unpack_count(bfs_scanner *s, int numbers) {
  return unpack_length(s, numbers * WORD);
}

bfsens_status bfs_unpack_text(bfs_pool *pool, bfs_scanner *s, const char **text) {
  const bfsens_index length = unpack_length(s, 1);
  *text = bfs_printable_copy(pool, (bfs_span){s->at, (size_t)length});
  BFS_ALLOCATED(pool);
  s->at += length;
  return s->status;
}

bfsens_status bfs_unpack_integers(bfs_pool *pool, bfs_scanner *s, bfsens_index **values,
                                  bfsens_index *count) {
  *count = unpack_length(s, WORD);
  *values = BFS_NEW(pool, bfsens_index, *count);
  BFS_ALLOCATED(pool);
  for (bfsens_index i = 0; i < *count; i++)
    (*values)[i] = bfs_scan_integer(s, WORD);
  return s->status;
}

bfsens_status bfs_unpack_reals(bfs_pool *pool, bfs_scanner *s, double **values, bfsens_index *count) {
  *count = unpack_length(s, WORD);
  *values = BFS_NEW(pool, double, *count);
  BFS_ALLOCATED(pool);
  for (bfsens_index i = 0; i < *count; i++)
    (*values)[i] = bfs_scan_real(s);
  return s->status;
}
