#include "model.h"

#include <string.h>

bool figure_check(figure *f, bfsens_status status) {
  if (f->status == BFSENS_OK)
    f->status = status;
  return f->status == BFSENS_OK;
}

/* The bytes in the printable character at `text`, or 0 if there is none. */
static int character_length(const unsigned char *text) {
  if (text[0] < 0x80)
    return text[0] >= ' ' && text[0] != 0x7f;
  const int length = text[0] >= 0xf0 ? 4 : (text[0] >= 0xe0 ? 3 : 2);
  unsigned code = text[0] & (0x7fU >> length);
  for (int i = 1; i < length; i++) {
    if ((text[i] & 0xc0) != 0x80)
      return 0;
    code = code << 6 | (text[i] & 0x3fU);
  }
  static const unsigned smallest[] = {0, 0, 0x80, 0x800, 0x10000};
  const bool reserved =
      (code >= 0xd800 && code < 0xe000) || (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) == 0xfffe;
  return text[0] >= 0xc0 && text[0] < 0xf8 && code >= smallest[length] && code <= 0x10ffff && !reserved
             ? length
             : 0;
}

/* One stray byte, as in a Latin-1 name, would make cairo drop the whole figure. */
const char *figure_copy_text(figure *f, const char *text) {
  char *copy = text ? NEW(&f->memory, char, (bfsens_index)strlen(text) + 1) : NULL;
  for (size_t at = 0; copy && text[at];) {
    const size_t length = (size_t)character_length((const unsigned char *)text + at);
    if (length > 0)
      memcpy(copy + at, text + at, length);
    else
      copy[at] = '?';
    at += length > 0 ? length : 1;
  }
  return copy;
}

panel *figure_add_panel(figure *f, panel_kind kind, const char *title, const char *x_label,
                        const char *y_label) {
  if (f->status != BFSENS_OK)
    return NULL;
  panel *p = NEW(&f->memory, panel, 1);
  *p = (panel){
      .owner = f,
      .kind = kind,
      .continues_row = f->continues_row,
      .title = figure_copy_text(f, title),
      .labels = {figure_copy_text(f, x_label ? x_label : ""), figure_copy_text(f, y_label ? y_label : "")},
      .ranges = {{NAN, NAN}, {NAN, NAN}},
      .colour_range = {NAN, NAN},
      .nodes_per_triangle = 3};
  *(f->last ? &f->last->next : &f->first) = p;
  f->last = p;
  f->continues_row = false;
  return p;
}

series *panel_new_series(panel *p, const char *name, bfsens_index count, figure_style style,
                         series_role role) {
  series *s = NEW(&p->owner->memory, series, 1);
  double *xy = NEW(&p->owner->memory, double, 2 * count);
  if (style.colour == FIGURE_NEXT_COLOUR) {
    const int round = p->colours_used / FIGURE_GREY; /* once the colours are spent, dashes tell lines apart */
    if (style.line == FIGURE_SOLID)
      style.line = (figure_line)(round % (FIGURE_DOTTED + 1));
    style.colour = (figure_colour)(FIGURE_BLUE + p->colours_used++ % FIGURE_GREY);
  }
  *s = (series){figure_copy_text(p->owner, name), xy, count, style, role, NULL};
  *(p->last ? &p->last->next : &p->first) = s;
  p->last = s;
  return s;
}
