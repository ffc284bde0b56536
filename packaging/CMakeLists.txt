# What `cmake --install` and `cpack` deliver. docs/install.md lists it.
include(CMakePackageConfigHelpers)

set(SM5_INSTALL_LUADIR ${CMAKE_INSTALL_LIBDIR}/lua/5.4 CACHE STRING "Where the Lua module is installed")
set(source ${PROJECT_SOURCE_DIR})
set(made ${CMAKE_CURRENT_BINARY_DIR})
set(data ${CMAKE_INSTALL_DATADIR}/sm5dbg)

install(TARGETS sm5dbg)
install(TARGETS sm5_lua_module DESTINATION ${SM5_INSTALL_LUADIR})
install(DIRECTORY ${source}/examples ${source}/src/script/types DESTINATION ${data})
install(DIRECTORY ${source}/scripts DESTINATION ${data} FILES_MATCHING PATTERN *.lua PATTERN *.py
                                                        PATTERN __pycache__ EXCLUDE)
install(FILES ${source}/README.md ${source}/CONTRIBUTING.md TYPE DOC)
install(DIRECTORY ${source}/docs TYPE DOC FILES_MATCHING PATTERN *.md PATTERN *.png PATTERN __pycache__ EXCLUDE)

# The manual links to the examples and the headers where the source tree has them.
function(link_from_manual name target)
  get_filename_component(folder ${CMAKE_INSTALL_FULL_DOCDIR}/${name} DIRECTORY)
  file(RELATIVE_PATH way ${folder} ${target})
  get_filename_component(parent ${made}/links/${name} DIRECTORY)
  file(MAKE_DIRECTORY ${parent})
  file(CREATE_LINK ${way} ${made}/links/${name} SYMBOLIC)
endfunction()
link_from_manual(examples ${CMAKE_INSTALL_FULL_DATADIR}/sm5dbg/examples)
link_from_manual(src/core/include ${CMAKE_INSTALL_FULL_INCLUDEDIR})
install(DIRECTORY ${made}/links/ TYPE DOC)

# The library, and the two ways to find it. Both work from wherever the prefix is moved to.
install(TARGETS sm5_shared EXPORT sm5dbg INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${source}/src/core/include/sm5dbg TYPE INCLUDE)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/sm5dbg)
write_basic_package_version_file(sm5dbg-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT sm5dbg NAMESPACE sm5dbg:: FILE sm5dbg-targets.cmake DESTINATION ${package})
install(FILES sm5dbg-config.cmake ${made}/sm5dbg-config-version.cmake DESTINATION ${package})

file(RELATIVE_PATH headers_from_libdir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(sm5dbg.pc.in sm5dbg.pc @ONLY)
install(FILES ${made}/sm5dbg.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# These are written from the program's own --help, so they need a program that runs here.
if(NOT CMAKE_CROSSCOMPILING)
  set(templates sm5dbg.1.in sm5dbg.bash.in _sm5dbg.in)
  list(TRANSFORM templates REPLACE "\\.in$" "" OUTPUT_VARIABLE generated)
  add_custom_command(OUTPUT ${generated} DEPENDS sm5dbg generate.py ${templates} VERBATIM
                     COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/generate.py $<TARGET_FILE:sm5dbg> ${made})
  add_custom_target(sm5_manual ALL DEPENDS ${generated})
  install(FILES ${made}/sm5dbg.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${made}/sm5dbg.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME sm5dbg)
  set(SM5_INSTALL_ZSHDIR ${CMAKE_INSTALL_DATADIR}/zsh/site-functions CACHE STRING "Where zsh's completion is installed")
  install(FILES ${made}/_sm5dbg DESTINATION ${SM5_INSTALL_ZSHDIR})
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The sm5dbg maintainers" CACHE STRING "The maintainer that the Debian package names")
set(CPACK_PACKAGE_DESCRIPTION "Runs DXBC shaders on the CPU, stops any thread, and reports what Direct3D leaves
undefined. With the C library, its headers and the Lua module.")
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/debian.cmake)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "lua5.4, vkd3d-compiler")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)
