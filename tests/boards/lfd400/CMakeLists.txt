wirewrap_test(lfd400 USES wirewrap_program fmt::fmt)
add_dependencies(test_lfd400 lfd400_firmware)
