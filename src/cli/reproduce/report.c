#include "report.h"

#include "files.h"
#include "table.h"

#include <errno.h>
#include <string.h>

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>Optimal spanwise-periodic control of a backward-facing step</title>\n<style>\n"
    "body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 system-ui, sans-serif;\n"
    "  color: #1a1a1a; background: #fff; }\n"
    "h1 { font-size: 1.7rem; line-height: 1.25; }\n"
    "h2 { margin-top: 2.5rem; font-size: 1.3rem; border-bottom: 1px solid #ccc; break-after: avoid; }\n"
    "a { color: #0060a0; }\n"
    "nav a { margin-right: 1rem; white-space: nowrap; }\n"
    "figure { margin: 2rem 0; break-inside: avoid; }\n"
    "img { width: 100%; }\n"
    "figcaption, table { font-size: 0.92rem; }\n"
    "sub, sup { line-height: 0; }\n"
    "small { color: #555; }\n"
    ".wide { overflow-x: auto; }\n"
    "table { border-collapse: collapse; width: 100%; }\n"
    "th, td { padding: 0.3rem 0.6rem; border-bottom: 1px solid #e2e2e2; text-align: left; vertical-align: "
    "top; }\n"
    "td:first-child { width: 42%; }\n"
    ".number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }\n"
    ".failure { padding: 0.5rem 1rem; border-left: 4px solid #d55e00; background: #fdf1e8; }\n"
    "</style>\n</head>\n<body>\n"
    "<h1>Optimal spanwise-periodic control of a backward-facing step</h1>\n";

static void put_text(FILE *stream, const char *text) {
  for (; *text; text++)
    put(stream, strchr("<>&\"'", *text) ? "&#%d;" : "%c", *text);
}

/* Each figure is a document of its own, since cairo gives the same names to the glyphs of all of them. */
static bfsens_status put_base64(FILE *stream, const char *path) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  FILE *source = fopen(path, "rb");
  unsigned char bytes[3] = {0};
  for (size_t count = 0; source && (count = fread(bytes, 1, sizeof bytes, source)) > 0;
       memset(bytes, 0, sizeof bytes)) {
    const unsigned bits = (unsigned)bytes[0] << 16 | (unsigned)bytes[1] << 8 | bytes[2];
    for (size_t k = 0; k < 4; k++)
      (void)putc(k <= count ? digits[bits >> (18 - 6 * k) & 63] : '=', stream);
  }
  const bool complete = source && !ferror(source);
  const int cause = errno;
  if (source)
    (void)fclose(source);
  return complete ? BFSENS_OK
                  : FAIL(BFSENS_ERROR_FILE,
                         "Cannot read '%s' back for the report: %s. Leave the folder alone during the run.",
                         path, strerror(cause));
}

static bfsens_status put_introduction(FILE *stream, const paper *s) {
  HANDLE(mesh, mesh);
  TRY(bfsens_space_mesh(s->base.space, &mesh));
  put(stream,
      "<p>This is the study of Yim, Shukla, Gallaire and Boujo "
      "(<a href=\"https://arxiv.org/abs/1907.01774\">arXiv:1907.01774</a>), computed by bfsens %s on %lld "
      "triangles of order %d (mesh density %g; %g for drawing the adjoint and the optimal profiles). Lengths "
      "are in step heights and speeds in the peak inflow speed, which also define Re. Unless a figure says "
      "otherwise, Re = 500.</p>\n"
      "<p>A control <i>ε c</i>(<i>x</i>) cos <i>βz</i>, where the integral of <i>c</i><sup>2</sup> along the "
      "wall is 1, moves the mean reattachment point by <i>ε</i><sup>2</sup> " HTML_SHIFT
      ". That coefficient is the mean shift. Blowing and deformation are positive into the "
      "fluid.</p>\n<nav>\n",
      bfsens_version(), (long long)bfsens_mesh_triangle_count(mesh), bfsens_space_order(s->base.space),
      s->density, s->fine_density);
  for (bfsens_index i = 0; i < s->entry_count; i++)
    if (s->entries[i].kind == ENTRY_HEADING)
      put(stream, "<a href=\"#part-%lld\">%s</a>\n", (long long)i, s->entries[i].text);
  put(stream, "</nav>\n");
  return BFSENS_OK;
}

