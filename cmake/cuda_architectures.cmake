# Sets `result` to machine code for each GPU that is here and that `nvcc` knows, and PTX for the
# rest. CMake's "native" has no PTX, and fails on a GPU that is newer or older than nvcc.
function(pcma_choose_architectures result nvcc)
  set(oldest 70)  # The kernels need __match_any_sync.
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
    OUTPUT_VARIABLE present ERROR_QUIET)
  execute_process(COMMAND "${nvcc}" --list-gpu-code OUTPUT_VARIABLE known ERROR_QUIET)
  string(REGEX MATCHALL "[0-9]+\\.[0-9]" present "${present}")
  string(REGEX MATCHALL "sm_[0-9]+" known "${known}")
  list(TRANSFORM present REPLACE "\\." "")
  list(REMOVE_DUPLICATES present)

  set(chosen)
  foreach(architecture IN LISTS present)
    if("sm_${architecture}" IN_LIST known AND architecture GREATER_EQUAL oldest)
      list(APPEND chosen ${architecture}-real)
    endif()
  endforeach()
  # The driver compiles this for any later GPU.
  set(${result} ${chosen} 75-virtual PARENT_SCOPE)
endfunction()
