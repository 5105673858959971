wirewrap_test(verdicts USES wirewrap_program)
