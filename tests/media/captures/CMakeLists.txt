wirewrap_assemble(SOURCE doubler_read.asm OUTPUT doubler_read.bin)
wirewrap_assemble(SOURCE gm809_read.asm OUTPUT gm809_read.bin)
wirewrap_assemble(I8080 SOURCE ${PROJECT_SOURCE_DIR}/tests/boards/doubler/read_tracks.asm OUTPUT read_tracks.bin)

wirewrap_test(captures SOURCES doubler_read.bin gm809_read.bin read_tracks.bin
              USES wirewrap_media wirewrap_program)
target_compile_definitions(test_captures PRIVATE PROGRAMS="${CMAKE_CURRENT_BINARY_DIR}/")
