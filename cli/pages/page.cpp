#include "pages/page.h"

#include "page_assets.h"

namespace bough::cli {

std::string page_html(PageKind kind, const JsonObject& data) {
  std::string html = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>bough</title>
<style>
)";
  html.append(assets::page_css).append("</style>\n</head>\n<body>\n");
  html.append("<noscript>This report is drawn by the script inside it.</noscript>\n");
  html.append(R"(<script id="data" type="application/json">)")
      .append(data.text())
      .append("</script>\n<script>\n");
  html.append(assets::page_js).append(assets::chart_js);
  html.append(kind == PageKind::comparison ? assets::comparison_js : assets::solve_js);
  return html + "</script>\n</body>\n</html>\n";
}

}  // namespace bough::cli
