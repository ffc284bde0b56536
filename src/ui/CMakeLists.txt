pkg_check_modules(ui_libraries REQUIRED IMPORTED_TARGET ncursesw libedit jansson)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_executable(sm5dbg ${sources})
target_compile_definitions(sm5dbg PRIVATE NCURSES_WIDECHAR=1)
target_link_libraries(sm5dbg PRIVATE sm5_script PkgConfig::ui_libraries)
