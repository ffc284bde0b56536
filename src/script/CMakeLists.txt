pkg_search_module(lua REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54 lua>=5.4)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(sm5_script STATIC ${sources})
target_include_directories(sm5_script PUBLIC ..)
target_link_libraries(sm5_script PUBLIC sm5_core PRIVATE PkgConfig::lua)
