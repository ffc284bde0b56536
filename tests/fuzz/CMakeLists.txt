# The targets, with all of the program but its main(), since one of them types commands.
pkg_check_modules(fuzz_libraries REQUIRED IMPORTED_TARGET ncursesw libedit jansson)
add_library(sm5_fuzz_targets STATIC data.c determinism.c fuzz.c shaders.c typed.c
                                    "$<FILTER:$<TARGET_OBJECTS:sm5dbg>,EXCLUDE,/main\\.c\\.o$>")
target_include_directories(sm5_fuzz_targets PUBLIC ..)
target_compile_definitions(sm5_fuzz_targets PRIVATE TESTS_FOLDER="${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(sm5_fuzz_targets PUBLIC sm5_script sm5_core_settings PkgConfig::fuzz_libraries)
add_dependencies(sm5_fuzz_targets sm5dbg)

add_executable(fuzz_replay replay.c)
target_link_libraries(fuzz_replay PRIVATE sm5_fuzz_targets)

if(SM5_SANITIZE MATCHES "fuzzer-no-link")
  add_executable(fuzz fuzz.c)
  target_link_libraries(fuzz PRIVATE sm5_fuzz_targets)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
