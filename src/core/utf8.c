#include "core/utf8.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

size_t bfs_character_length(const char *text, size_t available) {
  const unsigned char *bytes = (const unsigned char *)text;
  static const uint32_t least[] = {0, 0, 0xa0, 0x800, 0x10000};
  if (bytes[0] < 0x80)
    return bytes[0] >= ' ' && bytes[0] != 0x7f;
  const size_t length = bytes[0] < 0xe0 ? 2 : (bytes[0] < 0xf0 ? 3 : 4);
  if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > available)
    return 0;
  uint32_t code = bytes[0] & (0x7fU >> length);
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xc0) != 0x80)
      return 0;
    code = code << 6 | (bytes[i] & 0x3fU);
  }
  const bool reserved = (code >= 0xd800 && code < 0xe000) || code == 0xfffe || code == 0xffff;
  return code >= least[length] && code <= 0x10ffff && !reserved ? length : 0;
}

void bfs_mend_text(char *text) {
  for (const char *end = text + strlen(text); text < end;) {
    const size_t length = bfs_character_length(text, (size_t)(end - text));
    if (length == 0)
      *text = strchr("\t\n\r", *text) ? ' ' : '?';
    text += length > 0 ? length : 1;
  }
}
