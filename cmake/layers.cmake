# The library is a stack of layers, each a target that links only those declared before it.
# tests/layers holds the includes and the calls to that order.

# pcma_layer(NAME FOLDERS folder... SOURCES file... [LINKS library...])
# A folder may include those that are named before it, here or in an earlier layer.
function(pcma_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;SOURCES;LINKS")
  get_property(earlier GLOBAL PROPERTY PCMA_LAYERS)
  set(target pcma_${name})
  add_library(${target} OBJECT ${arg_SOURCES})
  target_link_libraries(${target} PUBLIC ${earlier} ${arg_LINKS})
  set_target_properties(${target} PROPERTIES PCMA_FOLDERS "${arg_FOLDERS}")
  set_property(GLOBAL APPEND PROPERTY PCMA_LAYERS ${target})
  pcma_compile_as_one(${target})
  if(earlier)
    list(GET earlier 0 first)
    target_precompile_headers(${target} REUSE_FROM ${first})
  else()
    pcma_precompile(${target})
  endif()
endfunction()

# Puts all layers into `target`. What links `target` does not get their private headers.
function(pcma_link_layers target)
  get_property(layers GLOBAL PROPERTY PCMA_LAYERS)
  foreach(layer IN LISTS layers)
    target_link_libraries(${target} PRIVATE ${layer})
  endforeach()
endfunction()
