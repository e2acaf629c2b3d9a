reclaimsim_part(reclaimsim::disk)

# Joins the page's three files into one string literal, which page.cc includes.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.html page.css page.js)
file(READ page.html page)
file(READ page.css style)
file(READ page.js script)
string(REPLACE "@style@" "${style}" page "${page}")
string(REPLACE "@script@" "${script}" page "${page}")
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/sim/picture/page.inc
  CONTENT "R\"page(@page@)page\"\n" @ONLY)
