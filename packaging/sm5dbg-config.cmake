include("${CMAKE_CURRENT_LIST_DIR}/sm5dbg-targets.cmake")
