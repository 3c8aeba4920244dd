# Gives `source` the header page_source.inc: `page` as a string literal, with the style sheets and
# scripts that it names put in their places.
function(pcma_embed_page source page)
  cmake_path(ABSOLUTE_PATH page)
  cmake_path(GET page PARENT_PATH folder)
  file(READ "${page}" html)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${page}")
  string(REGEX MATCHALL "[a-z]+\\.(css|js)\"" parts "${html}")
  string(REPLACE "\"" "" parts "${parts}")
  foreach(part IN LISTS parts)
    file(READ "${folder}/${part}" text)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${folder}/${part}")
    string(REPLACE "<link rel=\"stylesheet\" href=\"${part}\">" "<style>\n${text}</style>" html "${html}")
    string(REPLACE "<script src=\"${part}\">" "<script>\n${text}" html "${html}")
  endforeach()
  file(CONFIGURE OUTPUT embedded/page_source.inc CONTENT "R\"page(@html@)page\"\n" @ONLY)
  set_property(SOURCE ${source} APPEND PROPERTY
    INCLUDE_DIRECTORIES "${CMAKE_CURRENT_BINARY_DIR}/embedded")
endfunction()