static void put_number(FILE *stream, const char *sign, double value, int digits, const char *unit) {
  put(stream, "<td class=\"number\">");
  const int power = (int)floor(log10(fmax(fabs(value), 1)));
  if (!isfinite(value))
    put(stream, "none");
  else if (power < 6)
    put(stream, "%s%.*g%s", value < 0 ? "−" : sign, power < digits ? digits : power + 1, fabs(value), unit);
  else
    put(stream, "%s%.*g × 10<sup>%d</sup>%s", value < 0 ? "−" : sign, digits, fabs(value) / pow(10, power),
        power, unit);
  put(stream, "</td>");
}

static void put_table(FILE *stream, const record *rows) {
  put(stream,
      "<h2>Our numbers beside the paper's</h2>\n<div class=\"wide\"><table>\n<tr><th>Quantity</th>"
      "<th class=\"number\">bfsens</th><th class=\"number\">Paper</th><th class=\"number\">Difference</th>"
      "<th>Remark</th></tr>\n");
  for (bfsens_index i = 0; i < list_length(rows); i++) {
    const record *row = list_at(rows, i);
    put(stream, "<tr><td>");
    put_text(stream, record_string(row, "quantity"));
    put(stream, "</td>");
    put_number(stream, "", record_value(row, "ours"), 4, "");
    put_number(stream, "", record_value(row, "paper"), 4, "");
    put_number(stream, "+", 100 * (record_value(row, "ours") / record_value(row, "paper") - 1), 2, " %");
    put(stream, "<td><small>");
    put_text(stream, paper_remark((number)i));
    put(stream, "</small></td></tr>\n");
  }
  put(stream, "</table></div>\n");
}

static bfsens_status put_figure(FILE *stream, const paper *s, const entry *item) {
  SCRATCH(scratch);
  put(stream, "<figure id=\"%s\">\n<img alt=\"%s\" src=\"data:image/svg+xml;base64,", item->name,
      item->title);
  TRY(put_base64(stream, arena_format(&scratch, "%s/%s.svg", s->folder, item->name)));
  put(stream,
      "\">\n<figcaption><b>%s.</b> %s <small>Files: %s.svg and .png; data in "
      "%s*.csv.</small></figcaption>\n</figure>\n",
      item->title, item->text, item->name, item->name);
  return BFSENS_OK;
}

static void put_warnings(FILE *stream, const record *warnings) {
  const bfsens_index count = list_length(warnings);
  put(stream, "%s", count > 0 ? "<h2>Warnings from this run</h2>\n<ul>\n" : "");
  for (bfsens_index i = 0; i < count; i++) {
    put(stream, "<li>");
    put_text(stream, json_object_get_string(list_at(warnings, i)));
    put(stream, "</li>\n%s", i + 1 == count ? "</ul>\n" : "");
  }
}

bfsens_status paper_write_report(const paper *s, const record *rows, const record *warnings) {
  SCRATCH(scratch);
  OUTPUT_FILE(file);
  TRY(file_open(&file, arena_format(&scratch, "%s/report.html", s->folder)));
  put(file.stream, "%s", HEAD);
  TRY(put_introduction(file.stream, s));
  put_table(file.stream, rows);
  for (bfsens_index i = 0; i < s->entry_count; i++) {
    const entry *item = &s->entries[i];
    if (item->kind == ENTRY_FIGURE)
      TRY(put_figure(file.stream, s, item));
    else if (item->kind == ENTRY_HEADING)
      put(file.stream, "<h2 id=\"part-%lld\">%s</h2>\n", (long long)i, item->text);
    else {
      put(file.stream, "<p class=\"failure\">This part stopped early. ");
      put_text(file.stream, item->text);
      put(file.stream, "</p>\n");
    }
  }
  put_warnings(file.stream, warnings);
  put(file.stream, "</body>\n</html>\n");
  return file_commit(&file);
}
