#include "text.h"

#include <string.h>

static const double QUARTER_TURN = 1.57079632679489662;

/* A place in a text, and the character that was read last. */
typedef struct reader {
  const char *at;
  bool verbatim, in_formula;
  int script; /* -1 below the line, 1 above it */
  char character[5];
} reader;

static bool skip_markup(reader *r) {
  if (r->verbatim)
    return false;
  if (*r->at == '$' && (r->in_formula || strchr(r->at + 1, '$'))) {
    r->in_formula = !r->in_formula;
    r->script = 0;
  } else if (r->in_formula && (*r->at == '_' || *r->at == '^') && r->at[1] == '{')
    r->script = *r->at++ == '^' ? 1 : -1;
  else if (r->script != 0 && *r->at == '}')
    r->script = 0;
  else
    return false;
  r->at++;
  return true;
}

static bool read_character(reader *r) {
  while (skip_markup(r))
    continue;
  size_t length = *r->at ? 1 : 0;
  while (length > 0 && length < 4 && (r->at[length] & 0xc0) == 0x80)
    length++;
  memcpy(r->character, r->at, length);
  r->character[length] = '\0';
  r->at += length;
  return length > 0;
}

static bool is_letter(const char *character) {
  const unsigned char first = (unsigned char)character[0];
  const bool greek = first == 0xce || first == 0xcf;
  return greek || (first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z');
}

/* Sets a text along the baseline from the origin, and returns its width. */
static double set(cairo_t *cr, const char *text, text_style style, bool visible) {
  double x = 0;
  double width = 0;
  double scripts_start = 0; /* a superscript stands over a subscript */
  int script = 0;
  for (reader r = {.at = text, .verbatim = style.verbatim}; read_character(&r); script = r.script) {
    if (script == 0 || r.script == 0)
      scripts_start = width;
    if (r.script != script)
      x = scripts_start;
    const bool italic = r.in_formula && is_letter(r.character);
    cairo_select_font_face(cr, "DejaVu Sans", italic ? CAIRO_FONT_SLANT_OBLIQUE : CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, r.script ? 0.72 * style.size : style.size);
    if (visible) {
      cairo_move_to(cr, x, style.size * (r.script > 0 ? -0.42 : -0.24 * r.script));
      cairo_show_text(cr, r.character);
    }
    cairo_text_extents_t extents;
    cairo_text_extents(cr, r.character, &extents);
    x += extents.x_advance;
    width = x > width ? x : width;
  }
  return width;
}

double text_width(cairo_t *cr, const char *text, text_style style) {
  return set(cr, text, style, false);
}

void text_draw(cairo_t *cr, double x, double y, const char *text, text_style style) {
  const double width = text_width(cr, text, style);
  cairo_save(cr);
  cairo_translate(cr, x, y);
  if (style.upright)
    cairo_rotate(cr, -QUARTER_TURN);
  cairo_translate(cr, -style.anchor * width, 0.36 * style.size);
  cairo_set_source_rgb(cr, 0, 0, 0);
  set(cr, text, style, true);
  cairo_restore(cr);
  cairo_new_path(cr);
}

void text_plain(const char *text, char *plain, size_t size) {
  size_t used = 0;
  int script = 0;
  for (reader r = {.at = text}; read_character(&r) && used + sizeof r.character + 1 < size;
       script = r.script) {
    if (r.script != 0 && r.script != script)
      plain[used++] = r.script > 0 ? '^' : '_';
    for (const char *byte = r.character; *byte; byte++)
      plain[used++] = *byte;
  }
  plain[used] = '\0';
}
