# Writes OUTPUT, a C file that holds the text of each file in PARTS.
set(code "#include \"script/module/module.h\"\n\nconst char *const module_parts[] = {\n")
foreach(part ${PARTS})
  file(READ ${part} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND code "    \"${bytes}\",\n")
endforeach()
file(WRITE ${OUTPUT} "${code}    NULL,\n};\n")
