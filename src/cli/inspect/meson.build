cli_sources += files('group.cpp', 'marks_file.cpp', 'print.cpp', 'questions.cpp', 'session.cpp')
