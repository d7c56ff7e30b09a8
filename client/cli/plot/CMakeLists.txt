# Puts the style and the scripts into the page, and the page into a header.
set(scripts front.js chart.js scatter.js parallel.js svg.js picture.js
            details.js page.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
             page.html page.css ${scripts})
file(READ page.css style)
set(script "")
foreach(file IN LISTS scripts)
  file(READ ${file} text)
  string(APPEND script "${text}\n")
endforeach()
file(READ page.html page)
string(CONFIGURE "${page}" page @ONLY)
file(CONFIGURE OUTPUT plot_page.h @ONLY CONTENT
     "inline constexpr char kPlotPage[] = R\"page(@page@)page\";\n")
target_include_directories(pareto SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
