# Fails unless PROGRAM succeeds, and prints just what the file EXPECTED holds. It runs in a new
# folder that has the checkout's CONFIGS.
set(folder ${PROGRAM}-files)
file(REMOVE_RECURSE ${folder})
file(COPY ${CONFIGS} DESTINATION ${folder})
execute_process(COMMAND ${PROGRAM} WORKING_DIRECTORY ${folder} OUTPUT_VARIABLE printed
  COMMAND_ERROR_IS_FATAL ANY)
file(READ ${EXPECTED} expected)
if(NOT printed STREQUAL expected)
  message(NOTICE "The page says:\n${expected}\nThe program prints:\n${printed}")
  message(FATAL_ERROR "${PROGRAM} does not print what the page says")
endif()
